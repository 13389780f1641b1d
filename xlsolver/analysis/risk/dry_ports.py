"""What happens to a plan if one of the ports where it buys fuel has none. Nothing else varies."""

import math
from dataclasses import dataclass

from xlsolver.analysis.risk.trials import EMPTY_SLACK_MT
from xlsolver.plan.plan import Plan, RoutePlan


@dataclass(frozen=True)
class Stranding:
    """A route that cannot reach the next fuel when a port has none."""

    route: RoutePlan
    next_fuel: str | None  # None: no other port on the route sells, so one round trip is counted
    short_mt: float
    short_if_warned_mt: float  # after taking all it can at the selling call before


@dataclass(frozen=True)
class Reliance:
    """A port where the plan buys fuel, and the routes stranded without it, worst first."""

    port: str
    strandings: tuple[Stranding, ...]


def reliances(plan: Plan) -> list[Reliance]:
    """Each port where the plan buys fuel. Those that would be missed most come first."""
    by_port: dict[str, list[Stranding]] = {}
    for route in plan.routes:
        for port in dict.fromkeys(leg.leg.origin for leg in route.cycle_legs if leg.bought_mt):
            stranding = _without(port, route)
            by_port.setdefault(port, []).extend([stranding] if stranding.short_mt else [])
    ports = [
        Reliance(port, tuple(sorted(strandings, key=lambda each: -each.short_mt)))
        for port, strandings in by_port.items()
    ]
    return sorted(ports, key=lambda port: -sum(each.short_mt for each in port.strandings))


def _without(port: str, route: RoutePlan) -> Stranding:
    """The worst of the route's calls at the port: it has no fuel at any of them."""
    calls = [i for i, leg in enumerate(route.cycle_legs) if leg.offer and leg.leg.origin == port]
    by_call = [_sail_on(route, call) for call in calls]
    worst = max(by_call, key=lambda each: each.short_mt)
    if_warned_mt = max(each.short_if_warned_mt for each in by_call)
    return Stranding(route, worst.next_fuel, worst.short_mt, if_warned_mt)


def _sail_on(route: RoutePlan, call: int) -> Stranding:
    legs = route.cycle_legs
    port = legs[call].leg.origin
    # The round trip's legs from this call on, and the calls among them that still sell.
    ahead = [legs[(call + step) % len(legs)] for step in range(len(route.legs))]
    selling = [step for step, leg in enumerate(ahead) if leg.offer and leg.leg.origin != port]
    needed_mt = math.fsum(leg.used_mt for leg in ahead[: selling[0] if selling else None])
    short_mt = needed_mt - legs[call].start_mt

    room_mt = 0.0
    before = call - (len(ahead) - selling[-1]) if selling else None
    if before is not None and (before >= 0 or route.voyage.rules.repeating):
        last = legs[before]
        assert last.offer is not None
        most_mt = min(last.offer.max_lift_mt, route.voyage.fill_mt - last.start_mt)
        room_mt = max(0.0, most_mt - last.bought_mt)
    next_fuel = ahead[selling[0]].leg.origin if selling else None
    return Stranding(route, next_fuel, _shortfall(short_mt), _shortfall(short_mt - room_mt))


def _shortfall(short_mt: float) -> float:
    return short_mt if short_mt > EMPTY_SLACK_MT else 0.0
