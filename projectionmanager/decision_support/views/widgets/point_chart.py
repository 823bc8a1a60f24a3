"""A chart whose points can be clicked, beside a list that does the same by keyboard."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QToolTip, QWidget

from projectionmanager.decision_support.charts.specs import Chart
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.check_list import CheckList
from projectionmanager.decision_support.views.widgets.layout import captioned, row, tip

_REACH = 12  # pixels


class Target(NamedTuple):
    label: str
    key: Any
    x: float
    y: float
    on: bool


class PointChart(ChartView):
    """`targets` are the points that answer to the mouse."""

    clicked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.targets: Sequence[Target] = ()
        self.setMouseTracking(True)

    def target_at(self, point: QPointF) -> Target | None:
        def distance(target: Target) -> float:
            return QLineF(self.point_of(target.x, target.y), point).length()

        nearest = min(self.targets, key=distance, default=None)
        return nearest if nearest and distance(nearest) <= _REACH else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        target = self.target_at(event.position())
        self.setCursor(Qt.CursorShape.PointingHandCursor if target else Qt.CursorShape.ArrowCursor)
        QToolTip.showText(
            event.globalPosition().toPoint(), tip(target.label if target else ""), self
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (
            target := self.target_at(event.position())
        ):
            self.clicked.emit(target)


class PointPicker(QWidget):
    switched = Signal(object, bool)  # a target's key, and whether it is now on

    def __init__(self, name: str, letters: int) -> None:
        super().__init__()
        self.chart, self.list = PointChart(), CheckList(name)
        self._side = captioned(name, self.list)
        self._side.setFixedWidth(self.fontMetrics().averageCharWidth() * letters)
        self.chart.clicked.connect(lambda own: self.switched.emit(own.key, not own.on))
        self.list.switched.connect(self._follow_list)
        self.setLayout(row(self.chart, self._side, grows=self.chart))

    def show_points(self, chart: Chart, targets: Sequence[Target]) -> None:
        self.chart.show_chart(chart)
        self.chart.targets = targets
        self._side.setVisible(bool(targets))
        self.list.offer(
            ((own.label, at) for at, own in enumerate(targets)),
            [at for at, own in enumerate(targets) if not own.on],
        )

    def _follow_list(self) -> None:
        on = self.list.on
        targets = [own._replace(on=at in on) for at, own in enumerate(self.chart.targets)]
        changed = [
            new for new, old in zip(targets, self.chart.targets, strict=True) if new.on != old.on
        ]
        self.chart.targets = targets
        for own in changed:
            self.switched.emit(own.key, own.on)
