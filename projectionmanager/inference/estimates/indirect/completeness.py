"""What the two methods for the completeness of deaths have in common."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from projectionmanager.inference.estimates.indirect.inputs import EstimateInputs
from projectionmanager.inference.estimates.indirect.registers import Register
from projectionmanager.inference.life_tables.from_counts import ages_of
from projectionmanager.inference.life_tables.models import child_mortality_by_sex, model_at
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import Mask
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure, Rate
from projectionmanager.model.indirect import Points, Step

_TOO_HIGH, _TOO_LOW, _UNSTEADY = 1.15, 0.5, 0.15


def rates_of(
    register: Register, completeness: float, se: float | None, of_counted: float
) -> tuple[Rate, ...]:
    """`of_counted` is the completeness against the people as they were counted."""
    adults = register.dying_between(15, 60, of_counted)
    error = se and -(1 - adults) * np.log1p(-adults) * se / completeness
    return (
        Rate(Measure.COMPLETENESS, completeness, se, sex=register.sex, **register.period),
        Rate(Measure.Q45_15, adults, error and float(error), sex=register.sex, **register.period),
    )


def given_steps(register: Register) -> list[Step]:
    counts = {"First census": register.first, "Second census": register.second}
    steps = [
        Step(name, values, 0, "as counted")
        for name, values in (counts if register.years else {"People": register.first}).items()
    ]
    steps.append(
        Step("Deaths a year", register.deaths, 0, "those registered / the years that they cover")
    )
    moved = Step("Migrants a year", register.migrants, 0, "those given / the years that they cover")
    return steps + [moved] * bool(register.migrants.any())


def headline(register: Register, completeness: float, of_counted: float) -> str:
    reported, corrected = (register.dying_between(15, 60, own) for own in (1, of_counted))
    return (
        f"{register.sex.label}: {completeness:.1%} of adult deaths are registered. The chance of "
        f"dying between 15 and 60 is then {corrected:.1%}, not {reported:.1%}."
    )


def doubt(
    inputs: EstimateInputs, register: Register, points: Points, estimate: Callable[[Mask], float]
) -> None:
    """Of a result that cannot be, or that turns on which ages are fitted."""
    ledger, whose, ages = inputs.ledger, register.sex.label, register.ages.x
    found = estimate(points.fitted)
    if found > _TOO_HIGH:
        ledger.doubt(
            f"{whose}: there are {found:.2f} times as many deaths as the population can account "
            "for. Check the years that they cover (--years-covered). Immigration, or people "
            "missed by a census, do the same."
        )
    elif found < _TOO_LOW:
        ledger.doubt(
            f"{whose}: under half of the deaths are registered. The rest may well differ by age, "
            "so a life table from them is rough. Check the years that they cover "
            "(--years-covered)."
        )
    parts = [
        own for own in (points.fitted & (ages >= 35), points.fitted & (ages <= 55)) if own.sum() > 3
    ]
    with suppress(InputError):
        low, high = (end([found, *map(estimate, parts)]) for end in (min, max))
        if high - low > _UNSTEADY * found:
            ledger.doubt(
                f"{whose}: the older and the younger points give from {low:.0%} to {high:.0%}, "
                "so the method's assumptions do not hold well. Look at the plot, and choose the "
                "points (--ages)."
            )


def corrected(inputs: EstimateInputs, register: Register, of_counted: float) -> DataSet:
    """Every age is raised alike, unless the children's own mortality is known."""
    data, ages = register.registered, ages_of(register.registered)
    factors, young = np.full(len(ages), 1 / of_counted), ages.x < 5
    notes = f"{register.sex.label}: deaths are multiplied by {1 / of_counted:.3f}."
    if inputs.spec.child_mortality and register.ages.starts[0] == 0 and register.deaths[0]:
        both = inputs.spec.child_mortality[0]
        level = child_mortality_by_sex(both).get(register.sex, both)
        table = model_at(inputs.log_quadratic, register.sex, np.array([level]))
        rate = regroup_table(table, Ages((0, 5))).mx[0, 0, 0]
        factors[young] = rate * register.people[0] / register.deaths[0]
        notes += (
            f" Those under 5 are multiplied by {factors[0]:.3f}, to meet a 5q0 of about "
            f"{level:.3f}."
        )
    else:
        notes += (
            " So are those of children, which the method cannot judge, and which are often less "
            "complete."
        )
    return replace(data, values=data.values * factors, notes=notes)
