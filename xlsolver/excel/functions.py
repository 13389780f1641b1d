"""Worksheet functions. Excel for Windows calls them through the wrappers in vba/Functions.bas.

A range is read as the buttons read a sheet, so that an error cell is never a blank.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, TypeVar

import xlwings as xw
from xlwings.conversion import Accessor, Pipeline

from xlsolver import log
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
from xlsolver.excel.capture import capture_range
from xlsolver.excel.raw_values import as_cell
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
Rows = Sequence[Sequence[str | float]]
MESSAGE_LENGTH = 250  # Excel's limit for a string from a function's array is 255
_TABLES = (SHIPS, SPEEDS, PORTS, ROUTES, SETTINGS, DEMAND, SERVICES)
_HELP = {
    **{sheet.name.lower(): f"The {sheet.name} table, with its header row." for sheet in _TABLES},
    "overrides": 'Settings to change: two columns, or text such as "Opening fuel=repeating".',
    "ship": "The ship's name.",
    "route": "The route's name.",
}


class _AsGiven(Accessor):
    """An xlwings converter that leaves a range a range, so that we can see its formats too."""

    @classmethod
    def reader(cls, options: object) -> Pipeline:
        def keep_range(context: Any) -> None:
            if context.range is not None:
                context.value = context.range

        return Pipeline([keep_range])


def _worksheet_function(function: Function) -> Function:
    for name in function.__code__.co_varnames[: function.__code__.co_argcount]:
        function = xw.arg(name, _AsGiven, doc=_HELP[name])(function)
    # xlwings' guard against the function wizard also stops a workbook's first calculation.
    return xw.func(call_in_wizard=True)(xw.ret("raw")(function))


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
) -> Rows:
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
) -> Rows:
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
) -> Rows:
    """The least cost in USD of one ship on one route, whatever the other routes need."""
    tables = (ships, speeds, ports, routes, settings, demand, services)
    return _answer(tables, overrides, lambda case: _optimal(_alone(case, ship, route)).costs.total)


def _answer(
    tables: tuple[object, ...], overrides: object, ask: Callable[[Case], float | Rows]
) -> Rows:
    """Always rows, since xlwings takes the length of whatever a function returns."""
    with log.kept("A worksheet function"):
        try:
            grids = [_grid(sheet.name, table) for sheet, table in zip(_TABLES, tables, strict=True)]
            answer = ask(read(grids, _overrides(_cells(overrides))).case)
            return answer if isinstance(answer, Sequence) else [[float(answer)]]
        except XlsolverError as error:
            problem = error.problems[0]
        except Exception as error:
            problem = unexpected(error)
    return [[f"#xlsolver: {problem}"[:MESSAGE_LENGTH]]]


def _grid(name: str, argument: object) -> Grid:
    if isinstance(argument, xw.Range):
        return capture_range(name, argument)
    return Grid.of(name, _cells(argument))


def _cells(argument: object) -> Cells:
    if isinstance(argument, xw.Range):
        argument = argument.raw_value
    rows = argument if isinstance(argument, list | tuple) else [[argument]]
    if rows and not isinstance(rows[0], list | tuple):
        rows = [rows]
    return tuple(tuple(map(as_cell, row)) for row in rows)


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
    """The case cut down to one route, with the ship pinned to it.

    Quotas and idle cost are left out: they belong to the whole fleet, not to one voyage.
    """
    no_quota = {"quota_mt_year": None, "quota_price_usd_mt": None}
    ship_name = _named("ship", ship, [row.ship for row in case.ships])
    name = _named("route", route, [row.route for row in case.legs])
    service = next((s for s in case.services if s.route == name), ServiceRow(route=name))
    held = with_settings(case, holding_usd_mt_h=holding_usd_mt_h(case))
    return held.model_copy(
        update={
            "ships": tuple(row.model_copy(update={"idle_usd_h": None}) for row in case.ships),
            "ports": tuple(row.model_copy(update=no_quota) for row in case.ports),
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


def _legs(plan: Plan) -> Rows:
    headers = "Route|Ship|From|To|Speed (kn)|Burn (MT)|Bought at From (MT)|On arrival (MT)|Late (h)"
    rows: list[list[str | float]] = [[*headers.split("|")]]
    for route in plan.routes:
        names = (route.voyage.route.name, route.voyage.ship.name)
        for sailed in route.legs:
            fuel = (sailed.burn_mt, sailed.bought_mt, max(0.0, sailed.arrival_mt))
            ports = (sailed.leg.origin, sailed.leg.destination)
            rows.append([*names, *ports, sailed.speed.knots, *fuel, sailed.late_h])
    return rows
