"""Projecting the areas of a scenario within its whole."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from projectionmanager.controller import preparing
from projectionmanager.controller.caching import remembered
from projectionmanager.controller.projections import projection
from projectionmanager.controller.scenario_inputs import mortality_response
from projectionmanager.inference import areas as engine
from projectionmanager.inference.fertility import total_fertility
from projectionmanager.inference.indicators import indicators
from projectionmanager.inference.projection import scaled_to
from projectionmanager.inference.regrouping import regroup_counts
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data_set import DataSet, year_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.hierarchy import SEPARATOR
from projectionmanager.model.kinds import Kind
from projectionmanager.model.names import same_area
from projectionmanager.model.planning import AreasResult
from projectionmanager.model.project import Project
from projectionmanager.model.projection import ProjectionResult
from projectionmanager.model.reading import WHOLE
from projectionmanager.model.scenario import AreaPlan, ProjectionMethod, Scenario
from projectionmanager.model.sex import Sex

Path = tuple[str, ...]
# Areas that make up less of the whole than this are taken to be only some of its areas.
_COMPLETE, _COMPLETE_IF_UNDATED = 0.75, 0.4


def area_paths(project: Project, scenario: Scenario) -> dict[int, Path]:
    """Each area's path below the whole, by the id of its population."""
    ids = [plan.population_id for plan in scenario.areas if plan.population_id]
    paths = [project.get(i, DataSet).area_path for i in ids]
    whole = project.get(scenario.base_id, DataSet).area
    while paths and min(map(len, paths)) > 1 and len({path[0] for path in paths}) == 1:
        paths = [path[1:] for path in paths]
    own = (
        path[1:] if len(path) > 1 and (path[0] == WHOLE or same_area(whole, path[0])) else path
        for path in paths
    )
    return dict(zip(ids, own, strict=True))


@remembered(4)
def area_projections(project: Project, scenario_id: int) -> AreasResult:
    scenario, whole = project.get(scenario_id, Scenario), projection(project, scenario_id)
    by_id = area_paths(project, scenario)
    if not by_id or scenario.method != ProjectionMethod.STANDARD:
        raise InputError("Areas need the standard method, and a population for each area.")
    data, paths, notes = [project.get(i, DataSet) for i in by_id], list(by_id.values()), list[str]()
    if len(set(paths)) < len(paths):
        twice = next(path for path in paths if paths.count(path) > 1)
        raise InputError(f"{twice[-1]} has two populations among the areas. Choose one.")
    levels = _levels(scenario, by_id, whole)
    bases = _counted_bases(data, whole, levels, notes)
    rest = _rest(data, bases, whole, notes)
    if rest is not None:
        paths.append((f"Rest of {whole.area or 'the whole'}",))
        bases = np.concatenate([bases, rest[None]])
        levels = engine.Levels(
            *(np.concatenate([own, np.full_like(own[:1], np.nan)]) for own in levels)
        )
    bases = _bridged(data, bases, whole, scenario.controlled, notes)
    if (
        np.nansum(np.abs(levels.net_migration))
        and not np.isnan(levels.net_migration).any()
        and levels.net_migration.sum()
    ):
        notes.append(
            "The areas' net migration does not sum to zero, so the larger side is scaled down."
        )
    response = mortality_response(scenario, whole.mortality.ages)
    projected = engine.project_areas(
        whole.projection, whole.mortality, bases, levels, scenario.controlled, response
    )
    if scenario.controlled:
        shares = np.abs(ratio(projected.adjustment.sum(axis=-1), projected.totals[:, 1:], 0))
        largest = paths[shares.max(axis=1).argmax()][-1]
        size = (
            f"by at most {shares.max():.2%}, in {largest}"
            if shares.max() > 5e-5
            else "by under 0.01%"
        )
        notes.append(f"After each period the areas are scaled to the whole by age and sex, {size}.")
    if (trimmed := projected.trimmed.sum()) >= 0.5:
        notes.append(
            f"{trimmed:,.0f} emigrants from the areas are more than their age groups hold, and are "
            "left out."
        )
    if scenario.draws:
        notes.append("Bands of uncertainty are given for the whole alone, not for its areas.")
    estimated = [own.ages is None for own in data] + [False] * (rest is not None)
    return AreasResult(
        whole.area or WHOLE, tuple(paths), projected, tuple(estimated), tuple(dict.fromkeys(notes))
    )


def _levels(scenario: Scenario, paths: dict[int, Path], whole: ProjectionResult) -> engine.Levels:
    """An area's own level, or else that of the nearest zone above it which has one."""
    plans = {plan.key: plan for plan in scenario.areas}

    def level(area_id: int, quantity: str) -> float:
        path = paths[area_id]
        line = [area_id, *(SEPARATOR.join(path[:depth]) for depth in range(len(path) - 1, 0, -1))]
        values = (getattr(plans[key], quantity) for key in line if key in plans)
        return next((float(value) for value in values if value is not None), np.nan)

    male, female, tfr = (
        np.array([level(i, q) for i in paths]) for q in ("e0_male", "e0_female", "tfr")
    )
    both = np.where(np.isnan(male), female, np.where(np.isnan(female), male, (male + female) / 2))
    by_sex = {Sex.MALE: male, Sex.FEMALE: female, Sex.BOTH: both}
    migration = np.array([plans[i].net_migration for i in paths], dtype=np.float64)
    return engine.Levels(
        tfr, np.stack([by_sex[sex] for sex in whole.grid.sexes], axis=-1), migration
    )


def _nearest(data: DataSet, year: float) -> DataSet:
    return (
        data.in_year(min(data.years, key=lambda own: abs(own - year)))
        if len(data.years) > 1
        else data
    )


def _by_sex(
    data: DataSet, counts: FloatArray, whole: FloatArray, sexes: tuple[Sex, ...]
) -> FloatArray:
    """[sex, age]; an area that does not give the sexes apart takes the whole's proportions."""
    if data.sexes == (Sex.BOTH,) and sexes != data.sexes:
        return np.asarray(
            counts[0] * (ratio(whole, whole.sum(axis=0), 0.5) if len(sexes) > 1 else 0.5)
        )
    return np.asarray(preparing.summed_by_sex(data, counts, sexes)[0])


def _counted_bases(
    data: Sequence[DataSet], whole: ProjectionResult, levels: engine.Levels, notes: list[str]
) -> FloatArray:
    """[area, sex, age], at the size at which each area was counted."""
    grid, parent = whole.grid, whole.projection.components.base
    bases, alike = np.zeros((len(data), *parent.shape)), dict[Ages | None, dict[int, FloatArray]]()
    pattern = cache(lambda ages: regroup_counts(grid.ages, parent, ages or Ages((0,))))
    for i, own in enumerate(_nearest(own, grid.start) for own in data):
        preparing.require_complete(own)
        if own.ages and own.ages.starts[0]:
            raise InputError(
                f"{own.name} starts at age {own.ages.starts[0]}; a projection needs it from 0."
            )
        counts = preparing.counts_of(own, [] if len(data) > 5 else notes)
        alike.setdefault(own.ages, {})[i] = _by_sex(own, counts, pattern(own.ages), grid.sexes)
    if len(data) > 5 and any(own.not_stated is not None for own in data):
        notes.append("In each area, those whose age is not stated are spread in proportion.")
    for ages, counted in alike.items():
        if ages:
            regrouped = regroup_counts(ages, np.array(list(counted.values())), grid.ages)
            old = grid.ages.x >= ages.starts[-1]
            if ages.is_open and old.sum() > 1:
                shares = ratio(
                    parent[:, old], parent[:, old].sum(axis=1, keepdims=True), 1 / old.sum()
                )
                regrouped[..., old] = regrouped[..., old].sum(axis=-1, keepdims=True) * shares
                notes.append(
                    f"The areas' open group, {ages.labels[-1]}, is divided as the whole's is."
                )
            bases[list(counted)] = regrouped
    if totals := alike.get(None):
        members, by_sex = list(totals), np.array(list(totals.values()))[..., 0]
        by_sex *= _share_trend([data[i] for i in members], by_sex.sum(axis=1), grid.start, notes)[
            :, None
        ]
        # An area with more births per woman has more children.
        children = np.nan_to_num(
            ratio(levels.tfr[members], whole.projection.components.tfr[0]), nan=1
        )
        seed = parent * np.where(grid.ages.x < 15, children[:, None, None], 1)
        bases[members] = engine.fitted_ages(seed, by_sex, parent)
        notes.append(
            f"{len(members)} areas have only totals. Their ages are estimated from the whole's "
            "by iterative proportional fitting."
        )
    return bases


def _share_trend(
    data: Sequence[DataSet], sizes: FloatArray, year: float, notes: list[str]
) -> FloatArray:
    """A factor for each area, where earlier totals show its share of the whole to be changing."""
    years = data[0].years
    if len(years) < 2 or year <= years[-1] or any(own.years != years for own in data):
        return np.ones(len(data))
    notes.append(
        f"Each area's share goes on changing as it did from {year_label(years[-2])} to "
        f"{year_label(years[-1])}."
    )
    history = np.array([own.totals().sum(axis=1) for own in data])
    return ratio(engine.shifted_shares(np.array(years), history, year) * sizes.sum(), sizes, 1)


def _count_year(data: Sequence[DataSet], start: float) -> float | None:
    years = [_nearest(own, start).years[0] for own in data if own.years]
    return float(np.median(years)) if years else None


def _rest(
    data: Sequence[DataSet], bases: FloatArray, whole: ProjectionResult, notes: list[str]
) -> FloatArray | None:
    """The remainder of the whole at the time of the count, if the areas are only some of it."""
    year, start = _count_year(data, whole.grid.start), whole.grid.start
    growth = np.nan_to_num(whole.indicators["growth_rate"][0]) / 100
    then = whole.projection.components.base * np.exp(growth * ((year or start) - start))
    coverage = bases.sum() / then.sum()
    if coverage > 1.5 or not coverage:
        raise InputError(
            f"The areas sum to {coverage:.0%} of the whole. "
            "Check their unit, and that none is a total of others."
        )
    if coverage >= (_COMPLETE if year else _COMPLETE_IF_UNDATED):
        return None
    notes.append(
        f"The areas are only {coverage:.0%} of the whole; the rest is projected as one more area."
    )
    return np.asarray(np.maximum(then - bases.sum(axis=0), 0))


def _bridged(
    data: Sequence[DataSet],
    bases: FloatArray,
    whole: ProjectionResult,
    controlled: bool,
    notes: list[str],
) -> FloatArray:
    year, start, parent = (
        _count_year(data, whole.grid.start),
        whole.grid.start,
        whole.projection.components.base,
    )
    other_year = year is not None and int(year) != int(start)
    if other_year:
        notes.append(
            f"The areas were counted in {year_label(year)}, but the whole starts in "
            f"{year_label(start)}. "
            "They are bridged by keeping each area's share of each age and sex."
        )
    elif year is None:
        notes.append(f"The areas have no year; they are taken to be of {year_label(start)}.")
    if not controlled and not other_year:
        return bases
    if abs(change := parent.sum() / bases.sum() - 1) >= 5e-5:
        notes.append(
            f"The areas sum to {bases.sum():,.0f} and the whole is {parent.sum():,.0f}, so their "
            f"base is scaled to it, by {change:+.2%}."
        )
    return scaled_to(bases, parent)


def area_result(whole: ProjectionResult, areas: AreasResult, path: Path) -> ProjectionResult:
    """One area, or a zone of several, in the form of any other projection."""
    members = [i for i, own in enumerate(areas.paths) if own[: len(path)] == path]
    if not members:
        raise InputError(f"The scenario '{whole.name}' has no area {SEPARATOR.join(path)}.")
    projected = engine.summed(areas.projection, members)
    notes = areas.notes
    if any(areas.ages_estimated[i] for i in members):
        notes = ("This area's ages are estimated, not counted.", *notes)
    share = {
        "Base population": f"{SEPARATOR.join(path)}, within {whole.sources['Base population']}"
    }
    return replace(
        whole,
        area=areas.names[path],
        projection=projected,
        indicators=indicators(projected),
        sources={**whole.sources, **share},
        notes=(*notes, *whole.notes),
    )


def with_imported_levels(
    project: Project, scenario_id: int, data_sets: Sequence[DataSet]
) -> tuple[Project, list[str]]:
    """Take areas' TFR, e0 and net migration from a table; also name the areas not found."""
    scenario = project.get(scenario_id, Scenario)
    paths = area_paths(project, scenario)
    names: dict[int | str, str] = {i: path[-1] for i, path in paths.items()}
    names |= {
        SEPARATOR.join(p[:depth]): p[depth - 1]
        for p in paths.values()
        for depth in range(1, len(p))
    }
    plans = {plan.key: plan for plan in scenario.areas}
    strangers = []
    for data in data_sets:
        if levels := _levels_in(data):
            keys = [
                key
                for key, name in names.items()
                if same_area(data.area, name) or same_area(name, data.area)
            ]
            if len(keys) > 1 and data.within:
                keys = [
                    k
                    for k in keys
                    if isinstance(k, int)
                    and paths[k][-2:-1]
                    and same_area(data.within[-1], paths[k][-2])
                ] or keys
            if keys:
                plans[keys[0]] = replace(plans.get(keys[0], AreaPlan(zone=str(keys[0]))), **levels)
            else:
                strangers.append(data.area or data.name)
    return project.replacing(scenario_id, replace(scenario, areas=tuple(plans.values()))), list(
        dict.fromkeys(strangers)
    )


def _levels_in(data: DataSet) -> dict[str, Any]:
    latest = dict(zip(data.sexes, data.totals()[-1].tolist(), strict=True))
    if data.kind == Kind.ASFR and data.ages:
        return {"tfr": float(total_fertility(data.ages, data.values[-1, -1]))}
    if data.kind == Kind.TFR:
        return {"tfr": next(iter(latest.values()))}
    if data.kind == Kind.NET_MIGRATION:
        return {"net_migration": sum(latest.values()) / (data.span or 1)}
    if data.kind == Kind.E0:
        by_sex = {
            f"e0_{sex}": latest.get(sex, latest.get(Sex.BOTH)) for sex in (Sex.MALE, Sex.FEMALE)
        }
        return {name: value for name, value in by_sex.items() if value}
    return {}
