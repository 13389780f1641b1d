"""A sheet as plain values. A closed file and an open workbook both become these first."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache

from xlsolver.case.case import INPUT_SHEETS, InputSheet
from xlsolver.case.source import Place
from xlsolver.problems import InputError, Level, Problem
from xlsolver.reading.number_formats import GENERAL, NumberFormat, number_format
from xlsolver.reading.numerals import DecimalMark
from xlsolver.words import fold

MAX_COLUMNS = 256  # cells further right are not read
MAX_CELLS = 1_500_000
SPARE_ROWS = 1_000  # for titles, totals and notes

STATE_SHEET = "xlsolver"
FORMAT_VERSION = 2
FORMAT_CELL = (1, 1)
BACK_LINK = "\u2039 Dashboard"  # in column A, in the last row of the band above an input table
_EPOCH = datetime(1899, 12, 30)
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")


@dataclass(frozen=True)
class ErrorValue:
    code: str


@dataclass(frozen=True)
class DateValue:
    """A date or a time. Its text starts as 2026-03-07 does, if it is one that exists."""

    text: str = ""

    @classmethod
    def of(cls, when: datetime) -> "DateValue":
        return cls(f"{when:%Y-%m-%d %H:%M}".removesuffix(" 00:00"))

    @classmethod
    def of_serial(cls, days: float, from_1904: bool = False) -> "DateValue":
        """From the number that Excel keeps."""
        try:
            return cls.of(_EPOCH + timedelta(seconds=round((days + 1462 * from_1904) * 86_400)))
        except (OverflowError, ValueError):
            return cls(str(days))


@dataclass(frozen=True)
class UnsavedFormula:
    """A formula that was saved without its result."""


Cell = str | float | bool | ErrorValue | DateValue | UnsavedFormula
RowColumn = tuple[int, int]


def column_letters(column: int) -> str:
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def address(row: int, column: int) -> str:
    """A1 for (0, 0)."""
    return f"{column_letters(column)}{row + 1}"


def position(address: str) -> tuple[int, int]:
    """(0, 0) for A1."""
    match = _ADDRESS.fullmatch(address)
    if not match:
        raise ValueError(address)
    return int(match[2]) - 1, _column_of(match[1])


@cache
def _column_of(letters: str) -> int:
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1


def corners(reference: str) -> tuple[int, int, int, int]:
    """Top, left, bottom and right of A1 or A1:B2."""
    first, _, last = reference.partition(":")
    return (*position(first), *position(last or first))


def input_sheet_named(name: str) -> InputSheet | None:
    for sheet in INPUT_SHEETS:
        if fold(name) in map(fold, (sheet.name, *sheet.aliases)):
            return sheet
    return None


def is_read(sheet_name: str) -> bool:
    """Other sheets are the planner's own, and only their names reach the reader."""
    return sheet_name == STATE_SHEET or input_sheet_named(sheet_name) is not None


@dataclass
class Grid:
    """The filled cells of one sheet, by row and column counted from 0.

    Give it all values first, and then the formats, strike-through and merges of ranges.
    """

    name: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    formats: dict[RowColumn, NumberFormat] = field(default_factory=dict)  # that say something
    struck: set[RowColumn] = field(default_factory=set)
    formulas: set[RowColumn] = field(default_factory=set)  # known of closed files only
    stale: bool = False  # the results of its formulas may be out of date
    decimal_marks: set[DecimalMark] = field(default_factory=set)  # that a CSV file was saved with
    notes: list[Problem] = field(default_factory=list)  # on how its file was read
    copied_down: set[RowColumn] = field(default_factory=set)  # from the top of a merged range
    spans: dict[RowColumn, int] = field(default_factory=dict)  # a merged range's last column

    def __post_init__(self) -> None:
        sheet = input_sheet_named(self.name)
        self._max_rows = (sheet.max_rows if sheet else 0) + SPARE_ROWS
        self._cells = 0

    @classmethod
    def of(cls, name: str, rows: Iterable[Sequence[Cell | None]]) -> "Grid":
        grid = cls(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                grid.put(r, c, value)
        return grid

    def get(self, row: int, column: int) -> Cell | None:
        return self.rows.get(row, {}).get(column)

    def put(self, row: int, column: int, value: Cell | None) -> None:
        """Refuses as soon as the sheet passes a limit, so that memory stays bounded."""
        if value is None or value == "" or column >= MAX_COLUMNS:
            return
        self.rows.setdefault(row, {})[column] = value
        self._cells += 1
        if len(self.rows) > self._max_rows:
            raise self.past_the_limit(row, f"{self._max_rows - SPARE_ROWS:,} rows")
        if self._cells > MAX_CELLS:
            raise self.past_the_limit(row, f"{MAX_CELLS:,} filled cells")

    def set_format(self, top: int, left: int, bottom: int, right: int, code: str) -> None:
        """The number format of a range. A number shown as a date or a time becomes one."""
        shown = number_format(code)
        if shown is GENERAL:
            return
        for r, c in self._filled(top, left, bottom, right):
            if isinstance(value := self.rows[r][c], float):
                if shown.is_date:
                    self.rows[r][c] = DateValue.of_serial(value)
                else:
                    self.formats[r, c] = shown

    def strike(self, top: int, left: int, bottom: int, right: int) -> None:
        """A range whose text is struck through."""
        self.struck.update(self._filled(top, left, bottom, right))

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """A merged range shows its first value beside every row, and hides any others."""
        for r, c in self._filled(top, left, bottom, right):
            if (r, c) != (top, left):
                del self.rows[r][c]
        if (value := self.get(top, left)) is None:
            return
        for r in self._rows_between(top, bottom):
            if right > left:
                self.spans[r, left] = right
            if r > top and self.rows[r]:
                self.put(r, left, value)
                self.copied_down.add((r, left))
                if (top, left) in self.formats:
                    self.formats[r, left] = self.formats[top, left]

    def place(self, row: int, column: int) -> Place:
        return Place(self.name, address(row, column))

    def problem(
        self, row: int, column: int, what: str, fix: str, level: Level = "error"
    ) -> Problem:
        return self.place(row, column).problem(what, fix, level)

    def require_at_most(self, most: int, rows: Sequence[int]) -> None:
        if len(rows) > most:
            raise self.past_the_limit(rows[most], f"{most:,} rows")

    def past_the_limit(self, row: int, limit: str) -> InputError:
        fix = "Move other data to another sheet, or split the network."
        return InputError(self.problem(row, 0, f"The sheet is past the limit of {limit}.", fix))

    def _rows_between(self, top: int, bottom: int) -> list[int]:
        if bottom - top > len(self.rows):
            return [r for r in self.rows if top <= r <= bottom]
        return [r for r in range(top, bottom + 1) if r in self.rows]

    def _filled(self, top: int, left: int, bottom: int, right: int) -> list[RowColumn]:
        rows = self._rows_between(top, bottom)
        return [(r, c) for r in rows for c in self.rows[r] if left <= c <= right]
