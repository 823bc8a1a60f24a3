"""Finding a place by what the user types: Lagos, Lagos/Ikeja, a code, or a country."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePath

from projectionmanager.controller import reference
from projectionmanager.knowledge import packs
from projectionmanager.knowledge.places import nigeria
from projectionmanager.knowledge.places.matching import is_called, matched
from projectionmanager.knowledge.places.names import likeness, name_of
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.areas.places import Place
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.names import folded
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

COUNTRY = "country"
_OFFERED, _NEAR = 8, 0.6

_OF_ANY_FILE = ("census", "population", "pop", "table", "data", "by", "age", "ages", "and", "sex")


def known_places() -> list[Place]:
    """Nigeria and its states; and, as far as the packs are installed, LGAs and other countries."""
    countries = []
    if reference.has_world_data():
        world = packs.world_data()
        countries = [
            Place(name, code=str(code), level=COUNTRY)
            for name, code, is_country in zip(
                world.names, world.codes, world.is_country, strict=True
            )
            if is_country and name != nigeria.NATION.name
        ]
    return [nigeria.NATION, *(own.place for own in nigeria.states()), *countries, *nigeria.lgas()]


def is_nigerian(place: Place) -> bool:
    return place.path[0] == nigeria.NATION.name


def full_name(place: Place) -> str:
    """What finds this place and no other."""
    if place.level == "state":
        return place.name if place.spellings else f"{place.name} State"
    is_also_a_state = any(own.place.name == place.name for own in nigeria.states())
    return (
        f"{place.name} ({COUNTRY})" if place.level == COUNTRY and is_also_a_state else place.label
    )


def _called(text: str, places: Sequence[Place]) -> list[Place]:
    code = folded(text).replace(" ", "")
    for test in (
        lambda own: folded(text) == folded(full_name(own)) != folded(own.name),
        lambda own: code == own.code.casefold() or is_called(own, text),
        lambda own: (
            name_of(text).forms[1] & name_of(own.name, own.spellings).forms[2]
            and ("lga" in folded(text).split()) <= (own.level == "LGA")
        ),
        lambda own: own.level == COUNTRY and f" {folded(text)} " in f" {folded(own.name)} ",
    ):
        if found := [own for own in places if test(own)]:
            return found
    return []


def located(text: str, option: str = "place") -> Place:
    """A state comes before an LGA of its name. Any other doubt is a question."""
    places = known_places()
    found = _called(text, places) if folded(text) else []
    parent, _, name = (own.strip() for own in text.partition("/"))
    if not found and name and (above := _called(parent, places)):
        places = [own for own in places if own.within[-1:] == (above[0].name,)]
        found = _called(name, places)
        (match,) = matched([Place(name)], places)
        found = found or ([] if match.found is None else [places[match.found]])
    if any(own.level == "state" for own in found):
        found = [own for own in found if own.level != "LGA"]
    if len(found) == 1:
        return found[0]
    if found:
        raise ChoiceNeeded(f"Several places are called '{text}'.", option, map(full_name, found))
    scores = {own: likeness(name_of(name or text), name_of(own.name)) for own in places}
    near = [
        own for own in sorted(scores, key=scores.__getitem__, reverse=True) if scores[own] >= _NEAR
    ]
    unknown = f"No place is known as '{text}'.{_missing_packs()}"
    if near:
        raise ChoiceNeeded(unknown, option, map(full_name, near[:_OFFERED]))
    raise InputError(unknown)


def _missing_packs() -> str:
    wanted = {packs.NIGERIA: "Nigeria's LGAs", packs.WPP: "Other countries"}
    return "".join(
        f" {what} need the reference pack {name}."
        for name, what in wanted.items()
        if not packs.packs()[name].installed
    )


def guessed(data: DataSet) -> Place | None:
    """From its area, or else the nearest above it, or else its file. The user must confirm it."""
    path = data.area_path
    words = re.findall(r"[^\W\d_]+", PurePath(data.source.file).stem)
    stem = " ".join(word for word in words if word.lower() not in _OF_ANY_FILE)
    for text in (
        data.code * data.code.startswith(nigeria.NATION.code),
        "/".join(path[-2:]),
        *reversed(path),
        stem,
    ):
        with suppress(InputError):
            return located(text)
    return None


def place_names() -> list[str]:
    return list(map(full_name, known_places()))


def level_of(project: Project, scenario_id: int, paths: Sequence[AreaPath]) -> str:
    """What to call these areas together: LGAs or states, if they are all known as such."""
    whole = project.get(project.get(scenario_id, Scenario).base_id, DataSet).area
    lgas, states = (
        {own.path[-2:] for own in nigeria.lgas()},
        {own.place.name for own in nigeria.states()},
    )
    if all((whole, *own)[-2:] in lgas for own in paths):
        return "LGAs"
    return "states" if all(own[-1] in states for own in paths) else "areas"
