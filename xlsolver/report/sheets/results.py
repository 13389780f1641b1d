"""The four tables of a plan."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import TYPE_CHECKING

from xlsolver.plan.plan import COMPONENTS, Costs, Plan, RoutePlan
from xlsolver.plan.plan_warnings import is_thin
from xlsolver.report.render.layout import Entry, Heading, Row, Table, bare, marked
from xlsolver.report.render.page import ONE_DECIMAL, PERCENT, TWO_DECIMALS, WHOLE
from xlsolver.words import figure

if TYPE_CHECKING:
    import pandas as pd

COST_NAMES = {name: name.capitalize() for name in COMPONENTS} | {"stock": "Opening stock"}
ALL_ROUTES = "All routes"


def tables(plan: Plan) -> dict[str, "pd.DataFrame"]:
    """The plan as DataFrames named deployment, speed, bunkering and costs.

    They have the columns of the sheets of those names, without the totals and unused ships.
    """
    import pandas as pd

    frames = {}
    for describe in (deployment, speed, bunkering, costs):
        table = describe(plan)
        frames[describe.__name__] = pd.DataFrame(
            {h.text: bare(e) for h, e in zip_longest(table.headings, row.entries) if h.shown}
            for row in table.rows
            if row.kind in ("row", "first")
        )
    return frames


def deployment(plan: Plan) -> Table:
    scheduled, per = plan.network.scheduled, f"/{plan.period}"
    headings = [
        Heading("Route"),
        Heading("Ship"),
        Heading("Ships", WHOLE),
        Heading("Capacity (TEU)", WHOLE),
        Heading("Heaviest load (TEU)", WHOLE),
        Heading("Tank (MT)", WHOLE),
        Heading("Operating cost (USD/h)", TWO_DECIMALS),
        Heading("Distance (NM)", WHOLE),
        Heading("Frequency (days)", ONE_DECIMAL, scheduled),
        Heading("Round trip (h)", ONE_DECIMAL),
        Heading("Waiting (h)", ONE_DECIMAL, scheduled),
        Heading(f"Fuel bought (MT{per})", ONE_DECIMAL),
        Heading(f"Fuel used (MT{per})", ONE_DECIMAL),
        Heading(f"CO2 (t{per})", WHOLE),
        Heading("CO2 (kg per TEU-NM)", TWO_DECIMALS),
        Heading(f"Total cost (USD{per})", WHOLE),
    ]
    rows = [Row(_deployed(plan, route)) for route in plan.routes]
    used: Counter[str] = Counter()
    for route in plan.routes:
        used[route.voyage.ship.name] += route.decisions.ships
    for ship in plan.network.ships:
        if (idle := ship.count - used[ship.name]) or not ship.count:
            label = "Unused" if ship.count else "Out of service"
            facts = [ship.capacity_teu, None, ship.tank_mt, ship.cost_usd_h]
            rows.append(Row([label, ship.name, idle, *facts], "faint"))
    note = (
        "Round trip is sailing and service time. CO2 comes from fuel used, at sea and in port, "
        f"at {figure(plan.case.settings.co2_t_mt)} t a ton."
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
        route.distance_nm,
        route.frequency_days,
        sailed.round_trip_h,
        max(0.0, sailed.waiting_h),
        sailed.per_period("bought_mt"),
        sailed.per_period("used_mt"),
        co2_t,
        co2_t * 1000 / teu_nm if teu_nm else None,
        sailed.costs.total,
    ]


def speed(plan: Plan) -> Table:
    headings = [
        Heading("Route"),
        Heading("Ship"),
        Heading("Leg", WHOLE),
        Heading("From"),
        Heading("To"),
        Heading("Distance (NM)", ONE_DECIMAL),
        Heading("Load (TEU)", WHOLE),
        Heading("Speed (kn)", TWO_DECIMALS),
        *(
            Heading(text, ONE_DECIMAL)
            for text in ("Departs (h)", "Sailing (h)", "Arrives (h)", "Limit (h)", "Late (h)")
        ),
        Heading("Burn at sea (MT)", ONE_DECIMAL),
        Heading("CO2 (t)", ONE_DECIMAL),
    ]
    rows = [
        Row(
            [
                route.voyage.route.name,
                route.voyage.ship.name,
                number,
                sailed.leg.origin,
                sailed.leg.destination,
                sailed.leg.distance_nm,
                sailed.leg.load_teu,
                sailed.speed.knots,
                sailed.departure_h,
                marked(sailed.sailing_h, "note", sailed.late_h),
                sailed.arrival_h,
                marked(sailed.leg.limit_h, "note", sailed.late_h),
                marked(sailed.late_h, "note", sailed.late_h),
                sailed.burn_mt,
                sailed.used_mt * plan.case.settings.co2_t_mt,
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
    return Table(headings, rows, notes=[note])


def bunkering(plan: Plan) -> Table:
    port_fuel = any(route.voyage.ship.port_fuel_mt_h for route in plan.routes)
    headings = [
        Heading("Route"),
        Heading("Call", WHOLE),
        Heading("Port"),
        Heading("On arrival (MT)", ONE_DECIMAL),
        Heading("Port fuel (MT)", ONE_DECIMAL, port_fuel),
        *(
            Heading(f"{text} (MT)", ONE_DECIMAL)
            for text in (
                "Leg burn",
                "Burn to next fuel",
                "Safety stock",
                "Target stock",
                "Least to buy",
                "Bought",
                "On departure",
            )
        ),
        Heading("Price (USD/MT)", WHOLE),
        Heading("Cost (USD/cycle)", WHOLE),
        Heading("Fuel margin", PERCENT),
        Heading("Warning"),
    ]
    notes = [
        "Safety stock is due aboard at the next port. Target stock adds the fuel to get there; "
        "Least to buy is what that takes. Cost includes any fee. No price: the call sells no fuel.",
        "Fuel margin is how far burn may run over plan, from this call to the next that sells "
        "fuel, before the tank is dry.",
    ]
    return Table(headings, [row for route in plan.routes for row in _calls(route)], notes=notes)


def _calls(route: RoutePlan) -> Iterator[Row]:
    name, factor = route.voyage.route.name, route.voyage.rules.safety_factor
    stretches = {stretch.first_leg: stretch for stretch in route.stretches}
    for i, sailed in enumerate(route.legs):
        target_mt = sailed.used_mt + sailed.reserve_mt
        stretch = stretches.get(i)
        thin = stretch is not None and is_thin(route, stretch)
        entries: list[Entry] = [
            name,
            i + 1,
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
            marked(f"Under {figure(factor * 100)}%" if thin else None, "bad", thin),
        ]
        yield Row(entries, "row" if i else "first")
    last = route.legs[-1]
    yield Row([name, len(route.legs) + 1, last.leg.destination, max(0.0, last.arrival_mt)])


def costs(plan: Plan) -> Table:
    unit = f"(USD/{plan.period})"
    headings = [
        Heading("Route"),
        Heading("Ship"),
        *(Heading(f"{COST_NAMES[c]} {unit}", WHOLE, c in plan.components) for c in COMPONENTS),
        Heading(f"Total {unit}", WHOLE),
        Heading("Share", PERCENT),
    ]

    def figures(part: Costs) -> list[Entry]:
        share = part.total / plan.costs.total if plan.costs.total else None
        return [*(getattr(part, name) for name in COMPONENTS), part.total, share]

    # The total comes first, so that its cell stays put when routes come and go.
    rows = [Row([ALL_ROUTES, None, *figures(plan.costs)], "total")]
    for route in plan.routes:
        rows.append(Row([route.voyage.route.name, route.voyage.ship.name, *figures(route.costs)]))
    note = (
        f"Bunkering pays for the {plan.per_period('bought_mt'):,.1f} MT bought; "
        f"{plan.per_period('used_mt'):,.1f} MT are used. Holding is charged at USD "
        f"{plan.network.rules.holding_usd_mt_h:.4g} a ton an hour."
    )
    return Table(headings, rows, notes=[note])
