"""Advice on what is selected, and the working of the figure under the cursor."""

from contextlib import suppress
from time import sleep
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from projectionmanager.controller.advice.consulting import advice
from projectionmanager.controller.advice.footing import footing
from projectionmanager.controller.estimates.results import estimated
from projectionmanager.controller.explanation import Explanation
from projectionmanager.controller.scenarios.results import projection
from projectionmanager.decision_support.figures import without_flags
from projectionmanager.decision_support.reports.content.advice import (
    RESTS_ON,
    SEVERITY_WORDS,
    footing_sentence,
    footing_table,
)
from projectionmanager.decision_support.reports.content.indirect import ASSUMPTIONS
from projectionmanager.decision_support.views.pages.actions import Actions
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    column,
    holding,
    label,
    row,
    toggle,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.model.advice import Finding, Severity
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.progress import Progress
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

_CHARTS_FIRST = 0.13  # seconds that advice waits after an edit, so as not to slow the redrawing
_EDGES = {Severity.ERROR: "#D55E00", Severity.WARNING: "#E69F00", Severity.INFO: "#56B4E9"}


class Card(QFrame):
    def __init__(self, edge: str, heading: str, *paragraphs: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setStyleSheet(f"#card {{ background: palette(base); border-left: 4px solid {edge}; }}")
        self.heading = label(without_flags(heading), bold=True)
        self.body = column(
            self.heading, *(label(without_flags(text)) for text in paragraphs if text)
        )
        self.body.setContentsMargins(8, 6, 6, 6)
        self.body.setSpacing(4)
        self.setLayout(self.body)


class FindingCard(Card):
    def __init__(self, finding: Finding, commands: Actions, item_id: int) -> None:
        super().__init__(
            _EDGES[finding.severity],
            f"{SEVERITY_WORDS[finding.severity]}: {finding.message}",
            finding.why,
            finding.advice,
        )
        self.finding = finding
        self.chain = label("\n\n".join((*finding.because, f"Source: {finding.source}.")), size=0.92)
        self.chain.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.why = toggle("Why?", self.chain)
        self.why.setMaximumWidth(self.fontMetrics().horizontalAdvance("Why?") + 22)
        remedy = finding.remedy
        self.remedy = (
            button(f"{remedy.label}…", lambda: commands.apply_remedy(item_id, remedy))
            if remedy
            else None
        )
        self.body.addLayout(row(*filter(None, [self.remedy]), None, self.why))
        self.body.addWidget(self.chain)


def _scrolling() -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


class _Found(NamedTuple):
    item_id: int
    findings: tuple[Finding, ...]
    inputs: tuple[str, ...]
    notes: tuple[str, ...]


def _consulted(project: Project, item_id: int, area: int) -> _Found:
    item, inputs, notes = project.items[item_id], tuple[str, ...](), tuple[str, ...]()
    with suppress(InputError):  # the page itself says why there is no result
        if not isinstance(item, DataSet | Estimate):
            inputs = tuple(map(footing_sentence, footing_table(project, item_id).rows))
        if isinstance(item, Scenario):
            notes = (*footing(project, item_id).notes, *projection(project, item_id).notes)
        elif isinstance(item, LifeTableSpec):
            notes = footing(project, item_id).notes
        elif isinstance(item, EstimateSpec):
            notes = (ASSUMPTIONS[item.method],)
            notes += estimated(project, item_id).footing.notes
    return _Found(
        item_id, advice(project, item_id, area).findings, inputs, tuple(dict.fromkeys(notes))
    )


class AdvicePanel(QWidget):
    def __init__(self, commands: Actions) -> None:
        super().__init__()
        self._commands, self._session = commands, commands.session
        self._findings, self.explanation = _scrolling(), _scrolling()
        self._shown: object = None
        self._area = 0
        self.cards: list[FindingCard] = []
        self.results = Results(self._findings, hide_after_ms=400)
        self.explanation.hide()
        layout = column(label("Advice", bold=True, size=1.3), self.results, self.explanation)
        layout.setStretch(1, 1)
        layout.setStretch(2, 1)
        layout.setContentsMargins(2, 10, 6, 8)
        self.setLayout(layout)
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 36)
        self._session.explained.connect(self._explain)
        self._session.area_chosen.connect(self.refresh)
        self._session.selected.connect(lambda: self.refresh(0))
        self._session.changed.connect(lambda: self.refresh(self._area, _CHARTS_FIRST))

    def refresh(self, area: int, delay: float = 0) -> None:
        self._area, item_id = area, self._session.selection
        self._explain(None)
        if not self._session.workspace or not isinstance(item_id, int):
            self.results.say(
                "Select data, a life table, a scenario or a trend to get advice on it."
            )
            return
        project = self._session.project

        def work(progress: Progress) -> _Found:
            sleep(delay)
            return _consulted(project, item_id, area)

        self.results.compute(work, self._present)

    def _present(self, found: _Found) -> None:
        if found == self._shown:
            return
        self._shown, (item_id, findings, inputs, notes) = found, found
        self.cards = [FindingCard(finding, self._commands, item_id) for finding in findings]
        others = [] if findings else [Card("#009E73", "No rule finds anything wrong.")]
        self.rests_on = Card("#999999", RESTS_ON, *inputs)
        others += [Card("#999999", "What was assumed", *notes)] * bool(notes)
        others += [self.rests_on] * bool(inputs)
        self._findings.setWidget(holding(column(*self.cards, *others, None)))

    def _explain(self, explanation: Explanation | None) -> None:
        self.explanation.setVisible(explanation is not None)
        if explanation:
            card = Card("#0072B2", explanation.title, *explanation.steps)
            for source in explanation.sources:
                card.body.addWidget(label(source, size=0.88))
            self.explanation.setWidget(holding(column(card, None)))
