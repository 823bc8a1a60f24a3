"""Single figures that a table states in its title or a note: "Mean age of childbearing: 28.3"."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from projectionmanager.knowledge.importing.files.sheet import Sheet
from projectionmanager.knowledge.importing.words import vocabulary
from projectionmanager.model.ages import Ages
from projectionmanager.model.data.cells import cell_text
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import OF_ORPHANHOOD, Kind
from projectionmanager.model.data.reading import Repair
from projectionmanager.model.names import unaccented
from projectionmanager.model.sex import Sex

_NEEDED_BY = {Kind.MEAN_AGE: OF_ORPHANHOOD, Kind.EX: (Kind.DEATHS,)}
_POSSIBLE = {Kind.MEAN_AGE: (18, 40), Kind.EX: (0.5, 30)}
_LONGEST_SHEET = 300


def stated_figures(
    sheets: Iterable[Sheet], beside: Sequence[DataSet], repairs: list[Repair]
) -> list[DataSet]:
    """Those that the data `beside` them can use, if the data are of one area and lack them."""
    kinds, found = {own.kind for own in beside}, list[DataSet]()
    if len({own.area_path for own in beside}) > 1:
        return []
    lines = [
        (sheet, at, unaccented(" ".join(map(cell_text, row))))
        for sheet in sheets
        if len(sheet.rows) <= _LONGEST_SHEET
        and any(kinds.intersection(own) for own in _NEEDED_BY.values())
        for at, row in enumerate(sheet.rows)
    ]
    for kind, needing in _NEEDED_BY.items():
        label = vocabulary.section("stated")[kind].replace("AGE", r"([6-9]\d|100)")
        pattern = re.compile(
            rf"(?:{label})(?:[^\d;]|\d{{4}}){{1,40}}?(?<!\d)(\d\d?(?:[.,]\d+)?)(?![\d-])"
        )
        matches = [(sheet, at, own) for sheet, at, line in lines for own in pattern.finditer(line)]
        if kind in kinds or not kinds.intersection(needing) or len(matches) != 1:
            continue
        (sheet, at, match), (low, high) = matches[0], _POSSIBLE[kind]
        *ages, figure = filter(None, match.groups())
        like = next(own for own in beside if own.kind in needing)
        if low <= (value := float(figure.replace(",", "."))) <= high and (
            kind != Kind.EX or len(like.sexes) == 1
        ):
            source = replace(like.source, sheet=sheet.name, range=f"{at + 1}:{at + 1}")
            sexes = like.sexes if ages else (Sex.FEMALE,)
            found.append(
                DataSet(
                    kind,
                    np.array(value),
                    sexes,
                    Ages((int(ages[0]),)) if ages else None,
                    area=like.area,
                    within=like.within,
                    source=source,
                )
            )
            repairs.append(
                Repair(sheet.place(f"row {at + 1}"), f"{kind.label} is read as {value:g}.")
            )
    return found
