"""A price on each quota, which sets the routes free of one another again.

Let every route buy quota tons without limit, but pay a *scarcity price* for each. The cheapest
plan on those terms, less the scarcity price of the whole quotas, is a floor under the true cost.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import pulp

from xlsolver.case.network import Leg, Network, Offer, Quota
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.plan import RoutePlan

Scarcity = Mapping[str, float]  # USD a ton, by port
OVERRUN_USD_MT = 100_000  # far above what any fuel or detour costs


def price_at(offer: Offer, quota: Quota, scarcity_usd_mt: float) -> float:
    if quota.price_usd_mt is None:
        return offer.price_usd_mt + scarcity_usd_mt
    return min(offer.price_usd_mt, quota.price_usd_mt + scarcity_usd_mt)


def priced(network: Network, scarcity: Scarcity) -> Network:
    """The network with prices in place of those quotas that have one."""
    quotas = {quota.port: quota for quota in network.quotas}

    def leg_priced(leg: Leg) -> Leg:
        if not (leg.offer and leg.offer.in_quota and leg.origin in scarcity):
            return leg
        price = price_at(leg.offer, quotas[leg.origin], scarcity[leg.origin])
        return replace(leg, offer=replace(leg.offer, price_usd_mt=price, in_quota=False))

    routes = (replace(route, legs=tuple(map(leg_priced, route.legs))) for route in network.routes)
    unpriced = tuple(quota for quota in network.quotas if quota.port not in scarcity)
    return replace(network, routes=tuple(routes), quotas=unpriced)


def rent_usd(network: Network, scarcity: Scarcity) -> float:
    """The scarcity price of the whole quotas."""
    return sum(quota.limit_mt * scarcity.get(quota.port, 0.0) for quota in network.quotas)


def private_quotas(network: Network) -> set[str]:
    """The ports whose quota only one route can use."""
    callers = Counter(
        port for route in network.routes for port in {leg.origin for leg in route.legs}
    )
    return {quota.port for quota in network.quotas if callers[quota.port] == 1}


def opening_prices(network: Network) -> Scarcity:
    """Prices at which every call costs what it would with no quota."""
    scarcity = {quota.port: 0.0 for quota in network.quotas}
    quota_prices = {q.port: q.price_usd_mt for q in network.quotas if q.price_usd_mt}
    for leg in (leg for route in network.routes for leg in route.legs):
        if leg.offer and leg.origin in quota_prices:
            discount = leg.offer.price_usd_mt - quota_prices[leg.origin]
            scarcity[leg.origin] = max(scarcity[leg.origin], discount)
    return scarcity


class Mix(NamedTuple):
    """A blend of route plans, in which a route may take parts of several."""

    cost_usd: float
    scarcity: Scarcity  # the quotas' shadow prices
    plans: list[RoutePlan]


def close_with_overruns(joint: Joint) -> dict[str, pulp.LpConstraint]:
    """Let each quota be passed, as a last resort. Returns their constraints, by port."""
    limits = joint.close().quota_limits
    for number, limit in enumerate(limits.values()):
        overrun = joint.problem.add_variable(f"overrun_{number}", 0)
        limit.expr.addterm(overrun, -1)
        joint.problem.objective.addterm(overrun, OVERRUN_USD_MT)
    return limits


def best_mix(network: Network, plans: Iterable[RoutePlan], clock: Clock) -> Mix:
    joint = Joint(network)
    for plan in plans:
        joint.add_plan(plan, pulp.LpContinuous)
    limits = close_with_overruns(joint)  # the plans known so far may all pass a quota
    if joint.problem.solve(pulp.HiGHS(msg=False)) != pulp.LpStatusOptimal:
        clock.solver_failure = "HiGHS failed to price the quotas."
        raise clock.no_plan_yet()
    scarcity = {
        quota.port: round(max(0.0, -limits[quota.port].pi), 6) if quota.port in limits else 0.0
        for quota in network.quotas
    }
    return Mix(joint.problem.objective.value(), scarcity, joint.taken(least_share=1e-6))
