"""What the words around a table say of all its figures."""

import re
from dataclasses import replace

from projectionmanager.knowledge.importing.tables.finding import Table, line_text
from projectionmanager.knowledge.importing.words.labels import (
    Meaning,
    combined,
    is_remark,
    meaning,
    when,
)
from projectionmanager.model.data.kinds import Kind

_LONGEST_NAME = 6


def lines(table: Table, rows: list[int]) -> list[str]:
    whole = (line.strip() for row in rows for line in line_text(table.filled(row)).splitlines())
    return [line for line in whole if line]


def title_meaning(title: list[str]) -> Meaning:
    """The nearest line wins. A remark may give the unit, but its dates are not the figures'."""
    said = [
        Meaning(unit=meaning(line).unit, per=meaning(line).per)
        if is_remark(line)
        else Meaning(years=(dated,))
        if (dated := when(line)) and dated.days
        else meaning(line)
        for line in reversed(title)
    ]
    return replace(combined(said), age=None, rest="")


def is_name(text: str) -> bool:
    """Whether a short label could be the name of a place."""
    said = meaning(text)
    worded = bool(re.search(r"[^\W\d]", said.rest)) or "area" in said.roles
    return worded and len(text.split()) <= _LONGEST_NAME and not is_remark(text)


def without_meanings(text: str) -> str:
    """'Kano' from 'Kano males, 2006': the words of a label that say nothing else."""
    said = meaning(text)
    if not (said.sexes or said.years or said.kinds or said.unit or said.age):
        return " ".join(text.split())
    words = re.split(r"[\s_,;:()]+", text)
    kept = [
        w
        for w in words
        if meaning(w).rest and set(meaning(w).rest.split()) <= set(said.rest.split())
    ]
    return " ".join(kept)


def stated_area(title: list[str]) -> str:
    """The area of a title that names one outright: "Area: Kano", or "..., Taraba State"."""
    for line in reversed(title):
        key, _, value = (part.strip(" :") for part in line.partition(":"))
        said = meaning(key)
        if value and said.roles == {"area"} and not said.rest:
            return value
        for part in [] if is_remark(line) else re.split(r"[,:;(]| [-–—] | (?:of|in|for) ", line):
            *name, last = part.split() or [""]
            named = name and all(meaning(word) == Meaning(rest=meaning(word).rest) for word in name)
            if named and len(name) <= 2 and meaning(last).roles == {"area"} and is_name(name[-1]):
                return part.strip()
    return ""


def differing_areas(titles: list[list[str]]) -> list[str]:
    """The area of each of several tables, as the words in which their titles differ."""
    names = []
    for title in titles:
        others = [other for other in titles if other and other != title]
        own = [line for line in title if not is_remark(line) and not all(line in o for o in others)]
        name = ""
        if own and others:
            name = own[-1]
            if not is_name(name) or meaning(name).kinds:
                shared = {word for line in others[0] for word in line.split()}
                numbered = r"[\d.:]+[a-z]?[.:]?"
                kept = (
                    w for w in name.split() if w not in shared and not re.fullmatch(numbered, w)
                )
                name = " ".join(kept)
            name = without_meanings(name).strip(" ,.:;-–")
        names.append(name if is_name(name) else "")
    return names if sum(map(bool, names)) > 1 else [""] * len(titles)


def dates_by_kind(title: list[str]) -> dict[Kind, Meaning]:
    """Of "Population on 1 July 2012 and deaths in 2012": each has its own time."""
    found: dict[Kind, Meaning] = {}
    for line in (own for own in title if not is_remark(own)):
        clauses = [""]
        for part in re.split(r"(?=[,;] | (?:and|et|y|with) )", line):
            if meaning(part).kind and meaning(clauses[-1]).kind:
                clauses.append("")
            clauses[-1] += part
        said = [meaning(own) for own in clauses]
        if len({own.kind for own in said}) > 1 and all(own.when or own.cover for own in said):
            found |= {own.kind: own for own in said if own.kind}
    return found
