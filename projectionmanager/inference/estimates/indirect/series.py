"""What the methods share that give a level for each of several past dates."""

from collections.abc import Iterable, Sequence
from math import floor
from typing import Any

import numpy as np

from projectionmanager.inference.estimates.indirect.inputs import EstimateInputs
from projectionmanager.inference.life_tables.life_table import for_sexes, part
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.estimates.estimate import Measure, Rate
from projectionmanager.model.indirect import Points, Step
from projectionmanager.model.life_tables import LifeTable
from projectionmanager.model.sex import Sex


def time_axis(instant: float | None, years_before: FloatArray) -> tuple[FloatArray, str]:
    return (
        (-years_before, "Years from the survey")
        if instant is None
        else (instant - years_before, "Year")
    )


def series_rates(
    measure: Measure,
    sex: Sex,
    ages: Sequence[int],
    values: FloatArray,
    errors: FloatArray,
    periods: Iterable[dict[str, Any]],
) -> list[Rate]:
    """One for each age that has a value."""
    return [
        Rate(measure, float(value), float(error) if error > 0 else None, sex=sex, age=age, **period)
        for age, value, error, period in zip(ages, values, errors, periods, strict=True)
        if np.isfinite(value)
    ]


def mean_of_chosen(heading: str, rows: Sequence[str], points: Points, places: int) -> Step:
    chosen = dict(zip(np.array(rows)[points.fitted], points.y[points.fitted], strict=True))
    return Step(
        heading, points.y[points.fitted].mean(), places, "the mean of the chosen points", chosen
    )


def around(instant: float | None, years_before: FloatArray) -> str:
    if not np.isfinite(years_before).any():
        return "at no certain date"
    mean = np.nanmean(years_before)
    return (
        f"about {mean:.0f} years before the survey"
        if instant is None
        else f"around {floor(instant - mean)}"
    )


def given_survivors(inputs: EstimateInputs, sex: Sex, ages: Ages) -> FloatArray | None:
    """lx on a radix of 1: from a column that has these ages, or else from the life table."""
    for data in sorted(inputs.all(Kind.SURVIVORS), key=lambda own: sex not in own.sexes):
        if data.ages and set(ages.starts) <= set(data.ages.starts):
            lx = (
                data.values[-1, data.sexes.index(sex)]
                if sex in data.sexes
                else data.values[-1].mean(axis=0)
            )
            lx = (lx / 10 ** np.ceil(np.log10(np.nanmax(lx)) - 1e-9))[np.isin(data.ages.x, ages.x)]
            if (lx > 0).all() and (np.diff(lx) < 0).all():
                inputs.ledger.take("Standard", data, "The pattern of mortality")
                return np.asarray(lx)
    if not (result := inputs.life_table) or result.table.ages.starts[0]:
        return None
    inputs.ledger.include(result.footing)
    return survivors_at(for_sexes(part(result.table, -1), (sex,)), ages)


def survivors_at(table: LifeTable, ages: Ages) -> FloatArray:
    lx = regroup_table(table, Ages(tuple(sorted({0, *ages.starts})))).lx.ravel()
    return np.asarray(lx[-len(ages) :] / lx[0])
