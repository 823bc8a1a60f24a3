import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from projectionmanager.knowledge.places import nigeria
from projectionmanager.knowledge.places.matching import matched
from projectionmanager.model.areas.places import Matched, Place, Spelling


def places(*labels):
    return [Place(own.split("|")[-1], tuple(own.split("|")[:-1])) for own in labels]


def found(asked, known, *settled):
    return [own.found for own in matched(places(*asked), places(*known), settled)]


def test_the_census_names_of_the_lgas(data, world):
    rows = pd.read_csv(data / "places" / "nigeria" / "lga_crosswalk.csv")
    known = [own.place for own in nigeria.boundaries()]
    matches = matched((Place(own.census_name, (own.state,)) for own in rows.itertuples()), known)
    assert [known[own.likeliest].code for own in matches] == list(rows.pcode)
    assert sum(own.found is not None for own in matches) >= 765


@pytest.mark.parametrize(
    ("asked", "known"),
    [
        ("KANO STATE", "Kano"),
        ("Ọ̀yọ́", "Oyo"),
        ("Jama'are LGA", "Jamaare"),
        ("Sth Ukwa", "Ukwa South"),
        ("Gbonyin", "Aiyekire (Gbonyin)"),
        ("Nassarawa", "Nasarawa"),
        ("FCT", "Federal Capital Territory"),
    ],
)
def test_spellings_of_one_place(asked, known):
    assert found([asked], ["Lagos", known]) == [1]


@pytest.mark.parametrize(
    ("asked", "known"),
    [
        ("Ibadan North", "Ibadan South"),
        ("Baja California", "Baja California Sur"),
        ("Ward 11", "Ward 12"),
        ("Kaduna (North)", "Kaduna"),
    ],
)
def test_the_last_one_left_may_be_another_part(asked, known):
    assert found(["Ado", "Ife", "Owo", asked], ["Ado", "Ife", "Owo", known]) == [0, 1, 2, None]


def test_a_weak_likeness_needs_the_lists_to_agree():
    assert found(["Gazewa"], ["Gezawa", "Dala"]) == [None]
    assert found(["Gazewa", "Dala"], ["Gezawa", "Dala"]) == [0, 1]
    assert found(["Gambia"], ["Zambia"]) == [None]


def test_namesakes_are_told_apart_by_parent_or_level_or_else_asked_about():
    known = [
        "Nigeria|Kogi",
        "Nigeria|Benue",
        "Kogi|Kogi",
        "Kogi|Bassa",
        "Plateau|Bassa",
        "Benue|Obi",
    ]
    assert found(["Plataeu|Bassa", "Bassa (Kogi)"], known) == [4, 3]
    assert found(["Kogi", "Benue"], known) == [0, 1]
    assert found(["Kogi", "Obi"], known) == [2, 5]
    assert matched(places("Bassa"), places(*known))[0].how == Matched.DOUBTFUL


def test_codes_come_first_where_the_names_bear_them_out():
    known = [Place("Ado", code="1"), Place("Ife", code="2"), Place("Egbado", code="3")]
    same = [Place("Ado", code="01"), Place("Ife", code="02"), Place("Yewa", code="03")]
    other = [Place("Ado", code="2"), Place("Ife", code="1"), Place("Owo", code="3")]
    assert [own.found for own in matched(same, known)] == [0, 1, 2]
    assert [own.found for own in matched(other, known)] == [0, 1, None]


def test_what_the_user_settled_holds_both_ways():
    settled = Spelling("Ogun / Yewa", "Egbado")
    assert found(["Ogun|Yewa"], ["Ogun|Egbado"], settled) == [0]
    assert found(["Ogun|Egbado"], ["Ogun|Yewa"], settled) == [0]
    assert found(["Nassarawa"], ["Nasarawa"], Spelling("Nassarawa", "")) == [None]


NAMES = st.lists(st.text("abn (/)1é", max_size=6), max_size=6)


@given(NAMES, NAMES)
def test_no_place_is_matched_twice(asked, known):
    taken = [own for own in found(asked, known) if own is not None]
    assert len(taken) == len(set(taken))
