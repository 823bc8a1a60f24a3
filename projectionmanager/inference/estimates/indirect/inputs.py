"""What an indirect method is given, and the choice of its points."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from projectionmanager.inference.data.counts import counts_of, summed_by_sex
from projectionmanager.inference.data.regrouping import regroup_counts
from projectionmanager.inference.estimates.brass import Coefficients
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray, Mask
from projectionmanager.model.constants import LogQuadratic, WorldHistory
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.footing import Ledger, listed
from projectionmanager.model.indirect import EstimateSpec, Points
from projectionmanager.model.life_tables import LifeTableResult
from projectionmanager.model.sex import TWO_SEXES, Sex

NAN = float("nan")


class Census(NamedTuple):
    data: DataSet
    year: float | None

    @property
    def instant(self) -> float | None:
        return instant_of_count(self.data, self.year)

    @property
    def label(self) -> str:
        return "" if self.year is None else f"{int(self.year)}"


def instant_of_count(data: DataSet, year: float | None) -> float | None:
    """A census is of the midnight at which its day begins."""
    if year is None:
        return None
    days, interval = data.days(year), data.interval(year)
    return interval.start if days and days.first == days.last else interval.middle


def has_sex(data: DataSet, sex: Sex) -> bool:
    return sex in data.sexes or (sex == Sex.BOTH and data.sexes == TWO_SEXES)


def censuses_of(data_sets: Iterable[DataSet], sex: Sex) -> list[Census]:
    """In order. An undated one serves only where none has a date."""
    counts = [own for own in data_sets if own.ages and has_sex(own, sex)]
    dated = {
        year: Census(own, year)
        for own in counts
        for i, year in enumerate(own.years)
        if np.isfinite(own.values[i]).any()
    }
    return [dated[year] for year in sorted(dated)] or [Census(own, None) for own in counts[-1:]]


@dataclass(frozen=True, eq=False)
class EstimateInputs:
    spec: EstimateSpec
    data: tuple[DataSet, ...]
    life_table: LifeTableResult | None
    coefficients: Coefficients
    log_quadratic: LogQuadratic
    history: WorldHistory
    ledger: Ledger = field(default_factory=Ledger)

    def all(self, *kinds: Kind) -> list[DataSet]:
        return [own for own in self.data if own.kind in kinds]

    def one(self, kind: Kind) -> DataSet | None:
        return next(reversed(self.all(kind)), None)

    def sexes(self, *kinds: Kind) -> tuple[Sex, ...]:
        """Those that have data of all these kinds."""

        def is_had(sex: Sex) -> bool:
            return all(any(has_sex(own, sex) for own in self.all(kind)) for kind in kinds)

        asked = (
            (self.spec.sex,) if self.spec.sex else tuple(filter(is_had, TWO_SEXES)) or (Sex.BOTH,)
        )
        if not is_had(asked[0]):
            names = listed(f"'{own.name}'" for own in self.all(*kinds))
            raise InputError(
                f"There are no figures for {asked[0].label.lower()} in each of {names}."
            )
        return asked

    def by_age(
        self, data: DataSet, year: float | None, sex: Sex, ages: Ages, role: str
    ) -> FloatArray:
        """One year's counts in these groups, entered as used."""
        own = data if year is None else data.in_year(year)
        assert own.ages
        counts = summed_by_sex(own, counts_of(own, self.ledger.notes), (sex,))[0, 0]
        ends = np.array([*own.ages.starts[1:], own.ages.end or np.inf])
        needed = (ends > ages.starts[0]) & (own.ages.x < (ages.end or np.inf))
        if (missing := needed & np.isnan(counts)).any():
            place = own.place(
                0, own.sexes.index(sex) if sex in own.sexes else 0, int(missing.argmax())
            )
            raise InputError(f"{place}: the figure is missing. Type it in, or 0 if there is none.")
        if (own.ages.n[needed][:-1] > 5).any():
            self.ledger.doubt(
                f"'{data.name}' has groups of over five years, which had to be split."
            )
        taken = "By age" if year is None else f"Those of {data.when(year)}"
        self.ledger.take(
            role,
            data,
            taken,
            None if year is None else [year],
            None if self.spec.sex or sex == Sex.BOTH else (sex,),
        )
        return regroup_counts(own.ages, np.nan_to_num(counts), ages)

    def points(
        self,
        name: str,
        sex: Sex,
        ages: FloatArray,
        xy: tuple[FloatArray, FloatArray],
        proposed: Mask,
        least: int = 1,
    ) -> Points:
        """Fitted are those proposed or asked for by age, with those that the user switched."""
        spec, usable = self.spec, np.isfinite(xy[0] + xy[1])
        keys = tuple(f"{sex} {name} {age:g}" for age in ages)
        if spec.first_age is not None:
            last = np.inf if spec.last_age is None else spec.last_age
            proposed = (ages >= spec.first_age) & (ages <= last)
            if (
                spec.first_age < ages[0]
                or ages[-1] + 5 <= last < np.inf
                or (proposed & ~usable).any()
            ):
                self.ledger.doubt(
                    "Some of the ages asked for have no point. There are points at "
                    f"{spans(ages[usable])}."
                )
        fitted = (proposed | np.isin(keys, spec.added)) & ~np.isin(keys, spec.dropped) & usable
        if fitted.sum() < least:
            raise InputError(
                f"This needs at least {least} point{'s' * (least > 1)}, and {fitted.sum()} are "
                f"chosen (--ages). There are points at {spans(ages[usable]) or 'no age'}."
            )
        return Points(name, keys, *xy, fitted)

    def why(self, reason: str) -> str:
        own = self.spec == self.spec.as_proposed()
        return reason if own else f"You have chosen the points. The proposal was: {reason}"

    def new_data(
        self, kind: Kind, values: FloatArray, sex: Sex, ages: Ages, **more: Any
    ) -> DataSet:
        like = self.data[0]
        return DataSet(kind, values, (sex,), ages, area=like.area, within=like.within, **more)


def spans(ages: FloatArray) -> str:
    return "" if not ages.size else " to ".join(dict.fromkeys(f"{age:g}" for age in ages[[0, -1]]))


def between(ages: FloatArray, first: float, last: float) -> Mask:
    return (ages >= first) & (ages <= last)


def before(values: FloatArray) -> FloatArray:
    """Each group's younger neighbour."""
    return np.append(NAN, values[:-1])


def after(values: FloatArray) -> FloatArray:
    return np.append(values[1:], NAN)


def upward(values: FloatArray) -> FloatArray:
    """The sum from each age on."""
    return np.cumsum(values[::-1])[::-1]


def dated(instant: float | None, years_before: float = 0, length: float = 0) -> dict[str, Any]:
    """The period of a Rate whose middle is so long before an instant, if that is known."""
    if instant is None or not np.isfinite(years_before):
        return {}
    middle = float(instant - years_before)
    return {"start": middle - length / 2, "end": middle + length / 2}
