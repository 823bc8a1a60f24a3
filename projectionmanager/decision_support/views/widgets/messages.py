"""Dialogs that any part of the window may need. None blocks the event loop."""

import platform
import traceback
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QFileDialog,
    QMessageBox,
    QProgressDialog,
    QWidget,
)

from projectionmanager.controller.files import file_name, unused_path
from projectionmanager.decision_support.figures import without_flags
from projectionmanager.decision_support.views.widgets.jobs import Job
from projectionmanager.decision_support.views.widgets.layout import label
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.progress import Progress

Result = TypeVar("Result")
_last_folder: list[Path] = []


def in_words(error: InputError) -> str:
    """Without the flags of the command line, which mean nothing in the window."""
    if isinstance(error, ChoiceNeeded):
        return f"{error.question} There are: {', '.join(error.choices[:12])}."
    return without_flags(str(error))


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "ProjectionManager", text, parent=parent.window() if parent else None)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def show_error(parent: QWidget, error: InputError) -> None:
    _box(parent, QMessageBox.Icon.Warning, in_words(error)).open()


def inform(parent: QWidget, text: str) -> None:
    _box(parent, QMessageBox.Icon.Information, text).open()


def offer(parent: QWidget, question: str, answers: Mapping[str, Callable[[], object]]) -> None:
    box = _box(parent, QMessageBox.Icon.Question, question)
    actions: dict[QWidget, Callable[[], object]] = {
        box.addButton(text, QMessageBox.ButtonRole.AcceptRole): own for text, own in answers.items()
    }
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.finished.connect(lambda: actions.get(box.clickedButton(), tuple)())
    box.open()


def show_fault(parent: QWidget | None, error: BaseException) -> None:
    from importlib.metadata import version  # slow to load

    details = f"ProjectionManager {version('projectionmanager')} on {platform.platform()}\n"
    details += "".join(traceback.format_exception(error))
    text = (
        "Something went wrong in the program. "
        "Your project is saved up to your last change, and you can carry on."
    )
    box = _box(parent, QMessageBox.Icon.Critical, text)
    box.setDetailedText(details)
    copy = box.addButton("Copy details", QMessageBox.ButtonRole.ActionRole)
    copy.clicked.connect(lambda: QApplication.clipboard().setText(details))
    box.addButton(QMessageBox.StandardButton.Close)
    box.open()


def _start_folder() -> Path:
    return _last_folder[0] if _last_folder else Path.home()


def _chosen(name: str) -> Path | None:
    if not name:
        return None
    _last_folder[:] = [Path(name).parent]
    return Path(name)


def ask_to_open(parent: QWidget, title: str, patterns: str) -> Path | None:
    return _chosen(
        QFileDialog.getOpenFileName(
            parent, title, str(_start_folder()), f"{patterns};;All files (*)"
        )[0]
    )


def ask_to_open_several(parent: QWidget, title: str, patterns: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(
        parent, title, str(_start_folder()), f"{patterns};;All files (*)"
    )
    return list(filter(None, map(_chosen, names)))


def ask_to_save(parent: QWidget, title: str, name: str, suffix: str) -> Path | None:

    start = _start_folder() / f"{file_name(name)}{suffix}"
    path = _chosen(
        QFileDialog.getSaveFileName(
            parent, title, str(start), f"{suffix[1:].upper()} files (*{suffix})"
        )[0]
    )
    # The dialog has asked about overwriting only the name as it was typed.
    return (
        unused_path(path.parent, path.name, suffix)
        if path and path.suffix.lower() != suffix
        else path
    )


def ask_for_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(_start_folder()))
    return Path(name) if name else None


def run_task(
    parent: QWidget,
    doing: str,
    work: Callable[[Progress], Result],
    done: Callable[[Result], object],
    finally_do: Callable[[], object] | None = None,
    failed: Callable[[InputError], object] | None = None,
) -> None:
    """Work off the GUI thread, with progress if it lasts. With a `finally_do` it must finish."""
    dialog, words = QProgressDialog(parent.window()), label(doing)
    dialog.setWindowTitle("ProjectionManager")
    dialog.setLabel(words)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setMinimumWidth(380)
    dialog.setRange(0, 0)
    dialog.setMinimumDuration(500)
    dialog.setAutoReset(False)
    dialog.setValue(0)

    def progress(share: float, now_doing: str) -> None:
        words.setText(now_doing)
        dialog.setMaximum(1000)
        dialog.setValue(int(1000 * share))

    def end() -> None:
        dialog.reset()
        dialog.deleteLater()
        if finally_do:
            finally_do()

    def succeed(result: Result) -> None:
        end()
        done(result)

    def fail(error: InputError) -> None:
        end()
        (failed or partial(show_error, parent))(error)

    job = Job(parent, work, succeed, fail, progress)
    if finally_do:
        dialog.setCancelButton(None)
    else:
        dialog.canceled.connect(job.cancel)
        dialog.canceled.connect(dialog.deleteLater)
