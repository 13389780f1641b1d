"""Everything that Analyze works out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from xlsolver.analysis.comparison import Comparison, compare
from xlsolver.analysis.current_plan import unless_current
from xlsolver.analysis.quota_variants import HELD_WITH_QUOTAS
from xlsolver.analysis.reasons import BreakEven, Lateness, NextBest, QuotaWorth, all_reasons
from xlsolver.analysis.risk.assessment import Risk, assess_risk
from xlsolver.analysis.second_process import SecondProcess
from xlsolver.analysis.steps import Steps
from xlsolver.analysis.variants import Scenario, Variant, Variants, price_changes
from xlsolver.case.case import Case
from xlsolver.garbage import seldom_collected
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.solvers.clock import Progress
from xlsolver.plan.plan import Plan
from xlsolver.problems import Problem


@dataclass(frozen=True)
class Study:
    """A plan and the results of each step. Those of an unfinished step may be partial or empty."""

    plan: Plan
    comparison: Comparison
    risk: Risk
    sensitivity: dict[float, Variant]
    scenarios: tuple[Scenario, ...]
    next_best: tuple[NextBest, ...]
    break_evens: tuple[BreakEven, ...]
    late: tuple[Lateness, ...]
    quotas: tuple[QuotaWorth, ...]
    unfinished: dict[str, str]  # a sentence for each such step, by the name of its field here
    warnings: tuple[Problem, ...]

    def notes(self, step: str) -> list[str]:
        """What to say under a step's results: that it did not finish, and what it held fixed."""
        held = HELD_WITH_QUOTAS.get(step) if self.plan.quotas else None
        return list(filter(None, (self.unfinished.get(step), held)))


@seldom_collected()
def analyze(
    case: Case,
    progress: Progress | None = None,
    should_stop: Callable[[], bool] | None = None,
    keep: Mapping[str, str] | None = None,
) -> Study:
    """Solve a case and study its plan. It raises only if there is no plan to study.

    Of equal plans, the one nearest `keep` (a ship's name by route) is taken.
    """
    steps = Steps(progress, should_stop, any(port.quota_mt_year for port in case.ports))
    planner = Planner(case, steps.report, steps.should_stop)
    steps.start("plan")
    plan = planner.solve(case, keep=unless_current(case, keep or {}))
    variants = Variants(planner, plan, steps.should_stop, steps.note)

    with SecondProcess(plan, planner, steps) as second:
        steps.start("comparison")
        comparison = compare(plan, variants)
        steps.start("risk")
        risk = assess_risk(plan, variants)
        steps.start("sensitivity")
        sensitivity = {
            change: second.price_step(change) or variants.at_prices(change)
            for change in price_changes(case)
        }
        steps.start("scenarios")
        scenarios = variants.scenarios()
        reasons = second.reasons() or all_reasons(plan, planner, steps)
    return Study(
        plan,
        comparison,
        risk,
        sensitivity,
        scenarios,
        *reasons,
        steps.unfinished,
        (*steps.warnings, *comparison.warnings, *risk.warnings),
    )
