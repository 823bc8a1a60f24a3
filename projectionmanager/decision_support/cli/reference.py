"""reference add and reference list."""

from typing import Any

import click

from projectionmanager.decision_support.cli import options as shared


@click.group()
def reference() -> None:
    """Install and list the optional reference packs."""


@reference.command()
@click.argument("name", type=shared.choice(("wpp2024", "model-life-tables", "nigeria")))
@click.option(
    "--source", metavar="DIR|URL", help="Take the pack's files from here, not from the publisher."
)
def add(**options: Any) -> None:
    """Install a pack into your own folder."""
    shared.run("reference_add", **options)


@reference.command("list")
@shared.format_option
def list_packs(**options: Any) -> None:
    """Show which packs are installed."""
    shared.run("reference_list", **options)
