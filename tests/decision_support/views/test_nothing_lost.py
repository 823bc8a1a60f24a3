"""What is typed, pasted or chosen stays, whichever way the user leaves it."""

import sqlite3
from contextlib import closing

from PySide6.QtCore import Qt

from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.scenarios.scenario import Scenario
from tests.helpers import contents

CENSUS = "Age,Male,Female\n0-4,10,11\n5-9,8,9\n10+,20,22\n"


def start_typing(user, table, row, column, text):
    user.pick(table, row, column)
    user.keys(table, Qt.Key.Key_F2)
    user.type(table.indexWidget(table.currentIndex()), text, enter=False)


def test_tab_and_enter_move_through_a_grid_as_in_excel(user, write):
    user.offer_file(write(CENSUS))
    user.click("Import")
    table = user.page.table
    start_typing(user, table, 0, 2, "1")
    user.keys(table.indexWidget(table.currentIndex()), Qt.Key.Key_Tab)
    assert (table.currentIndex().row(), table.currentIndex().column()) == (1, 1)
    user.keys(table.indexWidget(table.currentIndex()), Qt.Key.Key_Escape)
    user.type_cell(table, 1, 1, "2")
    assert (table.currentIndex().row(), table.currentIndex().column()) == (2, 1)
    assert user.page.item.values.tolist() == [[[10, 2, 20], [1, 9, 22]]]


def test_a_paste_that_runs_on_to_the_total_is_refused(user, write):
    user.offer_file(write(CENSUS))
    user.click("Import")
    user.paste(user.page.table, 2, 1, "1\n2\n")
    assert "does not fit" in user.read_message()


def test_a_click_on_import_straight_after_typing_counts(user, write):
    dialog = user.offer_file(write(CENSUS))
    user.type(dialog.area_name, "Kano", enter=False)
    user.click("Import")
    assert user.page.item.area == "Kano"


def test_a_value_typed_just_before_changing_the_path_is_kept(user):
    user.open_example("Nigeria, 2025")
    tab = user.tab("Assumptions")
    start_typing(user, tab.points, 1, 1, "4.9")
    user.tab("Male e0", tab.quantity)
    assert user.page.item.tfr.values[1] == 4.9


def test_a_series_of_censuses_gains_a_year(user, write):
    user.offer_file(write("Year,Population\n1991,100\n2006,150\n"))
    user.click("Import")
    type_point(user, user.page.table, 2, "1963", "50")
    (totals,) = user.project.all(DataSet).values()
    assert (totals.years, totals.values.ravel().tolist()) == ((1963, 1991, 2006), [50, 100, 150])


def test_a_rule_is_saved_on_turning_to_another(user):
    user.open_example("Nigeria, 2025")
    user.menu("Rules")
    user.type(user.dialog.texts["condition"], "whipple > 150", enter=False)
    user.keys(user.dialog.listed, Qt.Key.Key_Down)
    assert user.project.rules[0].condition == "whipple > 150"
    assert user.dialog.name.text() == user.project.rules[1].name


def test_a_report_keeps_its_settings(user):
    user.open_example("Nigeria, 2025")
    user.select("Planning brief")
    user.type(user.page.year, "2045")
    user.select("UN outlook")
    user.select("Planning brief")
    assert user.page.report().year == 2045


def test_states_are_projected_together_and_their_scenario_outlives_one(user, data):
    user.offer_file(data / "spreadsheets" / "nigeria_codps_2020_states.csv")
    user.click("Import")
    user.select("Population, 37 areas")
    user.click("Project them together…")
    user.type(user.dialog.base_year, "2020")
    for edit, level in zip(user.dialog.levels.values(), ("5.2", "53", "55"), strict=True):
        user.type(edit, level)
    user.click("Project")
    assert len(user.page.item.areas) == 37
    user.window.session.select(1)
    user.wait()
    user.menu("Delete")
    assert "will go on without it" in user.dialog.text()
    user.click("Delete")
    (scenario,) = user.project.all(Scenario).values()
    assert len(scenario.areas) == 36


def type_point(user, table, row, year, value):
    start_typing(user, table, row, 0, year)
    user.keys(table.indexWidget(table.currentIndex()), Qt.Key.Key_Tab)
    user.type(table.indexWidget(table.currentIndex()), value)


def test_a_value_follows_its_year_to_where_that_is_sorted(user):
    user.open_example("Nigeria, 2025")
    points, before = user.tab("Assumptions").points, dict(user.page.item.tfr.points)
    type_point(user, points, len(before), "2033", "3")
    assert dict(user.page.item.tfr.points) == before | {2033: 3}
    type_point(user, points, 2, "2047", "2.5")
    assert dict(user.page.item.tfr.points) == before | {2047: 2.5}


def test_a_new_grid_takes_typing_at_once(user):
    user.menu("Type in figures")
    user.click("Make the grid")
    assert user.window.focusWidget() is user.page.table
    user.keys(user.page.table, Qt.Key.Key_7)
    user.keys(user.window.focusWidget(), Qt.Key.Key_Return)
    assert user.page.item.values[0, 0, 0] == 7


def test_closing_asks_before_dropping_an_unfinished_rule(user):
    user.open_example("Nigeria, 2025")
    user.menu("Rules")
    user.type(user.dialog.texts["condition"], "whipple > 140 and", enter=False)
    assert user.dialog.problem.text() == "The condition is not finished."
    user.click("Close")
    user.click("Discard it")
    assert user.dialog is None


def reopened(user, spoil):
    user.open_example("Nigeria, 2025")
    path, before = user.window.session.workspace.path, contents(user.project)
    user.menu("Close project")
    spoil(path)
    user.will_choose(path)
    user.menu("Open")
    return path, before


def test_a_damaged_project_offers_its_earlier_versions(user):
    path, before = reopened(user, lambda path: path.write_bytes(path.read_bytes()[:30_000]))
    user.click("Open a copy")
    assert contents(user.project) == before
    assert path.stat().st_size == 30_000


def test_altered_figures_are_told_of_and_can_be_kept_or_undone(user):
    def doubled(path):
        with closing(sqlite3.connect(path)) as other, other:
            other.execute("UPDATE populations SET value = 2 * value")

    _, before = reopened(user, doubled)
    assert "'Population, Nigeria 2025' is not as last saved" in user.dialog.text()
    user.click("Keep them as they are")
    assert "from 475 million" in user.page.tab.headline.text()
    assert not user.project.altered
    user.menu("Earlier versions")
    user.click("Open a copy")
    assert contents(user.project) == before
