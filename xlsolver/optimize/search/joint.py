"""One MILP over several routes, some open to choice and some already planned."""

import math
from collections.abc import Sequence

import pulp

from xlsolver.case.network import Network
from xlsolver.optimize.model.network_model import NetworkModel, Service
from xlsolver.optimize.model.voyage_model import VoyageModel
from xlsolver.optimize.search.cache import Task
from xlsolver.optimize.search.result import Result
from xlsolver.optimize.solvers.jobs import Outcome
from xlsolver.plan.plan import RoutePlan
from xlsolver.plan.quota_shares import with_quotas
from xlsolver.plan.replay import replay


class Joint:
    """Add the ways to serve each route, then `close` it, solve its problem and read the result."""

    def __init__(self, network: Network) -> None:
        self.network, self.problem = network, pulp.LpProblem("xlsolver", pulp.LpMinimize)
        self._sources: dict[Service, VoyageModel | RoutePlan] = {}

    @classmethod
    def of(
        cls, network: Network, tasks: Sequence[Task], plans: Sequence[RoutePlan] = ()
    ) -> "Joint":
        joint = cls(network)
        for task in tasks:
            joint.add_task(task)
        for plan in plans:
            joint.add_plan(plan)
        joint.close()
        return joint

    def add_model(self, model: VoyageModel) -> Service:
        self._sources[service := Service.open(model)] = model
        return service

    def add_task(self, task: Task) -> VoyageModel:
        self.add_model(model := task.model_in(self.problem, f"_{len(self._sources)}"))
        return model

    def add_plan(self, plan: RoutePlan, category: str = pulp.LpInteger) -> None:
        assigned = self.problem.add_variable(f"planned_{len(self._sources)}", 0, None, category)
        self._sources[Service.fixed(plan, assigned)] = plan

    def close(self) -> NetworkModel:
        return NetworkModel(self.problem, self.network, list(self._sources))

    def taken(self, least_share: float = 0.5) -> list[RoutePlan]:
        """The solution's plans, in the order added, with fuel at the calls' own prices."""
        return [
            replay(source.decisions if isinstance(source, RoutePlan) else source.decisions())
            for service, source in self._sources.items()
            if service.assigned.varValue > least_share
        ]

    def result(self, outcome: Outcome) -> Result:
        """For an outcome that has a solution."""
        assert outcome.cost_usd is not None and math.isfinite(outcome.cost_usd)
        order = {route.name: r for r, route in enumerate(self.network.routes)}
        plans = sorted(self.taken(), key=lambda plan: order[plan.voyage.route.name])
        routes = with_quotas(self.network.quotas, plans)
        return Result(routes, outcome.cost_usd, outcome.floor_usd, outcome.finished)
