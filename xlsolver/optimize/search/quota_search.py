"""The decomposed method where routes share quotas.

1. Look for the scarcity prices that give the highest floor (column generation).
2. Solve the options that those prices favour together, in one small MILP, for a plan.
3. Raise the floor: a quota that only one route can use needs no price, so solve it exactly.
4. If a gap is left, solve together all the options that the floor cannot rule out.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pulp

from xlsolver.case.derive import grouped
from xlsolver.case.network import Network, Voyage
from xlsolver.optimize.model.acceptance import network_cost_usd
from xlsolver.optimize.search import quota_prices
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.search.decomposed import EXACT, Decomposition
from xlsolver.optimize.search.fleet import Relaxation
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.search.quota_prices import Mix
from xlsolver.optimize.search.replan import has_quota
from xlsolver.optimize.search.result import Result
from xlsolver.optimize.search.sisters import Keep, Sisters
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.jobs import Outcome
from xlsolver.plan.plan import Decisions, RoutePlan
from xlsolver.plan.quota_shares import with_quotas
from xlsolver.plan.replay import replay

MAX_FULL_ROUNDS = 12
MAX_QUICK_ROUNDS = 12
PRICING_GAP_SHARE = 0.1
SMALLEST_PRICING_GAP = 1e-6
TRY_SHARE = 0.3  # of the time left, for each search for a plan
NUDGES_USD = 1.0  # more than all the tie-breaks in a floor


class _NoPlanExists(Exception):
    """Even a relaxation has no plan."""


class QuotaSearch:
    def __init__(self, network: Network, voyages: Voyages, gap: float, clock: Clock) -> None:
        self._typed, self._voyages, self._clock = network, voyages, clock
        self._gap = max(EXACT, gap)
        self._pricing_gap = max(gap * PRICING_GAP_SHARE, SMALLEST_PRICING_GAP)
        self._sisters = Sisters(network)
        self._network = self._sisters.network
        self._routes = {route.name: route for route in network.routes}
        self._known: dict[Decisions, RoutePlan] = {}
        self._best: Result | None = None
        # The highest floor so far, the prices that gave it, and the search at those prices.
        self._floor_usd = -math.inf
        self._scarcity = quota_prices.opening_prices(network)
        self._priced: Decomposition | None = None
        self._raised_usd: dict[int, float] = {}  # floors of its options, from step 3

    def search(self, keep: Keep) -> Result | None:
        """The best plan, or None if there is none."""
        exhausted = False
        try:
            with self._clock.until_it_stops():
                mix = self._find_prices(keep)
                self._try_split_routes(mix.plans)
                self._solve_private_quotas()
                self._try_every_cycle(mix.plans)
                exhausted = self._goes_on and self._try_all_that_could_win()
        except _NoPlanExists:
            exhausted = True
        if self._best is None:
            if exhausted:
                return None
            raise self._clock.no_plan_yet()
        routes = self._sisters.named(self._best.routes, keep)
        floor_usd, finished = min(self._floor_usd, self._best_usd), exhausted or self._is_proven
        return Result(routes, self._best_usd, floor_usd, finished, self._scarcity)

    @property
    def _best_usd(self) -> float:
        return self._best.claim_usd if self._best else math.inf

    @property
    def _is_proven(self) -> bool:
        return self._best_usd * (1 - self._gap) <= self._floor_usd

    @property
    def _goes_on(self) -> bool:
        self._clock.report_best(self._best_usd, self._floor_usd)
        return self._clock.running and not self._is_proven

    def _find_prices(self, keep: Keep) -> Mix:
        """Step 1."""
        scarcity = self._scarcity
        for _ in range(MAX_FULL_ROUNDS):
            network = quota_prices.priced(self._typed, scarcity)
            priced = Decomposition(network, self._voyages, self._pricing_gap, self._clock)
            if (result := priced.search(self._clock, keep, quietly=True)) is None:
                raise _NoPlanExists
            floor_usd = result.floor_usd - quota_prices.rent_usd(self._network, scarcity)
            if floor_usd > self._floor_usd:
                self._floor_usd, self._scarcity, self._priced = floor_usd, scarcity, priced
            self._offer_plans(self._learn(result.routes))
            self._learn(priced.options.plans.values())
            mix = self._blend()
            # A higher floor than the blend's cost is not to be had from prices.
            near_enough = mix.cost_usd * (1 - 3 * self._pricing_gap) <= self._floor_usd
            if near_enough or mix.scarcity == scarcity or not self._goes_on:
                break
            scarcity = mix.scarcity
        return mix

    def _blend(self) -> Mix:
        """Quick rounds, in which the blend's own plans only buy their fuel afresh."""
        mix = quota_prices.best_mix(self._network, self._known.values())
        for _ in range(MAX_QUICK_ROUNDS):
            if mix.cost_usd * (1 - 3 * self._pricing_gap) <= self._floor_usd or not self._goes_on:
                break
            network = quota_prices.priced(self._network, mix.scarcity)
            tasks = [_on(network, Task.like(plan, hold_speeds=True)) for plan in mix.plans]
            answers, known = (
                self._voyages.solve(tasks, self._clock, self._pricing_gap),
                len(self._known),
            )
            self._learn(answer.plan for answer in answers if answer.plan)
            if len(self._known) == known:
                break
            mix = quota_prices.best_mix(self._network, self._known.values())
        return mix

    def _learn(self, plans: Iterable[RoutePlan]) -> list[RoutePlan]:
        """Plans made at scarcity prices, at the true ones."""
        decided = [replace(plan.decisions, voyage=self._true(plan.voyage)) for plan in plans]
        for decisions in decided:
            if decisions not in self._known:
                self._known[decisions] = replay(decisions)
        return [self._known[decisions] for decisions in decided]

    def _true(self, voyage: Voyage) -> Voyage:
        ship = self._sisters.class_of(voyage.ship.name)
        assert ship
        return Voyage(ship, self._routes[voyage.route.name], voyage.rules)

    def _offer_plans(self, plans: Sequence[RoutePlan]) -> None:
        routes = with_quotas(self._network.quotas, plans)
        usd = network_cost_usd(self._network, routes)
        if usd is not None and usd < self._best_usd:
            self._best = Result(routes, usd, 0.0, False)

    def _try_split_routes(self, blend: Sequence[RoutePlan]) -> None:
        """Step 2: the routes that the blend splits buy afresh; the rest take known plans."""
        by_route = grouped(blend, lambda plan: plan.voyage.route.name).values()
        self._try([plan for plans in by_route for plan in plans if plans[1:]], self._known.values())

    def _try_every_cycle(self, blend: Sequence[RoutePlan]) -> None:
        """Step 2 again, with more freedom: all routes buy afresh, on cycles of any length."""
        self._try(blend, (), range(1, self._network.rules.longest_cycle + 1))

    def _try(
        self, afresh: Sequence[RoutePlan], known: Iterable[RoutePlan], cycles: Sequence[int] = ()
    ) -> None:
        tasks = [
            replace(Task.like(plan, hold_speeds=True), round_trips=round_trips)
            for plan in afresh
            for round_trips in cycles or [plan.bunkering_cycle]
        ]
        if self._goes_on:
            most_s = self._clock.remaining_s * TRY_SHARE
            self._solve_together(tasks, list(known), self._gap / 2, most_s)

    def _solve_private_quotas(self) -> None:
        """Step 3, for the options that the fleet would take, until those all have exact floors."""
        assert self._priced
        options, solver = self._priced.options, self._voyages.solver
        private = quota_prices.private_quotas(self._network)
        shared = {port: usd for port, usd in self._scarcity.items() if port not in private}
        network = replace(quota_prices.priced(self._network, shared), ships=())
        while private and self._goes_on:
            tasks = {
                option: _on(network, options.task(option))
                for option in self._relax().used.tolist()
                if option not in self._raised_usd
                and has_quota(_on(network, options.task(option)).voyage)
            }
            if not tasks:
                return
            joints = [Joint.of(network, [task]) for task in tasks.values()]
            most_s = self._clock.remaining_s * TRY_SHARE / len(joints)
            problems = [joint.problem for joint in joints]
            outcomes = solver.solve(
                problems, self._pricing_gap, self._clock, most_s, shares_quotas=True
            )
            for (option, task), joint, outcome in zip(tasks.items(), joints, outcomes, strict=True):
                ports = {leg.origin for leg in task.voyage.route.legs} & private
                rent_usd = quota_prices.rent_usd(
                    self._network, {p: self._scarcity[p] for p in ports}
                )
                self._raised_usd[option] = (
                    math.inf if outcome.infeasible else outcome.floor_usd + rent_usd
                )
                if outcome.cost_usd is not None:
                    self._learn(joint.taken())

    def _relax(self) -> Relaxation:
        """The fleet step at the scarcity prices, with a floor that is one for the true cost."""
        assert self._priced
        floors_usd = self._priced.options.floor_usd.copy()
        for option, usd in self._raised_usd.items():
            floors_usd[option] = max(floors_usd[option], usd)
        if (relaxed := self._priced.relax(floors_usd)) is None:
            raise _NoPlanExists
        floor_usd = float(relaxed.floor_usd) - quota_prices.rent_usd(self._network, self._scarcity)
        self._floor_usd = max(self._floor_usd, floor_usd)
        return replace(relaxed, floor_usd=floor_usd)

    def _try_all_that_could_win(self) -> bool:
        """Step 4. True if it ran to its end."""
        assert self._priced
        options, goal_usd = self._priced.options, self._best_usd * (1 - self._gap)
        while True:
            relaxed = self._relax()
            could_win = np.flatnonzero(
                relaxed.floor_usd + relaxed.excess_usd < goal_usd + NUDGES_USD
            )
            unsettled = could_win[~options.settled[could_win]]
            if not (self._best and len(unsettled) and self._goes_on):
                break
            options.settle(unsettled.tolist(), self._clock)

        outcome = Outcome(finished=True)
        if len(set(options.route[could_win].tolist())) == len(self._routes):
            true_tasks = [_on(self._network, options.task(option)) for option in could_win.tolist()]
            outcome = self._solve_together(true_tasks, [], self._gap, math.inf)
        inside_usd = math.inf if outcome.infeasible else outcome.floor_usd
        self._floor_usd = max(self._floor_usd, min(goal_usd, inside_usd))
        return outcome.finished

    def _solve_together(
        self, tasks: Sequence[Task], plans: Sequence[RoutePlan], gap: float, most_s: float
    ) -> Outcome:
        joint = Joint(self._network)
        for task in dict.fromkeys(tasks):
            self._add_with_floor(joint, task)
            self._clock.tick()
            if not self._clock.running:
                return Outcome(finished=False)
        for plan in plans:
            joint.add_plan(plan)
        joint.close()
        solver = self._voyages.solver
        [outcome] = solver.solve([joint.problem], gap, self._clock, most_s, shares_quotas=True)
        if outcome.cost_usd is not None and outcome.cost_usd < self._best_usd:
            self._best = joint.result(outcome)
        return outcome

    def _add_with_floor(self, joint: Joint, task: Task) -> None:
        """Tell the solver what it costs at least at the scarcity prices, if it may have a plan."""
        assert self._priced
        options = self._priced.options
        if (option := options.find(task)) is None:
            return
        model = joint.add_task(task)
        priced_offers = options.task(option).voyage.offers * task.round_trips
        repricing = pulp.lpSum(
            (offer.price_usd_mt - model.offers[i].price_usd_mt) * bought
            for i, bought in model.bought.items()
            if (offer := priced_offers[i])
        )
        floor = options.floor_usd[option] * (1 - EXACT) * model.assigned
        joint.problem.addConstraint(model.cost() + model.cycles_per_period * repricing >= floor)


def _on(network: Network, task: Task) -> Task:
    """The same task at another network's prices."""
    route = next(route for route in network.routes if route.name == task.voyage.route.name)
    return replace(task, voyage=replace(task.voyage, route=route))
