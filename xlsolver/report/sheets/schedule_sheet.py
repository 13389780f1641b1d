"""Schedule: every voyage of the year, with dates."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from xlsolver.case import quantities as q
from xlsolver.plan.plan import Plan
from xlsolver.plan.schedule import Timetable, timetables
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table, marked
from xlsolver.report.render.sheet import Sheet
from xlsolver.words import listed

MOST_CALLS = 30_000  # more would keep a planner waiting at every click


def schedule(routes: Sequence[Timetable], notes: Sequence[str] = ()) -> Table:
    in_turn = any(timetable.route.decisions.ships > 1 for timetable in routes)
    headings = [
        Heading("Route", key="route"),
        Heading("Voyage", q.COUNT, key="voyage"),
        Heading("Ship", key="ship"),
        Heading("Ship number", q.COUNT, key="ship_number", shown=in_turn),
        Heading("Call", q.COUNT, key="call"),
        Heading("Port", key="port"),
        Heading("Arrives", key="arrival_time"),
        Heading("Departs", key="departure_time"),
        Heading("Fuel to take", q.FUEL, key="fuel_to_take"),
        Heading("Next leg", q.SPEED, key="speed"),
    ]
    return Table(headings, [row for timetable in routes for row in _rows(timetable)], notes=notes)


def _rows(timetable: Timetable) -> Iterator[Row]:
    voyage = timetable.route.voyage
    for call in timetable.calls():
        entries: list[Entry] = [
            voyage.route.name,
            call.voyage,
            voyage.ship.name,
            call.ship_number,
            call.call,
            call.port,
            call.arrives,
            call.departs,
            marked(call.bought_mt or None, "good", call.bought_mt),
            call.speed_kn,
        ]
        yield Row(entries, "first" if call.call == 1 else "row")


def _describe(plan: Plan) -> Content | None:
    if not (dated := timetables(plan)):
        return None
    calls = accumulate(each.voyages * (len(each.route.legs) + 1) for each in dated)
    fitting = max(1, sum(count <= MOST_CALLS for count in calls))
    lead = "The sheet Fuel orders adds up the fuel by port and month."
    notes = [
        "A ship waits at its first port, and takes its fuel on arrival. It starts the year with "
        "the fuel that Bunkering shows on arrival at call 1.",
        f"Voyages follow each other for {plan.case.settings.operating_days:g} operating days. "
        "Docking days and holidays are not placed, and times are on the first port's clock.",
    ]
    if any(leg.distance_estimated for each in dated for leg in each.route.voyage.route.legs):
        lead = "Some of these times rest on estimated distances: see Speed."
    if undated := [route.name for route in plan.network.routes if not route.first_departure]:
        lead += f" Left out because they have no First departure: {listed(undated, most=4)}."
    if too_many := [each.route.voyage.route.name for each in dated[fitting:]]:
        lead += f" Left out because the list is too long: {listed(too_many, most=4)}."
    return Content([schedule(dated[:fitting], notes)], lead)


SCHEDULE = Sheet("Schedule", "The year's voyages", _describe, portrait=True)
