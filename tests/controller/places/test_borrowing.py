import numpy as np
import pandas as pd
import pytest

from projectionmanager.controller.places.nigeria import populations
from projectionmanager.knowledge.places import nigeria

TARABA = "State,Year,Male,Female\nTaraba,2006,1171931,1122869\n"


def summary(cli, *arguments):
    return cli.table("project", *arguments, "--show", "summary").set_index("year")


def test_the_states_are_as_published_with_no_pack(data):
    published = pd.read_csv(data / "figures" / "states_of_nigeria.csv", index_col="pcode")
    for place, own in populations().items():
        row = published.loc[place.code] if place.within else published.sum(numeric_only=True)
        by_age = own.values[0].sum(axis=0)
        assert [*own.totals()[0], by_age[:3].sum(), by_age[13:].sum()] == pytest.approx(
            list(row.filter(like="npc_2022")), abs=1
        )


def test_the_pack_gives_the_commissions_ages_and_lgas_that_sum_to_their_state(world):
    known = {place.label: own for place, own in populations().items()}
    assert len(known) == 1 + 37 + 773
    assert known["Nigeria / Abia"].values[0, 1, 0] == 335_552
    assert known["Nigeria"].everyone() == pytest.approx(216_783_381)
    lagos = [own.values for label, own in known.items() if label.startswith("Lagos /")]
    np.testing.assert_allclose(np.sum(lagos, axis=0), known["Nigeria / Lagos"].values)
    assert len(nigeria.lgas()) == 774


def test_a_state_has_its_own_fertility_alone_and_within_the_nation(cli):
    states = summary(cli, "--example", "nigeria-states")
    katsina, lagos = (summary(cli, "--place", name, "--to", 2050) for name in ("Katsina", "NG025"))
    assert (katsina.population[2022], lagos.population[2022]) == pytest.approx(
        (10_368_483, 13_491_804)
    )
    assert katsina.tfr[2022] / lagos.tfr[2022] == pytest.approx(5.7 / 3.2, rel=0.002)
    assert katsina.population[2050] == pytest.approx(20e6, rel=0.06)
    within = states.query("area == 'Katsina'").population
    np.testing.assert_allclose(katsina.population, within, rtol=0.01)
    converging = summary(cli, "--place", "Katsina", "--to", 2050, "--converge").tfr[2049]
    nation = states.query("area == 'Nigeria'").tfr[2049]
    assert nation < converging < katsina.tfr[2049]


def test_the_uns_total_and_what_is_said(cli):
    command = ("--place", "Nigeria", "--to", 2025)
    assert summary(cli, *command, "--total", "un").population[2025] == pytest.approx(
        237.53e6, rel=1e-3
    )
    said = cli("project", "--place", "Lagos", "--to", 2030).stderr
    for words in (
        "The UN's total is",
        "Mortality is the nation's",
        "less than the Commission's",
    ):
        assert words in said
    assert "Warning" not in said
    assert "--total needs" in cli.error("project", "--example", "nigeria", "--total", "un")


def test_tarabas_census_reaches_the_official_figure_with_no_number_typed(cli, write):
    command = (write(TARABA), "--to", 2022, "--rates-of", "Taraba")
    found = summary(cli, *command)
    assert found.population[2022] == pytest.approx(3_609_843, rel=0.05)
    assert found.e0_male[2007] == pytest.approx(50.0)
    assert not cli.warnings("project", *command)
    assert (
        "Demographic and Health Survey"
        in cli("project", *command, "--show", "inputs", "--format", "csv").stdout
    )
    capital = write("State,Year,Male,Female\nFCT,2006,733172,673067\n")
    assert "assumes migration" in cli.warnings(
        "project", capital, "--to", 2022, "--rates-of", "FCT"
    )


def test_the_users_own_wins_in_its_years_and_then_follows_the_place(cli, write):
    base = (write(TARABA), "--to", 2026, "--rates-of", "Taraba")
    borrowed = summary(cli, *base)
    rates = "".join(f"{age}-{age + 4},2006,0.2\n" for age in range(15, 50, 5))
    files = (write(f"Age,Year,ASFR\n{rates}", "f.csv"), write("Year,e0\n2006,60\n", "e.csv"))
    own = summary(cli, *files, *base)
    np.testing.assert_allclose(own.tfr, borrowed.tfr * 7 / borrowed.tfr[2006])
    assert (own.e0_male[2006] + own.e0_female[2006]) / 2 == pytest.approx(60)
    np.testing.assert_allclose(np.diff(own.e0_male), np.diff(borrowed.e0_male), atol=1e-4)
    assert not cli.warnings("project", *files, *base)
    assert "Mortality is the nation's" not in cli("project", *files, *base).stderr
    np.testing.assert_allclose(summary(cli, *base, "--tfr", 4).tfr.dropna(), 4)


def test_the_place_is_guessed_but_not_taken_unasked(cli, write):
    ages = "".join(
        f"Taraba,2006,{age}-{age + 4},{900 - 9 * age},{900 - 9 * age}\n" for age in range(0, 80, 5)
    )
    census = write(f"State,Year,Age,Male,Female\n{ages}Taraba,2006,80+,9,9\n")
    assert '--rates-of "Taraba State"' in cli.error("project", census, "--to", 2026)


def test_other_countries_from_any_year(cli, world, write):
    same = [summary(cli, option, "Ghana", "--to", 2050) for option in ("--place", "--country")]
    pd.testing.assert_frame_equal(*same)
    later = summary(cli, "--place", "Ghana", "--from", 2013, "--to", 2030).population
    assert later[2030] == pytest.approx(same[0].population[2030], rel=0.005)
    own = write(f"Year,Population\n2013,{later[2013]}\n")
    borrowed = summary(cli, own, "--rates-of", "Ghana", "--to", 2030).population
    assert borrowed[2030] == pytest.approx(later[2030], rel=0.01)


def test_a_name_in_doubt_is_asked_about(cli, world):
    def error(name):
        return cli.error("project", "--place", name, "--to", 2030)

    assert "Niger State; Niger (country)" in error("Niger")
    assert "Lagos / Surulere" in error("Surulere")
    assert "Kano State" in error("Kanno")
    assert "no population for Cross River / Bakassi" in error("Bakassi")
    for name, area in (
        ("Lagos/Ikeja", "Ikeja"),
        ("Niger (country)", "Niger"),
        ("Bauchi", "Bauchi"),
    ):
        assert set(cli.table("project", "--place", name, "--to", 2030).area) == {area}


def test_an_lga_says_which_pack_it_needs(cli):
    assert "need the reference pack nigeria" in cli.error("project", "--place", "Ikeja")


def test_the_users_states_are_warned_of_until_they_borrow_their_fertility(cli, data):
    states = data / "spreadsheets" / "nigeria_codps_2020_states.csv"
    command = ("--example", "nigeria", "--to", 2030, "--areas", states)
    assert "All 37 areas take the whole's" in cli.warnings("project", *command)
    assert "areas take" not in cli.warnings("project", *command, "--rates-of", "Nigeria")
    tfr = summary(cli, *command, "--rates-of", "Nigeria").loc[2025].set_index("area").tfr
    tfr.index = tfr.index.str.title()
    assert tfr["Katsina"] / tfr["Lagos"] == pytest.approx(5.7 / 3.2)


def test_any_ages_and_the_life_table_of_any_year(cli):
    command = ("project", "--example", "nigeria-states", "--to", 2030, "--only", "Kano")
    single = cli.table(*command).query("6 <= age <= 11").population.sum()
    assert cli.table(*command, "--ages", "6-11").population.sum() == pytest.approx(single)
    assert "not a range of ages" in cli.error(*command, "--ages", "11-6")
    for year, e0 in ((2027, 54.78), (2030, 54.78 + 0.6 * (55.44 - 54.78))):
        table = cli.table(*command, "--life-table", year)
        assert table.query("age == 0 and sex == 'male'").ex.item() == pytest.approx(e0, abs=0.01)
    assert "no life table for 2060" in cli.error(*command, "--life-table", 2060)
