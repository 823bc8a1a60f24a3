"""Life tables for populations with no death registration, from one or two known levels."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from projectionmanager.inference.life_tables import death_rates, separation
from projectionmanager.inference.life_tables.life_table import life_table
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.inference.solving import solve
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.constants import LogQuadratic, ModelFamily
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_tables import LifeTable, ModelLevel
from projectionmanager.model.sex import TWO_SEXES, Sex

BOYS_OVER_GIRLS = 1.15  # a usual ratio of their 5q0
_ANY_LEVEL = ("e0", "5q0", "45q15", "35q15")
_LN_CHILD_MORTALITY = (float(np.log(1e-6)), float(np.log(0.7)))


def child_mortality_by_sex(both: float) -> dict[Sex, float]:
    """Each sex's 5q0, in their usual ratio about that of both."""
    girls = 2 * both / (1 + BOYS_OVER_GIRLS)
    return {Sex.MALE: girls * BOYS_OVER_GIRLS, Sex.FEMALE: girls}


def log_quadratic_rates(
    model: LogQuadratic, sexes: tuple[Sex, ...], h: FloatArray, k: ArrayLike = 0.0
) -> FloatArray:
    """ln mx = a + bh + ch² + vk, with h[..., sex] = ln 5q0 (Wilmoth and others 2012).

    Ages 1-4 take what is left of 5q0 after infancy.
    """
    a, b, c, v = np.stack([model.coefficients[sex] for sex in sexes], axis=1)
    # Below a 5q0 of 1 in 1,000 the parabolas turn back up, so they go on as straight lines.
    bend = np.maximum(h, np.log(0.001))[..., None]
    slope = np.where(model.ages.x == 0, 1, np.maximum(b + 2 * c * bend, 0.2))
    mx = np.exp(
        a + b * bend + c * bend**2 + slope * (h[..., None] - bend) + v * np.asarray(k)[..., None]
    )
    m0 = mx[..., 0]
    q0 = m0 / (1 + (1 - separation.andreev_kingkade_a0(sexes, m0)) * m0)
    q1 = np.maximum(1 - (1 - np.exp(h)) / (1 - q0), 1e-9)
    mx[..., 1] = q1 / (4 - (4 - separation.coale_demeny_4a1(sexes, m0)) * q1)
    return np.asarray(mx)


def log_quadratic_at_e0(model: LogQuadratic, sexes: tuple[Sex, ...], e0: FloatArray) -> LifeTable:
    def table(h: FloatArray) -> LifeTable:
        return life_table(model.ages, sexes, log_quadratic_rates(model, sexes, h))

    return table(solve(lambda h: table(h).e0, e0, *_LN_CHILD_MORTALITY, "e0"))


def usual_sex_gap(model: LogQuadratic, e0: FloatArray) -> FloatArray:
    """Female less male life expectancy in the log-quadratic model, at this e0 of both sexes."""
    h = np.linspace(*_LN_CHILD_MORTALITY, 200)[::-1, None] + np.log(BOYS_OVER_GIRLS) * np.array(
        [0.5, -0.5]
    )
    male, female = life_table(model.ages, TWO_SEXES, log_quadratic_rates(model, TWO_SEXES, h)).e0.T
    return np.asarray(np.interp(e0, (male + female) / 2, female - male))


def log_quadratic(model: LogQuadratic, level: ModelLevel) -> FloatArray:
    """mx[age] from 5q0; from 5q0 with 45q15, 35q15 or e0; or from e0 or 35q15 alone."""
    sexes = (level.sex,)
    if level.child_mortality is None and level.mortality_15_to_50 is not None:
        by_level = partial(log_quadratic_rates, model, sexes)
        return _matching(
            model.ages,
            level,
            by_level,
            ("35q15", "45q15", "e0"),
            _LN_CHILD_MORTALITY,
            "35q15 alone, or with 5q0",
        )
    if level.child_mortality is None:
        if level.e0 is None or level.adult_mortality is not None:
            raise _needs(level, "5q0 (with or without 45q15), or e0 alone")
        return np.asarray(log_quadratic_at_e0(model, sexes, np.array([level.e0])).mx[0])
    if np.log(level.child_mortality) > _LN_CHILD_MORTALITY[1]:
        raise InputError("The log-quadratic model does not reach a 5q0 above 0.7.")
    h = np.log([level.child_mortality])

    def rates(k: FloatArray) -> FloatArray:
        return log_quadratic_rates(model, sexes, h, k)

    targets = ("45q15", "35q15", "e0")
    if not _given(level, targets):
        return np.asarray(rates(np.zeros(1))[0])
    return _matching(
        model.ages, level, rates, targets, (-12, 12), "5q0 with one of 45q15, 35q15 and e0"
    )


def family(model: ModelFamily, level: ModelLevel) -> FloatArray:
    """mx[age] of a Coale-Demeny or UN family, with ln mx interpolated between its levels."""
    logs = model.log_rates[level.sex]

    def rates(at: FloatArray) -> FloatArray:
        return np.exp([[np.interp(at[0], model.levels, column) for column in logs.T]])

    reach = (float(model.levels[0]), float(model.levels[-1]))
    return _matching(model.ages, level, rates, _ANY_LEVEL, reach, "just one of e0, 5q0 and 45q15")


def logit(lx: ArrayLike) -> FloatArray:
    """Brass's logit of survivors on a radix of 1: ½ ln((1 - l) / l)."""
    alive = np.clip(lx, 1e-200, 1 - 1e-12)
    return np.asarray(0.5 * np.log((1 - alive) / alive))


def brass(standard: LifeTable, level: ModelLevel) -> FloatArray:
    """mx[age] where logit lx = alpha + beta × the standard's logit (Brass 1971).

    The standard is one table of one sex. Give alpha, or let e0 or 5q0 set it; 5q0 and 45q15
    together set both alpha and beta.
    """
    ages, sexes = standard.ages, (level.sex,)
    if ages.starts[0] != 0:
        raise InputError("The standard of a Brass table must start at age 0.")
    logits = logit(standard.lx[:, 1:] / standard.lx[:, :1])
    alpha, beta = level.alpha, level.beta or 1.0
    if level.child_mortality and level.adult_mortality and alpha is None and level.e0 is None:
        alpha, beta = _alpha_and_beta(standard, level.child_mortality, level.adult_mortality)

    def rates(alphas: FloatArray) -> FloatArray:
        hazard = np.logaddexp(0, 2 * (alphas[:, None] + beta * logits))
        qx = np.minimum(-np.expm1(-np.diff(hazard, prepend=0.0)), 1 - 1e-9)
        qx = np.append(qx, [[1.0]], axis=-1)
        _, mx = death_rates.from_qx(ages, sexes, qx, separation.united_nations, [])
        # The open group keeps the standard's proportion to the group before it.
        mx[:, -1] = standard.mx[:, -1] * (mx[0, -2] / standard.mx[0, -2] if mx[0, -2] else 1)
        return mx

    if alpha is not None:
        return np.asarray(rates(np.array([alpha]))[0])
    return _matching(ages, level, rates, _ANY_LEVEL, (-3, 1.5), "alpha, e0, 5q0, or 5q0 with 45q15")


def _alpha_and_beta(standard: LifeTable, child: float, adult: float) -> tuple[float, float]:
    lx = regroup_table(standard, Ages((0, 5, 15, 60))).lx[0]
    at_5, at_15, at_60 = logit(lx[1:] / lx[0])

    def survivors(beta: FloatArray, standard_logit: float) -> FloatArray:
        logits: FloatArray = logit(1 - child) + beta * (standard_logit - at_5)
        return np.asarray(1 / (1 + np.exp(2 * logits)))

    beta = solve(lambda b: 1 - survivors(b, at_60) / survivors(b, at_15), [adult], 0.05, 6, "45q15")
    return float(logit(1 - child) - beta[0] * at_5), float(beta[0])


def _given(level: ModelLevel, symbols: Sequence[str]) -> list[tuple[str, float]]:
    values = zip(
        _ANY_LEVEL,
        (level.e0, level.child_mortality, level.adult_mortality, level.mortality_15_to_50),
        strict=True,
    )
    return [(symbol, value) for symbol, value in values if symbol in symbols and value is not None]


def _matching(
    ages: Ages,
    level: ModelLevel,
    rates: Callable[[FloatArray], FloatArray],
    targets: Sequence[str],
    reach: tuple[float, float],
    needed: str,
) -> FloatArray:
    given = _given(level, targets)
    if len(given) != 1:
        raise _needs(level, needed)
    symbol, value = given[0]

    def measure(at: FloatArray) -> FloatArray:
        table = life_table(ages, (level.sex,), rates(at))
        return table.dying_between(15, 50) if symbol == "35q15" else table.summary()[symbol]

    return np.asarray(rates(solve(measure, [value], *reach, symbol))[0])


def _needs(level: ModelLevel, what: str) -> InputError:
    return InputError(f"{level.sex.label}: this model needs {what}.")


def model_at(model: LogQuadratic, sex: Sex, child_mortality: FloatArray) -> LifeTable:
    """[level, 1, age]: the log-quadratic tables at these 5q0."""
    h = np.log(child_mortality)[:, None]
    return life_table(model.ages, (sex,), log_quadratic_rates(model, (sex,), h), radix=1)


def model_ladder(model: LogQuadratic, sex: Sex) -> LifeTable:
    """From the lowest mortality to the highest, to read one measure off another."""
    return model_at(model, sex, np.geomspace(0.001, 0.7, 120))
