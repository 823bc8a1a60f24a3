"""Putting data sets together into life tables, scenarios and trends, as a user would expect."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from projectionmanager.controller import deriving, preparing
from projectionmanager.controller.scenario_inputs import ScenarioInputs
from projectionmanager.knowledge import constants, rule_files
from projectionmanager.model.data_set import DataSet
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.hierarchy import leaves
from projectionmanager.model.kinds import MORTALITY_KINDS, Kind
from projectionmanager.model.life_table import Basis, LifeTableSpec
from projectionmanager.model.names import same_area
from projectionmanager.model.project import Project
from projectionmanager.model.scenario import AreaPlan, Scenario
from projectionmanager.model.sex import Sex
from projectionmanager.model.time_path import TimePath
from projectionmanager.model.trend import TrendSpec

USUAL_HORIZON = 25


def new_project(data_sets: Sequence[DataSet] = ()) -> Project:
    return Project(rules=rule_files.built_in_rules(), needs=constants.default_needs()).adding(
        *data_sets
    )


def is_same_area(one: DataSet, other: DataSet) -> bool:
    depth = min(len(one.area_path), len(other.area_path))
    pairs = zip(one.area_path[-depth:], other.area_path[-depth:], strict=True) if depth else ()
    return all(a == b or same_area(a, b) for a, b in pairs) if depth else one.area == other.area


def companion(project: Project, of: DataSet, *kinds: Kind, strict: bool = False) -> int | None:
    """The data set of these kinds that goes with `of`: its own area's, else one that holds for it.

    Among equals, the one made last wins, since that is the corrected one. `strict` refuses the
    only one there is if it belongs to another area.
    """
    candidates = project.data(*kinds)
    tiers = (
        [i for i, data in candidates.items() if is_same_area(data, of)],
        [i for i, data in candidates.items() if not data.area or data.area in of.within],
        list(candidates)
        if len({d.area_path for d in candidates.values()}) == 1 and not (strict and of.area)
        else [],
    )
    best = next((tier for tier in tiers if tier), [])
    return max(best, key=lambda i: (-kinds.index(candidates[i].kind), i), default=None)


def _sibling(project: Project, of: DataSet, *kinds: Kind) -> int | None:
    """Another column of the table that `of` came from."""
    for kind in kinds:
        for i, data in project.data(kind).items():
            if (data.area_path, data.source.file, data.source.sheet) == (
                of.area_path,
                of.source.file,
                of.source.sheet,
            ):
                return i
    return None


def _is_coarse(rates: DataSet) -> bool:
    known = rates.values[np.isfinite(rates.values)]
    return bool(np.allclose(known, known.round(3), rtol=0, atol=1e-12))


def life_table_for(project: Project, mortality_id: int) -> LifeTableSpec:
    data = project.get(mortality_id, DataSet)
    name = "Life table" + data.default_name().removeprefix(data.kind.label)
    spec = LifeTableSpec(name, mortality_id=mortality_id, ax_id=_sibling(project, data, Kind.AX))
    if data.kind == Kind.DEATHS:
        people = _sibling(project, data, Kind.POPULATION) or companion(
            project, data, Kind.POPULATION, strict=True
        )
        return replace(spec, population_id=people)
    if data.kind in (Kind.QX, Kind.SURVIVORS):
        return replace(spec, open_rate_id=_sibling(project, data, Kind.MX, Kind.EX))
    return spec


def next_life_table(project: Project, selected: Sequence[int]) -> LifeTableSpec:
    """From the selected mortality, or else from any that has no table yet, or else from a model."""
    used = {spec.mortality_id for spec in project.all(LifeTableSpec).values()}
    unused = [i for i in best_mortality(project, list(project.all(DataSet))) if i not in used]
    chosen = [i for i in selected if i in project.data(*MORTALITY_KINDS)] or unused
    return (
        life_table_for(project, chosen[0])
        if chosen
        else LifeTableSpec("Model life table", Basis.LOG_QUADRATIC)
    )


def best_mortality(project: Project, ids: Sequence[int]) -> list[int]:
    """Of these data sets, the one of each area that makes the most exact life table."""

    def rank(data_id: int) -> float:
        data = project.get(data_id, DataSet)
        if data.kind == Kind.DEATHS and life_table_for(project, data_id).population_id is None:
            return 10
        # Rates printed to three places have lost digits that the table's lx still holds.
        if (
            data.kind in (Kind.MX, Kind.QX)
            and _is_coarse(data)
            and _sibling(project, data, Kind.SURVIVORS)
        ):
            return 9
        return MORTALITY_KINDS.index(data.kind)

    by_area: dict[tuple[str, ...], list[int]] = {}
    for data_id in ids:
        data = project.get(data_id, DataSet)
        if data.kind in MORTALITY_KINDS and data.ages:
            by_area.setdefault(data.area_path, []).append(data_id)
    return [min(own, key=rank) for own in by_area.values()]


def path_from(data: DataSet, sex: Sex = Sex.BOTH, divisor: float = 1) -> TimePath:
    """The figures of that sex, or else of the only one there is."""
    if (
        sex not in data.sexes
        and len(data.sexes) == 1
        and data.sexes[0] != Sex.BOTH
        and sex != Sex.BOTH
    ):
        return TimePath()
    values = data.values[:, data.sexes.index(sex) if sex in data.sexes else -1, 0] / divisor
    known = np.isfinite(values)
    years = np.array(data.years or (date.today().year,))
    return TimePath.of(years[known], values[known], preparing.span_of(data.years, data.span))


def with_paths(scenario: Scenario, data: DataSet) -> Scenario:
    """The scenario with a series over time as the path that it can be edited as."""
    if data.kind == Kind.TFR:
        return replace(scenario, tfr=path_from(data))
    if data.kind == Kind.E0:
        return replace(
            scenario, e0_male=path_from(data, Sex.MALE), e0_female=path_from(data, Sex.FEMALE)
        )
    if data.kind == Kind.SEX_RATIO_AT_BIRTH:
        return replace(scenario, sex_ratio_at_birth=path_from(data))
    span = preparing.span_of(data.years, data.span) or 1
    return replace(scenario, net_migration=path_from(data, divisor=span))


def _table_for_area(project: Project, base: DataSet) -> int | None:
    specs = project.all(LifeTableSpec)
    made_from = {spec.mortality_id: i for i, spec in specs.items() if spec.mortality_id}
    only_tables = Project({i: project.items[i] for i in made_from})
    found = companion(only_tables, base, *MORTALITY_KINDS)
    models = [i for i, spec in specs.items() if spec.levels and not spec.mortality_id]
    return made_from[found] if found else max(models, default=None)


def scenario_for(project: Project, base_id: int, end_year: int | None = None) -> Scenario:
    """A scenario on this base, with whatever rates the project holds for its area."""
    base = project.get(base_id, DataSet)
    start = int(base.years[-1]) if base.years else date.today().year
    scenario = Scenario(
        f"Projection of {base.area}" if base.area else "Main scenario",
        base_id,
        end_year or start + USUAL_HORIZON,
        life_table_id=_table_for_area(project, base),
        fertility_id=companion(project, base, Kind.ASFR),
    )
    for kind in (Kind.TFR, Kind.E0, Kind.SEX_RATIO_AT_BIRTH):
        if found := companion(project, base, kind):
            data = project.get(found, DataSet)
            # A TFR printed under its own rates only repeats them, rounded.
            repeats = (
                kind == Kind.TFR and _sibling(project, data, Kind.ASFR) and len(data.years) < 2
            )
            scenario = scenario if repeats else with_paths(scenario, data)
    return _with_migration(project, scenario, base)


def _with_migration(project: Project, scenario: Scenario, base: DataSet) -> Scenario:
    """Yearly totals become a path that can be edited; figures by age or sex stay as they are."""
    flows = project.data(Kind.NET_MIGRATION, Kind.MIGRATION_RATE)
    series = {
        i: data
        for i, data in flows.items()
        if (data.kind, data.ages, data.sexes) == (Kind.NET_MIGRATION, None, (Sex.BOTH,))
        and preparing.span_of(data.years, data.span)
        and base.sexes != (Sex.FEMALE,)
    }
    others = {i: data for i, data in flows.items() if i not in series}
    totals, detail = (
        companion(Project(own), base, Kind.NET_MIGRATION, Kind.MIGRATION_RATE, strict=True)
        for own in (series, others)
    )
    return replace(
        with_paths(scenario, series[totals]) if totals else scenario, migration_id=detail
    )


def check_scenario(project: Project, scenario: Scenario) -> None:
    """Raise an error if its base, its years or its sexes cannot be projected."""
    ScenarioInputs(project, scenario).population()


def has_mortality(scenario: Scenario) -> bool:
    return bool(scenario.life_table_id or scenario.e0_male or scenario.e0_female)


def has_fertility(scenario: Scenario) -> bool:
    return bool(scenario.fertility_id or scenario.tfr)


def only_base(project: Project) -> int:
    """The one population by age that a set of files offers to project."""
    bases = project.data(Kind.POPULATION)
    if not bases:
        kinds = ", ".join(dict.fromkeys(data.kind for data in project.all(DataSet).values()))
        hint = " For totals alone, use a trend model." if project.data(Kind.TOTAL) else ""
        raise InputError(f"There is no population by age to project, only: {kinds}.{hint}")
    first = next(iter(bases.values()))
    rivals = {i: data for i, data in bases.items() if data.source.file == first.source.file}
    if len({data.area_path for data in rivals.values()}) > 1:
        raise ChoiceNeeded(
            "The population is given for several areas.",
            "area",
            dict.fromkeys(d.area for d in rivals.values()),
        )
    return max(rivals, key=lambda i: rivals[i].years[-1:])


def with_life_tables(project: Project, ids: Sequence[int]) -> Project:
    specs = (life_table_for(project, best) for best in best_mortality(project, ids))
    needs_people = project.data(Kind.DEATHS)
    return project.adding(
        *(s for s in specs if s.population_id or s.mortality_id not in needs_people)
    )


def with_required_life_tables(project: Project, kind: Kind | None = None) -> Project:
    """One for each area, from the given kind if it is one of mortality; or else an error."""
    ids = list(project.data(*([kind] if kind in MORTALITY_KINDS and kind else MORTALITY_KINDS)))
    made = with_life_tables(project, ids)
    if made.last_id == project.last_id:
        if project.data(Kind.DEATHS):
            raise InputError(
                "Deaths by age need the population by age in which they occurred. "
                "Add a file with it."
            )
        kinds = ", ".join(dict.fromkeys(data.kind for data in project.all(DataSet).values()))
        raise InputError(
            "A life table needs deaths and population, mx, qx, lx or Lx, by age. There is only: "
            f"{kinds}."
        )
    return made


def with_fertility_from_births(project: Project, base_id: int) -> Project:
    """Where the area has births by age of mother, and no rates."""
    base = project.get(base_id, DataSet)
    births = companion(project, base, Kind.BIRTHS, strict=True)
    if births is None or companion(project, base, Kind.ASFR):
        return project
    # A survey's births belong with its own women, not with a census's.
    given = project.get(births, DataSet)
    women = project.get(_sibling(project, given, Kind.WOMEN) or base_id, DataSet)
    rates = deriving.fertility_from_births(given, women)
    return project.adding(rates) if rates else project


def with_sum_of_areas(project: Project) -> tuple[Project, list[int]]:
    """The sum is added last; the list is of the areas in it, and is empty if there are none."""
    ids = deriving.summable_areas(project)
    parts = [project.get(i, DataSet) for i in ids]
    return project.adding(deriving.sum_of_areas(parts)) if parts else project, ids


def with_first_scenario(
    project: Project, kind: Kind | None = None, base_id: int | None = None
) -> Project:
    """For files with one population. Rates for several other areas are not guessed among."""
    base_id = base_id or only_base(project)
    project = with_fertility_from_births(project, base_id)
    base = project.get(base_id, DataSet)
    for kinds in (MORTALITY_KINDS, (Kind.ASFR,)):
        if (rates := project.data(*kinds)) and not companion(project, base, *kinds):
            areas = dict.fromkeys(data.area for data in rates.values())
            raise ChoiceNeeded("The rates are given for several areas.", "area", areas)
    if project.data(*MORTALITY_KINDS) and not project.all(LifeTableSpec):
        project = with_required_life_tables(project, kind)
    return project.adding(scenario_for(project, base_id))


def with_areas(project: Project, scenario_id: int, area_ids: Sequence[int]) -> Project:
    """Project those of these populations that hold no other within the scenario's whole."""
    scenario = project.get(scenario_id, Scenario)
    whole = project.get(scenario.base_id, DataSet)
    offered = {
        i: data
        for i, data in project.data(Kind.POPULATION, Kind.TOTAL).items()
        if i in set(area_ids)
    }
    by_age = {data.area_path for data in offered.values() if data.ages}
    parts = set(
        leaves([d for d in offered.values() if d.area and (d.ages or d.area_path not in by_age)])
    )
    # A state may share its name with a local area inside it, but that one has a parent.
    chosen = [
        i
        for i, d in offered.items()
        if d in parts and i != scenario.base_id and (d.within or not is_same_area(d, whole))
    ]
    if not chosen:
        raise InputError("There are no populations of named areas to project within the whole.")
    # An area keeps its own levels when its population is taken from another source.
    levelled = [
        (project.get(plan.population_id, DataSet), plan)
        for plan in scenario.areas
        if plan.population_id and plan != AreaPlan(plan.population_id)
    ]

    def plan_for(area_id: int) -> AreaPlan:
        found = (plan for old, plan in levelled if is_same_area(old, offered[area_id]))
        return replace(next(found, AreaPlan()), population_id=area_id)

    plans = (*map(plan_for, chosen), *(plan for plan in scenario.areas if plan.zone))
    return project.replacing(scenario_id, replace(scenario, areas=plans))


def with_new_areas(project: Project, scenario_id: int, data_sets: Iterable[DataSet]) -> Project:
    grown = project.adding(*data_sets)
    return with_areas(grown, scenario_id, range(project.last_id + 1, grown.last_id + 1))


def censuses(project: Project) -> list[int]:
    found = list(project.data(Kind.TOTAL) or project.data(Kind.POPULATION))
    if not found:
        raise InputError("There are no population totals to fit a trend to.")
    return found


def trend_for(
    project: Project, census_ids: Sequence[int], end_year: int | None = None
) -> TrendSpec:
    sets = [project.get(i, DataSet) for i in census_ids]
    areas = {data.area for data in sets}
    name = f"Trend of {sets[0].area}" if len(areas) == 1 and sets[0].area else "Trend"
    last = max((data.years[-1] for data in sets if data.years), default=date.today().year)
    return TrendSpec(name, tuple(census_ids), end_year or int(last) + USUAL_HORIZON)
