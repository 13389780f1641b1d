"""Plan some routes again while the rest keep their plans, and with them their share of quotas."""

from collections.abc import Sequence
from dataclasses import replace

from xlsolver.case.network import Network, Voyage
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.audit import reject, route_breaches
from xlsolver.plan.plan import RoutePlan

Routes = tuple[RoutePlan, ...]
PRECISION_USD = 0.25


def has_quota(voyage: Voyage) -> bool:
    return any(offer and offer.in_quota for offer in voyage.offers)


def replanned(
    network: Network,
    routes: Sequence[RoutePlan],
    changes: Sequence[Sequence[Task]],
    voyages: Voyages,
    clock: Clock,
    precision_usd: float = PRECISION_USD,
) -> list[Routes | None]:
    """For each set of tasks, all the routes with those planned again; None if they cannot be.

    Raises if the clock stops first.
    """
    alone = [task for tasks in changes if not _are_tied(tasks) for task in tasks]
    largest_usd = max(route.costs.total for route in routes) or 1.0
    answers = dict(
        zip(alone, voyages.solve(alone, clock, precision_usd / largest_usd), strict=True)
    )
    joints = {
        i: Joint.of(replace(network, ships=()), tasks, _others(routes, tasks))
        for i, tasks in enumerate(changes)
        if _are_tied(tasks)
    }
    gap = precision_usd / (sum(route.costs.total for route in routes) or 1.0)
    problems = [joint.problem for joint in joints.values()]
    outcomes = dict(
        zip(joints, voyages.solver.solve(problems, gap, clock, slow_in_cbc=True), strict=True)
    )
    if not all([a.finished for a in answers.values()] + [o.finished for o in outcomes.values()]):
        raise clock.no_plan_yet()

    results: list[Routes | None] = []
    for i, tasks in enumerate(changes):
        if i in joints:
            result = None if outcomes[i].infeasible else joints[i].result(outcomes[i]).routes
            reject([breach for route in result or () for breach in route_breaches(route)])
        else:
            new = {task.voyage.route.name: answers[task].plan for task in tasks}
            plans = [new.get(route.voyage.route.name, route) for route in routes]
            result = tuple(filter(None, plans)) if all(plans) else None
        results.append(result)
    return results


def _are_tied(tasks: Sequence[Task]) -> bool:
    return any(has_quota(task.voyage) for task in tasks)


def _others(routes: Sequence[RoutePlan], tasks: Sequence[Task]) -> list[RoutePlan]:
    names = {task.voyage.route.name for task in tasks}
    return [route for route in routes if route.voyage.route.name not in names]
