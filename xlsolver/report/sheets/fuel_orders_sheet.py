"""Fuel orders: the schedule's purchases by port and month, and how they differ from the budget."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan
from xlsolver.plan.plan_warnings import VISIBLE_MT
from xlsolver.plan.schedule import Timetable, timetables
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table, marked
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.costs_sheet import ALL_ROUTES

if TYPE_CHECKING:
    import pandas as pd

# Spelled out, because strftime would follow the computer's language.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def fuel_orders(routes: Sequence[Timetable]) -> "pd.DataFrame":
    """MT to order, with a row for each port and a column for each month, such as 2027-01."""
    import pandas as pd

    purchases = pd.DataFrame(
        [
            (call.port, f"{call.fuel_due:%Y-%m}", call.bought_mt)
            for timetable in routes
            for call in timetable.calls()
            if call.bought_mt
        ],
        columns=["Port", "Month", "mt"],
    )
    return purchases.pivot_table("mt", "Port", "Month", aggfunc="sum", fill_value=0.0)


def _describe(plan: Plan) -> Content | None:
    if not (dated := timetables(plan)):
        return None
    tables = [_by_month(plan, dated), _against_budget(plan, dated)]
    return Content(tables, "The purchases on Schedule, in the month when the ship arrives.")


def _by_month(plan: Plan, dated: Sequence[Timetable]) -> Table:
    orders, show = fuel_orders(dated), Display.of(plan.case.settings)
    months = [f"{MONTHS[int(month[5:]) - 1]} {month[:4]}" for month in orders.columns]
    headings = [Heading(label, q.FUEL, with_unit=False) for label in ("Total", *months)]

    def across(tons: Sequence[float]) -> list[Entry]:
        return [sum(tons), *(month_mt or None for month_mt in tons)]

    by_port = zip(orders.index, orders.to_numpy().tolist(), strict=True)
    rows = [Row([port, *across(tons)]) for port, tons in by_port]
    rows.append(Row(["All ports", *across(orders.sum().tolist())], "total"))
    return Table([Heading("Port"), *headings], rows, f"Fuel to order ({show.unit(q.FUEL)})")


def _against_budget(plan: Plan, dated: Sequence[Timetable]) -> Table:
    headings = [
        Heading("Route"),
        Heading("Voyages listed", q.COUNT),
        Heading("Voyages in budget", q.COUNT, decimals=1),
        Heading("Fuel listed", q.FUEL),
        Heading("Fuel in budget", q.FUEL),
        Heading("Difference", q.FUEL, signed=True),
    ]
    listed = {each.route.voyage.route.name: (each.voyages, each.bought_mt) for each in dated}
    figures = {}
    for sailed in plan.routes:
        route = sailed.voyage.route
        voyages, listed_mt = listed.get(route.name, (0, 0.0))
        budget_mt = sailed.per_period("bought_mt") * plan.network.periods_per_year
        figures[route.name] = [voyages, route.voyages_per_year or 0, listed_mt, budget_mt]

    def entries(name: str, sums: Sequence[float]) -> list[Entry]:
        more_mt = round(sums[2] - sums[3], 3)
        return [name, *sums, marked(more_mt, "note", abs(more_mt) >= VISIBLE_MT)]

    rows = [Row(entries(name, sums)) for name, sums in figures.items()]
    totals = [sum(column) for column in zip(*figures.values(), strict=True)]
    rows.append(Row(entries(ALL_ROUTES, totals), "total"))
    notes = [
        "The budget counts average round trips. The schedule lists whole voyages, and its year may "
        "end part of the way through a bunkering cycle, with fuel left in the tanks. So orders at "
        "a port may also pass its quota."
    ]
    if len(dated) < len(plan.routes):
        notes.append("A route with no voyages listed has no First departure on Services.")
    return Table(headings, rows, "Where the schedule differs from the budget", notes)


FUEL_ORDERS = Sheet("Fuel orders", "Fuel to order, by port and month", _describe, stacked=True)
