"""Filling in a scenario from the rates of a place.

The user's own figures stand for the years that they cover. Before and after those, TFR moves in
proportion to the place's, and e0 keeps its distance from it. An undated figure holds throughout.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import floor
from typing import Any, NamedTuple

import numpy as np

from projectionmanager.inference.data.fertility import total_fertility
from projectionmanager.inference.data.series import paths_in
from projectionmanager.inference.scenarios import over_time
from projectionmanager.inference.scenarios.fertility import fertility_by_period
from projectionmanager.inference.scenarios.inputs import ScenarioInputs
from projectionmanager.inference.scenarios.mortality import mortality_by_period
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.dates import Interval, year_label
from projectionmanager.model.footing import Ledger, Use
from projectionmanager.model.life_tables import LifeTableResult
from projectionmanager.model.scenarios.projection import Grid
from projectionmanager.model.scenarios.scenario import PATH_NAMES, ProjectionMethod
from projectionmanager.model.scenarios.time_path import ANY_YEAR, NO_PATH, TimePath
from projectionmanager.model.sex import Sex

TREND = "The trend beyond"


class Borrowed(NamedTuple):
    data: Mapping[Kind, DataSet]
    life_table: LifeTableResult | None


def completed(inputs: ScenarioInputs, borrowed: Borrowed) -> ScenarioInputs:
    inputs = _with_mortality(_with_fertility(inputs, borrowed.data), borrowed)
    scenario, ratios = inputs.scenario, borrowed.data.get(Kind.SEX_RATIO_AT_BIRTH)
    if (
        ratios
        and not scenario.sex_ratio_at_birth
        and inputs.grid.sexes != (Sex.BOTH,)
        and scenario.method == ProjectionMethod.STANDARD
    ):
        cited = inputs.borrowed  # which is of the level of fertility
        inputs = _with_paths(inputs, "Fertility", ratios, paths_in(ratios), "")
        inputs = replace(inputs, borrowed=cited)
    migrants = borrowed.data.get(Kind.NET_MIGRATION)
    if scenario.net_migration or inputs.migration or not migrants:
        return inputs
    if totals := paths_in(migrants):
        return _with_paths(inputs, "Migration", migrants, totals, "")
    return replace(inputs, migration=migrants)


def _with_paths(
    inputs: ScenarioInputs, role: str, data: DataSet, paths: Mapping[str, TimePath], said: str
) -> ScenarioInputs:
    inputs.ledger.take(role, data, said or "The level in each period")
    changes: dict[str, Any] = dict(paths)
    cited = f". {said or 'The level'}: {data.name} ({data.source.describe()})"
    return replace(
        inputs,
        scenario=replace(inputs.scenario, **changes),
        borrowed={role: cited, **inputs.borrowed},
    )


def _trial(inputs: ScenarioInputs) -> ScenarioInputs:
    return replace(inputs, ledger=Ledger(), sources={})


def _own_years(
    paths: Sequence[TimePath], years: tuple[float, ...], span: int | None
) -> Interval | None:
    """The first and last calendar years of the user's own level; None if it has no date."""
    if dated := [path for path in paths if path]:
        if any(path.years == (ANY_YEAR,) for path in dated):
            return None
        joined = years * any(len(path.points) > 1 for path in dated)
        first = min(*joined, *(path.years[0] for path in dated), np.inf)
        return Interval(
            floor(first), max(floor(own.years[-1]) + (own.span or 1) - 1 for own in dated)
        )
    return Interval(floor(years[0]), floor(years[-1]) + (span or 1) - 1) if years else None


def _trend(path: TimePath, own: Interval, grid: Grid) -> tuple[FloatArray, FloatArray]:
    """The place's level in each period, and in the nearest that the user's figures cover."""
    level, starts = over_time.path_by_period(path, grid), np.floor(grid.period_starts)
    covered = np.flatnonzero((starts <= own.end) & (starts + grid.step > own.start))
    if covered.size:
        return level, level[np.clip(np.arange(grid.periods), covered[0], covered[-1])]
    nearest = replace(grid, start=float(np.clip(grid.start, *own)), step=1, periods=1)
    return level, np.repeat(over_time.path_by_period(path, nearest), grid.periods)


def _carried(
    inputs: ScenarioInputs,
    role: str,
    data: DataSet,
    levels: Mapping[str, FloatArray],
    own: Interval,
) -> ScenarioInputs:
    grid, scenario = inputs.grid, inputs.scenario
    replaced = [name for name in PATH_NAMES if name[:2] == next(iter(levels))[:2]]
    inputs.ledger.uses += [
        Use(role, f"Your path of {PATH_NAMES[name]}", "The level in its own years", path=name)
        for name in replaced
        if getattr(scenario, name)
    ]
    paths = dict.fromkeys(replaced, NO_PATH) | {
        name: TimePath.of(np.floor(grid.period_starts), level, grid.step)
        for name, level in levels.items()
    }
    years = "-".join(dict.fromkeys(map(year_label, own)))
    inputs.notes.append(
        f"Your own {role.lower()} stands for {years}. In other years it changes as that of "
        f"{data.area} does."
    )
    return _with_paths(inputs, role, data, paths, f"{TREND} {years}")


def _with_fertility(inputs: ScenarioInputs, data: Mapping[Kind, DataSet]) -> ScenarioInputs:
    rates, series, grid = inputs.fertility, data.get(Kind.TFR), inputs.grid
    filled = replace(inputs, fertility=rates or data.get(Kind.ASFR))
    if not series:
        return filled
    if not (rates or inputs.scenario.tfr):
        return _with_paths(filled, "Fertility", series, paths_in(series), "")
    own = _own_years([inputs.scenario.tfr], *((rates.years, rates.span) if rates else ((), None)))
    if not own or np.array_equal(*(trend := _trend(paths_in(series)["tfr"], own, grid))):
        return filled
    level = total_fertility(grid.ages, fertility_by_period(_trial(filled)))
    return _carried(filled, "Fertility", series, {"tfr": level * ratio(*trend, 1)}, own)


def _with_mortality(inputs: ScenarioInputs, borrowed: Borrowed) -> ScenarioInputs:
    table, series, grid = inputs.life_table, borrowed.data.get(Kind.E0), inputs.grid
    filled = replace(inputs, life_table=table or borrowed.life_table)
    paths = [getattr(inputs.scenario, f"e0_{sex}") for sex in Sex]
    if not series:
        return filled
    if not (table or any(paths)):
        return _with_paths(filled, "Mortality", series, paths_in(series), "")
    own = _own_years(paths, *((table.years, table.span) if table else ((), None)))
    if not own:
        return filled
    gains = {name: np.subtract(*_trend(path, own, grid)) for name, path in paths_in(series).items()}
    if not np.any(list(gains.values())):
        return filled
    mean, e0 = np.mean(list(gains.values()), axis=0), mortality_by_period(_trial(filled)).e0
    levels = {
        f"e0_{sex}": np.clip(e0[:, i] + gains.get(f"e0_{sex}", np.asarray(mean)), 10, 110)
        for i, sex in enumerate(grid.sexes)
    }
    return _carried(filled, "Mortality", series, levels, own)
