"""Moving the year over all of Nigeria's LGAs, against drawing an empty picture of that size."""

import os
import tempfile
from unittest.mock import patch

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from benchmarks.reference_data import folder
from benchmarks.timing import report, seconds
from projectionmanager.controller.reference import all_packs
from projectionmanager.controller.requests.scenarios import answer_projection, place_request
from projectionmanager.decision_support.charts.drawing import PRINT, as_pixels
from projectionmanager.decision_support.reports.content.maps import atlas
from projectionmanager.knowledge.packs import install
from projectionmanager.model.progress import unwatched


def empty_axes():
    figure = Figure((8.1, 4.6), 100)
    figure.add_subplot()
    FigureCanvasAgg(figure).print_to_buffer()


def main():
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, PROJECTIONMANAGER_HOME=home):
        install(all_packs()["nigeria"], str(folder() / "places"), unwatched)
        project, (scenario_id,) = next(answer_projection(place_request("Nigeria")))
        lgas, years = atlas(project, scenario_id, depth=2), iter(range(28))
        took = seconds(lambda: as_pixels(lgas.in_year(next(years)), 810, 460, 104, PRINT), 10)
        report(f"Another year on a map of {len(lgas.values)} LGAs", took, seconds(empty_axes))
