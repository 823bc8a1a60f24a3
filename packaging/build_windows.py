"""Build the Windows setup file and the portable zip, on Linux or Windows. Needs NSIS 3."""

import argparse
import configparser
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import contents
import libraries

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent


def find_nsis() -> Path:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if not found:
        sys.exit("makensis was not found. Install NSIS 3 (on Debian or Ubuntu: apt install nsis).")
    return Path(found)


def compile_script(nsis: Path, script: str, **values: object) -> None:
    # NSIS for Windows builds only 32-bit programs, which start a 64-bit Python just as well.
    if sys.platform != "win32":
        values["WIDE"] = 1
    defined = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([nsis, "-V2", "-WX", *defined, HERE / script], check=True)


def add_runtime(runtime: Path, folder: Path) -> None:
    if runtime.is_dir():
        shutil.copytree(runtime, folder)
    elif runtime.is_file() and runtime.suffix == ".zip":
        shutil.unpack_archive(runtime, folder)
    stem = f"python{libraries.PYTHON.replace('.', '')}"
    if not (folder / f"{stem}.zip").is_file() or not contents.is_64_bit(folder / f"{stem}.dll"):
        sys.exit(f"{runtime} is not the embeddable Python {libraries.PYTHON} for 64-bit Windows.")
    # With this file, Python ignores whatever other Python the computer has.
    (folder / f"{stem}._pth").write_text(f"{stem}.zip\n.\nLib\\site-packages\nimport site\n")


def add_packs(wanted: list[str], folder: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        for name, _, source in (own.partition("=") for own in wanted):
            command = ["reference", "add", name, *(["--source", source] if source else [])]
            own_home = {**os.environ, "PROJECTIONMANAGER_HOME": home}
            subprocess.run([sys.executable, ROOT / "run.py", *command], env=own_home, check=True)
        if wanted:
            shutil.copytree(Path(home, "packs"), folder)


def removal_script(tree: Path) -> str:
    """Each file by name, so that a project saved among them is left where it is."""
    lines = []
    for path in sorted(tree.rglob("*"), reverse=True):
        name = "$INSTDIR\\" + "\\".join(path.relative_to(tree).parts).replace("$", "$$")
        if path.is_dir():
            lines += [f'RMDir /r "{name}\\__pycache__"', f'RMDir "{name}"']
        else:
            lines.append(f'Delete "{name}"')
    return "\n".join(lines) + "\n"


def build(runtime: Path, packs: list[str], out: Path, work: Path) -> list[Path]:
    nsis, settings = find_nsis(), configparser.ConfigParser()
    settings.read(ROOT / "setup.cfg", encoding="utf-8")
    version, tree = settings["metadata"]["version"], work / "ProjectionManager"
    program = tree / "program"
    site = program / "Lib" / "site-packages"

    add_runtime(runtime, program)
    add_packs(packs, program / "share" / "projectionmanager")
    libraries.install(site, work)
    contents.write_licences(tree / "licences", program, site, [p.split("=")[0] for p in packs])
    contents.share_cpp_runtime(site, program)
    contents.trim(site)
    shutil.copy(HERE / "start_window.py", program)
    (tree / "bin").mkdir()
    (tree / "bin" / "projectionmanager.cmd").write_bytes(
        b'@"%~dp0..\\program\\python.exe" -m projectionmanager %*\r\n'
    )
    compile_script(nsis, "launcher.nsi", VERSION=version, OUT=tree / "ProjectionManager.exe")

    out.mkdir(parents=True, exist_ok=True)
    stem, removal = out.resolve() / f"ProjectionManager-{version}", work / "removal.nsh"
    removal.write_text(removal_script(tree), encoding="utf-8-sig")
    size = sum(own.stat().st_size for own in tree.rglob("*") if own.is_file())
    setup = Path(f"{stem}-setup.exe")
    compile_script(
        nsis, "setup.nsi", VERSION=version, OUT=setup, TREE=tree, REMOVAL=removal, KB=size // 1024
    )
    print(f"Installed size: {size / 1e6:.0f} MB")
    return [setup, Path(shutil.make_archive(f"{stem}-portable", "zip", work, tree.name))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runtime", type=Path, help="the embeddable Python: its zip, or a folder")
    parser.add_argument(
        "--pack",
        action="append",
        default=[],
        metavar="NAME[=FOLDER]",
        help="a reference pack to carry, from its publisher or from a folder; may be repeated",
    )
    parser.add_argument("--out", type=Path, default=ROOT / "dist")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        try:
            made = build(given.runtime, given.pack, given.out, Path(work))
        except subprocess.CalledProcessError:
            sys.exit("The build stopped at the error above.")
    for path in made:
        print(f"Wrote {path} ({path.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    main()
