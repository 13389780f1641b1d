"""The safety-stock policies (18-20) as linear functions of the fuel used."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from xlsolver.case.network import Voyage
from xlsolver.case.settings import Policy

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Reserves:
    """Leg i's reserve is of_burn[i] . burn + of_port_fuel[i] . port fuel + of_tank x tank."""

    of_burn: Floats
    of_port_fuel: Floats
    of_tank: float

    @cached_property
    def parts(self) -> list[list[tuple[int, float]]]:
        """For each leg, the weights that are not 0, by their place in [burns, port fuels, tank]."""
        tank = np.full((len(self.of_burn), 1), self.of_tank)
        rows = np.hstack([self.of_burn, self.of_port_fuel, tank]).tolist()
        return [[(j, weight) for j, weight in enumerate(row) if weight] for row in rows]


def reserves_of(voyage: Voyage) -> Reserves:
    rules = voyage.rules
    return _reserves(voyage.sells, rules.policy, rules.safety_factor, rules.static_share)


@lru_cache(maxsize=1024)
def _reserves(sells: tuple[bool, ...], policy: Policy, factor: float, share: float) -> Reserves:
    n = len(sells)
    rest = np.zeros((n, n))  # SegCons - LegCons: the legs between i's end and the next fuel
    for i in range(n):
        call = i + 1
        while not sells[call % n] and (call < n or any(sells)):
            rest[i, call % n] = 1
            call += 1

    if policy == "static":
        return Reserves(np.zeros((n, n)), np.zeros((n, n)), share)
    ahead = (1 + factor) * rest
    if policy == "segment":
        return Reserves(factor * np.eye(n) + ahead, factor * np.eye(n) + ahead, 0.0)
    ends_at_fuel = np.diag(np.roll(sells, -1))
    return Reserves(factor * ends_at_fuel + ahead, ahead, 0.0)
