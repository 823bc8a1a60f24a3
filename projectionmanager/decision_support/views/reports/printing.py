"""Sending a report to a printer."""

from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from projectionmanager.decision_support.reports.pages import Pages, page_size
from projectionmanager.decision_support.reports.requests import ReportRequest
from projectionmanager.decision_support.views.pages.session import Session
from projectionmanager.decision_support.views.widgets import messages
from projectionmanager.model.errors import InputError


def print_report(session: Session, request: ReportRequest) -> None:
    project = session.project

    def ask(pages: Pages) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(page_size(project.letterhead))
        printer.setDocName(pages.document.title)
        printer.setFullPage(True)  # the pages have margins of their own
        dialog = QPrintDialog(printer, session.window)
        dialog.setMinMax(1, len(pages))
        if dialog.exec():
            first, last = printer.fromPage() or 1, min(printer.toPage() or len(pages), len(pages))
            try:
                pages.paint(printer, range(first - 1, last))
            except InputError as error:
                messages.show_error(session.window, error)
            else:
                session.told.emit("Sent to the printer.")

    messages.run_task(
        session.window,
        "Preparing the pages",
        lambda progress: Pages(request.document(project, progress), project.letterhead, progress),
        ask,
    )
