"""What the menus and buttons do. Dialogs and the engine load on first use, for a quick start."""

import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication, QLineEdit

from projectionmanager.decision_support.views import messages
from projectionmanager.decision_support.views.session import DATA, MANY_ITEMS, Session
from projectionmanager.model.errors import InputError

if TYPE_CHECKING:
    from projectionmanager.controller.workspace import Workspace
    from projectionmanager.decision_support.views.main_window import MainWindow
    from projectionmanager.model.advice import Remedy
    from projectionmanager.model.project import Project


def _most_telling(project: "Project", after: int = 0) -> object:
    """What to show first, of the items added since `after`: a result, if there is one."""
    from projectionmanager.model.life_table import LifeTableSpec
    from projectionmanager.model.scenario import Scenario
    from projectionmanager.model.trend import TrendSpec

    new = [i for i in project.items if i > after]
    results = (
        i
        for kind in (Scenario, TrendSpec, LifeTableSpec)
        for i in new
        if isinstance(project.items[i], kind)
    )
    return next(results, new[0] if new else DATA)


class Commands:
    def __init__(self, window: "MainWindow", session: Session) -> None:
        self.window, self.session = window, session
        self._opening = False

    def _open(self, doing: str, make: Callable[[], "Workspace"]) -> None:
        def opened(workspace: "Workspace") -> None:
            self.window.show_project_view()
            self.session.open(workspace, _most_telling(workspace.project))
            self.session.told.emit(f"Every change is saved at once, in {workspace.path}")

        def finished() -> None:
            self._opening = False

        # A double click on an example must not make two projects.
        if not self._opening:
            self._opening = True
            messages.run_task(self.window, doing, lambda _: make(), opened, finished)

    def create(self, name: str, make: Callable[[], "Project"]) -> None:
        def created() -> "Workspace":
            from projectionmanager.controller.workspace import Workspace

            return Workspace.create(name, make())

        self._open("Making the project", created)

    def add(self, label: str, name: str, change: Callable[["Project"], "Project"]) -> None:
        """Add to the open project, or else to a new one, and show what was added."""
        from projectionmanager.controller.building import new_project

        session = self.session
        if not session.workspace:
            self.create(name, lambda: change(new_project()))
            return
        last = session.project.last_id

        def show_new() -> None:
            if session.project.last_id > last:
                session.select(_most_telling(session.project, last))

        session.edit_slowly(label, change, show_new)

    def new_project(self) -> None:
        from projectionmanager.controller.building import new_project

        self.create("Project", new_project)

    def open_example(self, name: str) -> None:
        def make() -> "Project":
            from projectionmanager.controller.examples import example

            return example(name)

        self.create(f"Example - {name}", make)

    def open_path(self, path: Path) -> None:
        """A project is opened; any other file is imported."""
        from projectionmanager.controller.workspace import SUFFIX, Workspace

        current = self.session.workspace
        if path.suffix.lower() != SUFFIX:
            self.import_file(path)
        elif not (current and current.path.resolve() == path.resolve()):
            self._open(f"Opening {path.name}", lambda: Workspace(path))

    def ask_to_open(self) -> None:
        if path := messages.ask_to_open(self.window, "Open a project", "Projects (*.pmproj)"):
            self.open_path(path)

    def save_as(self) -> None:
        from projectionmanager.controller.workspace import SUFFIX, Workspace, save_project

        current = self.session.workspace
        assert current
        project = current.project

        def copied(path: Path) -> Workspace:
            save_project(path, project)
            return Workspace(path)

        path = messages.ask_to_save(self.window, "Save the project as", current.path.stem, SUFFIX)
        if path and path.resolve() != current.path.resolve():
            self._open("Saving the project", lambda: copied(path))

    def new_from_un(self) -> None:
        from projectionmanager.decision_support.views.un_dialog import UnDialog

        UnDialog(self).open()

    def ask_to_import(self, over: int | None = None) -> None:
        from projectionmanager.decision_support.views.import_dialog import ask_for_file

        if path := ask_for_file(self.window):
            self.import_file(path, over)

    def import_file(
        self, path: Path, over: int | None = None, finished: Callable[[], object] = lambda: None
    ) -> None:
        from projectionmanager.controller import importing
        from projectionmanager.decision_support.views.import_dialog import ImportDialog

        dialog = ImportDialog(
            self.window, path, self.session.project if self.session.workspace else None, over
        )

        def take() -> None:
            data_sets, replaced = dialog.data_sets, dialog.replaced
            self.add(
                "Import",
                path.stem,
                lambda p: (
                    importing.imported_over(p, data_sets, replaced)
                    if replaced
                    else importing.imported(p, data_sets)
                ),
            )

        dialog.accepted.connect(take)
        dialog.finished.connect(lambda: finished())
        dialog.open()

    def paste_data(self) -> None:
        if not (text := QApplication.clipboard().text()).strip():
            messages.inform(
                self.window, "Copy a table first, with its headings, from Excel or anywhere else."
            )
            return
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        path = Path(folder.name) / "Pasted table.txt"
        path.write_text(text + "\n", encoding="utf-8", newline="")
        self.import_file(path, finished=folder.cleanup)

    def type_data(self) -> None:
        from projectionmanager.decision_support.views.new_data_dialog import NewDataDialog

        NewDataDialog(self).open()

    def _write(self, title: str, name: str, suffix: str, write: Callable[..., object]) -> None:
        if path := messages.ask_to_save(self.window, title, name, suffix):
            messages.run_task(
                self.window,
                f"Writing {path.name}",
                lambda progress: write(path, progress),
                lambda _: self.session.told.emit(f"Saved {path}"),
            )

    def save_template(self) -> None:
        from projectionmanager.decision_support.reports.input_workbook import write_template

        self._write(
            "Save a blank template", "Template", ".xlsx", lambda path, _: write_template(path)
        )

    def export_inputs(self) -> None:
        from projectionmanager.decision_support.reports.input_workbook import write_inputs
        from projectionmanager.model.data_set import DataSet

        data_sets = self.session.project.all(DataSet).values()
        self._write(
            "Export all data", "Inputs", ".xlsx", lambda path, _: write_inputs(data_sets, path)
        )

    def _selected(self) -> list[int]:
        selection = self.session.selection
        ids = selection if isinstance(selection, tuple) else (selection,)
        return [i for i in ids if isinstance(i, int) and i in self.session.project.items]

    def new_life_table(self, data_id: int | None = None) -> None:
        from projectionmanager.controller.building import next_life_table

        chosen = [data_id] if data_id else self._selected()
        self.session.edit(
            "New life table", lambda p: p.adding(next_life_table(p, chosen)), select_new=True
        )

    def new_scenario(self, base_id: int | None = None) -> None:
        from projectionmanager.decision_support.views.new_scenario_dialog import NewScenarioDialog
        from projectionmanager.model.kinds import Kind

        if self.session.project.data(Kind.POPULATION):
            chosen = self._selected()
            NewScenarioDialog(self, base_id or (chosen[0] if len(chosen) == 1 else None)).open()
        else:
            messages.inform(
                self.window, "A scenario starts from a population by age. Import or type one first."
            )

    def new_trend(self, census_ids: Sequence[int] = ()) -> None:
        from projectionmanager.controller import building

        self.session.edit(
            "New trend",
            lambda p: p.adding(building.trend_for(p, census_ids or building.censuses(p))),
            select_new=True,
        )

    def apply_remedy(self, item_id: int, remedy: "Remedy") -> None:
        from projectionmanager.controller.remedies import target_of
        from projectionmanager.decision_support.views.remedy_dialog import RemedyDialog
        from projectionmanager.model.advice import Remedy

        try:
            if remedy == Remedy.PROJECT:
                self.new_scenario(target_of(self.session.project, item_id, remedy))
            elif remedy == Remedy.USE_TREND:
                self.new_trend([target_of(self.session.project, item_id, remedy)])
            else:
                RemedyDialog(self.session, item_id, remedy).open()
        except InputError as error:
            messages.show_error(self.window, error)

    def rename(self) -> None:
        if (page := self.window.page) and (title := page.findChild(QLineEdit, "title")):
            title.setFocus()
            title.selectAll()

    def duplicate(self) -> None:
        if ids := self._selected():
            self.session.edit(
                "Duplicate", lambda p: p.adding(*(p.items[i] for i in ids)), select_new=True
            )

    def delete(self) -> None:
        session, ids = self.session, self._selected()
        if not ids:
            return
        project = session.project
        what = f"'{project.items[ids[0]].name}'" if len(ids) == 1 else f"these {len(ids)} data sets"

        def remove() -> None:
            (session.edit_slowly if len(ids) > MANY_ITEMS else session.edit)(
                "Delete", lambda p: p.without(ids)
            )
            session.told.emit(f"Deleted {what}. Undo brings it back.")

        left, built = project.without(ids).items, project.dependents(ids)
        paragraphs = []
        for fate, names in (
            ("will be deleted too", [project.items[i].name for i in built if i not in left]),
            ("will go on without it", [project.items[i].name for i in built if i in left]),
        ):
            listed = "\n    ".join(names[:12] + ["and more"] * (len(names) > 12))
            paragraphs += [f"These are built on {what}, and {fate}:\n\n    {listed}"] * bool(names)
        if built:
            question = "\n\n".join((*paragraphs, "You can undo this."))
            messages.confirm(self.window, question, "Delete", remove)
        else:
            remove()

    def preview_report(self) -> None:
        if request := self.window.report:
            self.session.select(request)

    def export_report(self, suffix: str) -> None:
        from projectionmanager.decision_support.reports.exporting import export

        if request := self.window.report:
            project = self.session.project
            name = request.file_name(project)
            self._write(
                "Save the report",
                name,
                suffix,
                lambda path, progress: export(
                    request.document(project, progress), project.letterhead, path
                ),
            )

    def print_report(self) -> None:
        from projectionmanager.decision_support.views.printing import print_report

        if request := self.window.report:
            print_report(self.session, request)

    def edit_letterhead(self) -> None:
        from projectionmanager.decision_support.views.letterhead_dialog import LetterheadDialog

        LetterheadDialog(self.session).open()

    def edit_rules(self) -> None:
        from projectionmanager.decision_support.views.rules_dialog import RulesDialog

        RulesDialog(self.session).open()

    def manage_packs(self) -> None:
        from projectionmanager.decision_support.views.packs_dialog import PacksDialog

        dialog = PacksDialog(self.window)
        dialog.finished.connect(lambda: self.session.changed.emit())
        dialog.open()

    def show_manual(self) -> None:
        from projectionmanager.decision_support.views.help_window import ManualWindow

        ManualWindow(self.window).show()

    def show_about(self) -> None:
        from projectionmanager.decision_support.views.help_window import AboutDialog

        AboutDialog(self.window).open()
