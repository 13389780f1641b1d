"""The purchase-path bound, which adds fees, minimum lifts and the tank to the worth bound.

Take a call's price less the cost of holding a ton from the start up to it: its *net price*.
A purchase is a *lead* if no earlier purchase has a lower net price, and otherwise a *top-up*.
Every plan is then a path from lead to lead, and between two leads its fuel is worth what the
first one paid. So each *hop* from one lead to the next has a least cost of its own, and the
shortest path over the hops is a bound.

A *stop* is a selling call, or the end of a cycle that does not repeat. A repeating cycle is
written out twice, so that a hop can pass its end.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.optimize.bounds.arrays import Bound, Ints, RouteArrays
from xlsolver.optimize.bounds.stops import Stops
from xlsolver.optimize.bounds.worth import WorthBound
from xlsolver.optimize.model.reserves import Floats

MAX_SELLING_CALLS = 40  # in a bunkering cycle: the work grows with the cube of this
NONE = -1


@dataclass(frozen=True)
class _Hops:
    """Every hop that a plan can make. Arrays with two axes are [option, hop]."""

    start: Ints
    end: Ints
    usd: Floats
    top_up: Ints  # the stop of its top-up, or NONE
    priced_at: Ints  # the stop whose price the last ton on it costs


def is_worthwhile(options: RouteArrays, round_trips: int) -> bool:
    if options.has_spare_ship:  # its cost alone usually puts the option out of the race
        return False
    offers = [offer for offer in options.offers if offer]
    has_lots = any(offer.fee_usd or offer.min_lift_mt for offer in offers)
    return has_lots and len(offers) * round_trips <= MAX_SELLING_CALLS


def purchase_path_bound(options: RouteArrays, worth: WorthBound, round_trips: int) -> Bound:
    stops = Stops(options, worth, round_trips)
    hops = _hops(stops)
    cycle_usd, path = _shortest_path(stops, hops)

    option = np.arange(len(cycle_usd))
    buys = np.zeros((len(option), stops.cycle_calls), bool)
    priced_at = np.zeros(buys.shape, np.intp)
    for hop in path:
        taken = option[hop != NONE]
        start, end, top_up = hops.start[hop], hops.end[hop], hops.top_up[option, hop]
        for stop in (start, np.where(top_up == NONE, start, top_up)):
            buys[taken, stops.call[stop[taken]] % stops.cycle_calls] = True
        # The path comes last hop first. What is left at its head is sailed on opening fuel.
        on_hop = stops.legs_between(start, end) & (hop != NONE)[:, None]
        priced_at = np.where(on_hop, hops.priced_at[option, hop][:, None], priced_at)
    # Under a limit on the round trip, only the worth bound's speeds are known to fit.
    timed = worth.time_price_usd_h[:, None] > 0
    speed = np.where(timed, worth.speed, stops.cheapest_speeds(priced_at))
    return Bound(stops.fixed_usd + cycle_usd / round_trips, speed, buys)


def _hops(stops: Stops) -> _Hops:
    net, fill_mt = stops.net_usd_mt, stops.options.fill_mt[:, None]
    first, last = np.ogrid[: stops.selling, : len(net)]
    start, end = np.nonzero((first < last) & (last <= first + stops.selling) & (net <= net[first]))

    # It buys just enough; or the minimum lift, and then the next lead prices the last ton.
    just_enough_usd = stops.hop_usd(start, start, end)
    least_carried_mt = stops.least_arrival_mt[:, start] + stops.min_lift_mt[start]
    least_carried_mt -= stops.most_waiting_mt(start, end)
    min_lift_usd = stops.hop_usd(end, start, end) + (net[start] - net[end]) * least_carried_mt
    usd = np.maximum(just_enough_usd, min_lift_usd)
    priced_at = np.where(min_lift_usd > just_enough_usd, end, start)

    # [hop, candidate]: the more expensive stops on the way. A short list is padded with `start`.
    start_, end_ = start[:, None], end[:, None]
    on_the_way = start_ + np.arange(stops.selling)
    stop = np.where(on_the_way < end_, on_the_way, start_)
    stop = np.where(net[stop] > net[start_], stop, start_)
    premium = net[stop] - net[start_]
    # What a full tank cannot cover costs the premium of such a stop.
    overflow_usd = stops.hop_usd(stop, start_, end_) - premium * fill_mt[..., None]
    lift_usd = just_enough_usd[..., None] + premium * stops.min_lift_mt[stop]
    topped_usd = np.maximum(np.maximum(overflow_usd, lift_usd), usd[..., None])
    fee_usd = np.where(premium > 0, stops.fee_usd[stop], np.inf)
    needs_another = ~(stops.can_reach(start_, stop) & stops.can_reach(stop, end_))
    topped_usd += fee_usd + np.where(needs_another, fee_usd.min(-1, keepdims=True), 0)
    best = topped_usd.argmin(-1)[..., None]
    best_topped_usd = np.take_along_axis(topped_usd, best, -1)[..., 0]
    top_up = stop[np.arange(len(start)), best[..., 0]]
    overflows = np.take_along_axis(overflow_usd > lift_usd, best, -1)[..., 0]

    # Without a top-up nothing overflows, so any premium may be charged on what would.
    alone_usd = np.where(stops.can_reach(start, end), np.maximum(usd, overflow_usd.max(-1)), np.inf)
    tops_up = best_topped_usd < alone_usd
    return _Hops(
        start,
        end,
        stops.fee_usd[start] + np.minimum(alone_usd, best_topped_usd),
        np.where(tops_up, top_up, NONE),
        np.where(tops_up & overflows, top_up, priced_at),
    )


def _shortest_path(stops: Stops, hops: _Hops) -> tuple[Floats, list[Ints]]:
    """The cheapest way round for each option, and its hops from last to first, padded with NONE."""
    count, selling = len(hops.usd), stops.selling
    option, first = np.arange(count), np.arange(selling)
    # The hop from a stop, by how many stops it advances. NONE picks the infinite last column.
    hop_from = np.full((selling, selling + 1), NONE)
    hop_from[hops.start, hops.end - hops.start] = np.arange(len(hops.start))
    hop_usd = np.hstack([hops.usd, np.full((count, 1), np.inf)])

    # [option, first lead, stops advanced]
    reach_usd = np.full((count, selling, selling + 1), np.inf)
    reach_usd[..., 0] = stops.first_lead_usd
    came_from = np.zeros(reach_usd.shape, np.intp)
    for advanced in range(1, selling + 1):
        before = np.arange(advanced)
        hop = hop_from[(first[:, None] + before) % selling, advanced - before]
        via_usd = reach_usd[..., :advanced] + hop_usd[:, hop]
        came_from[..., advanced], reach_usd[..., advanced] = via_usd.argmin(-1), via_usd.min(-1)

    to_finish = np.full(selling, selling) if stops.repeating else selling - first
    lead = reach_usd[:, first, to_finish].argmin(-1)
    advanced_by = to_finish[lead]
    cycle_usd, path = reach_usd[option, lead, advanced_by], []
    while advanced_by.any():
        earlier = came_from[option, lead, advanced_by]
        path.append(hop_from[(lead + earlier) % selling, advanced_by - earlier])
        advanced_by = earlier
    return np.where(stops.may_buy_nothing, -np.inf, cycle_usd), path
