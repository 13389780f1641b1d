"""One ship on one route, to try changes on. Whether they work is for the model to say."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from xlsolver.case import derive
from xlsolver.case.case import Case
from xlsolver.case.cell_changes import Change, held_at, with_changes
from xlsolver.case.network import Network, Route, Voyage
from xlsolver.case.resolve import network_of
from xlsolver.case.rows import PortRow, ShipRow
from xlsolver.plan.plan import RoutePlan

Sail = Callable[[Network], RoutePlan | None]  # any plan for a network of one route, if it has one
_FOLLOWS = "Another obstacle follows."


@dataclass(frozen=True)
class Obstacle:
    """Why a route cannot be sailed, the change that removes it, and other changes that would."""

    route: Route
    what: str
    change: Change
    alternatives: tuple[Change, ...] = ()

    def following(self) -> "Obstacle":
        """Marked as met only once the obstacles before it are removed."""
        return replace(self, what=f"{_FOLLOWS} {self.what.removeprefix(_FOLLOWS).lstrip()}")


@dataclass(frozen=True)
class Trial:
    case: Case  # the whole case, so that its rows still lead to their cells
    route: Route  # as it was before any change
    ship: str | None  # None: the whole fleet

    def after(self, *changes: Change) -> "Trial":
        return replace(self, case=with_changes(self.case, changes))

    @cached_property
    def network(self) -> Network:
        case, name = self.case, self.route.name
        ports = {leg.origin for leg in self.route.legs}
        part = {
            "ships": tuple(self._afloat(row) for row in case.ships if self._is_tried(row.ship)),
            "speeds": tuple(row for row in case.speeds if self._is_tried(row.ship)),
            "ports": tuple(_without_quota(row) for row in case.ports if row.port in ports),
            "legs": tuple(row for row in case.legs if row.route == name),
            "demand": tuple(row for row in case.demand if row.route == name),
            "services": tuple(row for row in case.services if row.route == name),
        }
        return held_at(network_of(case.model_copy(update=part)), {name: self.route.held_kn})

    @cached_property
    def voyage(self) -> Voyage:
        return Voyage(self.network.ships[0], self.network.routes[0], self.network.rules)

    def _is_tried(self, ship: str) -> bool:
        return self.ship in (None, ship)

    def _afloat(self, ship: ShipRow) -> ShipRow:
        """Fuel on board and the tank are tried apart, but one cannot exceed the other."""
        tank_mt = derive.tank_mt(ship, self.case.settings)
        if tank_mt and (ship.on_board_mt or 0) > tank_mt:
            return ship.model_copy(update={"on_board_mt": tank_mt})
        return ship


def _without_quota(port: PortRow) -> PortRow:
    """Quotas are shared by routes, and have their own explanation. One of 0 closes the port."""
    if not port.quota_mt_year:
        return port
    return port.model_copy(update={"quota_mt_year": None, "quota_price_usd_mt": None})
