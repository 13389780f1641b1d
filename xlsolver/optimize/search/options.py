"""Every way to serve every route, with what is known so far about the cost of each."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from xlsolver.case.network import Voyage
from xlsolver.optimize.bounds.arrays import Flags, FleetArrays, Ints
from xlsolver.optimize.bounds.route_bounds import Bounded, route_bounds
from xlsolver.optimize.model.acceptance import voyage_cost_usd
from xlsolver.optimize.search.cache import Answer, Task, Voyages
from xlsolver.optimize.search.shortcut import shortcut
from xlsolver.optimize.search.sisters import Sisters
from xlsolver.optimize.solvers.clock import Clock, solver_error
from xlsolver.plan.plan import RoutePlan

KNOWN_WITHIN_GAPS = 8
ROUGH_GAP = 0.03


class Options:
    """An option is a route, a class, a number of ships and a bunkering cycle, in route order.

    It is *settled* once its floor is within the gap of a plan for it, or it has none; and
    *known* once it is within a few times that gap, which is enough to compare ships by.
    """

    def __init__(self, sisters: Sisters, voyages: Voyages, gap: float, clock: Clock) -> None:
        self.network, self._voyages, self._gap = sisters.network, voyages, gap
        fleet, routes = FleetArrays(self.network), self.network.routes
        self._groups: list[Bounded] = []
        most_on_a_route = np.array(sisters.most_on_a_route)
        columns = [np.zeros((6, 0), np.intp)]
        floors_usd = [np.zeros(0)]
        for r, route in enumerate(routes):
            for group in route_bounds(fleet, route):
                possible = np.isfinite(group.floor_usd) & (
                    group.ships <= most_on_a_route[group.ship]
                )
                i = np.flatnonzero(possible)
                columns.append(column := np.empty((6, len(i)), np.intp))
                column[:3] = i, group.ship[i], group.ships[i]
                column[3:] = [[r], [group.round_trips], [len(self._groups)]]
                floors_usd.append(group.floor_usd[i])
                self._groups.append(group)
            clock.tick(f"Estimating route {r + 1:,} of {len(routes):,}")
            if not clock.running:
                raise clock.no_plan_yet()
        self._place, self.ship, self.ships, self.route, self.round_trips, self._group = np.hstack(
            columns
        )
        self.floor_usd = np.concatenate(floors_usd)
        self.claim_usd = np.full(len(self.route), math.inf)  # the model's, for the plan found
        self.settled = np.zeros(len(self.route), bool)
        self.plans: dict[int, RoutePlan] = {}
        self._tried: set[int] = set()

    def task(self, option: int) -> Task:
        network = self.network
        ship, route = network.ships[self.ship[option]], network.routes[self.route[option]]
        voyage = Voyage(ship, route, network.rules)
        return Task(voyage, int(self.ships[option]), int(self.round_trips[option]))

    def find(self, task: Task) -> int | None:
        """The option for a task's route, class, ships and cycle, whatever its prices."""
        route = [route.name for route in self.network.routes].index(task.voyage.route.name)
        ship = [ship.name for ship in self.network.ships].index(task.voyage.ship.name)
        fits = (self.route == route) & (self.ship == ship) & (self.ships == task.ships)
        fits &= (self.round_trips == task.round_trips) & np.isfinite(self.floor_usd)
        return int(fits.argmax()) if fits.any() else None

    def is_known(self, options: Ints) -> Flags:
        near = (
            self.claim_usd[options] * (1 - KNOWN_WITHIN_GAPS * self._gap) <= self.floor_usd[options]
        )
        known: Flags = near | self.settled[options]
        return known

    def without_a_plan(self, options: Ints) -> list[int]:
        """Those that only a solver can find one for."""
        self.try_shortcuts(options.tolist())
        return [option for option in options.tolist() if option not in self.plans]

    def sketch(self, options: list[int], clock: Clock) -> None:
        """Find a fair plan for each, or that it has none, and leave the proof for later."""
        answers = self._voyages.solve([self.task(option) for option in options], clock, ROUGH_GAP)
        for option, answer in zip(options, answers, strict=True):
            self._learn(option, replace(answer, finished=False) if answer.plan else answer)

    def get_to_know(self, options: Ints, clock: Clock) -> None:
        self.try_shortcuts(options.tolist())
        self.solve(options[~self.is_known(options)].tolist(), clock)

    def settle(self, options: Iterable[int], clock: Clock) -> None:
        """Find these options' true costs, as far as time allows."""
        options = list(options)
        self.try_shortcuts(options)
        self.solve([option for option in options if not self.settled[option]], clock)

    def try_shortcuts(self, options: Iterable[int]) -> None:
        for option in options:
            if option not in self._tried:
                self._tried.add(option)
                self._try_shortcut(option)

    def solve(self, options: list[int], clock: Clock) -> None:
        """By the solver, even those that are settled."""
        answers = self._voyages.solve([self.task(option) for option in options], clock, self._gap)
        for option, answer in zip(options, answers, strict=True):
            self._learn(option, answer)

    def _try_shortcut(self, option: int) -> None:
        task, i = self.task(option), self._place[option]
        for bound in self._groups[self._group[option]].suggestions:
            speeds = task.voyage.speeds
            chosen = tuple(speeds[s] for s in bound.speed[i].tolist())
            plan = shortcut(task, chosen, bound.buys[i].tolist())
            if plan and (usd := voyage_cost_usd(plan)) is not None:
                self.plans[option], self.claim_usd[option] = plan, usd
                self.settled[option] = usd * (1 - self._gap) <= self.floor_usd[option]
                return

    def _learn(self, option: int, answer: Answer) -> None:
        if answer.floor_usd > self.claim_usd[option] * (1 + 1e-6) + 1:
            # The model has accepted a cheaper plan, so this is the solver's mistake.
            raise solver_error(
                f"The solver denies a valid plan for {self.task(option).voyage.route}."
            )
        # On a tie the shortcut's plan stays, so that every solver shows the same one.
        if answer.plan and answer.claim_usd < self.claim_usd[option] * (1 - 1e-7):
            self.plans[option], self.claim_usd[option] = answer.plan, answer.claim_usd
        proven_usd = min(answer.floor_usd, self.claim_usd[option])
        self.floor_usd[option] = max(self.floor_usd[option], proven_usd)
        self.settled[option] |= answer.finished
