"""A report as it will print, with the choice of its subject and its sections."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from projectionmanager.decision_support.reports import requests
from projectionmanager.decision_support.reports.document import Document
from projectionmanager.decision_support.reports.pages import Pages
from projectionmanager.decision_support.reports.requests import ReportRequest
from projectionmanager.decision_support.views.pages.actions import Actions
from projectionmanager.decision_support.views.pages.page import Page, by_name
from projectionmanager.decision_support.views.widgets.check_list import CheckList
from projectionmanager.decision_support.views.widgets.fields import Choice, NumberEdit
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    captioned,
    column,
    holding,
    label,
    row,
    show_field,
    split,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.model.progress import Progress
from projectionmanager.model.project import Project

_GAP = 10
_COMPARISONS = (requests.SCENARIOS, requests.LIFE_TABLES)


class Preview(QAbstractScrollArea):
    """The pages one below another, as wide as there is room for."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Print preview")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self.pages: Pages | None = None
        self._painted: dict[int, QPixmap] = {}

    def show_pages(self, pages: Pages | None) -> None:
        self.pages, self._painted = pages, {}
        if pages:
            self.verticalScrollBar().setPageStep(self.viewport().height())
            self.verticalScrollBar().setRange(
                0, max(self._place(len(pages)).top() - self.viewport().height(), 0)
            )
        self.viewport().update()

    def _place(self, number: int) -> QRect:
        assert self.pages
        width = max(min(self.viewport().width() - 2 * _GAP, 1000), 50)
        height = round(width * self.pages.size.height() / self.pages.size.width())
        return QRect(
            (self.viewport().width() - width) // 2, _GAP + number * (height + _GAP), width, height
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_pages(self.pages)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor("#8a9096"))
            places = {
                n: self._place(n).translated(0, -self.verticalScrollBar().value())
                for n in range(len(self.pages or ()))
            }
            in_view = {
                n: place for n, place in places.items() if place.intersects(self.viewport().rect())
            }
            self._painted = {
                n: self._painted.get(n) or self._picture(n, place) for n, place in in_view.items()
            }
            for number, place in in_view.items():
                painter.drawPixmap(place, self._painted[number])

    def _picture(self, number: int, place: QRect) -> QPixmap:
        assert self.pages
        picture = QPixmap(place.size() * self.devicePixelRatioF())
        picture.fill(Qt.GlobalColor.white)
        with QPainter(picture) as painter:
            self.pages.paint_page(painter, number, picture.width(), picture.height())
        return picture


class ReportPage(Page):
    def __init__(self, commands: Actions, request: ReportRequest) -> None:
        super().__init__(commands.session)
        self._request = request if request.ids else self.session.reports.get(request.kind, request)
        self.subject, self.second, self.year = (
            Choice(),
            Choice(),
            NumberEdit("as suits it", self._request.year),
        )
        self.compared, self.sections, self.preview = (
            CheckList("Compared"),
            CheckList("Sections"),
            Preview(),
        )
        self.subject.chosen.connect(self._change_subject)
        self.second.chosen.connect(self._change_subject)
        self.compared.switched.connect(lambda: self._ask(ids=tuple(self.compared.on)))
        self.year.entered.connect(lambda year: self._ask(year=year))
        self.sections.switched.connect(lambda: self._ask(left_out=frozenset(self.sections.off)))
        controls = column(
            captioned("On", self.subject),
            captioned("Against", self.second),
            captioned("For the year", self.year),
            captioned("Compared", self.compared),
            captioned("Sections", self.sections),
            button("Office, logo and paper…", commands.edit_letterhead),
        )
        show_field(self.second, request.kind == requests.BRIEF)
        show_field(self.year, request.kind in requests.BY_YEAR)
        show_field(
            self.subject, request.kind not in _COMPARISONS and bool(requests.SUBJECTS[request.kind])
        )
        show_field(self.compared, request.kind in _COMPARISONS)
        self.results = Results(self.preview)
        outputs = (
            button("Print…", commands.print_report),
            button("Save as PDF…", lambda: commands.export_report(".pdf")),
            button("Save as Excel…", lambda: commands.export_report(".xlsx")),
        )
        body = split(holding(controls), self.results, (1, 4), downwards=False)
        self.lay_out(
            column(
                row(label(request.kind, bold=True, size=1.3, wrap=False), None, *outputs),
                body,
                grows=body,
            )
        )

    def _ask(self, **changes: Any) -> None:
        self._request = replace(self._request, **changes)
        self.refresh()

    def _change_subject(self) -> None:
        ids = dict.fromkeys(filter(None, (self.subject.value, self.second.value)))
        self._ask(ids=tuple(ids), area=(), trend_area=0)

    def load(self, project: Project) -> None:
        kind = self._request.kind
        if subject := requests.SUBJECTS[kind]:
            items = {i: item for i, item in project.items.items() if isinstance(item, subject)}
            ids = (
                tuple(i for i in self._request.ids if i in items)
                or tuple(items)[: None if kind in _COMPARISONS else 1]
            )
            if kind == requests.BRIEF and len(items) == 2 and not self._request.ids:
                ids = tuple(items)
            self._request = replace(self._request, ids=ids)
            self.subject.offer(by_name(items))
            self.second.offer(by_name(items, "No other scenario"))
            self.subject.put(ids[0] if ids else None)
            self.second.put(ids[1] if kind == requests.BRIEF and ids[1:] else None)
            self.compared.offer(by_name(items), set(items) - set(ids))
            if not ids:
                self.results.say(
                    "There is nothing to report on yet. Make it from the Analyse menu."
                )
                return
        request = self.session.reports[kind] = self._request

        def work(progress: Progress) -> tuple[Document, Pages]:
            document = request.whole(project, progress)
            return document, Pages(document.without(request.left_out), project.letterhead, progress)

        self.results.compute(work, self._present)

    def _present(self, found: tuple[Document, Pages]) -> None:
        self.sections.offer(
            ((section.title, section.title) for section in found[0].sections),
            self._request.left_out,
        )
        self.preview.show_pages(found[1])

    def report(self) -> ReportRequest | None:
        return (
            self._request
            if self._request.ids or not requests.SUBJECTS[self._request.kind]
            else None
        )
