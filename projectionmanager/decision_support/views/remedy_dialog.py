"""A remedy, shown before and after, until the user keeps it."""

from PySide6.QtWidgets import QPlainTextEdit

from projectionmanager.controller import remedies
from projectionmanager.controller.remedies import Outcome
from projectionmanager.decision_support.reports.data_content import before_and_after, data_table
from projectionmanager.decision_support.views.chart_view import ChartView
from projectionmanager.decision_support.views.messages import Dialog
from projectionmanager.decision_support.views.page import Results
from projectionmanager.decision_support.views.session import Session
from projectionmanager.decision_support.views.table_view import TableView
from projectionmanager.decision_support.views.widgets import (
    Choice,
    NumberEdit,
    captioned,
    column,
    label,
    row,
    show_field,
    split,
)
from projectionmanager.model.advice import Remedy, RemedyOptions
from projectionmanager.model.errors import InputError
from projectionmanager.model.scenario import Scenario


class RemedyDialog(Dialog):
    def __init__(self, session: Session, item_id: int, remedy: Remedy) -> None:
        super().__init__(session.window, remedy.label.partition(" (")[0], "Keep the result")
        self._session, self._item_id = session, item_id
        self._outcome: Outcome | None = None
        alike = next(
            (own for own in (tuple(remedies.SMOOTHERS), remedies.SPLITTERS) if remedy in own),
            (remedy,),
        )
        self.method = Choice(((own.label, own) for own in alike), 30)
        self.method.put(remedy)
        self.family = Choice((name, name) for name in remedies.trussell_families())
        self.census_date, self.growth = (
            NumberEdit("21 March 2006 is 2006.22"),
            NumberEdit("such as 0.028"),
        )
        self.open_age = NumberEdit("as in the data")
        for signal in (
            self.open_age.entered,
            self.method.chosen,
            self.family.chosen,
            self.census_date.entered,
            self.growth.entered,
        ):
            signal.connect(self._preview)
        settings = row(
            captioned("Method", self.method),
            captioned("Open group from age", self.open_age),
            captioned("Coefficients", self.family),
            captioned("Date of the census", self.census_date),
            captioned("Growth rate a year", self.growth),
            None,
        )
        show_field(self.method, len(alike) > 1)
        show_field(self.open_age, len(alike) > 1)
        show_field(self.family, remedy == Remedy.CHILD_MORTALITY)
        for edit in (self.census_date, self.growth):
            show_field(edit, remedy == Remedy.MOVE_TO_MID_YEAR)
        self.chart, self.table, self.summary = (
            ChartView(),
            TableView(),
            QPlainTextEdit(readOnly=True),
        )
        self.results = Results(
            split(split(self.chart, self.table, (1, 1), downwards=False), self.summary, (4, 1))
        )
        kept = label(
            "The result is added to the project, with where it came from. The original stays."
        )
        self.results.failed.connect(self.settle)
        self.ok.setEnabled(False)
        self.lay_out(column(settings, self.results, kept, grows=self.results), 900, 620)
        self._preview()

    def _preview(self) -> None:
        project, remedy = self._session.project, self.method.value
        open_age = None if self.open_age.value is None else round(self.open_age.value)
        options = RemedyOptions(
            self.census_date.value, self.growth.value, self.family.value, open_age
        )
        self._outcome = None
        self.await_result()
        self.results.compute(
            lambda _: remedies.apply_remedy(project, self._item_id, remedy, options), self._present
        )

    def _present(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.summary.setPlainText(outcome.summary)
        if outcome.after:
            self.chart.show_chart(before_and_after(outcome.before, outcome.after))
            self.table.show_table(data_table(outcome.after, -1))
        self.settle(usable=True)

    def finish(self) -> None:
        if not (outcome := self._outcome):
            raise InputError("There is no result to keep yet.")
        stays = isinstance(self._session.project.items[self._item_id], Scenario)
        self._session.edit(self.method.value.label, lambda _: outcome.project, select_new=not stays)
