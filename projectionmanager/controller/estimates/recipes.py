"""The indirect estimates that a project's data allow, and the data that each takes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from projectionmanager.controller.data.companions import is_same_area, sibling
from projectionmanager.controller.life_tables.recipes import (
    best_mortality,
    table_for_area,
    with_life_tables,
)
from projectionmanager.model.areas.hierarchy import leaves
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import (
    CHANCES_OF_DYING,
    CHILD_REPORTS,
    MORTALITY_KINDS,
    OF_ORPHANHOOD,
    Kind,
)
from projectionmanager.model.data.lineage import SUM_OF_AREAS, is_borrowed
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate, Method
from projectionmanager.model.grouping import grouped
from projectionmanager.model.indirect import AgeAt, EstimateSpec
from projectionmanager.model.project import Project
from projectionmanager.model.sex import Sex


class Takes(NamedTuple):
    lead: tuple[Kind, ...]  # one of these gives it its area
    needed: tuple[tuple[Kind, ...], ...]  # and it must have one of each of these
    more: tuple[Kind, ...]
    words: str


_OF_DEATHS = Takes(
    (Kind.DEATHS,),
    ((Kind.POPULATION,),),
    (Kind.NET_MIGRATION, Kind.EX),
    "deaths by age, and one or two censuses by age",
)
_OF_BIRTHS = Takes(
    (Kind.CHILDREN_EVER_BORN,),
    ((Kind.WOMEN,), (Kind.BIRTHS, Kind.ASFR)),
    (),
    "children ever born and recent births, by age of mother",
)
TAKES = {
    Method.GROWTH_BALANCE: _OF_DEATHS._replace(more=(Kind.NET_MIGRATION,)),
    Method.EXTINCT_GENERATIONS: _OF_DEATHS,
    Method.GOMPERTZ: _OF_BIRTHS,
    Method.PF: _OF_BIRTHS,
    Method.REVERSE_SURVIVAL: Takes(
        (Kind.POPULATION,),
        (),
        (Kind.ASFR, Kind.SURVIVORS, *CHANCES_OF_DYING),
        "a census by age and sex, and child mortality",
    ),
    Method.CHILDREN_DEAD: Takes(
        (Kind.CHILDREN_EVER_BORN,),
        ((Kind.WOMEN,), CHILD_REPORTS[1:]),
        (),
        "children ever born and dead or surviving, by age of mother",
    ),
    Method.ORPHANHOOD: Takes(
        OF_ORPHANHOOD[:2],
        (),
        (Kind.RESPONDENTS, Kind.MEAN_AGE, Kind.BIRTHS, Kind.ASFR, Kind.SURVIVORS),
        "those whose mother is alive, by their own age",
    ),
    Method.NET_MIGRATION: Takes(
        (Kind.POPULATION,),
        (),
        (Kind.SX,),
        "two censuses by age, and survival or the nation's censuses",
    ),
}
_ONE_OF_EACH = (Method.GOMPERTZ, Method.PF, Method.CHILDREN_DEAD, Method.ORPHANHOOD)


def kinds_taken(method: Method) -> tuple[Kind, ...]:
    takes = TAKES[method]
    return (*takes.lead, *chain(*takes.needed), *takes.more)


def as_collected(data: DataSet) -> bool:
    """A method must not be fed what a method has made."""
    mended = (
        data.source.made_from and data.source.recipe != SUM_OF_AREAS and data.kind != Kind.WOMEN
    )
    return not mended and not is_borrowed(data) and bool(np.isfinite(data.values).any())


def leads_of(project: Project, method: Method) -> list[int]:
    """The data set that an estimate would start from, for each area; and for each survey of it."""
    found = {
        (data.area_path, data.source.file * (method in _ONE_OF_EACH)): i
        for i, data in project.data(*TAKES[method].lead).items()
        if data.ages and as_collected(data)
    }
    return list(found.values())


def required_leads(project: Project, method: Method) -> list[int]:
    if not (leads := leads_of(project, method)):
        kinds = ", ".join(dict.fromkeys(own.kind for own in project.all(DataSet).values()))
        raise InputError(
            f"{method.label} needs {TAKES[method].words}. There is only: {kinds or 'nothing'}."
        )
    return leads


def _of_the_area(project: Project, lead: DataSet, kind: Kind) -> list[int]:
    """Figures of no named area are of this one, unless it has its own of those years."""
    own = {i: data for i, data in project.data(kind).items() if as_collected(data)}
    ids = [i for i, data in own.items() if is_same_area(data, lead)]
    years = {year for i in ids for year in own[i].years}
    ids += [
        i for i, data in own.items() if lead.area and not data.area and years.isdisjoint(data.years)
    ]
    is_only_one = not lead.area and len({data.area_path for data in own.values()}) == 1
    return ids or list(own) * is_only_one


def estimate_for(project: Project, method: Method, lead_id: int) -> EstimateSpec:
    lead, takes = project.get(lead_id, DataSet), TAKES[method]
    found = {kind: _of_the_area(project, lead, kind) for kind in kinds_taken(method)}
    if not all(any(found[kind] for kind in kinds) for kinds in takes.needed):
        raise InputError(f"{method.label} needs {takes.words}.")
    if method in _ONE_OF_EACH:
        found = {kind: _of_the_survey(project, lead, ids) for kind, ids in found.items()}
    ids = [lead_id, *chain(*found.values())]
    if method == Method.NET_MIGRATION:
        ids += nation_around(project, lead)
    elif _needs_women(project, method, found):
        ids += _of_the_area(project, lead, Kind.WOMEN)[-1:]
    has_history = any(
        own.method == Method.BIRTH_HISTORY and own.file == project.get(i, DataSet).source.file
        for own in project.all(Estimate).values()
        for i in found.get(Kind.ASFR, ())
    )
    return EstimateSpec(
        ", ".join(filter(None, (method.label, lead.area))),
        method,
        tuple(dict.fromkeys(ids)),
        age_at=AgeAt.BIRTH if has_history and not found.get(Kind.BIRTHS) else AgeAt.SURVEY,
    )


def _needs_women(project: Project, method: Method, found: Mapping[Kind, Sequence[int]]) -> bool:
    """To weigh fertility rates by, or because the population is of children alone."""
    if method == Method.REVERSE_SURVIVAL:
        counts = (project.get(i, DataSet) for i in found[Kind.POPULATION])
        return not any(
            own.ages and own.ages.bounds[-1] > 45 and Sex.FEMALE in own.sexes for own in counts
        )
    return method == Method.ORPHANHOOD and bool(found[Kind.ASFR]) and not found[Kind.BIRTHS]


def _of_the_survey(project: Project, lead: DataSet, ids: Sequence[int]) -> list[int]:
    def fit(data_id: int) -> tuple[bool, ...]:
        data = project.get(data_id, DataSet)
        same_year = list(map(int, data.years)) == list(map(int, lead.years))
        return (
            bool(data.source.made_from) and same_year,
            data.source.file == lead.source.file,
            same_year,
        )

    return sorted(ids, key=fit)[-1:]


def nation_around(project: Project, lead: DataSet) -> list[int]:
    """The censuses of the area that holds this one; or else those of all the others."""
    its_own = _of_the_area(project, lead, Kind.POPULATION)
    by_area = grouped(
        (
            i
            for i, data in project.data(Kind.POPULATION).items()
            if as_collected(data) and i not in its_own
        ),
        lambda i: project.get(i, DataSet).area_path,
    )
    sizes = {path: project.get(ids[-1], DataSet).everyone()[-1] for path, ids in by_area.items()}
    if not sizes:
        return []
    largest, own = max(sizes, key=sizes.__getitem__), lead.everyone()[-1]
    if own >= 0.98 * sum(sizes.values()) and (len(sizes) > 1 or own > 2 * sizes[largest]):
        return []  # it is the nation itself
    holds_all = sizes[largest] >= 0.98 * (sum(sizes.values()) - sizes[largest] + own)
    if holds_all or set(largest[-1:]) & {WHOLE, *lead.within}:
        return by_area[largest]
    parts = leaves([project.get(ids[0], DataSet) for ids in by_area.values()])
    return [i for data in parts for i in by_area[data.area_path]]


def with_estimate(project: Project, method: Method, lead_id: int) -> Project:
    """The estimate is added last, after any life table that it needs."""
    spec = estimate_for(project, method, lead_id)
    kinds = {project.get(i, DataSet).kind for i in spec.data_ids}
    lead = project.get(lead_id, DataSet)
    has_nation = method == Method.NET_MIGRATION and nation_around(project, lead)
    if method == Method.REVERSE_SURVIVAL or (method == Method.NET_MIGRATION and not has_nation):
        project, table_id = with_table_for(project, lead)
        if table_id and method == Method.NET_MIGRATION and Kind.SX in kinds:
            # Ratios that are a column of a life table span one group, and not the interval.
            own = [
                i
                for i in spec.data_ids
                if (data := project.get(i, DataSet)).kind != Kind.SX
                or not sibling(project, data, *MORTALITY_KINDS)
            ]
            table_id = table_id if len(own) < len(spec.data_ids) else None
            spec = replace(spec, data_ids=tuple(own))
        spec = replace(spec, life_table_id=table_id)
    return project.adding(spec)


def with_table_for(project: Project, lead: DataSet) -> tuple[Project, int | None]:
    if found := table_for_area(project, lead):
        return project, found
    own = [i for kind in MORTALITY_KINDS for i in _of_the_area(project, lead, kind)]
    # A standard may be only some of the ages of a table.
    whole = [
        i
        for i in own
        if (ages := project.get(i, DataSet).ages) and not ages.starts[0] and ages.starts[-1] >= 50
    ]
    made = with_life_tables(project, best_mortality(project, whole)[:1])
    return made, made.last_id if made.last_id > project.last_id else None
