"""Cost against risk for each safety-stock policy, and the cheapest reserve that is safe."""

import math
from dataclasses import dataclass, replace

from xlsolver.analysis.quota_variants import with_ships_of
from xlsolver.analysis.risk.factors import factor_of, with_reserve
from xlsolver.analysis.risk.points import FactorSearch, ReservePoint, Verdict
from xlsolver.analysis.risk.stress import Shortage, worst_shortage
from xlsolver.analysis.variants import Variants
from xlsolver.case.case import Case, with_settings
from xlsolver.case.settings import Policy
from xlsolver.plan.plan import Plan

SEARCH_ORDER: tuple[Policy, ...] = ("segment", "static", "adaptive")  # the likeliest winner first
SAME_COST_USD = 0.5
MOST_LEGS_IN_FULL, MOST_LEGS_SPARING = 120, 1_000


@dataclass(frozen=True)
class Effort:
    """How hard to look. It follows from the input alone, so that results repeat."""

    in_full: bool  # False: a forecast that proves safe ends a search, and the chart holds ships
    most_points: int  # for each policy
    charted_points: int


IN_FULL = Effort(in_full=True, most_points=14, charted_points=14)
SPARING = Effort(in_full=False, most_points=7, charted_points=3)
MINIMAL = Effort(in_full=False, most_points=5, charted_points=2)


@dataclass(frozen=True)
class SafeChoice:
    """The cheapest reserve tried at which every route meets Accepted risk."""

    point: ReservePoint
    plan: Plan  # what typing the two settings gives
    worst: Shortage  # of that plan, on fresh trials


@dataclass(frozen=True)
class ReserveComparison:
    """What each reserve costs and risks."""

    own: ReservePoint | None  # the planner's settings; None if time ran out first
    points: tuple[ReservePoint, ...]
    choice: SafeChoice | None
    repeating: bool  # the points are on a repeating cycle
    ships_held: bool
    finished: bool  # False: a solve was stopped, failed or ran out of time

    @property
    def own_usd(self) -> float | None:
        return self.own.cost_usd if self.own else None

    @property
    def gap_usd(self) -> float:
        """A smaller difference between two points may come from the solver stopping early."""
        return max((point.gap_usd for point in self.points), default=0.0)

    @property
    def nearest_miss(self) -> ReservePoint | None:
        """What prevents a safe choice: a reserve that failed only the check, or else the safest."""
        shares = {point: point.worst.chance.share for point in self.points if point.worst}
        return min(shares, key=lambda point: (not point.failed_check, shares[point]), default=None)


def compare_reserves(plan: Plan, variants: Variants) -> ReserveComparison:
    """Solve each policy over a range of factors. What is finished survives a stop or time-out."""
    repeating = variants.solve(with_settings(plan.case, opening_fuel="repeating"), explain=False)
    if repeating.outcome not in ("solved", "no_plan"):
        return ReserveComparison(None, (), None, repeating=True, ships_held=False, finished=False)
    return _Search(plan, repeating.plan or plan, variants).run()


class _UnfinishedError(Exception):
    """A solve ended with no plan, and no proof that there is none."""


class _Search:
    def __init__(self, typed: Plan, compared: Plan, variants: Variants) -> None:
        """`compared` is the plan on a repeating cycle, where one exists."""
        self._typed, self._compared, self._variants = typed, compared, variants
        self._settings, self._effort = typed.case.settings, _effort(typed)
        self._searches: dict[Policy, FactorSearch] = {}
        self._finished = True

    def run(self) -> ReserveComparison:
        choice = None
        try:
            for policy in sorted(SEARCH_ORDER, key=lambda policy: policy != self._settings.policy):
                self._start(policy)
            choice = self._choose()
            for search in self._searches.values():
                self._fill_chart(search)
            if self._cheapest_safe() is not (choice and choice.point):
                choice = self._choose()  # a point added for the chart was better
        except _UnfinishedError:
            self._finished = False
        return ReserveComparison(
            next(filter(self._is_own, self._points())),
            tuple(self._points()),
            choice,
            repeating=self._compared.case.settings.repeating,
            ships_held=not self._effort.in_full,
            finished=self._finished,
        )

    def _start(self, policy: Policy) -> None:
        """At the planner's own factor, which the comparison of policies has often solved."""
        factor = factor_of(self._settings, policy)
        plan = None
        if self._compared.quotas and policy != self._settings.policy:  # as that comparison does
            plan = self._solve(with_ships_of(self._compared, self._compared.case), policy, factor)
        plan = plan or self._solve(self._compared.case, policy, factor)
        guides = [plan or self._compared]
        if self._compared is not self._typed:
            guides.append(self._typed)
        self._searches[policy] = FactorSearch(policy, guides, self._effort.in_full)
        self._searches[policy].add(self._point(policy, factor, plan))

    def _choose(self) -> SafeChoice | None:
        while True:
            for policy in SEARCH_ORDER:
                self._narrow(self._searches[policy])
            best = self._cheapest_safe()
            if best is None:
                return None
            if choice := self._confirm(best):
                return choice

    def _narrow(self, search: FactorSearch) -> None:
        while len(search.points) < self._effort.most_points:
            factor = search.next_factor(min(self._safe_usd().values(), default=math.inf))
            if factor is None:
                return
            plan = self._solve(self._compared.case, search.policy, factor)
            search.add(self._point(search.policy, factor, plan), plan)

    def _fill_chart(self, search: FactorSearch) -> None:
        in_full = self._effort.in_full
        case = (
            self._compared.case if in_full else with_ships_of(self._compared, self._compared.case)
        )
        for factor in search.factors_for_chart():
            # Once one solve has used up its time limit, each extra point is likely to as well.
            if len(search.points) >= self._effort.charted_points or not self._finished:
                return
            plan = self._solve(case, search.policy, factor)
            if plan or in_full:  # other ships may carry a reserve that the held ones cannot
                search.add(self._point(search.policy, factor, plan))

    def _confirm(self, point: ReservePoint) -> SafeChoice | None:
        """Type the two settings, and test that plan on trials that had no part in the choice."""
        plan = self._solve(self._typed.case, point.policy, point.factor)
        failed = replace(point, verdict="no plan", failed_check=True)
        if plan:
            usual, fresh = worst_shortage(plan), worst_shortage(plan, fresh=True)
            worst = max(usual, fresh, key=lambda shortage: shortage.chance.share)
            if self._verdict(worst) == "safe":
                return SafeChoice(point, plan, fresh)
            failed = replace(failed, verdict="unsafe", worst=worst)
        self._searches[point.policy].add(failed, plan)
        return None

    def _points(self) -> list[ReservePoint]:
        return [point for _, search in sorted(self._searches.items()) for point in search.points]

    def _safe_usd(self) -> dict[ReservePoint, float]:
        return {point: point.cost_usd or 0.0 for point in self._points() if point.verdict == "safe"}

    def _cheapest_safe(self) -> ReservePoint | None:
        """Of costs equal within the gap, the planner's own settings, then the first searched."""
        safe_usd = self._safe_usd()
        same_usd = max([SAME_COST_USD, *(point.gap_usd for point in safe_usd)])
        most_usd = min(safe_usd.values(), default=0.0) + same_usd
        return min(
            (point for point, usd in safe_usd.items() if usd <= most_usd),
            key=lambda point: (not self._is_own(point), SEARCH_ORDER.index(point.policy)),
            default=None,
        )

    def _is_own(self, point: ReservePoint) -> bool:
        policy = self._settings.policy
        return (point.policy, point.factor) == (policy, factor_of(self._settings, policy))

    def _point(self, policy: Policy, factor: float, plan: Plan | None) -> ReservePoint:
        if plan is None:
            return ReservePoint(policy, factor, "no plan")
        worst = worst_shortage(plan)
        cost_usd = plan.costs.total
        return ReservePoint(
            policy, factor, self._verdict(worst), cost_usd, worst, plan.gap * cost_usd
        )

    def _verdict(self, worst: Shortage) -> Verdict:
        return "safe" if worst.chance.share <= self._settings.accepted_risk else "unsafe"

    def _solve(self, case: Case, policy: Policy, factor: float) -> Plan | None:
        variant = self._variants.solve(with_reserve(case, policy, factor), explain=False)
        if variant.outcome not in ("solved", "no_plan"):
            raise _UnfinishedError
        if variant.plan and variant.plan.status != "optimal":
            self._finished = False
        return variant.plan


def _effort(plan: Plan) -> Effort:
    legs = len(plan.case.legs)
    if legs > MOST_LEGS_SPARING:
        return MINIMAL
    return SPARING if plan.network.quotas or legs > MOST_LEGS_IN_FULL else IN_FULL
