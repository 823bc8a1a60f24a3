"""An indirect estimate as its plot, its working and a report."""

from dataclasses import replace

import numpy as np

from projectionmanager.controller.estimates.results import estimated
from projectionmanager.decision_support.charts.specs import Line, LineChart, Stroke
from projectionmanager.decision_support.figures import shown
from projectionmanager.decision_support.reports.content.advice import (
    advice_section,
    footing_section,
)
from projectionmanager.decision_support.reports.content.evidence import evidence_section
from projectionmanager.decision_support.reports.document import (
    Charts,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
    notes_section,
)
from projectionmanager.model.estimates.estimate import Method
from projectionmanager.model.indirect import EstimateSpec, Fitted, IndirectResult
from projectionmanager.model.project import Project

_OF_REGISTERS = (
    "From age 5 up, deaths are registered equally well at every age, and ages are about right. "
)
_OF_PARITIES = (
    "Recent births may be too few or too many, but alike at every age. Young women report their "
    "children fully. "
)
ASSUMPTIONS = {
    Method.GROWTH_BALANCE: _OF_REGISTERS
    + (
        "Nobody migrates, but for the migrants given. With one census, fertility and mortality "
        "have long been steady."
    ),
    Method.EXTINCT_GENERATIONS: _OF_REGISTERS
    + (
        "Nobody migrates, but for the migrants given. Two censuses are equally complete; with "
        "one, fertility and mortality have long been steady."
    ),
    Method.GOMPERTZ: _OF_PARITIES
    + "Fertility has a usual shape by age, and has not changed quickly.",
    Method.PF: _OF_PARITIES + "Fertility has not changed for about 15 years.",
    Method.REVERSE_SURVIVAL: (
        "Children and women are counted equally well, at their right ages, and have not "
        "migrated apart. Mortality is roughly known."
    ),
    Method.CHILDREN_DEAD: (
        "Mothers report dead children as fully as living ones. A child's risk depends neither "
        "on its mother's age nor on her survival, which fails where HIV is common. Fertility "
        "has been steady, and mortality has changed smoothly."
    ),
    Method.ORPHANHOOD: (
        "People report their own mother, not a foster mother. Mothers of living children die as "
        "other women do, which fails where HIV is common. Mortality has changed smoothly."
    ),
    Method.NET_MIGRATION: (
        "Both censuses are equally complete, have right ages and the same boundaries, and "
        "survival is that of this area. Whatever else differs is called migration."
    ),
}


def diagnostic_plot(result: IndirectResult, fit: Fitted) -> LineChart:
    lines = [
        Line(own.name, own.x, own.y, style=style + len(fit.points))
        for style, own in enumerate(fit.curves)
    ]
    left_out: list[Line] = []
    for style, own in enumerate(fit.points):
        usable = np.isfinite(own.x + own.y)
        # Where the ages cannot be read off the axis, each point carries its own.
        ages = np.array(
            [label.partition("-")[0] * (not fit.axes[0].startswith("Age")) for label in fit.rows]
        )
        for target, name, mask, stroke in (
            (lines, own.name, own.fitted, Stroke.POINTS),
            (left_out, "Left out" * (not left_out), usable & ~own.fitted, Stroke.OPEN_POINTS),
        ):
            target += [
                Line(name, own.x[mask], own.y[mask], stroke, style, tuple(ages[mask]))
            ] * bool(mask.any())
    return LineChart(result.title, *fit.axes, (*lines, *left_out))


def second_plots(fit: Fitted) -> list[LineChart]:
    return [
        LineChart(
            own.name, fit.axes[0], "", (Line("", own.x, own.y), Line("", own.x, 0 * own.x, style=7))
        )
        for own in filter(None, [fit.aside])
    ]


def working_table(fit: Fitted) -> Table:
    columns = [
        (Column(own.heading, own.places, own.formula), np.asarray(own.values)) for own in fit.steps
    ]
    return Table.by_column("Working", [(Column("Age"), fit.rows), *columns])


def results_table(fit: Fitted) -> Table:
    rows = [[own.heading, shown(float(np.asarray(own.values)), own.places)] for own in fit.results]
    return Table("Result", (Column("Result"), Column("Value")), rows)


def fit_tables(result: IndirectResult) -> list[Table]:
    return [
        replace(
            table,
            title=f"{table.title}, {fit.sex.label.lower()}" if result.fits[1:] else table.title,
        )
        for fit in result.fits
        for table in (results_table(fit), working_table(fit))
    ]


def indirect_report(project: Project, spec_id: int) -> Document:
    spec, result = project.get(spec_id, EstimateSpec), estimated(project, spec_id)
    overview = (
        block
        for fit in result.fits
        for block in (
            Paragraph(fit.headline, strong=True),
            Charts((diagnostic_plot(result, fit), *second_plots(fit)), 230),
            Paragraph(fit.why),
        )
    )
    sources = dict.fromkeys(use.data.source.in_short for use in result.footing.uses if use.data)
    return Document(
        spec.method.label + f": {result.area}" * bool(result.area),
        spec.name,
        (("Source", "; ".join(sources)), ("Method", result.title)),
        (
            Section("The estimate", tuple(overview)),
            Section("What it assumes", (Paragraph(ASSUMPTIONS[spec.method]),)),
            Section("Working", tuple(fit_tables(result))),
            evidence_section(project, result.area, least=2),
            footing_section(project, spec_id),
            notes_section(*result.footing.notes, spec.notes),
            advice_section(project, spec_id),
        ),
    )
