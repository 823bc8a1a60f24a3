"""Telling a file with one row for each person from a table, and which column holds what."""

import re
from dataclasses import dataclass

from projectionmanager.knowledge.importing import vocabulary
from projectionmanager.knowledge.importing.labels import meaning
from projectionmanager.knowledge.importing.numbers import is_missing, number
from projectionmanager.knowledge.importing.sheet import Sheet
from projectionmanager.knowledge.importing.tables import holds_numbers
from projectionmanager.model.cells import cell_text
from projectionmanager.model.errors import ChoiceNeeded
from projectionmanager.model.names import folded
from projectionmanager.model.reading import ReadOptions, RecordField

_BIRTH_HISTORY = re.compile(r"b3[_$. ]?\d+", re.IGNORECASE)


@dataclass(frozen=True)
class RecordColumns:
    header_row: int
    names: tuple[str, ...]
    fields: dict[RecordField, str]

    @property
    def birth_history(self) -> list[str]:
        """The DHS columns with the date of each child's birth."""
        return [name for name in self.names if _BIRTH_HISTORY.fullmatch(name)]

    def is_dhs(self, field: RecordField) -> bool:
        return bool(re.fullmatch(r"h?v\d{3}", self.fields.get(field, ""), re.IGNORECASE))

    def find(self, name: str, option: str) -> str:
        for own in self.names:
            if folded(own) == folded(name):
                return own
        raise ChoiceNeeded(f"There is no column '{name}'.", option, self.names)


def record_columns(head: Sheet, options: ReadOptions) -> RecordColumns:
    """The header is the first row as full as any; known names are mapped, then the user's."""
    counts = [sum(cell != "" for cell in row) for row in head.rows[:30]] or [0]
    header_row = counts.index(max(counts))
    names = tuple(map(cell_text, head.rows[header_row])) if head.rows else ()
    known = {folded(name): name for name in reversed(names)}
    fields = {
        RecordField(field): known[found]
        for field, usual in vocabulary.section("records").items()
        if (found := next((name for name in usual if name in known), None))
    }
    columns = RecordColumns(header_row, names, fields)
    for field, name in options.columns:
        fields.pop(field, None)
        if name:
            fields[field] = columns.find(name, "column")
    return columns


def holds_records(head: Sheet, columns: RecordColumns) -> bool:
    """Persons have plain ages, no column that counts them, and soon repeat an age and a sex."""
    fields, body = columns.fields, head.rows[columns.header_row + 1 :]
    if columns.is_dhs(RecordField.AGE) or RecordField.BIRTH_DATE in fields:
        return True
    if RecordField.AGE not in fields or not body:
        return False
    cells = {name: [row[i] for row in body] for i, name in enumerate(columns.names)}
    ages = [cell for cell in cells[fields[RecordField.AGE]] if not is_missing(cell)]
    if sum(number(cell) is not None for cell in ages) < 0.9 * len(ages):
        return False
    others = [name for name in columns.names if name and name not in fields.values()]
    numeric = [name for name in others if holds_numbers(cells[name])]
    for said in map(meaning, numeric):
        counts = said.kinds or said.sexes or said.years or said.words & {"value", "total"}
        if counts and not said.rest and "code" not in said.roles:
            return False
    if not numeric:
        return (
            RecordField.SEX in fields or RecordField.WEIGHT in fields or len(set(ages)) < len(ages)
        )
    keys = [name for name in columns.names if name not in numeric or "year" in meaning(name).roles]
    described = list(zip(*(cells[name] for name in keys), strict=True))
    identified = any(
        "code" in meaning(name).roles and len(set(cells[name])) == len(body) for name in others
    )
    return len(set(described)) < len(described) or (identified and RecordField.SEX in fields)
