"""The project file: one SQLite database, changed one whole transaction at a time."""

import shutil
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from projectionmanager.db import APPLICATION_ID, FORMAT_VERSION
from projectionmanager.knowledge import data_tables
from projectionmanager.knowledge.importing.files.formats import unreadable
from projectionmanager.knowledge.record_tables import read_records, write_record
from projectionmanager.knowledge.safe_files import replacing, unused_path
from projectionmanager.model.advice import Rule
from projectionmanager.model.areas.places import Boundary, Spelling
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.records import SavedMapping
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.estimates.evidence import Verdict
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableResult, LifeTableSpec
from projectionmanager.model.project import Item, Letterhead, Project
from projectionmanager.model.scenarios.needs import Need
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.trends import TrendSpec

if TYPE_CHECKING:
    from sqlite_utils import Database

SUFFIX = ".pmproj"
LifeTableRows = Mapping[int, LifeTableResult | None]

_TABLES: dict[type[Item], str] = {
    DataSet: "data_sets",
    LifeTableSpec: "life_tables",
    Scenario: "scenarios",
    TrendSpec: "trends",
    Estimate: "estimates",
    EstimateSpec: "indirect",
}
_LISTS: dict[str, Any] = {
    "rules": Rule,
    "needs": Need,
    "mappings": SavedMapping,
    "spellings": Spelling,
    "boundaries": Boundary,
    "verdicts": Verdict,
}
_FIRST_TABLES = (
    "data_sets",
    "life_tables",
    "scenarios",
    "trends",
    "rules",
    "needs",
)  # of every format


class ProjectFile:
    """A project open for editing. While it is, nobody else can edit it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        version = _format_version(path)
        self._lock = _lock(path)
        try:
            with _failures(path):
                self._db = _connect(path)
                try:
                    _check(self._db, path)
                    if version < FORMAT_VERSION:
                        self._upgrade(version)
                except BaseException:
                    self._db.close()
                    raise
        except BaseException:
            _unlock(self._lock, path)
            raise

    def _upgrade(self, version: int) -> None:
        name = f"{self.path.stem} (backup of format {version})"
        with replacing(unused_path(self.path.parent, name, SUFFIX)) as backup:
            shutil.copyfile(self.path, backup)
        _migrate(self._db)

    def load(self) -> Project:
        return _load(self._db, self.path)

    def save(self, old: Project, new: Project, life_tables: LifeTableRows) -> None:
        with _failures(self.path):
            _save(self._db, old, new, life_tables)

    def close(self) -> None:
        self._db.close()
        _unlock(self._lock, self.path)


def write_project(path: Path, project: Project, life_tables: LifeTableRows) -> None:
    """A new file, which replaces any that is there only when it is complete."""
    lock = _lock(path)
    try:
        with replacing(path) as draft, _failures(path), closing(_connect(draft)) as db:
            _migrate(db)
            _save(db, Project(), project, life_tables)
    finally:
        _unlock(lock, path)


def read_project(path: Path) -> Project:
    """Without editing it, so the window may have it open. An old format is upgraded in memory."""
    _format_version(path)
    with _failures(path), closing(_connect(path)) as stored:
        _check(stored, path)
        with closing(_connect(":memory:")) as copy:
            stored.conn.backup(copy.conn)
            _migrate(copy)
            return _load(copy, path)


def _format_version(path: Path) -> int:
    """From the header alone, so that a file which is not for us is never even opened by SQLite."""
    try:
        with path.open("rb") as file:
            header = file.read(100)
    except OSError as error:
        raise unreadable(path, error) from error
    if not header.startswith(b"SQLite format 3\0"):
        raise InputError(f"{path.name} is not a project file, or its start is damaged.")
    if int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise InputError(f"{path.name} is a database, but not a ProjectionManager project.")
    version = int.from_bytes(header[60:64])
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path.name} was saved by a newer version of ProjectionManager (format {version}). "
            "Install that version to open it. The file is unchanged."
        )
    return version


def _migrate(db: "Database") -> None:
    from projectionmanager.db.migrations import migrations

    migrations.apply(db)


def _connect(path: Path | str) -> "Database":
    from sqlite_utils import Database  # it loads pandas, which most commands can do without

    # Long saves run on a worker thread, while the window waits and does not touch the file.
    connection = sqlite3.connect(path, timeout=2, check_same_thread=False)
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA trusted_schema = OFF")
    return Database(connection, execute_plugins=False)


def _check(db: "Database", path: Path) -> None:
    (verdict,) = db.execute("PRAGMA quick_check(1)").fetchone()
    if verdict != "ok":
        raise _damaged(path, "its pages do not fit together")
    # Ours have no triggers, and only a trigger could make an edit run someone else's SQL.
    if db.triggers or not set(_FIRST_TABLES) <= set(db.table_names()):
        raise _damaged(path, "its tables were altered by another program")


def _lock_path(path: Path) -> Path:
    resolved = path.resolve()
    return resolved.with_name(f".{resolved.name}.lock")


def _lock(path: Path) -> sqlite3.Connection:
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


def _unlock(lock: sqlite3.Connection, path: Path) -> None:
    lock.close()
    with suppress(OSError):
        _lock_path(path).unlink()


def _read_only(path: Path) -> InputError:
    return InputError(
        f"{path.name} cannot be saved in {path.parent}: the file or folder is read-only, or is not "
        "there. Copy the project to a folder of your own. The file is unchanged."
    )


def _damaged(path: Path, detail: object) -> InputError:
    return InputError(
        f"{path.name} is damaged ({detail}). Open a backup of it. The file is unchanged."
    )


@contextmanager
def _failures(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")):
            raise _read_only(path) from error
        if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
            cause = "the disk is full or cannot be reached. Free some space or reconnect it"
        elif name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
            cause = "another program is using it. Close it there"
        elif name.startswith("SQLITE_CONSTRAINT"):
            cause = f"the change breaks a rule of the file ({error}). Correct it"
        else:
            raise _damaged(path, error) from error
        raise InputError(
            f"{path.name} could not be saved: {cause}, then try again. The file is unchanged."
        ) from error


def _load(db: "Database", path: Path) -> Project:
    try:
        items: dict[int, Item] = {**data_tables.read_data_sets(db)}
        for kind, table in _TABLES.items():
            if kind is not DataSet:
                items |= read_records(db, table, kind)
        project = Project(
            dict(sorted(items.items())),
            letterhead=read_records(db, "letterhead", Letterhead).get(1, Letterhead()),
            **{name: tuple(read_records(db, name, kind).values()) for name, kind in _LISTS.items()},
        )
        if any(i in project.closure(item.uses) for i, item in items.items()):
            raise InputError("an item is built on itself")
    except (sqlite3.Error, InputError, LookupError, TypeError, ValueError) as error:
        raise _damaged(path, error) from error
    return project


def _save(db: "Database", old: Project, new: Project, life_tables: LifeTableRows) -> None:
    with db.atomic():
        for item_id, item in old.items.items():
            if new.items.get(item_id) is not item:
                db.execute(f"DELETE FROM {_TABLES[type(item)]} WHERE id = ?", [item_id])
        for item_id, item in new.items.items():
            if old.items.get(item_id) is item:
                continue
            if isinstance(item, DataSet):
                data_tables.write_data_set(db, item_id, item)
            else:
                write_record(db, _TABLES[type(item)], item_id, item)
        data_tables.drop_unused_areas(db)
        for table_id, result in life_tables.items():
            data_tables.write_life_table_rows(db, table_id, result)
        for table, before, after in (
            *((name, getattr(old, name), getattr(new, name)) for name in _LISTS),
            ("letterhead", (old.letterhead,), (new.letterhead,)),
        ):
            if before != after:
                db.execute(f"DELETE FROM {table}")
                for position, record in enumerate(after, 1):
                    write_record(db, table, position, record)
