"""Small controls. Those that carry a value signal only the user's own changes."""

import html
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QHideEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from projectionmanager.model.errors import InputError

Part = QWidget | QLayout | None  # None is a stretch


def label(text: str = "", bold: bool = False, size: float = 1, wrap: bool = True) -> QLabel:
    """Always plain text, whatever a user has called things."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setWordWrap(wrap)
    if bold or size != 1:
        font = widget.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * size)
        widget.setFont(font)
    return widget


def tip(text: str) -> str:
    """Tooltips are rich text, which wraps but must be escaped."""
    return f"<p>{html.escape(text)}</p>" if text else ""


def literal(text: str) -> str:
    """For a button or a menu, where & marks a shortcut."""
    return text.replace("&", "&&")


def button(text: str, clicked: Callable[[], object], hint: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setAutoDefault(False)
    widget.setToolTip(tip(hint))
    widget.clicked.connect(lambda: clicked())
    return widget


def toggle(text: str, shown: QWidget) -> QPushButton:
    """A button that shows and hides something."""
    widget = QPushButton(text)
    widget.setAutoDefault(False)
    widget.setCheckable(True)
    widget.toggled.connect(shown.setVisible)
    shown.hide()
    return widget


def fill_menu(menu: QMenu, actions: Mapping[str, Callable[[], object]]) -> None:
    for text, call in actions.items():
        menu.addAction(literal(text)).triggered.connect(partial(_ignoring_checked, call))


def _ignoring_checked(call: Callable[[], object], checked: bool = False) -> None:
    call()


def menu_button(text: str, actions: Mapping[str, Callable[[], object]]) -> QPushButton:
    widget = QPushButton(text)
    widget.setMenu(menu := QMenu(widget))
    fill_menu(menu, actions)
    return widget


def _box(layout: QBoxLayout, parts: Iterable[Part], grows: Part) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, part is grows)
        else:
            layout.addWidget(part, part is grows)
    return layout


def row(*parts: Part, grows: Part = None) -> QBoxLayout:
    return _box(QHBoxLayout(), parts, grows)


def column(*parts: Part, grows: Part = None) -> QBoxLayout:
    return _box(QVBoxLayout(), parts, grows)


def holding(layout: QLayout, margin: int = 0) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    return widget


def split(
    first: QWidget, second: QWidget, shares: tuple[int, int], downwards: bool = True
) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Vertical if downwards else Qt.Orientation.Horizontal)
    splitter.setChildrenCollapsible(False)
    for position, (widget, share) in enumerate(zip((first, second), shares, strict=True)):
        splitter.addWidget(widget)
        splitter.setStretchFactor(position, share)
    splitter.setSizes([1000 * share for share in shares])
    return splitter


def captioned(caption: str, widget: QWidget, hint: str = "") -> QWidget:
    """A control under its name, which lets many stand in one row."""
    name = label(caption, size=0.92, wrap=False)
    name.setBuddy(widget)
    widget.setAccessibleName(caption)
    layout = column(name, widget)
    layout.setSpacing(1)
    both = holding(layout)
    both.setToolTip(tip(hint))
    return both


def beside(caption: str, widget: QWidget) -> QWidget:
    widget.setAccessibleName(caption)
    return holding(row(label(caption, wrap=False), widget, grows=widget))


def grid(columns: int, *fields: QWidget) -> QGridLayout:
    layout = QGridLayout()
    layout.setVerticalSpacing(4)
    for position, field in enumerate(fields):
        layout.addWidget(field, *divmod(position, columns))
        layout.setColumnStretch(position % columns, 1)
    return layout


def show_field(control: QWidget, shown: bool) -> None:
    """Show or hide a control together with its caption."""
    if holder := control.parentWidget():
        holder.setVisible(shown)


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
    from projectionmanager.controller.importing import typed_number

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
        from projectionmanager.decision_support.views.messages import show_error

        try:
            self._last = self.value
        except InputError as error:
            self.put(self._last)
            show_error(self, error)
        else:
            self.entered.emit(self._last)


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
