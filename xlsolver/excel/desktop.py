"""The planner's desktop: where documents go, and opening one."""

import ctypes
import os
import subprocess
import sys
from pathlib import Path

from xlsolver.excel.install import PYTHON_VARIABLE
from xlsolver.problems import Problem, XlsolverError

_MY_DOCUMENTS = 5  # CSIDL_PERSONAL


def documents_folder() -> Path:
    """Documents, which OneDrive often moves; or the home folder, if there is none."""
    folder = Path.home() / "Documents"
    if sys.platform == "win32":
        buffer = ctypes.create_unicode_buffer(260)
        if ctypes.windll.shell32.SHGetFolderPathW(None, _MY_DOCUMENTS, None, 0, buffer) == 0:
            folder = Path(buffer.value)
    return folder if folder.is_dir() else Path.home()


def open_workbook(path: Path) -> None:
    """In Excel, or on Linux in a LibreOffice whose macros can reach this Python."""
    name = str(path.resolve())
    try:
        if sys.platform == "win32":
            os.environ[PYTHON_VARIABLE] = sys.executable  # this window may be older than set-up
            os.startfile(name)
        elif sys.platform == "darwin":
            subprocess.run(["open", name], check=True)
        else:
            from xlsolver.excel.libreoffice import office

            office.open_for_planner(name)
    except (OSError, subprocess.CalledProcessError) as error:
        what = f"No program on this computer would open {name}."
        raise XlsolverError(Problem(what, "Start Excel, and open it from there.")) from error
