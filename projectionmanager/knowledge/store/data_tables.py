"""Data sets and computed life tables as rows."""

from collections.abc import Iterator
from dataclasses import fields
from datetime import date
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from projectionmanager.knowledge.store.record_tables import insert
from projectionmanager.model.ages import Ages
from projectionmanager.model.data.data_set import DataSet, Source
from projectionmanager.model.data.kinds import COUNTS_OF_MOTHERS, OF_ORPHANHOOD, Kind
from projectionmanager.model.dates import Days
from projectionmanager.model.life_tables import COLUMNS, LifeTableResult
from projectionmanager.model.sex import Sex

if TYPE_CHECKING:
    from sqlite_utils import Database

_COLUMNS = (
    "name",
    "kind",
    "span",
    "scale",
    "notes",
    "years_covered",
    "before_count",
    "records",
    "code",
)
_MARGINS = ("not_stated", "stated_totals")
_KINDS_BY_TABLE = {
    "populations": (Kind.POPULATION, Kind.TOTAL),
    "deaths": (Kind.DEATHS,),
    "fertility_rates": (Kind.ASFR, Kind.TFR, Kind.SEX_RATIO_AT_BIRTH, Kind.MEAN_AGE),
    "migration": (Kind.NET_MIGRATION, Kind.MIGRATION_RATE),
    "births_and_children": (*COUNTS_OF_MOTHERS, *OF_ORPHANHOOD),
}


def _table(kind: Kind) -> str:
    return next((name for name, own in _KINDS_BY_TABLE.items() if kind in own), "mortality_rates")


def _area_id(db: "Database", path: tuple[str, ...]) -> int | None:
    parent = None
    for name in path:
        db.execute("INSERT OR IGNORE INTO areas (name, parent_id) VALUES (?, ?)", [name, parent])
        sql = "SELECT id FROM areas WHERE ifnull(parent_id, 0) = ? AND name = ?"
        (parent,) = db.execute(sql, [parent or 0, name]).fetchone()
    return parent


def drop_unused_areas(db: "Database") -> None:
    unused = """DELETE FROM areas
        WHERE id NOT IN (SELECT area_id FROM data_sets WHERE area_id IS NOT NULL)
        AND id NOT IN (SELECT parent_id FROM areas WHERE parent_id IS NOT NULL)"""
    while db.execute(unused).rowcount:
        pass


def _keys(
    years: tuple[float, ...], sexes: tuple[Sex, ...], ages: Ages | None
) -> Iterator[tuple[object, ...]]:
    groups: list[tuple[object, object]] = [(None, None)]
    if ages:
        groups = list(zip(ages.starts, ages.widths, strict=True))
    for year, sex, group in product(years or (None,), sexes, groups):
        yield (year, sex.value, *group)


def write_data_set(db: "Database", data_id: int, data: DataSet) -> None:
    own = {name: getattr(data, name) for name in _COLUMNS}
    source = {f"source_{name}": value for name, value in vars(data.source).items()}
    insert(
        db, "data_sets", {"id": data_id, "area_id": _area_id(db, data.area_path), **own, **source}
    )
    db.conn.executemany(
        "INSERT INTO data_dates VALUES (?, ?, ?, ?)",
        ((data_id, year, *(day.isoformat() for day in days)) for year, days in data.dates),
    )
    # SQLite stores NaN as NULL.
    rows = zip(_keys(data.years, data.sexes, data.ages), data.values.ravel().tolist(), strict=True)
    db.conn.executemany(
        f"INSERT INTO {_table(data.kind)} VALUES (?, ?, ?, ?, ?, ?)",
        ((data_id, *key, value) for key, value in rows),
    )
    margins = [getattr(data, name) for name in _MARGINS]
    if any(margin is not None for margin in margins):
        for i, (year, sex, *_) in enumerate(_keys(data.years, data.sexes, None)):
            values = [None if margin is None else float(margin.flat[i]) for margin in margins]
            db.execute("INSERT INTO margins VALUES (?, ?, ?, ?, ?)", [data_id, year, sex, *values])


def read_data_sets(db: "Database") -> dict[int, DataSet]:
    paths: dict[int | None, tuple[str, ...]] = {None: ()}
    for area_id, name, parent in db.execute("SELECT id, name, parent_id FROM areas ORDER BY id"):
        paths[area_id] = (*paths[parent], str(name))
    rows = list(db.query("SELECT * FROM data_sets ORDER BY id"))
    return {row["id"]: _data_set(db, row, paths[row["area_id"]]) for row in rows}


def _data_set(db: "Database", row: dict[str, Any], path: tuple[str, ...]) -> DataSet:
    kind = Kind(row["kind"])
    sql = f"SELECT year, sex, age, width, value FROM {_table(kind)} WHERE data_set_id = ?"
    figures = db.execute(sql, [row["id"]]).fetchall()
    years = {year: i for i, year in enumerate(sorted({figure[0] for figure in figures}))}
    stored = {figure[1] for figure in figures}
    sexes = {sex: i for i, sex in enumerate(sex for sex in Sex if sex in stored)}
    groups = sorted({figure[2:4] for figure in figures})
    position = {age: i for i, (age, _) in enumerate(groups)}
    values = np.full((len(years), len(sexes), len(groups)), np.nan)
    for year, sex, age, _, value in figures:
        values[years[year], sexes[sex], position[age]] = np.nan if value is None else value
    margins = np.full((2, *values.shape[:2]), np.nan)
    sql = "SELECT year, sex, not_stated, stated_totals FROM margins WHERE data_set_id = ?"
    for year, sex, *own in db.execute(sql, [row["id"]]):
        margins[:, years[year], sexes[sex]] = np.array(own, dtype=np.float64)
    not_stated, stated_totals = (None if np.isnan(margin).all() else margin for margin in margins)
    last, width = groups[-1]
    sql = "SELECT year, first_day, last_day FROM data_dates WHERE data_set_id = ? ORDER BY year"
    dates = tuple(
        (year, Days(*map(date.fromisoformat, days))) for year, *days in db.execute(sql, [row["id"]])
    )
    return DataSet(
        kind,
        values,
        tuple(sexes),
        None if last is None else Ages(tuple(position), width and last + width),
        () if None in years else tuple(years),
        row["span"],
        area=path[-1] if path else "",
        within=path[:-1],
        name=str(row["name"]),
        not_stated=not_stated,
        stated_totals=stated_totals,
        scale=float(row["scale"]),
        source=Source(*(str(row[f"source_{field.name}"]) for field in fields(Source))),
        notes=str(row["notes"]),
        dates=dates,
        years_covered=row["years_covered"],
        before_count=bool(row["before_count"]),
        records=row["records"],
        code=str(row["code"]),
    )


def write_life_table_rows(db: "Database", table_id: int, result: LifeTableResult | None) -> None:
    db.execute("DELETE FROM life_table_rows WHERE life_table_id = ?", [table_id])
    if result:
        table = result.table
        columns = np.stack([table.column(symbol).ravel() for symbol in COLUMNS], axis=1).tolist()
        rows = zip(_keys(result.years, table.sexes, table.ages), columns, strict=True)
        db.conn.executemany(
            f"INSERT INTO life_table_rows VALUES ({', '.join('?' * (5 + len(COLUMNS)))})",
            ((table_id, *key, *values) for key, values in rows),
        )
