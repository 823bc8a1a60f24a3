"""Every estimate of a level on one chart, and the way from there to a scenario."""

from functools import partial

from PySide6.QtWidgets import QTabBar

from projectionmanager.controller.evidence.pieces import (
    areas_with_evidence,
    evidence,
    with_all_estimates,
    with_verdict,
)
from projectionmanager.controller.evidence.scenarios import (
    scenarios_of,
    with_fertility_from_evidence,
    with_mortality_from_evidence,
)
from projectionmanager.decision_support.charts.specs import LineChart
from projectionmanager.decision_support.reports.content.evidence import (
    KEY_TO_THE_CHART,
    THE_EVIDENCE,
    evidence_chart,
    left_out_note,
    line_in_words,
)
from projectionmanager.decision_support.reports.requests import ReportRequest
from projectionmanager.decision_support.views.pages.actions import Actions
from projectionmanager.decision_support.views.pages.page import Page, by_name
from projectionmanager.decision_support.views.widgets.fields import Choice
from projectionmanager.decision_support.views.widgets.layout import (
    beside,
    button,
    column,
    holding,
    label,
    menu_button,
    row,
    show_field,
)
from projectionmanager.decision_support.views.widgets.point_chart import PointPicker, Target
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.model.estimates.estimate import INDIRECT
from projectionmanager.model.estimates.evidence import Evidence, Topic
from projectionmanager.model.progress import Progress
from projectionmanager.model.project import Project

_NOTHING = (
    "There is no dated estimate of this yet.\nImport a survey, or choose New estimate for "
    "census tables and registers. Published figures can be imported too, headed Year and TFR, "
    "5q0 or 45q15."
)


class EvidencePage(Page):
    def __init__(self, commands: Actions) -> None:
        super().__init__(commands.session)
        self.topic = QTabBar(drawBase=False, expanding=False)
        for topic in Topic:
            self.topic.addTab(topic.label)
        self._has_chosen = False
        self.topic.currentChanged.connect(self.refresh)
        self.area, self.scenario = Choice(letters=10), Choice(letters=16)
        for choice in (self.area, self.scenario):
            choice.chosen.connect(self.refresh)
        self.new = menu_button(
            "New estimate", {own.label: partial(commands.new_estimate, own) for own in INDIRECT}
        )
        self.all = button("Try every method", self._make_all)
        self.headline, self.note = label(bold=True), label(size=0.92)
        self.picker = PointPicker("Trusted", 40)
        self.picker.switched.connect(
            lambda piece, on: self.session.edit(
                "Weigh the evidence", lambda p: with_verdict(p, [piece], on)
            )
        )
        self.set_levels = button(
            "",
            self._set_levels,
            "To the level and recent trend of the line. It then goes on as the world's "
            "countries have",
        )
        self._for_scenario = holding(row(beside("Scenario", self.scenario), self.set_levels, None))
        self.results = Results(
            holding(
                column(self.headline, self.picker, self.note, self._for_scenario, grows=self.picker)
            )
        )
        top = row(
            label(THE_EVIDENCE, bold=True, size=1.3, wrap=False),
            None,
            beside("Area", self.area),
            self.all,
            self.new,
        )
        self.lay_out(column(top, self.topic, self.results, grows=self.results))

    def load(self, project: Project) -> None:
        self.area.offer((own, own) for own in areas_with_evidence(project))
        show_field(self.area, self.area.count() > 1)
        area, topic = self.area.value, list(Topic)[self.topic.currentIndex()]
        self.scenario.offer(by_name(scenarios_of(project, area)))
        self._for_scenario.setVisible(bool(self.scenario.count()))
        self.set_levels.setText(
            "Set its fertility" if topic == Topic.FERTILITY else "Set its mortality"
        )
        scenario_id, is_first = self.scenario.value, not self._has_chosen

        def work(progress: Progress) -> tuple[Evidence, LineChart]:
            found = evidence(project, area)
            shown = next((own for own in found.values() if is_first and own.pieces), found[topic])
            return shown, evidence_chart(project, area, shown, scenario_id)

        self.results.compute(work, self._present)

    def _present(self, shown: tuple[Evidence, LineChart]) -> None:
        (found, chart), self._has_chosen = shown, True
        self.topic.setCurrentIndex(list(Topic).index(found.topic))
        if not found.pieces:
            self.results.say(f"{_NOTHING}\n{left_out_note(found)}")
            return
        per, suffix = found.topic.measure.per, f", {self.area.value}"
        targets = [
            Target(
                f"{own.year:.1f}  {own.source.replace(suffix, '', bool(self.area.value))}",
                own,
                own.year,
                per * own.value,
                own.trusted,
            )
            for own in found.pieces
        ]
        self.picker.show_points(chart, targets)
        self.headline.setText(line_in_words(found))
        self.note.setText(
            f"{KEY_TO_THE_CHART} Click a point to trust it or not. {left_out_note(found)}"
        )
        self.set_levels.setEnabled(found.line is not None)

    def _make_all(self) -> None:
        area, session, before = self.area.value, self.session, self.session.project.last_id
        self._has_chosen = False
        session.edit_slowly(
            "Make estimates",
            lambda p: with_all_estimates(p, area),
            lambda: session.told.emit(
                "" if session.project.last_id > before else "The data allow no further estimate."
            ),
        )

    def _set_levels(self) -> None:
        scenario_id, session = self.scenario.value, self.session
        setting = (
            with_mortality_from_evidence
            if self.topic.currentIndex()
            else with_fertility_from_evidence
        )
        session.edit_slowly("Set levels from the evidence", lambda p: setting(p, scenario_id))

    def report(self) -> ReportRequest:
        return ReportRequest(
            THE_EVIDENCE, tuple(filter(None, [self.scenario.value])), (self.area.value or "",)
        )
