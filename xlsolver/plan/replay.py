"""Sail a route on paper: every figure we report comes from here, never from the solver.

The reserve rules are written a second time here, apart from the model's, so that the audit
is a real check on it.
"""

from collections.abc import Sequence

from xlsolver.case.network import Voyage
from xlsolver.plan.plan import Costs, Decisions, RoutePlan, SailedLeg, Stretch


def replay(decisions: Decisions) -> RoutePlan:
    voyage, route = decisions.voyage, decisions.voyage.route
    sailing_h = [
        leg.distance_nm / speed.knots
        for leg, speed in zip(route.legs, decisions.speeds, strict=True)
    ]
    burn_mt = [h * speed.fuel_mt_h for h, speed in zip(sailing_h, decisions.speeds, strict=True)]
    waiting_h = 0.0
    if route.headway_h:
        waiting_h = decisions.ships * route.headway_h - sum(sailing_h) - route.service_h
    port_h = [leg.service_h for leg in route.legs]
    port_h[0] += waiting_h
    port_mt = [hours * voyage.ship.port_fuel_mt_h for hours in port_h]
    used_mt = [port + burn for port, burn in zip(port_mt, burn_mt, strict=True)]

    legs = []
    clock_h, aboard_mt = 0.0, decisions.opening_mt
    for i, leg in enumerate(route.legs):
        rest_mt = sum(used_mt[j] for j in _legs_until_fuel(voyage, i + 1))
        sailed = SailedLeg(
            leg,
            voyage.offers[i],
            decisions.speeds[i],
            departure_h=clock_h + port_h[i],
            sailing_h=sailing_h[i],
            start_mt=aboard_mt,
            bought_mt=decisions.bought_mt[i],
            port_fuel_mt=port_mt[i],
            burn_mt=burn_mt[i],
            rest_mt=rest_mt,
            reserve_mt=_reserve_mt(voyage, i, port_mt[i], burn_mt[i], rest_mt),
        )
        legs.append(sailed)
        clock_h, aboard_mt = sailed.arrival_h, sailed.arrival_mt
    return RoutePlan(
        decisions, tuple(legs), _stretches(voyage, legs), waiting_h, _costs(voyage, legs)
    )


def _legs_until_fuel(voyage: Voyage, call: int) -> list[int]:
    """The legs sailed from a call until one that sells; none if it sells itself."""
    n = len(voyage.offers)
    for end in range(call, call + n):
        if voyage.offers[end % n]:
            return [j % n for j in range(call, end)]
    return list(range(call, n))


def _reserve_mt(voyage: Voyage, leg: int, port_mt: float, burn_mt: float, rest_mt: float) -> float:
    rules, factor = voyage.rules, voyage.rules.safety_factor
    if rules.policy == "static":
        reserve_mt = rules.static_share * voyage.ship.tank_mt
    elif rules.policy == "segment":
        reserve_mt = factor * (port_mt + burn_mt) + (1 + factor) * rest_mt
    elif voyage.offers[(leg + 1) % len(voyage.offers)]:
        reserve_mt = factor * burn_mt
    else:
        reserve_mt = (1 + factor) * rest_mt
    return max(reserve_mt, rules.min_reserve_mt)


def _stretches(voyage: Voyage, legs: Sequence[SailedLeg]) -> tuple[Stretch, ...]:
    starts = [i for i, leg in enumerate(legs) if leg.offer]
    # Opening fuel starts a stretch of its own, unless it is just what the last cycle left.
    if not legs[0].offer and not (voyage.rules.repeating and starts):
        starts.insert(0, 0)
    return tuple(
        Stretch(
            i,
            legs[i].leg.origin,
            legs[[i, *_legs_until_fuel(voyage, i + 1)][-1]].leg.destination,
            used_mt=legs[i].used_mt + legs[i].rest_mt,
            arrival_mt=legs[i].arrival_mt - legs[i].rest_mt,
        )
        for i in starts
    )


def _costs(voyage: Voyage, legs: Sequence[SailedLeg]) -> Costs:
    rules = voyage.rules
    ton_hours = sum((leg.departure_mt + leg.arrival_mt) / 2 * leg.leg.planned_h for leg in legs)
    run_down_mt = 0.0 if rules.repeating else max(0.0, legs[0].start_mt - legs[-1].arrival_mt)
    per_trip = (
        voyage.ship.cost_usd_h * legs[-1].arrival_h,  # (2)
        sum(leg.purchase_usd for leg in legs),  # (3)
        rules.holding_usd_mt_h * ton_hours,  # (4)
        rules.penalty_usd_h * sum(leg.late_h for leg in legs),  # (5)
        rules.carbon_usd_mt * sum(leg.used_mt for leg in legs),
        rules.stock_price_usd_mt * run_down_mt,
    )
    return Costs(*(usd * voyage.route.trips_per_period for usd in per_trip))
