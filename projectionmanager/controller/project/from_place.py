"""A project made from what is known of a place."""

from dataclasses import replace

from projectionmanager.controller.areas.plans import with_new_areas
from projectionmanager.controller.places import nigeria
from projectionmanager.controller.places.borrowing import population_of, with_ages, with_rates_of
from projectionmanager.controller.places.locating import is_nigerian
from projectionmanager.controller.project.from_un import carried_to, un_project, whole_year
from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.scenarios.recipes import usual_end
from projectionmanager.controller.scenarios.results import projection
from projectionmanager.knowledge.places.nigeria import CENSUS_YEAR, PROJECTION_YEAR, credit, states
from projectionmanager.model.areas.hierarchy import leaves
from projectionmanager.model.areas.places import Place
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

# The standard error of a base. The nation's is its gap to the UN's. A state's is that of either of
# two projections whose shares of the nation differ by a median of 7.5 %.
_NATIONS_ERROR, _PARTS_ERROR = 0.03, 0.08
_NOTABLE_GAP = 0.1


def place_project(place: Place, base_year: float | None = None) -> Project:
    """With the smallest known areas within it."""
    if not is_nigerian(place):
        return un_project(place.name, base_year)
    year = whole_year(base_year or PROJECTION_YEAR)
    project = new_project([population_of(place)] if year >= PROJECTION_YEAR else [])
    if not project.items:
        project = _census(place, year)
    base_id, scenario_id = project.last_id, project.last_id + 1
    error = _PARTS_ERROR if place.within else _NATIONS_ERROR
    project = project.adding(
        Scenario(
            f"Projection of {place.name}",
            base_id,
            usual_end(year),
            base_error=error,
            un_country=place.name * (not place.within),
        )
    )
    if year not in (CENSUS_YEAR, PROJECTION_YEAR):
        with_rates = with_rates_of(project, scenario_id, place)
        project = project.replacing(base_id, carried_to(with_rates, scenario_id, year))
    inside = [
        own for own in nigeria.populations().values() if own.within[: len(place.path)] == place.path
    ]
    if year < PROJECTION_YEAR:  # only the states have a count of that time
        totals = (nigeria.official_totals(own.place) for own in states() if not place.within)
        inside = [replace(own, name="") for own in totals if own]
    project = with_new_areas(project, scenario_id, leaves(inside)) if inside else project
    project = with_rates_of(project, scenario_id, place)
    state = nigeria.state_of(place)
    return (
        _with_past_migration(project, state.place) if state and year >= PROJECTION_YEAR else project
    )


def _with_past_migration(project: Project, state: Place) -> Project:
    """Say so, where births and deaths are far from explaining the state's official growth."""
    past = _census(state, CENSUS_YEAR)
    past = past.adding(Scenario("Since the census", past.last_id, PROJECTION_YEAR, step=1))
    ours = projection(with_rates_of(past, past.last_id, state), past.last_id).projection.totals[-1]
    official = population_of(state).everyone()[0]
    if abs(ours / official - 1) < _NOTABLE_GAP:
        return project
    ((data_id, data),) = project.data(Kind.NET_MIGRATION).items()
    notes = (
        f"{data.notes} That may matter here: on the same terms, {state.name}'s census of "
        f"{CENSUS_YEAR} grows "
        f"to {abs(ours / official - 1):.0%} {'more' if ours > official else 'less'} than the "
        "Commission's figure for "
        f"{PROJECTION_YEAR}. Give its net migration, if known."
    )
    return project.replacing(data_id, replace(data, notes=notes))


def _census(place: Place, year: int) -> Project:
    if year < CENSUS_YEAR or not (official := nigeria.official_totals(place)):
        first = PROJECTION_YEAR if place.level == "LGA" else CENSUS_YEAR
        raise InputError(f"The figures for {place.name} start in {first}, after {year} (--from).")
    census = official.in_year(CENSUS_YEAR)
    census = replace(census, name="", source=replace(census.source, credit=credit("census")))
    return with_ages(new_project([census]), 1, place)
