"""An open project: the tree, the page for what is selected, and the advice on it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QSplitter

from projectionmanager.decision_support.reports.requests import ReportRequest, reports_on
from projectionmanager.decision_support.views.advice.panel import AdvicePanel
from projectionmanager.decision_support.views.data.page import DataPage
from projectionmanager.decision_support.views.estimates.evidence_page import EvidencePage
from projectionmanager.decision_support.views.estimates.indirect_page import IndirectPage
from projectionmanager.decision_support.views.estimates.survey_page import SurveyPage
from projectionmanager.decision_support.views.life_tables.page import LifeTablePage
from projectionmanager.decision_support.views.pages.hint_page import HintPage
from projectionmanager.decision_support.views.pages.page import Page
from projectionmanager.decision_support.views.pages.session import (
    ESTIMATES,
    LIFE_TABLES,
    REPORTS,
    SCENARIOS,
    TRENDS,
)
from projectionmanager.decision_support.views.reports.page import ReportPage
from projectionmanager.decision_support.views.scenarios.page import ScenarioPage
from projectionmanager.decision_support.views.trends.page import TrendPage
from projectionmanager.decision_support.views.widgets.layout import column, holding
from projectionmanager.decision_support.views.window.commands import Commands
from projectionmanager.decision_support.views.window.comparison_page import ComparisonPage
from projectionmanager.decision_support.views.window.tree import ProjectTree
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.scenarios.scenario import Scenario


class ProjectView(QSplitter):
    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self._commands, self._session = commands, commands.session
        self.tree, self.advice, self._middle = (
            ProjectTree(self._session),
            AdvicePanel(commands),
            column(),
        )
        self.page: Page | None = None
        for widget in (self.tree, holding(self._middle), self.advice):
            self.addWidget(widget)
        self.setChildrenCollapsible(False)
        self.setStretchFactor(1, 1)
        self.setSizes([225, 860, 280])
        self._session.opening.connect(ScenarioPage.forget_tab)
        self._session.selected.connect(self._turn_page)
        self._session.changed.connect(self._refresh)
        ScenarioPage.forget_tab()
        self.tree.rebuild()

    def _refresh(self) -> None:
        if isinstance(self.page, HintPage):
            self._turn_page()
        elif self.page:
            self.page.refresh()

    def _turn_page(self) -> None:
        old, self.page = self.page, None
        if old:
            old.hide()
            self._middle.removeWidget(old)
            old.deleteLater()
        selection = self._session.selection
        if self._session.workspace and selection is not None:
            # A report and a comparison get no advice, and can use the room.
            self.advice.setVisible(isinstance(selection, int))
            self.page = self._page_for(selection)
            self._middle.addWidget(self.page)
            self.page.show()

    def _page_for(self, selection: object) -> Page:
        commands, session = self._commands, self._session
        if isinstance(selection, ReportRequest):
            return ReportPage(commands, selection)
        if not isinstance(selection, int):
            return self._branch_page(selection)
        item = session.project.items[selection]
        if isinstance(item, DataSet):
            return DataPage(commands, selection)
        if isinstance(item, Estimate):
            return SurveyPage(session, selection)
        if isinstance(item, EstimateSpec):
            return IndirectPage(session, selection)
        if isinstance(item, LifeTableSpec):
            return LifeTablePage(session, selection)
        return (ScenarioPage if isinstance(item, Scenario) else TrendPage)(session, selection)

    def _branch_page(self, branch: object) -> Page:
        commands, session, project = self._commands, self._session, self._session.project
        if branch == SCENARIOS:
            if project.all(Scenario):
                return ComparisonPage(session, of_scenarios=True)
            words = (
                "A scenario projects a population by age under assumptions of fertility, mortality "
                "and migration."
            )
            return HintPage(
                session, "No scenarios yet", words, {"New scenario…": commands.new_scenario}
            )
        if branch == LIFE_TABLES:
            if project.all(LifeTableSpec):
                return ComparisonPage(session, of_scenarios=False)
            words = (
                "Make one from deaths or death rates. With no death records, make it from a model "
                "and a life expectancy or a child mortality."
            )
            return HintPage(
                session, "No life tables yet", words, {"New life table": commands.new_life_table}
            )
        if branch == ESTIMATES:
            return EvidencePage(commands)
        if branch == TRENDS:
            words = (
                "Where there are only census totals, growth curves carry them forward, for one "
                "area or for many at once."
            )
            return HintPage(session, TRENDS, words, {"New trend": commands.new_trend})
        if branch == REPORTS:
            words = "Each can be previewed, printed, or saved as a PDF or an Excel workbook."
            return HintPage(
                session,
                REPORTS,
                words,
                {
                    kind: partial(session.select, ReportRequest(kind))
                    for kind in reports_on(project)
                },
            )
        if isinstance(branch, tuple) and (
            ids := [i for i in branch if i in project.data(Kind.POPULATION, Kind.TOTAL)]
        ):
            words = (
                "Open this folder to see each area. "
                "To project them within a whole, use the Areas tab of its scenario."
            )
            actions: dict[str, Callable[[], object]] = {
                "Project them together…": commands.new_scenario
            }
            return HintPage(
                session,
                f"{len(ids)} areas",
                words,
                (actions if project.get(ids[0], DataSet).ages else {})
                | {"Fit trends to them all": partial(commands.new_trend, ids)},
            )
        words = (
            "Import a census or survey file just as it came, or drop it on this window. "
            "You can also type or paste figures."
        )
        return HintPage(
            session,
            "Data",
            words,
            {
                "Import a file…": commands.ask_to_import,
                "Type in figures…": commands.type_data,
                "Save a blank template…": commands.save_template,
            },
        )
