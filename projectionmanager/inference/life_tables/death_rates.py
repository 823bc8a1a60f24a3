"""From the mortality data that users have to a full, sound schedule of mx."""

import numpy as np

from projectionmanager.inference.data.regrouping import closed_widths
from projectionmanager.inference.life_tables import old_ages
from projectionmanager.inference.life_tables.life_table import from_survivors, sound_ax, where_ages
from projectionmanager.inference.life_tables.separation import AxRule
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_tables import LifeTable, OldAgeLaw
from projectionmanager.model.sex import Sex


def from_counts(ages: Ages, deaths: FloatArray, person_years: FloatArray) -> FloatArray:
    """mx = deaths / person-years; missing where nobody lived."""
    impossible = (deaths > 0) & (person_years == 0)
    if impossible.any():
        raise InputError(
            f"There are deaths but no population at {where_ages(ages, impossible)}. "
            "Correct the counts, or join that group to the one before it."
        )
    return ratio(deaths, person_years)


def completed(ages: Ages, mx: FloatArray, notes: list[str]) -> tuple[Ages, FloatArray]:
    """Rates for every group, ending in an open one whose rate is above zero."""
    if not ages.is_open:
        notes.append(
            f"The last group, {ages.labels[-1]}, is closed. An open group {ages.end}+ is added, "
            "with its rate from Kannisto's law."
        )
        ages = Ages(ages.bounds)
        mx = np.concatenate([mx, np.full_like(mx[..., :1], np.nan)], axis=-1)
    elif not (mx[..., -1] > 0).all():
        notes.append(
            f"The open group {ages.labels[-1]} has no deaths or no rate of its own; "
            "its rate is taken from Kannisto's law."
        )
    if len(ages) < 2:
        raise InputError(f"A life table needs more age groups than {ages.labels[0]} alone.")
    closed = Ages(ages.starts[:-1], ages.starts[-1])
    rates = np.array(mx)
    rates[..., :-1] = without_gaps(closed, mx[..., :-1], notes)
    lacking = ~(rates[..., -1] > 0)
    if lacking.any():
        known = rates[lacking][:, :-1]
        rates[lacking, -1] = old_ages.open_rate(
            closed, known, OldAgeLaw.KANNISTO, ages.starts[-1], notes
        )
    if (rates == 0).any():
        empty = (rates == 0).reshape(-1, len(ages))
        whose = "" if (empty == empty[0]).all() else " of one sex or the other"
        notes.append(f"There are no deaths{whose} at {where_ages(ages, empty)}, so qx is 0 there.")
    return ages, rates


def without_gaps(closed: Ages, mx: FloatArray, notes: list[str]) -> FloatArray:
    missing = np.isnan(mx)
    if not missing.any():
        return mx
    unfillable = missing & ((closed.x < 5) | (closed.x == closed.x[0]))
    if unfillable.any() or not (mx > 0).any(axis=-1).all():
        raise InputError(
            "There is no death rate at "
            f"{where_ages(closed, unfillable if unfillable.any() else missing)}"
            ", and it cannot be told from other ages. Supply it, or use a model life table."
        )
    filled, middle = np.array(mx), closed.x + closed.n / 2
    for index in np.argwhere(missing.any(axis=-1)):
        row = filled[tuple(index)]
        gaps, known = np.isnan(row), row > 0
        beyond = gaps & (middle > middle[known].max())
        if beyond.any():
            row[beyond] = old_ages.law_rates(closed, row, OldAgeLaw.KANNISTO, middle[beyond], [])
        between = gaps & ~beyond
        row[between] = np.exp(np.interp(middle[between], middle[known], np.log(row[known])))
    notes.append(
        f"There is no population or no rate at {where_ages(closed, missing)}; "
        "the rate is estimated from the neighbouring ages."
    )
    return filled


def from_qx(
    ages: Ages, sexes: tuple[Sex, ...], qx: FloatArray, rule: AxRule, notes: list[str]
) -> tuple[Ages, FloatArray]:
    """mx = qx / (n - (n - ax) qx), repeated because ax depends on mx. qx itself is kept."""
    ended = np.flatnonzero((qx == 1).reshape(-1, len(ages)).any(axis=0))
    if ended.size:
        if ended[0] < len(ages) - 1:
            notes.append(f"Nobody outlives age {ages.labels[ended[0]]}, so the table ends there.")
        ages, qx = Ages(ages.starts[: ended[0] + 1]), np.array(qx[..., : ended[0] + 1])
        qx[..., -1] = np.nan
    elif ages.is_open and not np.isnan(qx[..., -1]).any():
        # A probability below 1 cannot be that of an open group, whatever its label says.
        ages = Ages(ages.starts, ages.starts[-1] + int(closed_widths(ages)[-1]))
    n = closed_widths(ages)
    mx = -np.log1p(-qx) / n
    for _ in range(200):
        whole_ages, whole = completed(ages, mx, [])
        ax = sound_ax(whole_ages, sexes, whole, rule)[..., : len(ages)]
        mx, before = qx / (n - (n - ax) * qx), mx
        if np.allclose(mx, before, rtol=1e-12, atol=0, equal_nan=True):
            break
    return ages, mx


def qx_from_lx(ages: Ages, lx: FloatArray) -> tuple[Ages, FloatArray]:
    """qx = 1 - l(x+n) / lx. The last lx opens the open group."""
    _require_falling(ages, lx, "lx")
    qx = np.ones_like(lx)
    qx[..., :-1] = 1 - ratio(lx[..., 1:], lx[..., :-1], 0)
    return Ages(ages.starts), qx


def _require_falling(ages: Ages, survivors: FloatArray, symbol: str) -> None:
    if np.isnan(survivors).any():
        raise InputError(f"{symbol} is missing at {where_ages(ages, np.isnan(survivors))}.")
    rising = np.diff(survivors, axis=-1, prepend=np.inf) > 1e-9 * survivors
    if rising.any():
        raise InputError(
            f"{symbol} rises at {where_ages(ages, rising)}; survivors cannot increase."
        )


def table_from_Lx(
    ages: Ages, sexes: tuple[Sex, ...], Lx: FloatArray, rule: AxRule, notes: list[str]
) -> LifeTable:
    """A table that keeps Lx, and so e0 and the survival ratios, exactly.

    Solving Lx = n l(x+n) + ax dx age after age makes any error swing from group to group. Instead
    each lx is placed between the mean survivors, Lx / n, of the groups on either side of it.
    """
    if not ages.is_open or len(ages) < 4:
        raise InputError(
            f"Lx must run to an open age group, but stops at {ages.labels[-1]}. Give lx or qx."
        )
    closed = Ages(ages.starts[:-1], ages.starts[-1])
    n, mean = closed.n, Lx[..., :-1] / closed.n
    _require_falling(closed, mean, "Lx per year of age")
    if not (Lx > 0).all():
        raise InputError(f"Lx must be above 0, but is not at {where_ages(ages, ~(Lx > 0))}.")
    lx = np.empty_like(Lx)
    if ages.starts[0] == 0:
        lx[..., 0] = 10 ** np.ceil(np.log10(mean[..., 0]))
        notes.append(f"The radix of Lx is taken to be {lx[..., 0].max():,.0f}.")
    else:
        lx[..., 0] = mean[..., 0] * np.sqrt(mean[..., 0] / mean[..., 1])
    lx[..., 1:-1] = np.sqrt(mean[..., :-1] * mean[..., 1:])
    lx[..., -1] = mean[..., -1] ** 2 / lx[..., -2]
    for _ in range(12):
        table = from_survivors(ages, sexes, lx, Lx)
        share = sound_ax(ages, sexes, table.mx, rule)[..., :-1] / n
        below, above = share * table.dx[..., :-1], (1 - share) * table.dx[..., :-1]
        weight = ratio(above[..., 1:], above[..., 1:] + below[..., :-1], 0.5)
        lx = np.array(lx)
        lx[..., 1:-1] = mean[..., 1:] + weight * (mean[..., :-1] - mean[..., 1:])
        last = (mean[..., -1] - share[..., -1] * lx[..., -2]) / (1 - share[..., -1])
        lx[..., -1] = np.clip(last, 0.05 * mean[..., -1], mean[..., -1])
    notes.append("Lx is kept as given; lx, and so mx and qx, are estimated from it.")
    return from_survivors(ages, sexes, lx, Lx)
