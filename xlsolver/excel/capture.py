"""An open workbook -> grids, with unsaved edits and the results of formulas.

We read `raw_value`, not `value`: that turns error cells into blanks, and its `err_to_str`
option misses #SPILL! on Windows and raises on a block of cells on a Mac.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

import xlwings as xw

from xlsolver.excel.appearance import Appearance
from xlsolver.excel.areas import area_of, halves, used_extent
from xlsolver.excel.raw_values import as_cell, as_rows, day_number
from xlsolver.problems import InputError, Problem
from xlsolver.reading.grid import MAX_COLUMNS, ErrorValue, Grid, is_read
from xlsolver.reading.sheet_choice import input_grids
from xlsolver.report.render.page import Area, Plain
from xlsolver.report.sheets.state import ANY, EXACT, Snapshot

CHUNK_ROWS = 10_000
CURRENCY_ROUNDING = 0.000051  # Windows hands over a currency cell to four decimals


@dataclass(frozen=True)
class Capture:
    grids: list[Grid]
    snapshots: list[Snapshot]
    warnings: list[Problem]


def capture(sheets: Mapping[str, xw.Sheet]) -> Capture:
    grids, snapshots, warnings = [], {}, []
    for name, sheet in sheets.items():
        grids.append(grid := Grid(name))
        if is_read(name):
            reader = _AreaReader(sheet, used_extent(sheet), grid)
            warnings += reader.read()
            snapshots[name] = reader.snapshot
    in_order = [
        snapshots[matches[0].name] if matches else Snapshot(spec.name, ())
        for spec, matches in input_grids(grids).items()
    ]
    return Capture(grids, in_order, warnings)


def capture_range(name: str, cells: xw.Range) -> Grid:
    """A worksheet function's argument, with its top left cell as A1."""
    area, grid = area_of(cells), Grid(name)
    if warnings := _AreaReader(cells.sheet, area, grid).read():
        raise InputError(replace(warnings[0], level="error"))  # a cell cannot carry a caveat
    return grid


class _AreaReader:
    """Fills a grid from part of a sheet. Areas here count from the corner of that part."""

    def __init__(self, sheet: xw.Sheet, area: Area, grid: Grid) -> None:
        self._sheet, self._area, self._grid = sheet, area, grid
        self._width = min(area.width, MAX_COLUMNS)
        self._seen: list[list[Plain]] = []
        self._tolerance = EXACT

    @property
    def snapshot(self) -> Snapshot:
        """The cells as the out-of-date formulas see them."""
        return Snapshot(self._grid.name, self._seen, self._tolerance)

    def read(self) -> list[Problem]:
        for chunk in self._chunks():
            self._read_chunk(chunk)
        corner = Area(self._area.top, self._area.left)
        return Appearance(self._range, corner, self._grid).read()

    def _chunks(self) -> Iterator[Area]:
        """Blocks of rows, up to where a sheet that is formatted to its end runs out of values."""
        height, last_seen = self._area.height, 0
        if height > 2 * CHUNK_ROWS:
            # Ctrl+Up passes over filtered rows, so it only says how far to read at least.
            bottoms = (self._range(Area(height - 1, c)).end("up") for c in range(self._width))
            last_seen = max(cell.row for cell in bottoms) - self._area.top
        for top in range(0, height, CHUNK_ROWS):
            if top > max(last_seen, max(self._grid.rows, default=0) + CHUNK_ROWS):
                return
            yield Area(top, 0, min(CHUNK_ROWS, height - top), self._width)

    def _read_chunk(self, area: Area) -> None:
        cells = self._range(area)
        if (values := as_rows(cells.raw_value, area)) is None:
            raise InputError(self._dropped_cell(area))
        typed: Sequence[Sequence[Any]] = values
        if any(isinstance(raw, Decimal | datetime) for row in values for raw in row):
            typed = as_rows(cells.formula, area) or values
        for r, (row, typed_row) in enumerate(zip(values, typed, strict=True), area.top):
            seen: list[Plain] = []
            self._seen.append(seen)
            for c, (raw, entry) in enumerate(zip(row, typed_row, strict=True)):
                cell = self._in_full(raw, entry) if isinstance(raw, Decimal) else as_cell(raw)
                self._grid.put(r, c, cell)
                if isinstance(raw, datetime) and not str(entry).startswith("="):
                    seen.append(day_number(raw))  # typed, so not today's date in a title
                else:
                    seen.append(cell if isinstance(cell, str | float | bool | None) else ANY)

    def _in_full(self, currency: Decimal, typed: str) -> float:
        with suppress(ValueError):
            return float(typed)
        self._tolerance = CURRENCY_ROUNDING
        return float(currency)

    def _dropped_cell(self, area: Area) -> Problem:
        """Narrow a block of the wrong shape down to the cell that spoils it."""

        def is_spoilt(part: Area) -> bool:
            rows = as_rows(self._range(part).raw_value, part)
            return rows is None or isinstance(as_cell(rows[0][0]), ErrorValue)

        while part := next(filter(is_spoilt, halves(area)), None):
            area = part
        what = f"Excel did not hand over all of row {area.top + 1}, so it cannot be read safely."
        fix = "This happens when a cell shows an error such as #N/A. Correct or clear that cell."
        return self._grid.problem(area.top, area.left, what, fix)

    def _range(self, area: Area) -> xw.Range:
        moved = replace(area, top=area.top + self._area.top, left=area.left + self._area.left)
        return self._sheet.range(moved.address)
