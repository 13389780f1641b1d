"""The plan against the baseline, with the saving split into what recurs and what does not."""

from dataclasses import dataclass
from functools import partial

from xlsolver.analysis.current_plan import (
    at_current_speeds,
    current_case,
    current_plan_warnings,
    has_current_plan,
    on_current_ships,
)
from xlsolver.analysis.variants import Variant, Variants
from xlsolver.case.case import Case, with_settings
from xlsolver.case.settings import Settings
from xlsolver.plan.costs import Costs
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.problems import Problem


@dataclass(frozen=True)
class RouteSaving:
    before: RoutePlan
    after: RoutePlan
    recurring: Costs | None

    @property
    def total(self) -> Costs:
        return self.before.costs - self.after.costs


@dataclass(frozen=True)
class Saving:
    """The baseline's costs less the plan's. What recurs is the same on a repeating cycle."""

    baseline: Plan
    plan: Plan
    repeated_baseline: Variant
    repeated_plan: Variant
    halfway: Variant | None  # repeating: the baseline, with the plan's freedom of speed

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
    def beyond_speed_usd(self) -> float | None:
        """The rest of what recurs: from the ships if there is a current plan, else the reserve."""
        costs = self.recurring and _difference(self.halfway, self.repeated_plan)
        return costs.total if costs else None

    @property
    def by_route(self) -> list[RouteSaving]:
        """These and the idle cost add up to the whole."""
        theirs, ours = self.repeated_baseline.plan, self.repeated_plan.plan
        pairs = enumerate(zip(self.baseline.routes, self.plan.routes, strict=True))
        return [
            RouteSaving(
                *pair, theirs.routes[r].costs - ours.routes[r].costs if theirs and ours else None
            )
            for r, pair in pairs
        ]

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
    """Against the current plan if Services gives one, else against the baseline of Settings."""
    settings, is_current = plan.case.settings, has_current_plan(plan.case)
    if is_current:
        case = current_case(plan.case)
    else:
        case = with_settings(
            plan.case, policy=settings.baseline_policy, speed_policy=settings.baseline_speed_policy
        )
    solve_baseline = partial(variants.solve, network_of=at_current_speeds if is_current else None)

    speeds_freed = (
        case.settings.speed_policy == "slowest"
        and _has_deadlines(case)
        and solve_baseline(case, explain=False).outcome == "no_plan"
    )
    case = with_settings(case, speed_policy="optimize") if speeds_freed else case
    baseline = solve_baseline(case)

    saving = None
    if baseline.plan:
        halfway = _halfway(plan, baseline.plan, is_current)
        saving = Saving(
            baseline.plan,
            plan,
            solve_baseline(_repeating(case), explain=False),
            variants.solve(_repeating(plan.case), explain=False),
            variants.solve(_repeating(halfway), explain=False) if halfway else None,
        )
    warnings = current_plan_warnings(plan.case, baseline) if is_current else ()
    policies = variants.policies()
    return Comparison(case.settings, is_current, speeds_freed, baseline, saving, policies, warnings)


def _halfway(plan: Plan, baseline: Plan, is_current: bool) -> Case | None:
    """The case that parts the saving from speeds from the rest, if there is a rest."""
    if not is_current:
        return with_settings(baseline.case, speed_policy=plan.case.settings.speed_policy)
    if baseline.ships_by_route == plan.ships_by_route:
        return None
    return on_current_ships(plan.case)


def _has_deadlines(case: Case) -> bool:
    """Whether time, and not only its cost, can rule out a slow speed."""
    return any(
        row.frequency_days or row.voyages_year or row.max_round_trip_days for row in case.services
    )


def _repeating(case: Case) -> Case:
    return with_settings(case, opening_fuel="repeating")


def _difference(first: Variant | None, second: Variant | None) -> Costs | None:
    if first and second and first.plan and second.plan:
        return first.plan.costs - second.plan.costs
    return None
