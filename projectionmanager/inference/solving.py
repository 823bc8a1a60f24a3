"""Finding, for a whole batch at once, the level at which a model meets a target."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.errors import InputError


def solve(
    measure: Callable[[FloatArray], FloatArray],
    target: ArrayLike,
    low: float,
    high: float,
    symbol: str,
) -> FloatArray:
    """For each element, the level between `low` and `high` at which `measure` equals `target`."""
    from scipy.optimize.elementwise import find_root

    wanted = np.asarray(target, dtype=np.float64)
    levels = np.full(wanted.shape, low, dtype=np.float64)

    def miss(unsettled: FloatArray, where: NDArray[np.intp]) -> FloatArray:
        # SciPy passes only the unsettled elements, but `measure` needs its whole batch.
        levels.flat[where] = unsettled
        return np.ravel(measure(levels) - wanted)[where]

    found = find_root(
        miss, (low, high), args=(np.arange(wanted.size),), tolerances={"xatol": 1e-10}
    )
    if not found.success.all():
        worst = int(np.argmin(found.success))
        reach = sorted(float(end[worst] + wanted.flat[worst]) for end in found.f_bracket)
        raise InputError(
            f"This pattern of mortality cannot reach {symbol} = {wanted.flat[worst]:g}; "
            f"it spans {reach[0]:.4g} to {reach[1]:.4g}."
        )
    return np.asarray(found.x, dtype=np.float64).reshape(wanted.shape)
