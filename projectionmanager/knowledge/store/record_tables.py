"""Frozen dataclasses as rows.

A plain field is a column of the record's own table, a tuple is rows of `<table>_<field>`, and a
path over time is rows of `<table>_paths`. Table and column names come from the code alone.
"""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar, cast, get_args, get_origin, get_type_hints

from projectionmanager.model.scenarios.time_path import TimePath

if TYPE_CHECKING:
    from sqlite_utils import Database

Record = TypeVar("Record")


@cache
def _field_types(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in fields(kind)}


def insert(db: "Database", table: str, row: Mapping[str, object]) -> None:
    columns = ", ".join(f'"{name}"' for name in row)
    db.conn.execute(
        f"INSERT INTO {table} ({columns}) VALUES ({', '.join('?' * len(row))})", list(row.values())
    )


def write_record(db: "Database", table: str, record_id: int, record: object) -> None:
    values = {name: getattr(record, name) for name in _field_types(cast(Any, type(record)))}
    nested = {name: value for name, value in values.items() if isinstance(value, tuple | TimePath)}
    insert(db, table, {"id": record_id} | {k: v for k, v in values.items() if k not in nested})
    for name, value in nested.items():
        if isinstance(value, TimePath):
            for year, level in value.points:
                point = {"quantity": name, "year": year, "span": value.span, "value": level}
                insert(db, f"{table}_paths", {"owner_id": record_id, **point})
        else:
            for position, part in enumerate(value):
                row = vars(part) if is_dataclass(part) else {"value": part}
                insert(db, f"{table}_{name}", {"owner_id": record_id, "position": position, **row})


def read_records(db: "Database", table: str, kind: type[Record]) -> dict[int, Record]:
    rows = db.query(f"SELECT * FROM {table} ORDER BY id")
    return {row["id"]: _record(db, table, kind, row) for row in list(rows)}


def _record(db: "Database", table: str, kind: type[Record], row: Mapping[str, Any]) -> Record:
    values: dict[str, Any] = {}
    for name, hint in _field_types(cast(Any, kind)).items():
        if hint is TimePath:
            sql = f"SELECT * FROM {table}_paths WHERE owner_id = ? AND quantity = ? ORDER BY year"
            points = list(db.query(sql, [row["id"], name]))
            span = points[0]["span"] if points else None
            values[name] = TimePath(tuple((p["year"], p["value"]) for p in points), span)
        elif get_origin(hint) is tuple:
            part = get_args(hint)[0]
            sql = f"SELECT * FROM {table}_{name} WHERE owner_id = ? ORDER BY position"
            values[name] = tuple(
                _record(db, "", cast(Any, part), child) if is_dataclass(part) else child["value"]
                for child in db.query(sql, [row["id"]])
            )
        else:
            values[name] = typed(hint, row[name])
    return kind(**values)


def typed(hint: Any, value: object) -> object:
    """A stored value as its field's type. One of another type is refused: the file is not ours."""
    allowed = get_args(hint) or (hint,)
    wanted = allowed[0]
    if value is None and type(None) in allowed:
        return None
    if issubclass(wanted, Enum) or (wanted in (bool, float) and isinstance(value, int)):
        return wanted(value)
    if not isinstance(value, wanted):
        raise ValueError(f"{value!r} stands where {wanted.__name__} belongs")
    return value
