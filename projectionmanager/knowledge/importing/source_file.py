"""A file opened for importing, which can be read again and again with other choices."""

import shutil
import tempfile
import weakref
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from math import isfinite
from pathlib import Path
from textwrap import shorten

from projectionmanager.knowledge.importing.files import formats
from projectionmanager.knowledge.importing.files.archives import is_archive, unpacked
from projectionmanager.knowledge.importing.files.documents import DocumentFile
from projectionmanager.knowledge.importing.files.pdf_files import PdfFile, page_name, page_number
from projectionmanager.knowledge.importing.files.sheet import Sheet
from projectionmanager.knowledge.importing.files.statistical_files import StatisticalFile
from projectionmanager.knowledge.importing.files.text_files import TextFile
from projectionmanager.knowledge.importing.files.workbooks import Workbook
from projectionmanager.knowledge.importing.records.columns.layout import variables_named
from projectionmanager.knowledge.importing.records.columns.links import lineage
from projectionmanager.knowledge.importing.records.columns.parts import File, Part
from projectionmanager.knowledge.importing.records.columns.survey import Survey
from projectionmanager.knowledge.importing.tables import selection, titles
from projectionmanager.knowledge.importing.tables.assembly import assemble
from projectionmanager.knowledge.importing.tables.by_hand import by_hand
from projectionmanager.knowledge.importing.tables.census_dates import with_census_dates
from projectionmanager.knowledge.importing.tables.corrections import with_corrections
from projectionmanager.knowledge.importing.tables.hierarchy import with_wholes
from projectionmanager.knowledge.importing.tables.recognition import Recognised, recognise
from projectionmanager.knowledge.importing.tables.series import Origin
from projectionmanager.knowledge.importing.tables.stated import stated_figures
from projectionmanager.knowledge.importing.words.labels import meaning
from projectionmanager.model.collecting import without_collecting
from projectionmanager.model.data.cells import Block, Cell
from projectionmanager.model.data.data_set import Source
from projectionmanager.model.data.reading import Contents, Reading, ReadOptions, Repair
from projectionmanager.model.data.records import Correction
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.footing import listed
from projectionmanager.model.grouping import grouped
from projectionmanager.model.names import folded
from projectionmanager.model.progress import Progress, unwatched


class SourceFile:
    def __init__(self, path: Path, *others: Path) -> None:
        """`others` are further files of the same survey."""
        paths = [path, *others]
        if is_archive(path) and not others:
            folder = tempfile.mkdtemp()
            weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            paths = unpacked(path, Path(folder))
        self.path, self._files = path, [_opened(own) for own in paths]
        self._file = self._files[0]
        self._sheets: dict[str, Sheet] = {}
        self._recognised: dict[tuple[object, ...], Recognised] = {}

    @property
    def sheet_names(self) -> tuple[str, ...]:
        return self._file.sheet_names

    def cells(self, sheet: str) -> list[list[Cell]]:
        return self._sheet(sheet).rows

    @property
    def heads(self) -> dict[str, list[list[Cell]]]:
        return {part.name: part.head.rows for part in self._parts}

    def _sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            self._sheets[name] = self._file.sheet(name)
        return self._sheets[name]

    def _chosen_sheets(self, options: ReadOptions) -> tuple[str, ...]:
        if isinstance(self._file, PdfFile):
            return self._chosen_pages(self._file, options)
        if options.sheet is None or self.sheet_names == ("",):
            return self.sheet_names
        alike = [name for name in self.sheet_names if folded(name) == folded(options.sheet)]
        if not alike:
            raise ChoiceNeeded(f"There is no sheet '{options.sheet}'.", "sheet", self.sheet_names)
        return (options.sheet if options.sheet in alike else alike[0],)

    def _chosen_pages(self, file: PdfFile, options: ReadOptions) -> tuple[str, ...]:
        name = options.sheet if options.page is None else page_name(options.page)
        if name and name not in file.sheet_names:
            raise InputError(
                f"{self.path.name} has {len(file.sheet_names)} pages, and no '{name}'."
            )
        return tuple(dict.fromkeys(map(file.first_of, [name] if name else file.sheet_names)))

    def shown_sheet(self, options: ReadOptions) -> str | None:
        """The one that is chosen, if any is."""
        chosen = options.sheet or options.page
        return (
            self._chosen_sheets(options)[0]
            if chosen and isinstance(self._file, PdfFile)
            else options.sheet
        )

    def picture(self, sheet: str) -> bytes:
        """Of a PDF's page; empty for any other file."""
        return self._file.picture(sheet) if isinstance(self._file, PdfFile) else b""

    def fitted_mark(self, mark: Correction) -> Correction:
        """For a like file, whose sheet may have another name."""
        name, _, cells = mark.cells.rpartition("!")
        return mark if name in self.sheet_names else replace(mark, cells=cells)

    @cached_property
    def _parts(self) -> list[Part]:
        return [
            Part(file, name, len(self._files) > 1)
            for file in self._files
            if not isinstance(file, PdfFile | DocumentFile)
            for name in file.sheet_names
        ]

    @property
    def headings(self) -> tuple[str, ...]:
        return tuple(name for part in self._parts for name in part.names if name)

    def fitted(self, name: str) -> str | None:
        """A column's name from another round, whose sheets may be renamed; None if it is gone."""
        _, mark, bare = name.rpartition("!")
        if not name or any(
            variables_named(part, name) or name == f"{part.name}!" for part in self._parts
        ):
            return name
        if not bare:
            return f"{self._parts[0].name}!" if len(self._parts) == 1 else None
        return bare if mark and any(variables_named(part, bare) for part in self._parts) else None

    def survey(self, options: ReadOptions) -> Survey | None:
        """None if it holds tables, and not records."""
        if options.cells or options.marks or not self._parts:
            return None
        only = self._chosen_sheets(options)[0] if options.sheet and len(self._files) == 1 else None
        survey = Survey(self._parts, options, only or None)
        return survey if survey.is_records else None

    def _tables(self, options: ReadOptions, progress: Progress) -> Recognised:
        names = self._chosen_sheets(options)
        if options.cells:
            if len(names) > 1:
                raise ChoiceNeeded("Which sheet are these ranges on?", "sheet", names)
            return by_hand(self._sheet(names[0]), options.cells)
        within = Block.parse(options.range) if options.range else None
        for done, name in enumerate(names):
            progress(done / len(names), f"Looking for tables in {name or self.path.name}")
            if (name, options.range, options.marks) not in self._recognised:
                sheet = with_census_dates(self._sheet(name), map(self._sheet, names))
                sheet = with_corrections(sheet, options.marks)
                self._recognised[name, options.range, options.marks] = recognise(sheet, within)
        found = [self._recognised[name, options.range, options.marks] for name in names]
        series = [one for sheet in found for one in sheet.series]
        # Like tables on sheets called Kano and Lagos are of those places.
        for alike in grouped(series, lambda s: (s.kind, s.area, s.sex)).values():
            sheets = {one.origin.sheet.name for one in alike}
            if (
                len(sheets) > 1
                and not alike[0].area
                and not isinstance(self._file, PdfFile)
                and all(map(_is_place, sheets))
            ):
                series = [
                    replace(s, area=(s.origin.sheet.name,)) if s in alike else s for s in series
                ]
        return Recognised([origin for sheet in found for origin in sheet.origins], series)

    @without_collecting()
    def contents(self, options: ReadOptions, progress: Progress = unwatched) -> Contents:
        if survey := self.survey(options):
            return Contents(
                tuple(own.part.name for own in survey.holders), columns=tuple(survey.columns())
            )
        found = self._tables(options, progress)
        return Contents(
            tuple(dict.fromkeys(origin.sheet.name for origin in found.origins)),
            tuple((origin.sheet.name, str(origin.block)) for origin in found.origins),
            tuple(dict.fromkeys(kind for s in found.series if (kind := selection.plain_kind(s)))),
            tuple(selection.area_names(found.series)),
            tuple(sorted({one.when.year for one in found.series if one.when})),
            tuple(mark for origin in found.origins for mark in origin.marks),
        )

    @without_collecting()
    def read(self, options: ReadOptions, progress: Progress = unwatched) -> Reading:
        if options.scale is not None and not (isfinite(options.scale) and options.scale > 0):
            raise InputError("The scale must be a number above 0, such as 1000 for thousands.")
        source = Source(self.path.name, date=date.today().isoformat())
        if survey := self.survey(options):
            from projectionmanager.knowledge.importing.records.counting.tabulating import tabulate

            reading = tabulate(survey, source, progress)
            return replace(reading, repairs=(*self._file.repairs, *reading.repairs))
        if len(self._files) > 1:
            names = listed(file.path.name for file in self._files)
            raise InputError(f"{names} are not one survey. Import them one at a time.")
        found = self._tables(options, progress)
        faults = [_fault(origin) for origin in found.origins if origin.fault]
        if not found.series:
            if isinstance(self._file, PdfFile):
                self._file.refuse_a_scan()
            raise InputError(" ".join(map(str, faults[:2])) or self._nothing_found(options))
        repairs = [*self._file.repairs, *faults]
        hint = meaning(self.path.stem).kind
        pages = grouped((one.origin for one in found.series), lambda own: own.sheet.name)
        if isinstance(self._file, PdfFile) and len(pages) > 1:
            raise ChoiceNeeded(
                "Several pages hold tables.",
                "page",
                (str(page_number(name)) for name in pages),
                (
                    shorten(f"{name}: {own[0].title}", 90, placeholder="…").rstrip(":")
                    for name, own in pages.items()
                ),
            )
        try:
            chosen = selection.select(found.series, options, hint, repairs)
        except ChoiceNeeded as choice:
            question = " ".join([*map(str, faults[:1]), choice.question])
            raise ChoiceNeeded(question, choice.option, choice.choices, choice.labels) from None
        data_sets = with_wholes(assemble(chosen, options, source, repairs), repairs)
        if not data_sets:
            raise InputError(f"{chosen[0].origin.place}: all the chosen figures are missing.")
        if not options.kind:
            data_sets += stated_figures(
                map(self._sheet, self._chosen_sheets(options)), data_sets, repairs
            )
        return Reading(tuple(data_sets), tuple(dict.fromkeys(repairs)))

    def _nothing_found(self, options: ReadOptions) -> str:
        where = f" in {options.range}" if options.range else ""
        return (
            f"No table of figures was recognised{where} in {self.path.name}. It needs a column or "
            "row of ages or years, under headings such as Age, Male and Female. "
            "Say what its columns are (--mark), or set the ranges by hand. "
            "If each row is a person, say which column is the age (--column)."
        )


def _is_place(sheet: str) -> bool:
    return titles.is_name(sheet) and not meaning(sheet).sexes


def _fault(origin: Origin) -> Repair:
    return Repair(
        origin.place,
        f"This table is damaged and is left out: {origin.fault}. Mend it, or say what its "
        "columns are.",
        warns=True,
    )


def _opened(path: Path) -> File | PdfFile | DocumentFile:
    kind = formats.identify(path)
    if kind == formats.Format.PDF:
        return PdfFile(path)
    if kind in (formats.Format.WORD, formats.Format.WEB_PAGE):
        return DocumentFile(path, kind)
    if kind == formats.Format.WORKBOOK:
        return Workbook(path)
    return TextFile(path) if kind == formats.Format.TEXT else StatisticalFile(path, kind)


def grouped_by_survey(paths: Sequence[Path], options: ReadOptions) -> list[tuple[Path, ...]]:
    """Files that keys tie together are one survey, and each other file stands alone."""
    try:
        survey = SourceFile(*paths).survey(options) if len(paths) > 1 else None
    except InputError:  # reading the file meets it again, and names it
        survey = None
    links = survey.links if survey else {}
    tied = {
        own.part.file.path
        for layout in (survey.holders if survey else ())
        if layout in links
        for own in lineage(layout, links)
        if len({each.part.file for each in lineage(layout, links)}) > 1
    }
    groups = (
        tuple(own for own in paths if own in tied) if path in tied else (path,) for path in paths
    )
    return list(dict.fromkeys(groups))
