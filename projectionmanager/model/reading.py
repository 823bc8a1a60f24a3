"""What the user asks of a file, and what the importer understood."""

from dataclasses import dataclass

from projectionmanager.model.data_set import DataSet
from projectionmanager.model.kinds import Kind


@dataclass(frozen=True)
class ReadOptions:
    """The choices that narrow a file down. Each is a flag of the command line."""

    sheet: str | None = None
    range: str | None = None
    kind: Kind | None = None
    area: str | None = None
    year: float | None = None
    where: tuple[tuple[str, str], ...] = ()
    scale: float | None = None


@dataclass(frozen=True)
class Repair:
    """Something that was mended, assumed or left out, and where."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


@dataclass(frozen=True)
class Reading:
    data_sets: tuple[DataSet, ...]
    repairs: tuple[Repair, ...] = ()
