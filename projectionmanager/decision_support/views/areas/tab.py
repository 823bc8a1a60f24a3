"""The areas of a scenario: choosing them, their own levels, and their results."""

from dataclasses import replace
from functools import partial
from textwrap import shorten
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QCheckBox,
    QMenu,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTabWidget,
)

from projectionmanager.controller.areas.finding import area_paths, own_data
from projectionmanager.controller.areas.plans import with_areas, with_new_area_data, with_new_areas
from projectionmanager.controller.files import unused_path
from projectionmanager.controller.places.borrowing import with_convergence
from projectionmanager.controller.places.maps import with_boundaries
from projectionmanager.controller.places.names import BOUNDARIES, Pairing, pairings
from projectionmanager.controller.scenarios.results import area_projections
from projectionmanager.decision_support.charts.specs import COLOURS
from projectionmanager.decision_support.figures import Value, without_flags
from projectionmanager.decision_support.reports import exporting
from projectionmanager.decision_support.reports.content.areas import (
    FIRST_FIGURE,
    areas_table,
    ranking,
)
from projectionmanager.decision_support.reports.document import Column, Table
from projectionmanager.decision_support.reports.requests import ReportRequest
from projectionmanager.decision_support.views.areas.map_view import MapTab
from projectionmanager.decision_support.views.areas.names import NamesTab
from projectionmanager.decision_support.views.data.import_dialog import ask_for_data
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab, YearSlider
from projectionmanager.decision_support.views.widgets import messages
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import typed_value
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    column,
    fill_menu,
    holding,
    label,
    menu_button,
    row,
    split,
    tip,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import Index, TableView, Typed
from projectionmanager.model.areas.hierarchy import SEPARATOR
from projectionmanager.model.areas.result import AreasResult
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import AreaPlan, Scenario

_LEVELS = {
    "tfr": Column("TFR", 2, "In the first period; it then moves in proportion to the whole's"),
    "e0_male": Column(
        "Male e0", 1, "In the first period; it then keeps its distance from the whole's"
    ),
    "e0_female": Column(
        "Female e0", 1, "In the first period; it then keeps its distance from the whole's"
    ),
    "net_migration": Column(
        "Net migrants a year", 0, "From the other areas. Those left empty make up the balance"
    ),
}
_SHAPE_COLUMN = 1
_MOST_NOTES = 8  # the report has them all


class _SmallPyramid(QStyledItemDelegate):
    def __init__(self, view: TableView) -> None:
        super().__init__(view)
        self.view, self.counts = view, np.zeros((0, 1, 1))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        counts: FloatArray = self.counts[self.view.source.order[index.row()]]
        box = QRectF(option.rect).adjusted(3, 2, -3, -2)
        height, scale = box.height() / counts.shape[-1], box.width() / 2 / (counts.max() or 1)
        for side, colour, by_age in ((-1, COLOURS[0], counts[0]), (1, COLOURS[1], counts[-1])):
            for age, count in enumerate(by_age.tolist(), 1):
                bar = QRectF(
                    box.center().x(), box.bottom() - age * height, side * count * scale, height
                )
                painter.fillRect(bar.normalized(), QColor(colour))


class AreasTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.choose, self._menu = QPushButton("Choose areas"), QMenu(self)
        self.choose.setMenu(self._menu)
        formats = {"As PDF files…": ".pdf", "As Excel workbooks…": ".xlsx"}
        self.reports = menu_button(
            "Report on every area",
            {text: partial(self._write_reports, suffix) for text, suffix in formats.items()},
        )
        control = self.bind("controlled", QCheckBox("Scale the areas to sum to the whole"))
        cohorts = self.bind("cohort_changes", QCheckBox("Use cohort changes"))
        cohorts.setToolTip(
            tip("With two counts by age, they give each area's migration and fertility")
        )
        converging = self.bind(
            "converging", QCheckBox("Their fertility converges"), saving=with_convergence
        )
        self.mapped, self.names = MapTab(*arguments), NamesTab(*arguments)
        self.boundaries = button(
            "Boundaries…", self._ask_for_boundaries, "A GeoJSON file or a shapefile"
        )

        self.table, self.chart, self.year, self.notes = (
            TableView(sortable=True),
            ChartView(),
            YearSlider(),
            label(size=0.92),
        )
        self._shapes = _SmallPyramid(self.table)
        self.table.setItemDelegateForColumn(_SHAPE_COLUMN, self._shapes)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 14)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self._show_ranking)
        self.year.moved.connect(self._show)
        body = split(self.table, self.chart, (12, 5), downwards=False)
        self.results = Results(holding(column(self.year, body, self.notes, grows=body)))

        self._keys: list[int | str] = []
        self.levels = TableView(self._is_editable, sortable=True)
        self.levels.typed.connect(
            lambda cells: self.change(
                "Edit areas' levels", lambda own: self._with_typed(own, cells)
            )
        )
        hint = label(
            "An empty cell takes the area's own data, or else the level of the zone "
            "above it, or of "
            "the whole. Migrants are given for areas, not for zones."
        )
        importer = button(
            "Import levels…",
            lambda: ask_for_data(self, self._take_levels),
            "Death rates, fertility rates, TFR, e0, migrants or an earlier count, by area",
        )
        self.views = QTabWidget(documentMode=True)
        self.views.addTab(self.results, "Results")
        self.views.addTab(self.mapped, "Map")
        self.views.addTab(
            holding(
                column(
                    row(hint, importer, grows=hint),
                    self.levels,
                    row(control, cohorts, converging, None),
                    grows=self.levels,
                ),
                4,
            ),
            "Their own levels",
        )
        self.views.addTab(self.names, "Names")
        self._opened = False
        self.lay_out(
            column(
                row(self.choose, self.boundaries, None, self.reports), self.views, grows=self.views
            )
        )

    def load(self, project: Project) -> None:
        super().load(project)
        self._fill_menu(project)
        self._fill_levels(project)
        for control in (self.reports, self.boundaries):
            control.setEnabled(bool(self.item.areas))
        for view in (self.mapped, self.names):
            self.views.setTabVisible(self.views.indexOf(view), bool(self.item.areas))
            view.refresh()
        item = self.item
        if self.item.areas:
            self.results.compute(
                lambda _: (area_projections(project, self.item_id), pairings(project, item)),
                self._present,
            )
        else:
            self.results.say(
                "To project states or local areas within this whole, use Choose areas.\nEach needs "
                "a population by age, or just a total."
            )

    def _fill_menu(self, project: Project) -> None:
        groups: dict[str, list[int]] = {}
        for data_id, data in project.data(Kind.POPULATION, Kind.TOTAL).items():
            if data.area and data_id != self.item.base_id:
                groups.setdefault(
                    data.source.file
                    or shorten(data.source.credit, 60, placeholder="…")
                    or "typed figures",
                    [],
                ).append(data_id)
        in_use = {plan.population_id for plan in self.item.areas}
        self._menu.clear()
        fill_menu(
            self._menu,
            {
                f"The {len(ids)} from {source}" + " (in use)" * bool(in_use & set(ids)): partial(
                    self._use, ids
                )
                for source, ids in groups.items()
            },
        )
        self._menu.addAction("From a file…", lambda: ask_for_data(self, self._take_areas))
        self._menu.addAction(
            "None",
            lambda: self.change(
                "Remove areas", lambda own: replace(own, areas=(), area_data_ids=())
            ),
        )

    def _use(self, ids: list[int]) -> None:
        self.session.edit("Choose areas", lambda p: with_areas(p, self.item_id, ids))

    def _take_areas(self, data_sets: list[DataSet]) -> None:
        self.session.edit_slowly(
            "Import areas", lambda p: with_new_areas(p, self.item_id, data_sets)
        )

    def _take_levels(self, data_sets: list[DataSet]) -> None:
        self.session.edit_slowly(
            "Import levels", lambda p: with_new_area_data(p, self.item_id, data_sets)
        )

    def _fill_levels(self, project: Project) -> None:
        paths = area_paths(project, self.item)
        zones = dict.fromkeys(
            SEPARATOR.join(path[:depth]) for path in paths.values() for depth in range(1, len(path))
        )
        names: dict[int | str, str] = {zone: f"{zone} (all its areas)" for zone in zones}
        names |= {i: SEPARATOR.join(path) for i, path in paths.items()}
        plans = {plan.key: plan for plan in self.item.areas}
        self._keys = sorted(names, key=lambda key: names[key].casefold())
        own = own_data(project, self.item)
        rows: list[list[Value]] = [
            [
                names[key],
                *(getattr(plans.get(key), level, None) for level in _LEVELS),
                ", ".join(data.kind.label for data in own.get(key, {}).values()),
            ]
            for key in self._keys
        ]
        self.levels.show_table(
            Table(
                "Levels of the areas",
                (Column("Area"), *_LEVELS.values(), Column("Its own data")),
                rows,
            )
        )

    def _is_editable(self, at_row: int, at_column: int) -> bool:
        # Migrants are counted for each area, so a zone has none of its own.
        return at_row < len(self._keys) and 0 < at_column <= len(_LEVELS) - isinstance(
            self._keys[at_row], str
        )

    def _with_typed(self, scenario: Scenario, cells: Typed) -> Scenario:
        plans = {plan.key: plan for plan in scenario.areas}
        for (at_row, at_column), text in cells.items():
            if not self._is_editable(at_row, at_column):
                raise InputError("What you pasted does not fit the grid. Nothing was changed.")
            key = self._keys[at_row]
            level: dict[str, Any] = {list(_LEVELS)[at_column - 1]: typed_value(text)}
            plans[key] = replace(plans.get(key, AreaPlan(zone=str(key))), **level)
        return replace(scenario, areas=tuple(plans.values()))

    def _ask_for_boundaries(self) -> None:
        patterns = "Boundaries (*.geojson *.json *.shp *.zip)"
        if path := messages.ask_to_open(self, "Choose the boundaries", patterns):
            self.session.edit_slowly(
                "Add boundaries",
                lambda p: with_boundaries(p, self.item_id, path),
                lambda: self.views.setCurrentWidget(self.mapped),
            )

    def report(self) -> ReportRequest | None:
        return self.mapped.report() if self.mapped.isVisible() else None

    def _present(self, found: tuple[AreasResult, list[Pairing]]) -> None:
        self._areas, names = result, _ = found
        doubts = sum(own.is_open for own in names)
        self.views.setTabText(
            self.views.indexOf(self.names), "Names" + f" ({doubts} to settle)" * bool(doubts)
        )
        if not self._opened and any(own.against == BOUNDARIES for own in names):
            self.views.setCurrentWidget(self.mapped)
        self._opened = True
        self.year.offer(result.projection.grid.years)
        self._show()

    def _show(self) -> None:
        run = self._areas.projection
        self._figures = table = areas_table(self._areas, self.year.index, self.area())
        # Five-year groups to age 80, the same for every area, so that shapes can be compared.
        by_age = run.population[self._areas.members[self.area()], self.year.index][
            ..., run.grid.ages.x < 80
        ]
        self._shapes.counts = np.add.reduceat(
            by_age, np.arange(0, by_age.shape[-1], 5 // run.grid.step), axis=-1
        )
        columns = (
            table.columns[0],
            Column("Shape", None, "Males to the left, females to the right"),
            *table.columns[2:],
            table.columns[1],
        )
        self.table.show_table(
            Table(table.title, columns, [[own[0], None, *own[2:], own[1]] for own in table.rows])
        )
        self.notes.setText(
            without_flags(" ".join(filter(None, (table.note, *self._areas.notes[:_MOST_NOTES]))))
        )
        self._show_ranking()

    def _show_ranking(self) -> None:
        sorted_by = self.table.horizontalHeader().sortIndicatorSection()
        figures = range(FIRST_FIGURE, len(self._figures.columns))
        self.chart.show_chart(
            ranking(self._figures, sorted_by if sorted_by in figures else figures[0])
        )

    def _write_reports(self, suffix: str) -> None:
        project, session = self.session.project, self.session
        if folder := messages.ask_for_folder(self, "Choose a folder for the reports"):
            # A new folder, so that no file of the user's is overwritten unasked.
            target = unused_path(folder, f"{self.item.name} - areas", "")
            messages.run_task(
                self,
                "Writing the reports",
                lambda progress: exporting.export_area_reports(
                    project, self.item_id, target, suffix, progress
                ),
                lambda written: session.told.emit(f"Wrote {len(written)} reports in {target}"),
            )
