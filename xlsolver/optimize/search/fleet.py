"""The fleet step (6, 7): one option for each route, no class used beyond its count.

It never goes to the solver that takes the voyages: it outgrows CPLEX's free edition at 30 routes.
"""

from typing import Protocol

import highspy
import numpy as np

from xlsolver.case.network import Network
from xlsolver.optimize.model.reserves import Floats
from xlsolver.optimize.search.bounds import Ints
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.highs import HighsJob
from xlsolver.optimize.solvers.jobs import Outcome, run_jobs

# Below this, HiGHS is done before SciPy has been imported.
MANY_OPTIONS = 20_000
MAX_ASSIGNED_SHIPS = 5_000
_NONE = np.zeros(0, np.intp)


def fleet_step(network: Network, route: Ints, ship: Ints, count: Ints) -> "FleetStep":
    """Options are given by their route, their class and their number of ships."""
    hulls = np.array([min(each.count, len(network.routes)) for each in network.ships])
    if network.scheduled or len(route) < MANY_OPTIONS or hulls.sum() > MAX_ASSIGNED_SHIPS:
        return _Model(network, route, ship, count)
    return _Assignment(hulls, route, ship)


class FleetStep(Protocol):
    def deploy(self, cost_usd: Floats, clock: Clock) -> tuple[Outcome, Ints]:
        """The cheapest choice of options, in route order. An infinite cost rules one out."""


class _Assignment:
    """One ship a route: a class becomes as many columns as it has ships."""

    def __init__(self, hulls: Ints, route: Ints, ship: Ints) -> None:
        option = np.full((route[-1] + 1, len(hulls)), -1)
        option[route, ship] = np.arange(len(route))
        self._option = np.repeat(option, hulls, axis=1)

    def deploy(self, cost_usd: Floats, clock: Clock) -> tuple[Outcome, Ints]:
        from scipy.optimize import linear_sum_assignment

        routes, hulls = self._option.shape
        if clock.remaining_s <= 0 or hulls < routes:
            return Outcome(finished=hulls < routes), _NONE
        try:
            chosen = self._option[linear_sum_assignment(np.append(cost_usd, np.inf)[self._option])]
        except ValueError:  # its way of saying that every assignment has an infinite cost
            return Outcome(finished=True), _NONE
        total_usd = float(cost_usd[chosen].sum())
        return Outcome(True, total_usd, total_usd), chosen


class _Model:
    """Kept in HiGHS between rounds, so that each starts from the last."""

    def __init__(self, network: Network, route: Ints, ship: Ints, count: Ints) -> None:
        routes, options = len(network.routes), len(route)
        self._cost_usd = np.zeros(options)
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = options, routes + len(network.ships)
        model.col_cost_ = self._cost_usd
        model.col_lower_, model.col_upper_ = np.zeros(options), np.ones(options)
        model.row_lower_ = np.array([1.0] * routes + [0.0] * len(network.ships))
        model.row_upper_ = np.array([1.0] * routes + [ship.count for ship in network.ships])
        model.a_matrix_.start_ = np.arange(0, 2 * options + 1, 2)
        model.a_matrix_.index_ = np.column_stack([route, routes + ship]).ravel()
        model.a_matrix_.value_ = np.column_stack([np.ones(options), count]).ravel()
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        if network.scheduled:
            model.integrality_ = [highspy.HighsVarType.kInteger] * options
        else:
            # With one ship a route this is a transport problem, whose corners are whole.
            self._highs.setOptionValue("solver", "simplex")
            self._highs.setOptionValue("presolve", "off")
        self._highs.passModel(model)
        self._job = HighsJob(self._highs, gap=0)

    def deploy(self, cost_usd: Floats, clock: Clock) -> tuple[Outcome, Ints]:
        changed = np.flatnonzero(cost_usd != self._cost_usd).astype(np.int32)
        allowed = np.isfinite(cost_usd[changed])
        size = len(changed)
        self._highs.changeColsCost(size, changed, np.where(allowed, cost_usd[changed], 0.0))
        self._highs.changeColsBounds(size, changed, np.zeros(size), allowed.astype(float))
        self._cost_usd = cost_usd.copy()
        [outcome] = run_jobs([self._job], clock)
        if outcome.cost_usd is None:
            return outcome, _NONE
        return outcome, np.flatnonzero(np.array(self._highs.getSolution().col_value) > 0.5)
