"""Before any project is open: a place to drop a workbook, the examples, and recent files."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QWidget

from projectionmanager.controller.files import recent_projects
from projectionmanager.controller.project.catalogue import examples
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    column,
    holding,
    label,
    row,
)
from projectionmanager.decision_support.views.widgets.suggesting import SuggestingEdit

if TYPE_CHECKING:
    from projectionmanager.decision_support.views.window.commands import Commands


class _Links(QListWidget):
    """One click, or Enter, follows a line."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSpacing(3)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self._actions: list[Callable[[], object]] = []
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(lambda item: self._actions[self.row(item)]())

    def add(self, title: str, detail: str, action: Callable[[], object]) -> None:
        layout = column(label(title, bold=True, wrap=False), label(detail, wrap=False))
        layout.setSpacing(1)
        item, line = QListWidgetItem(self), holding(layout, 4)
        line.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        item.setData(Qt.ItemDataRole.AccessibleTextRole, title)
        item.setSizeHint(line.sizeHint())
        self.setItemWidget(item, line)
        self._actions.append(action)

    def empty(self) -> None:
        self.clear()
        self._actions.clear()


class StartPage(QWidget):
    def __init__(self, commands: Callable[[], "Commands"]) -> None:
        super().__init__()
        self._commands = commands
        invitation = label("Drop a census or survey file here", bold=True, size=1.3)
        formats = label(
            "Excel, CSV, PDF, Stata or SPSS, just as it came. "
            "You will see what was understood before anything is kept."
        )
        for words in (invitation, formats):
            words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.choose = button("Choose a file…", lambda: commands().ask_to_import())
        others = (
            button("Open a project…", lambda: commands().ask_to_open()),
            button("Type in figures…", lambda: commands().type_data()),
        )
        zone = QFrame()
        zone.setObjectName("zone")
        zone.setStyleSheet(
            "#zone { border: 2px dashed palette(mid); border-radius: 8px; background: "
            "palette(base); }"
        )
        zone.setLayout(inside := column(invitation, formats, row(None, self.choose, *others, None)))
        inside.setContentsMargins(20, 22, 20, 22)
        inside.setSpacing(12)
        self.place = SuggestingEdit(
            "Place", "such as Kano, Ikeja or Ghana", lambda: commands().place_names()
        )
        self.place.returnPressed.connect(self._start_from_place)
        place = row(
            label("Or start from a place", bold=True, size=1.1, wrap=False),
            self.place,
            button("Project it", self._start_from_place),
            grows=self.place,
        )
        self.examples, self.recent = _Links("Examples"), _Links("Recent projects")
        for example in examples():
            self.examples.add(
                example.title,
                example.summary,
                partial(self._open_example, example.name),
            )
        self._none_yet = label("None yet. A project is saved as you work, and will be listed here.")
        self._none_yet.setAlignment(Qt.AlignmentFlag.AlignTop)
        recent = column(label("Recent projects", bold=True, size=1.1), self._none_yet, self.recent)
        recent.setStretch(1, 1)
        recent.setStretch(2, 1)
        lists = row(
            column(label("Examples", bold=True, size=1.1), self.examples),
            recent,
        )
        lists.setStretch(0, 1)
        lists.setStretch(1, 1)
        lists.setSpacing(20)
        layout = column(
            label("ProjectionManager", bold=True, size=2),
            label("Life tables and population projections, with advice on the data", size=1.1),
            zone,
            place,
            lists,
            grows=lists,
        )
        layout.setContentsMargins(48, 20, 48, 16)
        layout.setSpacing(10)
        self.setLayout(layout)

    def _start_from_place(self) -> None:
        self._commands().new_from_place(self.place.text())

    def _open_example(self, name: str) -> None:
        self._commands().open_example(name)

    def _open_path(self, path: Path) -> None:
        self._commands().open_path(path)

    def showEvent(self, event: QShowEvent) -> None:
        self.recent.empty()
        for path in recent_projects():
            self.recent.add(path.stem, str(path.parent), partial(self._open_path, path))
        self._none_yet.setVisible(not self.recent.count())
        self.recent.setVisible(bool(self.recent.count()))
        self.place.setFocus()
