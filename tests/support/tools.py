"""Programs that some tests need, and why each is missing if it is."""

import importlib.util
import os
import shutil
import sys
from pathlib import Path

from xlsolver.excel.libreoffice import office

ROOT = Path(__file__).parents[2]
SHIPPED = ROOT / "workbook" / "TollLaut.xlsm"


def program(name):
    folders = (
        Path(sys.executable).parent,
        ROOT / ".ci/tools/node_modules/.bin",
        os.environ["PATH"],
    )
    return shutil.which(name, path=os.pathsep.join(map(str, folders)))


def _programs(*names):
    missing = [name for name in names if not program(name)]
    return missing and f"{', '.join(missing)} not installed (.ci/run installs them)"


def _module(name):
    return not importlib.util.find_spec(name) and f"{name} is not installed (the dev extra has it)"


MISSING = {
    "cplex": lambda: _module("cplex"),
    "build": lambda: _module("build") or _module("hatchling") or _programs("git"),
    "libreoffice": lambda: str(office.obstacle() or ""),
    "screen": lambda: _programs("Xvfb", "xdotool"),
    "validators": lambda: _programs("ooxml-validator", "openxml-audit", "pyvbaanalysis"),
    "posix": lambda: os.name != "posix" and "needs a POSIX shell",
}
