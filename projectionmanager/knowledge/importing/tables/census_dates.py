"""Censuses that are headed "first" and "second", or pop1 and pop2, and dated somewhere else."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from projectionmanager.knowledge.importing.files.sheet import Sheet
from projectionmanager.knowledge.importing.words import vocabulary
from projectionmanager.knowledge.importing.words.dates import When
from projectionmanager.knowledge.importing.words.labels import meaning, when
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.dates import year_label
from projectionmanager.model.names import unaccented

_TOP = 25  # rows, within which headings and such dates stand


def _patterns(name: str) -> list[re.Pattern[str]]:
    words = vocabulary.section("censuses")
    return [
        re.compile(words[name].replace("N", str(n)).replace("ORDER", order))
        for n, order in enumerate(words["order"], 1)
    ]


def _texts(sheet: Sheet) -> Iterator[tuple[int, int, str]]:
    for row, cells in enumerate(sheet.rows[:_TOP]):
        yield from (
            (row, at, unaccented(own).strip(" :"))
            for at, own in enumerate(cells)
            if isinstance(own, str) and own
        )


def _dates(sheets: Sequence[Sheet]) -> list[When]:
    """Beside or under a label that names them; or else the only two in a title."""
    named: dict[int, set[When | None]] = {}
    titled = set[tuple[When, ...]]()
    for sheet in sheets:
        for row, at, text in _texts(sheet):
            for order in (i for i, pattern in enumerate(_patterns("date")) if pattern.search(text)):
                beside = when(sheet.rows[row][at + 1]) if at + 1 < sheet.width else None
                under = {when(own[at]) for own in sheet.rows[row + 1 :] if own[at] != ""}
                own = meaning(text).when or beside
                named.setdefault(order, set()).update({own} if own else under)
            if len(years := meaning(text).years) == 2 and not any(own.span for own in years):
                titled.add(years)
    if named:
        return [
            own for order in sorted(named) if len(named[order]) == 1 for own in named[order] if own
        ]
    return list(titled.pop()) if len(titled) == 1 else []


def with_census_dates(sheet: Sheet, of_the_file: Iterable[Sheet]) -> Sheet:
    """With the dates in those headings, and without any columns that held them."""
    found = [
        (row, at, order)
        for row, at, text in _texts(sheet)
        for order, (heading, dating) in enumerate(
            zip(_patterns("heading"), _patterns("date"), strict=True)
        )
        if len(text) < 50
        and heading.search(text)
        and not dating.search(text)
        and not meaning(text).years
    ]
    if {order for *_, order in found} != {0, 1} or len(dates := _dates(list(of_the_file))) != 2:
        return sheet
    rows = [list(own) for own in sheet.rows]
    for row, at, order in found:
        said = meaning(str(rows[row][at]))
        dated = dates[order].days or year_label(dates[order].year)
        rows[row][at] = " ".join(
            map(str, filter(None, (said.sex, said.kind or Kind.POPULATION, dated)))
        )
    for row, at, text in _texts(sheet):
        if row == found[0][0] and any(own.search(text) for own in _patterns("date")):
            for cells in rows[row:]:
                cells[at] = ""
    return replace(sheet, rows=rows)
