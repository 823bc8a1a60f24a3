"""The features of a GeoJSON file or a shapefile, with outlines no finer than a map can show."""

import json
import struct
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import BadZipFile, ZipFile

import numpy as np
import shapefile

from projectionmanager.knowledge.importing.files.formats import unreadable
from projectionmanager.model.areas.places import thinned
from projectionmanager.model.data.cells import cell_text
from projectionmanager.model.errors import InputError

_DETAIL = 400  # steps across a feature


class Feature(NamedTuple):
    properties: dict[str, str]
    outline: bytes  # as a Boundary holds it


def read_features(path: Path) -> list[Feature]:
    try:
        read = _shapefile if path.suffix.lower() in (".shp", ".dbf", ".shx", ".zip") else _geojson
        features = [
            Feature(
                {str(name): _text(value) for name, value in (properties or {}).items()}, outline
            )
            for properties, geometry in read(path)
            if (outline := _outline(_polygons(geometry)))
        ]
    except OSError as error:
        raise unreadable(path, error) from error
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        RecursionError,
        struct.error,
        BadZipFile,
        shapefile.ShapefileException,
    ) as error:
        raise InputError(
            f"{path.name} is not a GeoJSON file or a shapefile, or it is damaged."
        ) from error
    if not features:
        raise InputError(f"{path.name} has no polygons. A map needs outlines, not points or lines.")
    return features


def _text(value: object) -> str:
    return (
        cell_text(value).strip()
        if isinstance(value, str | float)
        else ""
        if value is None
        else str(value)
    )


def _geojson(path: Path) -> Iterator[tuple[Any, Any]]:
    document = json.loads(_decoded(path.read_bytes()))
    if document["type"] == "Topology":
        raise InputError(f"{path.name} is TopoJSON. Save it as GeoJSON or as a shapefile.")
    for feature in document.get("features", [document]):
        yield feature.get("properties"), feature["geometry"]


def _decoded(content: bytes) -> str:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _parts(path: Path) -> list[bytes]:
    """The shapes and their table. They are read here, since pyshp would also fetch addresses."""
    if path.suffix.lower() == ".zip":
        with ZipFile(path) as archive:
            names = [own for own in archive.namelist() if not own.startswith("__MACOSX")]
            layers = [own for own in names if own.lower().endswith(".shp")]
            if len(layers) != 1:
                raise InputError(
                    f"{path.name} holds {len(layers)} shapefiles. Unpack it, and choose one."
                )
            stem = layers[0][:-4]
            found = {own[-4:].lower(): archive.read(own) for own in names if own[:-4] == stem}
    else:
        path.stat()
        found = {
            own.suffix.lower(): own.read_bytes()
            for own in path.parent.iterdir()
            if own.stem == path.stem and own.suffix.lower() in (".shp", ".dbf")
        }
    for suffix in {".shp", ".dbf"} - found.keys():
        raise InputError(f"{path.name} needs its {suffix} file beside it, under the same name.")
    return [found[".shp"], found[".dbf"]]


def _shapefile(path: Path) -> Iterator[tuple[Any, Any]]:
    shapes, table = map(BytesIO, _parts(path))
    # Latin-1 keeps the bytes, since the encoding that a shapefile declares is often wrong.
    with shapefile.Reader(shp=shapes, dbf=table, encoding="latin-1") as reader:
        for shape, record in zip(
            reader.iterShapes(), reader.iterRecords(deleted_as_None=True), strict=True
        ):
            if shape and shape.points and record is not None:
                properties = {
                    name: _decoded(value.encode("latin-1")) if isinstance(value, str) else value
                    for name, value in record.as_dict().items()
                }
                yield properties, shape.__geo_interface__


def _polygons(geometry: Any) -> list[Any]:
    kind = geometry and geometry["type"]
    if kind == "GeometryCollection":
        return [polygon for part in geometry["geometries"] for polygon in _polygons(part)]
    if kind == "Polygon":
        return [geometry["coordinates"]]
    return list(geometry["coordinates"]) if kind == "MultiPolygon" else []


def _outline(polygons: list[Any]) -> bytes:
    rings = [
        (np.array([point[:2] for point in ring], dtype=np.float64), position == 0)
        for polygon in polygons
        for position, ring in enumerate(polygon)
        if len(ring) > 2
    ]
    if not all(np.isfinite(ring).all() for ring, _ in rings):
        raise ValueError
    step = max((np.ptp(ring, axis=0).max() for ring, _ in rings), default=0) / _DETAIL
    kept = []
    for ring, is_outer in rings if step else ():
        x, y = (ring - ring[0]).T
        anticlockwise = np.dot(x[:-1], y[1:]) > np.dot(x[1:], y[:-1])
        points = thinned(ring if anticlockwise == is_outer else ring[::-1], step)
        kept += [points, np.full((1, 2), np.nan)] * (len(points) > 2)
    return np.concatenate(kept).astype("<f8").tobytes() if kept else b""
