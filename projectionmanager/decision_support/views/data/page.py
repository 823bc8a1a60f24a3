"""A data set: its grid, its picture, where it came from, and what the user knows of it."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox

from projectionmanager.controller.advice import remedies
from projectionmanager.controller.data.periods import cover_question, redated
from projectionmanager.controller.data.typed import with_typed_series
from projectionmanager.decision_support.figures import Value
from projectionmanager.decision_support.reports.content.data import data_chart, data_table
from projectionmanager.decision_support.reports.requests import QUALITY, ReportRequest
from projectionmanager.decision_support.views.pages.actions import Actions
from projectionmanager.decision_support.views.pages.page import ItemPage
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import (
    Choice,
    NotesEdit,
    NumberEdit,
    TextEdit,
    typed_value,
)
from projectionmanager.decision_support.views.widgets.layout import (
    beside,
    button,
    column,
    holding,
    label,
    menu_button,
    row,
    show_field,
    split,
    tip,
)
from projectionmanager.decision_support.views.widgets.table_view import TableView, Typed
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import EVENTS, MORTALITY_KINDS, PEOPLE, VITAL_EVENTS, Kind
from projectionmanager.model.dates import period_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project


class DataPage(ItemPage[DataSet]):
    def __init__(self, commands: Actions, item_id: int) -> None:
        super().__init__(commands.session, item_id, DataSet)
        data = self.item
        self.source, self.years, self.date = label(), Choice(letters=9), TextEdit("not known")
        self.years.chosen.connect(self.refresh)
        self.date.setMinimumWidth(self.fontMetrics().averageCharWidth() * 27)
        self.date.setToolTip(
            tip("Such as 2006, 21 March 2006, 2010-2019, or July 2019 to June 2020")
        )
        self.date.entered.connect(
            lambda text: self.change(
                "Change date", lambda own: redated(own, self.years.value or 0, text)
            )
        )
        self.covered = self.bind("years_covered", NumberEdit())
        self.covered.setMaximumWidth(130)
        self.covered.setToolTip(
            tip("1 for a year's events, or for a yearly mean; 5 for those of five years together")
        )
        self.before = self.bind("before_count", QCheckBox("Up to the census or survey"))
        self.before.setToolTip(tip("As for the deaths in the twelve months before a census"))
        self.area = TextEdit("not named")
        self.area.setMinimumWidth(self.fontMetrics().averageCharWidth() * 24)
        self.area.entered.connect(
            lambda area: self.change("Change area", lambda own: own.revised(area=area))
        )
        self.table, self.chart = TableView(self._is_editable), ChartView()
        self.table.typed.connect(
            lambda cells: self.change("Edit figures", lambda own: self._with_typed(own, cells))
        )

        actions = []
        if data.kind == Kind.POPULATION:
            actions.append(
                button(
                    "Project…",
                    lambda: commands.new_scenario(item_id),
                    "Make a projection from this population",
                )
            )
        if data.kind in MORTALITY_KINDS:
            actions.append(button("Make a life table", lambda: commands.new_life_table(item_id)))
        if data.kind == Kind.TOTAL:
            actions.append(button("Fit trends", lambda: commands.new_trend([item_id])))
        if offered := remedies.remedies_for(data):
            actions.append(
                menu_button(
                    "Mend",
                    {
                        f"{own.label}…": partial(commands.apply_remedy, item_id, own)
                        for own in offered
                    },
                )
            )
        if data.source.file:
            actions.append(
                button(
                    "Import again…",
                    lambda: commands.ask_to_import(item_id),
                    "Take corrected figures, and keep all that is built on these",
                )
            )

        where = (
            beside("Area", self.area),
            beside("Year", self.years),
            beside("Counted" if data.kind in PEOPLE else "Period", self.date),
        )
        events = holding(row(beside("Years in each count", self.covered), self.before, None))
        if data.kind not in VITAL_EVENTS:
            (self.before if data.kind in EVENTS else events).hide()
        body = split(self.table, self.chart, (9, 11), downwards=False)
        notes = self.bind(
            "notes",
            NotesEdit(
                "Your notes: how these figures were collected, and what is known to be wrong with "
                "them."
            ),
        )
        self.lay_out(
            column(
                row(title := self.title(), *actions, grows=title),
                self.source,
                row(*where, None),
                events,
                body,
                notes,
                grows=body,
            )
        )

    def load(self, project: Project) -> None:
        super().load(project)
        data = self.item
        self.source.setText(f"{data.kind.label}. Source: {data.source.describe()}.")
        self.years.offer(
            (period_label(int(year), data.span), i) for i, year in enumerate(data.years)
        )
        self.date.put(data.when(data.years[self.years.value or 0]) if data.years else "")
        is_open = cover_question(data, list(self.session.project.data(*PEOPLE).values()))
        self.covered.setPlaceholderText("not settled" if is_open else "as the period")
        self.area.put(data.area)
        show_field(self.years, len(data.years) > 1)
        table = data_table(data, self.years.value or 0)
        spare: list[list[Value]] = [[None] * len(table.columns)] * self._is_series()
        self.table.show_table(replace(table, rows=[*table.rows, *spare]))
        self.chart.show_chart(data_chart(data, self.years.value or 0))
        if np.isnan(data.values).all() and not self.table.currentIndex().isValid():
            self.table.setCurrentIndex(self.table.source.index(0, 1))
            self.table.setFocus()

    def _is_series(self) -> bool:
        """Figures by year alone, to which more years can be added."""
        return self.item.ages is None and bool(self.item.years)

    def _rows(self) -> int:
        data = self.item
        return len(data.ages) + (data.not_stated is not None) if data.ages else len(data.values)

    def _is_editable(self, at_row: int, at_column: int) -> bool:
        if not self.is_current() or at_column > len(self.item.sexes):
            return False
        return self._is_series() or (at_column > 0 and at_row < self._rows())

    def _numbers(self, cells: Typed) -> dict[tuple[int, int], float | None]:
        numbers, rows = {}, self.table.source.table.rows
        for (at_row, at_column), text in cells.items():
            if not self._is_editable(at_row, at_column):
                raise InputError(
                    f"What you pasted does not fit: the grid has {self._rows()} rows and "
                    f"{len(self.item.sexes)} columns of figures. Use Data > Paste as new data "
                    "for a whole table."
                )
            try:
                numbers[at_row, at_column] = typed_value(text)
            except InputError as error:
                name = rows[at_row][0] if at_row < self._rows() else at_row + 1
                raise InputError(f"Row {name}: {error} Nothing was changed.") from None
        return numbers

    def _with_typed(self, data: DataSet, cells: Typed) -> DataSet:
        numbers = self._numbers(cells)
        if self._is_series():
            return with_typed_series(data, numbers)
        values, year = np.array(data.values), self.years.value or 0
        not_stated = None if data.not_stated is None else np.array(data.not_stated)
        for (at_row, at_column), number in numbers.items():
            value = np.nan if number is None else number
            if at_row < values.shape[-1]:
                values[year, at_column - 1, at_row] = value
            elif not_stated is not None:
                not_stated[year, at_column - 1] = value
        return replace(data, values=values, not_stated=not_stated)

    def report(self) -> ReportRequest:
        return ReportRequest(QUALITY)
