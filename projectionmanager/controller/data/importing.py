"""Reading files, and taking corrected ones in place of earlier versions."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from projectionmanager.controller.data.periods import with_periods
from projectionmanager.controller.data.surveys import as_mapped_before, read_source, with_mapping
from projectionmanager.knowledge.importing.source_file import SourceFile, grouped_by_survey
from projectionmanager.knowledge.store.project_file import read_project
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import MORTALITY_KINDS, Kind
from projectionmanager.model.data.reading import Reading, ReadOptions, Repair
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.project import Project

FILE_PATTERNS = (
    "*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.tsv *.txt *.dta *.sav *.zip *.pdf *.docx *.htm "
    "*.html *.pjnz"
)
_FOR_RECORDS = ("by", "months", "recode")
_SCALED = "the scale is applied to this file, and not to those that need none"


class _Part(NamedTuple):
    reading: Reading
    misfits: dict[str, ChoiceNeeded]  # the options that did not fit, and why
    scaled: bool


def read_files(paths: Sequence[Path], options: ReadOptions, for_estimates: bool = False) -> Reading:
    reading = _read_each(grouped_by_survey(paths, options), options, for_estimates)
    idle = [name for name in _FOR_RECORDS if getattr(options, name) and not reading.columns]
    warnings = (
        Repair("", f"--{name} is not used: it is for records, and these are tables.", True)
        for name in idle
    )
    return with_periods(replace(reading, repairs=(*reading.repairs, *warnings)), options)


def _read(file: SourceFile, options: ReadOptions, for_estimates: bool = False) -> Reading:
    if not options.mapping:
        return read_source(file, options, for_estimates=for_estimates)
    mapped, note = as_mapped_before(file, options, read_project(options.mapping).mappings)
    reading = read_source(file, mapped, for_estimates=for_estimates)
    if note is None:
        note = Repair(
            "", f"{options.mapping.name} has no mapping for a file with these headings.", warns=True
        )
    return replace(reading, repairs=(*filter(None, [note]), *reading.repairs))


def _read_each(
    paths: Sequence[tuple[Path, ...]], options: ReadOptions, for_estimates: bool
) -> Reading:
    """Of several files, each takes the options that fit it, and the first takes any range."""
    if len(paths) == 1:
        return _read(SourceFile(*paths[0]), options, for_estimates)
    own_options = [options, *[replace(options, range=None, marks=())] * (len(paths) - 1)]
    parts = [_read_one_of_several(*pair) for pair in zip(paths, own_options, strict=True)]
    if options.scale and not any(part.scaled for part in parts):
        # The unit of one file says nothing of the others'.
        kinds = [{data.kind for data in part.reading.data_sets} for part in parts]
        ranks = [(Kind.POPULATION in own, any(kind.is_count for kind in own)) for own in kinds]
        at = ranks.index(max(ranks))
        parts[at] = _read_one_of_several(paths[at], own_options[at], scaled=True)
    for option, question in parts[0].misfits.items():
        if all(option in part.misfits for part in parts):
            raise question
    repairs = [
        replace(repair, place=f"{path[0].name * (len(path) == 1)} {repair.place}".strip())
        for path, part in zip(paths, parts, strict=True)
        for repair in (*part.reading.repairs, *[Repair("", _SCALED)] * part.scaled)
    ]
    readings = [part.reading for part in parts]
    # Where any file is of several areas, each of the others stands as it is in their whole.
    wholes = [data for own in readings for data in own.wholes or own.data_sets]
    return Reading(
        tuple(data for own in readings for data in own.data_sets),
        tuple(repairs),
        tuple(wholes) if any(own.wholes for own in readings) else (),
        estimates=tuple(estimate for own in readings for estimate in own.estimates),
        columns=tuple(column for own in readings for column in own.columns),
        mapping=next((own.mapping for own in readings if own.mapping), None),
    )


def read_with_companions(paths: Sequence[Path], options: ReadOptions) -> Reading:
    """A kind of mortality picks what a life table is made from; the rest is still needed."""
    if options.kind in MORTALITY_KINDS:
        with suppress(InputError):  # the kind may be what the files need in order to be read
            reading = read_files(paths, replace(options, kind=None))
            if any(data.kind == options.kind for data in reading.data_sets):
                return reading
    return read_files(paths, options)


def _read_one_of_several(
    paths: tuple[Path, ...], options: ReadOptions, scaled: bool = False
) -> _Part:
    path, misfits = paths[0], dict[str, ChoiceNeeded]()
    try:
        file = SourceFile(*paths)
        while True:
            own = options if scaled else replace(options, scale=None)
            try:
                return _Part(_with_whole_paths(file, own), misfits, scaled)
            except ChoiceNeeded as error:
                if error.option == "scale" and options.scale and not scaled:
                    scaled = True
                    continue
                options = _without_misfit(options, error)
                misfits[error.option] = error
    except InputError as error:
        named = str(error) if path.name in str(error) else f"{path.name}: {error}"
        raise InputError(named) from error


def _with_whole_paths(file: SourceFile, options: ReadOptions) -> Reading:
    """A year chooses a population and its rates; it does not cut a path over time short."""
    reading = _read(file, options)
    if (
        options.year
        and not reading.columns
        and all(d.ages is None and d.kind != Kind.TOTAL for d in reading.data_sets)
    ):
        whole = _read(file, replace(options, year=None))
        if any(len(data.years) > 1 for data in whole.data_sets):
            return whole
    return reading


def _without_misfit(options: ReadOptions, error: ChoiceNeeded) -> ReadOptions:
    # Rates of one other area, such as the nation's, may serve; a choice among many may not.
    droppable = error.option in ("sheet", "where", "kind", "year", "by") or (
        error.option == "area" and len(error.choices) == 1
    )
    if not droppable or not getattr(options, error.option):
        raise error
    dropped: dict[str, Any] = {error.option: () if error.option == "where" else None}
    return replace(options, **dropped)


def earlier_versions(
    project: Project, data_sets: Sequence[DataSet], target: int | None = None
) -> dict[int, DataSet]:
    """What a corrected file would replace: like data from a file of its name, or `target`'s."""
    target_file = project.get(target, DataSet).source.file if target else None
    stored, found = project.all(DataSet), {}
    for new in data_sets:
        alike = [
            i
            for i, old in stored.items()
            if (old.kind, old.area_path) == (new.kind, new.area_path)
            and (
                i == target
                or (old.source.file and old.source.file in (new.source.file, target_file))
            )
            and i not in found
        ]
        if alike:
            found[next((i for i in alike if stored[i].years == new.years), alike[0])] = new
    if target and target not in found:
        like_target = [
            new
            for new in data_sets
            if new.kind == stored[target].kind and new not in found.values()
        ]
        found |= {target: like_target[0]} if len(like_target) == 1 else {}
    return found


def imported_over(project: Project, reading: Reading, replaced: Mapping[int, DataSet]) -> Project:
    """New figures under the old names and notes, so that all that was built on them stands."""
    for data_id, new in replaced.items():
        old = project.get(data_id, DataSet)
        years = new.years or (old.years if len(old.years) == 1 else ())
        timing: dict[str, Any] = {} if new.years else {"dates": old.dates, "span": old.span}
        if (years, new.years_covered) == (old.years, None):  # what the user has settled stays so
            timing |= {
                "years_covered": old.years_covered,
                "before_count": old.before_count or new.before_count,
            }
        area = {} if new.area else {"area": old.area, "within": old.within}
        kept: dict[str, Any] = {"name": old.chosen_name, "notes": old.notes, "years": years, **area}
        project = project.replacing(data_id, replace(new, **kept, **timing))
    earlier = {(own.file, own.method): (i, own) for i, own in project.all(Estimate).items()}
    for estimate in reading.estimates:
        if found := earlier.get((estimate.file, estimate.method)):
            project = project.replacing(
                found[0], replace(estimate, name=found[1].name, notes=found[1].notes)
            )
        else:
            project = project.adding(estimate)
    more = (new for new in (*reading.wholes, *reading.data_sets) if new not in replaced.values())
    return with_mapping(project.adding(*more), reading.mapping)
