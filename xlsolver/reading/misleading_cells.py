"""Cells that we can read, but that the planner may have meant otherwise."""

import re
from collections.abc import Iterator

from xlsolver.case.case import PORTS, SHIPS
from xlsolver.problems import Problem
from xlsolver.reading.cell_reader import YES
from xlsolver.reading.cell_values import DASHES, is_blank_or_dash, name_key, name_text
from xlsolver.reading.input_table import InputTable, SheetRow

# Headers that a planner's own column, such as a freight rate or a row's sum, could have too.
_VAGUE = ("harga", "price", "jumlah", "voyage", "kuota", "produktivitas")
_OUT_OF_SERVICE = re.compile(
    r"(?:sedang |in |dry ?)?dock(?:ing)?|rusak|(?:tidak |non-?)aktif|off.?hire"
)
_INDONESIAN = re.compile(r"biaya|konsumsi|pemakaian|bbm|bahan|waktu|lama", re.IGNORECASE)


def misleading_cells(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    checks = (_vague_headers, _merged_amounts, _struck_out, _stale_formulas, _in_or_out)
    for check in checks:
        yield from check(table, rows)


def _vague_headers(table: InputTable, _: list[SheetRow]) -> Iterator[Problem]:
    for c, label in table.labels.items():
        column = label.field.column
        if column.advanced and name_key(table.heading(c)) in _VAGUE:
            what = f"This column was read as {column.header}."
            fix = f"If that is right, head it '{column.header}'; if not, rename it."
            yield table.grid.problem(table.header, c, what, fix, "warning")
        if name_key(table.heading(c)) == "frekuensi" and not label.words:
            what = "Frekuensi is read as the days between departures."
            fix = "Head it 'Frekuensi (hari)' if so; for voyages, 'Frekuensi (kali/tahun)'."
            yield table.grid.problem(table.header, c, what, fix, "warning")
        if re.search(r"\bhr\b", label.words.lower()):
            if _INDONESIAN.search(table.heading(c)):
                yield label.place.problem("'hr' may stand for hour or hari.", "Write jam or hari.")
            elif label.unit and label.unit.rupiah:
                what = "'hr' is read as hour, but in Indonesian it may stand for hari."
                yield label.place.problem(what, "Write jam or hari.", "warning")


def _merged_amounts(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    amounts = {c: label.field for c, label in table.labels.items() if label.field.column.adds_up}
    for row in rows if table.grid.copied_down else ():
        for c, field in amounts.items():
            cell = row.across.get(c)
            is_harmless = is_blank_or_dash(cell) or cell in (0, field.default)
            if (row.number, c) in table.grid.copied_down and not is_harmless:
                what = f"{field.column.title} is merged with the row above, and would count twice."
                yield table.grid.problem(row.number, c, what, "Give each row its own.")


def _struck_out(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    inputs = _input_columns(table)
    for row in rows if table.grid.struck else ():
        filled = [c for c in inputs if c in row.across]
        struck = [c for c in filled if (row.number, c) in table.grid.struck]
        if struck and (struck == filled or table.labels[struck[0]].field.column.names):
            what = "This row is struck out, but it was used like any other."
            fix = "To leave it out, delete it."
            if table.sheet is SHIPS:
                fix = "To leave the ship out, give it a Count of 0."
            yield table.grid.problem(row.number, struck[0], what, fix, "warning")
        else:
            what, fix = "This value is struck out, but it was used.", "To leave it out, clear it."
            yield from (table.grid.problem(row.number, c, what, fix, "warning") for c in struck)


def _stale_formulas(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    inputs = _input_columns(table)
    what = "The workbook says that the result of this formula may be out of date."
    fix = "Open it in Excel, press F9 to calculate, and save it."
    for row in rows if table.grid.stale else ():
        for c in inputs:
            if (row.number, c) in table.grid.formulas:
                yield table.grid.problem(row.number, c, what, fix, "warning")


def _in_or_out(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    def warning(row: SheetRow, name: str, what: str, fix: str) -> Problem:
        return table.grid.problem(row.number, table.columns[name], what, fix, "warning")

    if table.sheet is SHIPS:
        for row in rows:
            if name_text(row.cells.get("count")) in DASHES:
                what = "A dash counts as blank, so there is one such ship."
                yield warning(row, "count", what, "Type 0 if there is none, or else 1.")
            if (
                _OUT_OF_SERVICE.fullmatch(name_key(row.cells.get("note")))
                and row.cells.get("count") != 0
            ):
                what = "A note does not take a ship out of service."
                yield warning(row, "note", what, "To leave the ship out, give it a Count of 0.")
    elif table.sheet is PORTS:
        any_yes = any(name_key(row.cells.get("bunkering")) in YES for row in rows)
        for row in rows:
            switch, price = row.cells.get("bunkering"), row.cells.get("price_usd_mt")
            if is_blank_or_dash(price) or price == 0:
                continue
            if name_text(switch) in DASHES:
                what = "A dash counts as blank, so this port sells fuel."
                yield warning(row, "bunkering", what, "Type yes or no.")
            elif switch is None and any_yes:
                what = "Other ports say yes here, but a blank means yes too: this port sells fuel."
                yield warning(row, "bunkering", what, "Type yes or no.")


def _input_columns(table: InputTable) -> list[int]:
    return sorted(c for c, label in table.labels.items() if label.field.name != "note")
