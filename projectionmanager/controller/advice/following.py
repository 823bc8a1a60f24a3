"""When data changes, making again all that was worked out from it or copied from it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from projectionmanager.controller.advice.remedies import mended
from projectionmanager.controller.caching import inputs_of
from projectionmanager.controller.data.derived import Lineage
from projectionmanager.controller.estimates.results import data_made_by, estimate_behind
from projectionmanager.inference.data.derived import fertility_from_births, sum_of_areas
from projectionmanager.inference.data.series import paths_in
from projectionmanager.model.advice import Remedy
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.lineage import FROM_BIRTHS, SUM_OF_AREAS, fingerprint, recipe_of
from projectionmanager.model.errors import InputError
from projectionmanager.model.footing import Ledger
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.scenarios.time_path import NO_PATH


def followed(old: Project, new: Project) -> Project:
    """`new`, with mended data and copied paths brought up to date. What the user typed stays."""
    new = _with_estimates_again(old, new)
    stored = old.all(DataSet)
    changed = {
        i
        for i, data in stored.items()
        if isinstance(new.items.get(i), DataSet) and new.items[i] is not data
    }
    if not changed:
        return new
    lineage = Lineage(old)
    for data_id, data in stored.items():  # originals come before what is made from them
        ids = (
            lineage.originals(data)
            if data.source.recipe and new.items.get(data_id) is data
            else None
        )
        if ids and changed.intersection(ids) and set(ids) <= new.items.keys():
            with suppress(InputError):  # it then stays as it is, and is called outdated
                as_it_was = _remade(old, data, ids)
                if (
                    as_it_was
                    and fingerprint(as_it_was) == fingerprint(data)
                    and (now := _remade(new, data, ids))
                ):
                    renamed = now.name if data.name == as_it_was.name else data.name
                    new = new.replacing(
                        data_id, replace(now, name=renamed, notes=_notes(data, as_it_was, now))
                    )
                    changed.add(data_id)
    for data_id in changed:
        new = _with_new_paths(new, stored[data_id], new.get(data_id, DataSet))
    return new


def _with_estimates_again(old: Project, new: Project) -> Project:
    """In order, since one estimate may rest on what another has made."""
    for data_id, data in old.all(DataSet).items():
        spec_id = estimate_behind(old, data)
        if spec_id and new.items.get(data_id) is data and estimate_behind(new, data):
            with suppress(InputError):
                if inputs_of(old, spec_id) != inputs_of(new, spec_id):
                    was, now = data_made_by(old, spec_id), data_made_by(new, spec_id)
                    if fingerprint(was) == fingerprint(data):
                        new = new.replacing(
                            data_id, replace(now, name=data.name, notes=_notes(data, was, now))
                        )
    return new


def _remade(project: Project, data: DataSet, ids: Sequence[int]) -> DataSet | None:
    method, options = recipe_of(data)
    originals = [project.get(i, DataSet) for i in ids]
    if method == FROM_BIRTHS:
        return fertility_from_births(originals[0], originals[1:], Ledger())
    if method == SUM_OF_AREAS:
        alike = len({(own.ages, own.sexes, own.years) for own in originals}) == 1
        return sum_of_areas(originals) if alike else None
    if method not in tuple(Remedy):
        return None
    # Without itself and its like, which it was not made from.
    earlier = Project(
        {i: own for i, own in project.all(DataSet).items() if i in ids or not own.source.made_from}
    )
    return mended(earlier, originals[0], Remedy(method), options)[1]


def _notes(data: DataSet, as_it_was: DataSet, now: DataSet) -> str:
    """The new account of how it was made, and any lines that the user added to the old one."""
    made = {*as_it_was.notes.splitlines()}
    added = [
        line
        for line in data.notes.splitlines()
        if line not in made and not line.startswith("Made on ")
    ]
    return "\n".join(filter(None, (now.notes, *added)))


def _with_new_paths(project: Project, old: DataSet, new: DataSet) -> Project:
    before, after = paths_in(old), paths_in(new)
    if before == after:
        return project
    for scenario_id, scenario in project.all(Scenario).items():
        if before and all(getattr(scenario, name) == path for name, path in before.items()):
            paths: dict[str, Any] = dict.fromkeys(before, NO_PATH) | after
            with suppress(InputError):  # a figure out of range is warned of as not used
                project = (
                    project.replacing(scenario_id, replace(scenario, **paths)) if after else project
                )
    return project
