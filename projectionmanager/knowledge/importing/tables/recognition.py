"""From a sheet to its series: every table found, and every figure given its meaning."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import groupby

from projectionmanager.knowledge.importing.files.sheet import Sheet
from projectionmanager.knowledge.importing.tables import titles
from projectionmanager.knowledge.importing.tables.cohorts import give_cohorts_their_ages
from projectionmanager.knowledge.importing.tables.columns import Columns, read_columns
from projectionmanager.knowledge.importing.tables.corrections import as_told
from projectionmanager.knowledge.importing.tables.finding import Table, find_tables
from projectionmanager.knowledge.importing.tables.headers import Header, read_header
from projectionmanager.knowledge.importing.tables.rows import AgedRow, RowReader, Subject
from projectionmanager.knowledge.importing.tables.series import (
    HEADING,
    Entry,
    Origin,
    Series,
    ValueColumn,
)
from projectionmanager.knowledge.importing.words import vocabulary
from projectionmanager.knowledge.importing.words.labels import Meaning, cell_meaning, combined
from projectionmanager.knowledge.importing.words.numbers import decimal_mark, number
from projectionmanager.model.data.cells import Block
from projectionmanager.model.data.kinds import CHILD_REPORTS, Kind
from projectionmanager.model.data.reading import Mark, Role
from projectionmanager.model.names import folded

_RATE_OF = {Kind.DEATHS: Kind.MX, Kind.BIRTHS: Kind.ASFR, Kind.NET_MIGRATION: Kind.MIGRATION_RATE}


_HIGHEST_SHARE = 100


@dataclass(frozen=True)
class Recognised:
    origins: list[Origin]
    series: list[Series]


def recognise(sheet: Sheet, within: Block | None = None) -> Recognised:
    """With a block, only its tables; but the sheet's own title still gives their unit and kind."""
    tables = find_tables(sheet)
    sheet_title = titles.lines(tables[0], read_header(tables[0]).titles) if tables else []
    if within:
        tables = find_tables(sheet.only(within))
    headers = [read_header(table) for table in tables]
    own_titles = _titles(tables, headers)
    general = titles.title_meaning(sheet_title)
    if len(tables) > 1 or (within and any(own_titles)):
        general = replace(general, sexes=frozenset())
    decimal = decimal_mark({cell for t in tables for c in t.columns for cell in set(t.column(c))})
    found = Recognised([], [])
    areas = titles.differing_areas(own_titles)
    for table, header, title, area in zip(tables, headers, own_titles, areas, strict=True):
        origin = Origin(sheet, table.block, decimal)
        around = _context(table, header, title, general)
        origin.title = " ".join(title[-2:])
        series = _series(table, header, origin, around, titles.stated_area(title) or area, title)
        if series and not _is_about_other_things(table, title, series):
            found.origins.append(origin)
            found.series.extend([] if origin.fault else series)
    return found


def _is_about_other_things(table: Table, title: list[str], series: list[Series]) -> bool:
    """A sheet that describes the file, or a table of shares or of growth rates."""
    if table.sheet.told or any(one.has_ages for one in series):
        return False
    is_described = re.search(
        rf"\b({vocabulary.section('indicators')['about']})\b", folded(table.sheet.name)
    )
    if is_described or 10 > len(table.rows) < len(table.headings):
        return True
    said = titles.title_meaning([table.sheet.name, *title])
    figures = [
        found.value()
        for one in series[:200]
        for entry in one.entries
        if (found := number(one.cell(entry)))
    ]
    are_counts = all(one.kind is None or one.kind.is_count for one in series)
    return "unused" in said.words and are_counts and max(figures, default=0) <= _HIGHEST_SHARE


def _titles(tables: list[Table], headers: list[Header]) -> list[list[str]]:
    """A table with no title of its own shares that of the table to its left."""
    found: list[list[str]] = []
    for i, (table, header) in enumerate(zip(tables, headers, strict=True)):
        left = next((j for j in reversed(range(i)) if tables[j].rows[0] == table.rows[0]), None)
        own = titles.lines(table, header.titles)
        found.append(own if own or left is None else found[left])
    return found


def _context(table: Table, header: Header, title: list[str], general: Meaning) -> Meaning:
    """What holds for the whole table, from the nearest words to the farthest."""
    corner = [] if table.age_column is None else header.cells[table.age_column]
    below = titles.title_meaning(titles.lines(table, table.below[:2]))
    far = [titles.title_meaning([table.sheet.name]), replace(below, sexes=frozenset(), years=())]
    near = [
        titles.title_meaning(title),
        *(replace(cell_meaning(cell), age=None) for cell in corner),
    ]
    return combined([*near, general, *far])


def _series(
    table: Table, header: Header, origin: Origin, around: Meaning, area: str, title: list[str]
) -> list[Series]:
    columns = read_columns(table, header)
    origin.fault, origin.repairs = columns.fault, columns.left_out
    aged = table.age_column is not None or columns.ages_across
    rows = RowReader(table, header, columns, origin).read() if columns.values else {}
    # Columns that differ only in their age belong to one series.
    alike: dict[tuple[object, ...], list[ValueColumn]] = {}
    for value in columns.values:
        said = value.said
        sex = said.sex or (columns.ages_across and "both")
        key = (sex, said.kind, said.when, value.name, value.within, value.qualifier)
        alike.setdefault(key if columns.ages_across else (value.index, said.kind), []).append(value)
    # A heading is a place only if like figures stand under another heading too.
    names: dict[object, set[str]] = {}
    for value in columns.values:
        names.setdefault(_sort_of(value), set()).add(value.name)
    found, dates = [], titles.dates_by_kind(title)
    for subject, aged_rows in rows.items():
        for values in alike.values():
            own = combined([*(value.said for value in values), subject.said])
            if (
                aged
                or table.sheet.told
                or own.kind
                or own.sex
                or own.when
                or "value" in own.words
                or around.kind
            ):
                entries = _entries(table, header, values, aged_rows)
                series = _described(
                    Series(origin, entries, None, None),
                    own,
                    _for_column(around, own, columns, dates),
                    subject,
                )
                named = len(names[_sort_of(values[0])]) > 1
                found += as_told(_placed(series, values[0], subject, area, named))
    _borrow_from_neighbours(found)
    give_cohorts_their_ages(table, header, found)
    origin.marks = _marks(table, header, columns, origin)
    return found


def _for_column(
    around: Meaning, own: Meaning, columns: Columns, dates: Mapping[Kind, Meaning]
) -> Meaning:
    """What a title says, less what it says of other columns."""
    named = {value.said.kind for value in columns.values}
    unnamed = {value.said.sex for value in columns.values if not value.said.kind}
    are_mothers = (
        own.sex == "female"
        and unnamed == {"female"}
        and named & {Kind.BIRTHS, Kind.ASFR, *CHILD_REPORTS}
    )
    are_people = Kind.POPULATION in set(around.kinds) - named or "census" in own.words
    if not own.kind and (are_mothers or (around.kind in named and are_people)):
        around = replace(around, kinds=(Kind.POPULATION,))
    if said := dates.get(own.kind or around.kind or Kind.POPULATION):
        return replace(around, years=said.years or around.years, cover=said.cover)
    return around


def _sort_of(value: ValueColumn) -> object:
    """Beside "Population 1960", a column called "Nation 1960" is a population too."""
    return value.said.kind or (value.said.when and Kind.POPULATION), value.said.when


def _entries(
    table: Table, header: Header, values: list[ValueColumn], rows: list[AgedRow]
) -> list[Entry]:
    if table.age_column is not None:
        index, aged = values[0].index, table.age_column
        return [Entry(age, row, index, (row, aged)) for row, age in rows]
    if rows[0][1]:  # it stands in the name of an indicator
        return [Entry(age, row, values[0].index, (row, values[0].index)) for row, age in rows]
    label_row = header.rows[-1] if header.rows else 0
    return [
        Entry(v.said.age, row, v.index, (label_row, v.index)) for row, _ in rows for v in values
    ]


def _described(series: Series, own: Meaning, around: Meaning, subject: Subject) -> Series:
    said = combined([own, around])
    series.is_rate = bool("rate" in own.words or own.per or (not own.kind and around.per))
    kind = subject.said.kind if subject.said.kind in (Kind.TFR, Kind.E0) else said.kind
    if not own.kind and "mortality" in said.words and kind in (None, Kind.POPULATION):
        kind = Kind.MX if series.is_rate or "rate" in said.words else None
    if series.is_rate and kind and kind.is_count:
        kind = _RATE_OF.get(kind)
    series.kind, series.sex, series.when = kind, said.sex, said.when
    series.unit, series.per, series.cover = said.unit, said.per, said.cover
    series.is_derived, series.is_share = "derived" in own.words, "unused" in own.words
    return series


def _placed(series: Series, value: ValueColumn, subject: Subject, area: str, named: bool) -> Series:
    headings, series.summed = [value.qualifier] * bool(value.qualifier), value.summed
    series.area = subject.area or (area,) * bool(area)
    if named and series.area:
        headings.insert(0, value.name)
    elif named and value.name:
        series.area = (*value.within, value.name)
    heading = ((HEADING, " ".join(filter(None, headings))),)
    series.labels, series.choices = subject.labels + heading, subject.choices + heading
    return series


def _borrow_from_neighbours(table: list[Series]) -> None:
    """What one column leaves unsaid, the others of its table may settle."""
    kinds = {series.kind for series in table}
    sexes = {series.sex for series in table} - {None}
    only_sex = sexes.pop() if len(sexes) == 1 else None
    for series in table:
        series.beside_population = Kind.POPULATION in kinds and Kind.DEATHS not in kinds
        if series.kind in (None, Kind.TFR) and Kind.TFR in kinds and _is_by_age_of_mother(series):
            series.kind = Kind.ASFR
        elif series.kind is None and series.is_rate:
            rates = {_RATE_OF[kind] for kind in kinds & {Kind.DEATHS, Kind.BIRTHS} if kind}
            series.kind = rates.pop() if len(rates) == 1 else None
        elif series.kind in (None, Kind.POPULATION) and kinds.intersection(CHILD_REPORTS):
            series.kind = Kind.WOMEN
        elif series.kind is None and (series.sex or series.when) and len(kinds) > 1:
            series.kind = Kind.POPULATION
        if (
            series.sex is None
            and only_sex in ("male", "female")
            and series.kind not in (Kind.BIRTHS, Kind.U5MR)
        ):
            series.sex = only_sex
            series.assumed += (f"Columns that name no sex are taken as {only_sex}, like the rest.",)


def _is_by_age_of_mother(series: Series) -> bool:
    starts = [entry.age.start for entry in series.entries if entry.age and entry.age.is_group]
    return len(starts) > 2 and 10 <= min(starts) <= 15 and 35 <= max(starts) <= 54


def _marks(table: Table, header: Header, columns: Columns, origin: Origin) -> list[Mark]:
    block, top = origin.block, table.rows[0]
    if origin.fault:
        return [Mark(table.sheet.name, block, Role.DAMAGED)]
    roles = dict.fromkeys(columns.labels, Role.LABEL) | {
        v.index: Role.VALUE for v in columns.values
    }
    if table.age_column is not None:
        roles[table.age_column] = Role.AGE
    marks = []
    for role, run in groupby(range(block.left, block.right + 1), key=roles.get):
        first, *_, last = list(run) * 2
        if role:
            marks.append((Block(top, first, block.bottom, last), role))
        for row in header.rows if role else []:
            across = columns.ages_across and role == Role.VALUE
            aged = across and row == header.rows[-1]
            marks.append((Block(row, first, row, last), Role.AGE if aged else Role.HEADING))
    for row in header.headings + table.headings:
        marks.append((Block(row, block.left, row, block.right), Role.HEADING))
    return [Mark(table.sheet.name, *mark) for mark in marks]
