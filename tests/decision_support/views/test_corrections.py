from PySide6.QtCore import QPoint, Qt

from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.model.data.data_set import DataSet


def click_column(user, cells, column):
    header = cells.horizontalHeader()
    at = QPoint(header.sectionViewportPosition(column) + 20, header.height() // 2)
    user.qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=at)


def table(places):
    return "a,b,c\n" + "".join(
        f"{place},{age},{100 + age}\n" for place in places for age in (0, 1, 2)
    )


def test_columns_are_named_by_a_click_and_remembered(user, write):
    dialog = user.offer_file(write(table("XY")))
    for column, meaning in enumerate(("Areas", "Ages", "Deaths")):
        click_column(user, dialog.cells, column)
        user.choose(dialog.corrections.meaning, meaning)
    user.click("Import")
    user.offer_file(write(table("PQR"), "next year.csv"))
    user.click("Import")
    found = [
        (data.kind, data.area, data.values.sum()) for data in user.project.all(DataSet).values()
    ]
    assert found == [("deaths", area, 303) for area in "XYPQR"]


def test_a_pdf_shows_its_page(user, data):
    dialog = user.offer_file(data / "pdf" / "sri_lanka_2001_age_sex.pdf")
    assert dialog.printed.isVisible()
    assert dialog.data_sets[0].totals()[0, 0] == 8425607


def test_a_page_of_a_long_report_is_chosen_by_its_title(user, data):
    dialog = user.offer_file(data / "pdf" / "kenya_2019_census_volume_1.pdf")
    user.choose(dialog.answers, "Page 17: Table 2.2")
    user.click("Import")
    assert "Mombasa" in {own.area for own in user.project.all(DataSet).values()}


def test_a_spectrum_file_opens_with_its_own_result_beside_ours(user, data):
    user.offer_file(next((data / "spectrum").glob("bwa*")))
    charts = [own.chart for own in user.page.findChildren(ChartView) if own.chart]
    assert "Spectrum's own result" in [
        line.label for own in charts for line in getattr(own, "lines", ())
    ]
