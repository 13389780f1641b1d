"""Grids -> a Case. The button, the command line and the worksheet functions all come here."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlsolver.case.case import INPUT_SHEETS, SETTINGS, Case, InputSheet
from xlsolver.case.columns import Kind
from xlsolver.case.input_errors import input_errors
from xlsolver.case.input_warnings import input_warnings
from xlsolver.case.source import Place, Record, Source
from xlsolver.problems import InputError, Problem
from xlsolver.reading.book_file import read_book
from xlsolver.reading.cell_values import CellReader, name_text
from xlsolver.reading.data_rows import data_rows, mentions_in
from xlsolver.reading.grid import (
    FORMAT_CELL,
    FORMAT_VERSION,
    STATE_SHEET,
    DateValue,
    Grid,
    address,
    column_letters,
    input_sheet_named,
)
from xlsolver.reading.numerals import decimal_marks
from xlsolver.reading.records import Entry, needs_rate, read_record, typed_units
from xlsolver.reading.settings_sheet import Overrides, SettingsReader
from xlsolver.reading.surroundings import surroundings
from xlsolver.reading.tables import Row, Table, find_table
from xlsolver.words import fold, nearest

MAX_PROBLEMS_OF_A_LEVEL = 500
OwnColumns = dict[str, list[tuple[str, list[str | float | bool | None]]]]


@dataclass(frozen=True)
class Reading:
    case: Case
    problems: tuple[Problem, ...]  # warnings, and the rows that were skipped
    own_columns: OwnColumns  # by sheet: the planner's other columns, row for row


def read_case(path: str | os.PathLike[str], settings: Overrides | None = None) -> Case:
    """The case in an .xlsx or .xlsm workbook, or a folder of CSV files, which is left unchanged.

    `settings` overrides the Settings sheet, by the names used there. Raises InputError with
    every problem and its cell.
    """
    return read(read_book(Path(path)), settings).case


def read(grids: Sequence[Grid], overrides: Overrides | None = None) -> Reading:
    for grid in grids:
        if grid.name == STATE_SHEET:
            require_known_format(grid.get(*FORMAT_CELL))
    return _Reader(grids).read(overrides or {})


def require_known_format(version: object) -> None:
    if isinstance(version, float) and version > FORMAT_VERSION:
        what = (
            f"This workbook was made by a newer xlsolver: it has format {version:g}, and this "
            f"one reads up to format {FORMAT_VERSION}."
        )
        raise InputError(Problem(what, "Update xlsolver on this computer."))


def input_grids(grids: Sequence[Grid]) -> dict[InputSheet, list[Grid]]:
    """The sheets that go by each input's names, the English name first."""
    found: dict[InputSheet, list[Grid]] = {sheet: [] for sheet in INPUT_SHEETS}
    for grid in grids:
        if sheet := input_sheet_named(grid.name):
            at = 0 if fold(grid.name) == fold(sheet.name) else len(grids)
            found[sheet].insert(at, grid)
    return found


class _Reader:
    def __init__(self, grids: Sequence[Grid]) -> None:
        self.problems: list[Problem] = []
        self.tables = {
            sheet: table
            for sheet, grid in self._choose_sheets(grids)
            if (table := find_table(sheet, grid, self.problems))
        }
        mentions = mentions_in(self.tables.values())
        self.rows = {
            sheet: data_rows(table, mentions, self.problems) for sheet, table in self.tables.items()
        }
        for sheet, table in self.tables.items():
            self.problems += surroundings(table, self.rows[sheet])
        self.settings = SettingsReader(self.problems)
        self._spellings: dict[tuple[str, str], str] = {}

    def read(self, overrides: Overrides) -> Reading:
        if SETTINGS in self.tables:
            self.settings.add_rows(self.tables[SETTINGS], self.rows[SETTINGS])
        self.settings.add_overrides(overrides)
        settings, cells = self.settings.read(CellReader(frozenset(decimal_marks(self._texts()))))
        records: dict[str, Any] = {
            sheet.attribute: self._records(sheet, cells) if sheet in self.tables else ()
            for sheet in INPUT_SHEETS
            if sheet is not SETTINGS
        }
        case = Case.model_construct(settings=settings, **records)
        headers = {sheet.attribute: self._header(table) for sheet, table in self.tables.items()}
        case.read_from(Source(elsewhere=headers))

        refused = {problem.where for problem in self.problems if problem.level == "error"}
        for unplaced in (*input_errors(case), *input_warnings(case)):
            problem = case.locate(unplaced)
            is_read = unplaced.sheet in self.tables or unplaced.sheet is SETTINGS
            if is_read and problem.where not in refused:
                self.problems.append(problem)
        problems = _ordered(self.problems)
        if any(problem.level == "error" for problem in problems):
            raise InputError(problems)
        return Reading(case, problems, self._own_columns())

    def _choose_sheets(self, grids: Sequence[Grid]) -> Iterator[tuple[InputSheet, Grid]]:
        unread = [grid.name for grid in grids if not input_sheet_named(grid.name)]
        for sheet, found in input_grids(grids).items():
            for extra in found[1:]:
                what = f"This sheet is ignored: {sheet.name} is read from '{found[0].name}'."
                self.problems.append(extra.problem(0, 0, what, "Rename one of them.", "warning"))
            if found:
                yield sheet, found[0]
                continue
            near = nearest(sheet.name, unread, cutoff=0.75)
            hint = f"If '{near}' is meant to be it, rename it." if near else ""
            if sheet.required:
                fix = hint or f"Add it, with a row for {sheet.one_row_is}."
                self.problems.append(Problem(f"There is no sheet named {sheet.name}.", fix))
            elif near:
                what = f"The sheet '{near}' is ignored; there is none named {sheet.name}."
                self.problems.append(Problem(what, hint, level="warning"))

    def _texts(self) -> Iterator[str]:
        """Text in the cells that hold numbers: the evidence for how numbers are spelled."""
        for sheet, rows in self.rows.items():
            for row in rows:
                for name, cell in row.cells.items():
                    kind = sheet.fields[name].column.kind
                    if isinstance(cell, str) and kind not in (Kind.NAME, Kind.TEXT):
                        yield cell

    def _records(self, sheet: InputSheet, cells: CellReader) -> tuple[Record, ...]:
        table, rows = self.tables[sheet], self.rows[sheet]
        for name, label in table.labels.items():
            if (refusal := needs_rate(label, cells)) and any(name in row.cells for row in rows):
                self.problems.append(
                    table.grid.problem(table.header, table.columns[name], *refusal)
                )
        columns = sorted(table.columns.items(), key=lambda item: item[1])
        letters = {name: column_letters(c) for name, c in columns}
        units = typed_units(table.labels)
        return tuple(
            self._record(table, row, cells).read_from(
                Source(table.grid.name, row.number + 1, letters, {}, units)
            )
            for row in rows
        )

    def _record(self, table: Table, row: Row, cells: CellReader) -> Record:
        def refuse(name: str, what: str, fix: str) -> None:
            self.problems.append(table.grid.problem(row.number, table.columns[name], what, fix))

        entries = {}
        for name, label in table.labels.items():
            cell, thing = row.cells.get(name), label.field.column.names
            if thing and (text := name_text(cell)):
                # Each sheet that defines names comes before those that use them.
                cell = self._spellings.setdefault((thing, fold(text)), text)
            entries[name] = Entry(label, cell)
        return read_record(table.sheet.row, entries, cells, refuse)

    def _header(self, table: Table) -> Place:
        return Place(table.grid.name, address(table.header, min(table.columns.values())))

    def _own_columns(self) -> OwnColumns:
        def plain(table: Table, row: Row, column: int) -> str | float | bool | None:
            cell = table.grid.get(row.number, column)
            if isinstance(cell, DateValue):
                return cell.text
            return cell if isinstance(cell, str | float | bool) else None

        return {
            sheet.name: [
                (header, [plain(table, row, column) for row in self.rows[sheet]])
                for column, header in table.other_columns.items()
            ]
            for sheet, table in self.tables.items()
            if sheet is not SETTINGS
        }


def _ordered(problems: list[Problem]) -> tuple[Problem, ...]:
    """Errors, then warnings, then notes; of each, no more than anyone would read."""
    ordered: list[Problem] = []
    for level in ("error", "warning", "note"):
        found = list(dict.fromkeys(problem for problem in problems if problem.level == level))
        ordered += found[:MAX_PROBLEMS_OF_A_LEVEL]
        if (more := len(found) - MAX_PROBLEMS_OF_A_LEVEL) > 0:
            ordered.append(Problem(f"There are {more:,} more like these.", level=level))
    return tuple(ordered)
