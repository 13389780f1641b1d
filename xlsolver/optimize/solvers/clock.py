"""The time limit of one search, the planner's wish to stop it, and its line of progress."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from xlsolver.case.quantities import Display
from xlsolver.problems import Problem, SolverError, TimeLimitError

Progress = Callable[[str], None]
ShouldStop = Callable[[], bool]
PROGRESS_EVERY_S = 0.5
ASK_TO_STOP_EVERY_S = 0.1


class Clock:
    """A search runs while its clock does. A solver that fails stops the clock too."""

    def __init__(
        self,
        limit_s: float,
        progress: Progress | None = None,
        should_stop: ShouldStop | None = None,
        show: Display | None = None,
    ) -> None:
        self.limit_s = limit_s
        self.stopped = False
        self.solver_failure = ""
        self._progress, self._should_stop = progress, should_stop
        self._started = self._reported = time.monotonic()
        self._asked = -ASK_TO_STOP_EVERY_S
        self._activity, self._best = "Solving", ""
        self._show = show or Display()

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining_s(self) -> float:
        return 0.0 if self.stopped or self.solver_failure else self.limit_s - self.elapsed_s

    @property
    def running(self) -> bool:
        return self.remaining_s > 0

    def tick(self, activity: str = "") -> None:
        """Report, and ask whether to stop. Call it from the main thread only: Excel insists."""
        self._activity = activity or self._activity
        if self._should_stop and self.elapsed_s - self._asked >= ASK_TO_STOP_EVERY_S:
            self._asked = self.elapsed_s
            self.stopped = self.stopped or self._should_stop()
        if self._progress and time.monotonic() - self._reported >= PROGRESS_EVERY_S:
            self._reported = time.monotonic()
            self._progress(f"{self._best or self._activity} ({self.elapsed_s:.0f} s)")

    def report_best(self, best_usd: float, floor_usd: float) -> None:
        """Once there is a plan, the line of progress shows it and nothing else."""
        if math.isfinite(best_usd):
            gap = min(1.0, max(0.0, 1 - floor_usd / best_usd)) if best_usd > 0 else 0.0
            self._best = (
                f"Best so far: {self._show.money(best_usd)}, within {gap:.2%} of the cheapest"
            )
        self.tick()

    @contextmanager
    def until_it_stops(self) -> Iterator[None]:
        """For work that improves a plan: if the clock cuts it off, the plan so far stands."""
        try:
            yield
        except SolverError:
            if self.running:
                raise

    def no_plan_yet(self) -> SolverError:
        """The error for a search that ended before it had any plan."""
        if self.solver_failure:
            return solver_error(self.solver_failure)
        if self.stopped:
            return TimeLimitError(Problem("Stopped before any plan was found.", "Run it again."))
        what = f"The time limit of {self.limit_s:g} s passed before any plan was found."
        return TimeLimitError(Problem(what, "Raise the Time limit setting."))


def solver_error(what: str) -> SolverError:
    return SolverError(Problem(what, "Try again, or choose another Solver in Settings."))
