"""Running a scenario."""

from dataclasses import replace

import numpy as np

from projectionmanager.controller.caching import Memory, inputs_of, remembered
from projectionmanager.controller.scenario_inputs import ScenarioInputs, mortality_response
from projectionmanager.inference import draws, olabode
from projectionmanager.inference.indicators import indicators
from projectionmanager.inference.projection import project as standard_projection
from projectionmanager.knowledge import constants
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_table import LifeTableMethod, LifeTableSpec
from projectionmanager.model.progress import Progress, unwatched
from projectionmanager.model.project import Project
from projectionmanager.model.projection import ProjectionResult
from projectionmanager.model.scenario import ProjectionMethod, Scenario, Variant
from projectionmanager.model.uncertainty import Uncertainty

_MOST_DRAWN_YEARS = 2_000_000
_SOURCE_ORDER = ("Base population", "Mortality", "Fertility", "Migration")
_uncertainties: Memory[Uncertainty] = Memory(4)


@remembered(32)
def projection(project: Project, scenario_id: int) -> ProjectionResult:
    scenario = project.get(scenario_id, Scenario)
    inputs = ScenarioInputs(project, scenario)
    mortality = inputs.mortality()
    run = olabode.project if scenario.method == ProjectionMethod.OLABODE else standard_projection
    with np.errstate(over="ignore", invalid="ignore"):
        projected = run(inputs.components(mortality))
    if not (projected.totals < 1e100).all():
        raise InputError("The population grows beyond all bounds. Check the units of its rates.")
    if (trimmed := projected.trimmed.sum()) >= 0.5:
        first = inputs.grid.years[(projected.trimmed.sum(axis=-1) > 1e-6).argmax()]
        inputs.notes.append(
            f"Emigration is more than some age groups hold, first in {first:g}: "
            f"{trimmed:,.0f} emigrants in all are left out."
        )
    sources = {part: inputs.sources[part] for part in _SOURCE_ORDER}
    return ProjectionResult(
        scenario.name,
        inputs.base.area,
        scenario.method,
        projected,
        mortality,
        indicators(projected),
        sources | ({"Variant": scenario.variant.label} if scenario.variant else {}),
        tuple(dict.fromkeys(inputs.notes)),
    )


def with_method(project: Project, scenario_id: int, method: ProjectionMethod) -> Project:
    """The paper's method has its own life table, so the scenario's table changes with it."""
    scenario = replace(project.get(scenario_id, Scenario), method=method)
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


def by_standard_method(project: Project, scenario_id: int) -> list[ProjectionResult]:
    """What to show beside a scenario that follows the paper; nothing for any other."""
    if project.get(scenario_id, Scenario).method == ProjectionMethod.STANDARD:
        return []
    standard = projection(with_method(project, scenario_id, ProjectionMethod.STANDARD), scenario_id)
    return [replace(standard, name="Standard method")]


def variant_of(scenario: Scenario, variant: Variant) -> Scenario:
    name = scenario.name.removesuffix(
        f", {scenario.variant.label.lower()}" if scenario.variant else ""
    )
    return replace(scenario, name=f"{name}, {variant.label.lower()}", variant=variant)


def uncertainty(
    project: Project, scenario_id: int, progress: Progress = unwatched
) -> Uncertainty | None:
    """None unless the scenario asks for draws."""
    scenario = project.get(scenario_id, Scenario)
    if not scenario.draws:
        return None
    if scenario.method != ProjectionMethod.STANDARD:
        raise InputError("Uncertainty needs the standard method.")
    result = projection(project, scenario_id)
    if scenario.draws * result.grid.periods > _MOST_DRAWN_YEARS:
        most = _MOST_DRAWN_YEARS // result.grid.periods
        raise InputError(
            f"With {result.grid.periods} periods, at most {most:,} draws fit in memory."
        )

    def simulate() -> Uncertainty:
        drawn = draws.draw_assumptions(
            result.projection,
            constants.world_history(),
            scenario.draws,
            scenario.seed,
            scenario.base_error,
        )
        response = mortality_response(scenario, result.mortality.ages)
        return draws.simulate(
            result.projection, result.mortality, drawn, response, project.needs, progress
        )

    return _uncertainties.get((inputs_of(project, scenario_id), project.needs), simulate)
