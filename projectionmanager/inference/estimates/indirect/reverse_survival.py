"""Fertility by reverse survival, as the IUSSP's Tools for Demographic Estimation (2013) has it.

Children under 15 are carried back to their births, and women to the same years. Their ratio, with
a pattern of fertility by age, gives the TFR of each of the last fifteen years.
"""

from dataclasses import replace

import numpy as np

from projectionmanager.inference.data.regrouping import regroup_fertility
from projectionmanager.inference.estimates.indirect.inputs import (
    Census,
    EstimateInputs,
    censuses_of,
    dated,
)
from projectionmanager.inference.estimates.indirect.series import (
    around,
    given_survivors,
    mean_of_chosen,
    series_rates,
    survivors_at,
    time_axis,
)
from projectionmanager.inference.life_tables.from_counts import ages_of
from projectionmanager.inference.life_tables.life_table import for_sexes, part
from projectionmanager.inference.life_tables.models import logit, model_at
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure
from projectionmanager.model.indirect import Fitted, Step
from projectionmanager.model.sex import Sex

_CHILDREN, _WOMEN = Ages(tuple(range(15)), 15), Ages(tuple(range(10, 65, 5)), 65)
_MOTHERS = Ages(_WOMEN.starts[:8], 50)
_PERIODS = np.array([2.5, 7.5, 12.5])  # their middles, in years before the census


def _closed(data: DataSet) -> DataSet:
    """A list of children that stops at 14, or of women at 60, has no open group."""
    ages, values = ages_of(data), np.nansum(data.values[-1], axis=0)
    if ages.is_open and len(ages) > 1 and ages.starts[-1] < 65 and values[-1] < 1.3 * values[-2]:
        return replace(data, ages=replace(ages, end=ages.starts[-1] + int(ages.n[-2])))
    return data


def _counted(inputs: EstimateInputs, sex: Sex, ages: Ages, who: str) -> tuple[FloatArray, Census]:
    def has_them(data: DataSet) -> bool:
        own = ages_of(_closed(data))
        return own.starts[0] <= ages.starts[0] + 5 * (sex == Sex.FEMALE) and own.bounds[-1] >= min(
            ages.bounds[-1], 50
        )

    having = [own for own in inputs.all(Kind.POPULATION, Kind.WOMEN) if own.ages and has_them(own)]
    # The finest ages come last, and so win.
    if not (found := censuses_of(sorted(having, key=lambda own: len(ages_of(own))), sex)):
        raise InputError(f"This needs {who}, by age.")
    data, year = found[-1]
    counts = replace(inputs, ledger=replace(inputs.ledger, uses=[])).by_age(
        _closed(data), year, sex, ages, ""
    )
    inputs.ledger.take("Population", data, who.capitalize(), None if year is None else [year])
    return counts, found[-1]


def _levels(
    inputs: EstimateInputs, kind: Kind, sex: Sex, instant: float | None
) -> FloatArray | None:
    """5q0 or 45q15 in each of the three periods: as typed, as imported, or the life table's."""
    is_child = kind == Kind.U5MR
    if typed := inputs.spec.child_mortality if is_child else inputs.spec.adult_mortality:
        return np.array([*typed, typed[-1], typed[-1]][:3])
    if data := inputs.one(kind):
        inputs.ledger.take("Mortality", data, "The level in each five years")
        if data.ages and data.ages.starts == (0, 5, 10):  # which are years before the census
            return np.asarray(data.values[-1, -1])
        values = (
            data.values[:, data.sexes.index(sex), 0]
            if sex in data.sexes
            else data.values[..., 0].mean(axis=1)
        )
        times = np.array([data.interval(year).middle for year in data.years])
    elif inputs.life_table and not inputs.life_table.table.ages.starts[0]:
        inputs.ledger.include(inputs.life_table.footing)
        table = regroup_table(for_sexes(inputs.life_table.table, (sex,)), Ages((0, 5, 15, 60)))
        values = table.dying_between(*((0, 5) if is_child else (15, 60)))[:, 0]
        times = np.add(inputs.life_table.years, (inputs.life_table.span or 1) / 2)
    else:
        return None
    if len(values) == 1 or instant is None:
        if is_child:
            inputs.ledger.notes.append(
                "Mortality is taken to have been the same for 15 years. If it has fallen, "
                "earlier fertility comes out too low (--5q0)."
            )
        return np.full(3, values[-1])
    known = np.isfinite(values)
    periods = (instant - times[known]) // 5
    if periods.tolist() == [2, 1, 0]:
        return np.asarray(values[known][::-1])
    return np.asarray(np.interp(instant - _PERIODS, times[known], values[known]))


def _survival_from_birth(standard: FloatArray, levels: FloatArray) -> FloatArray:
    """Of each single age. Each child passed each age under the mortality of its own time."""
    logits = logit(standard[1:]) + (logit(1 - levels) - logit(standard[5]))[:, None]
    infants = 0.3 + 0.7 / (1 + np.exp(2 * logits[:, :1]))
    lived = np.hstack([infants, 1 / (1 + np.exp(logits[:, :-1] + logits[:, 1:]))])
    ratios = np.hstack([infants, lived[:, 1:] / lived[:, :-1]])
    return np.array(
        [
            np.prod([np.interp(age - j, _PERIODS - 0.5, ratios[:, j]) for j in range(age + 1)])
            for age in _CHILDREN.starts
        ]
    )


def _women_then(women: FloatArray, standard: FloatArray, levels: FloatArray) -> FloatArray:
    """[age of child, age 10-14 to 45-49]."""
    logits, carried = logit(standard), [women]
    for q in levels:
        alpha = np.log(q / max((1 - q) * np.exp(2 * logits[10]) - np.exp(2 * logits[1]), 1e-9)) / 2
        lived = 1 / (1 + np.exp(2 * alpha + logits[:-1] + logits[1:]))
        carried.append(np.append(carried[-1][1:] * lived[:-1] / lived[1:], 0))
    by_age = np.array(carried).T[: len(_MOTHERS)]
    return np.array([np.interp(_CHILDREN.x + 0.5, [0, 5, 10, 15], own) for own in by_age]).T


def _patterns(inputs: EstimateInputs, times: FloatArray, rough_tfr: float) -> FloatArray:
    """[age of child, age of mother]: rates with a TFR of 1."""
    known: dict[float, FloatArray] = {}
    for data in inputs.all(Kind.ASFR):
        inputs.ledger.take("Fertility", data, "Only the pattern by age")
        rates = regroup_fertility(ages_of(data), np.nan_to_num(data.values[:, -1]), _MOTHERS)
        known |= {
            data.interval(year).middle if year else 0: own
            for year, own in zip(data.years or (0,), rates, strict=True)
            if own.any()
        }
    if not known:
        inputs.ledger.notes.append(
            "No fertility rates are given, so their pattern by age is the world's usual one."
        )
        history = inputs.history
        known[0] = np.array(
            [
                0,
                *(
                    np.interp(rough_tfr, history.pattern_tfr, own)
                    for own in history.fertility_patterns.T
                ),
            ]
        )
    shares = np.array([known[own] / known[own].sum() / 5 for own in sorted(known)])
    return np.array([np.interp(times, sorted(known), own) for own in shares.T]).T


def reverse_survival(inputs: EstimateInputs) -> Fitted:
    children, census = _counted(inputs, Sex.BOTH, _CHILDREN, "children of both sexes under 15")
    women, of_women = _counted(inputs, Sex.FEMALE, _WOMEN, "women of 10 to 64")
    if (mothers := ages_of(_closed(of_women.data))).end and mothers.end < 60:
        raise InputError("This needs women up to 64, since they were mothers 15 years ago.")
    if census.year and of_women.year and abs(census.year - of_women.year) >= 1:
        raise InputError("The children and the women must be of the same census.")
    instant, model = census.instant or of_women.instant, inputs.log_quadratic
    if (young := _levels(inputs, Kind.U5MR, Sex.BOTH, instant)) is None:
        raise InputError("This needs child mortality: a life table, or 5q0 (--5q0).")
    usual = model_at(model, Sex.FEMALE, young)
    if (adult := _levels(inputs, Kind.Q45_15, Sex.FEMALE, instant)) is None:
        adult = usual.dying_between(15, 60)[:, 0]
        inputs.ledger.notes.append(
            "Women's mortality is that of a model life table at the children's (--45q15)."
        )

    def standard(sex: Sex, groups: Ages) -> FloatArray:
        given = given_survivors(inputs, sex, Ages(groups.bounds))
        return (
            survivors_at(part(model_at(model, sex, young), 0), Ages(groups.bounds))
            if given is None
            else given
        )

    survival = _survival_from_birth(standard(Sex.BOTH, _CHILDREN), young)
    then = _women_then(women, standard(Sex.FEMALE, _WOMEN), adult)
    rough = float(ratio(35 * (children / survival).sum(), then[:, 1:].sum(), 0))
    exposed = (then * _patterns(inputs, (instant or 0) - _CHILDREN.x - 0.5, rough)).sum(axis=1)
    # Five-year groups cannot tell one year from the next.
    width = 1 if set(_CHILDREN.bounds) <= set(ages_of(_closed(census.data)).bounds) else 5
    groups = Ages(tuple(range(0, 15, width)), 15)
    births, children, exposed = (
        own.reshape(-1, width).sum(axis=1) for own in (children / survival, children, exposed)
    )
    tfr, years_before = ratio(births, exposed), groups.x + width / 2
    x, x_label = time_axis(instant, years_before)
    points = inputs.points("Children", Sex.FEMALE, groups.x, (x, tfr), groups.x >= 2 * (width == 1))
    if not 0.7 < np.nanmean(tfr) < 10:
        inputs.ledger.doubt(
            f"No population has had a TFR of {np.nanmean(tfr):.1f}. Check that the children and "
            "the women are of one area."
        )
    periods = [dated(instant, own, width) for own in years_before]
    errors = tfr / np.sqrt(children.clip(1))
    return Fitted(
        sex=Sex.FEMALE,
        headline=(
            f"Total fertility was {tfr[points.fitted].mean():.2f}, "
            f"{around(instant, years_before[points.fitted])}."
        ),
        why=inputs.why(
            (
                "Children of 2 to 14, since infants are often missed or made older. Peaks at 5, "
                "10 and 12 are heaped ages."
            )
            if width == 1
            else (
                "All three groups. A low figure for the last five years often means that young "
                "children were missed."
            )
        ),
        axes=(x_label, "Total fertility"),
        points=(points,),
        curves=(),
        rows=groups.labels,
        steps=(
            Step("Children", children, 0, "as counted"),
            Step(
                "Survival from birth",
                ratio(children, births),
                4,
                "the product of the survival ratios of each age, at the level of the year in "
                "which it was passed",
                dict(
                    zip(
                        ("5q0 in the last five years", "in the five before", "and before those"),
                        young,
                        strict=True,
                    )
                ),
            ),
            Step(
                "Births",
                births,
                0,
                "children / survival",
                {"children": children, "survival": ratio(children, births)},
            ),
            Step(
                "Births at a TFR of 1",
                exposed,
                0,
                "Σ the women of each age in that year × their share of fertility",
                {"women's 45q15": adult[(groups.x // 5).astype(int)]},
            ),
            Step(
                "TFR",
                tfr,
                3,
                "births / births at a TFR of 1",
                {"births": births, "births at a TFR of 1": exposed},
            ),
        ),
        results=(mean_of_chosen("Total fertility", groups.labels, points, 3),),
        rates=(
            *series_rates(Measure.TFR, Sex.FEMALE, groups.starts, tfr, errors, periods),
            *series_rates(Measure.BIRTHS, Sex.FEMALE, groups.starts, births, 0 * births, periods),
        ),
    )
