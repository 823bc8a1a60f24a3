"""Lines through points, and how much a result owes to any one of them."""

from collections.abc import Callable

import numpy as np

from projectionmanager.model.arrays import FloatArray, Mask
from projectionmanager.model.errors import InputError
from projectionmanager.model.indirect import LineFit, Trace


def line_through(x: FloatArray, y: FloatArray, how: LineFit) -> tuple[float, float]:
    """Its intercept and slope. Each kind passes through the means."""
    (xx, xy), (_, yy) = np.cov(x, y)
    if not (xx > 0 and xy):
        raise InputError("The chosen points do not lie along any line. Check the figures.")
    slope = {
        LineFit.SD_RATIO: np.sign(xy) * np.sqrt(yy / xx),
        LineFit.LEAST_SQUARES: xy / xx,
        LineFit.TOTAL_LEAST_SQUARES: (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy),
    }[how]
    return float(y.mean() - slope * x.mean()), float(slope)


def scatter(estimate: Callable[[Mask], float], fitted: Mask) -> float | None:
    """The jackknife's standard error over the points. It knows nothing of a bias in them all."""
    at = np.flatnonzero(fitted)
    if len(at) < 3:
        return None
    try:
        without = [estimate(fitted & (np.arange(len(fitted)) != i)) for i in at]
    except InputError:
        return None
    return float(np.sqrt((len(at) - 1) * np.var(without)))


def level_line(name: str, x: FloatArray, level: float) -> Trace:
    return Trace(name, np.array([np.nanmin(x), np.nanmax(x)]), np.full(2, level))


def sloping_line(x: FloatArray, intercept: float, slope: float) -> Trace:
    ends = np.array([np.nanmin(x), np.nanmax(x)])
    return Trace("The line", ends, intercept + slope * ends)
