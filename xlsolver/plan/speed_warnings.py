"""Warnings of speeds that are higher than the planner would want."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from xlsolver.case.case import PORTS, ROUTES, Case
from xlsolver.case.cell_changes import (
    LONGEST_CYCLE,
    Change,
    cell_of,
    fuel_change,
    longer_bunkering_cycle,
    setting,
)
from xlsolver.case.network import NOISE_MT, Ship
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan, RoutePlan, ships_deployed
from xlsolver.plan.slowing import saved_by_thriftier_ship_mt, slowings
from xlsolver.problems import Problem
from xlsolver.words import figure, listed, named_together

MOST_CHANGES = 6


def needless_haste(plan: Plan) -> Iterator[Problem]:
    """Legs sailed fast only to avoid the penalty: by defaults, or just to wait in port."""
    case, settings = plan.case, plan.case.settings
    penalty_entered = "penalty_usd_h" in settings.model_fields_set
    speed_entered = "planned_speed_kn" in settings.model_fields_set
    if not settings.penalty_usd_h or (
        penalty_entered and speed_entered and not plan.network.scheduled
    ):
        return
    hurried = [
        (route, slowing)
        for route in plan.routes
        for slowing in slowings(route, with_penalty=False)
        if slowing.penalty_usd >= slowing.saved_usd
    ]
    rows, show = case.rows_by(ROUTES, "route"), Display.of(settings)
    legs = [case.legs[rows[route.voyage.route.name][slowing.leg]] for route, slowing in hurried]
    defaults = {}
    if hurried and not penalty_entered:
        defaults["penalty_usd_h"] = f"the Delay penalty of {show.rate(settings.penalty_usd_h)}"
    if not speed_entered and any(leg.limit_h is None for leg in legs):
        defaults["planned_speed_kn"] = (
            f"the Planned speed of {figure(settings.planned_speed_kn)} kn"
        )
    if not (defaults or (hurried and plan.network.scheduled)):
        return

    routes = named_together("Route", (route.voyage.route for route, _ in hurried))
    extra_mt = sum(s.saved_mt * route.voyage.route.trips_per_period for route, s in hurried)
    aim = ", only to wait in port afterwards" if plan.network.scheduled else ""
    what = (
        f"Ships hurry to keep a leg's time limit on {routes}{aim}. "
        f"That burns {show.fuel(extra_mt)} more a {plan.period}."
    )
    fix = "If only the schedule matters, set the Delay penalty to 0. Or allow those legs more time."
    if defaults:
        what += (
            f" These speeds are decided by {listed(defaults.values())}, which you never entered."
        )
        fix = "Type your own figures on Settings. A Delay penalty of 0 lets cash alone decide."
    yield setting(next(iter(defaults), "penalty_usd_h")).problem(case, what, fix, "warning")


@dataclass(frozen=True)
class _Waste:
    route: RoutePlan
    port: str  # of the largest minimum lift that it takes
    lift_mt: float
    wasted_mt: float  # a round trip
    harmless_lift_mt: float
    cycle: int | None  # the bunkering cycle that would use the lift up, if one can


def wasted_fuel(plan: Plan) -> Iterator[Problem]:
    """A repeating cycle burns all that it buys, so a minimum lift can make it burn more."""
    if not plan.network.rules.repeating:
        return
    deployed = ships_deployed(plan.routes)
    spare = [ship for ship in plan.network.ships if ship.count > deployed[ship.name]]
    wastes = [waste for route in plan.routes if (waste := _waste(route, spare))]
    if not wastes:
        return
    show = Display.of(plan.case.settings)
    wasted_mt = sum(each.wasted_mt * each.route.voyage.route.trips_per_period for each in wastes)
    routes = named_together("Route", (each.route.voyage.route for each in wastes))
    lifts = listed(f"{show.fuel(each.lift_mt)} at {each.port}" for each in wastes)
    what = (
        f"The plan burns {show.fuel(wasted_mt)} a {plan.period} that it does not need, on "
        f"{routes}. A repeating plan must burn all that it buys, so the minimum lift ({lifts}) "
        "forces a higher speed or a ship that burns more."
    )
    if all(cycles := [each.cycle or 0 for each in wastes]):
        changes = [longer_bunkering_cycle(max(cycles))]
    else:
        # The lowest figure for a port comes last, and stands.
        by_port = {each.port: each for each in sorted(wastes, key=lambda w: -w.harmless_lift_mt)}
        changes = [_lower_lift(plan.case, each) for each in by_port.values()]
    fix = " ".join(change.advice(plan.case) for change in changes[:MOST_CHANGES])
    yield changes[0].cell.problem(plan.case, what, fix, "warning")


def _waste(route: RoutePlan, spare: list[Ship]) -> _Waste | None:
    purchases = [(leg, leg.offer) for leg in route.cycle_legs if leg.offer and leg.bought_mt]
    if not any(offer.min_lift_mt for _, offer in purchases):
        return None
    wasted_mt = sum(slowing.saved_mt for slowing in slowings(route, with_penalty=True))
    if len(purchases) == 1:
        lift_mt = purchases[0][1].min_lift_mt / route.voyage.rules.longest_cycle
        wasted_mt = max(wasted_mt, saved_by_thriftier_ship_mt(route, spare, lift_mt))
    above_lifts_mt = sum(leg.bought_mt - offer.min_lift_mt for leg, offer in purchases)
    forced_mt = wasted_mt * route.bunkering_cycle - above_lifts_mt
    if forced_mt <= NOISE_MT:
        return None
    leg, offer = max(purchases, key=lambda purchase: purchase[1].min_lift_mt)
    needed_mt = sum(sailed.used_mt for sailed in route.legs) - wasted_mt
    cycle = math.ceil(offer.min_lift_mt / needed_mt)
    reserve_mt = max(sailed.reserve_mt for sailed in route.legs)
    can_last = (
        len(purchases) == 1
        and route.voyage.rules.longest_cycle < cycle <= LONGEST_CYCLE
        and cycle * needed_mt <= min(offer.max_lift_mt, route.voyage.fill_mt - reserve_mt)
    )
    harmless_mt = max(0.0, offer.min_lift_mt - forced_mt)
    return _Waste(
        route,
        leg.leg.origin,
        offer.min_lift_mt,
        wasted_mt,
        harmless_mt,
        cycle if can_last else None,
    )


def _lower_lift(case: Case, waste: _Waste) -> Change:
    cell, name = (
        cell_of(case, PORTS, waste.port, "min_lift_mt"),
        f"the Minimum lift at {waste.port}",
    )
    return fuel_change(case, cell, name, waste.lift_mt, waste.harmless_lift_mt)
