"""From people to what they need: schools, clinics, jobs and homes."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from projectionmanager.inference.data.regrouping import regroup_counts
from projectionmanager.model.ages import OLDEST_AGE, Ages
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.errors import InputError
from projectionmanager.model.scenarios.needs import Counted, Need
from projectionmanager.model.scenarios.projection import Grid, Projection
from projectionmanager.model.sex import Sex

Shares = dict[str, FloatArray]


def check_needs(needs: Sequence[Need]) -> None:
    earlier: set[str] = set()
    for need in needs:
        if need.name in earlier:
            raise InputError(f"There are two needs called '{need.name}'.")
        if need.counted in (Counted.NEED, Counted.INCREASE) and need.of not in earlier:
            is_later = any(own.name == need.of for own in needs)
            why = "which must stand before it" if is_later else "so it cannot do without it"
            raise InputError(f"'{need.name}' is reckoned from '{need.of}', {why}.")
        earlier.add(need.name)


def _sex_weights(grid: Grid, sex: Sex) -> FloatArray:
    """NaN where the projection lacks those asked for, as it lacks men when it is of women alone."""
    if grid.sexes == (Sex.BOTH,):
        return np.array([1.0 if sex == Sex.BOTH else 0.5])
    if len(grid.sexes) == 1 and sex != grid.sexes[0]:
        return np.array([np.nan])
    return np.array([float(sex in (own, Sex.BOTH)) for own in grid.sexes])


def _share_below(ages: Ages, population: FloatArray, age: int) -> FloatArray:
    """[year, sex, age]: the share of each group that is younger than `age`.

    A group is cut by a monotone curve through itself and older groups alone. Younger ones would
    let future births change the number of people who are already born.
    """
    shares = np.zeros_like(population) + (ages.x + ages.n <= age)
    group = int(np.searchsorted(ages.x, age, side="right")) - 1
    if ages.starts[group] < age <= OLDEST_AGE:
        older, cut = Ages(ages.starts[group:]), Ages((ages.starts[group], age))
        younger = regroup_counts(older, population[..., group:], cut)[..., 0]
        shares[..., group] = ratio(younger, population[..., group], 0)
    return shares


def in_age_range(projection: Projection, first: int, last: int | None) -> FloatArray:
    """[year, sex]: those aged from `first` to `last`, both included."""
    below = partial(_share_below, projection.grid.ages, projection.population)
    inside = (1 if last is None else below(last + 1)) - below(first)
    return np.asarray((projection.population * inside).sum(axis=-1))


def with_causes(chosen: Sequence[Need], needs: Sequence[Need]) -> list[Need]:
    """These, and the needs that they are reckoned from."""
    names = {need.name for need in chosen}
    for need in reversed(needs):
        if need.name in names:
            names.add(need.of)
    return [need for need in needs if need.name in names]


def counted_shares(projection: Projection, needs: Sequence[Need]) -> Shares:
    """[year, sex, age]: the share of each group that a need counts."""
    grid, shares = projection.grid, {}
    below = cache(partial(_share_below, grid.ages, projection.population))
    for need in needs:
        if need.counted == Counted.PEOPLE:
            inside = (1 if need.last_age is None else below(need.last_age + 1)) - below(
                need.first_age
            )
            shares[need.name] = inside * _sex_weights(grid, need.sex)[:, None]
    return shares


def planning_needs(
    projection: Projection, needs: Sequence[Need], shares: Shares | None = None
) -> dict[str, FloatArray]:
    """Each need by year. Births and increases are yearly means of the period that starts then.

    Draws pass the `shares` of the scenario that they surround, which spares splitting each one.
    """
    grid = projection.grid
    shares = counted_shares(projection, needs) if shares is None else shares
    found: dict[str, FloatArray] = {}
    for need in needs:
        if need.counted == Counted.PEOPLE:
            counted = np.einsum("...ysa,...ysa->...y", projection.population, shares[need.name])
        elif need.counted == Counted.NEED:
            counted = found[need.of]
        else:
            counted = np.full(projection.population.shape[:-2], np.nan)
            if need.counted == Counted.BIRTHS:
                counted[..., :-1] = np.vecdot(projection.exposed, projection.components.asfr)
            else:
                counted[..., :-1] = np.maximum(np.diff(found[need.of]), 0) / grid.step
        factor = np.interp(grid.years, need.ratio.years, need.ratio.values)
        found[need.name] = counted / factor if need.divide else counted * factor
    return found
