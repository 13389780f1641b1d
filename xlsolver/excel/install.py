"""Connect Excel to this Python, for one user, and undo it.

A workbook names no one's path. On Windows it points at the variable XLSOLVER_PYTHON, and on a
Mac at a small launcher; set-up makes those lead here. The user's xlwings.conf is never touched,
which is why we do not call `xlwings addin install`.
"""

import ctypes
import filecmp
import json
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.metadata import distribution
from pathlib import Path
from typing import Protocol

from xlsolver.problems import Problem, XlsolverError

PYTHON_VARIABLE = "XLSOLVER_PYTHON"
IS_STORE_PYTHON = "WindowsApps" in sys.base_prefix
# Inside Excel's sandbox, so that the macro can see whether it is there.
MAC_INTERPRETER = "Library/Containers/com.microsoft.Excel/Data/xlsolver-python"
_MAC_STARTUP = (
    "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
)
_MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"
_LAUNCHER = """#!/bin/sh
python={python}
[ -x "$python" ] && exec "$python" "$@"
osascript -e 'display alert "xlsolver" message "Its Python has moved. Run Set up xlsolver again."'
"""


class Environment(Protocol):
    """The user's lasting environment variables."""

    def get(self, name: str) -> str | None: ...

    def set(self, name: str, value: str | None) -> None: ...


class WindowsVariables:
    def get(self, name: str) -> str | None:
        if sys.platform == "win32":
            import winreg

            try:
                with winreg.OpenKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
                    return str(winreg.QueryValueEx(key, name)[0]) or None
            except FileNotFoundError:
                pass
        return None

    def set(self, name: str, value: str | None) -> None:
        if IS_STORE_PYTHON:  # whose writes to the registry may be diverted too
            subprocess.run(["setx", name, value or ""], check=True, capture_output=True)
        if sys.platform == "win32":
            import winreg

            with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
                if value is None:
                    winreg.DeleteValue(key, name)
                else:
                    winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)
            # Tell Explorer, so that Excel sees the change without a new sign-in.
            every_window, setting_changed, unless_hung = 0xFFFF, 0x1A, 2
            ctypes.windll.user32.SendMessageTimeoutW(
                every_window, setting_changed, 0, "Environment", unless_hung, 2_000, None
            )


@dataclass(frozen=True)
class Computer:
    """Where things go. Tests describe other computers with it."""

    platform: str = sys.platform
    home: Path = field(default_factory=Path.home)
    app_data: str | None = field(default_factory=lambda: os.environ.get("APPDATA"))
    python: Path = Path(sys.executable)
    variables: Environment = field(default_factory=WindowsVariables)
    is_store_python: bool = IS_STORE_PYTHON

    @property
    def has_excel(self) -> bool:
        return self.platform in ("win32", "darwin")

    @property
    def addin(self) -> Path:
        if self.platform == "darwin":
            return self.home / _MAC_STARTUP / "xlwings.xlam"
        roaming = Path(self.app_data or self.home / "AppData" / "Roaming")
        return roaming / "Microsoft" / "Excel" / "XLSTART" / "xlwings.xlam"

    @property
    def launcher(self) -> Path:
        return self.home / MAC_INTERPRETER

    @property
    def launcher_text(self) -> str:
        return _LAUNCHER.format(python=shlex.quote(str(self.python)))

    @property
    def copies(self) -> dict[Path, Path]:
        """Each file that set-up installs, and the one in the xlwings package it is a copy of."""
        xlwings = distribution("xlwings")
        package = Path(str(xlwings.locate_file("xlwings")))
        copies = {self.addin: package / "addin" / "xlwings.xlam"}
        if self.platform == "darwin":
            script = f"xlwings-{xlwings.version}.applescript"
            copies[self.home / _MAC_SCRIPTS / script] = package / script
        return copies


def is_current(installed: Path, source: Path) -> bool:
    return installed.is_file() and filecmp.cmp(installed, source, shallow=False)


def _copy_into_place(computer: Computer, source: Path, target: Path) -> None:
    if computer.is_store_python:
        # Windows diverts the files that a Store app creates under AppData, where Excel never
        # finds them. A program that the app starts is not diverted.
        command = ["xcopy", str(source), str(target.parent) + os.sep, "/Y", "/Q"]
        subprocess.run(command, check=True, capture_output=True)
    else:
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)


def set_up(computer: Computer) -> list[str]:
    """Returns what was done, a line each."""
    if not computer.has_excel:
        return ["Nothing to set up here. Open a workbook in LibreOffice with: xlsolver open BOOK"]
    return _carry_out(_set_up(computer, _Record(computer)))


def undo(computer: Computer) -> list[str]:
    done = _carry_out(_undo(computer, _Record(computer))) if computer.has_excel else []
    return done or ["Nothing was set up."]


def _set_up(computer: Computer, record: "_Record") -> Iterator[str]:
    for target, source in computer.copies.items():
        if computer.is_store_python and "LocalCache" in target.resolve().parts:
            target.unlink(missing_ok=True)  # a diverted copy, which hides the real one from us
        if is_current(target, source):
            yield f"{target.name} is up to date."
            continue
        replaced = record.remember(target)
        _copy_into_place(computer, source, target)
        yield f"Installed {target}."
        if replaced:
            yield (
                "It replaced another version, which your other xlwings projects may need; "
                "'xlsolver setup --undo' puts that back."
            )
    if computer.platform == "darwin":
        computer.launcher.parent.mkdir(parents=True, exist_ok=True)
        computer.launcher.write_text(computer.launcher_text, "utf-8")
        computer.launcher.chmod(0o755)
    else:
        computer.variables.set(PYTHON_VARIABLE, str(computer.python))
    yield f"xlsolver workbooks now use {computer.python}. Restart Excel if it is open."


def _undo(computer: Computer, record: "_Record") -> Iterator[str]:
    yield from record.restore()
    if computer.platform == "darwin" and computer.launcher.exists():
        computer.launcher.unlink()
        yield f"Removed {computer.launcher}."
    if computer.platform == "win32" and computer.variables.get(PYTHON_VARIABLE):
        computer.variables.set(PYTHON_VARIABLE, None)
        yield f"Removed the variable {PYTHON_VARIABLE}."


def _carry_out(steps: Iterator[str]) -> list[str]:
    try:
        return list(steps)
    except (OSError, subprocess.CalledProcessError) as error:
        fix = "Close Excel and try again. On a Mac, allow Terminal to access other apps' data."
        raise XlsolverError(Problem(f"Set-up could not finish ({error}).", fix)) from error


class _Record:
    """The files that set-up wrote, with a copy of any that were there before its first run."""

    def __init__(self, computer: Computer) -> None:
        self._computer, self._folder = computer, computer.home / ".xlsolver" / "setup"
        self._list = self._folder / "installed.json"

    def _paths(self) -> list[str]:
        return json.loads(self._list.read_text("utf-8")) if self._list.exists() else []

    def remember(self, target: Path) -> bool:
        """Whether a file of the user's own is about to be replaced."""
        if str(target) in (paths := self._paths()):
            return False
        self._folder.mkdir(parents=True, exist_ok=True)
        if target.exists():
            shutil.copyfile(target, self._folder / target.name)
        self._list.write_text(json.dumps([*paths, str(target)]), "utf-8")
        return target.exists()

    def restore(self) -> Iterator[str]:
        for target in map(Path, self._paths()):
            if (earlier := self._folder / target.name).exists():
                _copy_into_place(self._computer, earlier, target)
                yield f"Put back the earlier {target}."
            else:
                target.unlink(missing_ok=True)
                yield f"Removed {target}."
        shutil.rmtree(self._folder, ignore_errors=True)
