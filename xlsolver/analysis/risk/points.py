"""The factors tried for one policy, and which to try next."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from xlsolver.analysis.risk.factors import FACTORS, forecast_safe_factor
from xlsolver.analysis.risk.stress import Shortage
from xlsolver.case.settings import Policy
from xlsolver.plan.plan import Plan

Verdict = Literal["safe", "unsafe", "no plan"]

NEAR = 0.15  # of a factor
MOST_HOPELESS_TRIES = 3  # to see how near a policy comes, when no factor is forecast to be safe
_CHARTED_FACTORS: dict[Policy, tuple[float, ...]] = {  # the most telling first
    "adaptive": (0.2, 0.3, 0.1, 0.4, 0.5),
    "segment": (0.2, 0.3, 0.1, 0.4, 0.5),
    "static": (0.1, 0.05, 0.02, 0.15, 0.2),
}


@dataclass(frozen=True, eq=False)
class ReservePoint:
    """One policy at one factor."""

    policy: Policy
    factor: float
    verdict: Verdict
    cost_usd: float | None = None
    worst: Shortage | None = None
    gap_usd: float = 0.0  # a plan this much cheaper may exist
    failed_check: bool = False  # it seemed safe until it was typed and tested afresh


class FactorSearch:
    """Narrows in on a policy's lowest safe factor, taking a larger factor to be no riskier."""

    def __init__(self, policy: Policy, guides: list[Plan], exact: bool) -> None:
        """`guides` give the first forecast. `exact`: go on until the factor just below fails."""
        self.policy, self._guides, self._exact = policy, guides, exact
        self._tried: dict[float, ReservePoint] = {}
        self._forecast: float | None = None
        self._misses = self._hopeless_tries = 0

    @property
    def points(self) -> list[ReservePoint]:
        """Lowest factor first."""
        return [self._tried[factor] for factor in sorted(self._tried)]

    def add(self, point: ReservePoint, guide: Plan | None = None) -> None:
        """Record a result. The next forecast comes from `guide`, if there is one."""
        self._tried[point.factor] = point
        if guide:
            self._guides = [guide]

    def next_factor(self, to_beat_usd: float) -> float | None:
        """None when no factor left can be both safe and cheaper than `to_beat_usd`."""
        points = self.points
        high = next((point for point in points if point.verdict != "unsafe"), None)
        unsafe = points[: points.index(high)] if high else points
        low = unsafe[-1] if unsafe else None
        between = [
            factor
            for factor in FACTORS
            if (not low or factor > low.factor) and (not high or factor < high.factor)
        ]
        # A larger reserve never costs less.
        if not between or (low and (low.cost_usd or 0.0) >= to_beat_usd):
            return None
        if high and high.verdict == "safe" and high.factor == self._forecast and not self._exact:
            return None

        self._forecast = max(forecast_safe_factor(plan, self.policy) for plan in self._guides)
        if self._forecast in between:
            return self._forecast
        if math.isinf(self._forecast):
            self._hopeless_tries += 1
            if self._hopeless_tries > MOST_HOPELESS_TRIES or (
                math.isfinite(to_beat_usd) and not self._exact
            ):
                return None
            return between[len(between) // 2] if high else between[-1]
        # The forecast is ruled out. Step in from that side, twice as far each time.
        step = min((1 << self._misses) - 1, len(between) // 2)
        self._misses += 1
        if self._forecast < between[0]:
            return between[step]
        return between[-1 - step] if high and high.verdict == "safe" else between[len(between) // 2]

    def factors_for_chart(self) -> Iterator[float]:
        """The usual factors that may have a plan, and are not next to one already tried."""
        for factor in _CHARTED_FACTORS[self.policy]:
            ruled_out = any(p.verdict == "no plan" and p.factor < factor for p in self.points)
            if not ruled_out and all(abs(factor - other) > NEAR * factor for other in self._tried):
                yield factor
