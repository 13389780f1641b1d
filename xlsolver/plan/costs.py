"""The lines of a plan's cost, each worked out from the sailed legs and apart from the model.

A line declared here shows in the sheets and the JSON by itself. Its function's name is its key,
which is public and never changes. Equation numbers are the paper's.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from xlsolver.case.case import Case
from xlsolver.case.network import Voyage
from xlsolver.plan.legs import SailedLeg

RoundTrip = Sequence[SailedLeg]
Replay = Callable[[Voyage, RoundTrip], float]


@dataclass(frozen=True)
class CostLine:
    key: str
    label: str
    cash: bool  # False: notional. It steers the plan, and stays out of the budget.
    round_trip_usd: Replay
    is_set: Callable[[Case], object]  # shows the line even where it comes to nothing


COST_LINES: list[CostLine] = []


def cost_line(
    label: str, *, cash: bool, is_set: Callable[[Case], object] = lambda case: False
) -> Callable[[Replay], Replay]:
    def declare(replay: Replay) -> Replay:
        COST_LINES.append(CostLine(replay.__name__, label, cash, replay, is_set))
        return replay

    return declare


def _always(case: Case) -> bool:
    return True


@cost_line("Operating", cash=True, is_set=_always)
def operating(voyage: Voyage, legs: RoundTrip) -> float:
    """(2). The clock includes any waiting."""
    return voyage.ship.cost_usd_h * legs[-1].arrival_h


@cost_line("Bunkering", cash=True, is_set=_always)
def bunkering(voyage: Voyage, legs: RoundTrip) -> float:
    """(3)"""
    return sum(leg.purchase_usd for leg in legs)


@cost_line("Holding", cash=False, is_set=_always)
def holding(voyage: Voyage, legs: RoundTrip) -> float:
    """(4)"""
    ton_hours = sum((leg.departure_mt + leg.arrival_mt) / 2 * leg.leg.planned_h for leg in legs)
    return voyage.rules.holding_usd_mt_h * ton_hours


@cost_line("Penalty", cash=False, is_set=_always)
def penalty(voyage: Voyage, legs: RoundTrip) -> float:
    """(5)"""
    return voyage.rules.penalty_usd_h * sum(leg.late_h for leg in legs)


@cost_line("Carbon", cash=True, is_set=lambda case: case.settings.carbon_usd_t)
def carbon(voyage: Voyage, legs: RoundTrip) -> float:
    return voyage.rules.carbon_usd_mt * sum(leg.used_mt for leg in legs)


@cost_line("Opening stock", cash=False, is_set=lambda case: case.settings.stock_price_usd_mt)
def stock(voyage: Voyage, legs: RoundTrip) -> float:
    if voyage.rules.repeating:
        return 0.0
    return voyage.rules.stock_price_usd_mt * max(0.0, legs[0].start_mt - legs[-1].arrival_mt)


@cost_line("Port dues", cash=True, is_set=lambda case: any(p.dues_usd for p in case.ports))
def dues(voyage: Voyage, legs: RoundTrip) -> float:
    return sum(sailed.leg.port.dues_usd or 0.0 for sailed in legs)


@cost_line("Idle ships", cash=True, is_set=lambda case: any(s.idle_usd_h for s in case.ships))
def idle(voyage: Voyage, legs: RoundTrip) -> float:
    """Idle ships belong to no route: the whole plan adds their cost."""
    return 0.0


@dataclass(frozen=True)
class Costs:
    """USD for the plan's period. A line is an item or an attribute: `costs.operating`."""

    usd: Mapping[str, float]

    def __getitem__(self, key: str) -> float:
        return self.usd.get(key, 0.0)

    def __getattr__(self, key: str) -> float:
        if not any(line.key == key for line in COST_LINES):
            raise AttributeError(key)
        return self[key]

    def __hash__(self) -> int:
        return hash(self.total)

    def __sub__(self, other: "Costs") -> "Costs":
        return Costs({line.key: self[line.key] - other[line.key] for line in COST_LINES})

    @cached_property
    def total(self) -> float:
        return math.fsum(self.usd.values())

    @property
    def cash(self) -> float:
        return math.fsum(self[line.key] for line in COST_LINES if line.cash)

    @property
    def notional(self) -> float:
        return math.fsum(self[line.key] for line in COST_LINES if not line.cash)

    @staticmethod
    def sum(parts: Iterable["Costs"]) -> "Costs":
        parts = list(parts)
        return Costs({line.key: math.fsum(p[line.key] for p in parts) for line in COST_LINES})
