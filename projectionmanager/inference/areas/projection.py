"""Projecting many areas within a whole."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from projectionmanager.inference.areas.alignment import AreaAlignment
from projectionmanager.inference.areas.bases import bridged, counted_bases, rest_of_whole
from projectionmanager.inference.areas.cohort_changes import cohort_changes
from projectionmanager.inference.areas.levels import (
    Line,
    OwnInputs,
    own_fertility,
    own_mortality,
    own_sex_ratios,
)
from projectionmanager.inference.areas.migration import (
    area_migration,
    area_migration_rates,
    has_own_migration,
)
from projectionmanager.inference.scenarios.cohort_component import project
from projectionmanager.inference.scenarios.indicators import indicators
from projectionmanager.inference.scenarios.inputs import ScenarioInputs
from projectionmanager.model.areas.hierarchy import SEPARATOR, AreaPath
from projectionmanager.model.areas.result import AreasResult
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.lineage import SUM_OF_AREAS
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.errors import InputError
from projectionmanager.model.footing import Ledger
from projectionmanager.model.scenarios.projection import Projection, ProjectionResult
from projectionmanager.model.scenarios.scenario import (
    HALF_CONVERGED,
    AreaPlan,
    ProjectionMethod,
    Scenario,
)


def summed(areas: Projection, members: list[int]) -> Projection:
    """The projection of several areas as one, or of one alone."""

    def total(values: FloatArray) -> FloatArray:
        return np.asarray(values[members].sum(axis=0))

    parts, rates = areas.components, areas.components.migration_rates
    exposed, sizes = total(areas.exposed), areas.population[members, :-1].sum(axis=-1)

    def mean(values: FloatArray, axes: int, weights: FloatArray) -> FloatArray:
        own = values[members] if values.ndim > axes else values[None]
        weights = weights + 1e-12  # an empty group still has its rates
        return np.asarray((own * weights).sum(axis=0) / weights.sum(axis=0))

    components = replace(
        parts,
        base=total(parts.base),
        asfr=mean(parts.asfr, 2, areas.exposed[members]),
        survival=mean(parts.survival, 3, sizes[..., None]),
        e0=mean(parts.e0, 2, sizes),
        migrants=None if parts.migrants is None else total(parts.migrants),
        sex_ratio_at_birth=mean(parts.sex_ratio_at_birth, 1, areas.births[members].sum(axis=-1)),
        e0_adjustment=None
        if parts.e0_adjustment is None
        else mean(parts.e0_adjustment, 1, sizes.sum(axis=-1)),
        migration_rates=None if rates is None else mean(rates, 3, areas.population[members, :-1]),
    )
    flows = (areas.births, areas.deaths, areas.migrants, areas.trimmed, areas.adjustment)
    return Projection(components, total(areas.population), exposed, *map(total, flows))


def projected_areas(
    inputs: ScenarioInputs,
    whole: ProjectionResult,
    paths: Sequence[AreaPath],
    counts: Sequence[DataSet],
    lines: Sequence[Line],
) -> AreasResult:
    """Each area has a path, a count and its own inputs. `inputs` are the whole's."""
    scenario, ledger, parent = inputs.scenario, inputs.ledger, whole.projection.components
    if not paths or scenario.method != ProjectionMethod.STANDARD:
        raise InputError("Areas need the standard method, and a population for each area.")
    if len(set(paths)) < len(paths):
        twice = next(path for path in paths if paths.count(path) > 1)
        raise InputError(f"{twice[-1]} has two populations among the areas. Choose one.")
    earlier = [own.earlier_count for own, *_ in lines]
    changes = (
        cohort_changes(counts, earlier, inputs.grid, ledger) if scenario.cohort_changes else None
    )
    asfr, has_fertility = own_fertility(
        inputs, parent, lines, changes.fertility if changes else None
    )
    bases = counted_bases(
        counts, whole, ratio(asfr[:, 0].sum(axis=-1), parent.asfr[0].sum(), 1), ledger
    )
    estimated = [own.ages is None for own in counts]
    if (rest := rest_of_whole(counts, bases, whole, ledger.notes)) is not None:
        paths, lines = (
            [*paths, (f"Rest of {whole.area or 'the whole'}",)],
            [*lines, [OwnInputs(AreaPlan())]],
        )
        bases, asfr = np.concatenate([bases, rest[None]]), np.concatenate([asfr, parent.asfr[None]])
        has_fertility, estimated = np.append(has_fertility, False), [*estimated, False]
    bases = bridged(counts, bases, whole, scenario.controlled, ledger)
    survival, e0, has_mortality = own_mortality(inputs, whole, lines)
    components = replace(
        parent,
        base=bases,
        asfr=asfr,
        sex_ratio_at_birth=own_sex_ratios(inputs, parent, lines),
        survival=survival,
        e0=e0,
        migrants=area_migration(
            inputs, parent, bases, lines, closed=not is_only_a_sum(scenario, inputs.counts)
        ),
        migration_rates=area_migration_rates(
            inputs, parent, lines, changes.rates if changes else None
        ),
    )
    if not scenario.controlled:
        projected = project(components)
    elif has_fertility.any() or has_mortality.any() or changes:
        given = np.array([any(own.has_given_fertility for own in line) for line in lines])
        kept = given if given.any() else has_fertility  # borrowed levels give way to the user's
        alignment = AreaAlignment(components, whole.projection, kept, has_mortality)
        projected = project(components, whole.projection.population, alignment)
        projected = replace(projected, components=alignment.aligned())
        alignment.account(ledger, only_ratios=not given.any())
    else:
        projected = project(components, whole.projection.population)
    _note_changes(scenario, projected, paths, ledger)
    notes = tuple(note for note in dict.fromkeys(ledger.notes) if note not in whole.notes)
    differing = {
        "fertility": has_fertility.any() or bool(changes),
        "mortality": has_mortality.any(),
        "migration": bool(changes) or any(map(has_own_migration, lines)),
    }
    return AreasResult(
        whole.area or WHOLE,
        tuple(paths),
        projected,
        tuple(estimated),
        notes,
        ledger.footing,
        tuple(name for name, differs in differing.items() if differs),
    )


def is_only_a_sum(scenario: Scenario, base: DataSet) -> bool:
    """Whether the whole was made from its areas, and they go their own ways."""
    return bool(scenario.areas) and not scenario.controlled and base.source.recipe == SUM_OF_AREAS


def _note_changes(
    scenario: Scenario, projected: Projection, paths: Sequence[AreaPath], ledger: Ledger
) -> None:
    if scenario.controlled:
        shares = np.abs(ratio(projected.adjustment.sum(axis=-1), projected.totals[:, 1:], 0))
        largest = paths[shares.max(axis=1).argmax()][-1]
        size = (
            f"by at most {shares.max():.2%}, in {largest}"
            if shares.max() > 5e-5
            else "by under 0.01%"
        )
        ledger.notes.append(
            f"After each period the areas are scaled to the whole by age and sex, {size}."
        )
    if (trimmed := projected.trimmed.sum()) >= 0.5:
        ledger.notes.append(
            f"{trimmed:,.0f} emigrants from the areas are more than their age groups hold, and are "
            "left out."
        )
    if scenario.converging:
        ledger.notes.append(
            f"Each area's fertility closes half its gap to the whole's in {HALF_CONVERGED} years."
        )


def sum_of_results(whole: ProjectionResult, areas: AreasResult) -> ProjectionResult:
    """The whole as what its areas add up to."""
    projected = summed(areas.projection, list(range(len(areas.paths))))
    note = "The whole is the sum of its areas. Its own rates serve those that have none."
    return replace(
        whole, projection=projected, indicators=indicators(projected), notes=(*whole.notes, note)
    )


def area_result(whole: ProjectionResult, areas: AreasResult, path: AreaPath) -> ProjectionResult:
    """One area, or a zone of several, in the form of any other projection."""
    if not (members := areas.members.get(path)):
        raise InputError(f"The scenario '{whole.name}' has no area {SEPARATOR.join(path)}.")
    projected = summed(areas.projection, members)
    notes = areas.notes
    if any(areas.ages_estimated[i] for i in members):
        notes = ("This area's ages are estimated, not counted.", *notes)
    share = {
        "Base population": f"{SEPARATOR.join(path)}, within {whole.sources['Base population']}"
    }
    return replace(
        whole,
        area=areas.names[path],
        projection=projected,
        indicators=indicators(projected),
        sources={**whole.sources, **share},
        notes=(*notes, *whole.notes),
    )


def measured(
    areas: AreasResult, paths: Sequence[AreaPath], measure: Callable[[Projection], FloatArray]
) -> FloatArray:
    """[path, year]. The smallest areas are measured all at once."""
    of_smallest = cache(lambda: measure(areas.projection))
    return np.array(
        [
            of_smallest()[members[0]]
            if len(members) == 1
            else measure(summed(areas.projection, members))
            for members in (areas.members[path] for path in paths)
        ]
    )
