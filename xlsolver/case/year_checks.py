"""Checks on a schedule and on what needs one: voyages, yearly cargo, idle cost and quotas."""

from collections.abc import Iterator

from xlsolver.case.case import (
    DEMAND,
    PORTS,
    ROUTES,
    SERVICES,
    SETTINGS,
    SHIPS,
    Case,
    InputSheet,
    RowProblem,
)
from xlsolver.words import named_together, titled

_SCHEDULE_IT = "On Services, give every route Voyages per year or a Frequency; or clear this."


def year_errors(case: Case) -> Iterator[RowProblem]:
    """What no case may have."""
    yield from _schedule(case) if _scheduled_routes(case) else _needs_a_schedule(case)
    yield from _one_of_two(case)
    yield from _repeating(case)
    for i, ship in enumerate(case.ships):
        if (ship.idle_usd_h or 0) > ship.cost_usd_h:
            what = f"The Idle cost of {titled('Ship', ship.ship)} is above its Operating cost."
            yield RowProblem(SHIPS, i, "idle_usd_h", what, "Correct one of the two.")
    for i, port in enumerate(case.ports):
        if port.quota_mt_year is not None and port.price_usd_mt is None:
            what = f"{port.port} has a Quota but no Bunker price."
            fix = "Type the price of fuel outside the quota, or clear the quota."
            yield RowProblem(PORTS, i, "quota_mt_year", what, fix)


def year_warnings(case: Case) -> Iterator[RowProblem]:
    """What only a typed case is asked: a scenario may well put a price below the quota's."""
    for i, port in enumerate(case.ports):
        if port.quota_price_usd_mt is None:
            continue
        if port.price_usd_mt and port.quota_price_usd_mt > port.price_usd_mt:
            what = f"The Quota price at {port.port} is above its Bunker price."
            yield RowProblem(PORTS, i, "quota_price_usd_mt", what, "Correct one of the two.")
        elif port.quota_mt_year is None:
            what, fix = "A Quota price is not used without a Quota.", "Type the quota."
            yield RowProblem(PORTS, i, "quota_price_usd_mt", what, fix, "warning")
    if _scheduled_routes(case):
        yield from _undated_routes(case)
    else:
        for sheet, field in ((DEMAND, "tariff_usd_teu"), (SERVICES, "first_departure")):
            what = f"{sheet.fields[field].column.title} is not used, because nothing is scheduled."
            for i in _filled(case, sheet, field):
                yield RowProblem(sheet, i, field, what, _SCHEDULE_IT, "warning")
    yield from _handling_from_loads(case)


def _scheduled_routes(case: Case) -> set[str]:
    return {
        row.route
        for row in case.services
        if row.frequency_days is not None or row.voyages_year is not None
    }


def _filled(case: Case, sheet: InputSheet, field: str) -> list[int]:
    return [i for i, row in enumerate(case.records(sheet)) if getattr(row, field) is not None]


def _needs_a_schedule(case: Case) -> Iterator[RowProblem]:
    for i, row in enumerate(case.services):
        if row.ships is not None and row.ships > 1:
            what = f"{row.ships} ships are pinned to a route with no frequency."
            yield RowProblem(SERVICES, i, "ships", what, "Give every route a frequency, or type 1.")
    for sheet, field, rows in (
        (SHIPS, "idle_usd_h", [i for i, ship in enumerate(case.ships) if ship.idle_usd_h]),
        (PORTS, "quota_mt_year", _filled(case, PORTS, "quota_mt_year")),
        (DEMAND, "teu_year", _filled(case, DEMAND, "teu_year")),
    ):
        what = f"{sheet.fields[field].column.title} needs a schedule, and no route has one."
        yield from (RowProblem(sheet, i, field, what, _SCHEDULE_IT) for i in rows)


def _schedule(case: Case) -> Iterator[RowProblem]:
    scheduled, services = _scheduled_routes(case), case.rows_by(SERVICES, "route")
    field = "voyages_year" if _filled(case, SERVICES, "voyages_year") else "frequency_days"
    routes = case.rows_by(ROUTES, "route")
    if not scheduled <= routes.keys():
        return  # the misspelt route has its own message, and is likely the one that is missed
    for name, rows in routes.items():
        if name not in scheduled:
            what = f"{titled('Route', name)} has no frequency or voyages, but other routes do."
            fix = "On Services, give one of the two for every route, or for none."
            if name in services:
                yield RowProblem(SERVICES, services[name][0], field, what, fix)
            else:
                yield RowProblem(ROUTES, rows[0], "route", what, fix)


def _one_of_two(case: Case) -> Iterator[RowProblem]:
    for i, service in enumerate(case.services):
        if service.frequency_days is not None and service.voyages_year is not None:
            what = "This route has both a Frequency and Voyages per year."
            yield RowProblem(SERVICES, i, "voyages_year", what, "Keep one of the two.")
    for i, cargo in enumerate(case.demand):
        if cargo.teu is None and cargo.teu_year is None:
            fix = "Give TEU or TEU per year, or delete the row."
            yield RowProblem(DEMAND, i, "teu", "TEU is missing.", fix)
        elif cargo.teu is not None and cargo.teu_year is not None:
            what = "This cargo has both TEU and TEU per year."
            yield RowProblem(DEMAND, i, "teu_year", what, "Keep one of the two.")


def _repeating(case: Case) -> Iterator[RowProblem]:
    if case.settings.repeating:
        return
    if _scheduled_routes(case):
        what = "With frequencies or voyages, opening fuel would count as free on every round trip."
        yield RowProblem(SETTINGS, None, "opening_fuel", what, "Set Opening fuel to repeating.")
    elif case.settings.bunkering_cycle > 1:
        what = "A Bunkering cycle above 1 needs a plan that repeats."
        fix = "Set Opening fuel to repeating, or this to 1."
        yield RowProblem(SETTINGS, None, "bunkering_cycle", what, fix)


def _undated_routes(case: Case) -> Iterator[RowProblem]:
    undated = [i for i, row in enumerate(case.services) if row.first_departure is None]
    if 0 < len(undated) < len(case.services):
        routes = named_together("Route", (titled("Route", case.services[i].route) for i in undated))
        what = f"The schedule has no dates for {routes}."
        fix = "Give every route a First departure."
        yield RowProblem(SERVICES, undated[0], "first_departure", what, fix, "warning")


def _handling_from_loads(case: Case) -> Iterator[RowProblem]:
    handled = {port.port for port in case.ports if port.handling_teu_h}
    with_demand = case.rows_by(DEMAND, "route")
    legs = [
        i
        for i, leg in enumerate(case.legs)
        if leg.origin in handled and leg.route not in with_demand
    ]
    if legs:
        routes = named_together("Route", (titled("Route", case.legs[i].route) for i in legs))
        what = (
            f"Handling time on {routes} comes from the change in load at each call, "
            "which misses boxes that are exchanged."
        )
        yield RowProblem(ROUTES, legs[0], "load_teu", what, "List the cargo on Demand.", "note")
