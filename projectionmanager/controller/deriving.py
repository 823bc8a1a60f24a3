"""Data sets that follow from others, and telling when those others have since changed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from hashlib import sha256

import numpy as np

from projectionmanager.controller import preparing
from projectionmanager.inference.regrouping import regroup_counts
from projectionmanager.model.arrays import ratio
from projectionmanager.model.data_set import DataSet, Source
from projectionmanager.model.hierarchy import leaves
from projectionmanager.model.kinds import Kind
from projectionmanager.model.project import Project
from projectionmanager.model.sex import Sex


def _fingerprint(data: DataSet) -> str:
    figures = np.nan_to_num(np.append(data.values, data.totals()), nan=-1)
    return sha256(figures.astype("<f8").tobytes()).hexdigest()[:10]


def source_of(credit: str, originals: Iterable[DataSet]) -> Source:
    return Source(credit=credit, made_from=" ".join(map(_fingerprint, originals)))


def outdated(project: Project, ids: Iterable[int]) -> DataSet | None:
    """The first of these, or of what they use, whose originals are no longer as they were."""
    stored = project.all(DataSet)
    pending = [stored[i] for i in project.closure(ids) if i in stored]
    pending = [data for data in pending if data.source.made_from]
    present = {_fingerprint(data): data for data in reversed(stored.values())} if pending else {}
    for data in pending:
        originals = [present.get(own) for own in data.source.made_from.split()]
        if None in originals:
            return data
        pending += [own for own in originals if own and own not in pending]
    return None


def summable_areas(project: Project) -> list[int]:
    """The largest set of areas that one source gives by the same ages, sexes and years."""
    alike: dict[object, dict[DataSet, int]] = {}
    for data_id, data in project.data(Kind.POPULATION).items():
        if data.area and not data.source.made_from:
            key = (data.source.file, data.ages, data.sexes, data.years)
            alike.setdefault(key, {})[data] = data_id
    groups = ([own[data] for data in leaves(list(own))] for own in alike.values())
    largest = max(groups, key=len, default=[])
    return largest if len({project.get(i, DataSet).area_path for i in largest}) > 1 else []


def sum_of_areas(parts: Sequence[DataSet]) -> DataSet:
    first = parts[0]
    above = first.within
    while any(part.within[: len(above)] != above for part in parts):
        above = above[:-1]
    not_stated = [part.not_stated for part in parts if part.not_stated is not None]
    return replace(
        first,
        name=f"All {len(parts)} areas together",
        area=above[-1] if above else "All areas",
        within=above[:-1],
        values=np.sum([part.values for part in parts], axis=0),
        not_stated=np.nansum(not_stated, axis=0) if not_stated else None,
        stated_totals=None,
        source=source_of(f"The sum of the areas in {first.source.file or 'the project'}", parts),
        notes="",
    )


def fertility_from_births(births: DataSet, people: DataSet) -> DataSet | None:
    """ASFR = births a year / women, where both are by age and of one year."""
    if not (births.ages and people.ages and Sex.FEMALE in people.sexes):
        return None
    if len(births.years) > 1 or len(people.years) > 1:
        return None
    women = preparing.counts_of(people, [])[:, people.sexes.index(Sex.FEMALE)]
    born = preparing.counts_of(births, [])
    born = born[:, -1] if Sex.BOTH in births.sexes else born.sum(axis=1)
    ages = births.ages
    if ages.is_open:  # "45 and over" can only mean the five years that follow
        ages = replace(ages, end=ages.starts[-1] + 5)
    return DataSet(
        Kind.ASFR,
        ratio(born / (births.span or 1), regroup_counts(people.ages, women, ages)),
        (Sex.FEMALE,),
        ages,
        births.years or people.years,
        area=people.area,
        within=people.within,
        source=source_of(f"'{births.name}' over the women of '{people.name}'", (births, people)),
    )
