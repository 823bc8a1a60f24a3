"""The options that several commands share."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from functools import wraps
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from projectionmanager.model.kinds import Kind
from projectionmanager.model.sex import Sex
from projectionmanager.model.time_path import TimePath

if TYPE_CHECKING:
    from projectionmanager.model.reading import ReadOptions

Command = Callable[..., None]
FILE = click.Path(path_type=Path)


class _Finite(click.ParamType):  # type: ignore[type-arg]
    name = "number"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        number: float = click.FLOAT.convert(value, param, ctx)
        return number if isfinite(number) else self.fail(f"{value} is not a number.", param, ctx)


NUMBER = _Finite()


def choice(members: Iterable[str]) -> click.Choice[str]:
    return click.Choice([str(member) for member in members])


def one_of(
    flag: str, members: type[StrEnum], help_text: str, name: str | None = None
) -> Callable[[Command], Command]:
    def convert(
        context: click.Context, parameter: click.Parameter, value: str | None
    ) -> StrEnum | None:
        return None if value is None else members(value)

    return click.option(
        flag, *filter(None, [name]), type=choice(members), callback=convert, help=help_text
    )


def as_path(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> TimePath | None:
    """4.5, or 2025:4.5,2050:3."""
    if text is None:
        return None
    try:
        points = [[float(part) for part in point.split(":")] for point in text.split(",")]
        years, values = (
            zip(*points, strict=True) if ":" in text else ((2000.0,), points[0] * len(points))
        )
        return TimePath.of(years, values)
    except ValueError:
        raise click.BadParameter("write one number, or points such as 2025:4.5,2050:3") from None


def _pairs(
    context: click.Context, parameter: click.Parameter, given: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    if not all("=" in text for text in given):
        raise click.BadParameter(f"write it as {parameter.metavar}")
    return tuple(
        (name.strip(), value.strip()) for name, _, value in (text.partition("=") for text in given)
    )


def _report_path(
    context: click.Context, parameter: click.Parameter, path: Path | None
) -> Path | None:
    if path and path.suffix.lower() not in (".xlsx", ".pdf"):
        raise click.BadParameter("the name must end in .xlsx or .pdf")
    return path


format_option = click.option(
    "--format",
    "output_format",
    type=choice(("table", "csv", "json")),
    help="A readable table unless given.",
)
out_option = click.option(
    "--out", type=FILE, callback=_report_path, help="Write the report to FILE.xlsx or FILE.pdf."
)
example_option = click.option(
    "--example", help="Use an example, such as olabode or nigeria, in place of files."
)
country_option = click.option("--country", help="Use the UN's figures for a country, or for all.")
save_option = click.option(
    "--save", type=FILE, help="Also save all this as a project, FILE.pmproj."
)

_READING = (
    click.option("--sheet", help="Read this sheet alone."),
    click.option(
        "--range", "cells", metavar="CELLS", help="Read these cells alone: B3:F20, X:AR or 1:20."
    ),
    click.option(
        "--kind",
        metavar="KIND",
        type=choice(Kind),
        help="Keep this kind (population, deaths, mx, asfr...), or name it.",
    ),
    click.option("--area", help="Keep this area, or name the file's."),
    click.option("--year", type=NUMBER, help="Keep this year, or name the file's."),
    click.option(
        "--where", multiple=True, metavar="COLUMN=VALUE", callback=_pairs, help="Keep these rows."
    ),
    click.option("--scale", type=NUMBER, help="Multiply the figures: 1000 for thousands."),
    click.option(
        "--decimal",
        type=choice(("point", "comma")),
        help="The decimal mark, where the file leaves it open.",
    ),
    one_of("--sex", Sex, "Keep this sex, or name the file's."),
    click.option(
        "--cells",
        "by_hand",
        multiple=True,
        metavar="KIND[,SEX[,YEAR]]=AGES,VALUES",
        callback=_pairs,
        help="Set ranges by hand.",
    ),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="FIELD=NAME",
        callback=_pairs,
        help="Map a column of person records.",
    ),
    click.option(
        "--missing",
        multiple=True,
        metavar="CODE",
        help="A code that means 'not stated' in records.",
    ),
    click.option("--male-code", help="The code for males in records."),
    click.option("--female-code", help="The code for females in records."),
)


def _read_options(given: dict[str, Any]) -> "ReadOptions":
    from projectionmanager.model.reading import HandRange, ReadOptions, RecordField

    def by_hand(meaning: str, ranges: str) -> HandRange:
        (kind, *more), (ages, values) = meaning.split(","), ranges.split(",")
        return HandRange(
            ages,
            values,
            Kind(kind),
            Sex(more[0] if more else "both"),
            float(more[1]) if more[1:] else None,
        )

    try:
        hand = tuple(by_hand(*pair) for pair in given.pop("by_hand"))
    except ValueError:
        raise click.BadParameter(
            "write it as population,male,2007=A8:A24,D8:D24", param_hint="--cells"
        ) from None
    try:
        columns = tuple(
            (RecordField(field.replace("-", "_")), name) for field, name in given.pop("columns")
        )
    except ValueError:
        raise click.BadParameter(
            f"the fields are {', '.join(RecordField)}", param_hint="--column"
        ) from None
    kind = given.pop("kind")
    plain = (
        "sheet",
        "area",
        "year",
        "where",
        "scale",
        "decimal",
        "sex",
        "missing",
        "male_code",
        "female_code",
    )
    named = {name: given.pop(name) for name in plain}
    return ReadOptions(
        range=given.pop("cells"), kind=kind and Kind(kind), by_hand=hand, columns=columns, **named
    )


def reading_options(command: Command) -> Command:
    """Add the options for reading files, and pass them to the command as one `options`."""

    @wraps(command)
    def with_options(**given: Any) -> None:
        options = _read_options(given)
        command(options=options, **given)

    decorated: Command = with_options
    for option in reversed(_READING):
        decorated = option(decorated)
    return decorated
