"""The tables that the indirect methods start from."""

import pandas as pd
import pytest

from projectionmanager.controller.data.importing import read_files
from projectionmanager.model.ages import Ages
from projectionmanager.model.data.kinds import CHILD_REPORTS, Kind
from projectionmanager.model.data.reading import ReadOptions

MOTHERS = [f"{age}-{age + 4}" for age in range(15, 50, 5)]


def read(write, text, name="table.csv"):
    return {own.kind: own for own in read_files([write(text, name)], ReadOptions()).data_sets}


def rows(labels, *figures):
    return "".join(
        f"{label},{','.join(str(own(i)) for own in figures)}\n" for i, label in enumerate(labels)
    )


AGES = [*(f"{age}-{age + 4}" for age in range(0, 60, 5)), "60+"]


def test_a_title_dates_the_census_and_the_deaths_apart(write):
    title = "Population at the census of 1 July 2012 and deaths registered in 2012\n"
    found = read(
        write, title + "Age,Population,Deaths\n" + rows(AGES, lambda i: 900 - i, lambda i: 9 + i)
    )
    assert not found[Kind.DEATHS].before_count
    assert [found[kind].when(2012) for kind in (Kind.POPULATION, Kind.DEATHS)] == [
        "1 July 2012",
        "2012",
    ]


def test_census_columns_beside_deaths_are_people(write):
    figures = rows(AGES, lambda i: 900 - i, lambda i: 1200 - i, lambda i: 9 + i)
    title = "Census counts and registered deaths\n"
    found = read(write, f"{title}Age,Census 2010,Census 2020,Deaths 2015\n{figures}")
    assert found[Kind.POPULATION].values[:, 0, 0].tolist() == [900, 1200]
    assert found[Kind.DEATHS].values[:, 0, 0].tolist() == [9]
    alone = read(write, f"Deaths\nAge,Census 2000,Census 2010,Census 2020\n{figures}", "b.csv")
    assert set(alone) == {Kind.DEATHS}


@pytest.mark.parametrize(
    "headings", ["Age at first census,Age at second census", "Age in 1990,Age in 2000"]
)
def test_a_row_that_is_one_cohort_has_another_age_at_each_census(write, headings):
    pairs = [
        f"{own},{10 + 5 * i}{'+' if '+' in own else f'-{14 + 5 * i}'}" for i, own in enumerate(AGES)
    ]
    text = f"{headings},Population 1990,Population 2000\n" + rows(
        pairs, lambda i: 900 - i, lambda i: 800 - i
    )
    found = read_files([write(text)], ReadOptions()).data_sets
    assert [(own.years, own.ages.labels[0], own.ages.labels[-1]) for own in found] == [
        ((1990,), "0-4", "60+"),
        ((2000,), "10-14", "70+"),
    ]


def test_children_as_a_percentage_and_in_parts(write):
    found = read(
        write,
        "Age,Mean parity,Children dead (%)\n" + rows(MOTHERS, lambda i: 0.5 + i, lambda i: 10.5),
    )
    assert found[Kind.CHILDREN_DEAD].values[0, 0, 1] == pytest.approx(1500 * 0.105)
    headings = (
        "Age,Women,Children living at home,Children living elsewhere,Children who have died\n"
    )
    found = read(
        write,
        headings + rows(MOTHERS, lambda i: 100, lambda i: 200 + i, lambda i: 30, lambda i: 25),
    )
    assert [found[kind].values[0, 0, 0] for kind in CHILD_REPORTS] == [255, 230, 25]


def test_women_are_not_what_the_title_says_of_their_children(write):
    text = "Women and children ever born\nAge,Total women,Children ever born\n" + rows(
        MOTHERS, lambda i: 100, lambda i: 200 + i
    )
    assert read(write, text)[Kind.WOMEN].values[0, 0, 0] == 100


def test_orphans_with_those_who_were_asked_and_a_stated_mean_age(write):
    text = "Age,Respondents,Mother still living\n" + rows(
        AGES[1:10], lambda i: 1000, lambda i: 990 - 50 * i
    )
    found = read(write, f'{text}\n"Note: mean age of childbearing in 1997, 27.4 years"\n')
    assert {kind: own.values.flat[0] for kind, own in found.items()} == {
        Kind.RESPONDENTS: 1000,
        Kind.MOTHER_ALIVE: 990,
        Kind.MEAN_AGE: 27.4,
    }


def test_single_ages_at_death(write):
    found = read(
        write, "Age at death,Male deaths in 2018\n" + rows([*range(90), "90+"], lambda i: 500 + i)
    )
    assert found[Kind.DEATHS].ages == Ages.regular(1, 90)


def test_each_census_on_its_own_sheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        for year in (2001, 2011):
            pd.DataFrame({"Age": AGES, "Females": range(9000, 7700, -100)}).to_excel(
                book, sheet_name=f"Census {year}", index=False
            )
    (found,) = read_files([tmp_path / "a.xlsx"], ReadOptions()).data_sets
    assert found.years == (2001, 2011)


@pytest.mark.parametrize(
    ("title", "headings", "more"),
    [
        ("", "pop1,pop2,date1,date2", ",2002-08-25,2012-08-25"),
        (
            "Date of first census:,2002-08-25\nDate of second census:,2012-08-25\n\n",
            "First census,Second census",
            "",
        ),
        ("Censuses of 25 August 2002 and of 25 August 2012\n", "first,second", ""),
    ],
)
def test_censuses_headed_by_their_order_take_the_dates_that_stand_elsewhere(
    write, title, headings, more
):
    found = read(
        write,
        f"{title}Age,{headings}\n" + rows(AGES, lambda i: 900 - i, lambda i: f"{1200 - i}{more}"),
    )[Kind.POPULATION]
    assert [found.when(year) for year in found.years] == ["25 August 2002", "25 August 2012"]
    assert found.values[:, 0, 0].tolist() == [900, 1200]


def test_women_by_their_number_of_children(write):
    text = "Women by children ever born\nAge,0,1,2,3,4,5,Total\n" + rows(
        MOTHERS, lambda i: "50,40,30,20,10,5,155"
    )
    found = read(write, text)
    assert {kind: own.values[0, 0, 0] for kind, own in found.items()} == {
        Kind.WOMEN: 155,
        Kind.CHILDREN_EVER_BORN: 225,
    }


@pytest.mark.parametrize("births", ["births_12m", "Children born in the last 12 months"])
def test_terse_and_wordy_headings_on_children(write, births):
    found = read(
        write, f"age,n_women,ceb,cs,{births}\n" + rows(MOTHERS, lambda i: f"100,{200 + i},180,20")
    )
    assert {kind: own.values[0, 0, 0] for kind, own in found.items()} == {
        Kind.WOMEN: 100,
        Kind.CHILDREN_EVER_BORN: 200,
        Kind.CHILDREN_SURVIVING: 180,
        Kind.BIRTHS: 20,
    }


def test_a_mothers_columns_are_not_taken_with_a_fathers(write):
    found = read(
        write,
        "Age,Mother,,Father,\n,Alive,Dead,Alive,Dead\n"
        + rows(AGES[1:10], lambda i: f"{900 - i},100,800,200"),
    )
    assert {kind: own.values.flat[0] for kind, own in found.items()} == {
        Kind.MOTHER_ALIVE: 900,
        Kind.MOTHER_DEAD: 100,
    }
