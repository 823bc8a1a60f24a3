"""The optional reference packs: fetching them, and keeping them in a form that loads at once."""

import hashlib
import sys
import tempfile
from dataclasses import dataclass, fields
from functools import lru_cache
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from projectionmanager.knowledge.home import home
from projectionmanager.knowledge.resources import read_toml
from projectionmanager.knowledge.safe_files import cannot_write, made_folder, replacing
from projectionmanager.model.ages import Ages
from projectionmanager.model.constants import MODEL_FAMILIES, ModelFamily, WorldData
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.progress import Progress
from projectionmanager.model.sex import Sex

WPP, MODEL_TABLES, NIGERIA = "wpp2024", "model-life-tables", "nigeria"
_TIMEOUT_SECONDS = 20


@dataclass(frozen=True)
class Pack:
    name: str
    title: str
    credit: str
    addresses: dict[str, str]  # by the start of a file's name
    megabytes: float
    files: dict[str, str]  # with the SHA-256 of each

    def address(self, file: str) -> str:
        return next(own for start, own in self.addresses.items() if file.startswith(start))

    @property
    def path(self) -> Path:
        """The user's own copy; or else one that came with the program."""
        carried = Path(sys.prefix) / "share" / "projectionmanager" / self.own_path.name
        return carried if carried.is_file() and not self.own_path.is_file() else self.own_path

    @property
    def own_path(self) -> Path:
        return home() / "packs" / f"{self.name}.npz"

    @property
    def installed(self) -> bool:
        return self.path.is_file()


def packs() -> dict[str, Pack]:
    return {name: Pack(name, **about) for name, about in read_toml("packs.toml").items()}


def install(pack: Pack, source: str | None, progress: Progress) -> None:
    """From a folder, a web address or the publisher. A pack is one file, whole or absent."""
    from projectionmanager.knowledge import pack_conversion

    try:
        with tempfile.TemporaryDirectory() as downloads:
            if not source or source.lower().startswith(("http://", "https://")):
                folder = Path(downloads)
                _download(pack, source, folder, lambda share, doing: progress(share / 2, doing))
            else:
                folder = (
                    Path(source) / pack.name
                    if (Path(source) / pack.name).is_dir()
                    else Path(source)
                )
            for name, checksum in pack.files.items():
                _verify(folder / name, checksum, source or pack.address(name))
            arrays = pack_conversion.CONVERTERS[pack.name](
                {name: folder / name for name in pack.files},
                lambda share, doing: progress(0.5 + share / 2, doing),
            )
    except OSError as error:
        raise cannot_write(pack.own_path, error) from error
    with replacing(made_folder(pack.own_path.parent) / pack.own_path.name) as draft:
        np.savez(draft, **arrays)


def _verify(path: Path, checksum: str, source: str) -> None:
    if not path.is_file():
        raise InputError(f"{source} does not hold {path.name}, which this pack needs.")
    if hashlib.sha256(path.read_bytes()).hexdigest() != checksum:
        raise InputError(
            f"{path.name} from {source} is damaged or is another version: its checksum differs. "
            "Nothing was installed."
        )


class _Meter:
    """The progress bar that pooch expects, passed on as a share of the whole pack."""

    total = 0

    def __init__(self, pack: Pack, progress: Progress) -> None:
        self._expected, self._progress, self._bytes = pack.megabytes * 1e6, progress, 0
        self._finished = False

    def update(self, size: int) -> None:
        # After each file pooch resets the bar and reports the file's whole size again.
        self._bytes += 0 if self._finished else size
        if self._bytes > 2 * self._expected:
            raise InputError(
                "The server sends far more than this pack holds. Nothing was installed."
            )
        self._progress(
            min(self._bytes / self._expected, 1), f"Downloading: {self._bytes / 1e6:.1f} MB"
        )

    def reset(self) -> None:
        self._finished = True

    def close(self) -> None:
        self._finished = False


def _download(pack: Pack, source: str | None, folder: Path, progress: Progress) -> None:
    import pooch

    fetch = pooch.HTTPDownloader(_Meter(pack, progress), 16_384, timeout=_TIMEOUT_SECONDS)
    for name in pack.files:
        address = source or pack.address(name)
        try:
            with (folder / name).open("wb") as file:
                fetch(f"{address.rstrip('/')}/{name}", file, None)
        except OSError as error:  # the errors of the requests library are among these
            if error.errno is not None:
                raise
            status = getattr(getattr(error, "response", None), "status_code", None)
            cause = (
                f"the server answered {status}"
                if status
                else "it cannot be reached, or you are offline"
            )
            raise InputError(
                f"{name} could not be downloaded from {address}: {cause}. Nothing was installed. "
                "Try again later, or copy the pack's files to a folder and install from there."
            ) from error


def arrays_of(name: str) -> dict[str, Any]:
    pack = packs()[name]
    if not pack.installed:
        raise InputError(
            f"This needs the reference pack '{pack.title}'. Install it from Tools > Reference "
            f"packs, or with: projectionmanager reference add {name}"
        )
    return _loaded(pack.path, pack.path.stat().st_mtime_ns)


@lru_cache(maxsize=4)
def _loaded(path: Path, changed: int) -> dict[str, Any]:
    try:
        with np.load(path, allow_pickle=False) as stored:
            return dict(stored)
    except (OSError, ValueError, EOFError, BadZipFile) as error:
        raise InputError(f"The reference pack {path.stem} is damaged. Install it again.") from error


def world_data() -> WorldData:
    arrays = arrays_of(WPP)
    listed = {name: tuple(arrays[name].tolist()) for name in ("names", "codes", "is_country")}
    values: dict[str, Any] = {
        field.name: arrays[field.name] for field in fields(WorldData)
    } | listed
    return WorldData(**values)


def model_family(name: str) -> ModelFamily:
    if name not in MODEL_FAMILIES:
        raise ChoiceNeeded(
            f"There is no family of model life tables called '{name}'.", "model", MODEL_FAMILIES
        )
    arrays = arrays_of(MODEL_TABLES)
    male, female = np.log(arrays["mx"][MODEL_FAMILIES.index(name)])
    logs = {Sex.MALE: male, Sex.FEMALE: female, Sex.BOTH: (male + female) / 2}
    return ModelFamily(Ages(tuple(arrays["ages"].tolist())), arrays["levels"], logs)
