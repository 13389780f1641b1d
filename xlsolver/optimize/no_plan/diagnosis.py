"""Why no plan exists, and what to change.

Routes that no ship can sail come first, then routes that compete for ships, then quotas. The
advice is followed on a copy of the case, which is examined again: so what lies behind the first
obstacle is named too.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from xlsolver.case.case import ROUTES, SETTINGS, Case
from xlsolver.case.cell_changes import Cell, cell_of, held_at, with_changes
from xlsolver.case.network import Network, Route
from xlsolver.case.resolve import network_of
from xlsolver.optimize.no_plan.competition import Matching, Needs, crowds, uneven_split
from xlsolver.optimize.no_plan.tight_quotas import tight_quotas
from xlsolver.optimize.no_plan.trial import Obstacle
from xlsolver.optimize.no_plan.unserved import unserved
from xlsolver.optimize.search.cache import Voyages
from xlsolver.optimize.search.decomposed import Decomposition
from xlsolver.optimize.search.options import Options
from xlsolver.optimize.search.sisters import Sisters
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock, solver_error
from xlsolver.plan.plan import RoutePlan
from xlsolver.problems import Problem, TimeLimitError
from xlsolver.words import named_together

ANY_PLAN_GAP = 0.5  # only whether a voyage can be sailed matters here
MOST_ROUNDS = 5
_MORE_MAY_FOLLOW = Problem("More obstacles may follow.", "Make these changes, and run again.")
_CUT_SHORT = Problem(
    "No plan keeps every rule. The search for the reasons was stopped, or ran out of time.",
    "To see them all, raise the Time limit setting and let it finish.",
)


def explain(case: Case, network: Network, voyages: Voyages, clock: Clock) -> list[Problem]:
    """For a case that is proven to have no plan. If time runs out, what was found by then."""
    obstacles: list[Obstacle] = []
    mended = case
    try:
        for _ in range(MOST_ROUNDS):
            search = Decomposition(network, voyages, ANY_PLAN_GAP, clock)  # it ignores quotas
            if search.search(clock, keep={}):
                last = tight_quotas(mended, network, voyages, clock)
                if not (obstacles or last):
                    raise solver_error("The solver says no plan exists, but one does.")
                break
            further, unexplained = _obstacles(mended, search, clock)
            obstacles = _followed_by(obstacles, further)
            last = [_no_advice(case, unexplained)] if unexplained else [_MORE_MAY_FOLLOW]
            if not further:
                break
            mended = with_changes(mended, (obstacle.change for obstacle in further))
            network = held_at(network_of(mended), {r.name: r.held_kn for r in network.routes})
    except TimeLimitError:
        last = [_CUT_SHORT]
    return [*(_problem(case, obstacle) for obstacle in obstacles), *last]


def _obstacles(
    case: Case, search: Decomposition, clock: Clock
) -> tuple[list[Obstacle], list[Route]]:
    """One round's obstacles, and the routes with no ship that it has no advice for."""
    network, needs = search.network, _fewest_ships(search, clock)
    stranded = [route for r, route in enumerate(network.routes) if r not in needs]
    matching = Matching(network, needs)
    # HiGHS runs in this process, so hundreds of tiny models cost little.
    sail = partial(_any_plan, voyages=Voyages(Solver("highs")), clock=clock)
    obstacles, unexplained = unserved(case, network, stranded, matching.spare_ships(), sail)
    obstacles += crowds(case, matching)
    if not (obstacles or stranded):
        obstacles = uneven_split(case, network, needs)
    return _one_for_each_cell(_settings_first(obstacles)), unexplained


def _any_plan(network: Network, voyages: Voyages, clock: Clock) -> RoutePlan | None:
    """For a network of one route."""
    options = Options(Sisters(network), voyages, ANY_PLAN_GAP, clock)
    option = _first_with_a_plan(options, list(range(len(options.route))), clock)
    return None if option is None else options.plans[option]


def _first_with_a_plan(options: Options, among: list[int], clock: Clock) -> int | None:
    for option in among:
        options.try_shortcuts([option])
        if option not in options.plans:
            options.settle([option], clock)
        if option in options.plans:
            return option
        if not options.settled[option]:
            raise clock.no_plan_yet()
    return None


def _fewest_ships(search: Decomposition, clock: Clock) -> Needs:
    options = search.options
    rows: dict[str, list[int]] = {}  # the sister ships behind each merged class
    for k, ship in enumerate(search.network.ships):
        rows.setdefault((search.sisters.class_of(ship.name) or ship).name, []).append(k)
    needs: Needs = {}
    for r in range(len(search.network.routes)):
        on_route = np.flatnonzero((options.route == r) & np.isfinite(options.floor_usd))
        on_route = on_route[np.argsort(options.ships[on_route], kind="stable")].tolist()
        if (proven := _first_with_a_plan(options, on_route, clock)) is None:
            continue
        need = needs[r] = {}
        for option in on_route[on_route.index(proven) :]:
            for k in rows[options.network.ships[options.ship[option]].name]:
                need.setdefault(k, int(options.ships[option]))
    return needs


def _one_for_each_cell(obstacles: list[Obstacle]) -> list[Obstacle]:
    """Where one cell stops several routes, the route that needs the most speaks for all."""
    by_cell: dict[Cell, list[Obstacle]] = {}
    for obstacle in obstacles:
        by_cell.setdefault(obstacle.change.cell, []).append(obstacle)
    merged = []
    for obstacle in obstacles:
        alike = by_cell[obstacle.change.cell]
        if obstacle is not max(alike, key=lambda each: each.change.size):
            continue
        if others := [each.route for each in alike if each.route.name != obstacle.route.name]:
            what = f"{obstacle.what} The same stops {named_together('Route', others)}."
            obstacle = replace(obstacle, what=what, alternatives=())
        merged.append(obstacle)
    return merged


def _settings_first(obstacles: list[Obstacle]) -> list[Obstacle]:
    """A new setting changes what every other route needs, so those wait for the next round."""
    routes = {each.route.name for each in obstacles if each.change.cell.sheet is SETTINGS}
    return [each for each in obstacles if each.route.name in routes] or obstacles


def _followed_by(earlier: list[Obstacle], later: list[Obstacle]) -> list[Obstacle]:
    """A cell that must change again keeps its one message, with both reasons and the last value."""
    if not earlier:
        return later
    by_cell = {obstacle.change.cell: obstacle for obstacle in earlier}
    for obstacle in (each.following() for each in later):
        if before := by_cell.get(obstacle.change.cell):
            obstacle = replace(obstacle, what=f"{before.what} {obstacle.what}", alternatives=())
        by_cell[obstacle.change.cell] = obstacle
    return list(by_cell.values())


def _no_advice(case: Case, routes: list[Route]) -> Problem:
    what = f"No ship can sail {named_together('Route', routes)}."
    fix = "Make any other changes first, and run again. Check the loads, drafts, times and fuel."
    return cell_of(case, ROUTES, routes[0].name, "route").problem(case, what, fix)


def _problem(case: Case, obstacle: Obstacle) -> Problem:
    sentences = [obstacle.change.advice(case)]
    for other in obstacle.alternatives:
        place = case.place(other.cell.sheet, other.cell.row, other.cell.field)
        sentences.append(f"Or {other.clause} ({place}).")
    return obstacle.change.cell.problem(case, obstacle.what, " ".join(sentences))
