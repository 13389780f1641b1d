"""What-ifs: a case changed as a row of the Scenarios sheet says."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from pydantic import ValidationError

from xlsolver.case import derive
from xlsolver.case.case import Case, with_settings
from xlsolver.case.columns import Column, Field, Frozen, fields_of
from xlsolver.case.rows import PRICE, PriceStepRow, ScenarioRow
from xlsolver.case.settings import Settings
from xlsolver.problems import InputError, Problem
from xlsolver.words import fold, suggestion

Row = TypeVar("Row", bound=Frozen)
_PERCENTAGE = replace(fields_of(PriceStepRow)["change"].column, title="The change")
_DOCKED = Column("Ships in dock", "", limits=(1, 2_000))


def apply_change(case: Case, row: ScenarioRow) -> Case:
    """The changed case. Raises InputError if the row does not fit it."""
    ports = [port.port for port in case.ports]
    match row.change:
        case "Port price":
            port, price = _target(row, "port", ports), _number(row, PRICE)
            return case.model_copy(
                update={
                    "ports": _set(case.ports, "port", port, price_usd_mt=price, bunkering=True),
                    "legs": _set(case.legs, "origin", port, price_usd_mt=None),
                }
            )
        case "Port out of fuel":
            port = _target(row, "port", ports)
            return case.model_copy(
                update={"ports": _set(case.ports, "port", port, bunkering=False)}
            )
        case "Ship in dock":
            counts = {ship.ship: ship.count for ship in case.ships}
            ship = _target(row, "ship", counts)
            docked = 1 if row.value is None else round(_number(row, _DOCKED))
            ships = _set(case.ships, "ship", ship, count=max(0, counts[ship] - docked))
            return case.model_copy(update={"ships": ships})
        case "Loads change":
            route = row.target and _target(row, "route", (leg.route for leg in case.legs))
            factor = 1 + _number(row, _PERCENTAGE)
            legs = _scale(case.legs, "load_teu", factor, lambda leg: route in (None, leg.route))
            demand = _scale(case.demand, "teu", factor, lambda cargo: route in (None, cargo.route))
            return case.model_copy(update={"legs": legs, "demand": demand})
        case "Prices change":
            change = _number(row, _PERCENTAGE)
            return with_prices_changed(case, change, row.target and _target(row, "port", ports))
        case "Setting":
            return _with_setting(case, row)
    return case  # the reader has refused this row's Change


def value_column(row: ScenarioRow) -> Column | None:
    """What the Value of a row that fits its case stands for."""
    if row.change == "Setting":
        return _setting(row).column
    return PRICE if row.change == "Port price" else _PERCENTAGE if row.is_percentage else None


def with_prices_changed(case: Case, change: float, port: str | None = None) -> Case:
    """Bunker prices moved by a share, with the holding cost kept at its base value."""
    factor = 1 + change
    ports = _scale(case.ports, "price_usd_mt", factor, lambda row: port in (None, row.port))
    legs = _scale(case.legs, "price_usd_mt", factor, lambda row: port in (None, row.origin))
    held = with_settings(case, holding_usd_mt_h=derive.holding_usd_mt_h(case))
    return held.model_copy(update={"ports": ports, "legs": legs})


def _setting(row: ScenarioRow) -> Field:
    fields = {
        label: field
        for field in fields_of(Settings).values()
        for label in (field.column.header, field.column.title, *field.column.aliases)
    }
    return fields[_target(row, "setting", fields)]


def _with_setting(case: Case, row: ScenarioRow) -> Case:
    field = _setting(row)
    if field.name == "idr_per_usd":
        what = "Rupiah figures are converted once, as the workbook is read."
        raise InputError(Problem(what, "Use Prices change for a move in the exchange rate."))
    value = fold(row.value) if isinstance(row.value, str) else row.value
    try:
        checked = Settings.model_validate({} if value is None else {field.name: value})
    except ValidationError:
        what = f"{field.column.header} must be {field.column.allowed}."
        raise InputError(Problem(what, "Correct the Value.")) from None
    return with_settings(case, **{field.name: getattr(checked, field.name)})


def _target(row: ScenarioRow, thing: str, names: Iterable[str]) -> str:
    known = {fold(name): name for name in names}
    if row.target is None:
        raise InputError(Problem(f"It names no {thing}.", "Fill in Applies to."))
    if fold(row.target) not in known:
        hint = suggestion(row.target, known.values())
        what = f"There is no {thing} '{row.target}'."
        raise InputError(Problem(what, f"{hint}Correct the row, or delete it."))
    return known[fold(row.target)]


def _number(row: ScenarioRow, column: Column) -> float:
    low, high = column.limits or (0, 0)
    if not isinstance(row.value, int | float) or not low <= row.value <= high:
        raise InputError(Problem(f"{row.change} needs a Value of {column.allowed}.", "Correct it."))
    return row.value


def _set(rows: Iterable[Row], key: str, name: str, **values: object) -> tuple[Row, ...]:
    return tuple(
        row.model_copy(update=values) if getattr(row, key) == name else row for row in rows
    )


def _scale(
    rows: Iterable[Row], field: str, factor: float, applies: Callable[[Row], bool]
) -> tuple[Row, ...]:
    return tuple(
        row.model_copy(update={field: getattr(row, field) * factor})
        if applies(row) and getattr(row, field) is not None
        else row
        for row in rows
    )
