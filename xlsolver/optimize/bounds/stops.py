"""The tables behind the purchase path: what the legs between two stops cost and use."""

import numpy as np

from xlsolver.case.network import NOISE_MT, Offer
from xlsolver.optimize.bounds.arrays import Flags, Ints, RouteArrays, at_speeds
from xlsolver.optimize.bounds.worth import WorthBound
from xlsolver.optimize.model.reserves import Floats


class Stops:
    """Stops are numbered in sailing order; `call` gives the call of each."""

    def __init__(self, options: RouteArrays, worth: WorthBound, round_trips: int) -> None:
        self.options, self.repeating = options, options.rules.repeating
        legs = len(options.offers)
        self.cycle_calls = legs * round_trips
        self._leg = np.arange(self.cycle_calls * (2 if self.repeating else 1)) % legs
        self._held_usd_mt = _running_sum(options.holding_usd_mt[self._leg])

        offers = {i: offer for i, leg in enumerate(self._leg) if (offer := options.offers[leg])}
        self.selling = len(offers) // (2 if self.repeating else 1)  # in one cycle
        credit_usd_mt = 0.0
        if not self.repeating:
            # The end is one more stop, whose price is the credit for fuel left aboard.
            lowest = min(o.price_usd_mt - self._held_usd_mt[i] for i, o in offers.items())
            credit_usd_mt = min(options.rules.stock_price_usd_mt, lowest + self._held_usd_mt[-1])
            offers[legs] = Offer(credit_usd_mt, 0, 0, 0)
        self.call = np.array(list(offers))
        price, self.fee_usd, self.min_lift_mt = np.array(
            [(offer.price_usd_mt, offer.fee_usd, offer.min_lift_mt) for offer in offers.values()]
        ).T
        self.net_usd_mt = price - self._held_usd_mt[self.call]
        if not self.repeating:
            self.net_usd_mt[-1] = self.net_usd_mt.min()  # so that rounding cannot put it above

        self._thrifty_mt = options.burn_mt.min(-1)
        self._least_used_mt = _running_sum((self._thrifty_mt + options.port_mt)[:, self._leg])
        self._find_arrivals(at_speeds(options.burn_mt, worth.speed))
        used_mt = self._least_used_mt[:, self.call]
        needed_mt = (used_mt + self.least_arrival_mt)[:, None] - used_mt[..., None]
        self._in_reach = needed_mt <= options.fill_mt[:, None, None] + NOISE_MT
        self._price_time(worth)
        self.fixed_usd += credit_usd_mt * options.opening_mt
        self._cost_legs()
        self._open_cycle()

    def hop_usd(self, priced_at: Ints, start: Ints, end: Ints) -> Floats:
        """The legs from one stop to another and the fuel carried on, at a third stop's price."""
        before_usd: Floats = self._sailed_usd[:, priced_at, self.call[start]]
        to_end_usd: Floats = self._ending_usd[:, priced_at, end]
        return to_end_usd - before_usd

    def can_reach(self, start: Ints, end: Ints) -> Flags:
        """Whether a full tank could last from one stop to another, at the thriftiest speeds."""
        in_reach: Flags = self._in_reach[:, start, end]
        return in_reach

    def most_waiting_mt(self, start: Ints, end: Ints) -> Floats:
        """The most fuel that waiting can burn between two stops. `hop_usd` leaves it out."""
        options, legs = self.options, len(self.options.offers)
        longest_wait_h = options.free_h - options.hours.min(-1).sum(-1)
        waits = (self.call[end] - 1) // legs - (self.call[start] - 1) // legs
        return np.outer(options.waiting_mt_h * longest_wait_h, waits).astype(float)

    def legs_between(self, start: Ints, end: Ints) -> Flags:
        """[option, leg of the cycle]. On a single cycle, all the legs before `end`."""
        leg = np.arange(self.cycle_calls)
        if not self.repeating:
            return leg < self.call[end, None]
        length = self.call[end, None] - self.call[start, None]
        on_hop: Flags = (leg - self.call[start, None]) % self.cycle_calls < length
        return on_hop

    def cheapest_speeds(self, priced_at: Ints) -> Ints:
        """For the first round trip, with each leg's fuel at the price of a stop."""
        legs = len(self.options.offers)
        leg, stop = np.arange(legs), priced_at[:, :legs]
        if self.repeating:  # a stop in the second copy prices this leg one cycle later
            leg = np.where(self.call[stop] > leg, leg + self.cycle_calls, leg)
        unit_usd = self._unit_usd[stop, leg] + self._margin * self._carry_usd_mt[stop, leg]
        speed: Ints = (self._timed_usd + unit_usd[..., None] * self.options.burn_mt).argmin(-1)
        return speed

    def _find_arrivals(self, guess_mt: Floats) -> None:
        """The least fuel on arrival at each stop, as a linear function of the stretch's burn.

        Each leg of the stretch before a stop asks for its reserve less what is used after it.
        Any one of these gives a bound: we take the largest at the guessed speeds.
        """
        options, legs = self.options, len(self.options.offers)
        leg = np.arange(legs)
        self._next_stop = np.searchsorted(self.call, np.arange(len(self._leg)), "right")
        self._next_stop = np.minimum(self._next_stop, len(self.call) - 1)
        end = self.call[self._next_stop[:legs]]
        same_stretch = end[:, None] % legs == end % legs if self.repeating else end[:, None] == end
        after = same_stretch & ((end - leg)[:, None] > end - leg)

        def asked_mt(burn_mt: Floats) -> Floats:
            used_after_mt: Floats = (burn_mt + options.port_mt) @ after.T
            return options.policy_reserve_mt(burn_mt, options.port_mt) - used_after_mt

        guessed_mt = np.where(same_stretch, asked_mt(guess_mt)[:, None], -np.inf)
        asker, floor_mt = guessed_mt.argmax(-1), options.rules.min_reserve_mt
        by_policy = guessed_mt.max(-1) > floor_mt
        # [option, leg]: what a ton burned on the leg adds to the arrival that ends its stretch.
        self._margin = (options.reserves.of_burn - after)[asker, leg] * by_policy
        thrifty_mt = np.take_along_axis(asked_mt(self._thrifty_mt), asker, -1)
        base_mt = thrifty_mt - (self._margin * self._thrifty_mt) @ same_stretch
        last_leg = (self.call - 1) % legs
        self._base_arrival_mt = np.where(by_policy, base_mt, floor_mt)[:, last_leg]
        self.least_arrival_mt = np.maximum(thrifty_mt, floor_mt)[:, last_leg]
        if not self.repeating and self.call[0] == 0:
            self.least_arrival_mt[:, 0] = options.opening_mt

    def _price_time(self, worth: WorthBound) -> None:
        """The worth bound's price on time; and fuel burned waiting, at the least it is worth."""
        options, hour_usd = self.options, worth.time_price_usd_h
        waiting_usd_h = options.waiting_mt_h * (worth.worth_usd_mt[0] + options.rules.carbon_usd_mt)
        allowed_h = np.where(hour_usd > 0, options.most_sailing_h, 0)
        self.fixed_usd = options.fixed_usd + waiting_usd_h * options.free_h - hour_usd * allowed_h
        self._timed_usd = (
            options.leg_usd + (hour_usd - waiting_usd_h)[:, None, None] * options.hours
        )

    def _cost_legs(self) -> None:
        """[option, stop that prices the fuel, ...]: running costs, each leg at its best speed."""
        options, net, leg = self.options, self.net_usd_mt, self._leg
        # Speed first, so that each is one block of memory.
        timed_usd, burn_mt = (
            np.moveaxis(by_speed[:, None, leg], -1, 0).copy()
            for by_speed in (self._timed_usd, options.burn_mt)
        )
        self._unit_usd = net[:, None] + self._held_usd_mt[:-1] + options.rules.carbon_usd_mt
        self._carry_usd_mt = np.maximum(0, net[:, None] - net[self._next_stop])
        port_usd = self._unit_usd * options.port_mt[:, None, leg]

        def running_usd(burn_usd_mt: Floats) -> Floats:
            least_usd, usd = np.full(port_usd.shape, np.inf), np.empty(port_usd.shape)
            for timed, burn in zip(timed_usd, burn_mt, strict=True):
                np.multiply(burn_usd_mt, burn, out=usd)
                usd += timed
                np.minimum(least_usd, usd, out=least_usd)
            return _running_sum(least_usd + port_usd)

        self._sailed_usd = running_usd(self._unit_usd)
        # On a hop's last stretch, a ton burned also raises the fuel carried into the next lead.
        carrying_usd = running_usd(self._unit_usd + self._margin[:, None, leg] * self._carry_usd_mt)
        stretch_start = np.append(0, self.call[:-1])
        self._ending_usd = (
            self._sailed_usd[..., stretch_start]
            + carrying_usd[..., self.call]
            - carrying_usd[..., stretch_start]
            + (net[:, None] - net) * self._base_arrival_mt[:, None]
        )

    def _open_cycle(self) -> None:
        """What it costs to get to each stop as the first lead, on the opening fuel."""
        opening_mt = self.options.opening_mt[:, None]
        self.first_lead_usd = np.zeros((len(opening_mt), self.selling))
        self.may_buy_nothing = np.zeros(len(opening_mt), bool)
        if not self.repeating:
            needed_mt = self._least_used_mt[:, self.call] + self.least_arrival_mt
            in_reach = needed_mt <= opening_mt + NOISE_MT
            stop = np.arange(len(self.call))
            usd = self._sailed_usd[:, stop, self.call] - self.net_usd_mt * opening_mt
            self.first_lead_usd = np.where(in_reach, usd, np.inf)[:, :-1]
            self.may_buy_nothing = in_reach[:, -1]


def _running_sum(values: Floats) -> Floats:
    """Along the last axis, starting with 0."""
    sums = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values, -1, out=sums[..., 1:])
    return sums
