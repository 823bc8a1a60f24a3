"""project."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from projectionmanager.controller.advice.footing import footing
from projectionmanager.controller.areas.finding import area_called
from projectionmanager.controller.places.names import pairings
from projectionmanager.controller.requests.scenarios import ProjectionRequest, answer_projection
from projectionmanager.controller.requests.source import Listener
from projectionmanager.controller.scenarios.explaining import explain_population
from projectionmanager.controller.scenarios.life_tables import projected_life_table
from projectionmanager.controller.scenarios.results import (
    area_projections,
    in_area,
    in_areas,
    projection,
    uncertainty,
)
from projectionmanager.decision_support.reports.content.areas import NAMES_COLUMNS, names_table
from projectionmanager.decision_support.reports.content.briefs import planning_brief
from projectionmanager.decision_support.reports.content.life_tables import (
    full_table,
    projected_table_report,
)
from projectionmanager.decision_support.reports.content.maps import (
    MapChoice,
    map_report,
    mapped_depths,
    measures,
)
from projectionmanager.decision_support.reports.content.scenario_reports import (
    projection_report,
    scenarios_compared,
)
from projectionmanager.decision_support.reports.document import Document
from projectionmanager.decision_support.reports.exporting import export_area_reports
from projectionmanager.decision_support.scripting.long_form import Records, of_life_tables
from projectionmanager.decision_support.scripting.replies import (
    Reply,
    SavedOutput,
    explained,
    headed,
    inputs_shown,
    warn_of,
    write_report,
)
from projectionmanager.decision_support.scripting.scenario_rows import (
    Shown,
    projection_records,
    projection_tables,
)
from projectionmanager.model.ages import AgeRange
from projectionmanager.model.dates import year_label
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.life_tables import LifeTableResult
from projectionmanager.model.names import folded
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import Scenario


@dataclass(frozen=True, kw_only=True)
class ProjectionOutput(SavedOutput):
    show: Literal["population", "summary", "needs", "worksheet", "inputs", "names"] | None = None
    explain: tuple[str, ...] = ()  # a year, and perhaps an age
    above: float | None = None
    zones: bool = False
    brief: bool = False
    area_reports: Path | None = None
    parts: bool = False
    only: str | None = None
    ages: tuple[AgeRange, ...] = ()
    life_table: float | None = None
    map: str | None = None


def project(request: ProjectionRequest, output: ProjectionOutput, listener: Listener) -> Reply:
    output.require_suffix(".xlsx", ".pdf")
    if request.every_country and (
        output.out or output.save or output.area_reports or request.areas
    ):
        raise InputError("--out, --save and --areas need one country, not all.")
    if output.above is not None and not request.draws:
        raise InputError("--above needs --draws.")
    shown: list[Shown] = []
    for made, ids in answer_projection(request, listener):
        for scenario_id in ids:
            shown += _results(made, scenario_id, request, output, listener)
        if not request.every_country:
            warn_of(request, made, ids, listener)
            _warn_of_idle_options(request, output, made.get(ids[0], Scenario), listener)
        _write(made, ids, request.to, output, listener)
    if output.explain:
        return _explained(shown[0].result, ",".join(output.explain))
    if output.show == "inputs":
        return inputs_shown(made, ids)
    written = bool(output.out or output.area_reports)
    if output.show == "names":
        table = names_table(pairings(made, made.get(ids[0], Scenario)))
        return Reply(lambda: Records(NAMES_COLUMNS, table.rows), lambda: [table])
    if output.life_table:
        return _life_tables(
            [
                projected_life_table(own.project, own.scenario_id, own.area, output.life_table)
                for own in shown
            ],
            written,
        )
    what = output.show or ("summary" if request.draws and not output.ages else "population")
    compared = len(request.variant) > 1 or len(request.scenario) > 1
    return Reply(
        lambda: projection_records(shown, what, compared, output.ages),
        lambda: (
            table for own in shown for table in projection_tables(own, what, compared, output.ages)
        ),
        written=written,
    )


def _life_tables(results: list[LifeTableResult], written: bool) -> Reply:
    tables = (
        headed(own.area, full_table(own, 0, sex))
        for own in results
        for sex in range(len(own.table.sexes))
    )
    return Reply(lambda: of_life_tables(results), lambda: tables, written=written)


def _warn_of_idle_options(
    request: ProjectionRequest, output: ProjectionOutput, scenario: Scenario, listener: Listener
) -> None:
    needs = {
        "--seed": (request.seed is not None, scenario.draws, "--draws"),
        "--base-error": (request.base_error, scenario.draws, "--draws"),
        "--no-control": (request.no_control, scenario.areas, "areas"),
        "--zones": (output.zones, scenario.areas, "areas"),
        "--brief": (output.brief, output.out, "--out"),
        "--map": (output.map, output.out and not output.brief, "--out, without --brief"),
        "--parts": (output.parts, scenario.areas, "areas"),
        "--no-cohort-changes": (request.no_cohort_changes, scenario.areas, "areas"),
        "--match": (request.match, scenario.areas, "areas"),
        "--converge": (
            request.converge,
            scenario.areas or scenario.place,
            "areas, or a state's rates",
        ),
        "--ages": (output.ages, output.show in (None, "population"), "--show population"),
    }
    for option, (is_given, applies, needed) in needs.items():
        if is_given and not applies:
            listener.warn(f"{option} is not used: it needs {needed}.")


def _results(
    made: Project,
    scenario_id: int,
    request: ProjectionRequest,
    output: ProjectionOutput,
    listener: Listener,
) -> list[Shown]:
    whole, only = projection(made, scenario_id), area_called(made, scenario_id, output.only)
    for note in (*whole.notes, *footing(made, scenario_id).notes):
        listener.note(f"{whole.area}: " * bool(request.country) + note)
    if (spread := uncertainty(made, scenario_id, area=only)) and output.above is not None:
        listener.note(
            f"The chance of more than {output.above:,.0f} people in "
            f"{year_label(spread.years[-1])} is {spread.chance_above(output.above, -1):.1%}."
        )
    if not made.get(scenario_id, Scenario).areas:
        return [Shown(made, scenario_id, (), whole)]
    parts = area_projections(made, scenario_id)
    first = Shown(
        made,
        scenario_id,
        only,
        in_area(made, scenario_id, only) if only else replace(whole, area=parts.whole),
    )
    is_alone = (only or (request.place and not request.areas)) and not (
        output.parts or output.zones
    )
    if is_alone and not only:
        listener.note(
            f"{len(parts.paths)} areas are projected within it. To list them, add --parts."
        )
    for note in parts.notes if only or not is_alone else ():
        listener.note(note)
    every = (*(parts.zones if output.zones else ()), *parts.paths)
    paths = [own for own in every if own[: len(only)] == only != own and not is_alone]
    return [
        first,
        *map(partial(Shown, made, scenario_id), paths, in_areas(made, scenario_id, paths)),
    ]


def _report(made: Project, ids: list[int], year: int | None, output: ProjectionOutput) -> Document:
    area = area_called(made, ids[0], output.only)
    if output.brief:
        return planning_brief(made, ids, area, year)
    if output.life_table:
        return projected_table_report(made, ids[0], area, output.life_table)
    if output.map:
        known = {folded(own): own for own in measures(made, projection(made, ids[0]))}
        if folded(output.map) not in known:
            raise ChoiceNeeded(f"There is no figure '{output.map}' to map.", "map", known.values())
        depth = max(mapped_depths(made, ids[0], area), default=None) if output.parts else None
        return map_report(made, ids[0], area, year, MapChoice(known[folded(output.map)], depth))
    return scenarios_compared(made, ids) if ids[1:] else projection_report(made, ids[0], area)


def _write(
    made: Project, ids: list[int], year: int | None, output: ProjectionOutput, listener: Listener
) -> None:
    output.keep(made, listener)
    if output.out:
        write_report(_report(made, ids, year, output), made, output.out, listener)
    if output.area_reports:
        written = export_area_reports(made, ids[0], output.area_reports, ".pdf", listener.progress)
        listener.say(f"Wrote {len(written)} reports in {output.area_reports}")


def _explained(result: ProjectionResult, cell: str) -> Reply:
    year, _, age = cell.partition(",")
    years, ages = list(map(year_label, result.grid.years)), list(map(str, result.grid.ages.starts))
    if year not in years or age not in ("", *ages):
        raise InputError(
            f"--explain takes one of the years {', '.join(years)}, and perhaps a comma and a "
            "group's first age."
        )
    group = ages.index(age) if age else None
    return explained([explain_population(result, years.index(year), None, group)])
