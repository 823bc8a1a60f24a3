"""A scenario's levels, and its areas', from estimates."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from projectionmanager.controller.areas.plans import with_area_data, with_new_area_data
from projectionmanager.controller.life_tables.from_surveys import (
    only_areas,
    survey_tables,
    table_from,
    with_table_from,
)
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.inference.estimates.levels import fertility_data
from projectionmanager.model.data.data_set import DataSet, Source
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate, Measure
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.scenarios.time_path import NO_PATH


def life_expectancies(project: Project, estimates: Iterable[Estimate]) -> list[DataSet]:
    """Those of the areas of a survey, as levels for the areas of a scenario."""
    levels = []
    estimates = [only_areas(own, as_one=False) for own in estimates if len(own.areas) > 1]
    for spec in survey_tables(project, estimates):
        result = life_table(Project().adding(spec), 1)
        source = Source(estimates[0].file, credit="Estimated from the survey")
        levels.append(
            DataSet(
                Kind.E0,
                result.table.e0,
                result.table.sexes,
                years=result.years,
                area=spec.area,
                source=source,
                notes=spec.notes,
            )
        )
    return levels


def with_levels_from(project: Project, estimate_id: int, area: str, scenario_id: int) -> Project:
    """The scenario takes the area's fertility and mortality, and its areas take their own."""
    estimate, changes = project.get(estimate_id, Estimate), dict[str, Any]()
    if table_from(project, estimate, area):
        project, changes["life_table_id"] = with_table_from(project, estimate_id, area)
        changes |= dict.fromkeys(("e0_male", "e0_female", "e0_both"), NO_PATH)
    if rates := _rates_of(project, estimate, area):
        project, changes["fertility_id"] = rates
        changes["tfr"] = NO_PATH
    if not changes:
        raise InputError(
            f"'{estimate.name}' has no level of fertility or mortality for {area or 'the survey'}."
        )
    scenario = replace(project.get(scenario_id, Scenario), **changes)
    project = project.replacing(scenario_id, scenario)
    if not (scenario.areas and area == estimate.whole):
        return project
    own = [
        i
        for i, data in project.data(Kind.ASFR).items()
        if data.source.file == estimate.file and data.area in estimate.areas[1:]
    ]
    project = with_area_data(project, scenario_id, own if rates else ())
    return with_new_area_data(project, scenario_id, life_expectancies(project, [estimate]))


def _rates_of(project: Project, estimate: Estimate, area: str) -> tuple[Project, int] | None:
    if not (tfr := estimate.latest(Measure.TFR, area)):
        return None
    rates = fertility_data(
        estimate, area, int(tfr.end) if tfr.end else None, Source(estimate.file)
    )[0]
    alike = (
        i
        for i, data in project.data(Kind.ASFR).items()
        if data.ages == rates.ages and np.allclose(data.values, rates.values, equal_nan=True)
    )
    return (
        (project, found)
        if (found := next(alike, None))
        else (project.adding(rates), project.last_id + 1)
    )
