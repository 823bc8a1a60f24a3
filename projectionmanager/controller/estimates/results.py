"""The indirect estimate that a recipe describes, and what can be made of it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from projectionmanager.controller.caching import remembered
from projectionmanager.controller.data.companions import is_same_area
from projectionmanager.controller.estimates.recipes import (
    leads_of,
    nation_around,
    required_leads,
    with_estimate,
)
from projectionmanager.controller.explanation import Explanation, figure
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.inference.estimates.indirect.inputs import EstimateInputs
from projectionmanager.inference.estimates.indirect.methods import indirect_estimate, made_of
from projectionmanager.inference.life_tables.models import child_mortality_by_sex
from projectionmanager.knowledge import constants
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import CHILD_REPORTS, Kind
from projectionmanager.model.data.lineage import ESTIMATED, fingerprint, source_of
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.estimates.estimate import OF_COMPLETENESS, Method
from projectionmanager.model.indirect import EstimateSpec, Fitted, IndirectResult, Step
from projectionmanager.model.life_tables import Basis, LifeTableSpec, ModelLevel
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.scenarios.time_path import NO_PATH


def inputs_of_estimate(project: Project, spec: EstimateSpec) -> EstimateInputs:
    if spec.family not in constants.trussell_families():
        raise ChoiceNeeded(
            f"There are no coefficients for '{spec.family}'.",
            "family",
            constants.trussell_families(),
        )
    return EstimateInputs(
        spec,
        tuple(project.get(i, DataSet) for i in spec.data_ids),
        life_table(project, spec.life_table_id) if spec.life_table_id else None,
        constants.indirect,
        constants.log_quadratic(),
        constants.world_history(),
    )


@remembered(64)
def estimated(project: Project, spec_id: int) -> IndirectResult:
    return indirect_estimate(inputs_of_estimate(project, project.get(spec_id, EstimateSpec)))


def _is_near(data: DataSet, near: DataSet | None) -> bool:
    return not near or not (near.area and data.area) or is_same_area(data, near)


def estimates_of(project: Project, method: Method, near: DataSet | None) -> list[int]:
    return [
        i
        for i, own in project.all(EstimateSpec).items()
        if own.method == method and _is_near(project.get(own.data_ids[0], DataSet), near)
    ]


def with_estimate_near(project: Project, method: Method, near: DataSet | None) -> Project:
    """With one for each set of the area's data from which the method gives a result."""
    for lead_id in leads_of(project, method):
        if _is_near(project.get(lead_id, DataSet), near):
            with suppress(InputError):
                trial = with_estimate(project, method, lead_id)
                estimated(trial, trial.last_id)
                project = trial
    return project


def with_new_estimate(project: Project, method: Method, selected: Iterable[int]) -> Project:
    """From the data that are selected, or else from those of their area, or of the largest."""
    leads = {i: project.get(i, DataSet) for i in required_leads(project, method)}
    near = [own for i in project.closure(selected) if isinstance(own := project.items[i], DataSet)]

    def nearness(lead_id: int) -> tuple[int, ...]:
        lead = leads[lead_id]
        is_part = method == Method.NET_MIGRATION and bool(nation_around(project, lead))
        return (
            is_part,
            lead in near,
            any(is_same_area(lead, own) for own in near),
            -len(lead.within),
        )

    return with_estimate(project, method, max(leads, key=nearness))


def with_corrected_deaths(project: Project, table_id: int) -> tuple[Project, int]:
    """A life table from the same deaths, as growth balance corrects them."""
    deaths_id = project.get(table_id, LifeTableSpec).mortality_id
    if not deaths_id or deaths_id not in project.data(Kind.DEATHS):
        raise InputError(
            "Only a life table from deaths and population can be corrected (--correct-deaths)."
        )
    project = with_estimate(project, Method.GROWTH_BALANCE, deaths_id)
    return with_life_table_of(project, project.last_id)


def data_made_by(project: Project, spec_id: int) -> DataSet:
    """It knows its estimate, and is made again when that changes."""
    spec, result = project.get(spec_id, EstimateSpec), estimated(project, spec_id)
    if not (made := made_of(result)):
        raise InputError(f"'{spec.name}' makes no data set.")
    replaced = [
        data
        for data in dict.fromkeys(use.data for use in result.footing.uses)
        if data
        and data.kind
        in (
            (Kind.ASFR, Kind.BIRTHS, *CHILD_REPORTS)
            if made.kind == Kind.ASFR
            else (made.kind, Kind.POPULATION)[: 1 + made.kind.may_be_negative]
        )
    ]
    source = source_of(f"Estimated by: {result.title}", replaced, f"{ESTIMATED} {spec_id}")
    how = (
        "corrected"
        if spec.method in OF_COMPLETENESS
        else spec.method.label.replace("Net migration", "from two censuses")
    )
    return replace(made, name=f"{made.name}, {how}", source=source, records=None)


def estimate_behind(project: Project, data: DataSet) -> int | None:
    word, _, number = data.source.recipe.partition(" ")
    spec_id = int(number) if word == ESTIMATED and number.isdecimal() else 0
    return spec_id if isinstance(project.items.get(spec_id), EstimateSpec) else None


def with_data_made_by(project: Project, spec_id: int) -> tuple[Project, int]:
    """What is already there is not made again."""
    made = data_made_by(project, spec_id)
    alike = (
        i
        for i, own in project.data(made.kind).items()
        if own.source == made.source and fingerprint(own) == fingerprint(made)
    )
    return (
        (project, found)
        if (found := next(alike, None))
        else (project.adding(made), project.last_id + 1)
    )


def with_life_table_of(project: Project, spec_id: int) -> tuple[Project, int]:
    """From the corrected deaths; or a model, at the child mortality that was found."""
    spec, result = project.get(spec_id, EstimateSpec), estimated(project, spec_id)
    if spec.method == Method.CHILDREN_DEAD:
        both = float(np.asarray(result.fits[0].results[0].values))
        levels = tuple(
            ModelLevel(sex, child_mortality=own)
            for sex, own in child_mortality_by_sex(both).items()
        )
        notes = f"The log-quadratic model at the 5q0 of '{spec.name}'. {result.fits[0].headline}"
        table = LifeTableSpec(
            "Life table from children dead",
            Basis.LOG_QUADRATIC,
            levels=levels,
            notes=notes,
            area=result.area,
        )
    else:
        project, deaths_id = with_data_made_by(project, spec_id)
        used = {use.data for use in result.footing.uses}
        first, *others = (
            i
            for i in spec.data_ids
            if (own := project.get(i, DataSet)).kind == Kind.POPULATION and own in used
        )
        name = ", ".join(filter(None, ("Life table from corrected deaths", result.area)))
        table = LifeTableSpec(
            name, mortality_id=deaths_id, population_id=first, other_census_ids=tuple(others)
        )
    alike = (
        i for i, own in project.all(LifeTableSpec).items() if replace(own, name=table.name) == table
    )
    return (
        (project, found)
        if (found := next(alike, None))
        else (project.adding(table), project.last_id + 1)
    )


def with_what_it_makes(project: Project, spec_id: int) -> tuple[Project, int]:
    """A life table, fertility rates or migrants."""
    makes_a_table = project.get(spec_id, EstimateSpec).method in (
        *OF_COMPLETENESS,
        Method.CHILDREN_DEAD,
    )
    return (with_life_table_of if makes_a_table else with_data_made_by)(project, spec_id)


def with_scenario_using(project: Project, spec_id: int, scenario_id: int) -> Project:
    """What the estimate makes takes the place of the scenario's own, and of its paths."""
    project, made_id = with_what_it_makes(project, spec_id)
    field, *paths = {
        Kind.ASFR: ("fertility_id", "tfr"),
        Kind.NET_MIGRATION: ("migration_id", "net_migration"),
        None: ("life_table_id", "e0_male", "e0_female", "e0_both"),
    }[getattr(project.items[made_id], "kind", None)]
    changes: dict[str, Any] = {field: made_id, **dict.fromkeys(paths, NO_PATH)}
    return project.replacing(scenario_id, replace(project.get(scenario_id, Scenario), **changes))


def explain_step(
    result: IndirectResult, fit: Fitted, step: Step, row: int | None = None
) -> Explanation:
    def of(values: ArrayLike) -> float:
        own = np.asarray(values, dtype=np.float64)
        return float(own[row] if own.ndim else own)

    terms = [
        f"{name} = {figure(of(own))}" for name, own in step.terms.items() if np.isfinite(of(own))
    ]
    value = of(step.values)
    return Explanation(
        step.heading if row is None else f"{step.heading}, at {fit.rows[row]}",
        (
            f"{step.heading}: {step.formula}.",
            *[f"Here {', '.join(terms)}."] * bool(terms),
            f"That gives {figure(value)}."
            if np.isfinite(value)
            else "That gives no figure at this age.",
        ),
        (
            f"Method: {result.title}.",
            *dict.fromkeys(
                f"{use.name}: {use.data.source.describe()}."
                for use in result.footing.uses
                if use.data
            ),
        ),
    )
