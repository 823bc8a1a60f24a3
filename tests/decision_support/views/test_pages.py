import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

from projectionmanager.decision_support.reports.requests import ReportRequest
from projectionmanager.decision_support.views.scenarios.page import TABS
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.scenarios.scenario import Scenario


def words_in(widget):
    return " ".join(own.text() for own in widget.findChildren(QLabel) if own.isVisible())


def test_the_papers_example_opens_with_both_methods(user):
    user.open_example("The paper's community")
    overview = user.page.tab
    assert user.column(overview.table, 1) == ["944", "1,039", "1,107", "1,140", "1,182"]
    assert [line.label for line in overview.chart.chart.lines] == [
        "The paper's method",
        "Standard method",
    ]
    assert overview.why.isVisible()
    user.keys(overview.year.slider, Qt.Key.Key_Left)
    assert overview.pyramid.chart.title.endswith("2019")
    sheet = user.tab("Worksheet").table
    assert [user.column(sheet, i)[3] for i in range(7)] == [
        "15-19",
        "95.00",
        "0.9685",
        "61.26",
        "62.13",
        "0.1460",
        "45.36",
    ]
    for column in range(1, 7):
        user.pick(sheet, 3, column)
        assert "Olabode" in words_in(user.window.view.advice.explanation)
    assert "5 × 62.13" in words_in(user.window.view.advice.explanation)


def test_every_page_opens_and_fits_a_small_screen(user):
    user.open_example("36 states")
    for name in TABS:
        user.tab(name)
    tree = user.window.view.tree
    for node in [
        own for own in tree.nodes.values() if not own.parent() or own.parent().isExpanded()
    ]:
        tree.setCurrentItem(node)
        user.wait()
        assert user.page.isVisible()
        assert user.window.minimumSizeHint().width() <= 1366
        assert user.window.minimumSizeHint().height() <= 700
    assert len(tree.nodes) > 37
    offered = {key.kind for key in tree.nodes if isinstance(key, ReportRequest)}
    assert {"Map", "Data quality"} <= offered
    assert not offered & {"Trend", "Scenarios compared"}


def test_typing_pasting_copying_and_undoing_in_a_grid(user):
    user.click("Type in figures…")
    user.click("Make the grid")
    grid = user.page.table
    user.paste(grid, 0, 1, "1,200\t1100\r\n900\t950\r\n")
    user.type_cell(grid, 2, 1, "800")
    assert user.column(grid, 1)[:4] == ["1,200", "900", "800", ""]
    assert user.page.chart.chart.counts[0, 2] == 800
    user.type_cell(grid, 2, 1, "eight")
    assert "'eight' is not a number" in user.read_message()
    user.paste(grid, 16, 1, "1\n2\n3\n")
    assert "does not fit" in user.read_message()
    user.menu("Undo")
    assert user.column(grid, 1)[:3] == ["1,200", "900", ""]
    user.menu("Redo")
    user.control(grid, Qt.Key.Key_A)
    user.control(grid, Qt.Key.Key_C)
    assert (
        QApplication.clipboard()
        .text()
        .startswith("Age\tMales\tFemales\tTotal\n0–4\t1200\t1100\t2300\n")
    )
    user.menu("Paste as new data")
    assert np.nansum(user.dialog.data_sets[0].values) == 4950


def test_editing_a_path_redraws_and_a_wrong_value_is_refused(user):
    user.open_example("Nigeria, 2025")
    tab = user.tab("Assumptions")
    before = tab.total_chart.chart.lines[0].y[-1]
    user.type_cell(tab.points, 1, 1, "5")
    assert tab.path_chart.chart.lines[0].y[1] == pytest.approx(5)
    assert tab.total_chart.chart.lines[0].y[-1] > before
    user.type_cell(tab.points, 1, 1, "50")
    assert "Total fertility in 2030 is 50" in user.read_message()
    user.type_cell(tab.points, 1, 0, "2035")
    assert "already has a point in 2035" in user.read_message()
    user.pick(tab.points, 1, 1)
    user.keys(tab.points, Qt.Key.Key_Delete)
    assert "2030" not in user.column(tab.points, 0)
    user.type_cell(tab.points, 14, 0, "2032")
    assert user.column(tab.points, 0)[1] == "2032"


def test_a_result_is_not_shown_once_its_inputs_are_wrong(user):
    user.open_example("Nigeria, 2025")
    user.tab("By age")
    user.select("Population")
    user.pick(user.page.table, 3, 1)
    user.keys(user.page.table, Qt.Key.Key_Delete)
    user.select("UN outlook")
    assert not user.page.tab.table.isVisible()
    assert "males, age 15-19: the figure is missing" in user.page.tab.results.message.text()
    user.menu("Undo")
    assert user.page.tab.table.isVisible()


def test_deleting_says_what_depends_on_it_and_can_be_undone(user):
    user.open_example("Nigeria, 2025")
    user.select("Death rates")
    user.menu("Delete")
    assert "UN outlook" in user.dialog.text()
    user.click("Delete")
    assert not user.project.all(Scenario)
    user.menu("Undo")
    assert user.project.all(Scenario)


def test_duplicate_rename_suggest_and_compare(user):
    user.open_example("Nigeria, 2025")
    user.menu("Duplicate")
    user.type(user.page.findChild(QLineEdit, "title"), "<b>x</b>")
    user.click("Suggest assumptions")
    user.select("Scenarios")
    assert [line.label for line in user.page.chart.chart.lines] == [
        "UN outlook",
        "<b>x</b>",
        "<b>x</b>, suggested",
    ]
    user.tick(user.page.chosen, 0)
    assert user.page.table.source.table.columns[-1].heading == "Difference"
    labels = user.window.findChildren(QLabel)
    assert all(own.textFormat() == Qt.TextFormat.PlainText for own in labels if "<b>" in own.text())


def test_a_model_life_table_and_comparing_tables(user):
    user.open_example("Nigeria, 2025")
    user.menu("New life table")
    assert "level of mortality" in user.page.results.message.text()
    user.type(user.page.levels["female", "child_mortality"], "0.12")
    assert "5q0\u00a00.1200" in user.page.summary.text()
    user.choose(user.page.basis, "Brass")
    user.choose(user.page.standard, "Life table, Nigeria")
    user.pick(user.page.table, 2, 3)
    assert "qx = n mx" in words_in(user.window.view.advice.explanation)
    user.select("Life tables")
    assert len(user.page.chart.chart.lines) == 2


def test_trends(user):
    user.open_example("Nasarawa")
    page = user.page
    user.tick(page.models, 0)
    assert "Linear" in [line.label for line in page.chart.chart.lines]
    user.type(page.parameters["rate"], "0.02")
    assert user.column(page.tables["Ranking"], 0)[0] == "Geometric"
    assert "exp(0.02 " in " ".join(user.column(page.tables["Equations"], 1))


def test_areas(user, tmp_path):
    user.open_example("36 states")
    tab = user.tab("Areas")
    header = tab.table.horizontalHeader()
    for _ in range(2):
        user.qtbot.mouseClick(
            header.viewport(),
            Qt.MouseButton.LeftButton,
            pos=QPoint(header.sectionViewportPosition(2) + 20, 8),
        )
    assert user.column(tab.table, 0)[0] == "Kano"
    user.tab("Their own levels", tab.views.tabBar())
    user.type_cell(tab.levels, user.column(tab.levels, 0).index("South-West / Lagos"), 4, "400000")
    assert user.column(tab.table, 0)[0] == "Lagos"
    user.tab("Overview")
    user.choose(user.page.area, "North-West / Kano")
    assert user.page.tab.headline.text().startswith("Kano goes")
    assert user.window.report.area == ("North-West", "Kano")


def test_a_need_of_ones_own(user):
    user.open_example("Nigeria, 2025")
    tab = user.tab("Needs")
    user.click("Add a need…")
    for edit, text in (
        (user.dialog.name, "Pensions"),
        (user.dialog.first, "100"),
        (user.dialog.ratio, "2025: 0.5; 2050: 1"),
    ):
        user.type(edit, text)
    user.click("Save")
    assert (user.column(tab.table, 0)[-1], user.column(tab.table, 1)[-1]) == ("Pensions †", "99")


def test_uncertainty(user):
    user.open_example("36 states")
    tab = user.tab("Uncertainty")
    assert len(tab.fan.chart.bands) == 2
    user.type(tab.threshold, "400,000,000")
    chance, _, words = tab.chance.text().partition(" % ")
    assert 5 <= int(chance) <= 25
    assert words == "chance of more than 400 million in 2050."
    user.choose(tab.measure, "Primary classrooms")
    assert tab.fan.chart.title == "Primary classrooms"


def test_a_chart_is_copied_and_saved(user, tmp_path):
    user.open_example("Nasarawa")
    chart = user.page.chart
    for action, name in zip(chart.actions(), ("", "a.png", "a.svg"), strict=True):
        user.will_choose(tmp_path / name)
        action.trigger()
        user.wait()
    assert QApplication.clipboard().image().size() == QImage(str(tmp_path / "a.png")).size()
    assert "Nasarawa State" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_report_sections_and_letterhead(user, tmp_path):
    user.open_example("Nigeria, 2025")
    user.menu("Print preview")
    pages = len(user.page.preview.pages)
    user.tick(user.page.sections, 2)
    assert len(user.page.preview.pages) < pages
    logo = QImage(900, 300, QImage.Format.Format_RGB32)
    logo.fill(Qt.GlobalColor.darkGreen)
    logo.save(str(tmp_path / "logo.png"))
    user.will_choose(tmp_path / "logo.png")
    user.click("Office, logo and paper…")
    user.type(user.dialog.office, "Bureau of Statistics")
    user.click("Choose a logo…")
    user.click("Save")
    assert user.page.preview.pages.letterhead.office == "Bureau of Statistics"
    user.will_choose(tmp_path / "a.xlsx")
    user.click("Save as Excel…")
    assert b"xl/media/image1.png" in (tmp_path / "a.xlsx").read_bytes()


def test_a_new_project_from_un_data(user, world):
    user.type(user.window.start.place, "Ghana")
    assert [line.label for line in user.page.tab.chart.chart.lines] == [
        "Ghana, UN assumptions",
        "UN, Ghana",
    ]
    assert (
        "World Population Prospects 2024"
        in next(iter(user.project.data(Kind.MX).values())).source.credit
    )


def test_a_point_of_a_path_is_dragged_and_another_added(user):
    user.open_example("Nigeria, 2025")
    chart = user.tab("Assumptions").path_chart
    point, left = chart.targets[2], Qt.MouseButton.LeftButton
    user.qtbot.mousePress(chart, left, pos=chart.point_of(point.x, point.y).toPoint())
    user.qtbot.mouseMove(chart, end := chart.point_of(point.x, 2.5).toPoint())
    user.qtbot.mouseRelease(chart, left, pos=end)
    user.wait()
    assert dict(user.page.item.tfr.points)[2035] == pytest.approx(2.5, abs=0.02)
    user.qtbot.mouseDClick(chart, left, pos=chart.point_of(2062, 4).toPoint())
    user.wait()
    assert dict(user.page.item.tfr.points)[2062] == pytest.approx(4, abs=0.02)


def test_a_table_is_saved_as_csv_that_excel_reads(user, tmp_path):
    user.open_example("Nigeria, 2025")
    user.will_choose(tmp_path / "a.csv")
    user.page.tab.table.save_as_csv()
    user.wait()
    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbfYear,Population")
