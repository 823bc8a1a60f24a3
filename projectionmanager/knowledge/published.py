"""Data sets from the published figures that ship in resources/examples."""

from typing import Any

import numpy as np

from projectionmanager.model.ages import Ages
from projectionmanager.model.data.data_set import DataSet, Source
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.sex import Sex


def published_data(given: dict[str, Any], document: dict[str, Any]) -> DataSet:
    sexes, scale = tuple(sex for sex in Sex if sex in given), given.get("scale", 1)
    by_sex = np.array([given[sex] for sex in sexes], dtype=np.float64)
    return DataSet(
        Kind(given["kind"]),
        (by_sex if by_sex.ndim == 2 and "ages" in given else by_sex.swapaxes(0, 1))
        if scale == 1
        else np.round(by_sex.T * scale),
        sexes,
        Ages(tuple(given["ages"]), given.get("end")) if "ages" in given else None,
        tuple(given["years"]),
        given.get("span"),
        area=document["area"],
        name=given.get("name", ""),
        scale=float(scale),
        source=Source(credit=document["credit"]),
        notes=given.get("notes", ""),
        before_count=given.get("before_count", False),
    )
