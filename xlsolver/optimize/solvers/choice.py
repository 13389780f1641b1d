"""Choose the solver for each model, and keep count of what was used."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from importlib.util import find_spec

import pulp

from xlsolver.case.settings import SolverName
from xlsolver.optimize.solvers import cbc
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.highs import PulpHighsJob
from xlsolver.optimize.solvers.jobs import Job, Outcome, run_jobs
from xlsolver.problems import Problem, SolverError

LABELS: dict[SolverName, str] = {"cplex": "CPLEX", "cbc": "CBC", "highs": "HiGHS"}
HOW_TO_GET = {
    "cplex": "Install it with 'pip install cplex', or set Solver to auto.",
    "cbc": "Reinstall PuLP (a Mac with Apple silicon also needs Rosetta), or set Solver to auto.",
}


@cache
def installed(name: SolverName) -> bool:
    if name == "cbc":
        return cbc.executable() is not None
    if name == "cplex":
        try:
            import_module("cplex")
        except ImportError:
            return False
    return True


class Solver:
    """The solver that the planner named or, for `auto`, the best one that can take each model."""

    def __init__(self, wanted: SolverName) -> None:
        if wanted != "auto" and not installed(wanted):
            what = f"The solver {LABELS[wanted]} is not installed, or does not start."
            raise SolverError(Problem(what, HOW_TO_GET[wanted]))
        self.is_named = wanted != "auto"
        self.failure = ""  # the last crash or hang, even one that another solver made good
        self._order = [wanted] if self.is_named else list(LABELS)
        self._runs: Counter[SolverName] = Counter()

    @property
    def runs(self) -> int:
        return self._runs.total()

    @property
    def name(self) -> str:
        """The solvers that ran, else the one that stood ready."""
        ran = [name for name in LABELS if self._runs[name]]
        # Not `installed`: loading a solver only to name it would slow the run.
        ready = (name for name in self._order if name != "cplex" or find_spec(name))
        return "+".join(ran) or next(ready)

    def solve(
        self,
        problems: Iterable[pulp.LpProblem],
        gap: float,
        clock: Clock,
        most_s: float = float("inf"),
        slow_in_cbc: bool = False,
    ) -> list[Outcome]:
        """Under `auto`, HiGHS takes over from a solver that fails. Else that stops the clock.

        It also takes CBC's place where that is several times slower: on routes that share quotas,
        and on bunkering cycles of several round trips.
        """
        order = [n for n in self._order if self.is_named or not (slow_in_cbc and n == "cbc")]
        built: list[pulp.LpProblem] = []

        def jobs() -> Iterator[Job]:
            for problem in problems:
                built.append(problem)
                yield self._job(order, problem, gap)

        outcomes = run_jobs(jobs(), clock, most_s)
        if failed := [i for i, outcome in enumerate(outcomes) if outcome.failure]:
            self.failure = outcomes[failed[0]].failure
            if len(order) > 1 and clock.running:
                self._order = ["highs"]
                again = self.solve([built[i] for i in failed], gap, clock, most_s)
                for i, outcome in zip(failed, again, strict=True):
                    outcomes[i] = outcome
            else:
                clock.solver_failure = self.failure
        return outcomes

    def _job(self, order: list[SolverName], problem: pulp.LpProblem, gap: float) -> Job:
        for name in filter(installed, order):
            if job := _job_for(name, problem, gap):
                self._runs[name] += 1
                return job
        raise SolverError(
            Problem(
                "CPLEX's free edition stops at 1,000 variables or constraints, and this model "
                f"has {problem.numVariables():,} and {problem.numConstraints():,}.",
                "Set Solver to auto or cbc.",
            )
        )


def _job_for(name: SolverName, problem: pulp.LpProblem, gap: float) -> Job | None:
    if name == "cplex":
        from xlsolver.optimize.solvers import cplex

        return cplex.CplexJob(problem, gap) if cplex.can_take(problem) else None
    return cbc.CbcJob(problem, gap) if name == "cbc" else PulpHighsJob(problem, gap)
