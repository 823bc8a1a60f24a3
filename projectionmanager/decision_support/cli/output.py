"""Results on standard output, and everything else on standard error."""

import csv
import json
import sys
import textwrap
from collections.abc import Iterable, Sequence
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING

import click

from projectionmanager.decision_support.figures import Value, as_text_cell, shown

if TYPE_CHECKING:
    from projectionmanager.controller.explaining import Explanation
    from projectionmanager.decision_support.reports.document import Document, Table
    from projectionmanager.model.project import Project

_LINE = 120


def tell(notes: Iterable[object]) -> None:
    for note in dict.fromkeys(map(str, notes)):
        click.echo(f"Note: {note}", err=True)


def _exact(value: Value) -> Value:
    if isinstance(value, str) or value is None:
        return value
    return (
        None
        if not isfinite(value)
        else int(value)
        if value == int(value) and abs(value) < 2**53
        else float(value)
    )


def print_records(
    names: Sequence[str], rows: Iterable[Sequence[Value]], output_format: str
) -> None:
    """At full precision, for scripts."""
    if output_format == "json":
        print_json([dict(zip(names, map(_exact, row), strict=True)) for row in rows])
        return
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(names)
    writer.writerows(
        [as_text_cell(v) if isinstance(v, str) else _exact(v) for v in row] for row in rows
    )


def print_json(document: object) -> None:
    click.echo(json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1))


def print_table(table: "Table", heading: str = "") -> None:
    """For people. A wide table goes on below, repeating its labels."""
    columns = []
    for index, column in enumerate(table.columns):
        texts = [column.heading, *(shown(row[index], column.places) for row in table.rows)]
        width = max(map(len, texts))
        columns.append(
            [text.ljust(width) if column.places is None else text.rjust(width) for text in texts]
        )
    labels, panels = columns[: table.labels], [list[list[str]]()]
    for own in columns[table.labels :]:
        if panels[-1] and sum(len(column[0]) + 2 for column in (*labels, *panels[-1], own)) > _LINE:
            panels.append([])
        panels[-1].append(own)
    click.echo(": ".join(filter(None, (heading, table.title))))
    for panel in panels:
        click.echo(
            "\n".join("  ".join(row).rstrip() for row in zip(*labels, *panel, strict=True)) + "\n"
        )
    if table.note:
        click.echo(table.note + "\n")


def print_paragraph(text: str, indent: str = "") -> None:
    click.echo(textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=indent))


def print_explanations(explanations: Iterable["Explanation"], output_format: str | None) -> None:
    lines = [(own.title, (*own.steps, *own.sources)) for own in explanations]
    if output_format in ("csv", "json"):
        rows = ((title, step) for title, steps in lines for step in steps)
        print_records(("figure", "step"), rows, output_format)
    else:
        for title, steps in lines:
            click.echo("\n  ".join((title, *steps)))


def warn_of(project: "Project", ids: Iterable[int]) -> None:
    """What the window's Advice panel would warn of."""
    from projectionmanager.controller.advice import advice

    findings = (found for item_id in ids for found in advice(project, item_id).findings)
    for message in dict.fromkeys(own.message for own in findings if own.severity != "info"):
        click.echo(f"Warning: {message}", err=True)


def write_report(document: "Document", project: "Project", path: Path) -> None:
    from projectionmanager.decision_support.reports.exporting import export

    export(document, project.letterhead, path)
    click.echo(f"Wrote {path}", err=True)
