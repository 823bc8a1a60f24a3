"""Telling which figures a data set was worked out from, and how."""

import json
from collections.abc import Iterable
from hashlib import sha256

import numpy as np

from projectionmanager.model.advice import RemedyOptions
from projectionmanager.model.data.data_set import DataSet, Source

# The recipes that are not remedies.
SUM_OF_AREAS, FROM_BIRTHS = "sum-of-areas", "from-births"
ESTIMATED = "estimate"  # and the id of the estimate
# Figures that the knowledge base holds for a place.
BORROWED, AT_UN_TOTAL = "borrowed", "borrowed at-un-total"


def is_borrowed(data: DataSet) -> bool:
    return data.source.recipe.startswith(BORROWED)


def fingerprint(data: DataSet) -> str:
    figures = np.nan_to_num(np.append(data.values, data.totals()), nan=-1)
    return sha256(figures.astype("<f8").tobytes()).hexdigest()[:10]


def source_of(
    credit: str, originals: Iterable[DataSet], method: str, options: RemedyOptions | None = None
) -> Source:
    recipe = f"{method} {json.dumps(vars(options))}" if options else method
    return Source(credit=credit, made_from=" ".join(map(fingerprint, originals)), recipe=recipe)


def recipe_of(data: DataSet) -> tuple[str, RemedyOptions]:
    """No method, where the recipe is absent or has been made unreadable."""
    method, _, options = data.source.recipe.partition(" ")
    try:
        return method, RemedyOptions(**json.loads(options or "{}"))
    except (TypeError, ValueError):
        return "", RemedyOptions()
