"""What a scenario's population will need, alone or against another scenario."""

from dataclasses import replace
from typing import Any

from projectionmanager.controller import planning
from projectionmanager.decision_support.reports import needs_content as content
from projectionmanager.decision_support.reports.requests import BRIEF, ReportRequest
from projectionmanager.decision_support.views.chart_view import ChartView
from projectionmanager.decision_support.views.need_dialog import NeedDialog
from projectionmanager.decision_support.views.page import Results, by_name
from projectionmanager.decision_support.views.scenario_tab import ScenarioTab
from projectionmanager.decision_support.views.table_view import TableView
from projectionmanager.decision_support.views.widgets import (
    Choice,
    beside,
    button,
    column,
    holding,
    label,
    row,
    split,
)
from projectionmanager.model.data_set import year_label
from projectionmanager.model.planning import Need
from projectionmanager.model.project import Project
from projectionmanager.model.projection import ProjectionResult
from projectionmanager.model.scenario import Scenario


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
            button("Add a need…", lambda: NeedDialog(self, self.session, None).open()),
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
            results = [result, *([content.in_area(project, other, area)] if other else [])]
            return results, [planning.needs_of(project, own) for own in results]

        self.results.compute(self.projecting(project, with_needs), self._present)

    def _present(self, found: tuple[ProjectionResult, Any]) -> None:
        self.result, (self._results, self._needs) = found
        years, first_time = self.result.grid.years[1:].tolist(), self.year.value is None
        self.year.offer((year_label(year), year) for year in years)
        if first_time:
            self.year.put(
                min(years, key=lambda year: abs(year - years[0] + self._results[0].grid.step - 15))
            )
        self.table.show_table(
            content.needs_table(self.session.project, self.result, self._needs[0])
        )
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
        self.chart.show_chart(content.need_chart(need.name, self._results, self._needs))
        compared = len(self._results) > 1
        self.sentence.setText(
            content.difference_sentence([need.name], self._results, self._needs, self.year.value)
            if compared
            else need.name
        )
        provisional = "†" in content.marked_name(need, self.session.project.needs)
        self.recipe.setText(
            f"Reckoned as: {need.describe()}.\n\n"
            + (content.PLACEHOLDER_NOTE if provisional else f"Source: {need.source}.")
        )

    def _edit(self) -> None:
        NeedDialog(self, self.session, self._need).open()

    def _remove(self) -> None:
        need = self._need
        self.session.edit(
            f"Remove {need.name}",
            lambda p: planning.with_needs(p, [own for own in p.needs if own != need]),
        )

    def report(self) -> ReportRequest:
        request = ReportRequest(BRIEF, (self.item_id,), self.area(), year=self.year.value)
        return (
            replace(request, ids=(self.item_id, self.other.value)) if self.other.value else request
        )
