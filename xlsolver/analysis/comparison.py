"""The plan against the baseline, with the saving split into what recurs and what does not."""

from dataclasses import dataclass
from typing import get_args

from xlsolver.analysis.variants import Variant, Variants
from xlsolver.case.case import Case, with_settings
from xlsolver.case.settings import Policy, Settings
from xlsolver.plan.plan import Costs, Plan
from xlsolver.problems import Problem


@dataclass(frozen=True)
class Saving:
    """The baseline's costs less the plan's. What recurs is the same on a repeating cycle."""

    baseline: Plan
    plan: Plan
    repeated_baseline: Variant
    repeated_plan: Variant
    halfway: Variant | None  # repeating, with the baseline's reserve and the plan's speed policy

    @property
    def total(self) -> Costs:
        return self.baseline.costs - self.plan.costs

    @property
    def recurring(self) -> Costs | None:
        """None if either side has no plan on a repeating cycle, or none was found."""
        return _difference(self.repeated_baseline, self.repeated_plan)

    @property
    def one_off(self) -> Costs | None:
        return self.total - self.recurring if self.recurring else None

    @property
    def from_speed_usd(self) -> float | None:
        costs = self.recurring and _difference(self.repeated_baseline, self.halfway)
        return costs.total if costs else None

    @property
    def from_policy_usd(self) -> float | None:
        costs = self.recurring and _difference(self.halfway, self.repeated_plan)
        return costs.total if costs else None

    @property
    def proven(self) -> bool:
        """False if one of the searches behind it was cut short."""
        repeated = filter(None, (self.repeated_baseline, self.repeated_plan, self.halfway))
        plans = (self.baseline, self.plan, *(variant.plan for variant in repeated))
        return all(plan.status == "optimal" for plan in plans if plan)


@dataclass(frozen=True)
class Comparison:
    settings: Settings  # the baseline's
    is_current_plan: bool  # False: the baseline is the one that the settings describe
    speeds_freed: bool  # frequencies or maximum round trips ruled out the slowest speeds
    baseline: Variant
    saving: Saving | None
    policies: dict[str, Variant]
    warnings: tuple[Problem, ...]


def compare(plan: Plan, variants: Variants) -> Comparison:
    settings = plan.case.settings
    case = with_settings(
        plan.case, policy=settings.baseline_policy, speed_policy=settings.baseline_speed_policy
    )
    baseline = variants.solve(case)
    speeds_freed = False
    if baseline.outcome == "no_plan" and plan.network.scheduled:
        freed = with_settings(case, speed_policy="optimize")
        if (retry := variants.solve(freed)).outcome != "no_plan":
            case, baseline, speeds_freed = freed, retry, True

    def repeated(case: Case) -> Variant:
        return variants.solve(with_settings(case, opening_fuel="repeating"))

    saving = None
    if baseline.plan:
        halfway = repeated(with_settings(case, speed_policy=settings.speed_policy))
        saving = Saving(baseline.plan, plan, repeated(case), repeated(plan.case), halfway)
    policies = {
        policy: variants.solve(with_settings(plan.case, policy=policy))
        for policy in get_args(Policy)
    }
    return Comparison(case.settings, False, speeds_freed, baseline, saving, policies, ())


def _difference(first: Variant | None, second: Variant | None) -> Costs | None:
    if first and second and first.plan and second.plan:
        return first.plan.costs - second.plan.costs
    return None
