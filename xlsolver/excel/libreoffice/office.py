"""Start LibreOffice so that its macros can reach this Python."""

import hashlib
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import xlwings as xw

from xlsolver.excel.install import PYTHON_VARIABLE
from xlsolver.excel.libreoffice.bridge import obstacle, properties
from xlsolver.excel.libreoffice.connection import PIPE_VARIABLE, connect
from xlsolver.excel.libreoffice.engine import book_of
from xlsolver.problems import Problem, XlsolverError

RUN_MACROS_UNASKED = 4
# A new profile refuses unsigned macros outright; level 1 asks instead.
_ASK_ABOUT_MACROS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="MacroSecurityLevel" oor:op="fuse"><value>1</value></prop></item>
<item oor:path="/org.openoffice.Office.Common/Misc">
<prop oor:name="ShowTipOfTheDay" oor:op="fuse"><value>false</value></prop></item>
</oor:items>
"""


def start(profile: Path, *arguments: str) -> tuple[subprocess.Popen[bytes], str]:
    """Returns the process and its pipe. A profile of our own leaves the user's settings alone."""
    if problem := obstacle():
        raise XlsolverError(problem)
    settings = profile / "user" / "registrymodifications.xcu"
    if not settings.exists():
        settings.parent.mkdir(parents=True, exist_ok=True)
        settings.write_text(_ASK_ABOUT_MACROS, "utf-8")
    pipe = f"xlsolver-{hashlib.sha256(bytes(profile)).hexdigest()[:16]}"
    options = [f"-env:UserInstallation={profile.as_uri()}", f"--accept=pipe,name={pipe};urp;"]
    process = subprocess.Popen(
        ["soffice", *options, "--nologo", *arguments],
        env=os.environ | {PIPE_VARIABLE: pipe, PYTHON_VARIABLE: sys.executable},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    return process, pipe


def load(desktop: Any, path: Path, macros: bool) -> Any:
    """For workbooks we built ourselves: a planner is always asked about macros."""
    mode = properties(MacroExecutionMode=RUN_MACROS_UNASKED if macros else 0)
    return desktop.loadComponentFromURL(path.resolve().as_uri(), "_blank", 0, mode)


@contextmanager
def temporary_desktop(*arguments: str) -> Iterator[Any]:
    with tempfile.TemporaryDirectory(prefix="xlsolver-", ignore_cleanup_errors=True) as profile:
        process, pipe = start(Path(profile), "--norestore", "--nodefault", *arguments)
        try:
            yield connect(pipe)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@contextmanager
def scratch(path: Path) -> Iterator[xw.Book]:
    """A workbook of ours, open in a LibreOffice that has no window and ends afterwards."""
    with temporary_desktop("--headless") as desktop:
        yield book_of(load(desktop, path, macros=True))


def open_for_planner(path: str) -> None:
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise XlsolverError(
            Problem("There is no screen to open it on.", "Use: xlsolver solve BOOK")
        )
    start(Path.home() / ".xlsolver" / "libreoffice", path)
