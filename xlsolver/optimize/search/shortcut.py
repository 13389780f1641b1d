"""The plan that a bound suggests. If the model accepts it at the bound's cost, it is optimal."""

from collections.abc import Sequence
from dataclasses import replace

from xlsolver.case.network import NOISE_MT, Speed
from xlsolver.optimize.search.cache import Task
from xlsolver.plan.audit import route_breaches
from xlsolver.plan.legs import SailedLeg
from xlsolver.plan.plan import Decisions, RoutePlan
from xlsolver.plan.replay import replay, sail


def shortcut(task: Task, speeds: tuple[Speed, ...], buys: Sequence[bool]) -> RoutePlan | None:
    """Buy at the given calls of a round trip or of the cycle. None if that breaks a rule."""
    voyage, calls = task.voyage, len(speeds) * task.round_trips
    unfuelled = Decisions(voyage, task.ships, speeds, (0.0,) * calls, voyage.ship.opening_mt)
    legs = sail(unfuelled)[0][0] * task.round_trips
    buys = list(buys) * (calls // len(buys))

    bought_mt = [0.0] * calls
    aboard_mt = opening_mt = voyage.ship.opening_mt
    for _ in range(2 if voyage.rules.repeating else 1):  # the first time round finds the level
        opening_mt = aboard_mt
        for i, sailed in enumerate(legs):
            if buys[i] and sailed.offer:
                ahead = [
                    j % calls for j in range(i, i + calls if voyage.rules.repeating else calls)
                ]
                wanted_mt = _wanted_mt(task, [legs[j] for j in ahead], [buys[j] for j in ahead])
                lift_mt = min(min(wanted_mt, voyage.fill_mt) - aboard_mt, sailed.offer.max_lift_mt)
                lift_mt = max(lift_mt, sailed.offer.min_lift_mt)
                bought_mt[i] = lift_mt if lift_mt > NOISE_MT else 0.0
            aboard_mt += bought_mt[i] - sailed.used_mt

    plan = replay(replace(unfuelled, bought_mt=tuple(bought_mt), opening_mt=opening_mt))
    return None if route_breaches(plan) else plan


def _wanted_mt(task: Task, legs: Sequence[SailedLeg], buys: Sequence[bool]) -> float:
    """Enough to reach the next cheaper purchase, less what those on the way must take."""
    assert legs[0].offer
    worth_usd_mt, used_mt, wanted_mt = legs[0].offer.price_usd_mt, 0.0, 0.0
    for i, sailed in enumerate(legs):
        if i and buys[i] and sailed.offer:
            if sailed.offer.price_usd_mt <= worth_usd_mt:
                break
            used_mt -= sailed.offer.min_lift_mt
        used_mt += sailed.used_mt
        wanted_mt = max(wanted_mt, used_mt + sailed.reserve_mt)
        worth_usd_mt += task.voyage.rules.holding_usd_mt_h * sailed.leg.planned_h
    return wanted_mt
