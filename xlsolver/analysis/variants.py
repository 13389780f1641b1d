"""Solve changed copies of a case. One that has no plan does not stop the others."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, get_args

from xlsolver.analysis.quota_variants import bought_afresh, nearest_to, with_ships_of, within_reach
from xlsolver.case.case import DEFAULT_PRICE_STEPS, Case, with_settings
from xlsolver.case.derive import grouped
from xlsolver.case.network import Network
from xlsolver.case.rows import ScenarioRow
from xlsolver.case.scenarios import apply_scenario, with_prices_changed
from xlsolver.case.settings import Policy
from xlsolver.optimize.planner import Planner
from xlsolver.plan.plan import Plan
from xlsolver.problems import InputError, NoPlanError, Problem, TimeLimitError, XlsolverError

Resolve = Callable[[Case], Network]
_Key = tuple[Case, Resolve | None]
Outcome = Literal["solved", "no_plan", "timed_out", "stopped", "bad_input", "failed"]
_VERDICTS: dict[Outcome, str] = {
    "solved": "solved",
    "no_plan": "no plan",
    "timed_out": "timed out",
    "stopped": "stopped",
    "bad_input": "cannot be run",
    "failed": "solver failed",
}


class StoppedError(TimeLimitError):
    """The planner stopped Analyze before this was worked out."""

    def __init__(self) -> None:
        super().__init__(Problem("Analyze was stopped before this was done.", "Run it again."))


def outcome_of(failure: XlsolverError | None) -> Outcome:
    """Only a proof that no plan exists is "no_plan"; running out of time proves nothing."""
    kinds: dict[type[XlsolverError], Outcome] = {
        NoPlanError: "no_plan",
        StoppedError: "stopped",
        TimeLimitError: "timed_out",
        InputError: "bad_input",
        XlsolverError: "failed",
    }
    return next((name for kind, name in kinds.items() if isinstance(failure, kind)), "solved")


@dataclass(frozen=True)
class Variant:
    """The plan of a changed case, or why it has none."""

    plan: Plan | None
    failure: XlsolverError | None = None
    is_unexplained: bool = False  # no plan exists, and nobody has asked why

    @property
    def outcome(self) -> Outcome:
        return outcome_of(self.failure)

    @property
    def verdict(self) -> str:
        """The outcome as people read it."""
        return _VERDICTS[self.outcome]


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: tuple[ScenarioRow, ...]
    result: Variant


def price_changes(case: Case) -> list[float]:
    return sorted({step.change for step in case.price_steps} or DEFAULT_PRICE_STEPS)


class Variants:
    """Solves each case once. Of equal plans, it takes the one that keeps the base plan's ships."""

    def __init__(
        self,
        planner: Planner,
        plan: Plan,
        should_stop: Callable[[], bool] = lambda: False,
        note: Callable[[Outcome], None] = lambda outcome: None,
    ) -> None:
        self._planner, self._plan, self._case = planner, plan, plan.case
        self._should_stop, self._note = should_stop, note
        self._known: dict[_Key, Variant] = {(plan.case, None): Variant(plan)}

    def solve(self, case: Case, network_of: Resolve | None = None, explain: bool = True) -> Variant:
        """It never raises. `network_of` makes the network, where that is not the case's own.

        Finding out why there is no plan takes time: turn `explain` off if nobody will read it.
        """
        key = case, network_of
        variant = self._known.get(key)
        if variant is None or (explain and variant.is_unexplained):
            keep, case = self._plan.ships_by_route, within_reach(self._plan, case)
            variant = self._attempt(
                lambda: self._planner.solve(
                    case, None, keep, network_of and network_of(case), explain
                )
            )
            if not explain and variant.outcome == "no_plan":
                variant = replace(variant, is_unexplained=True)
            self._known[key] = variant
        self._note(variant.outcome)
        return variant

    def policies(self) -> dict[str, Variant]:
        return {policy: self._nearest(self._under(policy)) for policy in get_args(Policy)}

    def at_prices(self, change: float) -> Variant:
        case = with_prices_changed(self._case, change) if change else self._case
        if change and self._plan.quotas:
            return self._nearest(
                self._attempt(lambda: bought_afresh(self._plan, case, self._planner))
            )
        return self._nearest(self.solve(case))

    def scenarios(self) -> tuple[Scenario, ...]:
        return tuple(
            Scenario(name, tuple(changes), self._nearest(self._scenario(name)))
            for name, changes in grouped(self._case.scenarios, lambda row: row.scenario).items()
        )

    def _under(self, policy: Policy) -> Variant:
        case = with_settings(self._case, policy=policy)
        if self._plan.quotas and case != self._case:
            held = self.solve(with_ships_of(self._plan, case), explain=False)
            if held.outcome != "no_plan":
                return held
        return self.solve(case)

    def _scenario(self, name: str) -> Variant:
        try:
            return self.solve(apply_scenario(self._case, name))
        except InputError as failure:
            return Variant(None, failure)

    def _nearest(self, variant: Variant) -> Variant:
        if variant.plan and variant.plan.quotas:
            return Variant(nearest_to(self._plan, variant.plan))
        return variant

    def _attempt(self, work: Callable[[], Plan]) -> Variant:
        try:
            variant = Variant(None, StoppedError()) if self._should_stop() else Variant(work())
        except TimeLimitError as failure:
            variant = Variant(None, StoppedError() if self._should_stop() else failure)
        except XlsolverError as failure:
            variant = Variant(None, failure)
        self._note(variant.outcome)
        return variant
