"""The time limit of one search, and its line of progress."""

import time
from collections.abc import Callable

Progress = Callable[[str], None]
PROGRESS_EVERY_S = 0.5


class Clock:
    def __init__(self, limit_s: float, progress: Progress | None = None) -> None:
        self.limit_s = limit_s
        self._progress = progress
        self._started = self._reported = time.monotonic()
        self._activity = "Solving"

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining_s(self) -> float:
        return self.limit_s - self.elapsed_s

    def tick(self, activity: str = "") -> None:
        """Report now and then. Call it from the main thread only: Excel insists."""
        self._activity = activity or self._activity
        if self._progress and time.monotonic() - self._reported >= PROGRESS_EVERY_S:
            self._reported = time.monotonic()
            self._progress(f"{self._activity} ({self.elapsed_s:.0f} s)")
