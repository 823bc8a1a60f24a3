"""Choosing the areas of a scenario, and finding the data that is their own."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from projectionmanager.controller.areas.finding import keys_of, own_data
from projectionmanager.controller.data.companions import is_same_area
from projectionmanager.model.areas.hierarchy import leaves
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import LEVELS, MIGRATION_KINDS, MORTALITY_KINDS, Kind
from projectionmanager.model.data.lineage import is_borrowed
from projectionmanager.model.errors import InputError
from projectionmanager.model.grouping import grouped
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import AreaPlan, Scenario

_OWN_KINDS = (
    *MORTALITY_KINDS,
    Kind.AX,
    Kind.EX,
    Kind.ASFR,
    Kind.BIRTHS,
    Kind.WOMEN,
    *LEVELS,
    *MIGRATION_KINDS,
)
_TYPED = {
    **dict.fromkeys((Kind.TFR, Kind.ASFR, Kind.BIRTHS), ("tfr",)),
    **dict.fromkeys((*MORTALITY_KINDS, Kind.E0), ("e0_male", "e0_female")),
    Kind.NET_MIGRATION: ("net_migration",),
}
_SHARE_OF_A_WHOLE = 0.7


def with_areas(project: Project, scenario_id: int, area_ids: Sequence[int]) -> Project:
    """Project those of these populations that hold no other within the scenario's whole."""
    scenario = project.get(scenario_id, Scenario)
    whole = project.get(scenario.base_id, DataSet)
    wanted = set(area_ids)
    offered = {
        i: data for i, data in project.data(Kind.POPULATION, Kind.TOTAL).items() if i in wanted
    }
    by_age = {data.area_path for data in offered.values() if data.ages}
    parts = set(
        leaves([d for d in offered.values() if d.area and (d.ages or d.area_path not in by_age)])
    )
    chosen = [
        i
        for i, d in offered.items()
        if d in parts and i != scenario.base_id and not _is_the_whole(d, whole, parts)
    ]
    chosen = _nearest_counts(project, scenario, chosen)
    if not chosen:
        raise InputError("There are no populations of named areas to project within the whole.")
    # An area keeps its own levels when its population is taken from another source.
    levelled = [
        (project.get(plan.population_id, DataSet), plan)
        for plan in scenario.areas
        if plan.population_id and plan != AreaPlan(plan.population_id)
    ]

    def plan_for(area_id: int) -> AreaPlan:
        found = (plan for old, plan in levelled if is_same_area(old, offered[area_id]))
        return replace(next(found, AreaPlan()), population_id=area_id)

    plans = (*map(plan_for, chosen), *(plan for plan in scenario.areas if plan.zone))
    project = project.replacing(scenario_id, replace(scenario, areas=plans, cohort_changes=True))
    # Their own rates may have come with them. What the user has typed or chosen stays.
    scenario = project.get(scenario_id, Scenario)
    settled = {plan.key for plan in plans if plan != AreaPlan(plan.population_id, plan.zone)}
    settled |= {
        key
        for key, own in own_data(project, scenario).items()
        if key and not all(map(is_borrowed, own.values()))
    }
    files = {offered[i].source.file for i in chosen}
    own = [
        i
        for i, key in keys_of(project, scenario, _offered(project, scenario)).items()
        if key
        and key not in settled
        and not is_borrowed(data := project.get(i, DataSet))
        and (data.source.file in files or not is_same_area(data, whole))
    ]
    return with_area_data(project, scenario_id, own)


def _nearest_counts(project: Project, scenario: Scenario, ids: Sequence[int]) -> list[int]:
    """Of an area's counts of different years, the one nearest the base year."""
    start = scenario.base_year or max(project.get(scenario.base_id, DataSet).years, default=0)
    counts = {i: project.get(i, DataSet) for i in ids}

    def distance(data_id: int) -> float:
        return min((abs(year - start) for year in counts[data_id].years), default=0)

    areas = grouped(ids, lambda i: counts[i].area_path).values()
    return [i for own in areas for i in own if distance(i) == min(map(distance, own))]


def _offered(project: Project, scenario: Scenario) -> dict[int, DataSet]:
    """What areas can have of their own: rates, levels, migrants, and a count of another year."""
    bases = [
        project.get(plan.population_id, DataSet) for plan in scenario.areas if plan.population_id
    ]
    years = {year for data in bases for year in data.years}
    of_whole = set(project.closure(replace(scenario, areas=(), area_data_ids=()).uses))
    return {
        i: data
        for i, data in project.data(*_OWN_KINDS, Kind.POPULATION).items()
        if i not in of_whole
        and (
            data.kind in _OWN_KINDS
            or (
                data.years and years and data.years[-1] < max(years) and not years & set(data.years)
            )
        )
    }


def with_new_areas(project: Project, scenario_id: int, data_sets: Iterable[DataSet]) -> Project:
    grown = project.adding(*data_sets)
    return with_areas(grown, scenario_id, range(project.last_id + 1, grown.last_id + 1))


def _is_the_whole(data: DataSet, whole: DataSet, parts: Collection[DataSet]) -> bool:
    """By its name and its size: a state may be called as its country is, or a town as its state."""
    if data.within or not is_same_area(data, whole):
        return False
    size = data.everyone()[-1]
    others = sum(own.everyone()[-1] for own in parts if own is not data)
    return bool(
        size >= _SHARE_OF_A_WHOLE * others and size >= _SHARE_OF_A_WHOLE / 2 * whole.everyone()[-1]
    )


def with_area_data(project: Project, scenario_id: int, ids: Iterable[int]) -> Project:
    """Give the areas those of these rates, levels, migrants and earlier counts that are theirs.

    Each takes the place of what its area had of the same kind, typed levels included.
    """
    scenario = project.get(scenario_id, Scenario)
    offered, plans = _offered(project, scenario), {plan.key: plan for plan in scenario.areas}
    given = [i for i in (*scenario.area_data_ids, *ids) if i in offered]
    keys, old = keys_of(project, scenario, given), set(scenario.area_data_ids)
    linked: dict[object, int] = {}
    for data_id in given:
        data, key = offered[data_id], keys[data_id]
        # What is of no area is kept too, so that it is warned of, and its name can be settled.
        linked[key or data.area_path, data.kind, is_borrowed(data)] = data_id
        if key in plans and data_id not in old and not is_borrowed(data):
            cleared: dict[str, Any] = dict.fromkeys(_TYPED.get(data.kind, ()))
            plans[key] = replace(plans[key], **cleared)
    changed = replace(
        scenario, areas=tuple(plans.values()), area_data_ids=tuple(sorted(linked.values()))
    )
    return project.replacing(scenario_id, changed)


def with_new_area_data(project: Project, scenario_id: int, data_sets: Iterable[DataSet]) -> Project:
    grown = project.adding(*data_sets)
    return with_area_data(grown, scenario_id, range(project.last_id + 1, grown.last_id + 1))


def data_of_areas(project: Project, area_ids: Iterable[int]) -> list[int]:
    """The rates, levels and migrants that are of these areas or their zones. Their sum is last."""
    whole = project.get(project.last_id, DataSet).area
    together = Scenario("", project.last_id, 0, areas=tuple(map(AreaPlan, area_ids)))
    others = [i for i, data in project.data(*_OWN_KINDS).items() if data.area != whole]
    return [i for i, key in keys_of(project, together, others).items() if key is not None]
