"""Every estimate of one level, at the date that it refers to."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.estimates.estimate import Measure
from projectionmanager.model.sex import Sex


class Topic(Enum):
    FERTILITY = ("Fertility", Measure.TFR, Sex.FEMALE)
    CHILDREN = ("Child mortality", Measure.U5MR, Sex.BOTH)
    WOMEN = ("Adult mortality, women", Measure.Q45_15, Sex.FEMALE)
    MEN = ("Adult mortality, men", Measure.Q45_15, Sex.MALE)

    def __init__(self, label: str, measure: Measure, sex: Sex) -> None:
        self.label, self.measure, self.sex = label, measure, sex


@dataclass(frozen=True)
class Verdict:
    """The user's word on one figure of one item."""

    item_id: int
    figure: str
    trusted: bool


@dataclass(frozen=True)
class Piece:
    item_id: int
    figure: str  # which of the item's
    source: str
    year: float
    value: float
    se: float | None
    trusted: bool


class RobustLine(NamedTuple):
    """A steady rate of change, through pieces of evidence from `first` to `last`."""

    first: float
    last: float
    level: float  # at `last`
    change: float  # of its logarithm, in a year

    def at(self, years: ArrayLike) -> FloatArray:
        return np.asarray(self.level * np.exp(self.change * np.subtract(years, self.last)))


@dataclass(frozen=True, eq=False)
class Evidence:
    topic: Topic
    pieces: tuple[Piece, ...]
    line: RobustLine | None
    left_out: tuple[str, ...]  # sources that have no date, or no result
