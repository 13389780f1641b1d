"""A small log in the user's own folder: versions, timings, and the traceback of any fault.

The command, the buttons and the worksheet functions keep it. A program that imports xlsolver
writes none, and may listen to the logger "xlsolver" instead.
"""

import logging
import os
import platform
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

PATH_VARIABLE = "XLSOLVER_LOG"
MAX_BYTES = 200_000
_IN_HOME = Path(".xlsolver", "xlsolver.log")
# Not the whole path: messages are kept in workbooks that are sent on, and a path names its owner.
WHERE = os.environ.get(PATH_VARIABLE) or f"{_IN_HOME} in your home folder"
_PACKAGES = ("xlsolver", "xlwings", "pulp", "highspy", "pydantic", "numpy")

logger = logging.getLogger("xlsolver")
logger.addHandler(logging.NullHandler())


def path() -> Path:
    return Path(os.environ.get(PATH_VARIABLE) or Path.home() / _IN_HOME)


class _LogFile(logging.Handler):
    """Opens the file for each line, since Windows cannot rotate one that a process holds open."""

    def __init__(self) -> None:
        super().__init__()
        self.setFormatter(logging.Formatter("%(asctime)s %(process)d %(message)s"))
        self.works = False

    def emit(self, record: logging.LogRecord) -> None:
        try:
            (file := path()).parent.mkdir(parents=True, exist_ok=True)
            with suppress(OSError):
                if file.stat().st_size > MAX_BYTES:
                    file.replace(file.with_suffix(".old.log"))
            with file.open("a", encoding="utf-8", errors="replace") as stream:
                print(self.format(record), file=stream)
        except (OSError, RuntimeError):  # a full disk, or no home folder, must not stop a run
            self.works = False
        else:
            self.works = True


_file = _LogFile()


@contextmanager
def kept(action: str, debug: bool = False) -> Iterator[None]:
    """Log one run. With `debug`, standard error gets the same lines, and more."""
    handlers = [_file, *([logging.StreamHandler(sys.stderr)] if debug else [])]
    handlers_before, level_before = logger.handlers, logger.level
    logger.handlers = list(dict.fromkeys([*handlers_before, *handlers]))
    logger.setLevel(logging.DEBUG if debug else logging.INFO)
    try:
        logger.info("%s with %s", action, versions())
        with timed(action):
            yield
    finally:
        logger.handlers = handlers_before
        logger.setLevel(level_before)


@contextmanager
def timed(step: str) -> Iterator[None]:
    started = time.perf_counter()
    try:
        yield
    finally:
        logger.info("%s took %.2f s", step, time.perf_counter() - started)


def record_fault(error: BaseException) -> bool:
    """Whether the traceback reached the log file."""
    logger.error("Unexpected fault", exc_info=error)
    return _file in logger.handlers and _file.works


def lines_since(action: str) -> list[str]:
    """The log from the start of the last run of that action."""
    with suppress(OSError):
        text = path().read_text("utf-8", errors="replace")
        if (start := text.rfind(f"{action} with ")) >= 0:
            return text[start:].splitlines()
    return []


@cache
def versions() -> str:
    installed = []
    for name in _PACKAGES:
        with suppress(PackageNotFoundError):
            installed.append(f"{name} {version(name)}")
    return ", ".join([*installed, f"Python {platform.python_version()} on {_system()}"])


def _system() -> str:
    if sys.platform == "win32":  # `platform` would start a process to find this out
        return "Windows {}.{}.{}".format(*sys.getwindowsversion()[:3])
    return f"{platform.system()} {platform.release()} {platform.machine()}"
