"""The areas' migrants: their share of the whole's, and those who move among them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from projectionmanager.inference.areas.levels import Line, nearest
from projectionmanager.inference.scenarios.base import natural_step
from projectionmanager.inference.scenarios.cohort_component import scaled_to
from projectionmanager.inference.scenarios.inputs import ScenarioInputs
from projectionmanager.inference.scenarios.migration import flows_of, rogers_castro
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data.kinds import MIGRATION_KINDS, Kind
from projectionmanager.model.scenarios.projection import Components
from projectionmanager.model.scenarios.scenario import Variant
from projectionmanager.model.sex import Sex

_ROLE = "Areas' own migration"
_NEARLY = 0.05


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


def area_migration(
    inputs: ScenarioInputs,
    whole: Components,
    bases: FloatArray,
    lines: Sequence[Line],
    closed: bool,
) -> FloatArray | None:
    """Persons [area, period, sex, age].

    The whole's migrants are shared by each area's part of the base population of that age and sex.
    An area's own come from the other areas; but a whole that is not `closed` is only their sum.
    """
    grid, abroad = inputs.grid, whole.migrants
    pattern, sizes = rogers_castro(grid.ages, grid.sexes), bases.sum(axis=(1, 2))
    net, departures = _own_flows(inputs, lines, pattern)
    all_given = not np.isnan(net).any()
    if (
        all_given
        and abroad is not None
        and abroad.any()
        and np.allclose(net.sum(axis=1), abroad.sum(axis=(1, 2)), rtol=_NEARLY)
    ):
        inputs.notes.append(
            "The areas' net migration sums to the whole's, so it is taken to include that."
        )
        abroad, closed = None, False
    if internal := closed or not all_given:
        if all_given and np.abs(net.sum(axis=1)).max() > _NEARLY * np.abs(net).sum(axis=1).max():
            inputs.ledger.doubt(
                "The areas' net migration does not sum to zero, so the larger side is scaled down."
            )
        net = np.array([balanced(period, sizes) for period in net])
    if abroad is None and not net.any() and not departures:
        return None
    migrants = net[..., None, None] * pattern
    for area, departure in departures.items():
        migrants[:, area] += departure
    if departures and internal:  # those who arrive in one area have left another, at the same age
        others = [area for area in range(len(lines)) if area not in departures] or list(departures)
        shares = ratio(sizes[others], sizes[others].sum(), 0)[:, None, None]
        migrants[:, others] -= np.sum(list(departures.values()), axis=0)[:, None] * shares
    if abroad is not None:
        shares = scaled_to(bases, np.ones(bases.shape[1:]))
        for of_areas, of_whole in zip(migrants, abroad, strict=True):  # sparing a second such array
            of_areas += of_whole * shares
    return np.moveaxis(migrants, 0, 1)


def _own_flows(
    inputs: ScenarioInputs, lines: Sequence[Line], pattern: FloatArray
) -> tuple[FloatArray, dict[int, FloatArray]]:
    """Totals [period, area], NaN where there are none; and how sexes and ages depart from usual."""
    net, departures = np.full((inputs.grid.periods, len(lines)), np.nan), {}
    for area, (own, *_) in enumerate(lines):
        if own.plan.net_migration is not None:
            net[:, area] = inputs.grid.step * own.plan.net_migration
        elif data := own.data.get(Kind.NET_MIGRATION):
            flows = flows_of(inputs, data, _ROLE, natural_step(inputs.base) if data.years else 1)
            net[:, area] = flows.sum(axis=(1, 2))
            if data.ages or data.sexes != (Sex.BOTH,):
                departures[area] = flows - net[:, area, None, None] * pattern
    return net, departures


def area_migration_rates(
    inputs: ScenarioInputs, whole: Components, lines: Sequence[Line], implied: FloatArray | None
) -> FloatArray | None:
    """An area's own rates, or its zone's, take the place of the whole's.

    One with no migration of its own adds any rates that are `implied`.
    """
    found = [nearest(line, lambda own: own.data.get(Kind.MIGRATION_RATE)) for line in lines]
    if inputs.scenario.variant in (Variant.ZERO_MIGRATION, Variant.MOMENTUM):
        implied = None
    if implied is None and not any(found):
        return whole.migration_rates
    rates = np.zeros((len(lines), *whole.survival.shape))
    rates += 0 if whole.migration_rates is None else whole.migration_rates
    for area, data in enumerate(found):
        if data:
            rates[area] = flows_of(inputs, data, _ROLE, 1)
        elif implied is not None and area < len(implied) and not has_own_migration(lines[area]):
            rates[area] += implied[area]
    return rates


def has_own_migration(line: Line) -> bool:
    return line[0].plan.net_migration is not None or any(
        kind in own.data for own in line for kind in MIGRATION_KINDS
    )
