"""What lies around a table, and suggests that we are about to misread it or miss part of it."""

from collections.abc import Iterator
from itertools import product

from xlsolver.case.case import ROUTES, SERVICES, SETTINGS
from xlsolver.case.columns import Kind, fields_of
from xlsolver.case.settings import Settings
from xlsolver.problems import Problem
from xlsolver.reading import numerals
from xlsolver.reading.cell_values import DASHES, name_key
from xlsolver.reading.grid import Cell
from xlsolver.reading.labels import recognise
from xlsolver.reading.tables import Row, Table
from xlsolver.reading.units import looks_like_unit, unit_of

# Headers that a planner's own column, such as a freight rate or a row's sum, could have too.
_VAGUE = ("harga", "price", "jumlah")
_UNIT_COLUMNS = ("satuan", "unit", "units")
_CHOICES = {choice for field in fields_of(Settings).values() for choice in field.column.choices}


def surroundings(table: Table, rows: list[Row]) -> Iterator[Problem]:
    yield from _second_table(table)
    yield from _unheaded_columns(table, rows)
    yield from _doubtful_headers(table)
    yield from _unit_columns(table, rows)
    yield from _doubtful_cells(table, rows)


def _second_table(table: Table) -> Iterator[Problem]:
    required = {name for name, field in table.sheet.fields.items() if field.required}
    for row in table.filled_rows:
        beside = {c: cell for c, cell in row.across.items() if c not in table.columns.values()}
        if 1 < len(required) <= len(beside):
            labels = {c: x for c, cell in beside.items() if (x := recognise(cell, table.sheet.row))}
            if required <= {label.field.name for label in labels.values()}:
                what = f"A second {table.sheet.name} table starts here; a sheet may have only one."
                fix = "Put its rows under the first, or move it to another sheet."
                yield table.grid.problem(row.number, min(labels), what, fix)


def _unheaded_columns(table: Table, rows: list[Row]) -> Iterator[Problem]:
    def is_value(cell: Cell | None) -> bool:
        if isinstance(cell, str):
            return bool(numerals.parse(cell)) or name_key(cell) in _CHOICES
        return isinstance(cell, float)

    headed = table.row(table.header).across
    for c in range(min(headed) + 1, max(headed) + 2):
        if c not in headed and any(is_value(row.across.get(c)) for row in rows):
            what = "This column holds values but has no header, so it is ignored."
            yield _warning(table, table.header, c, what, "Give it a header, or move the values.")


def _doubtful_headers(table: Table) -> Iterator[Problem]:
    for name, c in table.columns.items():
        column = table.sheet.fields[name].column
        if column.advanced and name_key(table.grid.get(table.header, c)) in _VAGUE:
            what = f"This column was read as {column.header}."
            fix = f"If that is right, head it '{column.header}'; if not, rename it."
            yield _warning(table, table.header, c, what, fix)
    for c, text in table.other_columns.items():
        label = recognise(text, SERVICES.row)
        if table.sheet is ROUTES and label and label.field.name not in ("route", "note"):
            fix = f"If it should bind the plan, give {label.field.column.header} on Services."
            yield _warning(table, table.header, c, f"The column '{text}' is ignored.", fix)


def _unit_columns(table: Table, rows: list[Row]) -> Iterator[Problem]:
    """A column of units, row by row, must agree with a header, or with the row's setting."""
    is_settings = table.sheet is SETTINGS
    columns = [c for c, text in table.other_columns.items() if name_key(text) in _UNIT_COLUMNS]
    for c, row in product(columns, rows):
        setting = recognise(row.cells.get("setting"), Settings)
        labels = filter(None, [setting] if is_settings else table.labels.values())
        numbers = [label for label in labels if label.field.column.kind is Kind.NUMBER]
        written = name_key(cell := row.across.get(c))
        agrees = any(unit_of(label.field.column, written) == label.unit for label in numbers)
        if numbers and looks_like_unit(cell) and not agrees:
            what = f"The unit '{cell}' is not one that this row is read in."
            fix = "A unit counts only in the header, or in a setting's name."
            yield table.grid.problem(
                row.number, c, what, fix, "warning" if is_settings else "error"
            )


def _doubtful_cells(table: Table, rows: list[Row]) -> Iterator[Problem]:
    for row in rows:
        if (
            row.cells.get("bunkering") in DASHES
            and row.cells.get("price_usd_mt", "-") not in DASHES
        ):
            what = "A dash counts as blank, so this port sells fuel."
            yield _warning(table, row.number, table.columns["bunkering"], what, "Type yes or no.")
        if "teu" in row.cells and (row.number, table.columns["teu"]) in table.grid.copied_down:
            what = "This cargo's TEU is merged with the row above, and would count twice."
            yield table.grid.problem(
                row.number, table.columns["teu"], what, "Give each row its own."
            )


def _warning(table: Table, row: int, column: int, what: str, fix: str) -> Problem:
    return table.grid.problem(row, column, what, fix, "warning")
