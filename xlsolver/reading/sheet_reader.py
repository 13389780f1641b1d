"""One input sheet, from its grid to its records."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import islice

from xlsolver.case.case import PRICE_STEPS, ROUTES, SCENARIOS, SETTINGS, SPEEDS, InputSheet
from xlsolver.case.source import Place, Record, Source
from xlsolver.problems import Problem
from xlsolver.reading.call_layout import use_calls
from xlsolver.reading.cell_reader import CellReader
from xlsolver.reading.cell_units import CellUnits, find_unit_columns, partly_in_another_unit
from xlsolver.reading.cell_values import name_text
from xlsolver.reading.column_units import add_units_around_header
from xlsolver.reading.data_rows import Mentions, data_rows, require_few_enough
from xlsolver.reading.grid import Grid, column_letters
from xlsolver.reading.headers import find_table, header_errors, missing_fields
from xlsolver.reading.input_table import InputCell, InputTable, SheetRow
from xlsolver.reading.labels import Label
from xlsolver.reading.misleading_cells import misleading_cells
from xlsolver.reading.records import RecordReader
from xlsolver.reading.rotation_layout import use_rotations
from xlsolver.reading.scenario_values import with_meaning
from xlsolver.reading.speed_layouts import choose_speed_layout
from xlsolver.reading.unread import unread_parts
from xlsolver.words import fold, listed

Spellings = dict[tuple[str, str], str]  # each ship's, port's and route's name as first written


def open_table(
    sheet: InputSheet,
    grid: Grid,
    ports: Collection[str],
    left_alone: Collection[str],
    problems: list[Problem],
) -> InputTable | None:
    """The sheet's table with its layout and units; None if it has none that can be read."""
    table = find_table(sheet, grid, left_alone)
    if not table.grid.rows and (sheet is SETTINGS or not sheet.required):
        return None
    headers = listed(field.column.header for field in sheet.fields.values() if field.required)
    if sheet in (SCENARIOS, PRICE_STEPS) and any(f.required for f in missing_fields(table)):
        what = f"This sheet is ignored, because it lacks the columns {headers}."
        fix = "Add them if Analyze should use it."
        problems.append(grid.problem(table.header, 0, what, fix, "note"))
        return None
    if not table.columns:
        fix = f"Put {headers} above the data."
        problems.append(grid.problem(table.header, 0, "No header row was found.", fix))
        return None
    if sheet is ROUTES and not {"origin", "destination"} <= table.columns.keys():
        if not use_rotations(table, ports):
            use_calls(table)
    elif sheet is SPEEDS:
        choose_speed_layout(table)
    problems += [*add_units_around_header(table), *header_errors(table)]
    require_few_enough(table)
    return table


@dataclass
class SheetReader:
    table: InputTable
    problems: list[Problem]
    rows: list[SheetRow] = field(default_factory=list)  # of data
    labels: list[Label] = field(default_factory=list)  # of its figures, once they are read

    def find_rows(self, mentions: Mentions) -> None:
        table = self.table
        self.rows = data_rows(table, mentions, self.problems)
        table.grid.require_at_most(table.sheet.max_rows, [row.number for row in self.rows])
        find_unit_columns(table, self.rows)
        self.problems += [*unread_parts(table, self.rows), *misleading_cells(table, self.rows)]

    def number_texts(self) -> Iterator[str]:
        """Text in the cells that hold numbers: the evidence for how numbers are spelled."""
        columns = [c for c, label in self.table.labels.items() if label.field.column.takes_numbers]
        for row in self.rows:
            yield from (cell for c in columns if isinstance(cell := row.across.get(c), str))

    def records(self, reader: CellReader, spellings: Spellings) -> tuple[Record, ...]:
        table, grid = self.table, self.table.grid
        most = table.sheet.max_rows
        all_cells = list(islice(table.layout.records(table, self.rows, self.problems), most + 1))
        grid.require_at_most(most, [cells.row for cells in all_cells])
        units = CellUnits(table, self.problems)
        record_reader = RecordReader(reader, self._place, self.problems)
        letters = {name: column_letters(c) for name, c in table.columns.items()}
        records = []
        for record_cells in all_cells:
            row, cells = units.of(
                with_meaning(record_cells) if table.sheet is SCENARIOS else record_cells
            )
            _respell(cells, spellings)
            record, typed_in = record_reader.read(table.sheet.row, cells)
            elsewhere = {
                name: self._place(cell)
                for name, cell in cells.items()
                if cell.row != row or cell.column != table.columns.get(name)
            }
            records.append(
                record.read_from(Source(grid.name, row + 1, letters, elsewhere, typed_in))
            )
        self.labels = list(record_reader.labels.values())
        if table.sheet is not SCENARIOS:
            self.problems += partly_in_another_unit(record_reader.labels)
        return tuple(records)

    def _place(self, cell: InputCell) -> Place:
        return self.table.grid.place(cell.row, cell.column)


def _respell(cells: dict[str, InputCell], spellings: Spellings) -> None:
    """Each sheet that defines names comes before those that use them."""
    for name, cell in cells.items():
        if (thing := cell.label.field.column.names) and (text := name_text(cell.value)):
            spelling = spellings.setdefault((thing, fold(text)), text)
            if spelling != cell.value:
                cells[name] = cell._replace(value=spelling)
