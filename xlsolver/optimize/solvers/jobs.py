"""Run solver calls under watch, so that one that hangs or is interrupted is always stopped."""

import os
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from multiprocessing.pool import ThreadPool

from xlsolver.optimize.solvers.clock import Clock
from xlsolver.problems import Problem, SolverError, TimeLimitError, XlsolverError

GRACE_S = 10.0  # how long past its limit a solver may take to wind up
POLL_S = 0.1
MAX_PARALLEL = 8


@dataclass(frozen=True)
class Outcome:
    """What a solver proved. PuLP's own status says Optimal after a time limit, so we avoid it."""

    finished: bool  # False: the time limit stopped it
    cost_usd: float | None = None  # None: no solution was found
    floor_usd: float = 0.0  # no solution costs less

    @property
    def infeasible(self) -> bool:
        return self.finished and self.cost_usd is None


class Job(ABC):
    """One model for one solver. A solution is left in the model's variables."""

    label: str

    @abstractmethod
    def run(self, limit_s: float) -> Outcome: ...

    @abstractmethod
    def stop(self) -> None:
        """Called from another thread, at any moment before, during or after `run`."""


def run_jobs(jobs: Sequence[Job], clock: Clock) -> list[Outcome]:
    def run(job: Job) -> Outcome:
        if clock.remaining_s <= 0:
            return Outcome(finished=False)
        try:
            return job.run(max(clock.remaining_s, 0.001))
        except XlsolverError:
            raise
        except Exception as error:
            raise failure(f"{job.label} failed ({error}).") from error

    if not jobs:
        return []
    give_up_at = time.monotonic() + max(clock.remaining_s, 0) + GRACE_S
    # Unlike an executor's, this pool's threads cannot keep the process alive if a solver hangs.
    with ThreadPool(min(len(jobs), os.cpu_count() or 1, MAX_PARALLEL)) as pool:
        results = pool.map_async(run, jobs, chunksize=1)
        try:
            while not results.ready():
                results.wait(POLL_S)
                clock.tick()
                if time.monotonic() > give_up_at and not results.ready():
                    raise failure(f"{jobs[0].label} hung past its time limit and was stopped.")
        except BaseException:
            for job in jobs:
                job.stop()
            results.wait(2)
            raise
        return results.get()


def failure(what: str) -> SolverError:
    return SolverError(Problem(what, "Try again, or choose another Solver in Settings."))


def out_of_time(clock: Clock) -> TimeLimitError:
    what = f"The time limit of {clock.limit_s:g} s passed before any plan was found."
    return TimeLimitError(Problem(what, "Raise the Time limit setting."))
