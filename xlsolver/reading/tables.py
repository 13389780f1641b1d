"""Find the table on a sheet: its header row, and which column holds which field."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from xlsolver.case.case import PRICE_STEPS, SCENARIOS, SETTINGS, InputSheet
from xlsolver.case.columns import Kind
from xlsolver.problems import Problem
from xlsolver.reading.grid import BACK_LINK, Cell, Grid, address
from xlsolver.reading.labels import Label, recognise, resembles
from xlsolver.reading.units import looks_like_unit, unit_of
from xlsolver.words import listed, tidy

MAX_TITLE_ROWS = 100


@dataclass
class Row:
    number: int
    cells: dict[str, Cell]  # by field; blanks are left out
    across: dict[int, Cell]  # the whole row of the sheet, by column, likewise

    @property
    def inputs(self) -> dict[str, Cell]:
        return {name: cell for name, cell in self.cells.items() if name != "note"}


@dataclass
class Table:
    sheet: InputSheet
    grid: Grid
    header: int
    columns: dict[str, int]
    labels: dict[str, Label]

    def row(self, number: int) -> Row:
        across = {
            c: cell for c, cell in sorted(self.grid.rows[number].items()) if not _is_blank(cell)
        }
        return Row(
            number, {name: across[c] for name, c in self.columns.items() if c in across}, across
        )

    @cached_property
    def filled_rows(self) -> list[Row]:
        """Above the header and below it."""
        rows = (self.row(number) for number in sorted(self.grid.rows) if number != self.header)
        return [row for row in rows if row.across]

    def margin(self, row: Row) -> list[Cell]:
        """The cells to the left of the table, where rows are numbered or labelled."""
        return [cell for c, cell in row.across.items() if c < min(self.columns.values())]

    @property
    def other_columns(self) -> dict[int, str]:
        """The planner's own columns, by their headers."""
        return {
            c: tidy(cell)
            for c, cell in sorted(self.grid.rows[self.header].items())
            if isinstance(cell, str) and tidy(cell) and c not in self.columns.values()
        }


def _is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not tidy(cell)


def find_table(sheet: InputSheet, grid: Grid, problems: list[Problem]) -> Table | None:
    for r in [r for r, cells in grid.rows.items() if cells.get(0) == BACK_LINK][:1]:
        grid = replace(grid, rows={n: row for n, row in grid.rows.items() if n not in (r - 1, r)})
    candidates = {
        r: {c: label for c, cell in grid.rows[r].items() if (label := recognise(cell, sheet.row))}
        for r in sorted(grid.rows)[:MAX_TITLE_ROWS]
    }
    if not candidates and (sheet is SETTINGS or not sheet.required):
        return None
    header = max(
        candidates, key=lambda r: len({x.field.name for x in candidates[r].values()}), default=0
    )
    required = [field for field in sheet.fields.values() if field.required]
    table = Table(sheet, grid, header, {}, {})
    found = list(_choose_columns(table, candidates.get(header, {})))

    if sheet in (SCENARIOS, PRICE_STEPS) and any(f.name not in table.columns for f in required):
        headers = listed(field.column.header for field in required)
        what = f"This sheet is ignored, because it lacks the columns {headers}."
        problems.append(grid.problem(header, 0, what, "Add them if Analyze should use it.", "note"))
        return None
    if not table.columns:
        headers = listed(field.column.header for field in required)
        what = "No header row was found."
        problems.append(grid.problem(header, 0, what, f"Put {headers} above the data."))
        return None
    problems += [*found, *_missing_columns(table)]
    return table


def _choose_columns(table: Table, labels: dict[int, Label]) -> Iterator[Problem]:
    """Where two headers fit one field, take the plainly better one or refuse."""

    def rank(label: Label) -> tuple[bool, bool]:
        return label.by_alias, label.unit is None

    grid, header = table.grid, table.header
    for c, label in sorted(labels.items(), key=lambda item: (rank(item[1]), item[0])):
        name, title = label.field.name, label.field.column.title
        if name not in table.columns:
            label = _with_unit_nearby(label, grid.get(header + 1, c), grid.get(header - 1, c))
            table.columns[name], table.labels[name] = c, label
            if label.unit is None:
                yield grid.problem(header, c, *label.unit_refusal)
        elif name != "note":
            first = address(header, table.columns[name])
            if rank(label) == rank(table.labels[name]):
                what = f"This column and the one at {first} both give {title}."
                yield grid.problem(header, c, what, "Rename or delete one of them.")
            else:
                what = f"This column is ignored: {title} is read from the one at {first}."
                yield grid.problem(header, c, what, "Rename it if that is right.", "warning")


def _with_unit_nearby(label: Label, *cells: Cell | None) -> Label:
    """A header of two rows gives its unit in the cell below or above."""
    if label.field.column.kind is Kind.NUMBER:
        for cell in filter(looks_like_unit, cells):
            written = str(cell).strip(" ()[]")
            if not (label.written_unit and label.unit and label.unit.agrees_with(written)):
                unit = None if label.written_unit else unit_of(label.field.column, written)
                label = replace(label, unit=unit, written_unit=written)
    return label


def _missing_columns(table: Table) -> Iterator[Problem]:
    grid, header = table.grid, table.header
    missing = {
        n: f for n, f in table.sheet.fields.items() if n not in table.columns and n != "note"
    }
    for c, text in table.other_columns.items():
        if field := resembles(text, missing.values()):
            del missing[field.name]
            fix = f"If it is meant as '{field.column.header}', rename it so."
            if field.required:
                what = f"There is no column '{field.column.header}', only '{text}'."
                yield grid.problem(header, c, what, fix)
            else:
                yield grid.problem(header, c, f"The column '{text}' is ignored.", fix, "warning")
    for field in missing.values():
        if field.required:
            what = f"There is no column '{field.column.header}'."
            yield grid.problem(header, min(table.columns.values()), what, "Add it to this row.")
