"""What the tabs of a scenario share."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSlider, QWidget

from projectionmanager.controller.scenarios.results import in_area
from projectionmanager.decision_support.views.pages.page import ItemPage
from projectionmanager.decision_support.views.pages.session import Session
from projectionmanager.decision_support.views.widgets.layout import label, row
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.dates import year_label
from projectionmanager.model.progress import Progress
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import Scenario


class ScenarioTab(ItemPage[Scenario]):
    def __init__(
        self,
        session: Session,
        item_id: int,
        area: Callable[[], AreaPath],
        open_area: Callable[[AreaPath], None],
    ) -> None:
        super().__init__(session, item_id, Scenario)
        self.area, self.open_area = area, open_area
        self.result: ProjectionResult | None = None

    def projecting(
        self, project: Project, more: Callable[[ProjectionResult], Any] = lambda result: None
    ) -> Callable[[Progress], tuple[ProjectionResult, Any]]:
        """Work that gives the chosen area's projection, and whatever more is made of it."""
        area, item_id = self.area(), self.item_id

        def work(progress: Progress) -> tuple[ProjectionResult, Any]:
            result = in_area(project, item_id, area)
            return result, more(result)

        return work


class YearSlider(QWidget):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.slider, self._shown = QSlider(Qt.Orientation.Horizontal), label(bold=True, wrap=False)
        self.slider.setAccessibleName("Year")
        self.slider.setPageStep(5)
        self.slider.setMaximum(0)
        self._years: list[float] = []
        self.slider.valueChanged.connect(self._move)
        self.setLayout(row(label("Year", wrap=False), self.slider, self._shown, grows=self.slider))

    @property
    def index(self) -> int:
        return self.slider.value()

    def offer(self, years: FloatArray) -> None:
        """At the last year it stays at the last, as the projection grows or shrinks."""
        at_end = self.slider.value() == self.slider.maximum()
        self._years = years.tolist()
        self.slider.blockSignals(True)
        self.slider.setMaximum(len(years) - 1)
        self.slider.setValue(len(years) - 1 if at_end else self.slider.value())
        self.slider.blockSignals(False)
        self._shown.setText(year_label(self._years[self.index]))

    def _move(self) -> None:
        self._shown.setText(year_label(self._years[self.index]))
        self.moved.emit()
