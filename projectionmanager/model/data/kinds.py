"""What a data set can hold. The values are the `kind` column of the command line."""

from enum import StrEnum


class Kind(StrEnum):
    POPULATION = "population"
    TOTAL = "total"
    DEATHS = "deaths"
    BIRTHS = "births"
    MX = "mx"
    AX = "ax"
    QX = "qx"
    PX = "px"
    SURVIVORS = "lx"
    DX = "dx"
    PERSON_YEARS = "Lx"
    TX = "Tx"
    EX = "ex"
    SX = "Sx"
    E0 = "e0"
    ASFR = "asfr"
    TFR = "tfr"
    SEX_RATIO_AT_BIRTH = "sex_ratio_at_birth"
    NET_MIGRATION = "net_migration"
    MIGRATION_RATE = "migration_rate"
    WOMEN = "women"
    CHILDREN_EVER_BORN = "children_ever_born"
    CHILDREN_SURVIVING = "children_surviving"
    CHILDREN_DEAD = "children_dead"
    CHILDLESS = "childless"
    PARITY_NOT_STATED = "parity_not_stated"
    CHILD_MORTALITY = "child_mortality"
    MOTHER_ALIVE = "mother_alive"
    MOTHER_DEAD = "mother_dead"
    RESPONDENTS = "asked_about_mother"
    MEAN_AGE = "mean_age_of_childbearing"
    U5MR = "5q0"
    Q45_15 = "45q15"

    @property
    def label(self) -> str:
        return _LABELS[self]

    @property
    def is_count(self) -> bool:
        """Whether values are persons or events, so that groups add up."""
        return self in _COUNTS

    @property
    def may_be_negative(self) -> bool:
        return self in (Kind.NET_MIGRATION, Kind.MIGRATION_RATE)


PEOPLE = (Kind.POPULATION, Kind.TOTAL)  # counted at a date
VITAL_EVENTS = (Kind.DEATHS, Kind.BIRTHS)
EVENTS = (*VITAL_EVENTS, Kind.NET_MIGRATION)  # counted over a period
MIGRATION_KINDS = (Kind.NET_MIGRATION, Kind.MIGRATION_RATE)
LEVELS = (Kind.TFR, Kind.E0, Kind.SEX_RATIO_AT_BIRTH)  # one number for each date

# What a life table can be built from, the most direct first.
MORTALITY_KINDS = (Kind.DEATHS, Kind.MX, Kind.QX, Kind.SURVIVORS, Kind.PERSON_YEARS)

CHILD_REPORTS = (Kind.CHILDREN_EVER_BORN, Kind.CHILDREN_SURVIVING, Kind.CHILDREN_DEAD)

# Tabulated by the age of the mother.
COUNTS_OF_MOTHERS = (
    Kind.BIRTHS,
    Kind.WOMEN,
    *CHILD_REPORTS,
    Kind.CHILDLESS,
    Kind.PARITY_NOT_STATED,
)
OF_MOTHERS = (Kind.ASFR, *COUNTS_OF_MOTHERS)

# By the age of those who were asked: counts, or shares of them.
OF_ORPHANHOOD = (Kind.MOTHER_ALIVE, Kind.MOTHER_DEAD, Kind.RESPONDENTS)
CHANCES_OF_DYING = (Kind.U5MR, Kind.Q45_15)  # one number for each date

NOMINAL_WOMEN = 1000.0  # at each age, where a table gives only their mean parities

_COUNTS = frozenset((*PEOPLE, *EVENTS, *COUNTS_OF_MOTHERS, *OF_ORPHANHOOD))

_LABELS = {
    Kind.POPULATION: "Population",
    Kind.TOTAL: "Total population",
    Kind.DEATHS: "Deaths",
    Kind.BIRTHS: "Births",
    Kind.MX: "Death rates (mx)",
    Kind.AX: "Years lived by those who die (ax)",
    Kind.QX: "Probabilities of dying (qx)",
    Kind.PX: "Probabilities of surviving (px)",
    Kind.SURVIVORS: "Survivors (lx)",
    Kind.DX: "Life-table deaths (dx)",
    Kind.PERSON_YEARS: "Person-years (Lx)",
    Kind.TX: "Person-years to come (Tx)",
    Kind.EX: "Life expectancy (ex)",
    Kind.SX: "Survival ratios (Sx)",
    Kind.E0: "Life expectancy at birth (e0)",
    Kind.ASFR: "Fertility rates (ASFR)",
    Kind.TFR: "Total fertility (TFR)",
    Kind.SEX_RATIO_AT_BIRTH: "Sex ratio at birth",
    Kind.NET_MIGRATION: "Net migration",
    Kind.MIGRATION_RATE: "Net migration rates",
    Kind.WOMEN: "Women interviewed",
    Kind.CHILDREN_EVER_BORN: "Children ever born",
    Kind.CHILDREN_SURVIVING: "Children surviving",
    Kind.CHILDREN_DEAD: "Children dead",
    Kind.CHILDLESS: "Childless women",
    Kind.PARITY_NOT_STATED: "Women whose parity is not stated",
    Kind.CHILD_MORTALITY: "Child mortality by age of mother",
    Kind.MOTHER_ALIVE: "Mother alive",
    Kind.MOTHER_DEAD: "Mother dead",
    Kind.RESPONDENTS: "Asked about mother",
    Kind.MEAN_AGE: "Mean age of childbearing",
    Kind.U5MR: "Under-five mortality (5q0)",
    Kind.Q45_15: "Adult mortality (45q15)",
}
