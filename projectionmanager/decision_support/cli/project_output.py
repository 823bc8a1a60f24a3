"""project: what it prints and writes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import click
import numpy as np

from projectionmanager.controller import areas, explaining, long_form, planning, projections
from projectionmanager.decision_support.cli import output, sources
from projectionmanager.decision_support.figures import Value
from projectionmanager.decision_support.glossary import INDICATORS
from projectionmanager.decision_support.reports import exporting, needs_content
from projectionmanager.decision_support.reports import projection_content as content
from projectionmanager.decision_support.reports.projection_reports import (
    projection_report,
    scenarios_compared,
)
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data_set import year_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.projection import ProjectionResult
from projectionmanager.model.scenario import Scenario
from projectionmanager.model.uncertainty import BANDS, Uncertainty

_SUMMARY = ("population", "births", "deaths", "net_migration", "tfr", "e0_male", "e0_female")
_MORE = tuple(name for name in INDICATORS if name not in _SUMMARY)
_BANDS = ("lower80", "upper80", "lower95", "upper95", "median")
_WORKSHEET = (
    "initial_population",
    "survival_ratio",
    "ending_population",
    "women_exposed",
    "asfr",
    "births",
)
_BAND_ROWS = [list(BANDS).index(name) for name in _BANDS]

Rows = Iterator[list[Value]]


class Shown(NamedTuple):
    project: Project
    result: ProjectionResult
    spread: Uncertainty | None


def show(prepared: Iterable[tuple[Project, list[int]]], given: dict[str, Any]) -> None:
    shown: list[Shown] = []
    for project, ids in prepared:
        for scenario_id in ids:
            shown += _results(project, scenario_id, given)
        if (given["country"] or "").lower() != "all":
            output.warn_of(project, ids)
        _write(project, ids, given)
    what = given["show"] or ("summary" if given["draws"] else "population")
    if given["explain"]:
        _explain(shown[0].result, given["explain"], given["output_format"])
    elif given["output_format"] in ("csv", "json"):
        _print_records(shown, what, given)
    elif given["output_format"] or not (given["out"] or given["area_reports"]):
        for own in shown:
            _print_tables(own, what, len(ids) > 1)


def _results(project: Project, scenario_id: int, given: dict[str, Any]) -> list[Shown]:
    whole, spread = (
        projections.projection(project, scenario_id),
        projections.uncertainty(project, scenario_id),
    )
    output.tell(f"{whole.area}: " * bool(given["country"]) + note for note in whole.notes)
    if spread and given["above"] is not None:
        chance = spread.chance_above(given["above"], -1)
        output.tell(
            [
                (
                    f"The chance of more than {given['above']:,.0f} people in "
                    f"{year_label(spread.years[-1])} is {chance:.1%}."
                )
            ]
        )
    if not project.get(scenario_id, Scenario).areas:
        return [Shown(project, whole, spread)]
    parts = areas.area_projections(project, scenario_id)
    output.tell(parts.notes)
    paths = (*(parts.zones if given["zones"] else ()), *parts.paths)
    return [
        Shown(project, replace(whole, area=parts.whole), spread),
        *(Shown(project, areas.area_result(whole, parts, path), None) for path in paths),
    ]


def _write(project: Project, ids: list[int], given: dict[str, Any]) -> None:
    sources.save(project, given["save"])
    if given["out"]:
        if given["brief"]:
            report = needs_content.planning_brief(project, ids, year=given["end_year"])
        else:
            report = (
                projection_report(project, ids[0])
                if len(ids) == 1
                else scenarios_compared(project, ids)
            )
        output.write_report(report, project, given["out"])
    if given["area_reports"]:
        written = exporting.export_area_reports(project, ids[0], given["area_reports"], ".pdf")
        click.echo(f"Wrote {len(written)} reports in {given['area_reports']}", err=True)


def _explain(result: ProjectionResult, cell: str, output_format: str | None) -> None:
    year, _, age = cell.partition(",")
    years, ages = list(map(year_label, result.grid.years)), list(map(str, result.grid.ages.starts))
    if year not in years or age not in ("", *ages):
        raise InputError(
            f"--explain takes one of the years {', '.join(years)}, and perhaps a comma and a "
            "group's first age."
        )
    group = ages.index(age) if age else None
    explanation = explaining.explain_population(result, years.index(year), None, group)
    output.print_explanations([explanation], output_format)


def _print_tables(shown: Shown, what: str, named: bool) -> None:
    project, result, spread = shown
    sexes = range(len(result.grid.sexes))
    if what == "population":
        tables = [content.age_table(result, sex) for sex in (*sexes, *[None] * (len(sexes) > 1))]
    elif what == "summary":
        tables = [content.indicator_table(result)]
        if spread:
            tables.append(
                content.bands_table(
                    "Population, with bands", spread.years, spread.indicators["population"]
                )
            )
    elif what == "needs":
        tables = [needs_content.needs_table(project, result, planning.needs_of(project, result))]
    else:
        tables = [
            content.worksheet(result, period, sex)
            for period in range(result.grid.periods)
            for sex in sexes
        ]
    for table in tables:
        output.print_table(table, ", ".join(filter(None, (result.area, result.name * named))))


def _bands(bands: FloatArray | None, years: int, wanted: bool) -> list[FloatArray]:
    if not wanted:
        return []
    return list(np.full((len(_BANDS), years), np.nan) if bands is None else bands[_BAND_ROWS])


def _summary(shown: Shown, drawn: bool) -> Rows:
    measures, years = shown.result.indicators, shown.result.grid.years
    bands = _bands(
        shown.spread.indicators["population"] if shown.spread else None, len(years), drawn
    )
    yield from np.column_stack(
        [years, *(measures[name] for name in _SUMMARY), *bands, *(measures[name] for name in _MORE)]
    ).tolist()


def _needs(shown: Shown, drawn: bool) -> Rows:
    years = shown.result.grid.years
    for name, values in planning.needs_of(shown.project, shown.result).items():
        bands = _bands(shown.spread.needs[name] if shown.spread else None, len(years), drawn)
        yield from (
            [year, name, *row] for year, *row in np.column_stack([years, values, *bands]).tolist()
        )


def _worksheets(shown: Shown) -> Rows:
    grid = shown.result.grid
    for period, year in enumerate(grid.period_starts.tolist()):
        for index, sex in enumerate(grid.sexes):
            rows = content.worksheet(shown.result, period, index).rows
            yield from (
                [year, sex, age, width, *row[1:]]
                for age, width, row in zip(grid.ages.starts, grid.ages.widths, rows, strict=False)
            )


def _records(shown: Shown, what: str, drawn: bool) -> long_form.Records:
    if what == "population":
        return long_form.of_population(shown.result)
    if what == "summary":
        names, rows = (*_SUMMARY, *_BANDS * drawn, *_MORE), _summary(shown, drawn)
    elif what == "needs":
        names, rows = ("need", "value", *_BANDS * drawn), _needs(shown, drawn)
    else:
        names, rows = ("sex", "age", "width", *_WORKSHEET), _worksheets(shown)
    return long_form.Records(("area", "year", *names), ([shown.result.area, *row] for row in rows))


def _print_records(shown: list[Shown], what: str, given: dict[str, Any]) -> None:
    drawn = any(own.spread for own in shown)
    compared = len(given["variants"]) > 1 or len(given["names"]) > 1
    records = [_records(own, what, drawn) for own in shown]
    rows = (
        [*row, *[own.result.name] * compared]
        for own, found in zip(shown, records, strict=True)
        for row in found.rows
    )
    output.print_records(
        (*records[0].names, *["scenario"] * compared), rows, given["output_format"]
    )
