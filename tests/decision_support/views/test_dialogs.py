import sys
import threading

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from projectionmanager.controller.project import workspace
from projectionmanager.decision_support.views.widgets import jobs
from projectionmanager.decision_support.views.window import application
from projectionmanager.decision_support.views.window.help_window import ManualWindow
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import Role
from projectionmanager.model.scenarios.scenario import Scenario

CENSUS = "Year,Age,Population,mx,ASFR\n" + "".join(
    f"2020,{age},1000,0.02,{0.1 if 15 <= age < 50 else ''}\n" for age in range(0, 85, 5)
)


def test_a_dropped_file_is_shown_by_role_with_its_repairs(user, data):
    dropped = QMimeData()
    dropped.setUrls(
        [QUrl.fromLocalFile(str(data / "spreadsheets" / "kenya_2019_census_date_mangled.csv"))]
    )
    user.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            dropped,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    user.wait()
    sheet, repairs = user.dialog.cells.sheet, user.dialog.repairs
    assert [sheet.role_at(*at) for at in ((0, 1), (5, 0), (5, 1))] == [
        Role.HEADING,
        Role.AGE,
        Role.VALUE,
    ]
    assert repairs.findItems("A14: '05-Sep' is read as 5-9", Qt.MatchFlag.MatchStartsWith)
    user.click("Cancel")
    assert user.window.session.workspace is None


def test_a_question_is_answered_in_the_dialog(user, data):
    dialog = user.offer_file(data / "spreadsheets" / "un_world_fertility_data_2012.xls")
    assert not dialog.ok.isEnabled()
    user.choose(dialog.answers, "Period=Latest")
    user.choose(dialog.area, "Nigeria")
    user.click("Import")
    (rates,) = user.project.data(Kind.ASFR).values()
    assert (rates.area, rates.values[0, 0, 2]) == ("Nigeria", 0.265)


def test_all_areas_at_once(user, data):
    user.offer_file(data / "spreadsheets" / "nigeria_codps_2020_states.csv")
    user.click("Import")
    assert len(user.project.items) == 37


def test_ranges_by_hand(user, data):
    dialog = user.offer_file(data / "spreadsheets" / "mozambique_1997_2007_growth_balance.xls")
    user.click("Set ranges by hand")
    for column, action in ((0, "Ages are the selection"), (3, "Add the figures")):
        cells = QItemSelection(
            dialog.cells.sheet.index(7, column), dialog.cells.sheet.index(23, column)
        )
        dialog.cells.selectionModel().select(
            cells, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        user.click(action)
    user.click("Import")
    assert user.column(user.page.table, 1)[-1] == "9,746,690"


def test_a_corrected_file_keeps_the_scenarios(user, write):
    user.offer_file(write(CENSUS))
    user.click("Import")
    scenarios = user.project.all(Scenario)
    user.select("Population")
    user.will_choose(write(CENSUS.replace("1000", "2000"), "corrected.csv"))
    user.click("Import again…")
    user.click("Import")
    assert (user.project.all(Scenario), len(user.project.all(DataSet))) == (scenarios, 3)
    user.select("Main scenario")
    assert user.column(user.page.tab.table, 1)[0] == "34,000"


def test_an_unreadable_file_says_why(user, write):
    dialog = user.offer_file(write("", "empty.xlsx"))
    assert dialog.results.message.text() == "empty.xlsx is empty."
    assert not dialog.ok.isEnabled()


def test_editing_rules(user):
    user.open_example("The paper's community")
    user.menu("Rules")
    dialog = user.dialog
    user.tick(dialog.listed, [rule.name for rule in user.project.rules].index("small-population"))
    user.click("New")
    user.type(dialog.name, "mine")
    user.type(dialog.texts["condition"], "populaton < 1000", enter=False)
    assert "Did you mean 'population'" in dialog.problem.text()
    user.type(dialog.texts["condition"], "population < 1000", enter=False)
    user.type(dialog.texts["message"], "Only {population}", enter=False)
    user.click("Save the rule")
    user.click("Close")
    assert user.advice["mine"].heading.text() == "Note: Only 944"
    assert "small-population" not in user.advice


def test_installing_a_pack_from_a_folder(user, data):
    user.menu("Reference packs")
    dialog = user.dialog
    user.will_choose(data / "model-life-tables")
    user.click(dialog.folders["model-life-tables"])
    assert [own.text() for own in dialog.statuses.values()] == [
        "Not installed",
        "Installed",
        "Not installed",
    ]


def test_a_project_that_is_open_elsewhere(user, tmp_path):
    user.open_example("Nasarawa")
    first = user.window.session.workspace.path
    user.will_choose(tmp_path / "copy.pmproj")
    user.menu("Save as")
    other = workspace.Workspace(first)
    user.will_choose(first)
    user.menu("Open")
    assert "already open" in user.read_message()
    assert user.window.session.workspace.path == tmp_path / "copy.pmproj"
    other.close()


def test_a_long_job_shows_progress_and_can_be_cancelled_or_closed_on(user):
    user.open_example("Nasarawa")
    path, results, ended = user.window.session.workspace.path, user.page.results, []

    def endless(progress):
        try:
            while not threading.Event().wait(0.01):
                progress(0.5, "Halfway")
        finally:
            ended.append(True)

    results.compute(endless, print)
    user.qtbot.waitUntil(results._cancel.isVisible)
    assert (results.message.text(), user.page.chart.isVisible()) == ("Halfway", False)
    user.click("Cancel")
    user.qtbot.mouseClick(results._retry, Qt.MouseButton.LeftButton)
    user.qtbot.wait(50)
    user.window.close()
    assert ended == [True, True]
    workspace.Workspace(path).close()


def test_an_unexpected_error_shows_its_details_and_the_program_lives_on(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    application.report_faults(user.window)
    jobs.Job(user.window, lambda _: 1 / 0, print, lambda _: None)
    user.wait()
    user.click("Copy details")
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    user.open_example("Nasarawa")
    assert user.page.chart.isVisible()


def test_help_and_about(user):
    user.menu("Manual")
    manual = user.window.findChild(ManualWindow)
    manual.browser.setSource(QUrl("tutorial.md"))
    assert "Start from a place" in manual.browser.toPlainText()
    manual.close()
    user.menu("About ProjectionManager")
    assert user.dialog.windowTitle() == "About ProjectionManager"
