"""The worth bound, which ignores fees, lifts and the size of the tank.

A ton of fuel has a *worth* on each leg: the lowest earlier price, plus the cost of holding it
since. The cost of any plan can then be written, exactly, as

    time, lateness and carbon  +  worth x fuel used  +  (price - worth) x fuel bought  +  fees
    +  carry x fuel aboard at the end of each leg  -  worth x opening fuel

where *carry* is the worth that a ton loses by being kept past a cheaper call. No price is below
its worth and no carry is negative, so we drop the purchases and the fees, and put in the least
fuel that can be aboard. That least fuel is convex in the burn, so its tangent at any guess of
speeds is a bound too; and on a tangent each leg picks its speed alone.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.optimize.bounds.arrays import (
    Bound,
    Flags,
    Ints,
    RouteArrays,
    at_speeds,
    cheapest_speed,
)
from xlsolver.optimize.bounds.time_price import time_price
from xlsolver.optimize.model.reserves import Floats


@dataclass(frozen=True)
class WorthBound(Bound):
    worth_usd_mt: Floats  # [leg]
    time_price_usd_h: Floats  # [option]


def worth_bound(options: RouteArrays) -> WorthBound:
    worth = worth_usd_mt(options)
    unit_usd = worth + options.rules.carbon_usd_mt
    _, guess = cheapest_speed(options.leg_usd + unit_usd[:, None] * options.burn_mt)
    usd, speed, hour_usd = _tangent_bound(options, worth, guess)
    buys = [bool(o and o.price_usd_mt <= w) for o, w in zip(options.offers, worth, strict=True)]
    return WorthBound(usd, speed, np.array([buys]).repeat(len(usd), 0), worth, hour_usd)


def worth_usd_mt(options: RouteArrays) -> Floats:
    """Step 1: what a ton is worth on each leg."""
    holding, legs = options.holding_usd_mt.tolist(), len(options.offers)
    worth, carried = [np.inf] * legs, np.inf
    for i in list(range(legs)) * _laps(options):
        offer = options.offers[i]
        worth[i] = min(carried, offer.price_usd_mt) if offer else carried
        carried = worth[i] + holding[i]
    # Before the first chance to buy, a ton is worth what it saves later.
    later = options.rules.stock_price_usd_mt
    for i in reversed(range(legs)):
        later = worth[i] = later - holding[i] if worth[i] == np.inf else worth[i]
    return np.array(worth)


def carry_usd_mt(options: RouteArrays, worth: Floats) -> tuple[Floats, float]:
    """Step 2: what a ton aboard at the end of each leg loses; and what the last one is credited.

    On a single cycle, fuel left at the end is worth only the opening fuel that it replaces.
    """
    kept = worth + options.holding_usd_mt
    if options.rules.repeating:
        return np.maximum(0, kept - [*worth[1:], worth[0]]), 0.0
    credit = min(max(kept[-1], 0.0), options.rules.stock_price_usd_mt)
    return np.maximum(0, kept - [*worth[1:], credit]), credit


def least_aboard_mt(
    options: RouteArrays, reserve_mt: Floats, used_mt: Floats
) -> tuple[Floats, Flags]:
    """Step 3: the least fuel at each leg's end: its reserve, or what is left of an earlier one.

    Also where it is such a leftover, by [lap, leg, option].
    """
    least_mt = np.empty((_laps(options), *used_mt.T.shape))
    aboard_mt = options.opening_mt
    for lap_mt in least_mt:
        for used, reserve, at_end in zip(used_mt.T, reserve_mt.T, lap_mt, strict=True):
            aboard_mt = np.maximum(aboard_mt - used, reserve, out=at_end)
    return least_mt[-1].T, least_mt > reserve_mt.T


def fuel_cost(
    options: RouteArrays, worth: Floats, burn_mt: Floats, port_mt: Floats
) -> tuple[Floats, Floats, Floats]:
    """Step 4: the least that this use of fuel can cost, and its slopes in burn and port fuel."""
    rules, used_mt = options.rules, burn_mt + port_mt
    policy_mt = options.policy_reserve_mt(burn_mt, port_mt)
    reserve_mt = np.maximum(policy_mt, rules.min_reserve_mt)
    least_mt, is_leftover = least_aboard_mt(options, reserve_mt, used_mt)

    leg_carry, credit = carry_usd_mt(options, worth)
    carry = np.full_like(used_mt, leg_carry)
    # Fuel above the opening level replaces nothing, so it gets no credit.
    ends_higher = least_mt[:, -1] > options.opening_mt
    carry[:, -1] += credit * ends_higher
    unit_usd = worth + rules.carbon_usd_mt
    cost_usd = used_mt @ unit_usd + np.einsum("ol,ol->o", carry, least_mt)
    cost_usd += (credit * ~ends_higher - worth[0]) * options.opening_mt

    on_reserve, on_use = _carry_by_cause(carry, is_leftover)
    on_policy = (on_reserve * (policy_mt >= rules.min_reserve_mt)).T
    slope, reserves = unit_usd + on_use, options.reserves
    burn_slope = slope + (reserves.of_burn.T @ on_policy).T
    return cost_usd, burn_slope, slope + (reserves.of_port_fuel.T @ on_policy).T


def _carry_by_cause(carry: Floats, is_leftover: Flags) -> tuple[Floats, Floats]:
    """A leg's least fuel is the reserve that sets it, less the fuel used since.

    So its carry is paid on a ton more of that reserve, and saved on a ton more of that use.
    Going backwards, each leftover hands what is due on it to the leg before.
    """
    due = np.zeros(is_leftover.shape)
    due[-1] = carry.T
    steps, hands_back = due.reshape(-1, len(carry)), is_leftover.reshape(-1, len(carry))
    for step in range(len(steps) - 1, 0, -1):
        steps[step - 1] += steps[step] * hands_back[step]
    saved = (due * is_leftover).sum(0)
    return (due.sum(0) - saved).T, -saved.T


def _tangent_bound(options: RouteArrays, worth: Floats, guess: Ints) -> tuple[Floats, Ints, Floats]:
    """Step 5: on the tangent at a guess, each leg takes its cheapest speed.

    Returns the bound, those speeds, and the price on an hour that made them fit.
    """
    burn_mt, port_mt = at_speeds(options.burn_mt, guess), options.port_mt.copy("K")
    if is_timed := np.isfinite(options.most_sailing_h[0]):
        sailing_h = at_speeds(options.hours, guess).sum(-1)
        port_mt[:, 0] += options.waiting_mt_h * (options.free_h - sailing_h)
    fuel_usd, burn_slope, port_slope = fuel_cost(options, worth, burn_mt, port_mt)

    by_speed_usd: Floats = options.leg_usd + burn_slope[..., None] * options.burn_mt
    usd = options.fixed_usd + fuel_usd - np.einsum("ol,ol->o", burn_slope, burn_mt)
    hour_usd = np.zeros(len(usd))
    if is_timed:
        waiting_usd_h = port_slope[:, 0] * options.waiting_mt_h  # saved by an hour more at sea
        by_speed_usd = by_speed_usd - waiting_usd_h[:, None, None] * options.hours
        hour_usd = time_price(by_speed_usd, options.hours, options.most_sailing_h)
        by_speed_usd += hour_usd[:, None, None] * options.hours
        usd += waiting_usd_h * sailing_h - hour_usd * options.most_sailing_h
    leg_usd, speed = cheapest_speed(by_speed_usd)
    return usd + leg_usd.sum(-1), speed, hour_usd


def _laps(options: RouteArrays) -> int:
    """A repeating cycle is followed twice, so that its end reaches its start."""
    return 2 if options.rules.repeating else 1
