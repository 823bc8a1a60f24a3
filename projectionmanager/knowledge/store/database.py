"""Opening, locking and checking the SQLite file, and saying why that failed."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from projectionmanager.db import APPLICATION_ID, FORMAT_VERSION
from projectionmanager.knowledge.importing.files.formats import unreadable
from projectionmanager.knowledge.store import backups
from projectionmanager.model.errors import DamagedProject, InputError

if TYPE_CHECKING:
    from sqlite_utils import Database

_FIRST_TABLES = (
    "data_sets",
    "life_tables",
    "scenarios",
    "trends",
    "rules",
    "needs",
)  # of every format


def check_header(path: Path) -> None:
    """From the header alone, so that a file which is not for us is never even opened by SQLite."""
    try:
        with path.open("rb") as file:
            header = file.read(100)
    except OSError as error:
        raise unreadable(path, error) from error
    if not header.startswith(b"SQLite format 3\0"):
        raise _with_copies(path, f"{path.name} is not a project file, or its start is damaged.")
    if int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise _with_copies(path, f"{path.name} is a database, but not a ProjectionManager project.")
    version = int.from_bytes(header[60:64])
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path.name} was saved by a newer version of ProjectionManager (format {version}). "
            "Install that version to open it. The file is unchanged."
        )


def is_old(db: "Database") -> bool:
    """Asked of SQLite, since the header may be that of a change which it has now rolled back."""
    return bool(db.execute("PRAGMA user_version").fetchone()[0] < FORMAT_VERSION)


def migrate(db: "Database") -> None:
    from projectionmanager.db.migrations import migrations

    migrations.apply(db)


def connect(path: Path | str) -> "Database":
    from sqlite_utils import Database  # it loads pandas, which most commands can do without

    # Long saves run on a worker thread, while the window waits and does not touch the file.
    connection = sqlite3.connect(path, timeout=2, check_same_thread=False)
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA trusted_schema = OFF")
    connection.execute("PRAGMA cell_size_check = ON")
    return Database(connection, execute_plugins=False)


def check_pages(db: "Database", path: Path) -> None:
    (verdict,) = db.execute("PRAGMA integrity_check(1)").fetchone()
    if verdict != "ok":
        raise damaged(path, "its pages do not fit together")
    # Ours have no triggers, and only a trigger could make an edit run someone else's SQL.
    if db.triggers or not set(_FIRST_TABLES) <= set(db.table_names()):
        raise damaged(path, "its tables were altered by another program")


def _lock_path(path: Path) -> Path:
    resolved = path.resolve()
    return resolved.with_name(f".{resolved.name}.lock")


def lock_on(path: Path) -> sqlite3.Connection:
    """SQLite's own lock on a second file: it works on every system and ends with the process."""
    try:
        lock = sqlite3.connect(_lock_path(path), timeout=0, check_same_thread=False)
    except sqlite3.Error as error:
        raise _read_only(path) from error
    try:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        lock.close()
        if error.sqlite_errorname.startswith("SQLITE_BUSY"):
            raise InputError(
                f"{path.name} is already open in another window. Close it there first."
            ) from error
        raise _read_only(path) from error
    return lock


def unlock(lock: sqlite3.Connection, path: Path) -> None:
    lock.close()
    with suppress(OSError):
        _lock_path(path).unlink()


def _read_only(path: Path) -> InputError:
    return InputError(
        f"{path.name} cannot be saved in {path.parent}: the file or folder is read-only, or is not "
        "there. Copy the project to a folder of your own. The file is unchanged."
    )


def damaged(path: Path, detail: object) -> InputError:
    return _with_copies(path, f"{path.name} is damaged ({detail}). The file is unchanged.")


def _with_copies(path: Path, message: str) -> InputError:
    copies = backups.versions_of(path)
    where = (
        f"Its latest copy is {copies[0].path}"
        if copies
        else "This computer has no earlier copy of it."
    )
    return DamagedProject(message, where, path)


@contextmanager
def failures(path: Path) -> Iterator[None]:
    try:
        yield
    except UnicodeDecodeError as error:  # in the names of its tables
        raise damaged(path, "its text cannot be read") from error
    except sqlite3.Error as error:
        name = getattr(error, "sqlite_errorname", "")
        if name == "SQLITE_READONLY_DBMOVED":
            raise InputError(
                f"{path.name} was moved or replaced while it was open. Keep your work with File "
                "> Save as."
            ) from error
        if name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")):
            raise _read_only(path) from error
        if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
            cause = "the disk is full or cannot be reached. Free some space or reconnect it"
        elif name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
            cause = "another program is using it. Close it there"
        elif name.startswith("SQLITE_CONSTRAINT"):
            cause = f"the change breaks a rule of the file ({error}). Correct it"
        else:
            raise damaged(path, error) from error
        raise InputError(
            f"{path.name} could not be saved: {cause}, then try again. The file is unchanged."
        ) from error
