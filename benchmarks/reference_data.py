"""Where the outside reference data is."""

import os
from pathlib import Path


def folder():
    beside = Path(__file__).resolve().parent.parent.parent / "shared" / "data"
    return Path(os.environ.get("PROJECTIONMANAGER_TEST_DATA", beside))
