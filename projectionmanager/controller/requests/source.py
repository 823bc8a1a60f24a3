"""What every request has: where its figures come from. And what every answer has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from projectionmanager.controller.data.importing import read_files, read_with_companions
from projectionmanager.controller.data.surveys import with_mapping
from projectionmanager.controller.life_tables.from_surveys import only_areas
from projectionmanager.controller.places.locating import located
from projectionmanager.controller.project.examples import example
from projectionmanager.controller.project.from_place import place_project
from projectionmanager.controller.project.from_spectrum import spectrum_project
from projectionmanager.controller.project.from_un import un_project
from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.project.workspace import alteration, read_project
from projectionmanager.controller.reference import countries
from projectionmanager.inference.estimates.surveys import NO_FERTILITY
from projectionmanager.knowledge.importing.spectrum import is_spectrum
from projectionmanager.knowledge.places.matching import is_called
from projectionmanager.knowledge.store.project_file import SUFFIX
from projectionmanager.model.areas.hierarchy import SEPARATOR
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import EVENTS
from projectionmanager.model.data.reading import WHOLE, Reading, ReadOptions, summarised
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.names import folded
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.trends import TrendSpec

Named = TypeVar("Named", LifeTableSpec, Scenario, TrendSpec, Estimate)


class Listener:
    """Hears what is said while a request is answered. The window's pages show it themselves."""

    def note(self, text: str) -> None:
        """Something that was mended or assumed."""

    def warn(self, text: str) -> None:
        """Something that may make the result wrong."""

    def say(self, text: str) -> None:
        """The files that were written."""

    def progress(self, share: float, doing: str) -> None:
        """How far long work has come."""


UNHEARD = Listener()


class Answer(NamedTuple):
    project: Project
    ids: list[int]  # the items that were asked for


@dataclass(frozen=True, kw_only=True)
class Request:
    """Fields are named as the keywords of the Python interface."""

    files: tuple[Path, ...] = ()
    reading: ReadOptions = field(default_factory=ReadOptions)
    example: str | None = None
    country: str | None = None
    place: str | None = None
    opened: Project | None = None  # the window's
    selected: tuple[int, ...] = ()  # in `opened`: the data to make something new from

    @property
    def reads_files(self) -> bool:
        return bool(self.files) and not is_project(self.files)

    @property
    def named_files(self) -> tuple[Path, ...]:
        """Every file of figures that it names."""
        return self.files if self.reads_files else ()

    @property
    def every_country(self) -> bool:
        return (self.country or "").lower() == "all"


def is_project(files: Sequence[Path]) -> bool:
    return len(files) == 1 and (files[0].suffix.lower() == SUFFIX or is_spectrum(files[0]))


def _stored(path: Path, listener: Listener) -> Project:
    project = spectrum_project(path) if is_spectrum(path) else read_project(path)
    if project.altered:
        listener.warn(alteration(path, project))
    return project


def _narrowed(
    data_sets: Sequence[DataSet], options: ReadOptions, listener: Listener
) -> list[DataSet]:
    for warning in filter(None, (data.notes for data in data_sets)):
        listener.warn(warning)
    kept = [
        data
        for data in data_sets
        if options.kind in (None, data.kind) and options.year in (None, *data.years)
    ]
    if not kept:
        raise InputError("The Spectrum file has no such figures (--kind, --year).")
    return [data.in_year(options.year) if options.year else data for data in kept]


def told(reading: Reading, listener: Listener) -> Reading:
    for repair in summarised(reading.repairs):
        (listener.warn if repair.warns else listener.note)(str(repair))
    return reading


def read_data(files: Sequence[Path], options: ReadOptions, listener: Listener) -> list[DataSet]:
    if is_project(files):
        stored = list(_stored(files[0], listener).all(DataSet).values())
        return _narrowed(stored, options, listener) if is_spectrum(files[0]) else stored
    reading = told(read_files(files, options), listener)
    if not reading.data_sets:
        methods = " or ".join(f"estimate {own.method}" for own in reading.estimates)
        raise InputError(
            f"{files[0].name} gives no counts of people. {NO_FERTILITY}"
            + f" Use: {methods}." * bool(methods)
        )
    return list(reading.data_sets)


def _read_project(request: Request, listener: Listener, as_one: bool) -> Project:
    reading = told(read_with_companions(request.files, request.reading), listener)
    if reading.wholes:
        listener.note(
            "The survey's areas are taken together. --area chooses one."
            if as_one
            else f"Each area of the survey is taken alone. --area {WHOLE} takes them together."
        )
    estimates = [only_areas(own, as_one) for own in reading.estimates]
    data_sets = reading.wholes if as_one and reading.wholes else reading.data_sets
    return with_mapping(new_project(data_sets).adding(*estimates), reading.mapping)


def projects(
    request: Request, listener: Listener, base_year: float | None = None, as_one: bool = False
) -> Iterator[Project]:
    """One project, or one for each country. A survey's areas may be taken `as_one`."""
    if (
        sum(
            map(
                bool,
                (request.files, request.example, request.country, request.place, request.opened),
            )
        )
        != 1
    ):
        raise InputError("Give files, or --example, or --country, or --place; one of these.")
    if request.opened:
        yield request.opened
    elif request.example:
        yield example(request.example)
    elif request.country:
        for name in countries() if request.every_country else [request.country]:
            yield un_project(name, base_year)
    elif request.place:
        place = located(request.place)
        if not is_called(place, request.place) or place.within:
            listener.note(f"The place is {SEPARATOR.join(place.path)}.")
        yield place_project(place, base_year)
    elif request.reads_files:
        yield _read_project(request, listener, as_one)
    else:
        yield _stored(request.files[0], listener)


def warn_of_idle_coverage(request: Request, project: Project, listener: Listener) -> None:
    """Called once all the files are in the project."""
    for coverage in request.reading.years_covered:
        if not any(data.years_covered == coverage.years for data in project.data(*EVENTS).values()):
            listener.warn(
                "--years-covered is not used: no file has such counts of deaths, births "
                "or migrants."
            )


def refuse_filters(request: Request, by_year: bool = False) -> None:
    """They choose among a file's figures, and must not seem to have worked on anything else."""
    options = request.reading
    for flag, value in (("--area", options.area), ("--year", None if by_year else options.year)):
        if value is not None and not request.reads_files:
            raise InputError(
                f"{flag} chooses among the figures in a file. It does not apply to a project, "
                "an example or a place."
            )


def stated_only(**values: object) -> dict[str, Any]:
    """Those that the request does not leave as they are."""
    return {name: value for name, value in values.items() if value is not None}


def named(project: Project, kind: type[Named], names: Sequence[str], option: str) -> list[int]:
    """The items of these names; with no names, all."""
    items = {folded(item.name): i for i, item in project.all(kind).items()}
    for name in names:
        if folded(name) not in items:
            raise ChoiceNeeded(
                f"The project has nothing called '{name}'.",
                option,
                (item.name for item in project.all(kind).values()),
            )
    return [items[folded(name)] for name in names] or list(project.all(kind))
