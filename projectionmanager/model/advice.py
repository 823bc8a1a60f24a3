"""Rules, and the advice that they give."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

Fact = float | bool | str


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


class Remedy(StrEnum):
    SMOOTH_ARRIAGA = "smooth-arriaga"
    SMOOTH_UNITED_NATIONS = "smooth-united-nations"
    SMOOTH_CARRIER_FARRAG = "smooth-carrier-farrag"
    SMOOTH_KARUP_KING_NEWTON = "smooth-karup-king-newton"
    SMOOTH_STRONG = "smooth-strong"
    SPLIT_SPRAGUE = "split-sprague"
    SPLIT_MONOTONE = "split-monotone"
    MOVE_TO_MID_YEAR = "move-to-mid-year"
    CHILD_MORTALITY = "child-mortality"
    MODEL_LIFE_TABLE = "model-life-table"
    ADJUST_FERTILITY = "adjust-fertility"
    FILL_FERTILITY_DIP = "fill-fertility-dip"
    EXTEND_OLD_AGES = "extend-old-ages"
    EXTEND_OPEN_GROUP = "extend-open-group"
    POOL_YEARS = "pool-years"
    FIT_MODEL = "fit-model"
    EL_BADRY = "el-badry"
    CORRECT_CHILDREN = "correct-children"
    GROWTH_BALANCE = "growth-balance"
    GOMPERTZ = "gompertz"
    REVERSE_SURVIVAL = "reverse-survival"
    CHILDREN_DEAD = "children-dead"
    ORPHANHOOD = "orphanhood"
    NET_MIGRATION = "net-migration"
    EVIDENCE = "evidence"
    USE_TREND = "use-trend"
    PROJECT = "project"

    @property
    def label(self) -> str:
        return _REMEDY_LABELS[self]

    @property
    def action(self) -> str:
        """The label without its method."""
        return self.label.partition(" (")[0]


_REMEDY_LABELS = {
    Remedy.SMOOTH_ARRIAGA: "Smooth ages (Arriaga)",
    Remedy.SMOOTH_UNITED_NATIONS: "Smooth ages (United Nations)",
    Remedy.SMOOTH_CARRIER_FARRAG: "Smooth ages (Carrier-Farrag)",
    Remedy.SMOOTH_KARUP_KING_NEWTON: "Smooth ages (Karup-King-Newton)",
    Remedy.SMOOTH_STRONG: "Smooth ages (strong)",
    Remedy.SPLIT_SPRAGUE: "Split to single years (Sprague)",
    Remedy.SPLIT_MONOTONE: "Split to single years (monotone)",
    Remedy.MOVE_TO_MID_YEAR: "Move to mid-year",
    Remedy.CHILD_MORTALITY: "Estimate child mortality",
    Remedy.MODEL_LIFE_TABLE: "Make a model life table",
    Remedy.ADJUST_FERTILITY: "Adjust fertility (P/F)",
    Remedy.FILL_FERTILITY_DIP: "Fill the dip",
    Remedy.EXTEND_OLD_AGES: "Extend old ages (Kannisto)",
    Remedy.EXTEND_OPEN_GROUP: "Extend the open group",
    Remedy.POOL_YEARS: "Pool the years",
    Remedy.FIT_MODEL: "Fit a model to the deaths",
    Remedy.EL_BADRY: "Correct parities (el-Badry)",
    Remedy.CORRECT_CHILDREN: "Correct the children",
    Remedy.GROWTH_BALANCE: "Check the deaths",
    Remedy.GOMPERTZ: "Estimate fertility",
    Remedy.REVERSE_SURVIVAL: "Estimate past fertility",
    Remedy.CHILDREN_DEAD: "See the trend",
    Remedy.ORPHANHOOD: "Estimate mortality",
    Remedy.NET_MIGRATION: "Compare the censuses",
    Remedy.EVIDENCE: "See the evidence",
    Remedy.USE_TREND: "Fit trend models",
    Remedy.PROJECT: "Make a projection",
}


@dataclass(frozen=True)
class Rule:
    """If `condition` holds, the fact named in `concludes` becomes true, and any finding is made.

    The three texts may show a fact as {name} or {name:.1f}.
    """

    name: str
    condition: str
    concludes: str = ""
    severity: Severity = Severity.INFO
    message: str = ""  # what was seen; a rule without one makes no finding
    why: str = ""
    advice: str = ""
    source: str = "rule of thumb"
    remedy: Remedy | None = None
    enabled: bool = True
    built_in: bool = False  # false once edited, so that upgrades leave it alone


@dataclass(frozen=True)
class Finding:
    rule: str
    severity: Severity
    message: str
    why: str
    advice: str
    source: str
    remedy: Remedy | None
    because: tuple[str, ...]  # the chain of rules that led here, with their values


@dataclass(frozen=True, eq=False)
class Advice:
    subject: str
    facts: Mapping[str, Fact]
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class RemedyOptions:
    census_date: float | None = None  # as a decimal year
    growth_rate: float | None = None  # a year
    family: str = "West"  # of Trussell's coefficients
    open_age: int | None = None  # where smoothing, splitting or extending stops
