"""Why a number is what it is: its formula, with the actual values, and where they came from."""

from typing import NamedTuple

import numpy as np

from projectionmanager.inference.olabode import BIRTHS_KEPT
from projectionmanager.model.data_set import year_label
from projectionmanager.model.life_table import LifeTableResult
from projectionmanager.model.projection import ProjectionResult
from projectionmanager.model.scenario import MigrationTiming, ProjectionMethod


class Explanation(NamedTuple):
    title: str
    steps: tuple[str, ...]
    sources: tuple[str, ...]


def _n(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:,.6g}"


def explain_life_table(
    result: LifeTableResult, symbol: str, year: int, sex: int, age: int
) -> Explanation:
    """The three numbers are positions in the table."""
    table = result.table
    when = f", {year_label(result.years[year])}" if result.years else ""
    title = f"{symbol} at age {table.ages.labels[age]}, {table.sexes[sex].label.lower()}{when}"

    def at(name: str, offset: int = 0) -> str:
        return _n(table.column(name)[year, sex, age + offset])

    n, last = table.ages.widths[age], len(table.ages) - 1
    formulas = {
        "mx": (
            "mx is the death rate, "
            f"{result.method[0].lower()}{result.method[1:].partition(', with')[0]}"
        ),
        "ax": (
            "ax is the years lived in the group by those who die in it, "
            f"with{result.method.partition(', with')[2].rstrip('.')}"
        ),
        "qx": (
            f"qx = n mx / (1 + (n − ax) mx) = {n} × {at('mx')} / (1 + ({n} − {at('ax')}) × "
            f"{at('mx')})"
        ),
        "px": f"px = 1 − qx = 1 − {at('qx')}",
        "lx": f"lx = l(x−n) × p(x−n) = {at('lx', -1)} × {at('px', -1)}"
        if age
        else "lx starts at the radix",
        "dx": f"dx = lx × qx = {at('lx')} × {at('qx')}",
        "ex": f"ex = Tx / lx = {at('Tx')} / {at('lx')}",
    }
    if n is None:
        by_rate = np.isclose(table.ax[year, sex, age] * table.mx[year, sex, age], 1)
        formulas |= {
            "qx": "Everyone in the open group dies in it",
            "Lx": f"In the open group Lx = lx / mx = {at('lx')} / {at('mx')}"
            if by_rate
            else f"By the paper's rule Lx = ax × lx = {at('ax')} × {at('lx')}",
            "Tx": "In the open group Tx = Lx",
            "Sx": "The open group's survival is part of the ratio in the row above",
            **({"ax": f"In the open group ax = 1 / mx = 1 / {at('mx')}"} if by_rate else {}),
        }
    else:
        survival = f"Sx = L(x+n) / Lx = {at('Lx', 1)} / {at('Lx')}"
        if age == last - 1:
            survival = f"Into the open group Sx = T(x+n) / Tx = {at('Tx', 1)} / {at('Tx')}"
        elif table.ages.starts[:4] == (0, 1, 5, 10) and age == 0:
            survival = (
                f"From birth to 0-4, Sx = (L0 + L1) / (5 l0) = ({at('Lx')} + {at('Lx', 1)}) / (5 × "
                f"{at('lx')})"
            )
        elif table.ages.starts[:4] == (0, 1, 5, 10) and age == 1:
            survival = (
                f"From 0-4 to 5-9, Sx = L5 / (L0 + L1) = {at('Lx', 1)} / ({at('Lx', -1)} + "
                f"{at('Lx')})"
            )
        elif n != table.ages.widths[age + 1]:
            survival = "There is no survival ratio between groups of different widths"
        formulas |= {
            "Lx": f"Lx = n l(x+n) + ax dx = {n} × {at('lx', 1)} + {at('ax')} × {at('dx')}",
            "Tx": f"Tx = Lx + T(x+n) = {at('Lx')} + {at('Tx', 1)}",
            "Sx": survival,
        }
    has_value = np.isfinite(table.column(symbol)[year, sex, age])
    steps = (formulas[symbol], *([f"{symbol} = {at(symbol)}"] if has_value else []))
    return Explanation(
        title, steps, (f"Data: {result.source}", f"Method: {result.method}", *result.notes)
    )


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
        steps = [f"This is the base population: {_n(value)}"]
    elif age is None:
        steps = _accounts(result, year - 1, list(sexes))
    else:
        steps = [step for own in sexes for step in _cohort(result, year - 1, own, age)]
        if len(sexes) > 1:
            steps.append(
                f"Together: {' + '.join(map(_n, population[year, :, age]))} = "
                f"{_n(population[year, :, age].sum())}"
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
        f"= {_n(start)} + {_n(births)} − {_n(deaths)} + {_n(migrants)}"
        + f" + {_n(adjustment)}" * bool(adjustment),
        f"= {_n(end)}",
    ]


def _births(result: ProjectionResult, period: int) -> str:
    run = result.projection
    pairs = [
        (w, f) for w, f in zip(run.exposed[period], run.components.asfr[period], strict=True) if f
    ]
    terms = " + ".join(f"{_n(women)} × {_n(rate)}" for women, rate in pairs[:7]) + " + ..." * (
        len(pairs) > 7
    )
    return (
        f"births = n × Σ women exposed × ASFR = {result.grid.step} × ({terms}) = "
        f"{_n(run.births_by_age[period].sum())}"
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
        share = "" if by_paper else f" × {_n(parts.birth_shares[period, sex])}"
        figures = f"{_n(run.births_by_age[period].sum())}{share} × {_n(survival)}"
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
            f"({_n(entering)} + {_n(early)})" if early else _n(entering)
        ) + f" × {_n(survival)}"
        entering += early
    rest = end - entering * survival
    if abs(rest) > 1e-9 * max(end, 1):
        words += " + net migrants at the end" + " and the adjustment to the whole" * bool(
            run.adjustment.any()
        )
        figures += f" + {_n(rest)}"
    return [*steps, f"{grid.sexes[sex].label} = {words}", f"= {figures} = {_n(end)}"]


def explain_worksheet(
    result: ProjectionResult, column: str, period: int, sex: int, age: int | None
) -> Explanation:
    """`column` is start, survival, end, exposed, asfr or births."""
    run, grid = result.projection, result.grid
    if column in ("start", "end"):
        return explain_population(result, period + (column == "end"), sex, age)
    if age is None:
        return explain_indicator(result, "births", period)
    exposed, asfr = _n(run.exposed[period, age]), _n(run.components.asfr[period, age])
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
            f"{_n(lived[into])} / {_n(below)} = {_n(lived[into] / below)}"
        ),
        "exposed": (
            f"The mean of {'the cohort' if by_paper else 'the women of this age'} at the start and "
            "the end: "
            f"({_n(women[0, max(age - by_paper, 0)])} + {_n(women[1, age])}) / 2"
            + ", with half the period's migrants added at the start"
            * bool(run.migrants[period].any() and run.components.timing == MigrationTiming.EVEN)
            + ", of whom half are women" * (grid.women_share < 1 and not by_paper)
            + f" = {exposed}"
        ),
        "asfr": f"The assumed births a year for each woman of this age: {asfr}",
        "births": (
            f"n × women exposed × ASFR = {grid.step} × {exposed} × {asfr} = "
            f"{_n(run.births_by_age[period, age])}"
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
        return _n(result.indicators[indicator][min(year + offset, grid.periods)])

    if name == "population":
        return explain_population(result, year, None, None)
    by_age, ages = run.population[year].sum(axis=0), grid.ages.x
    young, working, old = (
        _n(by_age[inside].sum()) for inside in (ages < 15, (ages >= 15) & (ages < 65), ages >= 65)
    )
    lived = f"({grid.step} × ({at('population')} + {at('population', 1)}) / 2)"
    period = min(year, grid.periods - 1)
    by_sex = " / ".join(map(_n, run.population[year].sum(axis=-1)))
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
        "tfr": f"n × Σ ASFR = {grid.step} × {_n(run.components.asfr[period].sum())}",
        "grr": (
            f"TFR × the share of births that are girls = {at('tfr')} × "
            f"{_n(run.components.birth_shares[period, -1] * grid.women_share)}"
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
