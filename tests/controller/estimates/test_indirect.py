"""What is made of indirect estimates: life tables, scenarios, the evidence and advice."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from projectionmanager.controller.advice.consulting import advice, by_the_rules
from projectionmanager.controller.advice.following import followed
from projectionmanager.controller.advice.remedies import apply_remedy
from projectionmanager.controller.estimates.results import (
    estimated,
    explain_step,
    with_life_table_of,
    with_new_estimate,
    with_scenario_using,
)
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.controller.project import examples
from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.scenarios.results import projection
from projectionmanager.inference.data.regrouping import regroup_counts
from projectionmanager.inference.estimates.evidence import robust_line, widest_gap
from projectionmanager.inference.life_tables.life_table import life_table as life_table_of
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.inference.scenarios.outlook_fit import large_countries
from projectionmanager.model.advice import Remedy, RemedyOptions
from projectionmanager.model.ages import CHILDBEARING, Ages
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.estimates.estimate import INDIRECT, Measure, Method
from projectionmanager.model.estimates.evidence import Piece
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.scenarios.time_path import NO_PATH
from projectionmanager.model.sex import TWO_SEXES, Sex
from tests.helpers import nigeria

EXAMPLE = ("--example", "poor-register")


def with_balance():
    project = examples.example("poor-register")
    return project, *project.all(EstimateSpec)


def test_the_example_reaches_a_life_table_within_a_year_of_its_truth(cli):
    project, spec_id = with_balance()
    truth = [
        float(own)
        for own in re.search(r"e0 is (\S+) and (\d+\.\d)", project.items[spec_id].notes).groups()
    ]
    command = ("life-table", *EXAMPLE, "--show", "summary")
    assert (cli.table(*command).e0 > np.add(truth, 8)).all()
    assert "'s deaths seem to be registered" in cli.warnings(*command)
    assert cli.table(*command, "--correct-deaths").e0.tolist() == pytest.approx(truth, abs=1)
    assert not cli.warnings(*command, "--correct-deaths")


def test_a_register_that_is_two_fifths_complete_is_warned_of_and_corrected(cli, data):
    command = ("life-table", data / "cases/records/dp_half_registered.csv", "--show", "summary")
    assert "Only about 41%" in cli.warnings(*command)
    assert cli.table(*command, "--correct-deaths").e0.item() == pytest.approx(59.61, abs=0.6)


@given(st.floats(0.2, 1))
def test_completeness_is_in_proportion_to_the_deaths(share):
    project, spec_id = with_balance()
    project = project.replacing(spec_id, replace(project.items[spec_id], first_age=10, last_age=65))
    ((deaths_id, deaths),) = project.data(Kind.DEATHS).items()
    fewer = project.replacing(deaths_id, replace(deaths, values=share * deaths.values))
    one, other = (estimated(own, spec_id).fits[0] for own in (project, fewer))
    assert other.value(Measure.COMPLETENESS) == pytest.approx(
        share * one.value(Measure.COMPLETENESS)
    )
    np.testing.assert_allclose(other.made.values, one.made.values)


def test_corrected_deaths_follow_the_points_and_the_register():
    project, spec_id = with_balance()
    project, table_id = with_life_table_of(project, spec_id)
    assert with_life_table_of(project, spec_id) == (project, table_id)
    changed = project.replacing(spec_id, replace(project.items[spec_id], first_age=40))
    fresh = with_life_table_of(changed, spec_id)
    e0 = life_table(followed(project, changed), table_id).table.e0
    np.testing.assert_allclose(e0, life_table(*fresh).table.e0)
    assert not np.allclose(e0, life_table(project, table_id).table.e0)


def test_childrens_deaths_meet_their_own_mortality_if_that_is_known(cli, tmp_path):
    saved = tmp_path / "a.pmproj"
    cli("estimate", "growth-balance", *EXAMPLE, "--5q0", 0.15, "--correct", "--save", saved)
    table = cli.table(
        "life-table",
        saved,
        "--name",
        "Life table from corrected deaths, Example Valley",
        "--show",
        "summary",
    )
    assert table.filter(regex="5q0|q5").mean().item() == pytest.approx(0.15, abs=0.004)


def moved_town(migrants):
    """Nigeria's census, and the same ten years on with migrants of 20-29 in every year."""
    project, scenario_id = nigeria(end_year=2035, step=1, net_migration=NO_PATH, migration_id=None)
    by_age = np.zeros((2, 21))
    by_age[:, 4:6] = migrants / 4
    flow = DataSet(Kind.NET_MIGRATION, by_age, TWO_SEXES, Ages.regular(5, 100), years_covered=1)
    moving = project.adding(flow)
    moving = moving.replacing(
        scenario_id, replace(project.items[scenario_id], migration_id=moving.last_id)
    )
    run = projection(moving, scenario_id)
    base = project.items[project.items[scenario_id].base_id]
    later = replace(base, years=(2035,), values=run.by_age(5)[1][-1], name="Later")
    return project.adding(later), scenario_id, run


def test_migrants_are_found_and_carry_a_scenario_to_the_second_census():
    project, scenario_id, true = moved_town(1e6)
    project = with_new_estimate(project, Method.NET_MIGRATION, ())
    spec_id = project.last_id
    found = [
        own.value
        for fit in estimated(project, spec_id).fits
        for own in fit.rates
        if own.measure == Measure.NET_MIGRATION and own.age >= 10
    ]
    assert sum(found) == pytest.approx(1e7, rel=0.06)
    using = with_scenario_using(project, spec_id, scenario_id)
    assert projection(using, scenario_id).projection.totals[-1] == pytest.approx(
        true.projection.totals[-1], rel=0.01
    )


def test_missed_children_are_found_and_put_back():
    project = examples.example("nigeria")
    people, rates, mx = (
        next(iter(project.data(kind).values())) for kind in (Kind.POPULATION, Kind.ASFR, Kind.MX)
    )
    rates = replace(rates, years=(2023,), span=None, values=rates.values * 4.48 / 4.059)
    fewer = replace(people, values=people.values * np.where(people.ages.x < 5, 0.8, 1))
    for census, is_warned in ((people, False), (fewer, True)):
        own = new_project([census, rates, mx])
        assert ("children-missed" in {found.rule for found in advice(own, 1).findings}) == is_warned
    mended = apply_remedy(own, 1, Remedy.CORRECT_CHILDREN, RemedyOptions()).after
    assert mended.values[..., 0].sum() == pytest.approx(people.values[..., 0].sum(), rel=0.03)
    np.testing.assert_array_equal(mended.values[..., 1:], people.values[..., 1:])


def test_the_uns_complete_figures_draw_no_new_warning(world):
    """Each large country's censuses, with all the deaths and births of the UN's own rates."""
    ages, warned = Ages.regular(5, 85), set()
    new = {"deaths-incomplete", "children-missed", "sources-disagree"}
    at = world.index(2020)
    for place in large_countries(world, 2020):
        people, tables = (
            world.population[place],
            life_table_of(world.MORTALITY_AGES, TWO_SEXES, world.mx[place]),
        )
        mx = regroup_table(tables, world.POPULATION_AGES).mx
        between = sum(5 * mx[i] * np.sqrt(people[i] * people[i + 1]) for i in (at - 2, at - 1))

        def counts(kind, values, *when):
            return DataSet(
                kind, regroup_counts(world.POPULATION_AGES, values, ages), TWO_SEXES, ages, *when
            )

        asfr = world.fertility_pattern[place, at - 1] * world.tfr[place, at - 1] / 5
        rates = DataSet(Kind.ASFR, asfr, (Sex.FEMALE,), CHILDBEARING, (2015,), 5)
        for censuses, deaths in (
            (
                counts(Kind.POPULATION, people[at], (2020,)),
                counts(Kind.DEATHS, people[at] * mx[at - 1 : at + 1].mean(axis=0), (2020,)),
            ),
            (
                counts(Kind.POPULATION, people[[at - 2, at]], (2010, 2020)),
                counts(Kind.DEATHS, between, (2010,), 10),
            ),
        ):
            project = new_project([censuses, deaths, rates])
            found = {
                own.rule for item_id in (1, 2) for own in by_the_rules(project, item_id).findings
            }
            warned |= {(world.names[place], rule) for rule in found & new}
    assert warned == set()


def piece(item_id, year, value, se=None):
    return Piece(item_id, "", f"Source {item_id}", year, value, se, True)


def test_the_line_is_not_moved_by_one_wild_estimate():
    steady = [
        piece(i, year, 6 * 0.99 ** (year - 2000)) for i, year in enumerate(range(2000, 2021, 4))
    ]
    line = robust_line([*steady, piece(9, 2019, 9.0)])
    assert (line.level, np.exp(line.change)) == pytest.approx((6 * 0.99**20, 0.99))
    assert robust_line([piece(1, 2000, 4), piece(2, 2001, 9)])[2:] == pytest.approx((6, 0))
    assert widest_gap([piece(1, 2000, 4), piece(2, 2001, 6)]) == (1.5, "Source 2", "Source 1")
    assert widest_gap([piece(1, 2000, 4, 1), piece(2, 2001, 6)])[0] < 1.02
    assert widest_gap([piece(1, 2000, 4), piece(2, 2010, 6)]) is None


def test_published_levels_set_a_scenario_and_are_warned_of_if_they_disagree(cli, write, data):
    rows = "".join(
        f"{year},{6 * 0.98 ** (year - 2010):.4f},{150 * 0.97 ** (year - 2010):.2f}\n"
        for year in (2010, 2015, 2020)
    )
    levels = write(f"Year,TFR,Under-five mortality rate (per 1000 live births)\n{rows}")
    found = cli.table("estimate", "evidence", levels).query("method == 'line'")
    assert found.value.tolist() == pytest.approx([6 * 0.98**10, 0.15 * 0.97**10], rel=1e-3)
    command = (
        "project",
        data / "figures/nigeria_2025_population.csv",
        levels,
        "--from",
        2025,
        "--to",
        2040,
        "--step",
        1,
        "--from-evidence",
    )
    summary = cli.table(*command, "--show", "summary")
    # The census adds its own reverse survival to the published levels.
    assert summary.tfr[0] == pytest.approx(6 * 0.98**15, abs=0.1)
    assert summary.tfr[14] < summary.tfr[0] - 0.4
    first = cli.table(*command, "--life-table", 2025).query("age == 5").lx.mean()
    assert 1 - first / 1e5 == pytest.approx(0.15 * 0.97**15, abs=0.002)
    other = write("Year,5q0\n2014,0.06\n", "other.csv")
    assert "On child mortality" in cli.warnings(*command, other)


def test_the_evidence_leaves_out_what_is_distrusted(cli):
    every, less = (
        cli.table("estimate", "evidence", *EXAMPLE, *more).query("measure == 'tfr'")
        for more in ((), ("--distrust", "P/F"))
    )
    assert less.query("method.str.startswith('P/F')").flag.tolist() == ["left out"]
    assert less.value.iloc[-1] != every.value.iloc[-1]
    assert "No source is called" in cli.error("estimate", "evidence", *EXAMPLE, "--distrust", "x")


@pytest.mark.parametrize("method", [own for own in INDIRECT if own != Method.ORPHANHOOD])
def test_every_figure_is_explained(method):
    project = with_new_estimate(examples.example("poor-register"), method, ())
    result = estimated(project, project.last_id)
    fit = result.fits[-1]
    for step, row in (*product(fit.steps, range(len(fit.rows))), *product(fit.results, [None])):
        explanation = explain_step(result, fit, step, row)
        assert "nan" not in " ".join(explanation.steps).split()
        assert "Invented for this example" in " ".join(explanation.sources)


def test_what_is_said_of_choices_that_do_not_fit(cli):
    assert "--family is not used" in cli.warnings("estimate", "pf", *EXAMPLE, "--family", "north")
    assert "at least 3 points" in cli.error(
        "estimate", "growth-balance", *EXAMPLE, "--ages", "20-25"
    )
    assert "no point" in cli.warnings("estimate", "growth-balance", *EXAMPLE, "--ages", "5-85")
    assert "no coefficients for 'Up'" in cli.error(
        "estimate", "children-dead", *EXAMPLE, "--family", "up"
    )
    assert "whose mother is alive" in cli.error("estimate", "orphanhood", *EXAMPLE)
    assert "N[x-5] =" in cli("estimate", "growth-balance", *EXAMPLE, "--explain", "entry,20").stdout
