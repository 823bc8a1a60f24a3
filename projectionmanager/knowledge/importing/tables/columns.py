"""The role of each column of a table: labels of some sort, figures, or of no use."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from projectionmanager.knowledge.importing.tables import titles
from projectionmanager.knowledge.importing.tables.corrections import (
    column_role,
    is_told_of,
    row_role,
)
from projectionmanager.knowledge.importing.tables.finding import (
    Table,
    has_ages_across,
    holds_indicators,
    holds_numbers,
)
from projectionmanager.knowledge.importing.tables.headers import Header
from projectionmanager.knowledge.importing.tables.of_mothers import as_reports, is_share_of_children
from projectionmanager.knowledge.importing.tables.series import ValueColumn
from projectionmanager.knowledge.importing.words.age_labels import NOT_STATED, TOTAL, age_label
from projectionmanager.knowledge.importing.words.labels import (
    Meaning,
    cell_meaning,
    combined,
    label_year,
    meaning,
    when,
)
from projectionmanager.knowledge.importing.words.numbers import is_missing, whole_number
from projectionmanager.model.data.cells import Cell, cell_text, column_name
from projectionmanager.model.data.reading import Repair
from projectionmanager.model.names import folded

_ENOUGH = 1500


@dataclass
class Columns:
    labels: dict[int, str] = field(default_factory=dict)  # the role of each, or "other"
    values: list[ValueColumn] = field(default_factory=list)
    ages_across: bool = False
    left_out: list[Repair] = field(default_factory=list)
    fault: str = ""  # why the table cannot be trusted

    def with_role(self, role: str) -> list[int]:
        return [column for column, own in self.labels.items() if own == role]


def settle_sexes(sexes: Iterable[str | None]) -> dict[str | None, str | None]:
    """What the letter m means among these sexes: the one that the others leave."""
    named = {sex for sex in sexes if sex in ("male", "female")}
    return {"either": {"male": "female", "female": "male"}[named.pop()]} if len(named) == 1 else {}


def read_columns(table: Table, header: Header) -> Columns:
    found = Columns()
    age_rows = [
        row
        for row in header.rows
        if has_ages_across(table.filled(row)) or row_role(table.sheet, row) == "age"
    ]
    found.ages_across = table.age_column is None and bool(age_rows)
    candidates: list[int] = []
    for column in table.columns:
        cells = _some_of(table.column(column))
        if column == table.age_column or not cells:
            continue
        if told := column_role(table.sheet, column):
            if told == "figures":
                candidates.append(column)
            else:
                found.labels[column] = told
            continue
        if candidates and header.rows and not header.text(column) and not holds_numbers(cells):
            continue  # remarks in the margin
        said = combined(cell_meaning(cell) for cell in reversed(header.cells[column]))
        if "unused" in said.words and not holds_numbers(cells) and not said.roles & {"kind"}:
            continue
        if role := _label_role(table, column, said, cells, bool(candidates)):
            found.labels[column] = role
        else:
            candidates.append(column)
        if sum(map(_is_run_together, cells)) > len(cells) / 2 and said.sexes:
            found.fault = (
                f"column {column_name(column)} has several numbers run together in each cell"
            )
    kinds = found.with_role("kind")
    if named := [
        c for c in kinds if any(cell_meaning(cell).kinds for cell in set(table.column(c)))
    ]:
        found.labels |= {
            c: "other"
            for c in kinds
            if c not in named and not any(cell_meaning(cell).sexes for cell in set(table.column(c)))
        }
    # The finest of several years ("Year", not "Period") dates the figures; the others choose rows.
    years = sorted(
        found.with_role("year"),
        key=lambda c: (not column_role(table.sheet, c), "year" not in header.text(c).casefold()),
    )
    found.labels |= dict.fromkeys(years[1:], "other")
    values = _value_columns(header, candidates, age_rows, found)
    if len(years) > 1 and all(
        c - 1 in candidates and len(set(table.column(c)) - {""}) == 1 for c in years
    ):
        values = [_dated(table, value, years) for value in values]
        found.labels |= dict.fromkeys(years, "code")
    _keep_useful(table, header, as_reports(table, header, values, found.left_out), found)
    return found


def _some_of(cells: list[Cell]) -> list[Cell]:
    """Those that are filled; of a long column, its first ones and a few thousand of the rest."""
    if len(cells) > 2 * _ENOUGH:
        some = cells[:_ENOUGH] + cells[_ENOUGH :: len(cells) // _ENOUGH | 1]
        cells = some if not all(map(is_missing, some)) else list(dict.fromkeys(cells))
    return [cell for cell in cells if not is_missing(cell)]


def _dated(table: Table, value: ValueColumn, years: list[int]) -> ValueColumn:
    """Where each census has its own date in the column after it."""
    dated = when(table.column(value.index + 1)[0]) if value.index + 1 in years else None
    return replace(value, said=replace(value.said, years=(dated,))) if dated else value


def _is_run_together(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and not holds_numbers([cell])
        and bool(re.fullmatch(r"[\d ,.]+", cell))
    )


def _only_names_the_age(table: Table, column: int, said: Meaning) -> bool:
    """A second label for each age, or a remark on it, must not part the rows from each other."""
    if table.age_column is None or said.kinds or said.sexes or holds_numbers(table.column(column)):
        return False
    if said.roles & {"area", "sex", "year", "kind"} and "age" not in said.roles:
        return False
    ages: dict[Cell, set[Cell]] = {}
    for label, age in zip(table.column(column), table.column(table.age_column), strict=True):
        ages.setdefault(label, set()).add(age)
    ages.pop("", None)
    each_age_once = len(set(table.column(table.age_column))) > 0.9 * len(table.rows)
    return all(len(own) == 1 for own in ages.values()) or (each_age_once and len(ages) > 2)


def _label_role(
    table: Table, column: int, said: Meaning, cells: list[Cell], after_figures: bool
) -> str | None:
    numeric = holds_numbers(cells)
    measured = bool(
        said.kinds or said.sexes or said.age or said.words & {"value", "unused", "total"}
    )
    if ("code" in said.roles and not said.age) or _only_names_the_age(table, column, said):
        return "code"
    if numeric and not (measured or said.when or said.rest) and _numbers_the_rows(cells):
        return "code"
    if (
        not numeric
        and ("kind" in said.roles or not after_figures)
        and holds_indicators(list(dict.fromkeys(table.column(column))))
    ):
        return "kind"
    if numeric and _are_widths(table, column):
        return "width"
    if numeric and (measured or said.when):
        return None
    distinct = list(dict.fromkeys(cells))
    dated = sum(label_year(cell) is not None for cell in cells) >= 0.6 * len(cells)
    if numeric:
        later = (
            range(table.age_column + 1, table.columns.stop) if table.age_column is not None else ()
        )
        before_ages = column not in later and any(holds_numbers(table.column(c)) for c in later)
        if dated and ("year" in said.roles or not (after_figures or said.words & {"total"})):
            return "year"
        named = next((role for role in ("width", "sex") if role in said.roles), None)
        is_place = "area" in said.roles and not said.rest and not after_figures
        return named or ("code" if before_ages or is_place else None)
    if dated:
        return "year"
    return None if said.sex and not said.roles else _text_role(said, distinct)


def _numbers_the_rows(cells: list[Cell]) -> bool:
    numbers = [whole_number(cell) for cell in cells[:50]]
    return (
        len(numbers) > 3
        and numbers[0] in (0, 1)
        and numbers == list(range(numbers[0] or 0, len(numbers) + (numbers[0] or 0)))
    )


def _are_widths(table: Table, column: int) -> bool:
    """The n of a life table: the step from each age to the next."""
    if table.age_column is None or column != table.age_column + 1 or len(table.rows) < 5:
        return False
    if whole_number(table.column(column)[0]) not in (1, 4, 5, 10):
        return False
    ages = [whole_number(cell) for cell in table.column(table.age_column)]
    steps = [None if a is None or b is None else b - a for a, b in pairwise(ages)]
    return None not in steps and steps == [whole_number(cell) for cell in table.column(column)[:-1]]


def _text_role(said: Meaning, distinct: list[Cell]) -> str:
    meanings = [cell_meaning(cell) for cell in distinct[:50]]
    sexes = sum(bool(part.sex and not part.rest and not part.kinds) for part in meanings)
    if "area" in said.roles and not said.rest and len(said.roles) == 1:
        return "area"
    if "sex" in said.roles or sexes >= max(len(meanings) / 2, 1):
        return "sex"
    if "kind" in said.roles or sum(bool(part.kind) for part in meanings) > len(meanings) / 2:
        return "kind"
    if "unit" in said.roles:
        return "unit"
    return "area" if "area" in said.roles and len(said.rest.split()) <= 1 else "other"


def _value_columns(
    header: Header, candidates: list[int], age_rows: list[int], found: Columns
) -> list[ValueColumn]:
    levels = []
    for level, row in enumerate(header.rows):
        cells = {c: header.cells[c][level] for c in candidates}
        levels.append(_read_level(cells, row in age_rows and found.ages_across))
    sexed = any(said.sex in ("male", "female") for level in levels for said in level.values())
    values, paths = [], dict[int, tuple[str, ...]]()
    for column in candidates:
        parts = [
            (cell_text(header.cells[column][i]), said[column]) for i, said in enumerate(levels)
        ]
        whole = combined(said for _, said in reversed(parts))
        if sexed and whole.is_total and not (whole.sexes or whole.age or found.ages_across):
            parts, whole = [], replace(whole, sexes=frozenset({"both"}))  # on a line of its own
        names = [
            titles.without_meanings(text) if said.rest else text
            for text, said in parts
            if not said.kinds and (said.rest or (said.is_total and not said.sexes and not said.age))
        ]
        qualified = [
            text for text, said in parts if said.kinds and (said.rest or "derived" in said.words)
        ]
        if whole.kinds and any(said.rest for _, said in parts if not said.kinds):
            # "Initial" over "Population" is one heading, whereas "Kano" over many is a place.
            shared = sum(header.cells[c][0] == header.cells[column][0] for c in candidates)
            if shared == 1:
                names, qualified = [], [header.text(column)]
        paths[column] = tuple(dict.fromkeys(filter(None, names)))
        values.append(
            ValueColumn(
                column, whole, " ".join(paths[column]), " ".join(" ".join(qualified).split())
            )
        )
    return [_within_its_region(value, paths) for value in values]


def _within_its_region(value: ValueColumn, paths: dict[int, tuple[str, ...]]) -> ValueColumn:
    """A name over several others holds them; unless those recur, as Urban and Rural do."""
    path = paths[value.index]
    pairs = {own for own in paths.values() if len(own) == 2}
    lower = [name for _, name in pairs if not meaning(name).is_total]
    if (
        len(path) != 2
        or len(set(lower)) < len(lower)
        or sum(own[0] == path[0] for own in pairs) < 2
    ):
        return value
    if "total" in meaning(path[1]).words and folded(meaning(path[1]).rest) in (
        "",
        folded(meaning(path[0]).rest),
    ):
        return replace(value, name=path[0])
    return replace(value, name=path[1], within=path[:1])


def _read_level(cells: dict[int, Cell], ages_across: bool) -> dict[int, Meaning]:
    """One row of the header. "Total" means both sexes beside sexes, and all ages beside ages."""
    said = {column: cell_meaning(cell) for column, cell in cells.items()}
    settled = settle_sexes(part.sex for part in said.values())
    sexed = any(part.sex in ("male", "female", "either") for part in said.values())
    for column, part in said.items():
        if sex := settled.get(part.sex):
            part = replace(part, sexes=frozenset({sex}))
        if sexed and not part.sexes and "total" in part.words:
            part = replace(part, sexes=frozenset({"both"}))
        elif sexed and not part.sexes and not ages_across and "not_stated" in part.words:
            part = replace(part, sexes=frozenset({"other"}))
        if ages_across and not part.age:
            label = age_label(cells[column], among_ages=True)
            if not label and "not_stated" in part.words:
                label = NOT_STATED
            elif not label and part.is_total:
                label = TOTAL
            part = replace(part, age=label, rest="" if label else part.rest)
        said[column] = part
    return said


def _are_counts_with_shares(cells: list[Cell]) -> bool:
    """As in 912 (14.1), under a heading such as n (%)."""
    return (
        sum(
            isinstance(cell, str) and bool(re.fullmatch(r"[\d ,.]+\([\d.,]+ ?%?\)", cell))
            for cell in cells
        )
        > len(cells) / 2
    )


def _keep_useful(table: Table, header: Header, values: list[ValueColumn], found: Columns) -> None:
    def understood(said: Meaning) -> bool:
        return bool(
            said.kinds
            or said.sexes
            or said.when
            or "rate" in said.words
            or ("value" in said.words and not said.rest)
        )

    others_understood = any(understood(v.said) and "unused" not in v.said.words for v in values)
    # Beside a column that names the indicators, the one called Value holds them all.
    plain = [
        v
        for v in values
        if "value" in v.said.words and not v.said.rest and "unused" not in v.said.words
    ]
    # The WHO gives each figure twice, and rounds the one that it displays.
    plain = [v for v in values if "numeric" in folded(header.text(v.index))] or plain
    only = (
        plain[0]
        if plain
        and found.with_role("kind")
        and not any(v.said.when or v.said.sexes or v.said.age for v in values)
        else None
    )
    told = {v.index for v in values if is_told_of(table.sheet, v.index)}
    for value in values:
        said, heading = value.said, header.text(value.index)
        if "unused" in said.words and _are_counts_with_shares(table.column(value.index)):
            value = replace(
                value, said=(said := replace(said, words=said.words - {"unused"} | {"value"}))
            )
        if value.index in told or value is only:
            found.values.append(value)
            continue
        if only:
            reason = "it is not the column of values"
        elif not heading and header.rows:
            reason = "it has no heading"
            if table.sheet.separator == "," and value.index - 1 in [v.index for v in found.values]:
                found.fault = (
                    f"column {column_name(value.index)} has figures but no heading, "
                    "as when commas within numbers are not quoted"
                )
        elif "unused" in said.words and not is_share_of_children(value, values, heading):
            reason = "it is not a figure used here"
        elif said.age and table.age_column is not None:
            reason = "its heading is an age, and so are the rows"
        elif not said.age and not understood(said) and (others_understood or found.ages_across):
            reason = "its heading is not understood"
        else:
            found.values.append(value)
            continue
        named = f" ({heading[:40]})" * bool(heading)
        place = table.sheet.place(f"column {column_name(value.index)}{named}")
        found.left_out.append(Repair(place, f"Left out: {reason}."))
    _check_headings(header, found, told)


def _check_headings(header: Header, found: Columns, told: set[int]) -> None:
    if not header.rows and len(found.values) > 1 and not told:
        found.fault = "its columns have no headings to say what they hold"
    seen: dict[tuple[Cell, ...], int] = {}
    for value in [own for own in found.values if own.index not in told] if header.rows else []:
        twin = seen.setdefault(tuple(header.cells[value.index]), value.index)
        if twin != value.index and not found.fault:
            found.fault = (
                f"columns {column_name(twin)} and {column_name(value.index)} both come under "
                f"'{header.text(twin)}', so its headings do not line up with its figures"
            )
