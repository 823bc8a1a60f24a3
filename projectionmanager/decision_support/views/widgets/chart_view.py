"""A chart in the window. It is drawn off the GUI thread, and only while it can be seen."""

from pathlib import Path

from PySide6.QtCore import QPointF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QImage, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from projectionmanager.controller.files import replacing
from projectionmanager.decision_support.charts.drawing import Frame, Theme, as_file, as_pixels
from projectionmanager.decision_support.charts.specs import Chart
from projectionmanager.decision_support.views.widgets import messages
from projectionmanager.decision_support.views.widgets.jobs import Job
from projectionmanager.model.progress import Progress

_POINTS_TO_PIXELS = 104  # dots an inch at which a chart's text matches the window's
_STALE_AFTER_MS = 400


class ChartView(QWidget):
    drawn = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._image: QImage | None = None
        self.frame: Frame | None = None
        self._wanted: tuple[object, ...] = ()
        self._job: Job | None = None
        self._expiry = QTimer(self, singleShot=True, interval=_STALE_AFTER_MS)
        self._expiry.timeout.connect(self._blank)
        self.setMinimumSize(170, 150)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, slot in (
            ("&Copy chart", self.copy),
            ("Save as &PNG…", lambda: self._ask_to_save(".png")),
            ("Save as &SVG…", lambda: self._ask_to_save(".svg")),
        ):
            action = QAction(text, self)
            action.triggered.connect(slot)
            self.addAction(action)
        self.actions()[0].setShortcut(QKeySequence.StandardKey.Copy)
        self.actions()[0].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)

    def sizeHint(self) -> QSize:
        return QSize(320, 240)

    def show_chart(self, chart: Chart | None) -> None:
        self.chart = chart
        self.setAccessibleName(f"Chart: {chart.title}" if chart else "")
        self._expiry.start()
        self._draw()
        self.update()

    def data_at(self, point: QPointF) -> tuple[float, float] | None:
        return self.frame and self.frame.data(point.x() / self.width(), point.y() / self.height())

    def point_of(self, x: float, y: float) -> QPointF:
        across, down = self.frame.position(x, y) if self.frame else (-1, -1)
        return QPointF(across * self.width(), down * self.height())

    def _blank(self) -> None:
        self._image = None
        self.update()

    def _draw(self) -> None:
        palette, ratio, chart = self.palette(), self.devicePixelRatioF(), self.chart
        paper, ink = (
            palette.color(QPalette.ColorGroup.Active, role)
            for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Text)
        )
        size = (round(self.width() * ratio), round(self.height() * ratio))
        wanted = (chart, size, paper.name())
        # One drawing at a time: dragging a slider then shows every year that there is time for.
        if chart is None or self._job or wanted == self._wanted or not self.isVisible():
            return
        self._wanted = wanted

        def work(progress: Progress) -> tuple[QImage, Frame]:
            theme = Theme(paper.name(), ink.name(), paper.lightness() < 128)
            pixels, width, height, frame = as_pixels(chart, *size, _POINTS_TO_PIXELS * ratio, theme)
            return QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy(), frame

        def done(drawn: tuple[QImage | None, Frame | None]) -> None:
            self._job, (self._image, self.frame) = None, drawn
            if chart is self.chart:
                self._expiry.stop()
                self.drawn.emit()
            self._draw()
            self.update()

        self._job = Job(self, work, done, lambda _: done((None, None)))

    def paintEvent(self, event: QPaintEvent) -> None:
        self._draw()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            if self._image and self.chart:
                painter.drawImage(self.rect(), self._image)
            painter.setPen(
                self.palette().color(
                    QPalette.ColorRole.Highlight if self.hasFocus() else QPalette.ColorRole.Mid
                )
            )
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def copy(self) -> None:
        if chart := self.chart:
            messages.run_task(
                self,
                "Copying the chart",
                lambda _: QImage.fromData(as_file(chart, "png")),
                QApplication.clipboard().setImage,
            )

    def _ask_to_save(self, suffix: str) -> None:
        def save(chart: Chart, path: Path) -> None:
            with replacing(path) as draft:
                draft.write_bytes(as_file(chart, suffix[1:]))

        if (chart := self.chart) and (
            path := messages.ask_to_save(self, "Save the chart", chart.title, suffix)
        ):
            messages.run_task(self, "Saving the chart", lambda _: save(chart, path), lambda _: None)
