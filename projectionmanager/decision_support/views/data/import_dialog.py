"""Importing: the sheet beside what was understood of it, before anything is kept."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtWidgets import QCheckBox, QListWidget, QWidget

from projectionmanager.controller.data.import_preview import Preview, Previewer, answered
from projectionmanager.controller.data.importing import FILE_PATTERNS, earlier_versions
from projectionmanager.decision_support.figures import without_flags
from projectionmanager.decision_support.reports.content.data import data_chart
from projectionmanager.decision_support.reports.content.estimates import charts_of
from projectionmanager.decision_support.views.data.by_hand import ByHand
from projectionmanager.decision_support.views.data.corrections import Corrections
from projectionmanager.decision_support.views.data.record_mapping import RecordMapping
from projectionmanager.decision_support.views.data.sheet_view import PagePicture, SheetView, legend
from projectionmanager.decision_support.views.widgets import messages
from projectionmanager.decision_support.views.widgets.chart_view import ChartView
from projectionmanager.decision_support.views.widgets.dialog import Dialog
from projectionmanager.decision_support.views.widgets.fields import Choice, NumberEdit, TextEdit
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    captioned,
    column,
    holding,
    label,
    row,
    show_field,
    split,
    toggle,
)
from projectionmanager.decision_support.views.widgets.results import Results
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import Reading, ReadOptions, summarised
from projectionmanager.model.data.records import RecordField
from projectionmanager.model.dates import year_label
from projectionmanager.model.errors import ChoiceNeeded
from projectionmanager.model.footing import listed
from projectionmanager.model.project import Project
from projectionmanager.model.sex import Sex

_LONG_NOTE = 130  # letters; such a note lists columns, and would hide the short ones
_SCALES = (
    ("As the file says", None),
    ("Persons", 1.0),
    ("Thousands", 1e3),
    ("Millions", 1e6),
    ("Rates per 1,000", 1e-3),
)


def ask_for_files(parent: QWidget) -> list[Path]:
    return messages.ask_to_open_several(
        parent, "Import a file, or the files of one survey", f"Tables and records ({FILE_PATTERNS})"
    )


def ask_for_data(parent: QWidget, take: Callable[[list[DataSet]], None]) -> None:
    if paths := ask_for_files(parent):
        ImportDialog(parent, paths).ask(lambda chosen: take(list(chosen.reading.data_sets)))


class Imported(NamedTuple):
    reading: Reading
    replaced: dict[int, DataSet]  # earlier versions that some of them take the place of


class ImportDialog(Dialog[Imported]):
    def __init__(
        self,
        parent: QWidget,
        paths: Sequence[Path],
        project: Project | None = None,
        over: int | None = None,
    ) -> None:
        super().__init__(parent, f"Import {listed(path.name for path in paths)}", "Import")
        self._previewer = Previewer(paths, project.mappings if project else ())
        self._project, self._over, self._reading = project, over, Reading(())
        self._preview: Preview | None = None
        self._options = ReadOptions()
        self._question: ChoiceNeeded | None = None
        self.data_sets: list[DataSet] = []
        self._earlier: dict[int, DataSet] = {}

        self.sheet, self.table, self.kind, self.area, self.year = (Choice() for _ in range(5))
        self.area_name, self.year_given = TextEdit("not named"), NumberEdit("not given")
        self.months = NumberEdit("as the DHS")
        self.months.entered.connect(
            lambda months: self._set(months=int(months) if months else None)
        )
        self.sex, self.scale = (
            Choice((("As the file says", None), *((sex.label, sex) for sex in Sex))),
            Choice(_SCALES),
        )
        self.sheet.chosen.connect(
            lambda name: self._set(sheet=name, page=None, range=None, where=())
        )
        for field, choice in (
            ("range", self.table),
            ("kind", self.kind),
            ("area", self.area),
            ("year", self.year),
            ("sex", self.sex),
            ("scale", self.scale),
        ):
            choice.chosen.connect(lambda value, own=field: self._set(**{own: value}))
        self.area_name.entered.connect(lambda name: self._set(area=name or None))
        self.year_given.entered.connect(lambda year: self._set(year=year))
        controls = (
            ("Sheet", self.sheet),
            ("Table", self.table),
            ("Kind", self.kind),
            ("Area", self.area),
            ("Area", self.area_name),
            ("Year", self.year),
            ("Year", self.year_given),
            ("Sex, if not stated", self.sex),
            ("Unit", self.scale),
            ("Months in a period", self.months),
        )
        choices = row(*(captioned(name, control) for name, control in controls))
        for position in range(choices.count()):
            choices.setStretch(position, 1)
        for hidden in (self.sheet, self.area, self.year, self.months):
            show_field(hidden, False)

        self.cells = SheetView()
        self.by_hand, self.mapping = ByHand(self.cells), RecordMapping()
        self.hand_switch = toggle("Set ranges by hand", self.by_hand)
        self.persons = button(
            "Rows are persons",
            lambda: self._set(columns=((RecordField.AGE, ""),)),
            "For a survey or census file whose columns were not recognised",
        )
        for tool in (self.by_hand, self.mapping):
            tool.changed.connect(self._set)
            tool.hide()
        self._legend = holding(row(legend()))
        tools = row(
            self._legend,
            None,
            self.persons,
            self.hand_switch,
            button("Start again", self._start_again),
        )
        self.mapping.part_chosen.connect(self._show_part)
        self.corrections = Corrections(self.cells)
        self.corrections.changed.connect(self._set)
        self.printed = PagePicture()
        self.printed.hide()
        sheet = split(split(self.printed, self.cells, (1, 1)), self.mapping, (1, 2))
        left = column(sheet, self.corrections, tools, self.by_hand, grows=sheet)

        self.question, self.answers = label(bold=True), Choice()
        self.answers.setAccessibleName("Your answer")
        self.answers.chosen.connect(self._answer)
        self.summary, self.shown, self.chart = label(bold=True), Choice(), ChartView()
        self.shown.setAccessibleName("Data set shown")
        self.shown.chosen.connect(self._draw)
        self.repairs = QListWidget()
        self.repairs.setWordWrap(True)
        self.repairs.setAlternatingRowColors(True)
        self._asking = holding(column(self.question, self.answers, None), 8)
        self._understood = holding(
            column(
                self.summary,
                self.shown,
                split(self.chart, captioned("Mended, assumed or left out", self.repairs), (2, 1)),
            )
        )
        self.results = Results(holding(column(self._asking, self._understood)))
        self.overwrite = QCheckBox()
        self.overwrite.setChecked(True)
        self.overwrite.hide()
        body = split(holding(left), self.results, (3, 2), downwards=False)
        self.results.failed.connect(self.settle)
        self.ok.setEnabled(False)
        self.lay_out(column(choices, body, self.overwrite, grows=body), 1180, 660)
        self._set()

    def chosen(self) -> Imported:
        return Imported(self._reading, self._earlier if self.overwrite.isChecked() else {})

    def _set(self, **changes: Any) -> None:
        self._options = replace(self._options, **changes)
        options = self.mapping.applied(
            replace(self._options, cells=self.by_hand.ranges, marks=self.corrections.marks)
        )
        self.data_sets = []
        self.await_result()
        self.results.compute(
            lambda progress: self._previewer.preview(options, progress), self._present
        )

    def _start_again(self) -> None:
        self._options = ReadOptions()
        self._previewer.mappings = ()
        self.mapping.forget()
        self.corrections.marks = ()
        self.area_name.clear()
        self.by_hand.set(())

    def _answer(self, answer: str | None) -> None:
        if answer is not None and self._question:
            self._options = answered(self._options, self._question, answer)
            self._set()

    def _present(self, preview: Preview) -> None:
        self._show_choices(preview)
        self.cells.show_sheet(
            preview.cells, [mark for mark in preview.contents.marks if mark.sheet == preview.sheet]
        )
        self._preview, are_persons = preview, bool(preview.contents.columns)
        self.mapping.setVisible(are_persons)
        self.mapping.show_columns(preview.contents.columns)
        self._legend.setVisible(not are_persons)
        self.corrections.setVisible(not are_persons)
        self.corrections.sheet = preview.sheet
        self.printed.show_picture(preview.picture)
        for of_tables in (self.table, self.scale):
            show_field(of_tables, not are_persons)
        show_field(
            self.months, bool(self._options.months or (preview.reading and preview.has_histories))
        )
        self.persons.setVisible(not are_persons and not preview.reading)
        self.hand_switch.setVisible(not are_persons)
        self._asking.setVisible(preview.reading is None)
        self._understood.setVisible(preview.reading is not None)
        self._question = preview.problem if isinstance(preview.problem, ChoiceNeeded) else None
        self.answers.setVisible(self._question is not None)
        if self._question:
            self.answers.offer(
                [
                    ("Choose…", None),
                    *zip(self._question.labels, self._question.choices, strict=True),
                ]
            )
            self.answers.put(None)
        if preview.reading is None:
            self.question.setText(
                self._question.question if self._question else str(preview.problem)
            )
            self.settle()
            return
        self._reading = reading = preview.reading
        self.data_sets = [*reading.wholes, *reading.data_sets]
        kinds = dict.fromkeys(
            [
                *(d.kind.label for d in self.data_sets),
                *(own.method.label for own in reading.estimates),
            ]
        )
        areas = {d.area_path for d in reading.data_sets}
        self.summary.setText(
            f"Understood: {', '.join(kinds)}" + f", for {len(areas)} areas" * (len(areas) > 1)
        )
        names = [f"{d.name} ({d.ages.describe()})" if d.ages else d.name for d in self.data_sets]
        self.shown.offer(
            (name, i) for i, name in enumerate([*names, *(own.name for own in reading.estimates)])
        )
        self.repairs.clear()
        repairs = sorted(
            summarised(reading.repairs),
            key=lambda own: (not own.warns, len(own.message) > _LONG_NOTE),
        )[:500]
        dated = (year_label(year) for data in self.data_sets[:1] for year in data.years)
        self.year_given.setPlaceholderText(next(dated, "not given"))
        self.repairs.addItems(
            [without_flags(f"Check: {own}" if own.warns else str(own)) for own in repairs]
            or ["Nothing."]
        )
        self._earlier = (
            earlier_versions(self._project, self.data_sets, self._over) if self._project else {}
        )
        self.overwrite.setText(
            f"Replace {len(self._earlier)} imported earlier, and keep all that is built on them"
        )
        self.overwrite.setVisible(bool(self._earlier))
        self._draw()
        self.settle(usable=True)

    def _show_choices(self, preview: Preview) -> None:
        options, contents = self._options, preview.contents
        tables = [cells for sheet, cells in preview.tables if sheet == preview.sheet]
        kinds = [kind for kind in contents.kinds if options.kind in (None, *contents.kinds)]
        offered: list[tuple[Choice, str, list[tuple[str, Any]], Any]] = [
            (
                self.sheet,
                "All sheets",
                [(name, name) for name in preview.sheet_names],
                preview.sheet if options.page else options.sheet,
            ),
            (self.table, "All tables", [(cells, cells) for cells in tables], options.range),
            (
                self.kind,
                "All that there is",
                [(kind.label, kind) for kind in kinds or Kind],
                options.kind,
            ),
            (self.area, "All areas", [(name, name) for name in contents.areas], options.area),
            (
                self.year,
                "All years",
                [(year_label(year), year) for year in contents.years],
                options.year,
            ),
            (self.scale, "", list(_SCALES[1:]), options.scale),
        ]
        for choice, everything, each, value in offered:
            unlisted = (
                [(f"{value}", value)]
                if value is not None and value not in dict(each).values()
                else []
            )
            choice.offer([(everything or _SCALES[0][0], None), *each, *unlisted])
            choice.put(value)
        self.sex.put(options.sex)
        self.year_given.put(options.year or preview.year_from_name)
        show_field(self.sheet, len(preview.sheet_names) > 1)
        for among, given, known in (
            (self.area, self.area_name, contents.areas),
            (self.year, self.year_given, contents.years),
        ):
            show_field(among, bool(known))
            show_field(given, not known)

    def _draw(self) -> None:
        if (at := self.shown.value) is None:
            return
        shown = [*self._reading.wholes, *self._reading.data_sets, *self._reading.estimates][at]
        self.chart.show_chart(
            data_chart(shown, -1)
            if isinstance(shown, DataSet)
            else charts_of(shown, shown.areas[0])[-1]
        )

    def _show_part(self, part: str) -> None:
        if self._preview and part in self._preview.heads:
            self.cells.show_sheet(self._preview.heads[part], [])
