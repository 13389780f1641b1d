"""From a case to an audited plan."""

from typing import Literal

from xlsolver.case.case import Case
from xlsolver.case.input_errors import require_sound
from xlsolver.case.network import Network, network_of
from xlsolver.case.settings import Method
from xlsolver.optimize.no_plan.diagnosis import explain
from xlsolver.optimize.search.cache import Voyages
from xlsolver.optimize.search.decomposed import Decomposition
from xlsolver.optimize.search.result import Found
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock, Progress
from xlsolver.plan.audit import audit
from xlsolver.plan.plan import Plan, Search
from xlsolver.problems import NoPlanError


def solve(case: Case, *, method: Method = "decomposed", progress: Progress | None = None) -> Plan:
    """The cheapest plan for a case, audited.

    Raises NoPlanError, with the reasons, if no plan exists, and SolverError if none was found.
    `progress` is called with a line of text now and then during a long search.
    """
    if method not in ("decomposed", "single"):
        raise ValueError(f"method must be 'decomposed' or 'single', not {method!r}")
    return Planner(case, progress).solve(case, method)


class Planner:
    """Solves related cases with one solver, reusing every voyage they share."""

    def __init__(self, case: Case, progress: Progress | None = None) -> None:
        self.voyages = Voyages(Solver(case.settings.solver))
        self._progress = progress

    def clock(self, case: Case) -> Clock:
        return Clock(case.settings.time_limit_s, self._progress)

    def solve(self, case: Case, method: Method = "decomposed") -> Plan:
        require_sound(case)
        clock, gap, solver = self.clock(case), case.settings.gap, self.voyages.solver
        network, runs_before = network_of(case), solver.runs
        if method == "single":
            from xlsolver.optimize.search.single import solve_single

            found = solve_single(network, solver, gap, clock)
        else:
            found = Decomposition(network, self.voyages, gap, clock).search(clock)
        if found is None:
            raise NoPlanError(explain(network, self.voyages, self.clock(case)))

        total_usd = audited_total_usd(network, found)
        true_gap = round(max(0.0, 1 - found.floor_usd / total_usd), 8) if total_usd else 0.0
        status: Literal["optimal", "feasible"] = "optimal" if found.finished else "feasible"
        runs = solver.runs - runs_before
        search = Search(status, true_gap, solver.name, runs, method, clock.elapsed_s)
        return Plan(case, network, found.routes, search)


def audited_total_usd(network: Network, found: Found) -> float:
    audit(network, found.routes, found.floor_usd, found.claim_usd)
    return sum(route.costs.total for route in found.routes)
