"""What the menus and buttons do."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLineEdit

from projectionmanager.controller.advice.remedies import (
    ESTIMATING,
    Outcome,
    target_of,
    with_estimate_on,
)
from projectionmanager.controller.data.import_preview import surveys_among
from projectionmanager.controller.data.importing import imported_over
from projectionmanager.controller.project.from_spectrum import is_spectrum, spectrum_project
from projectionmanager.controller.project.starting import imported
from projectionmanager.controller.project.workspace import (
    SUFFIX,
    Workspace,
)
from projectionmanager.controller.requests.estimates import EstimateRequest, answer_estimate
from projectionmanager.controller.requests.life_tables import LifeTableRequest, answer_life_table
from projectionmanager.controller.requests.scenarios import (
    answer_projection,
)
from projectionmanager.controller.requests.trends import TrendRequest, answer_trend
from projectionmanager.decision_support.reports.exporting import export
from projectionmanager.decision_support.reports.input_workbook import write_inputs, write_template
from projectionmanager.decision_support.reports.requests import ReportRequest
from projectionmanager.decision_support.views.advice.remedy_dialog import RemedyDialog
from projectionmanager.decision_support.views.advice.rules_dialog import RulesDialog
from projectionmanager.decision_support.views.data.import_dialog import (
    ImportDialog,
    Imported,
    ask_for_files,
)
from projectionmanager.decision_support.views.data.new_dialog import NewDataDialog
from projectionmanager.decision_support.views.pages.page import Page
from projectionmanager.decision_support.views.pages.session import (
    ESTIMATES,
    MANY_ITEMS,
    Session,
)
from projectionmanager.decision_support.views.reference.packs_dialog import PacksDialog
from projectionmanager.decision_support.views.reports.letterhead_dialog import LetterheadDialog
from projectionmanager.decision_support.views.reports.printing import print_report
from projectionmanager.decision_support.views.scenarios.new_dialog import NewScenarioDialog
from projectionmanager.decision_support.views.widgets import messages
from projectionmanager.decision_support.views.window.help_window import AboutDialog, ManualWindow
from projectionmanager.decision_support.views.window.opening import Opening
from projectionmanager.model.advice import Remedy
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import PEOPLE
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Method
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario


class Commands(Opening):
    def __init__(self, session: Session, page: Callable[[], Page | None]) -> None:
        super().__init__(session)
        self._page = page

    def open_path(self, path: Path) -> None:
        """A project is opened; any other file is imported."""
        current = self.session.workspace
        if path.suffix.lower() != SUFFIX:
            self.import_file(path)
        elif not (current and current.path.resolve() == path.resolve()):
            self._open(f"Opening {path.name}", lambda: Workspace(path))

    def open_paths(self, paths: Sequence[Path]) -> None:
        if projects := [path for path in paths if path.suffix.lower() == SUFFIX]:
            self.open_path(projects[0])
        else:
            self.import_files(paths)

    def ask_to_open(self) -> None:
        if path := messages.ask_to_open(self.window, "Open a project", "Projects (*.pmproj)"):
            self.open_path(path)

    def ask_to_import(self, over: int | None = None) -> None:
        self.import_files(ask_for_files(self.window), over)

    def import_files(self, paths: Sequence[Path], over: int | None = None) -> None:
        """Each in turn, but the files of one survey together."""

        def in_turn(groups: Sequence[tuple[Path, ...]]) -> None:
            if self.session.saving or self._opening:
                QTimer.singleShot(50, self.window, lambda: in_turn(groups))
            elif groups:
                later = partial(QTimer.singleShot, 0, self.window, lambda: in_turn(groups[1:]))
                self.import_file(
                    *groups[0], over=over, finished=later if groups[1:] else lambda: None
                )

        if len(paths) > 1:
            messages.run_task(
                self.window, "Looking at the files", lambda _: surveys_among(paths), in_turn
            )
        elif paths:
            self.import_file(paths[0], over=over)

    def import_file(
        self,
        path: Path,
        *others: Path,
        over: int | None = None,
        finished: Callable[[], object] = lambda: None,
    ) -> None:
        if is_spectrum(path):
            self.create(path.stem, lambda: spectrum_project(path))
            finished()
            return

        def take(chosen: Imported) -> None:
            def change(project: Project) -> Project:
                if chosen.replaced:
                    return imported_over(project, *chosen)
                return imported(project, chosen.reading)

            self.add("Import", path.stem, change)

        project = self.session.project if self.session.workspace else None
        dialog = ImportDialog(self.window, (path, *others), project, over)
        dialog.finished.connect(lambda: finished())
        dialog.ask(take)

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
        NewDataDialog(self.window).ask(
            lambda data: self.add(
                "Type in figures", data.area or "Project", lambda p: p.adding(data)
            )
        )

    def _write(self, title: str, name: str, suffix: str, write: Callable[..., object]) -> None:
        if path := messages.ask_to_save(self.window, title, name, suffix):
            messages.run_task(
                self.window,
                f"Writing {path.name}",
                lambda progress: write(path, progress),
                lambda _: self.session.told.emit(f"Saved {path}"),
            )

    def save_template(self) -> None:
        self._write(
            "Save a blank template", "Template", ".xlsx", lambda path, _: write_template(path)
        )

    def export_inputs(self) -> None:
        data_sets = self.session.project.all(DataSet).values()
        self._write(
            "Export all data", "Inputs", ".xlsx", lambda path, _: write_inputs(data_sets, path)
        )

    def _selected(self) -> list[int]:
        selection = self.session.selection
        ids = selection if isinstance(selection, tuple) else (selection,)
        return [i for i in ids if isinstance(i, int) and i in self.session.project.items]

    def new_life_table(self, data_id: int | None = None) -> None:
        chosen = (data_id,) if data_id else tuple(self._selected())
        request = LifeTableRequest(opened=self.session.project, selected=chosen)
        self.session.edit(
            "New life table", lambda _: next(answer_life_table(request)).project, select_new=True
        )

    def new_scenario(self, base_id: int | None = None) -> None:
        if self.session.project.data(*PEOPLE):
            chosen = self._selected()
            base_id = base_id or (chosen[0] if len(chosen) == 1 else None)
            NewScenarioDialog(self.window, self.session.project, base_id).ask(
                lambda request: self.add(
                    "New scenario", "", lambda _: next(answer_projection(request)).project
                )
            )
        else:
            messages.inform(
                self.window, "A scenario starts from a population. Import or type one first."
            )

    def new_estimate(self, method: Method) -> None:
        request = EstimateRequest(
            opened=self.session.project, selected=tuple(self._selected()), method=method
        )
        self.session.edit(
            "New estimate", lambda _: answer_estimate(request).project, select_new=True
        )

    def new_trend(self, census_ids: Sequence[int] = ()) -> None:
        request = TrendRequest(opened=self.session.project, selected=tuple(census_ids))
        self.session.edit("New trend", lambda _: answer_trend(request).project, select_new=True)

    def apply_remedy(self, item_id: int, remedy: Remedy) -> None:
        def keep(outcome: Outcome) -> None:
            item = self.session.project.items[item_id]
            stays = isinstance(item, Scenario) or outcome.project.items[item_id] is not item
            self.session.edit(remedy.action, lambda _: outcome.project, select_new=not stays)

        try:
            if remedy == Remedy.PROJECT:
                self.new_scenario(target_of(self.session.project, item_id, remedy))
            elif remedy == Remedy.EVIDENCE:
                self.session.select(ESTIMATES)
            elif remedy in ESTIMATING:
                made, spec_id = with_estimate_on(self.session.project, ESTIMATING[remedy], item_id)
                if made is self.session.project or self.session.edit(
                    "New estimate", lambda _: made
                ):
                    self.session.select(spec_id)
            elif remedy == Remedy.USE_TREND:
                self.new_trend([target_of(self.session.project, item_id, remedy)])
            else:
                RemedyDialog(self.window, self.session.project, item_id, remedy).ask(keep)
        except InputError as error:
            messages.show_error(self.window, error)

    def rename(self) -> None:
        if (page := self._page()) and (title := page.findChild(QLineEdit, "title")):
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
            messages.offer(self.window, question, {"Delete": remove})
        else:
            remove()

    def _report(self) -> ReportRequest | None:
        return page.report() if (page := self._page()) else None

    def preview_report(self) -> None:
        if request := self._report():
            self.session.select(request)

    def export_report(self, suffix: str) -> None:
        if request := self._report():
            project = self.session.project
            name = request.file_name(project)
            self._write(
                "Save the report",
                name,
                suffix,
                lambda path, progress: export(
                    request.document(project, progress), project.letterhead, path, progress
                ),
            )

    def print_report(self) -> None:
        if request := self._report():
            print_report(self.session, request)

    def edit_letterhead(self) -> None:
        LetterheadDialog(self.window, self.session.project.letterhead).ask(
            lambda own: self.session.edit("Change letterhead", lambda p: replace(p, letterhead=own))
        )

    def edit_rules(self) -> None:
        RulesDialog(self.session).open()

    def manage_packs(self) -> None:
        dialog = PacksDialog(self.window)
        dialog.finished.connect(lambda: self.session.changed.emit())
        dialog.open()

    def show_manual(self) -> None:
        ManualWindow(self.window).show()

    def show_about(self) -> None:
        AboutDialog(self.window).open()
