from dataclasses import replace

import numpy as np
import pytest

from projectionmanager.controller.project import examples
from projectionmanager.controller.scenarios.results import area_projections, projection
from projectionmanager.inference.areas.bases import fitted_ages, shifted_shares
from projectionmanager.inference.areas.migration import balanced
from projectionmanager.inference.areas.projection import area_result
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.scenarios.scenario import AreaPlan, Scenario
from tests.helpers import assert_balanced


def test_nigerias_states_sum_to_the_nation(cli, data, world):
    states = data / "spreadsheets" / "nigeria_codps_2020_states.csv"
    command = ("project", "--country", "Nigeria", "--from", 2020, "--to", 2050, "--areas", states)
    cells = cli.table(*command).pivot(
        index=["year", "sex", "age"], columns="area", values="population"
    )
    assert cells.shape == (7 * 2 * 21, 38)
    np.testing.assert_allclose(
        cells.drop(columns="Nigeria").sum(axis=1), cells["Nigeria"], rtol=1e-9
    )
    for _, own in cli.table(*command, "--show", "summary").groupby("area"):
        flows = own.births - own.deaths + own.net_migration + own.adjustment
        np.testing.assert_allclose(np.diff(own.population), flows[:-1], rtol=1e-9)


def with_levels(controlled=True, **levels):
    project = examples.example("nigeria-states")
    ((scenario_id, scenario),) = project.all(Scenario).items()
    scenario = replace(scenario, step=5, end_year=2052)
    ids = {data.area: i for i, data in project.data(Kind.POPULATION).items()}
    plans = {plan.key: plan for plan in scenario.areas}
    for name, own in levels.items():
        key = ids.get(name, name.replace("_", "-"))
        plans[key] = replace(plans.get(key, AreaPlan(zone=key)), **own)
    project = project.replacing(
        scenario_id, replace(scenario, areas=tuple(plans.values()), controlled=controlled)
    )
    whole, result = projection(project, scenario_id), area_projections(project, scenario_id)
    assert_balanced(result.projection)
    return (
        whole,
        result,
        {
            path[-1]: area_result(whole, result, path).indicators
            for path in (*result.zones, *result.paths)
        },
    )


def test_an_area_has_its_own_level_or_its_zones_or_what_the_whole_leaves():
    whole, result, found = with_levels(North_West={"tfr": 6.0}, Kano={"tfr": 5.0, "e0_male": 50.0})
    assert [found[name]["tfr"][0] for name in ("Kano", "Sokoto")] == pytest.approx([5, 6])
    # The areas with only a borrowed level make up the whole's births.
    assert found["Lagos"]["tfr"][0] / found["Yobe"]["tfr"][0] == pytest.approx(3.2 / 7.5, rel=0.002)
    np.testing.assert_allclose(result.projection.births.sum(axis=0), whole.projection.births)
    np.testing.assert_allclose(
        result.projection.deaths.sum(axis=0), whole.projection.deaths, rtol=1e-3
    )
    tfr, e0 = whole.indicators["tfr"], whole.indicators["e0_male"]
    assert found["Kano"]["tfr"][3] == pytest.approx(tfr[3] * 5 / tfr[0])
    assert found["Kano"]["e0_male"][3] == pytest.approx(e0[3] - e0[0] + 50)
    assert 5 < found["North-West"]["tfr"][0] < 6
    assert found["Sokoto"]["median_age"][0] < found["Lagos"]["median_age"][0]
    np.testing.assert_allclose(
        result.projection.population.sum(axis=0), whole.projection.population
    )


def test_earlier_totals_are_given_ages_and_carried_to_the_base_year(cli, write):
    path = write("State,Year,Male,Female\nNorth,2006,37e6,36e6\nSouth,2006,34e6,33e6\n")
    command = ("project", "--example", "nigeria", "--to", 2030, "--areas", path)
    people = cli.table(*command).query("year == 2025").groupby("area").population.sum()
    assert people["North"] / people["Nigeria"] == pytest.approx(73 / 140, rel=1e-3)
    assert "counted in 2006" in cli(*command).stderr


def test_without_control_the_areas_go_their_own_way():
    whole, result, _ = with_levels(controlled=False, Kano={"tfr": 7.0})
    assert not result.projection.adjustment.any()
    assert result.projection.totals.sum(axis=0)[-1] > whole.projection.totals[-1]


def test_internal_migration_nets_to_zero():
    whole, result, found = with_levels(Lagos={"net_migration": 200_000.0})
    np.testing.assert_allclose(
        result.projection.migrants.sum(axis=0), whole.projection.migrants, atol=1
    )
    assert found["Lagos"]["net_migration"][0] == pytest.approx(1e6, rel=0.01)
    assert list(balanced(np.array([30.0, 10, -20]), np.ones(3))) == [15, 5, -20]


def test_fitting_ages_and_shifting_shares_by_hand():
    fitted = fitted_ages(
        np.array([[[4.0, 1]], [[1, 1]]]), np.array([[30.0], [30]]), np.array([[30.0, 30]])
    )
    np.testing.assert_allclose(fitted[:, 0], [[20, 10], [10, 20]])
    shares = shifted_shares(np.array([1990, 2000]), np.array([[50.0, 60], [50, 40]]), 2010)
    np.testing.assert_allclose(shares, np.array([0.72, 0.32]) / 1.04)


def test_a_few_areas_are_not_inflated_to_the_whole(cli, write):
    path = write("State,Year,Male,Female\nKano,2025,8000000,8000000\nLagos,2025,7000000,7000000\n")
    found = cli.table(
        "project", "--example", "nigeria", "--to", 2030, "--areas", path, "--show", "summary"
    ).query("year == 2025")
    assert found.set_index("area").population.to_dict() == pytest.approx(
        {"Nigeria": 237_527_780, "Kano": 16e6, "Lagos": 14e6, "Rest of Nigeria": 207_527_780}
    )


def test_levels_from_a_file(cli, write):
    path = write("State,TFR,e0 male\nKANO,6.5,50\nAtlantis,2,80\n")
    command = ("project", "--example", "nigeria-states", "--area-levels", path, "--show", "summary")
    assert cli.table(*command).query("area == 'Kano'").iloc[0][
        ["tfr", "e0_male"]
    ].tolist() == pytest.approx([6.5, 50])
    assert "Atlantis" in cli(*command).stderr
