"""What-ifs: a case changed as the rows of one scenario say, as if the planner had typed them.

The order of the rows never matters. They are applied kind by kind, in the order of `_CHANGES`,
and two rows that put different values in one cell are refused.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from xlsolver.case import derive
from xlsolver.case.case import Case, with_settings
from xlsolver.case.columns import Column, Field, fields_of
from xlsolver.case.rows import PRICE, ChangeKind, PriceStepRow, ScenarioRow
from xlsolver.case.settings import Settings
from xlsolver.case.typed import AnyRecord, with_rates
from xlsolver.case.units import Rates
from xlsolver.problems import InputError, Problem
from xlsolver.words import fold, suggestion

_PERCENTAGE = replace(fields_of(PriceStepRow)["change"].column, title="The change")
_DOCKED = Column("Ships in dock", "", limits=(1, 2_000))
_OF_FUEL_SUPPLY: set[ChangeKind] = {"Prices change", "Port price", "Port out of fuel"}


def apply_scenario(case: Case, name: str) -> Case:
    """The case with one scenario's changes. Raises InputError if a row does not fit it."""
    if problems := [problem for _, _, problem in scenario_problems(case, name)]:
        raise InputError(problems)
    rows = {i: row for i, row in enumerate(case.scenarios) if row.scenario == name}
    changed = case
    for i in sorted(rows, key=lambda i: _turn(rows[i])):
        # From the changed case, because a new exchange rate also converts a Value in rupiah.
        changed = _CHANGES[rows[i].change](changed, changed.scenarios[i])
    if all(row.change in _OF_FUEL_SUPPLY for row in rows.values()):
        return _with_holding_cost_of(case, changed)
    return changed


def scenario_problems(case: Case, name: str | None = None) -> Iterator[tuple[int, str, Problem]]:
    """Rows that cannot be run, of one scenario or of all: the row, its field, and why."""
    typed: dict[tuple[str, ...], object] = {}
    for i, row in enumerate(case.scenarios):
        if name not in (None, row.scenario) or row.change not in _CHANGES:
            continue
        try:
            _CHANGES[row.change](case, row)
        except InputError as error:
            yield i, "target", error.problems[0]
            continue
        if row.change in ("Setting", "Port price"):
            is_setting = row.change == "Setting"
            cell = _setting(row).column.title if is_setting else _port(case, row)
            value = _setting_value(row) if is_setting else row.value
            if typed.setdefault((row.scenario, row.change, cell), value) != value:
                what = f"It gives {cell} two different values."
                yield i, "value", Problem(what, "Keep one of the rows.")


def value_column(row: ScenarioRow) -> Column | None:
    """What the Value of a row that fits its case stands for."""
    if row.change == "Setting":
        return _setting(row).column
    return PRICE if row.change == "Port price" else _PERCENTAGE if row.is_percentage else None


def with_prices_changed(case: Case, change: float) -> Case:
    """One price step: every bunker price moved by a share."""
    return _with_holding_cost_of(case, _with_prices_scaled(case, 1 + change, None))


def _turn(row: ScenarioRow) -> tuple[int, bool, str]:
    """Rates go first, as they convert what was typed. Values are sorted for equal rounding."""
    is_rate = row.change == "Setting" and _setting(row).name in Rates._fields
    return list(_CHANGES).index(row.change), not is_rate, str(row.value)


def _with_holding_cost_of(base: Case, changed: Case) -> Case:
    """A derived holding cost follows the mean price, so even an unused port would move it."""
    return with_settings(changed, holding_usd_mt_h=derive.holding_usd_mt_h(base))


def _with_prices_scaled(case: Case, factor: float, port: str | None) -> Case:
    """Quota prices are set by the state, not the market, and stay as they are."""
    ports = _scale(case.ports, "price_usd_mt", factor, lambda row: port in (None, row.port))
    legs = _scale(case.legs, "price_usd_mt", factor, lambda row: port in (None, row.origin))
    return case.model_copy(update={"ports": ports, "legs": legs})


def _change_setting(case: Case, row: ScenarioRow) -> Case:
    name = _setting(row).name
    change = with_rates if name in Rates._fields else with_settings
    return change(case, **{name: _setting_value(row)})


def _change_prices(case: Case, row: ScenarioRow) -> Case:
    return _with_prices_scaled(case, 1 + _number(row, _PERCENTAGE), row.target and _port(case, row))


def _set_port_price(case: Case, row: ScenarioRow) -> Case:
    port, price = _port(case, row), _number(row, PRICE)
    ports = _set(case.ports, "port", port, price_usd_mt=price, bunkering=True)
    # A call's own price gives way, but one of 0 still means that the call sells none.
    legs = tuple(
        leg.model_copy(update={"price_usd_mt": None})
        if leg.origin == port and leg.price_usd_mt
        else leg
        for leg in case.legs
    )
    return case.model_copy(update={"ports": ports, "legs": legs})


def _close_port(case: Case, row: ScenarioRow) -> Case:
    ports = _set(case.ports, "port", _port(case, row), bunkering=False)
    return case.model_copy(update={"ports": ports})


def _dock_ships(case: Case, row: ScenarioRow) -> Case:
    counts = {ship.ship: ship.count for ship in case.ships}
    ship = _target(row, "ship", counts)
    docked = min(counts[ship], 1 if row.value is None else round(_number(row, _DOCKED)))
    ships = _set(case.ships, "ship", ship, count=counts[ship] - docked)
    in_dock = tuple(sorted([*case.docked, *[ship] * docked]))
    return case.model_copy(update={"ships": ships, "docked": in_dock})


def _change_loads(case: Case, row: ScenarioRow) -> Case:
    route = row.target and _target(row, "route", (leg.route for leg in case.legs))
    factor = 1 + _number(row, _PERCENTAGE)
    legs = _scale(case.legs, "load_teu", factor, lambda leg: route in (None, leg.route))
    demand = case.demand
    for field in ("teu", "teu_year"):
        demand = _scale(demand, field, factor, lambda cargo: route in (None, cargo.route))
    return case.model_copy(update={"legs": legs, "demand": demand})


# A later kind has the last word: a named price is not scaled, and a closed port stays closed.
_CHANGES: dict[ChangeKind, Callable[[Case, ScenarioRow], Case]] = {
    "Setting": _change_setting,
    "Prices change": _change_prices,
    "Port price": _set_port_price,
    "Port out of fuel": _close_port,
    "Ship in dock": _dock_ships,
    "Loads change": _change_loads,
}


def _setting(row: ScenarioRow) -> Field:
    fields = {
        label: field
        for field in fields_of(Settings).values()
        for label in (field.column.header, field.column.title, *field.column.aliases)
    }
    return fields[_target(row, "setting", fields)]


def _setting_value(row: ScenarioRow) -> Any:
    field = _setting(row)
    value = field.column.spelled(row.value)
    try:
        checked = Settings.model_validate({} if value is None else {field.name: value})
    except ValidationError:
        what = f"{field.column.header} must be {field.column.allowed}."
        raise InputError(Problem(what, "Correct the Value.")) from None
    return getattr(checked, field.name)


def _port(case: Case, row: ScenarioRow) -> str:
    return _target(row, "port", (port.port for port in case.ports))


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


def _set(rows: Iterable[AnyRecord], key: str, name: str, **values: object) -> tuple[AnyRecord, ...]:
    return tuple(
        row.model_copy(update=values) if getattr(row, key) == name else row for row in rows
    )


def _scale(
    rows: Iterable[AnyRecord], field: str, factor: float, applies: Callable[[AnyRecord], bool]
) -> tuple[AnyRecord, ...]:
    return tuple(
        row.model_copy(update={field: getattr(row, field) * factor})
        if applies(row) and getattr(row, field) is not None
        else row
        for row in rows
    )
