"""Share each quota among the purchases at its port."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from xlsolver.case.network import Quota
from xlsolver.plan.legs import SailedLeg
from xlsolver.plan.plan import RoutePlan
from xlsolver.plan.replay import route_costs

PriceAtPort = tuple[str, float]


def tons_by_price(routes: Sequence[RoutePlan]) -> dict[PriceAtPort, float]:
    """What the routes buy in a period at calls that have a quota."""
    tons: dict[PriceAtPort, float] = defaultdict(float)
    for route in routes:
        for sailed in route.cycle_legs:
            if sailed.bought_mt and sailed.offer and sailed.offer.in_quota:
                key = sailed.leg.origin, sailed.offer.price_usd_mt
                tons[key] += sailed.bought_mt * route.cycles_per_period
    return dict(tons)


def quota_tons(quotas: Sequence[Quota], routes: Sequence[RoutePlan]) -> dict[PriceAtPort, float]:
    """The part of `tons_by_price` that is inside a quota: the most expensive calls come first."""
    left_mt = {quota.port: quota.limit_mt for quota in quotas}
    inside = {}
    for (port, price), tons in sorted(tons_by_price(routes).items(), reverse=True):
        if port in left_mt:
            inside[port, price] = min(tons, left_mt[port])
            left_mt[port] -= inside[port, price]
    return inside


def with_quotas(quotas: Sequence[Quota], routes: Sequence[RoutePlan]) -> tuple[RoutePlan, ...]:
    """The routes, with quota tons at their price. Calls at one price share in proportion."""
    if not quotas:
        return tuple(routes)
    bought, inside = tons_by_price(routes), quota_tons(quotas, routes)
    quota_prices = {quota.port: quota.price_usd_mt for quota in quotas}

    def shared(sailed: SailedLeg) -> SailedLeg:
        port, offer = sailed.leg.origin, sailed.offer
        if not (offer and offer.in_quota and (key := (port, offer.price_usd_mt)) in inside):
            return sailed
        tons = sailed.bought_mt * inside[key] / bought[key]
        # A scenario can put a call's price below the quota price: it then pays the lower.
        discount = max(0.0, offer.price_usd_mt - (quota_prices[port] or offer.price_usd_mt))
        return sailed._replace(quota_mt=tons, quota_saving_usd=tons * discount)

    def repriced(route: RoutePlan) -> RoutePlan:
        trips = tuple(tuple(map(shared, legs)) for legs in route.round_trips)
        return replace(route, round_trips=trips, costs=route_costs(route.voyage, trips))

    return tuple(map(repriced, routes))
