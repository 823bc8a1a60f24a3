"""The one main window: its menus, and the start page or the open project."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QStackedWidget

from projectionmanager.controller.project.catalogue import examples
from projectionmanager.decision_support.views.pages.session import ESTIMATES, Session
from projectionmanager.decision_support.views.widgets import jobs
from projectionmanager.decision_support.views.widgets.layout import fill_menu, literal
from projectionmanager.decision_support.views.window.start_page import StartPage
from projectionmanager.model.estimates.estimate import INDIRECT, Method

if TYPE_CHECKING:
    from projectionmanager.decision_support.reports.requests import ReportRequest
    from projectionmanager.decision_support.views.pages.page import Page
    from projectionmanager.decision_support.views.window.commands import Commands
    from projectionmanager.decision_support.views.window.project_view import ProjectView

Key = QKeySequence.StandardKey


def _ask_focused(action: str) -> None:
    if call := getattr(QApplication.focusWidget(), action, None):
        call()


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.start, self._stack = StartPage(lambda: self.commands), QStackedWidget()
        self.view: ProjectView | None = None
        self._stack.addWidget(self.start)
        self.setCentralWidget(self._stack)
        self.setAcceptDrops(True)
        self.named: dict[str, QAction] = {}
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        self._add_menus()
        self.session.told.connect(self.statusBar().showMessage)
        self.session.opening.connect(self._add_project_view)
        self.session.changed.connect(self._update)
        self.session.selected.connect(lambda: QTimer.singleShot(0, self, self._update))
        self._update()
        self.resize((self.screen().availableSize() - QSize(0, 32)).boundedTo(QSize(1440, 900)))

    @cached_property
    def commands(self) -> "Commands":
        """With them come the dialogs and the engine, for which the start page does not wait."""
        from projectionmanager.decision_support.views.window.commands import Commands

        return Commands(self.session, lambda: self.page)

    def _new_estimate(self, method: Method) -> None:
        self.commands.new_estimate(method)

    def _open_example(self, name: str) -> None:
        self.commands.open_example(name)

    @property
    def page(self) -> "Page | None":
        return self.view.page if self.view else None

    @property
    def report(self) -> "ReportRequest | None":
        return self.page.report() if self.page else None

    def _add_project_view(self) -> None:
        from projectionmanager.decision_support.views.window.project_view import ProjectView

        if not self.view:
            self.view = ProjectView(self.commands)
            self.view.tree.addActions(
                [self.named[name] for name in ("Rename", "Duplicate", "Delete")]
            )
            self._stack.addWidget(self.view)

    def _add(
        self,
        menu: QMenu,
        text: str,
        slot: Callable[[], object],
        keys: str | QKeySequence.StandardKey = "",
        when: Callable[[], object] | None = None,
    ) -> QAction:
        def run() -> None:
            # A menu takes no focus, so what is being typed would not yet have been entered.
            if keys not in (Key.Copy, Key.Paste) and (focused := QApplication.focusWidget()):
                focused.clearFocus()
                focused.setFocus()
            slot()

        name = text.replace("&", "").rstrip("…")
        action = self.named[name] = menu.addAction(text)
        action.setIconText(name)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(run)
        if when:
            self._conditions.append((action, when))
        return action

    def _add_menus(self) -> None:
        bar, session, add = self.menuBar(), self.session, self._add

        def do() -> "Commands":
            return self.commands

        def is_open() -> object:
            return session.workspace

        def has_report() -> object:
            return self.report

        def has_item() -> bool:
            return isinstance(session.selection, int | tuple)

        menu = bar.addMenu("&File")
        add(menu, "&New project", lambda: do().new_project(), Key.New)
        add(menu, "New project &from a place…", lambda: do().new_from_place())
        add(menu, "&Open…", lambda: do().ask_to_open(), Key.Open)
        listed = {own.title: partial(self._open_example, own.name) for own in examples()}
        fill_menu(menu.addMenu("Open an e&xample"), listed)
        add(menu, "Save &as…", lambda: do().save_as(), "Ctrl+Shift+S", is_open)
        add(menu, "Ea&rlier versions…", lambda: do().show_versions(), "", is_open)
        add(menu, "&Close project", lambda: session.open(None), "Ctrl+W", is_open)
        menu.addSeparator()
        add(menu, "Print pre&view", lambda: do().preview_report(), "Ctrl+R", has_report)
        add(menu, "&Print…", lambda: do().print_report(), Key.Print, has_report)
        add(
            menu,
            "Save report as P&DF…",
            lambda: do().export_report(".pdf"),
            "Ctrl+Shift+P",
            has_report,
        ).setIconText("PDF")
        add(
            menu,
            "Save report as &Excel…",
            lambda: do().export_report(".xlsx"),
            "Ctrl+E",
            has_report,
        ).setIconText("Excel")
        add(menu, "Office, &logo and paper…", lambda: do().edit_letterhead(), "", is_open)
        menu.addSeparator()
        add(menu, "&Quit", self.close, "Ctrl+Q")

        menu = bar.addMenu("&Edit")
        add(
            menu,
            "&Undo",
            session.undo,
            Key.Undo,
            lambda: session.workspace and session.workspace.undo_label,
        )
        add(
            menu,
            "&Redo",
            session.redo,
            Key.Redo,
            lambda: session.workspace and session.workspace.redo_label,
        )
        menu.addSeparator()
        # Tables, charts and text boxes take these keys themselves; the menu only shows them.
        for text, name, keys in (("&Copy", "copy", Key.Copy), ("&Paste", "paste", Key.Paste)):
            action = add(
                menu,
                text,
                partial(_ask_focused, name),
                keys,
                is_open,
            )
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        menu.addSeparator()
        add(menu, "Re&name", lambda: do().rename(), "F2", has_item).setShortcutContext(
            Qt.ShortcutContext.WidgetShortcut
        )
        add(menu, "Dup&licate", lambda: do().duplicate(), "Ctrl+D", has_item)
        add(menu, "&Delete", lambda: do().delete(), Key.Delete, has_item).setShortcutContext(
            Qt.ShortcutContext.WidgetShortcut
        )

        menu = bar.addMenu("&Data")
        add(menu, "&Import a file…", lambda: do().ask_to_import(), "Ctrl+I").setIconText("Import")
        add(menu, "&Type in figures…", lambda: do().type_data())
        add(menu, "&Paste as new data…", lambda: do().paste_data(), "Ctrl+Shift+V")
        menu.addSeparator()
        add(menu, "Save a &blank template…", lambda: do().save_template())
        add(menu, "&Export all data…", lambda: do().export_inputs(), "", is_open)

        menu = bar.addMenu("&Analyse")
        methods = menu.addMenu("New &estimate")
        for method in INDIRECT:
            add(methods, method.label, partial(self._new_estimate, method), "", is_open)
        add(menu, "All the e&vidence", lambda: session.select(ESTIMATES), "", is_open)
        menu.addSeparator()
        add(menu, "New &life table", lambda: do().new_life_table(), "Ctrl+L", is_open)
        add(menu, "New &scenario…", lambda: do().new_scenario(), "Ctrl+K", is_open)
        add(menu, "New &trend", lambda: do().new_trend(), "Ctrl+T", is_open)

        menu = bar.addMenu("&Tools")
        add(menu, "&Rules…", lambda: do().edit_rules(), "", is_open)
        add(menu, "Reference &packs…", lambda: do().manage_packs())

        menu = bar.addMenu("&Help")
        add(menu, "&Manual", lambda: do().show_manual(), "F1")
        add(menu, "&About ProjectionManager", lambda: do().show_about())
        self._add_tools()

    def _add_tools(self) -> None:
        self._tools = self.addToolBar("Tools")
        self._tools.setMovable(False)
        self._tools.toggleViewAction().setVisible(False)
        for group in (
            ("Import a file",),
            ("New life table", "New scenario", "New trend"),
            ("Undo", "Redo"),
            ("Print preview", "Print", "Save report as PDF", "Save report as Excel"),
        ):
            self._tools.addActions([self.named[name] for name in group])
            self._tools.addSeparator()

    def _update(self) -> None:
        workspace = self.session.workspace
        self._stack.setCurrentWidget(self.view if workspace and self.view else self.start)
        self._tools.setVisible(workspace is not None)
        self.setWindowTitle(
            f"{workspace.path.stem} - ProjectionManager" if workspace else "ProjectionManager"
        )
        for action, condition in self._conditions:
            action.setEnabled(bool(condition()))
        for name, step in (
            ("Undo", workspace and workspace.undo_label),
            ("Redo", workspace and workspace.redo_label),
        ):
            self.named[name].setText(
                f"&{name}: {literal(step)}" if isinstance(step, str) else f"&{name}"
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        self.commands.open_paths(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        if focused := QApplication.focusWidget():
            focused.clearFocus()
        jobs.stop_all()
        self.session.open(None)
        super().closeEvent(event)
