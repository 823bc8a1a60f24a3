"""Estimates as tables, charts and a report."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from projectionmanager.decision_support.charts.specs import (
    Band,
    Chart,
    Line,
    LineChart,
    Ranking,
    Stroke,
)
from projectionmanager.decision_support.figures import Value
from projectionmanager.decision_support.reports.content.advice import advice_section
from projectionmanager.decision_support.reports.content.evidence import evidence_section
from projectionmanager.decision_support.reports.document import (
    Charts,
    Column,
    Document,
    Section,
    Table,
    notes_section,
)
from projectionmanager.model.arrays import Z95
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.estimates.estimate import HEADLINES, Estimate, Measure, Method, Rate
from projectionmanager.model.grouping import grouped
from projectionmanager.model.project import Project
from projectionmanager.model.sex import Sex

_BY_AGE = (Measure.ASFR, Measure.MX)
_FEW = "Few cases"
_FLAG_NOTE = (
    "'Few cases' marks a rate with too few at risk, or whose standard error is above 30 % of it."
)


def _places(measure: Measure) -> int:
    return 2 if measure.per == 1 else 1


def _title(rate: Rate) -> str:
    sex = f", {rate.sex.label.lower()}" * (rate.sex != Sex.BOTH and rate.measure != Measure.TFR)
    return f"{rate.measure.label}{sex}"


def _figures(rate: Rate) -> list[Value]:
    value = rate.measure.per * rate.value
    if rate.se is None:
        return [value, None, None, None, rate.cases]
    error = rate.measure.per * rate.se
    return [value, error, max(value - Z95 * error, 0), value + Z95 * error, rate.cases]


def _table(title: str, heading: str, named: Sequence[tuple[str, Rate]], places: int) -> Table:
    any_few = any(rate.few for _, rate in named)
    columns = (
        Column(heading),
        Column("Period"),
        Column("Value", places),
        Column("SE", places, "The standard error, by the jackknife"),
        Column("Lower 95 %", places, "The value less 1.96 standard errors"),
        Column("Upper 95 %", places, "The value plus 1.96 standard errors"),
        Column("Cases", 0, "Unweighted persons or person-years at risk, in the thinnest age group"),
        *[Column("Flag", None, _FLAG_NOTE)] * any_few,
    )
    rows = [
        [name, rate.when, *_figures(rate), *[_FEW * rate.few] * any_few] for name, rate in named
    ]
    return Table(title, columns, rows, 2, note=_note([rate for _, rate in named]))


def _note(rates: Sequence[Rate]) -> str:
    units = {rate.measure.per for rate in rates}
    unit = (
        ""
        if units == {1}
        else "Per 1,000."
        if 1 not in units
        else "Fertility is in births per woman, and mortality per 1,000."
    )
    return " ".join(filter(None, (unit, _FLAG_NOTE * any(rate.few for rate in rates))))


def levels_table(estimate: Estimate, area: str) -> Table:
    """The latest period first, and that alone by sex."""
    rates = [rate for rate in estimate.rates if rate.area == area and rate.measure not in _BY_AGE]
    for_both = {rate.measure for rate in rates if rate.sex == Sex.BOTH}

    def is_a_part(rate: Rate) -> bool:
        return rate.sex != Sex.BOTH and rate.measure in for_both

    shown = [rate for rate in rates if not (rate.period and is_a_part(rate))]
    shown.sort(
        key=lambda rate: (is_a_part(rate), rate.period > 0, list(Measure).index(rate.measure))
    )
    return _table("Levels", "Measure", [(_title(rate), rate) for rate in shown], 2)


def by_age_table(estimate: Estimate, area: str) -> Table:
    rates = [rate for rate in estimate.rates if rate.area == area and rate.measure in _BY_AGE]
    has_sexes = len({rate.sex for rate in rates}) > 1
    named = [
        (f"{rate.sex.label} " * has_sexes + f"{rate.age}-{(rate.age or 0) + 4}", rate)
        for rate in rates
    ]
    return _table(f"{rates[0].measure.label} by age" if rates else "By age", "Age", named, 1)


def tables_of(estimate: Estimate, area: str) -> list[Table]:
    return [
        table
        for table in (levels_table(estimate, area), by_age_table(estimate, area))
        if table.rows
    ]


def _headlines(estimate: Estimate) -> list[tuple[Measure, Sex]]:
    found = dict.fromkeys(
        (rate.measure, rate.sex)
        for rate in estimate.rates
        if rate.measure in (*HEADLINES, Measure.IMR)
    )
    return [
        (measure, sex)
        for measure, sex in found
        if sex == Sex.BOTH or (measure, Sex.BOTH) not in found
    ]


def areas_table(estimate: Estimate) -> Table:
    columns, shown = [Column("Area")], _headlines(estimate)
    rows: list[list[Value]] = [[area] for area in estimate.areas]
    latest = [
        [estimate.latest(measure, area, sex) for measure, sex in shown] for area in estimate.areas
    ]
    for measure, sex in shown:
        heading = measure.upper().replace("Q", "q") + f", {sex.label.lower()}" * (
            measure == Measure.Q35_15
        )
        columns += [
            Column(heading, _places(measure), measure.label),
            Column("SE", _places(measure), "Its standard error"),
        ]
    for row, rates in zip(rows, latest, strict=True):
        for rate in rates:
            row += _figures(rate)[:2] if rate else [None, None]
        row.append(_FEW * any(rate.few for rate in rates if rate))
    note = _note([rate for rates in latest for rate in rates if rate])
    return Table(
        "Areas, in the latest period", (*columns, Column("Flag", None, _FLAG_NOTE)), rows, note=note
    )


def _chart(
    title: str,
    x_label: str,
    series: Mapping[str, Sequence[Rate]],
    x_of: Callable[[Rate], float],
    banded: int,
) -> LineChart:
    lines, bands, per = [], [], 1
    for style, (name, rates) in enumerate(series.items()):
        ordered, per = sorted(rates, key=x_of), rates[0].measure.per
        x, y, se = np.array(
            [(x_of(rate), per * rate.value, per * (rate.se or 0)) for rate in ordered]
        ).T
        lines.append(Line(name, x, y, Stroke.LINE if len(x) > 1 else Stroke.POINTS, style))
        if style < banded and len(x) > 1:
            bands.append(
                Band(
                    "95 % interval" * (not style),
                    x,
                    np.maximum(y - Z95 * se, 0),
                    y + Z95 * se,
                    style,
                )
            )
    return LineChart(
        title, x_label, "Births per woman" if per == 1 else "Per 1,000", tuple(lines), tuple(bands)
    )


def charts_of(estimate: Estimate, area: str) -> list[Chart]:
    charts: list[Chart] = []
    by_age = [
        rate
        for rate in estimate.rates
        if rate.area == area and rate.measure in _BY_AGE and not rate.period
    ]
    if by_age:
        series = grouped(
            by_age, lambda rate: rate.when if rate.measure == Measure.ASFR else rate.sex.label
        )
        charts.append(
            _chart(by_age[0].measure.label, "Age", series, lambda rate: (rate.age or 0) + 2.5, 2)
        )
    shown = _headlines(estimate)
    for title, measures in (
        ("Total fertility", (Measure.TFR,)),
        ("Child mortality", (Measure.U5MR, Measure.IMR)),
        ("Dying between 15 and 50", (Measure.Q35_15,)),
    ):
        rates = [
            rate
            for measure in measures
            for rate in estimate.select(measure, area)
            if (measure, rate.sex) in shown and rate.year
        ]
        if len({rate.year for rate in rates}) > 1:
            series = grouped(
                rates,
                lambda rate: (
                    rate.sex.label
                    if rate.measure == Measure.Q35_15
                    else rate.measure.label.removesuffix(" mortality")
                ),
            )
            charts.append(
                _chart(title, "Middle of the period", series, lambda rate: rate.year or 0, 2)
            )
    if not charts:
        rates = [
            rate
            for rate in estimate.rates
            if rate.area == area and not rate.period and rate.sex == Sex.BOTH
        ]
        charts.append(
            Ranking(
                estimate.method.label,
                "Per 1,000",
                tuple(map(_title, rates)),
                np.array([1000 * rate.value for rate in rates]),
            )
        )
    return charts


def estimate_report(project: Project, estimate_id: int, area: str | None = None) -> Document:
    estimate = project.get(estimate_id, Estimate)
    area = area if area is not None and area in estimate.areas else estimate.areas[0]
    by_age = by_age_table(estimate, area)
    return Document(
        f"Estimates from {estimate.method.label.lower()}".replace("history", "histories")
        + f": {area}" * (area not in ("", WHOLE)),
        estimate.name,
        (("Source", estimate.file), ("Method", _METHODS[estimate.method])),
        (
            Section(
                "Levels", (Charts(tuple(charts_of(estimate, area))), levels_table(estimate, area))
            ),
            Section("By age", (by_age,) * bool(by_age.rows)),
            Section("Areas", (areas_table(estimate),) * (len(estimate.areas) > 1)),
            evidence_section(project, area * (area != WHOLE), least=2),
            notes_section(*estimate.remarks, estimate.notes),
            advice_section(project, estimate_id),
        ),
    )


_METHODS = {
    Method.BIRTH_HISTORY: (
        "Births over woman-years, and child mortality by synthetic cohorts, as in the Guide to "
        "DHS Statistics"
    ),
    Method.SIBLINGS: "Siblings' deaths over their person-years, as in the Guide to DHS Statistics",
    Method.HOUSEHOLD_DEATHS: "Deaths in households over their members",
}
