"""The bands of one area: the whole's, widened by the error in its share of the whole.

The logarithm of an area's share of its parent has an error that grows with time, and is larger
for a small area and for one whose migration is large or unknown. Errors add up over the levels.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from projectionmanager.inference.scenarios.outlook import DEGREES_OF_FREEDOM, SIZE_EXPONENT
from projectionmanager.model.areas.hierarchy import AreaPath
from projectionmanager.model.areas.result import AreasResult
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.scenarios.projection import ProjectionResult
from projectionmanager.model.scenarios.uncertainty import BANDS, Uncertainty

_SCALE = 0.031  # of Student's t, after ten years, for an area of a million people
_UNKNOWN_MIGRATION = 1.5
_OF_MIGRATION = 0.3  # the error, as a share of the area's assumed net migration
_SMALLEST = 1000


def share_errors(areas: AreasResult, path: AreaPath) -> FloatArray:
    """[year]: the scale of the error in the logarithm of the area's share of the whole."""
    run, variance = areas.projection, 0.0
    sizes, decades = run.population[:, 0].sum(axis=(1, 2)), (run.grid.years - run.grid.start) / 10
    moved = run.migrants[:, 0].sum(axis=-1) * 10 / run.grid.step
    scale = _SCALE * (1 if "migration" in areas.own_rates else _UNKNOWN_MIGRATION)
    for depth in range(1, len(path) + 1):
        own, parent = areas.members[path[:depth]], areas.members[path[: depth - 1]]
        size, around = (max(sizes[members].sum(), _SMALLEST) for members in (own, parent))
        flow = moved[own].sum() / size - moved[parent].sum() / around
        error = np.hypot(scale * (size / 1e6) ** SIZE_EXPONENT, _OF_MIGRATION * flow)
        variance += (error * (1 - size / around)) ** 2
    return np.asarray(np.sqrt(variance) * decades)


def area_uncertainty(
    spread: Uncertainty,
    errors: FloatArray,
    centres: tuple[ProjectionResult, ProjectionResult],
    needs: tuple[Mapping[str, FloatArray], Mapping[str, FloatArray]],
    seed: int,
) -> Uncertainty:
    """`centres` and `needs` are the whole's and the area's. Only counts are given bands."""
    random = np.random.default_rng([seed, 1])
    strayed = random.standard_t(DEGREES_OF_FREEDOM, len(spread.totals)).clip(-12, 12)
    whole, area = (own.projection.totals for own in centres)
    totals = spread.totals * ratio(area, whole, 0) * np.exp(strayed[:, None] * errors)
    levels = list(BANDS.values())
    own = np.quantile(strayed, levels)[:, None] * errors

    def widened(bands: FloatArray, of_whole: FloatArray, of_area: FloatArray) -> FloatArray:
        median = bands[levels.index(0.5)]
        more = own.reshape(*own.shape, *[1] * (bands.ndim - 2))
        width = np.hypot(np.log(np.maximum(ratio(bands, median, 1), 1e-9)), more)
        sides = np.sign(np.subtract(levels, 0.5)).reshape(-1, *[1] * (bands.ndim - 1))
        return np.asarray(of_area * ratio(median, of_whole, 1) * np.exp(sides * width))

    return replace(
        spread,
        totals=totals,
        indicators={"population": np.quantile(totals, levels, axis=0)},
        needs={
            name: widened(bands, needs[0][name], needs[1][name])
            for name, bands in spread.needs.items()
        },
        pyramids=widened(spread.pyramids, *(result.by_age(5)[1] for result in centres)),
    )
