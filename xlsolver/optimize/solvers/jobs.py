"""Run solver calls under watch, so that one that hangs or is interrupted is always stopped."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from multiprocessing.pool import AsyncResult, ThreadPool

from xlsolver.optimize.solvers.clock import Clock

GRACE_S = 5.0  # how long past its limit a solver may take to wind up
WIND_UP_S = 2.0  # how long a solver that is told to stop may take to hand over its best
POLL_S = 0.05
MAX_PARALLEL = 8
SMALL_MODEL_VARIABLES = 400


@dataclass(frozen=True)
class Outcome:
    """What a solver proved. PuLP's own status says Optimal after a time limit, so we avoid it."""

    finished: bool  # False: it was stopped, or it failed
    cost_usd: float | None = None  # None: no solution was found
    floor_usd: float = 0.0  # no solution costs less
    failure: str = ""  # a sentence, if it crashed or hung

    @property
    def infeasible(self) -> bool:
        return self.finished and self.cost_usd is None


class Job(ABC):
    """One model for one solver. A solution is left in the model's variables."""

    label: str

    @abstractmethod
    def run(self, limit_s: float) -> Outcome:
        """The limit is for this run alone."""

    @abstractmethod
    def stop(self) -> None:
        """Called from another thread, at any moment before, during or after `run`."""


def run_jobs(jobs: Iterable[Job], clock: Clock, most_s: float = float("inf")) -> list[Outcome]:
    """An outcome for each job, whatever happens. A job starts while the next is being built."""

    def run(job: Job) -> Outcome:
        if not clock.running:
            return Outcome(finished=False)
        try:
            return job.run(max(min(clock.remaining_s, most_s), 0.001))
        except Exception as error:  # each solver raises its own kinds
            return Outcome(False, failure="" if clock.stopped else f"{job.label} failed ({error}).")

    started: list[tuple[Job, AsyncResult[Outcome]]] = []
    # Unlike an executor's, this pool's threads cannot keep the process alive if a solver hangs.
    pool = ThreadPool(min(os.cpu_count() or 1, MAX_PARALLEL))
    try:
        for job in jobs:
            started.append((job, pool.apply_async(run, (job,))))
            clock.tick()
        for _, result in started:
            while not (
                result.ready() or clock.stopped or clock.elapsed_s > clock.limit_s + GRACE_S
            ):
                result.wait(POLL_S)
                clock.tick()
    finally:
        late = [(job, result) for job, result in started if not result.ready()]
        for job, _ in late:
            job.stop()
        for _, result in late[:MAX_PARALLEL]:
            result.wait(WIND_UP_S)
        pool.terminate()

    outcomes = []
    for job, result in started:
        outcome = result.get() if result.ready() else Outcome(finished=False)
        if (job, result) in late and outcome.cost_usd is None and not clock.stopped:
            outcome = Outcome(
                False, failure=f"{job.label} hung past its time limit and was stopped."
            )
        outcomes.append(outcome)
    return outcomes
