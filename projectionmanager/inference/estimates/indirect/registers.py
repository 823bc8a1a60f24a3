"""Deaths and the censuses around them, in five-year groups and by the year."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import combinations
from math import floor
from typing import Any, NamedTuple

import numpy as np

from projectionmanager.inference.data.periods import period_of
from projectionmanager.inference.data.regrouping import regroup_counts
from projectionmanager.inference.estimates.indirect.inputs import (
    Census,
    EstimateInputs,
    between,
    censuses_of,
    dated,
)
from projectionmanager.inference.life_tables.from_counts import ages_of
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.dates import Days, day_of, interval_of, years_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.sex import Sex

_GAPS = (3, 20)  # between two censuses that can be compared
_OLDEST, _LOWEST_OPEN = 100, 60
_NEAR = 1.0  # years, within which deaths are taken to be of the censuses' own time
_IMPOSSIBLE = 2.0  # deaths, over those that the censuses can account for


class Register(NamedTuple):
    """With one census, `second` is the same as `first`, and `years` is 0."""

    sex: Sex
    ages: Ages
    first: FloatArray
    second: FloatArray
    deaths: FloatArray  # a year
    migrants: FloatArray  # a year
    years: float
    lead: float  # the years from the middle of the deaths' period to a single census
    period: dict[str, Any]
    registered: DataSet  # the same deaths, in their own groups and over that period

    @property
    def people(self) -> FloatArray:
        return np.sqrt(self.first * self.second)

    def dying_between(self, start: int, end: int, completeness: float) -> float:
        rates = ratio(self.deaths, self.people)[between(self.ages.x, start, end - 5)]
        return float(-np.expm1(-5 * rates.sum() / completeness))


def census_pair(censuses: Sequence[Census], around: Sequence[float] = ()) -> list[Census]:
    """The two that hold most of these instants between them; the later and nearer of equals."""

    def held(pair: tuple[Census, Census]) -> tuple[float, ...]:
        start, end = (own.instant or 0 for own in pair)
        inside = sum(start - _NEAR <= at <= end + _NEAR for at in around)
        return (inside > 0, end, inside, start) if around else (True, end, start)

    pairs = [
        (one, other)
        for one, other in combinations(censuses, 2)
        if _GAPS[0] <= (other.instant or 0) - (one.instant or 0) <= _GAPS[1]
    ]
    best = max(pairs, key=held, default=None)
    return list(best) if best and held(best)[0] else []


def register_of(inputs: EstimateInputs, sex: Sex) -> Register:
    counts, died = (censuses_of(inputs.all(kind), sex) for kind in (Kind.POPULATION, Kind.DEATHS))
    if not (counts and died):
        raise InputError("This needs deaths and a population, both by age.")
    middles = [own.data.interval(own.year).middle for own in died if own.year is not None]
    pair = census_pair(counts, middles)
    if not pair:
        nearest = min(
            counts,
            key=lambda own: min(
                (abs(at - (own.instant or 0)) for at in middles), default=-(own.instant or 0)
            ),
        )
        return _around_one(inputs, sex, nearest, died)
    return _between_two(inputs, sex, pair, died)


def _groups(counts: Iterable[Census]) -> Ages:
    each = {own.data.name: ages_of(own.data) for own in counts}
    for name, ages in each.items():
        if not ages.is_open or ages.starts[-1] < _LOWEST_OPEN or ages.starts[0] > 15:
            raise InputError(
                f"'{name}' has {ages.describe()}. This needs every age from 15 or under, up to an "
                f"open group at {_LOWEST_OPEN} or over."
            )
    last = min(_OLDEST, *(ages.starts[-1] for ages in each.values()))
    return Ages.regular(5, last, -(-max(ages.starts[0] for ages in each.values()) // 5) * 5)


def _around_one(
    inputs: EstimateInputs, sex: Sex, census: Census, died: Sequence[Census]
) -> Register:
    known = [] if census.instant is None else [census.instant]

    def distance(own: Census) -> float:
        return abs(own.data.interval(own.year).middle - known[0]) if own.year and known else 0

    events = min(reversed(died), key=distance)
    counted = known or [events.instant or 0]
    period, covered = period_of(events.data, events.year, counted, inputs.ledger)
    lead = counted[0] - period.middle if known or events.data.before_count else 0
    if abs(lead) > 2:
        inputs.ledger.doubt(f"The deaths lie {abs(lead):.1f} years from the census, which is far.")
    ages, own_ages = _groups([census, events]), ages_of(events.data)
    people = inputs.by_age(*census, sex, ages, "Population")
    deaths = inputs.by_age(*events, sex, own_ages, "Deaths")
    one_year = events.data if events.year is None else events.data.in_year(events.year)
    registered = replace(one_year, values=deaths, sexes=(sex,), not_stated=None, stated_totals=None)
    yearly = regroup_counts(own_ages, deaths, ages) / covered
    when = dated(period.middle if known or events.year else None, 0, covered)
    return Register(sex, ages, people, people, yearly, 0 * people, 0, lead, when, registered)


def _between_two(
    inputs: EstimateInputs, sex: Sex, pair: Sequence[Census], died: Sequence[Census]
) -> Register:
    start, end = (own.instant or 0 for own in pair)
    years, ages, own_ages = end - start, _groups([*pair, *died]), ages_of(died[-1].data)
    first, second = (inputs.by_age(*own, sex, ages, "Population") for own in pair)
    inputs.ledger.notes.append(f"The censuses are {years:.2f} years apart.")
    # Those who were 45 or more, and are gone: an undated count far above this is of all the years.
    older = Ages((45, 45 + round(years)))
    gone = regroup_counts(ages, first, older).sum() - regroup_counts(ages, second, older)[-1]
    adults = inputs.by_age(*died[-1], sex, Ages((50,)), "Deaths")[0] if not died[-1].year else 0
    deaths, middle = _yearly(
        inputs, died, sex, own_ages, (start, end), adults * years > _IMPOSSIBLE * gone > 0
    )
    if abs(off := (start + end) / 2 - middle) > _NEAR:
        growth = np.log(ratio(second, first, 1).clip(1e-9)) / years
        deaths = deaths * np.exp(off * growth[np.searchsorted(ages.x, own_ages.x, "right") - 1])
        inputs.ledger.notes.append(
            f"The deaths are moved {abs(off):.1f} years to the middle of the interval, as each "
            "age grew."
        )
    moved, migrants = censuses_of(inputs.all(Kind.NET_MIGRATION), sex), np.zeros(len(ages))
    if moved := _within(moved, start, end):
        migrants = _yearly(inputs, moved, sex, ages, (start, end), True)[0]
    else:
        inputs.ledger.notes.append(
            "No migration is given, so emigrants count as deaths that were missed."
        )
    days = Days(day_of(start), day_of(end) - timedelta(1))
    registered = inputs.new_data(
        Kind.DEATHS,
        deaths * years,
        sex,
        own_ages,
        years=(int(start),),
        span=round(years),
        dates=((int(start), days),) * (interval_of(int(start), round(years)) != (start, end)),
        years_covered=years,
    )
    yearly = regroup_counts(own_ages, deaths, ages)
    return Register(
        sex,
        ages,
        first,
        second,
        yearly,
        migrants,
        years,
        0,
        dated(end, years / 2, years),
        registered,
    )


def _within(counts: Sequence[Census], start: float, end: float) -> list[Census]:
    """Those of the interval; or, where under two are, also those at its ends."""

    def near(slack: float) -> list[Census]:
        return [
            own
            for own in counts
            if own.year is None
            or start - slack <= own.data.interval(own.year).middle <= end + slack
        ]

    return near(0.01) if len(near(0.01)) > 1 else near(_NEAR)


def _yearly(
    inputs: EstimateInputs,
    counts: Sequence[Census],
    sex: Sex,
    ages: Ages,
    interval: tuple[float, float],
    undated_is_total: bool,
) -> tuple[FloatArray, float]:
    """The mean yearly events by age, and the middle of the time that they are of."""
    (start, end), ledger = interval, inputs.ledger
    totals, covers, middles = [], [], []
    for data, year in _within(counts, start, end):
        totals.append(inputs.by_age(data, year, sex, ages, data.kind.label))
        spanned = (
            year is not None
            and (data.span or 0) > 1
            and (year, floor(data.interval(year).end - 1e-6)) == (floor(start), floor(end))
        )
        days = data.days(year) if year else None
        is_exact = days and days != Days.of_years(days.first.year, days.last.year)
        if not data.before_count and (year is None or (spanned and not is_exact)):
            middle = (start + end) / 2
            covered = data.years_covered or (end - start if spanned or undated_is_total else 1)
            if year is None and not data.years_covered:
                other = "one year" if covered > 1 else "the whole interval"
                is_plain = undated_is_total and data.kind == Kind.DEATHS  # too many for one year
                (ledger.notes.append if is_plain else ledger.doubt)(
                    f"'{data.name}' has no date, and is taken to be of {years_label(covered)}. "
                    f"If it is of {other}, give the years covered (--years-covered "
                    f"{data.kind}={1 if covered > 1 else round(end - start, 2):g})."
                )
        else:
            period, covered = period_of(data, year, interval, ledger)
            middle = period.middle
        covers.append(covered)
        middles.append(middle)
    kind = counts[0].data.kind.label.lower()
    ledger.notes.append(f"The figures of {kind} are taken to cover {years_label(sum(covers))}.")
    return np.sum(totals, axis=0) / sum(covers), float(np.average(middles, weights=covers))
