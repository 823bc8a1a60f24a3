"""The planning brief: two pages to hand to a commissioner, and a third on the areas within."""

from collections.abc import Iterable, Sequence

import numpy as np

from projectionmanager.controller.advice.footing import notes_on_borrowing
from projectionmanager.controller.places.locating import level_of
from projectionmanager.controller.places.maps import figures_by_area
from projectionmanager.controller.scenarios.needs import needs_of, with_causes
from projectionmanager.controller.scenarios.results import area_projections, in_area, uncertainty
from projectionmanager.decision_support.figures import (
    Value,
    planning_step,
    rounded,
    to_step,
    without_flags,
)
from projectionmanager.decision_support.reports.content import scenarios as projection_content
from projectionmanager.decision_support.reports.content.maps import map_blocks, mapped_depths
from projectionmanager.decision_support.reports.content.needs import (
    PLACEHOLDER_NOTE,
    Needs,
    difference_sentence,
    marked_name,
    ratios_table,
    rounding_note,
    usual_year,
    value_in,
)
from projectionmanager.decision_support.reports.document import (
    Block,
    Charts,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
)
from projectionmanager.model.dates import year_label
from projectionmanager.model.names import folded
from projectionmanager.model.progress import Progress, unwatched
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.needs import Counted, Need
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import Scenario

_NEEDS_IN_BRIEF, _NEEDS_BY_AREA = 16, 3


def planning_brief(
    project: Project,
    scenario_ids: Sequence[int],
    area: tuple[str, ...] = (),
    year: float | None = None,
    progress: Progress = unwatched,
) -> Document:
    """For one scenario, or for two set against each other."""
    results = [in_area(project, scenario_id, area) for scenario_id in scenario_ids[:2]]
    needs = [needs_of(project, result) for result in results]
    first, start = results[0], results[0].grid.start
    last = min(result.grid.years[-1] for result in results)
    year = float(np.clip(year or usual_year(first.grid), start + 1, last))
    chosen = [n for n in project.needs if n.in_brief and np.isfinite(needs[0][n.name]).any()]
    chosen = chosen[:_NEEDS_IN_BRIEF]
    now, then = _rounded(
        [value_in(first, first.projection.totals, own) for own in (start, year)], year - start
    )
    messages = [
        f"{first.area or 'The population'} goes from {rounded(now)} people in {year_label(start)} "
        f"to {rounded(then)} in {year_label(year)}, a change of {then / now - 1:+.0%}."
    ]
    if spread := uncertainty(project, scenario_ids[0], progress, area):
        band = [value_in(first, spread.indicators["population"][own], year) for own in (1, 3)]
        low, high = map(rounded, _rounded(band, year - start))
        messages[0] += f" There are 8 chances in 10 that it lies between {low} and {high}."
    stocks = [need for need in chosen if need.counted not in (Counted.BIRTHS, Counted.INCREASE)]
    headline = sorted(
        stocks, key=lambda need: need.counted == Counted.PEOPLE and need.ratio.values == (1,)
    )[:4]
    table = _brief_table(project, chosen, results, needs, year)
    for name, before, after, *_ in (table.rows[chosen.index(need)] for need in headline):
        assert isinstance(before, float)
        assert isinstance(after, float)
        change = f"{rounded(abs(after - before))} {'more' if after >= before else 'fewer'}"
        messages.append(
            f"{name}: {change}, as the need goes from {rounded(before)} to {rounded(after)}."
        )
    if any("†" in message for message in messages):
        messages.append(PLACEHOLDER_NOTE)
    names = [need.name for need in headline]
    contrasts = [difference_sentence(names, results, needs, year)] if names and results[1:] else []
    charts = (
        projection_content.indicator_chart(results, "population"),
        projection_content.pyramid(first, first.grid.nearest(year)),
    )
    by_area = [own for own in stocks if "†" not in marked_name(own, project.needs)]
    by_area = sorted(by_area, key=lambda own: not own.divide)[:_NEEDS_BY_AREA]
    return Document(
        f"Planning brief: {first.area or first.name}",
        f"What the population will need by {year_label(year)}",
        (("Scenario", " against ".join(result.name for result in results)),),
        (
            Section(
                "In short", (Paragraph(messages[0], strong=True), *map(Paragraph, messages[1:]))
            ),
            Section("What another future would change", tuple(map(Paragraph, contrasts))),
            Section("The population", (Charts(charts, 215),)),
            Section("What it rests on", _assumptions(project, scenario_ids[0], results, year)),
            Section("Needs", (table,), new_page=True),
            Section("How they are reckoned", (ratios_table(with_causes(chosen, project.needs)),)),
            Section(
                "Area by area",
                _areas(project, scenario_ids[0], first, area, by_area, year),
                new_page=True,
            ),
        ),
    )


def _rounded(
    values: Sequence[float], years_ahead: float, is_placeholder: bool = False
) -> list[float]:
    """All to one step, so that their differences add up."""
    step = planning_step(min(values, key=abs) or max(values), years_ahead, is_placeholder)
    return [float(to_step(own, step)) for own in values]


def _assumptions(
    project: Project, scenario_id: int, results: Sequence[ProjectionResult], year: float
) -> tuple[Block, ...]:
    sentences = []
    for result in results:
        e0 = np.append(result.projection.components.e0.mean(axis=-1), np.nan)
        tfr, life = (
            [value_in(result, own, when) for when in (result.grid.start, year)]
            for own in (result.indicators["tfr"], e0)
        )
        sentences.append(
            f"'{result.name}' assumes that women bear {tfr[0]:.1f} children in "
            f"{year_label(result.grid.start)} and {tfr[1]:.1f} by {year_label(year)}, and that "
            f"life expectancy goes from {life[0]:.0f} to {life[1]:.0f} years."
        )
    base = (
        f"Base population: {results[0].sources['Base population']}. Method: "
        "cohort-component projection."
    )
    borrowed = " ".join(notes_on_borrowing(project, scenario_id))
    return tuple(Paragraph(without_flags(own)) for own in (*sentences, base, borrowed) if own)


def _brief_table(
    project: Project,
    chosen: Sequence[Need],
    results: Sequence[ProjectionResult],
    needs: Sequence[Needs],
    year: float,
) -> Table:
    start = results[0].grid.start
    headings = [year_label(start), year_label(year), "Change"]
    headings += [f"{year_label(year)}, second scenario", "Difference"] * (len(results) > 1)
    rows: list[list[Value]] = []
    for need in chosen:
        name = marked_name(need, project.needs)
        exact = [
            value_in(results[0], needs[0][need.name], start),
            *(value_in(r, own[need.name], year) for r, own in zip(results, needs, strict=True)),
        ]
        before, after, *other = _rounded(exact, year - start, "†" in name)
        rows.append([name, before, after, after - before, *other, *(own - after for own in other)])
    columns = (Column("Need"), *(Column(own, 0) for own in headings))
    return Table("Needs", columns, rows, note=rounding_note(rows))


def _areas(
    project: Project,
    scenario_id: int,
    result: ProjectionResult,
    area: tuple[str, ...],
    needs: Sequence[Need],
    year: float,
) -> tuple[Block, ...]:
    if not project.get(scenario_id, Scenario).areas:
        return ()
    depth = min(mapped_depths(project, scenario_id, area), default=len(area) + 1) - len(area)
    if not (
        paths := sorted(
            area_projections(project, scenario_id).inside(area, depth),
            key=lambda own: folded(own[-1]),
        )
    ):
        return ()
    start = result.grid.start

    def column(name: str, heading: str, when: float) -> tuple[Column, list[float]]:
        exact = (
            value_in(result, own, when)
            for own in figures_by_area(project, scenario_id, paths, name)
        )
        return Column(f"{heading} {year_label(when)}", 0), [
            _rounded([own], when - start)[0] for own in exact
        ]

    columns: list[tuple[Column, Iterable[Value]]] = [
        (Column("Area"), [path[-1] for path in paths]),
        *(column("population", "Population", when) for when in (start, year)),
        *(column(own.name, own.name, year) for own in needs),
    ]
    title = (
        f"The {len(paths)} {level_of(project, scenario_id, paths)}"
        + f" of {result.area}" * bool(result.area)
    )
    table = Table.by_column(title, columns, note="Figures are rounded, so they need not add up.")
    return *map_blocks(
        project, scenario_id, area, result.grid.nearest(year), "population", 400
    ), table
