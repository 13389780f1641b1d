"""What a copy of the inputs keeps beside the case, and what it would lose."""

from collections.abc import Iterator, Sequence

from xlsolver.case.case import SETTINGS
from xlsolver.case.source import Record
from xlsolver.problems import Problem
from xlsolver.reading.grid import Cell, DateValue
from xlsolver.reading.input_table import InputTable, SheetRow
from xlsolver.words import listed

OwnValue = str | float | bool | None
OwnColumns = dict[str, list[tuple[str, list[OwnValue]]]]
OUR_SETTING_NOTES = ("Default", "What it does")


def own_columns(table: InputTable, records: Sequence[Record]) -> list[tuple[str, list[OwnValue]]]:
    """The planner's other columns, with a value for each record."""
    return [
        (header, [_own_value(table.grid.get(record.source.row - 1, c)) for record in records])
        for c, header in table.other_columns.items()
    ]


def losses(table: InputTable, rows: list[SheetRow]) -> Iterator[Problem]:
    """Notes on what a sheet written from the case would not have."""
    grid, data = table.grid, {row.number for row in rows}
    formulas = sorted(at for at in grid.formulas if at[0] in data)
    if formulas:
        cells = listed(grid.place(*at).cell for at in formulas)
        yield grid.problem(
            *formulas[0], f"Only the values of the formulas in {cells} are kept.", "", "note"
        )
    skipped = [
        row.number
        for row in table.filled_rows
        if row.number not in data
        and row.number not in table.subheaders
        and not table.is_group_heading(row)
    ]
    if skipped:
        numbers = listed(str(number + 1) for number in skipped)
        what = f"Titles, totals and notes are not kept. See row {numbers}."
        yield grid.problem(skipped[0], 0, what, "", "note")
    kept = {*table.labels, *table.unit_columns}
    kept |= {
        c
        for c, header in table.other_columns.items()
        if table.sheet is not SETTINGS or header in OUR_SETTING_NOTES
    }
    for c in sorted({c for row in rows for c in row.across} - kept):
        yield grid.problem(table.header, c, "This column is not kept.", "", "note")


def _own_value(cell: Cell | None) -> OwnValue:
    if isinstance(cell, DateValue):
        return cell.text
    return cell if isinstance(cell, str | float | bool) else None
