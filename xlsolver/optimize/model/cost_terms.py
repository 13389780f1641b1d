"""The terms that cost a voyage. plan/costs.py replays each. Equation numbers are the paper's."""

from functools import cached_property

from xlsolver.case.network import Route
from xlsolver.optimize.model.term import Constraints, Term
from xlsolver.optimize.model.variables import Sum


class Operating(Term, key="operating"):
    """(2)"""

    def cost(self) -> Sum:
        m = self.model
        return m.ship.cost_usd_h * m.round_trips * (m.round_trip_h + m.waiting_h)


class FuelPrice(Term, key="fuel_price"):
    """(3) At each call's own price. The quota term takes off what a quota saves."""

    def cost(self) -> Sum:
        m = self.model
        return m.weighted([(tons, m.offers[i].price_usd_mt) for i, tons in m.bought.items()])


class Fee(Term, key="fee"):
    def cost(self) -> Sum:
        m = self.model
        return m.weighted([(buys, m.offers[i].fee_usd) for i, buys in m.buys.items()])


class Holding(Term, key="holding"):
    """(4) On the mean fuel aboard over each leg's planned hours."""

    def cost(self) -> Sum:
        m = self.model
        return m.total(
            m.rules.holding_usd_mt_h * leg.planned_h * (0.5 * m.burn[i] + m.aboard[i + 1])
            for i, leg in enumerate(m.legs)
        )


class Penalty(Term, key="penalty"):
    """(5, 12, 13) Lateness follows from a leg's speed alone, so it needs no variable."""

    def cost(self) -> Sum:
        m = self.model
        late_h = [
            (y, over_h)
            for leg, menu in zip(m.route.legs, m.sails_at, strict=True)
            for speed, y in menu
            if (over_h := leg.sailing_h(speed.knots) - leg.limit_h) > 0
        ]
        return m.rules.penalty_usd_h * m.round_trips * m.weighted(late_h)


class Carbon(Term, key="carbon"):
    def cost(self) -> Sum:
        m = self.model
        return m.rules.carbon_usd_mt and m.rules.carbon_usd_mt * m.total([*m.burn, *m.port_fuel])


class OpeningStock(Term, key="stock"):
    """Opening fuel that is burned and not replaced."""

    @cached_property
    def _run_down_mt(self) -> Sum:
        return self.model.variable(
            "run_down", lambda plan: max(0, plan.legs[0].start_mt - plan.legs[-1].arrival_mt)
        )

    @property
    def _price_usd_mt(self) -> float:
        return 0.0 if self.model.rules.repeating else self.model.rules.stock_price_usd_mt

    def constraints(self) -> Constraints:
        if self._price_usd_mt:
            yield self._run_down_mt >= self.model.aboard[0] - self.model.aboard[-1]

    def cost(self) -> Sum:
        return self._price_usd_mt and self._price_usd_mt * self._run_down_mt


class PortDues(Term, key="dues"):
    @staticmethod
    def least_usd(route: Route) -> float:
        return sum(leg.port.dues_usd or 0.0 for leg in route.legs)

    def cost(self) -> Sum:
        m = self.model
        return self.least_usd(m.route) * m.round_trips * m.assigned
