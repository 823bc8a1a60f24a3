"""check, mend and rules."""

from dataclasses import dataclass
from pathlib import Path

from projectionmanager.controller.advice.consulting import advice_by_area, advice_on_all
from projectionmanager.controller.advice.remedies import Outcome, apply_remedy
from projectionmanager.controller.advice.rules import with_rules_from
from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.project.workspace import read_project
from projectionmanager.controller.requests.source import UNHEARD, Listener, Request, projects
from projectionmanager.model.advice import Advice, Remedy, RemedyOptions
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.project import Project


@dataclass(frozen=True, kw_only=True)
class AdviceRequest(Request):
    rules: Path | None = None  # a file of further rules


@dataclass(frozen=True, kw_only=True)
class RemedyRequest(Request):
    remedy: tuple[Remedy, ...] = ()  # each works on what the last one made
    census_date: float | None = None
    growth_rate: float | None = None
    family: str = "West"
    open_age: int | None = None


def _with_rules(project: Project, request: AdviceRequest) -> Project:
    return with_rules_from(project, request.rules) if request.rules else project


def answer_check(
    request: AdviceRequest, listener: Listener = UNHEARD
) -> tuple[Project, list[Advice]]:
    consultations: list[Advice] = []
    for source in projects(request, listener, request.reading.year):
        project = _with_rules(source, request)
        consult = advice_by_area if request.country else advice_on_all
        consultations += consult(project, listener.progress)
    return project, consultations


def answer_rules(request: AdviceRequest) -> Project:
    return _with_rules(read_project(request.files[0]) if request.files else new_project(), request)


def answer_mend(request: RemedyRequest, listener: Listener = UNHEARD) -> Outcome:
    project = next(projects(request, listener))
    areas = dict.fromkeys(data.area for data in project.all(DataSet).values() if data.area)
    if len(areas) > 1 and not request.selected:
        raise ChoiceNeeded("A remedy works on one area.", "area", areas)
    if not project.items or not request.remedy:
        raise InputError("There is nothing to mend." if request.remedy else "Name a remedy.")
    options = RemedyOptions(
        request.census_date, request.growth_rate, request.family.title(), request.open_age
    )
    outcome = Outcome(project, min(request.selected or project.items), "")
    for remedy in request.remedy:
        outcome = apply_remedy(outcome.project, outcome.made_id, remedy, options)
        for line in outcome.summary.splitlines():
            listener.note(line)
    return outcome
