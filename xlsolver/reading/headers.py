"""Find the header of the table on a sheet, and the field that each of its columns holds."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from xlsolver.case.case import ROUTES, InputSheet
from xlsolver.case.columns import Field
from xlsolver.problems import Problem
from xlsolver.reading.cell_values import is_blank
from xlsolver.reading.conversions import could_describe
from xlsolver.reading.grid import BACK_LINK, SPARE_ROWS, Cell, Grid, address
from xlsolver.reading.input_table import InputTable
from xlsolver.reading.labels import Label, recognise, resembles
from xlsolver.reading.unit_names import named_unit, plain, unit_in

ROWS_TO_A_BETTER_HEADER = 100
_GRADE_OR_YEAR = re.compile(r" (?:hsd|mfo|mdo|mgo|v?lsfo|(?:bio)?solar|b[2-5][05]|20\d\d)\b")


def find_table(sheet: InputSheet, grid: Grid, left_alone: Collection[str] = ()) -> InputTable:
    """The table under the row that names the most fields. It has no columns if none does."""
    grid = _without_band(grid)
    header = _best_row(sheet, grid)
    header += _has_titles_below(sheet, grid, header)
    table = InputTable(sheet, grid, header)
    labels = _labels(sheet, grid, header)
    # Where two headers fit one field, the plainly better one is read.
    for c, label in sorted(labels.items(), key=lambda item: (_rank(item[1]), item[0])):
        if label.field.name not in (*table.columns, *left_alone):
            table.read_column(c, label)
    _complete_from_next_rows(table, left_alone)
    _complete_from_qualified(table)
    table.columns = dict(sorted(table.columns.items(), key=lambda item: item[1]))
    return table


def missing_fields(table: InputTable) -> list[Field]:
    present = (*table.columns, *table.layout.supplies, "note")
    return [field for name, field in table.sheet.fields.items() if name not in present]


def header_errors(table: InputTable) -> Iterator[Problem]:
    """Columns that are there twice, and required ones that are not there."""
    grid, header = table.grid, table.header
    others = table.other_columns
    for c, text in others.items():
        label = recognise(text, table.sheet.row)
        if label is None or label.field.name == "note" or label.field.name not in table.columns:
            continue
        first = table.columns[label.field.name]
        chosen = recognise(table.heading(first), table.sheet.row)
        if chosen and _rank(chosen) == _rank(label):
            title = label.field.column.title
            what = f"This column and the one at {address(header, first)} both give {title}."
            yield grid.problem(header, c, what, "Rename or delete one of them.")
    missing = missing_fields(table)
    if table.sheet is ROUTES and not {"origin", "destination"} & table.columns.keys():
        what = "There are no columns 'From' and 'To'."
        fix = "Add them; or a column 'Port', with one row a call; or one of whole rotations."
        yield grid.problem(header, min(table.labels), what, fix)
        return
    for field in missing:
        name = field.column.header
        near = next((c for c, text in others.items() if _is_near(text, field, missing)), None)
        # Estimates must not take the place of distances that were typed under a wrong heading.
        if near is not None and (field.is_needed or field.name == "distance_nm"):
            what = f"There is no column '{name}', only '{others[near]}'."
            yield grid.problem(header, near, what, f"If it is meant as '{name}', rename it so.")
        elif field.is_needed:
            what = f"There is no column '{name}'."
            yield grid.problem(header, min(table.labels), what, "Add it to this row.")


def _is_near(heading: str, field: Field, missing: list[Field]) -> bool:
    unit = named_unit(heading)
    is_told_by_unit = field.name in ("distance_nm", "fuel_mt_h")
    return (
        bool(is_told_by_unit and unit and could_describe(field.column, unit))
        or resembles(heading, missing) is field
    )


def cell_over(grid: Grid, row: int, column: int) -> tuple[int, Cell | None]:
    """The first column and the value of the cell that shows at a place, merged across or not."""
    left = next((c for c in range(column) if grid.spans.get((row, c), c) >= column), column)
    return left, grid.get(row, left)


def _without_band(grid: Grid) -> Grid:
    """Our own workbook has a button, the total and a link in two rows above each table."""
    link = next((r for r, cells in grid.rows.items() if cells.get(0) == BACK_LINK), None)
    if link is None:
        return grid
    return replace(grid, rows={r: row for r, row in grid.rows.items() if r not in (link - 1, link)})


def _best_row(sheet: InputSheet, grid: Grid) -> int:
    required = {name for name, field in sheet.fields.items() if field.required}
    best, best_score, rows_left = 0, (0, 0), SPARE_ROWS
    for r in sorted(grid.rows):
        names = {label.field.name for label in _labels(sheet, grid, r).values()}
        if required <= names:
            rows_left = min(rows_left, ROWS_TO_A_BETTER_HEADER)
        # A title may be one of our words, but a header has other cells beside it.
        score = (len(names), int(len(grid.rows[r]) > 1))
        if names and score > best_score:
            best, best_score = r, score
        if (rows_left := rows_left - 1) < 0:
            break
    return best


def _has_titles_below(sheet: InputSheet, grid: Grid, row: int) -> bool:
    """Such as Asal and Tujuan, under Pelabuhan."""
    upper, lower = (
        {x.field.name for x in _labels(sheet, grid, r).values()} for r in (row, row + 1)
    )
    return any(sheet.fields[name].required for name in lower - upper)


def _labels(sheet: InputSheet, grid: Grid, row: int) -> dict[int, Label]:
    cells = grid.rows.get(row, {}).items()
    return {c: label for c, cell in cells if (label := recognise(cell, sheet.row))}


def _rank(label: Label) -> tuple[bool, bool, bool]:
    return label.by_alias, label.unit is None, label.converts


def _complete_from_next_rows(table: InputTable, left_alone: Collection[str]) -> None:
    """A header of two rows may have a title in the upper row only, or split over both."""
    grid, header = table.grid, table.header
    if not table.columns:
        return
    for c in sorted({*grid.rows.get(header - 1, ()), *grid.rows[header]} - table.labels.keys()):
        left, above = cell_over(grid, header - 1, c)
        own = grid.get(header, c)
        if not isinstance(above, str) or ((header - 1, left) in grid.spans and own is None):
            continue
        if own is None or is_blank(own) or unit_in(own):
            label = recognise(above, table.sheet.row)
        else:
            label = recognise(f"{above.partition('(')[0]} {own}", table.sheet.row)
        if label and label.field.name not in (*table.columns, *left_alone):
            table.read_column(c, label)


def _complete_from_qualified(table: InputTable) -> None:
    """Harga HSD or Harga 2027 is the price, where it is needed and no other column could be."""
    labels = {
        c: recognise(_GRADE_OR_YEAR.sub("", plain(heading)), table.sheet.row)
        for c, heading in table.other_columns.items()
    }
    for field in missing_fields(table):
        fitting = [(c, label) for c, label in labels.items() if label and label.field is field]
        if field.is_needed and len(fitting) == 1:
            table.read_column(*fitting[0])
