"""Forward chaining: rules fire, and add facts for other rules, until nothing changes."""

import difflib
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter

from projectionmanager.inference.advice import conditions
from projectionmanager.model.advice import Advice, Fact, Finding, Rule, Severity
from projectionmanager.model.errors import InputError


def check_rule(rule: Rule, measured: Collection[str], concluded: Collection[str]) -> None:
    """Raise an error that says what is wrong with a rule, if anything is."""
    if not rule.name.strip():
        raise InputError("The rule needs a name.")
    known = [*measured, *concluded, rule.concludes]
    texts = " ".join((rule.message, rule.why, rule.advice))
    shown = (found[1] for found in conditions.PLACEHOLDER.finditer(texts))
    for name in (*conditions.facts_in(rule.condition), *shown):
        if name not in known:
            alike = difflib.get_close_matches(name, known, 1)
            raise InputError(
                f"There is no fact '{name}'." + f" Did you mean '{''.join(alike)}'?" * bool(alike)
            )
    if rule.concludes and (not rule.concludes.isidentifier() or rule.concludes in measured):
        raise InputError(
            "A conclusion must be a new name of letters and underscores, such as ages_rough."
        )
    if not rule.concludes and not rule.message.strip():
        raise InputError("The rule needs a conclusion, a message, or both.")


@lru_cache(maxsize=4)
def _causes_first(rules: tuple[Rule, ...]) -> Sequence[Rule]:
    """So that 'not x' is asked only after every rule that could conclude x has had its turn."""
    causes = {
        i: [
            j
            for j, cause in enumerate(rules)
            if cause.concludes in conditions.facts_in(rule.condition)
        ]
        for i, rule in enumerate(rules)
    }
    try:
        return [rules[i] for i in TopologicalSorter(causes).static_order()]
    except CycleError:
        return rules


def advise(subject: str, measured: Mapping[str, Fact], rules: Sequence[Rule]) -> Advice:
    facts: dict[str, Fact] = {rule.concludes: False for rule in rules if rule.concludes}
    facts.update(measured)
    usable, findings = [], []
    for rule in (rule for rule in rules if rule.enabled):
        try:
            conditions.parse(rule.condition)
            usable.append(rule)
        except InputError as error:
            message = f"The rule '{rule.name}' cannot be read. {error}"
            findings.append(
                Finding(rule.name, Severity.ERROR, message, "", "Edit or disable it.", "", None, ())
            )

    chains: dict[str, tuple[str, ...]] = {}
    waiting = list(_causes_first(tuple(usable)))
    while rule_ready := next((r for r in waiting if conditions.holds(r.condition, facts)), None):
        waiting.remove(rule_ready)
        because = _because(rule_ready, facts, chains)
        if rule_ready.concludes:
            facts[rule_ready.concludes] = True
            chains[rule_ready.concludes] = chains.get(rule_ready.concludes, ()) + because
        if rule_ready.message:
            findings.append(_finding(rule_ready, facts, because))

    position = {rule.name: i for i, rule in enumerate(rules)}
    findings.sort(key=lambda found: (list(Severity).index(found.severity), position[found.rule]))
    reached = {name: value for name, value in facts.items() if name in measured or value}
    return Advice(subject, reached, tuple(findings))


def _because(
    rule: Rule, facts: Mapping[str, Fact], chains: Mapping[str, tuple[str, ...]]
) -> tuple[str, ...]:
    names = conditions.facts_in(rule.condition)
    values = ", ".join(
        f"{name} = {conditions.shown(facts[name])}" for name in names if name in facts
    )
    step = f"Rule {rule.name}: {' '.join(rule.condition.split())}" + f" (here {values})" * bool(
        values
    )
    step += f", so {rule.concludes}." if rule.concludes else "."
    return (*dict.fromkeys(earlier for name in names for earlier in chains.get(name, ())), step)


def _finding(rule: Rule, facts: Mapping[str, Fact], because: tuple[str, ...]) -> Finding:
    message, why, advice = (
        conditions.filled_in(text, facts) for text in (rule.message, rule.why, rule.advice)
    )
    return Finding(
        rule.name, rule.severity, message, why, advice, rule.source, rule.remedy, because
    )
