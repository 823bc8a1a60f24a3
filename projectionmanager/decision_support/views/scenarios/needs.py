"""What a scenario's population will need, alone or against another scenario."""

from dataclasses import replace
from typing import Any

from projectionmanager.controller.scenarios.needs import needs_of, with_need, with_needs
from projectionmanager.controller.scenarios.results import in_area
from projectionmanager.decision_support.reports.content.needs import (
    PLACEHOLDER_NOTE,
    difference_sentence,
    marked_name,
    need_chart,
    needs_table,
    usual_year,
)
from projectionmanager.decision_support.reports.requests import BRIEF, ReportRequest
from projectionmanager.decision_support.views.pages.page import by_name
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab
from projectionmanager.decision_support.views.scenarios.need_dialog import NeedDialog
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import Choice
from projectionmanager.decision_support.views.widgets.layout import (
    beside,
    button,
    column,
    holding,
    label,
    row,
    split,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import TableView
from projectionmanager.model.dates import year_label
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.needs import Need
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import Scenario


class NeedsTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._row = 0
        self.other, self.year = Choice(letters=18), Choice(letters=5)
        self.other.chosen.connect(self.refresh)
        self.year.chosen.connect(self._show_need)
        self.table, self.chart, self.sentence, self.recipe = (
            TableView(),
            ChartView(),
            label(bold=True),
            label(),
        )
        self.table.picked.connect(self._pick)
        self.table.doubleClicked.connect(self._edit)
        self.brief = button(
            "Planning brief",
            lambda: self.session.select(self.report()),
            "Two pages to hand to a commissioner",
        )
        editing = row(button("Edit…", self._edit), button("Remove", self._remove), None)
        about = holding(column(self.sentence, self.recipe, editing, None), 4)
        lower = split(self.chart, about, (3, 2), downwards=False)
        self.results = Results(split(self.table, lower, (11, 9)))
        top = row(
            beside("Compare with", self.other),
            beside("in", self.year),
            None,
            button("Add a need…", lambda: self._ask_for(None)),
            self.brief,
        )
        self.lay_out(column(top, self.results, grows=self.results))

    @property
    def _need(self) -> Need:
        needs = self.session.project.needs
        return needs[min(self._row, len(needs) - 1)]

    def load(self, project: Project) -> None:
        self.other.offer(
            by_name(
                {i: own for i, own in project.all(Scenario).items() if i != self.item_id},
                "No other scenario",
            )
        )
        if not project.needs:
            self.results.say("There are no needs to reckon. Add one.")
            return
        other, area = self.other.value, self.area()

        def with_needs(result: ProjectionResult) -> object:
            results = [result, *([in_area(project, other, area)] if other else [])]
            return results, [needs_of(project, own) for own in results]

        self.results.compute(self.projecting(project, with_needs), self._present)

    def _present(self, found: tuple[ProjectionResult, Any]) -> None:
        self.result, (self._results, self._needs) = found
        years, first_time = self.result.grid.years[1:].tolist(), self.year.value is None
        self.year.offer((year_label(year), year) for year in years)
        if first_time:
            self.year.put(
                self.result.grid.years[self.result.grid.nearest(usual_year(self.result.grid))]
            )
        self.table.show_table(needs_table(self.session.project, self.result, self._needs[0]))
        self._show_need()

    def _pick(self, at_row: int, at_column: int) -> None:
        if at_row != self._row:
            self._row = at_row
            self._show_need()

    def _show_need(self) -> None:
        if (
            not self.result
            or not self.session.project.needs
            or self._need.name not in self._needs[0]
        ):
            return
        need = self._need
        self.chart.show_chart(need_chart(need.name, self._results, self._needs))
        compared = len(self._results) > 1
        self.sentence.setText(
            difference_sentence([need.name], self._results, self._needs, self.year.value)
            if compared
            else need.name
        )
        provisional = "†" in marked_name(need, self.session.project.needs)
        self.recipe.setText(
            f"Reckoned as: {need.describe()}.\n\n"
            + (PLACEHOLDER_NOTE if provisional else f"Source: {need.source}.")
        )

    def _edit(self) -> None:
        self._ask_for(self._need)

    def _ask_for(self, old: Need | None) -> None:
        NeedDialog(self, self.session.project, old).ask(
            lambda need: self.session.edit(
                "Edit need", lambda p: with_need(p, need, old.name if old else None)
            )
        )

    def _remove(self) -> None:
        need = self._need
        self.session.edit(
            f"Remove {need.name}",
            lambda p: with_needs(p, [own for own in p.needs if own != need]),
        )

    def report(self) -> ReportRequest:
        request = ReportRequest(BRIEF, (self.item_id,), self.area(), year=self.year.value)
        return (
            replace(request, ids=(self.item_id, self.other.value)) if self.other.value else request
        )
