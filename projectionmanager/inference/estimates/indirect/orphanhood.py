"""Women's adult mortality from the share of people whose mothers are alive (Timæus 1992)."""

import numpy as np

from projectionmanager.inference.data.regrouping import closed_widths
from projectionmanager.inference.estimates.indirect.inputs import (
    NAN,
    EstimateInputs,
    between,
    dated,
    instant_of_count,
)
from projectionmanager.inference.estimates.indirect.series import (
    around,
    given_survivors,
    mean_of_chosen,
    series_rates,
    time_axis,
)
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import OF_ORPHANHOOD, Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure
from projectionmanager.model.footing import listed
from projectionmanager.model.indirect import Fitted, Step
from projectionmanager.model.sex import Sex

_RESPONDENTS = Ages(tuple(range(5, 50, 5)), 50)
_STANDARD = Ages.regular(5, 75, 15)
_USUAL_MEAN_AGE = 27.0
_OLDEST_DATED = 35  # above this, the formula for the date turns back


def _by_group(data: DataSet, are_shares: bool) -> FloatArray:
    """NaN for a group that the table does not wholly have."""
    if not (ages := data.ages):
        raise InputError(f"'{data.name}' must be by the age of those who were asked.")
    values = data.values[-1, -1:] if Sex.BOTH in data.sexes else data.values[-1]
    found = np.full(len(_RESPONDENTS), NAN)
    for i, start in enumerate(_RESPONDENTS.starts):
        if {start, start + 5} <= set(ages.bounds):
            own = values[:, between(ages.x, start, start + 4)]
            found[i] = own.mean() if are_shares else own.sum()
    return found


def _shares(inputs: EstimateInputs) -> tuple[FloatArray, FloatArray]:
    """Whose mothers are alive, and of how many."""
    alive, dead, asked = map(inputs.one, OF_ORPHANHOOD)
    if not (lead := alive or dead):
        raise InputError("This needs those whose mother is alive, or dead, by their own age.")
    for own in filter(None, (alive, dead, asked)):
        inputs.ledger.take(own.kind.label, own, "By age, 5 to 49", own.years[-1:])
    highest = float(np.nanmax(lead.values))
    are_shares = highest <= 1 or (
        highest <= 100 and (bool(np.nansum(lead.values % 1)) or not (asked or (alive and dead)))
    )
    cases = _by_group(asked, False) if asked else np.full(len(_RESPONDENTS), NAN)
    if alive and dead:
        living, orphans = (_by_group(own, are_shares) for own in (alive, dead))
        return ratio(living, living + orphans), cases if are_shares else living + orphans
    if not (are_shares or asked):
        raise InputError(
            f"'{lead.name}' is of counts, so it needs the respondents, or those who gave the "
            "other answer."
        )
    share = _by_group(lead, are_shares) / ((1 if highest <= 1 else 100) if are_shares else cases)
    if (share > 1).any():
        raise InputError(
            f"At {_RESPONDENTS.labels[int((share > 1).argmax())]}, '{lead.name}' is more than "
            "all who were asked."
        )
    return share if alive else 1 - share, cases


def _mean_age(inputs: EstimateInputs) -> float:
    ledger, births, rates = inputs.ledger, inputs.one(Kind.BIRTHS), inputs.one(Kind.ASFR)
    if inputs.spec.mean_age:
        return inputs.spec.mean_age
    if stated := inputs.one(Kind.MEAN_AGE):
        ledger.take("Mothers' age", stated, "As given")
        return float(np.nanmean(stated.values))
    data = births if births and births.ages else rates
    if not (data and data.ages):
        ledger.doubt(
            f"The mean age of childbearing is not known, and is taken as {_USUAL_MEAN_AGE:g}. "
            "Each year more lowers 45q15 by about a twentieth. Give it (--mean-age), or births "
            "by age of mother."
        )
        return _USUAL_MEAN_AGE
    weights = np.nansum(data.values[-1], axis=0)
    if data.kind == Kind.ASFR:
        women = next(
            (
                own
                for own in inputs.all(Kind.WOMEN, Kind.POPULATION)
                if own.ages and Sex.FEMALE in own.sexes
            ),
            None,
        )
        weights *= (
            inputs.by_age(
                women,
                women.years[-1] if women.years else None,
                Sex.FEMALE,
                data.ages,
                "Mothers' age",
            )
            if women
            else closed_widths(data.ages)
        )
    if not weights.any():
        raise InputError(f"'{data.name}' has no births.")
    found = (
        float(np.average(data.ages.x + closed_widths(data.ages) / 2, weights=weights))
        - 0.5 * data.before_count
    )
    ledger.take("Mothers' age", data, "The mean age of childbearing", data.years[-1:])
    ledger.notes.append(
        f"The mean age of childbearing is {found:.2f}, from '{data.name}'"
        + ", less half a year since those births" * data.before_count
        + " (--mean-age)."
    )
    return found


def orphanhood(inputs: EstimateInputs) -> Fitted:
    (share, cases), mean_age, ages = _shares(inputs), _mean_age(inputs), _RESPONDENTS.x
    a, b, c = inputs.coefficients("orphanhood", "mothers")
    standard = given_survivors(inputs, Sex.FEMALE, _STANDARD)
    if standard is None:
        standard = inputs.coefficients("orphanhood", "standard")[1]
        inputs.ledger.notes.append(
            "The pattern of adult mortality is that of the IUSSP's standard."
        )
    at_15, at_25, at_60, at_end = standard[0], standard[2], standard[9], standard[4:]

    def alpha_of(alive: FloatArray) -> FloatArray:
        survival = a + b * mean_age + c * alive
        odds = 1 + ratio(survival / at_end - 1 / at_25, 1 - survival)
        return -np.log(np.where((odds > 0) & (survival < 1), odds, NAN)) / 2

    def dying(alive: FloatArray) -> FloatArray:
        young, old = (
            1 / (1 + np.exp(2 * alpha_of(alive)) * (1 - own) / own) for own in (at_15, at_60)
        )
        return np.asarray(1 - old / young)

    adults, middle = dying(share), ages + 2.5
    lived = np.log((80 - mean_age - middle).clip(0.1) / (80 - mean_age))
    years_before = middle / 2 * (1 - np.log(share.clip(1e-9)) / 3 + lived / 3)
    lead = inputs.all(*OF_ORPHANHOOD)[0]
    instant = instant_of_count(lead, lead.years[-1] if lead.years else None)
    x, x_label = time_axis(instant, years_before)
    points = inputs.points(
        "Respondents", Sex.FEMALE, ages, (x, adults), between(ages, 15, _OLDEST_DATED)
    )
    if (lost := np.isfinite(share) & np.isnan(adults)).any():
        inputs.ledger.doubt(
            f"Those aged {listed(np.array(_RESPONDENTS.labels)[lost], 9)} give no estimate: no "
            "life table has so many, or so few, mothers alive."
        )
    if np.diff(share[np.isfinite(share)]).max(initial=0) > 0.02:
        inputs.ledger.doubt(
            "The share with a mother alive rises with age, which cannot be. Check that alive "
            "and dead are not exchanged."
        )
    errors = np.abs(dying(share - np.sqrt(ratio(share * (1 - share), cases))) - adults)
    periods = [
        dated(instant if age <= _OLDEST_DATED else None, own)
        for age, own in zip(ages, years_before, strict=True)
    ]
    survival = a + b * mean_age + c * share
    return Fitted(
        sex=Sex.FEMALE,
        headline=(
            f"A woman of 15 had a {adults[points.fitted].mean():.1%} chance of dying before 60, "
            f"{around(instant, years_before[points.fitted])}."
        ),
        why=inputs.why(
            "Respondents of 15 to 39. A young orphan's foster mother is often given as the "
            "mother, and from 40 no date can be set."
        ),
        axes=(x_label, "Women's 45q15"),
        points=(points,),
        curves=(),
        rows=_RESPONDENTS.labels,
        steps=(
            Step(
                "Mother alive (S)",
                share,
                4,
                "those whose mother is alive / all who answered",
                {"all who answered": cases},
            ),
            Step(
                "Survival from 25 (p)",
                survival,
                4,
                "a + b × M + c × S, to age 25 + n",
                {"a": a, "b": b, "c": c, "M": mean_age, "S": share, "n": ages + 5},
            ),
            Step(
                "Alpha",
                alpha_of(share),
                4,
                "−ln(1 + (p / ls(25 + n) − 1 / ls(25)) / (1 − p)) / 2, with ls the standard",
                {"p": survival, "ls(25 + n)": at_end, "ls(25)": at_25},
            ),
            Step(
                "45q15",
                adults,
                4,
                "1 − l(60) / l(15), with l = 1 / (1 + exp(2 alpha) × (1 − ls) / ls)",
                {"alpha": alpha_of(share), "ls(15)": at_15, "ls(60)": at_60},
            ),
            Step(
                "Years before",
                years_before,
                1,
                "N / 2 × (1 − ln(S) / 3 + ln((80 − M − N) / (80 − M)) / 3)",
                {"N": middle, "S": share, "M": mean_age},
            ),
        ),
        results=(
            mean_of_chosen("Women's 45q15", _RESPONDENTS.labels, points, 4),
            Step(
                "Mean age of childbearing (M)",
                mean_age,
                2,
                "as given, or from the births by age of mother",
            ),
        ),
        rates=tuple(
            series_rates(Measure.Q45_15, Sex.FEMALE, _RESPONDENTS.starts, adults, errors, periods)
        ),
    )
