"""All the evidence on one level, as a chart, a table and a section of the reports."""

from dataclasses import replace
from datetime import date
from math import floor

import numpy as np

from projectionmanager.controller.evidence.pieces import areas_with_evidence, evidence
from projectionmanager.controller.evidence.scenarios import (
    scenario_path,
    scenarios_of,
    un_series,
)
from projectionmanager.decision_support.charts.specs import Line, LineChart, Stroke
from projectionmanager.decision_support.figures import Value, shown
from projectionmanager.decision_support.reports.document import (
    Block,
    Charts,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
)
from projectionmanager.model.arrays import Z95
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate, Measure
from projectionmanager.model.estimates.evidence import Evidence, Topic
from projectionmanager.model.footing import listed
from projectionmanager.model.grouping import grouped
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.project import Project

THE_EVIDENCE = "The evidence"
KEY_TO_THE_CHART = (
    "Each estimate stands at the date that it refers to. Open points are not trusted. Bars are "
    "95 % intervals of sampling error, or of the scatter of a method's points; they do not show "
    "its bias."
)
_YEARS_SHOWN = 10  # beyond the evidence


def _unit(topic: Topic) -> str:
    return {Measure.TFR: "Births per woman", Measure.U5MR: "5q0 per 1,000"}.get(
        topic.measure, "45q15 per 1,000"
    )


def line_in_words(found: Evidence) -> str:
    if not (line := found.line):
        return "No estimate is ticked." if found.pieces else ""
    level = shown(found.topic.measure.per * line.level, 2 if found.topic.measure.per == 1 else 0)
    trend = (
        f", {'falling' if line.change < 0 else 'rising'} by {abs(np.expm1(line.change)):.1%} a year"
        if line.change
        else ", with no trend"
    )
    return (
        f"{found.topic.label}: {level}{' per 1,000' * (found.topic.measure.per > 1)} in "
        f"{floor(line.last)}{trend}."
    )


def left_out_note(found: Evidence) -> str:
    return f"With no date, these cannot be shown: {listed(found.left_out, 5)}." * bool(
        found.left_out
    )


def evidence_chart(
    project: Project, area: str, found: Evidence, scenario_id: int | None
) -> LineChart:
    per, lines = found.topic.measure.per, list[Line]()
    for style, (source, pieces) in enumerate(grouped(found.pieces, lambda own: own.source).items()):
        name = source.replace(f", {area}", "", 1) if area else source
        for trusted, own in sorted(grouped(pieces, lambda own: own.trusted).items(), reverse=True):
            x, y, se = np.array([(one.year, per * one.value, per * (one.se or 0)) for one in own]).T
            lines.append(
                Line(
                    name,
                    x,
                    y,
                    Stroke.POINTS if trusted else Stroke.OPEN_POINTS,
                    style,
                    margin=Z95 * se,
                )
            )
            name = ""
    years = [own.year for own in found.pieces] or [date.today().year]
    path = scenario_path(project, scenario_id, found.topic) if scenario_id else None
    first, last = min(years) - 5, max([*years, *(path.x[:1] if path else ())]) + _YEARS_SHOWN
    if line := found.line:
        x = np.linspace(line.first - 1, line.last + 1, 12)
        lines.append(Line("Line through the trusted", x, per * line.at(x), style=8))
    for style, trace in ((7, un_series(project, area, found.topic)), (4, path)):
        if trace and (near := (trace.x >= first) & (trace.x <= last)).any():
            lines.append(Line(trace.name, trace.x[near], per * trace.y[near], style=style))
    return LineChart(
        found.topic.label,
        "Year",
        _unit(found.topic),
        tuple(lines),
        from_zero=found.topic != Topic.FERTILITY,
    )


def evidence_table(found: Evidence) -> Table:
    per, places = found.topic.measure.per, 2 if found.topic.measure.per == 1 else 0
    rows: list[list[Value]] = [
        [
            own.source,
            f"{own.year:.1f}",
            per * own.value,
            *(
                (max(per * (own.value + side * Z95 * own.se), 0) if own.se else None)
                for side in (-1, 1)
            ),
            "yes" if own.trusted else "no",
        ]
        for own in found.pieces
    ]
    figures = (Column(name, places) for name in (_unit(found.topic), "Lower 95 %", "Upper 95 %"))
    return Table(
        found.topic.label,
        (Column("Source"), Column("Date"), *figures, Column("Trusted")),
        rows,
        2,
        note=left_out_note(found),
    )


def evidence_section(
    project: Project, area: str, scenario_id: int | None = None, least: int = 1
) -> Section:
    """The topics with at least so many sources, in a project that has estimates."""
    has_estimates = any(isinstance(own, Estimate | EstimateSpec) for own in project.items.values())
    scenario_id = scenario_id or next(iter(scenarios_of(project, area)), None)
    blocks: list[Block] = []
    for found in evidence(project, area).values() if has_estimates or not least else ():
        if len({own.item_id for own in found.pieces}) >= max(least, 1):
            chart = evidence_chart(project, area, found, scenario_id)
            blocks.append(Charts((replace(chart, title=line_in_words(found)),), 215))
    return Section(THE_EVIDENCE, (Paragraph(KEY_TO_THE_CHART), *blocks) if blocks else ())


def evidence_report(
    project: Project, area: str | None = None, scenario_id: int | None = None
) -> Document:
    area = areas_with_evidence(project)[0] if area is None else area
    found = [own for own in evidence(project, area).values() if own.pieces]
    if not found:
        raise InputError("The project has no dated estimate of fertility or mortality yet.")
    return Document(
        THE_EVIDENCE + f": {area}" * bool(area),
        "Every estimate of fertility and mortality",
        (("Method", "Theil and Sen's line through the logarithms of the trusted estimates"),),
        (
            evidence_section(project, area, scenario_id, 0),
            Section("The estimates", tuple(map(evidence_table, found))),
        ),
    )
