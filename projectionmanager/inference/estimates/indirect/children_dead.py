"""Child mortality from the share of children who have died (Brass; Trussell's form in Manual X)."""

import numpy as np

from projectionmanager.inference.estimates.indirect.inputs import (
    NAN,
    EstimateInputs,
    between,
    dated,
)
from projectionmanager.inference.estimates.indirect.parities import parity_step, reports_of
from projectionmanager.inference.estimates.indirect.series import (
    around,
    mean_of_chosen,
    series_rates,
    time_axis,
)
from projectionmanager.inference.estimates.manual_x import CHILD_AGES, trussell
from projectionmanager.model.ages import CHILDBEARING
from projectionmanager.model.arrays import ratio
from projectionmanager.model.data.kinds import NOMINAL_WOMEN
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure
from projectionmanager.model.footing import listed
from projectionmanager.model.indirect import Fitted, Step
from projectionmanager.model.sex import Sex


def children_dead(inputs: EstimateInputs) -> Fitted:
    reports, instant = reports_of(inputs)
    if reports.dead is None:
        raise InputError("This needs the children dead, or those surviving, as well.")
    family, parities, ages = inputs.spec.family, reports.parities, CHILDBEARING.x
    weights = [
        inputs.coefficients("trussell", family, own)
        for own in ("multiplier", "years_before_survey")
    ]
    multipliers, years_before = (trussell(parities, own) for own in weights)
    share = ratio(reports.dead, reports.born)
    qx, model = multipliers * share, inputs.coefficients("coale_demeny", family)[:, ::-1]
    # Beyond the lightest level, the two keep their proportion.
    q5 = np.array(
        [
            np.interp(q, [0, *own], [0, *model[3]], right=NAN)
            for q, own in zip(qx, model, strict=True)
        ]
    )
    q5[~(qx > 0)] = NAN
    x, x_label = time_axis(instant, years_before)
    points = inputs.points("Mothers", Sex.BOTH, ages, (x, q5), between(ages, 20, 30))
    if np.isnan(q5).any():
        inputs.ledger.doubt(
            f"Mothers of {listed(np.array(CHILDBEARING.labels)[np.isnan(q5)], 7)} give no "
            "estimate: they have no dead children, or more than any model has."
        )
    if not (parities[0] < 0.6 * parities[1] and parities[1] < 0.85 * parities[2]):
        inputs.ledger.doubt(
            "Parities do not rise from 15-19 to 25-29 as the multipliers assume. Check the "
            "children ever born."
        )
    inputs.ledger.notes.append(
        f"The pattern of child mortality is taken to be Coale and Demeny's {family} (--family)."
    )
    are_counted = not (reports.women == NOMINAL_WOMEN).all()
    relative = np.sqrt(ratio(1 - share, reports.dead)) * are_counted
    periods = [dated(instant, own) for own in years_before]
    mean = mean_of_chosen("Under-five mortality", CHILDBEARING.labels, points, 4)
    shape = {"P1/P2": parities[0] / parities[1], "P2/P3": parities[1] / parities[2]}
    by_formula = [
        Step(
            heading,
            values,
            places,
            "a + b × P1/P2 + c × P2/P3",
            dict(zip("abc", own, strict=True)) | shape,
        )
        for heading, values, places, own in zip(
            ("Multiplier (k)", "Years before"),
            (multipliers, years_before),
            (4, 1),
            weights,
            strict=True,
        )
    ]
    return Fitted(
        sex=Sex.BOTH,
        headline=(
            f"Under-five mortality was {1000 * q5[points.fitted].mean():.0f} per 1,000, "
            f"{around(instant, years_before[points.fitted])}."
        ),
        why=inputs.why(
            "Mothers of 20 to 34. Teenagers' children die more often than others, and older "
            "women leave out children who died."
        ),
        axes=(x_label, "Under-five mortality (5q0)"),
        points=(points,),
        curves=(),
        rows=CHILDBEARING.labels,
        steps=(
            parity_step(reports),
            Step(
                "Share dead",
                share,
                4,
                "children dead / ever born",
                {"children dead": reports.dead, "ever born": reports.born},
            ),
            by_formula[0],
            Step(
                "To age x",
                np.array(CHILD_AGES),
                0,
                "about the age that these mothers' children have reached",
            ),
            Step("q(x)", qx, 4, "k × share dead", {"k": multipliers, "share dead": share}),
            by_formula[1],
            Step(
                "5q0",
                q5,
                4,
                f"that of the {family} model life table with this q(x)",
                {"q(x)": qx, "x": np.array(CHILD_AGES)},
            ),
        ),
        results=(mean,),
        rates=(
            *series_rates(Measure.U5MR, Sex.BOTH, CHILDBEARING.starts, q5, q5 * relative, periods),
            *series_rates(Measure.QX, Sex.BOTH, CHILDBEARING.starts, qx, qx * relative, periods),
        ),
    )
