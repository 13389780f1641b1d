"""What a plan is: the decisions, and every figure that follows from them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Literal

from xlsolver.case.case import Case
from xlsolver.case.network import Leg, Network, Offer, Speed, Voyage


@dataclass(frozen=True)
class Decisions:
    """All that a solver is trusted to give for one route."""

    voyage: Voyage
    ships: int
    speeds: tuple[Speed, ...]
    bought_mt: tuple[float, ...]
    opening_mt: float


@dataclass(frozen=True)
class Costs:
    """USD per cycle, or per week when routes have frequencies."""

    operating: float
    bunkering: float
    holding: float
    penalty: float
    carbon: float
    stock: float

    @property
    def total(self) -> float:
        return math.fsum(getattr(self, name) for name in COMPONENTS)

    def __sub__(self, other: "Costs") -> "Costs":
        return Costs(*(getattr(self, name) - getattr(other, name) for name in COMPONENTS))

    @staticmethod
    def sum(parts: Iterable["Costs"]) -> "Costs":
        parts = list(parts)
        return Costs(*(math.fsum(getattr(part, name) for part in parts) for name in COMPONENTS))


COMPONENTS = tuple(field.name for field in fields(Costs))


@dataclass(frozen=True)
class SailedLeg:
    """One call and the passage after it. Times run from arrival at the first port."""

    leg: Leg
    offer: Offer | None
    speed: Speed
    departure_h: float
    sailing_h: float
    start_mt: float  # aboard on reaching the origin
    bought_mt: float
    port_fuel_mt: float
    burn_mt: float
    rest_mt: float  # used from the destination on to the next selling call
    reserve_mt: float  # due aboard at the destination

    @property
    def arrival_h(self) -> float:
        return self.departure_h + self.sailing_h

    @property
    def late_h(self) -> float:
        late_h = self.sailing_h - self.leg.limit_h
        return late_h if late_h > 1e-9 else 0.0

    @property
    def used_mt(self) -> float:
        return self.port_fuel_mt + self.burn_mt

    @property
    def departure_mt(self) -> float:
        return self.start_mt + self.bought_mt - self.port_fuel_mt

    @property
    def arrival_mt(self) -> float:
        return self.departure_mt - self.burn_mt

    @property
    def purchase_usd(self) -> float:
        if not (self.offer and self.bought_mt):
            return 0.0
        return self.offer.price_usd_mt * self.bought_mt + self.offer.fee_usd


@dataclass(frozen=True)
class Stretch:
    """From one chance to buy fuel to the next."""

    first_leg: int
    origin: str
    destination: str
    used_mt: float
    arrival_mt: float

    @property
    def margin(self) -> float:
        """How far burn may run over plan before the tank is dry."""
        return max(0.0, self.arrival_mt) / self.used_mt


@dataclass(frozen=True)
class RoutePlan:
    """One round trip. Only `costs` is scaled to the plan's period."""

    decisions: Decisions
    legs: tuple[SailedLeg, ...]
    stretches: tuple[Stretch, ...]
    waiting_h: float
    costs: Costs

    @property
    def voyage(self) -> Voyage:
        return self.decisions.voyage

    @property
    def round_trip_h(self) -> float:
        """Sailing and service, without the waiting."""
        return self.legs[-1].arrival_h - self.waiting_h

    @property
    def thinnest(self) -> Stretch:
        return min(self.stretches, key=lambda stretch: stretch.margin)

    def per_period(self, figure: Literal["bought_mt", "used_mt", "late_h"]) -> float:
        per_trip = math.fsum(getattr(leg, figure) for leg in self.legs)
        return per_trip * self.voyage.route.trips_per_period


@dataclass(frozen=True)
class Search:
    """How a plan was found, and how far from the best it can be."""

    status: Literal["optimal", "feasible"]
    gap: float
    solver: str
    solver_runs: int
    method: str
    seconds: float


@dataclass(frozen=True, repr=False)
class Plan:
    """An audited plan. `status`, `gap` and `costs` are public; `tables` gives the rest."""

    case: Case
    network: Network
    routes: tuple[RoutePlan, ...]
    search: Search

    def __repr__(self) -> str:
        return f"<Plan: {self.status}, USD {self.costs.total:,.0f} per {self.period}>"

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return self.search.status

    @property
    def gap(self) -> float:
        return self.search.gap

    @cached_property
    def costs(self) -> Costs:
        return Costs.sum(route.costs for route in self.routes)

    @property
    def period(self) -> str:
        return "week" if self.network.scheduled else "cycle"

    @property
    def components(self) -> tuple[str, ...]:
        """The costs worth showing: carbon and stock only when they are priced."""
        settings = self.case.settings
        priced = {"carbon": settings.carbon_usd_t, "stock": settings.stock_price_usd_mt}
        return tuple(name for name in COMPONENTS if priced.get(name, True))

    @property
    def thinnest(self) -> RoutePlan:
        return min(self.routes, key=lambda route: route.thinnest.margin)

    @property
    def co2_t(self) -> float:
        return self.per_period("used_mt") * self.case.settings.co2_t_mt

    def per_period(self, figure: Literal["bought_mt", "used_mt", "late_h"]) -> float:
        return math.fsum(route.per_period(figure) for route in self.routes)
