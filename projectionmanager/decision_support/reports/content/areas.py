"""The areas of a projection as a table and a ranked chart."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from projectionmanager.controller.places.names import Pairing
from projectionmanager.decision_support.charts.specs import Ranking
from projectionmanager.decision_support.reports.document import Column, Table
from projectionmanager.model.areas.hierarchy import SEPARATOR, AreaPath
from projectionmanager.model.areas.result import AreasResult
from projectionmanager.model.arrays import ratio
from projectionmanager.model.dates import year_label

FIRST_FIGURE = 2


def areas_table(areas: AreasResult, year: int, within: AreaPath = ()) -> Table:
    run, grid = areas.projection, areas.projection.grid
    population = run.population[:, year].sum(axis=1)
    start, total = run.population[:, 0].sum(axis=(1, 2)), population.sum(axis=1)
    columns = [
        (
            Column("Area"),
            [
                path[-1] + " *" * estimated
                for path, estimated in zip(areas.paths, areas.ages_estimated, strict=True)
            ],
        ),
        (Column("Within"), [SEPARATOR.join(path[:-1]) or areas.whole for path in areas.paths]),
        (Column(f"Population {year_label(grid.years[year])}", 0), total),
        (Column(f"Population {year_label(grid.start)}", 0), start),
        (Column("Growth, %", 1, "Since the base year"), 100 * (ratio(total, start) - 1)),
        (Column("Under 15, %", 1), 100 * ratio(population[:, grid.ages.x < 15].sum(axis=1), total)),
        (
            Column(
                "Adjustment, %",
                2,
                "All that was added up to this year, to make the areas sum to the whole",
            ),
            100 * ratio(run.adjustment[:, :year].sum(axis=(1, 2)), total),
        ),
    ]
    table = Table.by_column(
        "Areas", columns, note="* Ages are estimated, not counted." * any(areas.ages_estimated)
    )
    return replace(table, rows=[table.rows[i] for i in areas.members[within]])


def ranking(table: Table, column: int = FIRST_FIGURE) -> Ranking:
    values = np.array([row[column] for row in table.rows], dtype=np.float64)
    labels = tuple(str(row[0]).removesuffix(" *") for row in table.rows)
    return Ranking(table.columns[column].heading, "", labels, values)


NAMES_COLUMNS = ("name", "within", "source", "against", "match", "how")


def names_table(pairings: Sequence[Pairing]) -> Table:
    rows = [
        [
            own.place.name,
            "".join(own.place.within[-1:]),
            own.source,
            own.against,
            own.likeliest.name if own.likeliest else "",
            str(own.how),
        ]
        for own in pairings
    ]
    return Table("Names", tuple(Column(own.capitalize()) for own in NAMES_COLUMNS), rows)
