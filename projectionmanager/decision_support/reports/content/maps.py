"""A scenario's areas on a map."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from projectionmanager.controller.places.locating import level_of
from projectionmanager.controller.places.maps import GROWTH, figures_by_area, joins, without_figures
from projectionmanager.controller.scenarios.results import in_area, projection
from projectionmanager.decision_support.charts.maps import class_breaks, flattened
from projectionmanager.decision_support.charts.specs import Map, Outlines
from projectionmanager.decision_support.glossary import INDICATORS, Term
from projectionmanager.decision_support.reports.content.scenarios import indicator_names
from projectionmanager.decision_support.reports.document import (
    Block,
    Charts,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
)
from projectionmanager.model.areas.hierarchy import SEPARATOR, AreaPath
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.dates import year_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.footing import listed
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import Scenario

NO_BOUNDARIES = (
    "A map needs areas with boundaries. Those of Nigeria are in its reference pack; for others, "
    "give a GeoJSON file or a shapefile (--boundaries FILE)."
)


class Atlas(NamedTuple):
    """One figure for some areas in every year. The classes are the same in all years."""

    term: Term
    years: FloatArray
    paths: list[AreaPath]  # of the first outlines; the rest are of no area
    outlines: Outlines
    values: FloatArray  # [outline, year]
    breaks: tuple[float, ...]
    note: str

    def in_year(self, index: int) -> Map:
        # A period's figure stands at its first year, and so the last year has none.
        index -= bool(index and np.isnan(self.values[:, index]).all())
        title = f"{self.term.label}, {year_label(self.years[index])}"
        return Map(title, self.outlines, self.values[:, index], self.breaks, self.term.places)


def measures(project: Project, result: ProjectionResult) -> dict[str, Term]:
    first = {
        "population": INDICATORS["population"],
        GROWTH: Term("Growth since the base year, %", 0, ""),
    }
    terms = first | {name: INDICATORS[name] for name in indicator_names(result)}
    return terms | {own.name: Term(own.name, 0, own.describe()) for own in project.needs}


def mapped_depths(project: Project, scenario_id: int, area: AreaPath) -> dict[int, str]:
    """The levels below this area that have boundaries, each with what it holds."""
    inside = {
        depth: [path for path in join.outlines if path[: len(area)] == area]
        for depth, join in joins(project, project.get(scenario_id, Scenario)).items()
        if depth > len(area)
    }
    return {
        depth: f"{len(own)} {level_of(project, scenario_id, own)}"
        for depth, own in inside.items()
        if own
    }


def atlas(
    project: Project,
    scenario_id: int,
    area: AreaPath = (),
    measure: str = "population",
    depth: int | None = None,
    year: int | None = None,
) -> Atlas | None:
    """Of the areas within `area`; None without boundaries. The classes may suit one `year`."""
    if not (depths := mapped_depths(project, scenario_id, area)):
        return None
    depth = depth if depth in depths and depth else min(depths)
    every, result = (
        joins(project, project.get(scenario_id, Scenario)),
        projection(project, scenario_id),
    )
    join = every[depth]
    shown = {path: own for path, own in join.outlines.items() if path[: len(area)] == area}
    others = without_figures(join, list(shown.values()))
    holders = every[depth - 1].outlines if depth - 1 in depths else {}
    outlines = flattened(
        [*((path[-1], own) for path, own in shown.items()), *((own.name, own) for own in others)],
        [own for path, own in holders.items() if path[: len(area)] == area],
    )
    values = figures_by_area(project, scenario_id, list(shown), measure)
    values = np.concatenate([values, np.full((len(others), values.shape[1]), np.nan)])
    left = [path[-1] for path in join.areas if path not in shown and path[: len(area)] == area]
    notes = (
        f"Boundaries: {join.boundaries[0].source}.",
        left and f"Not on the map, for want of a boundary: {listed(left, 8)}.",
        others and f"No figures: {listed((own.name for own in others), 8)}.",
    )
    classed = values if year is None else values[:, year - bool(np.isnan(values[:, year]).all())]
    return Atlas(
        measures(project, result)[measure],
        result.grid.years,
        list(shown),
        outlines,
        values,
        class_breaks(classed),
        " ".join(own for own in notes if own),
    )


def map_blocks(
    project: Project,
    scenario_id: int,
    area: AreaPath,
    year: int,
    measure: str,
    height: float,
    depth: int | None = None,
) -> tuple[Block, ...]:
    found = atlas(project, scenario_id, area, measure, depth, year)
    return (Charts((found.in_year(year),), height), Paragraph(found.note)) if found else ()


@dataclass(frozen=True)
class MapChoice:
    measure: str = "population"
    depth: int | None = None


def map_report(
    project: Project, scenario_id: int, area: AreaPath, year: float | None, choice: MapChoice
) -> Document:
    result = in_area(project, scenario_id, area)
    index = result.grid.nearest(year)
    if not (found := atlas(project, scenario_id, area, choice.measure, choice.depth, index)):
        raise InputError(NO_BOUNDARIES)
    chart = found.in_year(index)
    names = [SEPARATOR.join(path[len(area) :]) for path in found.paths]
    rows = list(zip(names, chart.values.tolist(), strict=False))
    table = Table(chart.title, (Column("Area"), Column.of(found.term)), rows)
    return Document(
        f"{chart.title}" + f": {result.area}" * bool(result.area),
        result.name,
        (("Base population", result.sources["Base population"]),),
        (
            Section("Map", (Charts((chart,), 440), Paragraph(found.note))),
            Section("Figures", (table,)),
        ),
    )
