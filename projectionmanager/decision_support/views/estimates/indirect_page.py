"""An estimate from tables: its plot, whose points can be switched, its working and its uses."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QWidget

from projectionmanager.controller.advice.remedies import trussell_families
from projectionmanager.controller.estimates.recipes import kinds_taken
from projectionmanager.controller.estimates.results import (
    estimated,
    explain_step,
    with_scenario_using,
    with_what_it_makes,
)
from projectionmanager.decision_support.reports.content.indirect import (
    diagnostic_plot,
    results_table,
    second_plots,
    working_table,
)
from projectionmanager.decision_support.reports.requests import INDIRECT_ESTIMATE, ReportRequest
from projectionmanager.decision_support.views.pages.page import ItemPage, Options, by_name
from projectionmanager.decision_support.views.pages.session import ESTIMATES, Session
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.fields import (
    Choice,
    NotesEdit,
    NumberEdit,
    NumbersEdit,
)
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    captioned,
    column,
    fill_menu,
    holding,
    label,
    literal,
    menu_button,
    row,
    show_field,
    split,
)
from projectionmanager.decision_support.views.widgets.point_chart import PointPicker, Target
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import TableView
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import OF_COMPLETENESS, Method
from projectionmanager.model.indirect import (
    CHOICES,
    AgeAt,
    Censuses,
    Direction,
    EstimateSpec,
    Fitted,
    IndirectResult,
    LineFit,
    Step,
)
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

_OPTIONS: dict[str, tuple[str, Options]] = {
    "line": (
        "Line",
        [
            ("Ratio of SDs", LineFit.SD_RATIO),
            *((own.replace("-", " ").capitalize(), own) for own in tuple(LineFit)[1:]),
        ],
    ),
    "censuses": (
        "Two censuses",
        list(zip(("As counted", "Adjust growth", "Adjust the first"), Censuses, strict=True)),
    ),
    "direction": ("Survival", [(own.capitalize(), own) for own in Direction]),
    "age_at": ("Mother's age", [(f"At the {own}", own) for own in AgeAt]),
    "family": ("Family", [(own, own) for own in trussell_families()]),
}
_NUMBERS = {
    "open_expectancy": ("Open group's e", "from a model"),
    "mean_age": ("Mean age of childbearing", "from the data"),
}
_LEVELS = {"child_mortality": "5q0", "adult_mortality": "Women's 45q15"}
_TAKING_A_TABLE = (Method.REVERSE_SURVIVAL, Method.ORPHANHOOD, Method.NET_MIGRATION)
_MAKES = {
    **dict.fromkeys(OF_COMPLETENESS, "Correct the deaths and make a life table"),
    **dict.fromkeys((Method.GOMPERTZ, Method.PF), "Keep these rates"),
    Method.CHILDREN_DEAD: "Make a life table",
    Method.NET_MIGRATION: "Keep these migrants",
}


class IndirectPage(ItemPage[EstimateSpec]):
    def __init__(self, session: Session, item_id: int) -> None:
        super().__init__(session, item_id, EstimateSpec)
        method = self.item.method
        self.result: IndirectResult | None = None
        self.sex, self.controls = Choice(letters=8), dict[str, QWidget]()
        self.sex.chosen.connect(self._show)
        self.headline, self.why = label(bold=True), label(size=0.92)
        self.picker, self.working, self.figures = (
            PointPicker("Points", 17),
            TableView(),
            TableView(),
        )
        self.picker.switched.connect(
            lambda key, on: self.change("Switch a point", lambda own: own.switching(key, on))
        )
        self.working.picked.connect(
            lambda at_row, at: self._explain(self.fit.steps[at - 1] if at else None, at_row)
        )
        self.figures.picked.connect(lambda at_row, _: self._explain(self.fit.results[at_row], None))
        self.reset = button(
            "Proposed points",
            lambda: self.change("Use the proposed points", EstimateSpec.as_proposed),
        )
        self.inputs = menu_button("Data used", {})
        self.make = button(_MAKES.get(method, ""), self._make)
        self.use = menu_button("Use in a scenario", {})
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.working, "Working")
        self.tabs.addTab(self.figures, "Result")
        self.tabs.addTab(
            self.bind("notes", NotesEdit("Your notes: why you chose these points.")), "Notes"
        )
        self.second = ChartView()
        charts = row(self.picker, self.second)
        plot = holding(column(self.headline, charts, self.why, grows=charts))
        self.results = Results(split(plot, self.tabs, (2, 1)))
        settings = row(
            captioned("Sex", self.sex),
            *map(self._control, self._fields()),
            None,
            self.reset,
            self.inputs,
        )
        for own in (self.reset, self.inputs):
            settings.setAlignment(own, Qt.AlignmentFlag.AlignBottom)
        actions = row(
            self.make,
            self.use,
            None,
            button("See all the evidence", lambda: session.select(ESTIMATES)),
        )
        self.lay_out(column(self.title(), settings, self.results, actions, grows=self.results))
        self.make.setVisible(method in _MAKES)

    def _fields(self) -> list[str]:
        method = self.item.method
        return [own for own in CHOICES[method] if own != "ages"] + ["life_table_id"] * (
            method in _TAKING_A_TABLE
        )

    def _control(self, name: str) -> QWidget:
        control: QWidget
        hint = ""
        if name in _OPTIONS:
            caption, control = _OPTIONS[name][0], self.bind(name, Choice(_OPTIONS[name][1], 11))
        elif name in _NUMBERS:
            caption, control = _NUMBERS[name][0], self.bind(name, NumberEdit(_NUMBERS[name][1]))
        elif name in _LEVELS:
            by_period = self.item.method == Method.REVERSE_SURVIVAL
            caption = _LEVELS[name] + ", if known" * (not by_period)
            control = self.bind(name, NumbersEdit("from the data" if by_period else "such as 0.12"))
            hint = (
                "Up to three levels, for each five years back: 0.07; 0.10; 0.12"
                if by_period
                else "Of both sexes. Children's deaths are then corrected to it"
            )
        else:
            caption = "Life table"
            control = self.bind(
                name, Choice(letters=18), lambda p: by_name(p.all(LifeTableSpec), "None")
            )
        self.controls[name] = control
        return captioned(caption, control, hint)

    def load(self, project: Project) -> None:
        super().load(project)
        spec, spec_id = self.item, self.item_id
        self.reset.setVisible(spec != spec.as_proposed())
        self.use.setVisible(spec.method in _MAKES and bool(project.all(Scenario)))
        self.use.menu().clear()
        fill_menu(
            self.use.menu(),
            {own.name: partial(self._use_in, i) for i, own in project.all(Scenario).items()},
        )
        self.inputs.menu().clear()
        for data_id, data in project.data(*kinds_taken(spec.method)).items():
            if data_id in spec.data_ids or data.area in (
                "",
                project.get(spec.data_ids[0], DataSet).area,
            ):
                action = self.inputs.menu().addAction(literal(data.name))
                action.setCheckable(True)
                action.setChecked(data_id in spec.data_ids)
                action.triggered.connect(partial(self._switch_input, data_id))
        self.results.compute(lambda _: estimated(project, spec_id), self._present)

    def _switch_input(self, data_id: int, *_: object) -> None:
        def switched(spec: EstimateSpec) -> EstimateSpec:
            others = tuple(i for i in spec.data_ids if i != data_id)
            if not others:
                raise InputError("An estimate needs some data.")
            return replace(
                spec, data_ids=others if data_id in spec.data_ids else (*others, data_id)
            )

        self.change("Change the data used", switched)

    @property
    def fit(self) -> Fitted:
        assert self.result
        return self.result.fits[self.sex.currentIndex()]

    def _present(self, result: IndirectResult) -> None:
        self.result = result
        self.sex.offer((own.sex.label, at) for at, own in enumerate(result.fits))
        show_field(self.sex, len(result.fits) > 1)
        self._show()

    def _show(self) -> None:
        assert self.result
        fit = self.fit
        self.headline.setText(fit.headline)
        self.why.setText(fit.why + " Click a point to put it in or out." * bool(fit.points))
        targets = [
            Target(f"{own.name[-2]}: " * (len(fit.points) > 1) + age, key, x, y, bool(on))
            for own in fit.points
            for age, key, x, y, on in zip(fit.rows, own.keys, own.x, own.y, own.fitted, strict=True)
            if np.isfinite(x + y)
        ]
        self.picker.show_points(diagnostic_plot(self.result, fit), targets)
        self.second.setVisible(bool(fit.aside))
        self.second.show_chart(next(iter(second_plots(fit)), None))
        self.working.show_table(working_table(fit))
        self.figures.show_table(results_table(fit))

    def _explain(self, step: Step | None, at_row: int | None) -> None:
        if self.result:
            self.session.explained.emit(step and explain_step(self.result, self.fit, step, at_row))

    def _make(self) -> None:
        made: list[int] = []

        def making(project: Project) -> Project:
            changed, item_id = with_what_it_makes(project, self.item_id)
            made.append(item_id)
            return changed

        self.session.edit(self.make.text(), making)
        if made and made[0] in self.session.project.items:
            self.session.select(made[0])

    def _use_in(self, scenario_id: int) -> None:
        if self.session.edit(
            "Use the estimate", lambda p: with_scenario_using(p, self.item_id, scenario_id)
        ):
            self.session.select(scenario_id)

    def report(self) -> ReportRequest:
        return ReportRequest(INDIRECT_ESTIMATE, (self.item_id,))
