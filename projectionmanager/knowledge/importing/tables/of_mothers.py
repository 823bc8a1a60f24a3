"""Columns on children and on mothers, whose headings mean something only beside the others."""

import re
from dataclasses import replace

from projectionmanager.knowledge.importing.tables import titles
from projectionmanager.knowledge.importing.tables.finding import Table
from projectionmanager.knowledge.importing.tables.headers import Header
from projectionmanager.knowledge.importing.tables.series import ValueColumn
from projectionmanager.knowledge.importing.words import vocabulary
from projectionmanager.knowledge.importing.words.labels import Meaning, meaning
from projectionmanager.model.data.cells import cell_text
from projectionmanager.model.data.kinds import CHILD_REPORTS, OF_ORPHANHOOD, Kind
from projectionmanager.model.data.reading import Repair
from projectionmanager.model.names import folded


def as_reports(
    table: Table, header: Header, values: list[ValueColumn], repairs: list[Repair]
) -> list[ValueColumn]:
    if by_parity := _women_by_parity(table, header, values, repairs):
        return by_parity
    # "Mother" may stand over "Alive" and "Dead".
    whole = {own.index: meaning(header.text(own.index)).kind for own in values}
    named = []
    for value in values:
        heading, kind = header.text(value.index), whole[value.index]
        if kind not in OF_ORPHANHOOD or value.said.kind == kind:
            kind = _by_its_neighbours(value.said, heading, set(whole.values()))
        named.append(
            replace(value, said=replace(value.said, kinds=(kind,)), name="", qualifier="")
            if kind
            else value
        )
    return named


def _by_its_neighbours(said: Meaning, heading: str, kinds: set[Kind | None]) -> Kind | None:
    if kinds.intersection(OF_ORPHANHOOD) and said.kind in (None, Kind.POPULATION, Kind.WOMEN):
        return Kind.RESPONDENTS if _are_all_asked(said, heading) else None
    short = (
        vocabulary.section("children")["short"].items() if Kind.CHILDREN_EVER_BORN in kinds else ()
    )
    return next(
        (Kind(kind) for kind, pattern in short if re.fullmatch(pattern, folded(heading))), None
    )


def _women_by_parity(
    table: Table, header: Header, values: list[ValueColumn], repairs: list[Repair]
) -> list[ValueColumn]:
    """Columns 0, 1, 2... of women with so many children give the women, and their children."""
    numbered = [
        (value.index, int(found[1]), found[2])
        for value in (values if header.rows and table.age_column is not None else ())
        if (
            found := re.fullmatch(
                r"(\d\d?) ?(\+|or more|and over)?", cell_text(header.cells[value.index][-1])
            )
        )
    ]
    if len(numbered) < 6 or [own for _, own, _ in numbered] != list(range(len(numbered))):
        return []
    first, (_, most, is_open) = numbered[0][0], numbered[-1]
    around = (header.text(first), *titles.lines(table, header.titles))
    if not any(Kind.CHILDREN_EVER_BORN in meaning(own).kinds for own in around):
        return []
    said = "Women are listed by their number of children, from which those ever born are summed."
    low = f" Those with {most} or more are taken to have {most}, which is too few." * bool(is_open)
    repairs.append(
        Repair(table.sheet.place(str(table.block)), said + low, warns=bool(is_open) and most < 10)
    )
    return [
        ValueColumn(
            first,
            Meaning(frozenset({"female"}), (kind,)),
            "",
            "",
            summed=tuple((column, parity**power) for column, parity, _ in numbered),
        )
        for power, kind in enumerate((Kind.WOMEN, Kind.CHILDREN_EVER_BORN))
    ]


def is_share_of_children(value: ValueColumn, values: list[ValueColumn], heading: str) -> bool:
    """Dead or surviving, where the table has no count of either."""
    counted = {own.said.kind for own in values if "unused" not in own.said.words}
    return (
        value.said.kind in CHILD_REPORTS[1:]
        and counted.intersection(CHILD_REPORTS) == {Kind.CHILDREN_EVER_BORN}
        and bool(re.search(vocabulary.section("children")["share"], heading.casefold()))
    )


def _are_all_asked(said: Meaning, heading: str) -> bool:
    named = re.search(vocabulary.section("orphanhood_words")["asked"], folded(heading))
    return bool(said.kind or named) and "not_stated" not in said.words
