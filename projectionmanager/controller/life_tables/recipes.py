"""The life tables that a project's data can make."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from projectionmanager.controller.data.companions import companion, other_censuses, sibling
from projectionmanager.controller.life_tables.from_surveys import survey_tables
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import MORTALITY_KINDS, Kind
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate
from projectionmanager.model.life_tables import Basis, LifeTableSpec
from projectionmanager.model.project import Project


def _is_coarse(rates: DataSet) -> bool:
    known = rates.values[np.isfinite(rates.values)]
    return bool(np.allclose(known, known.round(3), rtol=0, atol=1e-12))


def life_table_for(project: Project, mortality_id: int) -> LifeTableSpec:
    data = project.get(mortality_id, DataSet)
    name = "Life table" + data.default_name().removeprefix(data.kind.label)
    spec = LifeTableSpec(name, mortality_id=mortality_id, ax_id=sibling(project, data, Kind.AX))
    if data.kind == Kind.DEATHS:
        people = sibling(project, data, Kind.POPULATION) or companion(
            project, data, Kind.POPULATION, strict=True
        )
        return replace(spec, population_id=people, other_census_ids=other_censuses(project, people))
    if data.kind in (Kind.QX, Kind.SURVIVORS):
        return replace(spec, open_rate_id=sibling(project, data, Kind.MX, Kind.EX))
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
            and sibling(project, data, Kind.SURVIVORS)
        ):
            return 9
        return MORTALITY_KINDS.index(data.kind)

    by_area: dict[tuple[str, ...], list[int]] = {}
    for data_id in ids:
        data = project.get(data_id, DataSet)
        if data.kind in MORTALITY_KINDS and data.ages:
            by_area.setdefault(data.area_path, []).append(data_id)
    return [min(own, key=rank) for own in by_area.values()]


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
        made = project.adding(*survey_tables(project, project.all(Estimate).values()))
    if made.last_id == project.last_id:
        if project.data(Kind.DEATHS):
            raise InputError(
                "Deaths by age need the population by age in which they occurred. "
                "Add a file with it."
            )
        kinds = ", ".join(dict.fromkeys(data.kind for data in project.all(DataSet).values()))
        raise InputError(
            "A life table needs deaths and population, mx, qx, lx or Lx, by age. There is only: "
            f"{kinds or 'a survey with no ages at death'}."
        )
    return made


def fitted_to(spec: LifeTableSpec) -> LifeTableSpec:
    return replace(spec, name=f"{spec.name}, fitted", basis=Basis.FITTED, ax_id=None)


def table_for_area(project: Project, base: DataSet) -> int | None:
    specs = project.all(LifeTableSpec)
    made_from = {spec.mortality_id: i for i, spec in specs.items() if spec.mortality_id}
    only_tables = Project({i: project.items[i] for i in made_from})
    found = companion(only_tables, base, *MORTALITY_KINDS)
    models = [i for i, spec in specs.items() if spec.levels and not spec.mortality_id]
    return (
        made_from[found]
        if found
        else max(
            models,
            key=lambda i: (specs[i].area == base.area, specs[i].area in ("", WHOLE), i),
            default=None,
        )
    )
