"""An area as a place: where it lies, what else it is called, and its outline."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from projectionmanager.model.areas.hierarchy import SEPARATOR, AreaPath
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet


@dataclass(frozen=True)
class Place:
    name: str
    within: tuple[str, ...] = ()  # the areas that hold it, the largest first
    code: str = ""
    level: str = ""
    spellings: tuple[str, ...] = ()

    @classmethod
    def of(cls, data: DataSet) -> "Place":
        return cls(data.area, data.within, data.code)

    @property
    def path(self) -> AreaPath:
        return (*self.within, self.name)

    @property
    def label(self) -> str:
        """With its parent, which tells it from its namesakes."""
        return SEPARATOR.join(self.path[-2:])


@dataclass(frozen=True)
class Spelling:
    """The user's word that two names are of one place. Either may follow its parent and a /."""

    name: str
    means: str  # empty, if it is none of those that are like it


class Matched(StrEnum):
    SETTLED = "settled"
    CODE = "code"
    SPELLING = "spelling"
    NEAR = "near spelling"
    DOUBTFUL = "doubtful"
    FAILED = "no match"


class Match(NamedTuple):
    how: Matched
    likeliest: int | None = None  # among the known places

    @property
    def found(self) -> int | None:
        return None if self.how == Matched.DOUBTFUL else self.likeliest


@dataclass(frozen=True)
class Boundary:
    """Outer rings run anticlockwise and holes clockwise. A row of NaN ends each ring."""

    name: str
    parent: str
    code: str
    source: str
    outline: bytes  # x and y of each point, as little-endian doubles

    @property
    def place(self) -> Place:
        return Place(self.name, (self.parent,) * bool(self.parent), self.code)

    @property
    def points(self) -> FloatArray:
        return np.frombuffer(self.outline, "<f8").reshape(-1, 2)


def thinned(points: FloatArray, step: float) -> FloatArray:
    """Without the points that lie in the same square of a grid as the one before."""
    squares = np.floor(points / step)
    return np.asarray(points[np.append(True, (squares[1:] != squares[:-1]).any(axis=1))])
