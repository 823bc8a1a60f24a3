"""Findings as a report of their own, and as the appendix of others."""

from collections.abc import Sequence

from projectionmanager.controller.advice import rules
from projectionmanager.controller.advice.consulting import advice
from projectionmanager.controller.advice.footing import footing
from projectionmanager.decision_support.figures import Value, places_for, shown, without_flags
from projectionmanager.decision_support.reports.content.data import data_chart
from projectionmanager.decision_support.reports.document import (
    Block,
    Charts,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
)
from projectionmanager.model.advice import Advice, Fact, Finding, Severity
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.footing import listed
from projectionmanager.model.project import Project

SEVERITY_WORDS = {Severity.ERROR: "Error", Severity.WARNING: "Warning", Severity.INFO: "Note"}
RESTS_ON = "What this rests on"
_MOST_CHARTS = 6


def finding_blocks(finding: Finding, subject: str = "") -> list[Block]:
    heading = (
        f"{SEVERITY_WORDS[finding.severity]}{f' ({subject})' * bool(subject)}: {finding.message}"
    )
    body = " ".join(
        filter(None, (finding.why, finding.advice, f"(Rule {finding.rule}; {finding.source}.)"))
    )
    return [Paragraph(without_flags(heading), strong=True), Paragraph(without_flags(body))]


def advice_section(project: Project, item_id: int, area: int = 0) -> Section:
    findings = advice(project, item_id, area).findings
    return Section(
        "Appendix: advice", tuple(block for own in findings for block in finding_blocks(own))
    )


def _fact_text(value: Fact) -> str:
    if isinstance(value, bool | str):
        return str(value).lower() if isinstance(value, bool) else value
    return shown(value, 0 if value.is_integer() else max(places_for(abs(value)) - 1, 0))


def facts_table(consultation: Advice) -> Table:
    described = {
        k: v
        for group, facts in rules.fact_descriptions().items()
        for k, v in facts.items()
        if group != "What there is"
    }
    rows: list[list[Value]] = [
        [name, _fact_text(value), described[name]]
        for name, value in consultation.facts.items()
        if name in described
    ]
    return Table(
        consultation.subject, (Column("Measure"), Column("Value"), Column("What it is")), rows
    )


def quality_report(project: Project, consultations: Sequence[Advice]) -> Document:
    findings = [(own.subject, finding) for own in consultations for finding in own.findings]
    counts = ", ".join(
        f"{count} {word.lower()}{'s' * (count != 1)}"
        for severity, word in SEVERITY_WORDS.items()
        if (count := sum(finding.severity == severity for _, finding in findings))
    )
    findings.sort(key=lambda pair: list(Severity).index(pair[1].severity))
    blocks = [
        b
        for subject, own in findings
        for b in finding_blocks(own, subject * (len(consultations) > 1))
    ]
    data = list(project.all(DataSet).values())
    charts = [data_chart(own) for own in data if own.ages][:_MOST_CHARTS]
    return Document(
        "Data quality",
        counts or "Nothing to report",
        (
            (
                "Source",
                "; ".join(list(dict.fromkeys(own.source.in_short for own in data))[:8]),
            ),
            (
                "Method",
                (
                    f"{sum(rule.enabled for rule in project.rules)} rules, applied to the measures "
                    "listed below"
                ),
            ),
        ),
        (
            Section("Findings", tuple(blocks) or (Paragraph("No rule found anything wrong."),)),
            Section(
                "The data",
                tuple(Charts(tuple(charts[i : i + 2])) for i in range(0, len(charts), 2)),
            ),
            Section(
                "Measures",
                tuple(table for own in consultations if (table := facts_table(own)).rows),
            ),
        ),
    )


def footing_table(project: Project, item_id: int) -> Table:
    """Like inputs of many areas share a row."""
    alike: dict[tuple[str, str, str], list[str]] = {}
    for use in footing(project, item_id).uses:
        source = use.data.source.in_short if use.data and not use.data.source.made_from else ""
        alike.setdefault((use.role, source, use.taken), []).append(use.name)
    roles = list(dict.fromkeys(role for role, *_ in alike))
    order = sorted(alike, key=lambda key: (key[0] != "Base population", roles.index(key[0])))
    rows = [
        [role, listed(alike[role, source, taken], 2), source, taken]
        for role, source, taken in order
    ]
    return Table(RESTS_ON, tuple(map(Column, ("For", "Input", "From", "What is taken"))), rows)


def footing_section(project: Project, item_id: int) -> Section:
    rows = footing_table(project, item_id).rows
    return Section(RESTS_ON, tuple(Paragraph(footing_sentence(row)) for row in rows))


def footing_sentence(row: Sequence[Value]) -> str:
    role, name, source, taken = map(str, row)
    named = name if name.startswith(role) else f"{role}: {name}"
    return f"{named}{f', from {source}' * bool(source)}. {taken}."
