"""How areas differ from one another, as two counts by age show it (Hamilton and Perry 1962).

A cohort's change in one area, over its change in all of them, is taken to be migration; children
per woman, over the same in all areas, is taken to be fertility. Large flows are damped most, and
less is believed of a small area.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from projectionmanager.inference.data.counts import counts_of, summed_by_sex
from projectionmanager.inference.data.regrouping import rates_for, regroup_counts
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, Mask, ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.dates import year_label
from projectionmanager.model.footing import Ledger
from projectionmanager.model.grouping import grouped
from projectionmanager.model.scenarios.projection import Grid
from projectionmanager.model.sex import Sex

_BEST_GAP, _SHORTEST_GAP, _LONGEST_GAP = 10, 3, 20
_HALF_LASTING = 0.012  # the yearly net migration of which half goes on; of less, more does
_FADING = 0.97  # what is left after each year
_HALF_BELIEVED = 50  # people in a five-year group of one sex
_FASTEST = 0.08  # a year
_OLDEST = 70


class CohortChanges(NamedTuple):
    rates: FloatArray  # [area, period, sex, age]: net migrants per person a year
    fertility: FloatArray  # [area]: over that of all areas
    known: Mask  # [area]


def _pair(count: DataSet, other: DataSet | None, start: float) -> list[tuple[DataSet, float]]:
    """An earlier count and the one that the area starts from, each with its year."""
    if not (count.ages and count.years):
        return []
    last = min(count.years, key=lambda own: abs(own - start))
    earlier = [
        (data, year)
        for data in (count, other)
        if data and data.ages and data.ages.starts[0] == 0 and data.ages.starts[-1] >= 50
        for year in data.years
        if _SHORTEST_GAP <= last - year <= _LONGEST_GAP
        and not np.isnan(data.values[data.years.index(year)]).any()
    ]
    if not earlier:
        return []
    return [min(earlier, key=lambda own: abs(last - own[1] - _BEST_GAP)), (count, last)]


def _single_years(
    counts: Sequence[tuple[DataSet, float]], sexes: tuple[Sex, ...], ages: Ages
) -> FloatArray:
    single = np.empty((len(counts), len(sexes), len(ages)))
    for own, members in grouped(range(len(counts)), lambda i: counts[i][0].ages).items():
        assert own
        years = [data.in_year(year) for data, year in (counts[i] for i in members)]
        people = [summed_by_sex(data, counts_of(data, []), sexes)[0] for data in years]
        single[members] = regroup_counts(own, np.array(people), ages)
    return single


def _relative(after: FloatArray, before: FloatArray) -> FloatArray:
    """The logarithm of each area's ratio over that of all, drawn to 0 where there are few."""
    expected = before * ratio(after.sum(axis=0), before.sum(axis=0), 1)
    return np.asarray(np.log((after + _HALF_BELIEVED) / (expected + _HALF_BELIEVED)))


def _migration(before: FloatArray, after: FloatArray, gap: int) -> FloatArray:
    """[area, sex, year of age]: the mean yearly change of the cohorts that passed that age."""
    firsts = np.arange(0, before.shape[-1] - gap - 5, 5)
    cohorts = _relative(
        np.add.reduceat(after[..., gap:], firsts, axis=-1), np.add.reduceat(before, firsts, axis=-1)
    )
    ages = np.minimum(np.arange(before.shape[-1]), firsts[-1] + gap // 2)
    weights = np.maximum(gap / 2 + 2.5 - np.abs(ages - (firsts[:, None] + 2 + gap / 2)), 0)
    weights = np.minimum(weights, min(gap, 5))
    return np.asarray(np.clip(cohorts @ (weights / weights.sum(axis=0)) / gap, -_FASTEST, _FASTEST))


def cohort_changes(
    counts: Sequence[DataSet], others: Sequence[DataSet | None], grid: Grid, ledger: Ledger
) -> CohortChanges | None:
    """None unless several areas were counted by age in the same two years."""
    pairs = [_pair(count, other, grid.start) for count, other in zip(counts, others, strict=True)]
    dates = grouped(
        (i for i, own in enumerate(pairs) if own), lambda i: tuple(y for _, y in pairs[i])
    )
    years, members = max(dates.items(), key=lambda own: len(own[1]), default=((), []))
    if len(members) < 2:
        return None
    used = [data for i in members for data, _ in pairs[i]]
    by_sex = all(set(grid.sexes) <= set(data.sexes) for data in used)
    sexes, gap = grid.sexes if by_sex else (Sex.BOTH,), round(years[1] - years[0])
    ages = Ages.regular(
        1, min(_OLDEST + gap, *(data.ages.starts[-1] for data in used if data.ages))
    )
    before, after = (_single_years([pairs[i][n] for i in members], sexes, ages) for n in (0, 1))
    moving = _migration(before, after, gap)
    overall = np.abs(ratio((moving * after).sum(axis=(1, 2)), after.sum(axis=(1, 2)), 0))
    lasting = 1 / (1 + overall / _HALF_LASTING)
    children = _relative(after[..., :5].sum(axis=(1, 2)), after[:, -1, 15:50].sum(axis=1))
    # Some of the children came with their parents.
    children -= 2.5 * moving[..., :5].mean(axis=(1, 2)) - 2.5 * moving[:, -1, 15:50].mean(axis=1)
    rates = np.zeros((len(counts), 1, len(grid.sexes), len(grid.ages)))
    rates[members, 0] = rates_for(ages, lasting[:, None, None] * moving, grid.ages)
    fertility, known = np.ones(len(counts)), np.zeros(len(counts), dtype=bool)
    fertility[members], known[members] = np.exp(children), True
    between = " and ".join(map(year_label, years))
    for data, year in (pairs[i][0] for i in members):
        ledger.take("Areas' own migration", data, f"Cohort changes between {between}", [year])
    ledger.notes.append(
        f"{len(members)} areas were counted by age in {between}. Where they have no figures of "
        "their own, each cohort's change goes on as migration, damped and fading; and "
        "fertility follows their children per woman (--no-cohort-changes)."
    )
    left = _FADING ** (grid.period_starts - grid.start + grid.step / 2 - 5)
    return CohortChanges(rates * left[:, None, None], fertility, known)
