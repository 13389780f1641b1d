"""One ship on one route, in PuLP: the variables, and the terms that rule and cost them.

Everything scales with `assigned` (the paper's x), so a voyage that is not sailed is all zeros.
The single MILP holds one of these for each way to serve each route; the decomposed method
solves one alone. Equation numbers are the paper's.
"""

from collections.abc import Callable, Sequence

import pulp

from xlsolver.case.network import NOISE_MT, Offer, Speed, Voyage
from xlsolver.optimize.model.term import TERMS, Sum, add_constraints
from xlsolver.plan.plan import Decisions, RoutePlan

ValueIn = Callable[[RoutePlan], float]


class VoyageModel:
    """`calls` runs through the whole bunkering cycle; the lists by leg are repeated to match."""

    def __init__(
        self,
        problem: pulp.LpProblem,
        voyage: Voyage,
        fleet_sizes: range,
        round_trips: int = 1,
        held_speeds: Sequence[Speed] = (),
        tag: str = "",
    ) -> None:
        self.voyage, self.fleet_sizes, self.round_trips = voyage, fleet_sizes, round_trips
        self.ship, self.route, self.rules = voyage.ship, voyage.route, voyage.rules
        self._problem, self._tag = problem, tag
        self._values: list[tuple[pulp.LpVariable, ValueIn]] = []
        self.legs = self.route.legs * round_trips
        self.calls = range(len(self.legs))

        self.assigned = self.variable("assigned", lambda plan: 1, most=1, whole=True)
        self._add_time(held_speeds)
        self._add_fuel()
        self.terms = [term(self) for term in TERMS.values()]
        add_constraints(problem, self.terms, tag)

    def variable(
        self, name: str, value_in: ValueIn, most: float | None = None, whole: bool = False
    ) -> pulp.LpVariable:
        """`value_in` finds its value in a replayed plan, so that the plan can be substituted.

        Name it by position: names such as Bau-Bau and Bau Bau would collide.
        """
        category = pulp.LpInteger if whole else pulp.LpContinuous
        variable = self._problem.add_variable(name + self._tag, 0, most, category)
        self._values.append((variable, value_in))
        return variable

    def _add_time(self, held_speeds: Sequence[Speed]) -> None:
        def sails_at(i: int, s: int, speed: Speed) -> pulp.LpVariable:
            return self.variable(f"speed_{i}_{s}", lambda p: p.legs[i].speed == speed, 1, True)

        route = self.route
        menus = [self.voyage.speeds] * len(route.legs)
        if held_speeds:
            menus = [(speed,) for speed in held_speeds]
        self.sails_at = [
            {speed: sails_at(i, s, speed) for s, speed in enumerate(menu)}
            for i, menu in enumerate(menus)
        ]
        self.hours = [  # (26)
            Sum({y: leg.sailed_nm / speed.knots for speed, y in choice.items()})
            for leg, choice in zip(route.legs, self.sails_at, strict=True)
        ]
        self.round_trip_h = pulp.lpSum([*self.hours, route.service_h * self.assigned])
        self.ships, self.waiting_h = self.assigned, 0
        if route.headway_h:
            most = self.fleet_sizes[-1]
            self.ships = self.variable("ships", lambda plan: plan.decisions.ships, most, True)
            self.waiting_h = self.variable("waiting", lambda plan: plan.waiting_h)

    def _add_fuel(self) -> None:
        def bought(i: int) -> pulp.LpVariable:
            return self.variable(f"bought_{i}", lambda plan: plan.cycle_legs[i].bought_mt)

        def buys(i: int) -> pulp.LpVariable:
            return self.variable(f"buys_{i}", lambda p: p.cycle_legs[i].bought_mt > 0, 1, True)

        def arrives_with(i: int) -> pulp.LpVariable:
            return self.variable(f"aboard_{i + 1}", lambda plan: plan.cycle_legs[i].arrival_mt)

        rate_mt_h = self.ship.port_fuel_mt_h
        burn = [  # (19, 27)
            Sum({y: hours[y] * speed.fuel_mt_h for speed, y in choice.items()})
            for hours, choice in zip(self.hours, self.sails_at, strict=True)
        ]
        port_fuel = [rate_mt_h * leg.service_h * self.assigned for leg in self.route.legs]
        port_fuel[0] += rate_mt_h * self.waiting_h
        self.burn, self.port_fuel = burn * self.round_trips, port_fuel * self.round_trips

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
        return self.cycles_per_period * pulp.lpSum(term.cost() for term in self.terms)

    def substitute(self, plan: RoutePlan) -> None:
        """Give every variable the value that it has in the plan."""
        for variable, value_in in self._values:
            variable.varValue = float(value_in(plan))

    def decisions(self) -> Decisions:
        """Read the solution, less the solver's rounding noise."""
        bought_mt = [0.0] * len(self.calls)
        for i, bought in self.bought.items():
            if bought.varValue > NOISE_MT and (i not in self.buys or self.buys[i].varValue > 0.5):
                bought_mt[i] = bought.varValue
        return Decisions(
            self.voyage,
            round(self.ships.varValue),
            tuple(max(choice, key=lambda s: choice[s].varValue) for choice in self.sails_at),
            tuple(bought_mt),
            max(0.0, self.aboard[0].varValue) if self.rules.repeating else self.ship.opening_mt,
        )
