"""A limit on the round trip, met by a price on time (a Lagrange multiplier).

Add price x (hours sailed - hours allowed) to the cost. That is never positive for a plan that
keeps the limit, so every price gives a bound. The best is the lowest at which the legs fit.
"""

import numpy as np

from xlsolver.case.network import ROUNDING
from xlsolver.optimize.bounds.arrays import Flags, at_speeds
from xlsolver.optimize.model.reserves import Floats

RANGE_USD_H = (1e-2, 1e8)
BISECTIONS = 18


def time_price(by_speed_usd: Floats, hours: Floats, allowed_h: Floats) -> Floats:
    """For each option, about the lowest price at which its cheapest speeds fit."""
    price = np.zeros(len(hours))
    slow = np.flatnonzero(~_fit(by_speed_usd, hours, allowed_h))
    if not len(slow):
        return price
    by_speed_usd, hours, allowed_h = by_speed_usd[slow], hours[slow], allowed_h[slow]
    low, high = (np.full(len(slow), end) for end in RANGE_USD_H)
    for _ in range(BISECTIONS):
        middle = np.sqrt(low * high)
        enough = _fit(by_speed_usd + middle[:, None, None] * hours, hours, allowed_h)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    price[slow] = high
    return price


def _fit(by_speed_usd: Floats, hours: Floats, allowed_h: Floats) -> Flags:
    sailing_h: Floats = at_speeds(hours, by_speed_usd.argmin(-1)).sum(-1)
    return sailing_h <= allowed_h + ROUNDING
