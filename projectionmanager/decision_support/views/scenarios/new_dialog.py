"""Starting a scenario: it asks only for what the project does not already hold."""

from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from projectionmanager.controller.areas.plans import data_of_areas
from projectionmanager.controller.data.derived import with_sum_of_areas
from projectionmanager.controller.places.locating import full_name, guessed, located
from projectionmanager.controller.requests.scenarios import ProjectionRequest
from projectionmanager.controller.scenarios.recipes import (
    has_fertility,
    has_mortality,
    scenario_for,
    usual_end,
)
from projectionmanager.controller.scenarios.results import check_base
from projectionmanager.decision_support.glossary import INDICATORS
from projectionmanager.decision_support.views.pages.page import by_name
from projectionmanager.decision_support.views.reference.place_dialog import place_edit
from projectionmanager.decision_support.views.widgets.dialog import Dialog
from projectionmanager.decision_support.views.widgets.fields import Choice, NumberEdit, whole
from projectionmanager.decision_support.views.widgets.layout import (
    captioned,
    column,
    label,
    row,
    show_field,
)
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import MORTALITY_KINDS, PEOPLE, Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.time_path import PathReading, TimePath

_EXAMPLES = {"tfr": "such as 5.2", "e0_male": "such as 53", "e0_female": "such as 55"}


class NewScenarioDialog(Dialog[ProjectionRequest]):
    def __init__(self, parent: QWidget, project: Project, base_id: int | None) -> None:
        super().__init__(parent, "New scenario", "Project")
        self._stored = project
        # The sum of the areas is on offer, and joins the project only if it is chosen.
        self._project, self._parts = with_sum_of_areas(self._stored)
        bases = self._project.data(*PEOPLE)
        bases = dict(sorted(bases.items(), key=lambda pair: pair[0] in self._stored.items))
        self.base, self.base_year, self.end_year = (
            Choice(by_name(bases)),
            NumberEdit(),
            NumberEdit(),
        )
        self.base.put(
            base_id if base_id in bases else max(bases, key=lambda i: (bool(bases[i].ages), i))
        )
        self.base.chosen.connect(self._load)
        self.levels = {name: NumberEdit(hint) for name, hint in _EXAMPLES.items()}
        self.found, self.place = label(), place_edit()
        self.place.textChanged.connect(self._follow_place)
        self.suggest = QCheckBox(
            "Let fertility and mortality change as the world's history suggests"
        )
        levels = (
            captioned(f"{INDICATORS[name].label} in the base year", edit, INDICATORS[name].meaning)
            for name, edit in self.levels.items()
        )
        years = row(captioned("Base year", self.base_year), captioned("Last year", self.end_year))
        layout = column(
            captioned("Base population", self.base),
            years,
            self.found,
            captioned("Borrow what is lacking from", self.place),
            row(*levels),
            self.suggest,
        )
        layout.setSpacing(10)
        self._load()
        self.lay_out(layout, 560)
        next(
            (
                edit
                for edit in (self.base_year, self.place)
                if edit.isVisibleTo(self) and not edit.text()
            ),
            self.end_year,
        ).setFocus()

    def _load(self) -> None:
        project, base = self._project, self._project.get(self.base.value, DataSet)
        apart = [] if self.base.value in self._stored.items else data_of_areas(project, self._parts)
        own = {project.get(i, DataSet).kind for i in apart}
        self._scenario = scenario = scenario_for(project, self.base.value, apart=apart)
        start = int(base.years[-1]) if base.years else date.today().year
        self.base_year.put(base.years[-1] if base.years else None)
        self.end_year.put(usual_end(start))
        lacking = {
            "ages": not base.ages,
            "fertility": not (has_fertility(scenario) or own & {Kind.ASFR, Kind.TFR}),
            "mortality": not (has_mortality(scenario) or own & {*MORTALITY_KINDS, Kind.E0}),
        }
        for name, edit in self.levels.items():
            show_field(edit, lacking["fertility" if name == "tfr" else "mortality"])
        guess = guessed(base) if any(lacking.values()) else None
        show_field(self.place, any(lacking.values()))
        self.place.setText(full_name(guess) if guess else "")
        used = ", ".join(f"'{project.items[i].name}'" for i in scenario.uses[1:])
        missing = " or ".join(name for name, lacks in lacking.items() if lacks)
        words = (
            used and f"It will use {used}.",
            missing
            and (
                f"The project has no {missing} for this area. "
                "Name a place to borrow from, or type the levels."
            ),
        )
        self.found.setText(" ".join(filter(None, words)))
        self.suggest.setChecked(
            len(scenario.tfr.points) < 2
            and not any(
                len(data.years) > 1
                for i, data in project.data(Kind.ASFR).items()
                if i == scenario.fertility_id
            )
        )

    def _follow_place(self, text: str) -> None:
        self.suggest.setVisible(not text.strip())
        for name, edit in self.levels.items():
            edit.setPlaceholderText("borrowed" if text.strip() else _EXAMPLES[name])

    def chosen(self) -> ProjectionRequest:
        year, end = self.base_year.value, whole(self.end_year.value)
        if year is None:
            raise InputError("Give the year of the base population.")
        levels: dict[str, Any] = {}
        place = full_name(located(text)) if (text := self.place.text().strip()) else None
        for name, edit in self.levels.items():
            if edit.isVisibleTo(self) and not (place and edit.value is None):
                if edit.value is None:
                    raise InputError(
                        f"Give the {INDICATORS[name].label}. "
                        "A recent survey, or the UN's figure for the country, will do."
                    )
                levels[name] = TimePath(((int(year), edit.value),))
        if self._project.get(self.base.value, DataSet).ages:
            check_base(
                self._project, replace(self._scenario, base_year=year, end_year=end, **levels)
            )
        elif not place:
            raise InputError("This population has no ages. Name a place to borrow them from.")
        return ProjectionRequest(
            opened=self._stored,
            selected=(self.base.value,),
            sum_areas=self.base.value not in self._stored.items,
            start=year,
            paths=PathReading.CALENDAR,
            to=end,
            step=1,
            rates_of=place,
            suggest=self.suggest.isChecked() and not place,
            **levels,
        )
