"""The fast, exact method. Without quotas, routes interact only through the fleet, so:

1. put a floor under the cost of every way to serve every route;
2. deploy the fleet on those floors;
3. have the model cost the options chosen, and go back to 2 until a plan meets the floor.

Every other option costs at least its floor, so that plan is optimal.
"""

import math
from dataclasses import dataclass

import numpy as np

from xlsolver.case.network import Network, Ship
from xlsolver.optimize.bounds.arrays import Flags, Ints
from xlsolver.optimize.model.reserves import Floats
from xlsolver.optimize.search.cache import Voyages
from xlsolver.optimize.search.fleet import FleetStep, Relaxation
from xlsolver.optimize.search.options import Options
from xlsolver.optimize.search.result import Result
from xlsolver.optimize.search.sisters import Keep, Sisters
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.plan import idle_usd

# A voyage with no schedule closes its gap at once, so we ask for more than the setting does:
# the few dollars it allows would show as changes between runs.
UNSCHEDULED_GAP_SHARE = 0.01
VOYAGES_GAP_SHARE, FLEET_GAP_SHARE = 0.7, 0.1
EXACT = 1e-9
FIRST_PLAN_GAP = 0.002
LAST_CHANCE_S = 3.0
HARD_VOYAGE_S = 0.5  # to prove one; if the limit may not allow that, a first plan is sketched
# Ties are broken by nudges too small to show: against moving a route, then by sheet order.
MOVE_USD = 0.01
SHEET_ORDER_USD = 0.001


@dataclass
class _Best:
    """The state of one search. Its costs include the nudges."""

    extra_usd: Floats  # added to each option's cost
    is_shown: bool = False  # in the line of progress
    choice: Ints | None = None
    usd: float = math.inf
    to_beat_usd: float = math.inf  # less than `usd` for a plan that stands on a near tie
    floor_usd: float = 0.0
    finished: bool = False


class Decomposition:
    """The search over one network. It keeps what it learns, so a second question is cheap."""

    def __init__(self, network: Network, voyages: Voyages, gap: float, clock: Clock) -> None:
        self.network, self.sisters = network, Sisters(network)
        self._gap = max(EXACT, gap if network.scheduled else gap * UNSCHEDULED_GAP_SHARE)
        self.options = options = Options(
            self.sisters, voyages, self._gap * VOYAGES_GAP_SHARE, clock
        )
        classes = options.network.ships
        idle_saved_usd = (
            np.array([network.idle_usd(s) for s in classes])[options.ship] * options.ships
        )
        later = options.ship / len(classes) * (2 - options.route / len(network.routes))
        # Every plan takes one option of the first route, so those carry the cost of an idle fleet.
        self._idle_usd = idle_usd(network, ()) * (options.route == 0) - idle_saved_usd
        self._extra_usd = self._idle_usd + SHEET_ORDER_USD * later
        self._kept: Keep = {}
        self._kept_moves = np.zeros(len(options.route), bool)
        self._fleet = None
        if np.bincount(options.route, minlength=len(network.routes)).all():
            counts = np.array([ship.count for ship in classes])
            self._fleet = FleetStep(
                counts, options.route, options.ship, options.ships, voyages.fleet_hints
            )

    def search(
        self,
        clock: Clock,
        keep: Keep,
        barred: tuple[int, Ship] | None = None,
        confirm: bool = False,
        quietly: bool = False,
    ) -> Result | None:
        """The best plan, or None if there is none.

        `barred` keeps a ship and its sisters off one route. `confirm` runs the solver on the
        chosen voyages, even those that the bounds have proven. `quietly` reports no cost.
        """
        clock.tick("Looking for a first plan")
        if keep != self._kept:
            self._kept, self._kept_moves = dict(keep), self._moves(keep)
        moves = self._kept_moves
        best = _Best(self._extra_usd + MOVE_USD * moves, is_shown=not quietly)
        if barred:
            best.extra_usd[self._options_of(*barred)] = math.inf
        with clock.until_it_stops():
            if not barred and moves.any() and self.network.scheduled:
                self._start_from_kept(best, moves, clock)
            if not self._improve(best, clock):
                return None
            if not best.finished:
                self._use_what_is_known(best, clock)
        if best.choice is None:
            raise clock.no_plan_yet()
        # Settled, a voyage has the same plan in every search, so none shows as a change.
        (self.options.solve if confirm else self.options.settle)(best.choice.tolist(), clock)
        return self._result(best, best.choice, keep)

    def relax(
        self, floors_usd: Floats, clock: Clock, extra_usd: Floats | None = None
    ) -> Relaxation | None:
        """The fleet's relaxation on these floors, with a floor for the whole plan."""
        extra_usd = self._extra_usd if extra_usd is None else extra_usd
        return self._fleet.relax(floors_usd + extra_usd, clock) if self._fleet else None

    def _options_of(self, route: int, ship: Ship) -> Ints:
        """Those that put a ship or a sister on a route."""
        on_route = np.arange(*np.searchsorted(self.options.route, [route, route + 1]))
        return on_route[np.isin(self.options.ship[on_route], self.sisters.classes_like(ship))]

    def _moves(self, keep: Keep) -> Flags:
        """The options that take a route off its class."""
        classes = {ship.name: k for k, ship in enumerate(self.options.network.ships)}
        had = (self.sisters.class_of(keep.get(route.name)) for route in self.network.routes)
        kept = np.array([classes[ship.name] if ship else -1 for ship in had])[self.options.route]
        moves: Flags = (kept >= 0) & (kept != self.options.ship)
        return moves

    def _start_from_kept(self, best: _Best, moves: Flags, clock: Clock) -> None:
        """The plan with no route moved stands if it can be proven within the gap."""
        kept = _Best(np.where(moves, math.inf, best.extra_usd))
        if self._improve(kept, clock) and kept.choice is not None:
            best.choice, best.usd = kept.choice, kept.usd
            best.to_beat_usd = kept.usd * (1 - self._gap)

    def _improve(self, best: _Best, clock: Clock) -> bool:
        """Search until the gap is closed or the clock stops. False if there is no plan."""
        while clock.running and not best.finished:
            if (relaxed := self.relax(self.options.floor_usd, clock, best.extra_usd)) is None:
                return False
            best.floor_usd = max(best.floor_usd, relaxed.floor_usd)
            if self._is_proven(best):
                best.finished = True
            elif best.choice is not None and not self.options.is_known(relaxed.used).all():
                # Rounds on the relaxation are quick, so they come first once there is a plan.
                self.options.get_to_know(relaxed.used, clock)
            elif not self._deploy(best, relaxed, clock):
                return False
            if best.is_shown:
                clock.report_best(best.usd, best.floor_usd)
        return True

    def _deploy(self, best: _Best, relaxed: Relaxation, clock: Clock) -> bool:
        """One round with whole ships. False if there is no plan."""
        assert self._fleet
        options, is_first = self.options, best.choice is None
        gap = max(self._gap * FLEET_GAP_SHARE, FIRST_PLAN_GAP * is_first)
        goal_usd = best.usd * (1 - self._gap)
        outcome, choice = self._fleet.deploy(relaxed, gap * best.floor_usd, clock, goal_usd)
        if outcome.infeasible and is_first:
            return False
        best.floor_usd = max(best.floor_usd, outcome.floor_usd)
        if len(choice) and not self._is_proven(best):
            unplanned = options.without_a_plan(choice) if is_first else []
            if HARD_VOYAGE_S * len(unplanned) > clock.limit_s:
                options.sketch(unplanned, clock)
            elif not options.is_known(choice).all():
                options.get_to_know(choice, clock)
            elif not options.settled[choice].all():
                options.settle(choice.tolist(), clock)
            else:
                # Nothing is left to learn, so a kept plan that is still unproven gives way.
                best.finished, best.to_beat_usd = outcome.finished and not is_first, math.inf
            self._offer(best, choice)
        best.finished = best.finished or self._is_proven(best)
        return True

    def _is_proven(self, best: _Best) -> bool:
        return best.usd * (1 - self._gap) <= best.floor_usd

    def _offer(self, best: _Best, choice: Ints) -> None:
        usd = (self.options.claim_usd[choice] + best.extra_usd[choice]).sum()
        if usd < min(best.usd, best.to_beat_usd):
            best.choice, best.usd = choice, usd

    def _use_what_is_known(self, best: _Best, clock: Clock) -> None:
        """The clock has stopped: deploy the fleet on the plans that the model has accepted."""
        if self._fleet and (relaxed := self.relax(self.options.claim_usd, clock, best.extra_usd)):
            gap_usd = self._gap * abs(relaxed.floor_usd)
            _, choice = self._fleet.deploy(relaxed, gap_usd, Clock(LAST_CHANCE_S))
            if len(choice):
                self._offer(best, choice)

    def _result(self, best: _Best, choice: Ints, keep: Keep) -> Result:
        idle = self._idle_usd[choice]
        claim_usd = (self.options.claim_usd[choice] + idle).sum()
        nudges_usd = (best.extra_usd[choice] - idle).sum()
        routes = self.sisters.named([self.options.plans[o] for o in choice.tolist()], keep)
        floor_usd = min(best.floor_usd - nudges_usd, claim_usd)
        return Result(routes, float(claim_usd), float(floor_usd), bool(best.finished))
