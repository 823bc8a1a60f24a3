"""From the files of a reference pack to plain arrays. Only those that were verified are read."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rdata

from projectionmanager.knowledge.importing.files.boundary_files import read_features
from projectionmanager.model.ages import CHILDBEARING
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.constants import MODEL_FAMILIES, WorldData
from projectionmanager.model.progress import Progress

_COUNTRY = 4
_THOUSAND = 1000.0
Files = Mapping[str, Path]


def _frame(path: Path) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about R's data.table class, which reads as a plain frame
        frame: pd.DataFrame = next(iter(rdata.read_rda(path).values()))
    return frame.rename(columns=str)


def _cube(frame: pd.DataFrame, axes: dict[str, Sequence[object]], columns: list[str]) -> FloatArray:
    """[each axis in turn, column], with NaN where the frame has no row."""
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    values = (
        frame.set_index(list(axes))[columns].reindex(index).to_numpy(np.float64, na_value=np.nan)
    )
    return values.reshape(*map(len, axes.values()), len(columns))


def world(verified: Files, progress: Progress) -> dict[str, Any]:
    files = [path for path in verified.values() if path.suffix == ".rda"]
    frames = {}
    for done, path in enumerate(files):
        progress(done / len(files), f"Reading {path.name}")
        frame = _frame(path)
        frame["year"] = (
            frame["period"].astype(str).str[:4] if "period" in frame else frame["year"]
        ).astype(int)
        if "age" in frame:
            frame["age"] = frame["age"].astype(str).str.extract(r"(\d+)")[0].astype(int)
        frames[path.stem] = frame.astype({"country_code": int})
    places = pd.read_csv(verified["UNlocations.txt"], sep="\t").drop_duplicates("country_code")
    places = places[places["country_code"].isin(frames["mx5dt"]["country_code"])]
    codes = places["country_code"].tolist()
    years = range(WorldData.FIRST_YEAR, WorldData.LAST_YEAR + 1, 5)

    def cube(
        names: str, columns: list[str], when: range = years[:-1], ages: Sequence[int] = ()
    ) -> FloatArray:
        axes: dict[str, Sequence[object]] = {"country_code": codes, "year": when}
        joined = pd.concat([frames[name] for name in names.split()])
        values = _cube(joined, axes | {"age": ages} if ages else axes, columns)
        return (
            values[..., 0] if len(columns) == 1 else np.swapaxes(values, -1, -2) if ages else values
        )

    groups = WorldData.POPULATION_AGES.starts
    migrants = _THOUSAND * cube("migprojAge5dt", ["migM", "migF"], ages=groups)
    yearly = _THOUSAND * cube(
        "mig1dt", ["mig"], range(WorldData.FIRST_YEAR, WorldData.LAST_ESTIMATE)
    )
    total_migrants = migrants.sum(axis=(-2, -1))
    total_migrants[:, : yearly.shape[1] // 5] = yearly.reshape(len(codes), -1, 5).sum(axis=-1)
    pattern = cube("percentASFR5dt", ["pasfr"], ages=CHILDBEARING.starts)
    bands = ["pop_95l", "pop_80l", "pop_80u", "pop_95u"]
    return {
        "names": np.array(places["name"].tolist(), dtype=str),
        "codes": np.array(codes),
        "is_country": (places["location_type"] == _COUNTRY).to_numpy(bool),
        "population": _THOUSAND * cube("popAge5dt popprojAge5dt", ["popM", "popF"], years, groups),
        "mx": cube("mx5dt", ["mxM", "mxF"], ages=WorldData.MORTALITY_AGES.starts),
        "e0": cube("e05dt e0proj5dt", ["e0M", "e0F"]),
        "tfr": cube("tfr5dt tfrproj5dt", ["tfr"]),
        "fertility_pattern": pattern / pattern.sum(axis=-1, keepdims=True),
        "sex_ratio_at_birth": cube("sexRatio5dt", ["srb"]),
        "migrants": migrants,
        "total_migrants": total_migrants,
        "intervals": _THOUSAND
        * cube("popproj1dt", bands, range(WorldData.FIRST_INTERVAL_YEAR, years.stop)),
    }


def model_tables(verified: Files, progress: Progress) -> dict[str, Any]:
    progress(0, "Reading MLTlookup.rda")
    frame = _frame(verified["MLTlookup.rda"]).astype({"sex": int, "age": int})
    frame["type"] = frame["type"].astype(str).str.replace("_", " ")
    levels, ages = sorted(set(frame["e0"])), sorted(set(frame["age"]))
    mx = _cube(frame, {"type": MODEL_FAMILIES, "sex": (1, 2), "e0": levels, "age": ages}, ["mx"])
    # The highest levels print some rates as zero, which has no logarithm.
    return {"mx": np.maximum(mx[..., 0], 1e-8), "levels": np.array(levels), "ages": np.array(ages)}


def _by_sex_and_age(frame: pd.DataFrame, code_column: str, codes: Sequence[str]) -> FloatArray:
    """[area, sex, age], from the cells: some printed totals disagree with them."""
    groups = [*(f"{age:02}_{age + 4:02}" for age in range(0, 80, 5)), "80Plus"]
    columns = [f"{sex}_{group}" for sex in "MF" for group in groups]
    cells = frame.dropna(subset=code_column).set_index(code_column)[columns].reindex(list(codes))
    return cells.to_numpy(np.float64, na_value=np.nan).reshape(len(codes), 2, -1)


def nigeria(verified: Files, progress: Progress) -> dict[str, Any]:
    progress(0, "Reading the boundaries")
    areas = []
    for level in (1, 2):
        path = verified[f"nga_admbnda_adm{level}_osgof_20190417_em.shp"]
        fields = (f"ADM{level}_PCODE", f"ADM{level}_EN", f"ADM{level - 1}_EN")
        features = read_features(path)
        areas += sorted(
            (*(own.properties[name] for name in fields), own.outline) for own in features
        )
    codes, names, parents, outlines = zip(*areas, strict=True)
    progress(0.7, "Reading the populations")
    states = pd.read_excel(
        verified["nga_admpop_2022.xlsx"], "nga_admpop_adm1_2022", engine="calamine"
    )
    lgas = pd.read_csv(verified["nga_admpop_adm2_2020.csv"])
    people = [
        _by_sex_and_age(states, "ADM1_PCODE", codes[: len(states)]),
        _by_sex_and_age(lgas, "ADM2_PCODE", codes[len(states) :]),
    ]
    return {
        "codes": np.array(codes),
        "names": np.array(names),
        "parents": np.array(parents),
        "people": np.concatenate(people),
        "outlines": np.frombuffer(b"".join(outlines), np.uint8),
        "outline_ends": np.cumsum([len(own) for own in outlines]),
    }


CONVERTERS = {"wpp2024": world, "model-life-tables": model_tables, "nigeria": nigeria}
