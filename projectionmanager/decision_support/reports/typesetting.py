"""Laying a document out on pages. Lengths are tenths of a point, so that metrics stay exact."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from projectionmanager.decision_support.qt import FONT_FAMILY

INK, GREY, ACCENT, RULE, SHADE = map(
    QColor, ("#1c1c1c", "#5a5a5a", "#0b4f7c", "#b8c2ca", "#eef3f7")
)
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop

Stroke = Callable[[QPainter], None]


@cache
def font(points: float, bold: bool = False) -> QFont:
    chosen = QFont(FONT_FAMILY)
    chosen.setPixelSize(round(points * 10))
    chosen.setBold(bold)
    chosen.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    chosen.setFeature(QFont.Tag("liga"), 0)  # so that "office" can be found in a PDF
    return chosen


def width_of(text: str, style: QFont) -> float:
    return QFontMetricsF(style).horizontalAdvance(text)


def line_height(style: QFont) -> float:
    return style.pixelSize() * 1.36


def wrapped(text: str, style: QFont, width: float) -> list[str]:
    """Broken at spaces, and within a word only if it is wider than the line."""
    advance, lines = QFontMetricsF(style).horizontalAdvance, []
    for paragraph in text.splitlines() or [""]:
        line = ""
        for word in paragraph.split():
            if line and advance(f"{line} {word}") <= width:
                line += f" {word}"
                continue
            lines += [line] * bool(line)
            line = word
            while len(line) > 1 and advance(line) > width:
                cut = max(int(len(line) * width / advance(line)) - 1, 1)
                lines.append(line[:cut])
                line = line[cut:]
        lines.append(line)
    return lines


@dataclass
class Galley:
    """Pages being filled from the top, each a list of strokes to paint later."""

    width: float
    height: float
    pages: list[list[Stroke]] = field(default_factory=lambda: [[]])
    y: float = 0

    def new_page(self) -> None:
        if self.y:
            self.pages.append([])
            self.y = 0

    def make_room(self, height: float) -> None:
        if self.y + height > self.height:
            self.new_page()

    def skip(self, height: float) -> None:
        self.y += height if self.y else 0

    def text(
        self,
        text: str,
        x: float,
        y: float,
        width: float,
        style: QFont,
        colour: QColor = INK,
        align: Qt.AlignmentFlag = LEFT,
    ) -> None:
        def stroke(painter: QPainter) -> None:
            painter.setFont(style)
            painter.setPen(colour)
            flags = align.value | Qt.TextFlag.TextDontClip.value | Qt.TextFlag.TextSingleLine.value
            painter.drawText(QRectF(x, y, width, line_height(style)), flags, text)

        if text:
            self.pages[-1].append(stroke)

    def paragraph(
        self,
        text: str,
        style: QFont,
        colour: QColor = INK,
        x: float = 0,
        width: float | None = None,
    ) -> None:
        width = width or self.width - x
        for line in wrapped(text, style, width):
            self.make_room(line_height(style))
            self.text(line, x, self.y, width, style, colour)
            self.y += line_height(style)

    def rule(self, width: float | None = None, colour: QColor = RULE, thickness: float = 5) -> None:
        y, length = self.y, width or self.width

        def stroke(painter: QPainter) -> None:
            painter.setPen(QPen(colour, thickness))
            painter.drawLine(0, round(y), round(length), round(y))

        self.pages[-1].append(stroke)

    def shade(self, width: float, height: float) -> None:
        area = QRectF(0, self.y, width, height)
        self.pages[-1].append(lambda painter: painter.fillRect(area, SHADE))
