"""Speed: one round trip of each route, leg by leg."""

from collections.abc import Sequence

from xlsolver.case import quantities as q
from xlsolver.case.network import Leg
from xlsolver.plan.plan import Plan
from xlsolver.report.render.content import Content, Heading, Row, Table, marked
from xlsolver.report.render.sheet import Sheet


def speed(plan: Plan) -> Table:
    headings = [
        Heading("Route", key="route"),
        Heading("Ship", key="ship"),
        Heading("Leg", q.COUNT, key="leg"),
        Heading("From", key="origin"),
        Heading("To", key="destination"),
        Heading("Distance", q.DISTANCE, key="distance", decimals=1),
        Heading("Load", q.CARGO, key="load"),
        Heading("Speed", q.SPEED, key="speed"),
        Heading("Departs", q.HOURS, key="departure_hour"),
        Heading("Sailing", q.HOURS, key="sailing"),
        Heading("Arrives", q.HOURS, key="arrival_hour"),
        Heading("Limit", q.HOURS, key="limit"),
        Heading("Late", q.HOURS, key="late"),
        Heading("Burn at sea", q.FUEL, key="sea_burn"),
        Heading("CO2", q.CO2, key="leg_co2", decimals=1),
        estimate_heading(plan),
    ]
    penalty_usd_h = plan.network.rules.penalty_usd_h
    rows = [
        Row(
            [
                route.voyage.route.name,
                route.voyage.ship.name,
                number,
                sailed.leg.origin,
                sailed.leg.destination,
                marked(sailed.leg.distance_nm, "note", sailed.leg.distance_estimated),
                sailed.leg.load_teu,
                sailed.speed.knots,
                sailed.departure_h,
                marked(sailed.sailing_h, "note", penalty_usd_h * sailed.late_h),
                sailed.arrival_h,
                marked(sailed.leg.limit_h, "note", penalty_usd_h * sailed.late_h),
                marked(sailed.late_h, "note", penalty_usd_h * sailed.late_h),
                sailed.burn_mt,
                sailed.used_mt * plan.case.settings.co2_t_mt,
                estimate([sailed.leg]),
            ],
            "first" if number == 1 else "row",
        )
        for route in plan.routes
        for number, sailed in enumerate(route.legs, 1)
    ]
    note = (
        "Hours run from arrival at the route's first port. A leg is late when its sailing time "
        "passes its limit; lateness does not carry over. CO2 includes the call before the leg."
    )
    notes = [note]
    if any(leg.sea_margin for route in plan.network.routes for leg in route.legs):
        notes.append("Sailing hours and burn include the sea margin.")
    return Table(headings, rows, notes=notes)


def estimate_heading(plan: Plan) -> Heading:
    """The column that tells estimated distances from typed ones, if there are any."""
    estimated = any(estimate(route.legs) for route in plan.network.routes)
    return Heading("Distance estimated", key="distance_estimated", shown=estimated)


def estimate(legs: Sequence[Leg]) -> str | None:
    """The entry in that column for a leg, or for a route's legs."""
    estimated = [leg.distance_estimated for leg in legs]
    return "yes" if all(estimated) else "in part" if any(estimated) else None


def _describe(plan: Plan) -> Content:
    if plan.network.rules.penalty_usd_h:
        lead = "One round trip of each route. The hours of late legs are amber."
    else:
        lead = (
            "One round trip of each route. There is no Delay penalty, so a late leg costs nothing."
        )
    return Content([speed(plan)], lead)


SPEED = Sheet("Speed", "Speeds and timetable", _describe, since_format=1)
