"""Choose the solver for each model, and keep count of what was used."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from xlsolver.case.settings import SolverName
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.highs import PulpHighsJob
from xlsolver.optimize.solvers.jobs import Job, Outcome, run_jobs
from xlsolver.problems import Problem, SolverError

if TYPE_CHECKING:
    import pulp

LABELS: dict[SolverName, str] = {"cplex": "CPLEX", "cbc": "CBC", "highs": "HiGHS"}
HOW_TO_GET = {
    "cplex": "Install it with 'pip install cplex', or set Solver to auto.",
    "cbc": "Reinstall PuLP (a Mac with Apple silicon also needs Rosetta), or set Solver to auto.",
}


@cache
def installed(name: SolverName) -> bool:
    if name == "cbc":
        from xlsolver.optimize.solvers import cbc

        return cbc.executable() is not None
    if name == "cplex":
        try:
            import_module("cplex")
        except ImportError:
            return False
    return True


class Solver:
    def __init__(self, wanted: SolverName) -> None:
        if wanted != "auto" and not installed(wanted):
            what = f"The solver {LABELS[wanted]} is not installed, or does not start."
            raise SolverError(Problem(what, HOW_TO_GET[wanted]))
        self._order = list(LABELS) if wanted == "auto" else [wanted]
        self._runs: Counter[SolverName] = Counter()

    @property
    def runs(self) -> int:
        return self._runs.total()

    @property
    def name(self) -> str:
        """The solvers that ran, else the one that stood ready."""
        ran = [name for name in self._order if self._runs[name]]
        # Not `installed`: loading a solver only to name it would slow every small run.
        ready = (name for name in self._order if name != "cplex" or find_spec(name))
        return "+".join(ran) or next(ready)

    def solve(
        self, problems: Sequence["pulp.LpProblem"], gap: float, clock: Clock
    ) -> list[Outcome]:
        return run_jobs([self._job(problem, gap) for problem in problems], clock)

    def _job(self, problem: "pulp.LpProblem", gap: float) -> Job:
        for name in filter(installed, self._order):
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


def _job_for(name: SolverName, problem: "pulp.LpProblem", gap: float) -> Job | None:
    if name == "cplex":
        from xlsolver.optimize.solvers import cplex

        return cplex.CplexJob(problem, gap) if cplex.can_take(problem) else None
    if name == "cbc":
        from xlsolver.optimize.solvers import cbc

        return cbc.CbcJob(problem, gap)
    return PulpHighsJob(problem, gap)
