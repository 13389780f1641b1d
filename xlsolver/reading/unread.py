"""Say what on an input sheet was not read, and warn where it looks as if it matters."""

import re
from collections.abc import Iterator

from xlsolver.case.case import INPUT_SHEETS, PRICE_STEPS, SCENARIOS, SETTINGS
from xlsolver.case.columns import fields_of
from xlsolver.case.settings import Settings
from xlsolver.problems import Level, Problem
from xlsolver.reading import numerals
from xlsolver.reading.cell_values import name_key
from xlsolver.reading.grid import Cell, address
from xlsolver.reading.headers import missing_fields
from xlsolver.reading.input_table import InputTable, SheetRow
from xlsolver.reading.labels import recognise, resembles
from xlsolver.reading.unit_names import named_unit, plain
from xlsolver.words import listed

_CHOICES = {choice for field in fields_of(Settings).values() for choice in field.column.choices}
_PUT_IT_IN = "If it should count, put its figures in one of our columns."
_WORDS_THAT_MATTER = {
    r"status|aktif|active|availab\w*|tersedia|ketersediaan|dock\w*|kondisi|condition|in service": (
        "To take a ship out, give it a Count of 0; to switch a port off, type no under Bunkering."
    ),
    r"kedalaman|depth|lws|draft|draught|sarat": (
        "A port's limit is Maximum draft on Ports, and a ship's is Draft on Ships."
    ),
    r"harga|price|speed|kecepatan|kn|knots?|biaya|costs?|konsumsi|consumption|jarak|distance"
    r"|sewa|charter|tarif+|ongkos|trips?|voyages?|rit": _PUT_IT_IN,
}
_UNITS_THAT_MATTER = ("usd", "idr", "mass", "volume", "time", "distance", "speed")


def unread_parts(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    yield from _second_table(table)
    yield from _unheaded_columns(table, rows)
    yield from _own_columns(table, rows)


def _own_columns(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    """One message for the sheet."""
    filled = {c for row in rows for c in row.across}
    own = {c: f"'{text[:60]}'" for c, text in table.other_columns.items() if c in filled}
    advice = {c: fix for c in own if (fix := _advice(table, table.heading(c)))}
    if table.sheet is SETTINGS:
        own = {c: own[c] for c in advice}  # any others are notes
    if not own:
        return
    names = listed(own.values(), most=30)
    what = (
        f"The columns {names} are ignored." if len(own) > 1 else f"The column {names} is ignored."
    )
    if len(own) > 1:
        advice = {c: f"{own[c]} at {address(table.header, c)}: {fix}" for c, fix in advice.items()}
    fix = " ".join(list(advice.values())[:5])
    level: Level = "warning" if advice else "note"
    yield table.grid.problem(table.header, min(advice or own), what, fix, level)


def _advice(table: InputTable, heading: str) -> str:
    """What to do about a column that looks as if it matters; nothing for any other."""
    sheet = table.sheet
    label = recognise(heading, sheet.row)
    if label and label.field.name == "note":
        return ""
    is_known = label and label.field.name in table.columns
    if not is_known and (field := resembles(heading, missing_fields(table))):
        return f"If it is meant as '{field.column.header}', rename it so."
    figures = [x.field for x in table.labels.values() if x.field.column.takes_numbers]
    field = label.field if label and is_known else resembles(heading, figures)
    if field and field.name in table.columns:
        first = address(table.header, table.columns[field.name])
        return f"{field.column.title} is read from the column at {first}; check that it should be."
    if sheet in (SETTINGS, SCENARIOS, PRICE_STEPS):
        return ""
    for other in sorted(INPUT_SHEETS, key=lambda other: (other.required, other is SETTINGS)):
        if other not in (sheet, SCENARIOS, PRICE_STEPS):
            label = recognise(heading, Settings if other is SETTINGS else other.row)
            if label and label.field.name not in ("note", "title"):
                return (
                    f"If it should bind the plan, give {label.field.column.header} on {other.name}."
                )
    for words, fix in _WORDS_THAT_MATTER.items():
        if re.search(rf"\b(?:{words})\b", plain(heading)):
            return fix
    unit = named_unit(heading)
    return _PUT_IT_IN if unit and unit.top and unit.top.dimension in _UNITS_THAT_MATTER else ""


def _second_table(table: InputTable) -> Iterator[Problem]:
    required = {name for name, field in table.sheet.fields.items() if field.required}
    for row in table.filled_rows:
        if 1 < len(required) <= len(row.across) - len(row.cells):
            beside = {c: cell for c, cell in row.across.items() if c not in table.labels}
            labels = {c: x for c, cell in beside.items() if (x := recognise(cell, table.sheet.row))}
            if required <= {label.field.name for label in labels.values()}:
                what = f"A second {table.sheet.name} table starts here; a sheet may have only one."
                fix = "Put its rows under the first, or move it to another sheet."
                yield table.grid.problem(row.number, min(labels), what, fix)


def _unheaded_columns(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    def is_value(cell: Cell | None) -> bool:
        if isinstance(cell, str):
            return bool(numerals.parse(cell)) or name_key(cell) in _CHOICES
        return isinstance(cell, float)

    headed = {*table.row(table.header).across, *table.labels}
    unheaded = {c for row in rows for c in row.across} - headed - table.unit_columns
    for c in sorted(unheaded):
        is_near = min(headed) < c <= max(headed) + 1
        what = "This column holds values but has no header, so it is ignored."
        if is_near and any(is_value(row.across.get(c)) for row in rows):
            fix = "Give it a header, or move the values."
            yield table.grid.problem(table.header, c, what, fix, "warning")
        else:
            yield table.grid.problem(table.header, c, what, "", "note")
