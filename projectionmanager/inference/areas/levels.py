"""The areas' own fertility and mortality, relative to the whole's.

An area takes each from the nearest that has it: itself, or a zone above it. Within the years of
its own figures it follows them. Beyond those, and from a single figure, it keeps its ratio to the
whole's TFR and its difference from the whole's e0.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from math import floor
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from projectionmanager.inference.data.counts import span_of
from projectionmanager.inference.data.fertility import total_fertility
from projectionmanager.inference.life_tables.levels import SurvivalLadder, at_life_expectancy
from projectionmanager.inference.life_tables.life_table import stacked, survival_ratios
from projectionmanager.inference.life_tables.models import usual_sex_gap
from projectionmanager.inference.scenarios import over_time, variants
from projectionmanager.inference.scenarios.fertility import (
    asfr_by_period,
    fertility_by_period,
    scaled_to_tfr,
)
from projectionmanager.inference.scenarios.inputs import ScenarioInputs
from projectionmanager.inference.scenarios.mortality import (
    by_sex,
    mortality_response,
    pattern_by_period,
)
from projectionmanager.inference.scenarios.paths import years_accounted_for
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, Mask, ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.lineage import is_borrowed
from projectionmanager.model.footing import Ledger
from projectionmanager.model.life_tables import LifeTable, LifeTableResult
from projectionmanager.model.scenarios.projection import Components, Grid, ProjectionResult
from projectionmanager.model.scenarios.scenario import (
    HALF_CONVERGED,
    AreaPlan,
    Variant,
    check_range,
)
from projectionmanager.model.sex import Sex

Key = int | str  # the id of an area's population, or the name of a zone
Found = TypeVar("Found")
_OWN = "Areas' own"


@dataclass(frozen=True, eq=False)
class OwnInputs:
    """What one area or zone has of its own."""

    plan: AreaPlan
    life_table: LifeTableResult | None = None
    data: Mapping[Kind, DataSet] = field(default_factory=dict)
    earlier_count: DataSet | None = None

    @property
    def has_given_fertility(self) -> bool:
        """The user's, and not borrowed."""
        found = (self.data.get(kind) for kind in (Kind.TFR, Kind.ASFR))
        return self.plan.tfr is not None or any(own and not is_borrowed(own) for own in found)


Line = Sequence[OwnInputs]  # an area's own, then those of each zone above it


def nearest(line: Line, find: Callable[[OwnInputs], Found | None]) -> Found | None:
    return next((found for own in line if (found := find(own)) is not None), None)


def _held(years: tuple[float, ...], grid: Grid) -> NDArray[np.intp]:
    """[period]: itself, where these years cover it, and otherwise the nearest that they do."""
    starts = np.floor(grid.period_starts)
    first = max(int(np.searchsorted(starts, floor(years[0]) if years else 0, side="right")) - 1, 0)
    last = int(np.searchsorted(starts, floor(years[-1]))) if len(years) > 1 else first
    return np.asarray(np.clip(np.arange(grid.periods), first, max(first, last)))


def _series(
    inputs: ScenarioInputs, data: DataSet, sex: Sex, quantity: str
) -> tuple[FloatArray, NDArray[np.intp]]:
    """A level in each period, and the periods that it covers."""
    values = data.values[:, data.sexes.index(sex), 0]
    known = np.isfinite(values)
    years = tuple(year for year, has in zip(data.years, known, strict=False) if has)
    for value in values[known]:
        check_range(quantity, value, f" of {data.area}")
    span = span_of(data.years, data.span)
    accounted = {*years_accounted_for(years, span, inputs.grid), *(set(data.years) - set(years))}
    inputs.ledger.take(
        f"{_OWN} levels", data, "A path" if len(years) > 1 else "A level", sorted(accounted)
    )
    return over_time.rates_by_period(years, span, values[known], inputs.grid), _held(
        years, inputs.grid
    )


def own_fertility(
    inputs: ScenarioInputs, whole: Components, lines: Sequence[Line], implied: FloatArray | None
) -> tuple[FloatArray, Mask]:
    """ASFR[area, period, age], and which areas have their own. Others take any `implied` ratio."""
    grid, trial = inputs.grid, replace(inputs, ledger=Ledger(), sources={})
    medium = cache(lambda: total_fertility(grid.ages, fertility_by_period(trial)))
    constant = inputs.scenario.variant == Variant.CONSTANT_FERTILITY
    rates = cache(
        lambda data: asfr_by_period(inputs, data, f"{_OWN} fertility", "Rates by age of mother")
    )
    first = np.zeros(grid.periods, dtype=np.intp)

    def beyond(level: FloatArray, held: NDArray[np.intp]) -> FloatArray:
        if constant or not inputs.scenario.converging:
            return level[first if constant else held]
        years = np.maximum(np.arange(grid.periods) - held, 0) * grid.step
        return np.asarray(level[held] ** 0.5 ** (years / HALF_CONVERGED))

    @cache
    def relative_level(own: OwnInputs) -> FloatArray | None:
        if own.plan.tfr is not None:
            return beyond(ratio(own.plan.tfr, whole.tfr[:1], 1), first)
        if data := own.data.get(Kind.TFR):
            level, held = _series(inputs, data, data.sexes[-1], "tfr")
        elif data := own.data.get(Kind.ASFR):
            level, held = total_fertility(grid.ages, rates(data)), _held(data.years, grid)
        else:
            return None
        return beyond(ratio(level, medium(), 1), held)

    found = [
        nearest([own for own in line if own.has_given_fertility] or line, relative_level)
        for line in lines
    ]
    has_own = np.array([own is not None for own in found])
    levels = np.ones((len(lines), grid.periods))
    if implied is not None:
        levels = np.array([beyond(own[None], first) for own in implied])
    levels[has_own] = np.reshape([own for own in found if own is not None], (-1, grid.periods))
    # A period is one block of memory, as the projection reads it.
    asfr = (levels.T[..., None] * whole.asfr[:, None]).swapaxes(0, 1)
    for area in np.flatnonzero(has_own).tolist():
        if data := nearest(lines[area], lambda own: own.data.get(Kind.ASFR)):
            asfr[area] = scaled_to_tfr(inputs, data, rates(data), whole.tfr * levels[area])
    return asfr, has_own


def own_sex_ratios(inputs: ScenarioInputs, whole: Components, lines: Sequence[Line]) -> FloatArray:
    """[area, period]; or [period], where all have the whole's."""
    found = [nearest(line, lambda own: own.data.get(Kind.SEX_RATIO_AT_BIRTH)) for line in lines]
    if not any(found) or inputs.grid.sexes == (Sex.BOTH,):
        return whole.sex_ratio_at_birth
    return np.array(
        [
            _series(inputs, data, data.sexes[-1], "sex_ratio_at_birth")[0]
            if data
            else whole.sex_ratio_at_birth
            for data in found
        ]
    )


def own_mortality(
    inputs: ScenarioInputs, whole: ProjectionResult, lines: Sequence[Line]
) -> tuple[FloatArray, FloatArray, Mask]:
    """Survival[area, period, sex, age], e0[area, period, sex], and which areas have their own."""
    grid, parent = inputs.grid, whole.projection.components
    patterns = cache(lambda table: pattern_by_period(replace(inputs, sources={}), table))
    e0, has_own = np.tile(parent.e0, (len(lines), 1, 1)), np.zeros(len(lines), dtype=bool)
    alike: dict[Ages, dict[int, LifeTable]] = {}
    for area, line in enumerate(lines):
        gap = np.array([[np.nan]])
        for own in line:  # a level typed for one sex leaves the other to the zone
            if np.isnan(gap).any() and (more := _e0_gap(inputs, parent, own, patterns)) is not None:
                gap, has_own[area] = np.where(np.isnan(gap), more, gap), True
        e0[area] += np.nan_to_num(gap)
        if table := nearest(line, lambda own: own.life_table):
            alike.setdefault(patterns(table).ages, {})[area] = patterns(table)
    if not has_own.any():
        return parent.survival, parent.e0, has_own
    e0 = np.clip(e0, 10, 110)
    response = partial(mortality_response, inputs.scenario, inputs.history)
    survival = SurvivalLadder(
        whole.mortality, grid.ages, e0, response(whole.mortality.ages)
    ).survival(e0)
    survival[~has_own] = parent.survival
    for ages, tables in alike.items():
        members, pattern = list(tables), stacked(list(tables.values()))
        if not np.allclose(pattern.e0, e0[members], rtol=0, atol=1e-6):
            pattern = at_life_expectancy(pattern, e0[members], response(ages))
        survival[members] = survival_ratios(pattern, grid.ages)
    return survival, e0, has_own


def _e0_gap(
    inputs: ScenarioInputs,
    whole: Components,
    own: OwnInputs,
    patterns: Callable[[LifeTableResult], LifeTable],
) -> FloatArray | None:
    """[period, sex]: its e0 less the whole's; NaN for a sex that it leaves open."""
    grid, male, female = inputs.grid, own.plan.e0_male, own.plan.e0_female
    if male is not None or female is not None:
        both = np.mean([level for level in (male, female) if level is not None])
        typed = {Sex.MALE: male, Sex.FEMALE: female, Sex.BOTH: both}
        return np.asarray(
            np.array([[typed[sex] for sex in grid.sexes]], dtype=np.float64) - whole.e0[:1]
        )
    if data := own.data.get(Kind.E0):
        sexes = [sex for i, sex in enumerate(data.sexes) if np.isfinite(data.values[:, i]).any()]
        found = {sex: _series(inputs, data, sex, f"e0_{sex}") for sex in sexes[:2]}
        gap = np.diff(patterns(own.life_table).e0 if own.life_table else whole.e0).ravel()
        e0 = by_sex(
            {sex: level for sex, (level, _) in found.items()},
            grid.sexes,
            lambda level: (
                gap if len(grid.sexes) > 1 else usual_sex_gap(inputs.log_quadratic, level)
            ),
        )
        held = found[sexes[0]][1]
    elif table := own.life_table:
        e0, held = patterns(table).e0, _held(table.years, grid)
    else:
        return None
    return np.asarray(
        (e0 - whole.e0)[held[:1] if variants.holds_mortality(inputs.scenario.variant) else held]
    )


def mean_levels(lines: Sequence[Line], sizes: Sequence[float]) -> dict[str, float]:
    """The earliest TFR and e0 of the areas that have them, weighted by size; by path."""

    def tfr(own: OwnInputs) -> float | None:
        data = own.data.get(Kind.TFR) or own.data.get(Kind.ASFR)
        return (
            float(total_fertility(data.ages or Ages((0,), 1), data.values[0, -1])) if data else None
        )

    def e0(own: OwnInputs) -> float | None:
        if data := own.data.get(Kind.E0):
            return float(np.nanmean(data.values[0]))
        return float(own.life_table.table.e0[0].mean()) if own.life_table else None

    means = {}
    for name, find in (("tfr", tfr), ("e0_both", e0)):
        levels = np.array([nearest(line, find) for line in lines], dtype=np.float64)
        if (known := np.isfinite(levels)).any():
            means[name] = round(float(np.average(levels[known], weights=np.array(sizes)[known])), 2)
    return means
