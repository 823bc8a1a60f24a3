"""Proposing the future of a scenario from its present and the world's past."""

from dataclasses import replace
from math import ceil, floor, nan
from typing import NamedTuple

import numpy as np

from projectionmanager.controller import reference
from projectionmanager.controller.life_tables import life_table
from projectionmanager.controller.projections import projection
from projectionmanager.inference import outlook
from projectionmanager.inference.fertility import total_fertility
from projectionmanager.knowledge import constants, packs
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data_set import DataSet
from projectionmanager.model.project import Project
from projectionmanager.model.scenario import ProjectionMethod, Scenario
from projectionmanager.model.time_path import NO_PATH, TimePath

_PROVENANCE = (
    "Suggested by a model of five-year change, fitted to the UN's estimates for "
    "1950-2020 (World Population Prospects 2024). It starts from TFR {tfr:.2f} and e0 {e0:.1f}, "
    "{past}. Age patterns shift with the levels, and migration fades."
)


class RecentChange(NamedTuple):
    """Over the five years before the first period; NaN where it is not known."""

    log_tfr: float = nan
    e0: float = nan


def _change_before(years: tuple[float, ...], values: FloatArray, start: float) -> float:
    """Per five years, from the latest figure that is 3 to 15 years older than the base."""
    earlier = [year for year in years if 3 <= start - year <= 15]
    if not earlier or years[-1] <= earlier[-1]:
        return nan
    now = min(start, years[-1])
    then, today = np.interp([earlier[-1], now], years, values)
    return float((today - then) * 5 / (now - earlier[-1]))


def _recent_change(project: Project, scenario: Scenario, start: float) -> RecentChange:
    """From the scenario's own series, or else from the UN's for the country that it names."""
    tfr, e0 = [], []
    if scenario.tfr:
        tfr.append((scenario.tfr.years, np.array(scenario.tfr.values)))
    if scenario.fertility_id and (data := project.get(scenario.fertility_id, DataSet)).ages:
        tfr.append((data.years, total_fertility(data.ages, data.values[:, -1])))
    e0 += [
        (path.years, np.array(path.values))
        for path in (scenario.e0_female, scenario.e0_male)
        if path
    ]
    if scenario.life_table_id:
        table = life_table(project, scenario.life_table_id)
        e0.append((table.years, table.table.e0.mean(axis=-1)))
    if scenario.un_country and reference.has_world_data():
        world, years = packs.world_data(), tuple(map(float, reference.BASE_YEARS))
        place = reference.locate(world, scenario.un_country)
        tfr.append((years, world.tfr[place]))
        e0.append((years, world.e0[place].mean(axis=-1)))
    changes = (
        [_change_before(years, np.log(np.maximum(values, 0.1)), start) for years, values in tfr],
        [_change_before(years, values, start) for years, values in e0],
    )
    return RecentChange(*(next((c for c in found if np.isfinite(c)), nan) for found in changes))


def suggested(project: Project, scenario_id: int) -> Scenario:
    """An ordinary scenario that keeps this one's first period, and goes on as countries have."""
    scenario = replace(
        project.get(scenario_id, Scenario), variant=None, method=ProjectionMethod.STANDARD
    )
    result, history = (
        projection(project.replacing(scenario_id, scenario), scenario_id),
        constants.world_history(),
    )
    grid, today = result.grid, result.projection.components
    steps = ceil(grid.periods * grid.step / 5) - 1
    recent = _recent_change(project, scenario, grid.start)
    log_tfr, e0, gap = (
        np.log(max(today.tfr[0], 0.1)),
        today.e0[0].mean(),
        today.e0[0, -1] - today.e0[0, 0],
    )
    tfr_path = np.exp(
        np.append(
            log_tfr, outlook.central_path(history.log_tfr, log_tfr, log_tfr - recent.log_tfr, steps)
        )
    )
    e0_path = np.append(e0, outlook.central_path(history.e0, e0, e0 - recent.e0, steps))
    gap_path = np.append(gap, outlook.central_path(history.sex_gap, gap, nan, steps)) * (
        len(grid.sexes) > 1
    )
    migrants = result.projection.migrants[0].sum() / grid.step

    def path(values: FloatArray, places: int) -> TimePath:
        return TimePath.of(
            floor(grid.start) + 5 * np.arange(steps + 1), values.round(places), grid.step
        )

    past = (
        "carrying on part of their recent change"
        if np.isfinite(recent).any()
        else "with no recent past known"
    )
    return replace(
        scenario,
        name=f"{scenario.name}, suggested",
        tfr=path(tfr_path, 2),
        e0_male=path(np.minimum(e0_path - gap_path / 2, 100), 1),
        e0_female=path(np.minimum(e0_path + gap_path / 2, 100), 1),
        migration_id=None,
        net_migration=path(
            np.append(migrants, outlook.fading_migration(history, migrants, steps)), 0
        )
        if migrants
        else NO_PATH,
        shifting_patterns=True,
        notes=_PROVENANCE.format(tfr=tfr_path[0], e0=e0, past=past),
    )
