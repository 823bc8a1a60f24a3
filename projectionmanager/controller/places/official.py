"""Nigeria's two totals, the National Population Commission's and the UN's, and how they differ."""

from dataclasses import replace
from enum import StrEnum

from projectionmanager.controller.places import nigeria
from projectionmanager.controller.places.borrowing import with_rates_of
from projectionmanager.controller.scenarios.results import projection
from projectionmanager.knowledge.places.nigeria import NATION
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.lineage import AT_UN_TOTAL, BORROWED, is_borrowed
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario

_SCALED = ", scaled to the UN's total"


class Total(StrEnum):
    NPC = "npc"
    UN = "un"


def total_of(base: DataSet) -> Total | None:
    """None unless it is one of the Commission's figures."""
    if base.source.recipe == AT_UN_TOTAL:
        return Total.UN
    return Total.NPC if is_borrowed(base) and base.code and not base.source.made_from else None


def _un_over_official() -> float:
    """The two are of different years, so the Commission's is first projected to the UN's."""
    un, made = nigeria.un_population(), Project().adding(nigeria.populations()[NATION])
    made = with_rates_of(made.adding(Scenario("Official", 1, int(un.years[0]), step=1)), 2, NATION)
    return round(float(un.everyone()[0] / projection(made, 2).projection.totals[-1]), 3)


def with_total(project: Project, scenario_id: int, total: Total) -> Project:
    base_id = project.get(scenario_id, Scenario).base_id
    base = project.get(base_id, DataSet)
    if (now := total_of(base)) is None:
        raise InputError("--total needs a base from Nigeria's official figures (--place).")
    if now == total:
        return project
    credit, at_un = base.source.credit.removesuffix(_SCALED), total == Total.UN
    source = replace(
        base.source, credit=credit + _SCALED * at_un, recipe=AT_UN_TOTAL if at_un else BORROWED
    )
    values = base.values * _un_over_official() ** (1 if at_un else -1)
    return project.replacing(base_id, replace(base, values=values, source=source))


def which_total(base: DataSet) -> str:
    if not (total := total_of(base)):
        return ""
    gap = f"{_un_over_official() - 1:.1%}"
    return (
        f"The base is the National Population Commission's, raised by {gap} to the UN's total."
        if total == Total.UN
        else (
            f"The base is the National Population Commission's. The UN's total is {gap} higher "
            "(--total un)."
        )
    ) + (
        " Neither is a count: the Commission carries the 2006 census forward with rates "
        "of its own, "
        "whereas the UN puts the population of 2006 above that census and uses its own rates."
    )
