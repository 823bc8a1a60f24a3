"""One kind of figure for one area, by year, sex and age."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, frozen
from projectionmanager.model.data.kinds import CHANCES_OF_DYING, VITAL_EVENTS, Kind
from projectionmanager.model.dates import (
    Days,
    Interval,
    interval_of,
    period_label,
    year_label,
)
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.sex import Sex


@dataclass(frozen=True)
class Source:
    """Where figures came from: a place in a file, or words such as a publication or a remedy."""

    file: str = ""
    sheet: str = ""
    range: str = ""
    date: str = ""  # of the import, as YYYY-MM-DD
    credit: str = ""
    made_from: str = ""  # fingerprints of the figures that these were worked out from
    recipe: str = ""  # and how, so that they can be worked out again

    @property
    def in_short(self) -> str:
        return self.credit or self.file or "typed in"

    def describe(self) -> str:
        parts = (
            self.credit,
            self.file,
            self.sheet and f"sheet {self.sheet}",
            self.range and f"cells {self.range}",
            self.date and f"imported {self.date}",
        )
        return ", ".join(part for part in parts if part) or "typed in"


class Figure(NamedTuple):
    """One value of a data set. `age` is None for age not stated, and where there are no ages."""

    year: float | None
    sex: Sex
    age: int | None
    width: int | None
    value: float


@dataclass(frozen=True, eq=False)
class DataSet:
    """Counts are persons and rates are per person; NaN is a missing value.

    `values` is indexed [year, sex, age]. An undated set has no `years` and a set of totals has no
    `ages`; that axis then has length one.
    """

    kind: Kind
    values: FloatArray
    sexes: tuple[Sex, ...] = (Sex.BOTH,)
    ages: Ages | None = None
    years: tuple[float, ...] = ()
    span: int | None = None  # years covered by each period, where the source says ("2025-2030")
    area: str = ""
    within: tuple[str, ...] = ()  # the areas that hold this one, the largest first
    name: str = ""
    not_stated: FloatArray | None = None  # [year, sex]: persons whose age is not stated
    stated_totals: FloatArray | None = None  # [year, sex]: as the source prints them
    scale: float = 1.0  # persons in the source's unit: 1000 for a table in thousands
    source: Source = field(default_factory=Source)
    notes: str = ""
    dates: tuple[tuple[float, Days], ...] = ()  # of those years whose days are known
    years_covered: float | None = None  # by each count of events, if not simply its period
    before_count: bool = False  # events that a census or survey asked about, up to its own date
    records: int | None = None  # that were tabulated for it, before they were weighted
    code: str = ""  # of the area

    def __post_init__(self) -> None:
        shape = (len(self.years) or 1, len(self.sexes), len(self.ages) if self.ages else 1)
        object.__setattr__(self, "values", frozen(self.values).reshape(shape))
        for margin in ("not_stated", "stated_totals"):
            if (values := getattr(self, margin)) is not None:
                object.__setattr__(self, margin, frozen(values).reshape(shape[:2]))
        object.__setattr__(self, "years", tuple(float(year) for year in self.years))
        object.__setattr__(self, "dates", tuple(own for own in self.dates if own[0] in self.years))
        if self.years_covered is not None and not 0 < self.years_covered <= 200:
            raise InputError("The years that a count covers must be above 0, and at most 200.")
        if not self.name:
            object.__setattr__(self, "name", self.default_name())
        if list(self.years) != sorted(set(self.years)):
            raise InputError(f"{self.name}: years must rise, each given once.")
        self._check_values()

    def _check_values(self) -> None:
        faults = [(np.isinf(self.values), "is infinite")]
        if not self.kind.may_be_negative:
            faults.append((self.values < 0, "is negative"))
        if self.kind in (Kind.QX, Kind.PX, *CHANCES_OF_DYING):
            faults.append((self.values > 1, "is above 1, which a probability cannot be"))
        for wrong, cause in faults:
            if wrong.any():
                index = tuple(np.argwhere(wrong)[0])
                raise InputError(f"{self.place(*index)}: {self.values[index]:g} {cause}.")

    def default_name(self) -> str:
        ends = (int(year) if self.days(year) else year for year in self.years[:1] + self.years[-1:])
        years = "-".join(dict.fromkeys(map(year_label, ends)))
        if self.kind in VITAL_EVENTS and len(self.years) == 1 and self.span:
            years = period_label(int(self.years[0]), self.span)
        where_and_when = " ".join(part for part in (self.area, years) if part)
        return ", ".join(part for part in (self.kind.label, where_and_when) if part)

    @property
    def chosen_name(self) -> str:
        """Empty unless someone has named it."""
        return "" if self.name == self.default_name() else self.name

    def revised(self, **changes: Any) -> "DataSet":
        """With these changes; a name that the user never chose follows them."""
        return replace(self, name=self.chosen_name, **changes)

    def place(self, year: int, sex: int, age: int) -> str:
        """Name the value at these indexes, for a message."""
        parts = [self.name, self.sexes[sex].label.lower()]
        if len(self.years) > 1:
            parts.append(year_label(self.years[year]))
        if self.ages:
            parts.append(f"age {self.ages.labels[age]}")
        return ", ".join(parts)

    @property
    def uses(self) -> tuple[int, ...]:
        return ()

    @property
    def area_path(self) -> tuple[str, ...]:
        return (*self.within, self.area) if self.area else ()

    def days(self, year: float) -> Days | None:
        return dict(self.dates).get(year)

    def when(self, year: float) -> str:
        """The date or period of one of its years, in words that the importer reads back."""
        return str(self.days(year) or period_label(year, self.span))

    def interval(self, year: float) -> Interval:
        """The time that one of its years stands for. A count is at the middle of this."""
        return days.interval if (days := self.days(year)) else interval_of(year, self.span)

    def in_year(self, year: float) -> "DataSet":
        """The figures of one year alone. A whole year also finds a date within it."""
        found = [i for i, own in enumerate(self.years) if year in (own, int(own))]
        if not found:
            question = f"{self.name} has no figures for {year_label(year)}."
            raise ChoiceNeeded(question, "year", map(year_label, self.years))
        return self._part(slice(found[0], found[0] + 1), slice(None))

    def of_sex(self, sex: Sex) -> "DataSet":
        index = self.sexes.index(sex)
        return self._part(slice(None), slice(index, index + 1))

    def _part(self, years: slice, sexes: slice) -> "DataSet":
        return replace(
            self,
            years=self.years[years],
            sexes=self.sexes[sexes],
            values=self.values[years, sexes],
            not_stated=None if self.not_stated is None else self.not_stated[years, sexes],
            stated_totals=None if self.stated_totals is None else self.stated_totals[years, sexes],
        )

    def totals(self) -> FloatArray:
        """[year, sex]: the sum over ages, with age not stated."""
        total: FloatArray = np.nansum(self.values, axis=-1)
        return total if self.not_stated is None else total + np.nan_to_num(self.not_stated)

    def everyone(self) -> FloatArray:
        """[year]: the sum over ages and sexes, or that of both sexes where it is given."""
        totals = self.totals()
        return (
            totals[:, self.sexes.index(Sex.BOTH)]
            if Sex.BOTH in self.sexes
            else np.asarray(totals.sum(axis=1))
        )

    def figures(self) -> Iterator[Figure]:
        """Every value that is not missing, in the long form."""
        groups: list[tuple[int | None, int | None]] = [(None, None)]
        if self.ages:
            groups = list(zip(self.ages.starts, self.ages.widths, strict=True))
        for i, year in enumerate(self.years or (None,)):
            for j, sex in enumerate(self.sexes):
                row = self.values[i, j].tolist()
                for (age, width), value in zip(groups, row, strict=True):
                    if value == value:  # NaN alone differs from itself
                        yield Figure(year, sex, age, width, value)
                if self.not_stated is not None and not np.isnan(self.not_stated[i, j]):
                    yield Figure(year, sex, None, None, float(self.not_stated[i, j]))
