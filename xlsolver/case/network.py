"""A case with every blank filled in and every name resolved: what the model works on."""

import math
from dataclasses import dataclass
from functools import cached_property

from xlsolver.case import derive
from xlsolver.case.case import Case
from xlsolver.case.rows import LegRow, PortRow, ServiceRow, ShipRow, SpeedRow
from xlsolver.case.settings import Policy, Settings
from xlsolver.words import titled

ROUNDING = 1e-9  # so that 0.1 + 0.2 TEU fits a ship of 0.3


@dataclass(frozen=True)
class Speed:
    knots: float
    fuel_mt_h: float


@dataclass(frozen=True)
class Ship:
    name: str
    capacity_teu: float
    tank_mt: float
    cost_usd_h: float
    count: int
    opening_mt: float  # unused on a repeating cycle, where the solver chooses it
    port_fuel_mt_h: float
    draft_m: float
    speeds: tuple[Speed, ...]  # those the speed policy allows, slowest first

    def __str__(self) -> str:
        return titled("Ship", self.name)


@dataclass(frozen=True)
class Offer:
    """The terms on which a call sells fuel."""

    price_usd_mt: float
    fee_usd: float
    min_lift_mt: float
    max_lift_mt: float


@dataclass(frozen=True)
class Leg:
    """The call at `origin` and the passage that follows it."""

    origin: str
    destination: str
    distance_nm: float
    load_teu: float
    planned_h: float
    limit_h: float
    service_h: float
    max_draft_m: float
    offer: Offer | None


@dataclass(frozen=True)
class Route:
    name: str
    legs: tuple[Leg, ...]
    frequency_days: float | None
    pinned_ship: str | None
    pinned_count: int | None

    def __str__(self) -> str:
        return titled("Route", self.name)

    @cached_property
    def heaviest(self) -> Leg:
        return max(self.legs, key=lambda leg: leg.load_teu)

    @cached_property
    def shallowest(self) -> Leg:
        return min(self.legs, key=lambda leg: leg.max_draft_m)

    @cached_property
    def distance_nm(self) -> float:
        return sum(leg.distance_nm for leg in self.legs)

    @cached_property
    def service_h(self) -> float:
        return sum(leg.service_h for leg in self.legs)

    @property
    def headway_h(self) -> float:
        """Hours between departures; 0 without a frequency."""
        return 24 * (self.frequency_days or 0)

    @property
    def trips_per_period(self) -> float:
        """Turns a round trip's figures into the plan's: per week, or per cycle."""
        return 7 / self.frequency_days if self.frequency_days else 1.0

    def admits(self, ship: Ship) -> bool:
        """Whether the ship is in service, allowed here, big enough (9) and shallow enough."""
        return (
            ship.count > 0
            and self.pinned_ship in (None, ship.name)
            and ship.capacity_teu + ROUNDING >= self.heaviest.load_teu
            and ship.draft_m <= self.shallowest.max_draft_m
        )

    def ships_needed(self, knots: float) -> int:
        """How many ships keep the frequency at one speed."""
        if not self.headway_h:
            return 1
        return math.ceil((self.distance_nm / knots + self.service_h) / self.headway_h - ROUNDING)

    def fleet_sizes(self, ship: Ship) -> range:
        """The numbers of such ships that could serve the route, fuel aside."""
        if not self.admits(ship):
            return range(0)
        if not self.headway_h:
            return range(1, 2)
        fewest = max(self.ships_needed(ship.speeds[-1].knots), self.pinned_count or 1)
        return range(fewest, min(ship.count, self.pinned_count or ship.count) + 1)


@dataclass(frozen=True)
class Rules:
    """The settings that bear on what one voyage may do and what it costs."""

    policy: Policy
    safety_factor: float
    static_share: float
    min_reserve_mt: float
    fill_limit: float
    repeating: bool
    holding_usd_mt_h: float
    penalty_usd_h: float
    stock_price_usd_mt: float
    carbon_usd_mt: float  # for a ton of fuel


@dataclass(frozen=True)
class Voyage:
    """One ship, or class, on one route."""

    ship: Ship
    route: Route
    rules: Rules

    @property
    def fill_mt(self) -> float:
        return self.rules.fill_limit * self.ship.tank_mt

    @cached_property
    def offers(self) -> tuple[Offer | None, ...]:
        """Each call's offer, or None where it sells nothing that this ship can take."""
        return tuple(
            leg.offer if leg.offer and leg.offer.min_lift_mt <= self.fill_mt + ROUNDING else None
            for leg in self.route.legs
        )


@dataclass(frozen=True)
class Network:
    ships: tuple[Ship, ...]
    routes: tuple[Route, ...]
    rules: Rules

    @property
    def scheduled(self) -> bool:
        return self.routes[0].frequency_days is not None


def network_of(case: Case) -> Network:
    """The network of a case that has no faults."""
    settings = case.settings
    speeds = derive.grouped(case.speeds, lambda row: row.ship)
    demand = derive.grouped(case.demand, lambda row: row.route)
    ports = {row.port: row for row in case.ports}
    services = {row.route: row for row in case.services}

    routes = []
    for name, rows in derive.grouped(case.legs, lambda row: row.route).items():
        loads = derive.loads_teu(rows, demand.get(name, ()))
        legs = tuple(
            _leg(row, load, ports[row.origin], settings)
            for row, load in zip(rows, loads, strict=True)
        )
        service = services.get(name) or ServiceRow.model_construct(route=name)
        routes.append(Route(name, legs, service.frequency_days, service.ship, service.ships))

    rules = Rules(
        settings.policy,
        settings.safety_factor,
        settings.static_share,
        settings.min_reserve_mt,
        settings.fill_limit,
        settings.repeating,
        derive.holding_usd_mt_h(case),
        settings.penalty_usd_h,
        settings.stock_price_usd_mt,
        settings.carbon_usd_t * settings.co2_t_mt,
    )
    ships = tuple(_ship(row, speeds[row.ship], settings) for row in case.ships)
    return Network(ships, tuple(routes), rules)


def _ship(row: ShipRow, speed_rows: list[SpeedRow], settings: Settings) -> Ship:
    tank_mt = derive.tank_mt(row, settings)
    assert tank_mt is not None
    speeds = [
        Speed(speed.speed_kn, derive.fuel_mt_h(speed, speed_rows))
        for speed in sorted(speed_rows, key=lambda speed: speed.speed_kn)
    ]
    if settings.opening_fuel == "repeating":
        opening_mt = 0.0
    else:
        opening_mt = _typed_or(row.on_board_mt, settings.opening_fuel * tank_mt)
    return Ship(
        row.ship,
        row.capacity_teu,
        tank_mt,
        row.cost_usd_h,
        row.count,
        opening_mt,
        row.port_fuel_mt_h or 0.0,
        row.draft_m or 0.0,
        tuple(speeds[:1] if settings.speed_policy == "slowest" else speeds),
    )


def _leg(row: LegRow, load_teu: float, port: PortRow, settings: Settings) -> Leg:
    planned_h = row.distance_nm / settings.planned_speed_kn  # (29)
    price = row.price_usd_mt or port.price_usd_mt
    offer = None
    if price is not None and port.bunkering:
        max_lift_mt = _typed_or(port.max_lift_mt, math.inf)
        offer = Offer(price, port.fee_usd or 0.0, port.min_lift_mt or 0.0, max_lift_mt)
    return Leg(
        row.origin,
        row.destination,
        row.distance_nm,
        load_teu,
        planned_h,
        _typed_or(row.limit_h, derive.limit_h(planned_h, settings)),
        _typed_or(port.service_h, settings.service_h),
        _typed_or(port.max_draft_m, math.inf),
        offer,
    )


def _typed_or(typed: float | None, otherwise: float) -> float:
    return otherwise if typed is None else typed
