"""The whole network in PuLP: ways to serve its routes, and the terms that tie them together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pulp

from xlsolver.case.network import Network, Voyage
from xlsolver.optimize.model.term import FLEET_TERMS
from xlsolver.optimize.model.variables import Sum, Unknowns
from xlsolver.optimize.model.voyage_model import VoyageModel
from xlsolver.plan.plan import RoutePlan
from xlsolver.plan.quota_shares import PriceAtPort, quota_tons, tons_by_price


class Purchase(NamedTuple):
    port: str
    price_usd_mt: float
    tons: Sum  # in a period


@dataclass(frozen=True, eq=False)
class Service:
    """One way to serve a route, as the fleet terms see it."""

    voyage: Voyage
    assigned: Sum
    ships: Sum
    cost: Sum
    quota_purchases: Sequence[Purchase]

    @classmethod
    def open(cls, model: VoyageModel) -> "Service":
        """With its speeds and purchases still to choose."""
        purchases = [
            Purchase(model.legs[i].origin, offer.price_usd_mt, model.cycles_per_period * bought)
            for i, bought in model.bought.items()
            if (offer := model.offers[i]).in_quota
        ]
        return cls(model.voyage, model.assigned, model.ships, model.cost(), purchases)

    @classmethod
    def fixed(cls, plan: RoutePlan, assigned: Sum) -> "Service":
        """A finished plan for the route, to take or to leave."""
        purchases = [Purchase(*at, tons * assigned) for at, tons in tons_by_price([plan]).items()]
        saved_usd = sum(leg.quota_saving_usd for leg in plan.cycle_legs) * plan.cycles_per_period
        cost = (plan.costs.total + saved_usd) * assigned
        return cls(plan.voyage, assigned, plan.decisions.ships * assigned, cost, purchases)


class NetworkModel:
    """Adds the fleet terms and the objective to the problem that holds the services."""

    def __init__(
        self, problem: pulp.LpProblem, network: Network, services: Sequence[Service]
    ) -> None:
        self.network, self.services, self._problem = network, services, problem
        # Solvers disagree about a constant in the objective, so constants multiply this.
        self.one = problem.add_variable("one", 1, 1)
        self._quota_variables: dict[PriceAtPort, pulp.LpVariable] = {}
        self.quota_limits: dict[str, pulp.LpConstraint] = {}  # by port, for their shadow prices
        terms = [term(self) for term in FLEET_TERMS.values()]
        for term in terms:
            Unknowns(problem).require(term.key, term.constraints())
        problem.setObjective(pulp.lpSum([[s.cost for s in services], [t.cost() for t in terms]]))

    def quota_variable(self, name: str, port: str, price_usd_mt: float) -> pulp.LpVariable:
        """The quota's tons that go to the port's calls at one price."""
        variable = self._quota_variables[port, price_usd_mt] = self._problem.add_variable(name, 0)
        return variable

    def substitute(self, routes: Sequence[RoutePlan]) -> None:
        """Give the fleet terms' own variables the values that they have in a plan."""
        self.one.varValue = 1.0
        tons = quota_tons(self.network.quotas, routes) if self._quota_variables else {}
        for at, variable in self._quota_variables.items():
            variable.varValue = tons.get(at, 0.0)
