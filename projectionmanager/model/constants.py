"""Published and fitted constants, as the knowledge base hands them to the inference engine."""

from collections.abc import Mapping
from dataclasses import dataclass

from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.sex import Sex


@dataclass(frozen=True, eq=False)
class LogQuadratic:
    ages: Ages
    coefficients: Mapping[Sex, FloatArray]  # [a b c v, age]


@dataclass(frozen=True, eq=False)
class ModelFamily:
    ages: Ages
    levels: FloatArray  # of e0
    log_rates: Mapping[Sex, FloatArray]  # [level, age]
