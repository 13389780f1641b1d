"""The fast, exact method. Routes interact only through the fleet, so:

1. bound the cost of every way to serve every route;
2. deploy the fleet on those bounds;
3. find the true cost of the options chosen, and go back to 2 until all of them have one.

Every other option is then at least as dear as its bound, so the plan is optimal.
"""

import math
from collections.abc import Iterable

import numpy as np

from xlsolver.case.network import Network, Ship, Voyage
from xlsolver.optimize.search.bounds import Bounds, Options
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.search.fleet import fleet_step
from xlsolver.optimize.search.result import Found
from xlsolver.optimize.search.shortcut import sketch
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.jobs import failure, out_of_time
from xlsolver.plan.plan import RoutePlan

# A voyage with no frequency closes its gap at once, so we ask for more than the setting does:
# the few dollars it allows would show as changes between runs.
UNSCHEDULED_GAP_SHARE = 0.01
EXACT = 1e-9


class Decomposition:
    """The search over one network. It keeps what it learns, so a second question is cheap."""

    def __init__(self, network: Network, voyages: Voyages, gap: float, clock: Clock) -> None:
        self.network, self._voyages = network, voyages
        self._gap = max(EXACT, gap if network.scheduled else gap * UNSCHEDULED_GAP_SHARE)
        bounds = Bounds(network)
        self._options: list[Options] = []
        for route in network.routes:
            self._options.append(bounds.options(route))
            clock.tick(f"Estimating route {len(self._options):,} of {len(network.routes):,}")
            if clock.remaining_s <= 0:
                raise out_of_time(clock)

        sizes = [len(options.ship) for options in self._options]
        self._first = np.cumsum([0, *sizes])
        self.route = np.repeat(np.arange(len(sizes)), sizes)
        self.ship = np.concatenate([options.ship for options in self._options])
        self.count = np.concatenate([options.count for options in self._options])
        self.floor_usd = np.concatenate([options.bound_usd for options in self._options])
        self._fleet = fleet_step(network, self.route, self.ship, self.count) if all(sizes) else None
        self._plans: dict[int, tuple[RoutePlan, float]] = {}  # each with its claimed cost
        self._settled: set[int] = set()

    def search(self, clock: Clock, barred: tuple[int, Ship] | None = None) -> Found | None:
        """The best plan, or None if there is none. `barred` keeps one ship off one route."""
        if self._fleet is None:
            return None
        surcharge_usd = np.zeros(len(self.route))
        if barred:
            ship = self.network.ships.index(barred[1])
            surcharge_usd[(self.route == barred[0]) & (self.ship == ship)] = math.inf

        best: list[tuple[RoutePlan, float]] = []
        best_usd, floor_usd, finished = math.inf, 0.0, False
        while not finished:
            outcome, choice = self._fleet.deploy(self.floor_usd + surcharge_usd, clock)
            if outcome.infeasible:
                return None
            if outcome.cost_usd is None:
                break
            chosen = choice.tolist()
            floor_usd = max(floor_usd, outcome.floor_usd)
            self.settle(chosen, clock)
            if all(option in self._plans for option in chosen):
                plans = [self._plans[option] for option in chosen]
                if (total_usd := sum(plan.costs.total for plan, _ in plans)) < best_usd:
                    best, best_usd = plans, total_usd
            # If settling raised no floor, another round would choose the same options.
            unmoved = self.floor_usd[choice].sum() <= outcome.cost_usd * (1 + EXACT)
            stable = outcome.finished and unmoved and self._settled.issuperset(chosen)
            finished = bool(best) and (stable or best_usd * (1 - self._gap) <= floor_usd)
            within = f", plan within {1 - floor_usd / max(best_usd, 1):.2%}" if best else ""
            clock.tick(f"Solving: {len(self._settled):,} voyages costed{within}")
        if not best:
            raise out_of_time(clock)
        plans_found, claims_usd = zip(*best, strict=True)
        return Found(plans_found, sum(claims_usd), floor_usd, bool(finished))

    def settle(self, options: Iterable[int], clock: Clock) -> None:
        """Find these options' true costs, as far as time allows."""
        open_tasks = {}
        for option in options:
            if option not in self._settled and (task := self._sketch(option)):
                open_tasks[option] = task
        answers = self._voyages.solve(list(open_tasks.values()), clock)
        for option, answer in zip(open_tasks, answers, strict=True):
            self.floor_usd[option] = max(self.floor_usd[option], answer.floor_usd)
            if answer.plan and answer.claim_usd < self._plans.get(option, (None, math.inf))[1]:
                self._plans[option] = (answer.plan, answer.claim_usd)
            if answer.finished and option in self._plans and answer.plan is None:
                # An audited plan is proof, so this "infeasible" is the solver's mistake.
                voyage = open_tasks[option].voyage
                raise failure(f"The solver denies a valid plan for {voyage.route}.")
            if answer.finished:
                self._settled.add(option)

    def _sketch(self, option: int) -> Task | None:
        """Try the bound's own plan. Returns the work left for the solver, if any."""
        r = self.route[option]
        options, i = self._options[r], option - self._first[r]
        ship, ships = self.network.ships[self.ship[option]], int(self.count[option])
        voyage = Voyage(ship, self.network.routes[r], self.network.rules)
        speeds = tuple(ship.speeds[s] for s in options.speed[i])
        if plan := sketch(voyage, ships, speeds, options.buys[i].tolist()):
            self._plans.setdefault(option, (plan, plan.costs.total))
            if plan.costs.total * (1 - self._gap) <= self.floor_usd[option]:
                self._settled.add(option)
                return None
        return Task(voyage, ships, self._gap)
