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
