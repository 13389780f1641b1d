"""Cost against risk for each safety-stock policy, and the cheapest reserve that is safe."""

import math
from dataclasses import dataclass, replace

from xlsolver.analysis.risk.factors import factor_of, with_reserve
from xlsolver.analysis.risk.points import FactorSearch, Point, Verdict
from xlsolver.analysis.risk.stress import Shortage, worst_shortage
from xlsolver.analysis.variants import Variants
from xlsolver.case.case import Case, with_settings
from xlsolver.case.rows import ServiceRow
from xlsolver.case.settings import Policy
from xlsolver.plan.plan import Plan

SEARCH_ORDER: tuple[Policy, ...] = ("segment", "static", "adaptive")  # the likeliest winner first
SAME_COST_USD = 0.5
MOST_LEGS_IN_FULL = 120


@dataclass(frozen=True)
class Effort:
    """How hard to look. It follows from the input alone, so that results repeat."""

    in_full: bool  # False: ships are held, and a forecast that proves safe ends a policy's search
    most_points: int  # for each policy
    charted_points: int


IN_FULL = Effort(in_full=True, most_points=14, charted_points=14)
SPARING = Effort(in_full=False, most_points=7, charted_points=3)


@dataclass(frozen=True)
class SafeChoice:
    """The cheapest reserve tried at which every route meets Accepted risk."""

    point: Point
    plan: Plan  # what typing the two settings gives
    worst: Shortage  # of that plan, on fresh trials


@dataclass(frozen=True)
class Reserves:
    """What each reserve costs and risks."""

    own: Point | None  # the planner's settings; None if time ran out first
    points: tuple[Point, ...]
    choice: SafeChoice | None
    repeating: bool  # the points are on a repeating cycle
    ships_held: bool
    finished: bool  # False: a solve was stopped, failed or ran out of time

    @property
    def own_usd(self) -> float | None:
        return self.own.cost_usd if self.own else None

    @property
    def nearest_miss(self) -> Point | None:
        """What prevents a safe choice: a reserve that failed only the check, or else the safest."""
        shares = {point: point.worst.chance.share for point in self.points if point.worst}
        return min(shares, key=lambda point: (not point.failed_check, shares[point]), default=None)


def compare_reserves(plan: Plan, variants: Variants) -> Reserves:
    """Solve each policy over a range of factors. What is finished survives a stop or time-out."""
    repeating = variants.solve(with_settings(plan.case, opening_fuel="repeating"))
    if repeating.outcome not in ("solved", "no_plan"):
        return Reserves(None, (), None, repeating=True, ships_held=False, finished=False)
    return _Search(plan, repeating.plan or plan, variants).run()


class _UnfinishedError(Exception):
    """A solve ended with no plan, and no proof that there is none."""


class _Search:
    def __init__(self, typed: Plan, compared: Plan, variants: Variants) -> None:
        """`compared` is the plan on a repeating cycle, where one exists."""
        self._typed, self._compared, self._variants = typed.case, compared.case, variants
        self._settings, self._effort = typed.case.settings, _effort(typed.case)
        self._held = None if self._effort.in_full else _with_ships_pinned(compared)
        self._finished = compared.status == "optimal"
        guides = [typed] if compared is typed else [typed, compared]
        self._searches = {
            policy: FactorSearch(policy, guides, self._effort.in_full) for policy in SEARCH_ORDER
        }
        policy = self._settings.policy
        self._own_reserve = policy, factor_of(self._settings, policy)
        self._searches[policy].add(self._point(*self._own_reserve, compared))

    def run(self) -> Reserves:
        choice = None
        try:
            choice = self._choose()
            self._fill_chart()
            if choice is None or self._cheapest_safe() is not choice.point:
                choice = self._choose()  # a point added for the chart was better
        except _UnfinishedError:
            self._finished = False
        own = next(point for point in self._points() if self._is_own(point))
        repeating, held = self._compared.settings.repeating, self._held is not None
        return Reserves(own, tuple(self._points()), choice, repeating, held, self._finished)

    def _choose(self) -> SafeChoice | None:
        while True:
            for search in self._searches.values():
                while len(search.points) < self._effort.most_points:
                    factor = search.next_factor(min(self._safe_usd().values(), default=math.inf))
                    if factor is None:
                        break
                    self._try(search, factor)
            best = self._cheapest_safe()
            if best is None:
                return None
            if choice := self._confirm(best):
                return choice

    def _fill_chart(self) -> None:
        # Once one solve has used up its time limit, each extra point is likely to as well.
        for search in self._searches.values():
            while self._finished and len(search.points) < self._effort.charted_points:
                if (factor := search.factor_for_chart()) is None:
                    break
                self._try(search, factor)

    def _try(self, search: FactorSearch, factor: float) -> None:
        # Other ships may carry a reserve that the held ones cannot.
        cases = filter(None, (self._held, self._compared))
        plans = (self._solve(with_reserve(case, search.policy, factor)) for case in cases)
        plan = next(filter(None, plans), None)
        search.add(self._point(search.policy, factor, plan), plan)

    def _confirm(self, point: Point) -> SafeChoice | None:
        """Type the two settings, and test that plan on trials that had no part in the choice."""
        plan = self._solve(with_reserve(self._typed, point.policy, point.factor))
        failed = replace(point, verdict="no plan", failed_check=True)
        if plan:
            usual, fresh = worst_shortage(plan), worst_shortage(plan, fresh=True)
            worst = max(usual, fresh, key=lambda shortage: shortage.chance.share)
            if self._verdict(worst) == "safe":
                return SafeChoice(point, plan, fresh)
            failed = replace(failed, verdict="unsafe", worst=worst)
        self._searches[point.policy].add(failed, plan)
        return None

    def _points(self) -> list[Point]:
        return [point for _, search in sorted(self._searches.items()) for point in search.points]

    def _safe_usd(self) -> dict[Point, float]:
        return {point: point.cost_usd or 0.0 for point in self._points() if point.verdict == "safe"}

    def _cheapest_safe(self) -> Point | None:
        """Of equal costs, the planner's own settings, and then the lowest factor."""
        safe_usd = self._safe_usd()
        most_usd = min(safe_usd.values(), default=0.0) + SAME_COST_USD
        cheapest = (point for point, usd in safe_usd.items() if usd <= most_usd)
        return min(cheapest, key=lambda p: (not self._is_own(p), p.factor), default=None)

    def _is_own(self, point: Point) -> bool:
        return (point.policy, point.factor) == self._own_reserve

    def _point(self, policy: Policy, factor: float, plan: Plan | None) -> Point:
        if plan is None:
            return Point(policy, factor, "no plan")
        worst = worst_shortage(plan)
        return Point(policy, factor, self._verdict(worst), plan.costs.total, worst)

    def _verdict(self, worst: Shortage) -> Verdict:
        return "safe" if worst.chance.share <= self._settings.accepted_risk else "unsafe"

    def _solve(self, case: Case) -> Plan | None:
        variant = self._variants.solve(case)
        if variant.outcome not in ("solved", "no_plan"):
            raise _UnfinishedError
        if variant.plan and variant.plan.status != "optimal":
            self._finished = False
        return variant.plan


def _effort(case: Case) -> Effort:
    has_quotas = any(port.quota_mt_year is not None for port in case.ports)
    return SPARING if has_quotas or len(case.legs) > MOST_LEGS_IN_FULL else IN_FULL


def _with_ships_pinned(plan: Plan) -> Case:
    typed = {row.route: row for row in plan.case.services}
    services = []
    for route in plan.routes:
        name = route.voyage.route.name
        row = typed.get(name) or ServiceRow.model_construct(route=name)
        services.append(row.model_copy(update={"ship": route.voyage.ship.name}))
    return plan.case.model_copy(update={"services": tuple(services)})
