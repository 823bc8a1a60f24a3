"""The ages of migrants, where only their number is known."""

import numpy as np

from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.sex import Sex


def rogers_castro(ages: Ages, sexes: tuple[Sex, ...]) -> FloatArray:
    """[sex, age]: shares that sum to 1, equal between the sexes.

    The curve is Rogers and Castro's (1981) basic standard, of children who move with their parents
    and a peak of young workers: 0.02 exp(-0.1x) + 0.06 exp(-0.1(x - 20) - exp(-0.4(x - 20))).
    Its constant term is left out: that is a rate, and as a share of counts it would send more of
    the very old abroad than there are.
    """
    x = np.arange(max(ages.starts[-1] + 1, 100)) + 0.5
    curve = 0.02 * np.exp(-0.1 * x) + 0.06 * np.exp(-0.1 * (x - 20) - np.exp(-0.4 * (x - 20)))
    shares = np.add.reduceat(curve, ages.starts) / curve.sum()
    return np.tile(shares / len(sexes), (len(sexes), 1))
