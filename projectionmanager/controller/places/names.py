"""The names in a scenario that did not match as they are spelt, and settling them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from projectionmanager.controller.areas.finding import matches_of
from projectionmanager.controller.places.maps import joins
from projectionmanager.model.areas.places import Match, Matched, Place, Spelling
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.lineage import is_borrowed
from projectionmanager.model.footing import Ledger, listed
from projectionmanager.model.grouping import grouped
from projectionmanager.model.names import folded
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

AREAS, BOUNDARIES = "the areas", "the boundaries"


class Pairing(NamedTuple):
    place: Place
    source: str  # of the name
    against: str
    how: Matched
    likeliest: Place | None
    choices: tuple[Place, ...]  # those that nothing else has matched

    @property
    def is_open(self) -> bool:
        return self.how in (Matched.DOUBTFUL, Matched.FAILED)


def _paired(
    asked: Iterable[tuple[Place, str, Match]], known: Sequence[Place], against: str
) -> Iterator[Pairing]:
    for own in grouped(dict.fromkeys(asked), lambda own: own[1]).values():
        taken = {
            match.found for *_, match in own if match.how not in (Matched.NEAR, Matched.SETTLED)
        }
        free = tuple(place for j, place in enumerate(known) if j not in taken)
        for place, source, match in own:
            likeliest = None if match.likeliest is None else known[match.likeliest]
            yield Pairing(place, source, against, match.how, likeliest, free)


def pairings(project: Project, scenario: Scenario) -> list[Pairing]:
    """The areas' own data with the areas, and the areas with their boundaries."""
    if not scenario.areas:
        return []
    known, found = matches_of(project, scenario, scenario.area_data_ids)
    data = {i: project.get(i, DataSet) for i in found}
    asked = (
        (
            Place.of(data[i]),
            "the known states" if is_borrowed(data[i]) else data[i].source.in_short,
            match,
        )
        for i, match in found.items()
        if data[i].area and not (is_borrowed(data[i]) and match.how == Matched.FAILED)
    )
    every = list(_paired(asked, list(known.values()), AREAS))
    for join in joins(project, scenario).values():
        areas = (
            (replace(own, within=path[:-1]), AREAS, match)
            for (path, own), match in zip(join.areas.items(), join.matches, strict=True)
        )
        every += _paired(areas, [own.place for own in join.boundaries], BOUNDARIES)
    return every


def with_spelling(project: Project, spelling: Spelling) -> Project:
    others = (own for own in project.spellings if folded(own.name) != folded(spelling.name))
    return replace(project, spellings=(*others, spelling))


def enter_names(project: Project, scenario: Scenario, ledger: Ledger) -> None:
    for (how, source, against), own in grouped(
        pairings(project, scenario), lambda own: (own.how, own.source, own.against)
    ).items():
        pairs = listed(
            (f"{one.place.label} = {one.likeliest.name}" for one in own if one.likeliest), 12
        )
        if how == Matched.NEAR:
            ledger.notes.append(
                f"These names of {source} match {against} by near spelling: {pairs}."
            )
        elif how == Matched.DOUBTFUL:
            ledger.doubt(
                f"Some names of {source} are too doubtful to match with {against}. "
                f"Perhaps {pairs}. "
                "Settle these names (--match NAME=PLACE)."
            )
        elif how == Matched.FAILED and against != AREAS:  # data is warned of as not used
            names = listed((one.place.label for one in own), 12)
            ledger.doubt(
                f"No boundary is found for {names}. Settle these names (--match NAME=PLACE)."
            )
