"""The highest floor that scarcity prices have given so far, and what it proves of each option."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pulp

from xlsolver.case.network import Network
from xlsolver.optimize.search import quota_prices
from xlsolver.optimize.search.cache import Task
from xlsolver.optimize.search.decomposed import EXACT, Decomposition
from xlsolver.optimize.search.fleet import Relaxation
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.search.quota_prices import Scarcity
from xlsolver.optimize.search.replan import has_quota
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.plan import RoutePlan

NUDGES_USD = 1.0  # more than all the tie-breaks in a floor


class NoPlanExists(Exception):
    """Even a relaxation has no plan."""


class QuotaFloor:
    """`priced` is the finished search at these prices, and `priced_floor_usd` is its floor."""

    def __init__(
        self, network: Network, scarcity: Scarcity, priced: Decomposition, priced_floor_usd: float
    ) -> None:
        self._network, self.scarcity, self._priced = network, scarcity, priced
        self._options = priced.options
        self._rent_usd = quota_prices.rent_usd(network, scarcity)
        self.usd = priced_floor_usd - self._rent_usd
        self._raised_usd: dict[int, float] = {}  # the floors of options with private quotas

    def solve_private_quotas(
        self, solver: Solver, gap: float, clock: Clock, most_s: float
    ) -> list[RoutePlan] | None:
        """A quota that only one route can use needs no price: that route can keep it exactly.

        This raises the floors of the options that the fleet would take. Returns the plans that it
        came across, or None if none of those options was left to raise.
        """
        private = quota_prices.private_quotas(self._network)
        shared = {port: usd for port, usd in self.scarcity.items() if port not in private}
        network = replace(quota_prices.priced(self._network, shared), ships=())
        taken = (
            option for option in self._relax(clock).used.tolist() if option not in self._raised_usd
        )
        tasks = {option: self._options.task(option).on(network) for option in taken}
        joints = {
            o: Joint.of(network, [task]) for o, task in tasks.items() if has_quota(task.voyage)
        }
        if not joints:
            return None
        problems = [joint.problem for joint in joints.values()]
        outcomes = solver.solve(problems, gap, clock, most_s / len(joints), slow_in_cbc=True)
        plans = []
        for (option, joint), outcome in zip(joints.items(), outcomes, strict=True):
            ports = {leg.origin for leg in tasks[option].voyage.route.legs} & private
            rent_usd = quota_prices.rent_usd(network, {port: self.scarcity[port] for port in ports})
            self._raised_usd[option] = (
                math.inf if outcome.infeasible else outcome.floor_usd + rent_usd
            )
            plans += joint.taken() if outcome.cost_usd is not None else []
        return plans

    def could_beat(self, goal_usd: float, clock: Clock) -> list[Task]:
        """Every option that a plan cheaper than the goal could take."""
        options = self._options
        while True:
            relaxed = self._relax(clock)
            in_reach = np.flatnonzero(
                relaxed.floor_usd + relaxed.excess_usd < goal_usd + NUDGES_USD
            )
            unsettled = in_reach[~options.settled[in_reach]]
            if not (math.isfinite(goal_usd) and len(unsettled) and clock.running):
                return [options.task(option).on(self._network) for option in in_reach.tolist()]
            options.settle(unsettled.tolist(), clock)

    def add_to(self, joint: Joint, tasks: Sequence[Task], clock: Clock) -> None:
        """Add the tasks that may have a plan, each with its floor, which speeds the solver up."""
        for task in dict.fromkeys(tasks):
            if clock.running and (option := self._options.find(task)) is not None:
                model = joint.add_task(task)
                priced_offers = self._options.task(option).voyage.offers * task.round_trips
                repricing = pulp.lpSum(
                    (offer.price_usd_mt - model.offers[i].price_usd_mt) * bought
                    for i, bought in model.bought.items()
                    if (offer := priced_offers[i])
                )
                priced_cost = model.cost() + model.cycles_per_period * repricing
                floor_usd = self._options.floor_usd[option] * (1 - EXACT)
                joint.problem.addConstraint(priced_cost >= floor_usd * model.assigned)
                clock.tick()

    def _relax(self, clock: Clock) -> Relaxation:
        """The fleet step at the scarcity prices, with a floor that is one for the true cost."""
        floors_usd = self._options.floor_usd.copy()
        for option, usd in self._raised_usd.items():
            floors_usd[option] = max(floors_usd[option], usd)
        if (relaxed := self._priced.relax(floors_usd, clock)) is None:
            raise NoPlanExists
        floor_usd = float(relaxed.floor_usd) - self._rent_usd
        self.usd = max(self.usd, floor_usd)
        return replace(relaxed, floor_usd=floor_usd)
