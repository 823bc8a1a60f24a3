"""What the Windows build leaves out, and the licences of what it keeps."""

import shutil
import tomllib
from importlib.metadata import distributions
from pathlib import Path

HERE = Path(__file__).resolve().parent

_QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "PrintSupport")
# Of Qt, which is mostly tools and other toolkits, only these are kept.
_QT_KEPT = (
    "*.py",
    "pyside6.abi3.dll",
    "support/*.py",
    *(f"Qt{name}.pyd" for name in _QT_MODULES),
    *(f"Qt6{name}.dll" for name in _QT_MODULES),
    "plugins/iconengines/qsvgicon.dll",
    *(f"plugins/imageformats/q{name}.dll" for name in ("gif", "ico", "jpeg", "svg")),
    *(f"plugins/platforms/q{name}.dll" for name in ("offscreen", "windows")),
)
_SCIPY_UNUSED = "cluster datasets differentiate fftpack integrate io misc ndimage odr signal stats"
_LEFT_OUT = (
    "bin",
    "share",
    "*.whl",
    "*.dist-info/direct_url.json",
    "**/tests",
    *(f"**/*.{kind}" for kind in ("a", "c", "cpp", "h", "lib", "pxd", "pxi", "pyi", "pyx")),
    *(f"scipy/{name}" for name in _SCIPY_UNUSED.split()),
    "PIL/_avif*",
    "PIL/_imagingtk*",
    "matplotlib/backends/web_backend",
    "matplotlib/mpl-data/sample_data",
    "numpy/_core/include",
    "numpy/distutils",
    "numpy/random/_examples",
    "shiboken6/include",
    "shiboken6/lib",
    *(f"shiboken6/{name}*.dll" for name in ("concrt", "msvcp", "vc")),
)


def is_64_bit(program: Path) -> bool:
    return program.is_file() and b"PE\0\0\x64\x86" in program.read_bytes()[:1024]


def share_cpp_runtime(site: Path, program: Path) -> None:
    """Several libraries expect Microsoft's C++ runtime, which a new Windows lacks. Qt has it."""
    for pattern in ("msvcp140*.dll", "vcruntime140*.dll"):
        for own in (site / "PySide6").glob(pattern):
            shutil.copy(own, program)


def trim(site: Path) -> None:
    qt = site / "PySide6"
    kept = {own for pattern in _QT_KEPT for own in qt.glob(pattern)}
    unwanted = {own for own in qt.rglob("*") if own.is_file()} - kept
    unwanted |= {own for pattern in _LEFT_OUT for own in site.glob(pattern)}
    for own in sorted(unwanted, reverse=True):
        if own.is_dir():
            shutil.rmtree(own)
        else:
            own.unlink()
    for own in sorted(site.rglob("*"), reverse=True):
        if own.is_dir() and not any(own.iterdir()):
            own.rmdir()


def write_licences(folder: Path, program: Path, site: Path, packs: list[str]) -> None:
    shutil.copytree(HERE / "licences", folder)
    shutil.copy(program / "LICENSE.txt", folder / "Python.txt")
    lines = []
    for library in distributions(path=[str(site)]):
        name = f"{library.name} {library.version}"
        texts = [
            Path(str(own.locate()))
            for own in library.files or ()
            if "licenses" in own.parts or own.name.upper().startswith(("LICEN", "COPYING"))
        ]
        if not texts:
            raise SystemExit(f"{name} brings no licence, so it cannot be bundled.")
        (folder / f"{library.name}.txt").write_bytes(
            b"".join(
                f"==== {own.relative_to(site).as_posix()}\n\n".encode() + own.read_bytes() + b"\n\n"
                for own in texts
            )
        )
        lines.append(name)
    about = tomllib.loads((HERE.parent / "resources" / "packs.toml").read_text(encoding="utf-8"))
    credits = [f"{about[name]['title']}: {about[name]['credit']}." for name in packs]
    with (folder / "README.txt").open("a", encoding="utf-8") as notices:
        notices.write("\n".join(["", *sorted(lines, key=str.lower), "", *credits, ""]))
