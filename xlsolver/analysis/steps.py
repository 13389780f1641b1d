"""Analyze's steps: their progress, and which of them did not finish."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from xlsolver.analysis.variants import Outcome, outcome_of
from xlsolver.optimize.solvers.clock import Progress
from xlsolver.problems import Problem, SolverError
from xlsolver.words import listed

T = TypeVar("T")
REPORT_EVERY = 100  # results of one step
NAMES = {
    "plan": "the plan",
    "comparison": "baseline and policies",
    "risk": "risk and reserves",
    "sensitivity": "price steps",
    "scenarios": "scenarios",
    "next_best": "next-best ships",
    "break_evens": "break-even prices",
    "late": "late legs",
    "quotas": "the worth of quotas",
}
_UNFINISHED: dict[Outcome, tuple[str, str]] = {
    "stopped": ("Analyze was stopped before it finished {steps}.", "Run it again for the rest."),
    "timed_out": ("Analyze ran out of time on {steps}.", "Raise the Time limit setting."),
    "failed": ("The solver failed on {steps}.", "Try again, or choose another Solver in Settings."),
}


class Steps:
    """Runs each step as far as it gets, so that one that fails costs no other its results."""

    def __init__(
        self, progress: Progress | None, should_stop: Callable[[], bool] | None, has_quotas: bool
    ) -> None:
        self._keys = [key for key in NAMES if has_quotas or key != "quotas"]
        self._progress, self._should_stop = progress, should_stop
        self._key = "plan"
        self._stopped = False
        self.cut_short: dict[str, Outcome] = {}

    def should_stop(self) -> bool:
        """Once asked to stop, always: a key press is seen only once."""
        self._stopped = self._stopped or bool(self._should_stop and self._should_stop())
        return self._stopped

    def start(self, key: str) -> None:
        self._key = key
        self.report("")

    def report(self, line: str) -> None:
        if self._progress and not self._stopped:
            heading = (
                f"Step {self._keys.index(self._key) + 1} of {len(self._keys)}: {NAMES[self._key]}"
            )
            self._progress(f"{heading}. {line}" if line else heading)

    def note(self, outcome: Outcome) -> None:
        """Mark this step if one of its cases was left without an answer."""
        if outcome in _UNFINISHED:
            self.cut_short[self._key] = outcome

    def collect(self, key: str, work: Callable[[], Iterable[T]]) -> tuple[T, ...]:
        """Run a step, and keep what it has yielded if it is stopped or the solver gives up."""
        if key not in self._keys:
            return ()
        self.start(key)
        results: list[T] = []
        if self.should_stop():
            self.note("stopped")
            return ()
        try:
            for result in work():
                results.append(result)
                if len(results) % REPORT_EVERY == 0:
                    self.report(f"{len(results):,} done")
        except SolverError as failure:
            self.note("stopped" if self.should_stop() else outcome_of(failure))
        return tuple(results)

    @property
    def unfinished(self) -> dict[str, str]:
        """A sentence for each step that did not finish."""
        return {
            key: _UNFINISHED[outcome][0].format(steps=NAMES[key])
            for key, outcome in self.cut_short.items()
        }

    @property
    def warnings(self) -> list[Problem]:
        """One for each reason why steps did not finish."""
        return [
            Problem(what.format(steps=listed(names)), fix, level="warning")
            for outcome, (what, fix) in _UNFINISHED.items()
            if (names := [NAMES[key] for key, why in self.cut_short.items() if why == outcome])
        ]
