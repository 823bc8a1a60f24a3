"""estimate."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any, Literal

from projectionmanager.controller.data.importing import read_files
from projectionmanager.controller.data.surveys import with_mapping
from projectionmanager.controller.estimates.recipes import (
    nation_around,
    required_leads,
    with_estimate,
)
from projectionmanager.controller.estimates.results import (
    estimates_of,
    with_new_estimate,
    with_what_it_makes,
)
from projectionmanager.controller.evidence.pieces import (
    areas_with_evidence,
    evidence,
    with_all_estimates,
    with_verdict,
)
from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.requests.source import (
    UNHEARD,
    Answer,
    Listener,
    Request,
    projects,
    refuse_filters,
    stated_only,
    told,
)
from projectionmanager.model.ages import AgeRange
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.records import RecordField
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.estimates.estimate import Estimate, Method
from projectionmanager.model.footing import listed
from projectionmanager.model.grouping import grouped
from projectionmanager.model.indirect import (
    CHOICES,
    AgeAt,
    Censuses,
    Direction,
    EstimateSpec,
    LineFit,
)
from projectionmanager.model.names import folded, same_area
from projectionmanager.model.project import Project

EVIDENCE = "evidence"
_NEEDS = {
    Method.BIRTH_HISTORY: "the dates of births, or each woman's births in the last year",
    Method.SIBLINGS: "siblings with their sex, survival and dates, and the women who told of them",
    Method.HOUSEHOLD_DEATHS: "a sample of households with their members and their deaths",
}


@dataclass(frozen=True, kw_only=True)
class EstimateRequest(Request):
    """What is left as None stays as the method, or the stored estimate, has it."""

    method: Method | Literal["evidence"] = Method.BIRTH_HISTORY
    ages: AgeRange | None = None
    line: LineFit | None = None
    censuses: Censuses | None = None
    direction: Direction | None = None
    age_at: AgeAt | None = None
    family: str | None = None
    mean_age: float | None = None
    open_expectancy: float | None = None
    child_mortality: tuple[float, ...] = ()
    adult_mortality: tuple[float, ...] = ()
    distrust: tuple[str, ...] = ()
    correct: bool = False


def answer_estimate(request: EstimateRequest, listener: Listener = UNHEARD) -> Answer:
    """The evidence has no items of its own."""
    choices = _choices(request, listener)
    if request.method in _NEEDS:
        return _of_a_survey(request, Method(request.method), listener)
    project, area = _source(request, listener)
    if request.method == EVIDENCE:
        return Answer(_with_evidence(project, request), [])
    method = Method(request.method)
    ids = [] if request.opened else estimates_of(project, method, None)
    if not ids:
        project, ids = _with_new(project, method, request, area)
    for spec_id in ids:
        spec = project.get(spec_id, EstimateSpec)
        project = project.replacing(
            spec_id, replace(spec.as_proposed() if request.ages else spec, **choices)
        )
    for spec_id in ids if request.correct else ():
        project = with_what_it_makes(project, spec_id)[0]
    return Answer(project, ids)


def _choices(request: EstimateRequest, listener: Listener) -> dict[str, Any]:
    given = {
        name: value
        for name in (*sorted(set(chain(*CHOICES.values()))), "distrust")
        if (value := getattr(request, name))
    }
    taken = CHOICES.get(request.method, ("distrust",) * (request.method == EVIDENCE))
    for name in given.keys() - set(taken):
        flag = {"child_mortality": "5q0", "adult_mortality": "45q15"}.get(
            name, name.replace("_", "-")
        )
        listener.warn(f"--{flag} is not used: it is not a choice of {request.method}.")
        del given[name]
    if ages := given.pop("ages", None):
        given |= {"first_age": ages.first, "last_age": ages.last}
    family = given.get("family", "").title().removeprefix("Cd-")
    return given | stated_only(sex=request.reading.sex, family=family or None)


def _source(request: EstimateRequest, listener: Listener) -> tuple[Project, str | None]:
    """An area's migration is measured against the others in its file, so those are read too."""
    if (
        request.method == Method.NET_MIGRATION
        and request.reads_files
        and (area := request.reading.area)
    ):
        with suppress(InputError):
            every = replace(request, reading=replace(request.reading, area=None))
            if any(
                same_area(area, own.area)
                for own in next(projects(every, UNHEARD)).all(DataSet).values()
            ):
                return next(projects(every, listener)), area
    refuse_filters(request, by_year=bool(request.country))
    is_divided = request.reading.by or RecordField.AREA in dict(request.reading.columns)
    project = next(projects(request, listener, request.reading.year, as_one=not is_divided))
    return _named_by_file(
        project
    ) if request.method == Method.NET_MIGRATION and request.reads_files else project, None


def _named_by_file(project: Project) -> Project:
    """Censuses of the same years and sexes that name no area are of different ones."""
    unnamed = {i: own for i, own in project.data(Kind.POPULATION).items() if not own.area}
    for ids in grouped(unnamed, lambda i: (unnamed[i].years, unnamed[i].sexes)).values():
        for i in ids if len({unnamed[i].source.file for i in ids}) > 1 else ():
            project = project.replacing(
                i, unnamed[i].revised(area=Path(unnamed[i].source.file).stem)
            )
    return project


def _with_new(
    project: Project, method: Method, request: EstimateRequest, area: str | None
) -> Answer:
    if request.opened:
        made = with_new_estimate(project, method, request.selected)
        return Answer(made, [made.last_id])
    leads = {i: project.get(i, DataSet) for i in required_leads(project, method)}
    chosen = [i for i, own in leads.items() if not area or same_area(area, own.area)]
    if method == Method.NET_MIGRATION and len(chosen) > 1:  # the nation is the others' measure
        chosen = [i for i in chosen if nation_around(project, leads[i])] or chosen
    ids = []
    for lead_id in chosen:
        project = with_estimate(project, method, lead_id)
        ids.append(project.last_id)
    return Answer(project.only(ids) if area else project, ids)


def _with_evidence(project: Project, request: EstimateRequest) -> Project:
    area = areas_with_evidence(project)[0]
    project = (
        with_all_estimates(project, area) if request.reads_files or request.example else project
    )
    pieces = [piece for own in evidence(project, area).values() for piece in own.pieces]
    if not pieces:
        raise InputError("The data give no dated estimate of fertility or mortality.")
    for name in request.distrust:
        if not (named := [own for own in pieces if folded(own.source).startswith(folded(name))]):
            raise ChoiceNeeded(
                f"No source is called '{name}'.",
                "distrust",
                dict.fromkeys(own.source for own in pieces),
            )
        project = with_verdict(project, named, False)
    return project


def _of_a_survey(request: EstimateRequest, method: Method, listener: Listener) -> Answer:
    if request.reads_files:
        reading = told(read_files(request.files, request.reading, for_estimates=True), listener)
        project = new_project((*reading.wholes, *reading.data_sets)).adding(*reading.estimates)
        project = with_mapping(project, reading.mapping)
    else:
        refuse_filters(request)
        project = next(projects(request, listener))
    found = project.all(Estimate)
    if ids := [i for i, own in found.items() if own.method == method]:
        return Answer(project, ids)
    others = f" There is: {listed(own.method for own in found.values())}." if found else ""
    raise InputError(
        f"The method {method} needs records of {_NEEDS[method]}. None were found.{others}"
    )
