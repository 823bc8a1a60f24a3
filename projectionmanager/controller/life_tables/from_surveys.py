"""The life tables that estimates make."""

from collections.abc import Iterable
from dataclasses import replace

from projectionmanager.inference.estimates.levels import model_table
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Estimate, Method
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.project import Project


def only_areas(estimate: Estimate, as_one: bool) -> Estimate:
    """With the rates of its whole alone, or of its areas alone if it has any."""
    if len(estimate.areas) == 1:
        return estimate
    return replace(
        estimate,
        rates=tuple(rate for rate in estimate.rates if (rate.area == estimate.whole) == as_one),
    )


def of_the_same_survey(project: Project, estimate: Estimate) -> list[Estimate]:
    """It, and then the others that were made of its file."""
    others = (
        own
        for own in project.all(Estimate).values()
        if own.file == estimate.file and own.method != estimate.method
    )
    return [
        estimate,
        *(own for own in others if Method.HOUSEHOLD_DEATHS not in (own.method, estimate.method)),
    ]


def table_from(project: Project, estimate: Estimate, area: str) -> LifeTableSpec | None:
    return model_table(of_the_same_survey(project, estimate), area)


def with_table_from(project: Project, estimate_id: int, area: str) -> tuple[Project, int]:
    """A table that is already there is not made again."""
    estimate = project.get(estimate_id, Estimate)
    if (spec := table_from(project, estimate, area)) is None:
        raise InputError(
            f"'{estimate.name}' has no under-five or adult mortality to make a life table from."
        )
    alike = (
        i
        for i, own in project.all(LifeTableSpec).items()
        if (own.basis, own.levels, own.area) == (spec.basis, spec.levels, area)
    )
    if found := next(alike, None):
        return project, found
    return project.adding(spec), project.last_id + 1


def survey_tables(
    project: Project, estimates: Iterable[Estimate], whole_only: bool = False
) -> list[LifeTableSpec]:
    """One for each area that has the mortality for it."""
    found: dict[str, LifeTableSpec] = {}
    for estimate in estimates:
        for area in estimate.areas[: 1 if whole_only else None]:
            if area not in found and (spec := table_from(project, estimate, area)):
                found[area] = spec
    return list(found.values())


def behind(project: Project, spec: LifeTableSpec) -> list[Estimate]:
    """The estimates whose levels a model life table still has."""
    for estimate in project.all(Estimate).values() if spec.levels else ():
        if (own := table_from(project, estimate, spec.area)) and own.levels == spec.levels:
            return of_the_same_survey(project, estimate)
    return []
