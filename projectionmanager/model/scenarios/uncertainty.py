"""The spread of many draws around a scenario."""

from collections.abc import Mapping
from dataclasses import dataclass

from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray

BANDS = {"lower95": 0.025, "lower80": 0.1, "median": 0.5, "upper80": 0.9, "upper95": 0.975}

HOW_TO_READ = (
    "Of the simulated futures, half lie above the median, 8 in 10 lie within the darker band "
    "and 19 in 20 within the lighter one. The bands show how far countries have strayed from "
    "such forecasts before; they cannot show what has never happened. They treat every year "
    "since the base as unknown."
)


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Each array of bands has the quantiles of BANDS on its first axis."""

    years: FloatArray
    totals: FloatArray  # [draw, year]
    indicators: Mapping[str, FloatArray]  # [band, year]
    needs: Mapping[str, FloatArray]  # [band, year]
    pyramid_ages: Ages
    pyramids: FloatArray  # [band, year, sex, age]

    def chance_above(self, population: float, year_index: int) -> float:
        return float((self.totals[:, year_index] > population).mean())
