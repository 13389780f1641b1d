"""Grids -> a Case. The button, the command line and the worksheet functions all come here."""

import math
import os
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlsolver.case.case import INPUT_SHEETS, PORTS, SETTINGS, Case, InputSheet, RowProblem
from xlsolver.case.input_errors import input_errors
from xlsolver.case.input_warnings import input_warnings
from xlsolver.case.source import Source
from xlsolver.problems import InputError, Problem
from xlsolver.reading.book_file import read_book
from xlsolver.reading.carried_over import OwnColumns, losses, own_columns
from xlsolver.reading.cell_values import name_key
from xlsolver.reading.conversion_notes import conversion_notes
from xlsolver.reading.data_rows import mentions_in
from xlsolver.reading.grid import (
    FORMAT_CELL,
    FORMAT_VERSION,
    STATE_SHEET,
    Grid,
    column_letters,
    input_sheet_named,
)
from xlsolver.reading.messages import column_of, digest
from xlsolver.reading.numerals import decimal_marks
from xlsolver.reading.settings_sheet import OVERRIDE, Overrides, SettingsReader
from xlsolver.reading.sheet_choice import input_grids, sheet_problems
from xlsolver.reading.sheet_reader import SheetReader, Spellings, open_table
from xlsolver.reading.title_units import units_in_titles

Columns = Collection[tuple[InputSheet, str]]  # by field


@dataclass(frozen=True)
class Reading:
    case: Case
    problems: tuple[Problem, ...]  # warnings and notes
    own_columns: OwnColumns  # by sheet: the planner's other columns, row for row
    losses: tuple[Problem, ...] = ()  # what sheets written from these would not have


def read_case(path: str | os.PathLike[str], settings: Overrides | None = None) -> Case:
    """The case in an .xlsx or .xlsm workbook or a folder of CSV files, which is left unchanged.

    `settings` overrides the Settings sheet, by the names used there. Raises InputError with
    every problem and its cell.
    """
    return read(read_book(Path(path)), settings).case


def read(grids: Sequence[Grid], overrides: Overrides | None = None) -> Reading:
    """Raises InputError with every problem and its cell."""
    version = next((grid.get(*FORMAT_CELL) for grid in grids if grid.name == STATE_SHEET), None)
    require_known_format(version)
    reader = _BookReader(grids, overrides or {})
    if version == 1:
        # A column that was the planner's own must not stop a workbook that used to work.
        if misread := reader.refused_newer_columns():
            reader = _BookReader(grids, overrides or {}, left_alone=misread)
        reader.problems += reader.newer_columns_read()
    return reader.reading()


def require_known_format(version: object) -> None:
    if isinstance(version, float) and version > FORMAT_VERSION:
        what = (
            f"This workbook was made by a newer xlsolver: it has format {version:g}, and this "
            f"one reads up to format {FORMAT_VERSION}."
        )
        raise InputError(Problem(what, "Update xlsolver on this computer."))


class _BookReader:
    def __init__(
        self, grids: Sequence[Grid], overrides: Overrides, left_alone: Columns = ()
    ) -> None:
        self.problems = [*sheet_problems(grids), *(note for grid in grids for note in grid.notes)]
        self._sheets: dict[InputSheet, SheetReader] = {}
        for sheet, named in input_grids(grids).items():
            own = [name for its_sheet, name in left_alone if its_sheet is sheet]
            if named and (table := open_table(sheet, named[0], self._ports(), own, self.problems)):
                self._sheets[sheet] = SheetReader(table, self.problems)
        mentions = mentions_in(reader.table for reader in self._sheets.values())
        for reader in self._sheets.values():
            reader.find_rows(mentions)
        self._case = self._read_case(overrides)
        self.problems += self._checks_across_cells()

    def reading(self) -> Reading:
        problems = digest(self.problems)
        if any(problem.level == "error" for problem in problems):
            raise InputError(problems)
        own = {
            sheet.name: own_columns(reader.table, self._case.records(sheet))
            for sheet, reader in self._sheets.items()
            if sheet is not SETTINGS
        }
        lost = (note for r in self._sheets.values() for note in losses(r.table, r.rows))
        return Reading(self._case, problems, own, digest(lost))

    def refused_newer_columns(self) -> Columns:
        """Those that format 1 did not have, that have an error, and are not under our title."""
        refused = {column_of(problem) for problem in self.problems if problem.level == "error"}
        return [
            (sheet, label.field.name)
            for sheet, reader in self._sheets.items()
            for c, label in reader.table.labels.items()
            if label.field.column.since_format > 1
            and reader.table.heading(c) != label.field.column.header
            and (reader.table.grid.name, column_letters(c)) in refused
        ]

    def newer_columns_read(self) -> Iterator[Problem]:
        for reader in self._sheets.values():
            table = reader.table
            for c, label in table.labels.items():
                if label.field.column.since_format > 1 and any(c in r.across for r in reader.rows):
                    what = (
                        f"The column '{table.heading(c)}' was ignored by the xlsolver that made "
                        f"this workbook, and is now read as {label.header}."
                    )
                    fix = "If it is a column of your own, rename it."
                    yield table.grid.problem(table.header, c, what, fix, "warning")

    def _ports(self) -> set[str]:
        rows = self._sheets[PORTS].table.filled_rows if PORTS in self._sheets else []
        return {name_key(row.cells.get("port")) for row in rows} - {""}

    def _read_case(self, overrides: Overrides) -> Case:
        texts = (text for reader in self._sheets.values() for text in reader.number_texts())
        settings_reader = SettingsReader(self.problems)
        if sheet_reader := self._sheets.get(SETTINGS):
            settings_reader.add_rows(sheet_reader.table, sheet_reader.rows)
        settings_reader.add_overrides(overrides)
        saved_with = (reader.table.grid.decimal_marks for reader in self._sheets.values())
        settings, cells = settings_reader.read(frozenset(decimal_marks(texts).union(*saved_with)))
        if sheet_reader:
            sheet_reader.labels = [x for x in settings_reader.labels if x.place != OVERRIDE]

        spellings: Spellings = {}
        records: dict[str, Any] = {
            sheet.attribute: reader.records(cells, spellings)
            if (reader := self._sheets.get(sheet))
            else ()
            for sheet in INPUT_SHEETS
            if sheet is not SETTINGS
        }
        for reader in self._sheets.values():
            self.problems += units_in_titles(reader.table, reader.rows, reader.labels)
            self.problems += conversion_notes(reader.labels, settings)
        headers = {
            sheet.attribute: reader.table.grid.place(reader.table.header, min(reader.table.labels))
            for sheet, reader in self._sheets.items()
        }
        case = Case.model_construct(settings=settings, **records)
        return case.read_from(Source(elsewhere=headers))

    def _checks_across_cells(self) -> list[Problem]:
        """Without what only follows from a cell or a column that is refused already."""
        case = self._case
        refused = {problem.where for problem in self.problems if problem.level == "error"}
        problems = [
            problem
            for unplaced in (*input_errors(case), *input_warnings(case))
            if unplaced.sheet in self._sheets or unplaced.sheet is SETTINGS
            if (problem := case.locate(unplaced)).where not in refused
            and not (refused and _rests_on_a_refusal(case, unplaced))
        ]
        errors = [problem for problem in (*self.problems, *problems) if problem.level == "error"]
        columns = {column_of(e) for e in errors if input_sheet_named(e.sheet) is not SETTINGS}
        return [p for p in problems if p.level == "error" or column_of(p) not in columns]


def _rests_on_a_refusal(case: Case, problem: RowProblem) -> bool:
    """A warning on a row that has an unreadable cell, or any problem with that cell itself."""
    if problem.row is None:
        return False
    values = vars(case.records(problem.sheet)[problem.row])
    suspects = [values.get(problem.field)] if problem.level == "error" else values.values()
    return any(
        value == "" or (isinstance(value, float) and math.isnan(value)) for value in suspects
    )
