"""reference add and reference list."""

import click

from projectionmanager.decision_support.cli import output
from projectionmanager.decision_support.cli.options import choice, format_option


@click.group()
def reference() -> None:
    """Install and list the optional reference packs."""


@reference.command()
@click.argument("name", type=choice(("wpp2024", "model-life-tables")))
@click.option(
    "--source", metavar="DIR|URL", help="Take the pack's files from here, not from the publisher."
)
def add(name: str, source: str | None) -> None:
    """Install a pack into your own folder."""
    from projectionmanager.controller import reference as packs

    pack, told = packs.all_packs()[name], set[int]()

    def progress(share: float, doing: str) -> None:
        if (tenth := int(share * 10)) not in told:
            told.add(tenth)
            click.echo(f"{share:4.0%}  {doing}", err=True)

    packs.install(pack, source, progress)
    click.echo(f"Installed {pack.title}. Credit: {pack.credit}.")


@reference.command("list")
@format_option
def list_packs(output_format: str | None) -> None:
    """Show which packs are installed."""
    from projectionmanager.controller.reference import all_packs
    from projectionmanager.decision_support.reports.document import Column, Table

    names = ("name", "status", "title", "credit")
    rows = [
        (p.name, "installed" if p.installed else "absent", p.title, p.credit)
        for p in all_packs().values()
    ]
    if output_format in ("csv", "json"):
        output.print_records(names, rows, output_format)
    else:
        output.print_table(
            Table("Reference packs", tuple(Column(name.title()) for name in names[:3]), rows)
        )
