import io
import json
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import settings

from projectionmanager.decision_support.cli.main import commands
from projectionmanager.knowledge import packs
from projectionmanager.model.progress import unwatched

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def data():
    """The folder of outside reference data."""
    folder = Path(os.environ.get("PROJECTIONMANAGER_TEST_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        reason = f"No reference data in {folder}; name its folder in PROJECTIONMANAGER_TEST_DATA."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return folder


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keep every test away from the user's own settings and packs."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("PROJECTIONMANAGER_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def _packs_home(data, tmp_path_factory):
    """Converting the packs takes half a minute, so parallel workers share one copy."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "with-packs"
    lock = sqlite3.connect(folder.with_suffix(".lock"), timeout=600)
    with closing(lock), pytest.MonkeyPatch.context() as patch:
        lock.execute("BEGIN EXCLUSIVE")
        patch.setenv("PROJECTIONMANAGER_HOME", str(folder))
        for pack in packs.packs().values():
            if not pack.installed:
                packs.install(
                    pack, str(data / "places" if pack.name == "nigeria" else data), unwatched
                )
    return folder


@pytest.fixture
def world(_packs_home, home):
    """All the reference packs, installed."""
    shutil.copytree(_packs_home / "packs", home / "packs")
    return packs.world_data()


@pytest.fixture
def write(tmp_path):
    def written(text, name="table.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return written


@pytest.fixture
def cases(data, monkeypatch):
    """Work in the folder of small invented inputs about time and areas."""
    monkeypatch.chdir(data / "cases" / "time-and-areas")
    return Path.cwd()


class CommandLine:
    def __call__(self, *arguments):
        result = CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == 0, result.stderr
        return result

    def table(self, *arguments):
        return pd.read_csv(io.StringIO(self(*arguments, "--format", "csv").stdout))

    def json(self, *arguments):
        return json.loads(self(*arguments, "--format", "json").stdout)

    def warnings(self, *arguments):
        lines = self(*arguments).stderr.splitlines()
        return " ".join(line for line in lines if line.startswith("Warning:"))

    def error(self, *arguments):
        result = CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)
        assert (result.exit_code, result.stdout) == (2, "")
        return result.stderr


@pytest.fixture
def cli(qapp):
    return CommandLine()
