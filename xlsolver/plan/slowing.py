"""What a route would save at lower speeds or with another ship, at the price it pays for fuel."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from xlsolver.case.network import ROUNDING, Ship, Speed
from xlsolver.plan.legs import SailedLeg
from xlsolver.plan.plan import Decisions, RoutePlan
from xlsolver.plan.replay import replay

WORTH_SAYING_USD = 1.0  # a round trip


@dataclass(frozen=True)
class Slowing:
    """One leg at a lower speed, for one round trip."""

    leg: int
    extra_h: float
    saved_mt: float
    saved_usd: float  # apart from any penalty
    penalty_usd: float  # added


def slowings(plan: RoutePlan, *, with_penalty: bool) -> list[Slowing]:
    """The legs that would pay to slow down, as far as the schedule has room for them together."""
    route = plan.voyage.route
    room_h = min(
        plan.waiting_h if route.headway_h else math.inf, route.max_round_trip_h - plan.round_trip_h
    )
    fuel_usd_mt = _worth_usd_mt(plan)
    options = [
        _slowing(plan, i, sailed, speed, fuel_usd_mt)
        for i, sailed in enumerate(plan.legs)
        for speed in plan.voyage.speeds
        if speed.knots < sailed.speed.knots
    ]

    def gain_usd(option: Slowing) -> float:
        return option.saved_usd - with_penalty * option.penalty_usd

    chosen: dict[int, Slowing] = {}
    for option in sorted(options, key=gain_usd, reverse=True):
        fits = option.leg not in chosen and option.extra_h <= room_h + ROUNDING
        if fits and gain_usd(option) > WORTH_SAYING_USD:
            chosen[option.leg] = option
            room_h -= option.extra_h
    return list(chosen.values())


def saved_by_thriftier_ship_mt(plan: RoutePlan, spare: Iterable[Ship], lift_mt: float) -> float:
    """A round trip's fuel saved by a cheaper spare ship, which could not burn `lift_mt` in one."""
    route, fuel_usd_mt = plan.voyage.route, _worth_usd_mt(plan)

    def used_mt(plan: RoutePlan) -> float:
        return sum(leg.used_mt for leg in plan.legs)

    def trip_usd(plan: RoutePlan) -> float:
        """A ship that sails no longer costs its idle rate."""
        idle_usd = plan.voyage.ship.idle_usd_h * plan.legs[-1].arrival_h
        running_usd = (plan.costs["operating"] + plan.costs["penalty"]) / route.trips_per_period
        return running_usd - idle_usd + used_mt(plan) * fuel_usd_mt

    saved_mt, ships, legs = 0.0, plan.decisions.ships, len(route.legs)
    most_h = min(route.max_round_trip_h, ships * route.headway_h or math.inf)
    for ship in spare:
        voyage = replace(plan.voyage, ship=ship)
        thirstiest = max(speed.fuel_mt_h / speed.knots for speed in voyage.speeds)
        if thirstiest * route.sailed_nm >= lift_mt or ships not in route.fleet_sizes(ship):
            continue
        for speed in voyage.speeds:
            other = replay(Decisions(voyage, ships, (speed,) * legs, (0.0,) * legs, 0.0))
            in_time = other.round_trip_h <= most_h + ROUNDING
            needed_mt = used_mt(other) + max(leg.reserve_mt for leg in other.legs)
            if in_time and needed_mt <= voyage.fill_mt and trip_usd(other) < trip_usd(plan):
                saved_mt = max(saved_mt, used_mt(plan) - used_mt(other))
    return saved_mt


def _slowing(plan: RoutePlan, i: int, sailed: SailedLeg, speed: Speed, usd_mt: float) -> Slowing:
    voyage, hours = plan.voyage, sailed.leg.sailed_nm / speed.knots
    extra_h = hours - sailed.sailing_h
    saved_mt = sailed.burn_mt - hours * speed.fuel_mt_h
    if voyage.route.headway_h:  # the hours come out of the waiting, which is paid for anyway
        saved_mt += extra_h * voyage.ship.port_fuel_mt_h
        saved_usd = saved_mt * usd_mt
    else:
        saved_usd = saved_mt * usd_mt - extra_h * voyage.ship.cost_usd_h
    later_h = max(0.0, hours - sailed.leg.limit_h) - sailed.late_h
    return Slowing(i, extra_h, saved_mt, saved_usd, later_h * voyage.rules.penalty_usd_h)


def _worth_usd_mt(plan: RoutePlan) -> float:
    """What a ton less would save at the least."""
    rules = plan.voyage.rules
    paid = [leg.offer.price_usd_mt for leg in plan.cycle_legs if leg.offer and leg.bought_mt]
    return min(paid, default=rules.stock_price_usd_mt) + rules.carbon_usd_mt
