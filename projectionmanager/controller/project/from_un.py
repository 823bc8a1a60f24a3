"""A project made from the UN's figures."""

from dataclasses import replace

from projectionmanager.controller.life_tables.recipes import with_life_tables
from projectionmanager.controller.places.countries import un_figures, un_totals
from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.reference import BASE_YEARS
from projectionmanager.controller.scenarios.recipes import only_base, scenario_for, with_paths
from projectionmanager.controller.scenarios.results import projection
from projectionmanager.model.constants import WorldData
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import LEVELS, Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

USUAL_BASE_YEAR = 2025


def un_project(
    country: str, base_year: float | None = None, end_year: int | None = None
) -> Project:
    """The UN's population of that year, and its rates from then on, as an ordinary project."""
    year = whole_year(base_year or USUAL_BASE_YEAR)
    figures = un_figures(country, year)
    name = figures[Kind.TFR].area
    project = new_project([own for kind, own in figures.items() if kind not in LEVELS])
    project = with_life_tables(project, list(project.items))
    scenario = scenario_for(project, base_id := only_base(project), end_year or WorldData.LAST_YEAR)
    for kind in (Kind.TFR, Kind.SEX_RATIO_AT_BIRTH):
        scenario = with_paths(scenario, figures[kind])
    project = project.adding(replace(scenario, name=f"{name}, UN assumptions", un_country=name))
    if year in BASE_YEARS:
        return project
    base = carried_to(project, project.last_id, year)
    factors = un_totals(name, year) / base.totals()
    return project.replacing(base_id, replace(base, values=base.values * factors[..., None]))


def whole_year(year: float) -> int:
    if year % 1:
        raise InputError(
            f"The figures of a place are for mid-year, so {year:g} cannot be its base."
        )
    return int(year)


def carried_to(project: Project, scenario_id: int, year: int) -> DataSet:
    """The scenario's base as it is projected for a later year."""
    scenario = replace(
        project.get(scenario_id, Scenario), end_year=year, step=1, areas=(), area_data_ids=()
    )
    base = project.get(scenario.base_id, DataSet)
    _, people = projection(project.replacing(scenario_id, scenario), scenario_id).by_age()
    credit = f"{base.source.credit}, carried from {base.years[-1]:g} to {year}"
    return base.revised(
        values=people[-1], years=(year,), source=replace(base.source, credit=credit)
    )
