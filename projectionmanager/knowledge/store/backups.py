"""Rolling copies of each project, in the user's own folder, where no service syncs them."""

import os
import sqlite3
from collections.abc import Iterable
from contextlib import closing, suppress
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from projectionmanager.knowledge.home import home
from projectionmanager.knowledge.safe_files import file_name, made_folder, replacing
from projectionmanager.model.errors import InputError
from projectionmanager.model.grouping import grouped

_LATEST_KEPT, _DAYS_KEPT = 5, 5
_MOST_BYTES = 500e6  # of all projects together
_STAMP = "%Y-%m-%d %H.%M.%S.%f"


class Version(NamedTuple):
    saved: datetime
    path: Path


def _folder(project: Path) -> Path:
    whole = os.path.normcase(project.resolve())
    return (
        home()
        / "backups"
        / f"{file_name(project.stem)[:40]} {sha256(os.fsencode(whole)).hexdigest()[:8]}"
    )


def _listed(paths: Iterable[Path]) -> list[Version]:
    found = []
    for path in paths:
        with suppress(ValueError):
            found.append(Version(datetime.strptime(path.stem.rpartition(" ")[0], _STAMP), path))
    return sorted(found, reverse=True)


def versions_of(project: Path) -> list[Version]:
    """The latest first."""
    return _listed(_folder(project).glob("*.pmproj"))


def keep(project: Path, sound: sqlite3.Connection) -> None:
    """Through SQLite, so never half a change. A copy that cannot be made must not stop the work."""
    with suppress(InputError, OSError, sqlite3.Error):
        state = sha256(repr(sound.execute("SELECT * FROM seals").fetchall()).encode()).hexdigest()[
            :8
        ]
        if not any(own.path.stem.endswith(state) for own in versions_of(project)[:1]):
            path = made_folder(_folder(project)) / f"{datetime.now():{_STAMP}} {state}.pmproj"
            with replacing(path) as draft, closing(sqlite3.connect(draft)) as copy:
                sound.backup(copy)
            _thin(project)


def _thin(project: Path) -> None:
    """The latest few stay, and the last of each of a few earlier days."""
    versions = versions_of(project)
    days = grouped(versions, lambda own: own.saved.date())
    kept = {*versions[:_LATEST_KEPT], *(own[0] for own in list(days.values())[: 1 + _DAYS_KEPT])}
    for own in set(versions) - kept:
        own.path.unlink()
    size = 0
    for own in _listed((home() / "backups").glob("*/*.pmproj")):
        size += own.path.stat().st_size
        if size > _MOST_BYTES and own not in versions[:2]:
            own.path.unlink()
