"""Set ProjectionManager up in its own environment, and run it.

python run.py            opens the window
python run.py test       runs the tests
python run.py ARGUMENTS  passes them to the command line
"""

import ctypes
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# What Qt needs from a Linux system: each Debian package, and a library that it holds.
QT_LIBRARIES = {
    "libdbus-1-3": "libdbus-1.so.3",
    "libegl1": "libEGL.so.1",
    "libfontconfig1": "libfontconfig.so.1",
    "libgl1": "libGL.so.1",
    "libglib2.0-0": "libglib-2.0.so.0",
    "libx11-xcb1": "libX11-xcb.so.1",
    "libxkbcommon-x11-0": "libxkbcommon-x11.so.0",
    **{
        f"libxcb-{name}{version}": f"libxcb-{name}.so.{version}"
        for version, names in {
            0: "cursor image randr render render-util shape shm xfixes",
            1: "keysyms sync util xkb",
            4: "icccm",
        }.items()
        for name in names.split()
    },
}


def install(extras: str) -> None:
    stamp = HOME / "installed.txt"
    wanted = f"{ROOT}\n{(ROOT / 'setup.cfg').read_text(encoding='utf-8')}{extras}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="utf-8").startswith(wanted):
        return
    print("Installing. This needs the network once, and takes a minute or two.", file=sys.stderr)
    if not (HOME / "pyvenv.cfg").exists() or not any(PYTHON.parent.glob("pip*")):
        venv.create(HOME, with_pip=True, clear=True)
    pip = [str(PYTHON), "-m", "pip", "install", "-q", "--disable-pip-version-check"]
    done = subprocess.run([*pip, "-e", f".{extras}"], cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit(
            f"{done.stderr.decode(errors='replace')}\nThe installation failed. Are you online?"
        )
    stamp.write_text(wanted, encoding="utf-8")


def is_missing(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return True
    return False


def provide_qt_libraries() -> bool:
    missing = [package for package, library in QT_LIBRARIES.items() if is_missing(library)]
    if missing and os.geteuid() == 0 and shutil.which("apt-get"):
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        for step in (["update"], ["install", "-y", "--no-install-recommends", *missing]):
            subprocess.call(["apt-get", "-qq", *step], stdout=sys.stderr, env=quiet)
        missing = [package for package in missing if is_missing(QT_LIBRARIES[package])]
    if missing:
        command = f"sudo apt-get install {' '.join(missing)}"
        print(f"Qt needs some system libraries. On Debian or Ubuntu:\n  {command}", file=sys.stderr)
    return not missing


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this is what tells users of older versions)
        sys.exit("ProjectionManager needs Python 3.11 or newer.")
    testing, linux = arguments[:1] == ["test"], sys.platform.startswith("linux")
    install("[test]" if testing else "")
    has_libraries = not linux or provide_qt_libraries()
    if testing:
        return subprocess.call(
            [str(PYTHON), "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT
        )
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if not arguments and linux and not any(map(os.environ.get, screens)):
        arguments = ["demo", "--out", str(ROOT / "example-reports")]
        print(f"There is no screen, so the examples' reports go to {arguments[-1]}", flush=True)
    elif not arguments and not has_libraries:
        return 1
    return subprocess.call([str(PYTHON), "-m", "projectionmanager", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
