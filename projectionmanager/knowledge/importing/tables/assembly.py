"""From the chosen series to data sets: in persons, with no total counted twice."""

from dataclasses import replace
from math import isnan
from typing import Any

import numpy as np

from projectionmanager.knowledge.importing.tables.parities import with_children_as_counts
from projectionmanager.knowledge.importing.tables.series import Origin, Series
from projectionmanager.knowledge.importing.tables.values import (
    ValueReader,
    Values,
    childbearing_only,
    differs,
    is_far_off,
    mismatch,
)
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet, Source
from projectionmanager.model.data.kinds import CHANCES_OF_DYING, EVENTS, VITAL_EVENTS, Kind
from projectionmanager.model.data.reading import ReadOptions, Repair
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.grouping import grouped
from projectionmanager.model.sex import Sex

_HIGHEST = {Kind.E0: 130, Kind.EX: 130, Kind.TFR: 15}
_PER_PERSON = (Kind.MX, Kind.QX, Kind.ASFR, Kind.MIGRATION_RATE, *CHANCES_OF_DYING)


def assemble(
    series: list[Series], options: ReadOptions, source: Source, repairs: list[Repair]
) -> list[DataSet]:
    """A fault in the figures of one kind and area leaves out those alone."""
    kinds = {one.kind or Kind.POPULATION for one in series}
    # A stated scale is for the counts; or else for the rates; and only then for anything else.
    scaled = {kind for kind in kinds if kind.is_count} or kinds.intersection(_PER_PERSON) or kinds
    closed = _unclosed_tables(series, options.decimal)
    data_sets, faults = list[DataSet](), list[InputError]()
    for (kind, _), alike in grouped(series, lambda s: (s.kind or Kind.POPULATION, s.area)).items():
        try:
            data_sets += _of_one_kind(
                kind,
                alike,
                options if kind in scaled else replace(options, scale=None),
                closed,
                source,
                repairs,
            )
        except ChoiceNeeded:
            raise
        except InputError as fault:
            faults.append(fault)
            what = " of ".join([kind.label, *alike[0].area[-1:]])
            repairs.append(Repair("", f"{fault} Until then, this is left out: {what}.", warns=True))
    repairs[:0] = [
        own for origin in dict.fromkeys(one.origin for one in series) for own in origin.repairs
    ]
    if faults and not data_sets:
        raise faults[0]
    shares = {one.kind for one in series if one.is_share}
    return with_children_as_counts(
        _without_copies(data_sets, repairs), shares, options.kind, repairs
    )


def _of_one_kind(
    kind: Kind,
    series: list[Series],
    options: ReadOptions,
    closed: set[Origin],
    source: Source,
    repairs: list[Repair],
) -> list[DataSet]:
    reader = ValueReader(options.decimal, repairs)
    by_layout: dict[tuple[Ages | None, bool], list[Values]] = {}
    for same_year in grouped(series, lambda s: (s.has_ages, s.when and s.when.year)).values():
        read = [
            childbearing_only(reader.read(one, one.origin in closed), kind) for one in same_year
        ]
        for values in _without_sum_of_sexes(read, repairs) if kind.is_count else read:
            if values.series.sex != "other" and not np.isnan(values.values).all():
                by_layout.setdefault((values.ages, bool(values.series.when)), []).append(values)
    data_sets = []
    for parts in by_layout.values():
        stated = options.scale
        if stated and all(np.nanmax(own.values) <= _HIGHEST.get(kind, -1) for own in parts):
            stated = None
            repairs.append(
                Repair("", f"The scale is not applied to {kind}, which is possible as it stands.")
            )
        data = _data_set(kind, parts, stated or _scale(kind, parts, repairs), source)
        data_sets += [data, *_printed_total(data)]
        repairs += _remarks(parts)
    return data_sets


def _printed_total(data: DataSet) -> list[DataSet]:
    """Some of the ages do not stand in for the total of all that is printed with them."""
    printed, ages = data.stated_totals, data.ages
    if data.kind != Kind.POPULATION or printed is None or ages is None:
        return []
    has_all_ages = ages.is_open and ages.starts[0] == 0 and not np.isnan(data.values).any()
    if has_all_ages or not (data.totals() < 0.99 * printed).any():
        return []
    return [
        data.revised(
            kind=Kind.TOTAL, values=printed, ages=None, not_stated=None, stated_totals=None
        )
    ]


def _unclosed_tables(series: list[Series], decimal: str | None) -> set[Origin]:
    """A last qx below 1 shows that a life table's last group is closed, whatever its label."""
    reader = ValueReader(decimal, [])
    return {
        one.origin
        for one in series
        if one.kind == Kind.QX and one.has_ages and reader.read(one).values[-1] < 1
    }


def _without_sum_of_sexes(read: list[Values], repairs: list[Repair]) -> list[Values]:
    by_sex = {values.series.sex: values for values in read}
    for values in read:
        if values.series.sex == "other" and (left_out := np.nansum(values.values)):
            message = f"{left_out:,.10g} of another sex, or of none stated, are left out."
            repairs.append(Repair(values.series.place(values.series.entries[0]), message))
    both = by_sex.get("both")
    if not both or not {"male", "female"} <= by_sex.keys():
        return read
    parts = [values for values in read if values is not both]
    if not any(np.isfinite(values.values).any() for values in parts):
        return [both]  # only the total was ever published
    of_two = np.nansum([by_sex[sex].values.sum() for sex in ("male", "female")])
    if both.series.kind == Kind.TOTAL and ("other" in by_sex or differs(both.values[0], of_two, 2)):
        message = "Males and females do not make up the printed total, so that is kept too."
        repairs.append(Repair(both.place(0), message, bool(is_far_off(both.values[0], of_two))))
        return read
    if all(values.ages == both.ages for values in parts):
        summed = np.nansum([values.values for values in parts], axis=0)
        for age, (total, found) in enumerate(zip(both.values, summed, strict=True)):
            if not isnan(total) and differs(total, found, len(parts)):
                message = mismatch("Both sexes' total", total, found)
                repairs.append(Repair(both.place(age), message, is_far_off(total, found)))
            for values in parts if total == found else []:
                values.values[age] = np.nan_to_num(values.values[age])
    return parts


def _scale(kind: Kind, parts: list[Values], repairs: list[Repair]) -> float:
    """What turns the file's figures into persons, or into rates per person."""
    first = parts[0].series
    figures = np.concatenate([values.values for values in parts])
    figures, place = figures[np.isfinite(figures)], first.origin.place
    if kind.is_count:
        if len({values.series.unit for values in parts}) > 1:
            raise InputError(f"{place}: the {kind} figures are in different units. Choose a range.")
        if not first.unit and parts[0].ages and _are_percentages(parts, figures):
            raise ChoiceNeeded(
                f"{place}: the figures sum to 100, so they are percentages and not persons. "
                "Give as the scale the total population divided by 100.",
                "scale",
                ("1",),
            )
        if first.unit:
            repairs.append(Repair(place, f"Counts are in units of {first.unit:,.0f}, as stated."))
        elif kind in (Kind.POPULATION, Kind.TOTAL) and (figures % 1 != 0).mean() > 0.5:
            repairs.append(
                Repair(
                    place,
                    "Counts have decimals. If they are thousands, set the scale (--scale).",
                    warns=np.allclose(figures, figures.round(3), rtol=0, atol=1e-9),
                )
            )
        return first.unit or 1.0
    if kind == Kind.SEX_RATIO_AT_BIRTH and figures.min() > 50:
        repairs.append(Repair(place, "The sex ratio at birth is read as boys per 100 girls."))
        return 0.01
    if kind not in _PER_PERSON:
        return 1.0
    per = first.per or _evident_base(kind, figures, place)
    if per != 1:
        why = "as stated" if first.per else "being far too high for rates per person"
        repairs.append(Repair(place, f"{kind.label} are read as per {per:,.0f}, {why}."))
    return 1 / per


def _are_percentages(parts: list[Values], figures: FloatArray) -> bool:
    sums = (np.nansum(parts[0].values), sum(np.nansum(own.values) for own in parts[:2]))
    return (figures % 1 != 0).mean() > 0.5 and any(abs(total - 100) < 0.6 for total in sums)


def _evident_base(kind: Kind, figures: FloatArray, place: str) -> float:
    highest, middle = np.abs(figures).max(), np.median(np.abs(figures))
    if highest <= 1 or (kind in (Kind.MX, Kind.QX) and middle < 0.5 and highest < 20):
        return 1
    is_percentages = (
        kind == Kind.ASFR and abs(figures.sum() / 100 - round(figures.sum() / 100)) < 0.002
    )
    if (
        middle > 1
        and 30 < highest <= (500 if kind == Kind.ASFR else 1000)
        and not (is_percentages and highest < 50)
    ):
        return 1000
    question = (
        f"{place}: {kind.label} reach {highest:g}, too high to be per person. "
        "By what are they to be multiplied?"
    )
    raise ChoiceNeeded(question, "scale", ("0.01", "0.001", "0.00001", "1"))


def _data_set(kind: Kind, parts: list[Values], scale: float, source: Source) -> DataSet:
    first = parts[0].series
    years = sorted({values.series.when.year for values in parts if values.series.when})
    sexes = tuple(sex for sex in Sex if any(values.series.sex == sex for values in parts))
    figures = np.full((len(years) or 1, len(sexes), len(parts[0].values)), np.nan)
    margins = np.full((2, *figures.shape[:2]), np.nan)
    block = first.origin.block
    for values in parts:
        series = values.series
        at = (
            years.index(series.when.year) if series.when else 0,
            sexes.index(Sex(str(series.sex))),
        )
        figures[at] = values.values
        margins[:, *at] = values.not_stated, values.total
        block = block.joined(series.origin.block)
        if kind in (Kind.QX, Kind.PX) and (wrong := values.values * scale > 1).any():
            raise InputError(
                f"{values.place(int(wrong.argmax()))}: a probability cannot be above 1."
            )
    not_stated, totals = (None if np.isnan(m).all() else _scaled(m, scale) for m in margins)
    return DataSet(
        kind,
        _scaled(figures, scale),
        sexes,
        parts[0].ages,
        tuple(years),
        first.when.span if first.when else None,
        area=first.area[-1] if first.area else "",
        within=first.area[:-1],
        code=first.origin.codes.get(first.area, ""),
        not_stated=not_stated,
        stated_totals=totals,
        scale=scale if kind.is_count else 1.0,
        source=replace(source, sheet=first.origin.sheet.name, range=str(block)),
        **_timing(kind, [values.series for values in parts]),
    )


def _timing(kind: Kind, series: list[Series]) -> dict[str, Any]:
    whens, cover = [one.when for one in series if one.when], series[0].cover
    dates = {when.year: when.days for when in whens if when.days}
    timing: dict[str, Any] = {"dates": tuple(sorted(dates.items()))}
    if kind in EVENTS:
        # Deaths and births that bear the date of a census are those that it asked about.
        of_census = (
            kind in VITAL_EVENTS
            and len(dates) == 1
            and all(days.is_date for days in dates.values())
        )
        timing["before_count"] = of_census or bool(cover and cover.before_count)
        timing["years_covered"] = (
            cover.years if cover else whens[0].years_covered if whens else None
        )
    return timing


def _scaled(figures: FloatArray, scale: float) -> FloatArray:
    """Without the binary dust of multiplying: 202.2 per 1,000 is 0.2022 exactly."""
    if scale == 1:
        return figures
    return np.array([float(f"{x:.14g}") for x in (figures * scale).flat]).reshape(figures.shape)


def _remarks(parts: list[Values]) -> list[Repair]:
    remarks: list[Repair] = []
    for values in parts:
        series = values.series
        remarks += [Repair(series.origin.sheet.name, message) for message in series.assumed]
        for age in np.flatnonzero(np.isnan(values.values)) if values.ages else []:
            if values.ages and not values.entries[age]:
                message = f"There is no row for age {values.ages.labels[age]}; it is left missing."
                remarks.append(Repair(series.origin.place, message))
            else:
                remarks.append(
                    Repair(values.place(int(age)), "There is no figure; it is left missing.")
                )
    return remarks


def _without_copies(data_sets: list[DataSet], repairs: list[Repair]) -> list[DataSet]:
    """Deaths that equal the population at every age are a slip of copy and paste."""
    populations = {data.area_path: data for data in data_sets if data.kind == Kind.POPULATION}
    kept = []
    for data in data_sets:
        twin = populations.get(data.area_path) if data.kind == Kind.DEATHS else None
        if (
            twin
            and twin.values.shape == data.values.shape
            and (twin.values == data.values).mean() > 0.8
        ):
            message = "The deaths repeat the population, so they are left out."
            repairs.append(Repair(data.source.range, message))
        else:
            kept.append(data)
    return kept
