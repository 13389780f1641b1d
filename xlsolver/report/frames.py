"""A plan as pandas DataFrames, for other programs. They are always in USD and MT."""

from itertools import zip_longest
from typing import TYPE_CHECKING

from xlsolver.plan.costs import COST_LINES
from xlsolver.plan.plan import Plan
from xlsolver.plan.schedule import timetables
from xlsolver.report.render.content import Table, bare
from xlsolver.report.sheets.bunkering_sheet import bunkering
from xlsolver.report.sheets.costs_sheet import costs
from xlsolver.report.sheets.deployment_sheet import deployment
from xlsolver.report.sheets.fuel_orders_sheet import fuel_orders
from xlsolver.report.sheets.schedule_sheet import schedule
from xlsolver.report.sheets.speed_sheet import speed

if TYPE_CHECKING:
    import pandas as pd

# Each heading's key, and its column. These names are public: add to them, and never change one.
COLUMNS = {
    "route": "Route",
    "ship": "Ship",
    "distance": "Distance (NM)",
    "distance_estimated": "Distance estimated",
    # deployment
    "ships": "Ships",
    "capacity": "Capacity (TEU)",
    "heaviest_load": "Heaviest load (TEU)",
    "tank": "Tank (MT)",
    "operating_rate": "Operating cost (USD/h)",
    "frequency": "Frequency (days)",
    "round_trip_hours": "Round trip (h)",
    "waiting": "Waiting (h)",
    "fuel_bought": "Fuel bought (MT/{period})",
    "fuel_used": "Fuel used (MT/{period})",
    "route_co2": "CO2 (t/{period})",
    "co2_intensity": "CO2 (kg per TEU-NM)",
    "route_cost": "Total cost (USD/{period})",
    "voyages": "Voyages per year",
    "round_trip_limit": "Round trip limit (h)",
    # speed
    "leg": "Leg",
    "origin": "From",
    "destination": "To",
    "load": "Load (TEU)",
    "speed": "Speed (kn)",
    "departure_hour": "Departs (h)",
    "sailing": "Sailing (h)",
    "arrival_hour": "Arrives (h)",
    "limit": "Limit (h)",
    "late": "Late (h)",
    "sea_burn": "Burn at sea (MT)",
    "leg_co2": "CO2 (t)",
    # bunkering
    "call": "Call",
    "port": "Port",
    "arrival_fuel": "On arrival (MT)",
    "port_fuel": "Port fuel (MT)",
    "leg_burn": "Leg burn (MT)",
    "burn_to_next_fuel": "Burn to next fuel (MT)",
    "safety_stock": "Safety stock (MT)",
    "target_stock": "Target stock (MT)",
    "least_to_buy": "Least to buy (MT)",
    "bought": "Bought (MT)",
    "departure_fuel": "On departure (MT)",
    "price": "Price (USD/MT)",
    "purchase_cost": "Cost (USD/cycle)",
    "fuel_margin": "Fuel margin",
    "warning": "Warning",
    "round_trip": "Round trip",
    "within_quota": "Within quota (MT)",
    # schedule
    "voyage": "Voyage",
    "ship_number": "Ship number",
    "arrival_time": "Arrives",
    "departure_time": "Departs",
    "fuel_to_take": "Fuel to take (MT)",
    # costs; any other line is named after its key, as in "Dues (USD/year)"
    "total": "Total (USD/{period})",
    "stock": "Opening stock (USD/{period})",
    "share": "Share",
}


def tables(plan: Plan) -> dict[str, "pd.DataFrame"]:
    """The plan as DataFrames named deployment, speed, bunkering and costs.

    They have the rows of the sheets of those names, without the totals and unused ships. Where
    routes have a First departure, there are also schedule and fuel_orders.
    """
    described = {"deployment": deployment, "speed": speed, "bunkering": bunkering, "costs": costs}
    frames = {name: _frame(describe(plan), plan.period) for name, describe in described.items()}
    if dated := timetables(plan):
        calls = _frame(schedule(dated), plan.period).fillna({COLUMNS["fuel_to_take"]: 0.0})
        frames |= {
            "schedule": calls,
            "fuel_orders": fuel_orders(dated),
        }
    return frames


def _frame(table: Table, period: str) -> "pd.DataFrame":
    import pandas as pd

    names = {line.key: f"{line.key.capitalize()} (USD/{period})" for line in COST_LINES}
    names |= {key: name.format(period=period) for key, name in COLUMNS.items()}
    return pd.DataFrame(
        {
            names[heading.key]: bare(entry)
            for heading, entry in zip_longest(table.headings, row.entries)
            if heading.key and heading.shown
        }
        for row in table.rows
        if row.kind in ("row", "first")
    )
