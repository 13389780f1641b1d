"""Sail one route many times at once.

A trial tracks the fuel that is *missing* against the plan, not the fuel aboard. That is exactly
zero when nothing varies, and small enough for single precision otherwise.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlsolver.analysis.risk.draws import BATCH_TRIALS, Draws, PerTrial
from xlsolver.plan.plan import RoutePlan, Stretch

EMPTY_SLACK_MT = 0.002  # a plan with no reserve arrives with nothing, give or take rounding


class Passage(NamedTuple):
    """The part of one call and its leg that varies."""

    round_trip: int
    call: int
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
        return self.passages[0].call


class Tally(NamedTuple):
    """The trials that first ran short on a stretch, and those of them that began with no fuel."""

    short: int
    after_no_fuel: int


def trial_stretches(plan: RoutePlan, chances: dict[str, float]) -> tuple[TrialStretch, ...]:
    """One whole bunkering cycle, ending at a selling call if there is one."""
    legs, port_fuel_mt_h = plan.legs, plan.voyage.ship.port_fuel_mt_h
    first_selling = next((i for i, leg in enumerate(legs) if leg.offer), 0)
    ends = [*(stretch.first_leg for stretch in plan.stretches[1:]), len(legs) + first_selling]

    def passage(i: int) -> Passage:
        sailed = legs[i % len(legs)]
        service_mt = port_fuel_mt_h * sailed.leg.service_h
        return Passage(*divmod(i, len(plan.legs)), service_mt, sailed.burn_mt)

    def stretch(planned: Stretch, end: int) -> TrialStretch:
        first = legs[planned.first_leg]
        return TrialStretch(
            planned,
            first.bought_mt,
            first.offer.max_lift_mt if first.offer else 0.0,
            chances[first.leg.origin] if first.offer else 0.0,
            tuple(map(passage, range(planned.first_leg, end))),
        )

    return tuple(map(stretch, plan.stretches, ends))


@lru_cache(maxsize=8192)  # related plans share most of their routes
def count_shortages(stretches: tuple[TrialStretch, ...], draws: Draws) -> tuple[Tally, ...]:
    """For each stretch, the trials in which fuel first falls below zero there.

    Fuel only falls along a stretch, so its last arrival is the only one to check.
    """
    missing_mt = np.zeros(BATCH_TRIALS, np.float32)
    afloat = np.ones(BATCH_TRIALS, np.bool_)
    tallies = []
    for stretch in stretches:
        first = stretch.passages[0]
        missing_mt += stretch.bought_mt
        top_up_mt = missing_mt.clip(0.0, stretch.max_lift_mt)
        no_fuel = None
        if stretch.no_fuel_chance:
            no_fuel = draws.no_fuel(first.round_trip, first.call, stretch.no_fuel_chance)
            top_up_mt *= ~no_fuel
        missing_mt -= top_up_mt
        for passage in stretch.passages:
            _add_overrun(missing_mt, draws, passage)

        short = afloat & (missing_mt > stretch.planned.arrival_mt + EMPTY_SLACK_MT)
        afloat ^= short
        after_no_fuel = 0 if no_fuel is None else np.count_nonzero(short & no_fuel)
        tallies.append(Tally(int(np.count_nonzero(short)), int(after_no_fuel)))
    return tuple(tallies)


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
        _add_overrun(total, draws, (0, call, *amounts))
    return total


def _add_overrun(total: PerTrial, draws: Draws, passage: tuple[int, int, float, float]) -> None:
    round_trip, call, in_port, at_sea = passage
    if in_port:
        total += in_port * draws.port_overrun(round_trip, call)
    total += at_sea * draws.sailing_overrun(round_trip, call)
