"""Results as plain rows. These column names are a contract with users' scripts."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from projectionmanager.controller.scenarios.needs import in_age_range
from projectionmanager.model.advice import Advice
from projectionmanager.model.ages import AgeRange
from projectionmanager.model.areas.hierarchy import distinct_names
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.life_tables import COLUMNS, LifeTableResult
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.trends import TrendResult

Row = Sequence[str | float | None]
FINDING = ("rule", "severity", "message", "because", "subject", "why", "advice", "source", "remedy")


class Records(NamedTuple):
    names: tuple[str, ...]
    rows: Iterable[Row]


def of_data(data_sets: Sequence[DataSet]) -> Records:
    names = distinct_names(data.area_path for data in data_sets)
    rows = chain.from_iterable(
        map((str(data.kind), names[data.area_path]).__add__, data.figures()) for data in data_sets
    )
    return Records(("kind", "area", "year", "sex", "age", "width", "value"), rows)


def _keys(result: LifeTableResult) -> Iterator[tuple[Row, tuple[int, int]]]:
    for index, year in enumerate(result.years or (None,)):
        for position, sex in enumerate(result.table.sexes):
            yield (result.area, year, sex), (index, position)


def of_life_tables(results: Sequence[LifeTableResult]) -> Records:
    def rows(result: LifeTableResult) -> Iterator[Row]:
        table = result.table
        interval = result.ex_interval() or (np.full_like(table.mx, np.nan),) * 2
        columns = (*map(table.column, COLUMNS), *interval)
        for key, at in _keys(result):
            values = (column[at].tolist() for column in columns)
            for row in zip(table.ages.starts, table.ages.widths, *values, strict=True):
                yield (*key, *row)

    names = ("area", "year", "sex", "age", "width", *COLUMNS, "ex_lower95", "ex_upper95")
    return Records(names, (row for result in results for row in rows(result)))


def of_life_table_summaries(results: Sequence[LifeTableResult]) -> Records:
    summaries = [result.table.summary() for result in results]
    rows = (
        (*key, *(float(own[at]) for own in summary.values()))
        for result, summary in zip(results, summaries, strict=True)
        for key, at in _keys(result)
    )
    return Records(("area", "year", "sex", *summaries[0]), rows)


def of_population(result: ProjectionResult, ranges: Sequence[AgeRange] = ()) -> Records:
    grid, people = result.grid, result.projection.population
    starts, widths = grid.ages.starts, grid.ages.widths
    if ranges:
        people = np.stack([in_age_range(result.projection, *own) for own in ranges], axis=-1)
        starts, widths = zip(*((own.first, own.width) for own in ranges), strict=True)
    rows = (
        (result.area, year, sex, *cell)
        for year, by_sex in zip(grid.years.tolist(), people.tolist(), strict=True)
        for sex, counts in zip(grid.sexes, by_sex, strict=True)
        for cell in zip(starts, widths, counts, strict=True)
    )
    return Records(("area", "year", "sex", "age", "width", "population"), rows)


def of_trend(result: TrendResult) -> Records:
    rows = (
        (area.area, line.model, year, value)
        for area in result.areas
        for line in area.lines
        for year, value in zip(area.years.tolist(), line.population.tolist(), strict=True)
        if np.isfinite(value)
    )
    return Records(("area", "model", "year", "population"), rows)


def findings(consultations: Sequence[Advice]) -> list[dict[str, Any]]:
    each = (
        vars(found) | {"subject": own.subject, "because": list(found.because)}
        for own in consultations
        for found in own.findings
    )
    return [{name: found[name] for name in FINDING} for found in each]


def of_advice(consultations: Sequence[Advice]) -> dict[str, object]:
    return {
        "facts": dict(consultations[0].facts) if consultations else {},
        "findings": findings(consultations),
        "subjects": [{"subject": own.subject, "facts": dict(own.facts)} for own in consultations],
    }


def of_ranking(result: TrendResult) -> Records:
    rows = (
        (area.area, line.model, own.mape, own.rmse, own.lewis_class, area.ranked_by, line.equation)
        for area in result.areas
        for line, own in area.ranking
    )
    return Records(("area", "model", "mape", "rmse", "class", "ranked_by", "equation"), rows)


def of_findings(consultations: Sequence[Advice]) -> Records:
    each = (found | {"because": " ".join(found["because"])} for found in findings(consultations))
    return Records(FINDING, (list(found.values()) for found in each))
