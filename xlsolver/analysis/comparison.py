"""The plan against the baseline, with the saving split into what recurs and what does not."""

from dataclasses import dataclass
from typing import get_args

from xlsolver.analysis.variants import Variant, Variants
from xlsolver.case.case import Case, with_settings
from xlsolver.case.settings import Policy, Settings
from xlsolver.plan.plan import Costs, Plan
from xlsolver.problems import NoPlanError


@dataclass(frozen=True)
class Saving:
    total: Costs
    recurring: Costs | None  # None if either side has no plan on a repeating cycle
    from_speed_usd: float | None
    from_policy_usd: float | None

    @property
    def one_off(self) -> Costs | None:
        return self.total - self.recurring if self.recurring else None


@dataclass(frozen=True)
class Comparison:
    settings: Settings  # the baseline's
    speeds_freed: bool  # the frequencies ruled out the slowest speeds
    baseline: Variant
    saving: Saving | None
    policies: dict[str, Variant]


def compare(plan: Plan, variants: Variants) -> Comparison:
    settings = plan.case.settings
    case = with_settings(
        plan.case, policy=settings.baseline_policy, speed_policy=settings.baseline_speed_policy
    )
    baseline = variants.solve(case)
    speeds_freed = False
    if plan.network.scheduled and isinstance(baseline.failure, NoPlanError):
        freed = with_settings(case, speed_policy="optimize")
        if (retry := variants.solve(freed)).plan:
            case, baseline, speeds_freed = freed, retry, True
    policies = {
        policy: variants.solve(with_settings(plan.case, policy=policy))
        for policy in get_args(Policy)
    }
    saving = _saving(plan, baseline.plan, variants) if baseline.plan else None
    return Comparison(case.settings, speeds_freed, baseline, saving, policies)


def _saving(plan: Plan, baseline: Plan, variants: Variants) -> Saving:
    def repeating(case: Case) -> Costs | None:
        found = variants.solve(with_settings(case, opening_fuel="repeating")).plan
        return found.costs if found else None

    total = baseline.costs - plan.costs
    ours, theirs = repeating(plan.case), repeating(baseline.case)
    if not (ours and theirs):
        return Saving(total, None, None, None)
    # The step between the two: the baseline's reserve, with the plan's freedom of speed.
    halfway = repeating(with_settings(baseline.case, speed_policy=plan.case.settings.speed_policy))
    if not halfway:
        return Saving(total, theirs - ours, None, None)
    return Saving(total, theirs - ours, theirs.total - halfway.total, halfway.total - ours.total)
