"""CPLEX, run in this process. Needs the `cplex` extra."""

from functools import cache

import cplex
import pulp

from xlsolver.optimize.solvers.jobs import Job, Outcome

FREE_EDITION_SIZE = 1_000  # variables, and constraints


def can_take(problem: pulp.LpProblem) -> bool:
    return max(problem.numVariables(), problem.numConstraints()) <= FREE_EDITION_SIZE or _licensed()


@cache
def _licensed() -> bool:
    with cplex.Cplex() as probe:
        for silence in (probe.set_error_stream, probe.set_log_stream, probe.set_results_stream):
            silence(None)
        try:
            probe.variables.add(obj=[1.0] * (FREE_EDITION_SIZE + 1))
            probe.solve()
        except cplex.exceptions.CplexError:
            return False
    return True


class CplexJob(Job):
    label = "CPLEX"

    def __init__(self, problem: pulp.LpProblem, gap: float) -> None:
        self._problem, self._gap = problem, gap
        self._aborter = cplex.Aborter()

    def run(self, limit_s: float) -> Outcome:
        bridge = pulp.CPLEX_PY(msg=False, gapRel=self._gap, timeLimit=limit_s, threads=1)
        bridge.buildSolverModel(self._problem)
        with bridge.solverModel as model:
            model.set_problem_type(model.problem_type.MILP)
            model.parameters.mip.tolerances.integrality.set(1e-9)
            model.use_aborter(self._aborter)
            model.solve()
            solution, known = model.solution, model.solution.status
            status = solution.get_status()
            if status in (known.MIP_infeasible, known.MIP_infeasible_or_unbounded):
                return Outcome(finished=True)
            if status in (known.MIP_time_limit_infeasible, known.MIP_abort_infeasible):
                return Outcome(finished=False)
            finished = status in (known.MIP_optimal, known.optimal_tolerance)
            if not finished and status not in (
                known.MIP_time_limit_feasible,
                known.MIP_abort_feasible,
            ):
                raise RuntimeError(solution.get_status_string())
            values = solution.get_values()
            for variable, value in zip(self._problem.variables(), values, strict=True):
                variable.varValue = value
            cost_usd = solution.get_objective_value()
            if status == known.MIP_optimal:
                return Outcome(finished, cost_usd, cost_usd)
            return Outcome(finished, cost_usd, max(0.0, solution.MIP.get_best_objective()))

    def stop(self) -> None:
        self._aborter.abort()
