"""The inputs that can keep a ship from being fuelled, each with the values to try for it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from xlsolver.case.case import PORTS, ROUTES, SHIPS
from xlsolver.case.cell_changes import (
    LONGEST_CYCLE,
    Cell,
    Change,
    cell_of,
    fuel_change,
    longer_bunkering_cycle,
    setting,
)
from xlsolver.case.columns import fields_of
from xlsolver.case.rows import PortRow
from xlsolver.case.settings import Settings
from xlsolver.optimize.no_plan.fit import longer_round_trip, rarer_departures
from xlsolver.optimize.no_plan.shortage import Shortfall
from xlsolver.optimize.no_plan.trial import Trial
from xlsolver.plan.plan import RoutePlan

ANY_PRICE_USD_MT = 1_000.0  # only whether a port sells matters here
Explain = Callable[[Change, RoutePlan], str]  # the obstacle, from a plan made once it is removed


@dataclass(frozen=True)
class Lever:
    """One input. `change` makes a change from each of `values`, which start with the smallest."""

    values: Sequence[Any]
    change: Callable[[Any], Change]
    explain: Explain

    @property
    def furthest(self) -> Change:
        return self.change(self.values[-1])


class Levers:
    """The levers of a ship that fits its route."""

    def __init__(self, trial: Trial) -> None:
        self._trial, self._case, self._why = trial, trial.case, Shortfall(trial)
        self._route, self._ship = trial.voyage.route, trial.voyage.ship
        self._rules = trial.voyage.rules
        self._ports = list(dict.fromkeys(leg.port for leg in self._route.legs))
        self._selling = list(dict.fromkeys(leg.port for leg in self._route.legs if leg.offer))
        self._static_share = self._rules.static_share if self._rules.policy == "static" else 0.0

    def by_likelihood(self) -> list[Lever]:
        """The likeliest cause first. Less reserve is offered only if it looks like a slip."""
        reserve_mt = max(self._rules.min_reserve_mt, self._static_share * self._ship.tank_mt)
        reserve_is_odd = reserve_mt > self._trial.voyage.fill_mt / 2
        starts_dry = not self._route.legs[0].offer
        levers = (
            *self._closed_ports(priced=True),
            *self._bunkering_cycle(),
            *(self._reserves() if reserve_is_odd else ()),
            *(self._opening_fuel() if starts_dry else ()),
            *self._minimum_lifts(self._selling),
            *self._maximum_lifts(self._selling),
            *self._fill_limit(),
            *self._tank(),
            *self._more_time(),
            *self._closed_ports(priced=False),
        )
        return [lever for lever in levers if lever.values]

    def by_reluctance(self) -> list[Lever]:
        """For when no one change is enough. The change to avoid most comes first."""
        levers = (
            *self._reserves(),
            *self._closed_ports(priced=False),
            *self._fill_limit(),
            *self._tank(),
            *self._fuel_on_board(self._ample_tank_mt),
            *self._maximum_lifts(self._ports),
            *self._minimum_lifts(self._ports),
            *self._closed_ports(priced=True),
        )
        return [lever for lever in levers if lever.values]

    def _closed_ports(self, priced: bool) -> Iterator[Lever]:
        """`priced`: those that have a price, and sell nothing for another reason."""
        rows = (i for i, row in enumerate(self._case.legs) if row.route == self._route.name)
        closed = (
            (i, leg.port) for i, leg in zip(rows, self._route.legs, strict=True) if not leg.offer
        )
        openings = [(port, self._opening(i, port)) for i, port in closed]
        for cell, (port, change) in {pair[1].cell: pair for pair in openings}.items():
            if priced != (cell.field == "price_usd_mt"):
                yield _switch(change, partial(self._why.closed_port, port))

    def _opening(self, leg_row: int, port: PortRow) -> Change:
        """All that it takes to make one call sell."""
        name, own_price = port.port, self._case.legs[leg_row].price_usd_mt
        cell = partial(cell_of, self._case, PORTS, name)
        steps: list[tuple[str, Cell, object]] = []
        if own_price == 0:
            price_cell = Cell(ROUTES, leg_row, "price_usd_mt")
            steps.append((f"give this call at {name} a Bunker price", price_cell, ANY_PRICE_USD_MT))
        elif not (own_price or port.price_usd_mt):
            steps.append((f"give {name} a Bunker price", cell("price_usd_mt"), ANY_PRICE_USD_MT))
        if not port.bunkering:
            steps.append((f"switch {name} on: set its Bunkering to yes", cell("bunkering"), True))
        if port.quota_mt_year == 0 and port.quota_price_usd_mt is None:
            steps.append((f"clear the Quota of {name}", cell("quota_mt_year"), None))
        clause = ", and ".join(clause for clause, *_ in steps)
        return Change(clause, {cell: value for _, cell, value in steps})

    def _bunkering_cycle(self) -> Iterator[Lever]:
        if self._rules.repeating and any(port.min_lift_mt for port in self._selling):
            longer = range(self._rules.longest_cycle + 1, LONGEST_CYCLE + 1)
            yield Lever(longer, longer_bunkering_cycle, self._why.minimum_lift)

    def _opening_fuel(self) -> Iterator[Lever]:
        yield from self._fuel_on_board(self._ship.tank_mt)
        if not self._rules.repeating:
            change = Change("set Opening fuel to repeating", {setting("opening_fuel"): "repeating"})
            yield _switch(change, self._why.opening_fuel)

    def _fuel_on_board(self, most_mt: float) -> Iterator[Lever]:
        if not self._rules.repeating:
            cell = cell_of(self._case, SHIPS, self._ship.name, "on_board_mt")
            name = f"the Fuel on board of {self._ship}"
            yield self._tons(cell, name, self._ship.opening_mt, most_mt, self._why.opening_fuel)

    def _minimum_lifts(self, ports: list[PortRow]) -> Iterator[Lever]:
        for port in ports:
            cell = cell_of(self._case, PORTS, port.port, "min_lift_mt")
            name = f"the Minimum lift at {port.port}"
            yield self._tons(cell, name, port.min_lift_mt or 0, 0, self._why.minimum_lift)

    def _maximum_lifts(self, ports: list[PortRow]) -> Iterator[Lever]:
        for port in ports:
            if port.max_lift_mt is not None and port.max_lift_mt < self._ample_tank_mt:
                cell = cell_of(self._case, PORTS, port.port, "max_lift_mt")
                name = f"the Maximum lift at {port.port}"
                why = partial(self._why.maximum_lift, port)
                yield self._tons(cell, name, port.max_lift_mt, self._ample_tank_mt, why)

    def _tank(self) -> Iterator[Lever]:
        cell = cell_of(self._case, SHIPS, self._ship.name, "tank_mt")
        name = f"the Tank of {self._ship}"
        yield self._tons(cell, name, self._ship.tank_mt, self._ample_tank_mt, self._why.tank)

    def _fill_limit(self) -> Iterator[Lever]:
        yield _share("fill_limit", self._rules.fill_limit, 1, self._why.fill_limit)

    def _reserves(self) -> Iterator[Lever]:
        cell, least_mt = setting("min_reserve_mt"), self._rules.min_reserve_mt
        yield self._tons(cell, "the Minimum reserve", least_mt, 0, self._why.minimum_reserve)
        yield _share("static_share", self._static_share, 0, self._why.static_reserve)

    def _more_time(self) -> Iterator[Lever]:
        """Time to sail more slowly, and so to burn less."""
        route, why = self._route, self._why.haste
        slowest_days = route.round_trip_h(self._trial.voyage.speeds[0].knots) / 24
        if route.max_round_trip_h / 24 < slowest_days:
            days = _steps(route.max_round_trip_h / 24, slowest_days, 10)
            yield Lever(days, partial(longer_round_trip, self._trial), why)
        apart_days = slowest_days / (route.pinned_count or self._ship.count)
        if 0 < route.headway_h / 24 < apart_days:
            days = _steps(route.headway_h / 24, apart_days, 10)
            yield Lever(days, partial(rarer_departures, self._trial), why)

    def _tons(self, cell: Cell, name: str, now_mt: float, end_mt: float, why: Explain) -> Lever:
        change = partial(fuel_change, self._case, cell, name, now_mt)
        return Lever(_steps(now_mt, end_mt, 10), change, why)

    @property
    def _ample_tank_mt(self) -> float:
        """Enough for a whole round trip at its thirstiest. Far more would upset the solver."""
        route, ship, rules, speeds = self._route, self._ship, self._rules, self._trial.voyage.speeds
        hours = route.round_trip_h(speeds[0].knots)
        hours += route.headway_h * (route.pinned_count or 1)
        trip_mt = hours * (max(speed.fuel_mt_h for speed in speeds) + ship.port_fuel_mt_h)
        lift_mt = max(port.min_lift_mt or 0 for port in self._ports)
        needed_mt = (2 + rules.safety_factor) * trip_mt + lift_mt + rules.min_reserve_mt
        return max(ship.tank_mt, needed_mt / max(0.05, rules.fill_limit - self._static_share))


def _switch(change: Change, why: Explain) -> Lever:
    return Lever([change], lambda change: change, why)


def _share(field: str, now: float, end: float, why: Explain) -> Lever:
    def change(share: float) -> Change:
        title = fields_of(Settings)[field].column.title
        clause = f"{'raise' if share > now else 'lower'} the {title} to {share:.0%}"
        return Change(clause, {setting(field): share}, abs(share - now))

    return Lever(_steps(now, end, 100), change, why)


def _steps(start: float, end: float, per_unit: int) -> list[float]:
    """The round figures after `start`, up or down to `end`: advice names only what was tried."""
    sign = 1 if end > start else -1
    first = math.floor(round(sign * start * per_unit, 6)) + 1
    last = math.ceil(round(sign * end * per_unit, 6)) if end != start else first - 1
    return [sign * step / per_unit + 0.0 for step in range(first, last + 1)]
