"""The names that did not match as they are spelt, for the user to settle."""

from typing import Any

from projectionmanager.controller.places.names import Pairing, pairings, with_spelling
from projectionmanager.decision_support.reports.content.areas import names_table
from projectionmanager.decision_support.views.pages.scenario_tab import ScenarioTab
from projectionmanager.decision_support.views.widgets.fields import Choice
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    column,
    holding,
    label,
    row,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.decision_support.views.widgets.table_view import TableView
from projectionmanager.model.areas.places import Matched, Spelling
from projectionmanager.model.names import folded
from projectionmanager.model.project import Project

_PLAIN = (Matched.SPELLING, Matched.CODE)


class NamesTab(ScenarioTab):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.table, self.means, self.asked = TableView(), Choice(letters=24), label(wrap=False)
        self.means.setAccessibleName("The place that it is")
        self._pairings: list[Pairing] = []
        self.table.picked.connect(lambda at_row, _: self._pick(at_row))
        settling = row(self.asked, self.means, button("Settle", self._settle), None)
        self.results = Results(holding(column(self.table, settling, grows=self.table)))
        self.lay_out(column(self.results), 4)

    def load(self, project: Project) -> None:
        scenario = self.item
        self.results.compute(lambda _: pairings(project, scenario), self._present)

    def _present(self, found: list[Pairing]) -> None:
        self._pairings = sorted(
            (own for own in found if own.how not in _PLAIN), key=lambda own: not own.is_open
        )
        if not self._pairings:
            self.results.say("Every name matches by its code or its spelling.")
            return
        self.table.show_table(names_table(self._pairings))
        self._pick(0)

    def _pick(self, at_row: int) -> None:
        self._picked = own = self._pairings[min(at_row, len(self._pairings) - 1)]
        near = sorted(
            own.choices,
            key=lambda place: (place.within[-1:] != own.place.within[-1:], folded(place.label)),
        )
        self.asked.setText(f"{own.place.label} is")
        self.means.offer([("None of these", None), *((place.label, place) for place in near)])
        self.means.put(own.likeliest)

    def _settle(self) -> None:
        spelling = Spelling(
            self._picked.place.label, self.means.value.label if self.means.value else ""
        )
        self.session.edit("Settle a name", lambda project: with_spelling(project, spelling))
