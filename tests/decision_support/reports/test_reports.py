import unicodedata
from dataclasses import replace
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np
import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import projectionmanager as pm
from projectionmanager.controller.data.importing import read_files
from projectionmanager.controller.project import examples
from projectionmanager.controller.project.catalogue import EXAMPLES
from projectionmanager.controller.project.workspace import save_project
from projectionmanager.decision_support.charts import drawing
from projectionmanager.decision_support.charts.drawing import as_file
from projectionmanager.decision_support.charts.specs import Line, LineChart
from projectionmanager.decision_support.reports import exporting, input_workbook, requests
from projectionmanager.decision_support.reports.exporting import export
from projectionmanager.decision_support.reports.requests import ReportRequest
from projectionmanager.decision_support.scripting.long_form import of_data
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import ReadOptions
from projectionmanager.model.errors import Cancelled
from projectionmanager.model.progress import unwatched
from projectionmanager.model.project import Letterhead
from projectionmanager.model.scenarios.scenario import Scenario, Variant
from tests.fixtures import format_1, format_2, format_3
from tests.helpers import AWKWARD_NAMES, named, nigeria

pytestmark = pytest.mark.usefixtures("qapp")


def exported(project, request, path):
    exporting.export(request.document(project, unwatched), project.letterhead, path)
    return path


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize("kind", requests.SUBJECTS)
def test_every_report_as_pages_and_as_a_workbook(tmp_path, kind):
    held = {requests.ESTIMATES: format_2, requests.MAP: format_3}.get(kind, format_1)
    is_indirect = kind in (requests.INDIRECT_ESTIMATE, requests.THE_EVIDENCE)
    project = replace(
        examples.example("poor-register") if is_indirect else held.project().without([11]),
        letterhead=Letterhead("The Office", "The Author", paper="Letter"),
    )
    subject = requests.SUBJECTS[kind]
    request = ReportRequest(kind, tuple(project.all(subject)) if subject else ())
    pages = pages_of(exported(project, request, tmp_path / "a.pdf"))
    assert "The Author" in pages[0]
    assert all(
        "The Office" in page and f"Page {i} of {len(pages)}" in page
        for i, page in enumerate(pages, 1)
    )
    assert PdfReader(tmp_path / "a.pdf").pages[0].mediabox.height == 792
    charts = load_workbook(exported(project, request, tmp_path / "a.xlsx"))["Charts"]
    assert charts._images if kind == requests.MAP else charts._charts


def test_long_and_wide_tables_repeat_their_headings_and_lose_no_figure(tmp_path):
    project, scenario_id = nigeria(step=1, end_year=2045)
    sections = {
        own.title
        for own in ReportRequest(requests.PROJECTION, (scenario_id,))
        .whole(project, unwatched)
        .sections
    }
    request = ReportRequest(
        requests.PROJECTION, (scenario_id,), left_out=frozenset(sections - {"Population by age"})
    )
    pages = pages_of(exported(project, request, tmp_path / "a.pdf"))
    assert all("by age" in page and "Age 20" in page for page in pages)
    text = " ".join(pages)
    assert "Overview" not in text
    (table, *_) = request.document(project, unwatched).sections[0].blocks
    assert all(f" {value:,.0f}" in text for row in table.rows for value in row[1:])


def test_a_workbook_has_numbers_formats_frozen_headings_and_a_print_set_up(cli, tmp_path):
    cli("life-table", "--example", "nigeria", "--out", tmp_path / "a.xlsx")
    sheet = load_workbook(tmp_path / "a.xlsx")["Males 2025-2030"]
    assert (sheet["B3"].value, sheet["B4"].value, sheet["B4"].number_format) == (
        "mx",
        0.075414,
        "#,##0.00000",
    )
    assert (sheet.freeze_panes, sheet.print_title_rows, sheet.page_setup.paperSize) == (
        "B4",
        "$3:$3",
        9,
    )


def test_the_brief_is_two_pages_and_compares_two_scenarios(tmp_path):
    project, first = nigeria(draws=100)
    project = project.adding(
        replace(project.items[first], name="Low fertility", variant=Variant.LOW)
    )
    for paper in ("A4", "Letter"):
        project = replace(project, letterhead=Letterhead("Office", "Author", paper=paper))
        front, back = pages_of(
            exported(
                project,
                ReportRequest(requests.BRIEF, (first, project.last_id), year=2040),
                tmp_path / "a.pdf",
            )
        )
        assert "With 'Low fertility'" in front
        assert "fewer primary classrooms" in front
        assert "8 chances in 10" in front
        assert "Placeholder" in back


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_users_text_stays_text(cli, tmp_path, name):
    project = named(name)
    request = ReportRequest(requests.PROJECTION, tuple(project.all(Scenario)))
    book = load_workbook(exported(project, request, tmp_path / "a.xlsx"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert name in [cell.value for cell in cells]
    assert not [cell for cell in cells if cell.data_type == "f"]

    def letters(text):
        return "".join(
            c
            for c in unicodedata.normalize("NFD", text)
            if not unicodedata.combining(c) and c != " "
        )

    assert letters(f"Population projection: {name}") in letters(
        pages_of(exported(project, request, tmp_path / "a.pdf"))[0]
    )
    save_project(tmp_path / "a.pmproj", project)
    (area,) = set(cli.table("project", tmp_path / "a.pmproj").area)
    assert area == ("'=1+1" if name == "=1+1" else name)
    (tmp_path / "a.csv").write_text(
        cli("read", tmp_path / "a.pmproj", "--format", "csv").stdout, encoding="utf-8"
    )
    assert set(pm.read(tmp_path / "a.csv", kind="population").area) == {
        unicodedata.normalize("NFC", name)
    }


def test_chart_labels_are_not_formulas():
    x = np.arange(3.0)
    svg = drawing.as_file(
        LineChart("$x^$", "Age", "", (Line("$y_$", x, x), Line("_hidden", x, x))), "svg"
    ).decode()
    assert all(f"<!-- {label} -->" in svg for label in ("$x^$", "$y_$", "_hidden"))


def test_one_report_for_every_area_whatever_its_name(tmp_path):
    project = format_1.project()
    project = project.replacing(6, replace(project.items[6], area="../x"))
    written = exporting.export_area_reports(project, 12, tmp_path / "reports", ".xlsx")
    assert len(written) == 5
    assert set(tmp_path.rglob("*.xlsx")) == set((tmp_path / "reports").iterdir()) == set(written)


def figures(data_sets):
    return sorted(
        map(repr, ((*row[:-1], f"{row[-1]:.14g}") for row in of_data(list(data_sets)).rows))
    )


@pytest.mark.parametrize("example", [name for name in EXAMPLES if name != "nasarawa"])
def test_exported_inputs_import_again_unchanged(tmp_path, example):
    data_sets = examples.example(example).all(DataSet).values()
    input_workbook.write_inputs(data_sets, tmp_path / "a.xlsx")
    again = read_files([tmp_path / "a.xlsx"], ReadOptions()).data_sets
    assert figures(again) == figures(data_sets)
    assert {(own.area_path, own.span) for own in again} == {
        (own.area_path, own.span) for own in data_sets
    }


@pytest.mark.parametrize(
    "file",
    [
        "spreadsheets/kenya_2019_census_date_mangled.csv",
        "spreadsheets/brazil_2010_life_table_para.xls",
        "survey/dhs_model_women.csv",
    ],
)
@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_tidied_files_import_again_unchanged(cli, data, tmp_path, file, suffix):
    path = tmp_path / f"a{suffix}"
    path.write_text(
        cli("read", data / file, "--format", "csv", "--out", tmp_path / "b.xlsx").stdout,
        encoding="utf-8",
    )
    again, first = pm.read(tmp_path / "b.xlsx" if suffix == ".xlsx" else path), pm.read(data / file)
    assert again.drop(columns="value").equals(first.drop(columns="value"))
    np.testing.assert_allclose(again.value, first.value, rtol=1e-14)


def test_a_filled_template_projects(cli, tmp_path):
    cli("template", tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    for name, value in (("Population", 1000), ("Death rates", 0.02), ("Fertility rates", 0.1)):
        book[name]["A5"], book[name]["B5"] = "Taraba", 2020
        for row in book[name].iter_rows(min_row=5, min_col=4):
            for cell in row:
                cell.value = value
    book.save(tmp_path / "a.xlsx")
    assert set(pm.read(tmp_path / "a.xlsx").kind) == {Kind.POPULATION, Kind.MX, Kind.ASFR}
    first = cli.table("project", tmp_path / "a.xlsx", "--to", 2025, "--show", "summary").iloc[0]
    assert (first.area, first.year, first.population, first.tfr) == (
        "Taraba",
        2020,
        34_000,
        pytest.approx(3.5),
    )


def test_a_workbook_opens_on_its_headline_and_charts_that_carry_their_values(tmp_path):
    project, scenario_id = nigeria()
    path = exported(
        project, ReportRequest(requests.PROJECTION, (scenario_id,)), tmp_path / "a.xlsx"
    )
    sheet = load_workbook(path).active
    assert sheet["A3"].value.startswith("Nigeria goes from 238 million")
    line, pyramid = (chart.series[0] for chart in sheet._charts)
    assert float(line.yVal.numRef.numCache.pt[0].v) == 237_527_780
    assert float(line.xVal.numRef.numCache.pt[0].v) == 2025
    assert pyramid.cat.strRef.strCache.pt[0].v == "0-4"
    assert len(pyramid.val.numRef.numCache.pt) == 21


def test_a_character_that_xml_lacks_spoils_no_file(cli, data, tmp_path):
    command = (
        "project",
        data / "cases/files/noncharacter.csv",
        "--to",
        2030,
        "--tfr",
        5,
        "--e0",
        55,
    )
    cli(*command, "--out", tmp_path / "a.xlsx")
    with ZipFile(tmp_path / "a.xlsx") as book:
        parts = [
            ElementTree.fromstring(book.read(own))
            for own in book.namelist()
            if own.endswith(".xml")
        ]
    assert any("Kano" in "".join(own.itertext()) for own in parts)
    chart = LineChart("Ka\uffffno", "x", "y", (Line("", np.arange(2), np.arange(2)),))
    assert ElementTree.fromstring(as_file(chart, "svg")).tag.endswith("svg")


def test_rows_are_written_as_csv_that_keeps_its_accents_in_excel(cli, write, tmp_path):
    path = write("State,Year,Population\nỌ̀yọ́,2006,5580894\n")
    printed = cli("read", path, "--out", tmp_path / "a.csv", "--format", "csv").stdout
    assert (tmp_path / "a.csv").read_text(encoding="utf-8") == f"\ufeff{printed}"
    assert "Ọ̀yọ́" in printed


@pytest.mark.parametrize("suffix", [".pdf", ".xlsx"])
def test_a_report_cancelled_at_its_last_step_leaves_no_file(tmp_path, suffix):
    project, path, steps = examples.example("olabode"), tmp_path / f"a{suffix}", []
    document = ReportRequest(requests.QUALITY).document(project, lambda *step: steps.append(step))
    assert steps
    export(document, project.letterhead, path, lambda *step: steps.append(step))
    path.unlink()

    def cancel(*step):
        if step == steps[-1]:
            raise Cancelled

    with pytest.raises(Cancelled):
        export(document, project.letterhead, path, cancel)
    assert not list(tmp_path.iterdir())
