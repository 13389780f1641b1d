"""The factor that sizes each policy's reserve, and a forecast of how large it must be."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import partial

from xlsolver.analysis.risk.chance import Chance
from xlsolver.analysis.risk.draws import BATCH_TRIALS, Draws, batches
from xlsolver.analysis.risk.trials import (
    EMPTY_SLACK_MT,
    TrialStretch,
    count_shortages,
    trial_stretches,
)
from xlsolver.case.case import Case, with_settings
from xlsolver.case.settings import Policy, Settings
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.plan.replay import replay

FACTOR_SETTINGS: dict[Policy, str] = {
    "adaptive": "safety_factor",
    "segment": "safety_factor",
    "static": "static_share",
}
FACTORS = tuple(percent / 100 for percent in range(101))
AIM = 0.85  # of Accepted risk, so that a forecast usually passes on fresh trials too


def factor_of(settings: Settings, policy: Policy) -> float:
    """The planner's own factor for a policy."""
    return float(getattr(settings, FACTOR_SETTINGS[policy]))


def with_reserve(case: Case, policy: Policy, factor: float) -> Case:
    """The case with a policy and its factor typed in."""
    return with_settings(case, policy=policy, **{FACTOR_SETTINGS[policy]: factor})


def forecast_safe_factor(plan: Plan, policy: Policy) -> float:
    """The lowest factor that would be safe if only the fuel carried changed; infinite if none.

    It needs no solver, and decides only which factor to solve next.
    """
    settings = plan.case.settings
    draws, aim = batches(settings)[0], AIM * settings.accepted_risk
    lowest = 0
    # With the thinnest margins first, most routes need only one look.
    for route in sorted(plan.routes, key=lambda route: route.thinnest.margin):
        is_safe = partial(_is_safe, route, draws, aim, policy)
        if not is_safe(FACTORS[lowest]):
            lowest = bisect_left(FACTORS, True, lowest + 1, key=is_safe)
        if lowest == len(FACTORS):
            return math.inf
    return FACTORS[lowest]


def _is_safe(
    route: RoutePlan,
    draws: Draws,
    aim: float,
    policy: Policy,
    factor: float,
) -> bool:
    rules = replace(route.voyage.rules, policy=policy, safety_factor=factor, static_share=factor)
    under_new_rules = replay(replace(route.decisions, voyage=replace(route.voyage, rules=rules)))
    stretches = trial_stretches(route)
    extra_mt = [
        _extra_on_arrival_mt(
            stretch, _reserve_mt(route, stretch), _reserve_mt(under_new_rules, stretch)
        )
        for stretch in stretches
    ]
    carried_in_mt = [extra_mt[-1] if rules.repeating else 0.0, *extra_mt[:-1]]
    changed = tuple(
        replace(
            stretch,
            planned=stretch.planned._replace(arrival_mt=stretch.planned.arrival_mt + extra),
            bought_mt=stretch.bought_mt + extra - carried_in,
        )
        for stretch, extra, carried_in in zip(stretches, extra_mt, carried_in_mt, strict=True)
    )
    short = sum(tally.short for tally in count_shortages(changed, draws))
    return Chance(short, BATCH_TRIALS, route.bunkering_cycle).share <= aim


def _reserve_mt(route: RoutePlan, stretch: TrialStretch) -> float:
    """The least that the rules leave aboard at the end of a stretch."""
    legs = (route.legs[passage.place.call] for passage in stretch.passages)
    return max(leg.reserve_mt - leg.rest_mt for leg in legs)


def _extra_on_arrival_mt(stretch: TrialStretch, old_mt: float, new_mt: float) -> float:
    """A ship that arrives with more than its reserve has another reason to, and still will."""
    arrival_mt = stretch.planned.arrival_mt
    if arrival_mt > old_mt + EMPTY_SLACK_MT:
        return max(0.0, new_mt - arrival_mt)
    return new_mt - arrival_mt
