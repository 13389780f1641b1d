"""Check a plan against every rule, without the solver that made it."""

from collections.abc import Iterator, Sequence

from xlsolver.case.network import ROUNDING, Network
from xlsolver.plan.legs import SailedLeg
from xlsolver.plan.plan import RoutePlan, ships_deployed, whole_costs
from xlsolver.problems import Problem, SolverError

# CBC prints eight digits, so allow a kilogram, or a millionth of a large tank.
SLACK_MT = 1e-3
SLACK_OF_TANK = 1e-6
SLACK_H = 1e-5
SLACK_USD = 0.05
SLACK_OF_COST = 2e-6


def audit(
    network: Network, routes: Sequence[RoutePlan], floor_usd: float, claim_usd: float
) -> None:
    """Raise unless the plan keeps every rule and costs what the search said.

    Its cost must lie between the search's lower bound and the cost the search claimed for it.
    """
    breaches = [*fleet_breaches(network, routes), *_quota_breaches(network, routes)]
    for route in routes:
        breaches += route_breaches(route)
    total_usd = whole_costs(network, routes).total
    slack_usd = SLACK_USD * len(routes) + SLACK_OF_COST * total_usd
    if not floor_usd - slack_usd <= total_usd <= claim_usd + slack_usd:
        breaches.append(
            f"it costs USD {total_usd:,.2f}, not {floor_usd:,.2f} to {claim_usd:,.2f} as claimed"
        )
    reject(breaches)


def reject(breaches: Sequence[str]) -> None:
    if breaches:
        fix = "No plan was written. Choose another solver in Settings, and report this message."
        raise SolverError(
            Problem(f"The solver's plan failed the audit: {breach}.", fix) for breach in breaches
        )


def route_breaches(plan: RoutePlan) -> list[str]:
    voyage = plan.voyage
    breaches = [*_ship_breaches(plan), *_cycle_breaches(plan)]
    for leg in plan.cycle_legs:
        breaches += (f"{text} at {leg.leg.origin}" for text in _leg_breaches(plan, leg))
    return [f"{voyage.ship} on {voyage.route} {breach}" for breach in breaches]


def fleet_breaches(network: Network, routes: Sequence[RoutePlan]) -> Iterator[str]:
    if tuple(plan.voyage.route for plan in routes) != network.routes:
        yield "it does not serve each route exactly once"
    if [plan.voyage.rules for plan in routes].count(network.rules) < len(routes):
        yield "it was made for other settings"
    fleet = {ship.name: ship for ship in network.ships}
    for ship in (plan.voyage.ship for plan in routes):
        if (listed := fleet.get(ship.name)) is not ship and listed != ship:
            yield f"{ship} is not in the fleet"
    for name, used in ships_deployed(routes).items():
        if name in fleet and used > fleet[name].count:
            yield f"it uses {used} of {fleet[name]}, and the fleet has {fleet[name].count}"


def _quota_breaches(network: Network, routes: Sequence[RoutePlan]) -> Iterator[str]:
    for quota in network.quotas:
        counted_mt = sum(
            (sailed.quota_mt if quota.price_usd_mt else sailed.bought_mt) * plan.cycles_per_period
            for plan in routes
            for sailed in plan.cycle_legs
            if sailed.leg.origin == quota.port
        )
        if not counted_mt <= quota.limit_mt * (1 + SLACK_OF_TANK) + SLACK_MT:
            yield f"it passes the quota at {quota.port}"


def _ship_breaches(plan: RoutePlan) -> Iterator[str]:
    ship, route, ships = plan.voyage.ship, plan.voyage.route, plan.decisions.ships
    if route.pinned_ship not in (None, ship.name):
        yield "is not the pinned ship"
    if ships < 1 or route.pinned_count not in (None, ships) or (ships > 1 and not route.headway_h):
        yield f"has the wrong number of ships ({ships})"
    if not plan.waiting_h >= -SLACK_H:
        yield "is too slow for the frequency"
    if not plan.round_trip_h <= route.max_round_trip_h + SLACK_H:
        yield "takes longer than the maximum round trip"


def _cycle_breaches(plan: RoutePlan) -> Iterator[str]:
    opening_mt = plan.legs[0].start_mt
    if plan.bunkering_cycle > plan.voyage.rules.longest_cycle:
        yield "spreads its purchases over too many round trips"
    if plan.voyage.rules.repeating:
        if not abs(plan.cycle_legs[-1].arrival_mt - opening_mt) <= _slack_mt(plan):
            yield "does not end the cycle with the fuel it began with"
    elif not abs(plan.voyage.ship.opening_mt - opening_mt) <= _slack_mt(plan):
        yield "starts with the wrong opening fuel"


def _leg_breaches(plan: RoutePlan, sailed: SailedLeg) -> Iterator[str]:
    """Each test is written so that NaN fails it."""
    ship, leg, offer = plan.voyage.ship, sailed.leg, sailed.offer
    slack_mt, filled_mt = _slack_mt(plan), sailed.start_mt + sailed.bought_mt
    if leg.load_teu > ship.capacity_teu + ROUNDING:
        yield "is over its capacity"
    if ship.draft_m > leg.max_draft_m:
        yield "is over the maximum draft"
    if sailed.speed not in plan.voyage.speeds:
        yield "takes a speed it does not have"
    if not filled_mt <= ship.tank_mt + slack_mt:
        yield "overflows its tank"
    if not sailed.arrival_mt >= sailed.reserve_mt - slack_mt:
        yield "falls under its reserve after the call"
    if not sailed.bought_mt:
        return
    if offer is None:
        yield "buys fuel that is not for sale"
    elif not sailed.bought_mt >= max(0.0, offer.min_lift_mt - slack_mt):
        yield "buys less than the minimum lift"
    elif not sailed.bought_mt <= offer.max_lift_mt + slack_mt:
        yield "buys more than the maximum lift"
    if not filled_mt <= plan.voyage.fill_mt + slack_mt:
        yield "passes the fill limit"


def _slack_mt(plan: RoutePlan) -> float:
    return max(SLACK_MT, SLACK_OF_TANK * plan.voyage.ship.tank_mt)
