"""Shaded maps. Lightness falls from class to class, so no colour needs to be seen."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from textwrap import wrap
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import Rectangle
from matplotlib.path import Path as Outline
from matplotlib.typing import ColorType

from projectionmanager.decision_support.charts.specs import Map, Outlines
from projectionmanager.decision_support.figures import shown
from projectionmanager.model.areas.places import Boundary, thinned
from projectionmanager.model.arrays import FloatArray

_CLASSES, _DETAIL, _MOST_NAMED = 6, 900, 60
_NAME_SIZE, _NAME_LETTER = 6, 3.5
_NO_FIGURE = "#ffffff"
_BRIGHTNESS = (0.3, 0.6, 0.1)  # of red, green and blue, roughly


def flattened(named: Sequence[tuple[str, Boundary]], borders: Sequence[Boundary] = ()) -> Outlines:
    """Degrees are drawn true to scale at the middle latitude; other units are left as they are."""
    shapes = [np.array(own.points) for own in (*(own for _, own in named), *borders)]
    points = np.concatenate(shapes)
    if np.nanmax(np.abs(points)) <= 360:
        east, middle = points[:, 0] % 360, np.nanmean(points[:, 1])
        across_date_line = (
            np.nanmax(east) - np.nanmin(east)
            < np.nanmax(points[:, 0]) - np.nanmin(points[:, 0]) - 1
        )
        for own in shapes:
            own[:, 0] = (own[:, 0] % 360 if across_date_line else own[:, 0]) * np.cos(
                np.radians(middle)
            )
    low, high = _extent(shapes)
    shapes = [thinned(own, (high - low).max() / _DETAIL) for own in shapes]
    return Outlines(
        tuple(name for name, _ in named), tuple(shapes[: len(named)]), tuple(shapes[len(named) :])
    )


def _extent(shapes: Sequence[FloatArray]) -> tuple[FloatArray, FloatArray]:
    points = np.concatenate(shapes)
    return np.nanmin(points, axis=0), np.nanmax(points, axis=0)


def class_breaks(values: FloatArray) -> tuple[float, ...]:
    """Round numbers, with about as many values in each class."""
    known = values[np.isfinite(values)]
    if not known.size or np.ptp(known) <= 1e-6 * np.abs(known).max():
        return ()
    exact = np.quantile(known, np.arange(1, _CLASSES) / _CLASSES)
    for digits in range(2, 6):
        breaks = sorted({float(f"{own:.{digits}g}") for own in exact})
        if len(breaks) == len(set(exact)):
            break
    return tuple(own for own in breaks if known.min() < own <= known.max())


def _path(points: FloatArray) -> Outline:
    ends = np.isnan(points[:, 0])
    codes = np.where(
        ends, Outline.CLOSEPOLY, np.where(np.roll(ends, 1), Outline.MOVETO, Outline.LINETO)
    )
    return Outline(np.where(ends[:, None], np.roll(points, 1, axis=0), points), codes)


class _Drawn(NamedTuple):
    shapes: list[Outline]
    borders: list[Outline]
    boxes: FloatArray  # [area, low high, x y]


@lru_cache(maxsize=8)
def _drawn(outlines: Outlines) -> _Drawn:
    return _Drawn(
        list(map(_path, outlines.shapes)),
        list(map(_path, outlines.borders)),
        np.array([_extent([own]) for own in outlines.shapes]),
    )


def _rings(points: FloatArray) -> list[FloatArray]:
    return [own[:-1] for own in np.split(points, np.flatnonzero(np.isnan(points[:, 0])) + 1)[:-1]]


def _holds(points: FloatArray, x: float, y: float) -> bool:
    return bool(sum(Outline(ring).contains_point((x, y)) for ring in _rings(points)) % 2)


def area_at(outlines: Outlines, x: float, y: float) -> int | None:
    low, high = _drawn(outlines).boxes.swapaxes(0, 1)
    near = np.flatnonzero(((low <= (x, y)) & (high >= (x, y))).all(axis=1)).tolist()
    return next((i for i in near if _holds(outlines.shapes[i], x, y)), None)


def middle_of(points: FloatArray) -> tuple[float, float, float]:
    """The middle and the width of the widest stretch across the largest ring, half way up."""
    ring = max(_rings(points), key=lambda own: np.ptp(own, axis=0).prod())
    y, following = (ring[:, 1].min() + ring[:, 1].max()) / 2, np.roll(ring, -1, axis=0)
    crossing = (ring[:, 1] <= y) != (following[:, 1] <= y)
    if not crossing.any():
        return ring[0, 0], y, 0
    (x1, y1), (x2, y2) = ring[crossing].T, following[crossing].T
    stretches = np.sort(x1 + (y - y1) / (y2 - y1) * (x2 - x1)).reshape(-1, 2)
    left, right = stretches[np.diff(stretches).argmax()]
    return (left + right) / 2, y, right - left


def _legend_lines(chart: Map) -> list[str]:
    edges = [f"{own:,.10g}".replace("-", "−") for own in chart.breaks]
    if not edges:
        known = chart.values[np.isfinite(chart.values)]
        return [f"All {shown(own, chart.places)}" for own in known[:1]]
    return [
        f"Under {edges[0]}",
        *(f"{a} to {b}" for a, b in pairwise(edges)),
        f"{edges[-1]} or more",
    ]


def draw_map(axes: Axes, chart: Map, ink: str, width: float, height: float) -> None:
    """Into the whole figure, below its title; sizes are in points."""
    lines, drawn = _legend_lines(chart), _drawn(chart.outlines)
    shades = [
        *matplotlib.colormaps["YlGnBu"](np.linspace(0.13, 0.93, max(len(lines), 2))),
        _NO_FIGURE,
    ]
    classes = np.where(
        np.isfinite(chart.values), np.searchsorted(chart.breaks, chart.values, "right"), -1
    )
    key = [*zip(lines, shades, strict=False)][::-1] + [("No figure", _NO_FIGURE)] * bool(
        (classes < 0).any()
    )
    key_width = 26 + 4.7 * max(len(text) for text, _ in key)
    low, high = drawn.boxes[:, 0].min(axis=0), drawn.boxes[:, 1].max(axis=0)
    room = np.maximum((width - key_width - 12, height - 26), 10)
    scale = (room / np.maximum(high - low, 1e-9)).min()
    corner = low - ((6, 6) + (room - (high - low) * scale) / 2) / scale
    axes.set_axis_off()
    axes.set(
        xlim=(corner[0], corner[0] + width / scale), ylim=(corner[1], corner[1] + height / scale)
    )
    many = len(classes) > 200
    for paths, fill, line in (
        (drawn.shapes, [shades[i] for i in classes], 0.15 if many else 0.4),
        (drawn.borders, "none", 0.7),
    ):
        axes.add_collection(
            PathCollection(paths, facecolors=fill, edgecolors="#444444", linewidths=line),
            autolim=False,
        )
    for row, (text, shade) in enumerate(key):
        x, y = 1 - key_width / width, 0.5 + (len(key) / 2 - row - 1) * 14 / height
        axes.add_artist(
            Rectangle(
                (x, y),
                13 / width,
                10 / height,
                fc=shade,
                ec="#444444",
                lw=0.4,
                transform=axes.transAxes,
            )
        )
        axes.text(x + 17 / width, y + 2 / height, text, color=ink, transform=axes.transAxes)
    if len(classes) <= _MOST_NAMED:
        _write_names(axes, chart.outlines, scale, [shades[i] for i in classes])


def _write_names(axes: Axes, outlines: Outlines, scale: float, fills: Sequence[ColorType]) -> None:
    """Those that nearly fit their area, and overlap no other."""
    taken: list[tuple[float, ...]] = []
    for i, (x, y, room) in sorted(
        enumerate(map(middle_of, outlines.shapes)), key=lambda own: -own[1][2]
    ):
        lines = wrap(
            outlines.labels[i], max(int(room * scale / _NAME_LETTER), 6), break_long_words=False
        )
        size = (
            max(map(len, lines), default=0) * _NAME_LETTER / scale,
            len(lines) * (_NAME_SIZE + 1) / scale,
        )
        is_free = all(
            abs(x - a) > (size[0] + w) / 2 or abs(y - b) > (size[1] + h) / 2 for a, b, w, h in taken
        )
        if is_free and size[0] < 1.3 * room and len(lines) < 3:
            taken.append((x, y, *size))
            axes.text(
                x,
                y,
                "\n".join(lines),
                size=_NAME_SIZE,
                ha="center",
                va="center",
                color="#111111" if np.dot(to_rgb(fills[i]), _BRIGHTNESS) > 0.45 else "#ffffff",
            )
