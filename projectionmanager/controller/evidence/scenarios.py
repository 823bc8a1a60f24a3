"""A scenario beside the evidence, and its levels set from it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from projectionmanager.controller import reference
from projectionmanager.controller.evidence.pieces import evidence, with_all_estimates
from projectionmanager.controller.places.locating import is_nigerian, located
from projectionmanager.controller.scenarios.results import projection
from projectionmanager.inference.estimates.evidence import (
    going_on,
    model_levels,
    on_line,
    years_on_line,
)
from projectionmanager.inference.life_tables.life_table import for_sexes, life_table
from projectionmanager.inference.life_tables.models import log_quadratic
from projectionmanager.inference.life_tables.regrouping import regroup_table
from projectionmanager.inference.scenarios.base import base_of
from projectionmanager.knowledge import constants, packs
from projectionmanager.knowledge.places import nigeria
from projectionmanager.knowledge.places.nigeria import NATION
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.evidence import RobustLine, Topic
from projectionmanager.model.indirect import Trace
from projectionmanager.model.life_tables import Basis, LifeTable, LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.scenarios.time_path import NO_PATH, TimePath
from projectionmanager.model.sex import TWO_SEXES


def scenarios_of(project: Project, area: str) -> dict[int, Scenario]:
    return {
        i: own
        for i, own in project.all(Scenario).items()
        if not area or project.get(own.base_id, DataSet).area in ("", area)
    }


def _levels_in(table: LifeTable, topic: Topic) -> FloatArray | None:
    if table.sexes not in (TWO_SEXES, (topic.sex,)):
        return None
    own = regroup_table(for_sexes(table, (topic.sex,)), Ages((0, 5, 15, 60)))
    return own.dying_between(*((0, 5) if topic == Topic.CHILDREN else (15, 60)))[:, 0]


def scenario_path(project: Project, scenario_id: int, topic: Topic) -> Trace | None:
    with suppress(InputError):  # its own page says why
        result = projection(project, scenario_id)
        levels = (
            result.projection.components.tfr
            if topic == Topic.FERTILITY
            else _levels_in(result.mortality, topic)
        )
        if levels is not None:
            return Trace(
                result.name, result.grid.period_starts + max(result.grid.step, 1) / 2, levels
            )
    return None


def un_series(project: Project, area: str, topic: Topic) -> Trace | None:
    """Of the area's country. With no pack, only Nigeria's fertility is known."""
    scenarios = scenarios_of(project, area).values()
    names = [*(own.un_country for own in scenarios), *(own.place for own in scenarios), area]
    for name in filter(None, names):
        with suppress(InputError):
            place = located(name)
            country = NATION.name if is_nigerian(place) else place.name
            if not reference.has_world_data():
                history = nigeria.history()
                known = Trace(
                    "UN, Nigeria", np.add(history["years"], 3.0), np.array(history["tfr"])
                )
                return known if topic == Topic.FERTILITY else None
            world = packs.world_data()
            at = reference.locate(world, country)
            table = life_table(world.MORTALITY_AGES, TWO_SEXES, world.mx[at])
            levels = world.tfr[at] if topic == Topic.FERTILITY else _levels_in(table, topic)
            assert levels is not None
            return Trace(f"UN, {country}", np.add(reference.BASE_YEARS, 3.0), levels)
    return None


def _lines(project: Project, scenario: Scenario) -> tuple[dict[Topic, RobustLine], float]:
    base = base_of(scenario, project.get(scenario.base_id, DataSet))
    return {
        topic: own.line for topic, own in evidence(project, base.area).items() if own.line
    }, base.years[0]


def _citing(project: Project, scenario: Scenario, topics: Iterable[Topic]) -> Scenario:
    found = evidence(project, project.get(scenario.base_id, DataSet).area)
    pieces = [own for topic in topics for own in found[topic].pieces]
    kept = set(scenario.evidence_ids) - {own.item_id for own in pieces}
    return replace(
        scenario, evidence_ids=tuple(sorted(kept | {own.item_id for own in pieces if own.trusted}))
    )


def _said(scenario: Scenario, what: str, year: float, level: str) -> str:
    kept = (
        line
        for line in scenario.notes.splitlines()
        if not line.startswith(f"{what} follows the evidence")
    )
    new = (
        f"{what} follows the evidence up to {year:g}, when {level}. It then goes on as the "
        "world's countries have."
    )
    return "\n".join((*kept, new))


def with_fertility_from_evidence(project: Project, scenario_id: int) -> Project:
    scenario = _citing(project, project.get(scenario_id, Scenario), [Topic.FERTILITY])
    lines, start = _lines(project, scenario)
    if not (line := lines.get(Topic.FERTILITY)):
        raise InputError("No dated estimate of fertility is trusted. Make or tick one.")
    known = years_on_line([line], start)
    years, logs = going_on(
        constants.world_history().log_tfr, known, np.log(on_line(line, known)), scenario.end_year
    )
    notes = _said(scenario, "Fertility", known[-1], f"the TFR is {on_line(line, known)[-1]:.2f}")
    return project.replacing(
        scenario_id,
        replace(scenario, tfr=TimePath.of(years, np.exp(logs).round(2), 1), notes=notes),
    )


def with_mortality_from_evidence(project: Project, scenario_id: int) -> Project:
    """The log-quadratic model, at the lines of child and adult mortality."""
    scenario = _citing(project, project.get(scenario_id, Scenario), tuple(Topic)[1:])
    lines, start = _lines(project, scenario)
    lines.pop(Topic.FERTILITY, None)
    if not lines:
        raise InputError("No dated estimate of mortality is trusted. Make or tick one.")
    known, model = years_on_line(list(lines.values()), start), constants.log_quadratic()
    own = None if Topic.CHILDREN in lines else scenario_path(project, scenario_id, Topic.CHILDREN)
    levels = model_levels(model, lines, known, own)
    e0 = np.array(
        [
            [
                life_table(model.ages, (one.sex,), log_quadratic(model, one)[None]).e0[0]
                for one in both
            ]
            for both in levels
        ]
    )
    years, mean = going_on(constants.world_history().e0, known, e0.mean(axis=1), scenario.end_year)
    half_gap = np.interp(years, known, np.diff(e0).ravel()) / 2
    nearest = int(np.abs(known - start).argmin())
    area = project.get(scenario.base_id, DataSet).area
    table = LifeTableSpec(
        "Life table from the evidence",
        Basis.LOG_QUADRATIC,
        levels=levels[nearest],
        area=area,
        year=float(known[nearest]),
    )
    earlier = project.all(LifeTableSpec).get(scenario.life_table_id or 0)
    if earlier and earlier.name.startswith(table.name) and scenario.life_table_id:
        project, table_id = (
            project.replacing(scenario.life_table_id, replace(table, name=earlier.name)),
            scenario.life_table_id,
        )
    else:
        project, table_id = project.adding(table), project.last_id + 1
    changed = replace(
        scenario,
        life_table_id=table_id,
        e0_male=TimePath.of(years, (mean - half_gap).round(1), 1),
        e0_female=TimePath.of(years, (mean + half_gap).round(1), 1),
        e0_both=NO_PATH,
        shifting_patterns=True,
        notes=_said(scenario, "Mortality", known[-1], f"e0 is {e0[-1].mean():.1f}"),
    )
    return project.replacing(scenario_id, changed)


def with_all_evidence(project: Project, scenario_id: int) -> Project:
    """Whichever of fertility and mortality the data can tell."""
    scenario = project.get(scenario_id, Scenario)
    project = with_all_estimates(project, project.get(scenario.base_id, DataSet).area)
    if not (lines := _lines(project, scenario)[0]):
        raise InputError(
            "The data give no dated estimate of fertility or mortality (--from-evidence)."
        )
    if Topic.FERTILITY in lines:
        project = with_fertility_from_evidence(project, scenario_id)
    return (
        with_mortality_from_evidence(project, scenario_id)
        if lines.keys() - {Topic.FERTILITY}
        else project
    )
