"""The facts that come of trying the indirect methods on an area's data."""

from contextlib import suppress

import numpy as np

from projectionmanager.controller.data.companions import companion, is_same_area, sibling
from projectionmanager.controller.estimates.recipes import (
    as_collected,
    estimate_for,
    with_estimate,
    with_table_for,
)
from projectionmanager.controller.estimates.results import (
    estimated,
    estimates_of,
    inputs_of_estimate,
)
from projectionmanager.controller.evidence.pieces import evidence
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.inference.advice.facts import Facts, known
from projectionmanager.inference.data.derived import fertility_from_births
from projectionmanager.inference.estimates.evidence import widest_gap
from projectionmanager.inference.estimates.indirect.methods import completeness_facts
from projectionmanager.inference.estimates.young_children import Children, young_children
from projectionmanager.inference.life_tables.life_table import part
from projectionmanager.model.arrays import ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import CHANCES_OF_DYING, Kind
from projectionmanager.model.data.lineage import ESTIMATED, is_borrowed
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate, Method
from projectionmanager.model.estimates.evidence import Topic
from projectionmanager.model.footing import Ledger
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.project import Project

_FEWEST_DEATHS = 500  # below which chance would pass for omission
_OFFERED = {
    Kind.DEATHS: (Method.GROWTH_BALANCE,),
    Kind.CHILDREN_EVER_BORN: (Method.GOMPERTZ, Method.CHILDREN_DEAD),
    Kind.MOTHER_ALIVE: (Method.ORPHANHOOD,),
    Kind.MOTHER_DEAD: (Method.ORPHANHOOD,),
    Kind.POPULATION: (Method.NET_MIGRATION, Method.REVERSE_SURVIVAL),
}


def methods_allowed(project: Project, data_id: int) -> Facts:
    """Those that would give a result from this data set, and have not been tried for its area."""
    data, facts = project.get(data_id, DataSet), Facts()
    for method in _OFFERED.get(data.kind, ()) if data.ages and as_collected(data) else ():
        if _is_worth_trying(project, method, data) and not estimates_of(project, method, data):
            with suppress(InputError):
                trial = with_estimate(project, method, data_id)
                estimated(trial, trial.last_id)
                facts[f"can_{method.name.lower()}"] = True
    return facts


def _is_worth_trying(project: Project, method: Method, data: DataSet) -> bool:
    if method == Method.REVERSE_SURVIVAL:
        return bool(data.years and data.ages and data.ages.is_single_year)
    if method == Method.NET_MIGRATION:
        return len(data.years) > 1 or any(
            own.years and own.years != data.years and own.area == data.area
            for own in project.data(Kind.POPULATION).values()
        )
    return data.records is None or method != Method.GROWTH_BALANCE


def of_registered_deaths(project: Project, deaths_id: int) -> Facts:
    data = project.get(deaths_id, DataSet)
    observed = data.totals().sum() if data.records is None else data.records
    if observed >= _FEWEST_DEATHS and not data.source.recipe.startswith(ESTIMATED):
        with suppress(InputError):
            spec = estimate_for(project, Method.GROWTH_BALANCE, deaths_id)
            return completeness_facts(inputs_of_estimate(project, spec))
    return {}


def children_of(project: Project, census: DataSet) -> Children:
    """By the area's fertility of the five years before the count, and its life table."""
    if not census.years:
        raise InputError(f"{census.name} has no year. Give it one.")
    count = census.in_year(census.years[-1])
    instant = count.interval(count.years[0]).middle
    if births := project.optional(companion(project, census, Kind.BIRTHS, strict=True)):
        women = project.optional(sibling(project, births, Kind.WOMEN)) or census
        births = fertility_from_births(births, [women], Ledger())
    given = (
        own
        for own in project.data(Kind.ASFR).values()
        if not is_borrowed(own) and (not own.area or is_same_area(own, census))
    )
    recent = [
        own.in_year(year)
        for own in (*filter(None, [births]), *given)
        for year in own.years
        if own.ages and instant - 5 <= own.interval(year).middle <= instant + 0.6
    ]
    if not recent:
        raise InputError(
            "This needs births or fertility rates of the five years before the census."
        )
    project, table_id = with_table_for(project, census)
    if not table_id:
        raise InputError("This needs a life table, for the children's survival.")
    result = life_table(project, table_id)
    nearest = int(np.abs(np.subtract(result.years or [0], instant - 2.5)).argmin())
    return young_children(count, recent[-1], part(result.table, nearest))


def of_young_children(project: Project, census: DataSet) -> Facts:
    if census.ages and census.records is None and not is_borrowed(census):
        with suppress(InputError):
            counted, expected = children_of(project, census)
            return known(children_counted=ratio(counted.sum(), expected.sum()))
    return {}


def of_the_evidence(project: Project, area: str) -> Facts:
    if not any(
        isinstance(own, Estimate | EstimateSpec) for own in project.items.values()
    ) and not project.data(*CHANCES_OF_DYING):
        return {}
    found = evidence(project, area).values()
    gaps = [
        (*gap, own.topic)
        for own in found
        if (gap := widest_gap([one for one in own.pieces if one.trusted]))
    ]
    facts = known(evidence_sources=max(len({one.item_id for one in own.pieces}) for own in found))
    if gaps:
        # Mortality is known about half as well as fertility.
        size, higher, lower, topic = max(
            gaps, key=lambda own: (own[0] - 1) / (1 + (own[3] != Topic.FERTILITY))
        )
        facts |= known(
            sources_apart=100 * (size - 1),
            disputed=topic.label.lower(),
            higher_source=higher,
            lower_source=lower,
        )
    return facts
