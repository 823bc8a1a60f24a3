"""Labels, buttons, and ways to lay them out."""

import html
from collections.abc import Callable, Iterable, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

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


class _Button(QPushButton):
    """Enter presses it when it has the focus, and only then."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.setAutoDefault(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)


def button(text: str, clicked: Callable[[], object], hint: str = "") -> QPushButton:
    widget = _Button(text)
    widget.setToolTip(tip(hint))
    widget.clicked.connect(lambda: clicked())
    return widget


def toggle(text: str, shown: QWidget) -> QPushButton:
    """A button that shows and hides something."""
    widget = _Button(text)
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
    widget = _Button(text)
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
