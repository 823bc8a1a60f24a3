"""Controls that carry a value. They signal only the user's own changes."""

import re
from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QHideEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QPlainTextEdit

from projectionmanager.controller.data.numbers import typed_number
from projectionmanager.decision_support.views.widgets.layout import tip
from projectionmanager.decision_support.views.widgets.messages import show_error
from projectionmanager.model.errors import InputError


class Choice(QComboBox):
    chosen = Signal(object)

    def __init__(self, options: Iterable[tuple[str, Any]] = (), letters: int = 8) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(20)
        self._options: list[tuple[str, Any]] = []
        self.offer(options)
        self.currentTextChanged.connect(lambda text: self.setToolTip(tip(text) * (len(text) > 24)))
        self.activated.connect(lambda _: self.chosen.emit(self.value))

    @property
    def value(self) -> Any:
        return (
            self._options[self.currentIndex()][1]
            if 0 <= self.currentIndex() < len(self._options)
            else None
        )

    def offer(self, options: Iterable[tuple[str, Any]]) -> None:
        """The current choice stays, if it is still among them."""
        offered, current = list(options), self.value
        if offered != self._options:
            self._options = offered
            self.clear()
            self.addItems([text for text, _ in offered])
            self.put(current)

    def put(self, value: Any) -> None:
        values = [own for _, own in self._options]
        self.setCurrentIndex(values.index(value) if value in values else 0)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling past a control must not edit the project.
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def typed_value(text: str) -> float | None:
    return typed_number(text, decimal_mark())


def as_typed(value: float | None) -> str:
    return "" if value is None or value != value else f"{value:.12g}".replace(".", decimal_mark())


class TextEdit(QLineEdit):
    entered = Signal(object)

    def __init__(self, placeholder: str = "") -> None:
        super().__init__()
        self.setPlaceholderText(placeholder)
        self.setMinimumWidth(56)
        self.editingFinished.connect(self._finish)

    def put(self, value: Any) -> None:
        self.setText(value or "")
        self.setCursorPosition(0)

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._announce()

    def _announce(self) -> None:
        self.entered.emit(self.text().strip())


class NumberEdit(TextEdit):
    """Empty means "not given"."""

    def __init__(self, placeholder: str = "", value: float | None = None) -> None:
        super().__init__(placeholder)
        self.put(value)

    @property
    def value(self) -> float | None:
        return typed_value(self.text())

    def put(self, value: Any) -> None:
        self._last = value
        self.setText(as_typed(value))

    def _announce(self) -> None:
        try:
            self._last = self.value
        except InputError as error:
            self.put(self._last)
            show_error(self, error)
        else:
            self.entered.emit(self._last)


class NumbersEdit(TextEdit):
    """A few numbers, parted by spaces or semicolons."""

    def put(self, value: Any) -> None:
        self._last = value
        self.setText("; ".join(map(as_typed, value)))

    def _announce(self) -> None:
        try:
            self.entered.emit(tuple(map(typed_value, re.findall(r"[^;\s]*[^;,\s]", self.text()))))
        except InputError as error:
            self.put(self._last)
            show_error(self, error)


class NotesEdit(QPlainTextEdit):
    """Saves at each pause in the typing, and on leaving."""

    entered = Signal(object)

    def __init__(self, placeholder: str) -> None:
        super().__init__()
        self.setPlaceholderText(placeholder)
        self.setAccessibleName("Notes")
        self.setTabChangesFocus(True)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * 4 + 12)
        self._pause = QTimer(self, singleShot=True, interval=800)
        self._pause.timeout.connect(self._finish)
        self.textChanged.connect(self._pause.start)

    def put(self, value: Any) -> None:
        if value != self.toPlainText() and not self.document().isModified():
            self.setPlainText(value)
            self.document().setModified(False)

    def _finish(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            self.entered.emit(self.toPlainText())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._finish()
        super().focusOutEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._finish()
        super().hideEvent(event)


def whole(value: float | None) -> int:
    if value is None or value % 1 or abs(value) > 2**31:
        raise InputError("This needs a whole number.")
    return int(value)
