"""Starting a scenario: it asks only for what the project does not already hold."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QCheckBox

from projectionmanager.controller import building, suggestions
from projectionmanager.decision_support.glossary import INDICATORS
from projectionmanager.decision_support.views.messages import Dialog
from projectionmanager.decision_support.views.page import by_name, whole
from projectionmanager.decision_support.views.widgets import (
    Choice,
    NumberEdit,
    captioned,
    column,
    label,
    row,
    show_field,
)
from projectionmanager.model.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.kinds import Kind
from projectionmanager.model.project import Project
from projectionmanager.model.time_path import TimePath

if TYPE_CHECKING:
    from projectionmanager.decision_support.views.commands import Commands


class NewScenarioDialog(Dialog):
    def __init__(self, commands: "Commands", base_id: int | None) -> None:
        super().__init__(commands.window, "New scenario", "Project")
        self._commands, self._stored = commands, commands.session.project
        # The sum of the areas is on offer, and joins the project only if it is chosen.
        self._project, self._parts = building.with_sum_of_areas(self._stored)
        bases = self._project.data(Kind.POPULATION)
        bases = dict(sorted(bases.items(), key=lambda pair: pair[0] in self._stored.items))
        self.base, self.base_year, self.end_year = (
            Choice(by_name(bases)),
            NumberEdit(),
            NumberEdit(),
        )
        self.base.put(base_id if base_id in bases else max(bases))
        self.base.chosen.connect(self._load)
        self.levels = {
            "tfr": NumberEdit("such as 5.2"),
            "e0_male": NumberEdit("such as 53"),
            "e0_female": NumberEdit("such as 55"),
        }
        self.found = label()
        self.suggest = QCheckBox(
            "Let fertility and mortality change as the world's history suggests"
        )
        levels = (
            captioned(f"{INDICATORS[name].label} in the base year", edit, INDICATORS[name].meaning)
            for name, edit in self.levels.items()
        )
        years = row(captioned("Base year", self.base_year), captioned("Last year", self.end_year))
        layout = column(
            captioned("Base population", self.base), years, self.found, row(*levels), self.suggest
        )
        layout.setSpacing(10)
        self._load()
        self.lay_out(layout, 560)
        next(
            (
                edit
                for edit in (self.base_year, *self.levels.values())
                if edit.isVisibleTo(self) and not edit.text()
            ),
            self.end_year,
        ).setFocus()

    def _load(self) -> None:
        project, base = self._project, self._project.get(self.base.value, DataSet)
        self._scenario = scenario = building.scenario_for(project, self.base.value)
        start = int(base.years[-1]) if base.years else date.today().year
        self.base_year.put(base.years[-1] if base.years else None)
        # An old census is projected at least to the present.
        self.end_year.put(max(scenario.end_year, start + (date.today().year + 14 - start) // 5 * 5))
        lacking = {
            "fertility": not building.has_fertility(scenario),
            "mortality": not building.has_mortality(scenario),
        }
        for name, edit in self.levels.items():
            show_field(edit, lacking["fertility" if name == "tfr" else "mortality"])
        used = ", ".join(f"'{project.items[i].name}'" for i in scenario.uses[1:])
        missing = " or ".join(name for name, lacks in lacking.items() if lacks)
        words = (
            used and f"It will use {used}.",
            missing
            and (
                f"The project has no {missing} for this area. "
                "Type the level, and a model gives the age pattern."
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

    def finish(self) -> None:
        year = self.base_year.value
        if year is None:
            raise InputError("Give the year of the base population.")
        scenario = replace(self._scenario, base_year=year, end_year=whole(self.end_year.value))
        for name, edit in self.levels.items():
            if edit.isVisibleTo(self):
                if edit.value is None:
                    raise InputError(
                        f"Give the {INDICATORS[name].label}. "
                        "A recent survey, or the UN's figure for the country, will do."
                    )
                level: dict[str, Any] = {name: TimePath(((int(year), edit.value),))}
                scenario = replace(scenario, **level)
        building.check_scenario(self._project, scenario)
        if self._project.get(scenario.base_id, DataSet).years == (year,):
            scenario = replace(scenario, base_year=None)
        suggest = self.suggest.isChecked()

        def add(project: Project) -> Project:
            of_sum = scenario.base_id not in project.items
            project = (self._project if of_sum else project).adding(scenario)
            new = project.last_id
            if suggest:
                future = suggestions.suggested(project, new)
                project = project.replacing(new, replace(future, name=project.items[new].name))
            return building.with_areas(project, new, self._parts) if of_sum else project

        self._commands.add("New scenario", scenario.name, add)
