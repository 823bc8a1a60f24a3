"""trend."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from projectionmanager.decision_support.cli import options as shared
from projectionmanager.decision_support.cli import output
from projectionmanager.decision_support.cli.options import FILE, NUMBER
from projectionmanager.model.errors import InputError
from projectionmanager.model.kinds import Kind
from projectionmanager.model.trend import TREND_MODELS, Fit, TrendResult, TrendSpec

if TYPE_CHECKING:
    from projectionmanager.model.reading import ReadOptions


@click.command()
@click.argument("files", nargs=-1, type=FILE, metavar="FILE")
@shared.example_option
@click.option("--name", help="Which trend of a project or an example.")
@click.option(
    "--model",
    "models",
    multiple=True,
    type=shared.choice((*TREND_MODELS, "all")),
    help="All unless given.",
)
@click.option("--to", "end_year", type=int, help="The last year.")
@click.option("--rate", type=NUMBER, help="Growth a year, as in 0.028, from the first census.")
@click.option("--logistic-rate", type=NUMBER, help="The logistic curve's own rate, if it differs.")
@click.option("--birth-rate", type=NUMBER, help="With --death-rate, in place of --rate: 0.038.")
@click.option("--death-rate", type=NUMBER)
@click.option("--capacity", type=NUMBER, help="The logistic's limit, in the file's unit.")
@click.option("--intercept", type=NUMBER, help="With --slope, the modified Malthusian line.")
@click.option("--slope", type=NUMBER)
@shared.one_of("--fit", Fit, "Which censuses a curve is fitted to.")
@click.option("--reference", type=FILE, help="Rank the models against the totals in this file.")
@click.option("--show", type=shared.choice(("population", "ranking")), default="population")
@shared.reading_options
@shared.format_option
@shared.out_option
@shared.save_option
def trend(
    files: tuple[Path, ...],
    example: str | None,
    name: str | None,
    models: tuple[str, ...],
    end_year: int | None,
    fit: Fit | None,
    reference: Path | None,
    show: str,
    options: "ReadOptions",
    output_format: str | None,
    out: Path | None,
    save: Path | None,
    **given: float | None,
) -> None:
    """Project census totals along growth curves."""
    from projectionmanager.controller import advice, building, trends
    from projectionmanager.decision_support.cli import sources
    from projectionmanager.decision_support.reports.trend_content import trend_report
    from projectionmanager.model.reading import ReadOptions

    if not reference:
        sources.refuse_filters(files, options)
    project = next(sources.projects(files, options, example))
    if not project.all(TrendSpec):
        project = project.adding(building.trend_for(project, building.censuses(project)))
    trend_id = sources.named(project, TrendSpec, [name] if name else [], "name")[0]
    spec = project.get(trend_id, TrendSpec)
    spec = replace(spec, end_year=end_year or spec.end_year, fit=fit or spec.fit)
    if models:
        spec = replace(spec, models=TREND_MODELS if "all" in models else models)
    if reference:
        official = [
            d
            for d in sources.read_data([reference], ReadOptions(area=options.area))
            if d.kind in (Kind.TOTAL, Kind.POPULATION)
        ]
        if len(official) != 1:
            raise InputError(
                f"{reference.name} must give the totals of one area. Choose it with --area."
            )
        project = project.adding(*official)
        spec = replace(spec, reference_id=project.last_id)
    project = project.replacing(trend_id, trends.with_parameters(spec, given))
    result = trends.any_trend(project, trend_id)
    output.tell(
        f"{area.area}: " * (len(result.areas) > 1) + note
        for area in result.areas
        for note in area.notes
    )
    if len(result.areas) == 1:
        output.tell(found.message for found in advice.advice(project, trend_id).findings)
    sources.save(project, save)
    if out:
        output.write_report(trend_report(project, trend_id), project, out)
    if output_format or not out:
        _print(result, show, output_format)


def _print(result: TrendResult, show: str, output_format: str | None) -> None:
    from projectionmanager.controller import long_form
    from projectionmanager.decision_support.reports import trend_content as content

    if output_format not in ("csv", "json"):
        for area in result.areas:
            tables = [content.values_table(area)] * (show == "population") + [
                content.equations_table(area)
            ]
            for table in tables + [content.ranking_table(area)] * bool(area.ranking):
                output.print_table(table, area.area)
    elif show == "ranking":
        names = ("area", "model", "mape", "rmse", "class", "ranked_by", "equation")
        rows = (
            (a.area, line.model, own.mape, own.rmse, own.lewis_class, a.ranked_by, line.equation)
            for a in result.areas
            for line, own in a.ranking
        )
        output.print_records(names, rows, output_format)
    else:
        output.print_records(*long_form.of_trend(result), output_format)
