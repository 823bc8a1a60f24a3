"""check, mend and rules."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from projectionmanager.decision_support.cli import options as shared
from projectionmanager.decision_support.cli import output
from projectionmanager.decision_support.cli.data import print_data, tidy_option
from projectionmanager.decision_support.cli.options import FILE, NUMBER
from projectionmanager.model.advice import Advice, Remedy, RemedyOptions
from projectionmanager.model.errors import InputError

if TYPE_CHECKING:
    from projectionmanager.model.reading import ReadOptions

rules_option = click.option("--rules", "rule_file", type=FILE, help="Add the rules in this file.")


@click.command()
@click.argument("files", nargs=-1, type=FILE, metavar="FILE...")
@shared.example_option
@shared.country_option
@rules_option
@shared.reading_options
@shared.format_option
@shared.out_option
def check(
    files: tuple[Path, ...],
    example: str | None,
    country: str | None,
    rule_file: Path | None,
    options: "ReadOptions",
    output_format: str | None,
    out: Path | None,
) -> None:
    """Give advice on the data in files, or on a whole project."""
    from projectionmanager.controller import advice
    from projectionmanager.controller.rules import with_rules_from
    from projectionmanager.decision_support.cli.sources import projects
    from projectionmanager.decision_support.reports.advice_content import quality_report

    consultations: list[Advice] = []
    for project in projects(files, options, example, country, options.year):
        project = with_rules_from(project, rule_file) if rule_file else project
        consultations += (
            advice.advice_by_area(project) if country else advice.advice_on_all(project)
        )
    if out:
        output.write_report(quality_report(project, consultations), project, out)
    if output_format or not out:
        _print_advice(consultations, output_format)


def _print_advice(consultations: list[Advice], output_format: str | None) -> None:
    from projectionmanager.controller import long_form
    from projectionmanager.decision_support.reports.advice_content import (
        SEVERITY_WORDS,
        facts_table,
    )

    findings = long_form.findings(consultations)
    if output_format == "json":
        output.print_json(long_form.of_advice(consultations))
    elif output_format == "csv":
        rows = (
            [
                " ".join(found[name]) if name == "because" else found[name]
                for name in long_form.FINDING
            ]
            for found in findings
        )
        output.print_records(long_form.FINDING, rows, output_format)
    else:
        if len(consultations) == 1:
            output.print_table(facts_table(consultations[0]))
        for found in findings:
            output.print_paragraph(
                f"{SEVERITY_WORDS[found['severity']]} ({found['subject']}): {found['message']}"
            )
            remedy = found["remedy"] and f"Remedy: {found['remedy']}."
            for line in filter(
                None, (f"{found['why']} {found['advice']}".strip(), *found["because"], remedy)
            ):
                output.print_paragraph(line, "    ")
        click.echo("No rule found anything wrong.\n" * (not findings), nl=False)


@click.command()
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="FILE...")
@click.option(
    "--remedy",
    "names",
    multiple=True,
    required=True,
    type=shared.choice(Remedy),
    help="Each works on what the last one made.",
)
@click.option(
    "--census-date", type=NUMBER, help="For move-to-mid-year, as a decimal year: 2006.22."
)
@click.option("--growth-rate", type=NUMBER, help="For move-to-mid-year: 0.028.")
@click.option(
    "--family", default="West", help="Trussell's coefficients for child-mortality: West or North."
)
@click.option("--open-age", type=int, help="Where smoothing and splitting stop.")
@shared.reading_options
@shared.format_option
@tidy_option
@shared.save_option
def mend(
    files: tuple[Path, ...],
    names: tuple[str, ...],
    census_date: float | None,
    growth_rate: float | None,
    family: str,
    open_age: int | None,
    options: "ReadOptions",
    output_format: str | None,
    out: Path | None,
    save: Path | None,
) -> None:
    """Smooth, split, adjust or estimate, and show the new figures."""
    from projectionmanager.controller import remedies
    from projectionmanager.decision_support.cli import sources
    from projectionmanager.model.data_set import DataSet
    from projectionmanager.model.errors import ChoiceNeeded

    project = next(sources.projects(files, options))
    areas = dict.fromkeys(data.area for data in project.all(DataSet).values() if data.area)
    if len(areas) > 1:
        raise ChoiceNeeded("A remedy works on one area.", "area", areas)
    if not project.items:
        raise InputError("There is nothing to mend.")
    if not save and names[-1] in (Remedy.PROJECT, Remedy.USE_TREND):
        raise click.UsageError(f"{names[-1]} makes no figures to show. Keep it with --save.")
    item_id, settings = (
        min(project.items),
        RemedyOptions(census_date, growth_rate, family.title(), open_age),
    )
    for name in names:
        outcome = remedies.apply_remedy(project, item_id, Remedy(name), settings)
        project, item_id = outcome.project, outcome.made_id
        output.tell(outcome.summary.splitlines())
    sources.save(project, save)
    print_data([outcome.after] if outcome.after else [], output_format, out)


@click.command()
@click.argument("project_file", required=False, type=FILE, metavar="[PROJECT]")
@rules_option
@click.option("--out", type=FILE, help="Write the rules to FILE.toml, to edit or share.")
@shared.format_option
def rules(
    project_file: Path | None, rule_file: Path | None, out: Path | None, output_format: str | None
) -> None:
    """List the built-in rules, or those of a project."""
    from projectionmanager.controller import building, workspace
    from projectionmanager.controller.rules import export_rules, with_rules_from

    project = workspace.read_project(project_file) if project_file else building.new_project()
    project = with_rules_from(project, rule_file) if rule_file else project
    names = ("name", "condition", "concludes", "severity", "message", "source", "remedy")
    enabled = [rule for rule in project.rules if rule.enabled]
    if out:
        export_rules(project, out)
        click.echo(f"Wrote {out}", err=True)
    elif output_format in ("csv", "json"):
        output.print_records(
            names, ([getattr(rule, name) for name in names] for rule in enabled), output_format
        )
    else:
        for rule in enabled:
            click.echo(f"{rule.name}: if {rule.condition}")
            output.print_paragraph(
                f"{rule.severity}: {rule.message}" if rule.message else f"then {rule.concludes}",
                "    ",
            )
