"""Results on standard output, and everything else on standard error."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from time import monotonic
from typing import Any

import click

from projectionmanager.controller.requests.source import Listener
from projectionmanager.decision_support.csv_files import exact_value, write_rows
from projectionmanager.decision_support.figures import Value, shown
from projectionmanager.decision_support.reports.document import Table
from projectionmanager.decision_support.scripting.verbs import run_verb
from projectionmanager.model.collecting import without_collecting

_LINE = 120


@without_collecting()
def print_records(
    names: Sequence[str], rows: Iterable[Sequence[Value]], output_format: str
) -> None:
    """At full precision, for scripts."""
    if output_format == "json":
        print_json([dict(zip(names, map(exact_value, row), strict=True)) for row in rows])
    else:
        write_rows(sys.stdout, names, rows)


def print_json(document: object) -> None:
    click.echo(json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1))


def print_table(table: Table) -> None:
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
    click.echo(table.title)
    for panel in panels:
        click.echo(
            "\n".join("  ".join(row).rstrip() for row in zip(*labels, *panel, strict=True)) + "\n"
        )
    if table.note:
        click.echo(table.note + "\n")


_SECONDS_OF_SILENCE = 3


class _StandardError(Listener):
    def __init__(self) -> None:
        self._said: set[str] = set()
        self._quiet_since: float | None = None

    def progress(self, share: float, doing: str) -> None:
        self._quiet_since = self._quiet_since or monotonic()
        if monotonic() - self._quiet_since > _SECONDS_OF_SILENCE:
            self._quiet_since = monotonic()
            self.say(f"{share:4.0%}  {doing}")

    def note(self, text: str) -> None:
        self.say(f"Note: {text}")

    def warn(self, text: str) -> None:
        self.say(f"Warning: {text}")

    def say(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            click.echo(text, err=True)


def run_and_print(verb: str, keywords: Mapping[str, Any], output_format: str | None) -> None:
    reply = run_verb(verb, keywords, _StandardError())
    if output_format == "json" and reply.document:
        print_json(reply.document())
    elif output_format in ("csv", "json") and reply.records:
        print_records(*reply.records(), output_format)
    elif output_format or not reply.written:
        for block in reply.readable():
            if isinstance(block, Table):
                print_table(block)
            else:
                click.echo(block)
