"""The Python interface: the command line's verbs, giving its columns as pandas tables.

Each takes the options for reading files as keywords: sheet, range, kind, area, year, where (a
dict), scale, decimal and sex; and for records of persons, columns (a dict) and missing.
What was mended or assumed is in the table's attrs["notes"].
"""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from projectionmanager.controller import (
    advice,
    building,
    importing,
    life_tables,
    long_form,
    projections,
    trends,
)
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.kinds import Kind
from projectionmanager.model.life_table import LifeTableMethod, LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.reading import ReadOptions, RecordField, summarised
from projectionmanager.model.scenario import MigrationTiming, ProjectionMethod, Scenario, Variant
from projectionmanager.model.sex import Sex
from projectionmanager.model.trend import TREND_MODELS

__all__ = ["InputError", "check", "life_table", "project", "read", "trend"]

File = str | PathLike[str]
Member = TypeVar(
    "Member", Kind, Sex, RecordField, LifeTableMethod, ProjectionMethod, MigrationTiming, Variant
)


def _member(members: type[Member], value: str, option: str) -> Member:
    if value not in tuple(members):
        raise ChoiceNeeded(f"There is no {option} '{value}'.", option, members)
    return members(value)


def _options(
    *,
    sheet: str | None = None,
    range: str | None = None,
    kind: str | None = None,
    area: str | None = None,
    year: float | None = None,
    where: dict[str, object] | None = None,
    scale: float | None = None,
    decimal: str | None = None,
    sex: str | None = None,
    columns: dict[str, str] | None = None,
    missing: Iterable[object] = (),
) -> ReadOptions:
    pairs = tuple((column, str(value)) for column, value in (where or {}).items())
    own_kind, own_sex = (
        _member(Kind, kind, "kind") if kind else None,
        _member(Sex, sex, "sex") if sex else None,
    )
    mapped = tuple((_member(RecordField, k, "column"), v) for k, v in (columns or {}).items())
    return ReadOptions(
        sheet,
        range,
        own_kind,
        area,
        year,
        pairs,
        scale,
        decimal,
        own_sex,
        (),
        mapped,
        tuple(map(str, missing)),
    )


def _opened(files: Iterable[File], options: ReadOptions) -> tuple[Project, list[str]]:
    reading = importing.read_with_companions([Path(file) for file in files], options)
    return building.new_project(reading.data_sets), list(map(str, summarised(reading.repairs)))


def _table(records: long_form.Records, notes: Iterable[str]) -> pd.DataFrame:
    rows = [
        [str(value) if isinstance(value, str) else value for value in row] for row in records.rows
    ]
    table = pd.DataFrame(rows, columns=list(records.names))
    table.attrs["notes"] = list(dict.fromkeys(notes))
    return table


def read(file: File, **reading: Any) -> pd.DataFrame:
    """What the importer understands of a file. The keywords are listed in this module's help."""
    found = importing.read_files([Path(file)], _options(**reading))
    records = long_form.of_data(long_form.without_printed_total(found.data_sets))
    return _table(records, map(str, summarised(found.repairs)))


def life_table(
    file: File, *files: File, method: str = "standard", radix: float | None = None, **reading: Any
) -> pd.DataFrame:
    """A life table for each area, year and sex in the files."""
    options = _options(**reading)
    opened, notes = _opened((file, *files), options)
    opened, results = building.with_required_life_tables(opened, options.kind), []
    for table_id, spec in opened.all(LifeTableSpec).items():
        changed = replace(
            spec, method=_member(LifeTableMethod, method, "method"), radix=radix, sex=options.sex
        )
        results.append(life_tables.life_table(opened.replacing(table_id, changed), table_id))
    return _table(
        long_form.of_life_tables(results),
        [*notes, *(note for own in results for note in own.notes)],
    )


def project(
    file: File,
    *files: File,
    to: int,
    start: float | None = None,
    step: int | None = None,
    method: str = "standard",
    variant: str | None = None,
    migration_timing: str = "even",
    **reading: Any,
) -> pd.DataFrame:
    """The population by year, sex and age, from files of population, mortality and fertility."""
    options = _options(**reading)
    opened, notes = _opened((file, *files), options)
    opened = building.with_first_scenario(opened, options.kind)
    scenario_id = opened.last_id
    scenario = replace(
        opened.get(scenario_id, Scenario),
        base_year=start,
        end_year=to,
        step=step,
        sex=options.sex,
        variant=_member(Variant, variant, "variant") if variant else None,
        migration_timing=_member(MigrationTiming, migration_timing, "migration-timing"),
    )
    opened = projections.with_method(
        opened.replacing(scenario_id, scenario),
        scenario_id,
        _member(ProjectionMethod, method, "method"),
    )
    result = projections.projection(opened, scenario_id)
    return _table(long_form.of_population(result), [*notes, *result.notes])


def trend(
    file: File,
    *,
    to: int,
    model: str = "all",
    rate: float | None = None,
    capacity: float | None = None,
    **reading: Any,
) -> pd.DataFrame:
    """Census totals carried along growth curves, in the file's own unit."""
    opened, notes = _opened([file], _options(**reading))
    spec = replace(
        building.trend_for(opened, building.censuses(opened), to),
        models=TREND_MODELS if model == "all" else (model,),
    )
    opened = opened.adding(trends.with_parameters(spec, {"rate": rate, "capacity": capacity}))
    result = trends.any_trend(opened, opened.last_id)
    return _table(
        long_form.of_trend(result),
        [*notes, *(note for area in result.areas for note in area.notes)],
    )


def check(file: File, *files: File, **reading: Any) -> dict[str, object]:
    """The facts and the findings, as in the command line's JSON."""
    opened, _ = _opened((file, *files), _options(**reading))
    return long_form.of_advice(advice.advice_on_all(opened))
