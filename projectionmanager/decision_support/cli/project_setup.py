"""project: from its options to scenarios."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from projectionmanager.controller import areas, building, projections, suggestions
from projectionmanager.decision_support.cli import sources
from projectionmanager.decision_support.cli.output import tell
from projectionmanager.model.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.reading import ReadOptions
from projectionmanager.model.scenario import Scenario, Variant

_FIELDS = (
    "base_year",
    "end_year",
    "migration_timing",
    "tfr",
    "e0_male",
    "e0_female",
    "sex_ratio_at_birth",
    "net_migration",
    "draws",
    "seed",
    "base_error",
)


def prepared(
    files: Sequence[Path], options: ReadOptions, given: dict[str, Any]
) -> Iterator[tuple[Project, list[int]]]:
    """Each project, with the scenarios to show from it."""
    from_files = bool(files) and not sources.is_project(files)
    if (
        given["country"]
        and given["country"].lower() == "all"
        and any(given[n] for n in ("out", "save", "areas_file", "area_reports"))
    ):
        raise click.UsageError("--out, --save and --areas need one country, not all.")
    if from_files and given["end_year"] is None:
        raise click.UsageError("Give the last year with --to.")
    if given["above"] is not None and not given["draws"]:
        raise click.UsageError("--above needs --draws.")
    if not given["areas_file"]:
        sources.refuse_filters(files, options)
    # With no other file, the options for reading can only be meant for the areas'.
    area_options = ReadOptions() if from_files else replace(options, sex=None)
    for project in sources.projects(
        files, options, given["example"], given["country"], given["base_year"]
    ):
        if given["sum_areas"]:
            project = _of_summed_areas(project, options)
        elif not project.all(Scenario):
            project = building.with_first_scenario(project, options.kind)
        chosen, ids = _chosen(project, given), []
        for scenario_id in chosen:
            project = _changed(project, scenario_id, options, area_options, given)
            scenario = project.get(scenario_id, Scenario)
            for variant in given["variants"] or ["medium"]:
                if variant != "medium":
                    project = project.adding(projections.variant_of(scenario, Variant(variant)))
                ids.append(scenario_id if variant == "medium" else project.last_id)
        yield project, ids


def _of_summed_areas(project: Project, options: ReadOptions) -> Project:
    project, parts = building.with_sum_of_areas(project)
    if not parts or project.all(Scenario):
        raise InputError("--sum-areas needs a file with the populations by age of several areas.")
    project = building.with_first_scenario(project, options.kind, project.last_id)
    return building.with_areas(project, project.last_id, parts)


def _chosen(project: Project, given: dict[str, Any]) -> list[int]:
    ids = sources.named(project, Scenario, given["names"], "scenario")
    if given["names"]:
        return ids
    first = ([i for i in ids if project.get(i, Scenario).method == given["method"]] or ids)[0]
    if len(ids) > 1 and not given["example"]:
        tell(
            [
                (
                    f"The scenario '{project.items[first].name}' is shown; "
                    "choose another with --scenario."
                )
            ]
        )
    return [first]


def _changed(
    project: Project,
    scenario_id: int,
    options: ReadOptions,
    area_options: ReadOptions,
    given: dict[str, Any],
) -> Project:
    scenario = project.get(scenario_id, Scenario)
    changes = {name: given[name] for name in _FIELDS if given[name] is not None}
    if "net_migration" in changes:
        changes["migration_id"] = None
    base = project.get(scenario.base_id, DataSet)
    if (
        given["base_year"]
        and base.years
        and not any(given["base_year"] in (year, int(year)) for year in base.years)
    ):
        years = ", ".join(f"{year:g}" for year in base.years)
        raise InputError(f"--from {given['base_year']:g} does not fit: {base.name} is of {years}.")
    scenario = replace(
        scenario,
        step=int(given["step"]) if given["step"] else scenario.step,
        sex=options.sex or scenario.sex,
        controlled=scenario.controlled and not given["no_control"],
        **changes,
    )
    project = project.replacing(scenario_id, scenario)
    if given["method"] and given["method"] != scenario.method:
        project = projections.with_method(project, scenario_id, given["method"])
    if given["suggest"]:
        project = project.replacing(scenario_id, suggestions.suggested(project, scenario_id))
        tell([project.items[scenario_id].notes])
    if given["areas_file"]:
        populations = sources.read_data([given["areas_file"]], area_options)
        project = building.with_new_areas(project, scenario_id, populations)
    if given["area_levels"]:
        project, strangers = areas.with_imported_levels(
            project, scenario_id, sources.read_data([given["area_levels"]], ReadOptions())
        )
        tell(f"{name} in {given['area_levels'].name} is not among the areas." for name in strangers)
    return project
