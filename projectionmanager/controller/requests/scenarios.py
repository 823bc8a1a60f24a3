"""project."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import reduce
from itertools import starmap
from math import floor
from pathlib import Path
from typing import Any, Literal

from projectionmanager.controller.advice.remedies import apply_remedy
from projectionmanager.controller.areas.plans import (
    data_of_areas,
    with_areas,
    with_new_area_data,
    with_new_areas,
)
from projectionmanager.controller.data.derived import with_sum_of_areas
from projectionmanager.controller.data.importing import read_files
from projectionmanager.controller.evidence.scenarios import with_all_evidence
from projectionmanager.controller.places.borrowing import with_ages, with_convergence, with_rates_of
from projectionmanager.controller.places.locating import full_name, guessed, located
from projectionmanager.controller.places.maps import with_boundaries
from projectionmanager.controller.places.names import with_spelling
from projectionmanager.controller.places.official import Total, with_total
from projectionmanager.controller.requests.source import (
    UNHEARD,
    Answer,
    Listener,
    Request,
    is_project,
    named,
    projects,
    read_data,
    refuse_filters,
    stated_only,
    told,
)
from projectionmanager.controller.scenarios.recipes import (
    has_fertility,
    has_mortality,
    only_base,
    scenario_for,
    usual_end,
    variant_of,
    with_first_scenario,
    with_mean_of_areas,
    with_method,
)
from projectionmanager.controller.scenarios.suggestions import suggested
from projectionmanager.controller.scenarios.survey_levels import life_expectancies
from projectionmanager.inference.data.series import by_calendar_year
from projectionmanager.inference.scenarios.base import base_of, natural_step
from projectionmanager.model.advice import Remedy, RemedyOptions
from projectionmanager.model.areas.places import Spelling
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import LEVELS, VITAL_EVENTS, Kind
from projectionmanager.model.data.reading import ReadOptions
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import (
    PATH_NAMES,
    MigrationTiming,
    ProjectionMethod,
    Scenario,
    Variant,
)
from projectionmanager.model.scenarios.time_path import ANY_YEAR, NO_PATH, PathReading, TimePath


@dataclass(frozen=True, kw_only=True)
class ProjectionRequest(Request):
    """What is left as None stays as the files, or the stored scenario, have it."""

    scenario: tuple[str, ...] = ()
    start: float | None = None
    to: int | None = None
    step: int | None = None
    method: ProjectionMethod | None = None
    variant: tuple[Variant | Literal["medium"], ...] = ()
    migration_timing: MigrationTiming | None = None
    paths: PathReading | None = None
    tfr: TimePath | None = None
    e0: TimePath | None = None
    e0_male: TimePath | None = None
    e0_female: TimePath | None = None
    sex_ratio_at_birth: TimePath | None = None
    net_migration: TimePath | None = None
    open_age: int | None = None
    suggest: bool = False
    from_evidence: bool = False
    draws: int | None = None
    seed: int | None = None
    base_error: float | None = None
    areas: Path | None = None
    sum_areas: bool = False
    area_levels: tuple[Path, ...] = ()
    no_control: bool = False
    no_cohort_changes: bool = False
    rates_of: str | None = None
    total: Total | None = None
    converge: bool = False
    boundaries: Path | None = None
    match: tuple[tuple[str, str], ...] = ()

    @property
    def named_files(self) -> tuple[Path, ...]:
        return (*super().named_files, *filter(None, [self.areas]), *self.area_levels)


def answer_projection(request: ProjectionRequest, listener: Listener = UNHEARD) -> Iterator[Answer]:
    """Each project, with the scenarios to show from it."""
    if request.reads_files and request.to is None:
        raise InputError("Give the last year with --to.")
    if not request.areas:
        refuse_filters(request)
    # Where areas come from files of their own, it is those that are to be divided.
    of_whole = (
        replace(request.reading, by=None)
        if request.areas or request.area_levels
        else request.reading
    )
    for source in projects(
        replace(request, reading=of_whole), listener, request.start, as_one=not request.sum_areas
    ):
        source = reduce(with_spelling, starmap(Spelling, request.match), _read_by(source, request))
        (project, chosen), ids = _scenarios(source, request, listener), []
        for scenario_id in chosen:
            project = _changed(project, scenario_id, request, listener)
            scenario = project.get(scenario_id, Scenario)
            for variant in request.variant or (None,):
                if isinstance(variant, Variant):
                    project = project.adding(variant_of(scenario, variant))
                ids.append(project.last_id if isinstance(variant, Variant) else scenario_id)
        yield Answer(project, ids)


def place_request(text: str, year: float | None = None) -> ProjectionRequest:
    """As the window asks for a place: every year, and well past today."""
    if not text:
        raise InputError("Type the name of a place.")
    name = full_name(located(text))
    return ProjectionRequest(
        place=name, start=year, step=1, to=usual_end(year or date.today().year - 1)
    )


def _read_by(project: Project, request: ProjectionRequest) -> Project:
    if request.paths == PathReading.CALENDAR and request.reads_files:
        for data_id, data in project.data(*LEVELS).items():
            project = project.replacing(data_id, by_calendar_year(data))
    return project


def _scenarios(project: Project, request: ProjectionRequest, listener: Listener) -> Answer:
    """A new scenario, or else those of the stored ones that are asked for."""
    base_id, parts, apart = next(iter(request.selected), None), list[int](), list[int]()
    if request.sum_areas:
        project, parts = with_sum_of_areas(project)
        if not parts or (project.all(Scenario) and not request.opened):
            raise InputError(
                "--sum-areas needs a file with the populations by age of several areas."
            )
        base_id, apart = project.last_id, data_of_areas(project, parts)
    elif request.rates_of and (totals := _totals_to_project(project, request)):
        project = with_ages(project, totals, located(request.rates_of, "rates-of"))
        base_id = project.last_id
    if request.opened and base_id:
        project = project.adding(scenario_for(project, base_id, apart=apart))
    elif project.all(Scenario):
        return Answer(project, _stored(project, request, listener))
    else:
        base_id = base_id or only_base(project, request.start)
        project = with_first_scenario(project, request.reading.kind, base_id, apart)
    new = project.last_id
    return Answer(with_areas(project, new, parts) if parts else project, [new])


def _totals_to_project(project: Project, request: ProjectionRequest) -> int | None:
    totals = project.data(Kind.TOTAL)
    if request.selected or project.data(Kind.POPULATION) or not totals:
        return next((i for i in request.selected[:1] if i in totals), None)
    if len(areas := dict.fromkeys(own.area for own in totals.values())) > 1:
        raise ChoiceNeeded("The population is given for several areas.", "area", areas)
    return max(totals)


def _stored(project: Project, request: ProjectionRequest, listener: Listener) -> list[int]:
    ids = named(project, Scenario, request.scenario, "scenario")
    if request.scenario:
        return ids
    first = ([i for i in ids if project.get(i, Scenario).method == request.method] or ids)[0]
    if len(ids) > 1 and not request.example:
        listener.note(
            f"The scenario '{project.items[first].name}' is shown; choose another with --scenario."
        )
    return [first]


def _stated(scenario: Scenario, base: DataSet, request: ProjectionRequest) -> Scenario:
    start = request.start
    if start and base.years and not any(start in (year, int(year)) for year in base.years):
        years = ", ".join(f"{year:g}" for year in base.years)
        raise InputError(
            f"The base year {start:g} (--from) does not fit: {base.name} is of {years}."
        )
    first_year = floor(start or base_of(scenario, base).years[0]) if start or base.years else 0
    return replace(
        _with_paths(scenario, request, first_year),
        controlled=scenario.controlled and not request.no_control,
        **stated_only(
            base_year=None if base.years == (start,) else start,
            end_year=request.to,
            step=request.step or _step_to(scenario, base, request, first_year),
            sex=request.reading.sex,
            migration_timing=request.migration_timing,
            draws=request.draws,
            seed=request.seed,
            base_error=request.base_error,
        ),
    )


def _step_to(
    scenario: Scenario, base: DataSet, request: ProjectionRequest, first_year: int
) -> int | None:
    """A place's base year is seldom the user's choice, so five-year steps may miss their year."""
    misses = ((request.to or scenario.end_year) - first_year) % (
        scenario.step or natural_step(base)
    )
    by_paper = request.method == ProjectionMethod.OLABODE
    return 1 if (request.place or request.rates_of) and misses and not by_paper else None


def _with_paths(scenario: Scenario, request: ProjectionRequest, first_year: int) -> Scenario:
    """A typed path replaces the scenario's; but one that starts later goes on from it."""
    typed = {name: getattr(request, name.removesuffix("_both")) for name in PATH_NAMES}
    paths: dict[str, Any] = {}
    if request.e0 or (request.e0_male and request.e0_female):
        paths = dict.fromkeys(("e0_male", "e0_female", "e0_both"), NO_PATH)
    for name, path in typed.items():
        old: TimePath = getattr(scenario, name)
        if path:
            joins = len(path.points) > 1 and path.years[0] > first_year
            earlier = [point for point in old.points if joins and point[0] < path.years[0]]
            # A level with no date of its own is that of the base year.
            earlier = (
                [(first_year, earlier[0][1])] if earlier and old.years == (ANY_YEAR,) else earlier
            )
            paths[name] = TimePath(
                (*dict(earlier).items(), *path.points),
                request.paths.span if request.paths else None,
            )
            if name == "net_migration" and not joins:
                paths["migration_id"] = None
        elif (
            request.paths
            and old.span in (None, 1)
            and name not in paths
            and not (request.reads_files or request.opened)
        ):
            paths[name] = replace(old, span=request.paths.span) if old else old
    return replace(scenario, **paths)


def _changed(
    project: Project, scenario_id: int, request: ProjectionRequest, listener: Listener
) -> Project:
    scenario = project.get(scenario_id, Scenario)
    scenario = _stated(scenario, project.get(scenario.base_id, DataSet), request)
    project = _with_area_files(
        project.replacing(scenario_id, scenario), scenario_id, request, listener
    )
    project = _with_place(project, scenario_id, request)
    if request.from_evidence:
        project = with_all_evidence(project, scenario_id)
        listener.note(project.get(scenario_id, Scenario).notes)
    if request.sum_areas:
        project = with_mean_of_areas(project, scenario_id)
    if request.open_age:
        options = RemedyOptions(open_age=request.open_age)
        outcome = apply_remedy(project, scenario_id, Remedy.EXTEND_OPEN_GROUP, options)
        project = outcome.project
        listener.note(outcome.summary)
    if request.method and request.method != scenario.method:
        project = with_method(project, scenario_id, request.method)
        stepped = replace(project.get(scenario_id, Scenario), **stated_only(step=request.step))
        project = project.replacing(scenario_id, stepped)
    if request.suggest:
        future = suggested(project, scenario_id)
        kept = replace(future, name=scenario.name) if request.opened else future
        project = project.replacing(scenario_id, kept)
        listener.note(future.notes)
    return project


def _with_place(project: Project, scenario_id: int, request: ProjectionRequest) -> Project:
    scenario = project.get(scenario_id, Scenario)
    if request.no_cohort_changes:
        project = project.replacing(scenario_id, replace(scenario, cohort_changes=False))
    if name := request.rates_of or (request.areas and scenario.place):
        project = with_rates_of(project, scenario_id, located(name, "rates-of"))
    elif (
        request.reads_files
        and not request.from_evidence
        and not (request.sum_areas or (has_fertility(scenario) and has_mortality(scenario)))
        and (place := guessed(project.get(scenario.base_id, DataSet)))
    ):
        lacking = (
            "fertility (ASFR or a TFR)"
            if has_mortality(scenario)
            else "mortality (a life table or a life expectancy)"
        )
        raise InputError(
            f"The projection needs {lacking}. If this is {place.label}, what it lacks can be "
            f'borrowed: --rates-of "{full_name(place)}".'
        )
    if request.converge:
        project = with_convergence(project, scenario_id, True)
    if request.total:
        project = with_total(project, scenario_id, request.total)
    return (
        with_boundaries(project, scenario_id, request.boundaries) if request.boundaries else project
    )


def _with_area_files(
    project: Project, scenario_id: int, request: ProjectionRequest, listener: Listener
) -> Project:
    reading = request.reading
    # A bare number of years is for migrants only where no deaths or births have taken it.
    covered = tuple(
        own for own in reading.years_covered if own.kind or not project.data(*VITAL_EVENTS)
    )
    plain = ReadOptions(years_covered=covered, by=reading.by)
    if request.areas:
        # With no other file, the options for reading can only be meant for the areas'.
        options = plain if request.reads_files else replace(reading, sex=None)
        options = replace(options, by=None) if request.area_levels else options
        project = with_new_areas(
            project, scenario_id, read_data([request.areas], options, listener)
        )
    for file in request.area_levels:
        levels = _area_levels(file, plain, listener)
        if request.paths == PathReading.CALENDAR:
            levels = [by_calendar_year(data) for data in levels]
        project = with_new_area_data(project, scenario_id, levels)
    return project


def _area_levels(file: Path, options: ReadOptions, listener: Listener) -> list[DataSet]:
    if is_project([file]):
        return read_data([file], options, listener)
    reading = told(read_files([file], options), listener)
    has_deaths = any(data.kind == Kind.DEATHS for data in reading.data_sets)
    estimated = (
        []
        if has_deaths
        else life_expectancies(Project().adding(*reading.estimates), reading.estimates)
    )
    return [*reading.data_sets, *estimated]
