"""The table on an input sheet: its rows, and which column holds which field."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from xlsolver.case.case import InputSheet
from xlsolver.case.columns import Thing
from xlsolver.case.settings import SETTING_GROUPS
from xlsolver.problems import Problem
from xlsolver.reading.cell_values import is_blank, name_key, name_text
from xlsolver.reading.grid import Cell, Grid
from xlsolver.reading.labels import Label

_GROUPS = {name_key(heading) for heading in SETTING_GROUPS}


@dataclass(slots=True)
class SheetRow:
    number: int
    cells: dict[str, Cell]  # by field; blanks are left out
    across: dict[int, Cell]  # the whole row of the sheet, by column, likewise

    @property
    def inputs(self) -> dict[str, Cell]:
        return {name: cell for name, cell in self.cells.items() if name != "note"}


class InputCell(NamedTuple):
    """The value for one field of one record, and where it stood."""

    value: Cell | None
    label: Label
    row: int
    column: int


class RecordCells(NamedTuple):
    row: int  # of the sheet; one row may give several records
    cells: dict[str, InputCell]


class Layout:
    """How a table's rows become records. This is the usual way: one row, one record."""

    supplies: tuple[str, ...] = ()  # fields that have no column of their own

    def is_data(self, row: SheetRow) -> bool:
        """Whether a row is surely data, for a reason that only the layout knows."""
        return False

    def records(
        self, table: "InputTable", rows: list[SheetRow], problems: list[Problem]
    ) -> Iterator[RecordCells]:
        return (RecordCells(row.number, table.cells(row)) for row in rows)


@dataclass
class InputTable:
    sheet: InputSheet
    grid: Grid
    header: int
    columns: dict[str, int] = field(default_factory=dict)  # each field's, or its first
    labels: dict[int, Label] = field(default_factory=dict)  # of every column that is read
    unit_columns: set[int] = field(default_factory=set)  # that give the units of another
    subheaders: list[int] = field(default_factory=list)  # rows of units or column numbers
    layout: Layout = field(default_factory=Layout)

    def read_column(self, column: int, label: Label) -> None:
        self.labels[column] = replace(label, place=self.grid.place(self.header, column))
        self.columns.setdefault(label.field.name, column)

    def leave_column(self, name: str) -> None:
        """Stop reading a field's column, if it has one."""
        if name in self.columns:
            del self.labels[self.columns.pop(name)]

    def row(self, number: int) -> SheetRow:
        cells = sorted(self.grid.rows.get(number, {}).items())
        across = {c: cell for c, cell in cells if not is_blank(cell)}
        by_field = {name: across[c] for name, c in self.columns.items() if c in across}
        return SheetRow(number, by_field, across)

    @cached_property
    def filled_rows(self) -> list[SheetRow]:
        """Above the header and below it."""
        rows = (self.row(number) for number in sorted(self.grid.rows) if number != self.header)
        return [row for row in rows if row.across]

    @cached_property
    def named(self) -> dict[str, Thing]:
        """The fields that name a ship, a port or the like, and which."""
        fields = self.sheet.fields.items()
        return {name: field.column.names for name, field in fields if field.column.names}

    def cell(self, row: SheetRow, column: int) -> InputCell:
        return InputCell(row.across.get(column), self.labels[column], row.number, column)

    def cells(self, row: SheetRow) -> dict[str, InputCell]:
        return {
            name: InputCell(row.cells.get(name), self.labels[c], row.number, c)
            for name, c in self.columns.items()
        }

    def margin(self, row: SheetRow) -> list[Cell]:
        """The cells to the left of the table, where rows are numbered or labelled."""
        return [cell for c, cell in row.across.items() if c < min(self.labels)]

    def is_group_heading(self, row: SheetRow) -> bool:
        """One of those that our own Settings sheet is arranged under."""
        return "value" not in row.cells and name_key(row.cells.get("setting")) in _GROUPS

    def heading(self, column: int) -> str:
        return name_text(self.grid.get(self.header, column)) or ""

    @property
    def other_columns(self) -> dict[int, str]:
        """The planner's own columns, by their headers."""
        return {
            c: self.heading(c)
            for c in sorted(self.grid.rows.get(self.header, ()))
            if self.heading(c) and c not in self.labels and c not in self.unit_columns
        }
