"""Gathering what each area of a scenario has of its own."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from projectionmanager.controller.areas.finding import area_paths, own_data
from projectionmanager.controller.life_tables.recipes import best_mortality, life_table_for
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.inference.areas.levels import Key, Line, OwnInputs
from projectionmanager.inference.data.derived import fertility_from_births
from projectionmanager.model.areas.hierarchy import SEPARATOR
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import MORTALITY_KINDS, Kind
from projectionmanager.model.footing import Ledger
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import AreaPlan, Scenario


def lines_of(project: Project, scenario: Scenario, ledger: Ledger) -> list[Line]:
    """For each area, its own inputs and then those of each zone above it."""
    paths = area_paths(project, scenario)
    linked, plans = own_data(project, scenario), {plan.key: plan for plan in scenario.areas}

    @cache
    def own(key: Key) -> OwnInputs:
        plan, data = plans.get(key, AreaPlan(zone=str(key))), linked.get(key, {})
        if not data:
            return OwnInputs(plan)
        people = {key: project.get(key, DataSet)} if isinstance(key, int) else {}
        rates = {i: own for i, own in data.items() if own.kind != Kind.POPULATION}
        earlier = next((own for i, own in data.items() if i not in rates), None)
        return replace(_gathered(plan, people | rates, ledger), earlier_count=earlier)

    return [
        [own(i), *(own(SEPARATOR.join(path[:depth])) for depth in range(len(path) - 1, 0, -1))]
        for i, path in paths.items()
    ]


def _gathered(plan: AreaPlan, data: Mapping[int, DataSet], ledger: Ledger) -> OwnInputs:
    by_kind, table = {own.kind: own for own in data.values()}, None
    alone = Project(data)
    has_mortality = not by_kind.keys().isdisjoint(MORTALITY_KINDS)
    for mortality_id in best_mortality(alone, list(data))[:1] if has_mortality else ():
        spec = life_table_for(alone, mortality_id)
        if by_kind.get(Kind.DEATHS) is data[mortality_id]:
            spec = replace(spec, population_id=spec.population_id or plan.population_id)
        with_table = alone.adding(spec)
        table = life_table(with_table, with_table.last_id)
    women = by_kind.get(Kind.WOMEN) or by_kind.get(Kind.POPULATION)
    births = None if Kind.ASFR in by_kind else by_kind.get(Kind.BIRTHS)
    if births and women and (rates := fertility_from_births(births, [women], ledger)):
        by_kind[Kind.ASFR] = rates
    return OwnInputs(plan, table, by_kind)
