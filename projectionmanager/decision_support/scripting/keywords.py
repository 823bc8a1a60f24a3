"""From the keywords of a call, or the options of a command, to typed requests.

A field of a request is a keyword of the same name, so a new field needs nothing here.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from enum import StrEnum
from math import isfinite
from os import PathLike
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from projectionmanager.model.ages import AgeRange
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import Coverage, HandRange, ReadOptions
from projectionmanager.model.data.records import Correction, Recode
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.scenarios.time_path import ANY_YEAR, TimePath
from projectionmanager.model.sex import Sex

Filled = TypeVar("Filled")

_OF_THE_WINDOW = ("opened", "selected")


def keywords_of(kind: Any) -> dict[str, Any]:
    """The type of each keyword that a dataclass takes."""
    hints = {own.name: get_type_hints(kind)[own.name] for own in fields(kind)}
    return {name: hint for name, hint in hints.items() if name not in _OF_THE_WINDOW}


def filled(kind: type[Filled], keywords: dict[str, Any]) -> Filled:
    """Take this dataclass's own from among the keywords. None leaves a field as it is."""
    values = {}
    for name, hint in keywords_of(kind).items():
        if hint is ReadOptions:
            values[name] = filled(ReadOptions, keywords)
        elif (value := keywords.pop(name, None)) is not None:
            values[name] = _as(hint, value, name.replace("_", "-"))
    return kind(**values)


def _as(hint: Any, value: Any, option: str) -> Any:
    if get_origin(hint) is tuple:
        return _as_tuple(get_args(hint), value, option)
    is_union = get_origin(hint) in (UnionType, Union)
    kinds = [own for own in get_args(hint) if own is not NoneType] if is_union else [hint]
    if choices := [choice for kind in kinds for choice in _choices(kind)]:
        if value not in choices:
            raise ChoiceNeeded(f"There is no {option} '{value}'.", option, choices)
        return choices[choices.index(value)]
    try:
        return _READERS.get(kinds[0], kinds[0])(value)
    except (TypeError, ValueError):
        raise InputError(f"--{option} cannot be {value!r}.{_FORMS.get(kinds[0], '')}") from None


def _as_tuple(parts: tuple[Any, ...], value: Any, option: str) -> tuple[Any, ...]:
    if isinstance(value, Mapping) and option == "missing":
        value = [
            f"{name}={code}"
            for name, codes in value.items()
            for code in _as_tuple(parts, codes, "")
        ]
    elif isinstance(value, Mapping) and option == "recode":
        value = [(name, *pair) for name, meanings in value.items() for pair in meanings.items()]
    elif isinstance(value, Mapping):
        value = value.items()
    elif isinstance(value, str | PathLike) or not isinstance(value, Iterable):
        value = (value,)
    values = tuple(value)
    hints = parts[:1] * len(values) if parts[-1] is ... else parts
    if len(hints) != len(values):
        raise InputError(f"--{option} takes pairs of a name and a value.")
    return tuple(_as(hint, own, option) for hint, own in zip(hints, values, strict=True))


def _choices(kind: Any) -> list[str]:
    if get_origin(kind) is Literal:
        return list(get_args(kind))
    return list(kind) if issubclass(kind, StrEnum) else []


def _number(value: Any) -> float:
    if not isfinite(number := float(value)):
        raise ValueError
    return number


def _whole(value: Any) -> int:
    if (number := _number(value)) % 1:
        raise ValueError
    return int(number)


def _path(value: Any) -> TimePath:
    """From 4.5, from {2025: 4.5, 2050: 3}, or from the text 2025:4.5,2050:3."""
    if isinstance(value, str) and ":" in value:
        years, values = zip(*(point.split(":") for point in value.split(",")), strict=True)
        return TimePath.of(years, values)
    points = dict(value.items()) if hasattr(value, "items") else {ANY_YEAR: value}
    return TimePath.of(points, points.values())


def _hand_range(text: str) -> HandRange:
    meaning, ranges = text.split("=")
    (kind, *more), (ages, values) = meaning.strip().split(","), ranges.strip().split(",")
    sex = Sex(more[0] if more else "both")
    return HandRange(ages, values, Kind(kind), sex, float(more[1]) if more[1:] else None)


_READERS: dict[Any, Callable[[Any], Any]] = {
    float: _number,
    int: _whole,
    TimePath: _path,
    HandRange: _hand_range,
    AgeRange: AgeRange.parse,
    Coverage: Coverage.parse,
    Recode: Recode.parse,
    Correction: Correction.parse,
}
_FORMS = {
    float: " It takes a number.",
    int: " It takes a whole number.",
    TimePath: " Write one number, or points such as 2025:4.5,2050:3.",
    Coverage: " Write a number of years, or a kind and one: net_migration=5.",
    Correction: " Write it as CELLS=MEANING, such as B=area or C2:C20=deaths,female.",
    Recode: " Write it as COLUMN:VALUE=MEANING, such as died:2=no.",
    HandRange: " Write it as population,male,2007=A8:A24,D8:D24.",
}
