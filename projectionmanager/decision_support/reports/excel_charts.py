"""Charts as Excel's own, drawn from cells, so that users can restyle and reuse them."""

from collections.abc import Sequence
from io import BytesIO
from math import ceil, floor
from typing import Any

import numpy as np
from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.image import Image
from openpyxl.drawing.line import LineProperties
from openpyxl.worksheet.worksheet import Worksheet

from projectionmanager.decision_support.charts.drawing import as_file
from projectionmanager.decision_support.charts.specs import (
    COLOURS,
    Chart,
    Line,
    LineChart,
    Map,
    Pyramid,
    Ranking,
    Stroke,
)
from projectionmanager.decision_support.figures import Value
from projectionmanager.decision_support.reports.sheets import BOLD, plain, put

ROWS_FOR_A_CHART = 23
_DASHES = ("solid", "dash", "sysDot", "dashDot", "sysDash", "lgDash", "lgDashDotDot")
_MOST_RANKED = 40


def _colour(style: int) -> str:
    return COLOURS[style % len(COLOURS)].lstrip("#")


class ChartWriter:
    def __init__(self, charts: Worksheet, cells: Worksheet) -> None:
        self._charts, self._cells = charts, cells
        self._columns = self._count = 0

    def _column(self, heading: str, values: Sequence[Value]) -> Reference:
        self._columns += 1
        letter = put(self._cells, 1, self._columns, heading, BOLD).column_letter
        self._cells.column_dimensions[letter].width = 16
        for row, value in enumerate(values, 2):
            put(self._cells, row, self._columns, value)
        return Reference(self._cells, self._columns, 2, self._columns, max(len(values), 1) + 1)

    def add(self, chart: Chart) -> None:
        if isinstance(chart, Map):  # Excel has no chart that takes the user's own boundaries
            picture = Image(BytesIO(as_file(chart, "png", 480, 310)))
            picture.width, picture.height = 640, 413
            self._charts.add_image(picture, f"A{1 + ROWS_FOR_A_CHART * self._count}")
            self._count += 1
            return
        native = self._lines(chart) if isinstance(chart, LineChart) else self._bars(chart)
        native.title = plain(chart.title)
        assert native.title
        native.title.overlay = False
        native.width, native.height = 17, 11
        native.x_axis.delete = native.y_axis.delete = False
        grid = GraphicalProperties(ln=LineProperties(solidFill="DDDDDD"))
        for axis in (native.x_axis, native.y_axis):
            if axis.majorGridlines:
                axis.majorGridlines.spPr = grid
            if axis.title:
                axis.title.overlay = False
        if len(native.series) < 2:
            native.legend = None
        elif native.legend:
            native.legend.position = "b"
        self._charts.add_chart(native, f"A{1 + ROWS_FOR_A_CHART * self._count}")
        self._count += 1

    def _lines(self, chart: LineChart) -> ScatterChart:
        native = ScatterChart(scatterStyle="lineMarker")
        edges = [
            Line(f"{band.label}, {end}", band.x, values, style=band.style)
            for band in chart.bands
            for end, values in (("lower", band.low), ("upper", band.high))
        ]
        for position, line in enumerate((*chart.lines, *edges)):
            y = np.where(line.y > 0, line.y, np.nan) if chart.logarithmic else line.y
            x_cells = self._column(chart.x_label, line.x.tolist())
            series = Series(self._column(line.label, y.tolist()), x_cells)
            series.tx, series.smooth = SeriesLabel(v=plain(line.label)), False
            style = position if line.style is None else line.style
            if line.stroke == Stroke.LINE:
                series.marker = Marker("none")
                dash: Any = "sysDot" if line in edges else _DASHES[style % len(_DASHES)]
                stroke = LineProperties(
                    solidFill=_colour(style), w=9000 if line in edges else 22000, prstDash=dash
                )
            else:
                fill = GraphicalProperties(
                    solidFill="222222" if line.stroke == Stroke.POINTS else "999999"
                )
                series.marker, stroke = Marker("circle", 6, spPr=fill), LineProperties(noFill=True)
            series.graphicalProperties = GraphicalProperties(ln=stroke)
            native.series.append(series)
        x = np.concatenate([line.x for line in chart.lines])
        native.x_axis.scaling.min, native.x_axis.scaling.max = (
            floor(x.min()),
            ceil(x.max()) + (x.min() == x.max()),
        )
        native.x_axis.title, native.x_axis.number_format = chart.x_label, "0"
        native.x_axis.tickLblPos, native.x_axis.majorGridlines = "low", None
        largest = max(np.nanmax(np.abs(line.y), initial=0) for line in chart.lines)
        native.y_axis.number_format = "#,##0" if largest >= 100 else "General"
        if chart.logarithmic:
            native.y_axis.scaling.logBase = 10
            native.x_axis.crosses = "min"
        return native

    def _bars(self, chart: Pyramid | Ranking) -> BarChart:
        native = BarChart(barDir="bar", overlap=100, gapWidth=10)
        if isinstance(chart, Pyramid):
            labels, two = list(chart.ages.labels), len(chart.sexes) > 1
            bars = [
                (sex.label, chart.counts[i] * (-1 if two and not i else 1))
                for i, sex in enumerate(chart.sexes[:2])
            ]
            native.y_axis.number_format = "#,##0;#,##0"
        else:
            order = np.argsort(np.nan_to_num(chart.values))[-_MOST_RANKED:]
            labels, bars = [chart.labels[i] for i in order], [(chart.title, chart.values[order])]
            native.y_axis.number_format = "#,##0"
        categories = self._column(chart.title, labels)
        for style, (label, values) in enumerate(bars):
            series = Series(self._column(label, values.tolist()))
            series.tx, series.invertIfNegative = SeriesLabel(v=plain(label)), False
            series.graphicalProperties = GraphicalProperties(solidFill=_colour(style))
            native.series.append(series)
        native.set_categories(categories)
        native.x_axis.tickLblPos = "low"
        return native
