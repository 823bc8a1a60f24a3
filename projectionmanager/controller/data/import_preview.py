"""Everything that the import dialog shows for one set of choices."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Lock
from typing import Any

from projectionmanager.controller.data.periods import with_periods
from projectionmanager.controller.data.surveys import as_mapped_before, read_source
from projectionmanager.inference.data.periods import cover_question
from projectionmanager.knowledge.importing.source_file import SourceFile, grouped_by_survey
from projectionmanager.knowledge.importing.words.labels import meaning
from projectionmanager.model.data.cells import Cell
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import Contents, Coverage, Reading, ReadOptions, Repair
from projectionmanager.model.data.records import RecordField, SavedMapping, Unit
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.progress import Progress
from projectionmanager.model.sex import Sex


@dataclass(frozen=True, eq=False)
class Preview:
    sheet_names: tuple[str, ...]
    sheet: str  # the one whose cells are shown
    cells: list[list[Cell]]
    tables: tuple[tuple[str, str], ...]  # whatever range is chosen
    contents: Contents
    reading: Reading | None
    problem: InputError | None
    year_from_name: float | None
    heads: Mapping[str, list[list[Cell]]]  # the first rows of each part of a survey
    picture: bytes  # of a PDF's page, as a PNG

    @property
    def has_histories(self) -> bool:
        return any(
            own.field and own.field.unit in (Unit.CHILD, Unit.SIBLING)
            for own in self.contents.columns
        )


def answered(options: ReadOptions, question: ChoiceNeeded, answer: str) -> ReadOptions:
    name, _, value = answer.partition("=")
    if question.option == "where":
        return replace(
            options, where=(*(own for own in options.where if own[0] != name), (name, value))
        )
    if question.option == "years-covered":
        return replace(options, years_covered=(*options.years_covered, Coverage.parse(answer)))
    if question.option == "column":
        return replace(options, columns=(*options.columns, (RecordField(name), value)))
    converters: dict[str, Any] = {
        "kind": Kind,
        "sex": Sex,
        "year": float,
        "scale": float,
        "page": int,
    }
    return replace(
        options, **{question.option.replace("-", "_"): converters.get(question.option, str)(answer)}
    )


def _settled(reading: Reading, options: ReadOptions) -> Reading:
    """The window asks whatever the command line would only warn of."""
    reading = with_periods(reading, options)
    for data in reading.data_sets:
        if question := cover_question(data, reading.data_sets):
            raise question
    return reading


class Previewer:
    def __init__(self, paths: Sequence[Path], mappings: Sequence[SavedMapping] = ()) -> None:
        self._paths, self._path, self._lock = paths, paths[0], Lock()
        self._file: SourceFile | None = None
        self.mappings = mappings

    def preview(self, options: ReadOptions, progress: Progress) -> Preview:
        # An earlier preview may still be running, and the file remembers what it has recognised.
        with self._lock:
            self._file = file = self._file or SourceFile(*self._paths)
            options, recalled = as_mapped_before(file, options, self.mappings)
            whole = contents = Contents()
            with suppress(InputError):  # reading, below, meets the same problem and reports it
                whole = contents = file.contents(replace(options, range=None, cells=()), progress)
                contents = file.contents(options, progress)
            sheet = file.shown_sheet(options) or next(iter(whole.sheets or file.sheet_names), "")
            try:
                own = replace(options, sheet=sheet) if options.cells or options.range else options
                reading, problem = _settled(read_source(file, own, progress), options), None
            except InputError as error:
                reading, problem = None, error
            picture = file.picture(sheet)
            heads = file.heads if contents.columns else {}
            cells = heads.get(sheet, []) if heads or not file.sheet_names else file.cells(sheet)
        if reading and recalled:
            reading = replace(reading, repairs=(recalled, *reading.repairs))
        if reading and reading.columns:
            areas = tuple(dict.fromkeys(data.area for data in reading.data_sets if data.area))
            has_areas = any(own.field == RecordField.AREA for own in reading.columns)
            contents = replace(contents, areas=areas if has_areas else (), columns=reading.columns)
        dated = meaning(self._path.stem).when
        year = (
            dated.year
            if dated
            and reading
            and reading.data_sets
            and not any(data.years for data in reading.data_sets)
            else None
        )
        if reading and year:
            note = Repair(
                "",
                (
                    f"The cells give no year, so {year:g} is taken from the file's name. "
                    "Change it above if it is wrong."
                ),
            )
            own_sets, wholes = (
                tuple(replace(data, years=(year,), name="") for data in each)
                for each in (reading.data_sets, reading.wholes)
            )
            reading = replace(
                reading, data_sets=own_sets, wholes=wholes, repairs=(note, *reading.repairs)
            )
        return Preview(
            file.sheet_names,
            sheet,
            cells,
            whole.tables,
            contents,
            reading,
            problem,
            year,
            heads,
            picture,
        )


def surveys_among(paths: Sequence[Path]) -> list[tuple[Path, ...]]:
    """Files that keys tie together are imported as one."""
    return grouped_by_survey(paths, ReadOptions())
