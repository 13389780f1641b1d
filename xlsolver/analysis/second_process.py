"""A large plan's reasons, worked out on a second core while the first does Analyze's other steps.

The two processes share a private folder. If the second gives no result, the first does the work.
"""

import math
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from xlsolver import log
from xlsolver.analysis.reasons import Reasons, all_reasons
from xlsolver.analysis.steps import Steps
from xlsolver.garbage import seldom_collected
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.solvers.cbc import NO_CONSOLE
from xlsolver.optimize.solvers.clock import ASK_TO_STOP_EVERY_S, Clock
from xlsolver.plan.plan import Plan

MANY_ROUTES = 100  # with fewer, starting a second Python saves little
PLAN_FILE, RESULT_FILE = "plan.pickle", "result.pickle"


@contextmanager
def reasons_meanwhile(
    plan: Plan, planner: Planner, steps: Steps
) -> Iterator[Callable[[], Reasons]]:
    """Yields a function that waits for the reasons, or works them out."""
    with ExitStack() as stack:
        helper = None
        if len(plan.routes) >= MANY_ROUTES and (os.cpu_count() or 1) > 1:
            with suppress(OSError):
                helper = _Helper(plan, stack)
        yield lambda: (helper and helper.wait(steps)) or all_reasons(plan, planner, steps)


class _Helper:
    def __init__(self, plan: Plan, stack: ExitStack) -> None:
        folder = tempfile.TemporaryDirectory(prefix="xlsolver-", ignore_cleanup_errors=True)
        self._folder = Path(stack.enter_context(folder))
        (self._folder / PLAN_FILE).write_bytes(pickle.dumps(plan))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, self._folder],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl+C is for the first process to answer
            creationflags=NO_CONSOLE,
        )
        stack.callback(self._process.wait)
        stack.callback(self._process.kill)

    def wait(self, steps: Steps) -> Reasons | None:
        """What it has finished, also after a stop. None if it failed."""
        steps.start("next_best")
        clock = Clock(math.inf, steps.report, steps.should_stop)
        while self._process.poll() is None:
            clock.tick("Working on this and the steps after it")
            with suppress(subprocess.TimeoutExpired, OSError):
                if clock.stopped:
                    (self._folder / PLAN_FILE).unlink(missing_ok=True)
                self._process.wait(ASK_TO_STOP_EVERY_S)
        if self._process.returncode:
            log.logger.info("The second process ended with code %d", self._process.returncode)
            return None
        reasons: Reasons
        reasons, cut_short = pickle.loads((self._folder / RESULT_FILE).read_bytes())
        steps.cut_short |= cut_short
        return reasons


@seldom_collected()
def _help(folder: Path) -> None:
    """The second process. It stops early if the plan's file is taken away."""
    plan = pickle.loads((folder / PLAN_FILE).read_bytes())
    steps = Steps(None, lambda: not (folder / PLAN_FILE).exists(), bool(plan.quotas))
    reasons = all_reasons(plan, Planner(plan.case, None, steps.should_stop), steps)
    (folder / RESULT_FILE).write_bytes(pickle.dumps((reasons, steps.cut_short)))


if __name__ == "__main__":
    _help(Path(sys.argv[1]))
