import numpy as np
import pandas as pd
import pytest

from benchmarks.areas import hindcast


@pytest.fixture
def mexico(data):
    return data / "places" / "mexico" / "states_age_sex.csv"


@pytest.mark.parametrize(
    ("start", "end", "most"), [(2000, 2010, 2.5), (2010, 2020, 2.5), (2000, 2020, 5.5)]
)
def test_mexicos_states(mexico, world, start, end, most):
    errors, in80, in95 = hindcast(mexico, "Mexico", start, end)
    assert np.median(errors) <= most
    assert 0.65 <= in80.mean() <= 0.92
    assert in95.mean() >= 0.9


def test_the_earlier_count_may_be_another_file_and_later_ones_are_not_seen(cli, mexico, tmp_path):
    counts = pd.read_csv(mexico)
    for year in (1990, 2000):
        counts[counts.year == year].to_csv(tmp_path / f"{year}.csv", index=False)

    def totals(*files):
        options = ("--sum-areas", "--from", 2000, "--to", 2010, "--tfr", 2.5, "--e0", 74)
        return cli.table("project", *files, *options, "--show", "summary").population

    together = totals(mexico)
    np.testing.assert_allclose(
        totals(tmp_path / "2000.csv", "--area-levels", tmp_path / "1990.csv"), together
    )
    np.testing.assert_allclose(totals(mexico, "--no-cohort-changes"), totals(tmp_path / "2000.csv"))


def test_small_areas_have_wider_bands(cli, world):
    found = cli.table("project", "--place", "Kano", "--parts", "--to", 2042, "--draws", 500)
    last = found.query("year == 2042").sort_values("population")
    widths = (last.upper80 / last.lower80).to_numpy()
    assert widths[0] > widths[-2] > widths[-1]
    assert ((last.lower80 < last.population) & (last.population < last.upper80)).all()
