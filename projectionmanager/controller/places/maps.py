"""Joining a scenario's areas to boundaries, and the figures that a map shows."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from projectionmanager.controller.areas.finding import places_of
from projectionmanager.controller.scenarios.results import area_projections
from projectionmanager.inference.areas.projection import measured
from projectionmanager.inference.scenarios.indicators import indicators
from projectionmanager.inference.scenarios.needs import planning_needs, with_causes
from projectionmanager.knowledge.importing.files.boundary_files import read_features
from projectionmanager.knowledge.places import nigeria
from projectionmanager.knowledge.places.matching import matched
from projectionmanager.knowledge.places.names import name_of
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.areas.places import Boundary, Match, Place
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.errors import InputError
from projectionmanager.model.footing import listed
from projectionmanager.model.grouping import grouped
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import Projection
from projectionmanager.model.scenarios.scenario import Scenario

GROWTH = "growth_since_base"
_NEARLY_ALL = 0.9


class Join(NamedTuple):
    """The areas of one level, matched with the boundaries of one source."""

    areas: dict[AreaPath, Place]
    boundaries: Sequence[Boundary]
    matches: Sequence[Match]

    @property
    def outlines(self) -> dict[AreaPath, Boundary]:
        pairs = zip(self.areas, self.matches, strict=True)
        return {path: self.boundaries[own.found] for path, own in pairs if own.found is not None}


def joins(project: Project, scenario: Scenario) -> dict[int, Join]:
    """By depth below the whole. The user's own boundaries come before the pack's."""
    places = places_of(project, scenario).values()
    top, found = min((len(own.within) for own in places), default=0), {}
    own_files = list(grouped(project.boundaries, lambda own: own.source).values())[::-1]
    levels = grouped(places, lambda own: len(own.within) - top + 1)
    for depth, level in sorted(levels.items()):
        areas = {own.path[top:]: own for own in level}
        tried = [
            Join(
                areas,
                source,
                matched(
                    level, (nigeria.with_spellings(own.place) for own in source), project.spellings
                ),
            )
            for source in (*own_files, nigeria.boundaries())
        ]
        # A few names match by chance.
        if likely := [own for own in tried if 2 * len(own.outlines) >= len(level)]:
            found[depth] = likely[0]
        elif own_files and depth == max(levels) and not found:
            found[depth] = max(tried[:-1], key=lambda own: len(own.outlines))
    return found


def without_figures(join: Join, shown: Sequence[Boundary]) -> list[Boundary]:
    """The boundaries that are of no area, and lie among these."""
    points = np.concatenate([own.points for own in shown])
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    parents, taken = {own.parent for own in shown}, set(map(id, join.outlines.values()))

    def is_among(own: Boundary) -> bool:
        middle = np.nanmean(own.points, axis=0)
        return bool(own.parent or ((low <= middle) & (middle <= high)).all())

    others = (own for own in join.boundaries if id(own) not in taken and own.parent in parents)
    return list(filter(is_among, others))


def with_boundaries(project: Project, scenario_id: int, path: Path) -> Project:
    """What its fields hold tells which of them are the name, the parent and the code."""
    places = list(places_of(project, project.get(scenario_id, Scenario)).values())
    if not places:
        raise InputError("Boundaries need a scenario with areas.")
    features = read_features(path)
    fields = {
        name: [own.properties.get(name, "") for own in features]
        for name in dict.fromkeys(name for own in features for name in own.properties)
    }
    blank = [""] * len(features)

    def best(wanted: Iterable[str], offered: Iterable[list[str]]) -> list[str]:
        forms = {form for own in wanted if own for form in name_of(own).forms[1]}
        scored = [
            (
                sum(bool(name_of(own).forms[2] & forms) for own in set(values) if own),
                len(set(values)),
                values,
            )
            for values in offered
        ]
        return max([(0, np.inf, blank), *scored], key=lambda own: own[:2])[2]

    names = best((own.name for own in places), fields.values())
    codes = best((own.code for own in places), fields.values())
    if names is blank and codes is blank:
        held = "; ".join(
            f"{name} ({listed(filter(None, own), 2)})" for name, own in list(fields.items())[:6]
        )
        raise InputError(
            f"No field of {path.name} holds the names or codes of the areas, such as "
            f"{places[-1].name}. It has: {held or 'no fields'}."
        )
    names = codes if names is blank else names
    coarser = (
        own for own in fields.values() if len(set(own)) < len(set(names)) and own is not codes
    )
    parents = best({name for own in places for name in own.within}, coarser)
    # Parts of one area are joined. Among names that are nearly all distinct, twins are namesakes.
    is_finer = len(set(zip(parents, names, strict=True))) < _NEARLY_ALL * len(features)
    rest = (
        []
        if is_finer
        else [codes, *(own for own in fields.values() if not any(map(_is_number, own)))]
    )
    parts = grouped(
        range(len(features)), lambda i: (names[i], parents[i], *(own[i] for own in rest))
    )
    read = (
        Boundary(
            name,
            parent,
            codes[members[0]],
            path.name,
            b"".join(features[i].outline for i in members),
        )
        for (name, parent, *_), members in parts.items()
        if name
    )
    kept = (own for own in project.boundaries if own.source != path.name)
    return replace(project, boundaries=(*kept, *read))


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-\d.e+]+", text))


def figures_by_area(
    project: Project, scenario_id: int, paths: Sequence[AreaPath], measure: str
) -> FloatArray:
    """[area, year] of an indicator, or of the need of that name."""
    needs = with_causes([own for own in project.needs if own.name == measure], project.needs)

    def of(run: Projection) -> FloatArray:
        if needs:
            return planning_needs(run, needs)[measure]
        if measure == GROWTH:
            return 100 * (ratio(run.totals, run.totals[..., :1]) - 1)
        return run.totals if measure == "population" else indicators(run)[measure]

    return measured(area_projections(project, scenario_id), paths, of)
