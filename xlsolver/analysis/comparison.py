"""The plan against the baseline, with the saving split into what recurs and what does not."""

from dataclasses import dataclass, replace
from typing import get_args

from xlsolver.analysis.variants import Variant, Variants
from xlsolver.case.case import with_settings
from xlsolver.case.settings import Policy, Settings
from xlsolver.plan.plan import Costs, Plan
from xlsolver.problems import NoPlanError


@dataclass(frozen=True)
class Saving:
    total: Costs
    proven: bool  # False: the time limit stopped one of the searches behind it
    recurring: Costs | None = None  # None if either side has no plan on a repeating cycle
    from_speed_usd: float | None = None
    from_policy_usd: float | None = None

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
    # The step between the two: the baseline's reserve, with the plan's freedom of speed.
    between = with_settings(baseline.case, speed_policy=plan.case.settings.speed_policy)
    ours, halfway, theirs = (
        variants.solve(with_settings(case, opening_fuel="repeating")).plan
        for case in (plan.case, between, baseline.case)
    )
    used = filter(None, (plan, baseline, ours, halfway, theirs))
    saving = Saving(baseline.costs - plan.costs, all(each.status == "optimal" for each in used))
    if ours and theirs:
        saving = replace(saving, recurring=theirs.costs - ours.costs)
    if ours and theirs and halfway:
        saving = replace(
            saving,
            from_speed_usd=theirs.costs.total - halfway.costs.total,
            from_policy_usd=halfway.costs.total - ours.costs.total,
        )
    return saving
