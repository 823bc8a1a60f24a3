"""Age groups."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from projectionmanager.model.arrays import FloatArray, frozen
from projectionmanager.model.errors import InputError

OLDEST_AGE = 130


@dataclass(frozen=True)
class Ages:
    """Groups that follow one another with no gap. The last stops at `end`, or is open."""

    starts: tuple[int, ...]
    end: int | None = None

    def __post_init__(self) -> None:
        if not self.starts:
            raise InputError("There are no age groups.")
        if self.starts[0] < 0 or self.starts[-1] > OLDEST_AGE:
            raise InputError(f"Ages must lie between 0 and {OLDEST_AGE}.")
        for earlier, later in pairwise(self.bounds):
            if later <= earlier:
                raise InputError(f"Ages must rise, but {later} follows {earlier}.")

    @classmethod
    def regular(cls, width: int, open_age: int, first: int = 0) -> "Ages":
        return cls(tuple(range(first, open_age + 1, width)))

    @classmethod
    def abridged(cls, open_age: int) -> "Ages":
        """0, 1-4, 5-9 and so on."""
        return cls((0, 1, *range(5, open_age + 1, 5)))

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def is_open(self) -> bool:
        return self.end is None

    @property
    def bounds(self) -> tuple[int, ...]:
        """Every exact age at which a group starts or stops."""
        return self.starts if self.end is None else (*self.starts, self.end)

    @cached_property
    def x(self) -> FloatArray:
        """The first age of each group."""
        return frozen(self.starts)

    @cached_property
    def n(self) -> FloatArray:
        """The years in each group; infinite for the open one."""
        return frozen(np.diff([*self.starts, np.inf if self.end is None else self.end]))

    @cached_property
    def widths(self) -> tuple[int | None, ...]:
        return tuple(int(n) if np.isfinite(n) else None for n in self.n)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(map(age_label, self.starts, self.widths))

    @property
    def is_single_year(self) -> bool:
        return len(self) > 1 and all(width in (1, None) for width in self.widths)

    def describe(self) -> str:
        return f"{len(self)} age groups, {self.labels[0]} to {self.labels[-1]}"


def age_label(start: int, width: int | None) -> str:
    if width is None:
        return f"{start}+"
    return str(start) if width == 1 else f"{start}-{start + width - 1}"


CHILDBEARING = Ages(tuple(range(15, 50, 5)), end=50)


class AgeRange(NamedTuple):
    first: int
    last: int | None  # included; None for all who are older

    @classmethod
    def parse(cls, text: str) -> "AgeRange":
        found = re.fullmatch(
            r"(\d+)(?:(\+)|(?:-|to)(\d+))?", re.sub("[‐-―−]", "-", str(text)).replace(" ", "")
        )
        first, last = (int(found[1]), int(found[3] or found[1])) if found else (1, 0)
        if not (found and first <= last <= OLDEST_AGE):
            raise InputError(f"'{text}' is not a range of ages. Write it as 6-11, 18 or 65+.")
        return cls(first, None if found[2] else last)

    @property
    def width(self) -> int | None:
        return None if self.last is None else self.last + 1 - self.first

    def __str__(self) -> str:
        return age_label(self.first, self.width)
