"""The published and fitted constants in resources/."""

from functools import cache
from typing import Any

import numpy as np

from projectionmanager.knowledge.resources import read_toml
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, frozen
from projectionmanager.model.constants import LevelModel, LogQuadratic, WorldHistory
from projectionmanager.model.scenarios.needs import Counted, Need
from projectionmanager.model.scenarios.time_path import TimePath
from projectionmanager.model.sex import TWO_SEXES, Sex


@cache
def log_quadratic() -> LogQuadratic:
    published = read_toml("log_quadratic.toml")
    male, female = (frozen([published[sex][name] for name in "abcv"]) for sex in TWO_SEXES)
    coefficients = {Sex.MALE: male, Sex.FEMALE: female, Sex.BOTH: (male + female) / 2}
    return LogQuadratic(Ages(tuple(published["ages"])), coefficients)


def indirect(*keys: str) -> FloatArray:
    """A table of an indirect method, as [coefficient, age]."""
    found: Any = read_toml("manual_x.toml") | read_toml("indirect.toml")
    for key in keys:
        found = found[key]
    return frozen(list(found.values()))


def trussell_families() -> tuple[str, ...]:
    return tuple(read_toml("manual_x.toml")["trussell"])


@cache
def world_history() -> WorldHistory:
    def read(name: str, value: Any) -> Any:
        if isinstance(value, dict):
            return LevelModel(**{key: read(key, own) for key, own in value.items()})
        if name == "mortality_ages":
            return Ages(tuple(value))
        return np.array(value) if isinstance(value, list) else value

    fitted = read_toml("world_history.toml")
    return WorldHistory(**{name: read(name, value) for name, value in fitted.items()})


@cache
def default_needs() -> tuple[Need, ...]:
    def need(given: dict[str, Any]) -> Need:
        ratio = TimePath(((2025, given.get("ratio", 1.0)),))
        counted, sex = Counted(given.get("counted", "people")), Sex(given.get("sex", "both"))
        values: dict[str, Any] = given | {"ratio": ratio, "counted": counted, "sex": sex}
        return Need(**values)

    return tuple(map(need, read_toml("needs.toml")["need"]))
