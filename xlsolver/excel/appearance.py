"""How an open sheet's cells look, where that changes what they mean.

Excel answers for a whole range at once, or says that its cells differ. So we ask about a sheet
or a column, and halve only what is mixed: the calls grow with the differences, not with the rows.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import xlwings as xw

from xlsolver.excel import native
from xlsolver.excel.areas import area_of, contains, halves
from xlsolver.problems import Problem
from xlsolver.reading.grid import Grid
from xlsolver.report.render.page import Area

MAX_QUESTIONS = 2_000  # for one sheet: some seconds in Excel


class Appearance:
    """Gives a filled grid its number formats, struck-out cells and merged areas."""

    def __init__(self, cells_of: Callable[[Area], xw.Range], corner: Area, grid: Grid) -> None:
        self._cells_of, self._corner, self._grid = cells_of, corner, grid
        self._questions = 0
        self._merges: list[Area] = []

    def read(self) -> list[Problem]:
        """Returns a warning if the sheet was too varied to read in full."""
        if not (rows := self._grid.rows):
            return []
        filled = Area(0, 0, max(rows) + 1, max(map(max, rows.values())) + 1)
        numbers = defaultdict(list)
        for r, cells in sorted(rows.items()):
            for c, value in cells.items():
                if isinstance(value, float):
                    numbers[c].append(r)
        self._find_struck(filled)
        for column, at in numbers.items():
            self._find_formats(column, at)
        self._find_merges(filled)
        for merge in self._merges:
            self._grid.merge(*merge.corners)
        if self._questions <= MAX_QUESTIONS:
            return []
        what = (
            "The formatting changes so often that not all of it was read. A unit in a number "
            "format, or a struck-out cell, may have been missed."
        )
        fix = "Give each column one format, or check the saved file with: xlsolver check BOOK"
        return [Problem(what, fix, self._grid.name, level="warning")]

    def _may_ask(self) -> bool:
        self._questions += 1
        return self._questions <= MAX_QUESTIONS

    def _find_formats(self, column: int, rows: Sequence[int]) -> None:
        if not self._may_ask():
            return
        span = Area(rows[0], column, rows[-1] - rows[0] + 1)
        if isinstance(code := self._cells_of(span).number_format, str):
            self._grid.set_format(*span.corners, code)
        elif half := len(rows) // 2:
            self._find_formats(column, rows[:half])
            self._find_formats(column, rows[half:])

    def _find_struck(self, area: Area) -> None:
        if not self._may_ask():
            return
        if struck := native.is_struck(self._cells_of(area)):
            self._grid.strike(*area.corners)
        elif struck is None:
            for half in halves(area):
                self._find_struck(half)

    def _find_merges(self, area: Area) -> None:
        """Never cut short: a merged name that was missed would lose its rows."""
        if self._is_known(area) or (merged := self._cells_of(area).merge_cells) is False:
            return
        first = Area(area.top, area.left)
        if (merged is True or area == first) and not self._is_known(first):
            merge = area_of(self._cells_of(first).merge_area)
            top, left = merge.top - self._corner.top, merge.left - self._corner.left
            if halves(merge) and top >= 0 and left >= 0:
                self._merges.append(replace(merge, top=top, left=left))
        for half in halves(area, rows_first=False):
            self._find_merges(half)

    def _is_known(self, area: Area) -> bool:
        return any(contains(merge, area) for merge in reversed(self._merges))
