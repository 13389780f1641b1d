"""What a route would save by sailing some legs more slowly, at the price that it pays for fuel."""

import math
from dataclasses import dataclass

from xlsolver.case.network import ROUNDING, Speed
from xlsolver.plan.legs import SailedLeg
from xlsolver.plan.plan import RoutePlan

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
