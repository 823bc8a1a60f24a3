"""Finding a sheet's tables: which rows are titles, headers and figures, and where they part."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, IntEnum, auto
from itertools import pairwise
from operator import itemgetter

from projectionmanager.knowledge.importing.files.sheet import Sheet
from projectionmanager.knowledge.importing.tables.corrections import column_role, row_role
from projectionmanager.knowledge.importing.words.age_labels import AgeLabel, age_label
from projectionmanager.knowledge.importing.words.labels import (
    cell_meaning,
    is_remark,
    meaning,
    when,
)
from projectionmanager.knowledge.importing.words.numbers import is_missing, number, whole_number
from projectionmanager.model.data.cells import Block, Cell, cell_text

Filled = list[tuple[int, Cell]]


_MOST_INDICATORS = 2000
_LONG = 200  # rows


class Row(Enum):
    BLANK = auto()
    TEXT = auto()
    FIGURES = auto()


@dataclass
class Table:
    sheet: Sheet
    columns: range
    above: list[int]  # the rows of text before the figures: titles, header, first heading
    rows: list[int] = field(default_factory=list)
    headings: list[int] = field(default_factory=list)  # rows of text among the figures
    below: list[int] = field(default_factory=list)
    age_column: int | None = None
    _columns: dict[int, list[Cell]] = field(default_factory=dict, init=False)

    def filled(self, row: int) -> Filled:
        return _filled(self.sheet, row, self.columns)

    def column(self, column: int) -> list[Cell]:
        if column not in self._columns:
            rows = self.sheet.rows
            self._columns[column] = list(map(itemgetter(column), map(rows.__getitem__, self.rows)))
        return self._columns[column]

    @property
    def block(self) -> Block:
        ends = (next(filter(self.filled, own), own[0]) for own in (self.rows, self.rows[::-1]))
        rows = list(ends)
        used = [c for c in self.columns if any(cell != "" for cell in self.column(c))] or [0]
        return Block(min(self.above + rows), used[0], rows[-1], used[-1])


def _filled(sheet: Sheet, row: int, columns: range) -> Filled:
    cells = sheet.rows[row]
    return [(c, cells[c]) for c in columns if cells[c] != ""]


def find_tables(sheet: Sheet) -> list[Table]:
    return [
        table
        for columns in _apart(sheet)
        for band in _bands(sheet, columns)
        for table in _side_by_side(band)
    ]


def _apart(sheet: Sheet) -> list[range]:
    """Cut at empty columns that have ages on both sides: those tables need not share rows."""
    is_used = [any(row[c] != "" for row in sheet.rows) for c in range(sheet.width)]
    if all(is_used):
        return [range(sheet.width)]
    columns = [[cell for cell in column if cell != ""] for column in zip(*sheet.rows, strict=True)]
    aged = [c for c, cells in enumerate(columns) if _clear_ages(cells) >= 3]
    cuts = [0]
    for left, right in pairwise(aged):
        gaps = [c for c in range(left + 2, right) if not columns[c]]
        cuts += gaps[-1:]
    return [range(start, end) for start, end in pairwise([*cuts, sheet.width])]


def row_age(cell: Cell) -> AgeLabel | None:
    """Also the age within a longer label, such as "Population ages 00-04, female"."""
    label = age_label(cell)
    if label is None and isinstance(cell, str) and not number(cell):
        said = cell_meaning(cell)
        return said.age if said.sexes or said.kinds else None
    return label


def _clear_ages(cells: list[Cell]) -> int:
    labels = {row_age(cell) for cell in set(cells) if isinstance(cell, str)}
    return sum(1 for label in labels if label and label.is_unmistakable)


def _counts_up(ages: list[int]) -> bool:
    steps = [later - earlier for earlier, later in pairwise(ages)]
    return len(ages) >= 5 and sum(step in (1, 4, 5, 10) for step in steps) >= 0.85 * len(steps)


def has_ages_across(filled: Filled) -> bool:
    labels = [label for _, cell in filled if (label := cell_meaning(cell).age)]
    if sum(not number(cell) and cell_meaning(cell).age is not None for _, cell in filled) >= 3:
        return True
    figures = [cell for _, cell in filled if number(cell)]
    return (
        _counts_up([label.start for label in labels])
        and labels[0].start in (0, 10, 12, 15)
        and sum(not age_label(cell, among_ages=True) for cell in figures) == 0
    )


def _numbers_the_columns(filled: Filled) -> bool:
    numbers = [abs(n) if (n := whole_number(cell)) is not None else -1 for _, cell in filled]
    return (
        len(numbers) >= 3
        and numbers[:3] == [1, 2, 3]
        and sorted(numbers) == list(range(1, len(numbers) + 1))
    )


def _has_years_across(sheet: Sheet, row: int, columns: range, after_figures: bool) -> bool:
    """Whether a row's numbers are years in a header, and not counts that happen to look so."""
    filled = _filled(sheet, row, columns)
    years = [c for c, cell in filled if number(cell)]
    if not all(when(sheet.rows[row][c]) for c in years):
        return False
    words = [(c, cell) for c, cell in filled if not number(cell) and not is_missing(cell)]
    if any(age_label(cell) for c, cell in words if c < years[0]):
        return False
    said = [cell_meaning(cell) for _, cell in words]
    if len(filled) == 1 or any(part.roles and not part.rest for part in said):
        return True
    if words and (after_figures or _headed(sheet, row, [words[0][0], *years])):
        return False
    below = next((r for r in sheet.rows[row + 1 : row + 6] if any(r[c] != "" for c in years)), None)
    return below is not None and sum(bool(when(below[c])) for c in years) < len(years) / 2


def _headed(sheet: Sheet, row: int, columns: list[int]) -> bool:
    return row > 0 and all(sheet.rows[row - 1][c] != "" for c in columns)


def _classify(sheet: Sheet, row: int, columns: range, after_figures: bool) -> Row:
    filled = _filled(sheet, row, columns)
    if not filled:
        return Row.BLANK
    if sheet.told and row_role(sheet, row):
        return Row.TEXT
    cells = [cell for _, cell in filled]
    figures = sum(number(cell) is not None for cell in cells)
    if isinstance(cells[0], str) and is_remark(cells[0]) and not after_figures:
        return Row.TEXT
    if (figures < len(cells) / 2 or _could_be_ages(cells)) and has_ages_across(filled):
        return Row.TEXT
    if not figures:
        aged = any((label := age_label(cell)) and label.is_group for cell in cells[:3])
        gaps = len(cells) > 2 and sum(map(is_missing, cells)) >= len(cells) / 2
        gaps = gaps or (after_figures and len(cells) > 2 and all(map(is_missing, cells[-2:])))
        return Row.FIGURES if (aged and (after_figures or len(cells) > 1)) or gaps else Row.TEXT
    if not after_figures and _numbers_the_columns(filled):
        return Row.BLANK
    if after_figures and len(cells) == 1 and when(cells[0]) and not age_label(cells[0]):
        return Row.TEXT
    return Row.TEXT if _has_years_across(sheet, row, columns, after_figures) else Row.FIGURES


def _could_be_ages(cells: list[Cell]) -> bool:
    """A quick look at the end of a row, which spares most rows of figures the full test."""
    if len(cells) < 4 or not any(map(age_label, cells[-2:])):
        return False
    last = [label.start for cell in cells[-8:] if (label := age_label(cell)) and label.is_group]
    return len(last) >= 4 and last == sorted(set(last))


def _is_header(table: Table, row: int) -> bool:
    """Whether a row of text among figures starts a new table, and is not just a heading."""
    filled = table.filled(row)
    last_figures = table.sheet.rows[table.rows[-1]]
    if all(
        isinstance(last_figures[c], str) and re.search(r"[^\W\d]", str(last_figures[c]))
        for c, _ in filled
    ):
        return False  # the labels of a row that has no figures
    said = [cell_meaning(cell) for _, cell in filled]
    if len(filled) == 2:
        named = "age" in said[0].roles or all(part.sex for part in said)
        return named or (bool(said[0].roles) and bool(said[1].kinds))
    return len(filled) > 2


def _run_of_like_rows(table: Table) -> range:
    """In a long table, rows that repeat the label above them and end in a number are of figures."""
    rows, first, last = table.sheet.rows, table.columns[0], table.columns[-1]
    start = end = table.rows[-1] + 1
    if len(table.rows) > _LONG and not table.sheet.told and (label := rows[start - 1][first]) != "":
        for cells in map(rows.__getitem__, range(start, len(rows))):
            if cells[first] != label or not (str(cells[last]).isdecimal() or number(cells[last])):
                break
            end += 1
    return range(start, end)


def _bands(sheet: Sheet, columns: range) -> Iterator[Table]:
    """The tables that stand one below another."""
    table: Table | None = None
    text: list[int] = []
    last = Row.BLANK
    row = -1
    while (row := row + 1) < len(sheet.rows):
        kind = _classify(sheet, row, columns, after_figures=last == Row.FIGURES)
        last = last if kind == Row.BLANK else kind
        if kind == Row.TEXT:
            text.append(row)
        elif kind == Row.FIGURES:
            if table and not any(_is_header(table, r) for r in text):
                table.headings += text
            else:
                if table:
                    yield table
                table = Table(sheet, columns, text)
            table.rows.append(row)
            table.rows += _run_of_like_rows(table)
            row, text = table.rows[-1], []
    if table:
        table.below = text
        yield table


class _Ages(IntEnum):
    """How surely a column holds ages."""

    NO = 0
    BY_SEQUENCE = 1  # it could also be an index
    SURELY = 2


def _holds_ages(table: Table, column: int) -> _Ages:
    if role := column_role(table.sheet, column):
        return _Ages.SURELY if role == "age" else _Ages.NO
    counts = Counter(table.column(column))
    del counts[""]
    labels = {cell: label for cell in counts if (label := row_age(cell)) and label.is_group}
    if not labels or sum(counts[cell] for cell in labels) < 0.4 * counts.total():
        return _Ages.NO
    # A lone cell further up is a title, whose words say nothing of this column.
    header = [row for row in table.above if len(table.filled(row)) > 1 or row == table.above[-1]]
    said = [cell_meaning(table.sheet.rows[row][column]) for row in header[-3:]]
    # "Country, date, code and age" lists what is in the column; it does not make it one of codes.
    said = [
        replace(part, roles=frozenset({"age"}))
        if len(part.roles) > 2 and "age" in part.roles
        else part
        for part in said
    ]
    if holds_indicators(list(counts)) or any(part.age for part in said[-1:]):
        return _Ages.NO
    # "Age at death" has no other words; "Deaths by age" may head the figures.
    is_plain = (
        bool(said)
        and not said[-1].rest
        and _counts_up(sorted({own.start for own in labels.values()}))
    )
    if any(
        "age" in part.roles and (is_plain or not part.kinds) and "unused" not in part.words
        for part in said
    ):
        return (
            _Ages.NO
            if any(part.roles & {"width", "code"} for part in said if "age" in part.roles)
            else _Ages.SURELY
        )
    if _clear_ages(list(counts)) >= min(3, max(len(counts), 2)):
        return _Ages.NO if any("code" in part.roles for part in said) else _Ages.SURELY
    named = any(part.kinds or part.sexes or part.roles - {"year"} or part.when for part in said)
    starts = list(dict.fromkeys(label.start for label in labels.values()))
    dated = any(isinstance(cell, date) for cell in counts)
    return _Ages(not named and _counts_up(starts) and (starts[0] in (0, 10, 15) or dated))


def holds_indicators(distinct: Sequence[Cell]) -> bool:
    """Whether labels name several kinds of figure, as those of the World Bank and the DHS do."""
    said = [
        meaning(cell)
        for cell in distinct[:_MOST_INDICATORS]
        if isinstance(cell, str) and " " in cell and not age_label(cell)
    ]
    named = [part for part in said if part.kinds]
    subjects = {(part.kind, part.rest, "unused" in part.words) for part in said}
    return (
        len(said) > 0.7 * len(distinct[:_MOST_INDICATORS])
        and bool(named)
        and len(subjects) > 1
        and (len(named) > len(said) / 20)
    )


def _is_an_index(band: Table, column: int) -> bool:
    """Numbers that run on are no ages if the headings hold those, or beside years or names."""
    if any(has_ages_across(band.filled(row)) for row in band.above):
        return True
    for cells in (band.column(c) for c in band.columns if c != column):
        if len(set(cells)) == len(cells) and all(
            (when(cell) or (isinstance(cell, str) and not number(cell) and cell)) for cell in cells
        ):
            return len(set(band.column(column))) == len(cells)
    return False


def _side_by_side(band: Table) -> list[Table]:
    """Cut before each further column of ages, leaving it the labels just to its left."""
    aged: list[int] = []
    surety = {column: _holds_ages(band, column) for column in band.columns}
    sure = [column for column, own in surety.items() if own == _Ages.SURELY]
    told = [column for column in sure if column_role(band.sheet, column)]
    # Bare numbers with no heading pass only as the one column of ages.
    likely = (
        [column for column, own in surety.items() if own and not _is_an_index(band, column)][:1]
        if not sure
        else []
    )
    for column in told or sure or likely:
        adjacent = bool(aged) and not any(
            _holds_figures(band, c) for c in range(aged[-1] + 1, column)
        )
        if not adjacent:
            aged.append(column)
    if not aged:
        return [band]
    cuts = [band.columns.start]
    for column in aged[1:]:
        while not _holds_figures(band, column - 1):
            column -= 1
        cuts.append(column)
    return [
        replace(band, columns=range(start, end), age_column=column)
        for column, (start, end) in zip(aged, pairwise([*cuts, band.columns.stop]), strict=True)
    ]


def _holds_figures(table: Table, column: int) -> bool:
    if any(
        cell_meaning(table.sheet.rows[r][column]).roles & {"year", "width"}
        for r in table.above[-1:]
    ):
        return False
    return holds_numbers(table.column(column))


def holds_numbers(cells: list[Cell]) -> bool:
    sample = cells if len(cells) < 4000 else cells[:: len(cells) // 1999]
    known = [cell for cell in sample if not is_missing(cell)] or [
        cell for cell in set(cells) if not is_missing(cell)
    ]
    return bool(known) and sum(number(cell) is not None for cell in known) >= len(known) / 2


def line_text(filled: Filled) -> str:
    return ": ".join(cell_text(cell) for _, cell in filled)
