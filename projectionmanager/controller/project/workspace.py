"""A project open for editing: each change is saved at once, and can be undone."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from projectionmanager.controller.advice.following import followed
from projectionmanager.controller.caching import inputs_of
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.knowledge import home, rule_files
from projectionmanager.knowledge.safe_files import unused_path
from projectionmanager.knowledge.store import backups, project_file
from projectionmanager.knowledge.store.backups import Version
from projectionmanager.knowledge.store.project_file import SUFFIX, ProjectFile
from projectionmanager.knowledge.store.tables import LifeTableRows
from projectionmanager.model.errors import InputError
from projectionmanager.model.footing import listed
from projectionmanager.model.life_tables import LifeTableResult, LifeTableSpec
from projectionmanager.model.project import Project

__all__ = ["SUFFIX", "Version"]

_UNDO_STEPS = 200


class _Step(NamedTuple):
    label: str
    project: Project


def _changed_life_tables(old: Project, new: Project) -> LifeTableRows:
    def result(table_id: int) -> LifeTableResult | None:
        try:
            return life_table(new, table_id)
        except InputError:
            return None  # the recipe is still saved, and its page says what it lacks

    return {
        i: result(i)
        for i, spec in new.all(LifeTableSpec).items()
        if old.items.get(i) is not spec or inputs_of(old, i) != inputs_of(new, i)
    }


def _with_current_rules(project: Project) -> Project:
    return replace(project, rules=rule_files.upgraded(project.rules))


def save_project(path: Path, project: Project) -> None:
    project_file.write_project(path, project, _changed_life_tables(Project(), project))


def read_project(path: Path) -> Project:
    return _with_current_rules(project_file.read_project(path))


def earlier_versions_of(path: Path) -> list[Version]:
    return backups.versions_of(path)


def alteration(path: Path, project: Project) -> str:
    """Empty if all is as it was saved."""
    return (
        f"In {path.name}, {listed(project.altered)} {'are' if project.altered[1:] else 'is'} not "
        "as last saved here: the file was edited by another program, or damaged. Check the "
        "figures."
    ) * bool(project.altered)


class Workspace:
    def __init__(self, path: Path) -> None:
        self._file = ProjectFile(path)
        self.path = path
        self.project = _with_current_rules(self._file.stored)
        self._done: list[_Step] = []
        self._undone: list[_Step] = []
        home.remember_project(path)

    @classmethod
    def create(cls, name: str, project: Project) -> "Workspace":
        """In the user's projects folder, so that work is safe before any question is asked."""
        path = unused_path(home.projects_folder(), name, SUFFIX)
        save_project(path, project)
        return cls(path)

    @classmethod
    def from_version(cls, of: Path, version: Version) -> "Workspace":
        """A new project, so that neither the copy nor the present file is changed."""
        return cls.create(
            f"{of.stem}, as on {version.saved:%Y-%m-%d %H.%M}", read_project(version.path)
        )

    def _store(self, project: Project) -> None:
        self._file.save(project, _changed_life_tables(self._file.stored, project))
        self.project = project

    def edit(self, label: str, project: Project) -> None:
        """If saving fails, nothing has changed: not the file, the project, or the undo steps."""
        before = self.project
        if project is before:
            return
        self._store(followed(before, project))
        self._done = [*self._done[-_UNDO_STEPS:], _Step(label, before)]
        self._undone = []

    @property
    def undo_label(self) -> str | None:
        return self._done[-1].label if self._done else None

    @property
    def redo_label(self) -> str | None:
        return self._undone[-1].label if self._undone else None

    @property
    def largest_step(self) -> int:
        """How many items an undo or a redo would add or remove."""
        steps = (*self._done[-1:], *self._undone[-1:])
        return max(
            (len(step.project.items.keys() ^ self.project.items.keys()) for step in steps),
            default=0,
        )

    def undo(self) -> None:
        self._move(self._done, self._undone)

    def redo(self) -> None:
        self._move(self._undone, self._done)

    def _move(self, source: list[_Step], destination: list[_Step]) -> None:
        if source:
            current = self.project
            self._store(source[-1].project)
            destination.append(_Step(source.pop().label, current))

    def close(self) -> None:
        self._file.close()
