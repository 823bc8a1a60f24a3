"""Running a scenario."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from projectionmanager.controller.areas.finding import area_paths
from projectionmanager.controller.areas.own_inputs import lines_of
from projectionmanager.controller.caching import Memory, inputs_of, remembered
from projectionmanager.controller.life_tables.recipes import life_table_for
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.controller.scenarios.needs import needs_of
from projectionmanager.controller.scenarios.recipes import with_method
from projectionmanager.inference.areas.projection import (
    area_result,
    is_only_a_sum,
    projected_areas,
    sum_of_results,
)
from projectionmanager.inference.areas.uncertainty import area_uncertainty, share_errors
from projectionmanager.inference.scenarios import draws
from projectionmanager.inference.scenarios.base import base_of, base_population, grid_of
from projectionmanager.inference.scenarios.borrowing import Borrowed, completed
from projectionmanager.inference.scenarios.inputs import ScenarioInputs
from projectionmanager.inference.scenarios.mortality import mortality_response
from projectionmanager.inference.scenarios.scenario import run_scenario
from projectionmanager.knowledge import constants
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.areas.result import AreasResult
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.footing import Ledger
from projectionmanager.model.progress import Progress, unwatched
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import ProjectionMethod, Scenario
from projectionmanager.model.scenarios.uncertainty import Uncertainty

_MOST_DRAWN_YEARS = 2_000_000
_uncertainties: Memory[Uncertainty] = Memory(4)


def inputs_for(project: Project, scenario: Scenario) -> ScenarioInputs:
    counts, ledger = project.get(scenario.base_id, DataSet), Ledger()
    inputs = ScenarioInputs(
        scenario,
        counts,
        base_of(scenario, counts),
        grid_of(scenario, counts, ledger.notes),
        life_table(project, scenario.life_table_id) if scenario.life_table_id else None,
        project.optional(scenario.fertility_id),
        project.optional(scenario.migration_id),
        constants.world_history(),
        constants.log_quadratic(),
        ledger,
    )
    return completed(inputs, _borrowed(project, scenario)) if scenario.borrowed_ids else inputs


def _borrowed(project: Project, scenario: Scenario) -> Borrowed:
    data = {project.get(i, DataSet).kind: i for i in scenario.borrowed_ids}
    table = None
    if rates := data.get(Kind.MX):
        alone = project.only([rates])
        alone = alone.adding(replace(life_table_for(alone, rates), name=alone.items[rates].name))
        table = life_table(alone, alone.last_id)
    return Borrowed({kind: project.get(i, DataSet) for kind, i in data.items()}, table)


def paths_in_use(project: Project, scenario: Scenario) -> Scenario:
    """With the paths that it borrows, as far as they can be worked out."""
    with suppress(InputError):
        return inputs_for(project, scenario).scenario if scenario.borrowed_ids else scenario
    return scenario


@remembered(32)
def _by_its_own_rates(project: Project, scenario_id: int) -> ProjectionResult:
    return run_scenario(inputs_for(project, project.get(scenario_id, Scenario)))


def projection(project: Project, scenario_id: int) -> ProjectionResult:
    scenario, whole = project.get(scenario_id, Scenario), _by_its_own_rates(project, scenario_id)
    if is_only_a_sum(scenario, project.get(scenario.base_id, DataSet)):
        return sum_of_results(whole, area_projections(project, scenario_id))
    return whole


@remembered(4)
def area_projections(project: Project, scenario_id: int) -> AreasResult:
    scenario, whole = project.get(scenario_id, Scenario), _by_its_own_rates(project, scenario_id)
    inputs, paths = inputs_for(project, scenario), area_paths(project, scenario)
    counts, lines = (
        [project.get(i, DataSet) for i in paths],
        lines_of(project, scenario, inputs.ledger),
    )
    return projected_areas(inputs, whole, list(paths.values()), counts, lines)


def in_areas(
    project: Project, scenario_id: int, paths: Iterable[AreaPath]
) -> list[ProjectionResult]:
    whole, areas = projection(project, scenario_id), area_projections(project, scenario_id)
    return [area_result(whole, areas, path) for path in paths]


def in_area(project: Project, scenario_id: int, area: AreaPath) -> ProjectionResult:
    """The projection of one area or zone; with no path, of the whole."""
    return in_areas(project, scenario_id, [area])[0] if area else projection(project, scenario_id)


def by_standard_method(project: Project, scenario_id: int) -> list[ProjectionResult]:
    """What to show beside a scenario that follows the paper; nothing for any other."""
    if project.get(scenario_id, Scenario).method == ProjectionMethod.STANDARD:
        return []
    standard = projection(with_method(project, scenario_id, ProjectionMethod.STANDARD), scenario_id)
    return [replace(standard, name="Standard method")]


def uncertainty(
    project: Project, scenario_id: int, progress: Progress = unwatched, area: AreaPath = ()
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
        response = mortality_response(scenario, constants.world_history(), result.mortality.ages)
        return draws.simulate(
            result.projection, result.mortality, drawn, response, project.needs, progress
        )

    spread = _uncertainties.get((inputs_of(project, scenario_id), project.needs), simulate)
    return _of_area(project, scenario_id, spread, result, area) if area else spread


def _of_area(
    project: Project, scenario_id: int, spread: Uncertainty, whole: ProjectionResult, area: AreaPath
) -> Uncertainty:
    areas = area_projections(project, scenario_id)
    own = area_result(whole, areas, area)
    return area_uncertainty(
        spread,
        share_errors(areas, area),
        (whole, own),
        (needs_of(project, whole), needs_of(project, own)),
        project.get(scenario_id, Scenario).seed,
    )


def check_base(project: Project, scenario: Scenario) -> None:
    """Raise an error if its base, its years or its sexes cannot be projected."""
    base_population(inputs_for(project, replace(scenario, life_table_id=None, borrowed_ids=())))
