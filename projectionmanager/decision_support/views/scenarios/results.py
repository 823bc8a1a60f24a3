"""The tabs that show a scenario's results: the overview, ages by year, and the worksheet."""

import re
from typing import Any

from PySide6.QtWidgets import QCheckBox

from projectionmanager.controller import reference
from projectionmanager.controller.places.borrowing import borrowed_state, with_convergence
from projectionmanager.controller.places.official import Total, total_of, with_total
from projectionmanager.controller.scenarios.explaining import (
    explain_group,
    explain_indicator,
    explain_worksheet,
)
from projectionmanager.controller.scenarios.results import by_standard_method
from projectionmanager.decision_support.glossary import INDICATORS, WHY_THE_PAPER_DIFFERS
from projectionmanager.decision_support.reports.content import scenarios as content
from projectionmanager.decision_support.reports.content.scenario_reports import headline
from projectionmanager.decision_support.reports.document import Column, Table
from projectionmanager.decision_support.reports.requests import BRIEF, ReportRequest
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab, YearSlider
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import Choice, TextEdit
from projectionmanager.decision_support.views.widgets.layout import (
    beside,
    button,
    column,
    holding,
    label,
    row,
    split,
    tip,
)
from projectionmanager.decision_support.views.widgets.messages import show_error
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import TableView
from projectionmanager.model.ages import AgeRange
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.dates import year_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import HALF_CONVERGED


class OverviewTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.headline, self.why, self.indicator = (
            label(bold=True),
            label(WHY_THE_PAPER_DIFFERS),
            Choice(),
        )
        self.chart, self.pyramid, self.year, self.table = (
            ChartView(),
            ChartView(),
            YearSlider(),
            TableView(),
        )
        self.note = label(size=0.92)
        self.indicator.chosen.connect(self._show_chart)
        self.year.moved.connect(self._show_pyramid)
        self.table.picked.connect(self._explain)
        left = holding(column(self.chart, beside("Show", self.indicator), grows=self.chart))
        charts = split(
            left,
            holding(column(self.pyramid, self.year, grows=self.pyramid)),
            (1, 1),
            downwards=False,
        )
        body = split(
            charts, holding(column(self.why, self.table, self.note, grows=self.table)), (11, 9)
        )
        self.un_total = QCheckBox("Scale to the UN's total")
        self.un_total.clicked.connect(self._change_total)
        self.converging = self.bind(
            "converging", QCheckBox("Fertility converges on the nation's"), saving=with_convergence
        )
        self.converging.setToolTip(tip(f"Half of the gap closes in {HALF_CONVERGED} years"))
        brief = button(
            "Planning brief",
            lambda: self.session.select(ReportRequest(BRIEF, (self.item_id,), self.area())),
        )
        top = row(self.headline, brief, grows=self.headline)
        self.results = Results(holding(column(top, body, grows=body)))
        self.borrowing = holding(row(self.un_total, self.converging, None))
        self.lay_out(column(self.borrowing, self.results, grows=self.results))

    def _change_total(self) -> None:
        total = Total.UN if self.un_total.isChecked() else Total.NPC
        self.session.edit("Change the total", lambda p: with_total(p, self.item_id, total))

    def load(self, project: Project) -> None:
        super().load(project)
        whole, total = (
            None if self.area() else self.item,
            total_of(project.get(self.item.base_id, DataSet)),
        )
        self.un_total.setVisible(total is not None)
        self.un_total.setChecked(total == Total.UN)
        has_states = bool(borrowed_state(project, self.item) or self.item.area_data_ids)
        self.converging.setVisible(has_states)
        self.borrowing.setVisible(bool(self.item.place) and (has_states or total is not None))

        def beside_it(result: ProjectionResult) -> object:
            return by_standard_method(project, self.item_id), whole and reference.outlook_beside(
                project, whole
            )

        self.results.compute(self.projecting(project, beside_it), self._present)

    def _present(self, found: tuple[ProjectionResult, Any]) -> None:
        self.result, (self._standard, self._un) = found
        self.headline.setText(headline(self.result))
        self.why.setVisible(bool(self._standard))
        self.indicator.offer(
            (INDICATORS[name].label, name) for name in content.indicator_names(self.result)
        )
        self.year.offer(self.result.grid.years)
        table = content.indicator_table(self.result)
        self.note.setText(table.note)
        for standard in self._standard:
            columns = (*table.columns[:2], Column("By the standard method", 0), *table.columns[2:])
            rows = [
                [*own[:2], total, *own[2:]]
                for own, total in zip(table.rows, standard.projection.totals.tolist(), strict=True)
            ]
            table = Table(table.title, columns, rows)
        self.table.show_table(table)
        self._show_chart()
        self._show_pyramid()

    def _show_chart(self) -> None:
        assert self.result
        self.chart.show_chart(
            content.indicator_chart([self.result, *self._standard], self.indicator.value, self._un)
        )

    def _show_pyramid(self) -> None:
        assert self.result
        self.pyramid.show_chart(content.pyramid(self.result, self.year.index))

    def _explain(self, year: int, at_column: int) -> None:
        name = self.table.source.table.columns[at_column].key
        if self.result:
            self.session.explained.emit(
                explain_indicator(self.result, name, year) if name else None
            )


class AgesTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.sex, self.table = Choice(letters=11), TableView()
        self.sex.chosen.connect(self._show)
        self.table.picked.connect(self._explain)
        self.ranges, self.groups = TextEdit("such as 6-11, 65+"), Choice(letters=12)
        self.groups.chosen.connect(self._show)
        self.ranges.entered.connect(self._ask_for_ranges)
        self._ranges: list[AgeRange] = []
        top = row(
            beside("Sex", self.sex),
            beside("Groups", self.groups),
            beside("or any ages", self.ranges),
            None,
        )
        self.results = Results(holding(column(top, self.table, grows=self.table)))
        self.lay_out(column(self.results))

    def load(self, project: Project) -> None:
        self.results.compute(self.projecting(project), self._present)

    def _present(self, found: tuple[ProjectionResult, Any]) -> None:
        self.result = found[0]
        sexes: list[tuple[str, int | None]] = [
            (sex.label, i) for i, sex in enumerate(self.result.grid.sexes)
        ]
        self.sex.offer([("Both sexes", None), *sexes] if len(sexes) > 1 else sexes)
        widths = dict.fromkeys(
            (max(self.result.shown_width, self.result.grid.step), self.result.grid.step, 5)
        )
        self.groups.offer(("Five years" if own == 5 else "Single years", own) for own in widths)
        self._show()

    def _ask_for_ranges(self, text: str) -> None:
        try:
            self._ranges = [AgeRange.parse(own) for own in re.split("[,;]", text) if own.strip()]
        except InputError as error:
            show_error(self, error)
        self._show()

    def _show(self) -> None:
        assert self.result
        self.groups.setEnabled(not self._ranges)
        self.table.show_table(
            content.age_range_table(self.result, self.sex.value, self._ranges)
            if self._ranges
            else content.age_table(self.result, self.sex.value, width=self.groups.value)
        )

    def _explain(self, age: int, at_column: int) -> None:
        if self.result and at_column and not self._ranges:
            self.session.explained.emit(
                explain_group(self.result, at_column - 1, self.sex.value, age, self.groups.value)
            )


class WorksheetTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.period, self.sex, self.table, self.note = (
            Choice(letters=12),
            Choice(letters=11),
            TableView(),
            label(),
        )
        for choice in (self.period, self.sex):
            choice.chosen.connect(self._show)
        self.table.picked.connect(self._explain)
        chooser = row(beside("Period", self.period), beside("Sex", self.sex), None)
        self.results = Results(holding(column(chooser, self.table, self.note, grows=self.table)))
        self.lay_out(column(self.results))

    def load(self, project: Project) -> None:
        self.results.compute(self.projecting(project), self._present)

    def _present(self, found: tuple[ProjectionResult, Any]) -> None:
        self.result = found[0]
        grid = self.result.grid
        self.period.offer(
            (f"{year_label(year)} to {year_label(year + grid.step)}", i)
            for i, year in enumerate(grid.period_starts)
        )
        self.sex.offer((sex.label, i) for i, sex in enumerate(grid.sexes))
        self._show()

    def _show(self) -> None:
        assert self.result
        table = content.worksheet(self.result, self.period.value, self.sex.value)
        self.table.show_table(table)
        self.note.setText(table.note)

    def _explain(self, age: int, at_column: int) -> None:
        key = self.table.source.table.columns[at_column].key
        if self.result and key:
            group = age if age < len(self.result.grid.ages) else None
            self.session.explained.emit(
                explain_worksheet(self.result, key, self.period.value, self.sex.value, group)
            )
