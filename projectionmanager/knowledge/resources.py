"""The files that ship inside the package."""

import tomllib
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any


def resource(*parts: str) -> Traversable:
    return files("projectionmanager.resources").joinpath(*parts)


@cache
def read_toml(*parts: str) -> dict[str, Any]:
    """The parsed file. It is shared between callers, so leave it unchanged."""
    return tomllib.loads(resource(*parts).read_text(encoding="utf-8"))
