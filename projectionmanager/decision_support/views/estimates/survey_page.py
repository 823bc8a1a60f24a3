"""An estimate: its charts and tables, and what can be made of it."""

from itertools import zip_longest

from PySide6.QtWidgets import QTabWidget

from projectionmanager.controller.life_tables.from_surveys import table_from, with_table_from
from projectionmanager.controller.scenarios.survey_levels import with_levels_from
from projectionmanager.decision_support.reports.content import estimates as content
from projectionmanager.decision_support.reports.requests import ESTIMATES, ReportRequest
from projectionmanager.decision_support.views.pages.page import ItemPage, by_name
from projectionmanager.decision_support.views.pages.session import Session
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import Choice
from projectionmanager.decision_support.views.widgets.layout import (
    beside,
    button,
    column,
    holding,
    label,
    row,
    show_field,
    split,
)
from projectionmanager.decision_support.views.widgets.table_view import TableView
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

_MOST_CHARTS = 3


class SurveyPage(ItemPage[Estimate]):
    def __init__(self, session: Session, item_id: int) -> None:
        super().__init__(session, item_id, Estimate)
        self.area, self.scenario, self.note = (
            Choice(letters=14),
            Choice(letters=14),
            label(size=0.92),
        )
        self.area.chosen.connect(self._show)
        self.make_table = button(
            "Make a life table",
            self._make_table,
            "The log-quadratic model, at this survey's child and adult mortality",
        )
        self.set_levels = button(
            "Set its levels",
            self._set_levels,
            "The scenario takes this fertility and mortality, and its areas take their own",
        )
        self._for_scenario = holding(row(beside("Scenario", self.scenario), self.set_levels))
        self.charts = [ChartView() for _ in range(_MOST_CHARTS)]
        self.tabs = QTabWidget()
        self.tables = {
            "Levels": TableView(),
            "By age": TableView(),
            "Areas": TableView(sortable=True),
        }
        for name, view in self.tables.items():
            self.tabs.addTab(view, name)
        self.tabs.currentChanged.connect(self._show_note)
        body = split(
            holding(row(*self.charts)),
            holding(column(self.tabs, self.note, grows=self.tabs)),
            (2, 3),
        )
        actions = row(beside("Area", self.area), self.make_table, None, self._for_scenario)
        self.lay_out(column(self.title(), actions, body, grows=body))

    def load(self, project: Project) -> None:
        super().load(project)
        areas = self.item.areas
        self.area.offer(("All areas" if area == WHOLE else area, area) for area in areas)
        show_field(self.area, len(areas) > 1)
        self.scenario.offer(by_name(project.all(Scenario)))
        self._for_scenario.setVisible(bool(project.all(Scenario)))
        self.tabs.setTabVisible(2, len(areas) > 1)
        self.tables["Areas"].show_table(content.areas_table(self.item))
        self._show()

    def _show(self) -> None:
        estimate, area = self.item, self.area.value
        self.make_table.setEnabled(table_from(self.session.project, estimate, area) is not None)
        self.tables["Levels"].show_table(content.levels_table(estimate, area))
        self.tables["By age"].show_table(by_age := content.by_age_table(estimate, area))
        self.tabs.setTabVisible(1, bool(by_age.rows))
        for view, chart in zip_longest(self.charts, content.charts_of(estimate, area)):
            view.setVisible(chart is not None)
            if chart:
                view.show_chart(chart)
        self._show_note()

    def _show_note(self) -> None:
        if isinstance(view := self.tabs.currentWidget(), TableView):
            self.note.setText(" ".join(filter(None, (view.source.table.note, *self.item.remarks))))

    def _make_table(self) -> None:
        project, table_id = with_table_from(self.session.project, self.item_id, self.area.value)
        if project is self.session.project or self.session.edit(
            "New life table", lambda _: project
        ):
            self.session.select(table_id)

    def _set_levels(self) -> None:
        chosen = (self.item_id, self.area.value, scenario_id := self.scenario.value)
        if self.session.edit(
            "Set levels from the survey", lambda project: with_levels_from(project, *chosen)
        ):
            self.session.select(scenario_id)

    def report(self) -> ReportRequest:
        return ReportRequest(
            ESTIMATES, (self.item_id,), (self.area.value,) if self.area.value else ()
        )
