"""An area's reports from women on their children, gathered for Brass's methods."""

from dataclasses import dataclass

import numpy as np

from projectionmanager.controller import building, preparing
from projectionmanager.inference import indirect
from projectionmanager.inference.regrouping import regroup_counts, regroup_fertility
from projectionmanager.knowledge import constants
from projectionmanager.model.ages import CHILDBEARING
from projectionmanager.model.arrays import FloatArray, ratio
from projectionmanager.model.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.kinds import Kind
from projectionmanager.model.project import Project


@dataclass(frozen=True, eq=False)
class ChildReports:
    """Each array is by age of mother, 15-19 to 45-49."""

    ever_born: DataSet
    women: FloatArray
    born: FloatArray
    dead: FloatArray | None
    asfr: FloatArray | None
    by_age_at_survey: bool  # last year's births, as opposed to rates by age at the birth

    @property
    def parities(self) -> FloatArray:
        return ratio(self.born, self.women, 0)

    def parity_comparison(self) -> indirect.ParityComparison:
        if self.asfr is None:
            raise InputError(
                "The P/F method needs last year's births, or fertility rates, as well."
            )
        timing = "age_at_survey" if self.by_age_at_survey else "age_at_birth"
        return indirect.parity_comparison(
            self.parities, self.asfr, constants.indirect("parity", timing)
        )


def child_reports(project: Project, of: DataSet) -> ChildReports:
    def find(kind: Kind) -> DataSet | None:
        found = building.companion(project, of, kind, strict=True)
        return project.get(found, DataSet) if found else None

    def grouped(data: DataSet) -> FloatArray:
        preparing.require_complete(data)
        if data.ages is None or not set(CHILDBEARING.bounds) <= set(data.ages.bounds):
            raise InputError(f"{data.name} must have every age of mother from 15-19 to 45-49.")
        if data.kind == Kind.ASFR:
            return regroup_fertility(data.ages, data.values[-1, -1], CHILDBEARING)
        return regroup_counts(data.ages, data.values[-1].sum(axis=0), CHILDBEARING)

    ever_born, interviewed = find(Kind.CHILDREN_EVER_BORN), find(Kind.WOMEN)
    if ever_born is None or interviewed is None:
        raise InputError("This needs women and their children ever born, by age of mother.")
    women, born = grouped(interviewed), grouped(ever_born)
    if not (women[:4] > 0).all() or not (born[1:4] > 0).all():
        raise InputError("There must be women at every age from 15 to 34, and children from 20.")
    dead = None
    if died := find(Kind.CHILDREN_DEAD):
        dead = grouped(died)
    elif alive := find(Kind.CHILDREN_SURVIVING):
        dead = born - grouped(alive)
    if dead is not None and (wrong := (dead < 0) | (dead > born)).any():
        age = CHILDBEARING.labels[int(np.argmax(wrong))]
        raise InputError(f"Mothers aged {age} have more children dead or surviving than ever born.")
    births, rates = find(Kind.BIRTHS), find(Kind.ASFR)
    # Rates made from the births share their file; a later set with none is the adjusted one.
    from_births = births is not None and (rates is None or rates.source.file == births.source.file)
    asfr = (
        ratio(grouped(births), women, 0)
        if births and from_births
        else grouped(rates)
        if rates
        else None
    )
    return ChildReports(ever_born, women, born, dead, asfr, from_births)
