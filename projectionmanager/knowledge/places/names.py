"""The forms in which the name of a place is compared, and how alike two names are."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from projectionmanager.knowledge.resources import read_toml
from projectionmanager.model.names import folded, spellings, without_code

_IN_BRACKETS = re.compile(r"\(([^()]*)\)")
_PART_OF_THE_OTHER, _AS_GOOD_AS = 0.7, 0.9


@cache
def _vocabulary() -> tuple[re.Pattern[str], dict[str, str]]:
    words = read_toml("place_words.toml")
    idle = re.compile(rf"\b(?:{'|'.join((*words['levels'], *words['links']))})\b")
    return idle, {
        form: usual for usual, forms in words["qualifiers"].items() for form in (usual, *forms)
    }


def _qualifiers(words: Iterable[str]) -> frozenset[str]:
    return frozenset(word for word in words if word in _vocabulary()[1] or word.isdigit())


def _words(text: str) -> tuple[str, ...]:
    idle, usual = _vocabulary()
    plain = without_code(re.sub("['’`ʼ]", "", text)) or folded(text)
    words = idle.sub(" ", plain).split() or plain.split()
    return tuple(" ".join(usual.get(word, word) for word in words).split())


class Name(NamedTuple):
    words: tuple[str, ...]
    # Sets of forms, from the surest to the loosest. Each holds those before it.
    forms: tuple[frozenset[str], ...]
    aside: str  # what stands in brackets: another name, or its parent's


@lru_cache(maxsize=50_000)
def name_of(text: str, others: tuple[str, ...] = ()) -> Name:
    aside = " ".join(_IN_BRACKETS.findall(text))
    if set(_words(aside)) <= _qualifiers(_words(aside)) and not aside.isdigit():
        aside = ""  # Kaduna (North)
    words = _words(_IN_BRACKETS.sub(" ", text) if aside else text)

    def plain(own: tuple[str, ...]) -> set[str]:
        return {"".join(own), "".join(sorted(own))} - {""}

    exact = frozenset(spellings(text)[:1])
    usual = exact | set(spellings(text)) | plain(words)
    loose = usual.union(*(plain(_words(own)) for own in (*others, aside * (not aside.isdigit()))))
    return Name(words, (exact, usual, loose), aside)


def are_other_parts(one: Name, other: Name) -> bool:
    """As Ukwa East and Ukwa West are, or Oyo and Oyo West may be."""
    return _qualifiers(one.words) != _qualifiers(other.words)


def likeness(one: Name, other: Name) -> float:
    """From 0 to 1: the share of letters that need no change, leaving out what they share."""
    short, long = sorted((one.words, other.words), key=len)
    if len(short) == 1 and len(long) > 2 and short[0] == "".join(word[0] for word in long):
        return _AS_GOOD_AS
    shared = _qualifiers(short) & _qualifiers(long)
    first, second = ("".join(w for w in own if w not in shared) for own in (short, long))
    if first and _single(first) == _single(second):
        return _AS_GOOD_AS
    letters = OSA.normalized_similarity(first, second) if first or second else 0
    return max(letters, _PART_OF_THE_OTHER * (set() < set(short) < set(long)))


def _single(letters: str) -> str:
    return re.sub(r"([a-z])\1", r"\1", letters)


def is_short_for(one: Name, other: Name) -> bool:
    return "".join(other.words).startswith("".join(one.words)[:4])
