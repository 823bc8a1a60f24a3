"""Writing a file so that it is either complete or not there, and the old one is never half gone."""

import errno
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from projectionmanager.model.errors import InputError

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def cannot_write(path: Path, error: OSError) -> InputError:
    if error.errno == errno.ENOSPC:
        cause = "the disk is full. Free some space"
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        cause = f"there is no folder {path.parent}. Choose another place"
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        cause = "the folder is read-only, or another program such as Excel has the file open. "
        cause += "Close it there, or choose another place"
    else:
        cause = f"{error.strerror or error}. Choose another place"
    return InputError(f"{path.name} could not be written: {cause}. Nothing was changed.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` only if all goes well."""
    draft = path.with_name(f".{secrets.token_hex(6)}.part{path.suffix}")
    try:
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    except OSError as error:
        raise cannot_write(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def made_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(folder, error) from error
    return folder


def file_name(text: str) -> str:
    """A user's words as a name that is legal everywhere and cannot lead to another folder."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', "-", text)[:80].strip(" .-") or "untitled"
    return f"_{name}" if _RESERVED_ON_WINDOWS.fullmatch(name) else name


def unused_path(folder: Path, name: str, suffix: str) -> Path:
    path, copy = folder / f"{file_name(name)}{suffix}", 1
    while path.exists():
        copy += 1
        path = folder / f"{file_name(name)} ({copy}){suffix}"
    return path
