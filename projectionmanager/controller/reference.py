"""The reference packs, and projects made from the UN's figures."""

from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from projectionmanager.controller import building
from projectionmanager.inference.migration import rogers_castro
from projectionmanager.knowledge import packs
from projectionmanager.knowledge.packs import Pack, install
from projectionmanager.model.ages import CHILDBEARING, Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.constants import WorldData
from projectionmanager.model.data_set import DataSet, Source
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.kinds import Kind
from projectionmanager.model.names import folded
from projectionmanager.model.project import Project
from projectionmanager.model.scenario import Scenario
from projectionmanager.model.sex import TWO_SEXES, Sex
from projectionmanager.model.time_path import TimePath

__all__ = ["Pack", "install"]

USUAL_BASE_YEAR = 2025
BASE_YEARS = range(WorldData.FIRST_YEAR, WorldData.LAST_YEAR, 5)


class UnProjection(NamedTuple):
    country: str
    years: FloatArray
    totals: FloatArray
    interval_years: FloatArray
    intervals: FloatArray  # [year, lower95 lower80 upper80 upper95]


def all_packs() -> dict[str, Pack]:
    return packs.packs()


def has_world_data() -> bool:
    return packs.packs()[packs.WPP].installed


def countries() -> list[str]:
    world = packs.world_data()
    names = (name for name, is_one in zip(world.names, world.is_country, strict=True) if is_one)
    return sorted(names, key=folded)


def locate(world: WorldData, name: str) -> int:
    """By name or by the UN's code. "Tanzania" finds "United Republic of Tanzania"."""
    asked, names = folded(name), [folded(own) for own in world.names]
    found = [i for i, own in enumerate(names) if asked in (own, str(world.codes[i]))]
    if found:
        return max(found, key=lambda i: world.is_country[i])
    partly = [
        i for i, own in enumerate(names) if f" {asked} " in f" {own} " and world.is_country[i]
    ]
    if len(partly) == 1:
        return partly[0]
    close = [world.names[i] for i in partly] or get_close_matches(name.title(), world.names, 8, 0.6)
    raise ChoiceNeeded(
        f"The UN's data has no one country called '{name}'.", "country", close or countries()
    )


def un_project(
    country: str, base_year: float | None = None, end_year: int | None = None
) -> Project:
    """The UN's population of that year, and its rates from then on, as an ordinary project."""
    world = packs.world_data()
    place, year = locate(world, country), base_year or USUAL_BASE_YEAR
    if year not in BASE_YEARS:
        raise InputError(
            f"The UN's data by age has no year {year:g}. It has {BASE_YEARS[0]} to "
            f"{BASE_YEARS[-1]}, every fifth year."
        )
    name, first = world.names[place], world.index(year)
    periods = tuple(map(float, BASE_YEARS[first:]))

    def data(
        kind: Kind, values: FloatArray, ages: Ages, sexes: tuple[Sex, ...] = TWO_SEXES
    ) -> DataSet:
        years, span = (periods[:1], None) if kind == Kind.POPULATION else (periods, 5)
        return DataSet(
            kind, values, sexes, ages, years, span, name, source=Source(credit=world.CREDIT)
        )

    tfr, migrants = world.tfr[place, first:], world.migrants[place, first:]
    spread = world.total_migrants[place, first:, None, None] * rogers_castro(
        world.POPULATION_AGES, TWO_SEXES
    )
    migration = data(
        Kind.NET_MIGRATION, np.where(np.isnan(migrants), spread, migrants), world.POPULATION_AGES
    )
    if year < world.LAST_ESTIMATE:
        notes = (
            "Before 2020 the UN gives only totals; their ages here follow a Rogers-Castro pattern."
        )
        migration = replace(migration, notes=notes)
    project = building.new_project(
        [
            data(Kind.POPULATION, world.population[place, first], world.POPULATION_AGES),
            data(Kind.MX, world.mx[place, first:], world.MORTALITY_AGES),
            data(
                Kind.ASFR,
                world.fertility_pattern[place, first:] * tfr[:, None] / 5,
                CHILDBEARING,
                (Sex.FEMALE,),
            ),
            migration,
        ]
    )
    project = building.with_life_tables(project, list(project.items))
    scenario: Scenario = building.scenario_for(
        project, building.only_base(project), end_year or world.LAST_YEAR
    )
    return project.adding(
        replace(
            scenario,
            name=f"{name}, UN assumptions",
            tfr=TimePath.of(periods, tfr, 5),
            sex_ratio_at_birth=TimePath.of(periods, world.sex_ratio_at_birth[place, first:], 5),
            un_country=name,
        )
    )


def un_projection(country: str) -> UnProjection | None:
    """None where no country is named or the pack is not installed: the comparison is optional."""
    if not country or not has_world_data():
        return None
    world = packs.world_data()
    place = locate(world, country)
    return UnProjection(
        world.names[place],
        np.arange(world.FIRST_YEAR, world.LAST_YEAR + 1.0, 5),
        world.population[place].sum(axis=(1, 2)),
        # These are for 31 December, half a year after the mid-year of the same name.
        np.arange(world.FIRST_INTERVAL_YEAR + 0.5, world.LAST_YEAR + 1, dtype=np.float64),
        world.intervals[place],
    )
