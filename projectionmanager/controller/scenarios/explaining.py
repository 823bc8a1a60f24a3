"""The working of a figure in a projection."""

import numpy as np

from projectionmanager.controller.explanation import Explanation, figure
from projectionmanager.inference.scenarios.olabode import BIRTHS_KEPT
from projectionmanager.model.dates import year_label
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.scenario import MigrationTiming, ProjectionMethod


def explain_population(
    result: ProjectionResult, year: int, sex: int | None, age: int | None
) -> Explanation:
    """Positions in the projection; None for the sum over the sexes or the ages."""
    grid, population = result.grid, result.projection.population
    who = "all" if sex is None else grid.sexes[sex].label.lower()
    title = f"Population in {year_label(grid.years[year])}: {who}" + (
        "" if age is None else f" aged {grid.ages.labels[age]}"
    )
    sexes = range(len(grid.sexes)) if sex is None else [sex]
    if year == 0:
        value = population[0, sexes].sum() if age is None else population[0, sexes, age].sum()
        steps = [f"This is the base population: {figure(value)}"]
    elif age is None:
        steps = _accounts(result, year - 1, list(sexes))
    else:
        steps = [step for own in sexes for step in _cohort(result, year - 1, own, age)]
        if len(sexes) > 1:
            steps.append(
                f"Together: {' + '.join(map(figure, population[year, :, age]))} = "
                f"{figure(population[year, :, age].sum())}"
            )
    return Explanation(title, tuple(steps), _sources(result))


def _sources(result: ProjectionResult) -> tuple[str, ...]:
    return tuple(f"{part}: {source}" for part, source in result.sources.items())


def _accounts(result: ProjectionResult, period: int, sexes: list[int]) -> list[str]:
    run = result.projection
    start, end = run.population[period : period + 2, sexes].sum(axis=(1, 2))
    births, deaths, migrants, adjustment = (
        flow[period, sexes].sum() for flow in (run.births, run.deaths, run.migrants, run.adjustment)
    )
    return [
        "end = start + births − deaths + net migrants"
        + " + adjustment to the whole" * bool(adjustment),
        f"= {figure(start)} + {figure(births)} − {figure(deaths)} + {figure(migrants)}"
        + f" + {figure(adjustment)}" * bool(adjustment),
        f"= {figure(end)}",
    ]


def _births(result: ProjectionResult, period: int) -> str:
    run = result.projection
    pairs = [
        (w, f) for w, f in zip(run.exposed[period], run.components.asfr[period], strict=True) if f
    ]
    terms = " + ".join(
        f"{figure(women)} × {figure(rate)}" for women, rate in pairs[:7]
    ) + " + ..." * (len(pairs) > 7)
    return (
        f"births = n × Σ women exposed × ASFR = {result.grid.step} × ({terms}) = "
        f"{figure(run.births_by_age[period].sum())}"
    )


def _cohort(result: ProjectionResult, period: int, sex: int, age: int) -> list[str]:
    run, grid, by_paper = result.projection, result.grid, result.method == ProjectionMethod.OLABODE
    parts, labels = run.components, grid.ages.labels
    start, end = run.population[period, sex], run.population[period + 1, sex, age]
    survival, steps = parts.survival[period, sex, age], []
    if age == 0:
        entering = run.births[period, sex]
        steps.append(_births(result, period))
        words = (
            f"births × the paper's factor of {BIRTHS_KEPT}"
            if by_paper
            else "births × this sex's share × L0 / (n l0)"
        )
        share = "" if by_paper else f" × {figure(parts.birth_shares[period, sex])}"
        figures = f"{figure(run.births_by_age[period].sum())}{share} × {figure(survival)}"
    else:
        groups = [age - 1, age] if age == len(labels) - 1 and not by_paper else [age - 1]
        entering, early = start[groups].sum(), 0.0
        if parts.timing == MigrationTiming.EVEN and not by_paper:
            moves = 0 * start if parts.migrants is None else parts.migrants[period, sex]
            if parts.migration_rates is not None:
                moves = moves + grid.step * start * parts.migration_rates[period, sex]
            early = np.maximum(moves / 2, -start)[groups].sum()
        ratio = "px" if by_paper else "T(x+n) / Tx" if len(groups) > 1 else "L(x+n) / Lx"
        words = (
            f"those aged {' and '.join(labels[i] for i in groups)} in "
            f"{year_label(grid.years[period])}"
        )
        words = (
            f"({words} + half their net migrants)" if early else words
        ) + f" × the survival ratio, {ratio}"
        figures = (
            f"({figure(entering)} + {figure(early)})" if early else figure(entering)
        ) + f" × {figure(survival)}"
        entering += early
    rest = end - entering * survival
    if abs(rest) > 1e-9 * max(end, 1):
        words += " + net migrants at the end" + " and the adjustment to the whole" * bool(
            run.adjustment.any()
        )
        figures += f" + {figure(rest)}"
    return [*steps, f"{grid.sexes[sex].label} = {words}", f"= {figures} = {figure(end)}"]


def explain_worksheet(
    result: ProjectionResult, column: str, period: int, sex: int, age: int | None
) -> Explanation:
    """`column` is start, survival, end, exposed, asfr or births."""
    run, grid = result.projection, result.grid
    if column in ("start", "end"):
        return explain_population(result, period + (column == "end"), sex, age)
    if age is None:
        return explain_indicator(result, "births", period)
    exposed, asfr = figure(run.exposed[period, age]), figure(run.components.asfr[period, age])
    by_paper, women = (
        result.method == ProjectionMethod.OLABODE,
        run.population[period : period + 2, -1],
    )
    into = min(age + 1, len(grid.ages) - 1)
    lived = np.add.reduceat(
        result.mortality.Lx[period, sex], np.searchsorted(result.mortality.ages.x, grid.ages.x)
    )
    below = lived[into - 1 :].sum() if into == len(grid.ages) - 1 else lived[age]
    steps = {
        "survival": (
            (
                "The px of this age group in the life table, with 55-59 and 60-64 exchanged as in "
                "the paper, and 0 in the open group"
            )
            if by_paper
            else "The person-years of the next group over those of this one (Tx, for the last "
            "two), in the period's life table: "
            f"{figure(lived[into])} / {figure(below)} = {figure(lived[into] / below)}"
        ),
        "exposed": (
            f"The mean of {'the cohort' if by_paper else 'the women of this age'} at the start and "
            "the end: "
            f"({figure(women[0, max(age - by_paper, 0)])} + {figure(women[1, age])}) / 2"
            + ", with half the period's migrants added at the start"
            * bool(run.migrants[period].any() and run.components.timing == MigrationTiming.EVEN)
            + ", of whom half are women" * (grid.women_share < 1 and not by_paper)
            + f" = {exposed}"
        ),
        "asfr": f"The assumed births a year for each woman of this age: {asfr}",
        "births": (
            f"n × women exposed × ASFR = {grid.step} × {exposed} × {asfr} = "
            f"{figure(run.births_by_age[period, age])}"
        ),
    }
    return Explanation(
        f"Age {grid.ages.labels[age]}, from {year_label(grid.years[period])}",
        (steps[column],),
        _sources(result),
    )


def explain_indicator(result: ProjectionResult, name: str, year: int) -> Explanation:
    run, grid = result.projection, result.grid

    def at(indicator: str, offset: int = 0) -> str:
        return figure(result.indicators[indicator][min(year + offset, grid.periods)])

    if name == "population":
        return explain_population(result, year, None, None)
    by_age, ages = run.population[year].sum(axis=0), grid.ages.x
    young, working, old = (
        figure(by_age[inside].sum())
        for inside in (ages < 15, (ages >= 15) & (ages < 65), ages >= 65)
    )
    lived = f"({grid.step} × ({at('population')} + {at('population', 1)}) / 2)"
    period = min(year, grid.periods - 1)
    by_sex = " / ".join(map(figure, run.population[year].sum(axis=-1)))
    formulas = {
        "births": _births(result, period)
        + ("" if at("births") == at("births_both_sexes") else ", of whom girls:"),
        "deaths": (
            f"start + births + net migrants + adjustment − end = {at('population')} + "
            f"{at('births')} + {at('net_migration')} + {at('adjustment')} − {at('population', 1)}"
        ),
        "natural_increase": f"births − deaths = {at('births')} − {at('deaths')}",
        "crude_birth_rate": f"1,000 × births / person-years = 1,000 × {at('births')} / {lived}",
        "crude_death_rate": f"1,000 × deaths / person-years = 1,000 × {at('deaths')} / {lived}",
        "natural_increase_rate": (
            f"1,000 × natural increase / person-years = 1,000 × {at('natural_increase')} / {lived}"
        ),
        "net_migration_rate": (
            f"1,000 × net migrants / person-years = 1,000 × {at('net_migration')} / {lived}"
        ),
        "growth_rate": (
            f"100 × ln(end / start) / n = 100 × ln({at('population', 1)} / {at('population')}) / "
            f"{grid.step}"
        ),
        "doubling_time": f"100 × ln 2 / growth rate = 69.3147 / {at('growth_rate')}",
        "tfr": f"n × Σ ASFR = {grid.step} × {figure(run.components.asfr[period].sum())}",
        "grr": (
            f"TFR × the share of births that are girls = {at('tfr')} × "
            f"{figure(run.components.birth_shares[period, -1] * grid.women_share)}"
        ),
        "nrr": (
            "Σ ASFR × Lx / l0 × the share of girls: "
            f"the GRR, {at('grr')}, less the daughters of women who die first"
        ),
        "mean_age_of_childbearing": "Σ middle of each age group × ASFR / Σ ASFR",
        "median_age": (
            f"The age below which lie half of {at('population')}, by a straight line within its "
            "group"
        ),
        "dependency_ratio": (
            f"100 × (under 15 + 65 and over) / aged 15-64 = 100 × ({young} + {old}) / {working}"
        ),
        "child_dependency_ratio": f"100 × under 15 / aged 15-64 = 100 × {young} / {working}",
        "old_age_dependency_ratio": f"100 × 65 and over / aged 15-64 = 100 × {old} / {working}",
        "e0_adjustment": (
            "e0 at the survival ratios that make the areas' deaths sum to the whole's, less the "
            "area's own e0"
        ),
        "sex_ratio": f"100 × males / females = 100 × {by_sex}",
        "net_migration": (
            f"The assumed net migrants, plus {at('emigration_trimmed')} emigrants who were not "
            "there to leave"
        ),
    }
    usual = (
        "T0 / l0 in the period's life table"
        if name.startswith("e0")
        else "The sum over all ages and sexes"
    )
    has_value = np.isfinite(result.indicators[name][year])
    steps = (
        (formulas.get(name, usual), f"= {at(name)}")
        if has_value
        else ("This has no value in this year.",)
    )
    return Explanation(
        f"{name.replace('_', ' ')} in {year_label(grid.years[year])}", steps, _sources(result)
    )


def explain_group(
    result: ProjectionResult, year: int, sex: int | None, row: int, width: int
) -> Explanation:
    """A row of the table by age, in groups of this width; the row after them is the total."""
    ages, grid = result.by_age(width)[0], result.grid
    if row >= len(ages) or ages == grid.ages:
        return explain_population(result, year, sex, row if row < len(ages) else None)
    single = np.flatnonzero(
        (grid.ages.x >= ages.x[row]) & (grid.ages.x < ages.x[row] + ages.n[row])
    )
    people = result.projection.population[year]
    counts = (people.sum(axis=0) if sex is None else people[sex])[single]
    first = explain_population(result, year, sex, int(single[0]))
    steps = (
        f"The single years of age add up: {' + '.join(f'{own:,.0f}' for own in counts)} = "
        f"{counts.sum():,.0f}.",
        f"Each arises as the first does. {first.title}:",
        *first.steps,
    )
    return Explanation(
        f"Aged {ages.labels[row]} in {year_label(grid.years[year])}", steps, first.sources
    )
