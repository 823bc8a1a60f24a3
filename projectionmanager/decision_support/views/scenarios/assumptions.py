"""A scenario's inputs, and its paths over time, drawn as they are edited."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar

from projectionmanager.controller.scenarios.results import paths_in_use, projection
from projectionmanager.decision_support.charts.specs import Line, LineChart, Stroke
from projectionmanager.decision_support.figures import Value, shown
from projectionmanager.decision_support.reports.content.scenarios import indicator_chart
from projectionmanager.decision_support.reports.document import Column, Table
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab
from projectionmanager.decision_support.views.scenarios.settings import SettingsPanel
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import (
    Choice,
    NotesEdit,
    NumberEdit,
    typed_value,
    whole,
)
from projectionmanager.decision_support.views.widgets.layout import (
    beside,
    column,
    holding,
    label,
    row,
    split,
    toggle,
)
from projectionmanager.decision_support.views.widgets.point_chart import DragChart, Target
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import TableView, Typed
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import (
    Scenario,
)
from projectionmanager.model.scenarios.time_path import NO_PATH, TimePath
from projectionmanager.model.sex import Sex

# The tab, the column and its decimal places.
_PATHS = {
    "tfr": ("Total fertility", "TFR", 2),
    "e0_male": ("Male e0", "Years", 1),
    "e0_female": ("Female e0", "Years", 1),
    "e0_both": ("e0 of both", "Years", 1),
    "net_migration": ("Net migration", "Persons a year", 0),
    "sex_ratio_at_birth": ("Sex ratio at birth", "Boys per girl", 3),
}


class AssumptionsTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.end_year = self.bind("end_year", NumberEdit(), convert=whole)
        self.end_year.setMaximumWidth(70)
        self.settings = SettingsPanel(*arguments)
        self.more = toggle("Other settings", self.settings)
        self.quantity = QTabBar(drawBase=False, expanding=False)
        # Taking the focus enters what is being typed before the path changes.
        self.quantity.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for name, _, _ in _PATHS.values():
            self.quantity.addTab(name)
        self.quantity.currentChanged.connect(self.refresh)
        self.points, self.path_chart, self.total_chart = (
            TableView(lambda *_: True),
            DragChart(),
            ChartView(),
        )
        self.points.typed.connect(
            lambda cells: self.change("Edit path", lambda own: self._with_typed(own, cells))
        )
        self.path_chart.dragged.connect(self._move_point)
        self.path_chart.added.connect(
            lambda x, value: self._move_point(round(x - self._offset), value)
        )
        hint = label(
            "Drag a point on the chart, or double-click to add one. Here you can type, paste or "
            "delete them.",
            size=0.92,
        )
        self.reading = Choice()
        self.reading.setAccessibleName("A value is that of")
        self.reading.chosen.connect(
            lambda span: self.change(
                "Change the path's reading",
                lambda own: self._with_path(own, replace(self._path, span=span)),
            )
        )
        editor = holding(column(self.points, self.reading, hint, grows=self.points))
        editor.setFixedWidth(self.fontMetrics().averageCharWidth() * 31)
        self.results = Results(split(self.path_chart, self.total_chart, (3, 2), downwards=False))
        body = row(editor, self.results, grows=self.results)
        notes = self.bind("notes", NotesEdit("Your notes: why you chose these assumptions."))
        self.lay_out(
            column(
                self.quantity,
                body,
                row(notes, column(beside("Last year", self.end_year), self.more), grows=notes),
                self.settings,
                grows=body,
            )
        )

    @property
    def _field(self) -> str:
        return list(_PATHS)[self.quantity.currentIndex()]

    @property
    def _path(self) -> TimePath:
        """A path that is yet to be typed is by calendar year."""
        path: TimePath = getattr(self._in_force, self._field)
        return path or TimePath(span=1)

    @property
    def _in_force(self) -> Scenario:
        """With any paths that it borrows. One that is edited becomes the user's own."""
        return (
            self.item
            if getattr(self.item, self._field)
            else paths_in_use(self.session.project, self.item)
        )

    def _with_path(self, scenario: Scenario, path: TimePath) -> Scenario:
        changed: dict[str, Any] = {self._field: path or NO_PATH}
        return replace(scenario, **changed)

    def load(self, project: Project) -> None:
        # Started first, so that the worker is busy while the controls are filled.
        self.results.compute(lambda _: projection(project, self.item_id), self._present)
        super().load(project)
        self.settings.refresh()
        name, heading, places = _PATHS[self._field]
        span = self._path.span
        periods = f"By {span}-year period" if span and span > 1 else "By period"
        self.reading.offer([("By calendar year", 1), (periods, None if span == 1 else span)])
        self.reading.put(span)
        self.reading.setEnabled(len(self._path.points) > 1)
        rows: list[list[Value]] = [
            [year, value] for year, value in (*self._path.points, (None, None))
        ]
        self.points.show_table(
            Table(
                name,
                (
                    Column(
                        "Year",
                        None,
                        "The calendar year" if span == 1 else "The first year of the period",
                    ),
                    Column(heading, places),
                ),
                rows,
            )
        )

    def _in_use(self, result: ProjectionResult) -> FloatArray:
        """The chosen quantity in each period, whatever it comes from."""
        measures = result.indicators
        if self._field == "sex_ratio_at_birth":
            return result.projection.components.sex_ratio_at_birth
        if self._field == "net_migration":
            return measures["net_migration"][:-1] / result.grid.step
        if self._field == "e0_both" or (result.grid.sexes == (Sex.BOTH,) and "e0" in self._field):
            return np.asarray(result.projection.components.e0.mean(axis=-1))
        return measures[self._field][:-1]

    @property
    def _offset(self) -> float:
        """From a point's year to where it stands on the chart: the middle of its period."""
        span, step = self._path.span, self.result.grid.step if self.result else 1
        return (span - step) / 2 if span and span > step else 0

    def _handles(self, result: ProjectionResult) -> dict[float, float]:
        """The path's points. Where it has under two, some levels in use, to start one from."""
        if len((path := self._path).points) > 1:
            return dict(path.points)
        grid, used = result.grid, self._in_use(result).round(_PATHS[self._field][2])
        at = sorted(
            {
                *range(
                    0, grid.periods, (5 if grid.years[-1] - grid.start <= 30 else 10) // grid.step
                ),
                grid.periods - 1,
            }
        )
        return {
            float(np.floor(grid.period_starts[i])): float(used[i])
            for i in at
            if np.isfinite(used[i])
        }

    def _move_point(self, year: float, value: float) -> None:
        if result := self.result:
            points = self._handles(result) | {year: value}
            span = self._path.span if len(self._path.points) > 1 else result.grid.step
            self.change(
                "Move a point",
                lambda own: self._with_path(own, TimePath.of(points, points.values(), span)),
            )

    def _present(self, result: ProjectionResult) -> None:
        self.result = result
        (name, unit, places), grid = _PATHS[self._field], result.grid
        # By calendar year a period has the mean of its years, which stands at their middle.
        middle = (grid.step - 1) / 2 * (self._path.span == 1 and len(self._path.points) > 1)
        lines = [Line("In use", grid.period_starts + middle, self._in_use(result))]
        self.path_chart.places = places
        self.path_chart.targets = targets = [
            Target(f"{year:g}: {shown(value, places)}", year, year + self._offset, value, True)
            for year, value in self._handles(result).items()
            if grid.start - 5 <= year <= grid.years[-1]
        ]
        if targets:
            x, y = np.array([(own.x, own.y) for own in targets]).T
            lines.append(Line("Points to drag", x, y, Stroke.POINTS))
        self.path_chart.show_chart(
            LineChart(
                name, "Year", unit, tuple(lines), from_zero=self._field in ("tfr", "net_migration")
            )
        )
        self.total_chart.show_chart(indicator_chart([result], "population"))

    def _with_typed(self, scenario: Scenario, cells: Typed) -> Scenario:
        path = self._path
        points: dict[int, list[float | None]] = dict(enumerate(map(list, path.points)))
        for (at_row, at_column), text in cells.items():
            if at_column > 1:
                raise InputError("A path has two columns: years, and values.")
            points.setdefault(at_row, [None, None])[at_column] = typed_value(text)
        kept: dict[float, float] = {}
        for position, (year, value) in sorted(points.items()):
            is_new = position >= len(path.points)
            if year in kept:
                raise InputError(f"The path already has a point in {year:g}. Change that one.")
            if year is not None and value is not None:
                kept[year] = value
            elif is_new and (year is not None or value is not None):
                # Half a new point is completed from what is in use, for the user to go on with.
                start = self.result.grid.start if self.result else scenario.end_year - 25
                year = year if year is not None else max(kept) + 5 if kept else int(start)
                kept[year] = value if value is not None else self._usual(path, year)
        # One point is level however it is read, so a path drawn on from it is a new one.
        span = path.span if len(path.points) > 1 else 1
        return self._with_path(scenario, TimePath.of(kept, kept.values(), span))

    def _usual(self, path: TimePath, year: float) -> float:
        if path:
            return float(np.interp(year, path.years, path.values))
        if (
            self.result
            and self._field != "net_migration"
            and np.isfinite(used := self._in_use(self.result)).all()
        ):
            return round(
                float(np.interp(year, self.result.grid.period_starts, used)), _PATHS[self._field][2]
            )
        return {"tfr": 4.0, "net_migration": 0.0, "sex_ratio_at_birth": 1.05}.get(self._field, 60.0)
