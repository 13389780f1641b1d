"""Substitute a plan that no solver made into the model, which accepts and costs it, or not."""

from collections.abc import Sequence

import pulp

from xlsolver.case.network import Network
from xlsolver.optimize.model.network_model import NetworkModel, Service
from xlsolver.optimize.model.variables import Substitution
from xlsolver.optimize.model.voyage_model import VoyageModel
from xlsolver.plan.audit import SLACK_MT
from xlsolver.plan.plan import RoutePlan


def voyage_cost_usd(plan: RoutePlan) -> float | None:
    """The model's own cost for one route's plan, or None if the plan breaks a constraint."""
    values, ships = Substitution(plan), plan.decisions.ships
    # The speeds not taken would all be zeros, so they are left out.
    model = VoyageModel(
        values, plan.voyage, range(ships, ships + 1), plan.bunkering_cycle, plan.decisions.speeds
    )
    usd = float(model.cost())
    return None if values.broken else usd


def network_cost_usd(network: Network, routes: Sequence[RoutePlan]) -> float | None:
    """The same for the terms that tie routes together, given routes that are accepted."""
    problem = pulp.LpProblem("network", pulp.LpMinimize)
    sailed = problem.add_variable("sailed", 1, 1)
    model = NetworkModel(problem, network, [Service.fixed(route, sailed) for route in routes])
    sailed.varValue = 1.0
    model.substitute(routes)
    largest_mt = max((quota.limit_mt for quota in network.quotas), default=0.0)
    return problem.objective.value() if problem.valid(SLACK_MT + 1e-6 * largest_mt) else None
