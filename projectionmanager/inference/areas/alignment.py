"""Bringing the areas' levels into line with the whole's, so that births and deaths add up.

Areas with no level of their own make up the difference, as far as that is credible. What is left
is shared by all, in proportion.
"""

from dataclasses import replace

import numpy as np

from projectionmanager.model.arrays import FloatArray, Mask, ratio
from projectionmanager.model.footing import Ledger
from projectionmanager.model.scenarios.projection import Components, Projection

_CREDIBLE_FACTORS = (1 / 3, 3)
_NOTABLE_FERTILITY, _NOTABLE_E0 = 0.02, 0.5  # in the first period; four times these in any


def _factors(
    own: FloatArray, free: FloatArray, wanted: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """What the events of areas with their own level, and of the rest, are multiplied by."""
    of_free = np.clip(ratio(wanted - own, free, 1), *_CREDIBLE_FACTORS)
    of_all = ratio(wanted, own + of_free * free, 1)
    return of_all, of_all * of_free


def _life_expectancy(survival: FloatArray, step: int) -> FloatArray:
    """e0 = Σ Lx / l0; the open group lives on as its survival ratio, T(x+n) / Tx, implies."""
    lived = np.cumprod(survival[..., :-1], axis=-1)
    last = np.minimum(survival[..., -1], 0.99)
    return np.asarray(step * (np.einsum("...a->...", lived) + lived[..., -1] * last / (1 - last)))


class AreaAlignment:
    """The masks say which areas have levels of their own. `areas` is changed in place."""

    def __init__(
        self, areas: Components, whole: Projection, own_fertility: Mask, own_mortality: Mask
    ) -> None:
        self._areas, self._whole = areas, whole
        self._own_fertility, self._own_mortality = own_fertility, own_mortality
        self._fertility = np.ones((whole.grid.periods, 2))
        self._e0_changes = np.zeros((len(own_mortality), *whole.components.e0.shape))
        self._shares = areas.birth_shares

    def before_ageing(self, period: int, people: FloatArray) -> None:
        if self._own_mortality.any():
            survival = self._areas.survival[:, period]
            self._e0_changes[:, period] = -_life_expectancy(survival, self._whole.grid.step)
            entering = people[..., :-1].copy()
            entering[..., -1] += people[..., -1]
            self._align_deaths(period, slice(1, None), entering)

    def births(self, period: int, born: FloatArray) -> FloatArray:
        own, wanted = self._own_fertility, self._whole.births_by_age[period].sum()
        self._fertility[period] = _factors(born[own].sum(), born[~own].sum(), wanted)
        factors = np.where(own, *self._fertility[period])
        self._areas.asfr[:, period] *= factors[:, None]
        born = np.asarray(born * factors)
        if self._own_mortality.any():
            self._align_deaths(
                period, slice(1), (born[:, None] * self._shares[..., period, :])[..., None]
            )
            self._e0_changes[:, period] += _life_expectancy(
                self._areas.survival[:, period], self._whole.grid.step
            )
        return born

    def _align_deaths(self, period: int, groups: slice, entering: FloatArray) -> None:
        """One factor for each sex, so that every area keeps its own pattern by age."""
        survival, own = self._areas.survival[:, period, :, groups], self._own_mortality
        dying = 1 - survival
        deaths = np.vecdot(entering, dying)
        wanted = np.vecdot(
            entering.sum(axis=0), 1 - self._whole.components.survival[period, :, groups]
        )
        factors = _factors(deaths[own].sum(axis=0), deaths[~own].sum(axis=0), wanted)
        dying *= np.where(own[:, None], *factors)[..., None]
        np.maximum(1 - dying, 0, out=survival)

    def aligned(self) -> Components:
        """An area's own e0 stays that of its own life table, with the change shown beside it."""
        own = self._own_mortality[:, None, None]
        e0 = self._areas.e0 + np.where(own, 0, self._e0_changes)
        return replace(
            self._areas, e0=e0, e0_adjustment=np.where(own, self._e0_changes, 0).mean(axis=-1)
        )

    def account(self, ledger: Ledger, only_ratios: bool) -> None:
        """Say by how much the levels were changed, and doubt it if the areas' own changed much.

        Borrowed fertility is `only_ratios` to the whole's, and is meant to be changed.
        """
        changes = self._e0_changes.mean(axis=-1)
        by_group = [
            changes[mask].mean(axis=0) if mask.any() else 0 * changes[0]
            for mask in (self._own_mortality, ~self._own_mortality)
        ]
        for events, level, own, moved, notable, form in (
            (
                "births",
                "fertility",
                self._own_fertility,
                self._fertility.T - 1,
                _NOTABLE_FERTILITY,
                "{:+.1%}",
            ),
            (
                "deaths",
                "life expectancy",
                self._own_mortality,
                np.array(by_group),
                _NOTABLE_E0,
                "{:+.1f} years",
            ),
        ):
            large = np.abs(moved).max(axis=1) > notable / 10
            whose = ("areas that have their own", "other areas")
            said = [
                f"the {level} of the {whose[i]} by {form.format(moved[i, 0])} in the first period "
                f"and {form.format(moved[i, -1])} in the last"
                for i, mask in enumerate((own, ~own))
                if large[i] and mask.any()
            ]
            if not said or not own.any():
                continue
            text = (
                f"The areas' {events} are made to sum to the whole's by changing "
                f"{', and '.join(said)}."
            )
            is_notable = abs(moved[0, 0]) > notable or np.abs(moved[0]).max() > 4 * notable
            if is_notable and not (only_ratios and events == "births"):
                ledger.doubt(
                    f"{text} To keep their levels, do not scale the areas to the whole "
                    "(--no-control)."
                )
            else:
                ledger.notes.append(text)
