"""The libraries of the Windows build. Run this file to pin their newest versions."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PYTHON = "3.11"
PINS = Path(__file__).resolve().with_name("windows.txt")
ROOT = PINS.parent.parent

_PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
_FOR_WINDOWS = ("--platform=win_amd64", f"--python-version={PYTHON}", "--only-binary=:all:")
# pip reads markers for the system that it runs on, so it would miss these.
_ONLY_ON_WINDOWS = ("colorama", "tzdata")
_NEVER_LOADED = ("pip",)


def _own_wheel(work: Path) -> Path:
    """From a copy, so that nothing left by an earlier build can get in."""
    unwanted = shutil.ignore_patterns(".*", "build", "dist", "tests", "*.egg-info", "__pycache__")
    source = shutil.copytree(ROOT, work / "source", ignore=unwanted)
    subprocess.run([*_PIP, "wheel", "--no-deps", "--wheel-dir", work, source], check=True)
    return next(work.glob("projectionmanager-*.whl"))


def install(site: Path, work: Path) -> None:
    command = [*_PIP, "install", *_FOR_WINDOWS, "--no-deps", "--no-compile", f"--target={site}"]
    subprocess.run([*command, "--require-hashes", "--requirement", PINS], check=True)
    subprocess.run([*command, _own_wheel(work)], check=True)


def pin(work: Path) -> None:
    report = work / "report.json"
    command = [*_PIP, "install", *_FOR_WINDOWS, "--dry-run", f"--target={work / 'site'}"]
    subprocess.run([*command, "--report", report, _own_wheel(work), *_ONLY_ON_WINDOWS], check=True)
    lines = sorted(
        f"{own['metadata']['name'].lower()}=={own['metadata']['version']} "
        f"--hash=sha256:{own['download_info']['archive_info']['hashes']['sha256']}\n"
        for own in json.loads(report.read_text(encoding="utf-8"))["install"]
        if own["metadata"]["name"] not in ("projectionmanager", *_NEVER_LOADED)
    )
    PINS.write_text("".join(["# Written by: python packaging/libraries.py\n", *lines]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        pin(Path(folder))
