"""What a plan is: the decisions, and every figure that follows from them."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from xlsolver.case.case import Case
from xlsolver.case.network import Network, Quota, Ship, Speed, Voyage
from xlsolver.plan.costs import COST_LINES, Costs
from xlsolver.plan.legs import SailedLeg, Stretch

Figure = Literal["bought_mt", "used_mt", "late_h", "quota_mt"]
Ending = Literal["finished", "time_limit", "stopped", "solver_failed"]


@dataclass(frozen=True)
class Decisions:
    """All that a solver is trusted to give for one route."""

    voyage: Voyage
    ships: int
    speeds: tuple[Speed, ...]  # one for each leg, the same on every round trip
    bought_mt: tuple[float, ...]  # one for each call of each round trip of the bunkering cycle
    opening_mt: float

    @property
    def bunkering_cycle(self) -> int:
        return len(self.bought_mt) // len(self.speeds)


@dataclass(frozen=True)
class RoutePlan:
    """One bunkering cycle of a route. Only `costs` is scaled to the plan's period."""

    decisions: Decisions
    round_trips: tuple[tuple[SailedLeg, ...], ...]
    stretches: tuple[Stretch, ...]
    waiting_h: float  # on each round trip
    costs: Costs

    @cached_property
    def voyage(self) -> Voyage:
        return self.decisions.voyage

    @property
    def bunkering_cycle(self) -> int:
        return len(self.round_trips)

    @property
    def legs(self) -> tuple[SailedLeg, ...]:
        """The first round trip, which is the one that buys most."""
        return self.round_trips[0]

    @cached_property
    def cycle_legs(self) -> tuple[SailedLeg, ...]:
        """All the round trips, end to end."""
        return tuple(leg for round_trip in self.round_trips for leg in round_trip)

    @property
    def round_trip_h(self) -> float:
        """Sailing and service, without the waiting."""
        return self.legs[-1].arrival_h - self.waiting_h

    @cached_property
    def thinnest(self) -> Stretch:
        return min(self.stretches, key=lambda stretch: stretch.margin)

    @property
    def cycles_per_period(self) -> float:
        """Turns a sum over `cycle_legs` into a figure for the plan's period."""
        return self.voyage.route.trips_per_period / self.bunkering_cycle

    def sailed_by(self, sister: Ship) -> "RoutePlan":
        """The same plan for a ship of the same design."""
        if sister is self.voyage.ship:
            return self
        assert sister.design == self.voyage.ship.design
        voyage = replace(self.voyage, ship=sister)
        return replace(self, decisions=replace(self.decisions, voyage=voyage))

    def per_period(self, figure: Figure) -> float:
        return math.fsum(getattr(leg, figure) for leg in self.cycle_legs) * self.cycles_per_period


@dataclass(frozen=True)
class QuotaUse:
    """A quota and what the plan does with it, for the plan's period."""

    quota: Quota
    bought_mt: float  # at the port, inside the quota or not
    used_mt: float
    saving_usd: float


@dataclass(frozen=True)
class Search:
    """How a plan was found, and how far from the best it can be."""

    status: Literal["optimal", "feasible"]
    gap: float
    solver: str
    solver_runs: int
    method: str
    seconds: float
    ending: Ending = "finished"
    solver_failure: str = ""  # a sentence; a plan can outlive a crash, and even be optimal
    scarcity_usd_mt: Mapping[str, float] = field(default_factory=dict, compare=False)  # by quota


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
        return whole_costs(self.network, self.routes)

    @property
    def period(self) -> str:
        return self.network.period

    @cached_property
    def components(self) -> tuple[str, ...]:
        """The keys of the cost lines worth showing."""
        return tuple(
            line.key for line in COST_LINES if self.costs[line.key] or line.is_set(self.case)
        )

    @property
    def ships_by_route(self) -> dict[str, str]:
        return {route.voyage.route.name: route.voyage.ship.name for route in self.routes}

    @cached_property
    def quotas(self) -> tuple[QuotaUse, ...]:
        def use(quota: Quota) -> QuotaUse:
            calls = [
                (sailed, route.cycles_per_period)
                for route in self.routes
                for sailed in route.cycle_legs
                if sailed.leg.origin == quota.port
            ]
            return QuotaUse(
                quota,
                math.fsum(sailed.bought_mt * times for sailed, times in calls),
                math.fsum(sailed.quota_mt * times for sailed, times in calls),
                math.fsum(sailed.quota_saving_usd * times for sailed, times in calls),
            )

        return tuple(map(use, self.network.quotas))

    @property
    def thinnest(self) -> RoutePlan:
        return min(self.routes, key=lambda route: route.thinnest.margin)

    @property
    def co2_t(self) -> float:
        return self.per_period("used_mt") * self.case.settings.co2_t_mt

    def per_period(self, figure: Figure) -> float:
        return math.fsum(route.per_period(figure) for route in self.routes)


def ships_deployed(routes: Sequence[RoutePlan]) -> Counter[str]:
    deployed: Counter[str] = Counter()
    for route in routes:
        deployed[route.voyage.ship.name] += route.decisions.ships
    return deployed


def idle_usd(network: Network, routes: Sequence[RoutePlan]) -> float:
    deployed = ships_deployed(routes)
    return math.fsum(
        network.idle_usd(ship) * (ship.count + ship.docked - deployed[ship.name])
        for ship in network.ships
        if ship.idle_usd_h
    )


def whole_costs(network: Network, routes: Sequence[RoutePlan]) -> Costs:
    """The routes' costs, with that of the ships they leave idle."""
    return Costs.sum(
        [*(route.costs for route in routes), Costs({"idle": idle_usd(network, routes)})]
    )
