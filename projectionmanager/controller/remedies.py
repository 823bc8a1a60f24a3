"""Mending data. A remedy makes something new, says where that came from, and keeps the original."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from math import floor
from typing import Any

import numpy as np

from projectionmanager.controller import building, deriving, preparing
from projectionmanager.controller.child_reports import child_reports
from projectionmanager.controller.life_tables import life_table
from projectionmanager.controller.projections import projection
from projectionmanager.inference import fertility, indirect, smoothing
from projectionmanager.inference.regrouping import regroup_counts, regroup_fertility
from projectionmanager.knowledge import constants
from projectionmanager.model.advice import Remedy, RemedyOptions
from projectionmanager.model.ages import CHILDBEARING, Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data_set import DataSet
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.kinds import MORTALITY_KINDS, OF_MOTHERS, Kind
from projectionmanager.model.life_table import Basis, LifeTableSpec, ModelLevel, OldAgeLaw
from projectionmanager.model.project import Item, Project
from projectionmanager.model.scenario import Scenario
from projectionmanager.model.sex import Sex

SMOOTHERS = {
    Remedy.SMOOTH_ARRIAGA: smoothing.arriaga,
    Remedy.SMOOTH_UNITED_NATIONS: smoothing.united_nations,
    Remedy.SMOOTH_CARRIER_FARRAG: smoothing.carrier_farrag,
    Remedy.SMOOTH_KARUP_KING_NEWTON: smoothing.karup_king_newton,
    Remedy.SMOOTH_STRONG: smoothing.strong,
}
SPLITTERS = (Remedy.SPLIT_SPRAGUE, Remedy.SPLIT_MONOTONE)
_BOYS_OVER_GIRLS = 1.15  # a usual ratio of their 5q0
_LOWEST_OPEN_AGE = 30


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
        Remedy.USE_TREND: (Kind.TOTAL, Kind.POPULATION),
        Remedy.MOVE_TO_MID_YEAR: (Kind.POPULATION, Kind.TOTAL),
    }
    return special.get(remedy, (Kind.POPULATION,))


def remedies_for(data: DataSet) -> list[Remedy]:
    """Those that a user may choose for a data set without being advised to."""
    kind = Kind.CHILDREN_EVER_BORN if data.kind in OF_MOTHERS and data.kind.is_count else data.kind
    return [remedy for remedy in Remedy if kind in _works_on(remedy) and remedy != Remedy.PROJECT]


def target_of(project: Project, item_id: int, remedy: Remedy) -> int:
    """The data set that a remedy works on: the item, one it is built on, or one of its area."""
    kinds, used = _works_on(remedy), project.closure([item_id])
    own = project.data(*kinds)
    found = next((i for i in used if i in own), None)
    nearby = next((item for i in used if isinstance(item := project.items[i], DataSet)), None)
    found = found or (
        building.companion(project, nearby, *kinds) if nearby else max(own, default=None)
    )
    if found is None:
        raise InputError(f"'{remedy.label}' needs data of the kind {kinds[0]}.")
    return found


def apply_remedy(project: Project, item_id: int, remedy: Remedy, options: RemedyOptions) -> Outcome:
    """Chosen on a scenario, the remedy also makes that scenario use what it made."""
    item = project.items[item_id]
    table_id = item_id if isinstance(item, LifeTableSpec) else getattr(item, "life_table_id", None)
    if remedy == Remedy.EXTEND_OLD_AGES and table_id:
        target, outcome = table_id, _extended(project, project.get(table_id, LifeTableSpec))
    else:
        target = target_of(project, item_id, remedy)
        outcome = _on_data(project, target, remedy, options)
    if isinstance(item, Scenario):
        fields = ("base_id", "fertility_id", "life_table_id")
        switched: dict[str, Any] = {
            name: outcome.made_id for name in fields if getattr(item, name) == target
        }
        if switched and remedy != Remedy.USE_TREND:
            changed = outcome.project.replacing(item_id, replace(item, **switched))
            summary = f"{outcome.summary} The scenario '{item.name}' then uses it."
            return replace(outcome, project=changed, summary=summary)
    return outcome


def _on_data(project: Project, data_id: int, remedy: Remedy, options: RemedyOptions) -> Outcome:
    data = project.get(data_id, DataSet)
    if remedy == Remedy.EXTEND_OLD_AGES:
        return _extended(project, building.life_table_for(project, data_id))
    if remedy == Remedy.MODEL_LIFE_TABLE:
        return _model_table(project, data)
    if remedy == Remedy.USE_TREND:
        return _adding(
            project,
            building.trend_for(project, [data_id]),
            "All the growth curves are fitted and compared.",
        )
    if remedy == Remedy.PROJECT:
        made = building.with_first_scenario(project, base_id=data_id)
        projection(made, made.last_id)  # to say now what it lacks
        return Outcome(made, made.last_id, "A projection is made from the project's rates.")
    menders: dict[Remedy, Callable[[], tuple[DataSet | None, DataSet]]] = {
        Remedy.MOVE_TO_MID_YEAR: lambda: (data, _at_mid_year(data, options)),
        Remedy.CHILD_MORTALITY: lambda: _child_mortality(project, data, options.family),
        Remedy.ADJUST_FERTILITY: lambda: _adjusted_fertility(project, data),
        Remedy.FILL_FERTILITY_DIP: lambda: (data, _without_dip(data)),
    }
    before, after = menders.get(
        remedy, lambda: (data, _regraduated(data, remedy, options.open_age))
    )()
    credit = f"Made from '{data.name}' ({data.source.describe()}) by: {remedy.label}"
    of_mothers = remedy in (Remedy.CHILD_MORTALITY, Remedy.ADJUST_FERTILITY)
    reports = [d for d in project.data(*OF_MOTHERS).values() if d.area_path == data.area_path]
    after = replace(
        after,
        source=deriving.source_of(credit, reports if of_mothers else [data]),
        notes=f"{after.notes}\nMade on {date.today()}.",
    )
    return replace(
        _adding(project, after, after.notes.rpartition("\n")[0]), before=before, after=after
    )


def _adding(project: Project, item: Item, summary: str) -> Outcome:
    grown = project.adding(item)
    return Outcome(grown, grown.last_id, summary)


def _regraduated(data: DataSet, remedy: Remedy, open_age: int | None) -> DataSet:
    preparing.require_complete(data)
    last = data.ages.bounds[-1] // 5 * 5 if data.ages and not data.ages.starts[0] else 0
    if data.ages is None or last < _LOWEST_OPEN_AGE:
        raise InputError(f"{data.name}: this needs every age from 0 to {_LOWEST_OPEN_AGE}.")
    if open_age is not None and open_age not in range(_LOWEST_OPEN_AGE, last + 1, 5):
        raise InputError(f"The open age must be a multiple of 5 from {_LOWEST_OPEN_AGE} to {last}.")
    five = Ages.regular(5, open_age or last)
    groups = regroup_counts(data.ages, data.values, five)
    if remedy in SMOOTHERS:
        ages, values = (
            five,
            np.concatenate([SMOOTHERS[remedy](groups[..., :-1]), groups[..., -1:]], axis=-1),
        )
        if (values < 0).any():
            age = five.labels[np.argwhere(values < 0)[0][-1]]
            raise InputError(
                f"This method gives a negative count at age {age}. Carrier-Farrag never does."
            )
        moved = np.abs(values - groups).sum() / 2
        done, notes = (
            "smoothed",
            (
                f"About {moved:,.0f} people ({moved / groups.sum():.1%}) move to a neighbouring "
                "five-year group."
            ),
        )
    else:
        ages, done, notes = (
            Ages.regular(1, five.starts[-1]),
            "single years",
            "Each five-year group keeps its total.",
        )
        values = regroup_counts(five, groups, ages)
        if remedy == Remedy.SPLIT_SPRAGUE:
            split = smoothing.sprague(groups[..., :-1])
            negative = np.repeat(
                (split < 0).reshape(*groups.shape[:-1], -1, 5).any(axis=-1), 5, axis=-1
            )
            values[..., :-1] = np.where(negative, values[..., :-1], split)
            notes += " Where Sprague's formula goes negative, the monotone split is used." * bool(
                negative.any()
            )
    return replace(
        data, name=f"{data.name}, {done}", ages=ages, values=values, stated_totals=None, notes=notes
    )


def _at_mid_year(data: DataSet, options: RemedyOptions) -> DataSet:
    latest = data.in_year(data.years[-1]) if data.years else data
    counted = options.census_date or next((year for year in latest.years if year % 1), None)
    if counted is None or options.growth_rate is None or abs(options.growth_rate) > 0.2:
        raise InputError("Give the date of the census, and the growth rate a year as in 0.028.")
    if latest.years and floor(counted) != floor(latest.years[0]):
        raise InputError(f"{data.name} is of {floor(latest.years[0])}, not of {floor(counted)}.")
    factor = np.exp(options.growth_rate * (floor(counted) + 0.5 - counted))
    return replace(
        latest,
        name=f"{data.name}, at mid-year",
        years=(floor(counted),),
        values=latest.values * factor,
        not_stated=None if latest.not_stated is None else latest.not_stated * factor,
        stated_totals=None,
        notes=(
            f"Moved to 1 July {floor(counted)} at {options.growth_rate:.2%} a year: "
            f"every count × {factor:.5f}."
        ),
    )


def _by_age_of_mother(like: DataSet, kind: Kind, values: FloatArray, notes: str = "") -> DataSet:
    sex = Sex.FEMALE if kind == Kind.ASFR else Sex.BOTH
    return DataSet(
        kind,
        values,
        (sex,),
        CHILDBEARING,
        like.years[-1:],
        area=like.area,
        within=like.within,
        notes=notes,
    )


def _child_mortality(project: Project, data: DataSet, family: str) -> tuple[DataSet, DataSet]:
    if family not in trussell_families():
        raise ChoiceNeeded(
            f"There are no coefficients for '{family}'.", "family", trussell_families()
        )
    reports = child_reports(project, data)
    if reports.dead is None:
        raise InputError("This needs the children dead, or those surviving, as well.")
    multipliers, years_before = (
        indirect.trussell(reports.parities, constants.indirect("trussell", family, table))
        for table in ("multiplier", "years_before_survey")
    )
    share_dead = ratio(reports.dead, reports.born)
    lines = (
        f"Mothers {label}: q({age}) = {q:.4f}, {before:.1f} years before the survey."
        for label, age, q, before in zip(
            CHILDBEARING.labels,
            indirect.CHILD_AGES,
            multipliers * share_dead,
            years_before,
            strict=True,
        )
    )
    notes = "\n".join(
        [f"The chance of dying by age x, by Trussell's {family} coefficients.", *lines]
    )
    before = replace(
        _by_age_of_mother(data, Kind.CHILD_MORTALITY, share_dead), name="Share of children dead"
    )
    return before, _by_age_of_mother(data, Kind.CHILD_MORTALITY, multipliers * share_dead, notes)


def _model_table(project: Project, data: DataSet) -> Outcome:
    qx = data.values[-1, -1]
    if data.ages != CHILDBEARING or not (qx[indirect.TRUSTED] > 0).all():
        raise InputError(
            f"{data.name} needs a value above 0 for mothers aged 20-24, 25-29 and 30-34."
        )
    both = indirect.under_five_mortality(constants.log_quadratic(), qx)
    girls = 2 * both / (1 + _BOYS_OVER_GIRLS)
    levels = (
        ModelLevel(Sex.MALE, child_mortality=round(girls * _BOYS_OVER_GIRLS, 4)),
        ModelLevel(Sex.FEMALE, child_mortality=round(girls, 4)),
    )
    notes = (
        f"Log-quadratic model at 5q0 = {both:.4f}, the mean of what mothers aged 20-34 imply in "
        f"'{data.name}'. That refers to about four years before the survey. Boys' 5q0 is assumed "
        f"to be {_BOYS_OVER_GIRLS} times girls'."
    )
    name = f"Model life table, {data.area}" if data.area else "Model life table"
    outcome = _adding(
        project, LifeTableSpec(name, Basis.LOG_QUADRATIC, levels=levels, notes=notes), notes
    )
    return replace(outcome, after=_death_rates(outcome.project, outcome.made_id))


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


def _adjusted_fertility(project: Project, data: DataSet) -> tuple[DataSet, DataSet]:
    reports = child_reports(project, data)
    comparison = reports.parity_comparison()
    if reports.asfr is None or not np.isfinite(comparison.factor):
        raise InputError("Current fertility is zero at ages 20-34, so there is nothing to adjust.")
    rates = reports.asfr
    if reports.by_age_at_survey:
        rates = indirect.by_age_at_birth(rates, constants.indirect("parity", "shift"))
    adjusted = rates * comparison.factor
    notes = (
        f"P/F by age of mother: {', '.join(f'{own:.2f}' for own in comparison.ratios)}. Rates are "
        f"multiplied by {comparison.factor:.3f}, the mean at ages 20-34, which takes the TFR from "
        f"{5 * reports.asfr.sum():.2f} to {5 * adjusted.sum():.2f}."
    )
    after = _by_age_of_mother(data, Kind.ASFR, adjusted, notes)
    return _by_age_of_mother(data, Kind.ASFR, reports.asfr), replace(
        after, name=f"{after.name}, P/F adjusted"
    )


def _without_dip(data: DataSet) -> DataSet:
    if data.ages is None:
        raise InputError(f"{data.name} is not by age.")
    rates = np.array(regroup_fertility(data.ages, np.nan_to_num(data.values), CHILDBEARING))
    dips = fertility.dips(rates)
    year, sex, age = np.unravel_index(dips.argmin(), dips.shape)
    if dips.min() >= 1:
        raise InputError(f"{data.name} has no dip: its rates rise to one peak and fall.")
    row = rates[year, sex]
    old, row[age + 1] = row[age + 1], (row[age] + row[age + 2]) / 2
    notes = (
        f"The rate at {CHILDBEARING.labels[age + 1]} is now {row[age + 1]:.4f}, the mean of its "
        f"neighbours, in place of {old:.4f}."
    )
    return replace(data, name=f"{data.name}, mended", ages=CHILDBEARING, values=rates, notes=notes)
