"""What a planner should know about a plan that keeps every rule."""

from collections.abc import Iterator

from xlsolver.plan.plan import Plan, RoutePlan, Stretch
from xlsolver.problems import Problem
from xlsolver.words import figure

VISIBLE_MT = 0.05
VISIBLE_MARGIN = 0.0005


def plan_warnings(plan: Plan) -> list[Problem]:
    found = [warning for route in plan.routes for warning in _route_warnings(route)]
    if plan.status != "optimal":
        what = (
            "The time limit ended the search. This plan keeps every rule, but one up to "
            f"{plan.gap:.2%} cheaper may exist."
        )
        found.insert(0, (what, "Raise the Time limit setting."))
    return [Problem(what, fix, level="warning") for what, fix in found]


def is_thin(route: RoutePlan, stretch: Stretch) -> bool:
    return stretch.margin < route.voyage.rules.safety_factor - VISIBLE_MARGIN


def _route_warnings(plan: RoutePlan) -> Iterator[tuple[str, str]]:
    route, rules = plan.voyage.route, plan.voyage.rules
    for stretch in plan.stretches:
        if is_thin(plan, stretch):
            yield (
                f"{route} has a fuel margin of {stretch.margin:.1%} from {stretch.origin} to "
                f"{stretch.destination}, under the safety factor of "
                f"{figure(rules.safety_factor * 100)}%.",
                "Set Safety stock policy to segment to hold the full margin.",
            )
        offer = plan.legs[stretch.first_leg].offer
        if offer and offer.max_lift_mt < stretch.used_mt - VISIBLE_MT:
            yield (
                f"{stretch.origin} sells at most {figure(offer.max_lift_mt)} MT, and {route} uses "
                f"{stretch.used_mt:,.1f} MT from there to {stretch.destination}.",
                "Do not count on that port as a refuge if the ship arrives low.",
            )
    run_down_mt = plan.legs[0].start_mt - plan.legs[-1].arrival_mt
    if run_down_mt > VISIBLE_MT and not rules.stock_price_usd_mt:
        yield (
            f"{route} burns {run_down_mt:,.1f} MT of its opening fuel, which the cost treats "
            "as free.",
            "Set an Opening fuel price, or set Opening fuel to repeating.",
        )
