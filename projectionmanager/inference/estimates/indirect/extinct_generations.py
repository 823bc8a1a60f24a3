"""The completeness of deaths by synthetic extinct generations.

Everyone now aged x will die later, so the deaths above x, grown at the population's rate, give the
number at x. That over the number counted is the completeness (Preston and Coale, in Preston and
others 1980; Bennett and Horiuchi 1981 for two censuses).
"""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from projectionmanager.inference.estimates.indirect.completeness import (
    corrected,
    doubt,
    given_steps,
    headline,
    rates_of,
)
from projectionmanager.inference.estimates.indirect.fitting import level_line, scatter
from projectionmanager.inference.estimates.indirect.growth_balance import proposed_balance
from projectionmanager.inference.estimates.indirect.inputs import (
    NAN,
    EstimateInputs,
    after,
    between,
    spans,
    upward,
)
from projectionmanager.inference.estimates.indirect.registers import Register
from projectionmanager.inference.life_tables.models import model_ladder
from projectionmanager.model.arrays import FloatArray, Mask, ratio
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure, Rate
from projectionmanager.model.indirect import Censuses, Fitted, Step
from projectionmanager.model.sex import Sex

_PROPOSED = (15, 60)
_GROWTH = (-0.03, 0.07)
_COVERAGE_MATTERS = 0.05


def birthdays(deaths: FloatArray, growth: FloatArray, expectancy: float) -> FloatArray:
    """B[A] = D(A+) (exp(r e) − (r e)² / 6), and down from there B[x+5] exp(5r) + D[x] exp(2.5r)."""
    found = np.empty(len(deaths))
    found[-1] = deaths[-1] * (np.exp(growth[-1] * expectancy) - (growth[-1] * expectancy) ** 2 / 6)
    for i in reversed(range(len(deaths) - 1)):
        found[i] = found[i + 1] * np.exp(5 * growth[i]) + deaths[i] * np.exp(2.5 * growth[i])
    return found


def _implied(register: Register, growth: FloatArray, expectancy: float) -> FloatArray:
    turning = birthdays(register.deaths, growth, expectancy)
    return 2.5 * (turning + after(turning))


def _stable_growth(register: Register, expectancy: float) -> float:
    """That at which the ratios, cumulated from each age upward, are most alike."""
    from scipy.optimize import minimize_scalar

    ages = register.ages.x[:-1]
    kept, compared = ages < 85, between(ages, 5, 80)

    def unevenness(growth: float) -> float:
        implied = _implied(register, np.full(len(register.ages), growth), expectancy)[:-1]
        ratios = ratio(upward(implied * kept), upward(register.people[:-1] * kept), 0)[compared]
        return float(np.abs(ratios - ratios.mean()).mean() / ratios.mean())

    return float(minimize_scalar(unevenness, bounds=_GROWTH, options={"xatol": 1e-10}).x)


def _adjusted(register: Register, how: Censuses) -> tuple[Register, FloatArray]:
    """With the growth of each age between two censuses."""
    found = None if how == Censuses.AS_COUNTED else proposed_balance(register)[0]
    if found and how == Censuses.ADJUST_FIRST:
        register = register._replace(first=register.first / found.coverage)
    growth = np.log(ratio(register.second, register.first).clip(1e-9)) / register.years
    growth -= ratio(register.migrants, register.people)
    return register, growth + (found.intercept if found and how == Censuses.ADJUST_GROWTH else 0)


def _summary(register: Register, ratios: FloatArray) -> float:
    """With one census, the trimean."""
    return float(
        ratios.mean() if register.years else np.percentile(ratios, [25, 50, 50, 75]).mean()
    )


def _ratios(
    register: Register, how: Censuses, expectancy: float
) -> tuple[Register, FloatArray, FloatArray]:
    if register.years:
        register, growth = _adjusted(register, how)
    else:
        growth = np.full(len(register.ages), _stable_growth(register, expectancy))
    ratios = ratio(_implied(register, growth, expectancy), register.people)
    return register, growth, ratios * np.exp(growth * register.lead)


def _expectancy(inputs: EstimateInputs, register: Register) -> float:
    """As given; or else the model's, at the corrected mortality of ages 50 to 75."""
    age = register.ages.starts[-1]
    if inputs.spec.open_expectancy:
        return inputs.spec.open_expectancy
    for data in inputs.all(Kind.EX):
        sex = next((own for own in (register.sex, Sex.BOTH) if own in data.sexes), None)
        if sex and data.ages and age in data.ages.starts:
            given = data.values[-1, data.sexes.index(sex), data.ages.starts.index(age)]
            if 0 < given < 40:
                inputs.ledger.take("Open group", data, f"Life expectancy at {age}")
                return float(given)
    ladder, last = model_ladder(inputs.log_quadratic, register.sex), min(age, 75)
    completeness, usual = 1.0, between(register.ages.x, *_PROPOSED)
    for _ in range(4):
        dying = register.dying_between(50, last, completeness)
        found = float(
            np.interp(dying, ladder.dying_between(50, last)[:, 0], ladder.expectancy_at(age)[:, 0])
        )
        ratios = _ratios(register, inputs.spec.censuses, found)[2]
        completeness = _summary(register, ratios[usual & np.isfinite(ratios)])
    inputs.ledger.notes.append(
        f"{register.sex.label}: life expectancy at {age} is taken as {found:.2f}, that of a "
        "model life table at the corrected mortality of the old (--open-expectancy)."
    )
    return found


def extinct_generations(inputs: EstimateInputs, counted: Register) -> Fitted:
    if not ((counted.people > 0).all() and counted.deaths.any()):
        raise InputError(
            "This needs people in every age group, and deaths. Join the oldest groups."
        )
    how, ages, sex = inputs.spec.censuses, counted.ages.x, counted.sex
    expectancy = _expectancy(inputs, counted)
    register, growth, ratios = _ratios(counted, how, expectancy)
    points = inputs.points("Age groups", sex, ages, (ages + 2.5, ratios), between(ages, *_PROPOSED))

    def completeness(fitted: Mask) -> float:
        return _summary(register, ratios[fitted])

    found = completeness(points.fitted)
    of_counted = found * register.people.sum() / counted.people.sum()
    doubt(inputs, register, points, completeness)
    if register.years and how == Censuses.AS_COUNTED:
        with suppress(InputError):
            other = _ratios(counted, Censuses.ADJUST_GROWTH, expectancy)[2][points.fitted].mean()
            if abs(other / found - 1) > _COVERAGE_MATTERS:
                inputs.ledger.doubt(
                    f"{sex.label}: the censuses do not seem equally complete, which this method "
                    f"feels strongly. Allowing for it gives {other:.1%} (--censuses "
                    "adjust-growth)."
                )
    turning = birthdays(register.deaths, growth, expectancy)
    of_growth = (
        "ln(N2 / N1) / t − migrants / N"
        + ", plus the intercept of growth balance" * (how == Censuses.ADJUST_GROWTH)
        if register.years
        else "the rate at which the cumulated ratios are most alike"
    )
    counts: dict[str, ArrayLike] = {
        "N1": register.first,
        "N2": register.second,
        "t": register.years,
        "migrants": register.migrants,
        "N": register.people,
    }
    return Fitted(
        sex=sex,
        headline=headline(counted, found, of_counted),
        why=inputs.why(
            f"Ages {spans(ages[between(ages, *_PROPOSED) & np.isfinite(ratios)])}. Children are "
            "often missed, and the oldest groups turn on the open group's life expectancy. The "
            "points should lie level."
        ),
        axes=("Age", "Completeness"),
        points=(points,),
        curves=(level_line("Completeness", points.x[:-1], found),),
        rows=register.ages.labels,
        steps=(
            *given_steps(counted),
            Step("Growth (r)", growth, 5, of_growth, counts if register.years else {}),
            Step(
                "Birthdays (B)",
                turning,
                0,
                "B[x+5] × exp(5r) + D × exp(2.5r); in the open group, D × (exp(r e) − (r e)² / 6)",
                {
                    "B[x+5]": after(turning),
                    "D": register.deaths,
                    "r": growth,
                    "e": np.where(ages == ages[-1], expectancy, NAN),
                },
            ),
            Step(
                "Completeness",
                ratios,
                4,
                "2.5 × (B[x] + B[x+5]) / N × exp(r d), with d the years from the deaths to a "
                "single census",
                {
                    "B[x]": turning,
                    "B[x+5]": after(turning),
                    "N": register.people,
                    "r": growth,
                    "d": register.lead,
                },
            ),
            Step(
                "Corrected deaths",
                register.deaths / of_counted,
                0,
                "D / c",
                {"D": register.deaths, "c": of_counted},
            ),
        ),
        results=(
            Step(
                "Completeness",
                found,
                4,
                f"the {'mean' if register.years else 'trimean'} of the chosen groups",
                dict(
                    zip(
                        np.array(register.ages.labels)[points.fitted],
                        ratios[points.fitted],
                        strict=True,
                    )
                ),
            ),
            Step(
                f"Life expectancy at {ages[-1]:g}",
                expectancy,
                2,
                "as given, or else from a model life table",
            ),
        ),
        rates=(
            *rates_of(counted, found, scatter(completeness, points.fitted), of_counted),
            *[Rate(Measure.GROWTH_RATE, growth[0], sex=sex, **register.period)]
            * (not register.years),
        ),
        made=corrected(inputs, counted, of_counted),
    )
