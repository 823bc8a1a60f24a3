"""Make the manual's pictures from the real window: python docs/screenshots.py"""

import os
import shutil
import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from projectionmanager.controller.project import examples
from projectionmanager.decision_support.reports.input_workbook import write_inputs
from projectionmanager.decision_support.reports.requests import BRIEF, ReportRequest
from projectionmanager.decision_support.views.pages.session import ESTIMATES
from projectionmanager.decision_support.views.scenarios.page import TABS
from projectionmanager.decision_support.views.widgets import jobs
from projectionmanager.decision_support.views.window import application
from projectionmanager.decision_support.views.window.main_window import MainWindow
from projectionmanager.knowledge.packs import NIGERIA, packs
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.life_tables import LifeTableSpec

IMAGES = Path(__file__).with_name("images")


def settle() -> None:
    quiet = 0
    while quiet < 20:
        QApplication.processEvents()
        time.sleep(0.01)
        quiet = quiet + 1 if jobs.idle() else 0


def take(window: MainWindow, name: str) -> None:
    settle()
    window.statusBar().clearMessage()  # it names this computer's folders
    (QApplication.activeModalWidget() or window).grab().save(str(IMAGES / f"{name}.png"))


def tour(window: MainWindow, folder: Path) -> None:
    commands, session = window.commands, window.session

    def open_tab(name: str) -> None:
        settle()
        window.page.tabs.setCurrentIndex(list(TABS).index(name))

    write_inputs(examples.example("nigeria").all(DataSet).values(), folder / "Nigeria.xlsx")
    commands.import_file(folder / "Nigeria.xlsx")
    take(window, "import")
    QApplication.activeModalWidget().reject()

    commands.open_example("nigeria")
    take(window, "projection")
    open_tab("Assumptions")
    take(window, "assumptions")
    open_tab("Uncertainty")
    take(window, "uncertainty")
    session.select(min(session.project.all(LifeTableSpec)))
    settle()
    window.page.table.setCurrentIndex(window.page.table.model().index(2, 3))
    take(window, "life-table")

    commands.open_example("olabode")
    settle()
    session.select(min(session.project.data(Kind.ASFR)))
    settle()
    window.view.advice.cards[0].why.click()
    take(window, "advice")

    commands.new_from_place("Kano")
    settle()
    session.select(ReportRequest(BRIEF))
    take(window, "brief")

    commands.open_example("nigeria-states")
    open_tab("Areas")
    settle()
    areas = window.page.tab
    areas.views.setCurrentIndex(0)
    take(window, "areas")
    areas.views.setCurrentWidget(areas.mapped)
    settle()
    areas.mapped.measure.put("tfr")
    areas.mapped.measure.chosen.emit("tfr")
    take(window, "map")

    commands.open_example("nasarawa")
    take(window, "trend")

    (folder / "Survey.xlsx").write_bytes(examples.example_workbook("field-survey"))
    commands.import_file(folder / "Survey.xlsx")
    take(window, "survey")
    QApplication.activeModalWidget().reject()
    commands.open_example("field-survey")
    settle()
    session.select(min(session.project.all(Estimate)))
    take(window, "estimate")
    commands.open_example("poor-register")
    take(window, "growth-balance")
    session.select(ESTIMATES)
    settle()
    window.page.all.click()
    settle()
    window.page.topic.setCurrentIndex(1)
    take(window, "evidence")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        installed = packs()[NIGERIA].path
        os.environ["PROJECTIONMANAGER_HOME"] = home
        Path(home, "packs").mkdir()
        shutil.copy(installed, Path(home, "packs"))
        shown = application.new_window()
        shown.resize(1366, 730)
        tour(shown, Path(home))
        shown.close()
