"""The figures of one kind, area, year and sex, with the cells they came from."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from projectionmanager.knowledge.importing.files.sheet import Sheet
from projectionmanager.knowledge.importing.words.age_labels import AgeLabel
from projectionmanager.knowledge.importing.words.dates import Cover, When
from projectionmanager.knowledge.importing.words.labels import Meaning
from projectionmanager.model.data.cells import Block, Cell
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import Mark, Repair

HEADING = "heading"  # what --where calls a label that stands in the header


class Entry(NamedTuple):
    age: AgeLabel | None
    row: int
    column: int
    age_at: tuple[int, int]


@dataclass(eq=False)
class Origin:
    """The table that series came from."""

    sheet: Sheet
    block: Block
    decimal: str | None = None
    repairs: list[Repair] = field(default_factory=list)
    unread: list[tuple[int, int]] = field(default_factory=list)  # cells that should hold an age
    marks: list[Mark] = field(default_factory=list)
    fault: str = ""
    title: str = ""
    codes: dict[tuple[str, ...], str] = field(default_factory=dict)  # of the areas

    @property
    def place(self) -> str:
        return self.sheet.place(str(self.block))

    def joined(self, other: "Origin") -> "Origin":
        return replace(
            self,
            block=self.block.joined(other.block),
            repairs=self.repairs + other.repairs,
            unread=self.unread + other.unread,
        )


@dataclass(eq=False)
class Series:
    origin: Origin
    entries: list[Entry]
    kind: Kind | None
    sex: str | None  # as in Meaning
    when: When | None = None
    area: tuple[str, ...] = ()
    labels: tuple[tuple[str, str], ...] = ()  # every label of its rows, by heading, for --where
    choices: tuple[tuple[str, str], ...] = ()  # those that may tell it from a like series
    cover: Cover | None = None
    unit: float | None = None
    per: float | None = None
    is_rate: bool = False
    is_derived: bool = False
    is_share: bool = False  # of the children ever born
    summed: tuple[tuple[int, int], ...] = ()  # columns, each times a number, that make its figures
    beside_population: bool = False
    assumed: tuple[str, ...] = ()  # to tell the user, if the series is used

    def cell(self, entry: Entry) -> Cell:
        return self.origin.sheet.rows[entry.row][entry.column]

    def place(self, entry: Entry) -> str:
        return self.origin.sheet.cell_place(entry.row, entry.column)

    @property
    def has_ages(self) -> bool:
        return any(entry.age and entry.age.is_group for entry in self.entries)


@dataclass(frozen=True)
class ValueColumn:
    index: int
    said: Meaning
    name: str  # a heading that says nothing else, and so may be a place: "Urban", "Kano"
    qualifier: str  # the heading, where it says more than its kind: "Ending population"
    within: tuple[str, ...] = ()  # the headings that span it and other names: its region
    summed: tuple[tuple[int, int], ...] = ()  # as in a Series
