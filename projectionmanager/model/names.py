"""Comparing names as people would: whatever their case, accents and punctuation."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=50_000)
def unaccented(text: str) -> str:
    """In lower case, without accents, and with every kind of dash and space made plain."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.sub("[‐-―−]", "-", "".join(letters)).casefold().split())


def folded(text: str) -> str:
    """Only the words, for comparing."""
    return " ".join(re.findall(r"[^\W_]+", unaccented(text)))


def without_code(name: str) -> str:
    """'State - JAMMU & KASHMIR (01)' and 'NG019 Kano' without what is not the name."""
    name = re.sub(r"\s*\((?:\d+|[a-z])\)$", "", unaccented(name))
    return folded(re.sub(r"^(?:[a-z]{0,3}\d[\d.]*[\s.:)_-]+|[a-z]+ - )", "", name))


@lru_cache(maxsize=50_000)
def spellings(name: str) -> tuple[str, ...]:
    """The forms by which an area's name is compared: as it is, and without a code."""
    forms = (folded(name).replace(" ", ""), without_code(name).replace(" ", ""))
    return tuple(dict.fromkeys(forms)) if forms[0] else (name,)


def same_area(asked: str, name: str) -> bool:
    """Whether `asked` names this area, ignoring case, accents and a leading code."""
    return spellings(asked)[0] in spellings(name)
