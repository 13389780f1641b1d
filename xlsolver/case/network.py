"""A case with every blank filled in and every name resolved: what the model works on."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from datetime import date
from functools import cached_property
from typing import Literal

from xlsolver.case.rows import PortRow
from xlsolver.case.settings import Policy
from xlsolver.words import titled

Period = Literal["cycle", "week", "year"]
ROUNDING = 1e-9  # so that 0.1 + 0.2 TEU fits a ship of 0.3
NOISE_MT = 1e-6  # a gram: less than this is rounding, not fuel


@dataclass(frozen=True)
class Speed:
    knots: float
    fuel_mt_h: float


def speed_at(knots: float, rated: Iterable[Speed]) -> Speed:
    """By the cube law from the nearest rated speed, the slower on a tie."""
    nearest = min(rated, key=lambda speed: (round(abs(speed.knots - knots), 9), speed.knots))
    return Speed(knots, nearest.fuel_mt_h * (knots / nearest.knots) ** 3)


@dataclass(frozen=True)
class Ship:
    """A ship, or a class of `count` like ships."""

    name: str
    capacity_teu: float
    tank_mt: float
    cost_usd_h: float
    count: int
    opening_mt: float  # unused on a repeating cycle, where the solver chooses it
    port_fuel_mt_h: float
    draft_m: float
    speeds: tuple[Speed, ...]  # those the speed policy allows, slowest first
    rated: tuple[Speed, ...]  # those whose fuel was typed
    idle_usd_h: float
    docked: int  # out of `count` for a scenario, but still paid for

    def __str__(self) -> str:
        return titled("Ship", self.name)

    @cached_property
    def design(self) -> "Ship":
        """The ship apart from its name and number. Sister ships have equal designs."""
        return replace(self, name="", count=1, docked=0)


@dataclass(frozen=True)
class Offer:
    """The terms on which a call sells fuel."""

    price_usd_mt: float
    fee_usd: float
    min_lift_mt: float
    max_lift_mt: float
    in_quota: bool = False  # its tons count towards the port's quota


@dataclass(frozen=True)
class Quota:
    """Tons at one port for the plan's period, shared by all routes."""

    port: str
    limit_mt: float
    price_usd_mt: float | None  # None: no more than the limit is sold, at the usual price


@dataclass(frozen=True)
class Leg:
    """The call at `origin` and the passage that follows it."""

    port: PortRow  # of the origin, so that a term can read a new column straight from it
    destination: str
    distance_nm: float
    distance_estimated: bool
    sea_margin: float
    load_teu: float
    planned_h: float
    limit_h: float
    service_h: float  # handling included
    max_draft_m: float
    offer: Offer | None

    @property
    def origin(self) -> str:
        return self.port.port

    @property
    def sailed_nm(self) -> float:
        """The distance through the water, which gives the hours and the burn."""
        return self.distance_nm * (1 + self.sea_margin)

    def sailing_h(self, knots: float) -> float:
        return self.sailed_nm / knots


@dataclass(frozen=True)
class Route:
    name: str
    legs: tuple[Leg, ...]
    frequency_days: float | None  # also when it was given as voyages
    trips_per_period: float  # turns a round trip's figures into the plan's
    voyages_per_year: float | None
    max_round_trip_h: float  # infinite without a limit
    pinned_ship: str | None
    pinned_count: int | None
    first_departure: date | None
    held_kn: float | None = None  # the current plan sails every leg at one speed

    def __str__(self) -> str:
        return titled("Route", self.name)

    def __hash__(self) -> int:
        return self._hash

    def __getstate__(self) -> dict[str, object]:
        """Without what is cached: another process hashes text differently."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def _hash(self) -> int:
        """A search looks a route up thousands of times."""
        return hash(tuple(getattr(self, field.name) for field in fields(self)))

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
    def sailed_nm(self) -> float:
        return sum(leg.sailed_nm for leg in self.legs)

    @cached_property
    def service_h(self) -> float:
        return sum(leg.service_h for leg in self.legs)

    @property
    def headway_h(self) -> float:
        """Hours between departures; 0 without a schedule."""
        return 24 * (self.frequency_days or 0)

    def admits(self, ship: Ship) -> bool:
        """Whether the ship is in service, allowed here, big enough (9) and shallow enough."""
        return (
            ship.count > 0
            and self.pinned_ship in (None, ship.name)
            and ship.capacity_teu + ROUNDING >= self.heaviest.load_teu
            and ship.draft_m <= self.shallowest.max_draft_m
        )

    def speeds_of(self, ship: Ship) -> tuple[Speed, ...]:
        """The speeds that the ship may choose from on this route, slowest first."""
        return (speed_at(self.held_kn, ship.rated),) if self.held_kn else ship.speeds

    def round_trip_h(self, knots: float) -> float:
        """Sailing and service at one speed."""
        return self.sailed_nm / knots + self.service_h

    def ships_needed(self, knots: float) -> int:
        """How many ships keep the frequency at one speed."""
        if not self.headway_h:
            return 1
        return math.ceil(self.round_trip_h(knots) / self.headway_h - ROUNDING)

    def fleet_sizes(self, ship: Ship) -> range:
        """The numbers of such ships that could serve the route, fuel aside."""
        fastest_kn = self.held_kn or ship.speeds[-1].knots
        if (
            not self.admits(ship)
            or self.round_trip_h(fastest_kn) > self.max_round_trip_h + ROUNDING
        ):
            return range(0)
        if not self.frequency_days:
            return range(1, 2)
        fewest = max(self.ships_needed(fastest_kn), self.pinned_count or 1)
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
    longest_cycle: int  # the most round trips that a route may spread its purchases over


@dataclass(frozen=True)
class Voyage:
    """One ship, or class, on one route."""

    ship: Ship
    route: Route
    rules: Rules

    @property
    def fill_mt(self) -> float:
        return self.rules.fill_limit * self.ship.tank_mt

    @property
    def speeds(self) -> tuple[Speed, ...]:
        return self.route.speeds_of(self.ship)

    @cached_property
    def offers(self) -> tuple[Offer | None, ...]:
        """Each call's offer, or None where it sells nothing that this ship can take."""
        return tuple(
            leg.offer if leg.offer and leg.offer.min_lift_mt <= self.fill_mt + ROUNDING else None
            for leg in self.route.legs
        )

    @cached_property
    def sells(self) -> tuple[bool, ...]:
        return tuple(offer is not None for offer in self.offers)


@dataclass(frozen=True)
class Network:
    ships: tuple[Ship, ...]
    routes: tuple[Route, ...]
    rules: Rules
    quotas: tuple[Quota, ...]
    period: Period  # what the plan's costs are for
    period_days: float  # 0 for a cycle
    operating_days: float  # in a year

    @property
    def scheduled(self) -> bool:
        return self.period != "cycle"

    @property
    def periods_per_year(self) -> float:
        """Turns a scheduled plan's figures into a year's."""
        return self.operating_days / self.period_days

    def idle_usd(self, ship: Ship) -> float:
        """What one such ship costs for a period without a route."""
        return ship.idle_usd_h * 24 * self.period_days
