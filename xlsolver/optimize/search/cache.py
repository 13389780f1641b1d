"""Solve voyages one by one, remembering each answer for later searches."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from xlsolver.case.network import Speed, Voyage
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.plan.audit import reject, route_breaches
from xlsolver.plan.plan import RoutePlan
from xlsolver.plan.replay import replay

BATCH = 32  # models built at a time: enough to keep every core busy


@dataclass(frozen=True)
class Task:
    voyage: Voyage
    ships: int
    gap: float = 0.0
    held_speeds: tuple[Speed, ...] = ()


@dataclass(frozen=True)
class Answer:
    plan: RoutePlan | None
    claim_usd: float
    floor_usd: float  # infinite if the voyage has no plan
    finished: bool


class Voyages:
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self._known: dict[Task, Answer] = {}

    def solve(self, tasks: Sequence[Task], clock: Clock) -> list[Answer]:
        new = [task for task in dict.fromkeys(tasks) if task not in self._known]
        for start in range(0, len(new), BATCH):
            if clock.remaining_s > 0:
                self._solve_batch(new[start : start + BATCH], clock)
        answers = [self._known.get(task, Answer(None, math.inf, 0.0, False)) for task in tasks]
        for task in new:
            if task in self._known and not self._known[task].finished:
                del self._known[task]
        return answers

    def _solve_batch(self, tasks: Sequence[Task], clock: Clock) -> None:
        from xlsolver.optimize.model.block import alone

        models = [alone(task.voyage, task.ships, task.held_speeds) for task in tasks]
        gap = min(task.gap for task in tasks)
        outcomes = self.solver.solve([problem for problem, _ in models], gap, clock)
        for task, (_, block), outcome in zip(tasks, models, outcomes, strict=True):
            if outcome.cost_usd is None:
                floor_usd = math.inf if outcome.finished else 0.0
                self._known[task] = Answer(None, math.inf, floor_usd, outcome.finished)
            else:
                plan = replay(block.decisions())
                reject(route_breaches(plan))
                floor_usd = min(outcome.floor_usd, outcome.cost_usd)
                self._known[task] = Answer(plan, outcome.cost_usd, floor_usd, outcome.finished)
