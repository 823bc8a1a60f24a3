"""Where a command's figures come from: files, a project, an example, or the UN's data."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import click

from projectionmanager.controller import building, examples, importing, reference, workspace
from projectionmanager.decision_support.cli.output import tell
from projectionmanager.model.data_set import DataSet
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.life_table import LifeTableSpec
from projectionmanager.model.names import folded
from projectionmanager.model.project import Project
from projectionmanager.model.reading import ReadOptions, summarised
from projectionmanager.model.scenario import Scenario
from projectionmanager.model.trend import TrendSpec

Named = TypeVar("Named", LifeTableSpec, Scenario, TrendSpec)


def is_project(files: Sequence[Path]) -> bool:
    return len(files) == 1 and files[0].suffix.lower() == workspace.SUFFIX


def read_data(files: Sequence[Path], options: ReadOptions) -> list[DataSet]:
    if is_project(files):
        return list(workspace.read_project(files[0]).all(DataSet).values())
    reading = importing.read_files(files, options)
    tell(summarised(reading.repairs))
    return list(reading.data_sets)


def projects(
    files: Sequence[Path],
    options: ReadOptions,
    example: str | None = None,
    country: str | None = None,
    base_year: float | None = None,
) -> Iterator[Project]:
    """One project, or one for each country."""
    if sum(map(bool, (files, example, country))) != 1:
        raise click.UsageError("Give files, or --example, or --country; one of these.")
    if example:
        yield examples.example(example)
    elif country:
        for name in reference.countries() if country.lower() == "all" else [country]:
            yield reference.un_project(name, base_year)
    elif is_project(files):
        yield workspace.read_project(files[0])
    else:
        reading = importing.read_with_companions(files, options)
        tell(summarised(reading.repairs))
        yield building.new_project(reading.data_sets)


def refuse_filters(files: Sequence[Path], options: ReadOptions, by_year: bool = False) -> None:
    """They choose among a file's figures, and must not seem to have worked on anything else."""
    if files and not is_project(files):
        return
    for flag, value in (("--area", options.area), ("--year", None if by_year else options.year)):
        if value is not None:
            raise click.UsageError(
                f"{flag} chooses among the figures in a file. It does not apply to a project, "
                "an example or a country."
            )


def named(project: Project, kind: type[Named], names: Sequence[str], option: str) -> list[int]:
    """The items of these names; with no names, all."""
    items = {folded(item.name): i for i, item in project.all(kind).items()}
    for name in names:
        if folded(name) not in items:
            raise ChoiceNeeded(
                f"The project has nothing called '{name}'.",
                option,
                (item.name for item in project.all(kind).values()),
            )
    return [items[folded(name)] for name in names] or list(project.all(kind))


def save(project: Project, path: Path | None) -> None:
    if path:
        if path.suffix.lower() != workspace.SUFFIX:
            raise InputError(f"{path.name}: a project's name must end in {workspace.SUFFIX}.")
        workspace.save_project(path, project)
        click.echo(f"Wrote {path}", err=True)
