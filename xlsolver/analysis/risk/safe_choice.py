"""Cost against risk for each safety-stock policy, and the cheapest reserve that is safe.

A larger factor never costs less, and seldom adds risk. So each policy's search narrows in on its
lowest safe factor, and gives up once an unsafe factor already costs more than a safe choice.
"""

from dataclasses import dataclass, replace
from typing import Literal

from xlsolver.analysis.risk.factors import (
    CHARTED_FACTORS,
    factor_of,
    factors_between,
    likely_safe_factor,
    with_reserve,
)
from xlsolver.analysis.risk.stress import Shortage, worst_shortage
from xlsolver.analysis.variants import Variants
from xlsolver.case.case import Case, with_settings
from xlsolver.case.rows import ServiceRow
from xlsolver.case.settings import Policy
from xlsolver.plan.plan import Plan
from xlsolver.problems import NoPlanError

SEARCH_ORDER: tuple[Policy, ...] = ("segment", "static", "adaptive")  # the likeliest winner first
GUESSES = 5  # for each policy, before halving the range instead
SAME_COST_USD = 0.5
MOST_LEGS_IN_FULL = 400


@dataclass(frozen=True)
class Effort:
    """How hard to look. It follows from the input alone, so that results repeat."""

    hold_ships: bool
    most_tries: int  # for each policy
    charted_points: int  # for each policy


IN_FULL = Effort(hold_ships=False, most_tries=12, charted_points=5)
SPARING = Effort(hold_ships=True, most_tries=6, charted_points=3)


@dataclass(frozen=True, eq=False)
class Point:
    """One policy at one factor."""

    policy: Policy
    factor: float
    verdict: Literal["safe", "unsafe", "no plan"]
    cost_usd: float | None = None
    worst: Shortage | None = None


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
    def safest(self) -> Point | None:
        """The point of least risk. With no safe choice, its shortage is what prevents one."""
        shares = {point: point.worst.chance.share for point in self.points if point.worst}
        return min(shares, key=shares.__getitem__, default=None)


def compare_reserves(plan: Plan, variants: Variants) -> Reserves:
    """Solve each policy over a range of factors. What is finished survives a stop or time-out."""
    return _Search(plan, variants).run()


class _Unfinished(Exception):
    """A solve ended with no plan, and no proof that there is none."""


class _Search:
    def __init__(self, plan: Plan, variants: Variants) -> None:
        self._typed = self._compared = plan.case
        self._settings, self._variants = plan.case.settings, variants
        self._effort = _effort(plan)
        self._points: dict[Policy, dict[float, Point]] = {policy: {} for policy in SEARCH_ORDER}
        self._held: dict[Policy, Case] = {}
        self._proven = True

    def run(self) -> Reserves:
        choice = own = None
        try:
            repeating = with_settings(self._typed, opening_fuel="repeating")
            if self._solve(repeating):
                self._compared = repeating
            own = self._start(self._settings.policy)
            for policy in SEARCH_ORDER:
                if policy != own.policy:
                    self._start(policy)
            choice = self._choose(own)
            self._fill_chart()
            choice = self._choose(own)  # a point added for the chart may be cheaper still
        except _Unfinished:
            self._proven = False
        points = tuple(
            point for tried in self._points.values() for _, point in sorted(tried.items())
        )
        repeats = self._compared.settings.repeating
        return Reserves(own, points, choice, repeats, self._effort.hold_ships, self._proven)

    def _start(self, policy: Policy) -> Point:
        """The policy at the planner's own factor, with the whole fleet to choose from."""
        factor = factor_of(self._settings, policy)
        plan = self._solve(with_reserve(self._compared, policy, factor))
        if plan and self._effort.hold_ships:
            self._held[policy] = _with_ships_pinned(plan)
        return self._record(policy, factor, plan)

    def _try(self, policy: Policy, factor: float) -> None:
        plan = None
        if policy in self._held:
            plan = self._solve(with_reserve(self._held[policy], policy, factor))
        # Other ships may carry a reserve that the held ones cannot.
        plan = plan or self._solve(with_reserve(self._compared, policy, factor))
        self._record(policy, factor, plan)

    def _record(self, policy: Policy, factor: float, plan: Plan | None) -> Point:
        point = Point(policy, factor, "no plan")
        if plan:
            worst = worst_shortage(plan)
            verdict: Literal["safe", "unsafe"] = "safe" if self._accepts(worst) else "unsafe"
            point = Point(policy, factor, verdict, plan.costs.total, worst)
        self._points[policy][factor] = point
        return point

    def _choose(self, own: Point) -> SafeChoice | None:
        while True:
            for policy in SEARCH_ORDER:
                while (factor := self._next_factor(policy)) is not None:
                    self._try(policy, factor)
            best = self._cheapest_safe()
            if best is None:
                return None
            if choice := self._confirm(best):
                return choice

    def _cheapest_safe(self) -> Point | None:
        """Of equal costs, the planner's own settings, and then the least risk."""
        safe = {
            point: point.cost_usd or 0.0
            for tried in self._points.values()
            for point in tried.values()
            if point.verdict == "safe"
        }
        cheapest = [point for point in safe if safe[point] <= min(safe.values()) + SAME_COST_USD]
        policy = self._settings.policy
        own = (policy, factor_of(self._settings, policy))
        return min(cheapest, key=lambda p: ((p.policy, p.factor) != own, p.factor), default=None)

    def _next_factor(self, policy: Policy) -> float | None:
        tried = [point for _, point in sorted(self._points[policy].items())]
        above = next((point for point in tried if point.verdict != "unsafe"), None)
        below = tried[: tried.index(above)] if above else tried
        open_factors = factors_between(
            below[-1].factor if below else None, above.factor if above else None
        )
        best = self._cheapest_safe()
        beaten = best and below and (below[-1].cost_usd or 0.0) >= (best.cost_usd or 0.0)
        if beaten or not open_factors or len(tried) >= self._effort.most_tries:
            return None
        # The last point tried is the nearest to the answer.
        latest = list(self._points[policy].values())[-1]
        guess = None
        if latest.worst and len(tried) <= GUESSES:
            guess = likely_safe_factor(latest.factor, latest.worst, self._settings)
        if guess is None:
            return open_factors[len(open_factors) // 2] if above else open_factors[-1]
        return next((factor for factor in open_factors if factor >= guess), open_factors[-1])

    def _confirm(self, point: Point) -> SafeChoice | None:
        """Type the two settings, and test that plan on trials that had no part in the choice."""
        plan = self._solve(with_reserve(self._typed, point.policy, point.factor))
        if plan is None:
            self._points[point.policy][point.factor] = replace(point, verdict="no plan")
            return None
        usual, fresh = worst_shortage(plan), worst_shortage(plan, fresh=True)
        if self._accepts(usual) and self._accepts(fresh):
            return SafeChoice(point, plan, fresh)
        worst = max(usual, fresh, key=lambda shortage: shortage.chance.share)
        self._points[point.policy][point.factor] = replace(point, verdict="unsafe", worst=worst)
        return None

    def _fill_chart(self) -> None:
        for policy, tried in self._points.items():
            while self._proven and len(tried) < self._effort.charted_points:
                ceiling = min((f for f in tried if tried[f].verdict == "no plan"), default=2.0)
                room = {
                    factor: min(abs(factor - other) for other in tried)
                    for factor in CHARTED_FACTORS[policy]
                    if factor < ceiling and factor not in tried
                }
                if not room:
                    break
                self._try(policy, max(room, key=room.__getitem__))

    def _solve(self, case: Case) -> Plan | None:
        variant = self._variants.solve(case)
        if variant.plan is None and not isinstance(variant.failure, NoPlanError):
            raise _Unfinished
        if variant.plan and variant.plan.status != "optimal":
            self._proven = False
        return variant.plan

    def _accepts(self, shortage: Shortage) -> bool:
        return shortage.chance.share <= self._settings.accepted_risk


def _effort(plan: Plan) -> Effort:
    has_quotas = any(port.quota_mt_year is not None for port in plan.case.ports)
    return SPARING if has_quotas or len(plan.case.legs) > MOST_LEGS_IN_FULL else IN_FULL


def _with_ships_pinned(plan: Plan) -> Case:
    typed = {row.route: row for row in plan.case.services}
    services = []
    for route in plan.routes:
        name = route.voyage.route.name
        row = typed.get(name) or ServiceRow.model_construct(route=name)
        services.append(row.model_copy(update={"ship": route.voyage.ship.name}))
    return plan.case.model_copy(update={"services": tuple(services)})
