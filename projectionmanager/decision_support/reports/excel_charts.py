"""Charts as Excel's own, drawn from cells, so that users can restyle and reuse them."""

from collections.abc import Sequence
from io import BytesIO
from math import ceil, floor, isfinite
from typing import Any

import numpy as np
from openpyxl.chart import BarChart, Reference, ScatterChart
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.image import Image
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, ParagraphProperties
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
from projectionmanager.decision_support.figures import Value, for_xml
from projectionmanager.decision_support.reports.sheets import BOLD, put
from projectionmanager.model.arrays import FloatArray

ROWS_FOR_A_CHART = 23
_DASHES = ("solid", "dash", "sysDot", "dashDot", "sysDash", "lgDash", "lgDashDotDot")
_MOST_RANKED = 40


def _colour(style: int) -> str:
    return COLOURS[style % len(COLOURS)].lstrip("#")


class ChartWriter:
    """Each series also carries its values, which are all that Protected View has to draw from."""

    def __init__(self, cells: Worksheet) -> None:
        self._cells, self._columns = cells, 0

    def _column(self, heading: str, values: Sequence[Value]) -> str:
        self._columns += 1
        letter = put(self._cells, 1, self._columns, heading, BOLD).column_letter
        self._cells.column_dimensions[letter].width = 16
        for row, value in enumerate(values, 2):
            put(self._cells, row, self._columns, value)
        return str(Reference(self._cells, self._columns, 2, self._columns, max(len(values), 1) + 1))

    def _numbers(self, heading: str, values: FloatArray) -> NumRef:
        points = [NumVal(i, v=value) for i, value in enumerate(values.tolist()) if isfinite(value)]
        return NumRef(
            self._column(heading, values.tolist()), NumData("General", len(values), points)
        )

    def add(self, chart: Chart, sheet: Worksheet, anchor: str, scale: float = 1) -> None:
        if isinstance(chart, Map):  # Excel has no chart that takes the user's own boundaries
            picture = Image(BytesIO(as_file(chart, "png", 480, 310)))
            picture.width, picture.height = round(640 * scale), round(413 * scale)
            sheet.add_image(picture, anchor)
            return
        native = self._lines(chart) if isinstance(chart, LineChart) else self._bars(chart)
        native.title = for_xml(chart.title)
        assert native.title
        native.title.overlay = False
        text = native.title.tx and native.title.tx.rich
        for paragraph in text.p if text else ():
            paragraph.pPr = ParagraphProperties(defRPr=CharacterProperties(sz=1200, b=True))
        native.width, native.height = round(17 * scale), round(11 * scale)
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
        sheet.add_chart(native, anchor)

    def _lines(self, chart: LineChart) -> ScatterChart:
        native = ScatterChart(scatterStyle="lineMarker")
        edges = [
            Line(f"{band.label}, {end}", band.x, values, style=band.style)
            for band in chart.bands
            for end, values in (("lower", band.low), ("upper", band.high))
        ]
        for position, line in enumerate((*chart.lines, *edges)):
            y = np.where(line.y > 0, line.y, np.nan) if chart.logarithmic else line.y
            series = XYSeries(
                idx=position,
                order=position,
                xVal=AxDataSource(self._numbers(chart.x_label, line.x)),
                yVal=NumDataSource(self._numbers(line.label, y)),
            )
            series.tx, series.smooth = SeriesLabel(v=for_xml(line.label)), False
            style = position if line.style is None else line.style
            if line.stroke == Stroke.LINE:
                series.marker = Marker("none")
                dash: Any = "sysDot" if line in edges else _DASHES[style % len(_DASHES)]
                stroke = LineProperties(
                    solidFill=_colour(style), w=9000 if line in edges else 22000, prstDash=dash
                )
            else:
                ink = "222222" if line.style is None else _colour(style)
                fill = GraphicalProperties(
                    solidFill=ink if line.stroke == Stroke.POINTS else "FFFFFF",
                    ln=LineProperties(solidFill=ink),
                )
                series.marker, stroke = Marker("circle", 6, spPr=fill), LineProperties(noFill=True)
            series.graphicalProperties = GraphicalProperties(ln=stroke)
            native.series.append(series)
        x = np.concatenate([line.x for line in chart.lines])
        if (low := np.nanmin(x)) >= 1 or np.nanmax(x) > 10:  # years and ages, and not rates
            high = np.nanmax(x)
            native.x_axis.scaling.min, native.x_axis.scaling.max = (
                floor(low),
                ceil(high) + (low == high),
            )
        native.x_axis.title, native.x_axis.number_format = for_xml(chart.x_label), "General"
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
        names = StrData(len(labels), [StrVal(i, for_xml(own)) for i, own in enumerate(labels)])
        categories = AxDataSource(strRef=StrRef(self._column(chart.title, labels), names))
        for style, (label, values) in enumerate(bars):
            series = Series(
                idx=style,
                order=style,
                cat=categories,
                val=NumDataSource(self._numbers(label, values)),
            )
            series.tx, series.invertIfNegative = SeriesLabel(v=for_xml(label)), False
            series.graphicalProperties = GraphicalProperties(solidFill=_colour(style))
            native.series.append(series)
        native.x_axis.tickLblPos = "low"
        return native
