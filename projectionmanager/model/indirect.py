"""An estimate from tables: how it is to be made, and the result with all its working."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import compress
from typing import NamedTuple

from numpy.typing import ArrayLike

from projectionmanager.model.arrays import FloatArray, Mask
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure, Method, Rate
from projectionmanager.model.footing import Footing
from projectionmanager.model.life_tables import ModelLevel
from projectionmanager.model.sex import Sex


class LineFit(StrEnum):
    SD_RATIO = "sd-ratio"
    LEAST_SQUARES = "least-squares"
    TOTAL_LEAST_SQUARES = "total-least-squares"


class Censuses(StrEnum):
    """What extinct generations does about censuses that are not equally complete."""

    AS_COUNTED = "as-counted"
    ADJUST_GROWTH = "adjust-growth"
    ADJUST_FIRST = "adjust-first"


class Direction(StrEnum):
    FORWARD = "forward"
    REVERSE = "reverse"
    AVERAGE = "average"


class AgeAt(StrEnum):
    """When the mothers of recent births had the age that they are listed by."""

    SURVEY = "survey"
    BIRTH = "birth"


# What the user can choose in each method: its points, and fields of its recipe.
CHOICES: dict[str, tuple[str, ...]] = {
    Method.GROWTH_BALANCE: ("ages", "line", "child_mortality"),
    Method.EXTINCT_GENERATIONS: ("ages", "censuses", "open_expectancy", "child_mortality"),
    Method.GOMPERTZ: ("ages", "age_at"),
    Method.PF: ("ages", "age_at"),
    Method.REVERSE_SURVIVAL: ("ages", "child_mortality", "adult_mortality"),
    Method.CHILDREN_DEAD: ("ages", "family"),
    Method.ORPHANHOOD: ("ages", "mean_age"),
    Method.NET_MIGRATION: ("direction",),
}


@dataclass(frozen=True)
class EstimateSpec:
    """The recipe of an indirect estimate. The first of its data sets gives its area."""

    name: str
    method: Method
    data_ids: tuple[int, ...]
    life_table_id: int | None = None
    sex: Sex | None = None  # by default, each that the data have
    first_age: int | None = None  # of the points fitted; by default the method proposes them
    last_age: int | None = None
    added: tuple[str, ...] = ()  # the keys of points that the user has put in
    dropped: tuple[str, ...] = ()
    line: LineFit = LineFit.SD_RATIO
    censuses: Censuses = Censuses.AS_COUNTED
    direction: Direction = Direction.FORWARD
    age_at: AgeAt = AgeAt.SURVEY
    family: str = "West"
    mean_age: float | None = None  # of mothers at their children's births
    open_expectancy: float | None = None
    child_mortality: tuple[float, ...] = ()  # 5q0 in each five years, the latest first
    adult_mortality: tuple[float, ...] = ()  # women's 45q15, likewise
    notes: str = ""

    def __post_init__(self) -> None:
        for level in self.child_mortality:
            ModelLevel(Sex.BOTH, child_mortality=level)
        for level in self.adult_mortality:
            ModelLevel(Sex.FEMALE, adult_mortality=level)
        if self.mean_age is not None and not 18 <= self.mean_age <= 40:
            raise InputError("The mean age of childbearing must be between 18 and 40.")
        if self.open_expectancy is not None and not 0 < self.open_expectancy < 40:
            raise InputError("Life expectancy in the open group must be between 0 and 40 years.")

    @property
    def uses(self) -> tuple[int, ...]:
        return (*self.data_ids, *filter(None, [self.life_table_id]))

    def switching(self, key: str, fitted: bool) -> "EstimateSpec":
        added, dropped = ({*own} - {key} for own in (self.added, self.dropped))
        (added if fitted else dropped).add(key)
        return replace(self, added=tuple(sorted(added)), dropped=tuple(sorted(dropped)))

    def as_proposed(self) -> "EstimateSpec":
        return replace(self, first_age=None, last_age=None, added=(), dropped=())


@dataclass(frozen=True, eq=False)
class Points:
    """Those of a diagnostic plot, one for each row of the working. NaN is no point."""

    name: str
    keys: tuple[str, ...]
    x: FloatArray
    y: FloatArray
    fitted: Mask


class Trace(NamedTuple):
    name: str
    x: FloatArray
    y: FloatArray


@dataclass(frozen=True, eq=False)
class Step:
    """A column of the working, or one figure of the result, with the terms of its formula."""

    heading: str
    values: ArrayLike
    places: int
    formula: str
    terms: Mapping[str, ArrayLike] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class Fitted:
    """The estimate for one sex."""

    sex: Sex
    headline: str
    why: str  # these points
    axes: tuple[str, str]
    points: tuple[Points, ...]
    curves: tuple[Trace, ...]
    rows: tuple[str, ...]
    steps: tuple[Step, ...]
    results: tuple[Step, ...]
    rates: tuple[Rate, ...]
    aside: Trace | None = None  # for a second plot
    made: DataSet | None = None  # corrected deaths, fertility rates or migrants

    def trusts(self, rate: Rate) -> bool:
        """Not a level of one date whose own point is left out."""
        if rate.age is None or rate.measure == Measure.ASFR or not self.points:
            return True
        own = self.points[0]
        return any(key.endswith(f" {rate.age}") for key in compress(own.keys, own.fitted))

    def value(self, measure: Measure) -> float:
        return next(own.value for own in self.rates if own.measure == measure)


@dataclass(frozen=True, eq=False)
class IndirectResult:
    title: str  # the form of the method that was used
    area: str
    fits: tuple[Fitted, ...]
    footing: Footing
