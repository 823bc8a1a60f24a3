"""read, demo and template."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from projectionmanager.decision_support.cli import output
from projectionmanager.decision_support.cli.options import FILE, format_option, reading_options
from projectionmanager.model.errors import InputError

if TYPE_CHECKING:
    from projectionmanager.model.data_set import DataSet
    from projectionmanager.model.reading import ReadOptions


def print_data(data_sets: Sequence["DataSet"], output_format: str | None, out: Path | None) -> None:
    from projectionmanager.controller import long_form
    from projectionmanager.decision_support.reports.data_content import data_table, period_label

    if out:
        from projectionmanager.decision_support.reports.input_workbook import write_inputs

        write_inputs(data_sets, _workbook(out))
        click.echo(f"Wrote {out}", err=True)
    if output_format in ("csv", "json"):
        output.print_records(*long_form.of_data(data_sets), output_format)
    elif output_format or not out:
        for data in data_sets:
            several = data.ages is not None and len(data.years) > 1
            for index, year in enumerate(data.years if several else (0.0,)):
                output.print_table(data_table(data, index), period_label(year, data.span) * several)


def _workbook(path: Path) -> Path:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path.name}: the workbook's name must end in .xlsx.")
    return path


tidy_option = click.option(
    "--out", type=FILE, help="Write the figures as a tidy workbook, FILE.xlsx."
)


@click.command()
@click.argument("file", type=FILE)
@reading_options
@format_option
@tidy_option
def read(file: Path, options: "ReadOptions", output_format: str | None, out: Path | None) -> None:
    """Show what the importer understands of FILE."""
    from projectionmanager.controller.long_form import without_printed_total
    from projectionmanager.decision_support.cli.sources import read_data

    kept = without_printed_total(read_data([file], options))
    if options.sex:
        kept = [data.of_sex(options.sex) if options.sex in data.sexes else data for data in kept]
    print_data(kept, output_format, out)


@click.command()
@click.option("--out", type=FILE, required=True, metavar="DIR", help="The folder to write to.")
def demo(out: Path) -> None:
    """Write each example's project, workbooks and PDF."""
    from projectionmanager.decision_support.reports.exporting import write_examples

    click.echo("\n".join(map(str, write_examples(out))))


@click.command()
@click.argument("file", type=FILE)
def template(file: Path) -> None:
    """Write a blank input workbook to FILE.xlsx."""
    from projectionmanager.decision_support.reports.input_workbook import write_template

    write_template(_workbook(file))
    click.echo(f"Wrote {file}", err=True)
