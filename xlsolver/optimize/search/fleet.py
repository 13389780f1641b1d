"""The fleet step (6, 7): one option for each route, and no class used beyond its count.

Its linear relaxation puts a price on each class's ships. Those prices give a floor, and tell how
far above that floor any plan with a given option must be: the option's *excess*. Few options
have a small excess, so the integer model needs only those.

HiGHS does both, whichever solver takes the voyages: this outgrows CPLEX's free edition.
"""

import math
from dataclasses import dataclass

import highspy
import numpy as np

from xlsolver.optimize.bounds.arrays import Flags, Ints
from xlsolver.optimize.model.reserves import Floats
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.highs import HighsJob, Status
from xlsolver.optimize.solvers.jobs import Outcome, run_jobs

RANDOM_OPTIONS_A_ROUTE, HINTED_CLASSES_A_ROUTE = 12, 8
JOINING_OPTIONS_A_ROUTE = 4
CORE_OPTIONS_A_ROUTE = 4
SHARE_LIMITS = 3
DEVEX = 1
NOISE_USD = 1e-7
# Each is tried in turn, and kept. The floor is true however rough the prices are.
SAFER_OPTIONS: tuple[dict[str, float | str], ...] = (
    {"simplex_scale_strategy": 2, "dual_feasibility_tolerance": 1e-7},
    {"solver": "ipm", "dual_feasibility_tolerance": 1e-4},
)
# Each [route, class]'s excess in the first network of that size: where the next one starts.
Hints = dict[tuple[int, int], Floats]


@dataclass(frozen=True)
class Relaxation:
    cost_usd: Floats  # of each option, as it was asked
    floor_usd: float
    excess_usd: Floats
    used: Ints  # the options that it takes, wholly or in part


class FleetStep:
    """Options are given in route order, by their route, their class and their number of ships."""

    def __init__(self, counts: Ints, route: Ints, ship: Ints, ships: Ints, hints: Hints) -> None:
        self._counts, self._route, self._ship, self._ships = counts, route, ship, ships
        self._routes = int(route[-1]) + 1
        self._hints, self._shape = hints, (self._routes, len(counts))
        self._limit, self._takes, self._limits = _class_limits(counts, ship, ships)
        self._first = np.searchsorted(route, np.arange(self._routes))
        # The relaxation is kept between rounds, and holds only options that have looked useful.
        self._highs = self._empty_model()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("dual_feasibility_tolerance", 1e-9)
        # Scaling and steepest-edge weights are redone on each run, and cost more than they save.
        self._highs.setOptionValue("simplex_scale_strategy", 0)
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", DEVEX)
        self._lots = np.random.default_rng(0).random(len(route))
        self._held = np.zeros(0, np.intp)
        self._held_usd = np.zeros(0)

    def relax(self, cost_usd: Floats, clock: Clock) -> Relaxation | None:
        """None if not even parts of ships can serve every route. Infinity rules an option out."""
        waiting = np.isfinite(cost_usd)
        if not np.logical_or.reduceat(waiting, self._first).all():
            return None
        waiting[self._held] = False
        self._reprice(cost_usd)
        if not len(self._held):
            self._hold(self._starting_options(waiting), cost_usd, waiting)
        few = JOINING_OPTIONS_A_ROUTE
        while True:
            if not self._is_feasible(clock):
                if not waiting.any():
                    return None
                # The options held may be too few. Holding all would slow every later round.
                self._hold(self._best_few(waiting, self._lots, few), cost_usd, waiting)
                few *= 4
                continue
            solution = self._highs.getSolution()
            duals = np.array(solution.row_dual)
            limit_usd = np.maximum(0, -duals[self._routes :])
            priced_usd = cost_usd + (limit_usd[self._limit] * self._takes).sum(0)
            gain_usd = duals[self._route] - priced_usd
            if not (gaining := waiting & (gain_usd > NOISE_USD)).any():
                break
            self._hold(
                self._best_few(gaining, gain_usd, JOINING_OPTIONS_A_ROUTE), cost_usd, waiting
            )

        least_usd = np.minimum.reduceat(priced_usd, self._first)
        used = np.sort(self._held[np.array(solution.col_value) > 1e-6])
        floor_usd = least_usd.sum() - limit_usd @ self._limits
        excess_usd = priced_usd - least_usd[self._route]
        if self._shape not in self._hints:
            hint_usd = self._hints[self._shape] = np.full(self._shape, np.inf)
            np.minimum.at(hint_usd, (self._route, self._ship), excess_usd)
            self._drop_far_options(excess_usd)
        return Relaxation(cost_usd, floor_usd, excess_usd, used)

    def _is_feasible(self, clock: Clock) -> bool:
        """Solve the relaxation. Only a proof counts as no: large costs can make HiGHS give up."""
        for safer in (None, *SAFER_OPTIONS):
            if safer:
                self._highs.clearSolver()
                for name, value in safer.items():
                    self._highs.setOptionValue(name, value)
            self._highs.run()
            if (status := self._highs.getModelStatus()) == Status.kOptimal:
                return True
            if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
                return False
        clock.solver_failure = f"HiGHS failed ({self._highs.modelStatusToString(status)})."
        raise clock.no_plan_yet()

    def _starting_options(self, allowed: Flags) -> Flags:
        """Some by lot, because the cheapest options of all routes want the same few ships."""
        if (hint_usd := self._hints.get(self._shape)) is None:
            return self._best_few(allowed, self._lots, RANDOM_OPTIONS_A_ROUTE)
        few = min(HINTED_CLASSES_A_ROUTE, len(self._counts))
        is_hinted = np.zeros(self._shape, bool)
        np.put_along_axis(is_hinted, np.argpartition(hint_usd, few - 1)[:, :few], True, 1)
        by_lot = self._lots < 2 * self._routes / len(allowed)
        return allowed & (is_hinted[self._route, self._ship] | by_lot)

    def deploy(
        self, relaxed: Relaxation, gap_usd: float, clock: Clock, to_beat_usd: float = math.inf
    ) -> tuple[Outcome, Ints]:
        """The cheapest choice of options, to within a gap, if one is cheaper than `to_beat_usd`."""
        if len(relaxed.used) == self._routes:
            usd = float(relaxed.cost_usd[relaxed.used].sum())
            return Outcome(True, usd, min(usd, relaxed.floor_usd)), relaxed.used

        excess_usd = np.where(self._undominated(relaxed.cost_usd), relaxed.excess_usd, np.inf)
        ladder_usd = np.append(np.sort(excess_usd[np.isfinite(excess_usd)]), np.inf)
        best, choice, size = (
            Outcome(False),
            np.zeros(0, np.intp),
            CORE_OPTIONS_A_ROUTE * self._routes,
        )
        while True:
            useful_usd = min(to_beat_usd, (best.cost_usd or math.inf) - gap_usd) - relaxed.floor_usd
            useful = int(np.searchsorted(ladder_usd, useful_usd))
            widest_usd = max(ladder_usd[max(0, min(size, useful) - 1)], NOISE_USD)
            core = np.flatnonzero(excess_usd <= widest_usd)
            outcome, chosen = self._solve_core(core, relaxed, gap_usd, choice, clock)
            if outcome.cost_usd is not None and outcome.cost_usd <= (best.cost_usd or math.inf):
                best, choice = outcome, chosen
            inside_usd = (
                math.inf if outcome.infeasible else max(outcome.floor_usd, relaxed.floor_usd)
            )
            floor_usd = min(inside_usd, relaxed.floor_usd + ladder_usd[len(core)])
            enough_usd = min(to_beat_usd, (best.cost_usd or math.inf) - gap_usd)
            if not outcome.finished or relaxed.floor_usd + ladder_usd[len(core)] >= enough_usd:
                return Outcome(outcome.finished, best.cost_usd, floor_usd), choice
            size *= 3

    def _solve_core(
        self, core: Ints, relaxed: Relaxation, gap_usd: float, start: Ints, clock: Clock
    ) -> tuple[Outcome, Ints]:
        highs = self._empty_model()
        self._add_columns(highs, core, relaxed.cost_usd[core])
        columns = np.arange(len(core), dtype=np.int32)
        highs.changeColsIntegrality(len(core), columns, np.ones(len(core), np.uint8))
        highs.setOptionValue("mip_abs_gap", gap_usd)
        if len(start):
            highs.setSolution(len(core), columns, np.isin(core, start).astype(float))
        [outcome] = run_jobs([HighsJob(highs, gap=0)], clock)
        clock.solver_failure = clock.solver_failure or outcome.failure
        if outcome.cost_usd is None:
            return outcome, start
        return outcome, core[np.array(highs.getSolution().col_value) > 0.5]

    def _undominated(self, cost_usd: Floats) -> Flags:
        """Leaves out an option if its class can serve the route with no more ships, for less."""
        order = np.lexsort((cost_usd, self._ship, self._route))
        pair = (self._route * len(self._counts) + self._ship)[order]
        # Later pairs get lower numbers, so one running minimum serves for them all.
        ships = self._ships[order] - pair * (self._ships.max() + 1)
        kept = np.ones(len(order), bool)
        kept[order[1:]] = ships[1:] < np.minimum.accumulate(ships)[:-1]
        return kept

    def _best_few(self, candidates: Flags, gain_usd: Floats, few: int) -> Flags:
        """For each route, the candidates that gain most."""
        options = np.flatnonzero(candidates)
        options = options[np.lexsort((-gain_usd[options], self._route[options]))]
        route = self._route[options]
        rank = np.arange(len(options)) - np.searchsorted(route, route)
        best = np.zeros(len(candidates), bool)
        best[options[rank < few]] = True
        return best

    def _hold(self, joining: Flags, cost_usd: Floats, waiting: Flags) -> None:
        options = np.flatnonzero(joining)
        waiting[options] = False
        self._add_columns(self._highs, options, cost_usd[options])
        self._held = np.append(self._held, options)
        self._held_usd = np.append(self._held_usd, cost_usd[options])

    def _drop_far_options(self, excess_usd: Floats) -> None:
        """A start by lot gathers many, and each run takes time for every one that is held."""
        held = np.zeros(len(excess_usd), bool)
        held[self._held] = True
        near = self._best_few(held, -excess_usd, RANDOM_OPTIONS_A_ROUTE) | (excess_usd <= NOISE_USD)
        kept = near[self._held]
        dropped = np.flatnonzero(~kept).astype(np.int32)
        self._highs.deleteCols(len(dropped), dropped)
        self._held, self._held_usd = self._held[kept], self._held_usd[kept]

    def _reprice(self, cost_usd: Floats) -> None:
        now_usd = cost_usd[self._held]
        changed = np.flatnonzero(now_usd != self._held_usd).astype(np.int32)
        allowed, size = np.isfinite(now_usd[changed]), len(changed)
        self._highs.changeColsCost(size, changed, np.where(allowed, now_usd[changed], 0.0))
        self._highs.changeColsBounds(size, changed, np.zeros(size), np.where(allowed, np.inf, 0.0))
        self._held_usd = now_usd

    def _empty_model(self) -> highspy.Highs:
        highs, nothing = highspy.Highs(), np.zeros(0, np.int32)
        highs.setOptionValue("output_flag", False)
        ones = np.ones(self._routes)
        least, most = (
            np.append(ones, np.full(len(self._limits), -np.inf)),
            np.append(ones, self._limits),
        )
        highs.addRows(len(least), least, most, 0, nothing, nothing, np.zeros(0))
        return highs

    def _add_columns(self, highs: highspy.Highs, options: Ints, cost_usd: Floats) -> None:
        size = len(options)
        rows = np.vstack([self._route[options], self._routes + self._limit[:, options]]).T
        values = np.vstack([np.ones(size), self._takes[:, options]]).T
        filled = values > 0
        starts = np.append(0, filled.sum(1).cumsum())
        matrix = (
            starts[-1],
            starts[:-1].astype(np.int32),
            rows[filled].astype(np.int32),
            values[filled],
        )
        highs.addCols(size, cost_usd, np.zeros(size), np.full(size, np.inf), *matrix)


def _class_limits(counts: Ints, ship: Ints, ships: Ints) -> tuple[Ints, Floats, Floats]:
    """Each class's count, and limits that whole services keep but parts of services would not.

    A class of four cannot give three ships to one route and two to half of another. The shares
    are Fekete and Schepers' dual feasible functions. Returns, by [kind of limit, option], the
    limit's number and how much of it the option takes; and the size of each limit.
    """
    takes, sizes = [ships.astype(float)], [counts.astype(float)]
    for k in range(1, SHARE_LIMITS + 1) if ships.max() > 1 else ():
        parts, rest = np.divmod((k + 1) * ships, counts[ship])
        takes.append(np.where(rest, parts, k * parts / (k + 1)))
        sizes.append(np.full(len(counts), float(k)))
    limit = ship + len(counts) * np.arange(len(takes))[:, None]
    return limit, np.array(takes), np.concatenate(sizes)
