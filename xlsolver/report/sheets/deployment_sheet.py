"""Deployment: one row a route, then the ships that are left over."""

import math
from collections.abc import Iterator

from xlsolver.case import quantities as q
from xlsolver.case.quantities import Quantity
from xlsolver.plan.plan import Plan, RoutePlan, ships_deployed
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table, marked
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.costs_sheet import ALL_ROUTES
from xlsolver.report.sheets.speed_sheet import estimate, estimate_heading
from xlsolver.words import figure

CO2_INTENSITY = Quantity("kg/TEU-NM", 2)


def deployment(plan: Plan) -> Table:
    scheduled, per = plan.network.scheduled, plan.period
    limited = any(math.isfinite(route.max_round_trip_h) for route in plan.network.routes)
    headings = [
        Heading("Route", key="route"),
        Heading("Ship", key="ship"),
        Heading("Ships", q.COUNT, key="ships"),
        Heading("Capacity", q.CARGO, key="capacity"),
        Heading("Heaviest load", q.CARGO, key="heaviest_load"),
        Heading("Tank", q.FUEL, key="tank", decimals=0),
        Heading("Operating cost", q.RATE, key="operating_rate"),
        Heading("Distance", q.DISTANCE, key="distance"),
        Heading("Frequency", q.DAYS, key="frequency", shown=scheduled),
        Heading("Round trip", q.HOURS, key="round_trip_hours"),
        Heading("Waiting", q.HOURS, key="waiting", shown=scheduled),
        Heading("Fuel bought", q.FUEL, per, key="fuel_bought"),
        Heading("Fuel used", q.FUEL, per, key="fuel_used"),
        Heading("CO2", q.CO2, per, key="route_co2"),
        Heading("CO2", CO2_INTENSITY, key="co2_intensity"),
        Heading("Total cost", q.MONEY, per, key="route_cost"),
        Heading("Voyages a year", q.COUNT, key="voyages", decimals=1, shown=per == "year"),
        Heading("Round trip limit", q.HOURS, key="round_trip_limit", shown=limited),
        estimate_heading(plan),
    ]
    rows = [
        *(Row(_deployed(plan, route)) for route in plan.routes),
        *_left_over(plan),
        _total(plan),
    ]
    note = (
        "Round trip is sailing and service time. CO2 comes from fuel used, at sea and in port, "
        f"at {figure(plan.case.settings.co2_t_mt)} t for a ton of fuel."
    )
    return Table(headings, rows, notes=[note])


def _deployed(plan: Plan, sailed: RoutePlan) -> list[Entry]:
    ship, route = sailed.voyage.ship, sailed.voyage.route
    co2_t = sailed.per_period("used_mt") * plan.case.settings.co2_t_mt
    teu_nm = sum(leg.load_teu * leg.distance_nm for leg in route.legs) * route.trips_per_period
    return [
        route.name,
        ship.name,
        sailed.decisions.ships,
        ship.capacity_teu,
        route.heaviest.load_teu,
        ship.tank_mt,
        ship.cost_usd_h,
        marked(route.distance_nm, "note", estimate(route.legs)),
        route.frequency_days,
        sailed.round_trip_h,
        max(0.0, sailed.waiting_h),
        sailed.per_period("bought_mt"),
        sailed.per_period("used_mt"),
        co2_t,
        co2_t * 1000 / teu_nm if teu_nm else None,
        sailed.costs.total,
        route.voyages_per_year,
        route.max_round_trip_h if math.isfinite(route.max_round_trip_h) else None,
        estimate(route.legs),
    ]


def _left_over(plan: Plan) -> Iterator[Row]:
    deployed = ships_deployed(plan.routes)
    for ship in plan.network.ships:
        if (unused := ship.count - deployed[ship.name]) or not ship.count:
            label = "Unused" if ship.count else "Out of service"
            facts = [ship.capacity_teu, None, ship.tank_mt, ship.cost_usd_h]
            idle_usd = unused * plan.network.idle_usd(ship)
            yield Row([label, ship.name, unused, *facts, *[None] * 8, idle_usd or None], "faint")


def _total(plan: Plan) -> Row:
    ships = sum(route.decisions.ships for route in plan.routes)
    fuel = [plan.per_period("bought_mt"), plan.per_period("used_mt"), plan.co2_t]
    voyages = sum(route.voyages_per_year or 0 for route in plan.network.routes)
    return Row(
        [ALL_ROUTES, None, ships, *[None] * 8, *fuel, None, plan.costs.total, voyages], "total"
    )


DEPLOYMENT: Sheet[Plan] = Sheet(
    "Deployment",
    "Which ship sails which route",
    lambda plan: Content(
        [deployment(plan)], "Each route's ship, then the ships that are left over."
    ),
    since_format=1,
)
