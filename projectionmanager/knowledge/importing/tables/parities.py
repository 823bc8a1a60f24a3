"""Children as means, shares or parts, made into the counts that they stand for."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from projectionmanager.knowledge.importing.tables.series import HEADING, Series
from projectionmanager.knowledge.importing.words import vocabulary
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import CHILD_REPORTS, NOMINAL_WOMEN, Kind
from projectionmanager.model.data.reading import Repair
from projectionmanager.model.errors import InputError
from projectionmanager.model.names import folded
from projectionmanager.model.sex import Sex

_HIGHEST_MEAN = 12


def with_children_as_counts(
    data_sets: list[DataSet],
    shares: Collection[Kind | None],
    asked: Kind | None,
    repairs: list[Repair],
) -> list[DataSet]:
    """Of the kinds of reports on children, only the one that is `asked` for is kept."""
    data_sets = data_sets + _born_by_addition(data_sets, repairs)
    found = list(data_sets)
    for born in (
        data for data in data_sets if data.kind == Kind.CHILDREN_EVER_BORN and _are_means(data)
    ):
        alike = [
            data
            for data in found
            if (data.area_path, data.ages, data.years) == (born.area_path, born.ages, born.years)
        ]
        women = next((data for data in alike if data.kind == Kind.WOMEN), None)
        if women and np.nanmax(women.values) < _HIGHEST_MEAN:  # some other column of a worksheet
            repairs.append(Repair(born.source.range, "Figures too small to be women are left out."))
            found.remove(women)
            women = None
        how = "and are multiplied by the women"
        if women is None:
            how = f"and no women are given, so each age is taken to have {NOMINAL_WOMEN:,.0f}"
            figures = np.full(born.values[:, :1].shape, NOMINAL_WOMEN)
            women = born.revised(
                kind=Kind.WOMEN,
                sexes=(Sex.FEMALE,),
                values=figures,
                not_stated=None,
                stated_totals=None,
            )
            found.append(women)
        repairs.append(Repair(born.source.range, f"The children are means for each woman, {how}."))
        for data in (
            own
            for own in alike
            if own.kind in CHILD_REPORTS and own.kind not in shares and _are_means(own)
        ):
            counts = (data.values * women.values).round(6)
            found[found.index(data)] = replace(
                data, values=counts, not_stated=None, stated_totals=None
            )
    found = [
        _of_all_born(own, found, repairs)
        if own.kind in CHILD_REPORTS[1:] and own.kind in shares
        else own
        for own in found
    ]
    if asked == Kind.CHILDREN_DEAD:
        found += _combined(found, Kind.CHILDREN_DEAD, *CHILD_REPORTS[:2], -1)
    return [data for data in found if asked not in CHILD_REPORTS or data.kind == asked]


def _combined(
    data_sets: list[DataSet], made: Kind, one: Kind, other: Kind, sign: int
) -> list[DataSet]:
    first, second = (
        {
            (own.area_path, own.ages, own.years, own.sexes): own
            for own in data_sets
            if own.kind == kind
        }
        for kind in (one, other)
    )
    return [
        first[key].revised(
            kind=made,
            values=first[key].values + sign * own.values,
            not_stated=None,
            stated_totals=None,
        )
        for key, own in second.items()
        if key in first
    ]


def _born_by_addition(data_sets: list[DataSet], repairs: list[Repair]) -> list[DataSet]:
    if any(own.kind == Kind.CHILDREN_EVER_BORN for own in data_sets):
        return []
    born = _combined(data_sets, *CHILD_REPORTS, 1)
    repairs += [Repair("", "Children ever born are those surviving and those dead.")] * bool(born)
    return born


def _of_all_born(shares: DataSet, data_sets: list[DataSet], repairs: list[Repair]) -> DataSet:
    alike = (shares.area_path, shares.ages, shares.years, shares.sexes, Kind.CHILDREN_EVER_BORN)
    born = next(
        (
            own
            for own in data_sets
            if (own.area_path, own.ages, own.years, own.sexes, own.kind) == alike
        ),
        None,
    )
    if born is None:
        raise InputError(
            f"{shares.name} is a share, and needs the children ever born of the same ages and "
            "sexes."
        )
    per = 100 if np.nanmax(shares.values) > 1 else 1
    repairs.append(
        Repair(
            shares.source.range,
            f"{shares.kind.label} are read as {'percentages' if per > 1 else 'shares'} of those "
            "ever born.",
        )
    )
    return replace(
        shares,
        values=(born.values * shares.values / per).round(6),
        not_stated=None,
        stated_totals=None,
    )


def at_home_and_away(rivals: list[Series], repairs: list[Repair]) -> Series | None:
    """Two columns of surviving children as one."""
    headings = [dict(one.choices).get(HEADING, "") for one in rivals]
    pattern = vocabulary.section("children")["whereabouts"]
    where = {found[0] for own in headings if (found := re.search(pattern, folded(own)))}
    first = rivals[0]
    if not (
        len(rivals) == len(where) == 2
        and first.kind == Kind.CHILDREN_SURVIVING
        and first.origin is rivals[1].origin
    ):
        return None
    repairs.append(Repair(first.origin.place, "'{}' and '{}' are added.".format(*headings)))
    return replace(first, summed=tuple((one.entries[0].column, 1) for one in rivals))


def _are_means(data: DataSet) -> bool:
    figures = data.values[np.isfinite(data.values)]
    return bool(data.ages and figures.max() < _HIGHEST_MEAN and (figures % 1).any())
