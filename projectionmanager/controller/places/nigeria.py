"""What is known of Nigeria, a state or an LGA, as data sets."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from projectionmanager.inference.areas.known_ages import with_broad_ages
from projectionmanager.inference.data.regrouping import regroup_counts
from projectionmanager.inference.scenarios.cohort_component import scaled_to
from projectionmanager.knowledge.places import nigeria
from projectionmanager.knowledge.published import published_data
from projectionmanager.knowledge.resources import read_toml
from projectionmanager.model.areas.places import Place
from projectionmanager.model.data.data_set import DataSet, Source
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.lineage import BORROWED
from projectionmanager.model.grouping import grouped
from projectionmanager.model.sex import TWO_SEXES, Sex

_ESTIMATED_AGES = (
    "The ages are estimated from the published totals, those under 15 and those 65 and over. "
    "The reference pack nigeria has the Commission's own."
)
_DIVIDED = (
    "Each LGA has its share of its state's people of each age and sex, as the US Census Bureau "
    "projected it for 2020. The Commission's own figures for LGAs may differ."
)
NATIONS_MORTALITY = (
    "Mortality is the nation's, since none is known for the states. Import deaths or a life table "
    "to replace it."
)
_NO_MOVES = "Migration between states is not known, and none is assumed."
_LATEST_SURVEY = 2020  # the period from which it alone gives the states' ratios


def _published(name: str) -> DataSet:
    document = read_toml("examples", "nigeria.toml")
    return published_data(document["data"][name], document)


def un_population() -> DataSet:
    return _published("population")


def state_of(place: Place) -> nigeria.State | None:
    return next((own for own in nigeria.states() if own.place.path == place.path[:2]), None)


def _of(place: Place, kind: Kind, values: ArrayLike, credit: str, **more: Any) -> DataSet:
    source = Source(credit=credit, recipe=BORROWED)
    return DataSet(
        kind,
        np.asarray(values),
        area=place.name,
        within=place.within,
        code=place.code,
        source=source,
        **more,
    )


def populations() -> dict[Place, DataSet]:
    """The nation, its states and any LGAs, by age in 2022."""
    packed, un = nigeria.people_by_code(), un_population()
    assert un.ages
    pattern = regroup_counts(un.ages, un.values[0], nigeria.AGES)
    people, lgas = (
        {},
        grouped((own for own in nigeria.lgas() if own.code in packed), lambda own: own.within),
    )
    for state in nigeria.states():
        broad = [
            state.under_15,
            state.projected.sum() - state.under_15 - state.over_64,
            state.over_64,
        ]
        own = packed.get(state.place.code)
        if own is None:
            own = with_broad_ages(nigeria.AGES, pattern, state.projected, np.array(broad))
        people[state.place] = own
        if inside := lgas.get(state.place.path):
            divided = scaled_to(np.array([packed[lga.code] for lga in inside]), own)
            people |= zip(inside, divided, strict=True)
    people[nigeria.NATION] = np.sum([people[own.place] for own in nigeria.states()], axis=0)
    official = nigeria.credit("projection")
    return {
        place: _of(
            place,
            Kind.POPULATION,
            values,
            f"{official}, divided as by the {nigeria.credit('lgas')}"
            if place.level == "LGA"
            else official,
            sexes=TWO_SEXES,
            ages=nigeria.AGES,
            years=(nigeria.PROJECTION_YEAR,),
            notes=_DIVIDED if place.level == "LGA" else _ESTIMATED_AGES * (not packed),
        )
        for place, values in people.items()
    }


def official_totals(place: Place) -> DataSet | None:
    """The census of 2006 and the projection for 2022. An LGA has neither."""
    inside = [own for own in nigeria.states() if place in (nigeria.NATION, own.place)]
    values = np.sum([(own.census, own.projected) for own in inside], axis=0)
    years = (nigeria.CENSUS_YEAR, nigeria.PROJECTION_YEAR)
    credit = f"{nigeria.credit('census')} and projection for {years[-1]}"
    name = f"Official figures, {place.name}"
    return (
        _of(place, Kind.TOTAL, values, credit, sexes=TWO_SEXES, years=years, name=name)
        if inside
        else None
    )


def nations_total(year: float) -> float:
    """Growing steadily through the official figures."""
    official = official_totals(nigeria.NATION)
    assert official
    return grown_to(official, year)


def grown_to(totals: DataSet, year: float) -> float:
    (first, last), (before, after) = totals.years, totals.everyone()
    return float(before * (after / before) ** ((year - first) / (last - first)))


def _since_1990(name: str, *columns: str) -> DataSet:
    outlook, history = _published(name), nigeria.history()
    earlier = np.array([history[own] for own in columns]).T[..., None]
    return outlook.revised(
        values=np.concatenate([earlier, outlook.values]), years=(*history["years"], *outlook.years)
    )


def nations_rates(of_a_part: bool = False) -> dict[Kind, DataSet]:
    """The UN's levels since 1990, and its age patterns of 2025-2030, which serve for all years."""
    patterns = (
        replace(own, years=(), span=None, name=f"{own.default_name()}-{own.years[0] + 5:g}")
        for own in map(_published, ("mortality", "fertility"))
    )
    rates = (
        *patterns,
        _since_1990("tfr", "tfr"),
        replace(_since_1990("e0", "e0_male", "e0_female"), notes=NATIONS_MORTALITY * of_a_part),
        replace(_since_1990("migration", "net_migration"), notes=_NO_MOVES * of_a_part),
        _published("sex_ratio"),
    )
    return {own.kind: own for own in rates}


def states_fertility() -> dict[Place, DataSet]:
    """The nation's TFR up to 2025, times each state's ratio to the mean in the surveys.

    The surveys' own national level is higher than the UN's, so only their ratios are used. Before
    2020 the two surveys are averaged, since each alone is noisy.
    """
    states, history = nigeria.states(), nigeria.history()
    surveyed = np.array([(own.earlier_tfr, own.tfr) for own in states])
    ratios = surveyed / np.average(surveyed, axis=0, weights=[own.projected[1] for own in states])
    recent = np.array(history["years"]) >= _LATEST_SURVEY
    levels = np.where(recent, ratios[:, 1:], ratios.mean(axis=1, keepdims=True)) * history["tfr"]
    credit = (
        f"the UN's level for the nation, times the state's ratio in {nigeria.credit('surveys')}"
    )
    return {
        own.place: _of(
            own.place,
            Kind.TFR,
            level,
            credit,
            sexes=(Sex.FEMALE,),
            years=tuple(history["years"]),
            span=5,
        )
        for own, level in zip(states, levels, strict=True)
    }
