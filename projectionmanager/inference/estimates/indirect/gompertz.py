"""Fertility by the relational Gompertz model, fitted to ratios as Zaba (1981) has it.

The gompit, Y(p) = −ln(−ln p), of cumulated fertility is a line in that of a standard. Recent births
(F) and parities (P) both give points on it, and parities give the level.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from projectionmanager.inference.estimates.indirect.fitting import (
    line_through,
    scatter,
    sloping_line,
)
from projectionmanager.inference.estimates.indirect.inputs import (
    NAN,
    EstimateInputs,
    after,
    between,
    dated,
)
from projectionmanager.inference.estimates.indirect.parities import (
    current_fertility,
    fertility_results,
    parity_step,
)
from projectionmanager.model.ages import CHILDBEARING, Ages
from projectionmanager.model.arrays import FloatArray, Mask, ratio
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure, Rate
from projectionmanager.model.indirect import Fitted, LineFit, Step
from projectionmanager.model.sex import Sex

_AGES = Ages(tuple(range(10, 50, 5)), 50)
_APART = 0.15  # the distance of a point from the line, beyond which the fit is poor


def gompit(shares: ArrayLike) -> FloatArray:
    with np.errstate(all="ignore"):
        found = -np.log(-np.log(shares))
    return np.where(np.isfinite(found), found, NAN)


class _Ratios(NamedTuple):
    """Of each group and the next."""

    g: FloatArray
    e: FloatArray
    z: FloatArray
    c: float


def _ratios(standard: FloatArray, observed: FloatArray) -> _Ratios:
    one, two = gompit(standard), gompit(after(standard))
    apart = np.exp(one) - np.exp(two)
    g = (np.exp(one) * two - one * np.exp(two)) / apart
    c = ((one - two) ** 2 * np.exp(one + two) / apart**2)[:3].mean()
    return _Ratios(
        g,
        gompit(standard / after(standard)) - g,
        gompit(ratio(observed, after(observed))),
        float(c),
    )


def gompertz(inputs: EstimateInputs) -> Fitted:
    reports, reported, instant = current_fertility(inputs)
    at_birth, at_survey, of_parity = inputs.coefficients("gompertz")
    cumulated, ages = 5 * np.cumsum(reported), CHILDBEARING.x
    both = {
        "F": _ratios((at_survey if reports.by_age_at_survey else at_birth)[1:], cumulated),
        "P": _ratios(of_parity[1:], reports.parities),
    }
    names = {"F": "Recent births (F)", "P": "Parities (P)"}
    points = [
        inputs.points(
            names[name],
            Sex.FEMALE,
            ages,
            (own.g, own.z - own.e),
            between(ages, 15, 30),
            least=int(name == "P"),
        )
        for name, own in both.items()
    ]
    x, y, chosen = (
        np.concatenate([getattr(own, part) for own in points]) for part in ("x", "y", "fitted")
    )
    if chosen.sum() < 3:
        raise InputError("This needs at least 3 points (--ages).")
    c = np.mean([own.c for own in both.values()])

    def shape(fitted: Mask, standard: FloatArray) -> FloatArray:
        intercept, beta = line_through(x[fitted], y[fitted], LineFit.LEAST_SQUARES)
        return np.asarray(
            np.exp(-np.exp(c * (beta - 1) ** 2 / 2 - intercept - beta * gompit(standard)))
        )

    def levels(fitted: Mask) -> FloatArray:
        return reports.parities / shape(fitted, of_parity[1:])

    def level(fitted: Mask) -> float:
        if not fitted[len(ages) :].any():
            raise InputError("The level needs a point of the parities.")
        return float(levels(fitted)[fitted[len(ages) :]].mean())

    intercept, beta = line_through(x[chosen], y[chosen], LineFit.LEAST_SQUARES)
    alpha, off = intercept - c * (beta - 1) ** 2 / 2, np.abs(y - intercept - beta * x)
    reached = shape(chosen, at_birth)
    asfr = level(chosen) * np.diff(reached, prepend=0) / 5
    if off[chosen].max() > _APART or not 0.6 < beta < 1.6:
        inputs.ledger.doubt(
            f"The model fits poorly: beta is {beta:.2f}, and a point lies "
            f"{off[chosen].max():.2f} off the line. Fertility may be changing, or ages "
            "misreported. Look at the plot, and choose the points (--ages)."
        )
    rates, made = fertility_results(inputs, reported, _AGES, asfr, scatter(level, chosen), instant)
    older = off[np.tile(ages > 30, 2) & np.isfinite(off)].max(initial=0)
    steps = [
        parity_step(reports),
        Step(
            "Cumulated (F)",
            cumulated,
            3,
            "5 × the sum of the reported rates so far",
            {"this group's rate": reported},
        ),
    ]
    for (name, own), observed in zip(both.items(), (cumulated, reports.parities), strict=True):
        terms = {name: observed, f"next {name}": after(observed), "e": own.e}
        steps += [
            Step(
                f"g of {name}",
                own.g,
                4,
                "(exp(Y1) Y2 − Y1 exp(Y2)) / (exp(Y1) − exp(Y2)), in the standard's gompits of "
                "this group and the next",
            ),
            Step(
                f"z − e of {name}",
                own.z - own.e,
                4,
                f"−ln(−ln({name} / next {name})) − e, with e from the standard",
                terms,
            ),
        ]
    line, about = {"intercept": intercept, "beta": beta, "c": float(c)}, dated(instant, 0.5, 1)
    return Fitted(
        sex=Sex.FEMALE,
        headline=(
            f"Total fertility is {5 * asfr.sum():.2f}, where {cumulated[-1]:.2f} was reported."
        ),
        why=inputs.why(
            "Mothers of 15 to 34, whose reports are best. Older women forget children and "
            f"overstate their ages; here their points lie up to {older:.2f} off the line. F and "
            "P should lie on one line."
        ),
        axes=("g, from the standard", "z − e, from the data"),
        points=tuple(points),
        curves=(sloping_line(x[np.isfinite(y)], intercept, beta),),
        rows=CHILDBEARING.labels,
        steps=(
            *steps,
            Step(
                "TFR by P",
                levels(chosen),
                3,
                "P / H, with H the share of fertility that the model has reached",
                {"P": reports.parities, "H": shape(chosen, of_parity[1:])},
            ),
            Step(
                "Fitted rate",
                asfr[1:],
                4,
                "level × (H at its end − H at its start) / 5",
                {
                    "level": level(chosen),
                    "H at its end": reached[1:],
                    "H at its start": reached[:-1],
                },
            ),
        ),
        results=(
            Step(
                "Total fertility",
                5 * asfr.sum(),
                3,
                "level × H at 50; the level is the mean TFR by P of the chosen groups",
                {"level": level(chosen), "H at 50": reached[-1]},
            ),
            Step("Alpha", alpha, 4, "intercept − c × (beta − 1)² / 2", line),
            Step("Beta", beta, 4, "the slope of least squares through the chosen points"),
        ),
        rates=(
            *rates,
            Rate(Measure.ALPHA, alpha, sex=Sex.FEMALE, **about),
            Rate(Measure.BETA, beta, sex=Sex.FEMALE, **about),
        ),
        made=made,
    )
