"""Whole jobs, as a new user would do them."""

from openpyxl import load_workbook
from pypdf import PdfReader
from PySide6.QtCore import Qt

from projectionmanager.controller.project import examples
from projectionmanager.decision_support.reports.input_workbook import write_inputs
from projectionmanager.model.data.data_set import DataSet
from tests.helpers import contents


def test_import_project_export_close_and_reopen(user, tmp_path):
    write_inputs(examples.example("nigeria").all(DataSet).values(), tmp_path / "census.xlsx")
    user.will_choose(tmp_path / "census.xlsx")
    user.click("Choose a file…")
    assert user.window.session.workspace is None
    user.click("Import")
    assert (
        user.page.tab.headline.text()
        == "Nigeria goes from 238 million in 2025 to 357 million in 2050."
    )

    user.type(user.tab("Assumptions").end_year, "2060")
    totals = user.column(user.tab("Overview").table, 1)
    assert len(totals) == 36
    for name, action in (("out.xlsx", "Save report as Excel"), ("out.pdf", "Save report as PDF")):
        user.will_choose(tmp_path / name)
        user.menu(action)
    assert (
        f"{load_workbook(tmp_path / 'out.xlsx')['Components of change']['B39'].value:,.0f}"
        == totals[-1]
    )
    assert totals[-1] in "".join(
        own.extract_text() for own in PdfReader(tmp_path / "out.pdf").pages
    )

    before = contents(user.project)
    user.window.close()
    user.start()
    user.window.start.recent.setCurrentRow(0)
    user.keys(user.window.start.recent, Qt.Key.Key_Return)
    assert contents(user.project) == before
    assert user.column(user.page.tab.table, 1) == totals
    user.select("Life table, Nigeria")
    assert "54.78" in user.page.summary.text()


def test_a_states_census_to_a_printed_projection(user, data, printed):
    dialog = user.offer_file(data / "spreadsheets" / "taraba_2006_census.csv")
    user.type(dialog.area_name, "Taraba")
    user.click("Import")
    card = user.advice["smooth-strongly-before-projecting"]
    user.click(card.why)
    assert card.chain.isVisible()
    assert "Rule sawtooth" in card.chain.text()
    user.click(card.remedy)
    assert [line.label for line in user.dialog.chart.chart.lines] == ["After", "Before"]
    user.click("Keep the result")
    user.click(user.advice["ready-to-project"].remedy)
    assert user.dialog.place.text() == "Taraba State"
    user.type(user.dialog.place, "")
    user.click("Project")
    assert "Give the TFR" in user.dialog.problem.text()
    for edit, level in zip(user.dialog.levels.values(), ("5.9", "48", "50"), strict=True):
        user.type(edit, level)
    user.click("Project")
    assert user.page.tab.headline.text().startswith("Taraba goes from 2.29 million in 2006")

    user.menu("Print")
    assert "smoothed" in printed[0]


def test_a_survey_without_deaths_to_a_life_table_and_a_projection(user, data):
    user.offer_file(data / "survey" / "dhs_model_women.csv")
    user.click("Import")
    user.select("Children ever born")
    for rule in ("estimate-child-mortality", "make-model-life-table"):
        user.click(user.advice[rule].remedy)
        user.click("Keep the result")
    assert 45 < user.page.result.table.e0.mean() < 60
    assert "needs-a-population" in user.advice
    user.offer_file(data / "figures" / "nigeria_2025_population.csv")
    user.click("Import")
    assert user.column(user.page.tab.table, 5)[0] == "4.72"


def test_two_scenarios_to_a_planning_brief(user, tmp_path):
    user.open_example("Nigeria, 2025")
    user.from_menu_of(user.page.variants, "Low fertility")
    needs = user.tab("Needs")
    user.choose(needs.other, "UN outlook")
    user.pick(needs.table, 2, 0)
    assert "more primary classrooms by 2040" in needs.sentence.text()
    user.click(needs.brief)
    assert len(user.page.preview.pages) == 2
    user.will_choose(tmp_path / "brief.pdf")
    user.click("Save as PDF…")
    assert len(PdfReader(tmp_path / "brief.pdf").pages) == 2
