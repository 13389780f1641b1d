"""HiGHS, run in this process."""

import math
from typing import TYPE_CHECKING, Any

import highspy

from xlsolver.optimize.solvers.jobs import Job, Outcome

if TYPE_CHECKING:
    import pulp

Status = highspy.HighsModelStatus


class HighsJob(Job):
    """A model that is already in HiGHS."""

    label = "HiGHS"

    def __init__(self, highs: Any, gap: float) -> None:
        self._highs = highs
        highs.setOptionValue("mip_rel_gap", gap)
        # The default would let a 10,000 MT tank take 10 kg without paying the fee.
        highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
        highs.HandleUserInterrupt = True

    def run(self, limit_s: float) -> Outcome:
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + limit_s)
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
            return Outcome(finished=True)
        if status not in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt):
            raise RuntimeError(highs.modelStatusToString(status))
        finished = status == Status.kOptimal
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return Outcome(finished=False)
        cost_usd = info.objective_function_value
        was_mip = info.mip_node_count >= 0 and math.isfinite(info.mip_dual_bound)
        floor_usd = info.mip_dual_bound if was_mip else cost_usd if finished else 0.0
        return Outcome(finished, cost_usd, floor_usd)

    def stop(self) -> None:
        self._highs.cancelSolve()


class PulpHighsJob(HighsJob):
    def __init__(self, problem: "pulp.LpProblem", gap: float) -> None:
        import pulp

        self._problem = problem
        bridge = pulp.HiGHS(msg=False)
        bridge.createAndConfigureSolver(problem)
        bridge.buildSolverModel(problem)
        super().__init__(problem.solverModel, gap)

    def run(self, limit_s: float) -> Outcome:
        outcome = super().run(limit_s)
        if outcome.cost_usd is not None:
            values = self._highs.getSolution().col_value
            for variable in self._problem.variables():
                variable.varValue = values[variable.index]
        return outcome
