"""life-table."""

from typing import Any

import click

from projectionmanager.decision_support.cli import options as shared
from projectionmanager.model.constants import FAMILY_OPTIONS
from projectionmanager.model.life_tables import Grouping, LifeTableMethod, OldAgeLaw


@click.command("life-table")
@shared.files_argument
@shared.example_option
@shared.country_option
@click.option("--name", multiple=True, help="Which life table of a project or an example.")
@click.option(
    "--method",
    type=shared.choice(LifeTableMethod),
    help="How ax is set. standard takes the file's own, or else the UN's.",
)
@click.option("--radix", type=float, help="The number born: 100000 unless given.")
@click.option("--extend", type=shared.choice(OldAgeLaw), help="Carry the old ages on by this law.")
@click.option("--open-age", type=int, help="Where --extend stops: 100 unless given.")
@click.option("--ages", type=shared.choice(Grouping), help="Give single years, or 0, 1-4, 5-9...")
@click.option(
    "--model",
    type=shared.choice(("log-quadratic", "brass", "fitted", *FAMILY_OPTIONS)),
    help="Make the table from a model; brass takes FILE as its standard.",
)
@click.option(
    "--e0",
    callback=shared.comma_parts,
    help="The model's life expectancy: one number, or MALE,FEMALE.",
)
@click.option(
    "--5q0", "child_mortality", callback=shared.comma_parts, help="Its under-five mortality."
)
@click.option(
    "--45q15", "adult_mortality", callback=shared.comma_parts, help="Its adult mortality."
)
@click.option(
    "--35q15",
    "mortality_15_to_50",
    callback=shared.comma_parts,
    help="Its mortality from 15 to 50.",
)
@click.option("--alpha", callback=shared.comma_parts, help="Brass's level.")
@click.option("--beta", callback=shared.comma_parts, help="Brass's slope.")
@click.option("--show", type=shared.choice(("table", "summary", "inputs")), default="table")
@click.option(
    "--explain",
    callback=shared.comma_parts,
    metavar="COLUMN,AGE",
    help="Show how one figure arises, as in qx,5.",
)
@click.option("--correct-deaths", is_flag=True, help="First correct them by growth balance.")
@shared.reading_options
@shared.format_option
@shared.out_option
@shared.save_option
def life_table(**options: Any) -> None:
    """Make a life table from deaths and population, mx, qx, lx or Lx, or from a model."""
    shared.run("life_table", **options)
