"""Noticing that a project's figures are not those that were saved.

A digest is of what the program holds, not of the rows, and leaves out fields at their defaults.
So it outlasts a new format, as long as each new field has a default.
"""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from hashlib import sha256
from numbers import Real
from typing import Any

import numpy as np

from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.time_path import TimePath

Parts = dict[str, tuple[str, object]]  # by key: a name for the user, and the content


def parts_of(project: Project) -> Parts:
    lists = (own.name for own in fields(project) if own.name not in ("items", "altered"))
    return {
        **{str(i): (f"'{item.name}'", item) for i, item in project.items.items()},
        **{name: (f"the {name}", getattr(project, name)) for name in lists},
    }


def _plain(value: Any) -> object:
    """Alike for a value and for what the file gives back of it."""
    if isinstance(value, np.ndarray):
        figures = np.nan_to_num(value, nan=np.inf) + 0.0
        return (
            None if np.isnan(value).all() else sha256(figures.astype("<f8").tobytes()).hexdigest()
        )
    if isinstance(value, TimePath) and not value:
        return None
    if is_dataclass(value):
        given = ((own, _plain(getattr(value, own.name))) for own in fields(value))
        return [(own.name, plain) for own, plain in given if plain != _plain(own.default)]
    if isinstance(value, tuple):
        return list(map(_plain, value))
    if isinstance(value, bytes):
        return sha256(value).hexdigest()
    if isinstance(value, str | date):
        return str(value)
    return float(value) + 0.0 if isinstance(value, Real | np.bool_) else None


def digest(content: object) -> str:
    return sha256(ascii(_plain(content)).encode()).hexdigest()[:32]


def broken(project: Project, stored: Mapping[str, tuple[str, str]]) -> tuple[str, ...]:
    """The names of the parts that were changed, added or removed."""
    parts, empty = parts_of(project), digest(())
    changed = [
        name
        for part, (name, content) in parts.items()
        if stored.get(part, ("", empty))[1] != digest(content)
    ]
    return (
        *changed,
        *(f"{name} (removed)" for part, (name, _) in stored.items() if part not in parts),
    )
