"""Women's reports of their children, as Brass's methods take them."""

from dataclasses import replace
from math import floor
from typing import Any

import numpy as np

from projectionmanager.inference.estimates.brass import ChildReports, reports_in
from projectionmanager.inference.estimates.indirect.inputs import (
    EstimateInputs,
    dated,
    instant_of_count,
)
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import OF_MOTHERS, Kind
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure, Rate
from projectionmanager.model.indirect import AgeAt, Step
from projectionmanager.model.sex import Sex


def reports_of(inputs: EstimateInputs) -> tuple[ChildReports, float | None]:
    """And the instant of the survey."""
    found = {own.kind: own for own in inputs.data}
    reports = reports_in(found)
    for own in found.values():
        if own.kind in OF_MOTHERS:
            inputs.ledger.take(own.kind.label, own, "By age of mother, 15 to 49", own.years[-1:])
    dating = next((own for own in (reports.ever_born, *found.values()) if own.years), None)
    return reports, instant_of_count(dating, dating.years[-1]) if dating else None


def current_fertility(inputs: EstimateInputs) -> tuple[ChildReports, FloatArray, float | None]:
    reports, instant = reports_of(inputs)
    if reports.asfr is None or not reports.asfr[1:4].all():
        raise InputError(
            "This needs last year's births, or fertility rates, at every age from 20 to 34."
        )
    at_survey = inputs.spec.age_at == AgeAt.SURVEY
    inputs.ledger.notes.append(
        (
            "Recent births are taken to be by the mother's age at the survey, half a year above "
            "that at the birth (--age-at birth)."
        )
        if at_survey
        else "Recent births are taken to be by the mother's age at the birth (--age-at survey)."
    )
    if np.diff(reports.parities[:5]).min() <= 0:
        inputs.ledger.doubt(
            "Mean parity does not rise with age up to 39. Check the children ever born."
        )
    return replace(reports, by_age_at_survey=at_survey), reports.asfr, instant


def fertility_results(
    inputs: EstimateInputs,
    reported: FloatArray,
    ages: Ages,
    asfr: FloatArray,
    se: float | None,
    instant: float | None,
) -> tuple[tuple[Rate, ...], DataSet]:
    about: dict[str, Any] = {"sex": Sex.FEMALE, **dated(instant, 0.5, 1)}
    tfr = float(5 * asfr.sum())
    if not 0.7 < tfr < 10:
        inputs.ledger.doubt(
            f"No population has had a TFR of {tfr:.1f}. Check the figures and their units."
        )
    elif not 0.75 < (factor := tfr / (5 * reported.sum())) < 2:
        inputs.ledger.doubt(
            f"Parities imply {factor:.2f} times the fertility that was reported, which is too "
            "far apart to correct. Check that the births are those of one year "
            "(--years-covered), and of the same women."
        )
    by_age = (
        Rate(Measure.ASFR, value, age=age, **about)
        for age, value in zip(ages.starts, asfr.tolist(), strict=True)
    )
    years = () if instant is None else (floor(instant - 0.5 + 1e-6),)
    return (Rate(Measure.TFR, tfr, se, **about), *by_age), inputs.new_data(
        Kind.ASFR, asfr, Sex.FEMALE, ages, years=years
    )


def parity_step(reports: ChildReports) -> Step:
    terms = {"children ever born": reports.born, "women": reports.women}
    return Step("Parity (P)", reports.parities, 3, "children ever born / women", terms)
