"""The stress test: what happens to a finished plan when sailing and time in port vary."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from xlsolver.analysis.risk.chance import Chance
from xlsolver.analysis.risk.draws import BATCH_TRIALS, Draws, PerTrial, batches
from xlsolver.analysis.risk.trials import (
    Tally,
    TrialStretch,
    count_shortages,
    extra_fuel_mt,
    extra_hours,
    trial_stretches,
)
from xlsolver.plan.plan import Plan, RoutePlan

BAD_TRIP_SHARE = 0.05
TOLERATED_OVERRUN = 0.1
ON_TIME_SLACK_H = 0.001  # a plan may sit exactly on its limit


@dataclass(frozen=True)
class Shortage:
    """How often a route runs short of fuel, and where that mostly happens."""

    route: RoutePlan
    chance: Chance
    stretch: TrialStretch  # the one with the thinnest margin, if no trial ran short
    dry_port: str | None  # the stretch's first port, if it had no fuel in most of those trials


@dataclass(frozen=True)
class Overrun:
    """How often a round trip takes longer than its limit."""

    limit_h: float
    chance: Chance
    slack_needed_h: int  # whole hours more that would bring it under TOLERATED_OVERRUN

    @property
    def too_often(self) -> bool:
        return self.chance.share > TOLERATED_OVERRUN


@dataclass(frozen=True)
class RouteRisk:
    """One route's results."""

    shortage: Shortage
    overrun: Overrun | None  # None: nothing limits the round trip
    planned_mt: float  # used in a round trip
    bad_trip_mt: float  # passed by BAD_TRIP_SHARE of round trips

    @property
    def route(self) -> RoutePlan:
        return self.shortage.route


@dataclass(frozen=True)
class StressTest:
    """A plan's results, in the order of its routes."""

    plan: Plan
    routes: tuple[RouteRisk, ...]

    @property
    def worst(self) -> Shortage:
        """The route that runs short most often."""
        return _worst([route.shortage for route in self.routes])


def stress_test(plan: Plan) -> StressTest:
    """Every figure for every route. It needs no solver, and the same plan gives the same result."""
    draws = batches(plan.case.settings)[0]
    return StressTest(plan, tuple(_route_risk(shortage, draws) for shortage in shortages(plan)))


def worst_shortage(plan: Plan, *, fresh: bool = False) -> Shortage:
    """The route that runs short most often. `fresh` uses trials that no other result shares."""
    return _worst(shortages(plan, fresh=fresh))


def shortages(plan: Plan, *, fresh: bool = False) -> list[Shortage]:
    """Each route's chance of running short of fuel."""
    cycles = [trial_stretches(route) for route in plan.routes]
    # Batch by batch, so that each batch's draws are made once.
    by_batch = [
        [count_shortages(stretches, draws) for stretches in cycles]
        for draws in batches(plan.case.settings, fresh=fresh)
    ]
    return [
        _shortage(route, stretches, tallies)
        for route, stretches, *tallies in zip(plan.routes, cycles, *by_batch, strict=True)
    ]


def _worst(by_route: list[Shortage]) -> Shortage:
    """With no shortage at all, the route of which the trials prove least."""
    return max(by_route, key=lambda each: (each.chance.share, each.chance.shown_share))


def _shortage(
    route: RoutePlan, stretches: tuple[TrialStretch, ...], by_batch: list[tuple[Tally, ...]]
) -> Shortage:
    # A bunkering cycle sails each stretch several times: count those together.
    short: Counter[int] = Counter()
    after_no_fuel: Counter[int] = Counter()
    for tallies in by_batch:
        for stretch, tally in zip(stretches, tallies, strict=True):
            short[stretch.call] += tally.short
            after_no_fuel[stretch.call] += tally.after_no_fuel
    worst = max(stretches, key=lambda stretch: (short[stretch.call], -stretch.planned.margin))
    dry_port = worst.planned.origin if 2 * after_no_fuel[worst.call] > short[worst.call] else None
    chance = Chance(short.total(), len(by_batch) * BATCH_TRIALS, route.bunkering_cycle)
    return Shortage(route, chance, worst, dry_port)


def _route_risk(shortage: Shortage, draws: Draws) -> RouteRisk:
    route = shortage.route
    planned_mt = math.fsum(leg.used_mt for leg in route.legs)
    bad_trip_mt = planned_mt + _passed_by(BAD_TRIP_SHARE, extra_fuel_mt(route, draws))
    return RouteRisk(shortage, _overrun(route, draws), planned_mt, bad_trip_mt)


def _overrun(plan: RoutePlan, draws: Draws) -> Overrun | None:
    route = plan.voyage.route
    limit_h = min(route.max_round_trip_h, plan.decisions.ships * route.headway_h or math.inf)
    if math.isinf(limit_h):
        return None
    over_h = extra_hours(plan, draws) - (limit_h - plan.round_trip_h + ON_TIME_SLACK_H)
    chance = Chance(int(np.count_nonzero(over_h > 0)), BATCH_TRIALS)
    return Overrun(limit_h, chance, max(0, math.ceil(_passed_by(TOLERATED_OVERRUN, over_h))))


def _passed_by(share: float, values: PerTrial) -> float:
    """The value that this share of trials exceeds."""
    rank = round((1 - share) * len(values))
    return float(np.partition(values, rank)[rank])
