"""The areas on a map: a figure on hover, and a click to open one."""

from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QToolTip

from projectionmanager.controller.scenarios.results import projection
from projectionmanager.decision_support.charts.maps import area_at
from projectionmanager.decision_support.charts.specs import Map
from projectionmanager.decision_support.figures import shown
from projectionmanager.decision_support.glossary import Term
from projectionmanager.decision_support.reports.content.maps import (
    NO_BOUNDARIES,
    Atlas,
    MapChoice,
    atlas,
    mapped_depths,
    measures,
)
from projectionmanager.decision_support.reports.requests import MAP, ReportRequest
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab, YearSlider
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import Choice
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    column,
    holding,
    label,
    row,
    tip,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.model.errors import InputError
from projectionmanager.model.progress import Progress
from projectionmanager.model.project import Project


class MapView(ChartView):
    opened = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)

    def _area(self, event: QMouseEvent) -> int | None:
        at = self.data_at(event.position())
        return area_at(self.chart.outlines, *at) if at and isinstance(self.chart, Map) else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        area, chart, text = self._area(event), self.chart, ""
        if area is not None and isinstance(chart, Map):
            figure = shown(float(chart.values[area]), chart.places) or "no figure"
            text = f"{chart.outlines.labels[area]}: {figure}"
        self.setCursor(Qt.CursorShape.PointingHandCursor if text else Qt.CursorShape.ArrowCursor)
        QToolTip.showText(event.globalPosition().toPoint(), tip(text), self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (area := self._area(event)) is not None:
            self.opened.emit(area)


class _Found(NamedTuple):
    measures: dict[str, Term]
    depths: dict[int, str]
    atlas: Atlas


class MapTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.measure, self.level, self.year = Choice(letters=22), Choice(letters=9), YearSlider()
        self.measure.setAccessibleName("Figure")
        self.level.setAccessibleName("Level")
        self.map, self.note = MapView(), label(size=0.92)
        self.up = button(
            "Up", lambda: self.open_area(self.area()[:-1]), "To the area that holds this one"
        )
        self._atlas: Atlas | None = None
        for choice in (self.measure, self.level):
            choice.chosen.connect(self.refresh)
        self.year.moved.connect(self._show)
        self.map.opened.connect(self._open)
        top = row(self.up, self.measure, self.level, self.year, grows=self.year)
        self.results = Results(holding(column(top, self.map, self.note, grows=self.map)))
        self.lay_out(column(self.results), 4)

    def load(self, project: Project) -> None:
        scenario_id, area, depth = self.item_id, self.area(), self.level.value
        measure = self.measure.value

        def work(progress: Progress) -> _Found:
            # One of the smallest areas is shown among its neighbours.
            within = area if mapped_depths(project, scenario_id, area) else area[:-1]
            terms = measures(project, projection(project, scenario_id))
            found = atlas(
                project, scenario_id, within, measure if measure in terms else "population", depth
            )
            if not found:
                raise InputError(NO_BOUNDARIES)
            return _Found(terms, mapped_depths(project, scenario_id, within), found)

        self.results.compute(work, self._present)

    def _present(self, found: _Found) -> None:
        self._atlas = found.atlas
        self.measure.offer((term.label, name) for name, term in found.measures.items())
        self.level.offer((words, depth) for depth, words in found.depths.items())
        self.level.setVisible(len(found.depths) > 1)
        self.up.setVisible(bool(self.area()))
        self.year.offer(found.atlas.years)
        self.note.setText(f"Click an area to open it. {found.atlas.note}")
        self._show()

    def _show(self) -> None:
        assert self._atlas
        self.map.show_chart(self._atlas.in_year(self.year.index))

    def _open(self, index: int) -> None:
        if self._atlas and index < len(self._atlas.paths):
            self.open_area(self._atlas.paths[index])

    def report(self) -> ReportRequest | None:
        if not self._atlas:
            return None
        area = self.area() if self.area() not in self._atlas.paths else self.area()[:-1]
        year, choice = (
            self._atlas.years[self.year.index],
            MapChoice(self.measure.value, self.level.value),
        )
        return ReportRequest(MAP, (self.item_id,), area, year=year, mapped=choice)
