"""A whole project as rows."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from projectionmanager.knowledge.store import data_tables, seals
from projectionmanager.knowledge.store.database import damaged
from projectionmanager.knowledge.store.record_tables import read_records, write_record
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


def load(db: "Database", path: Path, is_sealed: bool = True) -> Project:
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
        stored = {
            part: (name, digest)
            for part, name, digest in db.execute("SELECT part, name, digest FROM seals")
        }
    except Exception as error:  # a damaged file can fail in any way at all
        raise damaged(path, error) from error
    return replace(project, altered=seals.broken(project, stored) if is_sealed else ())


def save(db: "Database", old: Project, new: Project, life_tables: LifeTableRows) -> None:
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
        is_accepted = old.altered and not new.altered
        write_seals(db, new, None if is_accepted or not (old.items or old.rules) else old)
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


def write_seals(db: "Database", project: Project, changed_from: Project | None = None) -> None:
    """Of the parts that have changed; or of all, as they now are."""
    now, before = seals.parts_of(project), seals.parts_of(changed_from) if changed_from else None
    if before is None:
        db.execute("DELETE FROM seals")
    for part in (before or {}).keys() - now.keys():
        db.execute("DELETE FROM seals WHERE part = ?", [part])
    for part, (name, content) in now.items():
        if not before or part not in before or before[part][1] is not content:
            db.execute(
                "INSERT OR REPLACE INTO seals VALUES (?, ?, ?)", [part, name, seals.digest(content)]
            )
