"""Mending data. A remedy makes something new, says where that came from, and keeps the original."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from projectionmanager.controller.advice.estimating import children_of
from projectionmanager.controller.data.companions import companion, sibling
from projectionmanager.controller.data.derived import Lineage
from projectionmanager.controller.estimates.child_reports import child_reports
from projectionmanager.controller.estimates.results import (
    estimated,
    estimates_of,
    with_new_estimate,
)
from projectionmanager.controller.life_tables.recipes import fitted_to, life_table_for
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.controller.scenarios.recipes import with_first_scenario
from projectionmanager.controller.scenarios.results import projection
from projectionmanager.controller.trends.recipes import trend_for
from projectionmanager.inference.data.derived import fertility_from_births
from projectionmanager.inference.data.mending import (
    SMOOTHERS,
    SPLITTERS,
    at_mid_year,
    regraduated,
    without_dip,
)
from projectionmanager.inference.data.periods import pooled
from projectionmanager.inference.estimates.brass import (
    adjusted_fertility,
    child_mortality,
    el_badry,
    model_table_for,
)
from projectionmanager.inference.estimates.indirect.methods import made_of
from projectionmanager.inference.estimates.young_children import with_children
from projectionmanager.inference.life_tables.life_table import part
from projectionmanager.inference.life_tables.open_group import with_open_group_at
from projectionmanager.knowledge import constants
from projectionmanager.model.advice import Remedy, RemedyOptions
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import MORTALITY_KINDS, OF_MOTHERS, VITAL_EVENTS, Kind
from projectionmanager.model.data.lineage import FROM_BIRTHS, source_of
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.estimates.estimate import INDIRECT, Method
from projectionmanager.model.footing import Ledger
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import Basis, LifeTableSpec, ModelLevel, OldAgeLaw
from projectionmanager.model.project import Item, Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.sex import Sex

__all__ = ["SMOOTHERS", "SPLITTERS"]

_USUAL_E0 = 60.0
# Those that start an estimate, which has a page of its own in place of a preview.
ESTIMATING = {Remedy(own): own for own in INDIRECT if own in list(map(str, Remedy))}


@dataclass(frozen=True, eq=False)
class Outcome:
    project: Project
    made_id: int
    summary: str
    before: DataSet | None = None
    after: DataSet | None = None


def trussell_families() -> tuple[str, ...]:
    return constants.trussell_families()


def _works_on(remedy: Remedy) -> tuple[Kind, ...]:
    special = {
        Remedy.CHILD_MORTALITY: (Kind.CHILDREN_EVER_BORN,),
        Remedy.ADJUST_FERTILITY: (Kind.CHILDREN_EVER_BORN,),
        Remedy.MODEL_LIFE_TABLE: (Kind.CHILD_MORTALITY,),
        Remedy.FILL_FERTILITY_DIP: (Kind.ASFR,),
        Remedy.EXTEND_OLD_AGES: MORTALITY_KINDS,
        Remedy.FIT_MODEL: (Kind.DEATHS,),
        Remedy.EL_BADRY: (Kind.PARITY_NOT_STATED,),
        Remedy.POOL_YEARS: VITAL_EVENTS,
        Remedy.USE_TREND: (Kind.TOTAL, Kind.POPULATION),
        Remedy.MOVE_TO_MID_YEAR: (Kind.POPULATION, Kind.TOTAL),
        **dict.fromkeys((*ESTIMATING, Remedy.EVIDENCE), ()),
    }
    return special.get(remedy, (Kind.POPULATION,))


def remedies_for(data: DataSet) -> list[Remedy]:
    """Those that a user may choose for a data set without being advised to."""
    kind = Kind.CHILDREN_EVER_BORN if data.kind in OF_MOTHERS and data.kind.is_count else data.kind
    offered = [
        remedy
        for remedy in Remedy
        if {kind, data.kind}.intersection(_works_on(remedy))
        and remedy not in (Remedy.PROJECT, Remedy.POOL_YEARS)
    ]
    return offered + [Remedy.POOL_YEARS] * (data.kind in VITAL_EVENTS and len(data.years) > 1)


def target_of(project: Project, item_id: int, remedy: Remedy) -> int:
    """The data set that a remedy works on: the item, one it is built on, or one of its area."""
    kinds, used = _works_on(remedy), project.closure([item_id])
    own = project.data(*kinds)
    found = next((i for i in used if i in own), None)
    nearby = next((item for i in used if isinstance(item := project.items[i], DataSet)), None)
    found = found or (companion(project, nearby, *kinds) if nearby else max(own, default=None))
    if found is None:
        raise InputError(f"'{remedy.label}' needs data of the kind {kinds[0]}.")
    return found


def apply_remedy(project: Project, item_id: int, remedy: Remedy, options: RemedyOptions) -> Outcome:
    """Chosen on a scenario or a life table, the remedy also makes that use what it made."""
    item = project.items[item_id]
    if remedy in ESTIMATING:
        made, spec_id = with_estimate_on(project, ESTIMATING[remedy], item_id)
        result = estimated(made, spec_id)
        return Outcome(
            made, spec_id, "\n".join(own.headline for own in result.fits), after=made_of(result)
        )
    if remedy == Remedy.EVIDENCE:
        raise InputError("The evidence mends nothing. See it with: estimate evidence.")
    table_id = item_id if isinstance(item, LifeTableSpec) else getattr(item, "life_table_id", None)
    if remedy in _ON_TABLES and table_id:
        target, outcome = (
            table_id,
            _ON_TABLES[remedy](project, project.get(table_id, LifeTableSpec)),
        )
    else:
        target = target_of(project, item_id, remedy)
        outcome = _on_data(project, target, remedy, options)
    if remedy in (Remedy.USE_TREND, Remedy.PROJECT) or target == item_id:
        return outcome
    changed = _switched(outcome.project, item_id, target, outcome.made_id)
    if changed is outcome.project:
        return outcome
    kind = "scenario" if isinstance(item, Scenario) else "life table"
    return replace(
        outcome,
        project=changed,
        summary=f"{outcome.summary} The {kind} '{item.name}' then uses it.",
    )


def _switched(project: Project, item_id: int, old: int, new: int) -> Project:
    """With the item built on `new` wherever it, or what it uses, was built on `old`."""
    item, made = project.items[item_id], project.items[new]
    if isinstance(item, DataSet) or getattr(made, "kind", None) != getattr(
        project.items[old], "kind", None
    ):
        return project
    fields = ("base_id", "fertility_id", "life_table_id", "mortality_id", "population_id")
    switched: dict[str, Any] = {name: new for name in fields if getattr(item, name, None) == old}
    if switched:
        return project.replacing(item_id, replace(item, **switched))
    if not isinstance(item, Scenario) or not isinstance(made, DataSet):
        return project
    rates = project.optional(item.fertility_id)
    if (
        made.kind == Kind.BIRTHS
        and rates
        and item.fertility_id
        and rates.source.recipe == FROM_BIRTHS
    ):
        women = [project.get(i, DataSet) for i in (Lineage(project).originals(rates) or ())[1:]]
        return project.replacing(
            item.fertility_id, fertility_from_births(made, women, Ledger()) or rates
        )
    return _switched(project, item.life_table_id, old, new) if item.life_table_id else project


def _on_data(project: Project, data_id: int, remedy: Remedy, options: RemedyOptions) -> Outcome:
    data = project.get(data_id, DataSet)
    if remedy in _ON_TABLES:
        return _ON_TABLES[remedy](project, life_table_for(project, data_id))
    if remedy == Remedy.MODEL_LIFE_TABLE:
        return _model_table(project, data)
    if remedy == Remedy.USE_TREND:
        return _adding(
            project,
            trend_for(project, [data_id]),
            "All the growth curves are fitted and compared.",
        )
    if remedy == Remedy.PROJECT:
        made = with_first_scenario(project, base_id=data_id)
        projection(made, made.last_id)  # to say now what it lacks
        return Outcome(made, made.last_id, "A projection is made from the project's rates.")
    before, after = mended(project, data, remedy, options)
    summary = after.notes.rpartition("\n")[0]
    return replace(_adding(project, after, summary), before=before, after=after)


def mended(
    project: Project, data: DataSet, remedy: Remedy, options: RemedyOptions
) -> tuple[DataSet, DataSet]:
    """The figures before and after. The latter know how they were made, and from what."""
    menders: dict[Remedy, Callable[[], tuple[DataSet, DataSet]]] = {
        Remedy.MOVE_TO_MID_YEAR: lambda: (data, at_mid_year(data, options)),
        Remedy.CHILD_MORTALITY: lambda: _child_mortality(project, data, options.family),
        Remedy.ADJUST_FERTILITY: lambda: adjusted_fertility(
            child_reports(project, data), constants.indirect
        ),
        Remedy.CORRECT_CHILDREN: lambda: (data, _with_more_children(project, data)),
        Remedy.EL_BADRY: lambda: _el_badry(project, data),
        Remedy.FILL_FERTILITY_DIP: lambda: (data, without_dip(data)),
        Remedy.POOL_YEARS: lambda: (data, pooled([data])),
        Remedy.EXTEND_OPEN_GROUP: lambda: (data, _with_later_open_group(project, data, options)),
    }
    before, after = menders.get(
        remedy, lambda: (data, regraduated(data, remedy, options.open_age))
    )()
    credit = f"Made from '{data.name}' ({data.source.describe()}) by: {remedy.label}"
    of_mothers = remedy in (Remedy.CHILD_MORTALITY, Remedy.ADJUST_FERTILITY, Remedy.EL_BADRY)
    reports = [
        d
        for d in project.data(*OF_MOTHERS).values()
        if d.area_path == data.area_path and not d.source.made_from
    ]
    source = source_of(credit, reports if of_mothers else [data], remedy, options)
    return before, replace(after, source=source, notes=f"{after.notes}\nMade on {date.today()}.")


def with_estimate_on(project: Project, method: Method, item_id: int) -> tuple[Project, int]:
    """The one that the item's data already have, or else a new one."""
    used = set(project.closure([item_id]))
    own = (
        i
        for i in estimates_of(project, method, None)
        if project.get(i, EstimateSpec).data_ids[0] in used
    )
    if found := next(own, None):
        return project, found
    made = with_new_estimate(project, method, [item_id])
    return made, made.last_id


def _with_more_children(project: Project, data: DataSet) -> DataSet:
    return with_children(
        data.in_year(data.years[-1]) if data.years else data, children_of(project, data)
    )


def _with_later_open_group(project: Project, data: DataSet, options: RemedyOptions) -> DataSet:
    """By the area's own life table, or else by a model at its e0, or at a usual one."""
    found = companion(project, data, *MORTALITY_KINDS)
    if found:
        trial = project.adding(life_table_for(project, found))
    else:
        given = project.optional(companion(project, data, Kind.E0))
        levels = (ModelLevel(Sex.BOTH, float(np.nanmean(given.values[0])) if given else _USUAL_E0),)
        trial = project.adding(
            LifeTableSpec("a model life table", Basis.LOG_QUADRATIC, levels=levels)
        )
    result = life_table(trial, trial.last_id)
    nearest = (
        int(np.abs(np.subtract(result.years, data.years[-1])).argmin())
        if result.years and data.years
        else 0
    )
    extended = with_open_group_at(data, part(result.table, nearest), options.open_age or 100)
    by = f"'{result.name}'" if found else f"a model life table with e0 {result.table.e0.mean():.0f}"
    return replace(extended, notes=f"{extended.notes} Survival is that of {by}.")


def _adding(project: Project, item: Item, summary: str) -> Outcome:
    grown = project.adding(item)
    return Outcome(grown, grown.last_id, summary)


def _death_rates(project: Project, table_id: int) -> DataSet:
    result = life_table(project, table_id)
    return DataSet(
        Kind.MX, result.table.mx[-1], result.table.sexes, result.table.ages, name=result.name
    )


def _extended(project: Project, spec: LifeTableSpec) -> Outcome:
    original = project.adding(spec)
    before = _death_rates(original, original.last_id)
    open_age = max(100, before.ages.starts[-1] if before.ages else 0)
    notes = f"'{spec.name}', with rates from its open group to {open_age}+ by Kannisto's law."
    extended = replace(
        spec,
        name=f"{spec.name}, extended",
        old_age_law=OldAgeLaw.KANNISTO,
        open_age=open_age,
    )
    outcome = _adding(project, extended, notes)
    return replace(outcome, before=before, after=_death_rates(outcome.project, outcome.made_id))


def _fitted(project: Project, spec: LifeTableSpec) -> Outcome:
    original = project.adding(spec)
    summary = "The log-quadratic model is fitted to the deaths, in place of each age's own rate."
    outcome = _adding(project, fitted_to(spec), summary)
    before, after = (
        _death_rates(original, original.last_id),
        _death_rates(outcome.project, outcome.made_id),
    )
    return replace(outcome, before=before, after=after)


_ON_TABLES = {Remedy.EXTEND_OLD_AGES: _extended, Remedy.FIT_MODEL: _fitted}


def _el_badry(project: Project, not_stated: DataSet) -> tuple[DataSet, DataSet]:
    women, childless = (
        project.optional(sibling(project, not_stated, kind))
        for kind in (Kind.WOMEN, Kind.CHILDLESS)
    )
    if not (women and childless):
        raise InputError(
            "el-Badry's correction needs the women whose parity is stated, and the "
            "childless among them."
        )
    return women, el_badry(women, childless, not_stated)


def _child_mortality(project: Project, data: DataSet, family: str) -> tuple[DataSet, DataSet]:
    if family not in trussell_families():
        raise ChoiceNeeded(
            f"There are no coefficients for '{family}'.", "family", trussell_families()
        )
    return child_mortality(child_reports(project, data), family, constants.indirect)


def _model_table(project: Project, data: DataSet) -> Outcome:
    spec = model_table_for(data, constants.log_quadratic())
    outcome = _adding(project, spec, spec.notes)
    return replace(outcome, after=_death_rates(outcome.project, outcome.made_id))
