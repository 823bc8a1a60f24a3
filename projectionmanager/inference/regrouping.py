"""Moving counts, rates and life tables from one set of age groups to another."""

import numpy as np

from projectionmanager.inference import old_ages, separation
from projectionmanager.inference.life_table import from_survivors, life_table
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.life_table import LifeTable

_INFANT_SHARE_OF_CHILD_HAZARD = 0.7  # agrees with separation.UNDIVIDED_CHILDHOOD_AX
_OPEN_GROUP_THINNING = 0.15  # a year of age: roughly how fast the old become fewer


def _monotone(knots: FloatArray, values: FloatArray, at: FloatArray) -> FloatArray:
    """A cubic through the points that never overshoots them (Fritsch and Carlson 1980)."""
    at = np.clip(at, knots[0], knots[-1])
    if np.isin(at, knots).all():
        return values[..., np.searchsorted(knots, at)]
    from scipy.interpolate import PchipInterpolator

    return np.asarray(PchipInterpolator(knots, values, axis=-1)(at))


def regroup_counts(ages: Ages, counts: FloatArray, target: Ages) -> FloatArray:
    """Join groups by adding, and split them by a monotone curve through the running total.

    The total of each old group is kept, and splitting makes no negative count from positive ones.
    """
    if ages == target:
        return counts
    closed = counts[..., :-1] if ages.is_open else counts
    running = np.concatenate([np.zeros_like(counts[..., :1]), np.cumsum(closed, axis=-1)], axis=-1)
    bounds = np.array([*target.starts, np.inf if target.is_open else target.end], dtype=np.float64)
    below = _monotone(np.array(ages.bounds, dtype=np.float64), running, bounds)
    if ages.is_open:
        years_in = np.maximum(bounds - ages.starts[-1], 0)
        below = below + counts[..., -1:] * -np.expm1(-_OPEN_GROUP_THINNING * years_in)
    regrouped = np.diff(below, axis=-1)
    return np.maximum(regrouped, 0) if (counts >= 0).all() else regrouped


def regroup_fertility(ages: Ages, asfr: FloatArray, target: Ages) -> FloatArray:
    """Rates for other groups with the same TFR. Outside the given ages they are zero."""
    widths = separation.closed_widths(ages)
    closed = Ages(ages.starts, ages.starts[-1] + int(widths[-1]))
    return regroup_counts(closed, asfr * widths, target) / separation.closed_widths(target)


def rates_for(ages: Ages, rates: FloatArray, target: Ages) -> FloatArray:
    """Give each target group the mean rate of the years of age in it."""
    years = np.arange(target.starts[0], target.starts[-1] + 1)
    covered = (years >= ages.starts[0]) & (years < (ages.end or np.inf))
    yearly = rates[..., np.searchsorted(ages.x, years, side="right") - 1] * covered
    first = np.searchsorted(years, target.x)
    return np.add.reduceat(yearly, first, axis=-1) / np.diff(first, append=len(years))


def spread_not_stated(counts: FloatArray, not_stated: FloatArray) -> FloatArray:
    """Share out those whose age is not stated in proportion to those whose age is."""
    stated = np.nansum(counts, axis=-1)
    return counts * (1 + ratio(np.nan_to_num(not_stated), stated, 0))[..., None]


def regroup_table(table: LifeTable, target: Ages) -> LifeTable:
    """The same mortality in other groups, which start where the table does.

    Joining is exact. Splitting draws a monotone curve through -ln lx, so lx is kept at the old
    bounds; an open group is divided by Kannisto's law.
    """
    if target == table.ages:
        return table
    radix = float(table.lx.flat[0])
    if target.starts[-1] > table.ages.starts[-1]:
        ages, mx = old_ages.divide_open_group(table.ages, table.sexes, table.mx, target.starts[-1])
        table = life_table(ages, table.sexes, mx, separation.given(table.ages, table.ax), radix)
    if not set(target.starts) <= set(table.ages.starts):
        table = _split(table, radix)
    first = np.searchsorted(table.ages.x, target.x)
    Lx = np.add.reduceat(table.Lx, first, axis=-1)
    return from_survivors(target, table.sexes, table.lx[..., first], Lx)


def _split(table: LifeTable, radix: float) -> LifeTable:
    knots, hazard = table.ages.x, -np.log(np.maximum(table.lx / radix, 1e-300))
    if knots[0] == 0 and knots[1] > 1:
        knots = np.insert(knots, 1, 1.0)
        hazard = np.insert(hazard, 1, _INFANT_SHARE_OF_CHILD_HAZARD * hazard[..., 1], axis=-1)
    single = Ages.regular(1, table.ages.starts[-1], table.ages.starts[0])
    yearly = np.diff(_monotone(knots, hazard, single.x), axis=-1, append=np.inf)
    qx = -np.expm1(-np.maximum(yearly, 0))
    rule = separation.given(table.ages, table.ax)
    mx = np.concatenate([qx[..., :-1] / (1 - qx[..., :-1] / 2), table.mx[..., -1:]], axis=-1)
    for _ in range(8):  # only a0 depends on mx, and it settles at once
        ax = rule(single, table.sexes, mx)[..., :-1]
        mx[..., :-1] = qx[..., :-1] / (1 - (1 - ax) * qx[..., :-1])
    return life_table(single, table.sexes, mx, rule, radix)
