"""The example projects, built from the published figures in resources/examples."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib.resources import as_file
from typing import Any

from projectionmanager.controller.data.importing import read_files
from projectionmanager.controller.estimates.recipes import estimate_for
from projectionmanager.controller.places.borrowing import nation_and_states
from projectionmanager.controller.places.nigeria import official_totals, populations
from projectionmanager.controller.project.catalogue import example_document
from projectionmanager.controller.project.starting import imported, new_project
from projectionmanager.controller.scenarios.recipes import with_paths
from projectionmanager.knowledge.published import published_data
from projectionmanager.knowledge.resources import resource
from projectionmanager.model.areas.places import Place
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.reading import ReadOptions
from projectionmanager.model.estimates.estimate import Method
from projectionmanager.model.life_tables import LifeTableMethod, LifeTableSpec
from projectionmanager.model.project import Item, Project
from projectionmanager.model.scenarios.scenario import ProjectionMethod, Scenario
from projectionmanager.model.trends import GivenParameter, TrendSpec


def example(name: str) -> Project:
    document = example_document(name)
    if "zones" in document:
        return _states_in(document["zones"])
    if "workbook" in document:
        with as_file(resource("examples", document["workbook"])) as path:
            return imported(new_project(), read_files([path], ReadOptions()))
    project, ids = new_project(), dict[str, int]()
    for section in ("data", "life_tables", "estimates", "scenarios", "trends"):
        for key, entry in document.get(section, {}).items():
            given = {k: ids[v] if k.endswith("_id") else v for k, v in entry.items()}
            project = project.adding(_item(section, given, document, project, ids))
            ids[key] = project.last_id
    return project


def example_workbook(name: str) -> bytes | None:
    """Of an example that is made by importing one."""
    own = example_document(name).get("workbook")
    return resource("examples", own).read_bytes() if own else None


def _item(
    section: str,
    given: dict[str, Any],
    document: dict[str, Any],
    project: Project,
    ids: dict[str, int],
) -> Item:
    if section == "data":
        return published_data(given, document)
    if section == "estimates":
        spec = estimate_for(project, Method(given["method"]), given["lead_id"])
        return replace(spec, notes=given["notes"])
    if section == "life_tables":
        given["method"] = LifeTableMethod(given.get("method", "standard"))
        return LifeTableSpec(**given)
    if section == "scenarios":
        paths = [project.get(ids[key], DataSet) for key in given.pop("paths", ())]
        given["method"] = ProjectionMethod(given.get("method", "standard"))
        scenario = Scenario(**given)
        for data in paths:
            scenario = with_paths(scenario, data)
        return scenario
    given |= {
        "census_ids": tuple(ids[key] for key in given["census_ids"]),
        "models": tuple(given["models"]),
        "parameters": tuple(
            GivenParameter(m, n, float(v)) for m, n, v in given.get("parameters", ())
        ),
    }
    return TrendSpec(**given)


def _states_in(zones: Mapping[str, list[str]]) -> Project:
    known = {place.name: place for place in populations() if place.level == "state"}
    zone_of = {known[name]: zone for zone, names in zones.items() for name in names}

    def in_zones(data_of: Callable[[Place], DataSet | None]) -> list[DataSet]:
        return [
            replace(data, within=(*data.within, zone))
            for place, zone in zone_of.items()
            if (data := data_of(place))
        ]

    project = nation_and_states(
        new_project(), in_zones(populations().get), end_year=2050, step=1, un_country="Nigeria"
    )
    return project.adding(*in_zones(official_totals))
