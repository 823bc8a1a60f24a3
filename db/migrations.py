"""The formats of the project file, oldest first.

A released migration never changes. A new format is a new function here, the next FORMAT_VERSION,
and a test that the fixture of each older format still opens whole.
"""

from importlib.resources import files

from sqlite_utils import Database, Migrations

from projectionmanager.db import APPLICATION_ID

migrations = Migrations("projectionmanager")


def _run(db: Database, version: int, *parts: str) -> None:
    for part in parts:
        script = files("projectionmanager.db").joinpath(f"format_{version}", f"{part}.sql")
        db.executescript(script.read_text(encoding="utf-8"))
    db.execute(f"PRAGMA user_version = {version}")


@migrations()
def format_1(db: Database) -> None:
    _run(db, 1, "data", "life_tables", "scenarios", "trends", "knowledge")
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")


@migrations()
def format_2(db: Database) -> None:
    _run(db, 2, "dates_and_inputs", "surveys", "from_format_1")


@migrations()
def format_3(db: Database) -> None:
    _run(db, 3, "places", "estimates", "seals")
