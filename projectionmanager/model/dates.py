"""When a figure is of.

A whole year stands for its middle if it dates a count, and for the calendar year if it dates
events. Instants are decimal years, in which 2006.0 is the start of 1 January 2006.
"""

from calendar import isleap
from datetime import date, timedelta
from typing import NamedTuple

# Not from the locale, so that what is written can be read back on any machine.
MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
_CONVENTIONAL_DAYS = ((1, 1), (6, 30), (7, 1))


def instant_of(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / (365 + isleap(day.year))


def day_of(instant: float) -> date:
    year = int(instant)
    return date(year, 1, 1) + timedelta(int((instant - year) * (365 + isleap(year)) + 1e-6))


def day_label(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"


def year_label(year: float | None) -> str:
    """2006 for a whole year, 2006.22 for a date within it."""
    return "" if year is None else f"{round(year, 2):g}"


def period_label(year: float, span: int | None) -> str:
    """In the form that the importer reads back as the same span."""
    if not span or year % 1:
        return year_label(year)
    return f"{year:g}-{year + span - (not runs_from_mid_year(span)):g}"


def runs_from_mid_year(span: int) -> bool:
    """2025-2030 and 2019-2020 usually do, whereas 2017-2019 counts both its ends."""
    return span == 1 or span % 5 == 0


def years_label(length: float) -> str:
    months = round(12 * length)
    if length < 1 or (length < 2 and months != 12):
        return f"{months} month{'s' * (months != 1)}"
    return "one year" if months == 12 else f"{round(length, 2):g} years"


class Interval(NamedTuple):
    start: float
    end: float

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def length(self) -> float:
        """Whole months are twelfths of a year, whatever their days."""
        years = self.end - self.start
        return (
            round(12 * years) / 12
            if abs(12 * years - round(12 * years)) < 0.1 < 2 * years
            else years
        )


def interval_of(year: float, span: int | None) -> Interval:
    if year % 1:
        return Interval(year, year)
    start = year + 0.5 * bool(span and runs_from_mid_year(span))
    return Interval(start, start + (span or 1))


class Days(NamedTuple):
    """Both ends are included, so a census day is its own first and last."""

    first: date
    last: date

    @classmethod
    def of_years(cls, first: int, last: int) -> "Days":
        return cls(date(first, 1, 1), date(last, 12, 31))

    @property
    def interval(self) -> Interval:
        return Interval(instant_of(self.first), instant_of(self.last + timedelta(1)))

    @property
    def is_date(self) -> bool:
        """A day, a month or the weeks of an enumeration, as opposed to a period of events."""
        return (self.last - self.first).days < 45

    @property
    def year(self) -> float:
        """How a count of this date is listed. Those of New Year and mid-year are the year's own."""
        day = self.first + (self.last - self.first) / 2
        ends = {(own.month, own.day) for own in self}
        if not self.is_date or ends.intersection(_CONVENTIONAL_DAYS):
            return self.first.year
        return day.year + min(max(round((day.timetuple().tm_yday - 1) / 365.25, 2), 0.01), 0.99)

    def __str__(self) -> str:
        first, last = self
        if first == last:
            return day_label(first)
        if self == Days.of_years(first.year, last.year):
            return "-".join(dict.fromkeys((str(first.year), str(last.year))))
        if first.day == (last + timedelta(1)).day == 1:
            months = (f"{MONTHS[day.month - 1]} {day.year}" for day in self)
            return " to ".join(dict.fromkeys(months))
        return f"{day_label(first)} to {day_label(last)}"
