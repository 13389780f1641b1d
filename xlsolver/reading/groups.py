"""Give a row the name above it, where a name is plainly written once for a group of rows."""

from itertools import pairwise

from xlsolver.case.case import DEMAND, ROUTES, SPEEDS
from xlsolver.reading.cell_values import name_key
from xlsolver.reading.input_table import InputTable, SheetRow
from xlsolver.reading.rotation_layout import Rotations

_GROUPED_BY = {ROUTES: "route", DEMAND: "route", SPEEDS: "ship"}
_DITTO = ("sda", "sda.", "s.d.a.", "idem", "ditto", "-do-", '"', "\u3003")


def fill_names_down(table: InputTable, rows: list[SheetRow]) -> None:
    """A row in any doubt is left without a name, and so is refused."""
    if (field := _GROUPED_BY.get(table.sheet)) is None or isinstance(table.layout, Rotations):
        return
    for above, row in pairwise(rows):
        if field in above.cells and name_key(row.cells.get(field)) in _DITTO:
            row.cells[field] = above.cells[field]
    written = [name_key(row.cells[field]) for row in rows if field in row.cells]
    written_once = len(written) == len(set(written))
    first: SheetRow | None = None
    for before, row in zip([None, *rows], rows, strict=False):
        if field in row.cells:
            if first is None or name_key(first.cells[field]) != name_key(row.cells[field]):
                first = row
        elif first and before:
            follows_on = written_once and _adjoins(table, before, row)
            if follows_on or (table.sheet is ROUTES and not _closes_loop(first, before)):
                row.cells[field] = first.cells[field]
            else:
                first = None


def _adjoins(table: InputTable, before: SheetRow, row: SheetRow) -> bool:
    """With no gap, and no label of its own, such as 'Minimum', beside the table."""

    def labels(of: SheetRow) -> set[str]:
        return {cell for cell in table.margin(of) if isinstance(cell, str) and len(cell) > 2}

    return row.number == before.number + 1 and labels(row) <= labels(before)


def _closes_loop(first: SheetRow, last: SheetRow) -> bool:
    """With one row a call, the loop closes where the first port is written again."""
    end = last.cells.get("destination", None if last is first else last.cells.get("origin"))
    return name_key(end) == name_key(first.cells.get("origin"))
