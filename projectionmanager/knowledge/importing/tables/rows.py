"""What each row of a table is about, from its labels and the headings above it."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from projectionmanager.knowledge.importing.tables import titles
from projectionmanager.knowledge.importing.tables.columns import Columns, settle_sexes
from projectionmanager.knowledge.importing.tables.finding import (
    Table,
    holds_indicators,
    line_text,
    row_age,
)
from projectionmanager.knowledge.importing.tables.headers import Header
from projectionmanager.knowledge.importing.tables.places import (
    area_columns,
    code_column,
    needed_apart,
    usual_spellings,
)
from projectionmanager.knowledge.importing.tables.series import Origin
from projectionmanager.knowledge.importing.words import vocabulary
from projectionmanager.knowledge.importing.words.age_labels import (
    NOT_STATED,
    TOTAL,
    AgeLabel,
    Form,
    age_label,
)
from projectionmanager.knowledge.importing.words.labels import (
    Meaning,
    cell_meaning,
    combined,
    label_year,
    meaning,
)
from projectionmanager.knowledge.importing.words.numbers import is_missing, number, whole_number
from projectionmanager.model.ages import CHILDBEARING
from projectionmanager.model.data.cells import Cell, cell_text, column_name
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import WHOLE, Repair

_SEX_CODES = {1: "male", 2: "female"}
_SUMMARY_KINDS = (Kind.TFR, Kind.E0)


@dataclass(frozen=True)
class Subject:
    """All that a row says apart from its age."""

    said: Meaning
    area: tuple[str, ...]
    labels: tuple[tuple[str, str], ...]
    choices: tuple[tuple[str, str], ...]


AgedRow = tuple[int, AgeLabel | None]


class RowReader:
    def __init__(self, table: Table, header: Header, columns: Columns, origin: Origin) -> None:
        self.table, self.header, self.columns, self.origin = table, header, columns, origin
        self.cells = {
            column: _filled_down(table.column(column), role)
            for column, role in columns.labels.items()
        }
        others = [
            self.cells[c] for role in ("sex", "year", "kind") for c in columns.with_role(role)
        ]
        others += [] if table.age_column is None else [table.column(table.age_column)]
        self.area_columns, doubt = area_columns(table, columns, self.cells, others)
        origin.repairs += [Repair(origin.place, doubt, warns=True)] * bool(doubt)
        rest = [
            c
            for c in (*columns.with_role("other"), *columns.with_role("area"))
            if c not in self.area_columns
        ]
        # With headings among the rows, not every label that parts them is in a column.
        self._choosing = (
            rest
            if table.headings
            else needed_apart(
                self.cells, rest, [*others, *(self.cells[c] for c in self.area_columns)]
            )
        )
        self._spellings = usual_spellings(
            [cell for c in self.area_columns for cell in self.cells[c]]
        )
        self._headings = {c: header.text(c) or column_name(c) for c in columns.labels}
        self._widths, self._sex_columns = columns.with_role("width"), columns.with_role("sex")
        self._indicators = next(
            (
                c
                for c in columns.with_role("kind")
                if table.age_column is None and holds_indicators(list(dict.fromkeys(self.cells[c])))
            ),
            None,
        )
        self._lost = 0
        self._codes = code_column(columns, self.cells, self.area_columns)
        self.sexes = self._sexes()

    def _sexes(self) -> dict[Cell, str | None]:
        cells = {
            cell for column in self.columns.with_role("sex")[:1] for cell in self.cells[column]
        }
        cells.discard("")
        codes = {whole_number(cell) for cell in cells}
        if cells and None not in codes:
            if not {1, 2} <= codes and not codes <= {1, 2}:
                self.origin.fault = "sex is coded in numbers other than 1 (male) and 2 (female)"
            self.origin.repairs.append(
                Repair(self.origin.place, "Sex 1 is read as male, 2 as female.")
            )
            return {cell: _SEX_CODES.get(whole_number(cell) or 0, "other") for cell in cells}
        said = {cell: cell_meaning(cell) for cell in cells}
        settled = settle_sexes(part.sex for part in said.values())
        for cell, part in said.items():
            if not part.sex and not part.words & {"total", "not_stated"}:
                row = self.table.rows[self.cells[self.columns.with_role("sex")[0]].index(cell)]
                message = f"'{cell_text(cell)}' is not a sex known here; its rows are left out."
                self.origin.repairs.append(
                    Repair(self.table.sheet.place(f"row {row + 1}"), message)
                )
        return {
            cell: settled.get(part.sex, part.sex) or ("both" if part.is_total else "other")
            for cell, part in said.items()
        }

    def read(self) -> dict[Subject, list[AgedRow]]:
        texts = {
            row: line_text(self.table.filled(row))
            for row in self.header.headings + self.table.headings
        }
        texts |= self._headings_with_totals()
        headings = sorted(texts)
        by_sex = any(meaning(text).sex and not meaning(text).rest for text in texts.values())
        named = sum(map(titles.is_name, texts.values())) > 1 and not self.area_columns
        over, place = Meaning(), ""
        subjects: dict[tuple[object, ...], tuple[Subject, list[AgedRow]] | None] = {}
        rows: dict[Subject, list[AgedRow]] = {}
        labelled = [cells for c, cells in self.cells.items() if self.columns.labels[c] != "width"]
        ages = (
            [""] * len(self.table.rows)
            if self.table.age_column is None
            else self.table.column(self.table.age_column)
        )
        beside = {cell: said for cell in set(ages) if (said := _beside_the_age(cell))}
        plain = {
            cell: age
            for cell in set(ages)
            if cell != "" and not self._widths and (age := _age_in(cell))
        }
        keys = zip(*labelled, map(beside.get, ages), strict=True)
        for position, (row, key, cell) in enumerate(zip(self.table.rows, keys, ages, strict=True)):
            while headings and headings[0] <= row:
                over, place = _under(texts[headings.pop(0)], over, place, by_sex, named)
                subjects.clear()
            if key not in subjects:
                own = self._subject(
                    position, combined([beside[cell], over]) if cell in beside else over, place
                )
                subjects[key] = (own, rows.setdefault(own, [])) if own else None
            if found := subjects[key]:
                if row in texts or cell in plain:
                    found[1].append((row, TOTAL if row in texts else plain[cell]))
                else:
                    self._add(rows, found[0], position)
        if self._indicators is None and (lost := self._lost) > max(len(self.table.rows) / 5, 3):
            message = (
                f"{lost:,} of its {len(self.table.rows):,} rows are left out. Say what its "
                "columns are (--mark)."
            )
            self.origin.repairs.append(Repair(self.origin.place, message, warns=True))
        return {subject: own for subject, own in rows.items() if own}

    def _headings_with_totals(self) -> dict[int, str]:
        """A sex or a place that stands in the column of ages, just before the ages start again."""
        if self.table.age_column is None:
            return {}
        cells = self.table.column(self.table.age_column)
        by_cell = {cell: row_age(cell) for cell in set(cells)}
        if all(by_cell.values()):
            return {}
        ages = [by_cell[cell] for cell in cells]
        first = min((age.start for age in by_cell.values() if age and age.is_group), default=0)
        return {
            row: cell_text(cell)
            for row, cell, age, following in zip(
                self.table.rows, cells, ages, ages[1:], strict=False
            )
            if not age
            and following
            and following.is_group
            and following.start == first
            and isinstance(cell, str)
            and (meaning(cell).sex or titles.is_name(cell))
        }

    def _subject(self, position: int, over: Meaning, place: str) -> Subject | None:
        said, labels, choices = [], [], []
        for column, role in self.columns.labels.items():
            cell = self.cells[column][position]
            label = (self._headings[column], cell_text(cell))
            if role == "sex" and (sex := self.sexes.get(cell)):
                said.append(Meaning(sexes=frozenset({sex})))
            elif role == "year" and (dated := label_year(cell)):
                said.append(Meaning(years=(dated,)))
            elif role == "year" and cell != "":
                self._skip(position, column, "is not a year")
                return None
            elif column == self._indicators:
                if (indicator := _indicator(cell_text(cell))) is None:
                    self._skip(position, column, "is not a figure used here")
                    return None
                said.append(replace(indicator, age=None))
            elif role in ("kind", "unit"):
                part = (
                    Meaning(kinds=(Kind(str(cell)),)) if cell in tuple(Kind) else cell_meaning(cell)
                )
                if role == "kind" and (
                    "unused" in part.words or not (part.kind or part.sex or part.is_total)
                ):
                    self._skip(position, column, "is not a figure used here")
                    return None
                said.append(replace(part, age=None, years=()))
            labels += [label] * (role != "width")
            if column in self._choosing or (role == "kind" and self._indicators is None):
                choices.append(label)
        area = self._area(position) if self.area_columns else (place,) * bool(place)
        if self._codes is not None:
            self.origin.codes[area] = cell_text(self.cells[self._codes][position])
        return Subject(combined([*said, over]), area, tuple(labels), tuple(choices))

    def _area(self, position: int) -> tuple[str, ...]:
        names = [self._spellings[self.cells[c][position]] for c in self.area_columns]
        path = [name for name in names if name and not meaning(name).is_total]
        return tuple(path) if path or not any(names) else (WHOLE,)

    def _skip(self, position: int, column: int, reason: str) -> None:
        row = self.table.rows[position]
        text = cell_text(self.table.sheet.rows[row][column])
        if any(number(self.table.sheet.rows[row][value.index]) for value in self.columns.values):
            what = f"'{text}' {reason}" if text else "There is no label"
            place = self.table.sheet.cell_place(row, column)
            self._lost += (
                "unused" not in meaning(text).words and self.columns.labels.get(column) != "kind"
            )
            self.origin.repairs.append(Repair(place, f"{what}, so the row is left out."))

    def _add(self, rows: dict[Subject, list[AgedRow]], subject: Subject, position: int) -> None:
        row, column = self.table.rows[position], self.table.age_column
        age = None if column is None else self._age(position, column)
        if self._indicators is not None:
            age = (_indicator(cell_text(self.cells[self._indicators][position])) or Meaning()).age
        if column is not None and age is None:
            cell = self.table.sheet.rows[row][column]
            if cell_meaning(cell).kind in _SUMMARY_KINDS:
                subject = replace(subject, said=combined([cell_meaning(cell), subject.said]))
            else:
                self.origin.unread += [(row, column)] * (cell != "")
                self._skip(position, column, "is not an age")
                return
        rows.setdefault(subject, []).append((row, age))

    def _age(self, position: int, column: int) -> AgeLabel | None:
        sheet_rows, rows = self.table.sheet.rows, self.table.rows
        cell = sheet_rows[rows[position]][column]
        if widths := self._widths:
            return _with_width(cell, self.cells[widths[0]][position])
        # An age merged over the rows of its sexes.
        sexed = [c for c in self._sex_columns if c > column]
        if cell == "" and sexed and sheet_rows[rows[position]][sexed[0]] != "":
            earlier = (
                sheet_rows[row][column] for row in reversed(rows[max(position - 3, 0) : position])
            )
            cell = next((above for above in earlier if above != ""), "")
        return _age_in(cell)


def _age_in(cell: Cell) -> AgeLabel | None:
    return (
        None
        if "unused" in cell_meaning(cell).words
        else age_label(cell, among_ages=True) or row_age(cell)
    )


def _beside_the_age(cell: Cell) -> Meaning | None:
    """The sex and kind in a label such as "Population ages 00-04, female"."""
    if not isinstance(cell, str) or age_label(cell) or not row_age(cell):
        return None
    return replace(meaning(cell), age=None)


@lru_cache(maxsize=5000)
def _indicator(name: str) -> Meaning | None:
    """Among many, one is taken only if all its words are known: the rest are of other things."""
    said = meaning(name)
    strange = [
        word
        for word in said.rest.split()
        if word not in vocabulary.section("indicators")["harmless"] and not word.isdigit()
    ]
    if said.kind is None or strange or said.words & {"unused", "derived"} or said.roles & {"area"}:
        return None
    if said.kind == Kind.EX and re.search(r"[1-9]", name):  # at one age, such as 60
        return None
    if said.kind in _SUMMARY_KINDS:
        if said.kind == Kind.TFR and said.age and said.age.last < CHILDBEARING.bounds[-1] - 1:
            return None
        said = replace(said, age=None)
    elif said.kind == Kind.SEX_RATIO_AT_BIRTH or (said.kind == Kind.POPULATION and not said.sexes):
        said = replace(
            said, sexes=frozenset({"both"}) if "total" in said.words or said.sexes else said.sexes
        )
    return replace(said, years=())


def _with_width(cell: Cell, width: Cell) -> AgeLabel | None:
    label = age_label(cell, among_ages=True)
    if not label or label.form != Form.BARE:
        return NOT_STATED if is_missing(cell) else label
    years = whole_number(width) or 0
    if years <= 0 or years >= 100:
        return AgeLabel(Form.OPEN, label.start)
    return AgeLabel(Form.RANGE, label.start, label.start + years - 1)


def _under(text: str, over: Meaning, place: str, by_sex: bool, named: bool) -> tuple[Meaning, str]:
    """What holds below a heading row. A heading replaces only what it speaks of."""
    said = titles.title_meaning([text])
    if meaning(text).is_total and not said.sexes:
        if by_sex:
            said = Meaning(sexes=frozenset({"both"}))
        elif named:
            place = WHOLE
    elif named and titles.is_name(text) and not (said.when and place and "(" in text):
        place = titles.stated_area([text]) or titles.without_meanings(text)
    return combined([said, over]), place


def _filled_down(cells: list[Cell], role: str) -> list[Cell]:
    """A label written once for a run of rows, as merged cells are, holds for the whole run."""
    if role not in ("area", "sex", "year", "kind", "other") or cells[0] == "":
        return cells
    if cells.count("") < 0.4 * len(cells) and len(set(cells) - {""}) > 1:
        return cells
    filled = list(cells)
    for i in range(1, len(filled)):
        if filled[i] == "":
            filled[i] = filled[i - 1]
    return filled
