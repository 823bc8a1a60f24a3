"""Which columns of labels name the areas, and which only tell like figures apart."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from projectionmanager.knowledge.importing.tables import titles
from projectionmanager.knowledge.importing.tables.columns import Columns
from projectionmanager.knowledge.importing.tables.corrections import column_role
from projectionmanager.knowledge.importing.tables.finding import Table
from projectionmanager.model.data.cells import Cell, cell_text, column_name

_SDMX_CODE = re.compile(r"^[A-Z\d_]{1,12}: ")
Labels = Mapping[int, list[Cell]]


def _fixes(cells: Labels, one: int, other: int) -> bool:
    """Whether each label of one column nearly always goes with the same label of the other."""
    return len(set(zip(cells[one], cells[other], strict=True))) <= 1.05 * len(set(cells[one]))


def _could_be_places(cells: list[Cell]) -> bool:
    names = {cell_text(cell) for cell in set(cells) if cell != ""}
    return len(names) > 1 and sum(map(titles.is_name, names)) > len(names) / 2


def count_apart(columns: Iterable[Sequence[object]]) -> int:
    return len(set(zip(*columns, strict=True))) or 1


def area_columns(
    table: Table, columns: Columns, cells: Labels, others: Sequence[list[Cell]]
) -> tuple[list[int], str]:
    """The largest areas first; and what was in doubt.

    The area is the column that tells the rows apart, whatever its heading, and those that group it
    are its parents. `others` are the ages, sexes, years and kinds of the rows.
    """
    told = [c for c in columns.with_role("area") if column_role(table.sheet, c)]
    named = columns.with_role("area")
    free = [c for c in columns.with_role("other") if _could_be_places(cells[c])]
    sizes = {c: len(set(cells[c])) for c in (*named, *free)}
    chosen, doubt = sorted(named or free[:1], key=sizes.__getitem__), ""
    if told:
        return [
            c
            for c in chosen
            if c in told or (sizes[c] < sizes[told[0]] and _fixes(cells, told[0], c))
        ], ""
    for column in (own for own in free if own not in chosen):
        finest = chosen[-1]
        if sizes[column] > sizes[finest] > 1 and _fixes(cells, column, finest):
            own = [cells[c] for c in chosen]
            chosen += [column] * (
                count_apart([*own, *others]) < count_apart([*own, *others, cells[column]])
            )
        elif sizes[column] == sizes[finest] > 2 and _fixes(cells, column, finest):
            # Of two that tell the rows apart, a later one with its own codes is the table's own.
            has_codes = (
                columns.labels.get(column + 1) == "code"
                and columns.labels.get(finest + 1) == "code"
            )
            if column > finest and has_codes and cells[column] != cells[finest]:
                chosen[-1] = column
                doubt = (
                    f"The areas are named from column {column_name(column)}, and not from "
                    f"{column_name(finest)} (--mark {column_name(finest)}=area)."
                )
        elif sizes[column] < sizes[finest] and column < finest and _fixes(cells, finest, column):
            chosen = sorted([*chosen, column], key=sizes.__getitem__)
    # A second name for the same areas, in another language say, is no further level.
    return [
        c
        for before, c in zip([None, *chosen], chosen, strict=False)
        if before is None
        or sizes[c] == 1
        or sizes[before] != sizes[c]
        or not _fixes(cells, c, before)
        or not all(set(cells[c]))
    ], doubt


def needed_apart(
    cells: Labels, candidates: Sequence[int], known: Sequence[Sequence[object]]
) -> list[int]:
    """Those without which some rows could not be told from others."""
    kept = list(candidates)
    most = count_apart([*known, *(cells[c] for c in kept)]) if kept else 0
    for column in sorted(candidates, key=lambda c: (-len(set(cells[c])), -c)):
        if count_apart([*known, *(cells[c] for c in kept if c != column)]) == most:
            kept.remove(column)
    return kept


def usual_spellings(cells: list[Cell]) -> dict[Cell, str]:
    """KANO, Kano and 'Kano.' are one place, under its commonest spelling."""
    usual: dict[str, str] = {}
    texts = {cell: " ".join(cell_text(cell).split()) for cell, _ in Counter(cells).most_common()}
    if all(_SDMX_CODE.match(text) for text in texts.values() if text):
        texts = {cell: _SDMX_CODE.sub("", text) for cell, text in texts.items()}
    return {
        cell: usual.setdefault(" ".join(re.findall(r"\w+", text.casefold())) or text, text)
        for cell, text in texts.items()
    }


def code_column(columns: Columns, cells: Labels, areas: Sequence[int]) -> int | None:
    """The nearest column of codes that has one for each area. Row numbers are not codes."""
    count = count_apart(cells[c] for c in areas)
    for column in sorted(
        columns.with_role("code") if areas else (), key=lambda c: abs(c - areas[-1])
    ):
        codes = set(cells[column])
        apart = count_apart(cells[c] for c in (*areas, column))
        if len(codes) == apart == count > 1 and not codes - {""} <= set(range(count + 1)):
            return column
    return None
