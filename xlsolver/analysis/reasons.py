"""Why this plan: the next-best ship, the price that would win a purchase, the cost of haste, and
what more quota is worth. Each answer is yielded as it is found, so a time-out keeps the rest.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from xlsolver.analysis.steps import Steps
from xlsolver.case.network import Speed
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.search import quota_prices
from xlsolver.optimize.search.break_even import BreakEven as BreakEven
from xlsolver.optimize.search.break_even import break_evens
from xlsolver.optimize.search.cache import Task
from xlsolver.optimize.search.decomposed import Decomposition
from xlsolver.optimize.search.replan import Routes, replanned
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.audit import fleet_breaches, reject
from xlsolver.plan.costs import Costs
from xlsolver.plan.plan import Plan, QuotaUse, RoutePlan, idle_usd, whole_costs
from xlsolver.problems import TimeLimitError

ROUTES_PER_TIME_LIMIT = 50
EXTRA_QUOTA_MT_YEAR = 100
QUOTA_PRECISION_USD_YEAR = 250


@dataclass(frozen=True)
class NextBest:
    route: RoutePlan
    instead: RoutePlan | None  # None: no plan was found without this ship or a sister here
    total_usd: float | None
    others_moved: int
    proven: bool  # False: the time limit ended the search


@dataclass(frozen=True)
class Lateness:
    route: RoutePlan
    leg: int
    faster: Speed | None  # the slowest on time, else the fastest; None if it is the fastest
    hurried: RoutePlan | None = None  # the route with only that leg sped up, if it has a plan
    extra: Costs | None = None  # what that adds to the whole plan


@dataclass(frozen=True)
class QuotaWorth:
    use: QuotaUse
    saving_usd_year: float  # from EXTRA_QUOTA_MT_YEAR more


class Reasons(NamedTuple):
    next_best: tuple[NextBest, ...]
    break_evens: tuple[BreakEven, ...]
    late: tuple[Lateness, ...]
    quotas: tuple[QuotaWorth, ...]


def all_reasons(plan: Plan, planner: Planner, steps: Steps) -> Reasons:
    return Reasons(
        steps.collect("next_best", lambda: next_best_ships(plan, planner)),
        steps.collect("break_evens", lambda: break_even_prices(plan, planner)),
        steps.collect("late", lambda: late_legs(plan, planner)),
        steps.collect("quotas", lambda: quota_worths(plan, planner)),
    )


def next_best_ships(plan: Plan, planner: Planner) -> Iterator[NextBest]:
    """With quotas, ships are compared at the plan's scarcity prices; the total is a real plan's."""
    case, network, keep = plan.case, plan.network, plan.ships_by_route
    if network.quotas:
        scarcity = plan.search.scarcity_usd_mt or quota_prices.opening_prices(network)
        network = quota_prices.priced(network, scarcity)
    search = Decomposition(network, planner.voyages, case.settings.gap, planner.clock(case))
    for r, route in enumerate(plan.routes):
        clock = planner.clock(case)
        try:
            result = search.search(clock, keep, barred=(r, route.voyage.ship))
            routes = result.routes if result else None
            if routes and plan.network.quotas:
                routes = _within_quotas(plan, routes, planner, clock)
        except TimeLimitError:
            if clock.stopped:
                raise
            yield NextBest(route, None, None, 0, proven=False)
            continue
        if result is None or routes is None:
            yield NextBest(route, None, None, 0, proven=result is None)
            continue
        reject(list(fleet_breaches(plan.network, routes)))
        moved = sum(new.voyage.ship.name != keep[new.voyage.route.name] for new in routes)
        total_usd = sum(new.costs.total for new in routes) + idle_usd(plan.network, routes)
        yield NextBest(route, routes[r], total_usd, moved - 1, result.finished)


def _within_quotas(plan: Plan, priced: Routes, planner: Planner, clock: Clock) -> Routes | None:
    """The routes that change ship buy their fuel afresh; the others keep their purchases."""
    tasks = [
        Task.like(new, hold_speeds=True).on(plan.network)
        for new, old in zip(priced, plan.routes, strict=True)
        if (new.voyage.ship, new.decisions.ships) != (old.voyage.ship, old.decisions.ships)
    ]
    precision_usd = plan.case.settings.gap * plan.costs.total / len(plan.routes)
    return replanned(plan.network, plan.routes, [tasks], planner.voyages, clock, precision_usd)[0]


def break_even_prices(plan: Plan, planner: Planner) -> Iterator[BreakEven]:
    """For each selling call that buys nothing."""
    for start in range(0, len(plan.routes), ROUTES_PER_TIME_LIMIT):
        asked = plan.routes[start : start + ROUTES_PER_TIME_LIMIT]
        yield from break_evens(plan.network, plan.routes, asked, planner.clock(plan.case))


def late_legs(plan: Plan, planner: Planner) -> Iterator[Lateness]:
    """None are listed where lateness costs nothing."""
    if not plan.network.rules.penalty_usd_h:
        return
    for start in range(0, len(plan.routes), ROUTES_PER_TIME_LIMIT):
        late = [
            (r, Lateness(route, i, _faster_speed(route, i)))
            for r, route in enumerate(plan.routes[start : start + ROUTES_PER_TIME_LIMIT], start)
            for i, sailed in enumerate(route.legs)
            if sailed.late_h
        ]
        changes = [[_hurried(leg.route, leg.leg, leg.faster)] for _, leg in late if leg.faster]
        clock = planner.clock(plan.case)
        answers = iter(replanned(plan.network, plan.routes, changes, planner.voyages, clock))
        for r, leg in late:
            if routes := next(answers) if leg.faster else None:
                pairs = zip(routes, plan.routes, strict=True)
                extra = Costs.sum(new.costs - old.costs for new, old in pairs if new is not old)
                leg = replace(leg, hurried=routes[r], extra=extra)
            yield leg


def _faster_speed(route: RoutePlan, leg: int) -> Speed | None:
    sailed = route.legs[leg]
    faster = [speed for speed in route.voyage.speeds if speed.knots > sailed.speed.knots]
    needed_kn = sailed.leg.sailed_nm / sailed.leg.limit_h
    on_time = [s for s in faster if s.knots > needed_kn or math.isclose(s.knots, needed_kn)]
    return next(iter(on_time or faster[-1:]), None)


def _hurried(route: RoutePlan, leg: int, speed: Speed) -> Task:
    speeds = route.decisions.speeds
    return replace(Task.like(route), held_speeds=(*speeds[:leg], speed, *speeds[leg + 1 :]))


def quota_worths(plan: Plan, planner: Planner) -> Iterator[QuotaWorth]:
    """The routes that call at the port buy fuel afresh, with ships, speeds and cycles held."""
    network = plan.network
    for use in plan.quotas:
        quota, periods = use.quota, network.periods_per_year
        tasks = [
            Task.like(route, hold_speeds=True)
            for route in plan.routes
            if any(sailed.offer and sailed.leg.origin == quota.port for sailed in route.legs)
        ]
        larger = replace(quota, limit_mt=quota.limit_mt + EXTRA_QUOTA_MT_YEAR / periods)
        totals_usd = []
        for quotas in (network.quotas, tuple(larger if q is quota else q for q in network.quotas)):
            changed, clock = replace(network, quotas=quotas), planner.clock(plan.case)
            precision_usd = QUOTA_PRECISION_USD_YEAR / periods
            [routes] = replanned(
                changed, plan.routes, [tasks], planner.voyages, clock, precision_usd
            )
            totals_usd.append(whole_costs(network, routes or plan.routes).total)
        yield QuotaWorth(
            use, max(0.0, min(totals_usd[0], plan.costs.total) - totals_usd[1]) * periods
        )
