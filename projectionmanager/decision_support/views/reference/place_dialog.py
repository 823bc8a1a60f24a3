"""Choosing a known place: to start a project from, or to borrow rates from."""

from PySide6.QtWidgets import QWidget

from projectionmanager.controller.places.locating import place_names
from projectionmanager.controller.requests.scenarios import ProjectionRequest, place_request
from projectionmanager.decision_support.views.reference.packs_dialog import PacksDialog
from projectionmanager.decision_support.views.widgets.dialog import Dialog
from projectionmanager.decision_support.views.widgets.fields import Choice, NumberEdit
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    captioned,
    column,
    label,
    row,
    show_field,
)
from projectionmanager.decision_support.views.widgets.suggesting import SuggestingEdit
from projectionmanager.model.errors import ChoiceNeeded, InputError


def place_edit(text: str = "") -> SuggestingEdit:
    edit = SuggestingEdit("Place", "A state, an LGA or a country", place_names)
    edit.setText(text)
    return edit


class PlaceDialog(Dialog[ProjectionRequest]):
    def __init__(self, parent: QWidget, text: str = "", borrowing: bool = False) -> None:
        title = "Borrow a place's rates" if borrowing else "New project from a place"
        super().__init__(parent, title, "Borrow" if borrowing else "Create")
        self._borrowing = borrowing
        self.place, self.year = place_edit(text), NumberEdit("the latest")
        self.offered = Choice(letters=20)
        self.offered.chosen.connect(self.place.setText)
        self.install = button("Install reference packs…", lambda: PacksDialog(self).open())
        place = captioned("Place", self.place)
        fields = row(place, captioned("Base year", self.year), grows=place)
        words = (
            "They fill in whatever the scenario lacks. Leave it empty to borrow nothing."
            if borrowing
            else "Nigeria's states are built in. LGAs and other countries need a reference pack."
        )
        body = column(
            fields, captioned("Did you mean", self.offered), label(words), row(self.install, None)
        )
        show_field(self.year, not borrowing)
        show_field(self.offered, False)
        self.lay_out(body, 520)

    def complain(self, error: InputError | None) -> None:
        choices = error.choices if isinstance(error, ChoiceNeeded) else ()
        self.offered.offer([("Choose…", self.place.text()), *((own, own) for own in choices)])
        show_field(self.offered, bool(choices))
        super().complain(InputError(error.question) if isinstance(error, ChoiceNeeded) else error)
        self.adjustSize()

    def chosen(self) -> ProjectionRequest:
        text = self.place.text().strip()
        return (
            place_request(text, self.year.value)
            if text or not self._borrowing
            else ProjectionRequest()
        )
