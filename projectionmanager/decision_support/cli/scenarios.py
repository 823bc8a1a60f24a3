"""project."""

from typing import Any

import click

from projectionmanager.decision_support.cli import options as shared
from projectionmanager.decision_support.cli.options import FILE
from projectionmanager.model.scenarios.scenario import MigrationTiming, ProjectionMethod, Variant
from projectionmanager.model.scenarios.time_path import PathReading


@click.command()
@shared.files_argument
@shared.example_option
@shared.country_option
@click.option("--place", help="Start from what is known of Kano, Lagos/Ikeja, a code or a country.")
@click.option("--rates-of", metavar="PLACE", help="Borrow what the files lack from this place.")
@click.option(
    "--total", type=shared.choice(("npc", "un")), help="With --place in Nigeria: whose total."
)
@click.option("--converge", is_flag=True, help="Areas' fertility slowly nears the whole's.")
@click.option(
    "--scenario", multiple=True, help="Which scenario of a project; several are compared."
)
@click.option("--from", "start", type=float, help="The base year.")
@click.option("--to", type=int, help="The last year.")
@click.option(
    "--step", type=shared.choice("15"), help="By default, the width of the base's age groups."
)
@click.option("--method", type=shared.choice(ProjectionMethod), help="standard unless given.")
@click.option(
    "--variant",
    multiple=True,
    type=shared.choice(("medium", *Variant)),
    help="Several are compared.",
)
@click.option("--migration-timing", type=shared.choice(MigrationTiming), help="even unless given.")
@click.option("--tfr", metavar="PATH", help="One number, or points such as 2025:4.5,2050:3.")
@click.option("--e0", metavar="PATH", help="Of both sexes together, which keep their gap.")
@click.option("--e0-male", metavar="PATH")
@click.option("--e0-female", metavar="PATH")
@click.option("--sex-ratio-at-birth", metavar="PATH", help="Boys per girl.")
@click.option("--net-migration", metavar="PATH", help="Persons a year.")
@click.option(
    "--paths",
    type=shared.choice(PathReading),
    help="A path's value is that of the period which starts in its year, or of that calendar year.",
)
@click.option("--open-age", type=int, help="Extend the base's open group to this age.")
@click.option(
    "--suggest", is_flag=True, help="Go on from the first period as the world's history suggests."
)
@click.option(
    "--from-evidence",
    is_flag=True,
    help="Set the levels from all the estimates that the data allow.",
)
@click.option("--draws", type=int, help="Give 80 % and 95 % bands from this many draws.")
@click.option("--seed", type=int)
@click.option("--base-error", type=float, help="The standard error of the base count, as in 0.05.")
@click.option("--above", type=float, help="With --draws, the chance of more people than this.")
@click.option("--areas", type=FILE, help="Project the areas in this file within the whole.")
@click.option("--sum-areas", is_flag=True, help="Project a file's areas within their own sum.")
@click.option(
    "--area-levels",
    type=FILE,
    multiple=True,
    help="A file of the areas' own rates, levels, paths or migrants.",
)
@click.option("--no-control", is_flag=True, help="Do not scale the areas to the whole.")
@click.option("--no-cohort-changes", is_flag=True, help="Ignore the areas' earlier counts.")
@click.option("--boundaries", type=FILE, help="A GeoJSON file or a shapefile of the areas.")
@click.option(
    "--match",
    multiple=True,
    metavar="NAME=PLACE",
    callback=shared.pairs,
    help="Settle a name that is in doubt.",
)
@click.option("--only", metavar="AREA", help="Show, or report on, this one of the areas.")
@click.option(
    "--parts", is_flag=True, help="With --place or --only, also the smallest areas in it."
)
@click.option("--zones", is_flag=True, help="Also show the zones that hold areas.")
@click.option("--area-reports", type=FILE, metavar="DIR", help="Write a PDF for every area.")
@click.option(
    "--show", type=shared.choice(("population", "summary", "needs", "worksheet", "inputs", "names"))
)
@click.option(
    "--explain",
    callback=shared.comma_parts,
    metavar="YEAR[,AGE]",
    help="Show how one figure arises.",
)
@click.option("--ages", callback=shared.comma_parts, metavar="RANGES", help="Such as 6-11,65+.")
@click.option("--life-table", type=float, metavar="YEAR", help="Show the life table of this year.")
@click.option("--map", metavar="FIGURE", help="With --out, write a map of this indicator or need.")
@click.option("--brief", is_flag=True, help="With --out, write the planning brief.")
@shared.reading_options
@shared.format_option
@shared.out_option
@shared.save_option
def project(**options: Any) -> None:
    """Project a population by the cohort-component method.

    The files give a population by age, its mortality and its fertility, and perhaps migration and
    paths of TFR and e0. Their headings say which is which.
    """
    shared.run("project", **options)
