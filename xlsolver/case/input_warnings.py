"""Inputs that are legal but look like slips. All but one are warnings."""

import math
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from xlsolver.case.case import (
    INPUT_SHEETS,
    PORTS,
    ROUTES,
    SCENARIOS,
    SETTINGS,
    SHIPS,
    SPEEDS,
    Case,
    InputSheet,
    RowProblem,
)
from xlsolver.case.columns import Column
from xlsolver.case.distances import distance_warnings
from xlsolver.case.input_errors import first_of_each_cell
from xlsolver.case.scenarios import scenario_problems, value_column
from xlsolver.case.source import Record
from xlsolver.case.typed import in_unit, to_type
from xlsolver.case.year_checks import year_warnings
from xlsolver.words import figure, titled

FASTEST_KN = 40
RUPIAH_FROM_USD_MT = 5_000  # subsidised diesel costs more rupiah than this a litre
OUTLIER_RATIO = 5  # a dropped or doubled digit is 10; real prices differ by far less


def input_warnings(case: Case) -> list[RowProblem]:
    """Only the reader asks: prices that Analyze has scaled, say, are no one's slip."""
    checks = (
        _odd_prices,
        _unusual_values,
        _thrifty_speeds,
        _ignored_inputs,
        _odd_legs,
        _idle_scenarios,
        year_warnings,
        distance_warnings,
    )
    return first_of_each_cell(problem for check in checks for problem in check(case))


def _warning(sheet: InputSheet, row: int | None, field: str, what: str, fix: str) -> RowProblem:
    return RowProblem(sheet, row, field, what, fix, "warning")


def _unusual_values(case: Case) -> Iterator[RowProblem]:
    for sheet in INPUT_SHEETS:
        for name, field in sheet.record_fields.items():
            if field.column.usual:
                for i, record in enumerate(case.records(sheet)):
                    if message := _unusual(case, record, name, field.column):
                        yield _warning(sheet, None if sheet is SETTINGS else i, name, *message)


def _unusual(case: Case, record: Record, name: str, column: Column) -> tuple[str, str] | None:
    value = getattr(record, name)
    if not column.usual or not isinstance(value, float) or not value or math.isnan(value):
        return None
    low, high = column.usual
    if low <= value <= high and not column.is_part_of_a_box(value):
        return None
    if unit := record.source.units.get(name):
        rates = case.settings.rates
        column, value = in_unit(column, unit, rates), unit.to_typed(value, rates)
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
        sheet, i, _ = prices[0]
        about, unit = to_type(case, sheet, i, "price_usd_mt", typical)
        what = f"Most prices are about {about:,.0f} {unit}, which no fuel costs."
        fix = "Check the header. If they are in rupiah a litre, it is Bunker price (Rp/L)."
        yield RowProblem(sheet, i, "price_usd_mt", what, fix)
    for sheet, i, price in prices:
        if max(price / typical, typical / price) >= OUTLIER_RATIO:
            typed, unit = to_type(case, sheet, i, "price_usd_mt", price)
            about, _ = to_type(case, sheet, i, "price_usd_mt", typical)
            what = f"A price of {figure(typed)} {unit} is far from the others (about {about:,.0f})."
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
    priced = {leg.origin for leg in case.legs if leg.price_usd_mt}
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
        if leg.limit_h and (knots := (leg.distance_nm or 0) / leg.limit_h) > FASTEST_KN:
            what = f"A time limit of {figure(leg.limit_h)} h asks for {knots:,.0f} kn on this leg."
            yield _warning(ROUTES, i, "limit_h", what, "Type it as a plain number of hours.")


def _idle_scenarios(case: Case) -> Iterator[RowProblem]:
    """A what-if left over from another network must not stop Optimize."""
    unusable = set()
    for i, field, problem in scenario_problems(case):
        unusable.add(i)
        what = f"The scenario '{case.scenarios[i].scenario}' cannot be run. {problem.what}"
        yield _warning(SCENARIOS, i, field, what, problem.fix)
    for i, change in enumerate(case.scenarios):
        column = None if i in unusable else value_column(change)
        if column and (message := _unusual(case, change, "value", column)):
            yield _warning(SCENARIOS, i, "value", *message)
