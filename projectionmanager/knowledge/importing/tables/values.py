"""The numbers of one series, by age group, checked against the totals printed with them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf, isnan, nan
from operator import attrgetter

import numpy as np

from projectionmanager.knowledge.importing.tables.age_sequence import (
    AgeSequence,
    OverlappingAges,
    Span,
    age_sequence,
)
from projectionmanager.knowledge.importing.tables.series import Entry, Series
from projectionmanager.knowledge.importing.words.age_labels import AgeLabel, Form
from projectionmanager.knowledge.importing.words.numbers import (
    has_footnote,
    is_bracketed,
    is_missing,
    number,
)
from projectionmanager.model.ages import Ages, age_label
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.cells import cell_text
from projectionmanager.model.data.kinds import OF_MOTHERS, OF_ORPHANHOOD, Kind
from projectionmanager.model.data.reading import DECIMAL_MARKS, Repair
from projectionmanager.model.errors import ChoiceNeeded, InputError

_AGE = attrgetter("age")


@dataclass
class Values:
    """In the unit of the file."""

    series: Series
    ages: Ages | None
    values: FloatArray
    entries: list[Entry | None]  # of each value
    not_stated: float = nan
    total: float = nan

    def place(self, at: int) -> str:
        entry = self.entries[at]
        return self.series.place(entry) if entry else ""


def differs(total: float, parts: float, count: int) -> bool:
    """Whether a printed total is off by more than the rounding of its parts could explain."""
    return abs(total - parts) > 0.5 * count + 1e-6 * abs(total)


def is_far_off(total: float, parts: float) -> bool:
    return abs(total - parts) > 0.01 * abs(total)


def mismatch(what: str, total: float, parts: float) -> str:
    return f"{what} is {total:,.10g}, but its parts sum to {parts:,.10g}. The parts are used."


@lru_cache(maxsize=1000)
def _plain_sequence(labels: tuple[AgeLabel | None, ...], closed: bool) -> AgeSequence | None:
    """That of labels which are just its groups in order, as those of a long table mostly are."""
    groups = [
        own for own in labels if own and own.is_group and not own.was_date and own.form != Form.REST
    ]
    if len(set(groups)) == len(labels):
        with suppress(OverlappingAges):
            sequence = age_sequence(frozenset(groups), closed)
            if not sequence.misprinted and [sequence.groups.get(own) for own in groups] == list(
                range(len(sequence.ages))
            ):
                return sequence
    return None


class ValueReader:
    def __init__(self, decimal: str | None, repairs: list[Repair]) -> None:
        self.decimal, self.repairs = DECIMAL_MARKS.get(decimal or "", decimal), repairs

    def _numbers(self, series: Series) -> list[float]:
        rows = series.origin.sheet.rows
        if series.summed:
            parts = (
                replace(
                    series,
                    summed=(),
                    entries=[own._replace(column=column) for own in series.entries],
                )
                for column, _ in series.summed
            )
            figures = np.array(list(map(self._numbers, parts)))
            total = [times for _, times in series.summed] @ np.nan_to_num(figures)
            return list(np.where(np.isnan(figures).all(axis=0), nan, total))
        return [
            float(cell)
            if type(cell := rows[entry[1]][entry[2]]) is str and cell.isdecimal()
            else self._number(series, entry)
            for entry in series.entries
        ]

    def _explain(self, series: Series, entry: Entry, span: Span, reason: str) -> None:
        (start, end), sheet = span, series.origin.sheet
        read, text = (
            age_label(start, None if end == inf else int(end) - start),
            cell_text(sheet.rows[entry.age_at[0]][entry.age_at[1]]),
        )
        self.repairs.append(
            Repair(sheet.cell_place(*entry.age_at), f"'{text}' is read as {read}: {reason}.")
        )

    def _number(self, series: Series, entry: Entry) -> float:
        cell = series.cell(entry)
        found = number(cell)
        if found is None:
            if is_missing(cell):
                return nan
            raise InputError(
                f"{series.place(entry)}: '{cell_text(cell)}' is not a number. "
                "Correct the cell, or empty it if the figure is unknown."
            )
        value = found.value(self._decimal(series, entry) if found.is_ambiguous else ".")
        may_be_negative = series.kind is not None and series.kind.may_be_negative
        if may_be_negative and cell_text(cell).startswith("("):
            value = -value
            self.repairs.append(Repair(series.place(entry), "Brackets are read as a minus sign."))
        elif has_footnote(cell) or is_bracketed(cell):
            self.repairs.append(Repair(series.place(entry), f"'{cell}' is read as {value:,.10g}."))
        if value < 0 and series.kind and not may_be_negative:
            others = (number(series.cell(own)) for own in series.entries)
            if (
                series.sex != "male"
                or not series.has_ages
                or any(n and n.value() > 0 for n in others)
            ):
                fault = (
                    f"{cell_text(cell)} is negative, which {series.kind.label.lower()} cannot be."
                )
                if len(series.entries) == 1:
                    raise InputError(f"{series.place(entry)}: {fault} Correct the cell.")
                self.repairs.append(
                    Repair(series.place(entry), f"{fault} It is left missing.", warns=True)
                )
                return nan
            message = "The males are all negative, as for drawing a pyramid; the signs are dropped."
            self.repairs.append(Repair(series.origin.place, message))
        return value if may_be_negative else abs(value)

    def _decimal(self, series: Series, entry: Entry) -> str:
        """How to read 1,234 or 1.234 where no other cell of the sheet settles it."""
        if mark := self.decimal or series.origin.decimal:
            return mark
        cell = cell_text(series.cell(entry))
        persons = bool(series.kind and series.kind.is_count and not series.unit)
        separator = series.origin.sheet.separator
        # Persons come whole, and rates are not in thousands. Between commas, a point is decimal.
        is_plain = ("," in cell) == persons or (separator == "," and "." in cell)
        if separator != ";" and is_plain:
            if persons:
                message = (
                    "Commas are read as marking thousands."
                    if "," in cell
                    else "Points are read as decimal."
                )
                self.repairs.append(Repair(series.origin.place, message))
            return "."
        question = f"{series.place(entry)}: is the mark in '{cell}' a decimal one?"
        raise ChoiceNeeded(f"{question} Name the file's decimal mark.", "decimal", DECIMAL_MARKS)

    def read(self, series: Series, closed: bool = False) -> Values:
        has_ages, closed = series.has_ages, closed or series.kind in (*OF_MOTHERS, *OF_ORPHANHOOD)
        figures, labels = self._numbers(series), tuple(map(_AGE, series.entries))
        if has_ages and (sequence := _plain_sequence(labels, closed)):
            result = Values(series, sequence.ages, np.array(figures), list(series.entries))
            if sequence.assumed_open:
                self._explain(
                    series,
                    series.entries[-1],
                    sequence.spans[sequence.assumed_open],
                    "it is the last age",
                )
            return result
        by_label: dict[AgeLabel | None, tuple[float, Entry]] = {}
        for entry, value in zip(series.entries, figures, strict=True):
            key = entry.age if has_ages else None
            key = key._replace(was_date=False) if key and key.was_date else key
            earlier, first = by_label.setdefault(key, (value, entry))
            if isnan(earlier):
                by_label[key] = (value, entry)
            elif earlier != value and not isnan(value):
                if key and key.form == Form.TOTAL:  # several subtotals; the largest is the whole
                    by_label[key] = max((value, entry), (earlier, first), key=lambda pair: pair[0])
                    continue
                raise InputError(
                    f"{series.place(first)} and {series.place(entry)} give different figures for "
                    "the same age, sex, year and area. Remove one, or choose a range. "
                    "If each row is a person, say which column is the age (--column)."
                )
        if not has_ages:
            value, entry = by_label[None]
            return Values(series, None, np.array([value]), [entry])
        return self._by_age(series, by_label, closed)

    def _by_age(
        self, series: Series, by_label: dict[AgeLabel | None, tuple[float, Entry]], closed: bool
    ) -> Values:
        labelled = {label: found for label, found in by_label.items() if label and label.is_group}
        if AgeLabel(Form.REST) in labelled:  # it starts where this row's own figures stop
            oldest = max(
                (a.start for a, (value, _) in labelled.items() if not isnan(value)), default=0
            )
            labelled = {a: found for a, found in labelled.items() if a.start <= oldest}
        sequence = self._sequence(series, {label: e for label, (_, e) in labelled.items()}, closed)
        result = Values(
            series, sequence.ages, np.full(len(sequence.ages), nan), [None] * len(sequence.ages)
        )
        for label, group in sequence.groups.items():
            result.values[group] = labelled[label][0]
            result.entries[group] = labelled[label][1]
        self._refuse_unread_gap(series, result)
        if series.kind and series.kind.is_count:
            result.not_stated = by_label.get(AgeLabel(Form.NOT_STATED), (nan,))[0]
            self._check_subtotals(result, sequence, labelled)
            if printed := by_label.get(AgeLabel(Form.TOTAL)) or by_label.get(None):
                self._check_total(result, *printed)
        return result

    def _sequence(
        self, series: Series, entries: dict[AgeLabel, Entry], closed: bool
    ) -> AgeSequence:
        sheet = series.origin.sheet

        def typed(label: AgeLabel) -> tuple[str, str]:
            row, column = entries[label].age_at
            return sheet.cell_place(row, column), cell_text(sheet.rows[row][column])

        try:
            sequence = age_sequence(frozenset(entries), closed)
        except OverlappingAges as overlap:
            both = " and ".join("'{1}' in {0}".format(*typed(label)) for label in overlap.labels)
            raise InputError(f"The age groups {both} overlap. Correct one of them.") from None
        odd = (
            own
            for own in entries
            if own in sequence.misprinted or own == sequence.assumed_open or entries[own].age != own
        )
        for label in odd:
            reason = ""
            if (age := entries[label].age) and age.was_date:
                reason = "Excel had turned it into a date"
            elif label in sequence.misprinted:
                reason = "the sequence shows it to be a misprint"
            elif label == sequence.assumed_open:
                reason = "it is the last age"
            if reason:
                self._explain(series, entries[label], sequence.spans[label], reason)
        return sequence

    def _refuse_unread_gap(self, series: Series, result: Values) -> None:
        if None not in result.entries:
            return
        rows = [entry.row for entry in series.entries]
        unread = [at for at in series.origin.unread if min(rows) < at[0] < max(rows)]
        if unread:
            sheet, (row, column) = series.origin.sheet, unread[0]
            raise InputError(
                f"{sheet.cell_place(row, column)}: '{cell_text(sheet.rows[row][column])}' is not "
                "an age group, and the ages have a gap without it. Correct the label."
            )

    def _check_subtotals(
        self, result: Values, sequence: AgeSequence, labelled: dict[AgeLabel, tuple[float, Entry]]
    ) -> None:
        if len(labelled) == len(sequence.groups):
            return
        bounds = [*sequence.ages.starts, sequence.ages.end or inf]
        for label, (value, entry) in labelled.items():
            if label in sequence.groups or isnan(value):
                continue
            start, end = sequence.spans[label]
            if start in bounds and end in bounds:
                parts = result.values[bounds.index(start) : bounds.index(end)]
                self._check(result.series.place(entry), "The subtotal", value, parts, 0)
            else:
                message = "This age group cuts across the others, so it is left out."
                self.repairs.append(Repair(result.series.place(entry), message))

    def _check_total(self, result: Values, total: float, entry: Entry) -> None:
        if not isnan(total):
            result.total = total
            unstated = 0 if isnan(result.not_stated) else result.not_stated
            self._check(result.series.place(entry), "The total", total, result.values, unstated)

    def _check(self, place: str, what: str, total: float, parts: FloatArray, more: float) -> None:
        summed = float(np.nansum(parts)) + more
        if differs(total, summed, len(parts)):
            self.repairs.append(
                Repair(place, mismatch(what, total, summed), is_far_off(total, summed))
            )
        elif total == summed and np.isnan(parts).any() and total:
            parts[np.isnan(parts)] = 0
            self.repairs.append(Repair(place, f"{what} shows that the empty groups are 0."))


def childbearing_only(values: Values, kind: Kind) -> Values:
    """Without the blank groups before and after the ages of mothers."""
    known = np.flatnonzero(~np.isnan(values.values))
    if kind not in OF_MOTHERS or values.ages is None or not known.size:
        return values
    keep = slice(known[0], known[-1] + 1)
    end = (*values.ages.starts, values.ages.end)[keep.stop]
    values.ages = Ages(values.ages.starts[keep], end)
    values.values, values.entries = values.values[keep], values.entries[keep]
    return values
