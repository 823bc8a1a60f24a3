"""The formats of the project file, oldest first.

A released migration never changes. A new format is a new function here, and a test that the
fixture of each older format still opens whole.
"""

from importlib.resources import files

from sqlite_utils import Database, Migrations

APPLICATION_ID = 0x504D504A  # "PMPJ", in the file's header
FORMAT_VERSION = 1

migrations = Migrations("projectionmanager")


@migrations()
def format_1(db: Database) -> None:
    for part in ("data", "life_tables", "scenarios", "trends", "knowledge"):
        script = files("projectionmanager.db").joinpath("format_1", f"{part}.sql")
        db.executescript(script.read_text(encoding="utf-8"))
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute("PRAGMA user_version = 1")
