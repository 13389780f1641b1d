"""The random draws of the stress test: one array for each thing that varies, one entry a trial.

An array is seeded by its place in the trial alone, so every route and every plan meets the same
weather. Two plans then differ by their decisions and not by luck, and each array is made once.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

PerTrial = NDArray[np.float32]

SEED = 2025
BATCH_TRIALS = 100_000  # 1 in 1,000 and 2 in 1,000 are then more than 5 standard errors apart
KEPT_ARRAYS = 192  # 77 MB at most, however many routes there are


class _Source(IntEnum):
    ROUND_TRIP = 0
    LEG = 1
    PORT_TIME = 2
    SUPPLY = 3


@dataclass(frozen=True)
class Draws:
    """One batch of trials. Batches are independent of each other."""

    sailing_variation: float
    port_variation: float
    batch: int

    def sailing_overrun(self, round_trip: int, call: int) -> PerTrial:
        """The share by which the hours and burn of the leg after this call run over plan."""
        return _array(self, _Source.LEG, round_trip, call)

    def port_overrun(self, round_trip: int, call: int) -> PerTrial:
        """The share by which this call's service time runs over plan."""
        return _array(self, _Source.PORT_TIME, round_trip, call)

    def no_fuel(self, round_trip: int, call: int, chance: float) -> NDArray[np.bool_]:
        """The trials in which this call has no fuel."""
        return _array(self, _Source.SUPPLY, round_trip, call) < chance


def log_deviation(variation: float) -> float:
    """The standard deviation of the log of a lognormal draw with mean 1 and this variation."""
    return math.sqrt(math.log1p(variation**2))


@lru_cache(maxsize=KEPT_ARRAYS)
def _array(draws: Draws, source: _Source, round_trip: int, call: int) -> PerTrial:
    generator = np.random.default_rng([SEED, draws.batch, source, round_trip, call])
    if source is _Source.SUPPLY:
        return generator.random(BATCH_TRIALS, np.float32)
    if source is _Source.PORT_TIME:
        deviation = log_deviation(draws.port_variation)
    else:
        # The round trip and the leg each have half the variance.
        deviation = log_deviation(draws.sailing_variation) / math.sqrt(2)
    logs: PerTrial = generator.standard_normal(BATCH_TRIALS, np.float32)
    logs *= deviation
    logs -= deviation**2 / 2
    if source is _Source.ROUND_TRIP:
        return logs
    if source is _Source.LEG:
        logs += _array(draws, _Source.ROUND_TRIP, round_trip, 0)
    overrun: PerTrial = np.expm1(logs)
    return overrun
