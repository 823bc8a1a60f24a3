"""A cohort-component projection: the arrays that go in and those that come out."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.footing import Footing
from projectionmanager.model.life_tables import LifeTable
from projectionmanager.model.scenarios.scenario import MigrationTiming, ProjectionMethod
from projectionmanager.model.sex import Sex


@dataclass(frozen=True)
class Grid:
    """The ages, sexes and periods of a projection. Mothers are the last of the sexes."""

    ages: Ages
    sexes: tuple[Sex, ...]
    start: float
    step: int
    periods: int

    @property
    def years(self) -> FloatArray:
        return np.round(self.start + self.step * np.arange(self.periods + 1.0), 9)

    @property
    def period_starts(self) -> FloatArray:
        return self.years[:-1]

    def nearest(self, year: float | None) -> int:
        """The place of a year among its own; of the last, for None."""
        return self.periods if year is None else int(np.abs(self.years - year).argmin())

    @property
    def women_share(self) -> float:
        """The share of the last sex who are women."""
        return 0.5 if self.sexes == (Sex.BOTH,) else 1.0


@dataclass(frozen=True, eq=False)
class Components:
    """What drives a projection. Each array may have batch axes in front of those named."""

    grid: Grid
    base: FloatArray  # [sex, age]
    survival: FloatArray  # [period, sex, age]: into each group; the first is from birth
    asfr: FloatArray  # [period, age]
    sex_ratio_at_birth: FloatArray  # [period]
    e0: FloatArray  # [period, sex]
    migrants: FloatArray | None = None  # [period, sex, age], persons a period
    migration_rates: FloatArray | None = None  # [period, sex, age], per person a year
    timing: MigrationTiming = MigrationTiming.EVEN
    e0_adjustment: FloatArray | None = None  # [period]: what survival adds to an area's own e0

    @property
    def birth_shares(self) -> FloatArray:
        """[period, sex]: the share of all births that belongs to each sex."""
        girls = 1 / (1 + self.sex_ratio_at_birth)
        shares = {Sex.MALE: 1 - girls, Sex.FEMALE: girls, Sex.BOTH: np.ones_like(girls)}
        return np.stack([shares[sex] for sex in self.grid.sexes], axis=-1)

    @property
    def tfr(self) -> FloatArray:
        return np.asarray(self.grid.step * self.asfr.sum(axis=-1))


@dataclass(frozen=True, eq=False)
class Projection:
    """In each period, end = start + births - deaths + migrants + adjustment."""

    components: Components
    population: FloatArray  # [year, sex, age]
    exposed: FloatArray  # [period, age]: the mean number of women
    births: FloatArray  # [period, sex]
    deaths: FloatArray  # [period, sex]
    migrants: FloatArray  # [period, sex]
    trimmed: FloatArray  # [period, sex]: emigrants who were not there to leave
    adjustment: FloatArray  # [period, sex]: added to make areas sum to their parent

    @property
    def grid(self) -> Grid:
        return self.components.grid

    @property
    def totals(self) -> FloatArray:
        return np.asarray(self.population.sum(axis=(-2, -1)))

    @property
    def births_by_age(self) -> FloatArray:
        """[period, age of mother]: births of both sexes."""
        return self.grid.step * self.exposed * self.components.asfr


@dataclass(frozen=True, eq=False)
class ProjectionResult:
    """A finished projection of one area, with what a reader must know about it."""

    name: str
    area: str
    method: ProjectionMethod
    projection: Projection
    mortality: LifeTable  # [period, sex, age]
    indicators: Mapping[str, FloatArray]  # by year; a period's stand at its first year
    sources: Mapping[str, str]  # by input: base, mortality, fertility, migration
    notes: tuple[str, ...] = ()
    footing: Footing = field(default_factory=Footing)
    shown_width: int = 5  # of the age groups that people are shown: those of the base

    @property
    def grid(self) -> Grid:
        return self.projection.grid

    def by_age(self, width: int | None = None) -> tuple[Ages, FloatArray]:
        """The population [year, sex, age] in groups of this width, or else as it is shown."""
        grid, width = self.grid, max(width or self.shown_width, self.grid.step)
        ages = Ages.regular(width, grid.ages.starts[-1])
        firsts = np.searchsorted(grid.ages.x, ages.x)
        return ages, np.add.reduceat(self.projection.population, firsts, axis=-1)
