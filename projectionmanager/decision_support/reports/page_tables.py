"""Tables on pages: a long one repeats its header, and a wide one its labels."""

from math import ceil

from projectionmanager.decision_support.figures import shown
from projectionmanager.decision_support.reports.document import Table
from projectionmanager.decision_support.reports.typesetting import (
    ACCENT,
    GREY,
    INK,
    LEFT,
    RIGHT,
    Galley,
    font,
    line_height,
    width_of,
    wrapped,
)

_SIZES = (8.0, 7.2, 6.5)
_PADDING = 40
_KEPT_WHOLE = 26  # rows; a longer table starts where it is, and runs on


class TableSetter:
    def __init__(self, galley: Galley, table: Table, titled: bool) -> None:
        self.galley, self.table, self.titled = galley, table, titled
        self.cells = [
            [shown(v, c.places) for v, c in zip(row, table.columns, strict=True)]
            for row in table.rows
        ]
        for size in _SIZES:
            self.body, self.bold = font(size), font(size, bold=True)
            self.widths = self._natural_widths()
            if sum(self.widths) <= galley.width:
                break
        else:
            self.body, self.bold = font(_SIZES[1]), font(_SIZES[1], bold=True)
            self.widths = self._natural_widths()
        self.line = line_height(self.body)

    def _natural_widths(self) -> list[float]:
        widths, page = [], self.galley.width
        for index, column in enumerate(self.table.columns):
            texts = sorted((row[index] for row in self.cells), key=len)[-5:]
            words = column.heading.split() or [""]
            heading = max(
                max(width_of(word, self.bold) for word in words),
                width_of(column.heading, self.bold) / 2.4,
            )
            body = max(
                (
                    width_of(text, self.bold if self.table.has_total else self.body)
                    for text in texts
                ),
                default=0,
            )
            widths.append(min(max(heading, body) + 2 * _PADDING + 2, page * 0.7))
        # Text can wrap where figures cannot, so the widest text gives way first.
        texts_at = [i for i, column in enumerate(self.table.columns) if column.places is None]
        while (
            texts_at
            and sum(widths) > page
            and widths[widest := max(texts_at, key=widths.__getitem__)] > page * 0.25
        ):
            widths[widest] -= 20
        return widths

    def _panels(self) -> list[list[int]]:
        """The columns of each part of a wide table, shared out evenly."""
        labels, others = (
            list(range(self.table.labels)),
            list(range(self.table.labels, len(self.widths))),
        )
        room = self.galley.width - sum(self.widths[: len(labels)])
        for count in range(1, len(others) + 1):
            size = ceil(len(others) / count)
            parts = [others[i : i + size] for i in range(0, len(others), size)]
            if size == 1 or all(sum(self.widths[i] for i in part) <= room for part in parts):
                return [labels + part for part in parts]
        return [labels]

    @property
    def opening_height(self) -> float:
        """What must fit on the page for the table to start there."""
        rows = len(self.cells) if len(self.cells) <= _KEPT_WHOLE else 8
        return (rows + 5) * (self.line + 14)

    def set(self) -> None:
        for number, panel in enumerate(self._panels()):
            self.galley.make_room(self.opening_height)
            natural = sum(self.widths[i] for i in panel)
            stretch = min(self.galley.width / natural, 1.7)
            widths = {i: self.widths[i] * stretch for i in panel}
            self._header(widths, continued=number > 0)
            for index, row in enumerate(self.cells):
                self._row(row, widths, index)
            self.galley.rule(sum(widths.values()))
            self.galley.y += 30
            if self.table.note:
                self.galley.paragraph(self.table.note, font(7), GREY)
            self.galley.y += 90

    def _header(self, widths: dict[int, float], continued: bool) -> None:
        galley = self.galley
        if self.titled or continued:
            galley.paragraph(self.table.title + " (continued)" * continued, font(8.5, bold=True))
            galley.y += 25
        headings = {
            i: wrapped(self.table.columns[i].heading, self.bold, width - 2 * _PADDING)
            for i, width in widths.items()
        }
        tallest = max(map(len, headings.values()))
        self._cells(
            {i: [""] * (tallest - len(lines)) + lines for i, lines in headings.items()},
            widths,
            bold=True,
            heading=True,
        )
        galley.rule(sum(widths.values()), ACCENT, 7)

    def _row(self, row: list[str], widths: dict[int, float], index: int) -> None:
        lines = {
            i: [row[i]]
            if self.table.columns[i].places is not None or len(row[i]) < 10
            else wrapped(row[i], self.body, width - 2 * _PADDING)
            for i, width in widths.items()
        }
        height = max(map(len, lines.values())) * self.line + 14
        is_total = self.table.has_total and index == len(self.cells) - 1
        # The last row never stands alone at the top of a page.
        if self.galley.y + height * (2 if index == len(self.cells) - 2 else 1) > self.galley.height:
            self.galley.new_page()
            self._header(widths, continued=True)
        if is_total:
            self.galley.rule(sum(widths.values()))
        elif index % 2:
            self.galley.shade(sum(widths.values()), height)
        self._cells(lines, widths, bold=is_total)

    def _cells(
        self,
        lines: dict[int, list[str]],
        widths: dict[int, float],
        bold: bool,
        heading: bool = False,
    ) -> None:
        x, galley = 0.0, self.galley
        for index, width in widths.items():
            align = LEFT if self.table.columns[index].places is None else RIGHT
            for number, line in enumerate(lines[index]):
                y = galley.y + 12 + number * self.line
                galley.text(
                    line,
                    x + _PADDING,
                    y,
                    width - 2 * _PADDING,
                    self.bold if bold else self.body,
                    ACCENT if heading else INK,
                    align,
                )
            x += width
        galley.y += max(map(len, lines.values())) * self.line + 14
