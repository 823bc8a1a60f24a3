"""life-table."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
import numpy as np

from projectionmanager.decision_support.cli import options as shared
from projectionmanager.decision_support.cli import output
from projectionmanager.decision_support.cli.options import FILE, NUMBER
from projectionmanager.model.constants import MODEL_FAMILIES
from projectionmanager.model.errors import InputError
from projectionmanager.model.life_table import (
    COLUMNS,
    Basis,
    Grouping,
    LifeTableMethod,
    LifeTableResult,
    LifeTableSpec,
    ModelLevel,
    OldAgeLaw,
)
from projectionmanager.model.sex import TWO_SEXES, Sex

if TYPE_CHECKING:
    from projectionmanager.model.project import Project
    from projectionmanager.model.reading import ReadOptions

_FAMILIES = {name.lower().replace(" ", "-"): name for name in MODEL_FAMILIES}
_LEVELS = ("e0", "child_mortality", "adult_mortality", "alpha", "beta")


def _by_sex(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> tuple[float, ...] | None:
    if text is None:
        return None
    if text.count(",") > 1:
        raise click.BadParameter("give one number, or two as MALE,FEMALE")
    return tuple(NUMBER.convert(part, parameter, context) for part in text.split(","))


@click.command("life-table")
@click.argument("files", nargs=-1, type=FILE, metavar="FILE...")
@shared.example_option
@shared.country_option
@click.option("--name", "names", multiple=True, help="Which life table of a project or an example.")
@shared.one_of(
    "--method", LifeTableMethod, "How ax is set. standard takes the file's own, or else the UN's."
)
@click.option("--radix", type=NUMBER, help="The number born: 100000 unless given.")
@shared.one_of("--extend", OldAgeLaw, "Carry the old ages on by this law.", "old_age_law")
@click.option("--open-age", type=int, help="Where --extend stops: 100 unless given.")
@shared.one_of("--ages", Grouping, "Give single years, or 0, 1-4, 5-9...", "grouping")
@click.option(
    "--model",
    type=shared.choice(("log-quadratic", "brass", *_FAMILIES)),
    help="Make the table from a model; brass takes FILE as its standard.",
)
@click.option(
    "--e0", callback=_by_sex, help="The model's life expectancy: one number, or MALE,FEMALE."
)
@click.option("--5q0", "child_mortality", callback=_by_sex, help="Its under-five mortality.")
@click.option("--45q15", "adult_mortality", callback=_by_sex, help="Its adult mortality.")
@click.option("--alpha", callback=_by_sex, help="Brass's level.")
@click.option("--beta", callback=_by_sex, help="Brass's slope.")
@click.option("--show", type=shared.choice(("table", "summary")), default="table")
@click.option("--explain", metavar="COLUMN,AGE", help="Show how one figure arises, as in qx,5.")
@shared.reading_options
@shared.format_option
@shared.out_option
@shared.save_option
def life_table(
    files: tuple[Path, ...],
    options: "ReadOptions",
    output_format: str | None,
    out: Path | None,
    **given: Any,
) -> None:
    """Make a life table from deaths and population, mx, qx, lx or Lx, or from a model."""
    from projectionmanager.controller import building, life_tables, long_form
    from projectionmanager.decision_support.cli import sources
    from projectionmanager.decision_support.reports import life_table_content as content

    needs_no_data = given["model"] not in (None, "brass") and not (
        files or given["example"] or given["country"]
    )
    sources.refuse_filters(files, options, by_year=bool(given["country"]))
    results: list[LifeTableResult] = []
    for project in (
        [building.new_project()]
        if needs_no_data
        else sources.projects(files, options, given["example"], given["country"], options.year)
    ):
        project, ids = _prepared(project, options, given)
        results += [life_tables.life_table(project, table_id) for table_id in ids]
    output.tell(
        f"{own.area}: " * (len(results) > 1 and bool(own.area)) + note
        for own in results
        for note in own.notes
    )
    if len(results) == 1:
        output.warn_of(project, ids)
    sources.save(project, given["save"])
    if out:
        report = (
            content.life_table_report(project, ids[0])
            if len(ids) == 1
            else content.life_tables_compared(project, ids)
        )
        output.write_report(report, project, out)
    if given["explain"]:
        _explain(results[0], given["explain"], output_format)
    elif output_format in ("csv", "json"):
        records = (
            long_form.of_life_table_summaries
            if given["show"] == "summary"
            else long_form.of_life_tables
        )
        output.print_records(*records(results), output_format)
    elif output_format or not out:
        for result in results if given["show"] == "table" else ():
            for year, sex in np.ndindex(result.table.mx.shape[:2]):
                output.print_table(content.full_table(result, year, sex), result.area)
        output.print_table(content.summary_table(results))


def _prepared(
    project: "Project", options: "ReadOptions", given: dict[str, Any]
) -> tuple["Project", list[int]]:
    from projectionmanager.controller import building
    from projectionmanager.decision_support.cli import sources

    if project.items and not project.all(LifeTableSpec):
        project = building.with_required_life_tables(project, options.kind)
    ids = sources.named(project, LifeTableSpec, given["names"], "name")
    if not given["names"] and given["example"]:
        ids = [i for i in ids if project.get(i, LifeTableSpec).method == given["method"]][
            :1
        ] or ids[:1]
    if given["model"]:
        project = project.adding(_model(given, options.sex, ids[0] if ids else None))
        ids = [project.last_id]
    elif any(given[name] for name in _LEVELS):
        raise click.UsageError("--e0, --5q0, --45q15, --alpha and --beta go with --model.")
    changes = {
        name: given[name]
        for name in ("method", "radix", "old_age_law", "open_age", "grouping")
        if given[name] is not None
    }
    if "open_age" in changes:
        changes.setdefault("old_age_law", OldAgeLaw.KANNISTO)
    for table_id in ids:
        spec = project.get(table_id, LifeTableSpec)
        project = project.replacing(table_id, replace(spec, sex=options.sex or spec.sex, **changes))
    return project, ids


def _model(given: dict[str, Any], sex: Sex | None, standard: int | None) -> LifeTableSpec:
    model = given["model"]
    levels = tuple(
        ModelLevel(
            own, **{name: given[name][-(own == Sex.FEMALE)] for name in _LEVELS if given[name]}
        )
        for own in ((sex,) if sex else TWO_SEXES)
    )
    basis = Basis.FAMILY if model in _FAMILIES else Basis(model)
    return LifeTableSpec(
        "Model life table",
        basis,
        standard_id=standard if basis == Basis.BRASS else None,
        family=_FAMILIES.get(model, ""),
        levels=levels,
    )


def _explain(result: LifeTableResult, cell: str, output_format: str | None) -> None:
    from projectionmanager.controller.explaining import explain_life_table

    symbol, _, age = cell.partition(",")
    starts = list(map(str, result.table.ages.starts))
    if symbol not in COLUMNS or age not in starts:
        raise InputError(
            f"--explain takes one of {', '.join(COLUMNS)}, a comma, and one of the ages "
            f"{', '.join(starts)}."
        )
    sexes = range(len(result.table.sexes))
    each = (explain_life_table(result, symbol, 0, sex, starts.index(age)) for sex in sexes)
    output.print_explanations(each, output_format)
