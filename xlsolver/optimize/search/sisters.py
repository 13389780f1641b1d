"""Sister ships on separate rows: searched as one class, and named afterwards."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from xlsolver.case.derive import grouped
from xlsolver.case.network import Network, Ship
from xlsolver.plan.plan import RoutePlan

Keep = Mapping[str, str]  # by route's name: the ship that it had, and keeps on a tie


class Sisters:
    def __init__(self, network: Network) -> None:
        pinned = {route.pinned_ship for route in network.routes}
        classes: dict[object, list[Ship]] = {}
        for ship in network.ships:
            # A scheduled route takes all its ships from one row, so only single ships can merge.
            apart = ship.name in pinned or not ship.count or (network.scheduled and ship.count > 1)
            classes.setdefault(ship.name if apart else ship.design, []).append(ship)
        self._members = {ship.name: rows for rows in classes.values() for ship in rows}
        merged = tuple(map(_as_one, classes.values()))
        self._classes = {row.name: ship for ship in merged for row in self._members[ship.name]}
        self.network = replace(network, ships=merged)
        # The most that one route may take of each merged class: what one row has.
        self.most_on_a_route = [max(ship.count for ship in rows) for rows in classes.values()]

    def class_of(self, ship_name: str | None) -> Ship | None:
        """What a ship is part of in the merged network."""
        return self._classes.get(ship_name or "")

    def classes_like(self, ship: Ship) -> list[int]:
        """The places, in the merged network, of all classes of its design."""
        return self._by_design.get(ship.design, [])

    @cached_property
    def _by_design(self) -> dict[Ship, list[int]]:
        ships = self.network.ships
        return grouped(range(len(ships)), lambda k: ships[k].design)

    def named(self, routes: Sequence[RoutePlan], keep: Keep) -> tuple[RoutePlan, ...]:
        """Each route gets the sister that it had or, failing that, the first that is free."""
        if len(self.network.ships) == len(self._members):
            return tuple(routes)
        taken: Counter[str] = Counter()
        named: dict[int, RoutePlan] = {}
        for keeping in (True, False):
            for r, plan in enumerate(routes):
                for ship in () if r in named else self._members[plan.voyage.ship.name]:
                    wanted = not keeping or keep.get(plan.voyage.route.name) == ship.name
                    if wanted and taken[ship.name] < ship.count:
                        taken[ship.name] += plan.decisions.ships
                        named[r] = plan.sailed_by(ship)
                        break
        return tuple(named.get(r, plan) for r, plan in enumerate(routes))


def _as_one(rows: Sequence[Ship]) -> Ship:
    if len(rows) == 1:
        return rows[0]
    return replace(rows[0], count=sum(s.count for s in rows), docked=sum(s.docked for s in rows))
