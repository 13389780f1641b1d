"""Bunkering: the fuel aboard, needed and bought at every call."""

from collections.abc import Iterator

from xlsolver.case import quantities as q
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.plan.plan_warnings import is_thin
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table, marked
from xlsolver.report.render.sheet import Sheet
from xlsolver.words import percent


def bunkering(plan: Plan) -> Table:
    port_fuel = any(route.voyage.ship.port_fuel_mt_h for route in plan.routes)
    headings = [
        Heading("Route", key="route"),
        Heading("Call", q.COUNT, key="call"),
        Heading("Port", key="port"),
        Heading("On arrival", q.FUEL, key="arrival_fuel"),
        Heading("Port fuel", q.FUEL, key="port_fuel", shown=port_fuel),
        Heading("Leg burn", q.FUEL, key="leg_burn"),
        Heading("Burn to next fuel", q.FUEL, key="burn_to_next_fuel"),
        Heading("Safety stock", q.FUEL, key="safety_stock"),
        Heading("Target stock", q.FUEL, key="target_stock"),
        Heading("Least to buy", q.FUEL, key="least_to_buy"),
        Heading("Bought", q.FUEL, key="bought"),
        Heading("On departure", q.FUEL, key="departure_fuel"),
        Heading("Price", q.PRICE, key="price"),
        Heading("Cost", q.MONEY, key="purchase_cost"),
        Heading("Fuel margin", q.SHARE, key="fuel_margin"),
        Heading("Warning", key="warning"),
        Heading("Round trip", q.COUNT, key="round_trip", shown=spreads_purchases(plan)),
        Heading("Within quota", q.FUEL, key="within_quota", shown=bool(plan.quotas)),
    ]
    notes = [
        "Safety stock is due aboard at the next port. Target stock adds the fuel to get there; "
        "Least to buy is what that takes. Cost includes any fee. No price: the call sells no fuel.",
        "Fuel margin is how far burn may run over plan, from this call to the next that sells "
        "fuel, before the tank is dry.",
    ]
    if plan.quotas:
        notes.append(
            "Price is the call's own. Cost has the fuel within a quota at the quota price."
        )
    return Table(headings, [row for route in plan.routes for row in _calls(route)], notes=notes)


def spreads_purchases(plan: Plan) -> bool:
    """Whether any route's purchases differ from one round trip to the next."""
    return any(route.bunkering_cycle > 1 for route in plan.routes)


def _calls(route: RoutePlan) -> Iterator[Row]:
    name, factor = route.voyage.route.name, route.voyage.rules.safety_factor
    stretches = {stretch.first_leg: stretch for stretch in route.stretches}
    for i, sailed in enumerate(route.cycle_legs):
        trip, call = divmod(i, len(route.legs))
        target_mt = sailed.used_mt + sailed.reserve_mt
        stretch = stretches.get(i)
        thin = stretch is not None and is_thin(route, stretch)
        entries: list[Entry] = [
            name,
            call + 1,
            sailed.leg.origin,
            max(0.0, sailed.start_mt),
            sailed.port_fuel_mt,
            sailed.burn_mt,
            sailed.burn_mt + sailed.rest_mt,
            sailed.reserve_mt,
            target_mt,
            max(0.0, target_mt - sailed.start_mt),
            marked(sailed.bought_mt, "good", sailed.bought_mt),
            sailed.departure_mt,
            sailed.offer.price_usd_mt if sailed.offer else None,
            marked(sailed.purchase_usd, "good", sailed.bought_mt),
            marked(stretch.margin if stretch else None, "bad", thin),
            marked(f"Under {percent(factor)}" if thin else None, "bad", thin),
            trip + 1,
            sailed.quota_mt or None,
        ]
        yield Row(entries, "row" if call else "first")
    last = route.cycle_legs[-1]
    home: list[Entry] = [name, len(route.legs) + 1, last.leg.destination, max(0.0, last.arrival_mt)]
    yield Row([*home, *[None] * 12, route.bunkering_cycle])


def _describe(plan: Plan) -> Content:
    if spreads_purchases(plan):
        lead = (
            "Each round trip of a route's bunkering cycle, which then repeats. Purchases are green."
        )
    else:
        lead = "One round trip of each route. Purchases are green."
    return Content([bunkering(plan)], lead)


BUNKERING = Sheet("Bunkering", "Where fuel is bought", _describe, since_format=1)
