"""Worksheet functions. Excel for Windows calls them through the wrappers in vba/Functions.bas.

Every argument arrives raw, as the buttons read cells, so that an error cell is never a blank.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

import xlwings as xw

from xlsolver.case.case import (
    DEMAND,
    PORTS,
    ROUTES,
    SERVICES,
    SETTINGS,
    SHIPS,
    SPEEDS,
    Case,
    with_settings,
)
from xlsolver.case.derive import holding_usd_mt_h
from xlsolver.case.rows import ServiceRow
from xlsolver.excel.capture import as_cell
from xlsolver.optimize.planner import solve
from xlsolver.plan.plan import Plan
from xlsolver.problems import InputError, Problem, XlsolverError, unexpected
from xlsolver.reading.cell_values import name_text
from xlsolver.reading.grid import Cell, Grid
from xlsolver.reading.reader import read
from xlsolver.reading.settings_sheet import Overrides, split_overrides
from xlsolver.words import fold, suggestion

Function = TypeVar("Function", bound=Callable[..., Any])
Cells = tuple[tuple[Cell | None, ...], ...]
MESSAGE_LENGTH = 250  # Excel's limit for a string from a function's array is 255
_TABLES = (SHIPS, SPEEDS, PORTS, ROUTES, SETTINGS, DEMAND, SERVICES)
_HELP = {
    **{sheet.name.lower(): f"The {sheet.name} table, with its header row." for sheet in _TABLES},
    "overrides": 'Settings to change: two columns, or text such as "Opening fuel=repeating".',
    "ship": "The ship's name.",
    "route": "The route's name.",
}


def _worksheet_function(function: Function) -> Function:
    for name in function.__code__.co_varnames[: function.__code__.co_argcount]:
        function = xw.arg(name, "raw", doc=_HELP[name])(function)
    return xw.func(call_in_wizard=False)(xw.ret("raw")(function))


@_worksheet_function
def XlsolverCost(
    ships: object,
    speeds: object,
    ports: object,
    routes: object,
    settings: object,
    overrides: object = None,
    demand: object = None,
    services: object = None,
) -> object:
    """The optimal total cost in USD, from the input tables with their headers."""
    tables = (ships, speeds, ports, routes, settings, demand, services)
    return _answer(tables, overrides, lambda case: _optimal(case).costs.total)


@_worksheet_function
def XlsolverPlan(
    ships: object,
    speeds: object,
    ports: object,
    routes: object,
    settings: object,
    overrides: object = None,
    demand: object = None,
    services: object = None,
) -> object:
    """The optimal plan as a table, one row a leg, from the input tables with their headers."""
    tables = (ships, speeds, ports, routes, settings, demand, services)
    return _answer(tables, overrides, lambda case: _legs(_optimal(case)))


@_worksheet_function
def XlsolverVoyageCost(
    ship: object,
    route: object,
    ships: object,
    speeds: object,
    ports: object,
    routes: object,
    settings: object,
    overrides: object = None,
    demand: object = None,
    services: object = None,
) -> object:
    """The least cost in USD of one ship on one route, whatever the other routes need."""
    tables = (ships, speeds, ports, routes, settings, demand, services)
    return _answer(tables, overrides, lambda case: _optimal(_alone(case, ship, route)).costs.total)


def _answer(tables: tuple[object, ...], overrides: object, ask: Callable[[Case], object]) -> object:
    try:
        return ask(_case(tuple(map(_cells, tables)), _cells(overrides)))
    except XlsolverError as error:
        problem = error.problems[0]
    except Exception as error:
        problem = unexpected(error)
    return f"#xlsolver: {problem}"[:MESSAGE_LENGTH]


def _cells(argument: object) -> Cells:
    rows = argument if isinstance(argument, list | tuple) else [[argument]]
    if rows and not isinstance(rows[0], list | tuple):
        rows = [rows]
    return tuple(tuple(map(as_cell, row)) for row in rows)


@lru_cache(maxsize=16)
def _case(tables: tuple[Cells, ...], overrides: Cells) -> Case:
    grids = [Grid.of(sheet.name, rows) for sheet, rows in zip(_TABLES, tables, strict=True)]
    return read(grids, _overrides(overrides)).case


def _overrides(rows: Cells) -> Overrides:
    overrides: dict[str, Any] = {}
    for row in rows:
        if len(row) == 2 and any(cell is not None for cell in row):
            overrides[name_text(row[0]) or ""] = row[1]
        else:
            texts = (name_text(cell) or "?" for cell in row if cell not in (None, ""))
            overrides |= split_overrides(p for text in texts for p in text.split(";") if p.strip())
    return overrides


@lru_cache(maxsize=256)
def _outcome(case: Case) -> Plan | XlsolverError:
    try:
        return solve(case)
    except XlsolverError as error:
        return error


def _optimal(case: Case) -> Plan:
    """A cell cannot carry a caveat, so a plan that is not proven optimal is no answer."""
    outcome = _outcome(case)
    if isinstance(outcome, XlsolverError):
        raise XlsolverError(outcome.problems)
    if outcome.status != "optimal":
        raise XlsolverError(Problem("The time limit ended the search.", "Raise Time limit."))
    return outcome


def _alone(case: Case, ship: object, route: object) -> Case:
    """The case cut down to one route, with the ship pinned to it."""
    ship_name = _named("ship", ship, [row.ship for row in case.ships])
    name = _named("route", route, [row.route for row in case.legs])
    service = next((s for s in case.services if s.route == name), ServiceRow(route=name))
    held = with_settings(case, holding_usd_mt_h=holding_usd_mt_h(case))
    return held.model_copy(
        update={
            "legs": tuple(row for row in case.legs if row.route == name),
            "demand": tuple(row for row in case.demand if row.route == name),
            "services": (service.model_copy(update={"ship": ship_name}),),
        }
    )


def _named(thing: str, argument: object, names: list[str]) -> str:
    text = name_text(_cells(argument)[0][0]) or ""
    for name in names:
        if fold(name) == fold(text):
            return name
    raise InputError(Problem(f"There is no {thing} '{text}'.", suggestion(text, names).strip()))


def _legs(plan: Plan) -> list[list[str | float]]:
    headers = "Route|Ship|From|To|Speed (kn)|Burn (MT)|Bought at From (MT)|On arrival (MT)|Late (h)"
    rows: list[list[str | float]] = [[*headers.split("|")]]
    for route in plan.routes:
        names = (route.voyage.route.name, route.voyage.ship.name)
        for sailed in route.legs:
            fuel = (sailed.burn_mt, sailed.bought_mt, max(0.0, sailed.arrival_mt))
            ports = (sailed.leg.origin, sailed.leg.destination)
            rows.append([*names, *ports, sailed.speed.knots, *fuel, sailed.late_h])
    return rows
