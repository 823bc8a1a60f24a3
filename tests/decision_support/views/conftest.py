import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMessageBox

from projectionmanager.decision_support.views.widgets import jobs
from projectionmanager.decision_support.views.window.main_window import MainWindow


class User:
    """Works the window by clicks and keys, and waits for it after each."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.start()

    def start(self):
        self.window = MainWindow()
        self.window.resize(1366, 730)
        self.window.show()
        self.qtbot.waitExposed(self.window)
        # Only the active window's controls hear that they have lost the focus.
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def wait(self):
        for _ in range(3):
            self.qtbot.waitUntil(jobs.idle, timeout=120_000)
            self.qtbot.wait(2)

    @property
    def page(self):
        return self.window.page

    @property
    def project(self):
        return self.window.session.project

    @property
    def dialog(self):
        return QApplication.activeModalWidget()

    @property
    def advice(self):
        return {card.finding.rule: card for card in self.window.view.advice.cards}

    def click(self, target):
        if isinstance(target, str):
            buttons = (self.dialog or self.window).findChildren(QAbstractButton)
            (target,) = (
                own for own in buttons if own.isVisible() and own.text().replace("&", "") == target
            )
        assert target.isVisible()
        assert target.isEnabled()
        self.qtbot.mouseClick(target, Qt.MouseButton.LeftButton)
        self.wait()

    def _click_at(self, view, rectangle):
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=rectangle.center())
        self.wait()

    def keys(self, widget, *keys, modifier=Qt.KeyboardModifier.NoModifier):
        for key in keys:
            self.qtbot.keyClick(widget, key, modifier)
        self.wait()

    def control(self, widget, key):
        self.keys(widget, key, modifier=Qt.KeyboardModifier.ControlModifier)

    def tab_to(self, text):
        self.window.activateWindow()  # as a window manager does when a dialog closes
        self.wait()
        for _ in range(25):
            if isinstance(at := QApplication.focusWidget(), QAbstractButton) and at.text() == text:
                return
            self.keys(at, Qt.Key.Key_Tab)
        pytest.fail(f"Tab does not reach '{text}'")

    def type(self, edit, text, enter=True):
        edit.setFocus()
        self.control(edit, Qt.Key.Key_A)
        self.keys(edit, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(edit, text)
        self.keys(edit, *[Qt.Key.Key_Tab if self.dialog else Qt.Key.Key_Return] * enter)

    def choose(self, choice, text):
        wanted = choice.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert wanted >= 0
        choice.showPopup()
        choice.view().setCurrentIndex(choice.model().index(wanted, 0))
        self.keys(choice.view(), Qt.Key.Key_Return)

    def menu(self, name):
        assert self.window.named[name].isEnabled()
        self.window.named[name].trigger()
        self.wait()

    def from_menu_of(self, button, text):
        (action,) = (own for own in button.menu().actions() if own.text().startswith(text))
        action.trigger()
        self.wait()

    def open_example(self, title):
        links = self.window.start.examples
        (item,) = (
            links.item(i)
            for i in range(links.count())
            if title in links.item(i).data(Qt.ItemDataRole.AccessibleTextRole)
        )
        self._click_at(links, links.visualItemRect(item))

    def select(self, text):
        tree = self.window.view.tree
        node = tree.findItems(text, Qt.MatchFlag.MatchStartsWith | Qt.MatchFlag.MatchRecursive)[0]
        self._click_at(tree, tree.visualItemRect(node))

    def tab(self, name, bar=None):
        bar = bar or self.page.tabs.tabBar()
        index = [bar.tabText(i) for i in range(bar.count())].index(name)
        self.qtbot.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())
        self.wait()
        return getattr(self.page, "tab", None)

    def pick(self, table, row, column):
        table.scrollTo(table.model().index(row, column))
        self._click_at(table, table.visualRect(table.model().index(row, column)))

    def type_cell(self, table, row, column, text):
        self.pick(table, row, column)
        self.keys(table, Qt.Key.Key_F2)
        self.type(table.indexWidget(table.currentIndex()), text)

    def paste(self, table, row, column, text):
        QApplication.clipboard().setText(text)
        self.pick(table, row, column)
        self.control(table, Qt.Key.Key_V)

    def tick(self, checks, row):
        checks.setCurrentRow(row)
        self.keys(checks, Qt.Key.Key_Space)

    def will_choose(self, path, *more):
        """The answer to the next of the system's own file dialogs."""
        for name in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        names = [str(own) for own in (path, *more)]
        self._monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (names, ""))
        self._monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))

    def offer_file(self, path):
        self.will_choose(path)
        self.menu("Import a file")
        return self.dialog

    def read_message(self):
        box = self.dialog
        assert isinstance(box, QMessageBox)
        text = box.text()
        box.reject()
        self.wait()
        return text

    @staticmethod
    def column(table, index):
        model = table.model()
        return [model.index(row, index).data().strip() for row in range(model.rowCount())]


@pytest.fixture
def user(qtbot, monkeypatch):
    own = User(qtbot, monkeypatch)
    yield own
    while own.dialog:
        own.dialog.done(0)
    own.window.close()
    own.wait()
    own.window.deleteLater()


@pytest.fixture
def printed(monkeypatch, tmp_path):
    """The text of all that the window has sent to the printer, a report at a time."""
    paths = []

    def print_to_file(dialog):
        paths.append(tmp_path / f"printed {len(paths)}.pdf")
        dialog.printer().setOutputFileName(str(paths[-1]))
        return 1

    class Printed:
        def __getitem__(self, index):
            pages = PdfReader(paths[index]).pages
            return " ".join(word for page in pages for word in page.extract_text().split())

    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    return Printed()
