"""Consulting the rules about whatever is selected."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from projectionmanager.controller.advice.accounting import cautions, doubts_of, open_questions
from projectionmanager.controller.advice.estimating import (
    methods_allowed,
    of_registered_deaths,
    of_the_evidence,
    of_young_children,
)
from projectionmanager.controller.advice.footing import notes_on_borrowing
from projectionmanager.controller.areas.finding import area_paths
from projectionmanager.controller.data.companions import companion, is_same_area
from projectionmanager.controller.data.derived import outdated
from projectionmanager.controller.estimates.child_reports import child_reports
from projectionmanager.controller.life_tables.recipes import best_mortality, life_table_for
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.controller.places.nigeria import NATIONS_MORTALITY
from projectionmanager.controller.scenarios.results import area_projections, projection
from projectionmanager.controller.trends.results import trend
from projectionmanager.inference.advice.adviser import advise
from projectionmanager.inference.advice.facts import (
    Facts,
    known,
    of_censuses,
    of_child_reports,
    of_fertility,
    of_life_table,
    of_open_group,
    of_parts,
    of_population,
    of_projection,
    of_trend,
)
from projectionmanager.inference.data.counts import totals_of
from projectionmanager.inference.life_tables.life_table import part
from projectionmanager.inference.scenarios.base import base_of
from projectionmanager.knowledge import constants
from projectionmanager.model.advice import Advice, Finding, Severity
from projectionmanager.model.areas.hierarchy import leaves
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import MORTALITY_KINDS, OF_MOTHERS, PEOPLE, Kind
from projectionmanager.model.data.lineage import is_borrowed
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import Basis, LifeTableSpec
from projectionmanager.model.progress import Progress, unwatched
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.sex import TWO_SEXES, Sex
from projectionmanager.model.trends import TrendSpec

_MOST_TRIED = 40  # areas, beyond which offering each its methods would only be noise
_SUBJECTS = {
    DataSet: "data",
    LifeTableSpec: "life table",
    Scenario: "scenario",
    TrendSpec: "trend",
    Estimate: "estimate",
    EstimateSpec: "estimate",
}


def advice(project: Project, item_id: int, area: int = 0) -> Advice:
    """What is in doubt or unused, and then what the rules find. `area` is one of a trend's."""
    return _with(by_the_rules(project, item_id, area), _cautions_on(project, item_id))


def _with(consultation: Advice, more: Iterable[Finding]) -> Advice:
    findings = sorted(
        (*more, *consultation.findings), key=lambda own: list(Severity).index(own.severity)
    )
    return replace(consultation, findings=tuple(findings))


def _cautions_on(project: Project, item_id: int) -> list[Finding]:
    item = project.items[item_id]
    if isinstance(item, Estimate):
        return doubts_of(item, item.areas)
    if not isinstance(item, DataSet):
        with suppress(InputError):  # a rule says why there is no result
            return cautions(project, [item_id])
        return []
    if item.kind == Kind.DEATHS and item.ages:
        trial = project.adding(life_table_for(project, item_id))
        with suppress(InputError):
            return cautions(trial.only([trial.last_id]), [trial.last_id])
    return open_questions(item)


def by_the_rules(project: Project, item_id: int, area: int = 0) -> Advice:
    item = project.items[item_id]
    facts: Facts = {"subject": _SUBJECTS[type(item)]}
    if isinstance(item, DataSet):
        facts |= (
            _holdings(project, item)
            | _of_data(project, item_id)
            | methods_allowed(project, item_id)
        )
    elif isinstance(item, LifeTableSpec):
        facts |= _of_life_table(project, item_id)
        facts |= _holdings(project, _area_of_table(project, item))
    elif isinstance(item, Scenario):
        facts |= _of_scenario(project, item_id, item)
        facts |= of_the_evidence(project, project.get(item.base_id, DataSet).area)
    elif isinstance(item, EstimateSpec):
        if item.life_table_id and (
            deaths_id := project.get(item.life_table_id, LifeTableSpec).mortality_id
        ) in project.data(Kind.DEATHS):
            facts |= of_registered_deaths(project, deaths_id or 0)
        facts |= of_the_evidence(project, project.get(item.data_ids[0], DataSet).area)
    elif isinstance(item, Estimate):
        facts |= of_the_evidence(project, item.whole * (item.whole != WHOLE))
    elif isinstance(item, TrendSpec):
        facts |= _of_trend(project, item_id, item, area)
    if old := outdated(project, [item_id]):
        facts["outdated_data"] = old.name
    return advise(item.name, facts, project.rules)


def advice_by_area(project: Project, progress: Progress = unwatched) -> list[Advice]:
    """One consultation for each area, on all its data together; the largest area first."""
    by_area: dict[tuple[str, ...], list[int]] = {}
    for data_id, data in sorted(
        project.all(DataSet).items(), key=lambda pair: len(pair[1].area_path)
    ):
        by_area.setdefault(data.area_path, []).append(data_id)
    if len(by_area) == 2 and () in by_area:  # figures of no named area are those of the only one
        unnamed = by_area.pop(())
        next(iter(by_area.values())).extend(unnamed)
    consultations = []
    for done, (path, ids) in enumerate(by_area.items()):
        progress(done / len(by_area), "Checking each area")
        best = best_mortality(project, ids)
        facts: Facts = {}
        # A printed ex is judged as printed, so it comes before the table made from the rates.
        for data_id in sorted(ids, key=lambda i: i in best):
            if data_id in best or project.get(data_id, DataSet).kind not in MORTALITY_KINDS:
                facts = _of_data(project, data_id) | facts
            facts |= methods_allowed(project, data_id) if len(by_area) <= _MOST_TRIED else {}
        facts |= _holdings(project, project.get(ids[0], DataSet))
        if old := outdated(project, [i for i in ids if project.get(i, DataSet).source.made_from]):
            facts["outdated_data"] = old.name
        found = advise(
            path[-1] if path else "The data", {"subject": "data", **facts}, project.rules
        )
        consultations.append(_with(found, (own for i in ids for own in _cautions_on(project, i))))
    return consultations


def advice_on_all(project: Project, progress: Progress = unwatched) -> list[Advice]:
    """The data of each area, then each result, without saying the same thing twice."""
    consultations = advice_by_area(project, progress)
    said = {finding.message for own in consultations for finding in own.findings}
    for item_id, item in project.items.items():
        if not isinstance(item, DataSet):
            own = advice(project, item_id)
            consultations.append(
                replace(own, findings=tuple(f for f in own.findings if f.message not in said))
            )
            said |= {finding.message for finding in own.findings}
    return consultations


def _area_of_table(project: Project, spec: LifeTableSpec) -> DataSet | None:
    return project.get(spec.mortality_id, DataSet) if spec.mortality_id else None


def _holdings(project: Project, of: DataSet | None) -> Facts:
    own = {
        i: data
        for i, data in project.all(DataSet).items()
        if of is None
        or not of.area
        or not data.area
        or data.area_path == of.area_path
        or (not (data.within and of.within) and is_same_area(data, of))
    }
    kinds = {data.kind for data in own.values() if not np.isnan(data.values).all()}
    tables = project.all(LifeTableSpec).values()

    def built(items: Iterable[Scenario | TrendSpec]) -> bool:
        return any(own.keys() & set(item.uses) for item in items)

    return {
        "has_ages": Kind.POPULATION in kinds,
        "has_totals": Kind.TOTAL in kinds,
        "has_mortality": bool(kinds & {*MORTALITY_KINDS, Kind.E0})
        or any(spec.levels and not spec.mortality_id for spec in tables),
        "has_fertility": bool(kinds & {Kind.ASFR, Kind.TFR}),
        "has_child_reports": Kind.CHILDREN_EVER_BORN in kinds
        and bool(kinds & {Kind.CHILDREN_DEAD, Kind.CHILDREN_SURVIVING}),
        "has_child_mortality": Kind.CHILD_MORTALITY in kinds,
        "has_scenario": built(project.all(Scenario).values()),
        "has_trend": built(project.all(TrendSpec).values()),
    }


def _of_data(project: Project, data_id: int) -> Facts:
    data = project.get(data_id, DataSet)
    if np.isnan(data.values).all():
        return {"is_empty": True}
    if data.kind in PEOPLE:
        return _of_people(project, data) | of_young_children(project, data)
    if data.kind in MORTALITY_KINDS and data.ages:
        spec = life_table_for(project, data_id)
        trial = project.adding(spec)
        return (
            _of_life_table(trial, trial.last_id)
            if data.kind != Kind.DEATHS or spec.population_id
            else {}
        )
    first = data.values[0]
    facts: Facts = {}
    if data.kind == Kind.ASFR and data.ages:
        facts = of_fertility(data.ages, first[-1])
    elif data.kind == Kind.EX and data.ages:
        facts = of_open_group(data.ages, first)
    elif data.kind in (Kind.TFR, Kind.E0, Kind.SEX_RATIO_AT_BIRTH):
        facts = known(**{data.kind.value: first.mean()})
    if data.kind in (*OF_MOTHERS, Kind.CHILD_MORTALITY):
        with suppress(InputError):  # the area may have no such reports
            reports = child_reports(project, data)
            facts |= of_child_reports(reports.women, reports.born, reports.dead)
            facts |= known(percent_parity_not_stated=_parity_not_stated(project, data))
            facts |= known(pf_ratio=reports.parity_comparison(constants.indirect).factor)
    return facts


def _parity_not_stated(project: Project, of: DataSet) -> float | None:
    """None once it has been corrected for."""
    women, unstated = (
        project.optional(companion(project, of, kind, strict=True))
        for kind in (Kind.WOMEN, Kind.PARITY_NOT_STATED)
    )
    if not (women and unstated) or women.source.made_from:
        return None
    return float(100 * unstated.totals().sum() / (unstated.totals().sum() + women.totals().sum()))


def _of_people(project: Project, data: DataSet) -> Facts:
    latest = data.in_year(data.years[-1]) if len(data.years) > 1 else data
    facts = of_population(latest) if np.nansum(latest.values) else {}
    if data.years:
        facts |= of_censuses(*totals_of(data))
    depth = len(data.area_path)
    inside = [
        own
        for own in project.data(data.kind).values()
        if depth and own.within[:depth] == data.area_path
    ]
    parts = leaves([own for own in inside if own.source.file == data.source.file])
    if parts and all((own.years, own.sexes) == (data.years, parts[0].sexes) for own in parts):
        whole, summed = data.totals()[-1], np.sum([own.totals()[-1] for own in parts], axis=0)
        if data.sexes == (Sex.BOTH,) and parts[0].sexes == TWO_SEXES:
            summed = summed.sum(keepdims=True)
        elif data.sexes != parts[0].sexes:
            return facts
        facts |= of_parts(whole, summed, len(parts) * data.scale / 2)
    return facts


def _of_life_table(project: Project, table_id: int, year: float | None = None) -> Facts:
    try:
        result = life_table(project, table_id)
    except InputError as error:
        return {"life_table_fault": str(error)}
    nearest = int(np.abs(np.array(result.years) - year).argmin()) if year and result.years else 0
    facts = of_life_table(part(result.table, nearest))
    data = _area_of_table(project, spec := project.get(table_id, LifeTableSpec))
    if data and data.kind == Kind.DEATHS and spec.basis == Basis.DATA:
        dated = data.in_year(result.years[nearest]) if data.years else data
        facts |= known(deaths=dated.totals().sum() if data.records is None else data.records)
        facts |= of_registered_deaths(project, spec.mortality_id or 0)
    return facts


def _of_scenario(project: Project, scenario_id: int, scenario: Scenario) -> Facts:
    facts = known(draws=scenario.draws or None)
    try:
        base = base_of(scenario, project.get(scenario.base_id, DataSet))
        facts |= of_population(base) if np.nansum(base.values) else {}
        facts |= of_young_children(project, base)
        if scenario.life_table_id:
            facts |= _of_life_table(project, scenario.life_table_id, base.years[0])
        result = projection(project, scenario_id)
    except InputError as error:
        return facts if "life_table_fault" in facts else facts | {"projection_fault": _why(error)}
    facts |= of_fertility(result.grid.ages, result.projection.components.asfr[0])
    with suppress(InputError):
        if scenario.place and NATIONS_MORTALITY in notes_on_borrowing(project, scenario_id):
            facts["takes_nations_mortality"] = True
    if scenario.areas:
        with suppress(InputError):  # their own page says why
            areas = area_projections(project, scenario_id)
            counts = (project.get(i, DataSet) for i in area_paths(project, scenario))
            facts |= known(
                areas=len(areas.paths),
                areas_have_own_rates=bool(areas.own_rates),
                areas_are_borrowed=all(map(is_borrowed, counts)),
            )
    return facts | of_projection(result)


def _of_trend(project: Project, trend_id: int, spec: TrendSpec, area: int) -> Facts:
    try:
        areas = trend(project, trend_id).areas
    except InputError as error:
        return {"projection_fault": _why(error)}
    uses_capacity = {"logistic", "average"} & set(spec.models)
    capacity = spec.given("logistic").get("capacity") if uses_capacity else None
    return of_trend(areas[min(area, len(areas) - 1)], capacity)


def _why(error: InputError) -> str:
    return error.question if isinstance(error, ChoiceNeeded) else str(error)
