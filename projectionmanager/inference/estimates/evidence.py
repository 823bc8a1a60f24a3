"""A robust line through estimates, whether they agree, and the paths that go on from it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import permutations
from math import ceil, floor

import numpy as np

from projectionmanager.inference.estimates.indirect.inputs import NAN
from projectionmanager.inference.life_tables.models import child_mortality_by_sex, model_ladder
from projectionmanager.inference.scenarios import outlook
from projectionmanager.model.arrays import Z95, FloatArray
from projectionmanager.model.constants import LevelModel, LogQuadratic
from projectionmanager.model.estimates.evidence import Piece, RobustLine, Topic
from projectionmanager.model.grouping import grouped
from projectionmanager.model.indirect import Trace
from projectionmanager.model.life_tables import ModelLevel
from projectionmanager.model.sex import TWO_SEXES, Sex

_SHORTEST_TREND = 3  # years
_SAME_SOURCE = 4  # the weight of a slope within one source, which no bias of level can tilt
_NEAR = 3  # years, within which two estimates are of the same time
_CARRIED = 5  # the years beyond the evidence for which its line is trusted


def _median(values: FloatArray, weights: FloatArray) -> float:
    order = np.argsort(values)
    middles = np.cumsum(weights[order]) - weights[order] / 2
    return float(np.interp(weights.sum() / 2, middles, values[order]))


def robust_line(pieces: Sequence[Piece]) -> RobustLine | None:
    """Theil and Sen's, in logarithms: the median slope of all pairs, then the median level.

    A source of n points weighs as √n, so that a long series does not outvote the others.
    """
    if not pieces:
        return None
    years, logs = np.array([(own.year, np.log(own.value)) for own in pieces]).T
    sizes = Counter(own.item_id for own in pieces)
    weights = np.array([sizes[own.item_id] ** -0.5 for own in pieces])
    apart = years[:, None] - years
    pairs, change = apart >= _SHORTEST_TREND, 0.0
    if pairs.any():
        sources = np.array([own.item_id for own in pieces])
        alike = np.where(sources[:, None] == sources, _SAME_SOURCE, 1)
        slopes = (logs[:, None] - logs)[pairs] / apart[pairs]
        change = _median(slopes, (np.outer(weights, weights) * apart * alike)[pairs])
    level = _median(logs - change * (years - years.max()), weights)
    return RobustLine(float(years.min()), float(years.max()), float(np.exp(level)), change)


def widest_gap(pieces: Sequence[Piece]) -> tuple[float, str, str] | None:
    """The largest ratio between two sources at the same time, beyond their sampling errors."""
    gaps = []
    for one, other in permutations(grouped(pieces, lambda own: own.item_id).values(), 2):
        ratios = [
            (a.value - Z95 * np.hypot(a.se or 0, b.se or 0)) / b.value
            for a in one
            for b in other
            if abs(a.year - b.year) <= _NEAR
        ]
        gaps += [(float(np.median(ratios)), one[0].source, other[0].source)] if ratios else []
    return max(gaps, default=None)


def as_45q15(model: LogQuadratic, sex: Sex, mortality_15_to_50: float) -> float:
    to_50, to_60 = (model_ladder(model, sex).dying_between(15, end)[:, 0] for end in (50, 60))
    return float(np.interp(mortality_15_to_50, to_50, to_60))


def years_on_line(lines: Sequence[RobustLine], start: float) -> FloatArray:
    """Every fifth year, from before the base up to the last that the evidence speaks for."""
    latest = floor(max(own.last for own in lines))
    last = int(np.clip(floor(start), latest, latest + _CARRIED))
    return np.arange(last, min(floor(start), last) - 10, -5.0)[::-1][
        -max(ceil((last - start) / 5) + 2, 2) :
    ]


def on_line(line: RobustLine, years: FloatArray) -> FloatArray:
    """In the middle of these calendar years. Well outside its evidence, it is held level."""
    return line.at(np.clip(years + 0.5, line.first - _CARRIED, line.last + _CARRIED + 1))


def going_on(
    model: LevelModel, years: FloatArray, levels: FloatArray, end: int
) -> tuple[FloatArray, FloatArray]:
    """With what the world's countries have gone on to do, from that level and recent change."""
    steps = max(ceil((end - years[-1]) / 5), 0)
    before = NAN if levels[-2] == levels[-1] else levels[-2]
    future = outlook.central_path(model, levels[-1], before, steps)
    return np.append(years, years[-1] + 5 * np.arange(1, steps + 1)), np.append(levels, future)


def model_levels(
    model: LogQuadratic,
    lines: Mapping[Topic, RobustLine],
    years: FloatArray,
    own_children: Trace | None,
) -> list[tuple[ModelLevel, ...]]:
    """For each year and sex. A sex with no adult line keeps the other's distance from the model."""
    adults = {
        topic.sex: on_line(lines[topic], years).clip(0.01, 0.85)
        for topic in (Topic.MEN, Topic.WOMEN)
        if topic in lines
    }
    ladders = {sex: model_ladder(model, sex).summary() for sex in TWO_SEXES}
    if Topic.CHILDREN in lines:
        both = on_line(lines[Topic.CHILDREN], years)
    elif own_children:
        both = np.interp(years + 0.5, own_children.x, own_children.y)
    else:
        both = np.mean(
            [
                np.interp(own, ladders[sex]["45q15"][:, 0], ladders[sex]["5q0"][:, 0])
                for sex, own in adults.items()
            ],
            axis=0,
        )
    children = {sex: both.clip(0.001, 0.6) * own for sex, own in child_mortality_by_sex(1).items()}
    usual = {
        sex: np.interp(own, ladders[sex]["5q0"][:, 0], ladders[sex]["45q15"][:, 0])
        for sex, own in children.items()
    }
    excess = np.mean(
        [np.log1p(-own) / np.log1p(-usual[sex]) for sex, own in adults.items()] or [1], axis=0
    )
    adults = {sex: 1 - (1 - usual[sex]) ** excess for sex in TWO_SEXES} | adults
    return [
        tuple(
            ModelLevel(
                sex,
                child_mortality=round(float(children[sex][i]), 4),
                adult_mortality=round(float(adults[sex][i]), 4),
            )
            for sex in TWO_SEXES
        )
        for i in range(len(years))
    ]
