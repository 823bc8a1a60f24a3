"""Reading a scenario's paths and dated rates for its periods, and accounting for them."""

from collections.abc import Sequence
from math import floor
from typing import NamedTuple

import numpy as np

from projectionmanager.inference.scenarios import over_time
from projectionmanager.inference.scenarios.inputs import ScenarioInputs
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.dates import year_label
from projectionmanager.model.footing import Use
from projectionmanager.model.scenarios.projection import Grid
from projectionmanager.model.scenarios.scenario import PATH_NAMES
from projectionmanager.model.scenarios.time_path import TimePath

_STALE_YEARS = 10
_ROUNDING = 0.003
_ROLES = {"tfr": "Fertility", "sex_ratio_at_birth": "Fertility", "net_migration": "Migration"}


class Earlier(NamedTuple):
    """The level that the data beside a path give, in each of their years."""

    years: tuple[float, ...]
    span: int | None
    values: FloatArray


def read_path(inputs: ScenarioInputs, name: str, earlier: Earlier | None = None) -> FloatArray:
    """One value for each period. A path of several points starts from any earlier data."""
    path: TimePath = getattr(inputs.scenario, name)
    label, joined = PATH_NAMES[name], _joined(path, earlier, inputs.grid)
    if joined != path:
        inputs.notes.append(
            f"The path of {label} starts in {year_label(path.years[0])}, and is joined by a line "
            f"to the data's own level, {joined.values[-len(path.points) - 1]:,.4g}."
        )
    _note_reading(inputs, label, path)
    inputs.ledger.uses.append(
        Use(
            _ROLES.get(name, "Mortality"), f"The path of {label}", _described(path, name), path=name
        )
    )
    return over_time.path_by_period(joined, inputs.grid)


def _joined(path: TimePath, earlier: Earlier | None, grid: Grid) -> TimePath:
    if earlier is None or len(path.points) < 2 or path.years[0] <= floor(grid.start):
        return path
    # A five-year rate stands at its first year, but on a path by calendar year at its third.
    shift = ((earlier.span or 1) - (path.span or grid.step)) / 2 if earlier.span else 0
    years = [floor(year) + shift for year in earlier.years] or [floor(grid.start)]
    before = [
        (year, float(value))
        for year, value in zip(years, earlier.values, strict=True)
        if year < path.years[0]
    ]
    return TimePath((*dict(before).items(), *path.points), path.span)


def _described(path: TimePath, name: str) -> str:
    unit = " persons a year" * (name == "net_migration")
    if len(path.points) == 1:
        return f"{path.values[0]:,.7g}{unit} throughout"
    ends = (
        f"{value:,.7g}{unit} in {year_label(year)}"
        for year, value in (path.points[0], path.points[-1])
    )
    reading = "by calendar year" if path.span == 1 else "each for the period that starts then"
    return f"{len(path.points)} points, from {' to '.join(ends)}; {reading}"


def _note_reading(inputs: ScenarioInputs, label: str, path: TimePath) -> None:
    grid, notes = inputs.grid, inputs.notes
    first, last = floor(grid.start), grid.period_starts[-1]
    if len(path.points) < 2:
        return
    label = label.removeprefix("male ").removeprefix("female ")
    if path.years[-1] + 5 <= last:
        notes.append(
            f"The path of {label} ends in {year_label(path.years[-1])}, and is held from then on."
        )
    skipped = [year for year in path.years if first < year < last and (year - first) % grid.step]
    by_periods = path.span == grid.step and set(np.diff(path.years)) == {grid.step}
    if skipped and path.span in (None, grid.step) and grid.step > 1 and not by_periods:
        notes.append(
            f"The path of {label} is read at each period's first year, so its point in "
            f"{year_label(skipped[0])} counts only through the lines that join it."
        )
    if path.span is None and grid.step > 1 and len(set(path.values)) > 1:
        notes.append(
            "A path's value is taken for the whole five years that start in its year. To give "
            "each period the mean of its years, read it by calendar year (--paths calendar)."
        )


def years_accounted_for(
    years: tuple[float, ...], span: int | None, grid: Grid
) -> tuple[float, ...]:
    """Those that some period draws on, and those that lie outside the years asked for."""
    if not years:
        return ()
    weights = over_time.rates_by_period(years, span, np.eye(len(years)), grid).sum(axis=0)
    first, last = floor(grid.start), floor(grid.period_starts[-1])
    return tuple(
        year
        for year, weight in zip(years, weights, strict=True)
        if weight or not first <= year <= last
    )


def note_dates(
    inputs: ScenarioInputs, name: str, years: tuple[float, ...], span: int | None, sets_level: bool
) -> None:
    """Say so if rates are of another time than the projection's start."""
    start = inputs.grid.start
    gap = max(years[0] - start, start - years[-1] - max((span or 1) - 5, 0)) if years else 0
    if gap > 5:
        nearest = min(years, key=lambda year: abs(year - start))
        said = f"{name} is of {year_label(nearest)}, but is used from {year_label(start)}."
        if gap > _STALE_YEARS and sets_level:
            inputs.ledger.doubt(f"{said} Give a level for the base year, or rates of that time.")
        else:
            inputs.notes.append(said)


def years_taken(series: TimePath, paths: Sequence[TimePath], grid: Grid) -> set[float]:
    """Those of a series that a path has as points, or that set the level from which paths start."""
    if shared := set(series.points) & set(paths[0].points):
        return {year for year, _ in shared}
    level, *own = (over_time.path_by_period(path, grid)[0] for path in (series, *paths))
    if abs(np.mean(own) - level) > _ROUNDING * abs(level):
        return set()
    return {series.years[0], *(year for year in series.years if year <= grid.start)}
