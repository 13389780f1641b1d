"""Sail one route many times at once.

A trial tracks the fuel that is *missing* against the plan, not the fuel aboard. That is exactly
zero when nothing varies, and small enough for single precision otherwise.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlsolver.analysis.risk.draws import BATCH_TRIALS, Draws, PerTrial, TrialCall
from xlsolver.plan.legs import Stretch
from xlsolver.plan.plan import RoutePlan

Trials = NDArray[np.intp] | slice

EVERY_TRIAL = slice(None)
WORTH_PICKING_SHARE = 0.3  # picking out more trials than this takes longer than sailing them all
EMPTY_SLACK_MT = 0.002  # a plan with no reserve arrives with nothing, give or take rounding


class Passage(NamedTuple):
    """The part of one call and its leg that varies."""

    place: TrialCall
    service_mt: float
    burn_mt: float


@dataclass(frozen=True)
class TrialStretch:
    """All that a trial needs to know of one stretch."""

    planned: Stretch
    bought_mt: float
    max_lift_mt: float  # 0 where a trial starts at a call that sells nothing
    no_fuel_chance: float
    passages: tuple[Passage, ...]

    @property
    def call(self) -> int:
        return self.passages[0].place.call


class Tally(NamedTuple):
    """The trials that first ran short on a stretch, and those of them that began with no fuel."""

    short: int
    after_no_fuel: int


def trial_stretches(plan: RoutePlan) -> tuple[TrialStretch, ...]:
    """One whole bunkering cycle, ending at a selling call if there is one."""
    legs, port_fuel_mt_h = plan.cycle_legs, plan.voyage.ship.port_fuel_mt_h
    first_selling = next((i for i, leg in enumerate(legs) if leg.offer), 0)
    ends = [*(stretch.first_leg for stretch in plan.stretches[1:]), len(legs) + first_selling]

    def passage(i: int) -> Passage:
        sailed = legs[i % len(legs)]
        service_mt = port_fuel_mt_h * sailed.leg.service_h
        return Passage(TrialCall(*divmod(i, len(plan.legs))), service_mt, sailed.burn_mt)

    def stretch(planned: Stretch, end: int) -> TrialStretch:
        first = legs[planned.first_leg]
        return TrialStretch(
            planned,
            first.bought_mt,
            first.offer.max_lift_mt if first.offer else 0.0,
            (first.leg.port.no_fuel_chance or 0.0) if first.offer else 0.0,
            tuple(map(passage, range(planned.first_leg, end))),
        )

    return tuple(map(stretch, plan.stretches, ends))


@lru_cache(maxsize=8192)  # related plans share most of their routes
def count_shortages(stretches: tuple[TrialStretch, ...], draws: Draws) -> tuple[Tally, ...]:
    """For each stretch, the trials in which fuel first falls below zero there.

    Fuel only falls along a stretch, so its last arrival is the only one to check.
    """
    trials = _may_run_short(stretches, draws)
    size = BATCH_TRIALS if isinstance(trials, slice) else len(trials)
    missing_mt, not_yet_short = np.zeros(size, np.float32), np.ones(size, np.bool_)
    tallies = []
    for stretch in stretches:
        missing_mt += stretch.bought_mt
        top_up_mt = missing_mt.clip(0.0, stretch.max_lift_mt)
        no_fuel = None
        if stretch.no_fuel_chance:
            no_fuel = draws.no_fuel(stretch.passages[0].place, stretch.no_fuel_chance)[trials]
            top_up_mt *= ~no_fuel
        missing_mt -= top_up_mt
        for passage in stretch.passages:
            _add_overrun(missing_mt, draws, trials, *passage)

        short = not_yet_short & (missing_mt > stretch.planned.arrival_mt + EMPTY_SLACK_MT)
        not_yet_short ^= short
        after_no_fuel = 0 if no_fuel is None else np.count_nonzero(short & no_fuel)
        tallies.append(Tally(int(np.count_nonzero(short)), int(after_no_fuel)))
    return tuple(tallies)


def _may_run_short(stretches: tuple[TrialStretch, ...], draws: Draws) -> Trials:
    """Leave out the trials that cannot run short, which is most of them.

    If every top-up is whole, a stretch starts with at least the plan's fuel. It cannot run short
    if it would arrive even with the trial's largest overruns on all its legs and calls.
    """
    missing_mt, thinnest, port_weight = 0.0, math.inf, 0.0
    for stretch in stretches:
        if stretch.bought_mt + missing_mt > stretch.max_lift_mt:
            return EVERY_TRIAL
        missing_mt = stretch.planned.arrival_mt + EMPTY_SLACK_MT  # any more has run short already
        burn_mt = sum(passage.burn_mt for passage in stretch.passages)
        thinnest = min(thinnest, stretch.planned.arrival_mt / burn_mt)
        port_weight = max(port_weight, sum(p.service_mt for p in stretch.passages) / burn_mt)

    places = tuple(passage.place for stretch in stretches for passage in stretch.passages)
    overrun = draws.largest_sailing_overrun(places)
    if port_weight:
        overrun = overrun + port_weight * draws.largest_port_overrun(places)
    at_risk = overrun > thinnest
    for stretch in stretches:
        if stretch.no_fuel_chance:
            at_risk |= draws.no_fuel(stretch.passages[0].place, stretch.no_fuel_chance)
    if np.count_nonzero(at_risk) > WORTH_PICKING_SHARE * BATCH_TRIALS:
        return EVERY_TRIAL
    return np.flatnonzero(at_risk)


def extra_fuel_mt(plan: RoutePlan, draws: Draws) -> PerTrial:
    """The fuel that one round trip uses over plan."""
    return _round_trip_overrun(
        draws,
        [plan.voyage.ship.port_fuel_mt_h * leg.leg.service_h for leg in plan.legs],
        [leg.burn_mt for leg in plan.legs],
    )


def extra_hours(plan: RoutePlan, draws: Draws) -> PerTrial:
    """The sailing and service hours that one round trip takes over plan."""
    return _round_trip_overrun(
        draws, [leg.leg.service_h for leg in plan.legs], [leg.sailing_h for leg in plan.legs]
    )


def _round_trip_overrun(draws: Draws, in_port: list[float], at_sea: list[float]) -> PerTrial:
    total = np.zeros(BATCH_TRIALS, np.float32)
    for call, amounts in enumerate(zip(in_port, at_sea, strict=True)):
        _add_overrun(total, draws, EVERY_TRIAL, TrialCall(0, call), *amounts)
    return total


def _add_overrun(
    total: PerTrial, draws: Draws, trials: Trials, place: TrialCall, in_port: float, at_sea: float
) -> None:
    if in_port:
        total += in_port * draws.port_overrun(place)[trials]
    total += at_sea * draws.sailing_overrun(place)[trials]
