"""Find the table on a sheet: its header row, and which column holds which field."""

from collections.abc import Iterator
from dataclasses import dataclass

from xlsolver.case.case import PRICE_STEPS, SCENARIOS, SETTINGS, InputSheet
from xlsolver.problems import Problem
from xlsolver.sheets.grid import Cell, Grid, address
from xlsolver.sheets.labels import Label, recognise, resembles
from xlsolver.words import listed, tidy

MAX_TITLE_ROWS = 100


@dataclass
class Row:
    number: int
    cells: dict[str, Cell]  # by field; blanks are left out


@dataclass
class Table:
    sheet: InputSheet
    grid: Grid
    header: int
    columns: dict[str, int]
    labels: dict[str, Label]

    def row(self, number: int) -> Row:
        cells = self.grid.rows[number]
        filled = {name: cells[c] for name, c in self.columns.items() if not is_blank(cells.get(c))}
        return Row(number, filled)

    @property
    def other_columns(self) -> dict[int, str]:
        """The planner's own columns, by their headers."""
        return {
            c: tidy(cell)
            for c, cell in sorted(self.grid.rows[self.header].items())
            if isinstance(cell, str) and tidy(cell) and c not in self.columns.values()
        }


def is_blank(cell: Cell | None) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def find_table(sheet: InputSheet, grid: Grid, problems: list[Problem]) -> Table | None:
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

    headed = {c for c, cell in grid.rows[header].items() if not is_blank(cell)}
    for c in range(min(headed) + 1, max(headed) + 2):
        if c not in headed and any(
            isinstance(cells.get(c), float) for r, cells in grid.rows.items() if r > header
        ):
            what = "This column holds numbers but has no header, so it is ignored."
            yield grid.problem(header, c, what, "Give it a header if it matters.", "warning")
