"""The life table that a projection uses in one year and area."""

from dataclasses import replace
from math import floor

import numpy as np

from projectionmanager.controller.areas.own_inputs import lines_of
from projectionmanager.controller.scenarios.results import (
    area_projections,
    in_area,
    inputs_for,
    projection,
)
from projectionmanager.inference.areas.levels import nearest
from projectionmanager.inference.life_tables.levels import at_life_expectancy
from projectionmanager.inference.life_tables.life_table import part
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.inference.scenarios.borrowing import TREND
from projectionmanager.inference.scenarios.mortality import mortality_response, pattern_by_period
from projectionmanager.knowledge import constants
from projectionmanager.model.ages import Ages
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.data.lineage import is_borrowed
from projectionmanager.model.dates import period_label, year_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.footing import Ledger
from projectionmanager.model.life_tables import LifeTableResult
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario


def projected_life_table(
    project: Project, scenario_id: int, area: AreaPath, year: float | None
) -> LifeTableResult:
    scenario, grid = project.get(scenario_id, Scenario), projection(project, scenario_id).grid
    year = year or grid.start
    if not floor(grid.start) <= floor(year) <= grid.years[-1]:
        raise InputError(
            f"The projection runs from {year_label(grid.start)} to {year_label(grid.years[-1])}, "
            f"so it has no life table for {year_label(year)}."
        )
    period = (floor(year) - floor(grid.start)) // grid.step
    if period == grid.periods:  # no period starts in the last year
        scenario = replace(scenario, end_year=floor(grid.years[-1]) + 1)
        project = project.replacing(scenario_id, scenario)
    result = in_area(project, scenario_id, area)
    table, own = result.mortality, None
    if area:
        inputs = inputs_for(project, scenario)
        line = lines_of(project, scenario, Ledger())
        members = area_projections(project, scenario_id).members[area]
        tables = {
            nearest(line[i], lambda own: own.life_table) if i < len(line) else None for i in members
        }
        if len(tables) == 1 and (own := tables.pop()):
            table = pattern_by_period(inputs, own)
    table, e0 = part(table, np.array([period])), result.projection.components.e0[[period]]
    if not np.allclose(table.e0, e0, rtol=0, atol=1e-6):
        response = mortality_response(scenario, constants.world_history(), table.ages)
        table = at_life_expectancy(table, e0, response)
    if result.shown_width > 1 and table.ages.is_single_year:
        table = regroup_table(table, Ages.abridged(table.ages.starts[-1]))
    start = floor(grid.start) + period * grid.step
    when = str(start) if grid.step == 1 else period_label(start, grid.step)
    notes = [
        use.data.notes
        for use in result.footing.uses
        if use.role == "Mortality"
        and use.data
        and is_borrowed(use.data)
        and not (own or use.taken.startswith(TREND))
    ]
    if area and "mortality" not in area_projections(project, scenario_id).own_rates:
        notes.append("The areas have no mortality of their own, so this is the whole's.")
    return LifeTableResult(
        f"Life table, {' '.join(filter(None, (result.area, when)))}",
        table,
        (float(start),),
        grid.step,
        result.area,
        own.source if own else result.sources["Mortality"],
        f"As projected in '{scenario.name}'",
        tuple(filter(None, notes)),
        periods=(when,),
    )
