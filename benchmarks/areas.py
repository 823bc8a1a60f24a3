"""Projects areas from past counts, and sets them against a later one.

The areas are scaled to the true whole by age and sex, so that only their shares are judged.
"""

import sys
from pathlib import Path

import numpy as np

from benchmarks.reference_data import folder
from projectionmanager.controller.requests.scenarios import ProjectionRequest, answer_projection
from projectionmanager.controller.requests.source import UNHEARD, read_data
from projectionmanager.controller.scenarios.results import area_projections
from projectionmanager.inference.areas.uncertainty import share_errors
from projectionmanager.inference.data.counts import counts_of
from projectionmanager.inference.data.regrouping import regroup_counts
from projectionmanager.inference.scenarios.cohort_component import scaled_to
from projectionmanager.model.data.reading import ReadOptions

# Student's t with three degrees of freedom, at 90 % and 97.5 %.
_QUANTILES = (1.638, 3.182)


def hindcast(file, country, start, end, **options):
    """Each area's error in percent, and whether its share lies in its 80 % and 95 % bands."""
    request = ProjectionRequest(country=country, start=start, to=end, areas=file, **options)
    project, (scenario_id,) = next(answer_projection(request))
    areas = area_projections(project, scenario_id)
    counts = {own.area: own.in_year(end) for own in read_data([file], ReadOptions(), UNHEARD)}
    true = np.array([counts_of(counts[path[-1]], [])[0] for path in areas.paths])
    ages = counts[areas.paths[0][-1]].ages
    run = areas.projection
    projected = scaled_to(regroup_counts(run.grid.ages, run.population[:, -1], ages), true.sum(0))
    errors = np.log(projected.sum(axis=(1, 2)) / true.sum(axis=(1, 2)))
    scales = np.array([share_errors(areas, path)[-1] for path in areas.paths])
    return 100 * np.abs(np.expm1(errors)), *(np.abs(errors) <= q * scales for q in _QUANTILES)


def report(file, country, spans):
    for start, end in spans:
        for name, without in (("cohort changes", False), ("without them", True)):
            errors, in80, in95 = hindcast(file, country, start, end, no_cohort_changes=without)
            print(
                f"{country} {start}-{end}, {name}: median error {np.median(errors):.2f} %, worst "
                f"{errors.max():.0f} %; in the 80 % band {in80.mean():.0%}, 95 % {in95.mean():.0%}"
            )


def main():
    mexico = folder() / "places" / "mexico" / "states_age_sex.csv"
    report(mexico, "Mexico", ((2000, 2010), (2010, 2020), (2000, 2020)))


if __name__ == "__main__":
    if sys.argv[1:]:  # FILE COUNTRY START END
        report(Path(sys.argv[1]), sys.argv[2], [tuple(map(int, sys.argv[3:5]))])
    else:
        main()
