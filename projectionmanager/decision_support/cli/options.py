"""The options that several commands share. Each is named as the field of the request it fills."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.sex import Sex

Command = Callable[..., None]
FILE = click.Path(path_type=Path)


def run(verb: str, output_format: str | None = None, **options: Any) -> None:
    # The engine loads only now, so that help is quick.
    from projectionmanager.decision_support.cli.output import run_and_print

    run_and_print(verb, options, output_format)


def choice(members: Iterable[str]) -> click.Choice[str]:
    return click.Choice([str(member) for member in members])


def comma_parts(context: click.Context, parameter: click.Parameter, text: str | None) -> list[str]:
    return text.split(",") if text else []


def pairs(
    context: click.Context, parameter: click.Parameter, given: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    if not all("=" in text for text in given):
        raise click.BadParameter(f"write it as {parameter.metavar}")
    return tuple(
        (name.strip(), value.strip()) for name, _, value in (text.partition("=") for text in given)
    )


def _columns(
    context: click.Context, parameter: click.Parameter, given: tuple[str, ...]
) -> list[tuple[str, str]]:
    return [(name.replace("-", "_"), value) for name, value in pairs(context, parameter, given)]


format_option = click.option(
    "--format",
    "output_format",
    type=choice(("table", "csv", "json")),
    help="A readable table unless given.",
)
out_option = click.option(
    "--out", type=FILE, help="Write the report to FILE.xlsx or FILE.pdf, or the rows to FILE.csv."
)
example_option = click.option(
    "--example", help="Use an example, such as olabode or nigeria, in place of files."
)
country_option = click.option("--country", help="Use the UN's figures for a country, or for all.")
save_option = click.option(
    "--save", type=FILE, help="Also save all this as a project, FILE.pmproj."
)
files_argument = click.argument("files", nargs=-1, type=FILE, metavar="FILE...")
tidy_option = click.option(
    "--out", type=FILE, help="Write the figures as a tidy workbook, FILE.xlsx, or to FILE.csv."
)

_READING = (
    click.option("--sheet", help="Read this sheet alone."),
    click.option("--page", type=int, help="Read the table on this page of a PDF."),
    click.option(
        "--mark",
        "marks",
        multiple=True,
        metavar="CELLS=MEANING",
        help="Say what a column, row or block is: B=area, 3=nothing, D=deaths,female.",
    ),
    click.option("--range", metavar="CELLS", help="Read these cells alone: B3:F20, X:AR or 1:20."),
    click.option(
        "--kind",
        metavar="KIND",
        type=choice(Kind),
        help="Keep this kind (population, deaths, mx, asfr...), or name it.",
    ),
    click.option("--area", help="Keep this area, or name the file's."),
    click.option("--year", type=float, help="Keep this year, or name the file's."),
    click.option(
        "--where", multiple=True, metavar="COLUMN=VALUE", callback=pairs, help="Keep these rows."
    ),
    click.option("--scale", type=float, help="Multiply the figures: 1000 for thousands."),
    click.option(
        "--decimal",
        type=choice(("point", "comma")),
        help="The decimal mark, where the file leaves it open.",
    ),
    click.option("--sex", type=choice(Sex), help="Keep this sex, or name the file's."),
    click.option(
        "--cells",
        multiple=True,
        metavar="KIND[,SEX[,YEAR]]=AGES,VALUES",
        help="Set ranges by hand.",
    ),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="FIELD=NAME",
        callback=_columns,
        help="Map a column of person records.",
    ),
    click.option(
        "--missing",
        multiple=True,
        metavar="[COLUMN=]CODE",
        help="A code that means 'not stated' in records.",
    ),
    click.option(
        "--recode",
        multiple=True,
        metavar="COLUMN:VALUE=MEANING",
        help="Say what a value in records means: died:2=no.",
    ),
    click.option(
        "--mapping",
        type=FILE,
        metavar="PROJECT",
        help="Read it as a like file was read in this project.",
    ),
    click.option("--by", metavar="COLUMN", help="Divide records into areas by this column."),
    click.option(
        "--months", type=int, help="The months in each period of a birth or sibling history."
    ),
    click.option("--male-code", help="The code for males in records."),
    click.option("--female-code", help="The code for females in records."),
    click.option(
        "--years-covered",
        multiple=True,
        metavar="[KIND=]N",
        help="The years that each count of deaths and births covers; or of net_migration.",
    ),
    click.option(
        "--pool-years", is_flag=True, help="Add up the deaths, or the births, of all years."
    ),
)


def reading_options(command: Command) -> Command:
    for option in reversed(_READING):
        command = option(command)
    return command
