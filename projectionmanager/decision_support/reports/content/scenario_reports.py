"""The report of a projection, and of several compared."""

from collections.abc import Sequence

from projectionmanager.controller import reference
from projectionmanager.controller.advice.footing import footing
from projectionmanager.controller.caching import of_each
from projectionmanager.controller.scenarios.needs import needs_of
from projectionmanager.controller.scenarios.results import (
    area_projections,
    by_standard_method,
    in_area,
    projection,
    uncertainty,
)
from projectionmanager.decision_support.figures import Value, rounded
from projectionmanager.decision_support.glossary import INDICATORS, WHY_THE_PAPER_DIFFERS
from projectionmanager.decision_support.reports.content import scenarios as content
from projectionmanager.decision_support.reports.content.advice import (
    advice_section,
    footing_section,
)
from projectionmanager.decision_support.reports.content.areas import areas_table, ranking
from projectionmanager.decision_support.reports.content.evidence import (
    THE_EVIDENCE,
    evidence_section,
)
from projectionmanager.decision_support.reports.content.maps import map_blocks
from projectionmanager.decision_support.reports.content.needs import needs_table, spaced_years
from projectionmanager.decision_support.reports.document import (
    Block,
    Charts,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
    notes_section,
)
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.areas.result import AreasResult
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.dates import year_label
from projectionmanager.model.progress import Progress, unwatched
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import MigrationTiming, ProjectionMethod, Scenario
from projectionmanager.model.scenarios.uncertainty import HOW_TO_READ, Uncertainty

_GROUPS = {
    "Components of change": (
        "population",
        "births",
        "births_both_sexes",
        "deaths",
        "natural_increase",
        "net_migration",
        "adjustment",
        "emigration_trimmed",
    ),
    "Rates": (
        "crude_birth_rate",
        "crude_death_rate",
        "natural_increase_rate",
        "net_migration_rate",
        "growth_rate",
        "doubling_time",
    ),
    "Fertility and mortality": (
        "tfr",
        "grr",
        "nrr",
        "mean_age_of_childbearing",
        "e0_male",
        "e0_female",
        "e0_both",
        "e0_adjustment",
    ),
    "Structure": (
        "median_age",
        "dependency_ratio",
        "child_dependency_ratio",
        "old_age_dependency_ratio",
        "sex_ratio",
    ),
}
_COMPARED = ("population", "tfr", "median_age", "dependency_ratio")
_MOST_YEARS_BY_AGE = 21


def method_text(result: ProjectionResult) -> str:
    if result.method == ProjectionMethod.OLABODE:
        return "Cohort-component, by the conventions of Olabode and Olabode, in five-year steps"
    even = result.projection.components.timing == MigrationTiming.EVEN
    timing = (
        ", with migrants spread evenly over each" if even else ", with migrants at the end of each"
    )
    steps = "single-year" if result.grid.step == 1 else "five-year"
    return f"Cohort-component, in {steps} steps" + timing * bool(result.projection.migrants.any())


def headline(result: ProjectionResult) -> str:
    years, totals = result.grid.years, result.projection.totals
    first, last = (rounded(own) if own >= 1e6 else f"{own:,.0f}" for own in totals[[0, -1]])
    return (
        f"{result.area or 'The population'} goes from {first} in {year_label(years[0])} to {last} "
        f"in {year_label(years[-1])}."
    )


def projection_report(
    project: Project, scenario_id: int, area: tuple[str, ...] = (), progress: Progress = unwatched
) -> Document:
    scenario = project.get(scenario_id, Scenario)
    result = in_area(project, scenario_id, area)
    grid, needs = result.grid, needs_of(project, result)
    compared = [result, *by_standard_method(project, scenario_id)]
    un = None if area else reference.outlook_beside(project, scenario)
    overview: list[Block] = [
        Paragraph(headline(result), strong=True),
        Charts(
            (
                content.indicator_chart(compared, "population", un),
                content.pyramid(result, grid.periods),
            ),
            215,
        ),
    ]
    if len(compared) > 1:
        overview += [
            Paragraph(WHY_THE_PAPER_DIFFERS),
            content.comparison_table(compared, "population"),
        ]
    every = 1 if grid.periods < _MOST_YEARS_BY_AGE else 5
    sexes = list(range(len(grid.sexes)))
    by_area = area_projections(project, scenario_id) if scenario.areas else None
    spread = uncertainty(project, scenario_id, progress, area)
    needs_blocks = (needs_table(project, result, needs, spaced_years(result)),)
    return Document(
        "Population projection" + f": {result.area}" * bool(result.area),
        f"{result.name}, {year_label(grid.start)} to {year_label(grid.years[-1])}",
        (*result.sources.items(), ("Method", method_text(result))),
        (
            Section("Overview", tuple(overview)),
            Section("Uncertainty", _uncertainty(result, spread) if spread else ()),
            Section("Areas", _areas(project, scenario_id, by_area, area) if by_area else ()),
            Section(
                "Indicators",
                tuple(
                    content.indicator_table(result, title, names)
                    for title, names in _GROUPS.items()
                ),
            ),
            Section(
                "Population by age",
                tuple(
                    content.age_table(result, sex, every)
                    for sex in [None] * (len(sexes) > 1) + sexes
                ),
            ),
            Section(
                "Worksheet of the first period",
                tuple(content.worksheet(result, 0, sex) for sex in sexes),
            ),
            Section("Planning needs", needs_blocks * bool(project.needs and len(compared) == 1)),
            Section(THE_EVIDENCE, ())
            if area
            else evidence_section(project, result.area, scenario_id),
            footing_section(project, scenario_id),
            notes_section(
                *footing(project, scenario_id).notes,
                *result.notes,
                *(by_area.notes if by_area else ()),
                scenario.notes,
            ),
            advice_section(project, scenario_id),
        ),
    )


def _areas(
    project: Project, scenario_id: int, areas: AreasResult, area: AreaPath
) -> tuple[Block, ...]:
    if not areas.inside(area):
        return ()
    last = areas.projection.grid.periods
    table, mapped = (
        areas_table(areas, last, area),
        map_blocks(project, scenario_id, area, last, "population", 380),
    )
    return *(mapped or (Charts((ranking(table),), 440),)), table


def _uncertainty(result: ProjectionResult, spread: Uncertainty) -> tuple[Block, ...]:
    population = spread.indicators["population"]
    names = [
        name
        for name in content.indicator_names(result)
        if name not in content.ONLY_IF_ANY and name in spread.indicators
    ]
    last = len(spread.years) - 2  # the last year that starts a period
    measures = [
        (INDICATORS[name].label, spread.indicators[name])
        for name in names
        if not INDICATORS[name].places
    ]
    rates = [
        (INDICATORS[name].label, spread.indicators[name])
        for name in names
        if INDICATORS[name].places
    ]
    columns = content.bands_table("", spread.years, population).columns[1:]

    def in_last_period(title: str, named: Sequence[tuple[str, FloatArray]], places: int) -> Table:
        rows: list[list[Value]] = [[label, *bands[:, last].tolist()] for label, bands in named]
        figures = (Column(column.heading, places) for column in columns)
        return Table(f"{title} in {year_label(spread.years[last])}", (Column(""), *figures), rows)

    charts = (
        content.fan_chart("Population", spread.years, population),
        content.uncertain_pyramid(result, spread, last + 1),
    )
    return (
        Paragraph(f"From {len(spread.totals):,} draws. {HOW_TO_READ}"),
        Charts(charts, 215),
        content.bands_table("Population, with bands", spread.years, population),
        *[in_last_period("Rates", rates, 2)] * bool(rates),
        in_last_period("Counts and needs", [*measures, *spread.needs.items()], 0),
    )


def scenarios_compared(project: Project, scenario_ids: Sequence[int]) -> Document:
    results = of_each(projection, project, scenario_ids)
    charts = [content.indicator_chart(results, name) for name in _COMPARED]
    methods = {result.method for result in results}
    height = 190 + 11 * len(results)
    return Document(
        "Scenarios compared",
        ", ".join(dict.fromkeys(result.area for result in results if result.area)),
        (
            (
                "Source",
                "; ".join(dict.fromkeys(result.sources["Base population"] for result in results)),
            ),
            ("Method", "; ".join(dict.fromkeys(map(method_text, results)))),
        ),
        (
            Section(
                "Why the methods differ", (Paragraph(WHY_THE_PAPER_DIFFERS),) * (len(methods) > 1)
            ),
            Section(
                "Charts", (Charts(tuple(charts[:2]), height), Charts(tuple(charts[2:]), height))
            ),
            Section("Tables", tuple(content.comparison_table(results, name) for name in _COMPARED)),
            Section(
                "Assumptions",
                tuple(
                    Paragraph(f"{r.name}. " + " ".join(f"{k}: {v}." for k, v in r.sources.items()))
                    for r in results
                ),
            ),
        ),
    )
