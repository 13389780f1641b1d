"""Lower bounds on the cost of every ship on one route, without a solver.

Give a ton of fuel a *worth* on each leg: the cheapest earlier price plus the cost of holding
it since. The cost of any plan can then be written, exactly, as

    time, lateness and carbon  +  worth x fuel used  +  (price - worth) x fuel bought + fees
    +  carry x fuel aboard at the end of each leg  -  worth x opening fuel

where *carry* is the worth that a ton loses by being kept past a cheaper call. No bracket is
negative, so putting the least possible purchase and the least possible fuel aboard in each
place gives a bound. That least fuel aboard is convex in the burn, so its tangent at any guess
of speeds is a bound too, and on a tangent each leg picks its speed alone.

Fees and minimum lifts are met by trying each *pattern* of the calls that have them; a frequency
by a price on time. The tank only rules patterns out.

Array axes are [pattern, option, leg, speed]; an option is a ship and a number of them.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from xlsolver.case.network import Network, Route, Voyage
from xlsolver.optimize.model.reserves import Floats, reserves_of

Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

MAX_PATTERN_CALLS = 6
MAX_ARRAY_SIZE = 2_000_000
TANGENTS = 2
TIME_PRICE_RANGE_USD_H = (1e-2, 1e8)
TIME_PRICE_BISECTIONS = 20
NOISE = 1e-7


@dataclass(frozen=True)
class Options:
    """The ways to serve one route that might have a plan, and the bound's own plan for each."""

    ship: Ints
    count: Ints
    bound_usd: Floats
    speed: Ints  # [option, leg]
    buys: Flags  # [option, leg]


class Bounds:
    """The fleet as arrays. A short list of speeds is padded with its last."""

    def __init__(self, network: Network) -> None:
        self.network = network
        ships = network.ships
        widest = max(len(ship.speeds) for ship in ships)
        padded = [ship.speeds + ship.speeds[-1:] * (widest - len(ship.speeds)) for ship in ships]
        self.knots = np.array([[speed.knots for speed in row] for row in padded], float)
        self.fuel_mt_h = np.array([[speed.fuel_mt_h for speed in row] for row in padded], float)
        self.tank_mt = np.array([ship.tank_mt for ship in ships], float)
        self.cost_usd_h = np.array([ship.cost_usd_h for ship in ships], float)
        self.port_fuel_mt_h = np.array([ship.port_fuel_mt_h for ship in ships], float)
        self.opening_mt = np.array([ship.opening_mt for ship in ships], float)

    def options(self, route: Route) -> Options:
        network = self.network
        # Ships whose tanks take the same minimum lifts see the same calls as selling.
        lifts = {leg.offer.min_lift_mt for leg in route.legs if leg.offer} - {0.0}
        groups: dict[object, list[tuple[int, int]]] = {}
        for k, ship in enumerate(network.ships):
            if sizes := route.fleet_sizes(ship):
                key = Voyage(ship, route, network.rules).offers.count(None) if lifts else 0
                groups.setdefault(key, []).extend((k, count) for count in sizes)

        legs, none = len(route.legs), np.zeros(0, np.intp)
        parts = [(none, none, np.zeros(0), np.zeros((0, legs), np.intp), np.zeros((0, legs), bool))]
        for members in groups.values():
            ship, count = np.array(members).T
            voyage = Voyage(network.ships[ship[0]], route, network.rules)
            parts.append((ship, count, *_Relaxation(self, voyage, ship, count).solve()))
        columns = [np.concatenate(column) for column in zip(*parts, strict=True)]
        possible = np.isfinite(columns[2])
        return Options(*(column[possible] for column in columns))


class _Relaxation:
    """One route, for ships that all see the same offers as `voyage`'s ship."""

    def __init__(self, fleet: Bounds, voyage: Voyage, ship: Ints, count: Ints) -> None:
        route, rules = voyage.route, voyage.rules
        self.route, self.rules, self.offers = route, rules, voyage.offers
        self.reserves = reserves_of(voyage)
        self.laps = 2 if rules.repeating else 1
        distance_nm, limit_h, planned_h, service_h = np.array(
            [(leg.distance_nm, leg.limit_h, leg.planned_h, leg.service_h) for leg in route.legs]
        ).T
        self.holding_usd_mt = rules.holding_usd_mt_h * planned_h
        self.tank_mt, self.opening_mt = fleet.tank_mt[ship], fleet.opening_mt[ship]
        self.port_fuel_mt_h = fleet.port_fuel_mt_h[ship]
        self.port_mt = self.port_fuel_mt_h[:, None] * service_h
        self.hours = distance_nm[:, None] / fleet.knots[ship, None, :]
        self.burn_mt = self.hours * fleet.fuel_mt_h[ship, None, :]
        self.sailing_budget_h = count * route.headway_h - route.service_h

        cost_usd_h = fleet.cost_usd_h[ship]
        self.leg_usd = rules.penalty_usd_h * np.maximum(0, self.hours - limit_h[:, None])
        self.leg_usd += self.holding_usd_mt[:, None] / 2 * self.burn_mt
        if route.headway_h:
            self.fixed_usd = cost_usd_h * count * route.headway_h
        else:
            self.fixed_usd = cost_usd_h * route.service_h
            self.leg_usd += cost_usd_h[:, None, None] * self.hours

        self.price, self.fee_usd, self.min_lift_mt, self.max_lift_mt = np.array(
            [
                (o.price_usd_mt, o.fee_usd, o.min_lift_mt, o.max_lift_mt) if o else (0.0,) * 4
                for o in self.offers
            ],
            float,
        ).T
        self.may_buy, self.must_buy = self._patterns()
        self.lift_mt = self.must_buy * self.min_lift_mt
        self.worth = np.array([self._worth(may_buy) for may_buy in self.may_buy.tolist()])

    def solve(self) -> tuple[Floats, Ints, Flags]:
        """Each option's bound, with the speeds and the buying calls that reach it."""
        unit_usd = self.worth + self.rules.carbon_usd_mt
        guess = (self.leg_usd + unit_usd[:, None, :, None] * self.burn_mt).argmin(-1)
        bound_usd, best = np.full(guess.shape[:2], -np.inf), guess
        for _ in range(TANGENTS):
            at = guess
            tangent_usd, guess = self._tangent_bound(at)
            best = np.where((tangent_usd >= bound_usd)[..., None], guess, best)
            bound_usd = np.maximum(bound_usd, tangent_usd)
            if (guess == at).all():
                break
        bound_usd[self._runs_dry()] = np.inf

        pattern, option = bound_usd.argmin(0), np.arange(len(self.hours))
        buys = self.must_buy | (self.may_buy & (self.worth >= self.price))
        per_period_usd = bound_usd[pattern, option] * self.route.trips_per_period
        return per_period_usd, best[pattern, option], buys[pattern]

    def _patterns(self) -> tuple[Flags, Flags]:
        """Every subset of the calls with a fee or minimum lift; past a few, the rest go free."""
        fussy = [i for i, o in enumerate(self.offers) if o and (o.fee_usd or o.min_lift_mt)]
        room = max(1, MAX_ARRAY_SIZE // self.hours.size).bit_length() - 1
        fussy = sorted(fussy, key=lambda i: self.price[i])[: min(MAX_PATTERN_CALLS, room)]
        must_buy = np.zeros((2 ** len(fussy), len(self.offers)), bool)
        must_buy[:, fussy] = list(product((False, True), repeat=len(fussy)))
        free = [offer is not None and i not in fussy for i, offer in enumerate(self.offers)]
        return must_buy | np.array(free), must_buy

    def _worth(self, may_buy: list[bool]) -> list[float]:
        holding, n = self.holding_usd_mt.tolist(), len(may_buy)
        worth, carried = [np.inf] * n, np.inf
        for i in list(range(n)) * self.laps:
            worth[i] = min(carried, self.price[i]) if may_buy[i] else carried
            carried = worth[i] + holding[i]
        # Before the first chance to buy, a ton is worth what it saves later.
        later = self.rules.stock_price_usd_mt
        for i in reversed(range(n)):
            later = worth[i] = later - holding[i] if worth[i] == np.inf else worth[i]
        return worth

    def _tangent_bound(self, guess: Ints) -> tuple[Floats, Ints]:
        hours, burn_mt = _at_speeds(self.hours, guess), _at_speeds(self.burn_mt, guess)
        port_mt = np.broadcast_to(self.port_mt, burn_mt.shape).copy()
        if self.route.headway_h:
            port_mt[..., 0] += self.port_fuel_mt_h * (self.sailing_budget_h - hours.sum(-1))
        fuel_usd, burn_slope, port_slope = self._fuel_cost(burn_mt, port_mt)

        waiting_slope = port_slope[..., 0] * self.port_fuel_mt_h * bool(self.route.headway_h)
        by_speed_usd = (
            self.leg_usd
            + burn_slope[..., None] * (self.burn_mt - burn_mt[..., None])
            - waiting_slope[..., None, None] * (self.hours - hours[..., None])
        )
        time_price = self._time_price(by_speed_usd)
        by_speed_usd += time_price[..., None, None] * self.hours
        legs_usd = by_speed_usd.min(-1).sum(-1) - time_price * self.sailing_budget_h
        return self.fixed_usd + fuel_usd + legs_usd, by_speed_usd.argmin(-1)

    def _fuel_cost(self, burn_mt: Floats, port_mt: Floats) -> tuple[Floats, Floats, Floats]:
        """The least that this use of fuel can cost, and its slopes in burn and in port fuel."""
        rules, n, worth = self.rules, len(self.offers), self.worth
        used_mt = burn_mt + port_mt
        policy_mt = self._policy_reserve_mt(burn_mt, port_mt)
        least_mt, source = self._least_aboard(np.maximum(policy_mt, rules.min_reserve_mt), used_mt)

        carry = worth + self.holding_usd_mt - np.roll(worth, -1, -1)
        stock_price = np.zeros(len(worth))
        if not rules.repeating:
            left_over = worth[:, -1] + self.holding_usd_mt[-1]
            stock_price = np.clip(left_over, 0, rules.stock_price_usd_mt)
            carry[:, -1] = left_over - stock_price
        # Below its opening level, the last stock is charged for in full whatever it is.
        ends_higher = least_mt[..., -1] > self.opening_mt
        carry = np.broadcast_to(np.maximum(carry, 0)[:, None], used_mt.shape).copy()
        carry[..., -1] += stock_price[:, None] * ends_higher

        unit_usd = (worth + rules.carbon_usd_mt)[:, None]
        cost_usd = (unit_usd * used_mt + carry * least_mt).sum(-1)
        cost_usd += (stock_price[:, None] * ~ends_higher - worth[:, :1]) * self.opening_mt
        lifts_usd = self.must_buy * self.fee_usd + (self.price - worth) * self.lift_mt
        cost_usd += lifts_usd.sum(-1)[:, None]

        # Each leg's carry falls on the reserve that sets its level, less the fuel used since.
        steps = 1 + n * self.laps
        rows = np.arange(cost_usd.size).reshape(*cost_usd.shape, 1) * steps
        on_source = np.bincount((rows + source).ravel(), carry.ravel(), cost_usd.size * steps)
        on_source = on_source.reshape(*cost_usd.shape, steps)[..., 1:]
        moved = on_source.copy()
        moved[..., -n:] -= carry
        by_lap = (*cost_usd.shape, self.laps, n)
        slope = unit_usd + moved[..., ::-1].cumsum(-1)[..., ::-1].reshape(by_lap).sum(-2)
        on_policy = on_source.reshape(by_lap).sum(-2) * (policy_mt >= rules.min_reserve_mt)
        return (
            cost_usd,
            slope + on_policy @ self.reserves.of_burn,
            slope + on_policy @ self.reserves.of_port_fuel,
        )

    def _policy_reserve_mt(self, burn_mt: Floats, port_mt: Floats) -> Floats:
        reserves = self.reserves
        fixed_mt = reserves.of_tank * self.tank_mt[:, None]
        return burn_mt @ reserves.of_burn.T + port_mt @ reserves.of_port_fuel.T + fixed_mt

    def _least_aboard(self, reserve_mt: Floats, used_mt: Floats) -> tuple[Floats, Ints]:
        """The least fuel at each leg's end: its reserve, or what is left of an earlier one.

        Also the step that sets it: 0 is the opening fuel, then come the legs, lap by lap.
        """
        n = len(self.offers)
        drained_mt = np.tile(used_mt - self.lift_mt[:, None], self.laps).cumsum(-1)
        opening_mt = np.broadcast_to(self.opening_mt[:, None], (*used_mt.shape[:2], 1))
        level_mt = np.concatenate([opening_mt, np.tile(reserve_mt, self.laps) + drained_mt], -1)
        peak_mt = np.maximum.accumulate(level_mt, -1)
        step = np.where(level_mt == peak_mt, np.arange(level_mt.shape[-1]), 0)
        return peak_mt[..., -n:] - drained_mt[..., -n:], np.maximum.accumulate(step, -1)[..., -n:]

    def _time_price(self, by_speed_usd: Floats) -> Floats:
        """About the lowest price on an hour at which the legs fit the round trip."""
        free = np.zeros(by_speed_usd.shape[:2])
        if not self.route.headway_h:
            return free

        def fits(price: Floats) -> Flags:
            speed = (by_speed_usd + price[..., None, None] * self.hours).argmin(-1)
            sailing_h: Floats = _at_speeds(self.hours, speed).sum(-1)
            return sailing_h <= self.sailing_budget_h + NOISE

        low, high = (free + end for end in TIME_PRICE_RANGE_USD_H)
        for _ in range(TIME_PRICE_BISECTIONS):
            middle = np.sqrt(low * high)
            enough = fits(middle)
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return np.where(fits(free), free, high)

    def _runs_dry(self) -> Flags:
        """Where even the thriftiest speeds, buying all that is allowed, miss a reserve."""
        burn_mt = self.burn_mt.min(-1)
        used_mt = burn_mt + self.port_mt
        policy_mt = self._policy_reserve_mt(burn_mt, self.port_mt)
        reserve_mt = np.maximum(policy_mt, self.rules.min_reserve_mt)
        fill_mt = self.rules.fill_limit * self.tank_mt
        lift_mt = np.where(self.may_buy, self.max_lift_mt, 0.0)

        dry = np.zeros((len(lift_mt), len(used_mt)), bool)
        aboard_mt = fill_mt if self.rules.repeating else self.opening_mt
        for i in list(range(len(self.offers))) * self.laps:
            filled_mt = np.maximum(aboard_mt, np.minimum(aboard_mt + lift_mt[:, i, None], fill_mt))
            aboard_mt = filled_mt - used_mt[:, i]
            dry |= aboard_mt < reserve_mt[:, i] - NOISE
        if self.rules.repeating:
            dry |= lift_mt.sum(-1)[:, None] < used_mt.sum(-1) - NOISE
        return dry


def _at_speeds(by_speed: Floats, speed: Ints) -> Floats:
    options, legs, _ = by_speed.shape
    return by_speed[np.arange(options)[:, None], np.arange(legs), speed]
