"""Of bunkering cycles that cost the same, a route takes the shortest."""

from dataclasses import replace

from xlsolver.case.network import Network
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.search.replan import replanned
from xlsolver.optimize.search.result import Result
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.plan import whole_costs

SAME_COST_USD = 1.0


def with_shortest_cycles(
    network: Network, result: Result, voyages: Voyages, clock: Clock
) -> Result:
    """One route at a time, with its ships and speeds held and the other routes as they are."""
    with clock.until_it_stops():
        for r in [r for r, plan in enumerate(result.routes) if plan.bunkering_cycle > 1]:
            task, now_usd = (
                Task.like(result.routes[r], hold_speeds=True),
                whole_costs(network, result.routes).total,
            )
            shorter = [[replace(task, round_trips=k)] for k in range(1, task.round_trips)]
            for routes in filter(None, replanned(network, result.routes, shorter, voyages, clock)):
                if (extra_usd := whole_costs(network, routes).total - now_usd) <= SAME_COST_USD:
                    result = replace(result, routes=routes, claim_usd=result.claim_usd + extra_usd)
                    break
    return result
