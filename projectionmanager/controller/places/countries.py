"""The UN's figures for a country, as data sets."""

import numpy as np

from projectionmanager.controller.reference import BASE_YEARS, locate
from projectionmanager.inference.scenarios.migration import rogers_castro
from projectionmanager.knowledge import packs
from projectionmanager.model.ages import CHILDBEARING
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet, Source
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.sex import TWO_SEXES, Sex


def un_figures(country: str, year: float) -> dict[Kind, DataSet]:
    """Its population in the last fifth year up to this one, and its rates from then on."""
    world = packs.world_data()
    if not BASE_YEARS[0] <= year < world.LAST_YEAR:
        raise InputError(
            f"The UN's data has no year {year:g}. It runs from {BASE_YEARS[0]} to "
            f"{world.LAST_YEAR}."
        )
    place, first = locate(world, country), world.index(year)
    periods, ages = tuple(map(float, BASE_YEARS[first:])), world.POPULATION_AGES
    tfr, migrants = world.tfr[place, first:], world.migrants[place, first:]
    spread = world.total_migrants[place, first:, None, None] * rogers_castro(ages, TWO_SEXES)
    women, both = (Sex.FEMALE,), (Sex.BOTH,)
    figures = {
        Kind.POPULATION: (world.population[place, first], TWO_SEXES, ages),
        Kind.MX: (world.mx[place, first:], TWO_SEXES, world.MORTALITY_AGES),
        Kind.ASFR: (world.fertility_pattern[place, first:] * tfr[:, None] / 5, women, CHILDBEARING),
        Kind.NET_MIGRATION: (np.where(np.isnan(migrants), spread, migrants), TWO_SEXES, ages),
        Kind.TFR: (tfr, women, None),
        Kind.E0: (world.e0[place, first:], TWO_SEXES, None),
        Kind.SEX_RATIO_AT_BIRTH: (world.sex_ratio_at_birth[place, first:], both, None),
    }
    totals_only = (
        "Before 2020 the UN gives only totals of migrants; their ages here follow a "
        "Rogers-Castro pattern."
    )
    return {
        kind: DataSet(
            kind,
            *own,
            years=periods[:1] if kind == Kind.POPULATION else periods,
            span=None if kind == Kind.POPULATION else 5,
            area=world.names[place],
            source=Source(credit=world.CREDIT),
            notes=totals_only * (kind == Kind.NET_MIGRATION and year < world.LAST_ESTIMATE),
        )
        for kind, own in figures.items()
    }


def un_totals(country: str, year: float) -> FloatArray:
    """[1, sex], growing steadily between the UN's fifth years."""
    world = packs.world_data()
    logs = np.log(world.population[locate(world, country)].sum(axis=-1))
    known = [*BASE_YEARS, world.LAST_YEAR]
    return np.asarray(np.exp([[np.interp(year, known, own) for own in logs.T]]))
