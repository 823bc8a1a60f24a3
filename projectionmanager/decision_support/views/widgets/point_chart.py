"""Charts whose points can be clicked or dragged."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from projectionmanager.decision_support.charts.specs import Chart
from projectionmanager.decision_support.figures import shown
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
    """A chart beside a list, which switches the same points by keyboard."""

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


class DragChart(PointChart):
    """Its targets are dragged up and down, and a double click asks for a new one."""

    dragged = Signal(object, float)  # a target's key, and its new value
    added = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.places = 0
        self._held: Target | None = None
        self._pressed = QPointF()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._held, self._pressed = self.target_at(event.position()), event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._held:
            super().mouseMoveEvent(event)
        elif at := self.data_at(event.position()):
            self._held = self._held._replace(y=round(float(at[1]), self.places))
            QToolTip.showText(
                event.globalPosition().toPoint(), shown(self._held.y, max(self.places, 0)), self
            )
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, self._held = self._held, None
        is_moved = abs(event.position().y() - self._pressed.y()) > 2
        if held and is_moved and (at := self.data_at(event.position())):
            self.dragged.emit(held.key, round(float(at[1]), self.places))
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self.target_at(event.position()) and (at := self.data_at(event.position())):
            self.added.emit(at[0], round(float(at[1]), self.places))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if held := self._held:
            points = [
                self.point_of(own.x, held.y if own.key == held.key else own.y)
                for own in self.targets
            ]
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(self.palette().text(), 1.5, Qt.PenStyle.DashLine))
                painter.drawPolyline(points)
                painter.setBrush(self.palette().highlight())
                painter.drawEllipse(self.point_of(held.x, held.y), 5, 5)
