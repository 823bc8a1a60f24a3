"""All that a scenario is made from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from projectionmanager.model.constants import LogQuadratic, WorldHistory
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.footing import Ledger
from projectionmanager.model.life_tables import LifeTableResult
from projectionmanager.model.scenarios.projection import Grid
from projectionmanager.model.scenarios.scenario import Scenario


@dataclass(eq=False)
class ScenarioInputs:
    """Each step enters in the ledger what it took and assumed, and in `sources` whence."""

    scenario: Scenario
    counts: DataSet  # as given
    base: DataSet  # its one year that is projected
    grid: Grid
    life_table: LifeTableResult | None
    fertility: DataSet | None
    migration: DataSet | None
    history: WorldHistory
    log_quadratic: LogQuadratic
    ledger: Ledger
    sources: dict[str, str] = field(default_factory=dict)
    borrowed: Mapping[str, str] = field(default_factory=dict)  # what to add to the sources

    @property
    def notes(self) -> list[str]:
        return self.ledger.notes

    def cite(self, part: str, name: str, source: str) -> None:
        self.sources[part] = f"{name} ({source})"
