"""An open workbook -> grids, with unsaved edits and the results of formulas.

We read `raw_value`, not `value`: that turns error cells into blanks, and its `err_to_str`
option misses #SPILL! on Windows and raises on a block of cells on a Mac.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

import xlwings as xw

from xlsolver.reading.grid import MAX_COLUMNS, Cell, DateValue, ErrorValue, Grid, is_read
from xlsolver.reading.reader import input_grids
from xlsolver.report.render.page import Area, Plain
from xlsolver.report.sheets.state import ANY, EXACT, Snapshot

CHUNK_ROWS = 10_000
CURRENCY_ROUNDING = 0.000051  # Windows hands over a currency cell to four decimals
WINDOWS_ERRORS = {
    -2146826288: "#NULL!",
    -2146826281: "#DIV/0!",
    -2146826273: "#VALUE!",
    -2146826265: "#REF!",
    -2146826259: "#NAME?",
    -2146826252: "#NUM!",
    -2146826246: "#N/A",
    -2146826243: "#SPILL!",
}
_FIRST_WINDOWS_ERROR = -2146826000


def day_number(when: date) -> float:
    """A date as Excel stores it."""
    moment = datetime(*when.timetuple()[:6])
    return (moment - datetime(1899, 12, 30)) / timedelta(days=1)


def as_cell(raw: object) -> Cell | None:
    """A value as Excel hands it over."""
    if raw is None or isinstance(raw, str | bool | float):
        return raw
    if isinstance(raw, datetime):
        return DateValue.of(raw)
    if isinstance(raw, int) and raw < _FIRST_WINDOWS_ERROR:
        return ErrorValue(WINDOWS_ERRORS.get(raw, "#"))
    if isinstance(raw, int | Decimal):
        return float(raw)
    return ErrorValue("#")  # a Mac gives "missing value" for every error


@dataclass(frozen=True)
class Capture:
    grids: list[Grid]
    snapshots: list[Snapshot]


def capture(sheets: Mapping[str, xw.Sheet]) -> Capture:
    grids, snapshots = [], {}
    for name, sheet in sheets.items():
        grids.append(grid := Grid(name))
        if is_read(name):
            snapshots[name] = _SheetReader(sheet, grid).read()
    return Capture(
        grids,
        [
            snapshots[found[0].name] if found else Snapshot(spec.name, ())
            for spec, found in input_grids(grids).items()
        ],
    )


def used_extent(sheet: xw.Sheet) -> Area:
    """From A1 to the last used cell, and never so small that Excel returns less than a table."""
    used = sheet.used_range
    rows, columns = used.shape
    return Area(0, 0, max(2, used.row + rows - 1), max(2, used.column + columns - 1))


class _SheetReader:
    def __init__(self, sheet: xw.Sheet, grid: Grid) -> None:
        self._sheet, self._grid = sheet, grid
        self._tolerance = EXACT

    def read(self) -> Snapshot:
        extent = used_extent(self._sheet)
        width, height = min(extent.width, MAX_COLUMNS), 0
        for chunk in self._chunks(extent.height, width):
            self._read_chunk(chunk)
            height = chunk.top + chunk.height
        # Taken before merged cells are filled in, because formulas see those as blank.
        rows = [[_plain(self._grid.get(r, c)) for c in range(width)] for r in range(height)]
        self._fill_merged(Area(0, 0, height, width))
        return Snapshot(self._grid.name, rows, self._tolerance)

    def _chunks(self, height: int, width: int) -> Iterator[Area]:
        """Blocks of rows, up to where a sheet that is formatted to its end runs out of values."""
        last_seen = 0
        if height > 2 * CHUNK_ROWS:
            # Ctrl+Up passes over filtered rows, so it only says how far to read at least.
            bottoms = (self._range(Area(height - 1, c)).end("up") for c in range(width))
            last_seen = max(cell.row for cell in bottoms)
        for top in range(0, height, CHUNK_ROWS):
            if top > max(last_seen, max(self._grid.rows, default=0) + CHUNK_ROWS):
                return
            yield Area(top, 0, max(2, min(CHUNK_ROWS, height - top)), width)

    def _read_chunk(self, area: Area) -> None:
        cells = self._range(area)
        values: Sequence[Sequence[Any]] = cells.raw_value
        has_currency = any(isinstance(raw, Decimal) for row in values for raw in row)
        typed: Any = cells.formula if has_currency else None
        for r, row in enumerate(values):
            for c, raw in enumerate(row):
                cell = self._in_full(raw, typed[r][c]) if isinstance(raw, Decimal) else as_cell(raw)
                self._grid.put(area.top + r, c, cell)

    def _in_full(self, currency: Decimal, typed: str) -> float:
        with suppress(ValueError):
            return float(typed)
        self._tolerance = CURRENCY_ROUNDING
        return float(currency)

    def _fill_merged(self, area: Area) -> None:
        """Windows says None for a range that is partly merged. Most sheets cost this one call."""
        if self._range(area).merge_cells is False:
            return
        for c in range(area.width):
            if self._range(Area(0, c, area.height)).merge_cells is False:
                continue
            filled = {r for r, cells in self._grid.rows.items() if c in cells}
            for r in sorted(r for r in filled if r + 1 not in filled):
                rows, _ = self._range(Area(r, c)).merge_area.shape
                self._grid.fill_merged(r, r + rows - 1, c)

    def _range(self, area: Area) -> xw.Range:
        return self._sheet.range(area.address)


def _plain(cell: Cell | None) -> Plain:
    return cell if cell is None or isinstance(cell, str | float | bool) else ANY
