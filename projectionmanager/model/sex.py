"""Sex, as demographic tables record it."""

from enum import StrEnum


class Sex(StrEnum):
    MALE = "male"
    FEMALE = "female"
    BOTH = "both"

    @property
    def label(self) -> str:
        return {Sex.MALE: "Males", Sex.FEMALE: "Females", Sex.BOTH: "Both sexes"}[self]


TWO_SEXES = (Sex.MALE, Sex.FEMALE)
