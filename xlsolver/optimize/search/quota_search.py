"""The decomposed method where routes share quotas. It stops at the first step that closes the gap.

1. Look for the scarcity prices that give the highest floor (column generation).
2. Solve the options that those prices favour together, in one small MILP, for a plan.
3. Raise the floor, by solving exactly each quota that only one route can use.
4. Solve together all the options that the floor cannot rule out.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from xlsolver.case.derive import grouped
from xlsolver.case.network import Network, Voyage
from xlsolver.optimize.model.acceptance import network_cost_usd
from xlsolver.optimize.search import quota_prices
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.search.decomposed import EXACT, Decomposition
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.search.quota_floor import NoPlanExists, QuotaFloor
from xlsolver.optimize.search.quota_prices import Mix, Scarcity
from xlsolver.optimize.search.result import Result
from xlsolver.optimize.search.sisters import Keep, Sisters
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.jobs import Outcome
from xlsolver.plan.plan import Decisions, RoutePlan
from xlsolver.plan.quota_shares import with_quotas
from xlsolver.plan.replay import replay

MAX_ROUNDS = 12
PRICING_GAP_SHARE = 0.1
SMALLEST_PRICING_GAP = 1e-6
STEP_SHARE = 0.3  # of the time left, for each solve before the last


class QuotaSearch:
    _floor: QuotaFloor  # there is one as soon as there is a plan

    def __init__(self, network: Network, voyages: Voyages, gap: float, clock: Clock) -> None:
        self._as_typed, self._voyages, self._clock = network, voyages, clock
        self._gap = max(EXACT, gap)
        self._pricing_gap = max(gap * PRICING_GAP_SHARE, SMALLEST_PRICING_GAP)
        self._sisters = Sisters(network)
        self._network = self._sisters.network
        self._routes = {route.name: route for route in network.routes}
        self._known: dict[Decisions, RoutePlan] = {}
        self._best: Result | None = None

    def search(self, keep: Keep) -> Result | None:
        """The best plan, or None if there is none."""
        exhausted = False
        try:
            with self._clock.until_it_stops():
                blend = self._find_prices(keep).plans
                by_route = grouped(blend, lambda plan: plan.voyage.route.name).values()
                split = [plan for plans in by_route for plan in plans if len(plans) > 1]
                self._try(split, list(self._known.values()))
                self._solve_private_quotas()
                self._try(blend, cycles=range(1, self._network.rules.longest_cycle + 1))
                exhausted = self._goes_on and self._try_all_that_could_win()
        except NoPlanExists:
            exhausted = True
        if self._best is None:
            if exhausted:
                return None
            raise self._clock.no_plan_yet()
        routes = self._sisters.named(self._best.routes, keep)
        floor_usd, finished = min(self._floor.usd, self._best_usd), exhausted or self._is_proven
        return Result(routes, self._best_usd, floor_usd, finished, self._floor.scarcity)

    @property
    def _best_usd(self) -> float:
        return self._best.claim_usd if self._best else math.inf

    @property
    def _is_proven(self) -> bool:
        return self._best_usd * (1 - self._gap) <= self._floor.usd

    @property
    def _goes_on(self) -> bool:
        self._clock.report_best(self._best_usd, self._floor.usd)
        return self._clock.running and not self._is_proven

    def _find_prices(self, keep: Keep) -> Mix:
        """Step 1."""
        scarcity = quota_prices.opening_prices(self._network)
        self._floor = self._search_at(scarcity, keep)
        for _ in range(MAX_ROUNDS):
            mix = self._blend()
            if mix.scarcity == scarcity or not self._could_raise_floor(mix):
                break
            scarcity = mix.scarcity
            self._floor = max(self._floor, self._search_at(scarcity, keep), key=lambda f: f.usd)
        return mix

    def _search_at(self, scarcity: Scarcity, keep: Keep) -> QuotaFloor:
        network = quota_prices.priced(self._as_typed, scarcity)
        priced = Decomposition(network, self._voyages, self._pricing_gap, self._clock)
        if (result := priced.search(self._clock, keep, quietly=True)) is None:
            raise NoPlanExists
        self._learn(priced.options.plans.values())
        routes = with_quotas(self._network.quotas, self._learn(result.routes))
        usd = network_cost_usd(self._network, routes)
        if usd is not None and usd < self._best_usd:
            self._best = Result(routes, usd, 0.0, False)
        return QuotaFloor(self._network, scarcity, priced, result.floor_usd)

    def _blend(self) -> Mix:
        """Quick rounds, in which the blend's own plans only buy their fuel afresh."""
        mix = quota_prices.best_mix(self._network, self._known.values(), self._clock)
        for _ in range(MAX_ROUNDS):
            if not self._could_raise_floor(mix):
                break
            network, known = quota_prices.priced(self._network, mix.scarcity), len(self._known)
            tasks = [Task.like(plan, hold_speeds=True).on(network) for plan in mix.plans]
            answers = self._voyages.solve(tasks, self._clock, self._pricing_gap)
            self._learn(answer.plan for answer in answers if answer.plan)
            if len(self._known) == known:
                break
            mix = quota_prices.best_mix(self._network, self._known.values(), self._clock)
        return mix

    def _could_raise_floor(self, mix: Mix) -> bool:
        """No prices give a floor above the cost of a blend."""
        return self._goes_on and mix.cost_usd * (1 - 3 * self._pricing_gap) > self._floor.usd

    def _learn(self, plans: Iterable[RoutePlan]) -> list[RoutePlan]:
        """Plans made at scarcity prices, at the true ones."""
        learned = []
        for plan in plans:
            ship, route = self._sisters.class_of(plan.voyage.ship.name), plan.voyage.route
            assert ship
            voyage = Voyage(ship, self._routes[route.name], self._network.rules)
            if (decisions := replace(plan.decisions, voyage=voyage)) not in self._known:
                self._known[decisions] = replay(decisions)
            learned.append(self._known[decisions])
        return learned

    def _try(
        self,
        afresh: Sequence[RoutePlan],
        as_they_are: Sequence[RoutePlan] = (),
        cycles: Sequence[int] = (),
    ) -> None:
        """Step 2. Some plans buy their fuel afresh, on their own cycle or on any of `cycles`."""
        tasks = [
            replace(Task.like(plan, hold_speeds=True), round_trips=round_trips)
            for plan in afresh
            for round_trips in cycles or [plan.bunkering_cycle]
        ]
        if self._goes_on:
            most_s = self._clock.remaining_s * STEP_SHARE
            self._solve_together(tasks, as_they_are, self._gap / 2, most_s)

    def _solve_private_quotas(self) -> None:
        """Step 3."""
        solver, clock = self._voyages.solver, self._clock
        while self._goes_on:
            most_s = clock.remaining_s * STEP_SHARE
            plans = self._floor.solve_private_quotas(solver, self._pricing_gap, clock, most_s)
            if plans is None:
                return
            self._learn(plans)

    def _try_all_that_could_win(self) -> bool:
        """Step 4. True if it ran to its end."""
        goal_usd, outcome = self._best_usd * (1 - self._gap), Outcome(finished=True)
        tasks = self._floor.could_beat(goal_usd, self._clock)
        if {task.voyage.route.name for task in tasks} == self._routes.keys():
            outcome = self._solve_together(tasks, (), self._gap, math.inf)
        inside_usd = math.inf if outcome.infeasible else outcome.floor_usd
        self._floor.usd = max(self._floor.usd, min(goal_usd, inside_usd))
        return outcome.finished

    def _solve_together(
        self, tasks: Sequence[Task], plans: Sequence[RoutePlan], gap: float, most_s: float
    ) -> Outcome:
        self._floor.add_to(joint := Joint(self._network), tasks, self._clock)
        for plan in plans:
            joint.add_plan(plan)
        joint.close()
        solver = self._voyages.solver
        [outcome] = solver.solve([joint.problem], gap, self._clock, most_s, slow_in_cbc=True)
        if outcome.cost_usd is not None and outcome.cost_usd < self._best_usd:
            self._best = joint.result(outcome)
        return outcome
