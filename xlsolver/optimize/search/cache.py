"""Ask the model about one voyage at a time, and remember each answer for later searches."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import pulp

from xlsolver.case.network import Network, Speed, Voyage
from xlsolver.optimize.model.variables import Unknowns
from xlsolver.optimize.model.voyage_model import VoyageModel
from xlsolver.optimize.search.fleet import Hints
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.audit import reject, route_breaches
from xlsolver.plan.plan import RoutePlan
from xlsolver.plan.replay import replay

BATCH_VARIABLES = 400  # small enough for CBC's plain branching, and for CPLEX's free edition


@dataclass(frozen=True)
class Task:
    """One way to serve a route, whose speeds and purchases are to be found."""

    voyage: Voyage
    ships: int
    round_trips: int = 1
    held_speeds: tuple[Speed, ...] = ()

    @classmethod
    def like(cls, plan: RoutePlan, hold_speeds: bool = False) -> "Task":
        speeds = plan.decisions.speeds if hold_speeds else ()
        return cls(plan.voyage, plan.decisions.ships, plan.bunkering_cycle, speeds)

    def on(self, network: Network) -> "Task":
        """The same task at another network's prices."""
        route = next(route for route in network.routes if route.name == self.voyage.route.name)
        return replace(self, voyage=replace(self.voyage, route=route))

    def model_in(self, problem: pulp.LpProblem, tag: str = "") -> VoyageModel:
        sizes = range(self.ships, self.ships + 1)
        return VoyageModel(
            Unknowns(problem, tag), self.voyage, sizes, self.round_trips, self.held_speeds
        )

    @property
    def is_easy(self) -> bool:
        """With no lots to buy and no hours to share out, it needs next to no branching."""
        route = self.voyage.route
        timed = route.headway_h or math.isfinite(route.max_round_trip_h)
        lots = any(o and (o.fee_usd or o.min_lift_mt) for o in self.voyage.offers)
        return not lots and bool(self.held_speeds or not timed)


@dataclass(frozen=True)
class Answer:
    plan: RoutePlan | None
    claim_usd: float  # the model's cost for the plan
    floor_usd: float  # infinite if the voyage has no plan
    finished: bool


UNANSWERED = Answer(None, math.inf, 0.0, False)


class Voyages:
    """Sister ships share their answers."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.fleet_hints: Hints = {}
        self._solved: dict[Task, tuple[float, Answer]] = {}  # with the gap that was asked for

    def solve(self, tasks: Sequence[Task], clock: Clock, gap: float = 0.0) -> list[Answer]:
        keys = [replace(task, voyage=_unnamed(task.voyage)) for task in tasks]
        answers = {k: known[1] for k in keys if (known := self._solved.get(k)) and known[0] <= gap}
        new = {key: task for key, task in zip(keys, tasks, strict=True) if key not in answers}
        for key, answer in zip(new, self._ask(list(new.values()), clock, gap), strict=True):
            answers[key] = answer
            if answer.finished:
                self._solved[key] = gap, answer
        return [_for(task.voyage, answers[key]) for key, task in zip(keys, tasks, strict=True)]

    def _ask(self, tasks: Sequence[Task], clock: Clock, gap: float) -> list[Answer]:
        """Easy voyages go in batches, so that the solver starts once for many."""
        answers = dict.fromkeys(tasks, UNANSWERED)
        easy = [task for task in tasks if task.is_easy]
        answers |= self._solve_batches(list(_batches(easy)), clock, 0.0)
        alone = [[task] for task, answer in answers.items() if not answer.finished]
        answers |= self._solve_batches(alone, clock, gap)
        return list(answers.values())

    def _solve_batches(
        self, batches: Sequence[Sequence[Task]], clock: Clock, gap: float
    ) -> dict[Task, Answer]:
        """A batch that has no plan does not say which voyage lacks one, and is left out."""
        built: list[list[tuple[VoyageModel, pulp.LpAffineExpression]]] = []

        def problems() -> Iterator[pulp.LpProblem]:
            for batch in batches:
                if clock.running:
                    problem = pulp.LpProblem("voyages", pulp.LpMinimize)
                    models = [task.model_in(problem, f"_{i}") for i, task in enumerate(batch)]
                    for model in models:
                        model.assigned.lowBound = 1
                    built.append([(model, model.cost()) for model in models])
                    problem.setObjective(pulp.lpSum(cost for _, cost in built[-1]))
                    yield problem

        is_long = any(task.round_trips > 1 for batch in batches for task in batch)
        outcomes = self.solver.solve(problems(), gap, clock, slow_in_cbc=is_long) if batches else []
        answers = {}
        for batch, models, outcome in zip(batches, built, outcomes, strict=False):
            if outcome.cost_usd is not None:
                unproven_usd = max(0.0, outcome.cost_usd - outcome.floor_usd)
                for task, (model, cost) in zip(batch, models, strict=True):
                    plan = replay(model.decisions())
                    reject(route_breaches(plan))
                    usd = outcome.cost_usd if len(batch) == 1 else cost.value()
                    answers[task] = Answer(plan, usd, usd - unproven_usd, outcome.finished)
            elif outcome.infeasible and len(batch) == 1:
                answers[batch[0]] = Answer(None, math.inf, math.inf, True)
        return answers


def _batches(tasks: Sequence[Task]) -> Iterator[list[Task]]:
    batch: list[Task] = []
    variables = 0
    for task in tasks:
        speeds = 1 if task.held_speeds else len(task.voyage.speeds)
        size = 4 + len(task.voyage.offers) * (speeds + 2 * task.round_trips)
        if batch and variables + size > BATCH_VARIABLES:
            yield batch
            batch, variables = [], 0
        batch.append(task)
        variables += size
    if batch:
        yield batch


def _unnamed(voyage: Voyage) -> Voyage:
    return Voyage(voyage.ship.design, voyage.route, voyage.rules)


def _for(voyage: Voyage, answer: Answer) -> Answer:
    if answer.plan is None or answer.plan.voyage.ship == voyage.ship:
        return answer
    return replace(answer, plan=answer.plan.sailed_by(voyage.ship))
