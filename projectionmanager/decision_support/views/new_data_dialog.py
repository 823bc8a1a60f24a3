"""An empty grid to type or paste into."""

import re
from datetime import date
from typing import TYPE_CHECKING

from projectionmanager.controller.importing import WITHOUT_AGES, blank_data
from projectionmanager.decision_support.views.messages import Dialog
from projectionmanager.decision_support.views.page import whole
from projectionmanager.decision_support.views.widgets import (
    Choice,
    NumberEdit,
    TextEdit,
    captioned,
    grid,
)
from projectionmanager.model.errors import InputError
from projectionmanager.model.kinds import OF_MOTHERS, Kind

if TYPE_CHECKING:
    from projectionmanager.decision_support.views.commands import Commands

_DERIVED = (Kind.PX, Kind.DX, Kind.TX, Kind.EX, Kind.SX, Kind.CHILD_MORTALITY)


class NewDataDialog(Dialog):
    def __init__(self, commands: "Commands") -> None:
        super().__init__(commands.window, "Type in figures", "Make the grid")
        self._commands = commands
        self.kind = Choice((kind.label, kind) for kind in Kind if kind not in _DERIVED)
        self.area, self.years, self.open_age = (
            TextEdit("not named"),
            TextEdit(),
            NumberEdit(value=80),
        )
        self.years.setText(str(date.today().year))
        self.by_sex = Choice((("Males and females", True), ("Both together", False)))
        self.single = Choice((("Five-year groups", False), ("Single years", True)))
        self.kind.chosen.connect(self._enable)
        fields = (
            ("Figures", self.kind),
            ("Area", self.area),
            ("Year, or years such as 1991, 2006", self.years),
            ("Sexes", self.by_sex),
            ("Ages", self.single),
            ("The last group starts at", self.open_age),
        )
        self.lay_out(grid(2, *(captioned(name, control) for name, control in fields)), 500)

    def _enable(self, kind: Kind) -> None:
        self.single.setEnabled(kind not in WITHOUT_AGES)
        self.open_age.setEnabled(kind not in (*WITHOUT_AGES, *OF_MOTHERS))
        self.by_sex.setEnabled(kind not in (*OF_MOTHERS, Kind.TFR, Kind.SEX_RATIO_AT_BIRTH))

    def finish(self) -> None:
        years = re.split(r"[,;\s]+", self.years.text().strip(" ,;"))
        if not all(re.fullmatch(r"(\d{4}(\.\d+)?)?", year) for year in years):
            raise InputError("Write the years as 1991, 2006.")
        open_age = whole(self.open_age.value)
        if not 5 <= open_age <= 130 or (open_age % 5 and not self.single.value):
            raise InputError("The last group must start at a multiple of five, from 5 to 130.")
        data = blank_data(
            self.kind.value,
            self.area.text(),
            map(float, filter(None, years)),
            self.by_sex.value,
            self.single.value,
            open_age,
        )
        self._commands.add(
            "Type in figures", data.area or "Project", lambda project: project.adding(data)
        )
