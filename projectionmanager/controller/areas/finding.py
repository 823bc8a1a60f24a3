"""The areas of a scenario as places, and which of them each data set is of."""

from collections.abc import Iterable

from projectionmanager.inference.areas.levels import Key
from projectionmanager.knowledge.places import nigeria
from projectionmanager.knowledge.places.matching import is_called, matched
from projectionmanager.model.areas.hierarchy import SEPARATOR, AreaPath
from projectionmanager.model.areas.places import Match, Matched, Place
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.lineage import is_borrowed
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.errors import ChoiceNeeded
from projectionmanager.model.grouping import grouped
from projectionmanager.model.names import same_area
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

_FERTILITY = (Kind.TFR, Kind.ASFR, Kind.BIRTHS)


def area_paths(project: Project, scenario: Scenario) -> dict[int, AreaPath]:
    """Each area's path below the whole, by the id of its population."""
    ids = [plan.population_id for plan in scenario.areas if plan.population_id]
    paths = [project.get(i, DataSet).area_path for i in ids]
    whole = project.get(scenario.base_id, DataSet).area
    while paths and min(map(len, paths)) > 1 and len({path[0] for path in paths}) == 1:
        paths = [path[1:] for path in paths]
    own = (
        path[1:] if len(path) > 1 and (path[0] == WHOLE or same_area(whole, path[0])) else path
        for path in paths
    )
    return dict(zip(ids, own, strict=True))


def places_of(project: Project, scenario: Scenario) -> dict[Key, Place]:
    """Its zones and its areas, within the whole."""
    whole = project.get(scenario.base_id, DataSet).area_path or (WHOLE,)
    paths = area_paths(project, scenario)
    zones = {path[:depth] for path in paths.values() for depth in range(1, len(path))}
    return {
        **{SEPARATOR.join(zone): Place(zone[-1], (*whole, *zone[:-1])) for zone in sorted(zones)},
        **{
            i: Place(path[-1], (*whole, *path[:-1]), project.get(i, DataSet).code)
            for i, path in paths.items()
        },
    }


def matches_of(
    project: Project, scenario: Scenario, ids: Iterable[int]
) -> tuple[dict[Key, Place], dict[int, Match]]:
    """Each source is matched alone, since several may have figures for one area."""
    known, found = places_of(project, scenario), dict[int, Match]()
    whole, data = project.get(scenario.base_id, DataSet), {i: project.get(i, DataSet) for i in ids}
    for alike in grouped(data, lambda i: (data[i].source.file, data[i].source.credit)).values():
        asked = grouped(alike, lambda i: Place.of(data[i]))
        places = map(nigeria.with_spellings, asked)
        candidates = map(nigeria.with_spellings, known.values())
        for place, match in zip(asked, matched(places, candidates, project.spellings), strict=True):
            # Nigeria is not a misspelling of Niger.
            is_whole = match.how in (Matched.NEAR, Matched.DOUBTFUL) and same_area(
                place.name, whole.area
            )
            found |= dict.fromkeys(
                asked[place], Match(Matched.FAILED) if is_whole or not place.name else match
            )
    return known, found


def keys_of(project: Project, scenario: Scenario, ids: Iterable[int]) -> dict[int, Key | None]:
    """The area or zone that each data set is of."""
    known, found = matches_of(project, scenario, ids)
    keys = list(known)
    return {i: None if own.found is None else keys[own.found] for i, own in found.items()}


def own_data(project: Project, scenario: Scenario) -> dict[Key | None, dict[int, DataSet]]:
    """By area or zone; under None, what is of none of them. Borrowed fertility gives way."""
    found: dict[Key | None, dict[int, DataSet]] = {}
    if scenario.area_data_ids:
        for data_id, key in keys_of(project, scenario, scenario.area_data_ids).items():
            found.setdefault(key, {})[data_id] = project.get(data_id, DataSet)
    for key, own in found.items():
        if key is None or any(d.kind in _FERTILITY and not is_borrowed(d) for d in own.values()):
            found[key] = {i: data for i, data in own.items() if not is_borrowed(data)}
    return found


def area_called(project: Project, scenario_id: int, name: str | None) -> AreaPath:
    if not name:
        return ()
    scenario = project.get(scenario_id, Scenario)
    whole = project.get(scenario.base_id, DataSet).area_path or (WHOLE,)
    places = places_of(project, scenario).values()
    found = [own.path[len(whole) :] for own in places if is_called(own, name) or name == own.code]
    if len(highest := [own for own in found if len(own) == min(map(len, found))]) != 1:
        choices = (own.label for own in places if not found or own.path[len(whole) :] in found)
        raise ChoiceNeeded(f"The scenario has no one area called '{name}'.", "only", choices)
    return highest[0]
