"""The life table of any projected year and area."""

from typing import Any

from projectionmanager.controller.life_tables.explaining import explain_life_table
from projectionmanager.controller.scenarios.life_tables import projected_life_table
from projectionmanager.decision_support.reports.content.life_tables import full_table
from projectionmanager.decision_support.reports.requests import PROJECTED_TABLE, ReportRequest
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab
from projectionmanager.decision_support.views.widgets.fields import Choice
from projectionmanager.decision_support.views.widgets.layout import (
    beside,
    button,
    column,
    holding,
    label,
    row,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import TableView
from projectionmanager.model.dates import year_label
from projectionmanager.model.life_tables import LifeTableResult
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult


class LifeTableTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.year, self.sex = Choice(letters=7), Choice(letters=11)
        self.table, self.note = TableView(), label(size=0.92)
        self.year.chosen.connect(self.refresh)
        self.sex.chosen.connect(self._show)
        self.table.picked.connect(self._explain)
        preview = button("Print preview", lambda: self.session.select(self.report()))
        top = row(beside("Year", self.year), beside("Sex", self.sex), None, preview)
        self.results = Results(holding(column(top, self.table, self.note, grows=self.table)))
        self.lay_out(column(self.results))

    def load(self, project: Project) -> None:
        scenario_id, area, year = self.item_id, self.area(), self.year.value

        def of_year(result: ProjectionResult) -> LifeTableResult:
            return projected_life_table(
                project, scenario_id, area, year if year in result.grid.years else None
            )

        self.results.compute(self.projecting(project, of_year), self._present)

    def _present(self, found: tuple[ProjectionResult, LifeTableResult]) -> None:
        self.result, self._table = found
        self.year.offer((year_label(own), own) for own in self.result.grid.years.tolist())
        self.sex.offer((sex.label, i) for i, sex in enumerate(self._table.table.sexes))
        self.note.setText(" ".join((f"From: {self._table.source}.", *self._table.notes)))
        self._show()

    def _show(self) -> None:
        self.table.show_table(full_table(self._table, 0, self.sex.value))

    def _explain(self, age: int, at_column: int) -> None:
        if symbol := self.table.source.table.columns[at_column].key:
            self.session.explained.emit(
                explain_life_table(self._table, symbol, 0, self.sex.value, age)
            )

    def report(self) -> ReportRequest:
        return ReportRequest(PROJECTED_TABLE, (self.item_id,), self.area(), year=self.year.value)
