"""Which of the known places each of a list of names is.

Names are matched within their parent: as the user settled them, then by code, then by spelling,
then by near spelling. No place is matched twice. A near spelling needs less likeness the more
plainly the two lists are of the same places; whatever falls short is left doubtful.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from projectionmanager.knowledge.places.names import (
    are_other_parts,
    is_short_for,
    likeness,
    name_of,
)
from projectionmanager.model.areas.places import Match, Matched, Place, Spelling
from projectionmanager.model.grouping import grouped
from projectionmanager.model.names import folded, same_area

# The likeness needed: alone; when most other names match; and when the lists are also as long.
_SURE, _AMONG_MATCHES, _BY_ELIMINATION = 0.87, 0.8, 0.55
_WORTH_ASKING, _CLEAR_LEAD = 0.6, 0.1
_MOST = 0.5
_MOST_PAIRS = 1_000_000


def matched(
    asked: Iterable[Place], known: Iterable[Place], settled: tuple[Spelling, ...] = ()
) -> Sequence[Match]:
    return _matched(tuple(asked), tuple(known), settled)


@lru_cache(maxsize=32)
def _matched(
    asked: tuple[Place, ...], known: tuple[Place, ...], settled: tuple[Spelling, ...]
) -> Sequence[Match]:
    return tuple(_Matching(asked, known, settled).matches)


def _lineages(known: Sequence[Place]) -> list[tuple[str, ...]]:
    """All that each lies within, where some name their parent alone."""
    names = {own.name for own in known}
    above = {own.name: own.within for own in known if own.within and own.within[0] not in names}
    return [(*above.get("".join(own.within[:1]), ()), *own.within) for own in known]


def is_called(place: Place, text: str) -> bool:
    """By its name, perhaps after those of its parents and a /. A name may itself hold one."""
    return any(same_area(text, " ".join(place.path[i:])) for i in range(len(place.path)))


class _Matching:
    def __init__(
        self, asked: Sequence[Place], known: Sequence[Place], settled: tuple[Spelling, ...]
    ) -> None:
        self._asked, self._known, self._lineages = asked, known, _lineages(known)
        self._names = [name_of(own.name, own.spellings) for own in asked]
        self._known_names = [name_of(own.name, own.spellings) for own in known]
        self.matches = [Match(Matched.FAILED)] * len(asked)
        self._open, self._free = set(range(len(asked))), set(range(len(known)))
        pools = self._pools(settled)
        for spelling in settled:
            self._settle(spelling, pools)
        self._by_code(pools)
        for names, places in pools:
            for strictness in range(3):
                self._by_spelling(names, places, strictness)
        for names, places in pools:
            self._by_likeness(names, places)
        for (only, *others), _ in pools:  # a zone of one state may bear its name
            if not others and only in self._open and self._is_called_as_its_parent(only):
                self._by_spelling([only], range(len(known)), 2)

    def _is_called_as_its_parent(self, name: int) -> bool:
        parent = name_of("".join(self._asked[name].within[-1:]))
        return likeness(self._names[name], parent) >= _SURE

    def _pools(self, settled: tuple[Spelling, ...]) -> list[tuple[list[int], Sequence[int]]]:
        """Names with the places that they may be. Those with the fewest come first."""
        children: dict[str, list[int]] = {}
        for j, lineage in enumerate(self._lineages):
            for parent in set(lineage or [""]):
                children.setdefault(parent, []).append(j)
        parents = [Place(own) for own in sorted(children) if own]
        above = [
            (*own.within, *filter(None, [name.aside]))
            for own, name in zip(self._asked, self._names, strict=True)
        ]
        parent_of: dict[str, str] = {}
        # A level at a time, since no place is matched twice.
        for height in range(1, max(map(len, above), default=0) + 1) if parents else ():
            at_height = ["".join(own[-height:][:1]) for own in above]
            below = grouped(range(len(above)), at_height.__getitem__)
            found = dict(
                zip(below, matched(list(map(Place, below)), parents, settled), strict=True)
            )
            free = set(range(len(parents))) - {own.found for own in found.values()}
            for name, match in found.items():
                likely = (
                    [match.found]
                    if match.found is not None
                    else [
                        j
                        for j in free
                        if name
                        and self._may_hold(
                            name, parents[j].name, below[name], children[parents[j].name]
                        )
                    ]
                )
                if len(likely) == 1:
                    parent_of[name] = parents[likely[0]].name
        groups = grouped(
            range(len(above)),
            lambda i: next((parent_of[own] for own in reversed(above[i]) if own in parent_of), ""),
        )
        return [
            (
                groups[own],
                [*children[own], *children.get("", ())] if own else range(len(self._known)),
            )
            for own in sorted(
                groups, key=lambda parent: len(children[parent]) if parent else np.inf
            )
        ]

    def _may_hold(self, written: str, parent: str, names: list[int], places: list[int]) -> bool:
        """A parent's name need only be near, if most of the areas in it bear that out."""
        one, other = name_of(written), name_of(parent)
        if are_other_parts(one, other) or not (
            likeness(one, other) >= _WORTH_ASKING or is_short_for(one, other)
        ):
            return False
        held = {form for j in places for form in self._known_names[j].forms[2]}
        return sum(bool(self._names[i].forms[2] & held) for i in names) >= _MOST * len(names)

    def _take(self, name: int, place: int | None, how: Matched) -> None:
        self.matches[name] = Match(how, place)
        self._open.discard(name)
        self._free.discard(place)

    def _settle(self, spelling: Spelling, pools: list[tuple[list[int], Sequence[int]]]) -> None:
        for written, meant in ((spelling.name, spelling.means), (spelling.means, spelling.name)):
            for names, places in pools:
                for i in (own for own in names if written and is_called(self._asked[own], written)):
                    found = [j for j in places if meant and is_called(self._known[j], meant)]
                    if len(found) == 1:
                        self._take(i, found[0], Matched.SETTLED)
                    elif not meant and all(
                        self._known[j].name != self._asked[i].name for j in places
                    ):
                        self._take(i, None, Matched.SETTLED)

    def _by_code(self, pools: list[tuple[list[int], Sequence[int]]]) -> None:
        """Two offices may number the same places differently, so the names must bear codes out."""
        pairs = []
        for names, places in pools:
            coded = grouped(places, lambda j: _code(self._known[j].code))
            for i in self._open.intersection(names):
                code = _code(self._asked[i].code or self._asked[i].name)
                if code and len(coded.get(code, ())) == 1:
                    pairs.append((i, coded[code][0]))
        named = [(i, j) for i, j in pairs if self._asked[i].code]
        agreeing = sum(likeness(self._names[i], self._known_names[j]) > 0.5 for i, j in named)
        spelt = {form for own in self._known_names for form in own.forms[1]}
        for i, j in pairs:
            own, other = self._names[i], self._known_names[j]
            is_another = own.forms[1] & spelt and not own.forms[2] & other.forms[2]
            trusted = agreeing > _MOST * len(named) or not self._asked[i].code
            if trusted and j in self._free and not is_another:
                self._take(i, j, Matched.CODE)

    def _at_usual_level(self, names: list[int], places: set[int]) -> set[int]:
        """A state or the town in it: those at the level of most matches, or else the highest."""
        found = (self.matches[i].found for i in names)
        levels = Counter(len(self._lineages[j]) for j in found if j is not None)
        usual = min(
            (len(self._lineages[j]) for j in places), key=lambda own: (-levels[own], own), default=0
        )
        return {j for j in places if len(self._lineages[j]) == usual}

    def _by_spelling(self, names: list[int], places: Sequence[int], strictness: int) -> None:
        by_form: dict[str, set[int]] = {}
        for j in self._free.intersection(places) if self._open.intersection(names) else ():
            for form in self._known_names[j].forms[strictness]:
                by_form.setdefault(form, set()).add(j)
        found = {
            i: set[int]().union(
                *(by_form.get(form, ()) for form in self._names[i].forms[strictness])
            )
            for i in names
            if i in self._open
        }
        claims = Counter(j for own in found.values() for j in own)
        for i in sorted((i for i in found if found[i]), key=lambda i: len(found[i])):
            roots = {root for j in found[i] for root in self._lineages[j][:1]}
            comparable = len(found[i]) > 1 >= len(roots)  # levels are counted from one root
            own = self._at_usual_level(names, found[i]) if comparable else found[i]
            if len(own) == claims[min(own)] == 1:
                self._take(i, min(own), Matched.SPELLING)
            else:  # namesakes
                self.matches[i] = Match(Matched.DOUBTFUL, min(own))
                self._open.discard(i)

    def _by_likeness(self, names: list[int], places: Sequence[int]) -> None:
        left = sorted(self._open.intersection(names))
        free = sorted(self._at_usual_level(names, self._free.intersection(places)) if left else ())
        if not 0 < len(left) * len(free) <= _MOST_PAIRS:
            return
        needed = _AMONG_MATCHES if len(left) != len(free) else _BY_ELIMINATION
        needed = needed if len(left) <= _MOST * len(names) else _SURE
        scores, parted = (
            np.array([[compare(self._names[i], self._known_names[j]) for j in free] for i in left])
            for compare in (likeness, are_other_parts)
        )
        for row in np.argsort(-scores.max(axis=1), kind="stable"):
            column = int(scores[row].argmax())
            rivals = np.append(np.delete(scores[row], column), np.delete(scores[:, column], row))
            lead = scores[row, column] - rivals.max(initial=0)
            if scores[row, column] >= needed and lead >= _CLEAR_LEAD and not parted[row, column]:
                self._take(left[row], free[column], Matched.NEAR)
                scores[row], scores[:, column] = -1, -1
        for row, column in enumerate((scores - parted / 2).argmax(axis=1)):
            if scores[row, column] >= (0 if needed == _BY_ELIMINATION else _WORTH_ASKING):
                self.matches[left[row]] = Match(Matched.DOUBTFUL, free[column])


def _code(text: str) -> str:
    return folded(text).replace(" ", "").lstrip("0")
