"""Planning needs as a table, a chart and plain sentences."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from projectionmanager.decision_support.charts.specs import Line, LineChart
from projectionmanager.decision_support.figures import Value, planning_step, rounded, to_step
from projectionmanager.decision_support.reports.content.scenarios import every_nth
from projectionmanager.decision_support.reports.document import (
    Column,
    Table,
)
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.dates import year_label
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.needs import Counted, Need
from projectionmanager.model.scenarios.projection import Grid, ProjectionResult

Needs = Mapping[str, FloatArray]

PLACEHOLDER_NOTE = (
    "† Rests on a placeholder ratio. Replace it with your own before relying on the figure."
)
_YEARS_SHOWN = 6


def marked_name(need: Need, needs: Sequence[Need]) -> str:
    """A need that follows a placeholder is itself no better than one."""
    by_name, current = {own.name: own for own in needs}, need
    while not current.is_placeholder and current.counted in (Counted.NEED, Counted.INCREASE):
        current = by_name[current.of]
    return need.name + " †" * current.is_placeholder


def needs_table(
    project: Project, result: ProjectionResult, needs: Needs, years: Sequence[int] | None = None
) -> Table:
    shown = list(range(result.grid.periods + 1) if years is None else years)
    rows: list[list[Value]] = [
        [
            name,
            *(
                to_step(own, planning_step(own, i * result.grid.step, "†" in name))
                for i, own in zip(shown, needs[need.name][shown].tolist(), strict=True)
            ),
        ]
        for need in project.needs
        for name in [marked_name(need, project.needs)]
    ]
    columns = (Column("Need"), *(Column(year_label(result.grid.years[i]), 0) for i in shown))
    return Table(
        "Planning needs",
        columns,
        rows,
        note=rounding_note(rows),
    )


def rounding_note(rows: Sequence[Sequence[Value]]) -> str:
    marked = any("†" in str(row[0]) for row in rows)
    return (
        "These are needs, not counts of what exists, and the ratios that come with the "
        "program are Nigeria's. Figures are rounded, and more so the further ahead they are."
    ) + f" {PLACEHOLDER_NOTE}" * marked


def spaced_years(result: ProjectionResult) -> list[int]:
    periods = result.grid.periods
    every = next(
        gap for gap in (1, 2, 3, 5, 10, 15, 20, 50, 100) if periods <= gap * (_YEARS_SHOWN - 1)
    )
    return every_nth(result.grid, every)


def ratios_table(needs: Sequence[Need]) -> Table:
    rows = [
        [need.name, need.describe(), need.source or "Placeholder: replace it"] for need in needs
    ]
    return Table(
        "How each need is reckoned", (Column("Need"), Column("Reckoned as"), Column("Source")), rows
    )


def need_chart(name: str, results: Sequence[ProjectionResult], needs: Sequence[Needs]) -> LineChart:
    lines = (
        Line(result.name, result.grid.years, own[name])
        for result, own in zip(results, needs, strict=True)
    )
    return LineChart(name, "Year", "", tuple(lines))


def value_in(result: ProjectionResult, values: FloatArray, year: float) -> float:
    """By a straight line between projected years. A yearly flow holds to its period's end."""
    known = np.isfinite(values)
    if not known.any() or not result.grid.start <= year <= result.grid.years[-1]:
        return np.nan
    return float(np.interp(year, result.grid.years[known], values[known]))


def difference_sentence(
    names: Sequence[str], results: Sequence[ProjectionResult], needs: Sequence[Needs], year: float
) -> str:
    amounts = []
    for name in names:
        first, second = (
            value_in(r, own[name], year) for r, own in zip(results, needs, strict=True)
        )
        what = name[0].lower() + name[1:]
        if not np.isfinite(second - first):
            return f"The two scenarios do not both give {what} for {year_label(year)}."
        size = rounded(abs(second - first))
        amounts.append(
            f"no more {what}"
            if size == "0"
            else f"{size} {'fewer' if second < first else 'more'} {what}"
        )
    listed = " and ".join(filter(None, (", ".join(amounts[:-1]), amounts[-1])))
    return (
        f"With '{results[1].name}', {listed} by {year_label(year)} than with '{results[0].name}'."
    )


def usual_year(grid: Grid) -> float:
    """Fifteen years on, and further from a base that is already old; a round year, if it can."""
    ahead = max(15, (date.today().year + 14 - int(grid.start)) // 5 * 5)
    return grid.start + ahead + (-int(grid.start) % 5 if grid.step == 1 else 0)
