"""A sheet as plain values. A closed file and an open workbook both become these first."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from xlsolver.case.case import INPUT_SHEETS, InputSheet
from xlsolver.problems import InputError, Level, Problem
from xlsolver.words import fold

MAX_COLUMNS = 256  # cells further right are not read
MAX_CELLS = 1_500_000
SPARE_ROWS = 1_000  # for titles, totals and notes

STATE_SHEET = "xlsolver"
FORMAT_VERSION = 1
FORMAT_CELL = (1, 1)
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")


@dataclass(frozen=True)
class ErrorValue:
    code: str


@dataclass(frozen=True)
class DateValue:
    """A date or a time. No input is one, but a planner's own column may be."""

    text: str = ""

    @classmethod
    def of(cls, when: datetime) -> "DateValue":
        return cls(f"{when:%Y-%m-%d %H:%M}".removesuffix(" 00:00"))


@dataclass(frozen=True)
class UnsavedFormula:
    """A formula that was saved without its result."""


Cell = str | float | bool | ErrorValue | DateValue | UnsavedFormula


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
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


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
    """The filled cells of one sheet, by row and column counted from 0."""

    name: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    merged: set[tuple[int, int]] = field(default_factory=set)  # filled in from the cell above

    def __post_init__(self) -> None:
        sheet = input_sheet_named(self.name)
        self._max_rows = (sheet.max_rows if sheet else 0) + SPARE_ROWS
        self._cells = 0
        self.formats: dict[tuple[int, int], str] = {}  # of numbers, where not General
        self.struck: set[tuple[int, int]] = set()
        self.stale: set[tuple[int, int]] = set()  # formulas whose results may be out of date
        self.merges: list[tuple[int, int, int, int]] = []  # top, left, bottom, right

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
        if len(self.rows) > self._max_rows or self._cells > MAX_CELLS:
            what = (
                f"The sheet is past the limit of {self._max_rows - SPARE_ROWS:,} rows "
                f"or {MAX_CELLS:,} filled cells."
            )
            fix = "Move other data to another sheet, or split the network."
            raise InputError(self.problem(row, column, what, fix))

    def set_format(self, row: int, column: int, code: str) -> None:
        """Give a cell's number format, after its value. It may hold a unit."""
        if code != "General" and isinstance(self.get(row, column), float):
            self.formats[row, column] = code

    def strike(self, row: int, column: int) -> None:
        """Mark a cell as struck through, after giving its value."""
        if self.get(row, column) is not None:
            self.struck.add((row, column))

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Give a merged range, after all values. What lies hidden under it is dropped."""
        self.merges.append((top, left, bottom, right))
        self.fill_merged(top, bottom, left)

    def fill_merged(self, top: int, bottom: int, column: int) -> None:
        """A cell merged down shows its value beside every row, so every row gets it."""
        for row in [row for row in range(top + 1, bottom + 1) if row in self.rows]:
            self.put(row, column, self.get(top, column))
            self.merged.add((row, column))

    def problem(
        self, row: int, column: int, what: str, fix: str, level: Level = "error"
    ) -> Problem:
        return Problem(what, fix, self.name, address(row, column), level)
