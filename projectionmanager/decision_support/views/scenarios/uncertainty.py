"""Bands around a scenario, and the chance of passing a number."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox

from projectionmanager.controller.scenarios.results import in_area, uncertainty
from projectionmanager.decision_support.figures import rounded
from projectionmanager.decision_support.glossary import INDICATORS
from projectionmanager.decision_support.reports.content import scenarios as content
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab, YearSlider
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import Choice, NumberEdit, whole
from projectionmanager.decision_support.views.widgets.layout import (
    beside,
    column,
    holding,
    label,
    row,
    split,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import TableView
from projectionmanager.model.dates import year_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.uncertainty import HOW_TO_READ, Uncertainty

_USUAL_DRAWS, _FEWEST_DRAWS = 2000, 100


def _enough_draws(value: float | None) -> int:
    if value and value < _FEWEST_DRAWS:
        raise InputError(f"Bands need {_FEWEST_DRAWS} draws at least.")
    return whole(value or 0)


class UncertaintyTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.in_reports = QCheckBox("Put the bands in reports")
        self.in_reports.clicked.connect(self._keep)
        self.base_error = NumberEdit()
        self.base_error.entered.connect(
            lambda percent: self.change(
                "Change base error", lambda own: replace(own, base_error=(percent or 0) / 100)
            )
        )
        draws = self.draws = NumberEdit(f"{_USUAL_DRAWS}")
        draws.entered.connect(
            lambda value: self.change(
                "Change draws", lambda own: replace(own, draws=_enough_draws(value))
            )
        )
        seed = self.bind("seed", NumberEdit(), convert=lambda value: whole(value or 0))
        for edit in (draws, seed, self.base_error):
            edit.setMaximumWidth(80)
        settings = row(
            beside("Draws", draws),
            beside("Seed", seed),
            beside("Error in the base count, %", self.base_error),
            None,
            self.in_reports,
        )

        self.measure, self.year, self.threshold, self.chance = (
            Choice(),
            YearSlider(),
            NumberEdit(),
            label(bold=True),
        )
        self.fan, self.pyramid, self.table = ChartView(), ChartView(), TableView()
        self.measure.chosen.connect(self._show_measure)
        self.year.moved.connect(self._show_year)
        self.threshold.entered.connect(self._show_chance)
        self._threshold: float | None = None
        left = holding(column(self.fan, beside("Show", self.measure), grows=self.fan))
        charts = split(
            left,
            holding(column(self.pyramid, self.year, grows=self.pyramid)),
            (1, 1),
            downwards=False,
        )
        words = holding(
            column(
                label("How likely is a population above"),
                self.threshold,
                self.chance,
                label(HOW_TO_READ, size=0.92),
                None,
            ),
            4,
        )
        self.results = Results(
            split(charts, split(self.table, words, (5, 2), downwards=False), (3, 2))
        )
        self.lay_out(column(settings, self.results, grows=self.results))

    def _keep(self, is_on: bool) -> None:
        self.change("Change draws", lambda own: replace(own, draws=_USUAL_DRAWS * is_on))

    def load(self, project: Project) -> None:
        super().load(project)
        scenario, item_id, area = self.item, self.item_id, self.area()
        self.base_error.put(round(100 * scenario.base_error, 6))
        self.draws.put(scenario.draws or None)
        self.in_reports.setChecked(bool(scenario.draws))
        # Looking at the bands changes nothing in the project.
        drawn = project.replacing(item_id, replace(scenario, draws=scenario.draws or _USUAL_DRAWS))
        self.results.compute(
            lambda progress: (
                in_area(drawn, item_id, area),
                uncertainty(drawn, item_id, progress, area),
            ),
            self._present,
        )

    def _present(self, found: tuple[ProjectionResult, Uncertainty | None]) -> None:
        self.result, spread = found
        assert spread
        self._spread = spread
        names = [
            name
            for name in content.indicator_names(self.result)
            if name != "doubling_time" and name in spread.indicators
        ]
        self._bands = {
            INDICATORS[name].label: (spread.indicators[name], INDICATORS[name].places)
            for name in names
        }
        self._bands |= {
            name: (bands, 0) for name, bands in spread.needs.items() if name not in self._bands
        }
        self.measure.offer((name, name) for name in self._bands)
        self.year.offer(spread.years)
        self._show_measure()
        self._show_year()

    def _show_measure(self) -> None:
        name, years = self.measure.value, self._spread.years
        bands, places = self._bands[name]
        self.fan.show_chart(content.fan_chart(name, years, bands, counted=not places))
        self.table.show_table(content.bands_table(name, years, bands, places))

    def _show_year(self) -> None:
        assert self.result
        self.pyramid.show_chart(
            content.uncertain_pyramid(self.result, self._spread, self.year.index)
        )
        self._show_chance(self._threshold)

    def _show_chance(self, threshold: float | None) -> None:
        self._threshold, year = threshold, self.year.index
        if threshold is None:
            threshold = float(f"{self._spread.indicators['population'][3, year]:.2g}")
            self.threshold.setPlaceholderText(f"{threshold:,.0f}")
        chance = self._spread.chance_above(threshold, year)
        # Draws cannot show that something is certain.
        words = (
            "Over 99 %"
            if chance > 0.99
            else "Under 1 %"
            if chance < 0.01
            else f"{100 * chance:.0f} %"
        )
        self.chance.setText(
            f"{words} chance of more than {rounded(threshold)} in "
            f"{year_label(self._spread.years[year])}."
        )
