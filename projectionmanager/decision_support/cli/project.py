"""project: its options."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from projectionmanager.decision_support.cli import options as shared
from projectionmanager.decision_support.cli.options import FILE, NUMBER, as_path
from projectionmanager.model.scenario import MigrationTiming, ProjectionMethod, Variant

if TYPE_CHECKING:
    from projectionmanager.model.reading import ReadOptions


@click.command()
@click.argument("files", nargs=-1, type=FILE, metavar="FILE...")
@shared.example_option
@shared.country_option
@click.option(
    "--scenario", "names", multiple=True, help="Which scenario of a project; several are compared."
)
@click.option("--from", "base_year", type=NUMBER, help="The base year.")
@click.option("--to", "end_year", type=int, help="The last year.")
@click.option(
    "--step", type=shared.choice("15"), help="By default, the width of the base's age groups."
)
@shared.one_of("--method", ProjectionMethod, "standard unless given.")
@click.option(
    "--variant",
    "variants",
    multiple=True,
    type=shared.choice(("medium", *Variant)),
    help="Several are compared.",
)
@shared.one_of("--migration-timing", MigrationTiming, "even unless given.")
@click.option(
    "--tfr", callback=as_path, metavar="PATH", help="One number, or points such as 2025:4.5,2050:3."
)
@click.option("--e0-male", callback=as_path, metavar="PATH")
@click.option("--e0-female", callback=as_path, metavar="PATH")
@click.option("--sex-ratio-at-birth", callback=as_path, metavar="PATH", help="Boys per girl.")
@click.option("--net-migration", callback=as_path, metavar="PATH", help="Persons a year.")
@click.option(
    "--suggest", is_flag=True, help="Go on from the first period as the world's history suggests."
)
@click.option("--draws", type=int, help="Give 80 % and 95 % bands from this many draws.")
@click.option("--seed", type=int)
@click.option("--base-error", type=NUMBER, help="The standard error of the base count, as in 0.05.")
@click.option("--above", type=NUMBER, help="With --draws, the chance of more people than this.")
@click.option(
    "--areas", "areas_file", type=FILE, help="Project the areas in this file within the whole."
)
@click.option("--sum-areas", is_flag=True, help="Project a file's areas within their own sum.")
@click.option("--area-levels", type=FILE, help="A file of the areas' own TFR, e0 or net migration.")
@click.option("--no-control", is_flag=True, help="Do not scale the areas to the whole.")
@click.option("--zones", is_flag=True, help="Also show the zones that hold areas.")
@click.option("--area-reports", type=FILE, metavar="DIR", help="Write a PDF for every area.")
@click.option("--show", type=shared.choice(("population", "summary", "needs", "worksheet")))
@click.option("--explain", metavar="YEAR[,AGE]", help="Show how one figure arises.")
@click.option("--brief", is_flag=True, help="With --out, write the two-page planning brief.")
@shared.reading_options
@shared.format_option
@shared.out_option
@shared.save_option
def project(files: tuple[Path, ...], options: "ReadOptions", **given: Any) -> None:
    """Project a population by the cohort-component method.

    The files give a population by age, its mortality and its fertility, and perhaps migration and
    paths of TFR and e0. Their headings say which is which.
    """
    from projectionmanager.decision_support.cli import project_output, project_setup

    project_output.show(project_setup.prepared(files, options, given), given)
