"""Write a file whole or not at all."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from xlsolver.problems import Problem, XlsolverError


def require_writable(path: Path) -> None:
    """Checked before a long solve as well as after it."""
    if not path.parent.is_dir():
        raise _refusal(path, "its folder does not exist", "Create the folder, or choose another.")
    if path.is_dir():
        raise _refusal(path, "it is a folder", "Give a file name.")
    if path.exists() and not path.stat().st_mode & stat.S_IWUSR:
        raise _refusal(path, "it is read-only", "Choose another name, or make it writable.")
    # Windows refuses to replace an open file by itself; elsewhere only these marks tell.
    for lock in (f".~lock.{path.name}#", f"~${path.name}"):
        if sys.platform != "win32" and path.exists() and path.with_name(lock).exists():
            fix = f"Close it, or choose another name. If it is not open, delete {lock}."
            raise _refusal(path, "it is open in another program", fix)


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yields a draft to write, and puts it in place only if nothing went wrong."""
    require_writable(path)
    draft = path.with_name(f".xlsolver-{os.getpid()}{path.suffix}")
    try:
        yield draft
        draft.replace(path)
    except OSError as error:
        fix = "If it is open in Excel, close it; or choose another name or folder."
        raise _refusal(path, (error.strerror or str(error)).lower(), fix) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def unused_name(path: Path) -> Path:
    candidate, number = path, 1
    while candidate.exists():
        number += 1
        candidate = path.with_stem(f"{path.stem} ({number})")
    return candidate


def _refusal(path: Path, why: str, fix: str) -> XlsolverError:
    return XlsolverError(Problem(f"{path} cannot be written: {why}.", fix))
