"""Fertility by Brass's P/F ratio: recent births give the pattern, and parities the level."""

import numpy as np

from projectionmanager.inference.estimates.indirect.fitting import level_line, scatter
from projectionmanager.inference.estimates.indirect.inputs import EstimateInputs, between, dated
from projectionmanager.inference.estimates.indirect.parities import (
    current_fertility,
    fertility_results,
    parity_step,
)
from projectionmanager.inference.estimates.manual_x import by_age_at_birth
from projectionmanager.model.ages import CHILDBEARING
from projectionmanager.model.estimates.estimate import Measure, Rate
from projectionmanager.model.indirect import Fitted, Step
from projectionmanager.model.sex import Sex

_RISE = 1.1  # of the ratio from 20-24 to 30-34, that shows falling fertility


def parity_ratios(inputs: EstimateInputs) -> Fitted:
    reports, reported, instant = current_fertility(inputs)
    equivalents, ratios, _ = reports.parity_comparison(inputs.coefficients)
    ages = CHILDBEARING.x
    points = inputs.points("Mothers", Sex.FEMALE, ages, (ages + 2.5, ratios), between(ages, 20, 30))
    shifted = (
        by_age_at_birth(reported, inputs.coefficients("parity", "shift"))
        if reports.by_age_at_survey
        else reported
    )
    factor, tfr = float(ratios[points.fitted].mean()), 5 * reported.sum()
    if ratios[3] > _RISE * ratios[1] and points.fitted[2:].any():
        inputs.ledger.doubt(
            f"P/F rises from {ratios[1]:.2f} at 20-24 to {ratios[3]:.2f} at 30-34, so fertility "
            "has probably been falling, and this is too high. Women of 20-24 alone give a TFR "
            f"of {tfr * ratios[1]:.2f} (--ages 20-20)."
        )
    se = scatter(lambda fitted: tfr * ratios[fitted].mean(), points.fitted)
    rates, made = fertility_results(inputs, reported, CHILDBEARING, shifted * factor, se, instant)
    a, b, c = inputs.coefficients("parity", f"age_at_{inputs.spec.age_at}")
    terms = {
        "Σ f before": np.cumsum(reported) - reported,
        "f": reported,
        "next f": np.append(reported[1:], reported[-2]),
        "TFR": tfr,
        "a": a,
        "b": b,
        "c": c,
    }
    return Fitted(
        sex=Sex.FEMALE,
        headline=f"Total fertility is {tfr * factor:.2f}, where {tfr:.2f} was reported.",
        why=inputs.why(
            "Mothers of 20 to 34. Teenagers have too few births, and older women forget "
            "children. The points should lie level."
        ),
        axes=("Age of mother", "P/F"),
        points=(points,),
        curves=(level_line("Their mean", points.x, factor),),
        rows=CHILDBEARING.labels,
        steps=(
            parity_step(reports),
            Step("Reported rate (f)", reported, 4, "recent births / women, or as given"),
            Step("F", equivalents, 3, "5 × Σ f before + a × f + b × next f + c × TFR", terms),
            Step("P/F", ratios, 4, "P / F", {"P": reports.parities, "F": equivalents}),
            Step(
                "By age at birth",
                shifted,
                4,
                "f, with Manual X's share of each group moved to the one before, if it is by "
                "age at the survey",
                {"f": reported},
            ),
            Step("Adjusted rate", shifted * factor, 4, "rate × K", {"rate": shifted, "K": factor}),
        ),
        results=(
            Step(
                "Total fertility",
                tfr * factor,
                3,
                "reported TFR × K",
                {"reported TFR": tfr, "K": factor},
            ),
            Step(
                "Factor (K)",
                factor,
                4,
                "the mean P/F of the chosen groups",
                dict(
                    zip(
                        np.array(CHILDBEARING.labels)[points.fitted],
                        ratios[points.fitted],
                        strict=True,
                    )
                ),
            ),
        ),
        rates=(*rates, Rate(Measure.PF_RATIO, factor, sex=Sex.FEMALE, **dated(instant, 0.5, 1))),
        made=made,
    )
