"""A document as pages, for the preview, the printer and PDF."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPagedPaintDevice, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgRenderer

from projectionmanager.controller.files import replacing
from projectionmanager.decision_support.charts import drawing
from projectionmanager.decision_support.reports.document import (
    Block,
    Charts,
    Document,
    Paragraph,
    Section,
    Table,
)
from projectionmanager.decision_support.reports.page_tables import TableSetter
from projectionmanager.decision_support.reports.typesetting import (
    ACCENT,
    GREY,
    RIGHT,
    Galley,
    font,
    line_height,
)
from projectionmanager.model.errors import InputError
from projectionmanager.model.progress import Progress, unwatched
from projectionmanager.model.project import Letterhead

_MARGIN, _FOOTER = 480, 200
_LOGO_HEIGHT = 400
_LABEL_WIDTH = 900


def page_size(letterhead: Letterhead) -> QPageSize:
    return QPageSize(
        QPageSize.PageSizeId.A4 if letterhead.paper == "A4" else QPageSize.PageSizeId.Letter
    )


def _for_qt(svg: bytes) -> QByteArray:
    """Without the empty outline that matplotlib writes for a space, which Qt takes for an error."""
    for space in re.findall(rb'<path id="([^"]+)"(?: d="")? transform', svg):
        svg = re.sub(rb'<(?:path id="|use xlink:href="#)%b"[^>]*/>' % re.escape(space), b"", svg)
    return QByteArray(svg)


def _paint_svg(svg: QByteArray, area: QRectF, painter: QPainter) -> None:
    QSvgRenderer(svg).render(painter, area)


class Pages:
    """Laid out once, on any thread; painting is then quick."""

    def __init__(
        self, document: Document, letterhead: Letterhead, progress: Progress = unwatched
    ) -> None:
        self.document, self.letterhead = document, letterhead
        self.size = page_size(letterhead).size(QPageSize.Unit.Point) * 10
        self._galley = Galley(
            self.size.width() - 2 * _MARGIN, self.size.height() - 2 * _MARGIN - _FOOTER
        )
        self._opening()
        blocks, done = sum(len(own.blocks) for own in document.sections), count()
        for section in document.sections:
            self._section(section, lambda: progress(next(done) / blocks, "Laying out the pages"))

    def __len__(self) -> int:
        return len(self._galley.pages)

    def _opening(self) -> None:
        galley, letterhead = self._galley, self.letterhead
        logo, width = QImage.fromData(letterhead.logo), galley.width
        if not logo.isNull():
            size = logo.size().scaled(1400, _LOGO_HEIGHT, Qt.AspectRatioMode.KeepAspectRatio)
            area = QRectF(galley.width - size.width(), 0, size.width(), size.height())
            galley.pages[-1].append(lambda painter: painter.drawImage(area, logo))
            width -= size.width() + 100
        if letterhead.office:
            galley.paragraph(letterhead.office, font(9.5, bold=True), GREY, width=width)
        galley.paragraph(self.document.title, font(16, bold=True), ACCENT, width=width)
        galley.paragraph(self.document.subtitle, font(10.5), GREY, width=width)
        galley.y = max(galley.y, 0 if logo.isNull() else _LOGO_HEIGHT) + 50
        galley.rule(colour=ACCENT, thickness=10)
        galley.y += 60
        for label, text in (
            *self.document.about,
            *[("Author", letterhead.author)] * bool(letterhead.author),
        ):
            top = galley.y
            galley.paragraph(label, font(7.5, bold=True), GREY, width=_LABEL_WIDTH - 60)
            label_bottom, galley.y = galley.y, min(top, galley.y)
            galley.paragraph(text, font(7.5), GREY, _LABEL_WIDTH)
            galley.y = max(galley.y, label_bottom) + 10

    def _section(self, section: Section, before_block: Callable[[], None]) -> None:
        galley, first = self._galley, section.blocks[0]
        if section.new_page:
            galley.new_page()
        galley.skip(110)
        setters = {
            id(b): TableSetter(galley, b, b.title != section.title and len(section.blocks) > 1)
            for b in section.blocks
            if isinstance(b, Table)
        }
        opening = (
            setters[id(first)].opening_height
            if isinstance(first, Table)
            else first.height * 10
            if isinstance(first, Charts)
            else 500
        )
        galley.make_room(opening + 230)
        galley.paragraph(section.title, font(11.5, bold=True), ACCENT)
        galley.y += 45
        for block in section.blocks:
            before_block()
            if isinstance(block, Table):
                setters[id(block)].set()
            else:
                self._block(block)

    def _block(self, block: Block) -> None:
        galley = self._galley
        if isinstance(block, Paragraph):
            style = font(8.5, block.strong)
            galley.make_room(line_height(style) * (4 if block.strong else 2))
            galley.paragraph(block.text, style)
            galley.y += 20 if block.strong else 55
        elif isinstance(block, Charts):
            galley.skip(30)
            galley.make_room(block.height * 10)
            width = galley.width / len(block.charts)
            for position, chart in enumerate(block.charts):
                svg = _for_qt(drawing.as_file(chart, "svg", width / 10, block.height))
                area = QRectF(position * width, galley.y, width, block.height * 10)
                galley.pages[-1].append(partial(_paint_svg, svg, area))
            galley.y += block.height * 10 + 70

    def paint_page(self, painter: QPainter, number: int, width: float, height: float) -> None:
        """Fit page `number`, counted from 0, into that much of the painter's device."""
        painter.save()
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        scale = min(width / self.size.width(), height / self.size.height())
        painter.scale(scale, scale)
        painter.translate(_MARGIN, _MARGIN)
        footer = Galley(self._galley.width, 0, y=self._galley.height + _FOOTER - 60)
        footer.rule()
        words = " · ".join(
            filter(None, (self.letterhead.office, self.document.title, f"{date.today():%d %B %Y}"))
        )
        words = QFontMetricsF(font(7)).elidedText(
            words, Qt.TextElideMode.ElideMiddle, footer.width - 800
        )
        footer.text(words, 0, footer.y + 30, footer.width, font(7), GREY)
        footer.text(
            f"Page {number + 1} of {len(self)}",
            0,
            footer.y + 30,
            footer.width,
            font(7),
            GREY,
            RIGHT,
        )
        for stroke in (*self._galley.pages[number], *footer.pages[0]):
            stroke(painter)
        painter.restore()

    def paint(
        self,
        device: QPagedPaintDevice,
        numbers: range | None = None,
        progress: Progress = unwatched,
    ) -> None:
        painter = QPainter()
        if not painter.begin(device):
            raise InputError("Printing could not start. Check the printer, or export a PDF.")
        try:
            for position, number in enumerate(range(len(self)) if numbers is None else numbers):
                progress(number / len(self), "Drawing the pages")
                if position:
                    device.newPage()
                self.paint_page(painter, number, device.width(), device.height())
        finally:
            painter.end()

    def write_pdf(self, path: Path, progress: Progress = unwatched) -> None:
        # Through memory, because Qt does not say when a write to the disk fails.
        content = QBuffer()
        content.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(content)
        writer.setPageSize(page_size(self.letterhead))
        writer.setPageMargins(QMarginsF(0, 0, 0, 0))
        writer.setTitle(self.document.title)
        writer.setCreator("ProjectionManager")
        self.paint(writer, progress=progress)
        with replacing(path) as draft:
            draft.write_bytes(content.data().data())
