"""Why one ship cannot be fuelled round one route: sail thriftily, buy all it can, see where."""

import math
from collections.abc import Sequence

from xlsolver.case.network import Speed, Voyage
from xlsolver.plan.plan import Decisions, SailedLeg
from xlsolver.plan.replay import replay
from xlsolver.problems import Problem
from xlsolver.words import figure, listed

NOISE_MT = 1e-7
Shortage = tuple[float, Problem]  # how many tons short, and the explanation


def shortages(voyage: Voyage) -> list[Shortage]:
    """For a voyage that has no plan although the ship fits the route."""
    n, route = len(voyage.offers), voyage.route
    speed, ships = _thriftiest(voyage)
    legs = replay(Decisions(voyage, ships, (speed,) * n, (0.0,) * n, 0.0)).legs
    pace = f"at {figure(speed.knots)} kn" + (", to keep the frequency" if route.headway_h else "")
    who = f"{voyage.ship}, {pace}"
    selling = [i for i, offer in enumerate(voyage.offers) if offer]
    if voyage.rules.repeating and (found := _cannot_repeat(voyage, legs, who)):
        return [found]

    if voyage.rules.repeating:
        calls, aboard_mt = [*selling, *selling], voyage.fill_mt
    else:
        calls, aboard_mt = sorted({0, *selling}), voyage.ship.opening_mt
    by_call: dict[int, Shortage] = {}
    for call in calls:
        last = call + n if voyage.rules.repeating else n
        end = next((j for j in range(call + 1, last) if voyage.offers[j % n]), last)
        stretch = [legs[j % n] for j in range(call, end)]
        if offer := voyage.offers[call]:
            aboard_mt = max(aboard_mt, min(aboard_mt + offer.max_lift_mt, voyage.fill_mt))
        used_mt = needed_mt = 0.0
        for leg in stretch:
            used_mt += leg.used_mt
            needed_mt = max(needed_mt, used_mt + leg.reserve_mt)
        if needed_mt > aboard_mt + NOISE_MT:
            problem = _too_little(voyage, stretch, aboard_mt, needed_mt, who)
            by_call[call] = needed_mt - aboard_mt, problem
        # Go on as if that were mended, to find the other stretches that are short.
        aboard_mt = max(aboard_mt, needed_mt) - used_mt
    return list(by_call.values()) or [(0.0, _lifts_too_large(voyage, legs, who))]


def _thriftiest(voyage: Voyage) -> tuple[Speed, int]:
    """The one speed that burns least by the mile among those that keep the frequency."""
    route = voyage.route
    sizes = route.fleet_sizes(voyage.ship)
    speed = min(
        (speed for speed in voyage.ship.speeds if route.ships_needed(speed.knots) <= sizes[-1]),
        key=lambda speed: speed.fuel_mt_h / speed.knots,
    )
    return speed, max(sizes[0], route.ships_needed(speed.knots))


def _cannot_repeat(voyage: Voyage, legs: tuple[SailedLeg, ...], who: str) -> Shortage | None:
    used_mt = sum(leg.used_mt for leg in legs)
    most_mt = sum(leg.offer.max_lift_mt for leg in legs if leg.offer)
    if most_mt >= used_mt - NOISE_MT:
        return None
    needs = f"{voyage.route} uses {used_mt:,.1f} MT a cycle ({who})"
    if any(voyage.offers):
        ports = listed(leg.leg.origin for leg in legs if leg.offer)
        what = f"{needs}, and the maximum lifts at {ports} add up to {figure(most_mt)} MT."
        fix = f"Raise a Maximum lift by {_up(used_mt - most_mt)} MT, or price another of its ports."
    else:
        what = f"{needs}, and none of its ports sells it fuel.{_refused_lifts(voyage, legs)}"
        fix = "Give one of its ports a price, or switch one back on."
    return used_mt - most_mt, Problem(what, fix)


def _too_little(
    voyage: Voyage, stretch: list[SailedLeg], aboard_mt: float, needed_mt: float, who: str
) -> Problem:
    route, offer = voyage.route, stretch[0].offer
    origin, destination = stretch[0].leg.origin, stretch[-1].leg.destination
    short_mt, aside = _up(needed_mt - aboard_mt), _refused_lifts(voyage, stretch)
    reserve = _reserve_name(voyage, stretch)
    if offer is None and needed_mt <= voyage.ship.tank_mt:
        return Problem(
            f"{route} leaves {origin}, which sells no fuel, with {aboard_mt:,.1f} MT and needs "
            f"{_up(needed_mt)} MT to reach {destination} with its {reserve} ({who}).{aside}",
            f"Give {origin} a price, raise the ship's Fuel on board, or set Opening fuel to "
            "repeating.",
        )
    if offer and needed_mt <= voyage.fill_mt:
        return Problem(
            f"{route} needs {_up(needed_mt)} MT from {origin} to {destination} with its {reserve} "
            f"({who}), but the maximum lift of {figure(offer.max_lift_mt)} MT at {origin} leaves "
            f"it {short_mt} MT short.{aside}",
            f"Raise that Maximum lift by {short_mt} MT, or let an earlier port sell more.",
        )
    holds_mt = voyage.fill_mt if offer else voyage.ship.tank_mt
    limited = holds_mt < voyage.ship.tank_mt
    return Problem(
        f"No tank covers the stretch of {route} from {origin} to {destination} with its "
        f"{reserve}: it is {_up(needed_mt - holds_mt)} MT short. The nearest ({who}) needs "
        f"{_up(needed_mt)} MT and holds {holds_mt:,.1f}"
        f"{' at the Tank fill limit' if limited else ''}.{aside}",
        f"{'Raise the Tank fill limit, use' if limited else 'Use'} a ship with a larger tank, "
        "buy fuel on the way, or lower the reserve.",
    )


def _lifts_too_large(voyage: Voyage, legs: tuple[SailedLeg, ...], who: str) -> Problem:
    lifts = listed(
        f"{figure(leg.offer.min_lift_mt)} MT at {leg.leg.origin}"
        for leg in legs
        if leg.offer and leg.offer.min_lift_mt
    )
    return Problem(
        f"{voyage.route} cannot be fuelled in lots as large as the minimum lift ({lifts}): it "
        f"uses {sum(leg.used_mt for leg in legs):,.1f} MT a cycle, and its tank takes "
        f"{voyage.fill_mt:,.1f} MT, reserve included ({who}).",
        "Lower a Minimum lift, or price another of its ports.",
    )


def _reserve_name(voyage: Voyage, stretch: list[SailedLeg]) -> str:
    least_mt = voyage.rules.min_reserve_mt
    if least_mt and stretch[-1].reserve_mt == least_mt:
        return f"Minimum reserve of {figure(least_mt)} MT"
    return f"{voyage.rules.policy} reserve"


def _refused_lifts(voyage: Voyage, legs: Sequence[SailedLeg]) -> str:
    ports = listed(leg.leg.origin for leg in legs if leg.leg.offer and not leg.offer)
    return f" The minimum lift at {ports} is more than {voyage.ship} can take." if ports else ""


def _up(tons: float) -> str:
    """Rounded up, so that the amount we name is enough."""
    return f"{math.ceil(tons * 10 - 1e-6) / 10:,.1f}"
