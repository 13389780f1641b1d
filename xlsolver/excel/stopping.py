"""One run at a time for each workbook, and the planner's way to stop it."""

import ctypes
import hashlib
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import xlwings as xw
from filelock import FileLock, Timeout

HOW_TO_STOP = "Press Esc to stop." if sys.platform == "win32" else "Click again to stop."
DOUBLE_CLICK_S = 1.5
WATCH_EVERY_S = 0.05
_ESCAPE, _HELD_DOWN = 0x1B, 0x8000


class Turn:
    """A workbook's lock. The system frees it when its process ends, so a crash never keeps it."""

    def __init__(self, book: xw.Book) -> None:
        self._excel_pid = book.app.pid
        key = hashlib.sha256(f"{self._excel_pid} {book.name}".encode()).hexdigest()[:16]
        path = Path(tempfile.gettempdir(), f"xlsolver-{key}.lock")
        self._lock, self._request = FileLock(path), path.with_suffix(".stop")

    @contextmanager
    def taken(self) -> Iterator[Callable[[], bool] | None]:
        """Yields `should_stop`; or None, if another run has the workbook."""
        try:
            self._lock.acquire(timeout=0)
        except Timeout:
            yield None
            return
        stop, finished = threading.Event(), threading.Event()
        watcher = threading.Thread(target=self._watch, args=(stop, finished), daemon=True)
        try:
            self._was_asked()  # too late for the last run, and not meant for this one
            watcher.start()
            yield stop.is_set
        finally:
            finished.set()
            self._lock.release()

    def ask_to_stop(self) -> None:
        self._request.touch()

    def _was_asked(self) -> bool:
        with suppress(OSError):
            self._request.unlink()
            return True
        return False

    def _watch(self, stop: threading.Event, finished: threading.Event) -> None:
        """On a thread, since a key is down for less time than a step of the search takes."""
        deliberate_from = time.monotonic() + DOUBLE_CLICK_S
        while not finished.wait(WATCH_EVERY_S):
            clicked = self._was_asked() and time.monotonic() >= deliberate_from
            if clicked or _escape_is_down(self._excel_pid):
                stop.set()


def _escape_is_down(excel_pid: int) -> bool:
    """Esc in another program is not meant for us."""
    if sys.platform == "win32":
        user32, pid = ctypes.windll.user32, ctypes.c_ulong()
        if user32.GetAsyncKeyState(_ESCAPE) & _HELD_DOWN:
            window = user32.GetForegroundWindow()
            # Windows puts a stand-in of its own in front of a window that has stopped answering.
            window = getattr(user32, "HungWindowFromGhostWindow", lambda _: 0)(window) or window
            user32.GetWindowThreadProcessId(window, ctypes.byref(pid))
            return bool(pid.value == excel_pid)
    return False
