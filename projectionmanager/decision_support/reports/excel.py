"""A document as a workbook: an overview, its words, its charts, and then a sheet for each table."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from io import BytesIO
from math import ceil
from pathlib import Path

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from projectionmanager.decision_support.figures import for_xml
from projectionmanager.decision_support.reports.document import (
    Block,
    Charts,
    Document,
    Paragraph,
    Table,
)
from projectionmanager.decision_support.reports.excel_charts import ROWS_FOR_A_CHART, ChartWriter
from projectionmanager.decision_support.reports.sheets import (
    BOLD,
    TITLE,
    WRAPPED,
    add_sheet,
    new_workbook,
    put,
    put_table,
    save,
)
from projectionmanager.model.progress import Progress, unwatched
from projectionmanager.model.project import Letterhead

_TEXT_WIDTH = 88
_HEADER_ROW = 3
_MOST_SAID, _SHORT = 4, 105  # paragraphs and rows on the overview
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 105, 190  # in letters, shrunk no further than can be read


def write_workbook(
    document: Document, letterhead: Letterhead, path: Path, progress: Progress = unwatched
) -> None:
    book = new_workbook()
    book.properties.title, book.properties.creator = (
        for_xml(document.title),
        for_xml(letterhead.author) or "ProjectionManager",
    )
    _about(add_sheet(book, "About"), document, letterhead)
    blocks = [block for section in document.sections for block in section.blocks]
    charts = [chart for block in blocks if isinstance(block, Charts) for chart in block.charts]
    chart_sheet = add_sheet(book, "Charts") if charts else None
    tables = [block for block in blocks if isinstance(block, Table)]
    for done, table in enumerate(tables):
        progress(done / len(tables), "Filling the sheets")
        _table(book, table)
    if chart_sheet:
        writer = ChartWriter(add_sheet(book, "Chart data"))
        for position, chart in enumerate(charts, 1):
            writer.add(chart, chart_sheet, f"A{1 + ROWS_FOR_A_CHART * (position - 1)}")
            if position % 2 == 0 and position < len(charts):
                chart_sheet.row_breaks.append(Break(position * ROWS_FOR_A_CHART))
        chart_sheet.sheet_view.showGridLines = False
        book.worksheets[-1].freeze_panes = "A2"
        _overview(book, document, blocks, writer)
    for sheet in book.worksheets:
        _print_setup(sheet, document, letterhead)
    save(book, path)


def _overview(
    book: Workbook, document: Document, blocks: Sequence[Block], writer: ChartWriter
) -> None:
    """What the workbook opens on: the headline, the first charts, and the first short table."""
    sheet = add_sheet(book, "Overview")
    book.move_sheet(sheet, 1 - len(book.worksheets))
    sheet.sheet_view.showGridLines = False
    put(sheet, 1, 1, document.title, TITLE)
    put(sheet, 2, 1, document.subtitle)
    said = [own for own in document.sections[0].blocks if isinstance(own, Paragraph)][:_MOST_SAID]
    for row, paragraph in enumerate(said, 3):
        put(sheet, row, 1, paragraph.text, BOLD if paragraph.strong else None).alignment = WRAPPED
        sheet.merge_cells(f"A{row}:J{row}")
        sheet.row_dimensions[row].height = 15 * ceil(len(paragraph.text) / 135) + 2
    top = len(said) + 4
    for chart, column in zip(
        next(own for own in blocks if isinstance(own, Charts)).charts, "AE", strict=False
    ):
        writer.add(chart, sheet, f"{column}{top}", 0.75)
    short = (
        own
        for own in blocks
        if isinstance(own, Table) and len(own.rows) <= _SHORT and len(own.columns) <= 10
    )
    if table := next(short, None):
        put(sheet, top + 18, 1, table.title, BOLD)
        put_table(sheet, top + 19, table.columns, table.rows)
        put(sheet, top + 21 + len(table.rows), 1, table.note)
    for column in "ABCDEFGHIJ":
        sheet.column_dimensions[column].width = 30 if column == "A" else 14


def _about(sheet: Worksheet, document: Document, letterhead: Letterhead) -> None:
    put(sheet, 1, 1, document.title, TITLE)
    put(sheet, 2, 1, document.subtitle)
    entries = [
        ("Office", letterhead.office),
        ("Author", letterhead.author),
        ("Date", date.today().isoformat()),
        *document.about,
    ]
    lines = [(label, Paragraph(text)) for label, text in entries if text]
    for section in document.sections:
        paragraphs = [block for block in section.blocks if isinstance(block, Paragraph)]
        lines += [(section.title * (i == 0), paragraph) for i, paragraph in enumerate(paragraphs)]
    for row, (label, paragraph) in enumerate(lines, 4):
        put(sheet, row, 1, label, BOLD).alignment = WRAPPED
        put(sheet, row, 2, paragraph.text, BOLD if paragraph.strong else None).alignment = WRAPPED
        text_lines = sum(ceil(len(line) / _TEXT_WIDTH) or 1 for line in paragraph.text.splitlines())
        sheet.row_dimensions[row].height = 15 * max(text_lines, ceil(len(label) / 18)) + 3
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 20, _TEXT_WIDTH - 4
    sheet.sheet_view.showGridLines = False
    with suppress(OSError):  # there is no logo, or it is not a picture
        logo = Image(BytesIO(letterhead.logo))
        logo.width, logo.height = round(logo.width * 64 / logo.height), 64
        sheet.add_image(logo, f"A{len(lines) + 5}")


def _table(book: Workbook, table: Table) -> None:
    sheet = add_sheet(book, table.title)
    put(sheet, 1, 1, table.title, TITLE)
    put(sheet, 2, 1, table.note)
    put_table(sheet, _HEADER_ROW, table.columns, table.rows)
    for cell in sheet[sheet.max_row] if table.has_total else ():
        cell.font = BOLD
    sheet.freeze_panes = f"{get_column_letter(table.labels + 1)}{_HEADER_ROW + 1}"
    sheet.print_title_rows = f"{_HEADER_ROW}:{_HEADER_ROW}"
    sheet.print_title_cols = f"A:{get_column_letter(table.labels)}"


def _print_setup(sheet: Worksheet, document: Document, letterhead: Letterhead) -> None:
    width = sum(column.width for column in sheet.column_dimensions.values())
    setup = sheet.page_setup
    setup.paperSize = sheet.PAPERSIZE_A4 if letterhead.paper == "A4" else sheet.PAPERSIZE_LETTER
    setup.orientation = "portrait" if width <= _PORTRAIT_WIDTH else "landscape"
    setup.fitToWidth, setup.fitToHeight = max(ceil(width / _LANDSCAPE_WIDTH), 1), 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    # In a footer, & starts a code.
    footer = sheet.oddFooter
    assert footer is not None
    footer.left.text = for_xml(document.title)[:80].replace("&", "&&")
    footer.right.text = "Page &P of &N"
