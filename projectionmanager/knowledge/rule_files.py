"""Rules as readable files: those that ship, and those that users share."""

import json
import tomllib
from dataclasses import fields, replace
from functools import cache
from pathlib import Path
from typing import Any, get_type_hints

from projectionmanager.knowledge.importing.files.formats import refuse_larger, unreadable
from projectionmanager.knowledge.resources import read_toml, resource
from projectionmanager.knowledge.safe_files import replacing
from projectionmanager.knowledge.store.record_tables import typed
from projectionmanager.model.advice import Rule
from projectionmanager.model.errors import InputError

_LARGEST_FILE = 2 * 2**20
_SHARED_FIELDS = [field.name for field in fields(Rule) if field.name != "built_in"]


@cache
def built_in_rules() -> tuple[Rule, ...]:
    names = sorted(file.name for file in resource("rules").iterdir() if file.name.endswith(".toml"))
    rules = (rule for name in names for rule in _rules(read_toml("rules", name), name))
    return tuple(replace(rule, built_in=True) for rule in rules)


def fact_descriptions() -> dict[str, dict[str, str]]:
    """What each fact means, by subject."""
    return read_toml("facts.toml")


def upgraded(stored: tuple[Rule, ...]) -> tuple[Rule, ...]:
    """Today's built-in rules, with the user's own edits, additions and switches kept."""
    own = {rule.name: rule for rule in stored}
    merged = []
    for shipped in built_in_rules():
        rule = own.pop(shipped.name, shipped)
        merged.append(replace(shipped, enabled=rule.enabled) if rule.built_in else rule)
    return (*merged, *(rule for rule in own.values() if not rule.built_in))


def read_rules(path: Path) -> list[Rule]:
    try:
        refuse_larger(path, path.stat().st_size, _LARGEST_FILE, "a file of rules")
        return _rules(tomllib.loads(path.read_text(encoding="utf-8-sig")), path.name)
    except OSError as error:
        raise unreadable(path, error) from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path.name} is not a file of rules: {error}.") from error


def _rules(document: dict[str, Any], file: str) -> list[Rule]:
    listed = document.get("rule")
    if not isinstance(listed, list) or not all(isinstance(entry, dict) for entry in listed):
        raise InputError(f"{file} holds no rules. Each starts with a line [[rule]].")
    hints, rules = get_type_hints(Rule), []
    for position, entry in enumerate(listed, 1):
        place = f"{file}, rule {entry.get('name', position)}"
        if unknown := entry.keys() - _SHARED_FIELDS:
            raise InputError(
                f"{place}: '{min(unknown)}' is not one of {', '.join(_SHARED_FIELDS)}."
            )
        if not {"name", "condition"} <= entry.keys():
            raise InputError(f"{place}: a rule needs a name and a condition.")
        try:
            values: dict[str, Any] = {key: typed(hints[key], value) for key, value in entry.items()}
        except ValueError as error:
            raise InputError(f"{place}: {error}.") from error
        rules.append(Rule(**values))
    return rules


def write_rules(path: Path, rules: tuple[Rule, ...]) -> None:
    lines = []
    for rule in rules:
        values = {name: getattr(rule, name) for name in _SHARED_FIELDS}
        # A JSON string or boolean is also valid TOML.
        entries = (
            f"{k} = {json.dumps(v, ensure_ascii=False)}"
            for k, v in values.items()
            if v not in (None, "")
        )
        lines += ["[[rule]]", *entries, ""]
    with replacing(path) as draft:
        draft.write_text("\n".join(lines).replace("\x7f", ""), encoding="utf-8")
