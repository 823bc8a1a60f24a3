"""estimate."""

from typing import Any

import click

from projectionmanager.decision_support.cli import options as shared
from projectionmanager.model.estimates.estimate import Method
from projectionmanager.model.indirect import AgeAt, Censuses, Direction, LineFit


@click.command()
@click.argument("method", type=shared.choice((*Method, "evidence")))
@shared.files_argument
@shared.example_option
@click.option(
    "--ages", metavar="FIRST-LAST", help="The first ages of the first and last groups fitted."
)
@click.option(
    "--line", type=shared.choice(LineFit), help="Of growth-balance; sd-ratio unless given."
)
@click.option(
    "--censuses",
    type=shared.choice(Censuses),
    help="Of extinct-generations, if one census is the fuller.",
)
@click.option(
    "--open-expectancy",
    type=float,
    help="Of extinct-generations: life expectancy in the open group.",
)
@click.option(
    "--age-at", type=shared.choice(AgeAt), help="Of pf and gompertz: when mothers had their age."
)
@click.option("--family", help="Of children-dead: West, North, South or East.")
@click.option("--mean-age", type=float, help="Of orphanhood: the mean age of childbearing.")
@click.option(
    "--direction", type=shared.choice(Direction), help="Of net-migration; forward unless given."
)
@click.option(
    "--5q0",
    "child_mortality",
    callback=shared.comma_parts,
    metavar="LEVELS",
    help="For each five years back, or to correct children's deaths.",
)
@click.option(
    "--45q15",
    "adult_mortality",
    callback=shared.comma_parts,
    metavar="LEVELS",
    help="Women's, for each five years back.",
)
@click.option(
    "--distrust",
    multiple=True,
    metavar="SOURCE",
    help="Leave it out of the line through the evidence.",
)
@click.option(
    "--correct",
    is_flag=True,
    help="With --save, also keep the life table, rates or migrants that it makes.",
)
@click.option("--show", type=shared.choice(("estimates", "working", "inputs")))
@click.option(
    "--explain",
    callback=shared.comma_parts,
    metavar="FIGURE[,AGE]",
    help="Show how one figure arises.",
)
@shared.reading_options
@shared.format_option
@shared.out_option
@shared.save_option
def estimate(**options: Any) -> None:
    """Fertility, mortality and migration, from a survey or from incomplete tables.

    The method evidence lists every estimate that the data allow, and a robust line through them.
    """
    shared.run("estimate", **options)
