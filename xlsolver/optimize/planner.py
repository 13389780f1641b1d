"""From a case to an audited plan."""

from dataclasses import replace
from typing import get_args

from xlsolver.case.case import Case
from xlsolver.case.input_errors import require_sound
from xlsolver.case.network import Network
from xlsolver.case.quantities import Display
from xlsolver.case.resolve import network_of
from xlsolver.case.settings import Method
from xlsolver.optimize.model.acceptance import network_cost_usd
from xlsolver.optimize.search.cache import Voyages
from xlsolver.optimize.search.cycles import with_shortest_cycles
from xlsolver.optimize.search.decomposed import LAST_CHANCE_S, Decomposition
from xlsolver.optimize.search.quota_search import QuotaSearch
from xlsolver.optimize.search.result import Result
from xlsolver.optimize.search.single import solve_single
from xlsolver.optimize.search.sisters import Keep, Sisters
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock, Progress, ShouldStop
from xlsolver.plan.audit import audit
from xlsolver.plan.plan import Ending, Plan, Search, whole_costs
from xlsolver.problems import NoPlanError, Problem, SolverError

SMALL_NETWORK_ROUTES = 10  # up to here the solver always runs, even on what the bounds prove


def solve(case: Case, *, method: Method | None = None, progress: Progress | None = None) -> Plan:
    """The cheapest plan for a case, audited.

    Raises NoPlanError, with the reasons, if no plan exists, and SolverError if none was found.
    `method` overrides the Method setting. `progress` is called with a line of text now and then.
    """
    if method not in (None, *get_args(Method)):
        raise ValueError(f"method must be 'decomposed' or 'single', not {method!r}")
    return Planner(case, progress).solve(case, method)


class Planner:
    """Solves related cases with one solver, reusing every voyage they share."""

    def __init__(
        self, case: Case, progress: Progress | None = None, should_stop: ShouldStop | None = None
    ) -> None:
        self.voyages = Voyages(Solver(case.settings.solver))
        self._progress, self._should_stop = progress, should_stop

    def clock(self, case: Case) -> Clock:
        show = Display.of(case.settings)
        return Clock(case.settings.time_limit_s, self._progress, self._should_stop, show)

    def solve(
        self,
        case: Case,
        method: Method | None = None,
        keep: Keep | None = None,
        network: Network | None = None,
        explain: bool = True,
    ) -> Plan:
        """Of equal plans, the one nearest the ships in `keep`, and else the Current ships.

        `network` stands in for the case's own. `explain` gives the reasons if no plan exists.
        """
        require_sound(case)
        clock, gap, solver = self.clock(case), case.settings.gap, self.voyages.solver
        method, network = method or case.settings.method, network or network_of(case)
        current = {row.route: row.current_ship for row in case.services if row.current_ship}
        runs_before, solver.failure = solver.runs, ""

        result = self._search(network, method, gap, clock, {**current, **(keep or {})})
        if result is None and explain:
            from xlsolver.optimize.no_plan import diagnosis  # most clicks never need it

            raise NoPlanError(diagnosis.explain(case, network, self.voyages, self.clock(case)))
        if result is None:
            raise NoPlanError(Problem("No plan keeps every rule."))
        result = with_shortest_cycles(network, result, self.voyages, clock)

        total_usd = audited_total_usd(network, result)
        search = Search(
            "optimal" if result.finished else "feasible",
            round(max(0.0, 1 - result.floor_usd / total_usd), 8) if total_usd else 0.0,
            solver.name,
            solver.runs - runs_before,
            method,
            clock.elapsed_s,
            _ending(result, clock),
            solver.failure or clock.solver_failure,
            result.scarcity_usd_mt,
        )
        return Plan(case, network, result.routes, search)

    def _search(
        self, network: Network, method: Method, gap: float, clock: Clock, keep: Keep
    ) -> Result | None:
        if method == "decomposed":
            result = self._decomposed(network, gap, clock, keep)
            if result is None or network_cost_usd(network, result.routes) is not None:
                return result
        # Asked for; or the model has a rule across routes that the fleet step does not know.
        with clock.until_it_stops():
            result = solve_single(network, self.voyages.solver, gap, clock)
            return result and replace(result, routes=Sisters(network).named(result.routes, keep))
        if result := self._last_chance(network, gap, clock, keep):
            return result
        raise clock.no_plan_yet()

    def _decomposed(self, network: Network, gap: float, clock: Clock, keep: Keep) -> Result | None:
        if network.quotas:
            return QuotaSearch(network, self.voyages, gap, clock).search(keep)
        confirm = self.voyages.solver.is_named or len(network.routes) <= SMALL_NETWORK_ROUTES
        return Decomposition(network, self.voyages, gap, clock).search(clock, keep, confirm=confirm)

    def _last_chance(self, network: Network, gap: float, clock: Clock, keep: Keep) -> Result | None:
        """The single MILP was cut off with no plan. The fast method usually has one at once."""
        try:
            result = self._decomposed(network, gap, Clock(min(clock.limit_s, LAST_CHANCE_S)), keep)
        except SolverError:
            return None
        if result is None or network_cost_usd(network, result.routes) is None:
            return None
        return replace(result, finished=False)


def audited_total_usd(network: Network, result: Result) -> float:
    audit(network, result.routes, result.floor_usd, result.claim_usd)
    return whole_costs(network, result.routes).total


def _ending(result: Result, clock: Clock) -> Ending:
    if result.finished:
        return "finished"
    if clock.stopped:
        return "stopped"
    return "solver_failed" if clock.solver_failure else "time_limit"
