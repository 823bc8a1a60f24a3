"""Keeping a database with its own journal, and with no other.

SQLite pairs the two by name alone, and rolls whatever journal it finds into the file: see "How To
Corrupt An SQLite Database File", sections 1.2 to 1.4 and 2.5.
"""

import shutil
import sqlite3
import tempfile
from collections.abc import Sequence
from contextlib import closing, suppress
from math import inf
from pathlib import Path

from projectionmanager.knowledge.store import backups
from projectionmanager.knowledge.store.database import (
    check_pages,
    connect,
    failures,
    is_old,
    migrate,
)
from projectionmanager.knowledge.store.tables import load
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project

_JOURNALS = ("-journal", "-wal", "-shm")


def journals_of(path: Path) -> list[Path]:
    real = path.resolve()
    return [own for ending in _JOURNALS if (own := real.with_name(real.name + ending)).exists()]


def _faults(files: Sequence[Path]) -> float:
    """In a copy of a database and its journals: the parts altered, or infinity if it is damaged."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy, *_ = (Path(shutil.copyfile(own, Path(folder) / own.name)) for own in files)
        try:
            return len(read_as_it_is(copy).altered)
        except InputError:
            return inf


def read_as_it_is(path: Path) -> Project:
    """An old format is upgraded in memory."""
    with failures(path), closing(connect(path)) as stored:
        check_pages(stored, path)
        with closing(connect(":memory:")) as copy:
            stored.conn.backup(copy.conn)
            was_old = is_old(copy)
            migrate(copy)
            return load(copy, path, is_sealed=not was_old)


def set_aside_foreign_journals(path: Path) -> None:
    """One that would spoil a sound file is another's, as when a copy took a project's place."""
    with suppress(OSError):
        real, journals = path.resolve(), journals_of(path)
        if journals and (together := _faults([real, *journals])) and _faults([real]) < together:
            for own in journals:
                own.replace(own.with_name(f"{own.name}.set-aside"))


def clear_the_way(path: Path) -> None:
    """For a new file at this path. The old one is first made whole, in case that never comes."""
    if path.exists():
        set_aside_foreign_journals(path)
        try:
            with closing(sqlite3.connect(path, timeout=2)) as old:
                old.execute("BEGIN EXCLUSIVE")  # which rolls back what a crash left
                old.rollback()
                if old.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",):
                    backups.keep(path, old)
        except (sqlite3.Error, UnicodeDecodeError) as error:
            if getattr(error, "sqlite_errorname", "").startswith("SQLITE_BUSY"):
                raise InputError(
                    f"{path.name} is in use by another program. Close it there first."
                ) from error
    for own in journals_of(path):
        own.unlink()
