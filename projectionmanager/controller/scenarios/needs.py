"""What a projected population will need."""

from collections.abc import Sequence
from dataclasses import replace

from projectionmanager.inference.scenarios.needs import (
    check_needs,
    in_age_range,
    planning_needs,
    with_causes,
)
from projectionmanager.knowledge.constants import default_needs
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.needs import Need
from projectionmanager.model.scenarios.projection import ProjectionResult

__all__ = ["default_needs", "in_age_range", "with_causes"]


def needs_of(project: Project, result: ProjectionResult) -> dict[str, FloatArray]:
    check_needs(project.needs)
    return planning_needs(result.projection, project.needs)


def with_needs(project: Project, needs: Sequence[Need]) -> Project:
    check_needs(needs)
    return replace(project, needs=tuple(needs))


def with_need(project: Project, need: Need, instead_of: str | None = None) -> Project:
    """Add a need, or change one; those that follow it keep doing so under its new name."""
    if instead_of is None:
        return with_needs(project, [*project.needs, need])
    changed = [
        need
        if own.name == instead_of
        else replace(own, of=need.name)
        if own.of == instead_of
        else own
        for own in project.needs
    ]
    return with_needs(project, changed)
