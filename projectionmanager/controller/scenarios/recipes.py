"""Putting a scenario together from what the project holds, as a user would expect."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date
from math import ceil, floor
from typing import Any

from projectionmanager.controller.areas.finding import area_paths
from projectionmanager.controller.areas.own_inputs import lines_of
from projectionmanager.controller.data.companions import companion, sibling
from projectionmanager.controller.data.derived import with_fertility_from_births
from projectionmanager.controller.life_tables.from_surveys import survey_tables
from projectionmanager.controller.life_tables.recipes import (
    table_for_area,
    with_required_life_tables,
)
from projectionmanager.inference.areas.levels import mean_levels
from projectionmanager.inference.data.series import paths_in
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import LEVELS, MORTALITY_KINDS, PEOPLE, Kind
from projectionmanager.model.data.lineage import is_borrowed
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.footing import Ledger
from projectionmanager.model.life_tables import LifeTableMethod, LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import (
    USUAL_HORIZON,
    ProjectionMethod,
    Scenario,
    Variant,
)
from projectionmanager.model.scenarios.time_path import TimePath
from projectionmanager.model.sex import Sex


def with_paths(scenario: Scenario, data: DataSet) -> Scenario:
    """The scenario with a series over time as the path that it can be edited as."""
    paths: dict[str, Any] = paths_in(data)
    return replace(scenario, **paths)


def scenario_for(
    project: Project, base_id: int, end_year: int | None = None, apart: Collection[int] = ()
) -> Scenario:
    """A scenario on this base, with whatever rates the project holds for its area.

    `apart` is data that belongs to areas within it.
    """
    apart = [
        *apart,
        *(
            i
            for i, own in project.all(DataSet).items()
            if is_borrowed(own) and own.kind not in PEOPLE
        ),
    ]
    project = project.without(apart) if apart else project
    base = project.get(base_id, DataSet)
    start = int(base.years[-1]) if base.years else date.today().year
    scenario = Scenario(
        f"Projection of {base.area}" if base.area else "Main scenario",
        base_id,
        end_year or start + USUAL_HORIZON,
        life_table_id=table_for_area(project, base),
        fertility_id=companion(project, base, Kind.ASFR),
    )
    for kind in LEVELS:
        if found := companion(project, base, kind):
            data = project.get(found, DataSet)
            # A TFR printed under its own rates only repeats them, rounded.
            repeats = kind == Kind.TFR and sibling(project, data, Kind.ASFR) and len(data.years) < 2
            scenario = scenario if repeats else with_paths(scenario, data)
    return _with_migration(project, scenario, base)


def _with_migration(project: Project, scenario: Scenario, base: DataSet) -> Scenario:
    """Yearly totals become a path that can be edited; figures by age or sex stay as they are."""
    flows = project.data(Kind.NET_MIGRATION, Kind.MIGRATION_RATE)
    series = {
        i: data for i, data in flows.items() if paths_in(data) and base.sexes != (Sex.FEMALE,)
    }
    others = {i: data for i, data in flows.items() if i not in series}
    totals, detail = (
        companion(Project(own), base, Kind.NET_MIGRATION, Kind.MIGRATION_RATE, strict=True)
        for own in (series, others)
    )
    return replace(
        with_paths(scenario, series[totals]) if totals else scenario, migration_id=detail
    )


def has_mortality(scenario: Scenario) -> bool:
    return bool(
        scenario.life_table_id
        or scenario.e0_male
        or scenario.e0_female
        or scenario.e0_both
        or scenario.borrowed_ids
    )


def has_fertility(scenario: Scenario) -> bool:
    return bool(scenario.fertility_id or scenario.tfr or scenario.borrowed_ids)


def only_base(project: Project, year: float | None = None) -> int:
    """The one population by age that a set of files offers to project."""
    bases = project.data(Kind.POPULATION)
    if not bases:
        kinds = ", ".join(dict.fromkeys(data.kind for data in project.all(DataSet).values()))
        hint = " For totals alone, use a trend model." if project.data(Kind.TOTAL) else ""
        raise InputError(f"There is no population by age to project, only: {kinds}.{hint}")
    of_year = {i: data for i, data in bases.items() if year and int(year) in map(int, data.years)}
    bases = of_year or bases
    first = next(iter(bases.values()))
    rivals = {i: data for i, data in bases.items() if data.source.file == first.source.file}
    if len({data.area_path for data in rivals.values()}) > 1:
        raise ChoiceNeeded(
            "The population is given for several areas.",
            "area",
            dict.fromkeys(d.area for d in rivals.values()),
        )
    return max(rivals, key=lambda i: rivals[i].years[-1:])


def with_first_scenario(
    project: Project,
    kind: Kind | None = None,
    base_id: int | None = None,
    apart: Collection[int] = (),
) -> Project:
    """For files with one population. Rates for several other areas are not guessed among.

    `apart` is data of the areas within a base that was added after it.
    """
    base_id = base_id or only_base(project)
    own = project.without(apart) if apart else project
    own = with_fertility_from_births(own, base_id)
    base = own.get(base_id, DataSet)
    for kinds in (MORTALITY_KINDS, (Kind.ASFR,)):
        if (rates := own.data(*kinds)) and not companion(own, base, *kinds):
            areas = dict.fromkeys(data.area for data in rates.values())
            raise ChoiceNeeded("The rates are given for several areas.", "area", areas)
    if own.data(*MORTALITY_KINDS) and not own.all(LifeTableSpec):
        own = with_required_life_tables(own, kind)
    elif not own.all(LifeTableSpec):
        own = own.adding(*survey_tables(own, own.all(Estimate).values(), whole_only=True))
    own = own.adding(scenario_for(own, base_id))
    return replace(project, items={**project.items, **own.items})


def with_method(project: Project, scenario_id: int, method: ProjectionMethod) -> Project:
    """The paper's method has its own life table and its own steps, so those change with it."""
    scenario = replace(project.get(scenario_id, Scenario), method=method)
    if method == ProjectionMethod.OLABODE:
        scenario = replace(scenario, step=None)
    if scenario.life_table_id:
        spec = project.get(scenario.life_table_id, LifeTableSpec)
        by_paper = method == ProjectionMethod.OLABODE
        if by_paper != (spec.method == LifeTableMethod.OLABODE):
            wanted = replace(spec, method=LifeTableMethod(method))
            twins = (
                i
                for i, own in project.all(LifeTableSpec).items()
                if replace(own, name=spec.name) == wanted
            )
            if (twin := next(twins, None)) is None:
                project = project.adding(replace(wanted, name=f"{spec.name}, {method} method"))
            scenario = replace(scenario, life_table_id=twin or project.last_id)
    return project.replacing(scenario_id, scenario)


def variant_of(scenario: Scenario, variant: Variant) -> Scenario:
    name = scenario.name.removesuffix(
        f", {scenario.variant.label.lower()}" if scenario.variant else ""
    )
    return replace(scenario, name=f"{name}, {variant.label.lower()}", variant=variant)


def with_mean_of_areas(project: Project, scenario_id: int) -> Project:
    """A sum of areas that has no level of its own takes their mean, and leaves them theirs."""
    scenario = project.get(scenario_id, Scenario)
    lacking = {"tfr": not has_fertility(scenario), "e0_both": not has_mortality(scenario)}
    sizes = [project.get(i, DataSet).everyone()[-1] for i in area_paths(project, scenario)]
    means = mean_levels(lines_of(project, scenario, Ledger()), sizes)
    paths: dict[str, Any] = {
        name: TimePath.of([scenario.end_year], [level])
        for name, level in means.items()
        if lacking[name]
    }
    return (
        project.replacing(scenario_id, replace(scenario, controlled=False, **paths))
        if paths
        else project
    )


def usual_end(start: float) -> int:
    """Well past today, however old the base is."""
    return ceil(max(start + USUAL_HORIZON, date.today().year + 15) / 5) * 5


def every_year(scenario: Scenario, start: float) -> Scenario:
    """As the window makes a new one."""
    return replace(scenario, step=1, end_year=usual_end(floor(start)))
