"""Every way to serve a route that might have a plan, with the best bound on its cost."""

from dataclasses import dataclass

import numpy as np

from xlsolver.case.network import Route
from xlsolver.optimize.bounds import purchase_path
from xlsolver.optimize.bounds.arrays import Bound, FleetArrays, Ints
from xlsolver.optimize.bounds.runs_dry import runs_dry
from xlsolver.optimize.bounds.worth import worth_bound
from xlsolver.optimize.model.reserves import Floats
from xlsolver.optimize.model.term import TERMS


@dataclass(frozen=True)
class Bounded:
    """Options on one route that share a bunkering cycle."""

    ship: Ints
    ships: Ints
    round_trips: int
    floor_usd: Floats  # for the plan's period; infinite where there is no plan
    suggestions: tuple[Bound, ...]  # the most promising first


def route_bounds(fleet: FleetArrays, route: Route) -> list[Bounded]:
    other_terms_usd = sum(term.least_usd(route) for term in TERMS.values())
    groups = []
    for options in fleet.options_on(route):
        # Without fees and lifts a longer cycle gains nothing, so this holds for every length.
        worth = worth_bound(options)
        worth_usd = np.where(runs_dry(options), np.inf, worth.usd)
        for round_trips in range(1, fleet.network.rules.longest_cycle + 1):
            usd, suggestions = worth_usd, [Bound(worth.usd, worth.speed, worth.buys)]
            if purchase_path.is_worthwhile(options, round_trips):
                path = purchase_path.purchase_path_bound(options, worth, round_trips)
                usd, suggestions = np.maximum(usd, path.usd), [path, *suggestions]
            floor_usd = (usd + other_terms_usd) * route.trips_per_period
            groups.append(
                Bounded(options.ship, options.ships, round_trips, floor_usd, tuple(suggestions))
            )
    return groups
