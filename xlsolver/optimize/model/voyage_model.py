"""One ship on one route: the variables, and the terms that rule and cost them.

Everything scales with `assigned` (the paper's x), so a voyage that is not sailed is all zeros.
The single MILP holds one of these for each way to serve each route; the decomposed method
solves one alone. Equation numbers are the paper's.
"""

from collections.abc import Callable, Sequence

from xlsolver.case.network import NOISE_MT, Offer, Speed, Voyage
from xlsolver.optimize.model.term import TERMS
from xlsolver.optimize.model.variables import Sum, Variables
from xlsolver.plan.plan import Decisions


class VoyageModel:
    """`calls` runs through the whole bunkering cycle; the lists by leg are repeated to match."""

    def __init__(
        self,
        variables: Variables,
        voyage: Voyage,
        fleet_sizes: range,
        round_trips: int = 1,
        held_speeds: Sequence[Speed] = (),
    ) -> None:
        self.voyage, self.fleet_sizes, self.round_trips = voyage, fleet_sizes, round_trips
        self.ship, self.route, self.rules = voyage.ship, voyage.route, voyage.rules
        self.variable, self.total, self.weighted = (
            variables.new,
            variables.total,
            variables.weighted,
        )
        self.legs = self.route.legs * round_trips
        self.calls = range(len(self.legs))

        self.assigned = self.variable("assigned", lambda plan: 1, most=1, whole=True)
        self._add_time(held_speeds)
        self._add_fuel()
        self.terms = [term(self) for term in TERMS.values()]
        for term in self.terms:
            variables.require(term.key, term.constraints())

    def by_speed(self, leg: int, figure: Callable[[Speed], float]) -> Sum:
        """A figure of one leg that follows from its speed."""
        return self.weighted([(y, figure(speed)) for speed, y in self.sails_at[leg]])

    def _add_time(self, held_speeds: Sequence[Speed]) -> None:
        def sails_at(i: int, s: int, speed: Speed) -> Sum:
            return self.variable(f"speed_{i}_{s}", lambda p: p.legs[i].speed == speed, 1, True)

        def hours(i: int) -> Sum:  # (26)
            return self.by_speed(i, lambda speed: route.legs[i].sailing_h(speed.knots))

        route = self.route
        menus = [self.voyage.speeds] * len(route.legs)
        if held_speeds:
            menus = [(speed,) for speed in held_speeds]
        self.sails_at = [
            [(speed, sails_at(i, s, speed)) for s, speed in enumerate(menu)]
            for i, menu in enumerate(menus)
        ]
        sailing_h = map(hours, range(len(menus)))
        self.round_trip_h = self.total([*sailing_h, route.service_h * self.assigned])
        self.ships, self.waiting_h = self.assigned, 0
        if route.headway_h:
            most = self.fleet_sizes[-1]
            self.ships = self.variable("ships", lambda plan: plan.decisions.ships, most, True)
            self.waiting_h = self.variable("waiting", lambda plan: plan.waiting_h)

    def _add_fuel(self) -> None:
        def burn(i: int) -> Sum:  # (19, 27)
            return self.by_speed(i, lambda speed: legs[i].sailing_h(speed.knots) * speed.fuel_mt_h)

        def bought(i: int) -> Sum:
            return self.variable(f"bought_{i}", lambda plan: plan.cycle_legs[i].bought_mt)

        def buys(i: int) -> Sum:
            return self.variable(f"buys_{i}", lambda p: p.cycle_legs[i].bought_mt > 0, 1, True)

        def arrives_with(i: int) -> Sum:
            return self.variable(f"aboard_{i + 1}", lambda plan: plan.cycle_legs[i].arrival_mt)

        legs, rate_mt_h = self.route.legs, self.ship.port_fuel_mt_h
        port_fuel = [rate_mt_h and rate_mt_h * leg.service_h * self.assigned for leg in legs]
        port_fuel[0] += rate_mt_h * self.waiting_h
        self.burn = list(map(burn, range(len(legs)))) * self.round_trips
        self.port_fuel = port_fuel * self.round_trips

        offers = self.voyage.offers * self.round_trips
        self.offers = {i: offer for i, offer in enumerate(offers) if offer}
        self.bought = {i: bought(i) for i in self.offers}
        self.buys = {i: buys(i) for i, offer in self.offers.items() if self._needs_yes_or_no(offer)}
        opening = self.variable("aboard_0", lambda plan: plan.decisions.opening_mt)
        self.aboard = [opening, *map(arrives_with, self.calls)]  # on arrival at each call

    def _needs_yes_or_no(self, offer: Offer) -> bool:
        starts_over_limit = self.ship.opening_mt > self.voyage.fill_mt
        return bool(offer.fee_usd or offer.min_lift_mt or starts_over_limit)

    @property
    def cycles_per_period(self) -> float:
        return self.route.trips_per_period / self.round_trips

    def cost(self) -> Sum:
        """(1), for the plan's period."""
        return self.cycles_per_period * self.total(term.cost() for term in self.terms)

    def decisions(self) -> Decisions:
        """Read the solution, less the solver's rounding noise."""
        bought_mt = [0.0] * len(self.calls)
        for i, bought in self.bought.items():
            if bought.varValue > NOISE_MT and (i not in self.buys or self.buys[i].varValue > 0.5):
                bought_mt[i] = bought.varValue
        return Decisions(
            self.voyage,
            round(self.ships.varValue),
            tuple(max(menu, key=lambda pair: pair[1].varValue)[0] for menu in self.sails_at),
            tuple(bought_mt),
            max(0.0, self.aboard[0].varValue) if self.rules.repeating else self.ship.opening_mt,
        )
