"""Starting from a place, borrowing its rates, and maps."""

import json
from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QToolTip

from projectionmanager.decision_support.charts.maps import area_at
from projectionmanager.knowledge.places import nigeria
from projectionmanager.model.areas.places import Spelling
from projectionmanager.model.data.data_set import DataSet


def point_in(view, name):
    """Where to point at an area of a map."""
    outlines = view.chart.outlines
    wanted = outlines.labels.index(name)
    points = (QPoint(x, y) for x in range(0, view.width(), 3) for y in range(0, view.height(), 3))
    inside = [
        own for own in points if (at := view.data_at(own)) and area_at(outlines, *at) == wanted
    ]
    return inside[len(inside) // 2]


def test_from_the_start_page_to_a_printed_brief_for_kano_in_five_clicks(user, world, printed):
    user.type(user.window.start.place, "Kano", enter=False)
    user.click("Project it")  # 1
    user.click("Planning brief")  # 2
    user.click("Print…")  # 3, and one in the system's dialog
    names = [own.name for own in nigeria.lgas() if own.within[-1] == "Kano"]
    assert len(names) == 44
    brief = printed[0]
    assert [name for name in names if name not in brief] == []
    assert "National Population Commission" in brief
    assert "Mortality is the nation's" in brief


def test_a_brief_by_keyboard_alone(user, world, printed):
    user.qtbot.keyClicks(QApplication.focusWidget(), "Taraba")
    user.keys(QApplication.focusWidget(), Qt.Key.Key_Return)
    for wanted in ("Planning brief", "Print…"):
        user.tab_to(wanted)
        user.keys(QApplication.focusWidget(), Qt.Key.Key_Return)
    assert "Jalingo" in printed[0]


def test_a_name_in_doubt_is_settled_in_a_dialog(user, world):
    user.type(user.window.start.place, "Surulere")
    user.choose(user.dialog.offered, "Oyo")
    user.click("Create")
    assert user.project.get(user.page.item.base_id, DataSet).within[-1] == "Oyo"


def test_the_uns_total_is_one_click_and_the_users_mortality_wins(user, write):
    user.type(user.window.start.place, "Nigeria")
    assert user.column(user.page.tab.table, 1)[0] == "216,783,381"
    user.click("Scale to the UN's total")
    assert user.page.tab.result.projection.totals[3] == pytest.approx(237.53e6, rel=1e-3)
    user.offer_file(write("Country,Year,e0 male,e0 female\nNigeria,2022,60,64\n"))
    user.click("Import")
    user.select("Projection of Nigeria")
    assert user.page.tab.result.indicators["e0_female"][0] == pytest.approx(64)


def test_tarabas_census_with_no_number_typed(user, data):
    dialog = user.offer_file(data / "spreadsheets" / "taraba_2006_census.csv")
    user.type(dialog.area_name, "Taraba")
    user.click("Import")
    user.menu("New scenario")
    user.click("Project")
    result = user.page.tab.result
    totals = dict(zip(result.grid.years, result.projection.totals, strict=True))
    assert totals[2022] == pytest.approx(3_609_843, rel=0.05)
    assert date.today().year + 1 in totals


def test_the_map_shows_a_figure_and_opens_a_state_and_its_lgas(user, world):
    user.type(user.window.start.place, "Nigeria")
    tab = user.tab("Areas").mapped
    user.choose(tab.measure, "TFR")
    at = point_in(tab.map, "Borno")
    user.qtbot.mouseMove(tab.map, at)
    user.qtbot.waitUntil(lambda: "Borno: " in QToolTip.text())
    user.qtbot.mouseClick(tab.map, Qt.MouseButton.LeftButton, pos=at)
    user.wait()
    assert len(tab.map.chart.values) == 27
    user.qtbot.mouseClick(tab.map, Qt.MouseButton.LeftButton, pos=point_in(tab.map, "Marte"))
    user.wait()
    assert user.page.tab.headline.text().startswith("Marte goes")


def test_a_boundarys_name_is_settled_and_remembered(user, write):
    def square(name, left):
        ring = [[left, 0], [left + 1, 0], [left + 1, 1], [left, 1], [left, 0]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "properties": {"name": name}, "geometry": shape}

    features = [square(name, i) for i, name in enumerate(("Kano", "Oyo", "Borno", "Eko"))]
    user.open_example("36 states")
    tab = user.tab("Areas")
    collection = {"type": "FeatureCollection", "features": features}
    user.will_choose(write(json.dumps(collection), "own.geojson"))
    user.click("Boundaries…")
    tab.views.setCurrentWidget(tab.names)
    user.wait()
    user.pick(tab.names.table, user.column(tab.names.table, 0).index("Lagos"), 0)
    user.choose(tab.names.means, "Eko")
    user.click("Settle")
    assert user.project.spellings == (Spelling("South-West / Lagos", "Eko"),)
    user.tab("Map", tab.views.tabBar())
    assert "Lagos" in tab.mapped.map.chart.outlines.labels
