"""The children under five that recent births imply, against those who were counted."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from projectionmanager.inference.data.counts import counts_of, require_complete
from projectionmanager.inference.data.regrouping import regroup_counts, regroup_fertility
from projectionmanager.inference.life_tables.from_counts import ages_of
from projectionmanager.inference.life_tables.life_table import for_sexes
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.model.ages import CHILDBEARING, Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_tables import LifeTable
from projectionmanager.model.sex import TWO_SEXES


class Children(NamedTuple):
    """[sex]."""

    counted: FloatArray
    expected: FloatArray


def young_children(census: DataSet, rates: DataSet, table: LifeTable) -> Children:
    """Five years of births to the women as they were 2.5 years ago, times L(0-4) / 5.

    `census` and `table` are of one year, and the latest `rates` are used.
    """
    ages = ages_of(census)
    if (
        census.sexes != TWO_SEXES
        or not {0, 5} <= set(ages.bounds)
        or ages.bounds[-1] < 55
        or table.ages.starts[0]
    ):
        raise InputError(
            "This needs both sexes by age, from 0 to 55 or over, and a life table from birth."
        )
    require_complete(census)
    five = Ages.regular(5, 60)
    people = regroup_counts(ages, counts_of(census, [])[0], five)
    lived = regroup_table(for_sexes(table, TWO_SEXES), five)
    earlier = people[1, 4:11] * lived.Lx[1, 3:10] / lived.Lx[1, 4:11]
    asfr = regroup_fertility(ages_of(rates), np.nan_to_num(rates.values[-1, -1]), CHILDBEARING)
    births = 5 * asfr @ (people[1, 3:10] + earlier) / 2
    shares = np.array([1.05, 1]) / 2.05
    return Children(people[:, 0], births * shares * lived.Lx[:, 0] / (5 * lived.lx[:, 0]))


def with_children(census: DataSet, children: Children) -> DataSet:
    """Both sexes are raised alike, so the census keeps its own ratio of boys to girls."""
    counted, expected = children.counted.sum(), children.expected.sum()
    if not 0 < counted < expected:
        raise InputError(
            f"The census has {counted:,.0f} children under 5, and births imply {expected:,.0f}. "
            "None need adding."
        )
    values = counts_of(census, []) * np.where(ages_of(census).x < 5, expected / counted, 1)
    notes = (
        f"Children under 5 are raised from {counted:,.0f} to {expected:,.0f}, as recent "
        "fertility and survival imply."
    )
    return replace(
        census,
        values=values,
        not_stated=None,
        stated_totals=None,
        name=f"{census.name}, children corrected",
        notes=notes,
    )
