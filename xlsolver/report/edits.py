"""The inputs as a workbook remembers them, and what the planner has edited since.

They are stored by key, never by label: a sheet's attribute, the names that identify a row, and a
field's name. A field that is not stored has its default, so a new one is never an edit.
"""

import hashlib
import json
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from xlsolver.case.case import INPUT_SHEETS, Case, InputSheet
from xlsolver.case.columns import Field
from xlsolver.case.source import Record
from xlsolver.case.units import Rates
from xlsolver.words import counted, figure, titled

NAMED_ROWS = 3


class Typed(NamedTuple):
    """A figure that was typed in another unit than its column's own."""

    ours: float
    typed: float
    unit: str


Stored = bool | float | str | Typed
Records = dict[str, dict[str, dict[str, Stored]]]  # by sheet, row and field

# The fields that tell a sheet's rows apart, and how such a row is named in a sentence.
_ROWS = {
    "ships": (("ship",), "{ship}"),
    "speeds": (("ship", "speed_kn"), "{ship} at {speed_kn} kn"),
    "ports": (("port",), "{port}"),
    "legs": (("route", "origin", "destination"), "{route}, {origin} to {destination}"),
    "demand": (("route", "origin", "destination"), "{route} cargo, {origin} to {destination}"),
    "services": (("route",), "{route}"),
    "settings": ((), "Settings"),
    "scenarios": (("scenario",), "{scenario}"),
    "price_steps": (("change",), "{change}"),
}


def records_of(case: Case) -> Records:
    records: Records = {}
    for sheet in INPUT_SHEETS:
        identity, rates = _ROWS[sheet.attribute][0], case.settings.rates
        fields = [name for name in sheet.record_fields if name not in (*identity, "note")]
        records[sheet.attribute] = {
            key: {
                name: _stored(row, name, rates) for name in fields if getattr(row, name) is not None
            }
            for key, row in keyed_rows(case, sheet)
        }
    return records


def keyed_rows(case: Case, sheet: InputSheet) -> Iterator[tuple[str, Record]]:
    """A key is the row's names and how many rows so far have had them, with tabs between."""
    fields, seen = sheet.record_fields, dict[str, int]()
    for row in case.records(sheet):
        identity = _ROWS[sheet.attribute][0]
        names = "".join(f"{fields[name].column.show(getattr(row, name))}\t" for name in identity)
        seen[names] = seen.get(names, 0) + 1
        yield f"{names}{seen[names]}", row


def _stored(row: Record, name: str, rates: Rates) -> Stored:
    value, unit = getattr(row, name), row.source.units.get(name)
    if unit and unit.converted and isinstance(value, float) and name in row.model_fields_set:
        return Typed(value, unit.to_typed(value, rates), unit.name)
    return value if isinstance(value, bool | int | float) else str(value)


def edits_between(before: Records, after: Records) -> Iterator[str]:
    """One sentence for each edit."""
    for sheet in INPUT_SHEETS:
        old_rows, rows = before.get(sheet.attribute, {}), after[sheet.attribute]
        for sentence, these, others in (
            ("Added to {sheet}: {rows} ({names}).", rows, old_rows),
            ("Removed from {sheet}: {rows} ({names}).", old_rows, rows),
        ):
            if keys := [key for key in these if key not in others]:
                names = [_row_name(sheet, key) for key in keys[:NAMED_ROWS]]
                some = "; ".join(names + ["..."] * (len(keys) > NAMED_ROWS))
                yield sentence.format(sheet=sheet.name, rows=counted(len(keys), "row"), names=some)
        for key in rows:
            if key in old_rows and rows[key] != old_rows[key]:
                for name, field in sheet.record_fields.items():
                    old, new = (side[key].get(name, field.default) for side in (old_rows, rows))
                    if not _same(old, new):
                        yield _edit(_row_name(sheet, key), field, old, new)


def _same(old: object, new: object) -> bool:
    """A price in rupiah is not edited when only the exchange rate is."""
    if isinstance(old, Typed) and isinstance(new, Typed) and old.unit == new.unit:
        old, new = old.typed, new.typed
    old, new = _ours(old), _ours(new)
    if isinstance(old, int | float) and isinstance(new, int | float):
        return math.isclose(old, new, rel_tol=1e-9)  # format 1 kept ten digits
    return old == new


def _ours(value: object) -> object:
    return value.ours if isinstance(value, Typed) else value


def _edit(row: str, field: Field, old: object, new: object) -> str:
    column = field.column
    units = [v.unit if isinstance(v, Typed) else column.unit for v in (old, new) if v is not None]
    was, now = (figure(v.typed) if isinstance(v, Typed) else column.show(v) for v in (old, new))
    if units[0] != units[-1]:
        return f"{row}: {column.title} changed from {was} {units[0]} to {now} {units[-1]}."
    return f"{row}: {replace(column, unit=units[0]).header} changed from {was} to {now}."


def _row_name(sheet: InputSheet, key: str) -> str:
    identity, pattern = _ROWS[sheet.attribute]
    *names, repeat = key.split("\t")
    if len(names) != len(identity):  # a row known only from a format-1 memory
        return key
    parts = {
        field: titled(field.capitalize(), name) if field in ("ship", "route") else name
        for field, name in zip(identity, names, strict=True)
    }
    return pattern.format(**parts) + ("" if repeat == "1" else f" ({repeat})")


def digest(records: Records) -> str:
    """The same for the same inputs, whichever fields a release has."""
    essence = []
    for sheet in INPUT_SHEETS:
        fields = sheet.record_fields
        for key, row in records.get(sheet.attribute, {}).items():
            values = {
                name: fields[name].column.show(_ours(value))
                for name, value in row.items()
                if name in fields and not _same(value, fields[name].default)
            }
            essence.append((sheet.attribute, key, values))
    return hashlib.sha256(json.dumps(essence, sort_keys=True).encode()).hexdigest()
