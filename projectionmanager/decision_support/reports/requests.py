"""The reports that the window offers, and how each is made from a project."""

from collections import Counter
from dataclasses import dataclass, field

from projectionmanager.controller.advice.consulting import advice_on_all
from projectionmanager.decision_support.reports.content.advice import quality_report
from projectionmanager.decision_support.reports.content.briefs import planning_brief
from projectionmanager.decision_support.reports.content.estimates import estimate_report
from projectionmanager.decision_support.reports.content.evidence import (
    THE_EVIDENCE,
    evidence_report,
)
from projectionmanager.decision_support.reports.content.indirect import indirect_report
from projectionmanager.decision_support.reports.content.life_tables import (
    life_table_report,
    life_tables_compared,
    projected_table_report,
)
from projectionmanager.decision_support.reports.content.maps import MapChoice, map_report
from projectionmanager.decision_support.reports.content.scenario_reports import (
    projection_report,
    scenarios_compared,
)
from projectionmanager.decision_support.reports.content.trends import trend_report
from projectionmanager.decision_support.reports.document import Document
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.progress import Progress
from projectionmanager.model.project import Item, Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.trends import TrendSpec

LIFE_TABLE, PROJECTION, BRIEF, TREND = "Life table", "Projection", "Planning brief", "Trend"
SCENARIOS, LIFE_TABLES, QUALITY = "Scenarios compared", "Life tables compared", "Data quality"

ESTIMATES, MAP, PROJECTED_TABLE = "Survey estimates", "Map", "Projected life table"

INDIRECT_ESTIMATE = "Indirect estimate"
SUBJECTS: dict[str, type[Item] | None] = {
    ESTIMATES: Estimate,
    INDIRECT_ESTIMATE: EstimateSpec,
    THE_EVIDENCE: None,
    LIFE_TABLE: LifeTableSpec,
    PROJECTION: Scenario,
    BRIEF: Scenario,
    MAP: Scenario,
    PROJECTED_TABLE: Scenario,
    TREND: TrendSpec,
    SCENARIOS: Scenario,
    LIFE_TABLES: LifeTableSpec,
    QUALITY: None,
}


BY_YEAR = (BRIEF, MAP, PROJECTED_TABLE)


@dataclass(frozen=True)
class ReportRequest:
    kind: str
    ids: tuple[int, ...] = ()
    area: tuple[str, ...] = ()  # of a scenario or an estimate
    trend_area: int = 0
    year: float | None = None  # of a brief, a map or a projected life table
    mapped: MapChoice = field(default_factory=MapChoice)
    left_out: frozenset[str] = frozenset()

    def file_name(self, project: Project) -> str:
        if not self.ids or self.kind in (SCENARIOS, LIFE_TABLES, THE_EVIDENCE):
            return self.kind
        return ", ".join(
            [self.kind] * (self.kind in BY_YEAR)
            + [project.items[self.ids[0]].name, *self.area[-1:]]
        )

    def whole(self, project: Project, progress: Progress) -> Document:
        """With every section."""

        ids = self.ids
        return {
            ESTIMATES: lambda: estimate_report(project, ids[0], next(iter(self.area), None)),
            INDIRECT_ESTIMATE: lambda: indirect_report(project, ids[0]),
            THE_EVIDENCE: lambda: evidence_report(
                project, next(iter(self.area), None), next(iter(ids), None)
            ),
            LIFE_TABLE: lambda: life_table_report(project, ids[0]),
            PROJECTION: lambda: projection_report(project, ids[0], self.area, progress),
            BRIEF: lambda: planning_brief(project, ids, self.area, self.year, progress),
            MAP: lambda: map_report(project, ids[0], self.area, self.year, self.mapped),
            PROJECTED_TABLE: lambda: projected_table_report(project, ids[0], self.area, self.year),
            TREND: lambda: trend_report(project, ids[0], self.trend_area),
            SCENARIOS: lambda: scenarios_compared(project, ids),
            LIFE_TABLES: lambda: life_tables_compared(project, ids),
            QUALITY: lambda: quality_report(project, advice_on_all(project, progress)),
        }[self.kind]()

    def document(self, project: Project, progress: Progress) -> Document:
        return self.whole(project, progress).without(self.left_out)


def reports_on(project: Project) -> list[str]:
    """Those that have something to tell."""
    held = Counter(type(item) for item in project.items.values())
    enough = {kind: held[of] for kind, of in SUBJECTS.items() if of} | {
        THE_EVIDENCE: held[Estimate] + held[EstimateSpec],
        SCENARIOS: held[Scenario] > 1,
        LIFE_TABLES: held[LifeTableSpec] > 1,
        QUALITY: held[DataSet],
    }
    return [kind for kind in SUBJECTS if enough[kind]]
