"""What a method made of a survey or of tables: rates with their errors, by area and period."""

from dataclasses import dataclass
from enum import StrEnum

from projectionmanager.model.sex import Sex


class Method(StrEnum):
    BIRTH_HISTORY = "birth-history"
    SIBLINGS = "siblings"
    HOUSEHOLD_DEATHS = "household-deaths"
    GROWTH_BALANCE = "growth-balance"
    EXTINCT_GENERATIONS = "extinct-generations"
    GOMPERTZ = "gompertz"
    PF = "pf"
    REVERSE_SURVIVAL = "reverse-survival"
    CHILDREN_DEAD = "children-dead"
    ORPHANHOOD = "orphanhood"
    NET_MIGRATION = "net-migration"

    @property
    def label(self) -> str:
        named = {
            "siblings": "Sibling histories",
            "pf": "P/F ratio",
            "gompertz": "Relational Gompertz",
        }
        return named.get(self, self.replace("-", " ").capitalize())


# Those that work on tables, and not on records.
INDIRECT = tuple(Method)[3:]
OF_COMPLETENESS = (Method.GROWTH_BALANCE, Method.EXTINCT_GENERATIONS)


class Measure(StrEnum):
    TFR = "tfr"
    ASFR = "asfr"
    NNMR = "nnmr"
    PNNMR = "pnnmr"
    IMR = "imr"
    CMR = "cmr"
    U5MR = "u5mr"
    Q35_15 = "35q15"
    Q45_15 = "45q15"
    MX = "mx"
    CDR = "cdr"
    COMPLETENESS = "completeness"
    INTERCEPT = "intercept"
    SLOPE = "slope"
    GROWTH_RATE = "growth_rate"
    COVERAGE = "census_coverage"
    PF_RATIO = "pf_ratio"
    ALPHA = "alpha"
    BETA = "beta"
    BIRTHS = "births"
    QX = "qx"
    NET_MIGRATION = "net_migration"
    ALL_MIGRANTS = "total_net_migration"

    @property
    def label(self) -> str:
        return _LABELS.get(self, self.replace("_", " ").capitalize())

    @property
    def per(self) -> int:
        """The number of persons for which it is usually printed."""
        return 1 if self == Measure.TFR else 1000


HEADLINES = (Measure.TFR, Measure.U5MR, Measure.Q35_15, Measure.CDR)
_LABELS = {
    Measure.TFR: "Total fertility",
    Measure.ASFR: "Fertility rates",
    Measure.NNMR: "Neonatal mortality",
    Measure.PNNMR: "Postneonatal mortality",
    Measure.IMR: "Infant mortality",
    Measure.CMR: "Child mortality, ages 1-4",
    Measure.U5MR: "Under-five mortality",
    Measure.Q35_15: "Dying between 15 and 50",
    Measure.Q45_15: "Dying between 15 and 60",
    Measure.MX: "Death rates",
    Measure.CDR: "Crude death rate",
}


@dataclass(frozen=True)
class Rate:
    """Per person, over the period from `start` to `end`, which an undated survey lacks."""

    measure: Measure
    value: float
    se: float | None = None
    cases: float = 0  # unweighted: the persons or person-years at risk in its thinnest part
    few: bool = False  # too few to rely on
    sex: Sex = Sex.BOTH
    age: int | None = None
    area: str = ""
    start: float | None = None
    end: float | None = None
    period: int = 0  # counted back from the survey

    @property
    def year(self) -> float | None:
        return (
            None
            if self.start is None or self.end is None
            else round((self.start + self.end) / 2, 2)
        )

    @property
    def when(self) -> str:
        if self.start is None or self.end is None:
            return "Before the survey"
        return f"{self.start:.1f}-{self.end:.1f}"


@dataclass(frozen=True)
class Estimate:
    name: str
    method: Method
    file: str
    whole: str  # the `area` of the rates of the whole survey
    rates: tuple[Rate, ...]
    remarks: tuple[str, ...] = ()  # how it was made
    warnings: tuple[str, ...] = ()
    notes: str = ""

    @property
    def uses(self) -> tuple[int, ...]:
        return ()

    @property
    def areas(self) -> tuple[str, ...]:
        """The whole is first."""
        return tuple(dict.fromkeys(rate.area for rate in self.rates))

    def select(self, measure: Measure, area: str, sex: Sex | None = None) -> list[Rate]:
        return [
            r for r in self.rates if (r.measure, r.area) == (measure, area) and sex in (None, r.sex)
        ]

    def latest(self, measure: Measure, area: str, sex: Sex | None = None) -> Rate | None:
        found = (rate for rate in self.select(measure, area, sex) if rate.period == 0)
        return max(found, key=lambda rate: rate.end or 0, default=None)
