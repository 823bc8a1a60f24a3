"""Net migration between two censuses, as what survival leaves unexplained (UN 1970, Manual VI).

The first census is projected to the second, cohort by cohort. Survival is as given, or the whole
nation's between the same censuses, or a life table's.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from projectionmanager.inference.data.counts import summed_by_sex
from projectionmanager.inference.data.regrouping import regroup_counts
from projectionmanager.inference.estimates.indirect.inputs import (
    NAN,
    Census,
    EstimateInputs,
    censuses_of,
    dated,
)
from projectionmanager.inference.estimates.indirect.registers import census_pair
from projectionmanager.inference.estimates.indirect.series import series_rates
from projectionmanager.inference.life_tables.from_counts import ages_of
from projectionmanager.inference.life_tables.life_table import for_sexes, part
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure, Rate
from projectionmanager.model.grouping import grouped
from projectionmanager.model.indirect import Direction, Fitted, Step, Trace
from projectionmanager.model.sex import Sex

_MOST_OF_A_NATION = 0.2  # above which a smaller area may be a neighbour, and not a part


class _Cohorts(NamedTuple):
    """By their ages at the first census."""

    ages: Ages
    gap: int

    @property
    def later(self) -> Ages:
        return Ages(tuple(age + self.gap for age in self.ages.starts))


def _its_own(inputs: EstimateInputs) -> list[DataSet]:
    """The counts of the area itself, and those of other years that name no area."""
    counts, area = inputs.all(Kind.POPULATION), inputs.data[0].area
    years = {year for own in counts if own.area == area for year in own.years}
    return [
        own
        for own in counts
        if own.area == area or (not (own.area and area) and years.isdisjoint(own.years))
    ]


def _known(census: Census, sex: Sex) -> Ages:
    """Without the blank groups at either end."""
    data = census.data.in_year(census.year or 0)
    at, ages = (
        np.flatnonzero(np.isfinite(summed_by_sex(data, data.values, (sex,))[0, 0])),
        ages_of(data),
    )
    if not at.size:
        raise InputError(f"'{data.name}' has no figures for {sex.label.lower()} in {census.label}.")
    return Ages(ages.starts[at[0] : at[-1] + 1], (*ages.starts, ages.end)[at[-1] + 1])


def _counts(
    inputs: EstimateInputs, pair: Sequence[Census], sex: Sex, cohorts: _Cohorts, role: str
) -> tuple[FloatArray, FloatArray]:
    """The second is moved to a whole number of years after the first."""
    first, second = (
        inputs.by_age(*own, sex, ages, role)
        for own, ages in zip(pair, (cohorts.ages, cohorts.later), strict=True)
    )
    years = (pair[1].instant or 0) - (pair[0].instant or 0)
    if abs(years - cohorts.gap) > 0.1:
        grown = np.nansum(pair[1].data.in_year(pair[1].year or 0).values) / np.nansum(
            pair[0].data.in_year(pair[0].year or 0).values
        )
        second = second * grown ** (cohorts.gap / years - 1)
        inputs.ledger.notes.append(
            f"The censuses are {years:.2f} years apart, so the second is moved to {cohorts.gap} "
            "years after the first."
        )
    return first, second


def _given_ratios(inputs: EstimateInputs, sex: Sex) -> tuple[DataSet, Ages, FloatArray] | None:
    for data in inputs.all(Kind.SX):
        own = next((own for own in (sex, Sex.BOTH) if own in data.sexes), None)
        if (
            own
            and data.ages
            and np.isfinite(values := data.values[-1, data.sexes.index(own)]).any()
        ):
            at = np.flatnonzero(np.isfinite(values))
            ages = Ages(tuple(data.ages.starts[i] for i in at))
            if not (ages.n[:-1] == 5).all() or not (values[at] > 0).all() or values[at].max() > 2:
                raise InputError(
                    f"'{data.name}' must have a ratio near 1 or below for each five-year group."
                )
            return data, ages, values[at]
    return None


def _survival(
    inputs: EstimateInputs, pair: Sequence[Census], sex: Sex, cohorts: _Cohorts
) -> tuple[FloatArray, str]:
    ledger, own = inputs.ledger, inputs.data[0]
    others = [data for data in inputs.all(Kind.POPULATION) if data not in _its_own(inputs)]
    areas = [
        [
            count
            for count in censuses_of(alike, sex)
            if count.label in (pair[0].label, pair[1].label)
        ]
        for alike in grouped(others, lambda data: data.area_path).values()
    ]
    counts = [
        _counts(inputs, found, sex, cohorts, "Survival") for found in areas if len(found) == 2
    ]
    if given := _given_ratios(inputs, sex):
        data, ages, values = given
        ledger.take("Survival", data, f"The ratios over {cohorts.gap} years")
        if cohorts.gap > 5 and data.source.file != own.source.file:
            ledger.doubt(
                f"The ratios in '{data.name}' are taken to span all {cohorts.gap} years. If they "
                "span five, give the life table instead."
            )
        return values[np.isin(ages.x, cohorts.ages.x)], "as given"
    if counts:
        here = np.array(_counts(inputs, pair, sex, cohorts, "Population"))
        whole, share = np.sum(counts, axis=0), here[0].sum() / np.sum(counts, axis=0)[0].sum()
        name = others[0].area or "the whole"
        if len(counts) > 1 or share >= 1:
            whole, name = whole + here, f"all {len(counts) + 1} areas together"
        elif share > _MOST_OF_A_NATION and name not in (WHOLE, *own.within):
            ledger.doubt(
                f"{name} is taken to be the whole that holds {own.area or 'this area'}. If it is "
                "a neighbour, add their total."
            )
        ledger.notes.append(
            f"Survival is that of {name} between the same censuses, so only moves within it are "
            "found."
        )
        return ratio(whole[1], whole[0], 1), f"the cohort's second count over its first, in {name}"
    if not (result := inputs.life_table) or result.table.ages.starts[0]:
        raise InputError(
            "This needs survival: a life table, survival ratios, or the same two censuses of "
            "the whole nation."
        )
    ledger.include(result.footing)
    ledger.notes.append(
        "With survival from a life table, people who were missed or gave wrong ages also show "
        "as migrants."
    )
    middle = ((pair[0].instant or 0) + (pair[1].instant or 0)) / 2
    nearest = int(np.abs(np.add(result.years or [0], (result.span or 1) / 2) - middle).argmin())
    table = for_sexes(part(result.table, nearest), (sex,))
    lived = [
        regroup_table(table, Ages(tuple(sorted({0, *ages.starts})))).Lx[0, -len(ages) :]
        for ages in (cohorts.ages, cohorts.later)
    ]
    return ratio(lived[1], lived[0], 0), f"L(x + {cohorts.gap}) / L(x) in '{result.name}'"


class _Residual(NamedTuple):
    pair: Sequence[Census]
    cohorts: _Cohorts
    first: FloatArray
    second: FloatArray
    survival: FloatArray
    source: str
    net: FloatArray


def _residual(inputs: EstimateInputs, sex: Sex) -> _Residual:
    if not (pair := census_pair(censuses_of(_its_own(inputs), sex))):
        raise InputError("This needs two censuses by age, with their years, 3 to 20 years apart.")
    gap = round((pair[1].instant or 0) - (pair[0].instant or 0))
    earlier, later = (_known(census, sex) for census in pair)
    if not (earlier.is_open and later.is_open):
        raise InputError("Each census needs all its older ages, up to an open group.")
    given = _given_ratios(inputs, sex)
    first = max(earlier.starts[0], later.starts[0] - gap, given[1].starts[0] if given else 0)
    last = min(earlier.starts[-1], later.starts[-1] - gap, given[1].starts[-1] if given else 100)
    cohorts = _Cohorts(Ages.regular(5, last, -(-first // 5) * 5), gap)
    before, now = _counts(inputs, pair, sex, cohorts, "Population")
    survival, source = _survival(inputs, pair, sex, cohorts)
    if given and given[1].starts[-1] > cohorts.ages.starts[-1]:  # its last ratios are joined
        people = inputs.by_age(*pair[0], sex, given[1], "Population")
        old = given[1].x >= cohorts.ages.starts[-1]
        survival = np.append(survival[:-1], np.average(given[2][old], weights=people[old] + 1e-9))
    forward = now - survival * before
    reverse = ratio(forward, survival, 0)
    net = {Direction.FORWARD: forward, Direction.REVERSE: reverse}.get(
        inputs.spec.direction, (forward + reverse) / 2
    )
    return _Residual(pair, cohorts, before, now, survival, source, net)


def _children(inputs: EstimateInputs, own: _Residual, sex: Sex) -> dict[int, tuple[float, float]]:
    """Those born between the censuses, and the migrants among them, who came with their mothers."""
    gap, census = own.cohorts.gap, own.pair[1]
    has_women = all(len(censuses_of([count.data], Sex.FEMALE)) for count in own.pair)
    if not has_women or _known(census, sex).starts[0] or own.cohorts.ages.starts[0] or gap > 15:
        inputs.ledger.notes.append(
            "Children born between the censuses are left out: they need the women's migration, "
            "and their own count."
        )
        return {}
    women, found = _residual(inputs, Sex.FEMALE), {}
    for start, end in pairwise([*range(0, gap, 5), gap]):
        mothers = Ages((15 + start,), 45 + start)
        counted = inputs.by_age(*census, sex, Ages((start,), end), "Population")[0]
        moved, present = (
            regroup_counts(women.cohorts.later, values, mothers)[0]
            for values in (women.net, women.second)
        )
        found[start] = (
            counted,
            (start + end) / 2 / gap * counted * float(ratio(moved, present, 0)),
        )
    return found


def _by_age_of_moving(ages: Ages, net: FloatArray, gap: int) -> FloatArray:
    """A cohort's migrants are spread evenly over the ages that it passed through."""
    single = Ages.regular(1, ages.starts[-1] + 5)
    by_year, spread = regroup_counts(ages, net, single), np.zeros(len(single))
    for age, moved in enumerate(by_year):
        passed = np.arange(max(age - gap, 0), age + 1)
        weights = np.where((passed == age - gap) | (passed == age), 0.5, 1)
        spread[passed] += moved * weights / weights.sum()
    return regroup_counts(single, spread, Ages.regular(5, ages.starts[-1]))


def net_migration(inputs: EstimateInputs, sex: Sex) -> Fitted:
    own = _residual(inputs, sex)
    children, (earlier, later), gap = _children(inputs, own, sex), own.pair, own.cohorts.gap
    ages, blank = Ages((*children, *own.cohorts.later.starts)), [NAN] * len(children)
    first, survival = (np.append(blank, values) for values in (own.first, own.survival))
    second, net = (
        np.append([found[i] for found in children.values()], values)
        for i, values in enumerate((own.second, own.net))
    )
    x, expected = ages.x + 2.5, first * survival
    formula = {Direction.FORWARD: "P2 − s × P1", Direction.REVERSE: "P2 / s − P1"}.get(
        inputs.spec.direction, "the mean of P2 − s × P1 and P2 / s − P1"
    )
    formula += (
        "; for those born since, their number × the share of migrants among their mothers × "
        "their mean age / the interval"
    ) * bool(children)
    terms = {"P1": first, "P2": second, "s": survival}
    period, apart = dated(later.instant, gap / 2, gap), 100 * ratio(second - expected, expected)
    worst = int(np.nan_to_num(np.abs(second - expected)).argmax())
    return Fitted(
        sex=sex,
        headline=(
            f"{sex.label}: net migration was {net.sum():+,.0f} between {earlier.label} and "
            f"{later.label}."
        ),
        why=(
            f"The censuses part most at {ages.labels[worst]}, where {abs(apart[worst]):.0f} % "
            f"{'more' if apart[worst] > 0 else 'fewer'} were counted than expected. Migrants are "
            "mostly young adults; gaps that change sign from one group to the next are wrong "
            "ages."
        ),
        axes=(f"Age in {later.label}", "People"),
        points=(),
        curves=(
            Trace(f"Counted in {later.label}", x[:-1], second[:-1]),
            Trace(f"Projected from {earlier.label}", x[:-1], expected[:-1]),
        ),
        aside=Trace("Net migrants", x[:-1], net[:-1]),
        rows=ages.labels,
        steps=(
            Step(
                f"In {earlier.label} (P1)",
                first,
                0,
                f"as counted, when they were {gap} years younger",
            ),
            Step("Survival (s)", survival, 4, own.source),
            Step("Expected", expected, 0, "s × P1", {"P1": first, "s": survival}),
            Step(f"In {later.label} (P2)", second, 0, "as counted"),
            Step(
                "Apart, %",
                apart,
                1,
                "100 × (P2 − expected) / expected",
                {"P2": second, "expected": expected},
            ),
            Step("Net migrants", net, 0, formula, terms),
        ),
        results=(
            Step("Net migrants", net.sum(), 0, "the sum over the cohorts"),
            Step(
                "A year",
                net.sum() / gap,
                0,
                "net migrants / t",
                {"net migrants": net.sum(), "t": gap},
            ),
        ),
        rates=(
            *series_rates(
                Measure.NET_MIGRATION, sex, ages.starts, net, 0 * net, [period] * len(ages)
            ),
            Rate(Measure.ALL_MIGRANTS, float(net.sum()), sex=sex, **period),
        ),
        made=inputs.new_data(
            Kind.NET_MIGRATION,
            _by_age_of_moving(ages, net, gap) / gap,
            sex,
            Ages.regular(5, ages.starts[-1]),
            years_covered=1,
            notes=f"The yearly mean of {earlier.label} to {later.label}, by age at moving.",
        ),
    )
