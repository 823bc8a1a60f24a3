"""Areas within areas."""

from collections.abc import Sequence

from projectionmanager.model.data_set import DataSet


def leaves(data_sets: Sequence[DataSet]) -> list[DataSet]:
    """The data sets whose area holds none of the others, and which therefore add up."""
    parents = {data.within[: depth + 1] for data in data_sets for depth in range(len(data.within))}
    return [data for data in data_sets if data.area_path not in parents]
