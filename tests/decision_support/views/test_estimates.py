"""Indirect estimates and the evidence, by clicks and keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from projectionmanager.controller.scenarios.results import projection


def click_point(user, picker, label):
    target = next(own for own in picker.chart.targets if label in own.label)
    at = picker.chart.point_of(target.x, target.y).toPoint()
    user.qtbot.mouseClick(picker.chart, Qt.MouseButton.LeftButton, pos=at)
    user.wait()


def test_from_a_warning_to_a_corrected_life_table(user, data, printed):
    user.offer_file(data / "cases" / "records" / "dp_half_registered.csv")
    user.click("Import")
    user.click(user.advice["deaths-incomplete"].remedy)
    assert "41.0% of adult deaths" in user.page.headline.text()
    user.pick(user.page.working, 3, 4)
    assert any(
        "N[x-5] = 123,006" in own.text()
        for own in user.window.view.advice.explanation.findChildren(QLabel)
    )
    user.menu("Print")
    assert "Brass's growth balance" in printed[0]
    user.click("Correct the deaths and make a life table")
    assert user.page.result.table.e0.item() == pytest.approx(59.61, abs=0.6)
    assert "deaths-incomplete" not in user.advice


def test_points_are_switched_by_mouse_and_keyboard(user, data):
    user.offer_file(data / "estimation" / "fertility" / "malawi_2008.csv")
    user.click("Import")
    user.menu("Relational Gompertz")
    page = user.page
    assert "is 5.97" in page.headline.text()
    for label in ("F: 35-39", "P: 35-39"):
        click_point(user, page.picker, label)
    assert "is 6.08" in page.headline.text()
    for row in (5, 11):
        user.tick(page.picker.list, row)
    assert "is 6.22" in page.headline.text()
    user.click("Proposed points")
    user.choose(page.controls["age_at"], "At the birth")
    assert "is 6.27" in page.headline.text()
    user.click("Keep these rates")
    assert 5 * user.page.item.values.sum() == pytest.approx(6.267623)


def test_the_trusted_evidence_sets_a_scenario(user, printed):
    user.open_example("poor register")
    user.click("Correct the deaths and make a life table")
    user.menu("New scenario")
    user.type(user.dialog.levels["tfr"], "4")
    user.click("Project")
    scenario_id = user.page.item_id
    user.select("Estimates")
    user.click("Try every method")
    page = user.page
    user.tab("Fertility", page.topic)
    before = page.headline.text()
    click_point(user, page.picker, "Gompertz")
    assert page.headline.text() != before
    user.click("Set its fertility")
    user.tab("Child mortality", page.topic)
    user.click("Set its mortality")
    result = projection(user.project, scenario_id)
    assert result.indicators["tfr"][0] == pytest.approx(5.6, abs=0.35)
    assert result.mortality.dying_between(0, 5)[0].mean() == pytest.approx(0.10, abs=0.01)
    user.select("Projection of")
    user.menu("Print")
    assert "The evidence" in printed[0]
