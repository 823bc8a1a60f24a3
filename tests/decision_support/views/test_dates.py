"""Dates, periods and unused inputs, by clicks and keys."""

import pytest

from projectionmanager.controller.trends.results import trend
from projectionmanager.model.data.data_set import DataSet


def take(user, *files):
    for file in files:
        user.offer_file(file)
        user.click("Import")


def e0(user):
    return user.page.result.table.e0.item()


def test_the_window_asks_how_many_years_the_deaths_cover(user, cases):
    take(user, cases / "pop_f_2019.csv")
    dialog = user.offer_file(cases / "deaths_2019-2020.csv")
    assert not dialog.ok.isEnabled()
    user.choose(dialog.answers, "2 years")
    user.click("Import")
    assert e0(user) == pytest.approx(59.61, abs=0.3)
    assert user.window.view.advice.rests_on.isVisible()
    user.select("Deaths")
    user.type(user.page.covered, "1")
    user.select("Life table, 2019")
    assert e0(user) == pytest.approx(45.2, abs=0.3)


def test_unused_years_are_pooled_in_two_clicks(user, cases):
    take(user, cases / "pop_f_2019.csv", cases / "deaths_three_columns.csv")
    user.click(user.advice["unused-input"].remedy)
    user.click("Keep the result")
    assert e0(user) == pytest.approx(59.61, abs=0.1)
    assert "unused-input" not in user.advice


def test_a_date_is_shown_and_changed(user, cases):
    take(user, cases / "pop_march.csv")
    assert user.page.date.text() == "21 March 2006"
    assert user.advice["census-not-at-mid-year"].remedy
    user.type(user.page.date, "28 November 2006")
    assert user.page.item.years == (2006.91,)
    user.type(user.page.date, "soon")
    assert "is not a date" in user.read_message()


def test_mended_data_follows_a_file_that_is_imported_again(user, cases, write):
    text = (cases / "pop65.csv").read_text()
    take(user, write(text))
    user.click(user.advice["low-open-age"].remedy)
    user.click("Keep the result")
    take(user, write(text.replace("174677", "274677")))
    assert [data.values[0, 0, 0] for data in user.project.all(DataSet).values()] == [274677] * 2


def test_a_typed_path_is_by_calendar_year(user, cases):
    take(user, cases / "mx.csv", cases / "asfr.csv", cases / "pop100.csv")
    tab = user.tab("Assumptions")
    user.paste(tab.points, 0, 0, "2020\t5.5\n2050\t2.5")
    assert tab.result.indicators["tfr"][:2] == pytest.approx([5.5, 5.4])
    user.click("Other settings")
    user.choose(tab.settings.step, "5 years")
    assert tab.result.indicators["tfr"][0] == pytest.approx(5.3)
    user.choose(tab.reading, "By period")
    assert tab.result.indicators["tfr"][0] == pytest.approx(5.5)


def test_a_given_rate_starts_from_the_latest_census(user, cases):
    take(user, cases / "two_totals.csv")
    user.click("Fit trends")
    user.type(user.page.parameters["rate"], "0.025")
    (area,) = trend(user.project, user.page.item_id).areas
    line = next(own for own in area.lines if own.model == "exponential")
    assert line.population[list(area.years).index(2026)] == pytest.approx(6_512_449, abs=100)


def test_areas_take_their_own_death_rates(user, cases):
    take(user, cases / "mx.csv", cases / "asfr.csv", cases / "pop80.csv")
    tab = user.tab("Areas")
    user.will_choose(cases / "areas.csv")
    user.from_menu_of(tab.choose, "From a file")
    user.click("Import")
    user.tab("Their own levels", tab.views.tabBar())
    user.will_choose(cases / "area_mx.csv")
    user.click("Import levels…")
    user.click("Import")
    assert user.column(tab.levels, 5) == ["Death rates (mx)"] * 3
    assert "made to sum" in user.advice["open-question"].heading.text()
