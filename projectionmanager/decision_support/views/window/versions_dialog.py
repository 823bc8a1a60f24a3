"""The earlier copies of a project, to open one."""

from pathlib import Path

from PySide6.QtWidgets import QListWidget, QWidget

from projectionmanager.controller.project.workspace import Version, earlier_versions_of
from projectionmanager.decision_support.views.widgets.dialog import Dialog
from projectionmanager.decision_support.views.widgets.layout import column, label
from projectionmanager.model.dates import day_label


class VersionsDialog(Dialog[Version]):
    def __init__(self, parent: QWidget, path: Path, trouble: str = "") -> None:
        super().__init__(parent, f"Earlier versions of {path.stem}", "Open a copy")
        self._versions, self.list = earlier_versions_of(path), QListWidget()
        self.list.setAccessibleName("Earlier versions")
        self.list.addItems(
            [f"{day_label(own.saved.date())}, {own.saved:%H:%M:%S}" for own in self._versions]
        )
        self.list.setCurrentRow(0)
        self.list.itemDoubleClicked.connect(self.accept)
        words = (
            (
                "Copies are made on opening, on closing and every ten minutes. One opens as a "
                "new project. The present file stays as it is."
            )
            if self._versions
            else "This computer has no earlier copy of it."
        )
        heading = label(trouble, bold=True)
        self.lay_out(
            column(*[heading] * bool(trouble), self.list, label(words), grows=self.list), 480, 340
        )
        self.settle(usable=bool(self._versions))

    def chosen(self) -> Version:
        return self._versions[self.list.currentRow()]
