"""A case in the units that its planner typed, and what follows when their rates change."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from xlsolver.case.case import INPUT_SHEETS, SETTINGS, Case, InputSheet, with_settings
from xlsolver.case.columns import Column, Field, Kind
from xlsolver.case.source import Record
from xlsolver.case.units import Rates, Unit
from xlsolver.problems import InputError, Problem

AnyRecord = TypeVar("AnyRecord", bound=Record)


@dataclass(frozen=True)
class TypedColumn:
    """A column, or one setting, with its header, ranges and values in the planner's unit."""

    field: Field
    values: list[Any]


def as_typed(case: Case, sheet: InputSheet) -> dict[str, TypedColumn]:
    """Each column of a sheet, by field. For Settings, each setting, with its one value."""
    fields, rates = sheet.record_fields, case.settings.rates
    return {name: _typed(field, case.records(sheet), rates) for name, field in fields.items()}


def to_type(
    case: Case, sheet: InputSheet, row: int | None, name: str, value: float
) -> tuple[float, str]:
    """A figure in our unit -> the number to type for it in one cell, and that cell's unit."""
    unit = case.records(sheet)[row or 0].source.units.get(name)
    if unit and not math.isnan(typed := unit.to_typed(value, case.settings.rates)):
        return typed, unit.name
    return value, sheet.record_fields[name].column.unit


def with_rates(case: Case, **rates: float | None) -> Case:
    """The case as if this `idr_per_usd` or `density_mt_kl` had been typed on Settings.

    Call it before setting any figure in USD or MT: that would be taken for a typed one.
    """
    changed = with_settings(case, **rates)
    old, new = case.settings.rates, changed.settings.rates
    sheets: dict[str, object] = {
        sheet.attribute: tuple(_converted_again(row, old, new) for row in case.records(sheet))
        for sheet in INPUT_SHEETS
        if sheet is not SETTINGS
    }
    return case.model_copy(
        update=sheets | {"settings": _converted_again(changed.settings, old, new)}
    )


def _converted_again(record: AnyRecord, old: Rates, new: Rates) -> AnyRecord:
    values = {
        name: unit.to_ours(unit.to_typed(value, old), new)
        for name, unit in record.source.units.items()
        if unit.follows_rates
        and name in record.model_fields_set
        and isinstance(value := getattr(record, name), float)
    }
    if any(map(math.isnan, values.values())):
        what = "Some figures are in rupiah, so the Exchange rate cannot be blank."
        raise InputError(Problem(what, "Give it a value."))
    return record.model_copy(update=values) if values else record


def in_unit(column: Column, unit: Unit, rates: Rates) -> Column:
    """The column with its header and ranges in another unit."""

    def span(ends: tuple[float, float] | None) -> tuple[float, float] | None:
        low, high = (float(f"{unit.to_typed(end, rates):.3g}") for end in ends or (0, 0))
        return ends and (low, high)

    return replace(column, unit=unit.name, limits=span(column.limits), usual=span(column.usual))


def _typed(field: Field, records: Sequence[Record], rates: Rates) -> TypedColumn:
    values = [getattr(record, field.name) for record in records]
    if field.column.kind is Kind.NUMBER_OR_TEXT:
        units = (record.source.units.get(field.name) for record in records)
        return TypedColumn(
            field, [_with_unit(*pair, rates) for pair in zip(values, units, strict=True)]
        )
    unit = _most_used_unit(field, records)
    if unit is None or math.isnan(unit.factor(rates)):
        return TypedColumn(field, values)

    def typed(value: Any) -> Any:
        return unit.to_typed(value, rates) if isinstance(value, int | float) else value

    field = replace(field, column=in_unit(field.column, unit, rates), default=typed(field.default))
    return TypedColumn(field, [typed(value) for value in values])


def _with_unit(value: Any, unit: Unit | None, rates: Rates) -> Any:
    """A scenario's Value has no header to hold its unit, so it is text: 15000 Rp/L."""
    if unit is None or not isinstance(value, float):
        return value
    digits = f"{unit.to_typed(value, rates):.13g}"
    could_be_thousands = len(digits.partition(".")[2]) == 3
    return f"{digits}{'0' * could_be_thousands} {unit.name}"


def _most_used_unit(field: Field, records: Sequence[Record]) -> Unit | None:
    """A column has one header, though its cells may each have named a unit."""
    if field.column.kind is not Kind.NUMBER or not records:
        return None
    filled = [record for record in records if getattr(record, field.name) is not None]
    units = Counter(record.source.units.get(field.name) for record in filled or records)
    return units.most_common(1)[0][0]
