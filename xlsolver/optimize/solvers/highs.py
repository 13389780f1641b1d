"""HiGHS, run in this process."""

import math
from collections.abc import Iterable
from typing import Any

import highspy
import pulp

from xlsolver.optimize.solvers.jobs import SMALL_MODEL_VARIABLES, Job, Outcome

Status = highspy.HighsModelStatus


class HighsJob(Job):
    """A model that is already in HiGHS."""

    label = "HiGHS"

    def __init__(self, highs: Any, gap: float) -> None:
        self._highs, self._is_milp = highs, True
        highs.setOptionValue("mip_rel_gap", gap)
        # The default would let a 10,000 MT tank take 10 kg without paying the fee.
        highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
        # This heuristic takes longer than the whole search on most of our models.
        highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        highs.HandleUserInterrupt = True

    def run(self, limit_s: float) -> Outcome:
        highs = self._highs
        # HiGHS counts a MILP's limit from the start of this run, and an LP's over all its runs.
        highs.setOptionValue("time_limit", limit_s + (0 if self._is_milp else highs.getRunTime()))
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
    def __init__(self, problem: pulp.LpProblem, gap: float) -> None:
        bridge = pulp.HiGHS(msg=False)
        bridge.createAndConfigureSolver(problem)
        bridge.buildSolverModel(problem)
        super().__init__(problem.solverModel, gap)
        self._variables = problem.variables()
        if len(self._variables) <= SMALL_MODEL_VARIABLES:
            # On a small model these take longer than the branching that they save.
            for name in ("rins", "rens", "root_reduced_cost"):
                self._highs.setOptionValue(f"mip_heuristic_run_{name}", False)
            self._highs.setOptionValue("mip_allow_restart", False)

    def as_small_model(self, whole: Iterable[pulp.LpVariable]) -> None:
        """For a tiny model that is run often, in which only these variables have a choice."""
        branching = {variable.index for variable in whole}
        for variable in self._variables:
            if variable.cat == pulp.LpInteger and variable.index not in branching:
                self._highs.changeColIntegrality(variable.index, highspy.HighsVarType.kContinuous)
        self._is_milp = bool(branching)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("mip_detect_symmetry", False)

    def set_cost(self, variables: Iterable[pulp.LpVariable], usd: float) -> None:
        for variable in variables:
            self._highs.changeColCost(variable.index, usd)

    def set_least(self, variables: Iterable[pulp.LpVariable], least: float) -> None:
        for variable in variables:
            self._highs.changeColBounds(variable.index, least, variable.upBound)

    def run(self, limit_s: float) -> Outcome:
        outcome = super().run(limit_s)
        if outcome.cost_usd is not None:
            values = self._highs.getSolution().col_value
            for variable in self._variables:
                variable.varValue = values[variable.index]
        return outcome
