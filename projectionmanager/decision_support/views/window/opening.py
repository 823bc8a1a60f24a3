"""The commands that make, open and copy a project."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from projectionmanager.controller.places.locating import place_names
from projectionmanager.controller.project.examples import example
from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.project.workspace import (
    SUFFIX,
    Workspace,
    alteration,
    earlier_versions_of,
    save_project,
)
from projectionmanager.controller.requests.scenarios import (
    ProjectionRequest,
    answer_projection,
    place_request,
)
from projectionmanager.decision_support.views.pages.session import (
    DATA,
    Session,
)
from projectionmanager.decision_support.views.reference.place_dialog import PlaceDialog
from projectionmanager.decision_support.views.widgets import messages
from projectionmanager.decision_support.views.window.versions_dialog import VersionsDialog
from projectionmanager.model.areas.hierarchy import SEPARATOR
from projectionmanager.model.errors import DamagedProject, InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.trends import TrendSpec


def _most_telling(project: Project, after: int = 0) -> object:
    """What to show first, of the items added since `after`: a result, if there is one."""
    new = [i for i in project.items if i > after]
    results = (
        i
        for kind in (Scenario, TrendSpec, Estimate, EstimateSpec, LifeTableSpec)
        for i in new
        if isinstance(project.items[i], kind)
    )
    return next(results, new[0] if new else DATA)


class Opening:
    def __init__(self, session: Session) -> None:
        self.window, self.session = session.window, session
        self._opening = False

    def _open(self, doing: str, make: Callable[[], Workspace]) -> None:
        def opened(workspace: Workspace) -> None:
            self.session.open(workspace, _most_telling(workspace.project))
            self.session.told.emit(f"Every change is saved at once, in {workspace.path}")
            if words := alteration(workspace.path, workspace.project):
                answers = {
                    "Keep them as they are": self._accept_alteration,
                    "Earlier versions…": self.show_versions,
                }
                messages.offer(self.window, words, answers)

        def failed(error: InputError) -> None:
            if isinstance(error, DamagedProject) and earlier_versions_of(error.path):
                self.show_versions(error.path, error.fault)
            else:
                messages.show_error(self.window, error)

        def finished() -> None:
            self._opening = False

        # A double click on an example must not make two projects.
        if not self._opening:
            self._opening = True
            messages.run_task(self.window, doing, lambda _: make(), opened, finished, failed)

    def _accept_alteration(self) -> None:
        self.session.edit("Keep the altered figures", lambda p: replace(p, altered=()))

    def show_versions(self, path: Path | None = None, trouble: str = "") -> None:
        of = path or (self.session.workspace and self.session.workspace.path)
        assert isinstance(of, Path)
        VersionsDialog(self.window, of, trouble).ask(
            lambda version: self._open(
                "Opening the copy", lambda: Workspace.from_version(of, version)
            )
        )

    def create(self, name: str, make: Callable[[], Project]) -> None:
        self._open("Making the project", lambda: Workspace.create(name, make()))

    def add(self, label: str, name: str, change: Callable[[Project], Project]) -> None:
        """Add to the open project, or else to a new one, and show what was added."""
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
        self.create("Project", new_project)

    def open_example(self, name: str) -> None:
        self.create(f"Example - {name}", lambda: example(name))

    def save_as(self) -> None:
        current = self.session.workspace
        assert current
        project = current.project

        def copied(path: Path) -> Workspace:
            save_project(path, project)
            return Workspace(path)

        path = messages.ask_to_save(self.window, "Save the project as", current.path.stem, SUFFIX)
        if path and path.resolve() != current.path.resolve():
            self._open("Saving the project", lambda: copied(path))

    def place_names(self) -> list[str]:
        return place_names()

    def new_from_place(self, text: str = "") -> None:
        """At once, if the text names one place; otherwise it asks."""

        def create(request: ProjectionRequest) -> None:
            name = (request.place or "").replace(SEPARATOR, " - ")
            self.create(name, lambda: next(answer_projection(request)).project)

        try:
            create(place_request(text.strip()))
        except InputError as error:
            dialog = PlaceDialog(self.window, text)
            dialog.complain(error if text.strip() else None)
            dialog.ask(create)
