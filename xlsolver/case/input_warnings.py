"""Inputs that are legal but look like slips. All but one are warnings."""

import math
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from xlsolver.case.case import (
    DEMAND,
    PORTS,
    PRICE_STEPS,
    ROUTES,
    SCENARIOS,
    SERVICES,
    SETTINGS,
    SHIPS,
    SPEEDS,
    Case,
    InputSheet,
    RowProblem,
)
from xlsolver.case.columns import Column, fields_of
from xlsolver.case.scenarios import apply_change, value_column
from xlsolver.case.settings import Settings
from xlsolver.case.year_checks import year_warnings
from xlsolver.problems import InputError
from xlsolver.words import figure, titled

FASTEST_KN = 40
RUPIAH_FROM_USD_MT = 5_000  # subsidised diesel costs more rupiah than this a litre
OUTLIER_RATIO = 5  # a dropped or doubled digit is 10; real prices differ by far less


def input_warnings(case: Case) -> list[RowProblem]:
    """Only the reader asks: prices that Analyze has scaled, say, are no one's slip."""
    checks = (
        _unusual_values,
        _odd_prices,
        _thrifty_speeds,
        _ignored_inputs,
        _odd_legs,
        _idle_scenarios,
        year_warnings,
    )
    return [problem for check in checks for problem in check(case)]


def _warning(sheet: InputSheet, row: int | None, field: str, what: str, fix: str) -> RowProblem:
    return RowProblem(sheet, row, field, what, fix, "warning")


def _unusual_values(case: Case) -> Iterator[RowProblem]:
    for sheet in (SHIPS, SPEEDS, PORTS, ROUTES, DEMAND, SERVICES, PRICE_STEPS):
        for field in sheet.fields.values():
            if field.column.usual:
                for i, row in enumerate(getattr(case, sheet.attribute)):
                    if doubt := _unusual(field.column, getattr(row, field.name)):
                        yield _warning(sheet, i, field.name, *doubt)
    for field in fields_of(Settings).values():
        if doubt := _unusual(field.column, getattr(case.settings, field.name)):
            yield _warning(SETTINGS, None, field.name, *doubt)


def _unusual(column: Column, value: float | None) -> tuple[str, str] | None:
    if not column.usual or not value or math.isnan(value):
        return None
    low, high = column.usual
    # 1,200 TEU pasted as 1.200 lands inside the usual range; only its fraction gives it away.
    part_of_a_box = "TEU" in column.header and value < 25 and value % 1
    if low <= value <= high and not part_of_a_box:
        return None
    what = f"{column.header} is {column.show(value)}, which is unusual."
    return what, f"{column.likely_meant(value)}It was used as typed; check it."


def _odd_prices(case: Case) -> Iterator[RowProblem]:
    prices = [
        (sheet, i, row.price_usd_mt)
        for sheet in (PORTS, ROUTES)
        for i, row in enumerate(getattr(case, sheet.attribute))
        if (row.price_usd_mt or 0) > 0
    ]
    typical = median(price for *_, price in prices) if prices else 0
    if typical > RUPIAH_FROM_USD_MT:
        what = f"Most prices are about USD {typical:,.0f} a ton, which no fuel costs."
        fix = "If they are in rupiah, say so in the header, such as Bunker price (Rp/L)."
        yield RowProblem(prices[0][0], prices[0][1], "price_usd_mt", what, fix)
    for sheet, i, price in prices:
        if max(price / typical, typical / price) >= OUTLIER_RATIO:
            what = f"A price of USD {price:,.0f} is far from the others (about {typical:,.0f})."
            yield _warning(sheet, i, "price_usd_mt", what, "Check for a missing or extra digit.")


def _thrifty_speeds(case: Case) -> Iterator[RowProblem]:
    for name, rows in case.rows_by(SPEEDS, "ship").items():
        typed = sorted(
            (speed.speed_kn, speed.fuel_mt_h, i)
            for i in rows
            if (speed := case.speeds[i]).fuel_mt_h is not None
        )
        for (slow_kn, slow_mt_h, _), (fast_kn, fast_mt_h, i) in pairwise(typed):
            if fast_kn > slow_kn and fast_mt_h < slow_mt_h:
                what = (
                    f"{titled('Ship', name)} burns less an hour at {figure(fast_kn)} kn "
                    f"than at {figure(slow_kn)} kn."
                )
                yield _warning(SPEEDS, i, "fuel_mt_h", what, "Check both fuel figures.")


def _ignored_inputs(case: Case) -> Iterator[RowProblem]:
    for i, ship in enumerate(case.ships):
        if case.settings.repeating and ship.on_board_mt is not None:
            what = "Fuel on board is ignored, because Opening fuel is repeating."
            yield _warning(SHIPS, i, "on_board_mt", what, "Clear it, or change that setting.")
    priced = {leg.origin for leg in case.legs if leg.price_usd_mt is not None}
    for i, port in enumerate(case.ports):
        has_terms = port.fee_usd or port.min_lift_mt or port.max_lift_mt
        if has_terms and port.bunkering and port.price_usd_mt is None and port.port not in priced:
            what = f"{port.port} has bunkering terms but no price, so it sells no fuel."
            yield _warning(PORTS, i, "price_usd_mt", what, "Type its price if it does.")


def _odd_legs(case: Case) -> Iterator[RowProblem]:
    for name, rows in case.rows_by(ROUTES, "route").items():
        home = case.legs[rows[0]].origin
        for i in rows[1:]:
            if home and case.legs[i].origin == home:
                what = f"{titled('Route', name)} is back at {home}, and sails on as the same route."
                yield _warning(ROUTES, i, "route", what, "If another route starts here, name it.")
    for i, leg in enumerate(case.legs):
        if leg.origin and leg.origin == leg.destination:
            what = f"This leg starts and ends at {leg.origin}."
            yield _warning(ROUTES, i, "destination", what, "Check its ports.")
        if leg.limit_h and (knots := leg.distance_nm / leg.limit_h) > FASTEST_KN:
            what = f"A time limit of {figure(leg.limit_h)} h asks for {knots:,.0f} kn on this leg."
            yield _warning(ROUTES, i, "limit_h", what, "Type it as a plain number of hours.")


def _idle_scenarios(case: Case) -> Iterator[RowProblem]:
    """A what-if left over from another network must not stop Optimize."""
    for i, change in enumerate(case.scenarios):
        try:
            apply_change(case, change)
        except InputError as error:
            problem = error.problems[0]
            what = f"The scenario '{change.scenario}' cannot be run. {problem.what}"
            yield _warning(SCENARIOS, i, "target", what, problem.fix)
            continue
        column = value_column(change)
        if column and isinstance(change.value, float) and (doubt := _unusual(column, change.value)):
            yield _warning(SCENARIOS, i, "value", *doubt)
