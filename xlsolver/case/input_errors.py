"""Checks across rows and sheets that a case must pass before it is solved.

The reader runs them even on a case with unreadable cells, so that a planner sees every problem
at once. It leaves such a name as "" and such a number as NaN, which no check here trips over.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import pairwise
from typing import Any

from xlsolver.case import derive
from xlsolver.case.case import (
    DEMAND,
    HOMES,
    MAX_LEGS_PER_ROUTE,
    MAX_ROUTES,
    MAX_SPEEDS_PER_SHIP,
    PORTS,
    ROUTES,
    SERVICES,
    SETTINGS,
    SHIPS,
    SPEEDS,
    Case,
    InputSheet,
    RowProblem,
)
from xlsolver.case.distances import distance_errors
from xlsolver.case.typed import to_type
from xlsolver.case.year_checks import year_errors
from xlsolver.problems import InputError
from xlsolver.words import figure, listed, nearest, suggestion, titled

MAX_SUGGESTIONS = 30  # finding the nearest name is slow among thousands


def input_errors(case: Case) -> list[RowProblem]:
    checks = (
        _sizes,
        _duplicates,
        _unknown_names,
        _ships,
        _loops,
        _cargo,
        _ranges,
        year_errors,
        distance_errors,
    )
    return first_of_each_cell(problem for check in checks for problem in check(case))


def first_of_each_cell(problems: Iterable[RowProblem]) -> list[RowProblem]:
    """Two checks that trip over one cell have found one slip."""
    by_cell: dict[Hashable, RowProblem] = {}
    for problem in problems:
        by_cell.setdefault((problem.sheet, problem.row, problem.field, problem.level), problem)
    return list(by_cell.values())


def require_sound(case: Case) -> None:
    """For a case that did not come straight from the reader."""
    if problems := input_errors(case):
        raise InputError(map(case.locate, problems))


def _sizes(case: Case) -> Iterator[RowProblem]:
    for sheet in (SHIPS, SPEEDS, PORTS, ROUTES):
        if not getattr(case, sheet.attribute):
            fix = f"Add a row for {sheet.one_row_is}."
            yield RowProblem(sheet, None, "", f"The {sheet.name} table has no rows.", fix)
    routes = case.rows_by(ROUTES, "route")
    if len(routes) > MAX_ROUTES:
        what = f"There are {len(routes):,} routes; the limit is {MAX_ROUTES:,}."
        yield RowProblem(ROUTES, None, "", what, "Split the network into smaller workbooks.")
    for sheet, field, groups, noun, most in (
        (ROUTES, "route", routes, "legs", MAX_LEGS_PER_ROUTE),
        (SPEEDS, "ship", case.rows_by(SPEEDS, "ship"), "speeds", MAX_SPEEDS_PER_SHIP),
    ):
        for name, rows in groups.items():
            if len(rows) > most:
                what = f"'{name}' has {len(rows):,} {noun}; the limit is {most}."
                yield RowProblem(sheet, rows[most], field, what, f"Use fewer {noun}.")


def _duplicates(case: Case) -> Iterator[RowProblem]:
    keys: list[tuple[InputSheet, str, Callable[[Any], tuple[Hashable, ...]]]] = [
        (SHIPS, "ship", lambda row: (row.ship,)),
        (PORTS, "port", lambda row: (row.port,)),
        (SERVICES, "route", lambda row: (row.route,)),
        (SPEEDS, "speed_kn", lambda row: (row.ship, f"{figure(row.speed_kn)} kn")),
        (DEMAND, "route", lambda row: (row.route, row.origin, row.destination)),
    ]
    for sheet, field, key_of in keys:
        seen = set()
        for i, row in enumerate(getattr(case, sheet.attribute)):
            key = key_of(row)
            if all(key) and key in seen:
                what = f"'{', '.join(map(str, key))}' is listed twice."
                yield RowProblem(
                    sheet, i, field, what, "Keep one row, or give this one its own name."
                )
            seen.add(key)


def _unknown_names(case: Case) -> Iterator[RowProblem]:
    known = {thing: case.rows_by(home, thing) for thing, home in HOMES.items()}
    hints: dict[tuple[str, str], str] = {}
    for sheet in (SPEEDS, ROUTES, DEMAND, SERVICES):
        for field in sheet.fields.values():
            thing = field.column.names
            if thing is None or not known[thing]:
                continue
            for i, row in enumerate(getattr(case, sheet.attribute)):
                name = getattr(row, field.name)
                if name and name not in known[thing]:
                    if (thing, name) not in hints:
                        has_time = len(hints) < MAX_SUGGESTIONS
                        hints[thing, name] = suggestion(name, known[thing]) if has_time else ""
                    hint = hints[thing, name]
                    what = f"There is no {thing} '{name}' on the {HOMES[thing].name} sheet."
                    yield RowProblem(
                        sheet, i, field.name, what, f"{hint}Correct it, or add it there."
                    )


def _ships(case: Case) -> Iterator[RowProblem]:
    speeds = case.rows_by(SPEEDS, "ship")
    # A name that is spelled in two ways has its own message, on Speeds.
    unknown = sorted(speeds.keys() - {ship.ship for ship in case.ships})[:MAX_SUGGESTIONS]
    for i, ship in enumerate(case.ships):
        name = titled("Ship", ship.ship)
        if ship.ship and speeds and ship.ship not in speeds and not nearest(ship.ship, unknown):
            yield RowProblem(
                SHIPS, i, "ship", f"{name} has no speeds.", "Add some on the Speeds sheet."
            )
        tank_mt = derive.tank_mt(ship, case.settings)
        if tank_mt is None:
            fix = "Type it, or give the DWT and the settings Tank per DWT and Tank intercept."
            yield RowProblem(SHIPS, i, "tank_mt", f"{name} has no tank size.", fix)
        elif tank_mt < 1:
            tank = _typed(case, i, "tank_mt", tank_mt)
            what = f"The tank of {name} works out at {tank} from its DWT."
            fix = "Type the tank, or correct Tank per DWT and Tank intercept."
            yield RowProblem(SHIPS, i, "dwt", what, fix)
        elif ship.on_board_mt is not None and ship.on_board_mt > tank_mt:
            aboard, tank = (
                _typed(case, i, "on_board_mt", mt) for mt in (ship.on_board_mt, tank_mt)
            )
            what = f"{name} has {aboard} in a tank of {tank}."
            yield RowProblem(SHIPS, i, "on_board_mt", what, "Correct one of the two.")
    for name, rows in speeds.items():
        if all(case.speeds[i].fuel_mt_h is None for i in rows):
            what = f"No speed of {titled('Ship', name)} has a fuel figure."
            fix = "Give at least one; the others can follow from the cube law."
            yield RowProblem(SPEEDS, rows[0], "fuel_mt_h", what, fix)


def _typed(case: Case, row: int, field: str, fuel_mt: float) -> str:
    amount, unit = to_type(case, SHIPS, row, field, fuel_mt)
    return f"{amount:,.1f} {unit}"


def _loops(case: Case) -> Iterator[RowProblem]:
    ports = {port.port for port in case.ports}

    def differ(a: str, b: str) -> bool:
        # An unknown port has its own message.
        return a != b and all(name and name in ports for name in (a, b))

    for name, rows in case.rows_by(ROUTES, "route").items():
        route = titled("Route", name)
        for before, after in pairwise(rows):
            reached, left = case.legs[before].destination, case.legs[after].origin
            if differ(reached, left):
                what = (
                    f"This leg of {route} starts at {left}, but the one before ends at {reached}."
                )
                fix = "Put the legs in sailing order, each starting where the last one ended."
                yield RowProblem(ROUTES, after, "origin", what, fix)
            elif after > before + 1 and reached and reached == case.legs[rows[0]].origin:
                what = f"{route} is listed twice: its loop has closed further up."
                yield RowProblem(ROUTES, after, "route", what, "Rename these legs, or delete them.")
        start, end = case.legs[rows[0]].origin, case.legs[rows[-1]].destination
        if differ(start, end):
            what = f"{route} ends at {end} and does not close its loop at {start}."
            yield RowProblem(ROUTES, rows[-1], "destination", what, f"Add the leg back to {start}.")


def _cargo(case: Case) -> Iterator[RowProblem]:
    routes = case.rows_by(ROUTES, "route")
    demand = case.rows_by(DEMAND, "route")
    ports = {port.port for port in case.ports}
    for name, rows in routes.items():
        route = titled("Route", name)
        if name not in demand:
            fix = "Type the load (0 for an empty leg), or add the route's cargo on Demand."
            for i in rows:
                if case.legs[i].load_teu is None:
                    yield RowProblem(ROUTES, i, "load_teu", "This leg has no load.", fix)
        calls = [case.legs[i].origin for i in rows]
        for i in demand.get(name, ()):
            cargo = case.demand[i]
            for field, port in (("origin", cargo.origin), ("destination", cargo.destination)):
                if port and port in ports and port not in calls and ports.issuperset(calls):
                    what = f"{route} does not call at {port}."
                    yield RowProblem(DEMAND, i, field, what, f"It calls at {listed(calls)}.")
            if cargo.origin and cargo.origin == cargo.destination:
                what = f"This cargo is loaded and landed at {cargo.origin}."
                yield RowProblem(DEMAND, i, "destination", what, "Correct one of the two ports.")


def _ranges(case: Case) -> Iterator[RowProblem]:
    for i, port in enumerate(case.ports):
        if port.max_lift_mt is not None and (port.min_lift_mt or 0) > port.max_lift_mt:
            what = f"The minimum lift at {port.port} is above its maximum lift."
            yield RowProblem(PORTS, i, "min_lift_mt", what, "Correct one of the two.")
        if (port.latitude is None) != (port.longitude is None):
            blank = "latitude" if port.latitude is None else "longitude"
            given = "longitude" if port.latitude is None else "latitude"
            what = f"{port.port} has a {given} but no {blank}."
            yield RowProblem(PORTS, i, blank, what, "Give both, or neither.")
    if case.settings.currency == "IDR" and case.settings.idr_per_usd is None:
        what = "Results cannot be shown in rupiah, because there is no exchange rate."
        yield RowProblem(SETTINGS, None, "currency", what, "Give Exchange rate (IDR/USD).")
    if case.settings.min_buffer_h > case.settings.max_buffer_h:
        what = "The minimum buffer is above the maximum buffer."
        yield RowProblem(SETTINGS, None, "min_buffer_h", what, "Correct one of the two.")
