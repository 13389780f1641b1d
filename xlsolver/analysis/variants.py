"""Solve changed copies of a case. One that has no plan does not stop the others."""

from collections.abc import Iterable
from dataclasses import dataclass

from xlsolver.case.case import DEFAULT_PRICE_STEPS, Case
from xlsolver.case.derive import grouped
from xlsolver.case.rows import ScenarioRow
from xlsolver.case.scenarios import apply_change, with_prices_changed
from xlsolver.optimize.planner import Planner
from xlsolver.plan.plan import Plan
from xlsolver.problems import XlsolverError


@dataclass(frozen=True)
class Variant:
    plan: Plan | None
    failure: XlsolverError | None = None


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: tuple[ScenarioRow, ...]
    result: Variant


class Variants:
    def __init__(self, planner: Planner, plan: Plan) -> None:
        self._planner, self._case = planner, plan.case
        self._known = {plan.case: Variant(plan)}

    def solve(self, case: Case, changes: Iterable[ScenarioRow] = ()) -> Variant:
        try:
            for change in changes:
                case = apply_change(case, change)
            if case not in self._known:
                self._known[case] = Variant(self._planner.solve(case))
        except XlsolverError as failure:
            return Variant(None, failure)
        return self._known[case]

    def price_sensitivity(self) -> dict[float, Variant]:
        case = self._case
        steps = sorted({step.change for step in case.price_steps} or DEFAULT_PRICE_STEPS)
        return {
            step: self.solve(with_prices_changed(case, step) if step else case) for step in steps
        }

    def scenarios(self) -> tuple[Scenario, ...]:
        return tuple(
            Scenario(name, tuple(changes), self.solve(self._case, changes))
            for name, changes in grouped(self._case.scenarios, lambda row: row.scenario).items()
        )
