"""Everything that Analyze works out."""

from dataclasses import dataclass

from xlsolver.analysis.comparison import Comparison, compare
from xlsolver.analysis.reasons import (
    BreakEven,
    Lateness,
    NextBest,
    break_even_prices,
    late_legs,
    next_best_ships,
)
from xlsolver.analysis.variants import Scenario, Variant, Variants
from xlsolver.case.case import Case
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.solvers.clock import Progress
from xlsolver.plan.plan import Plan

STEPS = 7


@dataclass(frozen=True)
class Study:
    plan: Plan
    comparison: Comparison
    sensitivity: dict[float, Variant]
    scenarios: tuple[Scenario, ...]
    next_best: tuple[NextBest, ...]
    break_evens: tuple[BreakEven, ...]
    late: tuple[Lateness, ...]


def analyze(case: Case, progress: Progress = lambda line: None) -> Study:
    heading = ""

    def step(number: int, name: str) -> None:
        nonlocal heading
        progress(heading := f"Step {number} of {STEPS}: {name}")

    planner = Planner(case, lambda line: progress(f"{heading}. {line}"))
    step(1, "the plan")
    plan = planner.solve(case)
    variants = Variants(planner, plan)
    step(2, "baseline and policies")
    comparison = compare(plan, variants)
    step(3, "price sensitivity")
    sensitivity = variants.price_sensitivity()
    step(4, "scenarios")
    scenarios = variants.scenarios()
    step(5, "next-best ships")
    next_best = []
    for found in next_best_ships(plan, planner):
        next_best.append(found)
        if len(next_best) % 25 == 0:
            progress(f"{heading}. {len(next_best):,} of {len(plan.routes):,} routes")
    step(6, "break-even prices")
    break_evens = tuple(break_even_prices(plan, planner))
    step(7, "late legs")
    late = tuple(late_legs(plan, planner))
    return Study(plan, comparison, sensitivity, scenarios, tuple(next_best), break_evens, late)
