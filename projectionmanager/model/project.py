"""Everything in a project at one moment. An edit makes a new Project, so undo keeps the old one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from projectionmanager.model.advice import Rule
from projectionmanager.model.areas.places import Boundary, Spelling
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.records import SavedMapping
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.estimates.evidence import Verdict
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.scenarios.needs import Need
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.trends import TrendSpec

Item = DataSet | LifeTableSpec | Scenario | TrendSpec | Estimate | EstimateSpec
AnItem = TypeVar("AnItem", DataSet, LifeTableSpec, Scenario, TrendSpec, Estimate, EstimateSpec)

PAPER_SIZES = ("A4", "Letter")


@dataclass(frozen=True)
class Letterhead:
    """What every report of the project carries."""

    office: str = ""
    author: str = ""
    logo: bytes = b""  # a PNG
    paper: str = "A4"


@dataclass(frozen=True, eq=False)
class Project:
    items: Mapping[int, Item] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    needs: tuple[Need, ...] = ()
    letterhead: Letterhead = Letterhead()
    mappings: tuple[SavedMapping, ...] = ()
    spellings: tuple[Spelling, ...] = ()
    boundaries: tuple[Boundary, ...] = ()
    verdicts: tuple[Verdict, ...] = ()
    altered: tuple[str, ...] = ()  # the parts that are not as this program saved them

    def get(self, item_id: int | None, kind: type[AnItem]) -> AnItem:
        item = self.items.get(item_id or 0)
        if not isinstance(item, kind):
            raise InputError("Something that this needs is no longer in the project.")
        return item

    def optional(self, data_id: int | None) -> DataSet | None:
        return None if data_id is None else self.get(data_id, DataSet)

    def all(self, kind: type[AnItem]) -> dict[int, AnItem]:
        return {i: item for i, item in self.items.items() if isinstance(item, kind)}

    def data(self, *kinds: Kind) -> dict[int, DataSet]:
        return {i: data for i, data in self.all(DataSet).items() if data.kind in kinds}

    @property
    def last_id(self) -> int:
        """That of the item added last."""
        return max(self.items, default=0)

    def adding(self, *items: Item) -> "Project":
        """Names are kept distinct, so that lists and legends can be told apart."""
        added = dict(self.items)
        taken = {(type(item), item.name) for item in added.values()}
        for item_id, item in enumerate(items, self.last_id + 1):
            name, copy = item.name, 1
            while (type(item), name) in taken:
                copy += 1
                name = f"{item.name} ({copy})"
            taken.add((type(item), name))
            added[item_id] = item if name == item.name else replace(item, name=name)
        return replace(self, items=added)

    def replacing(self, item_id: int, item: Item) -> "Project":
        if not item.name.strip():
            raise InputError("A name cannot be empty.")
        if item_id in self.closure(item.uses):
            raise InputError(f"'{item.name}' cannot be built on itself.")
        return replace(self, items={**self.items, item_id: item})

    def closure(self, ids: Iterable[int]) -> list[int]:
        """These items and all that they are built on, each after the one that uses it."""
        found = list(dict.fromkeys(ids))
        seen = set(found)
        for item_id in found:
            for used in self.items[item_id].uses:
                if used not in seen:
                    seen.add(used)
                    found.append(used)
        return found

    def dependents(self, ids: Iterable[int]) -> list[int]:
        """All other items that are built on any of these."""
        chosen = set(ids)
        return [i for i in self.items if i not in chosen and chosen.intersection(self.closure([i]))]

    def only(self, ids: Iterable[int]) -> "Project":
        """These items and what they are built on."""
        return replace(self, items={i: self.items[i] for i in sorted(self.closure(ids))})

    def without(self, ids: Iterable[int]) -> "Project":
        """Less these items and all that cannot do without them."""
        gone = set(ids)
        kept = {i: _freed(item, gone) for i, item in self.items.items() if i not in gone}
        broken = [i for i, item in kept.items() if gone.intersection(item.uses)]
        verdicts = tuple(own for own in self.verdicts if own.item_id in kept)
        smaller = replace(self, items=kept, verdicts=verdicts)
        return smaller.without(broken) if broken else smaller


def _freed(item: Item, gone: set[int]) -> Item:
    """What an item can do without: areas and their data, further censuses, and comparisons."""
    if not gone.intersection(item.uses):
        return item
    if isinstance(item, Scenario):
        areas = tuple(plan for plan in item.areas if plan.population_id not in gone)
        areas = areas if any(plan.population_id for plan in areas) else ()
        own = tuple(i for i in item.area_data_ids if areas and i not in gone)
        beside = None if item.beside_id in gone else item.beside_id
        borrowed, evidence = (
            tuple(i for i in ids if i not in gone) for ids in (item.borrowed_ids, item.evidence_ids)
        )
        return replace(
            item,
            areas=areas,
            area_data_ids=own,
            beside_id=beside,
            borrowed_ids=borrowed,
            evidence_ids=evidence,
        )
    if isinstance(item, EstimateSpec) and item.data_ids[0] not in gone:
        table = None if item.life_table_id in gone else item.life_table_id
        return replace(
            item, data_ids=tuple(i for i in item.data_ids if i not in gone), life_table_id=table
        )
    if isinstance(item, LifeTableSpec):
        return replace(
            item, other_census_ids=tuple(i for i in item.other_census_ids if i not in gone)
        )
    if isinstance(item, TrendSpec):
        return replace(
            item,
            census_ids=tuple(i for i in item.census_ids if i not in gone) or item.census_ids,
            reference_id=None if item.reference_id in gone else item.reference_id,
            scenario_id=None if item.scenario_id in gone else item.scenario_id,
        )
    return item
