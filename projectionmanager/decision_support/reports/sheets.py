"""Writing cells and sheets so that users' text stays text."""

import re
import textwrap
from collections.abc import Sequence
from io import BytesIO
from math import isfinite
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from projectionmanager.controller.files import replacing
from projectionmanager.decision_support.figures import Value, for_xml, shown
from projectionmanager.decision_support.reports.document import Column

BOLD = Font(name="Calibri", bold=True)
TITLE = Font(name="Calibri", bold=True, size=14)
WRAPPED = Alignment(wrap_text=True, vertical="top")
_HEADER_FILL = PatternFill("solid", fgColor="DDE8F0")
_WIDEST = 70


def new_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    return book


def add_sheet(book: Workbook, title: str) -> Worksheet:
    """Under the nearest name that Excel allows."""
    stem = " ".join(re.sub(r"[\[\]:*?/\\]", " ", for_xml(title)).split()).strip("' ") or "Sheet"
    taken = {name.casefold() for name in book.sheetnames} | {"history"}
    name, copy = stem[:31].rstrip("' "), 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem[:25]} ({copy})"
    sheet: Worksheet = book.create_sheet(name)
    return sheet


def put(sheet: Worksheet, row: int, column: int, value: Value, font: Font | None = None) -> Cell:
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str):
        cell.value = for_xml(value) or None
        cell.data_type = "s"  # openpyxl would make a formula of "=1+1"
    elif value is not None and isfinite(value):
        cell.value = value
    if font:
        cell.font = font
    return cell


def put_table(
    sheet: Worksheet, top: int, columns: Sequence[Column], rows: Sequence[Sequence[Value]]
) -> None:
    lines = 1
    for index, column in enumerate(columns):
        values = [row[index] for row in rows]
        is_text = column.places is None
        heading = put(sheet, top, index + 1, column.heading, BOLD)
        heading.fill = _HEADER_FILL
        heading.alignment = Alignment(
            horizontal="left" if is_text else "right", vertical="bottom", wrap_text=True
        )
        longest = max((len(shown(value, column.places)) for value in values[:2000]), default=0)
        number_format = "#,##0" + ("." + "0" * column.places if column.places else "")
        left = Alignment(horizontal="left", vertical="top", wrap_text=longest > _WIDEST)
        for offset, value in enumerate(values, top + 1):
            cell = put(sheet, offset, index + 1, value)
            if is_text:
                cell.alignment = left
            # The text format stops Excel turning 5-9 into a date when the cell is next edited.
            cell.number_format = (
                "@" if isinstance(value, str) else "General" if is_text else number_format
            )
        words = max(map(len, column.heading.split()), default=0)
        width = min(max(longest, words, len(column.heading) // 2, 8) + 3, _WIDEST)
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
        lines = max(lines, len(textwrap.wrap(column.heading, width - 2)))
    sheet.row_dimensions[top].height = 15 * lines + 2


def save(book: Workbook, path: Path) -> None:
    with replacing(path) as draft:
        content = BytesIO()
        book.save(content)
        draft.write_bytes(content.getvalue())
