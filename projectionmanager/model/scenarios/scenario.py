"""The assumptions of a projection, as the user states them."""

from dataclasses import dataclass
from enum import StrEnum

from projectionmanager.model.errors import InputError
from projectionmanager.model.scenarios.time_path import NO_PATH, TimePath
from projectionmanager.model.sex import Sex

MOST_DRAWS = 100_000
USUAL_HORIZON = 25
HALF_CONVERGED = 50  # the years in which a converging area's fertility closes half its gap

# The range that each path must stay within, and how to name it when it does not.
_PATH_LIMITS = {
    "tfr": ("Total fertility", 0.0, 15.0, "children per woman"),
    "e0_male": ("Male life expectancy", 10.0, 110.0, "years"),
    "e0_female": ("Female life expectancy", 10.0, 110.0, "years"),
    "e0_both": ("Life expectancy", 10.0, 110.0, "years"),
    "sex_ratio_at_birth": ("The sex ratio at birth", 0.5, 2.0, "boys per girl"),
}
PATH_NAMES = {
    "tfr": "TFR",
    "e0_male": "male e0",
    "e0_female": "female e0",
    "e0_both": "e0",
    "net_migration": "net migration",
    "sex_ratio_at_birth": "the sex ratio at birth",
}


def check_range(quantity: str, value: float, where: str) -> None:
    label, low, high, unit = _PATH_LIMITS[quantity]
    if not low <= value <= high:
        raise InputError(f"{label}{where} is {value:g}; it must be {low:g} to {high:g} {unit}.")


class ProjectionMethod(StrEnum):
    STANDARD = "standard"
    OLABODE = "olabode"


class MigrationTiming(StrEnum):
    EVEN = "even"
    END = "end"


class Variant(StrEnum):
    HIGH = "high"
    LOW = "low"
    CONSTANT_FERTILITY = "constant-fertility"
    CONSTANT_MORTALITY = "constant-mortality"
    ZERO_MIGRATION = "zero-migration"
    INSTANT_REPLACEMENT = "instant-replacement"
    MOMENTUM = "momentum"

    @property
    def label(self) -> str:
        if self in (Variant.HIGH, Variant.LOW):
            return f"{self.capitalize()} fertility"
        return self.replace("-", " ").capitalize()


@dataclass(frozen=True)
class AreaPlan:
    """An area projected within the whole. A level that it lacks is its parent's.

    A plan with no population sets levels for the `zone` that holds other areas.
    """

    population_id: int | None = None
    zone: str = ""
    tfr: float | None = None
    e0_male: float | None = None
    e0_female: float | None = None
    net_migration: float | None = None  # persons a year, from the other areas

    def __post_init__(self) -> None:
        for quantity in ("tfr", "e0_male", "e0_female"):
            if (value := getattr(self, quantity)) is not None:
                check_range(quantity, value, " of an area")

    @property
    def key(self) -> int | str:
        return self.population_id or self.zone


@dataclass(frozen=True)
class Scenario:
    """Fields that end in `_id` name other items of the project.

    A path sets the level of its rate, and the table or data set beside it the age pattern.
    """

    name: str
    base_id: int
    end_year: int
    base_year: float | None = None  # for a base with no year, or with several
    step: int | None = None  # by default the width of the base's age groups
    method: ProjectionMethod = ProjectionMethod.STANDARD
    sex: Sex | None = None  # women alone or both combined; by default, as the base has them
    life_table_id: int | None = None
    e0_male: TimePath = NO_PATH
    e0_female: TimePath = NO_PATH
    fertility_id: int | None = None
    tfr: TimePath = NO_PATH
    sex_ratio_at_birth: TimePath = NO_PATH
    migration_id: int | None = None
    net_migration: TimePath = NO_PATH  # persons a year, spread by a Rogers-Castro pattern
    migration_timing: MigrationTiming = MigrationTiming.EVEN
    shifting_patterns: bool = False
    variant: Variant | None = None
    areas: tuple[AreaPlan, ...] = ()
    controlled: bool = True
    draws: int = 0
    seed: int = 1
    base_error: float = 0.0  # the standard error of the base count, as a share of it
    un_country: str = ""  # whose UN projection is drawn beside this one
    notes: str = ""
    e0_both: TimePath = NO_PATH  # the sexes keep their gap around it
    fading_migration: bool = False  # the first period's migrants dwindle, by sex and age alike
    area_data_ids: tuple[int, ...] = ()  # the areas' and zones' own rates, levels and migrants
    beside_id: int | None = None  # another program's result, to draw beside this one
    place: str = ""  # whose rates are borrowed
    borrowed_ids: tuple[int, ...] = ()  # they fill in whatever the fields above leave open
    converging: bool = False  # the fertility of areas, and of a borrowed state, on the whole's
    cohort_changes: bool = False  # between two counts of the areas give their migration
    evidence_ids: tuple[int, ...] = ()  # the sources from which its paths were set

    def __post_init__(self) -> None:
        if self.step not in (None, 1, 5):
            raise InputError(f"A projection steps by 1 or 5 years, not {self.step}.")
        if not 0 <= self.draws <= MOST_DRAWS:
            raise InputError(f"The number of draws must be 0 to {MOST_DRAWS:,}.")
        if self.seed < 0:
            raise InputError("The seed must be 0 or more.")
        if not 0 <= self.base_error <= 0.5:
            raise InputError("The error in the base count must be 0 to 50 %.")
        for quantity in _PATH_LIMITS:
            for year, value in (points := getattr(self, quantity).points):
                check_range(quantity, value, f" in {year:g}" * (len(points) > 1))
        replaces = self.variant in (Variant.INSTANT_REPLACEMENT, Variant.MOMENTUM)
        if replaces and self.method == ProjectionMethod.OLABODE:
            raise InputError("Replacement fertility needs the standard method.")

    @property
    def uses(self) -> tuple[int, ...]:
        areas = (area.population_id for area in self.areas)
        ids = (
            self.base_id,
            self.life_table_id,
            self.fertility_id,
            self.migration_id,
            self.beside_id,
            *areas,
            *self.area_data_ids,
            *self.borrowed_ids,
            *self.evidence_ids,
        )
        return tuple(item for item in ids if item is not None)
