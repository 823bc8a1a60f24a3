from dataclasses import replace

import numpy as np
import pytest

from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.scenarios.needs import needs_of, with_need, with_needs
from projectionmanager.controller.scenarios.results import projection
from projectionmanager.model.ages import Ages
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.scenarios.needs import Counted, Need
from projectionmanager.model.scenarios.scenario import Scenario, Variant
from projectionmanager.model.scenarios.time_path import TimePath
from projectionmanager.model.sex import TWO_SEXES, Sex
from tests.helpers import nigeria


def test_needs_by_hand():
    # 100 of each sex at every age, so that each count can be done in the head.
    people = DataSet(
        Kind.POPULATION, np.full((2, 17), 500.0), TWO_SEXES, Ages.regular(5, 80), (2020,)
    )
    level = TimePath(((2020, 60),))
    project = new_project([people]).adding(
        Scenario("", 1, 2030, tfr=TimePath(((2020, 4),)), e0_male=level, e0_female=level)
    )
    mine = Need(
        "Girls' desks",
        "",
        TimePath(((2020, 0.5), (2030, 1))),
        first_age=12,
        last_age=13,
        sex=Sex.FEMALE,
    )
    project = with_need(project, mine)
    result = projection(project, 2)
    needs = needs_of(project, result)
    expected = {
        "Primary pupils": 1200,
        "Junior secondary pupils": 600,
        "Senior secondary pupils": 600,
        "Primary teachers": 1200 / 35,
        "Primary classrooms": 30,
        "Infants": 200,
        "Children under five": 1000,
        "Women aged 15-49": 3500,
        "Health workers": 17 * 4.45,
        "Labour force": 7630,
        "Households": 17_000 / 5.06,
        "Dwellings": 17_000 / 5.06 * 1.05,
        "Voters": 17_000 - 3600,
        "Girls' desks": 100,
        "Births a year": result.indicators["births"][0] / 5,
        "New jobs a year": max(
            0.763 * (result.projection.population[1, :, 3:13].sum() - 10_000) / 5, 0
        ),
    }
    assert {name: needs[name][0] for name in expected} == pytest.approx(expected)


def test_future_births_do_not_change_those_already_born():
    medium, low = (
        needs_of(own[0], projection(*own)) for own in (nigeria(), nigeria(variant=Variant.LOW))
    )
    assert medium["Voters"][3] == pytest.approx(low["Voters"][3])
    assert medium["Primary classrooms"][3] > low["Primary classrooms"][3]


def test_a_need_that_others_follow_can_be_renamed_but_not_removed():
    project = new_project()
    renamed = with_need(project, replace(project.needs[0], name="Pupils"), project.needs[0].name)
    assert (renamed.needs[1].counted, renamed.needs[1].of) == (Counted.NEED, "Pupils")
    with pytest.raises(InputError, match="cannot do without it"):
        with_needs(project, project.needs[1:])
