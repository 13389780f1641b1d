"""Options that surely have no plan."""

import numpy as np

from xlsolver.case.network import NOISE_MT
from xlsolver.optimize.bounds.arrays import Flags, RouteArrays


def runs_dry(options: RouteArrays) -> Flags:
    """Where even the thriftiest speeds, buying all that is allowed, miss a reserve."""
    rules, burn_mt = options.rules, options.burn_mt.min(-1)
    used_mt = burn_mt + options.port_mt
    policy_mt = options.policy_reserve_mt(burn_mt, options.port_mt)
    reserve_mt = np.maximum(policy_mt, rules.min_reserve_mt) - NOISE_MT
    lifts_mt = [offer.max_lift_mt if offer else 0.0 for offer in options.offers]

    dry = np.zeros(len(used_mt), bool)
    aboard_mt = options.opening_mt
    if rules.repeating:
        dry, aboard_mt = sum(lifts_mt) < used_mt.sum(-1) - NOISE_MT, options.fill_mt
    for i, lift_mt in list(enumerate(lifts_mt)) * (2 if rules.repeating else 1):
        if lift_mt:
            aboard_mt = np.maximum(aboard_mt, np.minimum(aboard_mt + lift_mt, options.fill_mt))
        aboard_mt = aboard_mt - used_mt[:, i]
        dry |= aboard_mt < reserve_mt[:, i]
    return dry
