"""A scenario's inputs, and its paths over time, drawn as they are edited."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QTabBar

from projectionmanager.controller import reference
from projectionmanager.controller.places.borrowing import with_rates_of
from projectionmanager.controller.places.locating import full_name, guessed, located
from projectionmanager.controller.requests.scenarios import ProjectionRequest
from projectionmanager.controller.scenarios.recipes import with_method
from projectionmanager.controller.scenarios.results import paths_in_use, projection
from projectionmanager.decision_support.charts.specs import Line, LineChart, Stroke
from projectionmanager.decision_support.figures import Value
from projectionmanager.decision_support.reports.content.scenarios import indicator_chart
from projectionmanager.decision_support.reports.document import Column, Table
from projectionmanager.decision_support.views.pages.page import Options, by_name
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab
from projectionmanager.decision_support.views.reference.place_dialog import PlaceDialog
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import (
    Choice,
    NotesEdit,
    NumberEdit,
    typed_value,
    whole,
)
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    captioned,
    column,
    grid,
    holding,
    label,
    row,
    tip,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import TableView, Typed
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import (
    MigrationTiming,
    ProjectionMethod,
    Scenario,
    Variant,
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
_SEXES = (("As in the base", None), ("Women alone", Sex.FEMALE), ("Both combined", Sex.BOTH))
_TIMINGS = (("Evenly", MigrationTiming.EVEN), ("At the period's end", MigrationTiming.END))
_METHODS = (
    ("Standard", ProjectionMethod.STANDARD),
    ("The paper (Olabode)", ProjectionMethod.OLABODE),
)


class AssumptionsTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.base, self.method = Choice(), Choice(_METHODS)
        self.base.chosen.connect(
            lambda base: self.change("Change base", lambda own: self._on_base(own, base))
        )
        self.method.chosen.connect(
            lambda method: self.session.edit(
                "Change method", lambda p: with_method(p, self.item_id, method)
            )
        )
        self.end_year = self.bind("end_year", NumberEdit(), convert=whole)
        self.step = self.bind(
            "step", Choice((("As the age groups", None), ("1 year", 1), ("5 years", 5)))
        )
        migration = (Kind.NET_MIGRATION, Kind.MIGRATION_RATE)
        fields = grid(
            4,
            captioned("Base population", self.base),
            captioned("Base year", self.bind("base_year", NumberEdit("that of the base"))),
            captioned("Last year", self.end_year),
            captioned("Step", self.step),
            captioned(
                "Life table",
                self.bind(
                    "life_table_id",
                    Choice(),
                    lambda p: by_name(p.all(LifeTableSpec), "Model, from e0 below"),
                ),
            ),
            captioned(
                "Fertility by age",
                self.bind(
                    "fertility_id",
                    Choice(),
                    lambda p: by_name(p.data(Kind.ASFR), "Typical, from TFR below"),
                ),
            ),
            captioned(
                "Migration counts or rates",
                self.bind(
                    "migration_id",
                    Choice(),
                    lambda p: by_name(p.data(*migration), "None, or totals below"),
                ),
            ),
            captioned("Migrants come", self.bind("migration_timing", Choice(_TIMINGS))),
            captioned("Sexes", self.bind("sex", Choice(_SEXES))),
            captioned("Method", self.method),
            captioned(
                "Variant",
                self.bind(
                    "variant", Choice((("None", None), *((own.label, own) for own in Variant)))
                ),
            ),
            captioned("Draw against the UN's", self.bind("un_country", Choice(), self._countries)),
        )
        shifting = self.bind("shifting_patterns", QCheckBox("Age patterns shift with the level"))
        shifting.setToolTip(
            tip("As they have across the world. Otherwise every age's rate is scaled alike.")
        )
        self.quantity = QTabBar(drawBase=False, expanding=False)
        # Taking the focus enters what is being typed before the path changes.
        self.quantity.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for name, _, _ in _PATHS.values():
            self.quantity.addTab(name)
        self.quantity.currentChanged.connect(self.refresh)
        self.points, self.path_chart, self.total_chart = (
            TableView(lambda *_: True),
            ChartView(),
            ChartView(),
        )
        self.points.typed.connect(
            lambda cells: self.change("Edit path", lambda own: self._with_typed(own, cells))
        )
        self.borrow = button("Borrow a place's rates…", self._ask_for_place)
        hint = label(
            "Type a few years and values; lines join them. Delete removes a point.", size=0.92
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
        self.results = Results(holding(row(self.path_chart, self.total_chart)))
        body = row(editor, self.results, grows=self.results)
        notes = self.bind("notes", NotesEdit("Your notes: why you chose these assumptions."))
        self.lay_out(
            column(
                fields,
                row(self.quantity, None, shifting),
                body,
                row(notes, self.borrow, grows=notes),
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

    def _ask_for_place(self) -> None:
        def borrow(request: ProjectionRequest) -> None:
            place = located(request.place) if request.place else None
            self.session.edit_slowly(
                "Borrow rates", lambda p: with_rates_of(p, self.item_id, place)
            )

        guess = guessed(self.session.project.get(self.item.base_id, DataSet))
        PlaceDialog(self, self.item.place or (full_name(guess) if guess else ""), True).ask(borrow)

    def _with_path(self, scenario: Scenario, path: TimePath) -> Scenario:
        changed: dict[str, Any] = {self._field: path or NO_PATH}
        return replace(scenario, **changed)

    def _countries(self, project: Project) -> Options:
        try:
            names = reference.countries()
        except InputError:
            return [("Needs the UN's pack", self.item.un_country)]
        return [("No country", ""), *((name, name) for name in names)]

    def _on_base(self, scenario: Scenario, base_id: int) -> Scenario:
        dated = bool(self.session.project.get(base_id, DataSet).years)
        return replace(
            scenario,
            base_id=base_id,
            base_year=None if dated and base_id != scenario.base_id else scenario.base_year,
        )

    def load(self, project: Project) -> None:
        # Started first, so that the worker is busy while the controls are filled.
        self.results.compute(lambda _: projection(project, self.item_id), self._present)
        super().load(project)
        self.base.offer(by_name(project.data(Kind.POPULATION)))
        self.base.put(self.item.base_id)
        self.method.put(self.item.method)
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

    def _present(self, result: ProjectionResult) -> None:
        self.result = result
        name, unit, _ = _PATHS[self._field]
        path = self._path
        # By calendar year a period has the mean of its years, which stands at their middle.
        middle = (result.grid.step - 1) / 2 * (path.span == 1)
        lines = [Line("In use", result.grid.period_starts + middle, self._in_use(result))]
        if shown := [
            point
            for point in path.points
            if result.grid.start - 5 <= point[0] < result.grid.years[-1]
        ]:
            years, values = np.array(shown).T
            lines.append(Line("Your points", years, values, Stroke.POINTS))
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
