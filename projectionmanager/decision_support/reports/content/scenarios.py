"""A projection as tables and charts."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from projectionmanager.controller.reference import Outlook
from projectionmanager.controller.scenarios.needs import in_age_range
from projectionmanager.decision_support.charts.specs import Band, Line, LineChart, Pyramid
from projectionmanager.decision_support.figures import Value
from projectionmanager.decision_support.glossary import ASFR, INDICATORS
from projectionmanager.decision_support.reports.document import Column, Table
from projectionmanager.model.ages import AgeRange
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.dates import year_label
from projectionmanager.model.scenarios.projection import Grid, ProjectionResult
from projectionmanager.model.scenarios.scenario import ProjectionMethod
from projectionmanager.model.scenarios.uncertainty import Uncertainty

YEAR = Column("Year")
ONLY_IF_ANY = {"emigration_trimmed": 0.5, "adjustment": 0.5, "e0_adjustment": 0.05}
_UN_STYLE = 7


def indicator_names(result: ProjectionResult) -> list[str]:
    """Those that say something about this projection."""
    measures = result.indicators
    repeats_births = np.allclose(measures["births"], measures["births_both_sexes"], equal_nan=True)
    return [
        name
        for name in INDICATORS
        if np.isfinite(measures[name]).any()
        and np.nanmax(np.abs(measures[name])) >= ONLY_IF_ANY.get(name, 0)
        and (name != "births_both_sexes" or not repeats_births)
    ]


def indicator_table(
    result: ProjectionResult, title: str = "Summary", names: Iterable[str] | None = None
) -> Table:
    present = indicator_names(result)
    columns = [
        (Column.of(INDICATORS[name], name), result.indicators[name])
        for name in names or present
        if name in present
    ]
    table = Table.by_column(title, [(YEAR, result.grid.years), *columns])
    if all(np.isfinite(values[-1]) for _, values in columns):
        return table
    note = "Flows and rates are those of the period that starts in each year."
    if result.grid.step == 5 and any(column.key == "births" for column, _ in columns):
        note = "Births, deaths and migrants are for the five years from each date."
    has_stocks = any(np.isfinite(values[-1]) for _, values in columns)
    return replace(table, rows=table.rows if has_stocks else table.rows[:-1], note=note)


def indicator_chart(
    results: Sequence[ProjectionResult], name: str, un: Outlook | None = None
) -> LineChart:
    lines = [Line(result.name, result.grid.years, result.indicators[name]) for result in results]
    bands = []
    if un and name == "population":
        first, last = min(line.x[0] for line in lines), max(line.x[-1] for line in lines)
        shown, banded = (
            (years >= first) & (years <= last + 0.5) for years in (un.years, un.interval_years)
        )
        lines.append(Line(un.name, un.years[shown], un.totals[shown], style=_UN_STYLE))
        if banded.any():
            _, low, high, _ = un.intervals[banded].T
            bands.append(Band("UN, 80 %", un.interval_years[banded], low, high, _UN_STYLE))
    term = INDICATORS[name]
    counted = term.places == 0 and name != "doubling_time"
    return LineChart(
        term.label,
        "Year",
        "People" * counted,
        tuple(lines),
        tuple(bands),
        from_zero=counted or name == "tfr",
    )


def pyramid(result: ProjectionResult, year: int) -> Pyramid:
    grid, (ages, population) = result.grid, result.by_age()
    label = year_label(grid.years[year])
    outline = population[0] if year else None
    return Pyramid(
        f"{result.area or 'Ages'} in {label}",
        ages,
        grid.sexes,
        population[year],
        label,
        outline,
        year_label(grid.start),
        widest=population.max(),
    )


def age_table(
    result: ProjectionResult, sex: int | None, every: int = 1, width: int | None = None
) -> Table:
    """Ages down and years across; `every` thins the years, but keeps the last."""
    ages, population = result.by_age(width)
    with_total = np.concatenate([population, population.sum(axis=-1, keepdims=True)], axis=-1)
    return replace(
        _by_year(result, sex, (*ages.labels, "Total"), with_total, every), has_total=True
    )


def age_range_table(result: ProjectionResult, sex: int | None, ranges: Sequence[AgeRange]) -> Table:
    people = np.stack([in_age_range(result.projection, *own) for own in ranges], axis=-1)
    return _by_year(result, sex, list(map(str, ranges)), people)


def _by_year(
    result: ProjectionResult,
    sex: int | None,
    labels: Sequence[str],
    people: FloatArray,
    every: int = 1,
) -> Table:
    grid, counts = result.grid, people.sum(axis=1) if sex is None else people[:, sex]
    columns = [(Column(year_label(grid.years[i]), 0), counts[i]) for i in every_nth(grid, every)]
    title = "Both sexes" if sex is None else grid.sexes[sex].label
    return Table.by_column(f"{title} by age", [(Column("Age"), labels), *columns])


def every_nth(grid: Grid, every: int) -> list[int]:
    """The first year, the last, and some between: round ones, where there is one for each year."""
    first = -int(grid.start) % every if grid.step == 1 else 0
    return sorted({0, *range(first, grid.periods, every), grid.periods})


def worksheet(result: ProjectionResult, period: int, sex: int) -> Table:
    """One period in the layout of the paper's table: a row's survivors stand in the row below."""
    run, grid = result.projection, result.grid
    asfr = run.components.asfr[period]
    survival = np.append(
        run.components.survival[period, sex, 1:], run.components.survival[period, sex, -1]
    )
    if result.method == ProjectionMethod.OLABODE:
        survival[-1] = 0

    def of_mothers(values: FloatArray) -> FloatArray:
        return np.where(asfr > 0, values, np.nan)

    def summed(values: FloatArray) -> FloatArray:
        return np.append(values, np.nansum(values))

    places = 2 if run.totals[period] < 1e5 else 0
    start, end = (year_label(year) for year in grid.years[period : period + 2])
    columns: list[tuple[Column, Sequence[Value] | FloatArray]] = [
        (Column("Age"), (*grid.ages.labels, "Total")),
        (
            Column("Initial population", places, f"In {start}", "start"),
            summed(run.population[period, sex]),
        ),
        (
            Column(
                "Survival ratio", 4, "The share of this row who live to be in the next", "survival"
            ),
            np.append(survival, np.nan),
        ),
        (
            Column("Ending population", places, f"In {end}, with migrants", "end"),
            summed(run.population[period + 1, sex]),
        ),
        (
            Column("Women exposed", places, "The mean number of women in the period", "exposed"),
            summed(of_mothers(run.exposed[period])),
        ),
        (Column.of(ASFR, "asfr"), np.append(of_mothers(asfr), np.nan)),
        (
            Column("Births", places, "Of both sexes: years × women exposed × ASFR", "births"),
            summed(of_mothers(run.births_by_age[period])),
        ),
    ]
    note = (
        f"The youngest group is {run.births[period, sex]:,.{places}f} births × "
        f"{run.components.survival[period, sex, 0]:.5f}"
    )
    note += ", with migrants." if run.migrants[period, sex] else "."
    return Table.by_column(
        f"{grid.sexes[sex].label}, {start} to {end}", columns, has_total=True, note=note
    )


def comparison_table(results: Sequence[ProjectionResult], name: str) -> Table:
    years = sorted({year for result in results for year in result.grid.years.tolist()})
    term = INDICATORS[name]
    by_year = [
        dict(zip(own.grid.years.tolist(), own.indicators[name].tolist(), strict=True))
        for own in results
    ]
    columns = [
        (Column(own.name, term.places, term.meaning), [found.get(year, np.nan) for year in years])
        for own, found in zip(results, by_year, strict=True)
    ]
    if len(results) == 2:
        difference = np.subtract(columns[1][1], columns[0][1]).tolist()
        columns.append((Column("Difference", term.places, "The second less the first"), difference))
    return Table.by_column(term.label, [(YEAR, years), *columns])


def fan_chart(title: str, years: FloatArray, bands: FloatArray, counted: bool = True) -> LineChart:
    shaded = (Band("95 %", years, bands[0], bands[4]), Band("80 %", years, bands[1], bands[3]))
    return LineChart(
        title, "Year", "", (Line("Median", years, bands[2]),), shaded, from_zero=counted
    )


def bands_table(title: str, years: FloatArray, bands: FloatArray, places: int = 0) -> Table:
    headings = ("Lower 95 %", "Lower 80 %", "Median", "Upper 80 %", "Upper 95 %")
    return Table.by_column(
        title,
        [
            (YEAR, years),
            *((Column(h, places), own) for h, own in zip(headings, bands, strict=True)),
        ],
    )


def uncertain_pyramid(result: ProjectionResult, spread: Uncertainty, year: int) -> Pyramid:
    bands = spread.pyramids[:, year]
    title = f"Ages in {year_label(spread.years[year])}"
    return Pyramid(
        title,
        spread.pyramid_ages,
        result.grid.sexes,
        bands[2],
        "Median",
        bands=bands[[0, 1, 3, 4]],
        widest=spread.pyramids.max(),
    )
