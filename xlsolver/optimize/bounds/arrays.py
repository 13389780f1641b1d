"""The ways to serve one route, as arrays. Axes are [option, leg, speed].

In memory the options lie side by side (Fortran's order), because NumPy is several times slower
along a short axis. Arithmetic keeps that order, and so do the functions here.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlsolver.case.network import ROUNDING, Network, Route, Voyage, speed_at
from xlsolver.optimize.model.reserves import Floats, reserves_of

Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
MAX_ARRAY_SIZE = 100_000  # of [option, leg, speed]; the purchase path's tables are far larger


@dataclass(frozen=True)
class Bound:
    """For each option, what a round trip costs at least, and the plan that this suggests."""

    usd: Floats
    speed: Ints  # [option, leg]
    buys: Flags  # [option, call of the bunkering cycle]


class FleetArrays:
    """The ships. A short list of speeds is padded with its last."""

    def __init__(self, network: Network) -> None:
        self.network = network
        ships = network.ships
        widest = max(len(ship.speeds) for ship in ships)
        padded = [ship.speeds + ship.speeds[-1:] * (widest - len(ship.speeds)) for ship in ships]
        self._knots = np.array([[speed.knots for speed in row] for row in padded], float)
        self._fuel_mt_h = np.array([[speed.fuel_mt_h for speed in row] for row in padded], float)
        self._names = np.array([ship.name for ship in ships], object)
        self._count = np.array([ship.count for ship in ships])
        self._capacity_teu = np.array([ship.capacity_teu for ship in ships], float)
        self._draft_m = np.array([ship.draft_m for ship in ships], float)
        self.tank_mt = np.array([ship.tank_mt for ship in ships], float)
        self.cost_usd_h = np.array([ship.cost_usd_h for ship in ships], float)
        self.port_fuel_mt_h = np.array([ship.port_fuel_mt_h for ship in ships], float)
        self.opening_mt = np.array([ship.opening_mt for ship in ships], float)

    def speeds_on(self, route: Route) -> tuple[Floats, Floats]:
        """Knots and tons an hour, by [ship, speed]."""
        if not route.held_kn:
            return self._knots, self._fuel_mt_h
        rates = [[speed_at(route.held_kn, ship.rated).fuel_mt_h] for ship in self.network.ships]
        return np.full((len(rates), 1), route.held_kn, float), np.array(rates, float)

    def options_on(self, route: Route) -> Iterator["RouteArrays"]:
        """What `Route.fleet_sizes` allows, in groups that are alike in offers and spare ships."""
        knots, _ = self.speeds_on(route)
        ship, ships = self._fleet_sizes(route, route.sailed_nm / knots[:, -1] + route.service_h)
        groups = [(np.arange(len(ship)), False)]
        if route.headway_h:
            longest_h = route.sailed_nm / knots[ship, 0] + route.service_h
            has_spare = (ships - 1) * route.headway_h >= longest_h
            groups = [(np.flatnonzero(has_spare == spare), spare) for spare in (False, True)]
        if lifts_mt := sorted({leg.offer.min_lift_mt for leg in route.legs if leg.offer} - {0}):
            fill_mt = self.network.rules.fill_limit * self.tank_mt[ship] + ROUNDING
            lifts_taken = np.searchsorted(lifts_mt, fill_mt, "right")
            groups = [
                (group[lifts_taken[group] == taken], spare)
                for taken in sorted(set(lifts_taken.tolist()))
                for group, spare in groups
            ]
        step = max(1, MAX_ARRAY_SIZE // (len(route.legs) * knots.shape[1]))
        for group, spare in groups:
            for part in (group[start : start + step] for start in range(0, len(group), step)):
                yield RouteArrays(self, route, ship[part], ships[part], spare)

    def _fleet_sizes(self, route: Route, shortest_h: Floats) -> tuple[Ints, Ints]:
        """Each ship that fits, once for each number of them that could serve."""
        fits = (
            (self._count > 0)
            & (self._capacity_teu + ROUNDING >= route.heaviest.load_teu)
            & (self._draft_m <= route.shallowest.max_draft_m)
            & (shortest_h <= route.max_round_trip_h + ROUNDING)
        )
        if route.pinned_ship is not None:
            fits &= self._names == route.pinned_ship
        if not route.headway_h:
            [ship] = fits.nonzero()
            return ship, np.ones(len(ship), np.intp)
        needed = np.ceil(shortest_h / route.headway_h - ROUNDING).astype(np.intp)
        fewest = np.maximum(needed, route.pinned_count or 1)
        most = np.minimum(self._count, route.pinned_count or self._count)
        sizes = np.where(fits, np.maximum(0, most - fewest + 1), 0)
        ship = np.repeat(np.arange(len(sizes)), sizes)
        return ship, fewest[ship] + np.arange(len(ship)) - (sizes.cumsum() - sizes)[ship]


class RouteArrays:
    """An option is a ship and a number of them. All of these see the same offers."""

    def __init__(
        self, fleet: FleetArrays, route: Route, ship: Ints, ships: Ints, has_spare_ship: bool
    ) -> None:
        rules = fleet.network.rules
        self.has_spare_ship = has_spare_ship  # more than even the slowest speed needs
        voyage = Voyage(fleet.network.ships[ship[0]], route, rules)
        self.route, self.rules, self.ship, self.ships = route, rules, ship, ships
        self.offers, self.reserves = voyage.offers, reserves_of(voyage)
        sailed_nm, limit_h, planned_h, service_h = np.array(
            [(leg.sailed_nm, leg.limit_h, leg.planned_h, leg.service_h) for leg in route.legs]
        ).T
        self.holding_usd_mt = rules.holding_usd_mt_h * planned_h  # of a ton, over each leg
        self.tank_mt, self.opening_mt = fleet.tank_mt[ship], fleet.opening_mt[ship]
        self.fill_mt = rules.fill_limit * self.tank_mt

        knots, fuel_mt_h = fleet.speeds_on(route)
        self.hours = (sailed_nm[:, None] / knots.T.take(ship, 1)[:, None]).T
        self.burn_mt = self.hours * fuel_mt_h.T.take(ship, 1)[:, None].T
        self.port_mt = (service_h[:, None] * fleet.port_fuel_mt_h[ship]).T  # without waiting

        # A schedule leaves these hours for sailing and waiting. Without one, nothing waits.
        self.free_h = ships * route.headway_h - route.service_h
        self.waiting_mt_h = fleet.port_fuel_mt_h[ship] * bool(route.headway_h)
        self.most_sailing_h = np.full(len(ship), route.max_round_trip_h - route.service_h)

        # What a round trip costs before any fuel is paid for: by leg and speed, and fixed.
        cost_usd_h = fleet.cost_usd_h[ship]
        self.leg_usd = rules.penalty_usd_h * np.maximum(0, self.hours - limit_h[:, None])
        self.leg_usd += self.holding_usd_mt[:, None] / 2 * self.burn_mt
        if route.headway_h:
            self.fixed_usd = cost_usd_h * ships * route.headway_h
            self.most_sailing_h = np.minimum(self.most_sailing_h, self.free_h)
        else:
            self.fixed_usd = cost_usd_h * route.service_h
            self.leg_usd += cost_usd_h[:, None, None] * self.hours

    def policy_reserve_mt(self, burn_mt: Floats, port_mt: Floats) -> Floats:
        """What the safety-stock policy wants aboard at the end of each leg."""
        reserves = self.reserves
        used_mt = reserves.of_burn @ burn_mt.T + reserves.of_port_fuel @ port_mt.T
        return (used_mt + reserves.of_tank * self.tank_mt).T


def at_speeds(by_speed: Floats, speed: Ints) -> Floats:
    """[option, leg, speed] -> [option, leg]"""
    at_slowest = np.arange(speed.size).reshape(speed.T.shape)
    return by_speed.T.take(at_slowest + speed.size * speed.T).T


def cheapest_speed(by_speed_usd: Floats) -> tuple[Floats, Ints]:
    """`min(-1)` and `argmin(-1)`, which NumPy does slowly over a short axis."""
    least_usd, speeds = by_speed_usd.min(-1), by_speed_usd.shape[-1]
    countdown = np.arange(speeds, 0, -1, dtype=np.uint8)
    first = ((by_speed_usd == least_usd[..., None]) * countdown).max(-1)
    return least_usd, np.subtract(speeds, first, dtype=np.intp)
