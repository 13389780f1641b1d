"""Sail a route on paper: every figure we report comes from here, never from the solver.

The reserve rules are written a second time here, apart from the model's, so that the audit
is a real check on it.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from xlsolver.case.network import Voyage
from xlsolver.plan.costs import COST_LINES, Costs
from xlsolver.plan.legs import SailedLeg, Stretch
from xlsolver.plan.plan import Decisions, RoutePlan


def replay(decisions: Decisions) -> RoutePlan:
    """One route by itself, with all its fuel at the calls' own prices."""
    round_trips, waiting_h = sail(decisions)
    tons = [round(sum(leg.bought_mt for leg in legs), 3) for legs in round_trips]
    if most := tons.index(max(tons)):
        # A cycle may start anywhere: start it with the round trip that buys most.
        turn, bought_mt = most * len(decisions.speeds), decisions.bought_mt
        bought_mt, opening_mt = bought_mt[turn:] + bought_mt[:turn], round_trips[most][0].start_mt
        return replay(replace(decisions, bought_mt=bought_mt, opening_mt=opening_mt))
    voyage = decisions.voyage
    stretches = _stretches(voyage, [leg for legs in round_trips for leg in legs])
    return RoutePlan(decisions, round_trips, stretches, waiting_h, route_costs(voyage, round_trips))


def sail(decisions: Decisions) -> tuple[tuple[tuple[SailedLeg, ...], ...], float]:
    """The legs of each round trip, and the hours that each waits."""
    voyage, route = decisions.voyage, decisions.voyage.route
    speeds = decisions.speeds
    sailing_h = [leg.sailed_nm / speed.knots for leg, speed in zip(route.legs, speeds, strict=True)]
    burn_mt = [hours * speed.fuel_mt_h for hours, speed in zip(sailing_h, speeds, strict=True)]
    waiting_h = 0.0
    if route.headway_h:
        waiting_h = decisions.ships * route.headway_h - sum(sailing_h) - route.service_h
    port_h = [leg.service_h for leg in route.legs]
    port_h[0] += waiting_h
    port_mt = [hours * voyage.ship.port_fuel_mt_h for hours in port_h]
    used_mt = [port + burn for port, burn in zip(port_mt, burn_mt, strict=True)]

    until_fuel = _legs_until_fuel(voyage.sells)
    rests_mt = [sum([used_mt[j] for j in ahead]) for ahead in until_fuel[1:]]

    round_trips = []
    purchases_mt, aboard_mt = iter(decisions.bought_mt), decisions.opening_mt
    for _ in range(decisions.bunkering_cycle):
        legs, clock_h = [], 0.0
        for i, (leg, rest_mt) in enumerate(zip(route.legs, rests_mt, strict=True)):
            sailed = SailedLeg(
                leg,
                voyage.offers[i],
                speeds[i],
                departure_h=clock_h + port_h[i],
                sailing_h=sailing_h[i],
                start_mt=aboard_mt,
                bought_mt=next(purchases_mt),
                port_fuel_mt=port_mt[i],
                burn_mt=burn_mt[i],
                rest_mt=rest_mt,
                reserve_mt=_reserve_mt(voyage, i, port_mt[i], burn_mt[i], rest_mt),
            )
            legs.append(sailed)
            clock_h, aboard_mt = sailed.arrival_h, sailed.arrival_mt
        round_trips.append(tuple(legs))
    return tuple(round_trips), waiting_h


def route_costs(voyage: Voyage, round_trips: Sequence[Sequence[SailedLeg]]) -> Costs:
    """The mean round trip's costs, for the plan's period."""
    times = voyage.route.trips_per_period / len(round_trips)
    return Costs(
        {
            line.key: times * sum(line.round_trip_usd(voyage, legs) for legs in round_trips)
            for line in COST_LINES
        }
    )


@lru_cache(maxsize=1024)
def _legs_until_fuel(sells: tuple[bool, ...]) -> list[list[int]]:
    """From each call, and from the return: the legs sailed until a call sells. None if it does."""
    n = len(sells)
    ends = (next((e for e in range(call, call + n) if sells[e % n]), n) for call in range(n + 1))
    return [[j % n for j in range(call, end)] for call, end in enumerate(ends)]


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
    n, until_fuel = len(voyage.offers), _legs_until_fuel(voyage.sells)
    starts = [i for i, leg in enumerate(legs) if leg.offer]
    # Opening fuel starts a stretch of its own, unless it is just what the last cycle left.
    if not legs[0].offer and not (voyage.rules.repeating and starts):
        starts.insert(0, 0)
    return tuple(
        Stretch(
            i,
            legs[i].leg.origin,
            legs[[i, *until_fuel[i % n + 1]][-1]].leg.destination,
            used_mt=legs[i].used_mt + legs[i].rest_mt,
            arrival_mt=legs[i].arrival_mt - legs[i].rest_mt,
        )
        for i in starts
    )
