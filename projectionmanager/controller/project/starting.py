"""A new project, and what imported data makes possible in it."""

from collections.abc import Sequence

from projectionmanager.controller.data.derived import with_fertility_from_births
from projectionmanager.controller.data.surveys import with_mapping
from projectionmanager.controller.life_tables.from_surveys import survey_tables
from projectionmanager.controller.life_tables.recipes import best_mortality, with_life_tables
from projectionmanager.controller.places.borrowing import with_own_instead
from projectionmanager.controller.scenarios.recipes import (
    every_year,
    has_fertility,
    has_mortality,
    scenario_for,
)
from projectionmanager.knowledge import constants, rule_files
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.reading import Reading
from projectionmanager.model.project import Project


def new_project(data_sets: Sequence[DataSet] = ()) -> Project:
    return Project(rules=rule_files.built_in_rules(), needs=constants.default_needs()).adding(
        *data_sets
    )


def imported(project: Project, reading: Reading) -> Project:
    """Add what was read, with the life table and the projection that it allows for one area."""
    first = project.last_id + 1
    project = with_mapping(project.adding(*(reading.wholes or reading.data_sets)), reading.mapping)
    ids = range(first, project.last_id + 1)
    project = project.adding(*reading.estimates)
    if len(best := best_mortality(project, ids)) == 1:
        project = with_life_tables(project, ids)
    elif not best:
        project = project.adding(*survey_tables(project, reading.estimates, whole_only=True))
    project = with_own_instead(project, first)
    bases = [i for i in project.data(Kind.POPULATION) if i in ids]
    if len(bases) == 1 and project.get(bases[0], DataSet).years:
        project = with_fertility_from_births(project, bases[0])
        scenario = scenario_for(project, bases[0])
        if has_mortality(scenario) and has_fertility(scenario):
            project = project.adding(every_year(scenario, project.get(bases[0], DataSet).years[-1]))
    return project.adding(*reading.data_sets) if reading.wholes else project
