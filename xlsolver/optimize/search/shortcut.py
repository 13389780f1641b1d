"""The bound's own plan. If it passes the audit at the bound's cost, no solver is needed."""

from collections.abc import Sequence
from dataclasses import replace

from xlsolver.case.network import Speed, Voyage
from xlsolver.plan.audit import route_breaches
from xlsolver.plan.plan import Decisions, RoutePlan
from xlsolver.plan.replay import replay

NOISE_MT = 1e-9


def sketch(
    voyage: Voyage, ships: int, speeds: tuple[Speed, ...], buys: Sequence[bool]
) -> RoutePlan | None:
    """At each buying call, buy just enough to reach the next. None if that breaks a rule."""
    n, repeating = len(speeds), voyage.rules.repeating
    unfuelled = Decisions(voyage, ships, speeds, (0.0,) * n, voyage.ship.opening_mt)
    legs = replay(unfuelled).legs

    bought_mt = [0.0] * n
    aboard_mt = opening_mt = voyage.ship.opening_mt
    for _ in range(2 if repeating else 1):
        opening_mt = aboard_mt
        for i, leg in enumerate(legs):
            if buys[i] and leg.offer:
                needed_mt = used_mt = 0.0
                for j in range(i, i + n if repeating else n):
                    if j > i and buys[j % n]:
                        break
                    used_mt += legs[j % n].used_mt
                    needed_mt = max(needed_mt, used_mt + legs[j % n].reserve_mt)
                lift_mt = max(needed_mt - aboard_mt, leg.offer.min_lift_mt)
                bought_mt[i] = lift_mt if lift_mt > NOISE_MT else 0.0
            aboard_mt += bought_mt[i] - leg.used_mt

    plan = replay(replace(unfuelled, bought_mt=tuple(bought_mt), opening_mt=opening_mt))
    return None if route_breaches(plan) else plan
