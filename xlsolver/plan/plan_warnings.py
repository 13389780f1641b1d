"""What a planner should know about a plan that keeps every rule. One cause gets one warning."""

from collections.abc import Iterator

from xlsolver.case.case import PORTS
from xlsolver.case.cell_changes import cell_of, setting
from xlsolver.case.quantities import Display
from xlsolver.plan.legs import Stretch
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.plan.speed_warnings import needless_haste, wasted_fuel
from xlsolver.problems import Problem
from xlsolver.words import listed, named_together, percent

QUOTA_GAP = 0.0005  # what a search with quotas can prove quickly
VISIBLE_MT = 0.05
VISIBLE_MARGIN = 0.0005


def plan_warnings(plan: Plan) -> list[Problem]:
    checks = (_unproven, wasted_fuel, needless_haste, _thin_margins, _small_lifts, _free_fuel)
    return [warning for check in checks for warning in check(plan)]


def is_thin(route: RoutePlan, stretch: Stretch) -> bool:
    return stretch.margin < route.voyage.rules.safety_factor - VISIBLE_MARGIN


def stretch_text(stretch: Stretch) -> str:
    """'Ambon to Tual', or 'Ambon back to Ambon'."""
    way = "back to" if stretch.origin == stretch.destination else "to"
    return f"{stretch.origin} {way} {stretch.destination}"


def _unproven(plan: Plan) -> Iterator[Problem]:
    search, case = plan.search, plan.case
    doubt = f"This plan keeps every rule, but one up to {plan.gap:.2%} cheaper may exist."
    if search.solver_failure:
        verdict = "The plan is still proven the cheapest." if plan.status == "optimal" else doubt
        what, fix = f"{search.solver_failure} {verdict}", "Try again, or choose another Solver."
        yield setting("solver").problem(case, what, fix, "warning")
    elif plan.status == "optimal":
        return
    elif search.ending == "stopped":
        yield Problem(f"You stopped the search. {doubt}", "Run it to the end.", level="warning")
    else:
        what, fix = f"The time limit ended the search. {doubt}", "Raise the Time limit setting."
        if plan.quotas and plan.gap < QUOTA_GAP:
            fix = f"With quotas the last proof is slow: set Optimality gap to {percent(QUOTA_GAP)}."
        yield setting("time_limit_s").problem(case, what, fix, "warning")


def _thin_margins(plan: Plan) -> Iterator[Problem]:
    thin = [route for route in plan.routes if is_thin(route, route.thinnest)]
    if not thin:
        return
    worst = plan.thinnest
    stretch, factor = worst.thinnest, plan.network.rules.safety_factor
    what = (
        f"{worst.voyage.route} has a fuel margin of {stretch.margin:.1%} from "
        f"{stretch_text(stretch)}, under the safety factor of {percent(factor)}."
    )
    if others := [route.voyage.route for route in thin if route is not worst]:
        what += f" The margin is also under it on {named_together('Route', others)}."
    yield setting("policy").problem(
        plan.case, what, "Set Safety stock policy to segment to hold the full margin.", "warning"
    )


def _small_lifts(plan: Plan) -> Iterator[Problem]:
    """Ports whose maximum lift is less than the stretch after them uses."""
    too_small = [
        (stretch.used_mt - offer.max_lift_mt, offer.max_lift_mt, route.voyage.route, stretch)
        for route in plan.routes
        for stretch in route.stretches
        if (offer := route.cycle_legs[stretch.first_leg].offer)
        and offer.max_lift_mt < stretch.used_mt - VISIBLE_MT
    ]
    if not too_small:
        return
    _, lift_mt, route, stretch = max(too_small, key=lambda each: each[0])
    show, port = Display.of(plan.case.settings), stretch.origin
    what = (
        f"{port} sells at most {show.fuel(lift_mt)}, and {route} uses "
        f"{show.fuel(stretch.used_mt)} from there to {stretch.destination}."
    )
    fix = "Do not count on that port as a refuge if the ship arrives low."
    if others := [stretch.origin for *_, stretch in too_small if stretch.origin != port]:
        what += f" The Maximum lift is also less than a ship needs at {listed(others)}."
        fix = "Do not count on these ports as a refuge if a ship arrives low."
    yield cell_of(plan.case, PORTS, port, "max_lift_mt").problem(plan.case, what, fix, "warning")


def _free_fuel(plan: Plan) -> Iterator[Problem]:
    run_down_mt = {
        route.voyage.route: mt
        for route in plan.routes
        if (mt := route.legs[0].start_mt - route.cycle_legs[-1].arrival_mt) > VISIBLE_MT
    }
    if run_down_mt and not plan.network.rules.stock_price_usd_mt:
        fuel = Display.of(plan.case.settings).fuel(sum(run_down_mt.values()))
        what = (
            f"The plan burns {fuel} of its opening fuel, which the cost treats as free, on "
            f"{named_together('Route', run_down_mt)}."
        )
        fix = "Set an Opening fuel price, or set Opening fuel to repeating."
        yield setting("stock_price_usd_mt").problem(plan.case, what, fix, "warning")
