"""The Python interface: the command line's verbs, giving its columns as pandas tables.

Each takes its command's options as keywords, with _ for -. The exceptions are start (--from),
child_mortality (--5q0), adult_mortality (--45q15), mortality_15_to_50 (--35q15), columns
(--column) and marks (--mark). An option that can be repeated takes one value or a list,
COLUMN=VALUE is a dictionary, and a path is a number or {year: value}. A table's attrs["notes"] and
attrs["warnings"] hold what the command would say.
"""

from collections.abc import Iterable
from os import PathLike
from typing import Any

import pandas as pd

from projectionmanager.controller.requests.source import Listener
from projectionmanager.decision_support.scripting.verbs import run_verb
from projectionmanager.model.errors import InputError

__all__ = [
    "InputError",
    "check",
    "demo",
    "estimate",
    "life_table",
    "mend",
    "project",
    "read",
    "reference_add",
    "reference_list",
    "rules",
    "template",
    "trend",
]

File = str | PathLike[str]


class _Collector(Listener):
    def __init__(self) -> None:
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def note(self, text: str) -> None:
        self.notes.append(text)

    def warn(self, text: str) -> None:
        self.warnings.append(text)


def _table(verb: str, options: dict[str, Any]) -> pd.DataFrame:
    heard = _Collector()
    reply = run_verb(verb, options, heard)
    names, rows = reply.records() if reply.records else ((), ())
    plain = [[str(value) if isinstance(value, str) else value for value in row] for row in rows]
    table = pd.DataFrame(plain, columns=list(names))
    table.attrs = {name: list(dict.fromkeys(said)) for name, said in vars(heard).items()}
    return table


def _of(file: File | None, files: Iterable[File], options: dict[str, Any]) -> dict[str, Any]:
    return options | {"files": [*([] if file is None else [file]), *files]}


def read(file: File, *files: File, **options: Any) -> pd.DataFrame:
    """What the importer understands of a file, or of the files of one survey."""
    return _table("read", _of(file, files, options))


def estimate(method: str, file: File | None = None, *files: File, **options: Any) -> pd.DataFrame:
    """From a survey or from incomplete tables: estimate("birth-history", file, by="v024")."""
    return _table("estimate", _of(file, files, options) | {"method": method})


def life_table(file: File | None = None, *files: File, **options: Any) -> pd.DataFrame:
    """A life table for each area, year and sex: from files, a project, an example or a model."""
    return _table("life_table", _of(file, files, options))


def project(file: File | None = None, *files: File, **options: Any) -> pd.DataFrame:
    """A cohort-component projection: project(file, to=2050, tfr={2025: 4.5, 2050: 3})."""
    return _table("project", _of(file, files, options))


def trend(file: File | None = None, *files: File, **options: Any) -> pd.DataFrame:
    """Census totals carried along growth curves, in the file's own unit."""
    return _table("trend", _of(file, files, options))


def check(file: File | None = None, *files: File, **options: Any) -> dict[str, object]:
    """The facts and the findings, as in the command line's JSON."""
    reply = run_verb("check", _of(file, files, options), _Collector())
    assert reply.document
    return reply.document()


def mend(file: File, *files: File, **options: Any) -> pd.DataFrame:
    """The figures that one remedy makes, or several in turn: mend(file, remedy="split-sprague")."""
    return _table("mend", _of(file, files, options))


def rules(file: File | None = None, **options: Any) -> pd.DataFrame:
    """The built-in rules, or those of a project."""
    return _table("rules", _of(file, (), options))


def demo(out: File) -> pd.DataFrame:
    """Write each example's project, workbooks and PDF to a folder, and list them."""
    return _table("demo", {"out": out})


def template(file: File) -> None:
    """Write a blank input workbook."""
    _table("template", {"out": file})


def reference_add(name: str, source: File | None = None) -> None:
    """Install a reference pack, from its publisher or from a folder or an address."""
    _table("reference_add", {"name": name, "source": source})


def reference_list() -> pd.DataFrame:
    """The reference packs, and which are installed."""
    return _table("reference_list", {})
