"""Giving a scenario the rates of a place, for whatever it lacks."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from itertools import count
from typing import Any

import numpy as np

from projectionmanager.controller.areas.finding import matches_of
from projectionmanager.controller.areas.plans import with_area_data, with_new_areas
from projectionmanager.controller.data.companions import is_same_area
from projectionmanager.controller.places import nigeria
from projectionmanager.controller.places.countries import un_figures, un_totals
from projectionmanager.controller.places.locating import full_name, is_nigerian, located
from projectionmanager.controller.scenarios.recipes import (
    has_fertility,
    has_mortality,
    scenario_for,
)
from projectionmanager.controller.scenarios.results import in_area, projection
from projectionmanager.inference.areas.known_ages import with_ages_of
from projectionmanager.inference.scenarios.base import base_of
from projectionmanager.knowledge.places.nigeria import NATION
from projectionmanager.model.areas.places import Place
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.lineage import BORROWED, fingerprint, is_borrowed, source_of
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.names import same_area
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import HALF_CONVERGED, Scenario

_SAME_PEOPLE = 0.2  # how far a base may lie from a place's official total, and still be of it


def _borrowed(data: DataSet) -> DataSet:
    return replace(data, source=replace(data.source, recipe=BORROWED))


def _holding(project: Project, data_sets: Iterable[DataSet]) -> tuple[Project, tuple[int, ...]]:
    """With these in it, unless it has them already; and their ids."""

    def key(data: DataSet) -> object:
        return data.kind, data.area_path, data.years, fingerprint(data)

    wanted = {key(own): _borrowed(own) for own in data_sets}
    held = {key(own): i for i, own in project.all(DataSet).items() if is_borrowed(own)}
    new = [own for own in wanted if own not in held]
    held |= zip(new, count(project.last_id + 1), strict=False)
    return project.adding(*(wanted[own] for own in new)), tuple(held[own] for own in wanted)


def nation_and_states(project: Project, areas: Iterable[DataSet], **changes: Any) -> Project:
    base = project.adding(nigeria.populations()[NATION])
    made = base.adding(Scenario("The nation and its states", base.last_id, **changes))
    return with_rates_of(with_new_areas(made, made.last_id, areas), made.last_id, NATION)


def _states_tfr(state: Place, converging: bool) -> DataSet:
    """As it is when all the states are projected within the nation."""
    states = [own for place, own in nigeria.populations().items() if place.level == state.level]
    nation, own = nigeria.nations_rates()[Kind.TFR], nigeria.states_fertility()[state]
    made = nation_and_states(Project(), states, end_year=2100, step=1, converging=converging)
    (scenario_id,) = made.all(Scenario)
    whole, result = projection(made, scenario_id), in_area(made, scenario_id, state.path[1:])
    ratios = result.projection.components.tfr / whole.projection.components.tfr
    by_period = np.interp(np.add(nation.years, 2), whole.grid.period_starts, ratios)
    earlier = own.values.ravel() / nation.values.ravel()[: len(own.years)]
    by_period[: len(earlier)] *= earlier / earlier[-1]
    notes = f"The gap to the nation's fertility halves in {HALF_CONVERGED} years." * converging
    return own.revised(
        values=(by_period * nation.values.ravel()).round(3), years=nation.years, notes=notes
    )


def _rates(place: Place, base: DataSet, converging: bool, has_areas: bool) -> list[DataSet]:
    year = base.years[0]
    if is_nigerian(place):
        state = nigeria.state_of(place)
        rates, everyone = (
            nigeria.nations_rates(bool(state) or has_areas),
            nigeria.nations_total(year),
        )
        if state:
            rates[Kind.TFR] = _states_tfr(state.place, converging)
    else:
        rates, everyone = un_figures(place.name, year), un_totals(place.name, year).sum()
        del rates[Kind.POPULATION]
    share, migrants = base.everyone()[0] / everyone, rates[Kind.NET_MIGRATION]
    if share < 1 - _SAME_PEOPLE:
        rates[Kind.NET_MIGRATION] = replace(
            migrants, values=share * migrants.values, name=f"{migrants.name}, {share:.2%} of it"
        )
    return list(rates.values())


def with_rates_of(project: Project, scenario_id: int, place: Place | None) -> Project:
    """Within Nigeria as a whole, areas that are its states get their own fertility too."""
    old = project.get(scenario_id, Scenario)
    dropped = {
        i
        for i in (*old.borrowed_ids, *old.area_data_ids, old.beside_id)
        if i and is_borrowed(project.get(i, DataSet))
    }
    scenario = replace(
        old,
        place="",
        borrowed_ids=(),
        area_data_ids=tuple(i for i in old.area_data_ids if i not in dropped),
        beside_id=None if old.beside_id in dropped else old.beside_id,
    )
    if place:
        base = base_of(scenario, project.get(scenario.base_id, DataSet))
        project, ids = _holding(
            project, _rates(place, base, scenario.converging, bool(scenario.areas))
        )
        scenario = replace(
            scenario, place=full_name(place), borrowed_ids=ids, shifting_patterns=True
        )
        official = nigeria.official_totals(place) if is_nigerian(place) else None
        if (
            official
            and not scenario.beside_id
            and base.years[0] < official.years[-1]
            and abs(base.everyone()[0] / nigeria.grown_to(official, base.years[0]) - 1)
            < _SAME_PEOPLE
        ):
            project, (beside,) = _holding(project, [official])
            scenario = replace(scenario, beside_id=beside)
    project = project.replacing(scenario_id, scenario)
    if place == NATION and scenario.areas:
        project = _with_states_fertility(project, scenario_id)
    in_use = {i for item in project.items.values() for i in item.uses}
    return project.without(dropped - in_use)


def _with_states_fertility(project: Project, scenario_id: int) -> Project:
    scenario = project.get(scenario_id, Scenario)
    grown, ids = _holding(project, nigeria.states_fertility().values())
    known, found = matches_of(grown, scenario, ids)
    places = list(known.values())
    states = {places[own.found].path for own in found.values() if own.found is not None}
    inside = [
        own for own in places if any(own.path[:n] in states for n in range(len(own.path) + 1))
    ]
    # A few LGAs bear the names of states.
    return with_area_data(grown, scenario_id, ids) if 2 * len(inside) >= len(places) else project


def with_convergence(project: Project, scenario_id: int, converging: bool) -> Project:
    scenario = replace(project.get(scenario_id, Scenario), converging=converging)
    project = project.replacing(scenario_id, scenario)
    return (
        with_rates_of(project, scenario_id, located(borrowed_state(project, scenario)))
        if borrowed_state(project, scenario)
        else project
    )


def borrowed_state(project: Project, scenario: Scenario) -> str:
    """The code of the state whose fertility it takes, if any."""
    return next(
        (own.code for i in scenario.borrowed_ids if (own := project.get(i, DataSet)).within), ""
    )


def with_ages(project: Project, totals_id: int, place: Place) -> Project:
    """Adds a population by age for these totals."""
    totals = project.get(totals_id, DataSet)
    if is_nigerian(place):
        pattern = population_of(place)
    else:
        pattern = un_figures(place.name, max(totals.years, default=date.today().year))[
            Kind.POPULATION
        ]
    credit = (
        f"The totals of '{totals.name}', with the ages of '{pattern.name}' "
        f"({pattern.source.credit})"
    )
    notes = (
        f"The base has no ages of its own. They are those of {place.name} in {pattern.years[0]:g}."
    )
    made = replace(
        with_ages_of(totals, pattern), source=source_of(credit, [totals], BORROWED), notes=notes
    )
    return project.adding(made)


def population_of(place: Place) -> DataSet:
    if not (found := nigeria.populations().get(place)):
        raise InputError(f"The reference pack has no population for {place.label}.")
    return found


def with_own_instead(project: Project, first_new: int) -> Project:
    """Scenarios take the rates that were just added for their area, in place of borrowed ones."""
    for scenario_id, scenario in project.all(Scenario).items():
        if not scenario.borrowed_ids:
            continue
        base = project.get(scenario.base_id, DataSet)
        apart = [
            i
            for i, own in project.all(DataSet).items()
            if i != scenario.base_id
            and (i < first_new or (own.area and not is_same_area(own, base)))
        ]
        apart += [
            i
            for i, own in project.all(LifeTableSpec).items()
            if i < first_new or (own.area not in ("", WHOLE) and not same_area(own.area, base.area))
        ]
        new, bare = (
            scenario_for(project, scenario.base_id, apart=apart),
            replace(scenario, borrowed_ids=()),
        )
        fields = ["life_table_id", "e0_male", "e0_female", "e0_both"] * (not has_mortality(bare))
        fields += ["fertility_id", "tfr"] * (not has_fertility(bare))
        project = project.replacing(
            scenario_id, replace(scenario, **{own: getattr(new, own) for own in fields})
        )
    return project
