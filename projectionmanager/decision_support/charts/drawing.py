"""Drawing a chart with matplotlib, for the screen, the page or a file."""

import warnings
from dataclasses import replace
from io import BytesIO
from threading import Lock
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator
from matplotlib.transforms import Transform

from projectionmanager.decision_support.charts.maps import draw_map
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
from projectionmanager.decision_support.figures import for_xml
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.sex import Sex

# Users' names are text, never formulas.
matplotlib.rcParams.update({"text.parse_math": False, "font.size": 8, "font.family": "DejaVu Sans"})
warnings.filterwarnings("ignore", "Glyph .* missing from font")

_DASHES = (
    "-",
    (0, (5, 2)),
    (0, (1, 1.4)),
    (0, (6, 2, 1, 2)),
    (0, (2.5, 1.5)),
    (0, (9, 2)),
    (0, (4, 1.5, 1, 1.5, 1, 1.5)),
    (0, (3, 3)),
)
_MARKERS = "os^DvP<X"
_LETTER = 4.9  # the mean width of a letter, in points
_MOST_IN_LEGEND = 12
_one_at_a_time = Lock()  # matplotlib shares its fonts between threads


class Theme(NamedTuple):
    paper: str = "#ffffff"
    ink: str = "#222222"
    dark: bool = False

    def colour(self, style: int) -> str:
        colour = COLOURS[style % len(COLOURS)]
        swapped = {COLOURS[0]: COLOURS[5], COLOURS[5]: COLOURS[0]}  # dark blue is lost on black
        return swapped.get(colour, colour) if self.dark else colour


PRINT = Theme()


class Frame(NamedTuple):
    """Where the data lie in a picture, as shares of its width and height from the top left."""

    to_picture: Transform

    def position(self, x: float, y: float) -> tuple[float, float]:
        across, up = self.to_picture.transform((x, y))
        return across, 1 - up

    def data(self, across: float, down: float) -> tuple[float, float]:
        x, y = self.to_picture.inverted().transform((across, 1 - down))
        return x, y


def as_pixels(
    chart: Chart, width: int, height: int, dpi: float, theme: Theme
) -> tuple[bytes, int, int, Frame]:
    """RGBA bytes, with their width and height."""
    with _one_at_a_time:
        figure = _figure(chart, width * 72 / dpi, height * 72 / dpi, theme, dpi)
        pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
        return pixels, size[0], size[1], Frame(figure.axes[0].transData - figure.transFigure)


def as_file(chart: Chart, kind: str, width: float = 480, height: float = 300) -> bytes:
    """A PNG or an SVG, sized in points."""
    content = BytesIO()
    with _one_at_a_time:
        _figure(chart, width, height, PRINT, 300).savefig(content, format=kind, dpi=300)
    # An SVG repeats each label in a comment, where some characters would spoil the whole file.
    drawn = content.getvalue()
    return for_xml(drawn.decode()).encode() if kind == "svg" else drawn


def _clipped(text: str, points: float) -> str:
    room = max(int(points / _LETTER), 4)
    return text if len(text) <= room else text[: room - 1] + "…"


def _figure(chart: Chart, width: float, height: float, theme: Theme, dpi: float) -> Figure:
    """Margins are reckoned from the labels: matplotlib's own layout would double the time."""
    figure = Figure((width / 72, height / 72), dpi, facecolor=theme.paper)
    axes = figure.add_axes((0, 0, 1, 1), facecolor="none")
    title = _clipped(chart.title, (width - 8) / 1.2)
    figure.text(4 / width, 1 - 4 / height, title, va="top", size=9, weight="bold", color=theme.ink)
    if isinstance(chart, Map):
        draw_map(axes, chart, theme.ink, width, height)
        return figure
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color("#999999")
    axes.tick_params(colors=theme.ink, color="#999999", length=2.5, pad=2)
    axes.set_axisbelow(True)
    if isinstance(chart, LineChart):
        left, unit, below = _lines(axes, chart, theme, width, height)
    elif isinstance(chart, Pyramid):
        left, unit, below = _pyramid(axes, chart, theme, width, height)
    else:
        left, unit, below = _ranking(axes, chart, theme, width, height)
    legend = _legend(figure, axes, theme, width)
    bottom, top = 18 + legend + (11 if below else 0), 31 if unit else 21
    room = (max(width - left - 14, 10), max(height - bottom - top, 10))
    axes.set_position((left / width, bottom / height, room[0] / width, room[1] / height))
    figure.text(
        4 / width, 1 - 17 / height, _clipped(unit, width), va="top", color=theme.ink, alpha=0.8
    )
    figure.text(
        (left + room[0] / 2) / width,
        (legend + 5) / height,
        below,
        ha="center",
        color=theme.ink,
        alpha=0.8,
    )
    return figure


def _legend(figure: Figure, axes: Axes, theme: Theme, width: float) -> float:
    """Put it below the axes, and return its height."""
    entries = [(own, own.get_gid()) for own in (*axes.lines, *axes.collections) if own.get_gid()]
    for artist, _ in entries:
        artist.set_gid("")
    if len(entries) < 2:
        return 0
    entries = entries[:_MOST_IN_LEGEND]
    labels = [_clipped(str(label), width - 45) for _, label in entries]
    columns = int(np.clip((width - 4) // (max(map(len, labels)) * _LETTER + 27), 1, len(labels)))
    if sum(len(label) * _LETTER * 0.92 + 27 for label in labels) <= width:
        columns = len(labels)
    legend = figure.legend(
        [artist for artist, _ in entries],
        [""] * len(labels),
        loc="lower center",
        ncols=columns,
        frameon=False,
        labelcolor=theme.ink,
        borderaxespad=0.1,
        borderpad=0.2,
        labelspacing=0.3,
        columnspacing=1,
        handletextpad=0.4,
    )
    # Set afterwards, because matplotlib drops a label that starts with an underscore.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
    return float(-(-len(labels) // columns) * 10.6 + 3)


def _unit(largest: float, label: str) -> tuple[float, str]:
    for size, word in ((1e9, "billions"), (1e6, "millions"), (1e3, "thousands")):
        if largest >= 2 * size and largest > 1e4:
            return size, f"{label}, {word}" if label else word.capitalize()
    return 1, label


def _finite(values: list[FloatArray]) -> FloatArray:
    joined = np.concatenate([np.ravel(own) for own in values] or [np.zeros(0)])
    return np.asarray(joined[np.isfinite(joined)])


def _ticks(size: float) -> FuncFormatter:
    return FuncFormatter(lambda value, _: f"{value / size + 0:,.6g}".replace("-", "−"))


def _points(axes: Axes, line: Line, colour: str, theme: Theme) -> None:
    marker = _MARKERS[(line.style or 0) % len(_MARKERS)]
    fill = theme.paper if line.stroke == Stroke.OPEN_POINTS else colour
    axes.plot(
        line.x,
        line.y,
        marker,
        ms=4.5,
        color=colour,
        mfc=fill,
        gid=line.label,
        zorder=5,
        clip_on=False,
    )
    if line.margin is not None:
        axes.vlines(
            line.x, np.maximum(line.y - line.margin, 0), line.y + line.margin, color=colour, lw=0.9
        )
    crowded, last = np.ptp(line.x) / 28 if line.names else 0, np.inf
    for name, x, y in zip(line.names, line.x, line.y, strict=False):
        if abs(x - last) > crowded:
            axes.annotate(
                name,
                (x, y),
                (0, 5),
                textcoords="offset points",
                ha="center",
                size=6.5,
                color=theme.ink,
            )
            last = x


def _lines(
    axes: Axes, chart: LineChart, theme: Theme, width: float, height: float
) -> tuple[float, str, str]:
    values = _finite(
        [line.y for line in chart.lines]
        + [band.high for band in chart.bands]
        + [line.y + line.margin for line in chart.lines if line.margin is not None]
    )
    logarithmic = chart.logarithmic and bool((values > 0).any())
    for depth, band in enumerate(chart.bands):
        axes.fill_between(
            band.x,
            band.low,
            band.high,
            color=theme.colour(band.style),
            alpha=0.16 * (1 + depth),
            lw=0,
            gid=band.label,
        )
    for position, line in enumerate(chart.lines):
        style = position if line.style is None else line.style
        y = np.where(line.y > 0, line.y, np.nan) if logarithmic else line.y
        if line.stroke == Stroke.LINE and len(y) > 1:
            axes.plot(
                line.x,
                y,
                color=theme.colour(style),
                ls=_DASHES[style % len(_DASHES)],
                lw=1.7,
                gid=line.label,
            )
        else:
            is_plain = line.style is None and len(chart.lines) > 1
            _points(axes, replace(line, y=y), theme.ink if is_plain else theme.colour(style), theme)
    size, unit = _unit(np.abs(values).max(initial=0), chart.y_label)
    if logarithmic:
        axes.set_yscale("log")
        axes.yaxis.set_minor_locator(NullLocator())
    else:
        axes.yaxis.set_major_locator(MaxNLocator(max(int(height // 30), 3), steps=[1, 2, 5, 10]))
        if (
            chart.from_zero
            and _finite([values, *(band.low for band in chart.bands)]).min(initial=0) >= 0
        ):
            axes.set_ylim(0, 1.06 * values.max(initial=0) or 1)
    axes.yaxis.set_major_formatter(_ticks(size))
    axes.xaxis.set_major_locator(
        MaxNLocator(
            max(int(width // 50), 3),
            steps=[1, 2, 5, 10],
            integer=True,
            min_n_ticks=2 + (chart.x_label != "Year"),
        )
    )
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.grid(axis="y", color="#999999", alpha=0.3, lw=0.6)
    longest = max(len(f"{tick / size:,.6g}") for tick in axes.yaxis.get_majorticklocs()[1:])
    return 10 + longest * _LETTER, unit, "" if chart.x_label == "Year" else chart.x_label


def _bars(
    axes: Axes,
    starts: FloatArray,
    ends: FloatArray,
    lengths: FloatArray,
    colour: str,
    label: str = "",
) -> None:
    """One collection, which draws many times faster than a patch for each bar."""
    x = np.outer(np.nan_to_num(lengths), [0, 1, 1, 0])
    y = np.stack([starts, starts, ends, ends], axis=1)
    axes.add_collection(
        PolyCollection(list(np.stack([x, y], axis=-1)), facecolor=colour, lw=0, gid=label)
    )


def _pyramid(
    axes: Axes, chart: Pyramid, theme: Theme, width: float, height: float
) -> tuple[float, str, str]:
    ages = chart.ages
    usual = float(np.median(ages.n[np.isfinite(ages.n)])) if len(ages) > 1 else 5
    spans = np.where(np.isfinite(ages.n), ages.n, usual)
    edges = np.append(ages.x, ages.x[-1] + spans[-1])
    # Area stands for people, so a narrow group such as age 0 is drawn at the usual group's scale.
    stretch, gap = usual / spans, 0.06 * spans * (usual > 1)
    two = len(chart.sexes) > 1
    for index, sex in enumerate(chart.sexes[:2]):
        side = stretch * (-1 if two and index == 0 else 1)
        colour = theme.colour(int(sex == Sex.FEMALE))
        _bars(
            axes,
            edges[:-1] + gap,
            edges[1:] - gap,
            side * chart.counts[index],
            colour,
            chart.label * (index == 0),
        )
        if chart.outline is not None:
            steps = np.repeat(side * chart.outline[index], 2)
            axes.plot(
                steps,
                np.repeat(edges, 2)[1:-1],
                color=theme.ink,
                lw=0.9,
                gid=chart.outline_label * (index == 0),
            )
        if chart.bands is not None:
            low95, low80, high80, high95 = side * chart.bands[:, index]
            middles = edges[:-1] + spans / 2
            axes.hlines(middles, low80, high80, color=theme.ink, lw=2.2, gid="80 %" * (index == 0))
            axes.hlines(middles, low95, high95, color=theme.ink, lw=0.6, gid="95 %" * (index == 0))
        at, align = (0.02, "left") if two and index == 0 else (0.99, "right")
        axes.text(at, 1, sex.label, ha=align, va="top", transform=axes.transAxes, color=theme.ink)
    drawn = [own * stretch for own in (chart.counts, chart.outline, chart.bands) if own is not None]
    reach = 1.04 * max(_finite(drawn).max(initial=0), chart.widest) or 1
    for_labels = (edges[-1] - edges[0]) * min(14 / max(height - 80, 1), 0.15)
    axes.set(xlim=(-reach * two, reach), ylim=(edges[0], edges[-1] + for_labels))
    size, unit = _unit(reach, "People")
    axes.xaxis.set_major_locator(MaxNLocator(max(int(width // 48), 4), steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{abs(value) / size:,.6g}"))
    axes.yaxis.set_major_locator(MaxNLocator(max(int(height // 32), 3), steps=[1, 2, 5, 10]))
    axes.grid(axis="x", color="#999999", alpha=0.3, lw=0.6)
    of_ages = "Age" + f" (the top bar is {ages.labels[-1]})" * ages.is_open
    return 26, of_ages, unit + f" per {usual:g} years of age" * bool((stretch != 1).any())


def _ranking(
    axes: Axes, chart: Ranking, theme: Theme, width: float, height: float
) -> tuple[float, str, str]:
    """The highest and the lowest, where there is not room for all."""
    order = [i for i in np.argsort(-chart.values, kind="stable") if np.isfinite(chart.values[i])]
    room = max(int((height - 52) // 9.5), 3)
    labels = [_clipped(chart.labels[i], width / 2.6) for i in order]
    values = chart.values[order]
    if len(order) > room:
        top = room - 1 - room // 3
        labels = [*labels[:top], f"… {len(order) - room + 1} more", *labels[-(room // 3) :]]
        values = np.concatenate([values[:top], [0], values[-(room // 3) :]])
    rows = np.arange(len(values), dtype=np.float64)
    _bars(axes, rows - 0.38, rows + 0.38, values, theme.colour(0))
    axes.set_yticks(rows, labels, size=7.5)
    axes.set(
        xlim=(1.04 * values.min(initial=0), 1.04 * values.max(initial=0) or 1e-9),
        ylim=(len(rows) - 0.4, -0.6),
    )
    size, unit = _unit(np.abs(values).max(initial=0), chart.unit)
    axes.xaxis.set_major_locator(MaxNLocator(max(int(width // 70), 3), steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(_ticks(size))
    axes.grid(axis="x", color="#999999", alpha=0.3, lw=0.6)
    return 12 + max(map(len, labels), default=0) * _LETTER, "", unit
