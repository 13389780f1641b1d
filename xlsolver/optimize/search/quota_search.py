"""The decomposed method where routes share quotas.

1. Look for the scarcity prices that give the highest floor (column generation).
2. Solve the options that those prices favour together, in one small MILP, for a plan.
3. If a gap is left, solve all the options that the floor cannot rule out together.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pulp

from xlsolver.case.network import Network, Voyage
from xlsolver.optimize.model.acceptance import network_cost_usd
from xlsolver.optimize.search import quota_prices
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.search.decomposed import EXACT, Decomposition
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.search.result import Result
from xlsolver.optimize.search.sisters import Keep, Sisters
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.plan import RoutePlan, idle_usd
from xlsolver.plan.quota_shares import with_quotas
from xlsolver.plan.replay import replay
from xlsolver.problems import SolverError

MAX_PRICING_ROUNDS = 25
PRICING_GAP_SHARE = 0.25
SMALLEST_PRICING_GAP = 1e-5
FIRST_TRY_SHARE = 0.3  # of the time left


class QuotaSearch:
    def __init__(self, network: Network, voyages: Voyages, gap: float, clock: Clock) -> None:
        self._typed, self._voyages, self._clock = network, voyages, clock
        self._gap = max(EXACT, gap)
        self._sisters = Sisters(network)
        self._network = self._sisters.network
        self._routes = {route.name: route for route in network.routes}
        self._known: dict[object, RoutePlan] = {}
        self._best: Result | None = None
        self._floor_usd = -math.inf
        self._scarcity = quota_prices.opening_prices(network)  # those that gave the floor
        self._priced: Decomposition | None = None

    def search(self, keep: Keep) -> Result | None:
        """The best plan, or None if there is none."""
        clock, exhausted = self._clock, False
        favoured = self._find_prices(keep)
        if favoured is None:
            return None
        for hold_speeds in (True, False):
            if clock.running and not self._is_proven:
                self._try([Task.like(plan, hold_speeds) for plan in favoured])
        if clock.running and not self._is_proven:
            exhausted = self._try_all_that_could_win()
        if self._best is None:
            if exhausted:
                return None
            raise clock.no_plan_yet()
        routes = self._sisters.named(self._best.routes, keep)
        floor_usd = min(self._floor_usd, self._best_usd)
        return Result(
            routes, self._best_usd, floor_usd, exhausted or self._is_proven, self._scarcity
        )

    @property
    def _best_usd(self) -> float:
        return self._best.claim_usd if self._best else math.inf

    @property
    def _is_proven(self) -> bool:
        return self._best_usd * (1 - self._gap) <= self._floor_usd

    def _find_prices(self, keep: Keep) -> list[RoutePlan] | None:
        """Returns the route plans in the best blend, or None if even free quotas give no plan."""
        clock, scarcity = self._clock, self._scarcity
        favoured: list[RoutePlan] = []
        gap = max(self._gap * PRICING_GAP_SHARE, SMALLEST_PRICING_GAP)
        for _ in range(MAX_PRICING_ROUNDS):
            try:
                priced = Decomposition(
                    quota_prices.priced(self._typed, scarcity), self._voyages, gap, clock
                )
                result = priced.search(clock, keep, quietly=True)
            except SolverError:
                if clock.running:
                    raise
                break
            if result is None:
                return None
            floor_usd = result.floor_usd - quota_prices.rent_usd(self._network, scarcity)
            if floor_usd > self._floor_usd:
                self._floor_usd, self._scarcity, self._priced = floor_usd, scarcity, priced
            known = len(self._known)
            self._offer_plans([self._learn(plan) for plan in result.routes])
            for plan in priced.options.plans.values():
                self._learn(plan)
            mix_usd, scarcity, favoured = quota_prices.best_mix(self._network, self._known.values())
            self._report()
            converged = mix_usd * (1 - 2 * gap) <= self._floor_usd or known == len(self._known)
            if converged or self._is_proven or not clock.running:
                break
        return favoured

    def _learn(self, plan: RoutePlan) -> RoutePlan:
        """A plan made at scarcity prices, at the true ones."""
        voyage = self._true_voyage(plan.voyage)
        decisions = replace(plan.decisions, voyage=voyage)
        if decisions not in self._known:
            self._known[decisions] = replay(decisions)
        return self._known[decisions]

    def _true_voyage(self, voyage: Voyage) -> Voyage:
        ship = self._sisters.class_of(voyage.ship.name)
        assert ship
        return Voyage(ship, self._routes[voyage.route.name], voyage.rules)

    def _offer_plans(self, plans: Sequence[RoutePlan]) -> None:
        routes = with_quotas(self._network.quotas, plans)
        usd = network_cost_usd(self._network, routes)
        if usd is not None and usd < self._best_usd:
            self._best = Result(routes, usd, 0.0, False)

    def _try(self, tasks: Iterable[Task]) -> None:
        joint = Joint(self._network)
        for task in dict.fromkeys(tasks):
            joint.add_task(task)
        joint.close()
        most_s = self._clock.remaining_s * FIRST_TRY_SHARE
        [outcome] = self._voyages.solver.solve([joint.problem], self._gap / 2, self._clock, most_s)
        if outcome.cost_usd is not None and outcome.cost_usd < self._best_usd:
            self._best = joint.result(outcome)
        self._report()

    def _try_all_that_could_win(self) -> bool:
        """True if that search ran to its end."""
        priced, clock = self._priced, self._clock
        assert priced
        options, goal_usd = priced.options, self._best_usd * (1 - self._gap)
        offset_usd = idle_usd(self._network, ()) - quota_prices.rent_usd(
            self._network, self._scarcity
        )
        while True:
            relaxed = priced.relax()
            assert relaxed
            least_usd = relaxed.floor_usd + offset_usd + relaxed.excess_usd
            open_options = np.flatnonzero(least_usd < goal_usd + 1)  # a dollar covers the nudges
            unsettled = open_options[~options.settled[open_options]]
            if not (self._best and len(unsettled) and clock.running):
                break
            options.settle(unsettled.tolist(), clock)

        joint = Joint(self._network)
        for option in open_options.tolist():
            task = options.task(option)
            model = joint.add_task(replace(task, voyage=self._true_voyage(task.voyage)))
            # What the scarcity prices have proven about this option, for the solver's own bound.
            offers = task.voyage.offers * task.round_trips
            repricing = pulp.lpSum(
                (offer.price_usd_mt - model.offers[i].price_usd_mt) * bought
                for i, bought in model.bought.items()
                if (offer := offers[i])
            )
            floor = (options.floor_usd[option] * (1 - 1e-9)) * model.assigned
            joint.problem.addConstraint(model.cost() + model.cycles_per_period * repricing >= floor)
            clock.tick()
            if not clock.running:
                return False
        if len(set(options.route[open_options].tolist())) < len(self._routes):
            self._floor_usd = max(self._floor_usd, goal_usd)
            return True
        joint.close()
        [outcome] = self._voyages.solver.solve([joint.problem], self._gap, clock)
        if outcome.cost_usd is not None and outcome.cost_usd < self._best_usd:
            self._best = joint.result(outcome)
        inside_usd = math.inf if outcome.infeasible else outcome.floor_usd
        self._floor_usd = max(self._floor_usd, min(goal_usd, inside_usd))
        return outcome.finished

    def _report(self) -> None:
        self._clock.report_best(self._best_usd, self._floor_usd)
