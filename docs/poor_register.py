"""Invent the example of two censuses and a poor register: python docs/poor_register.py

A stable population is carried on for forty years while its fertility and mortality fall. Its
censuses, its register and its women's reports then have the faults that real ones have.
"""

from pathlib import Path

import numpy as np

from projectionmanager.inference.life_tables.life_table import life_table, survival_ratios
from projectionmanager.inference.life_tables.models import log_quadratic_rates
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.knowledge import constants
from projectionmanager.model.ages import Ages
from projectionmanager.model.sex import TWO_SEXES

TARGET = Path(__file__).parent.parent / "resources" / "examples" / "poor-register.toml"
SINGLE, FIVE, ABRIDGED = Ages.regular(1, 100), Ages.regular(5, 85), Ages.abridged(85)
FIRST, SECOND = 2010, 2020
REGISTERED = np.array([0.62, 0.55])[:, None]  # of males' deaths, and of females'
FIRST_COVERAGE, BIRTHS_REPORTED = 0.98, 0.8


def table_of(year):
    child = np.interp(year, [1990, 2020], [0.19, 0.10]) * np.array([1.07, 0.93])
    model = constants.log_quadratic()
    return regroup_table(
        life_table(model.ages, TWO_SEXES, log_quadratic_rates(model, TWO_SEXES, np.log(child))),
        SINGLE,
    )


def fertility_of(year):
    shape = np.clip(SINGLE.x - 13.5, 0, None) ** 1.7 * np.clip(49.5 - SINGLE.x, 0, None) ** 2.6
    return np.interp(year, [2005, 2020], [6.2, 5.6]) * shape / shape.sum()


def grouped(counts, ages):
    return np.add.reduceat(counts, ages.starts, axis=-1)


def history():
    """People at the middle of each year, and the deaths of the year that follows."""
    people, found = np.ones((2, len(SINGLE))), {}
    for year in range(1800, SECOND + 1):
        table = table_of(max(year + 0.5, 1990))
        survival, later = survival_ratios(table, SINGLE), np.zeros_like(people)
        later[:, 1:] = people[:, :-1] * survival[:, 1:]
        later[:, -1] += people[:, -1] * survival[:, -1]
        births = fertility_of(year + 0.5) @ (people[1] + later[1]) / 2
        later[:, 0] = births * np.array([1.05, 1]) / 2.05 * survival[:, 0]
        found[year], people = (people, table.mx * (people + later) / 2), later
    scale = 4e6 / found[SECOND][0].sum()
    return {year: (scale * own, scale * died) for year, (own, died) in found.items()}


def children_reported():
    """Ever born and dead, for each woman of each age at the second census."""
    born, dead = np.zeros((2, 50))
    tables = {ago: table_of(SECOND - ago) for ago in range(50)}
    for age in range(50):
        for ago in range(age + 1):
            births = fertility_of(SECOND - ago)[age - ago] * (1 if ago else 0.5)
            alive = np.interp(max(ago, 0.25), SINGLE.x, tables[ago].lx.mean(axis=0) / 1e5)
            born[age] += births
            dead[age] += births * (1 - alive)
    return born, dead


def main():
    chance, past = np.random.default_rng(2020), history()
    women, (born, dead) = past[SECOND][0][1, :50], children_reported()
    recent = np.convolve(fertility_of(SECOND - 0.5), [0.5, 0.5])[:50] * BIRTHS_REPORTED
    true_deaths = sum(past[year][1] for year in range(FIRST, SECOND))
    exposure = sum((past[year][0] + past[year + 1][0]) / 2 for year in range(FIRST, SECOND))
    male, female = life_table(SINGLE, TWO_SEXES, true_deaths / exposure).e0
    counts = np.array([FIRST_COVERAGE * past[FIRST][0], past[SECOND][0]])
    misplaced = np.exp(chance.normal(0, 0.008, (2, 2, len(FIVE))))
    censuses = (grouped(counts, FIVE) * misplaced).round().astype(int).swapaxes(0, 1)
    deaths = chance.poisson(grouped(true_deaths, ABRIDGED) * REGISTERED)

    def section(key, kind, years, ages, more="", **figures):
        lines = [
            f"[data.{key}]",
            f'kind = "{kind}"',
            f"years = {years}",
            f"ages = {list(ages)}",
            *filter(None, [more]),
        ]
        return "\n".join(lines + [f"{sex} = {own.tolist()}" for sex, own in figures.items()])

    def of_mothers(kind, each, more=""):
        figures = grouped(women * each, Ages(tuple(range(15, 50, 5)))).round().astype(int)
        sex = "both" if kind == "births" else "female"
        return section(kind, kind, [SECOND], range(15, 50, 5), f"end = 50{more}", **{sex: figures})

    parts = [
        "# Written by docs/poor_register.py.\n"
        'title = "Two censuses and a poor register"\n'
        'summary = "Invented, with a known truth: from incomplete deaths to a life table"\n'
        'credit = "Invented for this example"\n'
        'area = "Example Valley"',
        section(
            "censuses",
            "population",
            [FIRST, SECOND],
            FIVE.starts,
            male=censuses[0],
            female=censuses[1],
        ),
        section(
            "deaths",
            "deaths",
            [FIRST],
            ABRIDGED.starts,
            "span = 10",
            male=deaths[0],
            female=deaths[1],
        ),
        of_mothers("women", 1),
        of_mothers("children_ever_born", born),
        of_mothers("children_dead", dead),
        of_mothers("births", recent, "\nbefore_count = true"),
        '[life_tables.reported]\nname = "Life table as registered"\n'
        'mortality_id = "deaths"\npopulation_id = "censuses"',
        '[estimates.balance]\nmethod = "growth-balance"\nlead_id = "deaths"\n'
        f'notes = "The truth: {REGISTERED[0, 0]:.0%} of male deaths are registered '
        f"and {REGISTERED[1, 0]:.0%} of female, "
        f"and e0 is {male:.1f} and {female:.1f}. "
        f'The TFR in {SECOND} is 5.6, and 5q0 is 0.10."',
    ]
    TARGET.write_text("\n\n".join(parts) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
