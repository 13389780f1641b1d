"""For a large plan, a second core works out the reasons and then helps with the price steps.

The two processes share a private folder. A price step has a ticket there, and belongs to the
process that removes it. Whatever the second process does not deliver, the first works out itself.
"""

import math
import os
import pickle
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from xlsolver import log
from xlsolver.analysis.reasons import Reasons, all_reasons
from xlsolver.analysis.steps import Steps
from xlsolver.analysis.variants import Variant, Variants, price_changes
from xlsolver.garbage import seldom_collected
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.solvers.cbc import NO_CONSOLE
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.jobs import POLL_S
from xlsolver.plan.plan import Plan

MANY_ROUTES = 100  # with fewer, starting a second Python saves little
PLAN, REASONS = "plan", "reasons"


class SecondProcess(ExitStack):
    """It runs until the `with` block ends. For a small plan, or on one core, it does nothing."""

    def __init__(self, plan: Plan, planner: Planner, steps: Steps) -> None:
        super().__init__()
        self._steps = steps
        self._process: subprocess.Popen[bytes] | None = None
        if len(plan.routes) >= MANY_ROUTES and (os.cpu_count() or 1) > 1:
            with suppress(OSError):
                self._start(plan, planner)

    def price_step(self, change: float) -> Variant | None:
        """Its result, if it got to this step first."""
        if not change or not self._process or self._folder.take_ticket(change):
            return None
        plan: Plan | None = self._wait_for(change, "Solving")
        return Variant(plan) if plan else None

    def reasons(self) -> Reasons | None:
        """Those that it has finished, also after a stop."""
        if not self._process:
            return None
        self._steps.start("next_best")
        reasons: Reasons | None
        reasons, cut_short = self._wait_for(REASONS, "Working on the reasons") or (None, {})
        self._steps.cut_short |= cut_short
        return reasons

    def _start(self, plan: Plan, planner: Planner) -> None:
        private = tempfile.TemporaryDirectory(prefix="xlsolver-", ignore_cleanup_errors=True)
        self._folder = _Folder(Path(self.enter_context(private)))
        # With the same hints, either process finds the same one of equal plans.
        self._folder.put(PLAN, (plan, planner.voyages.fleet_hints))
        for change in filter(None, price_changes(plan.case)):
            self._folder.offer_ticket(change)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, self._folder.path],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl+C is for the first process to answer
            creationflags=NO_CONSOLE,
        )
        self.callback(self._process.wait)
        self.callback(self._process.kill)

    def _wait_for(self, name: str | float, activity: str) -> Any:
        assert self._process
        clock = Clock(math.inf, self._steps.report, self._steps.should_stop)
        while self._process.poll() is None and not self._folder.has(name):
            clock.tick(activity)
            if clock.stopped:
                self._folder.remove(PLAN)
            time.sleep(POLL_S)
        try:
            return self._folder.get(name)
        except OSError:
            log.logger.info("The second process left no %s: code %s", name, self._process.poll())
            return None


class _Folder:
    def __init__(self, path: Path) -> None:
        self.path = path

    def put(self, name: str | float, value: object) -> None:
        """Whole or not at all."""
        (draft := self.path / "draft").write_bytes(pickle.dumps(value))
        draft.replace(self.path / str(name))

    def has(self, name: str | float) -> bool:
        return (self.path / str(name)).exists()

    def get(self, name: str | float) -> Any:
        return pickle.loads((self.path / str(name)).read_bytes())

    def remove(self, name: str) -> bool:
        with suppress(OSError):
            (self.path / name).unlink()
            return True
        return False

    def offer_ticket(self, change: float) -> None:
        (self.path / f"{change}.ticket").touch()

    def take_ticket(self, change: float) -> bool:
        return self.remove(f"{change}.ticket")


@seldom_collected()
def _help(folder: _Folder) -> None:
    """The second process. It stops early if the plan is taken away."""
    plan, fleet_hints = folder.get(PLAN)
    steps = Steps(None, lambda: not folder.has(PLAN), bool(plan.quotas))
    planner = Planner(plan.case, None, steps.should_stop)
    planner.voyages.fleet_hints = fleet_hints
    folder.put(REASONS, (all_reasons(plan, planner, steps), steps.cut_short))

    variants = Variants(planner, plan, steps.should_stop)
    for change in reversed(price_changes(plan.case)):  # the first process starts at the other end
        if folder.take_ticket(change):
            folder.put(change, variants.at_prices(change).plan)


if __name__ == "__main__":
    _help(_Folder(Path(sys.argv[1])))
