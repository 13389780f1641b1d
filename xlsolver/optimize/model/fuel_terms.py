"""The terms on fuel aboard and fuel bought. Equation numbers are the paper's."""

import math
from collections.abc import Iterator
from functools import cached_property

from xlsolver.optimize.model.reserves import reserves_of
from xlsolver.optimize.model.term import Constraints, Term
from xlsolver.optimize.model.variables import Sum
from xlsolver.plan.audit import SLACK_MT


class OpeningFuel(Term, key="opening_fuel"):
    """(14), or a cycle that ends as it began."""

    def constraints(self) -> Constraints:
        m = self.model
        yield m.aboard[0] == (m.aboard[-1] if m.rules.repeating else m.ship.opening_mt * m.assigned)


class FuelBalance(Term, key="fuel_balance"):
    """(15, 16) What a ship has and buys is burned in port, burned at sea, or still aboard."""

    def constraints(self) -> Constraints:
        m = self.model
        for i in m.calls:
            accounted = m.total([m.port_fuel[i], m.burn[i], m.aboard[i + 1]])
            yield accounted == m.aboard[i] + m.bought.get(i, 0)


class Tank(Term, key="tank"):
    """(17, 22, 23) Only opening fuel may stand above the fill limit."""

    def constraints(self) -> Constraints:
        m, fill_mt = self.model, self.model.voyage.fill_mt
        excess_mt = max(0.0, m.ship.opening_mt - fill_mt)
        for i, bought in m.bought.items():
            excess = excess_mt * (m.assigned - m.buys[i]) if excess_mt else 0
            yield m.aboard[i] + bought <= fill_mt * m.assigned + excess
        # The rules imply this, but saying so makes fees and lifts quicker to solve.
        for calls in self._calls_on_the_way(fill_mt + excess_mt) if m.buys else ():
            if all(i in m.buys for i in calls):
                yield m.total([m.buys[i] for i in calls]) >= m.assigned

    def _calls_on_the_way(self, full_mt: float) -> Iterator[list[int]]:
        """For each start from which a full tank cannot last, the selling calls before it fails."""
        m, legs = self.model, self.model.route.legs
        burn_mt = [
            min(leg.sailing_h(speed.knots) * speed.fuel_mt_h for speed, _ in menu)
            for leg, menu in zip(legs, m.sails_at, strict=True)
        ]
        port_mt = [m.ship.port_fuel_mt_h * leg.service_h for leg in legs]
        least_mt = [*burn_mt, *port_mt, m.ship.tank_mt]
        reserve_mt = [
            max(m.rules.min_reserve_mt, sum(weight * least_mt[j] for j, weight in parts))
            for parts in reserves_of(m.voyage).parts
        ]
        for start in m.offers:
            ahead, left_mt = [*m.calls[start:], *m.calls[: start * m.rules.repeating]], full_mt
            for sailed, leg in enumerate(i % len(legs) for i in ahead):
                left_mt -= burn_mt[leg] + port_mt[leg]
                if left_mt < reserve_mt[leg] - SLACK_MT:
                    yield [i for i in ahead[1 : sailed + 1] if i in m.offers]
                    break


class MinLift(Term, key="min_lift"):
    """A purchase is nothing, or at least the port's minimum lift."""

    def constraints(self) -> Constraints:
        m = self.model
        for i, buys in m.buys.items():
            if least_mt := m.offers[i].min_lift_mt:
                yield m.bought[i] >= least_mt * buys


class MaxLift(Term, key="max_lift"):
    """A purchase is at most the port's maximum lift, and nothing where the ship does not buy."""

    def constraints(self) -> Constraints:
        m = self.model
        for i, offer in m.offers.items():
            most_mt = min(offer.max_lift_mt, m.voyage.fill_mt)
            if i in m.buys:
                most_mt = min(most_mt, self._most_used_mt)
                yield m.buys[i] <= m.assigned
                yield m.bought[i] <= most_mt * m.buys[i]
            elif most_mt < m.voyage.fill_mt:
                yield m.bought[i] <= most_mt * m.assigned

    @cached_property
    def _most_used_mt(self) -> float:
        """A repeating cycle buys only what it uses. Saying so makes fees quicker to solve."""
        m = self.model
        if not m.rules.repeating:
            return math.inf
        port_h = max(m.route.service_h, m.route.headway_h * m.fleet_sizes[-1])
        at_sea_mt = m.route.sailed_nm * max(s.fuel_mt_h / s.knots for s in m.voyage.speeds)
        return m.round_trips * (at_sea_mt + m.ship.port_fuel_mt_h * port_h)


class BusiestFirst(Term, key="busiest_first"):
    """Round trip 1 buys most. Otherwise the solver would meet each plan once for each start."""

    def constraints(self) -> Constraints:
        m, legs = self.model, len(self.model.route.legs)

        def bought_on(round_trip: int) -> Sum:
            return m.total(tons for i, tons in m.bought.items() if i // legs == round_trip)

        for later in range(1, m.round_trips):
            yield bought_on(later) <= bought_on(0)


class SafetyStock(Term, key="safety_stock"):
    """(20, 21) The policy's reserve, held at the end of each leg as in the paper's Table 5."""

    def constraints(self) -> Constraints:
        m, reserves = self.model, reserves_of(self.model.voyage)
        legs = len(m.route.legs)
        used = [*m.burn[:legs], *m.port_fuel[:legs], m.ship.tank_mt * m.assigned]
        for i, parts in enumerate(reserves.parts):
            if parts:
                reserve = m.total([weight * used[j] for j, weight in parts])
                for arrival in m.aboard[i + 1 :: legs]:
                    yield reserve <= arrival


class MinReserve(Term, key="min_reserve"):
    def constraints(self) -> Constraints:
        m = self.model
        if m.rules.min_reserve_mt:
            for arrival in m.aboard[1:]:
                yield arrival >= m.rules.min_reserve_mt * m.assigned
