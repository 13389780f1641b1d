"""Why this plan: the next-best ship, the price that would win a purchase, the cost of haste."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from xlsolver.case.network import Speed, Voyage
from xlsolver.optimize.planner import Planner, audited_total_usd
from xlsolver.optimize.search.cache import Task
from xlsolver.optimize.search.decomposed import Decomposition
from xlsolver.optimize.solvers.jobs import out_of_time
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.problems import SolverError

WORTH_A_PURCHASE_USD = 0.02  # a smaller gain is the solver's rounding
TASKS_PER_TIME_LIMIT = 200


@dataclass(frozen=True)
class NextBest:
    route: RoutePlan
    instead: RoutePlan | None  # None: no plan was found without this ship here
    total_usd: float | None
    others_moved: int
    proven: bool  # False: the time limit ended the search


@dataclass(frozen=True)
class BreakEven:
    route: RoutePlan
    call: int
    price_usd_mt: float | None  # None: buying here pays at no price
    lift_mt: float | None  # bought just below that price


@dataclass(frozen=True)
class Lateness:
    route: RoutePlan
    leg: int
    faster: Speed | None  # the slowest on time, else the fastest; None if it is the fastest
    hurried: RoutePlan | None  # the route with only that leg sped up, if it has a plan


def next_best_ships(plan: Plan, planner: Planner) -> Iterator[NextBest]:
    case = plan.case
    search = Decomposition(plan.network, planner.voyages, case.settings.gap, planner.clock(case))
    for r, route in enumerate(plan.routes):
        try:
            found = search.search(planner.clock(case), barred=(r, route.voyage.ship))
        except SolverError:
            yield NextBest(route, None, None, 0, proven=False)
            continue
        if found is None:
            yield NextBest(route, None, None, 0, proven=True)
            continue
        pairs = zip(found.routes, plan.routes, strict=True)
        moved = sum(new.voyage.ship != old.voyage.ship for new, old in pairs)
        total_usd = audited_total_usd(plan.network, found)
        yield NextBest(route, found.routes[r], total_usd, moved - 1, found.finished)


def break_even_prices(plan: Plan, planner: Planner) -> list[BreakEven]:
    """For each selling call that buys nothing, with ships and speeds held.

    Offer the fuel free and see what plan results; raise the price until that plan only ties
    with today's; solve again, until no plan does better (Dinkelbach's method). This holds with
    fees and minimum lifts, where a shadow price would not.
    """
    held = _solve_held(plan, planner, [_held(route, route.voyage) for route in plan.routes])
    results = []
    today_usd = []
    for route, best in zip(plan.routes, held, strict=True):
        for call, leg in enumerate(route.legs):
            if leg.offer and not leg.bought_mt:
                results.append(BreakEven(route, call, None, None))
                today_usd.append((best or route).costs.total)

    rising = list(range(len(results)))
    while rising:
        tasks = [_held(results[i].route, _repriced(results[i])) for i in rising]
        trials = zip(rising, _solve_held(plan, planner, tasks), strict=True)
        rising = []
        for i, trial in trials:
            old = results[i]
            lift_mt = trial.legs[old.call].bought_mt if trial else 0.0
            gain_usd = today_usd[i] - trial.costs.total if trial else 0.0
            if lift_mt and gain_usd > max(WORTH_A_PURCHASE_USD, 1e-7 * today_usd[i]):
                per_period_mt = lift_mt * old.route.voyage.route.trips_per_period
                price = (old.price_usd_mt or 0.0) + gain_usd / per_period_mt
                results[i] = replace(old, price_usd_mt=price, lift_mt=lift_mt)
                rising.append(i)
    return results


def late_legs(plan: Plan, planner: Planner) -> list[Lateness]:
    late: list[Lateness] = []
    tasks: dict[int, Task] = {}
    for route in plan.routes:
        for i, sailed in enumerate(route.legs):
            if not sailed.late_h:
                continue
            faster = [s for s in route.voyage.ship.speeds if s.knots > sailed.speed.knots]
            needed_kn = sailed.leg.distance_nm / sailed.leg.limit_h
            on_time = [s for s in faster if s.knots > needed_kn or math.isclose(s.knots, needed_kn)]
            speed = next(iter(on_time or faster[-1:]), None)
            if speed:
                speeds = route.decisions.speeds
                held_speeds = (*speeds[:i], speed, *speeds[i + 1 :])
                tasks[len(late)] = replace(_held(route, route.voyage), held_speeds=held_speeds)
            late.append(Lateness(route, i, speed, None))
    for i, hurried in zip(tasks, _solve_held(plan, planner, list(tasks.values())), strict=True):
        late[i] = replace(late[i], hurried=hurried)
    return late


def _held(route: RoutePlan, voyage: Voyage) -> Task:
    return Task(voyage, route.decisions.ships, held_speeds=route.decisions.speeds)


def _repriced(trial: BreakEven) -> Voyage:
    voyage = trial.route.voyage
    legs = list(voyage.route.legs)
    offer = legs[trial.call].offer
    assert offer is not None
    offer = replace(offer, price_usd_mt=trial.price_usd_mt or 0.0)
    legs[trial.call] = replace(legs[trial.call], offer=offer)
    return replace(voyage, route=replace(voyage.route, legs=tuple(legs)))


def _solve_held(plan: Plan, planner: Planner, tasks: list[Task]) -> list[RoutePlan | None]:
    plans = []
    for start in range(0, len(tasks), TASKS_PER_TIME_LIMIT):
        clock = planner.clock(plan.case)
        for answer in planner.voyages.solve(tasks[start : start + TASKS_PER_TIME_LIMIT], clock):
            if not answer.finished:
                raise out_of_time(clock)
            plans.append(answer.plan)
    return plans
