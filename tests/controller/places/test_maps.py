import json
from zipfile import ZipFile

import numpy as np
import pytest

from projectionmanager.controller.requests.scenarios import ProjectionRequest, answer_projection
from projectionmanager.decision_support.charts.maps import area_at, class_breaks, middle_of
from projectionmanager.decision_support.reports.content.maps import atlas

STATES = ("project", "--example", "nigeria-states", "--to", 2025)


def square(x, y, side=1):
    return [[x, y], [x, y + side], [x + side, y + side], [x + side, y], [x, y]]


def geojson(**rings):
    features = [
        {"properties": {"n": i, "who": name}, "geometry": {"type": "Polygon", "coordinates": own}}
        for i, (name, own) in enumerate(rings.items())
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_the_states_spelt_otherwise(cli, data):
    boundaries = data / "places" / "nigeria" / "natural_earth_states.geojson"
    names = cli.table(*STATES, "--boundaries", boundaries, "--show", "names")
    joined = names.query("against == 'the boundaries'").set_index("name")
    assert len(joined) == 37
    assert joined.query("how != 'spelling'").match.to_dict() == {"Nasarawa": "Nassarawa"}


def test_a_doubtful_name_is_settled_and_remembered(cli, data, tmp_path):
    folder, saved = data / "places" / "mexico", tmp_path / "a.pmproj"
    command = (
        "project",
        folder / "states_age_sex.csv",
        "--sum-areas",
        "--to",
        2025,
        "--tfr",
        2,
        "--e0",
        75,
        "--boundaries",
        folder / "natural_earth_states.geojson",
    )
    assert "Perhaps Ciudad de México = Distrito Federal" in cli.warnings(*command)
    cli(*command, "--match", "Ciudad de Mexico=Distrito Federal", "--save", saved)
    assert cli.table("project", saved, "--show", "names").how.value_counts().to_dict() == {
        "spelling": 28,
        "near spelling": 3,
        "settled": 1,
    }
    assert (
        "Wrote" in cli("project", saved, "--map", "median_age", "--out", tmp_path / "m.xlsx").stderr
    )


def test_a_zipped_shapefile_of_lgas_is_joined_by_code_and_parent(cli, data, world, tmp_path):
    with ZipFile(tmp_path / "lgas.zip", "w") as archive:
        for path in (data / "places" / "nigeria").glob("*adm2_osgof*"):
            archive.write(path, path.name)
    names = cli.table(
        "project", "--place", "Kano", "--boundaries", tmp_path / "lgas.zip", "--show", "names"
    )
    assert list(names.how) == ["code"] * 44


def test_holes_and_areas_without_a_boundary_or_figures(write):
    request = ProjectionRequest(
        example="nigeria",
        to=2030,
        areas=write("State,Year,Population\nRing,2025,9e7\nCore,2025,8e7\nLost,2025,6e7\n"),
        boundaries=write(
            geojson(
                Ring=[square(0, 0, 9), square(2, 2, 2), square(6, 6)],
                Core=[square(2, 2, 2)],
                Lake=[square(6, 6)],
            ),
            "b.json",
        ),
    )
    project, (scenario_id,) = next(answer_projection(request))
    found = atlas(project, scenario_id)
    assert [area_at(found.outlines, *at) for at in ((1, 1), (3, 3), (6.5, 6.5), (20, 1))] == [
        0,
        1,
        2,
        None,
    ]
    assert area_at(found.outlines, *middle_of(found.outlines.shapes[0])[:2]) == 0
    assert "boundary: Lost. No figures: Lake." in found.note
    assert found.values[0, 0] / found.values[1, 0] == pytest.approx(9 / 8)


@pytest.mark.parametrize(
    ("text", "name", "said"),
    [
        ("{", "a.geojson", "not a GeoJSON file"),
        ("[1]", "a.geojson", "not a GeoJSON file"),
        ('{"type": "Topology"}', "a.json", "is TopoJSON"),
        ('{"type": "FeatureCollection", "features": []}', "a.json", "has no polygons"),
        (geojson(Paris=[square(0, 0)]), "a.json", "It has: n (0); who (Paris)"),
        ("x", "a.shp", "needs its .dbf file"),
    ],
)
def test_bad_boundaries(cli, write, text, name, said):
    assert said in cli.error(*STATES, "--boundaries", write(text, name))


def test_classes_are_round_and_part_the_values():
    assert class_breaks(np.arange(601.0) * 1001) == (1e5, 2e5, 3e5, 4e5, 5e5)
    assert class_breaks(np.array([4.5, 4.5 + 1e-12, np.nan])) == ()
