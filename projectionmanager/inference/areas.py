"""Projecting many areas within a whole."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from projectionmanager.inference import migration
from projectionmanager.inference.mortality_levels import SurvivalLadder
from projectionmanager.inference.projection import project, scaled_to
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.life_table import LifeTable
from projectionmanager.model.projection import Projection

_FITTING_ROUNDS = 200


class Levels(NamedTuple):
    """Each area's own levels in the first period; NaN where it has the whole's."""

    tfr: FloatArray  # [area]
    e0: FloatArray  # [area, sex]
    net_migration: FloatArray  # [area], persons a year


def shifted_shares(years: FloatArray, totals: FloatArray, year: float) -> FloatArray:
    """The ratio method: each area's share in totals[area, date] keeps changing as it last did.

    The change is carried no further than it was seen for. With one date the share is constant.
    """
    shares = ratio(totals, totals.sum(axis=0), 0)
    if len(years) < 2:
        return shares[:, -1]
    reach = np.clip((year - years[-1]) / (years[-1] - years[-2]), -1, 1)
    moved = shares[:, -1] * np.maximum(ratio(shares[:, -1], shares[:, -2], 1), 1e-9) ** reach
    return np.asarray(moved / moved.sum())


def fitted_ages(seed: FloatArray, totals: FloatArray, whole: FloatArray) -> FloatArray:
    """Iterative proportional fitting (Deming and Stephan 1940) of seed[area, sex, age].

    The result sums to totals[area, sex] over ages, and is in proportion to whole[sex, age] over
    areas.
    """
    fitted = np.array(seed)
    margin = whole * ratio(totals.sum(axis=0), whole.sum(axis=-1), 0)[:, None]
    for _ in range(_FITTING_ROUNDS):
        fitted *= ratio(totals, fitted.sum(axis=-1), 0)[..., None]
        if np.allclose(fitted.sum(axis=0), margin, rtol=1e-10):
            break
        fitted = scaled_to(fitted, margin)
    return fitted


def balanced(net: FloatArray, sizes: FloatArray) -> FloatArray:
    """Net internal migration that sums to zero.

    Areas with no figure of their own (NaN) make up the balance by size. If all have one, the
    larger of gains and losses is scaled down to the smaller.
    """
    free: NDArray[np.bool_] = np.isnan(net)
    given = np.nan_to_num(net)
    if sizes[free].sum() > 0:
        return np.asarray(given - given.sum() * free * sizes / sizes[free].sum())
    gains, losses = np.maximum(given, 0), np.maximum(-given, 0)
    moving = min(gains.sum(), losses.sum())
    return np.asarray(moving * (ratio(gains, gains.sum(), 0) - ratio(losses, losses.sum(), 0)))


def project_areas(
    whole: Projection,
    mortality: LifeTable,
    bases: FloatArray,
    levels: Levels,
    controlled: bool,
    response: ArrayLike = 1.0,
) -> Projection:
    """An area keeps its ratio to the whole's TFR and its difference from the whole's e0.

    The whole's migrants are shared by each area's part of the base population of that age and sex.
    """
    parent, grid = whole.components, whole.grid
    fertility = np.nan_to_num(ratio(levels.tfr, parent.tfr[0]), nan=1)
    components = replace(parent, base=bases, asfr=parent.asfr * fertility[:, None, None])
    if not np.isnan(levels.e0).all():
        e0 = np.clip(parent.e0 + np.nan_to_num(levels.e0 - parent.e0[0])[:, None], 10, 110)
        survival = SurvivalLadder(mortality, grid.ages, e0, response).survival(e0)
        survival[np.isnan(levels.e0).all(axis=1)] = parent.survival
        components = replace(components, e0=e0, survival=survival)
    sizes = bases.sum(axis=(1, 2))
    internal = grid.step * balanced(levels.net_migration, sizes)
    if parent.migrants is not None or internal.any():
        migrants = internal[:, None, None] * migration.rogers_castro(grid.ages, grid.sexes)
        if parent.migrants is not None:
            abroad = parent.migrants[:, None] * scaled_to(bases, np.ones(bases.shape[1:]))
            migrants = np.add(abroad, migrants, out=abroad)
        by_period = np.broadcast_to(migrants, (grid.periods, *bases.shape))
        components = replace(components, migrants=np.moveaxis(by_period, 0, 1))
    return project(components, whole.population if controlled else None)


def summed(areas: Projection, members: list[int]) -> Projection:
    """The projection of several areas as one, or of one alone."""

    def total(values: FloatArray) -> FloatArray:
        return np.asarray(values[members].sum(axis=0))

    parts = areas.components
    exposed, sizes = total(areas.exposed), areas.population[members, :-1].sum(axis=-1)

    def mean(values: FloatArray, axes: int, weights: FloatArray) -> FloatArray:
        own = values[members] if values.ndim > axes else values[None]
        weights = weights + 1e-12  # an empty group still has its rates
        return np.asarray((own * weights).sum(axis=0) / weights.sum(axis=0))

    components = replace(
        parts,
        base=total(parts.base),
        asfr=mean(parts.asfr, 2, areas.exposed[members]),
        survival=mean(parts.survival, 3, sizes[..., None]),
        e0=mean(parts.e0, 2, sizes),
        migrants=None if parts.migrants is None else total(parts.migrants),
    )
    flows = (areas.births, areas.deaths, areas.migrants, areas.trimmed, areas.adjustment)
    return Projection(components, total(areas.population), exposed, *map(total, flows))
