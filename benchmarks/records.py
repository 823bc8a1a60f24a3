"""Tabulating person records, against only reading them."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from openpyxl import Workbook
from python_calamine import CalamineWorkbook

import projectionmanager
from benchmarks.timing import in_new_process, report, seconds


def people(count):
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "id": np.arange(count),
            "state": random.choice([f"State {letter}" for letter in "ABCDEFGHIJKL"], count),
            "age": random.integers(0, 95, count),
            "sex": random.choice(["Male", "Female"], count),
            "weight": random.uniform(0.5, 2, count).round(3),
        }
    )


def workbook(path):
    table, book = people(500_000), Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in (list(table), *table.to_numpy().tolist()):
        sheet.append(row)
    book.save(path)
    bare = seconds(lambda: CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(), 3)
    report("500,000 records in xlsx", seconds(lambda: projectionmanager.read(path), 3), bare)


def text(path, millions):
    table = people(1_000_000)
    lines = table.to_csv(index=False, header=False).encode()
    path.write_bytes(",".join(table).encode() + b"\n" + lines * millions)
    _, peak = in_new_process(f"import projectionmanager; projectionmanager.read({str(path)!r})")
    took, bare = (seconds(lambda r=r: r(path), 2) for r in (projectionmanager.read, pd.read_csv))
    report(f"{millions} million records in CSV", took, bare, f"{peak:.0f} MB")


def main():
    with tempfile.TemporaryDirectory() as folder:
        workbook(Path(folder) / "people.xlsx")
        for millions in (1, 10):
            text(Path(folder) / "people.csv", millions)
