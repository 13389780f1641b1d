"""The random draws of the stress test: one array for each thing that varies, one entry a trial.

An array is seeded by its place in the trial alone, so every route and every plan meets the same
weather. Two plans then differ by their decisions and not by luck, and each array is made once.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlsolver.case.settings import Settings

PerTrial = NDArray[np.float32]

SEED = 2025
BATCH_TRIALS = 100_000  # 1 in 1,000 and 2 in 1,000 are then more than 5 standard errors apart
HITS_AT_ACCEPTED_RISK = 50
KEPT_ARRAYS, KEPT_EXTREMES = 160, 64  # 90 MB at most, however many routes there are


class TrialCall(NamedTuple):
    """A call in a trial, with the leg after it. Both count from 0."""

    round_trip: int
    call: int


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

    def sailing_overrun(self, place: TrialCall) -> PerTrial:
        """The share by which the hours and burn of the leg after this call run over plan."""
        return _array(self, _Source.LEG, place)

    def port_overrun(self, place: TrialCall) -> PerTrial:
        """The share by which this call's service time runs over plan."""
        return _array(self, _Source.PORT_TIME, place)

    def no_fuel(self, place: TrialCall, chance: float) -> NDArray[np.bool_]:
        """The trials in which this call has no fuel."""
        return _array(self, _Source.SUPPLY, place) < chance

    def largest_sailing_overrun(self, places: tuple[TrialCall, ...]) -> PerTrial:
        """The largest at any of these places, and at least zero."""
        return _largest(self, _Source.LEG, places)

    def largest_port_overrun(self, places: tuple[TrialCall, ...]) -> PerTrial:
        """The largest at any of these places, and at least zero."""
        return _largest(self, _Source.PORT_TIME, places)


def batches(settings: Settings, *, fresh: bool = False) -> list[Draws]:
    """Enough trials to measure Accepted risk. The `fresh` ones share none with the others."""
    count = math.ceil(HITS_AT_ACCEPTED_RISK / (settings.accepted_risk * BATCH_TRIALS))
    return [
        Draws(settings.sailing_variation, settings.port_variation, 2 * batch + fresh)
        for batch in range(count)
    ]


def _log_deviation(variation: float) -> float:
    """The standard deviation of the log of a lognormal draw with mean 1 and this variation."""
    return math.sqrt(math.log1p(variation**2))


@lru_cache(maxsize=KEPT_ARRAYS)
def _array(draws: Draws, source: _Source, place: TrialCall) -> PerTrial:
    generator = np.random.default_rng([SEED, draws.batch, source, *place])
    if source is _Source.SUPPLY:
        return generator.random(BATCH_TRIALS, np.float32)
    if source is _Source.PORT_TIME:
        deviation = _log_deviation(draws.port_variation)
    else:
        # The round trip and the leg each have half the variance.
        deviation = _log_deviation(draws.sailing_variation) / math.sqrt(2)
    logs: PerTrial = generator.standard_normal(BATCH_TRIALS, np.float32)
    logs *= deviation
    logs -= deviation**2 / 2
    if source is _Source.ROUND_TRIP:
        return logs
    if source is _Source.LEG:
        logs += _array(draws, _Source.ROUND_TRIP, TrialCall(place.round_trip, 0))
    overrun: PerTrial = np.expm1(logs)
    return overrun


@lru_cache(maxsize=KEPT_EXTREMES)
def _largest(draws: Draws, source: _Source, places: tuple[TrialCall, ...]) -> PerTrial:
    largest = np.zeros(BATCH_TRIALS, np.float32)
    for place in places:
        np.maximum(largest, _array(draws, source, place), out=largest)
    return largest
