"""The completeness of deaths by growth balance: Brass (1975), and Hill (1987) for two censuses.

At every age, those who enter x+ less its growth are its deaths. Against the registered death rate
they lie on a line, whose slope is the true deaths over the registered.
"""

from typing import NamedTuple

import numpy as np

from projectionmanager.inference.estimates.indirect.completeness import (
    corrected,
    doubt,
    given_steps,
    headline,
    rates_of,
)
from projectionmanager.inference.estimates.indirect.fitting import (
    line_through,
    scatter,
    sloping_line,
)
from projectionmanager.inference.estimates.indirect.inputs import (
    NAN,
    EstimateInputs,
    before,
    between,
    spans,
    upward,
)
from projectionmanager.inference.estimates.indirect.registers import Register
from projectionmanager.model.arrays import FloatArray, Mask, ratio
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure, Rate
from projectionmanager.model.indirect import Fitted, LineFit, Step

_FIRST, _LAST, _ALWAYS_UP_TO = 5, 80, 60
_OFF_THE_LINE = 0.01


class Balance(NamedTuple):
    intercept: float
    slope: float
    completeness: float
    coverage: float  # of the first census over that of the second
    of_counted: float  # the completeness against the people as they were counted


def _steps(own: Register) -> tuple[Step, Step]:
    people, died = np.sqrt(upward(own.first) * upward(own.second)), upward(own.deaths)
    next_group = np.append(own.second[:-1], NAN)
    entering = np.sqrt(before(own.first) * next_group) / 5
    x = Step(
        "Death rate (x)", ratio(died, people), 5, "D(x+) / N(x+)", {"D(x+)": died, "N(x+)": people}
    )
    terms = {"N[x-5]": before(own.first), "N[x]": next_group, "N(x+)": people}
    if not own.years:
        return x, Step(
            "Entry rate (y)", ratio(entering, people), 5, "√(N[x-5] × N[x]) / 5 / N(x+)", terms
        )
    growth = upward(own.second - own.first) / own.years - upward(own.migrants)
    return x, Step(
        "Entry less growth (y)",
        ratio(entering - growth, people),
        5,
        "(√(N[x-5] × N[x]) / 5 − G(x+)) / N(x+), with N[x-5] from the first census and N[x] "
        "from the second; G is the yearly growth less migrants, and N(x+) the geometric mean of "
        "the censuses",
        terms | {"G(x+)": growth},
    )


def balance(register: Register, x: FloatArray, y: FloatArray, how: LineFit) -> Balance:
    intercept, slope = line_through(x, y, how)
    if slope <= 0:
        raise InputError(
            "The points fall where they should rise, so the population's ages do not bear out "
            "these deaths."
        )
    if not register.years:
        completeness = float(np.exp(intercept * register.lead) / slope)
        return Balance(intercept, slope, completeness, 1, completeness)
    coverage = float(np.exp(intercept * register.years))
    return Balance(
        intercept, slope, min(coverage, 1 / coverage) ** 0.5 / slope, coverage, 1 / slope
    )


def _proposed(ages: FloatArray, x: FloatArray, y: FloatArray) -> tuple[Mask, str]:
    fitted = between(ages, _FIRST, _LAST) & np.isfinite(x + y) & (x > 0)
    every = fitted.copy()
    while fitted.sum() > 3 and ages[fitted][-1] > _ALWAYS_UP_TO:
        # The oldest point would pull the line to itself, so it is judged by that of the others.
        younger = fitted & (ages < ages[fitted][-1])
        intercept, slope = line_through(x[younger], y[younger], LineFit.SD_RATIO)
        if np.abs(y - intercept - slope * x)[fitted].max() <= _OFF_THE_LINE:
            break
        fitted = younger
    why = f"Ages {spans(ages[fitted])}. Children under 5 are often missed. "
    if (every != fitted).any():
        return (
            fitted,
            why
            + (
                f"With {spans(ages[every & ~fitted])}, a point lies over {_OFF_THE_LINE} off the "
                "line, as when the old overstate their ages."
            ),
        )
    return fitted, why + "The points should lie on a straight line."


def proposed_balance(register: Register) -> tuple[Balance, float]:
    """On the points that would be proposed; and their distance from the line, over their spread."""
    x, y = (np.asarray(own.values) for own in _steps(register))
    fitted = _proposed(register.ages.x, x, y)[0]
    if fitted.sum() < 3:
        raise InputError("There are too few ages with both people and deaths.")
    found = balance(register, x[fitted], y[fitted], LineFit.SD_RATIO)
    return found, float(np.std((y - found.slope * x)[fitted]) / np.std(y[fitted]))


def growth_balance(inputs: EstimateInputs, register: Register) -> Fitted:
    steps, ages, sex = _steps(register), register.ages.x, register.sex
    x, y = (np.asarray(own.values) for own in steps)
    proposed, why = _proposed(ages, x, y)
    points = inputs.points("Ages x+", sex, ages, (x, y), proposed, least=3)

    def through(fitted: Mask) -> Balance:
        return balance(register, x[fitted], y[fitted], inputs.spec.line)

    def completeness(fitted: Mask) -> float:
        return through(fitted).completeness

    found = through(points.fitted)
    doubt(inputs, register, points, completeness)
    line = {"intercept": found.intercept, "slope": found.slope}
    of_line = {Measure.INTERCEPT: found.intercept, Measure.SLOPE: found.slope}
    if register.years:
        of_line[Measure.COVERAGE] = found.coverage
        results = [
            Step(
                "Completeness",
                found.completeness,
                4,
                "√(k1 × k2) / slope, where the fuller census has k = 1",
                line | {"k1 / k2": found.coverage},
            ),
            Step(
                "First census over second, k1 / k2",
                found.coverage,
                4,
                "exp(intercept × t)",
                line | {"t": register.years},
            ),
        ]
    else:
        results = [
            Step(
                "Completeness",
                found.completeness,
                4,
                "exp(intercept × d) / slope; the intercept is the growth rate, and d the years "
                "from the deaths to the census",
                line | {"d": register.lead},
            )
        ]
    means = {"mean x": x[points.fitted].mean(), "mean y": y[points.fitted].mean()}
    spreads = {"sd of x": x[points.fitted].std(), "sd of y": y[points.fitted].std()}
    how = (
        "sd of y / sd of x"
        if inputs.spec.line == LineFit.SD_RATIO
        else f"that of {inputs.spec.line.replace('-', ' ')}"
    )
    return Fitted(
        sex=sex,
        headline=headline(register, found.completeness, found.of_counted),
        why=inputs.why(why),
        axes=("Registered death rate at x+", steps[1].heading.removesuffix(" (y)") + " at x+"),
        points=(points,),
        curves=(sloping_line(x[np.isfinite(y)], found.intercept, found.slope),),
        rows=register.ages.labels,
        steps=(
            *given_steps(register),
            *steps,
            Step(
                "Off the line",
                y - found.intercept - found.slope * x,
                5,
                "y − intercept − slope × x",
                {"y": y, "x": x, **line},
            ),
            Step(
                "Corrected deaths",
                register.deaths / found.of_counted,
                0,
                "D / c, with c the completeness against the people as counted",
                {"D": register.deaths, "c": found.of_counted},
            ),
        ),
        results=(
            *results,
            Step("Slope", found.slope, 4, how, spreads),
            Step(
                "Intercept",
                found.intercept,
                5,
                "mean y − slope × mean x",
                means | {"slope": found.slope},
            ),
        ),
        rates=(
            *rates_of(
                register, found.completeness, scatter(completeness, points.fitted), found.of_counted
            ),
            *(
                Rate(measure, value, sex=sex, **register.period)
                for measure, value in of_line.items()
            ),
        ),
        made=corrected(inputs, register, found.of_counted),
    )
