"""Life tables as tables, charts and reports."""

from collections.abc import Sequence

import numpy as np

from projectionmanager.controller.caching import of_each
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.controller.scenarios.life_tables import projected_life_table
from projectionmanager.decision_support.charts.specs import Line, LineChart
from projectionmanager.decision_support.figures import Value, places_for
from projectionmanager.decision_support.glossary import LIFE_TABLE, MORTALITY_SUMMARY
from projectionmanager.decision_support.reports.content.advice import (
    advice_section,
    footing_section,
)
from projectionmanager.decision_support.reports.document import (
    Charts,
    Column,
    Document,
    Section,
    Table,
    notes_section,
)
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.life_tables import LifeTableResult, LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.sex import Sex

CURVES = {"lx": "Survivors", "qx": "Chance of dying", "ex": "Life expectancy", "mx": "Death rate"}


def year_labels(result: LifeTableResult) -> list[str]:
    return list(result.periods) or [""]


def full_table(result: LifeTableResult, year: int, sex: int) -> Table:
    table = result.table
    columns: list[tuple[Column, Sequence[Value]]] = [(Column("Age"), table.ages.labels)]
    radix = float(table.lx.flat[0])
    for symbol, term in LIFE_TABLE.items():
        places = term.places or (2 if radix == 10_000 else places_for(radix))
        columns.append(
            (Column(symbol, places, term.meaning, symbol), table.column(symbol)[year, sex].tolist())
        )
    if interval := result.ex_interval():
        for end, values in zip(("low", "high"), interval, strict=True):
            meaning = f"The {end} end of Chiang's 95 % confidence interval for life expectancy"
            columns.append((Column(f"ex, {end}", 2, meaning), values[year, sex].tolist()))
    return Table.by_column(f"{table.sexes[sex].label} {year_labels(result)[year]}".strip(), columns)


def summary_table(results: Sequence[LifeTableResult]) -> Table:
    rows: list[list[Value]] = []
    for result in results:
        measures = result.table.summary()
        for year, label in enumerate(year_labels(result)):
            for index, sex in enumerate(result.table.sexes):
                values = (float(measures[name][year, index]) for name in MORTALITY_SUMMARY)
                rows.append([result.name, label, sex.label, *values])
    columns = (
        Column("Life table"),
        Column("Year"),
        Column("Sex"),
        *map(Column.of, MORTALITY_SUMMARY.values()),
    )
    kept = [
        i
        for i in range(len(columns))
        if i > 1 or (len(results) > 1 if i == 0 else any(row[1] for row in rows))
    ]
    return Table(
        "Summary",
        tuple(columns[i] for i in kept),
        [[row[i] for i in kept] for row in rows],
        len(kept) - 5,
    )


def curve(
    results: Sequence[LifeTableResult], symbol: str, year: int = 0, sex: Sex | None = None
) -> LineChart:
    """Each sex of each table; or one sex, or its nearest, where tables are compared."""
    lines = []
    for result in results:
        table = result.table
        shown = [i for i, own in enumerate(table.sexes) if own == sex] or range(len(table.sexes))
        for index in shown:
            sex_label = table.sexes[index].label
            label = (
                sex_label
                if len(results) == 1
                else result.name
                if table.sexes[index] == sex
                else f"{result.name}, {sex_label.lower()}"
            )
            values = table.column(symbol)[year, index]
            if symbol == "lx":
                values = 100 * values / values[0]
            lines.append(
                Line(
                    label,
                    table.ages.x,
                    np.append(values[:-1], np.nan) if symbol == "qx" else values,
                )
            )
    unit = {"lx": "Percent", "ex": "Years"}.get(symbol, "Log scale")
    return LineChart(
        f"{CURVES[symbol]}, {symbol}", "Age", unit, tuple(lines), logarithmic=symbol in ("qx", "mx")
    )


def _full_tables(result: LifeTableResult) -> list[Table]:
    shape = result.table.mx.shape[:2]
    return [full_table(result, year, sex) for year, sex in np.ndindex(shape)]


def life_table_report(project: Project, table_id: int) -> Document:
    result = life_table(project, table_id)
    return life_table_document(
        result,
        footing_section(project, table_id),
        notes_section(*result.notes, project.get(table_id, LifeTableSpec).notes),
        advice_section(project, table_id),
    )


def projected_table_report(
    project: Project, scenario_id: int, area: AreaPath, year: float | None
) -> Document:
    result = projected_life_table(project, scenario_id, area, year)
    return life_table_document(result, notes_section(*result.notes))


def life_table_document(result: LifeTableResult, *more: Section) -> Document:
    return Document(
        result.name,
        f"Period life table in {result.table.ages.describe()}",
        (("Source", result.source), ("Method", result.method)),
        (
            Section("Summary", (summary_table([result]),)),
            Section(
                f"Curves {year_labels(result)[0]}".strip(),
                (Charts(tuple(curve([result], own) for own in ("lx", "qx", "ex")), 165),),
            ),
            Section("Life table", tuple(_full_tables(result))),
            Section(
                "Symbols",
                (
                    Table(
                        "Symbols",
                        (Column("Symbol"), Column("Meaning")),
                        [[k, v.meaning] for k, v in LIFE_TABLE.items()],
                    ),
                ),
            ),
            *more,
        ),
    )


def life_tables_compared(project: Project, table_ids: Sequence[int]) -> Document:
    results = of_each(life_table, project, table_ids)
    sexes = dict.fromkeys(sex for result in results for sex in result.table.sexes)
    return Document(
        "Life tables compared",
        f"{len(results)} tables",
        tuple((result.name, f"{result.source}. {result.method}") for result in results[:8]),
        (
            Section("Summary", (summary_table(results),)),
            *(
                Section(
                    sex.label,
                    (Charts((curve(results, "lx", 0, sex), curve(results, "mx", 0, sex)), 230),),
                )
                for sex in sexes
            ),
        ),
    )
