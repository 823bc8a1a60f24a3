"""What a heading, a title or a label says: its sex, year, kind, unit and age."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

from projectionmanager.knowledge.importing.words import vocabulary
from projectionmanager.knowledge.importing.words.age_labels import AgeLabel, age_label
from projectionmanager.knowledge.importing.words.dates import (
    YEAR,
    Cover,
    When,
    numeric_date,
    of_day,
    take_cover,
    take_dates,
)
from projectionmanager.model.data.cells import Cell, cell_text
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.names import folded, unaccented

# nqx, q(x), Q(x,n) and 5qx are all qx.
_SYMBOL = re.compile(
    r"(?<![a-z\d])([n15])?_?([maqpldtesfin]) ?(?:\(x(, ?n|, ?x ?\+ ?\w)?\)|_?x)(?![a-z])"
)


@dataclass(frozen=True)
class Meaning:
    sexes: frozenset[str] = frozenset()  # male, female, both, other, or "either" for the letter m
    kinds: tuple[Kind, ...] = ()
    years: tuple[When, ...] = ()
    age: AgeLabel | None = None
    roles: frozenset[str] = frozenset()
    words: frozenset[str] = frozenset()  # entries of the vocabulary's [words]
    unit: float | None = None  # persons in one unit of a count
    per: float | None = None  # persons to which a rate refers
    rest: str = ""  # the words that were not understood
    cover: Cover | None = None

    @cached_property
    def sex(self) -> str | None:
        # "Male persons" is male.
        named = self.sexes - {"both"} or self.sexes
        return next(iter(named)) if len(named) == 1 else None

    @cached_property
    def kind(self) -> Kind | None:
        kinds = set(self.kinds)
        if len(kinds) > 1:  # "deaths in the population", "fertility, births per woman"
            kinds.discard(Kind.POPULATION)
        if len(kinds) > 1:
            kinds = {kind for kind in kinds if not kind.is_count} or kinds
        if kinds == {Kind.PERSON_YEARS, Kind.TX}:
            return Kind.TX
        return kinds.pop() if len(kinds) == 1 else None

    @cached_property
    def when(self) -> When | None:
        return self.years[0] if len(set(self.years)) == 1 else None

    @property
    def is_total(self) -> bool:
        return "total" in self.words and not self.rest


@lru_cache(maxsize=50_000)
def when(cell: Cell) -> When | None:
    """The year or period of a cell that holds nothing else."""
    if isinstance(cell, date):
        return of_day(cell)
    text = cell_text(cell)
    if re.fullmatch(YEAR + r"[.,]\d+", text):
        return When(float(text.replace(",", ".")))
    if re.fullmatch(r"\d+[/.-]\d+[/.-]\d+", text):
        return numeric_date(text)
    if not re.search(YEAR, text):
        return None
    rest, dates = take_dates(unaccented(text))
    if len(dates) == 1 and not rest.strip():  # though Excel makes 1 April of the ages 1-4
        return dates[0]
    said = meaning(text)
    return said.when if not said.rest and not said.kinds and not said.sexes else None


def label_year(cell: Cell) -> When | None:
    """As `when`, but a word may stand beside the year, as in "2018 DHS"."""
    if found := when(cell):
        return found
    said = meaning(cell) if isinstance(cell, str) and re.search(YEAR, cell) else Meaning()
    return said.when if said.rest.isalpha() and not said.kinds and not said.sexes else None


def _take_unit(text: str, units: str) -> tuple[str, float | None]:
    for size, pattern in vocabulary.section(units).items():
        text, found = re.subn(pattern, " ", text)
        if found:
            return text, float(size)
    return text, None


def _symbols(original: str) -> str:
    """In lower case, with life-table symbols spelled one way and joined words parted."""
    original = re.sub(r"(?<![A-Za-z])L(?=_?[x(])", "nL", original)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=e0)(?=[MFB])", " ", original)

    text = re.sub(r"(?i)(births|deaths)[_ ]?(\d\d) ?m\b", r"\1 in the last \2 months", text)

    def plain(found: re.Match[str]) -> str:
        return " nlx " if found[2] == "l" and (found[1] or found[3]) else f" {found[2]}x "

    return _SYMBOL.sub(plain, unaccented(text))


def _of_children(text: str) -> str:
    """Mean sons dead is read as: children dead, male."""
    words = vocabulary.section("children")
    text = re.sub(rf"({words['share']}) (?=dead\b)", r"\1 children ", text)
    if not re.search(words["reports"], text.replace("_", " ")):
        return text
    text = re.sub(rf"{words['mean']}|\bpx\b", " ", text.replace("_", " "))  # P(x) is parity here
    for plural, sex in (("sons", "male"), ("daughters", "female")):
        text, found = re.subn(rf"\b{plural}\b", "children", text)
        text += f" {sex}" * found
    return text


def _of_mothers(text: str) -> str:
    """Per cent with mother still living is read as: mother alive."""
    spaced = text.replace("_", " ")
    for name, pattern in vocabulary.section("orphanhood").items():
        spaced = re.sub(pattern, name, spaced)
    if not re.search("mother (alive|dead)", spaced):
        return text
    return re.sub(vocabulary.section("orphanhood_words")["share"], " ", spaced)


@lru_cache(maxsize=50_000)
def meaning(label: str) -> Meaning:
    if (age := age_label(label)) and age.is_group:
        return Meaning(age=age)
    text, per = _take_unit(_of_mothers(_of_children(_symbols(label[:500]))), "rate_units")
    text, unit = _take_unit(text, "units")
    text, years = take_dates(text)
    text, cover = take_cover(text.replace("_", " "))
    text = text.replace("%", " percent ").replace("+", " plus ")
    text = re.sub(r"(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])", " ", text.replace("<", " under "))
    text = folded(re.sub(r"(?<=\d) ?- ?(?=\d)", " to ", text))

    found: dict[str, list[str]] = {"sex": [], "kind": [], "role": [], "words": []}

    def note(match: re.Match[str]) -> str:
        name, entry = vocabulary.phrases()[match[0]]
        found[name].append(entry)
        # An age such as "0 a 4 anos" or "80 and over" needs its small words.
        return match[0] if name == "role" or entry in ("filler", "census") else " "

    with_small_words = vocabulary.phrase_pattern().sub(note, text).split()
    rest = vocabulary.phrase_pattern().sub(" ", text).split()
    letters = {
        letter: sex
        for sex, listed in vocabulary.section("sex_letters").items()
        for letter in listed
    }
    joined = " ".join(word for word in with_small_words if word not in letters)
    age = age_label(re.sub(r"(?<=\d) (?=\d)", "-", joined)) if re.search(r"\d", joined) else None
    is_footnote = (
        re.fullmatch(r".*[a-z]{4}\d", label.strip(), re.IGNORECASE) and "age" not in found["role"]
    )
    is_figure = re.match(r"[\d.,]+ ?(%|\(|$)", label)
    if (
        age and found["role"] != ["area"] and not is_footnote and not is_figure
    ):  # "Region 1" is a place
        rest = [word for word in rest if word in letters]
    else:
        age = None
    if len(rest) == 1 and rest[0] in letters and not found["sex"] and "area" not in found["role"]:
        found["sex"].append(letters[rest.pop()])
    if (
        found["words"].count("unused") == 1
        and "%" in label
        and {"qx", "mx", "px"}.intersection(found["kind"])
    ):
        found["words"].remove("unused")  # a rate in per cent
        per = per or 100
    if cover and cover.before_count:  # children born in the last year
        found["kind"] = [
            Kind.BIRTHS if own == Kind.CHILDREN_EVER_BORN else own for own in found["kind"]
        ]
    return Meaning(
        frozenset(found["sex"]),
        tuple(map(Kind, found["kind"])),
        years,
        age,
        frozenset(found["role"]),
        frozenset(found["words"]),
        unit,
        per,
        " ".join(rest),
        cover,
    )


def cell_meaning(cell: Cell) -> Meaning:
    if isinstance(cell, date) and not age_label(cell):
        return Meaning(years=(of_day(cell),))
    return meaning(cell_text(cell))


def combined(meanings: Iterable[Meaning]) -> Meaning:
    """Several labels as one. Where they disagree, the earlier wins."""
    return _combined(tuple(meanings))


@lru_cache(maxsize=20_000)
def _combined(parts: tuple[Meaning, ...]) -> Meaning:
    return Meaning(
        next((part.sexes for part in parts if part.sex), frozenset()),
        next((part.kinds for part in parts if part.kind), ()),
        _nearest_date(parts),
        next((part.age for part in parts if part.age), None),
        frozenset().union(*(part.roles for part in parts)),
        frozenset().union(*(part.words for part in parts)),
        next((part.unit for part in parts if part.unit), None),
        next((part.per for part in parts if part.per), None),
        " ".join(part.rest for part in parts if part.rest),
        next((part.cover for part in parts if part.cover), None),
    )


def _nearest_date(parts: tuple[Meaning, ...]) -> tuple[When, ...]:
    """A bare year takes its day from a farther label that dates the same year."""
    dated = [part.when for part in parts if part.when]
    if not dated:
        return ()
    same = (own for part in parts for own in part.years if own.days and own[:2] == dated[0][:2])
    return (next(same, dated[0]),)


def is_remark(line: str) -> bool:
    """Whether a line tells of the file (its source, its date) and not of its figures."""
    return bool(re.match(vocabulary.any_of(vocabulary.section("words")["remark"]), folded(line)))
