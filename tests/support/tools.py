"""Programs that some tests need, and why each is missing if it is."""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import wine
from xlsolver.excel.libreoffice import bridge

ROOT = Path(__file__).parents[2]
SHIPPED = ROOT / "workbook" / "TollLaut.xlsm"
# One worker runs them all, so that the PC is built once.
ON_WINDOWS_PC = [pytest.mark.needs("wine"), pytest.mark.xdist_group("wine")]


def program(name):
    folders = (
        Path(sys.executable).parent,
        ROOT / ".ci/tools/node_modules/.bin",
        os.environ["PATH"],
    )
    return shutil.which(name, path=os.pathsep.join(map(str, folders)))


def copy_project(target):
    """As a fresh clone would be, with the edits that are not yet committed."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, encoding="utf-8").split("\0"):
        if (ROOT / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, target / name)
    return target


def _programs(*names):
    missing = [name for name in names if not program(name)]
    return missing and f"{', '.join(missing)} not installed (.ci/run installs them)"


def _module(name):
    return not importlib.util.find_spec(name) and f"{name} is not installed (the dev extra has it)"


def _windows_downloads():
    missing = not wine.FULL_PYTHON.exists()
    return missing and "Windows Python is not downloaded (.ci/run downloads it)"


MISSING = {
    "cplex": lambda: _module("cplex"),
    "build": lambda: _module("build") or _module("hatchling") or _programs("git"),
    "libreoffice": lambda: str(bridge.obstacle() or ""),
    "pdf": lambda: _programs("pdftotext"),
    "screen": lambda: _programs("Xvfb", "xdotool"),
    "validators": lambda: _programs("ooxml-validator", "openxml-audit", "pyvbaanalysis"),
    "wine": lambda: _programs("wine", "ld", "git") or _windows_downloads(),
    "posix": lambda: os.name != "posix" and "needs a POSIX shell",
}
