"""The project file: one SQLite database, changed one whole transaction at a time."""

import shutil
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from time import monotonic

from projectionmanager.knowledge.safe_files import replacing, unused_path
from projectionmanager.knowledge.store import backups
from projectionmanager.knowledge.store.database import (
    check_header,
    check_pages,
    connect,
    failures,
    is_old,
    lock_on,
    migrate,
    unlock,
)
from projectionmanager.knowledge.store.journals import (
    clear_the_way,
    journals_of,
    read_as_it_is,
    set_aside_foreign_journals,
)
from projectionmanager.knowledge.store.tables import LifeTableRows, load, save, write_seals
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project

SUFFIX = ".pmproj"
_SECONDS_BETWEEN_COPIES = 600


class ProjectFile:
    """A project open for editing. While it is, nobody else can edit it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        check_header(path)
        with ExitStack() as opened, failures(path):
            opened.callback(unlock, lock_on(path), path)
            set_aside_foreign_journals(path)
            self._db = opened.enter_context(closing(connect(path)))
            check_pages(self._db, path)
            if is_old(self._db):
                self._upgrade()
            self.stored = load(self._db, path)
            self._opened = opened.pop_all()
        self._keep_a_copy()

    def _upgrade(self) -> None:
        project = read_as_it_is(self.path)  # so that a damaged file is refused unchanged
        (version,) = self._db.execute("PRAGMA user_version").fetchone()
        self._db.execute("PRAGMA journal_mode = DELETE")  # all of it is then in the one file
        name = f"{self.path.stem} (backup of format {version})"
        with replacing(unused_path(self.path.parent, name, SUFFIX)) as backup:
            shutil.copyfile(self.path, backup)
        with self._db.atomic():
            migrate(self._db)
            write_seals(self._db, project)

    def _keep_a_copy(self) -> None:
        self._copied = monotonic()
        if not self.stored.altered:  # or the damage would push out the sound copies
            backups.keep(self.path, self._db.conn)

    def save(self, project: Project, life_tables: LifeTableRows) -> None:
        with failures(self.path):
            save(self._db, self.stored, project, life_tables)
        self.stored = project
        if monotonic() - self._copied > _SECONDS_BETWEEN_COPIES:
            self._keep_a_copy()

    def close(self) -> None:
        self._keep_a_copy()
        self._opened.close()


def write_project(path: Path, project: Project, life_tables: LifeTableRows) -> None:
    """A new file, which replaces any that is there only when it is complete."""
    path = path.resolve() if path.is_symlink() else path
    lock = lock_on(path)
    try:
        with replacing(path) as draft, failures(path), closing(connect(draft)) as db:
            migrate(db)
            save(db, Project(), project, life_tables)
            clear_the_way(path)
            backups.keep(path, db.conn)
    finally:
        unlock(lock, path)


def read_project(path: Path) -> Project:
    """Without editing it, so the window may have it open."""
    check_header(path)
    if journals_of(path):
        with suppress(InputError), ExitStack() as opened:  # if it is open, the journal is its own
            opened.callback(unlock, lock_on(path), path)
            set_aside_foreign_journals(path)
    return read_as_it_is(path)
