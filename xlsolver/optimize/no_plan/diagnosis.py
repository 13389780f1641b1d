"""Why no plan exists: first the routes no ship can sail, then the routes that compete."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlsolver.case.case import Case
from xlsolver.case.network import Network, Route, Ship
from xlsolver.optimize.no_plan.tight_quotas import tight_quotas
from xlsolver.optimize.no_plan.unserved import unserved
from xlsolver.optimize.search.cache import Voyages
from xlsolver.optimize.search.decomposed import Decomposition
from xlsolver.optimize.solvers.clock import Clock, solver_error
from xlsolver.problems import Problem
from xlsolver.words import counted, listed

ANY_PLAN_GAP = 0.5  # only whether a voyage can be sailed matters here


def explain(case: Case, network: Network, voyages: Voyages, clock: Clock) -> list[Problem]:
    search = Decomposition(network, voyages, ANY_PLAN_GAP, clock)  # it takes no heed of quotas
    if search.search(clock, keep={}):
        if problems := tight_quotas(case, network, voyages, clock):
            return problems
        raise solver_error("The solver says no plan exists, but one does.")
    needs = _fewest_ships(search, clock)
    stranded = (route for route, need in zip(network.routes, needs, strict=True) if not need)
    problems = [problem for route in stranded for problem in unserved(network, route)]
    problems += _competition(network, {r: need for r, need in enumerate(needs) if need})
    if problems:
        return problems
    # Each group of routes has ships enough in sum, but they do not divide into whole services.
    demands = [
        f"{route} needs "
        + listed((f"{m} of {network.ships[k]}" for k, m in need.items()), "or", most=6)
        for route, need in zip(network.routes, needs, strict=True)
    ]
    what = f"The fleet cannot be split to keep every frequency: {listed(demands, most=20)}."
    return [Problem(what, "Raise a Count, or allow more days between departures.")]


def _fewest_ships(search: Decomposition, clock: Clock) -> list[dict[int, int]]:
    """For each route, the classes that may serve it and how few of each.

    One option of each route is proven to work; the rest have merely not been ruled out.
    """
    options, needs = search.options, []
    for r in range(len(search.network.routes)):
        on_route = np.flatnonzero(options.route == r).tolist()
        for option in on_route:
            options.settle([option], clock)
            if np.isfinite(options.floor_usd[option]):
                break
        fewest: dict[str, int] = {}
        for option in on_route:
            if np.isfinite(options.floor_usd[option]):
                task = options.task(option)
                name = task.voyage.ship.name
                fewest[name] = min(task.ships, fewest.get(name, task.ships))
        classes = (search.sisters.class_of(ship.name) for ship in search.network.ships)
        needs.append({k: fewest[c.name] for k, c in enumerate(classes) if c and c.name in fewest})
    return needs


def _competition(network: Network, needs: dict[int, dict[int, int]]) -> Iterator[Problem]:
    """Groups of routes that need more ships than all their candidates can supply."""
    spare = [ship.count for ship in network.ships]
    holders: list[list[int]] = [[] for _ in network.ships]
    reported: set[int] = set()
    for r, need in needs.items():
        for _ in range(min(need.values())):
            rivals = _find_ship(r, needs, spare, holders)
            if rivals and r not in reported:
                ships = {k for rival in rivals for k in needs[rival]}
                group = [other for other in needs if ships.issuperset(needs[other])]
                reported.update(group)
                wanted = sum(min(needs[other].values()) for other in group)
                yield _crowded([network.routes[i] for i in group], network, sorted(ships), wanted)


def _find_ship(
    route: int, needs: dict[int, dict[int, int]], spare: list[int], holders: list[list[int]]
) -> list[int]:
    """Give a route one more ship, moving others along. If that fails, the routes in its way."""
    wanted_by: dict[int, int] = {}
    gives_up: dict[int, int | None] = {route: None}
    queue = [route]
    for r in queue:
        for k in needs[r].keys() - wanted_by.keys():
            wanted_by[k] = r
            if spare[k]:
                spare[k] -= 1
                while True:
                    holders[k].append(taker := wanted_by[k])
                    if (freed := gives_up[taker]) is None:
                        return []
                    holders[k := freed].remove(taker)
            for holder in holders[k]:
                if holder not in gives_up:
                    gives_up[holder] = k
                    queue.append(holder)
    return queue


def _crowded(routes: list[Route], network: Network, classes: list[int], wanted: int) -> Problem:
    ships = [network.ships[k] for k in classes]
    available = sum(ship.count for ship in ships)
    need = "one of " if len(ships) > 1 else ""
    return Problem(
        f"{_plural(routes, 'Route')} {'both' if len(routes) == 2 else 'all'} need "
        f"{need}{_plural(ships, 'Ship')}: at least {wanted} ships, and the fleet has {available}.",
        f"Add {counted(wanted - available, 'ship')} that can sail one of these routes, or ease "
        "the load, draft, fuel, pin or frequency that rules the other ships out.",
    )


def _plural(things: Sequence[Route | Ship], kind: str) -> str:
    """'Routes 1, 4 and 5' where every name starts with its kind."""
    names = [str(thing) for thing in things]
    if len(names) > 1 and all(name.startswith(f"{kind} ") for name in names):
        return f"{kind}s {listed(name.removeprefix(f'{kind} ') for name in names)}"
    return listed(names)
