"""A page, and controls that are bound to its item."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QLayout, QWidget

from projectionmanager.decision_support.reports.requests import ReportRequest
from projectionmanager.decision_support.views.pages.session import Session
from projectionmanager.decision_support.views.widgets.fields import (
    Choice,
    NotesEdit,
    NumberEdit,
    TextEdit,
)
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import AnItem, Item, Project

Control = TypeVar("Control", Choice, NumberEdit, TextEdit, NotesEdit, QCheckBox)
Options = Iterable[tuple[str, Any]]


def by_name(items: Mapping[int, Item], nothing: str | None = None) -> Options:
    """Items as the options of a choice."""
    return [*([(nothing, None)] if nothing else []), *((item.name, i) for i, item in items.items())]


class Page(QWidget):
    """It loads when it is shown, and again after each edit while it is."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._stale = True

    def lay_out(self, layout: QLayout, margin: int = 8) -> None:
        layout.setContentsMargins(margin, margin, margin, margin)
        self.setLayout(layout)

    def refresh(self) -> None:
        self._stale = True
        if self.isVisible() and self.is_current():
            self._stale = False
            self.load(self.session.project)

    def is_current(self) -> bool:
        return self.session.workspace is not None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self.refresh()

    def load(self, project: Project) -> None:
        """Fill the controls, and start computing the results."""

    def report(self) -> ReportRequest | None:
        """What printing or exporting means on this page."""
        return None


class ItemPage(Page, Generic[AnItem]):
    def __init__(self, session: Session, item_id: int, kind: type[AnItem]) -> None:
        super().__init__(session)
        self.item_id = item_id
        self._kind: type[AnItem] = kind
        self._bound: list[tuple[str, Any, Callable[[Project], Options] | None]] = []

    def is_current(self) -> bool:
        return super().is_current() and isinstance(
            self.session.project.items.get(self.item_id), self._kind
        )

    @property
    def item(self) -> AnItem:
        return self.session.project.get(self.item_id, self._kind)

    def change(self, label: str, changed: Callable[[AnItem], AnItem]) -> None:
        if self.is_current():
            self.session.edit(
                label, lambda project: project.replacing(self.item_id, changed(self.item))
            )

    def bind(
        self,
        field: str,
        control: Control,
        options: Callable[[Project], Options] | None = None,
        convert: Callable[[Any], Any] = lambda value: value,
        saving: Callable[[Project, int, Any], Project] | None = None,
    ) -> Control:
        """Show a field of the item in a control, and save what the user puts there."""

        def save(value: Any) -> None:
            if self.is_current() and value != getattr(self.item, field):
                name = field.removesuffix("_id").replace("_", " ")
                if saving:
                    self.session.edit(f"Change {name}", lambda p: saving(p, self.item_id, value))
                else:
                    self.change(
                        f"Change {name}", lambda item: replace(item, **{field: convert(value)})
                    )

        if isinstance(control, QCheckBox):
            control.clicked.connect(lambda: save(control.isChecked()))
        else:
            (control.chosen if isinstance(control, Choice) else control.entered).connect(save)
        self._bound.append((field, control, options))
        return control

    def title(self) -> TextEdit:
        def unused(text: str) -> str:
            if any(own.name == text for own in self.session.project.all(self._kind).values()):
                raise InputError(f"Another is already called '{text}'.")
            return text

        name = self.bind("name", TextEdit(), convert=unused)
        font = name.font()
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() * 1.3)
        name.setFont(font)
        name.setFrame(False)
        name.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # or F2; stray typing must not rename
        name.setObjectName("title")
        name.setAccessibleName("Name")
        name.setToolTip("Click to rename")
        name.setStyleSheet("QLineEdit:!focus { background: transparent; }")
        return name

    def load(self, project: Project) -> None:
        for field, control, options in self._bound:
            if options:
                control.offer(options(project))
            value = getattr(self.item, field)
            (control.setChecked if isinstance(control, QCheckBox) else control.put)(value)
