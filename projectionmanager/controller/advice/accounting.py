"""Everything given is used, or the user is told.

A result enters each input in its footing. Whatever was given and is not there draws a warning,
and so does each reading that was left in doubt.
"""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from projectionmanager.controller.advice.footing import footing
from projectionmanager.controller.estimates.recipes import kinds_taken
from projectionmanager.inference.data.periods import cover_question
from projectionmanager.inference.data.series import paths_in
from projectionmanager.inference.estimates.surveys import too_few
from projectionmanager.model.advice import Finding, Remedy, Severity
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import (
    LEVELS,
    MIGRATION_KINDS,
    MORTALITY_KINDS,
    PEOPLE,
    VITAL_EVENTS,
    Kind,
)
from projectionmanager.model.data.lineage import ESTIMATED, fingerprint, is_borrowed
from projectionmanager.model.estimates.estimate import Estimate, Measure, Method
from projectionmanager.model.footing import Doubt, Footing, Use, listed
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.project import Item, Project
from projectionmanager.model.scenarios.scenario import PATH_NAMES, Scenario
from projectionmanager.model.trends import TrendSpec

# The kinds that each sort of result could have taken.
_BEARING = {
    LifeTableSpec: (*MORTALITY_KINDS, Kind.AX),
    Scenario: (
        Kind.POPULATION,
        *MORTALITY_KINDS,
        Kind.AX,
        Kind.ASFR,
        Kind.BIRTHS,
        *LEVELS,
        *MIGRATION_KINDS,
    ),
    TrendSpec: PEOPLE,
}


def _bearing_on(item: Item) -> tuple[Kind, ...]:
    return kinds_taken(item.method) if isinstance(item, EstimateSpec) else _BEARING[type(item)]


def cautions(project: Project, ids: Sequence[int], files: Collection[str] = ()) -> list[Finding]:
    """Doubts, and what these results leave unused.

    Given means what they are built on, all that was read from these `files`, and the data of
    their own areas that no other result uses.
    """
    footings = [footing(project, item_id) for item_id in ids]
    uses = [use for own in footings for use in own.uses]
    doubts = dict.fromkeys(doubt for own in footings for doubt in own.doubts)
    given = _given(project, ids, uses, files)
    unused = [
        *_unused_data(given, uses),
        *_unused_estimates(project, project.items[ids[0]], uses, files),
        *(
            own
            for i, base in zip(ids, footings, strict=True)
            for own in _unused_paths(project.items[i], base)
        ),
    ]
    why = "A result that silently leaves out what it was given can be wrong without looking it."
    return [
        *map(_doubted, doubts),
        *(_warning("unused-input", own, why, "See what this rests on.") for own in unused),
    ]


def doubts_of(estimate: Estimate, areas: Collection[str]) -> list[Finding]:
    why = "A rate from a survey is only as good as the cases behind it."
    return [
        _warning("thin-estimate", Doubt(own), why, "Join areas, or take a longer period.")
        for own in (*estimate.warnings, *too_few(estimate, areas))
    ]


def _unused_estimates(
    project: Project, item: Item, uses: Sequence[Use], files: Collection[str]
) -> list[Doubt]:
    taken = {use.name for use in uses}
    return [
        Doubt(f"The mortality in '{own.name}' in {own.file} is not used.")
        for own in project.all(Estimate).values()
        if own.file in files
        and own.name not in taken
        and own.method != Method.HOUSEHOLD_DEATHS  # whose deaths are accounted for as data
        and not isinstance(item, TrendSpec | EstimateSpec)
        and any(rate.measure in (Measure.U5MR, Measure.Q35_15) for rate in own.rates)
    ]


def open_questions(data: DataSet) -> list[Finding]:
    """For data that no result has had to read yet."""
    if not (question := cover_question(data)):
        return []
    return [
        _doubted(
            Doubt(
                f"{question.question} {' or '.join(question.labels).capitalize()} "
                "(--years-covered)."
            )
        )
    ]


def _doubted(doubt: Doubt) -> Finding:
    return _warning("open-question", doubt, "The figures can be taken in more than one way.", "")


def _warning(rule: str, doubt: Doubt, why: str, advice: str) -> Finding:
    return Finding(
        rule, Severity.WARNING, doubt.message, why, advice, "arithmetic", doubt.remedy, ()
    )


def _given(
    project: Project, ids: Sequence[int], uses: Sequence[Use], files: Collection[str]
) -> list[DataSet]:
    stored, item = project.all(DataSet), project.items[ids[0]]
    used, attached = {use.data for use in uses if use.data}, set(project.closure(ids))
    areas, used_files = {"", *(data.area for data in used)}, {data.source.file for data in used}
    used_files |= {
        own.file for own in project.all(Estimate).values() if own.name in {use.name for use in uses}
    }
    # A life table that no scenario uses does not account for its data to a scenario.
    sorts = (Scenario, TrendSpec, type(item))
    elsewhere = set(
        project.closure(
            i for i, own in project.items.items() if isinstance(own, sorts) and i not in ids
        )
    )
    copied = {getattr(own, name) for own in project.all(Scenario).values() for name in PATH_NAMES}
    superseded = {own for data in stored.values() for own in data.source.made_from.split()}

    def is_given(data_id: int, data: DataSet) -> bool:
        bears = data.kind in _bearing_on(item)
        if data_id in attached or data in used:
            # A path that was copied into a project is the user's to edit.
            return data_id in attached or data.source.file in files or not paths_in(data)
        if data.source.file in files:
            return bears or data.source.file not in used_files
        return (
            bears
            and not isinstance(item, EstimateSpec)  # whose page lists what else it could take
            and not data.source.recipe.startswith(ESTIMATED)
            and data.area in areas
            and data_id not in elsewhere
            and not copied.intersection(paths_in(data).values())
            and not (superseded and fingerprint(data) in superseded)
        )

    return [data for i, data in stored.items() if not is_borrowed(data) and is_given(i, data)]


def _unused_data(given: Iterable[DataSet], uses: Iterable[Use]) -> list[Doubt]:
    by_data: dict[DataSet | None, list[Use]] = {}
    for use in uses:
        by_data.setdefault(use.data, []).append(use)
    alike: dict[tuple[str, Remedy | None, str], list[str]] = {}
    for data in given:
        if np.isnan(data.values).all():
            continue
        if (left := _left_out(data, by_data.get(data, []))) is not None:
            pools = bool(left) and data.kind in VITAL_EVENTS and len(data.years) > 1
            key = (left, Remedy.POOL_YEARS if pools else None, data.source.file)
            alike.setdefault(key, []).append(f"'{data.name}'")
    return [Doubt(_not_used(names, *key), key[1]) for key, names in alike.items()]


def _not_used(names: Sequence[str], left: str, remedy: Remedy | None, file: str) -> str:
    what = listed(names, 2) + f" in {file}" * bool(file)
    if not left:
        return f"{what} {'are' if names[1:] else 'is'} not used."
    return (
        f"Of {what}, the figures for {left} are not used."
        + " The years can be pooled (--pool-years)." * bool(remedy)
    )


def _left_out(data: DataSet, uses: Sequence[Use]) -> str | None:
    """The years and sexes that are not accounted for; empty for all of it, and None for none."""
    if not uses:
        return ""
    years = {year for use in uses for year in (data.years if use.years is None else use.years)}
    sexes = {sex for use in uses for sex in use.sexes or data.sexes}
    left = [data.when(year) for year in data.years if year not in years]
    left += [sex.label.lower() for sex in data.sexes if sex not in sexes]
    return listed(left) or None


def _unused_paths(item: Item, own: Footing) -> list[Doubt]:
    used = {use.path for use in own.uses}
    return [
        Doubt(f"The path of {label} is not used.")
        for name, label in PATH_NAMES.items()
        if isinstance(item, Scenario) and getattr(item, name) and name not in used
    ]
