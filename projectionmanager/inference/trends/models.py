"""Growth curves. A new model is one function here, and its name in model.trend.TREND_MODELS.

Each takes the censuses to fit and the parameters that the user has set. With all of its parameters
set, a curve starts from the first census that it is given, as in the papers that it comes from.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.errors import InputError

Given = Callable[[str], Mapping[str, float]]  # the parameters set for a model, by its name
CENSUS_GAP = 10
_CAPACITIES = np.geomspace(1.01, 20, 200)  # as multiples of the largest census


class Curve(NamedTuple):
    at: Callable[[FloatArray], FloatArray]
    equation: str
    parameters: dict[str, float]


def _line(
    x: FloatArray, y: FloatArray, slope: float | None = None, weights: FloatArray | None = None
) -> tuple[float, float]:
    """The value at x = 0 and the slope: by least squares, or from the first point."""
    if slope is not None:
        return float(y[0] - slope * x[0]), slope
    if len(x) < 2:
        raise InputError("there are too few censuses to fit it; add one, or give its parameters")
    level, fitted = _least_squares(x, y, np.ones(len(x)) if weights is None else weights**2)
    return float(level), float(fitted)


def _least_squares(
    x: FloatArray, y: FloatArray, weights: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Of each of y[..., point]. NumPy's own fit takes a hundred times as long on so few."""
    shares = weights / weights.sum()
    apart, mean = x - x @ shares, y @ shares
    slope = (y - mean[..., None]) @ (shares * apart) / (shares @ apart**2)
    return mean - slope * (x @ shares), slope


def _rate(given: Mapping[str, float]) -> float | None:
    if "birth_rate" in given or "death_rate" in given:
        if not all(0 <= given.get(name, -1) < 0.2 for name in ("birth_rate", "death_rate")):
            raise InputError("it needs both a birth and a death rate, per person: 0.038, not 38")
        return given["birth_rate"] - given["death_rate"]
    if abs(given.get("rate", 0)) >= 0.5:
        raise InputError("the rate is per person and year: write 2.8 % as 0.028")
    return given.get("rate")


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:,.6g}"


def linear(years: FloatArray, totals: FloatArray, given: Given) -> Curve:
    """P = P0 + b t. A given rate adds that share of P0 each year."""
    own, t0 = given("linear"), years[0]
    rate = _rate(own)
    p0, b = _line(years - t0, totals, own.get("slope", None if rate is None else rate * totals[0]))
    return Curve(
        lambda t: p0 + b * (t - t0), f"P = {_figure(p0)} + {_figure(b)} (t − {t0:g})", {"slope": b}
    )


def exponential(years: FloatArray, totals: FloatArray, given: Given) -> Curve:
    """P = P0 exp(r t), fitted to ln P."""
    t0 = years[0]
    level, r = _line(years - t0, np.log(totals), _rate(given("exponential")))
    equation = f"P = {_figure(np.exp(level))} exp({r:.6g} (t − {t0:g}))"
    return Curve(lambda t: np.exp(level + r * (t - t0)), equation, {"rate": r})


def geometric(years: FloatArray, totals: FloatArray, given: Given) -> Curve:
    """P = P0 (1 + r)^t, fitted to ln P."""
    t0, rate = years[0], _rate(given("geometric"))
    level, slope = _line(years - t0, np.log(totals), None if rate is None else np.log1p(rate))
    r = float(np.expm1(slope))
    equation = f"P = {_figure(np.exp(level))} (1 + {r:.6g})^(t − {t0:g})"
    return Curve(lambda t: np.exp(level + slope * (t - t0)), equation, {"rate": r})


def hyperbolic(years: FloatArray, totals: FloatArray, given: Given) -> Curve:
    """P = P0 / (1 - r t), fitted to 1 / P. It is infinite when t = 1 / r."""
    t0, rate = years[0], _rate(given("hyperbolic"))
    given_slope = None if rate is None else -rate / totals[0]
    # Weighted by P, so that errors are relative and the smallest census does not rule the fit.
    level, slope = _line(years - t0, 1 / totals, given_slope, totals)
    r = -slope / level
    equation = f"P = {_figure(1 / level)} / (1 − {r:.6g} (t − {t0:g}))"
    pole = {"pole": float(t0 + 1 / r)} if r > 0 else {}
    return Curve(lambda t: 1 / (level + slope * (t - t0)), equation, {"rate": r, **pole})


def logistic(years: FloatArray, totals: FloatArray, given: Given) -> Curve:
    """P = K / (1 + (K / P0 - 1) exp(-r t)), fitted to ln(K / P - 1)."""
    own, t0 = given("logistic"), years[0]
    capacity, rate = own.get("capacity"), _rate(own)
    if capacity is None:
        capacity = _fitted_capacity(years - t0, totals, rate)
    if capacity <= totals.max():
        raise InputError(f"its capacity, {_figure(capacity)}, is not above the population")
    level, slope = _line(years - t0, np.log(capacity / totals - 1), None if rate is None else -rate)
    equation = f"P = {_figure(capacity)} / (1 + {np.exp(level):.6g} exp({slope:.6g} (t − {t0:g})))"
    parameters = {"rate": -slope, "capacity": capacity}
    return Curve(lambda t: capacity / (1 + np.exp(level + slope * (t - t0))), equation, parameters)


def _fitted_capacity(t: FloatArray, totals: FloatArray, rate: float | None) -> float:
    from scipy.optimize import minimize_scalar

    def misfit(capacities: ArrayLike) -> FloatArray:
        capacity = np.asarray(capacities)[..., None]
        logits = np.log(capacity / totals - 1)
        if rate is None:
            level, slope = _least_squares(t, logits, np.ones(len(t)))
            line = level[..., None] + slope[..., None] * t
        else:
            line = logits[..., :1] - rate * (t - t[0])
        return np.asarray((np.log(capacity / (1 + np.exp(line)) / totals) ** 2).sum(axis=-1))

    tried = _CAPACITIES * totals.max()
    best = int(np.argmin(misfit(tried))) if len(t) > 2 else 0
    if best in (0, len(tried) - 1):
        raise InputError("these censuses show no slowing from which to tell a capacity; give one")
    bounds = (tried[best - 1], tried[best + 1])
    return float(minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-9 * bounds[0]}).x)


def average(years: FloatArray, totals: FloatArray, given: Given) -> Curve:
    """The mean of the exponential and the logistic curve."""
    one, other = exponential(years, totals, given), logistic(years, totals, given)
    equation = f"mean of {one.equation} and {other.equation}"
    return Curve(lambda t: (one.at(t) + other.at(t)) / 2, equation, {})


def _growth_line(
    own: Mapping[str, float], x: FloatArray, growth: FloatArray, weights: FloatArray | None = None
) -> tuple[float, float]:
    if ("intercept" in own) != ("slope" in own):
        raise InputError("it needs both an intercept and a slope, or neither")
    return (own["intercept"], own["slope"]) if "slope" in own else _line(x, growth, None, weights)


def modified_malthusian(years: FloatArray, totals: FloatArray, given: Given) -> Curve:
    """Kimbir and Chin: P(next) = (1 + a + b × year of next) P, one step for each census.

    The line is fitted to the growth between censuses, whatever their gaps. Steps after the last
    census are ten years, and years between steps are filled in geometrically.
    """
    a, b = _growth_line(given("modified-malthusian"), years[1:], totals[1:] / totals[:-1] - 1)

    def at(t: FloatArray) -> FloatArray:
        steps = np.append(years, np.arange(years[-1], t.max() + CENSUS_GAP, CENSUS_GAP)[1:])
        logs = np.log(totals[0]) + np.cumsum(np.append(0, np.log(1 + a + b * steps[1:])))
        return np.asarray(np.exp(np.interp(t, steps, logs)))

    equation = f"P(next census) = (1 + {a:.6g} + {b:.6g} × its year) P"
    return Curve(at, equation, {"intercept": a, "slope": b})


def modified_malthusian_annual(years: FloatArray, totals: FloatArray, given: Given) -> Curve:
    """The yearly growth rate is a + b t, so ln P = ln P0 + (a + b (t + t0) / 2)(t - t0).

    Each gap's rate stands at its middle and is weighted by its length, which makes the fitted
    curve pass through both the first and the last census.
    """
    gaps, t0 = np.diff(years), years[0]
    rates = np.diff(np.log(totals)) / gaps
    a, b = _growth_line(
        given("modified-malthusian-annual"), years[:-1] + gaps / 2, rates, np.sqrt(gaps)
    )
    equation = f"yearly growth rate = {a:.6g} + {b:.6g} t, from {_figure(totals[0])} in {t0:g}"
    parameters = {"intercept": a, "slope": b}
    return Curve(
        lambda t: totals[0] * np.exp((a + b * (t + t0) / 2) * (t - t0)), equation, parameters
    )


MODELS: dict[str, Callable[[FloatArray, FloatArray, Given], Curve]] = {
    model.__name__.replace("_", "-"): model
    for model in (
        linear,
        geometric,
        exponential,
        hyperbolic,
        logistic,
        average,
        modified_malthusian,
        modified_malthusian_annual,
    )
}
