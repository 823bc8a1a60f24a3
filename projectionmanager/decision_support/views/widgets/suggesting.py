"""A text box that suggests as the user types."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit

from projectionmanager.model.errors import InputError


class SuggestingEdit(QLineEdit):
    """The suggestions are fetched at the first key, so that showing it costs nothing."""

    def __init__(self, name: str, placeholder: str, suggestions: Callable[[], list[str]]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        self._suggestions, self._listed = suggestions, QStringListModel(self)
        completer = QCompleter(self._listed, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(completer)
        self.textEdited.connect(self._fetch)

    def _fetch(self, text: str) -> None:
        if len(text) <= 1 or not self._listed.rowCount():
            with suppress(InputError):  # using the text says what is wrong
                self._listed.setStringList(self._suggestions())
