"""LibreOffice's Python bridge, UNO, which comes with the system and not from PyPI."""

import builtins
import importlib
import shutil
import sys
from functools import cache
from pathlib import Path
from typing import Any

from xlsolver.problems import Problem

SYSTEM_PYTHON = Path("/usr/bin/python3")
_VERSION = f"python{sys.version_info.major}.{sys.version_info.minor}"
_BRIDGE_FOLDERS = (
    "/usr/lib/python3/dist-packages",
    f"/usr/lib64/{_VERSION}/site-packages",
    f"/usr/lib/{_VERSION}/site-packages",
)


def obstacle() -> Problem | None:
    """Why the buttons cannot run in LibreOffice with this Python, if they cannot."""
    if not (shutil.which("soffice") and _bridge_folder()):
        fix = "Install them; on Debian or Ubuntu: sudo apt install libreoffice-calc python3-uno"
        return Problem("LibreOffice or its Python bridge is not installed.", fix)
    if (theirs := SYSTEM_PYTHON.resolve().name) != _VERSION:
        what = f"LibreOffice's bridge is built for {theirs}, and this is {_VERSION}."
        return Problem(what, f"Install xlsolver in an environment made with {SYSTEM_PYTHON}.")
    return None


def _bridge_folder() -> str | None:
    return next((folder for folder in _BRIDGE_FOLDERS if Path(folder, "uno.py").exists()), None)


@cache
def uno() -> Any:
    """The bridge lives among the system's packages, which must not shadow our own."""
    sys.path.append(folder := str(_bridge_folder()))
    plain_import = builtins.__import__
    try:
        return importlib.import_module("uno")
    finally:
        builtins.__import__ = plain_import  # UNO's hook would slow every later import
        sys.path.remove(folder)


def properties(**values: object) -> tuple[Any, ...]:
    struct = uno().getClass("com.sun.star.beans.PropertyValue")
    return tuple(struct(Name=name, Value=value) for name, value in values.items())
