"""The indirect methods on published examples, written as ordinary tables."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

FIRST, SECOND = "Population 10 October 2001", "Population 15 February 2007"


def labels(starts, is_open=True):
    found = [f"{age}-{age + 4}" for age in starts]
    return [*found[:-1], f"{list(starts)[-1]}+"] if is_open else found


@pytest.fixture
def table(data, write):
    def rewritten(name, headings, is_open=True):
        given = pd.read_csv(data / "estimation" / name)
        own = given[list(headings)].rename(columns=headings)
        own.insert(0, "Age", labels(given.age, is_open))
        return write(own.to_csv(index=False), Path(name).name)

    return rewritten


def values(cli, measure, *arguments):
    return cli.table("estimate", *arguments).query("measure == @measure").value.tolist()


def test_el_salvador(cli, table):
    headings = {"women": "Female population 5 May 1961", "deaths": "Female deaths 1961"}
    path = table("death-registration/el_salvador_1961_females.csv", headings)
    for ages in ((), ("--ages", "5-65")):
        assert values(cli, "completeness", "growth-balance", path, *ages) == pytest.approx(
            [0.81610523], abs=1e-7
        )
    command = ("extinct-generations", path)
    assert values(cli, "completeness", *command, "--open-expectancy", 7.75609433) == pytest.approx(
        [0.876846], abs=1e-5
    )
    assert values(cli, "completeness", *command) == pytest.approx([0.8768], abs=0.01)
    assert not cli.warnings("estimate", "growth-balance", path)


@pytest.fixture
def two_censuses(table):
    def path_of(case):
        if case == "mozambique":
            headings = {
                "first": "Population 1997",
                "second": "Population 2007",
                "deaths_a_year": "Deaths per year",
            }
            return table("death-registration/mozambique_females.csv", headings)
        headings = {"first": FIRST, "second": SECOND, "deaths": "Deaths 2001-2007"}
        headings |= {"net_migrants": "Net migrants 2001-2007"} if case == "south_africa" else {}
        return table("death-registration/south_africa_males.csv", headings)

    return path_of


def test_generalized_growth_balance(cli, data, two_censuses):
    for own in pd.read_csv(data / "estimation/death-registration/expected_ggb.csv").itertuples():
        options = ("--ages", f"{own.from_age}-{own.to_age}", "--line", own.line.replace("_", "-"))
        found = (
            cli.table("estimate", "growth-balance", two_censuses(own.case), *options)
            .set_index("measure")
            .value
        )
        assert found[
            ["completeness", "intercept", "slope", "census_coverage"]
        ].tolist() == pytest.approx(
            [own.completeness, own.intercept, own.slope, own.k1_over_k2], abs=1e-7
        )
    assert values(
        cli, "completeness", "growth-balance", two_censuses("south_africa")
    ) == pytest.approx([0.905992], abs=1e-6)


def test_synthetic_extinct_generations(cli, data, two_censuses):
    ways = {
        "plain": "as-counted",
        "growth_plus_ggb_intercept": "adjust-growth",
        "first_census_adjusted": "adjust-first",
    }
    for own in pd.read_csv(data / "estimation/death-registration/expected_seg.csv").itertuples():
        options = (
            "--ages",
            f"{own.from_age}-{own.to_age}",
            "--open-expectancy",
            own.e_open,
            "--censuses",
            ways[own.variant],
        )
        found = values(cli, "completeness", "extinct-generations", two_censuses(own.case), *options)
        # Mozambique's adjustment comes from a balance on other ages than those proposed here.
        if own.case != "mozambique" or own.variant == "plain":
            assert found == pytest.approx([own.mean], abs=1e-7)
    assert "not seem equally complete" in cli.warnings(
        "estimate", "extinct-generations", two_censuses("south_africa")
    )


def test_undated_deaths_are_of_the_interval_only_if_they_cannot_be_of_a_year(cli, table):
    headings = {"first": FIRST, "second": SECOND, "deaths": "Deaths"}
    path = table("death-registration/south_africa_males.csv", headings)
    assert values(cli, "completeness", "growth-balance", path) == pytest.approx(
        [0.933919], abs=1e-6
    )
    headings = {"first": "Population 1997", "second": "Population 2007", "deaths_a_year": "Deaths"}
    command = (
        "growth-balance",
        table("death-registration/mozambique_females.csv", headings),
        "--ages",
        "15-60",
    )
    assert values(cli, "completeness", *command) == pytest.approx([0.629098], abs=1e-6)
    assert "taken to be of one year" in cli.warnings("estimate", *command)


def test_bangladesh_by_p_over_f(cli, data, table):
    printed = pd.read_csv(data / "estimation/fertility/pf_bangladesh_1974.csv")
    path = table(
        "fertility/pf_bangladesh_1974.csv", {"parity": "Mean parity", "asfr": "ASFR"}, False
    )
    assert values(cli, "tfr", "pf", path) == pytest.approx([7.23826], abs=1e-5)
    assert values(cli, "asfr", "pf", path) == pytest.approx(printed.adjusted_asfr.tolist())
    assert values(cli, "tfr", "pf", path, "--age-at", "birth") == pytest.approx([7.67218], abs=1e-5)


def test_malawi_by_gompertz(cli, data):
    path = data / "estimation/fertility/malawi_2008.csv"
    assert values(cli, "tfr", "gompertz", path) == pytest.approx([5.97468], abs=1e-5)
    for own in pd.read_csv(path.with_name("expected_gompertz_malawi.csv")).itertuples():
        options = (
            "--ages",
            f"15-{own.last_group[:2]}",
            "--age-at",
            "survey" if own.shift else "birth",
        )
        found = cli.table("estimate", "gompertz", path, *options).value
        assert found.tolist() == pytest.approx([*own[-9:], own.alpha, own.beta], abs=1e-8)


def test_the_reverse_survival_series(cli, data, write):
    folder = data / "estimation" / "fertility"
    children, women = (
        pd.read_csv(folder / f"reverse_survival_{own}.csv") for own in ("children", "women")
    )
    women["Age"] = labels(women.age, False)

    def file(name, rows, headings):
        return write(
            rows[list(headings)].dropna().rename(columns=headings).to_csv(index=False),
            f"{name}.csv",
        )

    files = (
        file("children", children, {"age": "Age", "children": "Population 3 March 2008"}),
        file("women", women, {"Age": "Age", "women": "Female population 3 March 2008"}),
        file("young", children, {"age": "Age", "standard_lx": "lx"}),
        file("adult", women, {"age": "Age", "standard_lx": "Female lx"}),
        file(
            "rates",
            women[:8],
            {
                "Age": "Age",
                "asfr_recent": "ASFR 2 September 2007",
                "asfr_earlier": "ASFR 2 September 1993",
            },
        ),
    )
    levels = write(
        "Year,5q0,45q15 female\n1995,0.1189,0.2674\n2000,0.1008,0.2290\n2005,0.0683,0.1946\n"
    )
    printed = pd.read_csv(folder / "expected_reverse_survival.csv")
    for more in ([levels], ["--5q0", "0.0683,0.1008,0.1189", "--45q15", "0.1946,0.2290,0.2674"]):
        found = cli.table("estimate", "reverse-survival", *files, *more).query("measure == 'tfr'")
        np.testing.assert_allclose(found.value, printed.tfr, rtol=2e-5)
        np.testing.assert_allclose(found.year, printed.year, atol=0.006)


def test_trussells_four_families(cli, data):
    folder = data / "estimation" / "child-and-adult-mortality"
    for family, own in pd.read_csv(folder / "expected_trussell_bangladesh.csv").groupby("family"):
        command = (
            "children-dead",
            folder / "bangladesh_1974_children.csv",
            "--year",
            1974.3,
            "--family",
            family.lower(),
        )
        found = cli.table("estimate", *command).set_index("measure")
        np.testing.assert_allclose(found.value["qx"], own.q, atol=1e-9)
        np.testing.assert_allclose(found.start["qx"], 1974.3 - own.years_before_survey, atol=1e-7)
        # The peer's table has two digits exchanged, on which South's second value rests.
        slip = (own.family == "South") & (own.mother_age == 20)
        np.testing.assert_allclose(found.value["u5mr"][~slip.values], own.q5[~slip], atol=1e-9)


def test_iraqs_orphans(cli, data, table):
    name = "child-and-adult-mortality/orphanhood_iraq_1997.csv"
    printed, path = (
        pd.read_csv(data / "estimation" / name),
        table(name, {"mother_alive": "Proportion with mother alive"}, False),
    )
    found = cli.table("estimate", "orphanhood", path, "--mean-age", 28.2807464, "--year", 1997.79)
    np.testing.assert_allclose(found.value, printed.q45_15, atol=1e-8)
    np.testing.assert_allclose(found.year, printed.printed_date, atol=0.06)
    assert "mean age of childbearing is not known" in cli.warnings("estimate", "orphanhood", path)
    path.write_text(path.read_text() + "\nMean age at childbearing: 28.28\n")
    assert values(cli, "45q15", "orphanhood", path) == pytest.approx(
        printed.q45_15.tolist(), abs=1e-4
    )


@pytest.mark.parametrize("direction", ["forward", "reverse", "average"])
def test_bombays_migrants_from_the_table_as_printed(cli, data, direction):
    path = data / "estimation/two-censuses/bombay_1941_1951.csv"
    found = cli.table("estimate", "net-migration", path, "--direction", direction).set_index(
        "measure"
    )
    printed = pd.read_csv(path)[f"net_{direction}"]
    np.testing.assert_allclose(found.value["net_migration"], printed, atol=1e-3)
    assert found.age["net_migration"].tolist() == list(range(10, 75, 5))
    assert found.value["total_net_migration"] == pytest.approx(printed.sum())


def test_manilas_migrants_by_the_nations_censuses(cli, data, write):
    path = data / "estimation/two-censuses/manila_1960_1970.csv"
    given = pd.read_csv(path)
    rows = [
        (area, year, label, count)
        for area, name in (("Philippines", "national"), ("Manila", "pop"))
        for year in (1960, 1970)
        for counts in [given[f"{name}_{year}"].dropna()]
        for label, count in zip(labels(range(0, 5 * len(counts), 5)), counts, strict=True)
    ]
    tidy = write(pd.DataFrame(rows, columns=["Area", "Year", "Age", "Females"]).to_csv(index=False))
    for command in ([tidy], [tidy, "--area", "Manila"], [path, "--sex", "female"]):
        assert values(cli, "net_migration", "net-migration", *command) == pytest.approx(
            given.net_forward.tolist(), abs=0.01
        )
    assert not cli.warnings("estimate", "net-migration", tidy)
