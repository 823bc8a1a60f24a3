import pytest

from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.life_tables import Basis, LifeTableSpec
from projectionmanager.model.scenarios.scenario import Scenario


def pick_column(user, mapping, name):
    user.pick(mapping.columns, [row[1] for row in mapping.columns.source.table.rows].index(name), 1)


def test_a_field_survey_to_a_printed_life_table_and_projection_in_six_clicks(user, data, printed):
    user.offer_file(data / "cases" / "records" / "field_survey.xlsx")  # 1
    user.click("Import")  # 2
    user.menu("Print")  # 3
    user.select("Life table, Kwara")  # 4
    user.menu("Print")  # 5
    projection, table = printed
    assert "Kwara" in projection
    assert "2,200" in projection
    assert table.split()[:3] == ["Life", "table,", "Kwara"]
    assert "field_survey.xlsx" in table

    user.click(user.advice["few-deaths"].remedy)
    user.click("Keep the result")
    assert user.page.item.basis == Basis.FITTED
    assert (user.page.result.table.mx > 0).all()


def test_a_mapping_is_changed_and_serves_the_next_round(user, write):
    mapping = user.offer_file(write("q1,q2\n" + "30,1\n77,2\n4,3\n" * 5)).mapping
    user.click("Rows are persons")
    for name, field in (("q1", "Age"), ("q2", "Sex")):
        pick_column(user, mapping, name)
        user.choose(mapping.field, field)
    assert mapping.values.source.table.rows == [
        ["1", 5, "male"],
        ["2", 5, "female"],
        ["3", 5, "unreadable"],
    ]
    user.pick(mapping.values, 2, 0)
    user.choose(mapping.meaning, "female")
    pick_column(user, mapping, "q1")
    user.type_cell(mapping.values, 2, 2, "not stated")
    user.click("Import")
    (people,) = user.project.all(DataSet).values()
    assert (people.values.sum(), people.not_stated.sum()) == (10, 5)

    user.offer_file(write("q1,q2\n" + "31,3\n77,1\n" * 4, "round 2.csv"))
    user.click("Import")
    later = user.project.items[user.project.last_id]
    assert (later.values[0, 1, 31], later.not_stated[0, 0]) == (4, 4)


def test_the_files_of_a_dhs_to_estimates_a_life_table_and_a_scenarios_levels(user, data):
    user.open_example("Nigeria, 2025")
    dhs = data / "estimation" / "dhs"
    user.will_choose(dhs / "women.csv", dhs / "births.csv", dhs / "siblings.csv")
    user.menu("Import a file")
    mapping = user.dialog.mapping
    pick_column(user, mapping, "women.csv · v025")
    user.choose(mapping.field, "Area")
    user.click("Import")
    page = user.page
    assert user.column(page.tables["Levels"], 2)[0] == "4.72"
    assert user.column(page.tables["Areas"], 1) == ["4.72", "3.51", "5.70"]

    user.choose(page.area, "2")
    user.click("Make a life table")
    assert user.page.item.area == "2"
    assert user.page.item.levels[0].mortality_15_to_50

    user.select("Birth history")
    user.click("Set its levels")
    scenario = user.page.item
    assert isinstance(scenario, Scenario)
    assert user.column(user.page.tab.table, 5)[0] == "4.72"
    levels = user.project.get(scenario.life_table_id, LifeTableSpec).levels
    assert [own.mortality_15_to_50 for own in levels] == pytest.approx(
        [0.176543, 0.179195], abs=1e-6
    )
