"""A new project from the UN's figures for a country."""

from typing import TYPE_CHECKING

from projectionmanager.controller import reference
from projectionmanager.decision_support.views.messages import Dialog
from projectionmanager.decision_support.views.packs_dialog import PacksDialog
from projectionmanager.decision_support.views.widgets import (
    Choice,
    button,
    captioned,
    column,
    label,
    row,
)
from projectionmanager.model.constants import WorldData
from projectionmanager.model.errors import InputError

if TYPE_CHECKING:
    from projectionmanager.decision_support.views.commands import Commands


class UnDialog(Dialog):
    def __init__(self, commands: "Commands") -> None:
        super().__init__(commands.window, "New project from UN data", "Create")
        self._commands = commands
        self.country, self.year = (
            Choice(letters=28),
            Choice((str(year), year) for year in reference.BASE_YEARS),
        )
        self.year.put(reference.USUAL_BASE_YEAR)
        self.install = button("Install the UN's pack…", self._install)
        choices = row(captioned("Country", self.country), captioned("Base year", self.year))
        self.lay_out(
            column(choices, label(f"Source: {WorldData.CREDIT}."), row(self.install, None)), 500
        )
        self._load()

    def _load(self) -> None:
        try:
            names = reference.countries()
        except InputError:
            names = []
        self.country.offer((name, name) for name in names)
        self.country.put("Nigeria")
        self.install.setVisible(not names)
        self.ok.setEnabled(bool(names))

    def _install(self) -> None:
        packs = PacksDialog(self)
        packs.finished.connect(self._load)
        packs.open()

    def finish(self) -> None:
        country, year = self.country.value, self.year.value
        self._commands.create(f"{country} {year}", lambda: reference.un_project(country, year))
