"""Populations by age for a place, from the little that is published of it."""

import numpy as np

from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.sex import TWO_SEXES, Sex

_BROAD = Ages((0, 15, 65))
_MIDDLES = (7, 35, 72)  # of the broad groups' people
_ROUNDS = 60


def with_broad_ages(
    ages: Ages, pattern: FloatArray, by_sex: FloatArray, broad: FloatArray
) -> FloatArray:
    """pattern[sex, age], tilted smoothly until it has these totals, by sex and 0-14, 15-64, 65+."""
    people, group = np.array(pattern), np.searchsorted(_BROAD.x, ages.x, side="right") - 1
    for done in range(_ROUNDS):
        factors = broad / np.bincount(group, people.sum(axis=0))
        smooth = np.exp(np.interp(ages.x + 2.5, _MIDDLES, np.log(factors)))
        people *= smooth if done < _ROUNDS - 10 else factors[group]
        people *= (by_sex / people.sum(axis=1))[:, None]
    return people.round(3)


def with_ages_of(totals: DataSet, pattern: DataSet) -> DataSet:
    """Each total, spread as the latest year of `pattern` is. Both sexes are divided as it is."""
    people = pattern.values[-1]
    if set(TWO_SEXES) <= set(totals.sexes):
        values = totals.values[:, :2] * people / people.sum(axis=1, keepdims=True)
    elif Sex.BOTH in totals.sexes:
        values = totals.everyone()[:, None, None] * people / people.sum()
    else:
        raise InputError(f"{totals.name} is of one sex. Give both, or their total.")
    return totals.revised(
        kind=Kind.POPULATION,
        values=values,
        sexes=TWO_SEXES,
        ages=pattern.ages,
        stated_totals=None,
        not_stated=None,
    )
