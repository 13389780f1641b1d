"""The one formulation of a ship on a route. Equation numbers are the paper's.

Everything scales with `assigned` (the paper's x), so a block that is switched off is all zeros.
The single MILP holds one block for each pair; the decomposed method solves a block alone.
Variables are named by position, because names such as Bau-Bau and Bau Bau would collide.
"""

from collections.abc import Iterator, Sequence

import pulp
from pulp import LpAffineExpression as Sum

from xlsolver.case.network import Offer, Speed, Voyage
from xlsolver.optimize.model.reserves import reserves_of
from xlsolver.plan.plan import Decisions

Rule = Iterator[pulp.LpConstraint]
NOISE_MT = 1e-6


class VoyageBlock:
    def __init__(
        self,
        problem: pulp.LpProblem,
        voyage: Voyage,
        fleet_sizes: range,
        tag: str = "",
        held_speeds: Sequence[Speed] = (),
    ) -> None:
        self.voyage, self._sizes = voyage, fleet_sizes
        self._problem, self._tag = problem, tag
        ship, route = voyage.ship, voyage.route
        legs = range(len(route.legs))
        menus: list[Sequence[Speed]] = [(speed,) for speed in held_speeds] or [
            ship.speeds for _ in legs
        ]

        self.assigned = self._variable("assigned", 1, integer=True)
        self.ships = self.assigned
        if route.headway_h:
            self.ships = self._variable("ships", fleet_sizes[-1], integer=True)
        self.sails_at = [
            {
                speed: self._variable(f"speed_{i}_{s}", 1, integer=True)
                for s, speed in enumerate(menu)
            }
            for i, menu in enumerate(menus)
        ]
        self.offers = {i: offer for i, offer in enumerate(voyage.offers) if offer}
        self.bought = {i: self._variable(f"bought_{i}") for i in self.offers}
        self.buys = {
            i: self._variable(f"buys_{i}", 1, integer=True)
            for i, offer in self.offers.items()
            if self._needs_yes_or_no(offer)
        }
        self.aboard = [self._variable(f"aboard_{i}") for i in range(len(legs) + 1)]
        self.waiting = self._variable("waiting") if route.headway_h else 0
        priced_stock = voyage.rules.stock_price_usd_mt and not voyage.rules.repeating
        self.run_down = self._variable("run_down") if priced_stock else None

        self.hours = [  # (26)
            Sum({y: leg.distance_nm / speed.knots for speed, y in choice.items()})
            for leg, choice in zip(route.legs, self.sails_at, strict=True)
        ]
        self.burn = [  # (19, 27)
            Sum({y: hours[y] * speed.fuel_mt_h for speed, y in choice.items()})
            for hours, choice in zip(self.hours, self.sails_at, strict=True)
        ]
        self.port_fuel = [ship.port_fuel_mt_h * leg.service_h * self.assigned for leg in route.legs]
        self.port_fuel[0] += ship.port_fuel_mt_h * self.waiting

        for rule in _RULES:
            for k, constraint in enumerate(rule(self)):
                problem.addConstraint(constraint, f"{rule.__name__}_{k}{tag}")

    def _variable(self, name: str, most: float | None = None, integer: bool = False) -> Sum:
        category = pulp.LpInteger if integer else pulp.LpContinuous
        return self._problem.add_variable(name + self._tag, 0, most, category)

    def _needs_yes_or_no(self, offer: Offer) -> bool:
        starts_over_limit = self.voyage.ship.opening_mt > self.voyage.fill_mt
        return bool(offer.fee_usd or offer.min_lift_mt or starts_over_limit)

    def one_speed_a_leg(self) -> Rule:
        """(8)"""
        for choice in self.sails_at:
            yield pulp.lpSum(choice.values()) == self.assigned

    def frequency(self) -> Rule:
        """The ships on a service share its round trip; time left over is spent at call 1."""
        route = self.voyage.route
        if route.headway_h:
            round_trip = pulp.lpSum(self.hours) + route.service_h * self.assigned
            yield round_trip + self.waiting == route.headway_h * self.ships
            yield self.ships >= self._sizes[0] * self.assigned
            yield self.ships <= self._sizes[-1] * self.assigned

    def opening_fuel(self) -> Rule:
        """(14), or a cycle that ends as it began."""
        if self.voyage.rules.repeating:
            yield self.aboard[0] == self.aboard[-1]
        else:
            yield self.aboard[0] == self.voyage.ship.opening_mt * self.assigned
        if self.run_down is not None:
            yield self.run_down >= self.aboard[0] - self.aboard[-1]

    def fuel_balance(self) -> Rule:
        """(15, 16)"""
        for i, (port_fuel, burn) in enumerate(zip(self.port_fuel, self.burn, strict=True)):
            yield self.aboard[i] + self.bought.get(i, 0) - port_fuel - burn == self.aboard[i + 1]

    def tank(self) -> Rule:
        """(17, 22, 23). Only opening fuel may stand above the fill limit."""
        fill_mt = self.voyage.fill_mt
        excess_mt = max(0.0, self.voyage.ship.opening_mt - fill_mt)
        for i, bought in self.bought.items():
            excess = excess_mt * (self.assigned - self.buys[i]) if excess_mt else 0
            yield self.aboard[i] + bought <= fill_mt * self.assigned + excess

    def lifts(self) -> Rule:
        """A purchase is nothing, or between the port's minimum and maximum lift."""
        for i, offer in self.offers.items():
            most_mt = min(offer.max_lift_mt, self.voyage.fill_mt)
            if i in self.buys:
                yield self.buys[i] <= self.assigned
                yield self.bought[i] >= offer.min_lift_mt * self.buys[i]
                yield self.bought[i] <= most_mt * self.buys[i]
            elif most_mt < self.voyage.fill_mt:
                yield self.bought[i] <= most_mt * self.assigned

    def safety_stock(self) -> Rule:
        """(20, 21), held at the end of each leg, as in the paper's Table 5."""
        reserves = reserves_of(self.voyage)
        fixed_mt = max(
            reserves.of_tank * self.voyage.ship.tank_mt, self.voyage.rules.min_reserve_mt
        )
        used = [*self.burn, *self.port_fuel]
        for i, arrival in enumerate(self.aboard[1:]):
            weights = [*reserves.of_burn[i].tolist(), *reserves.of_port_fuel[i].tolist()]
            if any(weights):
                yield arrival >= pulp.lpSum(
                    w * mt for w, mt in zip(weights, used, strict=True) if w
                )
            if fixed_mt:
                yield arrival >= fixed_mt * self.assigned

    def cost(self) -> Sum:
        """(1-5), with carbon and opening stock, for the plan's period."""
        ship, route, rules = self.voyage.ship, self.voyage.route, self.voyage.rules
        hours = pulp.lpSum(self.hours) + route.service_h * self.assigned + self.waiting
        terms = [ship.cost_usd_h * hours]
        terms += (self.offers[i].price_usd_mt * bought for i, bought in self.bought.items())
        terms += (self.offers[i].fee_usd * buys for i, buys in self.buys.items())
        for i, leg in enumerate(route.legs):
            mean_aboard = self.aboard[i + 1] + 0.5 * self.burn[i]
            terms.append(rules.holding_usd_mt_h * leg.planned_h * mean_aboard)
            # (12, 13): lateness follows from the leg's speed alone, so it needs no variable.
            late = Sum({y: max(0.0, hours - leg.limit_h) for y, hours in self.hours[i].items()})
            terms.append(rules.penalty_usd_h * late)
        if rules.carbon_usd_mt:
            terms.append(rules.carbon_usd_mt * pulp.lpSum([*self.burn, *self.port_fuel]))
        if self.run_down is not None:
            terms.append(rules.stock_price_usd_mt * self.run_down)
        return route.trips_per_period * pulp.lpSum(terms)

    def decisions(self) -> Decisions:
        """Read the solution, less the solver's rounding noise."""
        bought_mt = [0.0] * len(self.sails_at)
        for i, bought in self.bought.items():
            if bought.varValue > NOISE_MT and (i not in self.buys or self.buys[i].varValue > 0.5):
                bought_mt[i] = bought.varValue
        repeating = self.voyage.rules.repeating
        return Decisions(
            self.voyage,
            round(self.ships.varValue),
            tuple(max(choice, key=lambda s: choice[s].varValue) for choice in self.sails_at),
            tuple(bought_mt),
            max(0.0, self.aboard[0].varValue) if repeating else self.voyage.ship.opening_mt,
        )


_RULES = (
    VoyageBlock.one_speed_a_leg,
    VoyageBlock.frequency,
    VoyageBlock.opening_fuel,
    VoyageBlock.fuel_balance,
    VoyageBlock.tank,
    VoyageBlock.lifts,
    VoyageBlock.safety_stock,
)


def alone(
    voyage: Voyage, ships: int, held_speeds: Sequence[Speed] = ()
) -> tuple[pulp.LpProblem, VoyageBlock]:
    """The model of one voyage that is certainly sailed, by a given number of ships."""
    problem = pulp.LpProblem("voyage", pulp.LpMinimize)
    block = VoyageBlock(problem, voyage, range(ships, ships + 1), held_speeds=held_speeds)
    block.assigned.lowBound = 1
    problem.setObjective(block.cost())
    return problem, block
