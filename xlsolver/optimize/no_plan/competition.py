"""Routes that can each be sailed, but not all at once: the fleet has too few ships for them."""

from collections import Counter

from xlsolver.case.case import SHIPS, Case
from xlsolver.case.cell_changes import Change, cell_of
from xlsolver.case.network import Network, Route, Ship
from xlsolver.optimize.no_plan.trial import Obstacle
from xlsolver.words import counted, figure, listed, named_together

# By route, the classes that may serve it and how few of each, all as positions in the network.
# A route's first class is proven to work; the rest have merely not been ruled out.
Needs = dict[int, dict[int, int]]


class Matching:
    """A maximum bipartite matching of ships to routes, by augmenting paths (Kuhn's algorithm).

    Where a route gets no ship, the routes that its search reached need more ships than all their
    classes have. By Hall's theorem, that proves that there is no plan.
    """

    def __init__(self, network: Network, needs: Needs) -> None:
        self.network, self.needs = network, needs
        self._unused = [ship.count for ship in network.ships]
        self._holders: list[list[int]] = [[] for _ in network.ships]
        self.lacking: list[tuple[int, frozenset[int]]] = []  # a route, and the classes it reached
        for r, need in needs.items():
            for _ in range(min(need.values())):
                if classes := self._augment(r):
                    self.lacking.append((r, classes))

    def spare_ships(self) -> set[Ship]:
        """Classes with a ship unused, or with one whose route could take such a ship instead."""
        spare: set[int] = set()
        more = {k for k, unused in enumerate(self._unused) if unused}
        while more:
            spare |= more
            more = {
                k
                for k, routes in enumerate(self._holders)
                if k not in spare and any(not spare.isdisjoint(self.needs[r]) for r in routes)
            }
        return {self.network.ships[k] for k in spare}

    def _augment(self, route: int) -> frozenset[int]:
        """Give a route one more ship, moving others along. If that fails, the classes tried."""
        wanted_by: dict[int, int] = {}
        gives_up: dict[int, int | None] = {route: None}
        queue = [route]
        for r in queue:
            for k in self.needs[r].keys() - wanted_by.keys():
                wanted_by[k] = r
                if self._unused[k]:
                    self._unused[k] -= 1
                    while True:
                        self._holders[k].append(taker := wanted_by[k])
                        if (freed := gives_up[taker]) is None:
                            return frozenset()
                        self._holders[k := freed].remove(taker)
                for holder in self._holders[k]:
                    if holder not in gives_up:
                        gives_up[holder] = k
                        queue.append(holder)
        return frozenset(wanted_by)


def crowds(case: Case, matching: Matching) -> list[Obstacle]:
    """Groups of routes that need more ships than all their classes can supply."""
    network, needs = matching.network, matching.needs
    groups: list[set[int]] = []  # of classes; two that share one are one shortage
    for _, classes in matching.lacking:
        joined = set(classes).union(*(group for group in groups if group & classes))
        groups = [*(group for group in groups if not group & classes), joined]

    obstacles = []
    for group in groups:
        rivals = (r for r, need in needs.items() if group.issuperset(need))
        wanted = {network.routes[r]: min(needs[r].values()) for r in rivals}
        what = _shortage(network, wanted, [network.ships[k] for k in sorted(group)])
        lacking = [r for r, classes in matching.lacking if group & classes]
        obstacles += _more_ships(case, network, what, [(r, next(iter(needs[r]))) for r in lacking])
    return obstacles


def uneven_split(case: Case, network: Network, needs: Needs) -> list[Obstacle]:
    """Ships enough in sum, which do not divide into whole services. The advice is first-fit."""
    unused = [ship.count for ship in network.ships]
    extra: list[tuple[int, int]] = []
    for r in sorted(needs, key=lambda r: len(needs[r])):
        need = needs[r]
        k = next((k for k in need if need[k] <= unused[k]), next(iter(need)))
        extra += [(r, k)] * (need[k] - unused[k])
        unused[k] = max(0, unused[k] - need[k])
    demands = [
        f"{network.routes[r]} needs "
        + listed((f"{m} of {network.ships[k]}" for k, m in need.items()), "or", most=6)
        for r, need in needs.items()
    ]
    what = f"The fleet cannot be split to keep every frequency: {listed(demands, most=20)}."
    return _more_ships(case, network, what, extra)


def _shortage(network: Network, wanted: dict[Route, int], ships: list[Ship]) -> str:
    names = named_together("Route", wanted)
    figures = (
        f"at least {sum(wanted.values())} ships, and the fleet has {sum(s.count for s in ships)}"
    )
    if len(ships) == len(network.ships):
        sentences = [f"{names} need {figures}."]
    else:
        sentences = [
            f"{names} {'both' if len(wanted) == 2 else 'all'} need "
            f"{'one of ' if len(ships) > 1 else ''}{named_together('Ship', ships)}: {figures}."
        ]
        if not all(route.pinned_ship for route in wanted):
            sentences.append(
                "The others are out of service, or ruled out by load, draft, fuel, pin or time."
            )
    sentences += (
        f"{route} needs {count} at its current speed of {figure(route.held_kn)} kn."
        for route, count in wanted.items()
        if route.held_kn and count > 1
    )
    return " ".join(sentences)


def _more_ships(
    case: Case, network: Network, what: str, extra: list[tuple[int, int]]
) -> list[Obstacle]:
    """`extra` has a route and a class for each ship to add."""
    obstacles: list[Obstacle] = []
    for k, added in Counter(k for _, k in extra).items():
        ship = network.ships[k]
        routes = [network.routes[r] for r, other in extra if other == k]
        count = ship.count + added
        clause = f"add {counted(added, 'ship')}: raise the Count of {ship} to {count}"
        change = Change(clause, {cell_of(case, SHIPS, ship.name, "count"): count}, count)
        also = f"More ships are also needed for {named_together('Route', routes)}."
        obstacles.append(Obstacle(routes[0], also if obstacles else what, change))
    return obstacles
