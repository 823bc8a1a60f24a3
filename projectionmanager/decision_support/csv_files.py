"""Rows as CSV, at full precision."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from math import isfinite
from pathlib import Path
from typing import TextIO

from projectionmanager.controller.files import replacing
from projectionmanager.decision_support.figures import Value, as_text_cell
from projectionmanager.model.collecting import without_collecting


def exact_value(value: Value) -> Value:
    if isinstance(value, str) or value is None:
        return value
    return (
        None
        if not isfinite(value)
        else int(value)
        if value == int(value) and abs(value) < 2**53
        else float(value)
    )


class _Cells(dict[Value, str]):
    """Each value as CSV has it. Most of them come again and again."""

    def __missing__(self, value: Value) -> str:
        if isinstance(value, str):
            csv.writer(line := io.StringIO(), lineterminator="\r\n").writerow(
                [as_text_cell(value), ""]
            )
            text = line.getvalue().removesuffix(",\r\n")
        else:
            text = "" if (exact := exact_value(value)) is None else str(exact)
        if len(self) < 50_000:
            self[value] = text
        return text


@without_collecting()
def write_rows(stream: TextIO, names: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
    as_cell = _Cells().__getitem__
    lines = (",".join(map(as_cell, row)) + "\n" for row in chain([names], rows))
    while block := "".join(islice(lines, 5000)):
        stream.write(block)


def save_csv(path: Path, names: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
    """With the mark by which Excel knows UTF-8, and so keeps the accents."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", errors="replace") as file:
        write_rows(file, names, rows)
