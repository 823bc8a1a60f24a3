"""From a scenario's inputs to its result."""

import numpy as np

from projectionmanager.inference.life_tables.life_table import survival_ratios
from projectionmanager.inference.scenarios import cohort_component, olabode
from projectionmanager.inference.scenarios.base import base_population, natural_step
from projectionmanager.inference.scenarios.fertility import fertility_by_period, sex_ratio_by_period
from projectionmanager.inference.scenarios.indicators import indicators
from projectionmanager.inference.scenarios.inputs import ScenarioInputs
from projectionmanager.inference.scenarios.migration import migration_by_period
from projectionmanager.inference.scenarios.mortality import mortality_by_period
from projectionmanager.inference.scenarios.variants import with_variant
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_tables import LifeTable
from projectionmanager.model.scenarios.projection import Components, ProjectionResult
from projectionmanager.model.scenarios.scenario import ProjectionMethod

_SOURCE_ORDER = ("Base population", "Mortality", "Fertility", "Migration")


def run_scenario(inputs: ScenarioInputs) -> ProjectionResult:
    scenario = inputs.scenario
    mortality = mortality_by_period(inputs)
    method = olabode if scenario.method == ProjectionMethod.OLABODE else cohort_component
    with np.errstate(over="ignore", invalid="ignore"):
        projected = method.project(components_of(inputs, mortality))
    if not (projected.totals < 1e100).all():
        raise InputError("The population grows beyond all bounds. Check the units of its rates.")
    if (trimmed := projected.trimmed.sum()) >= 0.5:
        first = inputs.grid.years[(projected.trimmed.sum(axis=-1) > 1e-6).argmax()]
        inputs.notes.append(
            f"Emigration is more than some age groups hold, first in {first:g}: "
            f"{trimmed:,.0f} emigrants in all are left out."
        )
    sources = {part: inputs.sources[part] + inputs.borrowed.get(part, "") for part in _SOURCE_ORDER}
    return ProjectionResult(
        scenario.name,
        inputs.base.area,
        scenario.method,
        projected,
        mortality,
        indicators(projected),
        sources | ({"Variant": scenario.variant.label} if scenario.variant else {}),
        tuple(dict.fromkeys(inputs.notes)),
        inputs.ledger.footing,
        shown_width=natural_step(inputs.base),
    )


def components_of(inputs: ScenarioInputs, mortality: LifeTable) -> Components:
    """The base, and the survival, fertility and migration of each period."""
    scenario, grid = inputs.scenario, inputs.grid
    by_paper = scenario.method == ProjectionMethod.OLABODE
    if by_paper:
        inputs.notes.append(
            "The births that the paper's factor drops are counted among the deaths."
        )
    sex_ratio = sex_ratio_by_period(inputs)
    components = Components(
        grid,
        base_population(inputs),
        (olabode.survival_ratios if by_paper else survival_ratios)(mortality, grid.ages),
        fertility_by_period(inputs),
        sex_ratio,
        mortality.e0,
        *migration_by_period(inputs),
        timing=scenario.migration_timing,
    )
    return with_variant(components, scenario.variant)
