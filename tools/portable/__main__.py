"""Build the portable Windows zip, on Linux or Windows.

    python -m tools.portable python-3.11.9-embed-amd64.zip dist/xlsolver-windows.zip

The first file is python.org's "Windows embeddable package (64-bit)".
"""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from argparse import ArgumentParser
from importlib.metadata import distributions
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
MAX_BYTES = 60_000_000
# pip tests a requirement's platform marker against the computer that it runs on.
WINDOWS_ONLY = ("pywin32", "tzdata")
BESIDE_PYTHON = (
    ROOT / "Set up xlsolver.cmd",
    ROOT / "Solve a workbook.cmd",
    HERE / "xlsolver.cmd",
    HERE / "Read me.txt",
)
LEFT_OUT = (
    "bin",
    "*.whl",
    "*.chm",
    "**/tests",
    "**/*.lib",
    "**/*.pyi",
    "pulp/solverdir/cbc/linux",
    "pulp/solverdir/cbc/osx",
    "pulp/solverdir/cbc/win/i32",
    "adodbapi",
    "isapi",
    "pythonwin",
    "win32/[Dd]emos",
    "win32/test",
    "win32com/test",
    # These need a paid licence. We use none of them.
    "xlwings/pro",
    "xlwings/xlwingslib*",
)


def build(runtime: Path, target: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "xlsolver")
        python, packages = folder / "python", folder / "python" / "Lib" / "site-packages"
        _install(packages, _unpack(runtime, python), Path(scratch))
        _trim(packages)
        for library in packages.glob("xlwings*.dll"):
            shutil.move(library, python)  # where the add-in looks, for worksheet functions
        for path in BESIDE_PYTHON:
            (folder / path.name).write_text(path.read_text("ascii"), "ascii", newline="\r\n")
        (folder / "Licences.txt").write_text(_licences(python, packages), "utf-8", newline="\r\n")
        target.parent.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(folder.rglob("*")):
                archive.write(path, path.relative_to(scratch))
    if (size := target.stat().st_size) > MAX_BYTES:
        target.unlink()
        sys.exit(f"The zip came to {size:,} bytes, over the limit of {MAX_BYTES:,}.")


def _unpack(runtime: Path, python: Path) -> str:
    """Returns the runtime's version, such as 311."""
    shutil.unpack_archive(runtime, python, "zip")
    search_path = next(python.glob("python3*._pth"), None)
    if search_path is None:
        sys.exit(f"{runtime} is not an embeddable Python: it has no ._pth file.")
    # pywin32 finds its parts through a .pth file, which only `site` reads.
    lines = (f"{search_path.stem}.zip", ".", r"Lib\site-packages", "import site", "")
    search_path.write_text("\n".join(lines), "ascii")
    return search_path.stem.removeprefix("python")


def _install(packages: Path, version: str, scratch: Path) -> None:
    def pip(*arguments: str | Path) -> None:
        subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=True)

    pip("wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
    pip(
        "install",
        *("--platform", "win_amd64", "--python-version", version, "--only-binary", ":all:"),
        *("--target", packages, "--constraint", HERE / "constraints.txt"),
        *("--no-compile", "--no-warn-conflicts"),
        *scratch.glob("xlsolver-*.whl"),
        *WINDOWS_ONLY,
    )


def _trim(packages: Path) -> None:
    # direct_url.json would name a folder of the computer that built the zip.
    for pattern in (*LEFT_OUT, "*.dist-info/direct_url.json"):
        for path in list(packages.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)


def _licences(python: Path, packages: Path) -> str:
    """Every licence file in the zip, under the name of what it covers."""
    notices = {"Python": [python / "LICENSE.txt"]}
    for package in sorted(distributions(path=[str(packages)]), key=lambda p: p.name.lower()):
        files = (packages / file for file in package.files or ())
        notices[f"{package.name} {package.version}"] = [
            path for path in files if path.is_file() and _is_licence(path)
        ]
    if missing := [name for name, paths in notices.items() if not paths]:
        sys.exit(f"No licence file was found for: {', '.join(missing)}.")
    return "\n\n".join(
        f"===== {name}: {path.relative_to(python).as_posix()}\n\n"
        + path.read_text("utf-8", errors="replace")
        for name, paths in notices.items()
        for path in paths
    )


def _is_licence(path: Path) -> bool:
    name = path.name.lower()
    return path.suffix != ".py" and any(word in name for word in ("licen", "copying", "notice"))


if __name__ == "__main__":
    parser = ArgumentParser(prog="python -m tools.portable", description="Build the Windows zip.")
    parser.add_argument("runtime", type=Path, help="an embeddable CPython zip for 64-bit Windows")
    parser.add_argument("target", type=Path, help="the zip to write")
    arguments = parser.parse_args()
    build(arguments.runtime, arguments.target)
    print(f"Built {arguments.target}: {arguments.target.stat().st_size / 1e6:.1f} MB.")
