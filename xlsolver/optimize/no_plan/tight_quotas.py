"""Why no plan exists when every route could be served but for the quotas."""

from collections.abc import Sequence

from xlsolver.case.case import PORTS, Case
from xlsolver.case.cell_changes import cell_of, figure_to_type
from xlsolver.case.network import NOISE_MT, Network
from xlsolver.case.quantities import Display, Quantity
from xlsolver.optimize.search import quota_prices
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.search.decomposed import Decomposition
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.plan import RoutePlan
from xlsolver.problems import Problem
from xlsolver.words import listed

GAP = 0.001
MOST_S = 10
_A_YEAR = Quantity("{fuel}/year", 0)


def tight_quotas(case: Case, network: Network, voyages: Voyages, clock: Clock) -> list[Problem]:
    """Shun each quota that is passed, as far as the routes can. What is left is what they need.

    Empty if no plan exists even without quotas.
    """
    scarcity = dict(quota_prices.opening_prices(network))
    while True:
        search = Decomposition(quota_prices.priced(network, scarcity), voyages, GAP, clock)
        if not (result := search.search(clock, {})):
            return []
        passed = _passed(network, result.routes)
        if all(scarcity[port] for port in passed):
            break
        scarcity |= dict.fromkeys(passed, quota_prices.OVERRUN_USD_MT)
    passed = _passed(network, _using_every_quota(network, result.routes, voyages, clock)) or passed
    return [_too_small(case, network, port, tons) for port, tons in passed.items()]


def _passed(network: Network, routes: Sequence[RoutePlan]) -> dict[str, dict[str, float]]:
    """At each port where the routes buy more than it may sell, the tons of each route."""
    limits_mt = {q.port: q.limit_mt for q in network.quotas if q.price_usd_mt is None}
    buyers: dict[str, dict[str, float]] = {port: {} for port in limits_mt}
    for route in routes:
        for sailed in route.cycle_legs:
            if sailed.bought_mt and (tons := buyers.get(sailed.leg.origin)) is not None:
                name = str(route.voyage.route)
                tons[name] = tons.get(name, 0.0) + sailed.bought_mt * route.cycles_per_period
    return {p: tons for p, tons in buyers.items() if sum(tons.values()) > limits_mt[p] + NOISE_MT}


def _using_every_quota(
    network: Network, routes: Sequence[RoutePlan], voyages: Voyages, clock: Clock
) -> Sequence[RoutePlan]:
    """Shunning all ports alike sends every ton to the cheapest, so the fuel is bought afresh."""
    joint = Joint(network)
    for route in routes:
        joint.add_task(Task.like(route, hold_speeds=True).on(network))
    quota_prices.close_with_overruns(joint)
    [outcome] = voyages.solver.solve([joint.problem], 1e-5, clock, MOST_S, slow_in_cbc=True)
    return routes if outcome.cost_usd is None else joint.taken()


def _too_small(case: Case, network: Network, port: str, tons: dict[str, float]) -> Problem:
    show, cell = Display.of(case.settings), cell_of(case, PORTS, port, "quota_mt_year")
    needed_mt = sum(tons.values()) * network.periods_per_year
    quota = show.fuel(case.ports[cell.row or 0].quota_mt_year or 0.0)
    what = (
        f"The quota at {port} is {quota} a year. With all the fuel that can be bought elsewhere, "
        f"{show.fuel(needed_mt, up=True)} must still be bought there, for {listed(tons)}."
    )
    fix = (
        f"Raise the Quota of {port} to {figure_to_type(case, cell, _A_YEAR, needed_mt, up=True)}. "
        "With a Quota price, the rest would be sold at the usual price."
    )
    return cell.problem(case, what, fix)
