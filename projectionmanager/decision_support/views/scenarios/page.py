"""A scenario, as tabs that are made when they are first opened."""

from functools import partial
from typing import ClassVar

from PySide6.QtWidgets import QTabWidget

from projectionmanager.controller.areas.finding import area_paths
from projectionmanager.controller.scenarios.recipes import variant_of
from projectionmanager.controller.scenarios.suggestions import suggested
from projectionmanager.decision_support.reports.requests import PROJECTION, ReportRequest
from projectionmanager.decision_support.views.areas.tab import AreasTab
from projectionmanager.decision_support.views.pages.page import ItemPage
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab
from projectionmanager.decision_support.views.pages.session import Session
from projectionmanager.decision_support.views.scenarios.assumptions import AssumptionsTab
from projectionmanager.decision_support.views.scenarios.life_table import LifeTableTab
from projectionmanager.decision_support.views.scenarios.needs import NeedsTab
from projectionmanager.decision_support.views.scenarios.results import (
    AgesTab,
    OverviewTab,
    WorksheetTab,
)
from projectionmanager.decision_support.views.scenarios.uncertainty import UncertaintyTab
from projectionmanager.decision_support.views.widgets.fields import Choice
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    column,
    holding,
    menu_button,
    row,
)
from projectionmanager.model.areas.hierarchy import SEPARATOR, AreaPath
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario, Variant

TABS: dict[str, type[ScenarioTab]] = {
    "Overview": OverviewTab,
    "Assumptions": AssumptionsTab,
    "By age": AgesTab,
    "Worksheet": WorksheetTab,
    "Life table": LifeTableTab,
    "Areas": AreasTab,
    "Needs": NeedsTab,
    "Uncertainty": UncertaintyTab,
}


class ScenarioPage(ItemPage[Scenario]):
    # Going from one scenario to the next keeps the tab, which makes them easy to compare.
    last_tab: ClassVar[int] = 0

    def __init__(self, session: Session, item_id: int) -> None:
        super().__init__(session, item_id, Scenario)
        self.area = Choice(letters=14)
        self.area.setAccessibleName("Area")
        self.area.chosen.connect(self.refresh)
        self.variants = menu_button(
            "Add a variant", {own.label: partial(self._add_variant, own) for own in Variant}
        )
        self.suggest = button(
            "Suggest assumptions",
            self._suggest,
            "A new scenario that goes on from today's levels as the world's countries have",
        )
        self.tabs, self._made = QTabWidget(), dict[int, ScenarioTab]()
        self._holders = [column() for _ in TABS]
        for name, holder in zip(TABS, self._holders, strict=True):
            self.tabs.addTab(holding(holder), name)
        self.tabs.setCornerWidget(self.area)
        self.tabs.setCurrentIndex(self.last_tab)
        self.tabs.currentChanged.connect(self._open_tab)
        title = self.title()
        self.lay_out(
            column(row(title, self.variants, self.suggest, grows=title), self.tabs, grows=self.tabs)
        )

    @staticmethod
    def forget_tab() -> None:
        ScenarioPage.last_tab = 0

    @property
    def tab(self) -> ScenarioTab:
        index = self.tabs.currentIndex()
        if index not in self._made:
            self._made[index] = list(TABS.values())[index](
                self.session, self.item_id, lambda: self.area.value or (), self._open_area
            )
            self._holders[index].addWidget(self._made[index])
            self._made[index].show()
        return self._made[index]

    def _open_tab(self) -> None:
        ScenarioPage.last_tab = self.tabs.currentIndex()
        self.session.explained.emit(None)
        self.area.setVisible(not isinstance(self.tab, AssumptionsTab) and bool(self.item.areas))

    def _open_area(self, area: AreaPath) -> None:
        """One that holds others stays on the map."""
        paths = area_paths(self.session.project, self.item).values()
        self.area.put(area)
        self.refresh()
        if area in paths:
            self.tabs.setCurrentIndex(0)

    def load(self, project: Project) -> None:
        super().load(project)
        paths = area_paths(project, self.item).values()
        nested = sorted({path[:depth] for path in paths for depth in range(1, len(path) + 1)})
        self.area.offer([("The whole", ()), *((SEPARATOR.join(path), path) for path in nested)])
        for tab in self._made.values():
            tab.refresh()
        self._open_tab()

    def _add_variant(self, variant: Variant) -> None:
        self.session.edit(
            "Add variant",
            lambda p: p.adding(variant_of(self.item, variant)),
            select_new=True,
        )

    def _suggest(self) -> None:
        session, item_id = self.session, self.item_id
        ScenarioPage.last_tab = list(TABS).index("Assumptions")
        session.edit_slowly(
            "Suggest assumptions",
            lambda p: p.adding(suggested(p, item_id)),
            lambda: session.select(session.project.last_id),
        )

    def report(self) -> ReportRequest:
        return self.tab.report() or ReportRequest(
            PROJECTION, (self.item_id,), self.area.value or ()
        )
