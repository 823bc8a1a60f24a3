"""The projected areas of a scenario."""

from dataclasses import dataclass, field
from functools import cached_property

from projectionmanager.model.areas.hierarchy import SEPARATOR, AreaPath, distinct_names
from projectionmanager.model.footing import Footing
from projectionmanager.model.scenarios.projection import Projection


@dataclass(frozen=True, eq=False)
class AreasResult:
    """The areas of a scenario. The projection's first axis follows `paths`; none holds another."""

    whole: str
    paths: tuple[tuple[str, ...], ...]  # below the whole, the largest area first
    projection: Projection
    ages_estimated: tuple[bool, ...]
    notes: tuple[str, ...] = ()
    footing: Footing = field(default_factory=Footing)
    own_rates: tuple[str, ...] = ()  # those of fertility, mortality and migration that differ

    @cached_property
    def members(self) -> dict[AreaPath, list[int]]:
        """The places in `paths` of all that the whole, each zone and each area is made of."""
        found: dict[AreaPath, list[int]] = {}
        for position, path in enumerate(self.paths):
            for depth in range(len(path) + 1):
                found.setdefault(path[:depth], []).append(position)
        return found

    def inside(self, area: AreaPath, depth: int = 1) -> list[AreaPath]:
        """The areas so many levels below this one, or the smallest where there are fewer."""
        members = self.members.get(area, ())
        return [
            own
            for own in dict.fromkeys(self.paths[i][: len(area) + depth] for i in members)
            if own != area
        ]

    @cached_property
    def names(self) -> dict[tuple[str, ...], str]:
        """An area that is called as the whole is stands after it, as in Kano / Kano."""
        names = distinct_names((*self.zones, *self.paths))
        return {
            path: SEPARATOR.join((self.whole, *path)) if name == self.whole else name
            for path, name in names.items()
        }

    @property
    def zones(self) -> tuple[tuple[str, ...], ...]:
        """The areas that hold others."""
        return tuple(dict.fromkeys(p[:depth] for p in self.paths for depth in range(1, len(p))))
