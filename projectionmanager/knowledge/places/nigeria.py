"""What is known of Nigeria: its states without any pack, and its LGAs with one."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from projectionmanager.knowledge import packs
from projectionmanager.knowledge.resources import read_toml
from projectionmanager.model.ages import Ages
from projectionmanager.model.areas.places import Boundary, Place
from projectionmanager.model.arrays import FloatArray, frozen

NATION = Place("Nigeria", code="NG", level="country")
CENSUS_YEAR, PROJECTION_YEAR = 2006, 2022
AGES = Ages.regular(5, 80)


class State(NamedTuple):
    place: Place
    census: FloatArray  # [sex]
    projected: FloatArray  # [sex]
    under_15: float
    over_64: float
    earlier_tfr: float
    tfr: float


def credit(name: str) -> str:
    return str(read_toml("nigeria.toml")["credits"][name])


@cache
def states() -> tuple[State, ...]:
    known = read_toml("nigeria.toml")
    return tuple(
        State(
            with_spellings(Place(name, NATION.path, code, "state")),
            frozen(figures[:2]),
            frozen(figures[2:4]),
            *figures[4:],
        )
        for code, name, *figures in known["states"]
    )


def history() -> dict[str, list[float]]:
    return dict(read_toml("nigeria.toml")["history"])


def has_pack() -> bool:
    return packs.packs()[packs.NIGERIA].installed


def _listed() -> Iterator[tuple[str, str, str]]:
    if has_pack():
        arrays = packs.arrays_of(packs.NIGERIA)
        yield from zip(
            *(arrays[own].tolist() for own in ("names", "parents", "codes")), strict=True
        )


def lgas() -> list[Place]:
    """None without the pack."""
    return [
        Place(name, (NATION.name, parent), code, "LGA")
        for name, parent, code in _listed()
        if parent != NATION.name
    ]


def people_by_code() -> dict[str, FloatArray]:
    """[sex, age]: the states in 2022, and the LGAs that have figures in 2020."""
    people = packs.arrays_of(packs.NIGERIA)["people"] if has_pack() else ()
    return {
        code: own
        for (*_, code), own in zip(_listed(), people, strict=True)
        if np.isfinite(own).all()
    }


def boundaries() -> list[Boundary]:
    if not has_pack():
        return []
    arrays = packs.arrays_of(packs.NIGERIA)
    outlines = np.split(arrays["outlines"], arrays["outline_ends"][:-1])
    return [
        Boundary(*own, "Office of the Surveyor General, through OCHA", outline.tobytes())
        for own, outline in zip(_listed(), outlines, strict=True)
    ]


def with_spellings(place: Place) -> Place:
    others = read_toml("nigeria.toml")["spellings"].get(place.name)
    return replace(place, spellings=tuple(others)) if others else place
