"""Variants of a plan with quotas, where a full solve is slow and many plans nearly tie."""

from collections.abc import Sequence
from dataclasses import replace

from xlsolver.case.case import Case, with_settings
from xlsolver.case.network import Voyage
from xlsolver.case.resolve import network_of
from xlsolver.case.rows import ServiceRow
from xlsolver.optimize.model.acceptance import network_cost_usd, voyage_cost_usd
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.search.cache import Task
from xlsolver.optimize.search.replan import replanned
from xlsolver.optimize.solvers.clock import solver_error
from xlsolver.plan.audit import audit, route_breaches
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.plan.plan_warnings import QUOTA_GAP
from xlsolver.plan.quota_shares import with_quotas
from xlsolver.plan.replay import replay

MOST_ROUTES_AT_FULL_GAP = 10
HELD_WITH_QUOTAS = {
    "comparison": "With quotas, each policy keeps this plan's ships where it can, to stay quick.",
    "sensitivity": (
        "With quotas, each price step keeps this plan's ships, speeds and bunkering cycles, to "
        "stay quick. Only purchases change. A Prices change on Scenarios plans everything again."
    ),
}


def bought_afresh(base: Plan, case: Case, planner: Planner) -> Plan:
    """For a case that differs only in its prices: the best purchases, with all else held."""
    network, clock = network_of(case), planner.clock(case)
    tasks = [
        replace(task, voyage=Voyage(task.voyage.ship, route, network.rules))
        for task, route in zip(
            (Task.like(plan, hold_speeds=True) for plan in base.routes), network.routes, strict=True
        )
    ]
    precision_usd = QUOTA_GAP * base.costs.total
    [routes] = replanned(network, base.routes, [tasks], planner.voyages, clock, precision_usd)
    if routes is None:
        raise solver_error("The solver denies a valid plan at other prices.")
    audit(network, routes, 0.0, network_cost_usd(network, routes) or 0.0)
    search = replace(base.search, gap=QUOTA_GAP, seconds=clock.elapsed_s)
    return Plan(case, network, routes, search)


def with_ships_of(plan: Plan, case: Case) -> Case:
    """Each route pinned to the plan's ship. Quotas also get a wider gap, to stay quick."""
    typed = {row.route: row for row in case.services}
    services = tuple(
        typed.get(route, ServiceRow.model_construct(route=route)).model_copy(update={"ship": ship})
        for route, ship in plan.ships_by_route.items()
    )
    pinned = case.model_copy(update={"services": services})
    return _at_quota_gap(pinned) if plan.quotas else pinned


def within_reach(plan: Plan, case: Case) -> Case:
    """With quotas on many routes, a narrow gap would use up the time limit on every variant."""
    is_large = plan.quotas and len(plan.routes) > MOST_ROUTES_AT_FULL_GAP
    return _at_quota_gap(case) if is_large else case


def _at_quota_gap(case: Case) -> Case:
    return with_settings(case, gap=max(case.settings.gap, QUOTA_GAP))


def nearest_to(base: Plan, plan: Plan) -> Plan:
    """Routes go back to the base plan's decisions, as long as the whole stays within its gap."""
    network, floor_usd = plan.network, plan.costs.total * (1 - plan.gap)
    most_usd = max(plan.costs.total, floor_usd / (1 - plan.case.settings.gap))
    pairs = enumerate(zip(base.routes, plan.routes, strict=True))
    as_before = {r: kept for r, pair in pairs if (kept := _as_before(*pair))}

    routes: Sequence[RoutePlan] = plan.routes
    total_usd = plan.costs.total
    # All at once first, because routes that traded quota fuel can only go back together.
    for chosen in (as_before, *({r: kept} for r, kept in as_before.items())):
        if all(routes[r].decisions == kept.decisions for r, kept in chosen.items()):
            continue
        mixed = [chosen.get(r) or replay(route.decisions) for r, route in enumerate(routes)]
        shared = with_quotas(network.quotas, mixed)
        if (usd := network_cost_usd(network, shared)) is not None and usd <= most_usd:
            routes, total_usd = shared, usd
    if routes is plan.routes:
        return plan
    audit(network, routes, floor_usd, total_usd)
    search = replace(plan.search, gap=round(max(0.0, 1 - floor_usd / total_usd), 8))
    return Plan(plan.case, network, tuple(routes), search)


def _as_before(before: RoutePlan, now: RoutePlan) -> RoutePlan | None:
    """The old speeds and purchases on the new voyage, if the model accepts them there."""
    old, voyage = before.decisions, now.voyage
    same_ships = (old.voyage.ship.name, old.ships) == (voyage.ship.name, now.decisions.ships)
    calls = zip(old.bought_mt, voyage.offers * old.bunkering_cycle, strict=True)
    if not (
        same_ships
        and set(old.speeds) <= set(voyage.speeds)
        and old.bunkering_cycle <= voyage.rules.longest_cycle
        and all(offer for mt, offer in calls if mt)
    ):
        return None
    kept = replay(replace(old, voyage=voyage))
    return None if route_breaches(kept) or voyage_cost_usd(kept) is None else kept
