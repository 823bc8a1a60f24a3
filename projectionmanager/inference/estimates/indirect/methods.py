"""From a recipe and its data to an indirect estimate."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from projectionmanager.inference.advice.facts import Facts, known
from projectionmanager.inference.data.regrouping import regroup_counts
from projectionmanager.inference.estimates.indirect.children_dead import children_dead
from projectionmanager.inference.estimates.indirect.extinct_generations import extinct_generations
from projectionmanager.inference.estimates.indirect.gompertz import gompertz
from projectionmanager.inference.estimates.indirect.growth_balance import (
    growth_balance,
    proposed_balance,
)
from projectionmanager.inference.estimates.indirect.inputs import EstimateInputs
from projectionmanager.inference.estimates.indirect.net_migration import net_migration
from projectionmanager.inference.estimates.indirect.orphanhood import orphanhood
from projectionmanager.inference.estimates.indirect.parity_ratios import parity_ratios
from projectionmanager.inference.estimates.indirect.registers import Register, register_of
from projectionmanager.inference.estimates.indirect.reverse_survival import reverse_survival
from projectionmanager.inference.life_tables.from_counts import ages_of
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure, Method
from projectionmanager.model.footing import Ledger
from projectionmanager.model.indirect import IndirectResult
from projectionmanager.model.sex import Sex

_OF_ONE_FIT = {
    Method.GOMPERTZ: (gompertz, "The relational Gompertz model (Zaba 1981)"),
    Method.PF: (parity_ratios, "Brass's P/F ratio (Manual X)"),
    Method.REVERSE_SURVIVAL: (reverse_survival, "Reverse survival of children and women"),
    Method.CHILDREN_DEAD: (
        children_dead,
        "Brass's method, with Trussell's coefficients (Manual X)",
    ),
    Method.ORPHANHOOD: (orphanhood, "Maternal orphanhood (Timæus 1992)"),
}
_STABLE_GROWTH, _CROOKED, _WORTH_CHECKING = 0.02, 0.13, 0.9
# With one census, and with two.
_OF_DEATHS = {
    Method.GROWTH_BALANCE: (
        growth_balance,
        "Brass's growth balance",
        "Generalized growth balance (Hill 1987)",
    ),
    Method.EXTINCT_GENERATIONS: (
        extinct_generations,
        "Preston and Coale's method",
        "Synthetic extinct generations (Bennett and Horiuchi 1981)",
    ),
}


def indirect_estimate(inputs: EstimateInputs) -> IndirectResult:
    method = inputs.spec.method
    if method in _OF_DEATHS:
        work, of_one, of_two = _OF_DEATHS[method]
        registers = [register_of(inputs, sex) for sex in inputs.sexes(Kind.DEATHS, Kind.POPULATION)]
        fits, title = (
            [work(inputs, own) for own in registers],
            of_two if registers[0].years else of_one,
        )
        for register in registers:
            _doubt_the_assumptions(register, inputs.ledger)
        if not registers[0].years:
            inputs.ledger.notes.append(
                "With one census the population must be stable. Where fertility has fallen, or "
                "many have moved, the result is far out; a second census removes that "
                "assumption."
            )
    elif method == Method.NET_MIGRATION:
        fits = [net_migration(inputs, sex) for sex in inputs.sexes(Kind.POPULATION)]
        title = f"Survival ratios, {inputs.spec.direction} (Manual VI)"
    else:
        alone, title = _OF_ONE_FIT[method]
        fits = [alone(inputs)]
    return IndirectResult(title, inputs.data[0].area, tuple(fits), inputs.ledger.footing)


def _doubt_the_assumptions(register: Register, ledger: Ledger) -> None:
    """By signs that go with large errors when the UN's complete deaths are tried."""
    with suppress(InputError):
        found, off_the_line = proposed_balance(register)
        if not register.years and found.intercept < _STABLE_GROWTH:
            ledger.doubt(
                f"{register.sex.label}: the ages imply growth of only {found.intercept:.1%} a "
                "year. If fertility has fallen, one census makes deaths look far less complete "
                "than they are. Add a second census."
            )
        elif off_the_line > _CROOKED:
            ledger.doubt(
                f"{register.sex.label}: the points of growth balance are far from straight, as "
                "with migration or wrong ages. The result may be out by a third. Give the "
                "migrants, or fit the older ages (--ages 35-65)."
            )


def completeness_facts(inputs: EstimateInputs) -> Facts:
    """Of the less complete sex, by whichever method is the kinder."""
    found = []
    for sex in inputs.sexes(Kind.DEATHS, Kind.POPULATION):
        register = register_of(inputs, sex)
        line, off_the_line = proposed_balance(register)
        share = line.completeness
        if share < _WORTH_CHECKING:
            share = max(share, extinct_generations(inputs, register).value(Measure.COMPLETENESS))
        young = register.people[register.ages.x < 15].sum() / register.people.sum()
        whose = {Sex.MALE: "men's", Sex.FEMALE: "women's"}.get(sex, "adults'")
        found.append((share, off_the_line, bool(register.years), 100 * young, whose))
    names = ("death_completeness", "balance_scatter", "deaths_between_censuses", "percent_young")
    return known(**dict(zip((*names, "whose_deaths"), min(found), strict=True)))


def made_of(result: IndirectResult) -> DataSet | None:
    """The corrected deaths, the fertility rates or the migrants, with the sexes together."""
    parts = [fit.made for fit in result.fits if fit.made]
    if not parts:
        return None
    ages = min((ages_of(own) for own in parts), key=len)
    return replace(
        parts[0],
        name="",
        ages=ages,
        sexes=tuple(own.sexes[0] for own in parts),
        values=np.hstack([regroup_counts(ages_of(own), own.values, ages) for own in parts]),
        notes=" ".join(dict.fromkeys(own.notes for own in parts)),
    )
