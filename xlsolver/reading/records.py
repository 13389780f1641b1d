"""Cells -> one validated pydantic model, with every refusal kept."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import ValidationError

from xlsolver.case.columns import Frozen, Kind, fields_of
from xlsolver.case.units import Unit
from xlsolver.reading.cell_values import CellReader, Refusal
from xlsolver.reading.grid import Cell
from xlsolver.reading.labels import Label

Model = TypeVar("Model", bound=Frozen)
Refuse = Callable[[str, str, str], None]  # field, what is wrong, what to do


@dataclass(frozen=True)
class Entry:
    label: Label
    cell: Cell | None


def read_record(
    model: type[Model], entries: Mapping[str, Entry], reader: CellReader, refuse: Refuse
) -> Model:
    """A record, whatever is wrong: an unreadable name becomes "" and anything else NaN."""
    fields = fields_of(model)
    values: dict[str, Any] = {}
    broken = {name for name, field in fields.items() if field.required and name not in entries}
    for name, entry in entries.items():
        field, unit = fields[name], entry.label.unit
        if unit is None:
            broken.add(name)
            continue
        try:
            value = reader.value(entry.cell, field.column, unit, field.may_be_blank)
        except Refusal as refusal:
            refuse(name, *refusal.args)
            value = math.nan
        if isinstance(value, float) and math.isnan(value):
            broken.add(name)
        elif value is not None or field.required:
            values[name] = value

    try:
        record = model.model_validate(values)
        if not broken:
            return record
    except ValidationError as error:
        for detail in error.errors():
            if (name := str(detail["loc"][0])) not in broken:
                broken.add(name)
                what = str(detail.get("ctx", {}).get("error", detail["msg"]))
                refuse(name, what, _advice(entries[name].label, values[name]))
    return model.model_construct(
        **values
        | {name: "" if fields[name].column.kind is Kind.NAME else math.nan for name in broken}
    )


def _advice(label: Label, value: float) -> str:
    column = label.field.column
    if label.unit and label.unit.converted:
        return f"That is after conversion from {label.written_unit}. Check the number and the unit."
    if column.unit == "USD/MT" and value == 0:
        return "If no fuel is sold, leave the cell blank."
    return f"{column.likely_meant(value)}Correct it."


def needs_rate(label: Label, reader: CellReader) -> tuple[str, str] | None:
    if label.unit and label.unit.rupiah and reader.idr_per_usd is None:
        return (
            f"{label.field.column.title} is in rupiah, but there is no exchange rate.",
            "On Settings, give Exchange rate (IDR/USD).",
        )
    return None


def typed_units(labels: Mapping[str, Label]) -> dict[str, Unit]:
    names = {"idr": "Rp", "usd": "USD", "mt": "MT", "l": "L", "kl": "kL", "teu": "TEU"}
    return {
        name: unit.typed("/".join(names.get(part, part) for part in unit.parts))
        for name, label in labels.items()
        if (unit := label.unit) and unit.converted
    }
