"""Why no ship at all can sail a route."""

import math
from collections.abc import Sequence

from xlsolver.case.network import ROUNDING, Network, Route, Ship, Voyage
from xlsolver.optimize.no_plan.shortage import shortages
from xlsolver.problems import Problem
from xlsolver.words import counted, figure


def unserved(network: Network, route: Route) -> list[Problem]:
    voyages = [Voyage(s, route, network.rules) for s in network.ships if route.fleet_sizes(s)]
    if not voyages:
        return [_no_ship_fits(network, route)]
    nearest = min(map(shortages, voyages), key=lambda found: sum(tons for tons, _ in found))
    return [problem for _, problem in nearest]


def _no_ship_fits(network: Network, route: Route) -> Problem:
    """Apply the rules one at a time, and name the one that leaves no ship."""
    ships = [ship for ship in network.ships if route.pinned_ship in (None, ship.name)]
    pinned = f"its pinned ship, {ships[0]}," if route.pinned_ship else ""
    or_unpin = ", or clear the pin on Services." if pinned else "."

    ships = [ship for ship in ships if ship.count]
    if not ships:
        what = f"{route} needs a ship, but {pinned or 'every ship'} is out of service."
        return Problem(what, f"Raise the Count on Ships{or_unpin}")

    leg, most_teu = route.heaviest, max(ship.capacity_teu for ship in ships)
    ships = [ship for ship in ships if ship.capacity_teu + ROUNDING >= leg.load_teu]
    if not ships:
        idle = " in service" if not all(ship.count for ship in network.ships) else ""
        return Problem(
            f"{route} carries {figure(leg.load_teu)} TEU from {leg.origin}; "
            f"{pinned or f'the largest ship{idle}'} takes {figure(most_teu)}.",
            f"Cut that load by {figure(leg.load_teu - most_teu)} TEU "
            f"or use a larger ship{or_unpin}",
        )

    leg, lightest = route.shallowest, min(ships, key=lambda ship: ship.draft_m)
    ships = [ship for ship in ships if ship.draft_m <= leg.max_draft_m]
    if not ships:
        return Problem(
            f"{route} calls at {leg.origin}, which allows a draft of {figure(leg.max_draft_m)} m; "
            f"{pinned or f'{lightest}, the shallowest ship that takes its load,'} "
            f"draws {figure(lightest.draft_m)} m.",
            f"Use a shallower ship or drop that call{or_unpin}",
        )

    return _too_few_ships(route, ships)


def _too_few_ships(route: Route, ships: Sequence[Ship]) -> Problem:
    def needed(ship: Ship) -> int:
        return route.ships_needed(ship.speeds[-1].knots)

    def allowed(ship: Ship) -> int:
        return min(ship.count, route.pinned_count or ship.count)

    def lacking(ship: Ship) -> tuple[int, float]:
        return max(needed(ship), route.pinned_count or 0) - allowed(ship), -ship.speeds[-1].knots

    ship = min(ships, key=lacking)
    if route.pinned_count and route.pinned_count > ship.count:
        return Problem(
            f"{route} is pinned to {counted(route.pinned_count, 'ship')}, and the fleet has "
            f"{ship.count} of {ship}.",
            "Raise the Count on Ships, or lower Ships deployed on Services.",
        )
    knots = ship.speeds[-1].knots
    days = (route.distance_nm / knots + route.service_h) / 24
    limit = "Ships deployed pins" if route.pinned_count else "the fleet has"
    return Problem(
        f"{route} takes {ship} {days:,.1f} days at {figure(knots)} kn, the fastest it may sail, so "
        f"a departure every {figure(route.headway_h / 24)} days needs "
        f"{counted(needed(ship), 'ship')}; {limit} {allowed(ship)}.",
        f"Allow more ships, or a frequency of {math.ceil(days / allowed(ship) * 10) / 10:g} days.",
    )
