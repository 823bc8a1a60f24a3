"""The inputs and settings of a scenario that are seldom changed."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox

from projectionmanager.controller import reference
from projectionmanager.controller.places.borrowing import with_rates_of
from projectionmanager.controller.places.locating import full_name, guessed, located
from projectionmanager.controller.requests.scenarios import ProjectionRequest
from projectionmanager.controller.scenarios.recipes import with_method
from projectionmanager.decision_support.views.pages.page import Options, by_name
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab
from projectionmanager.decision_support.views.reference.place_dialog import PlaceDialog
from projectionmanager.decision_support.views.widgets.fields import Choice, NumberEdit
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    captioned,
    column,
    grid,
    row,
    tip,
)
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import (
    MigrationTiming,
    ProjectionMethod,
    Scenario,
    Variant,
)
from projectionmanager.model.sex import Sex

_SEXES = (("As in the base", None), ("Women alone", Sex.FEMALE), ("Both combined", Sex.BOTH))
_TIMINGS = (("Evenly", MigrationTiming.EVEN), ("At the period's end", MigrationTiming.END))
_METHODS = (
    ("Standard", ProjectionMethod.STANDARD),
    ("The paper (Olabode)", ProjectionMethod.OLABODE),
)


class SettingsPanel(ScenarioTab):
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
        self.step = self.bind(
            "step", Choice((("As the age groups", None), ("1 year", 1), ("5 years", 5)))
        )
        migration = (Kind.NET_MIGRATION, Kind.MIGRATION_RATE)
        fields = grid(
            4,
            captioned("Base population", self.base),
            captioned("Base year", self.bind("base_year", NumberEdit("that of the base"))),
            captioned("Step", self.step),
            captioned(
                "Life table",
                self.bind(
                    "life_table_id",
                    Choice(),
                    lambda p: by_name(
                        p.all(LifeTableSpec),
                        "Borrowed" if self.item.place else "A model, at the e0",
                    ),
                ),
            ),
            captioned(
                "Fertility by age",
                self.bind(
                    "fertility_id",
                    Choice(),
                    lambda p: by_name(
                        p.data(Kind.ASFR), "Borrowed" if self.item.place else "Typical, at the TFR"
                    ),
                ),
            ),
            captioned(
                "Migration counts or rates",
                self.bind(
                    "migration_id",
                    Choice(),
                    lambda p: by_name(
                        p.data(*migration), "Borrowed" if self.item.place else "None, or the totals"
                    ),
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
        self.borrow = button("Borrow a place's rates…", self._ask_for_place)
        self.lay_out(column(fields, row(shifting, None, self.borrow)), 0)

    def load(self, project: Project) -> None:
        super().load(project)
        self.base.offer(by_name(project.data(Kind.POPULATION)))
        self.base.put(self.item.base_id)
        self.method.put(self.item.method)

    def _ask_for_place(self) -> None:
        def borrow(request: ProjectionRequest) -> None:
            place = located(request.place) if request.place else None
            self.session.edit_slowly(
                "Borrow rates", lambda p: with_rates_of(p, self.item_id, place)
            )

        guess = guessed(self.session.project.get(self.item.base_id, DataSet))
        PlaceDialog(self, self.item.place or (full_name(guess) if guess else ""), True).ask(borrow)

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
