"""A projection as rows for scripts and as tables for people."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from projectionmanager.controller.scenarios.needs import needs_of
from projectionmanager.controller.scenarios.results import uncertainty
from projectionmanager.decision_support.figures import Value
from projectionmanager.decision_support.glossary import INDICATORS
from projectionmanager.decision_support.reports.content import scenarios as content
from projectionmanager.decision_support.reports.content.needs import needs_table
from projectionmanager.decision_support.reports.document import Table
from projectionmanager.decision_support.scripting.long_form import Records, of_population
from projectionmanager.decision_support.scripting.replies import headed
from projectionmanager.model.ages import AgeRange
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.scenarios.uncertainty import BANDS, Uncertainty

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


@dataclass(frozen=True)
class Shown:
    project: Project
    scenario_id: int
    area: AreaPath
    result: ProjectionResult

    @property
    def spread(self) -> Uncertainty | None:
        return uncertainty(self.project, self.scenario_id, area=self.area)


def projection_tables(
    shown: Shown, what: str, named: bool, ranges: Sequence[AgeRange]
) -> list[Table]:
    project, result = shown.project, shown.result
    sexes = range(len(result.grid.sexes))
    if what == "population":
        tables = [
            content.age_range_table(result, sex, ranges)
            if ranges
            else content.age_table(result, sex, width=1)
            for sex in (*sexes, *[None] * (len(sexes) > 1))
        ]
    elif what == "summary":
        tables = [content.indicator_table(result)]
        if spread := shown.spread:
            tables.append(
                content.bands_table(
                    "Population, with bands", spread.years, spread.indicators["population"]
                )
            )
    elif what == "needs":
        tables = [needs_table(project, result, needs_of(project, result))]
    else:
        tables = [
            content.worksheet(result, period, sex)
            for period in range(result.grid.periods)
            for sex in sexes
        ]
    heading = ", ".join(filter(None, (result.area, result.name * named)))
    return [headed(heading, table) for table in tables]


def _bands(bands: FloatArray | None, years: int, wanted: bool) -> list[FloatArray]:
    if not wanted:
        return []
    return list(np.full((len(_BANDS), years), np.nan) if bands is None else bands[_BAND_ROWS])


def _summary(shown: Shown, drawn: bool) -> Rows:
    measures, years = shown.result.indicators, shown.result.grid.years
    spread = shown.spread
    bands = _bands(spread.indicators["population"] if spread else None, len(years), drawn)
    yield from np.column_stack(
        [years, *(measures[name] for name in _SUMMARY), *bands, *(measures[name] for name in _MORE)]
    ).tolist()


def _needs(shown: Shown, drawn: bool) -> Rows:
    years, spread = shown.result.grid.years, shown.spread
    for name, values in needs_of(shown.project, shown.result).items():
        bands = _bands(spread.needs[name] if spread else None, len(years), drawn)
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


def _records(shown: Shown, what: str, drawn: bool, ranges: Sequence[AgeRange]) -> Records:
    if what == "population":
        return of_population(shown.result, ranges)
    if what == "summary":
        names, rows = (*_SUMMARY, *_BANDS * drawn, *_MORE), _summary(shown, drawn)
    elif what == "needs":
        names, rows = ("need", "value", *_BANDS * drawn), _needs(shown, drawn)
    else:
        names, rows = ("sex", "age", "width", *_WORKSHEET), _worksheets(shown)
    return Records(("area", "year", *names), ([shown.result.area, *row] for row in rows))


def projection_records(
    shown: list[Shown], what: str, compared: bool, ranges: Sequence[AgeRange]
) -> Records:
    drawn = any(own.project.get(own.scenario_id, Scenario).draws for own in shown)
    records = [_records(own, what, drawn, ranges) for own in shown]
    rows = (
        [*row, *[own.result.name] * compared]
        for own, found in zip(shown, records, strict=True)
        for row in found.rows
    )
    return Records((*records[0].names, *["scenario"] * compared), rows)
