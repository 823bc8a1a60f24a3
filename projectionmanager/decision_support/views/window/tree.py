"""The project as a tree."""

from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from projectionmanager.decision_support.reports.requests import ReportRequest, reports_on
from projectionmanager.decision_support.views.pages.session import (
    DATA,
    ESTIMATES,
    LIFE_TABLES,
    REPORTS,
    SCENARIOS,
    TRENDS,
    Session,
)
from projectionmanager.decision_support.views.widgets.layout import tip
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.trends import TrendSpec

BRANCHES = {
    DataSet: DATA,
    Estimate: ESTIMATES,
    EstimateSpec: ESTIMATES,
    LifeTableSpec: LIFE_TABLES,
    Scenario: SCENARIOS,
    TrendSpec: TRENDS,
}
_FOLDED_FROM = 6  # like data sets from one source, such as a country's states


class ProjectTree(QTreeWidget):
    """A folder of like data sets is selected as the tuple of their ids."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.nodes: dict[object, QTreeWidgetItem] = {}
        self._listed: object = None
        self.setAccessibleName("Project")
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setUniformRowHeights(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setStyleSheet("QTreeView::item { padding: 2px 0; }")
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.currentItemChanged.connect(self._choose)
        session.changed.connect(self.rebuild)
        session.selected.connect(self._follow)

    def _node(
        self, parent: QTreeWidget | QTreeWidgetItem, text: str, key: object
    ) -> QTreeWidgetItem:
        node = self.nodes[key] = QTreeWidgetItem(parent, [text])
        node.setToolTip(0, tip(text))
        return node

    def rebuild(self) -> None:
        items = self._session.project.items if self._session.workspace else {}
        listed = [(i, type(item), item.name) for i, item in items.items()]
        if listed == self._listed:
            return
        self._listed = listed
        self.blockSignals(True)
        self.clear()
        self.nodes = {}
        for branch in dict.fromkeys((*BRANCHES.values(), REPORTS)):
            node = self._node(self, branch, branch)
            font = node.font(0)
            font.setBold(True)
            node.setFont(0, font)
            node.setExpanded(True)
        # With one area, its name on every line would only push the rest out of sight.
        areas = Counter(item.area for item in items.values() if isinstance(item, DataSet))
        repeated = [area for area, count in areas.items() if area and count > 1]
        usual = next((f" {area}" for area in repeated if len(repeated) == 1), "")
        alike: dict[object, list[int]] = {}
        for item_id, item in items.items():
            key = (
                (item.kind, item.source.file, item.source.credit)
                if isinstance(item, DataSet)
                else item_id
            )
            alike.setdefault(key, []).append(item_id)
        for ids in alike.values():
            first = items[ids[0]]
            parent = self.nodes[BRANCHES[type(first)]]
            is_folder = len(ids) >= _FOLDED_FROM
            if is_folder and isinstance(first, DataSet):
                parent = self._node(parent, f"{first.kind.label}, {len(ids)} areas", tuple(ids))
            for item_id in ids:
                item = items[item_id]
                text = item.name
                if isinstance(item, Estimate | EstimateSpec):
                    text = text.replace(usual, "", 1).rstrip(",")
                elif isinstance(item, DataSet):
                    text = (
                        item.area
                        if is_folder and item.area
                        else text.replace(usual, "", 1).rstrip(",")
                    )
                self._node(parent, text, item_id).setToolTip(0, tip(item.name))
        for kind in reports_on(self._session.project) if items else ():
            self._node(self.nodes[REPORTS], kind, ReportRequest(kind))
        self.blockSignals(False)
        self._follow()

    def _choose(self, node: QTreeWidgetItem | None) -> None:
        if (key := next((key for key, own in self.nodes.items() if own is node), None)) is not None:
            self._session.select(key)

    def _follow(self) -> None:
        selection = self._session.selection
        if node := (
            self.nodes.get(ReportRequest(selection.kind), self.nodes.get(REPORTS))
            if isinstance(selection, ReportRequest)
            else self.nodes.get(selection)
        ):
            self.blockSignals(True)
            self.setCurrentItem(node)
            self.blockSignals(False)
            self.viewport().update()
