"""From a written unit to a column's own, by their dimensions."""

import math
from collections import Counter
from dataclasses import replace

from xlsolver.case.columns import Column, Kind
from xlsolver.case.units import Unit
from xlsolver.reading.unit_names import PERCENT, Measure, WrittenUnit, parse_unit

_FAMILIES = {
    **dict.fromkeys(("usd", "idr", "other money"), "money"),
    **dict.fromkeys(("mass", "volume", "other volume"), "fuel"),
    "calendar": "time",
    "other distance": "distance",
}
_EXAMPLES = {"money": "Rp", "fuel": "kL", "time": "day", "distance": "km", "cargo": "FEU"}


def our_unit(column: Column) -> WrittenUnit:
    unit = parse_unit(column.unit or column.implied_unit)
    assert unit is not None, column
    return unit


def conversion(column: Column, written: WrittenUnit) -> Unit | None:
    """None if the unit is not one for this column, or stops short, as Rp does for a price."""
    ours = our_unit(column)
    if not written or (column.kind is Kind.SHARE and written == WrittenUnit(PERCENT)):
        return Unit(column.unit)
    theirs = _filled_in(column, written)
    powers = _powers(theirs)
    powers.subtract(_powers(ours))
    rupiah = is_money(ours) and ours.top != theirs.top and (powers["idr"], powers["usd"]) == (1, -1)
    if rupiah:
        powers["idr"] = powers["usd"] = 0
    density_power = powers["volume"] if _is_fuel(column) and abs(powers["volume"]) == 1 else 0
    powers["volume"] -= density_power
    powers["mass"] += density_power
    if any(powers.values()) or (theirs.scale != 1 and not written.top):
        return None
    size = _size(theirs) / _size(ours)
    if theirs == ours:
        return Unit(column.unit)
    return Unit(theirs.name, 1 if math.isclose(size, 1) else size, rupiah, density_power)


def could_describe(column: Column, written: WrittenUnit) -> bool:
    """Whether the unit, or this part of one, is of the column's sort: money for a time, say."""
    ours = our_unit(column)
    if written.top == PERCENT:
        return column.kind is Kind.SHARE
    if written and conversion(column, written):
        return True
    if not written.top and not written.per:
        return is_money(ours)
    return (not written.top or _family(written.top) == _family(ours.top)) and (
        not written.per or sorted(map(_family, written.per)) == sorted(map(_family, ours.per))
    )


def is_money(unit: WrittenUnit) -> bool:
    return _family(unit.top) == "money"


def example_units(column: Column) -> list[str]:
    """The column's own unit, and another that it may be given in."""
    ours = our_unit(column)
    other = "/".join(_EXAMPLES.get(_family(m), m.name) for m in (ours.top, *ours.per) if m)
    unit = conversion(column, parse_unit(other) or ours)
    name = column.unit or column.implied_unit or "plain numbers"
    return [name, unit.name] if unit and unit.converted else [name]


def _filled_in(column: Column, written: WrittenUnit) -> WrittenUnit:
    """With what goes without saying: 'per day' is in our money, and dues are for each call."""
    ours = our_unit(column)
    per = tuple(measure for measure in written.per if measure.dimension != column.for_each)
    if column.implied_unit and not written.per:
        per = ours.per
    return replace(written, top=written.top or ours.top, per=per)


def _is_fuel(column: Column) -> bool:
    """Only fuel has our density: not deadweight, CO2, or the density itself."""
    return ("MT" in column.unit) != ("kL" in column.unit)


def _family(measure: Measure | None) -> str:
    return _FAMILIES.get(measure.dimension, measure.dimension) if measure else ""


def _powers(unit: WrittenUnit) -> Counter[str]:
    powers = Counter([unit.top.dimension] if unit.top else [])
    powers.subtract(measure.dimension for measure in unit.per)
    knots = powers.pop("speed", 0)
    powers.update(distance=knots, time=-knots)
    return powers


def _size(unit: WrittenUnit) -> float:
    top = unit.top.size if unit.top else 1
    return unit.scale * top / math.prod(measure.size for measure in unit.per)
