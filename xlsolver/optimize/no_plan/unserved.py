"""Why no ship at all can sail some routes, and what to change."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlsolver.case.case import SERVICES, Case
from xlsolver.case.cell_changes import Change, cell_of
from xlsolver.case.network import Network, Route, Ship
from xlsolver.optimize.no_plan.cure import fuel_obstacles
from xlsolver.optimize.no_plan.fit import lacks, misfits
from xlsolver.optimize.no_plan.trial import Obstacle, Sail, Trial

MOST_EXPLAINED = 12  # routes; each takes dozens of small solves


def unserved(
    case: Case, network: Network, routes: Sequence[Route], spare: set[Ship], sail: Sail
) -> tuple[list[Obstacle], list[Route]]:
    """The obstacles of routes that no ship can sail, and the routes left without advice.

    Advice prefers a `spare` ship: one that the other routes can do without.
    """
    obstacles: list[Obstacle] = []
    unexplained: list[Route] = []
    chosen: Counter[Ship] = Counter()
    for route in routes[:MOST_EXPLAINED]:
        free = {ship for ship in spare if chosen[ship] < ship.count}
        if cures := list(_cures(case, _nearest_ships(network, route, free), route, sail)):
            ship, (first, *later) = min(cures, key=lambda cure: _effort(cure[1]))
            chosen[ship] += 1
            obstacles += [_or_without_pin(case, first, sail), *(each.following() for each in later)]
        else:
            unexplained.append(route)
    return obstacles, [*unexplained, *routes[MOST_EXPLAINED:]]


def _nearest_ships(network: Network, route: Route, free: set[Ship]) -> list[Ship]:
    """Of the ships that come nearest to fitting: the thriftiest, and the one with most to spare."""

    def distance(ship: Ship) -> tuple[object, ...]:
        missed_by = lacks(route, ship)
        return sum(map(bool, missed_by)), missed_by, ship not in free

    def burn_mt_nm(ship: Ship) -> float:
        return min(speed.fuel_mt_h / speed.knots for speed in ship.speeds)

    ships = [ship for ship in network.ships if route.pinned_ship in (None, ship.name)]
    least = min(map(distance, ships))
    ships = [ship for ship in ships if distance(ship) == least]
    longest_range = max(ships, key=lambda ship: ship.tank_mt / burn_mt_nm(ship))
    return list(dict.fromkeys((min(ships, key=burn_mt_nm), longest_range)))


def _cures(
    case: Case, ships: list[Ship], route: Route, sail: Sail
) -> Iterator[tuple[Ship, list[Obstacle]]]:
    for ship in ships:
        trial = Trial(case, route, ship.name)
        obstacles = misfits(trial)
        of_fuel = fuel_obstacles(trial.after(*(obstacle.change for obstacle in obstacles)), sail)
        if obstacles or of_fuel:
            yield ship, obstacles + (of_fuel or [])


def _effort(obstacles: list[Obstacle]) -> tuple[int, float]:
    return len(obstacles), sum(obstacle.change.size for obstacle in obstacles)


def _or_without_pin(case: Case, obstacle: Obstacle, sail: Sail) -> Obstacle:
    if (route := obstacle.route).pinned_ship:
        cell = cell_of(case, SERVICES, route.name, "ship")
        unpin = Change(f"clear the Ship pinned to {route}", {cell: None})
        if sail(Trial(case, route, None).after(unpin).network):
            return replace(obstacle, alternatives=(*obstacle.alternatives, unpin))
    return obstacle
