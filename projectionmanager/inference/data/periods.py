"""The time that a count of events covers: as stated, or else as is usual and in doubt."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import timedelta
from math import floor

import numpy as np

from projectionmanager.inference.data.counts import span_of
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import EVENTS, PEOPLE, Kind
from projectionmanager.model.dates import Days, Interval, day_of, runs_from_mid_year, years_label
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.footing import Ledger, listed


def _follow_on(data: DataSet) -> bool:
    """2015-2020 and 2020-2025 share an end, so neither can count both of its own."""
    return len(data.years) > 1 and bool((np.diff(data.years) == data.span).all())


def possible_covers(data: DataSet) -> tuple[int, ...]:
    """The years that each count might cover, the usual reading first; none if that is settled."""
    if data.kind not in EVENTS or data.years_covered or data.dates or data.before_count:
        return ()
    if data.kind == Kind.NET_MIGRATION:
        gaps = sorted(set(np.diff(data.years).round().astype(int).tolist()))
        return () if data.span or gaps[:1] == [1] else tuple(dict.fromkeys((5, 1, *gaps[:1])))
    if data.span and runs_from_mid_year(data.span) and not _follow_on(data):
        return (data.span, data.span + 1)
    return ()


def _joins_censuses(period: Interval, counted: Collection[int]) -> bool:
    first, last = floor(period.start), floor(period.end - 1e-9)
    return last - first >= 4 and first in counted and last in counted


def cover_question(data: DataSet, beside: Sequence[DataSet] = ()) -> ChoiceNeeded | None:
    """None where the censuses `beside` it settle the matter."""
    if not (covers := sorted(possible_covers(data))):
        return None
    people = [own for own in beside if own.kind in PEOPLE and own.area_path == data.area_path]
    counted = {floor(own.interval(year).middle) for own in people for year in own.years}
    if data.span and all(_joins_censuses(data.interval(year), counted) for year in data.years):
        return None
    dated = f" of {data.when(data.years[0])}" if data.span else ""
    return ChoiceNeeded(
        f"How many years does each figure of {data.kind.label.lower()}{dated} cover?",
        "years-covered",
        (f"{data.kind}={years}" for years in covers),
        (years_label(years).capitalize() for years in covers),
    )


def years_of_migration(data: DataSet, usual: int, ledger: Ledger) -> float:
    """The years that each count of migrants covers; `usual`, where nothing shows it."""
    stated = data.days(data.years[0]) if data.years else None
    of_dates = stated.interval.length if stated and not stated.is_date else None
    covered = data.years_covered or of_dates or span_of(data.years, data.span)
    if not covered and 1 in np.diff(data.years):
        covered = 1
    what = (
        f"Net migration{f' in {data.source.file}' * bool(data.source.file)} is taken to "
        "be persons in "
        f"{years_label(covered or usual)}"
    )
    if possible_covers(data) or not covered:
        other = 5 if (covered or usual) == 1 else 1
        ledger.doubt(
            f"{what}, which it does not state. If they are persons in {years_label(other)}, "
            f"give the years covered (--years-covered net_migration={other})."
        )
    else:
        ledger.notes.append(f"{what}.")
    return covered or usual


def period_of(
    events: DataSet, year: float | None, counted: Sequence[float], ledger: Ledger
) -> tuple[Interval, float]:
    """When deaths or births occurred, and how many years of them the count holds.

    `counted` has the instants of the censuses that they are set against, in order.
    """
    stated = events.years_covered
    if events.before_count:
        end = counted[-1] if year is None else events.interval(year).middle
        if year is not None and not events.days(year):
            end = min(
                (at for at in counted if abs(at - end) <= 1),
                key=lambda at: abs(at - end),
                default=end,
            )
        return Interval(end - (stated or 1), end), stated or 1
    if year is None:
        period = Interval(*[(counted[0] + counted[-1]) / 2] * 2)
        if len(counted) > 1 and not stated:
            ledger.doubt(
                f"'{events.name}' has no date, and is taken to be of one year midway between the "
                "censuses. If it holds all those between them, give the years covered "
                "(--years-covered)."
            )
    else:
        period = _dated_period(events, year, counted, ledger)
    covered = stated or (period.length if period.length > 0.2 else 1)
    half = max(covered, period.length) / 2
    return Interval(period.middle - half, period.middle + half), covered


def _dated_period(
    events: DataSet, year: float, counted: Sequence[float], ledger: Ledger
) -> Interval:
    period, covers = events.interval(year), possible_covers(events)
    by_year = {floor(at): at for at in counted}
    first, last = floor(period.start), floor(period.end - 1e-9)
    between_censuses = _joins_censuses(period, by_year)
    if between_censuses and covers:
        return Interval(by_year[first], by_year[last])
    if (
        between_censuses
        and events.days(year) == Days.of_years(first, last)
        and not events.years_covered
    ):
        covers = (last - first + 1, last - first)
    if covers:
        ledger.doubt(
            f"{events.kind.label} of {events.when(year)} are taken to be those of "
            f"{years_label(covers[0])}, but may be those of {years_label(covers[1])}. "
            f"If so, give the years covered (--years-covered {covers[1]})."
        )
    return period


def pooled(parts: Sequence[DataSet]) -> DataSet:
    """The events of several years, from one data set or more, as those of one period."""
    first, each = (
        parts[0],
        sorted(((data, year) for data in parts for year in data.years), key=lambda own: own[1]),
    )
    if len(each) < 2 or not all(data.years for data in parts):
        raise InputError(f"{first.name} does not have several years to pool.")
    if len({(data.ages, data.sexes) for data in parts}) > 1 or len(
        {year for _, year in each}
    ) < len(each):
        raise InputError(
            f"The {first.kind} cannot be pooled: each year must be given once, by the same "
            "ages and sexes."
        )
    periods = [period_of(data, year, (), Ledger()) for data, year in each]
    start, end = periods[0][0].start, periods[-1][0].end
    unstated = [data.not_stated for data in parts if data.not_stated is not None]
    return replace(
        first,
        name="",
        values=np.concatenate([data.values for data in parts]).sum(axis=0),
        not_stated=np.nansum(np.concatenate(unstated), axis=0) if unstated else None,
        stated_totals=None,
        years=(each[0][1],),
        span=max(round(end - start), 1),
        dates=((each[0][1], Days(day_of(start), day_of(end) - timedelta(1))),),
        years_covered=sum(covered for _, covered in periods),
        before_count=False,
        notes=(
            f"The {first.kind} of {listed((data.when(year) for data, year in each), 5)} are "
            "added together."
        ),
    )
