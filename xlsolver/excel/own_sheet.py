"""A sheet of ours in the open workbook. Every result is written through this class.

Cells are overwritten, never deleted, so that formulas pointing at them keep working.
"""

import math
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from itertools import zip_longest

import xlwings as xw

from xlsolver.excel import native
from xlsolver.excel.areas import used_extent
from xlsolver.excel.raw_values import as_rows, day_number
from xlsolver.problems import Problem, XlsolverError
from xlsolver.report.render.page import (
    DEFAULT_ROW_HEIGHT,
    MARKER,
    Area,
    Block,
    Formula,
    Page,
    Style,
    Value,
)


class OwnSheet:
    """Found by `claim`, which wants our marker in A1. `write` looks for it again."""

    def __init__(self, sheet: xw.Sheet, name: str, marker: str) -> None:
        self.sheet, self.name, self.marker = sheet, name, marker

    @classmethod
    def claim(cls, sheet: xw.Sheet, name: str) -> "OwnSheet | None":
        marker = _marker_of(sheet)
        return cls(sheet, name, marker) if marker else None

    @classmethod
    def adopt(cls, sheet: xw.Sheet, name: str) -> "OwnSheet":
        """A sheet that we have just added."""
        own = cls(sheet, name, _marker_of(sheet) or f"{MARKER} 1 0")
        own.reset()
        return own

    def reset(self) -> None:
        """Empty the sheet, and have the next write format it afresh."""
        self._used_rows = used_extent(self.sheet).height  # formatted, so to be made plain
        self.sheet.used_range.clear_contents()
        self.marker = f"{MARKER} {self._columns} 00000000"
        self.sheet.range("A1").raw_value = self.marker

    def is_writable(self) -> bool:
        try:
            self.sheet.range("A1").raw_value = self.marker
        except Exception:  # each engine raises its own kind
            return False
        return True

    def write(self, page: Page) -> None:
        """Only the blocks that differ from the cells, so a planner's overtyping is undone too."""
        # On a Mac the planner can rename and move sheets while we work.
        if (marker := _marker_of(self.sheet)) is None:
            what = f"The sheet {self.name} was replaced while the results were being written."
            raise XlsolverError(Problem(what, "Run again."))
        self.marker = marker
        growing = [block for block in page.blocks if block.clears_below]
        # As one, because clearing below a block may clear part of the next.
        stale = [] if all(map(self._holds, growing)) else growing
        for block in stale:
            old = self._range(self._reach(block))
            if not page.hidden:
                old.rows.hidden = False  # Excel misplaces a block written across filtered rows
            old.clear_contents()
        # The same shape as last time is the usual case, and needs no formatting at all.
        if is_reshaped := page.marker != marker:
            self._format(page)
        for block in page.blocks:
            if bool(stale) if block.clears_below else not self._holds(block):
                self._write_block(block)
        if is_reshaped:
            self.sheet.range("A1").raw_value = page.marker

    @property
    def _columns(self) -> int:
        return int(self.marker.split()[1])

    @cached_property
    def _used_rows(self) -> int:
        return used_extent(self.sheet).height

    def _range(self, area: Area) -> xw.Range:
        return self.sheet.range(area.address)

    def _reach(self, block: Block) -> Area:
        """The block's cells, and those that it filled in earlier runs."""
        if not block.clears_below:
            return block.area
        height = max(1, block.area.height, self._used_rows - block.top)
        width = max(1, block.area.width, self._columns if block.left == 0 else 0)
        return Area(block.top, block.left, height, width)

    def _holds(self, block: Block) -> bool:
        # Excel respells formulas, so they cannot be compared.
        if _formulas_in(block):
            return False
        area = self._reach(block)
        if not (area.height and area.width):
            return True
        rows = as_rows(native.stored_values(self._range(area)), area)
        no_cells: Sequence[Value] = ()
        return rows is not None and all(
            _is_same(stored, wanted)
            for stored_row, wanted_row in zip_longest(rows, block.rows, fillvalue=no_cells)
            for stored, wanted in zip_longest(stored_row, wanted_row)
        )

    def _format(self, page: Page) -> None:
        plain = Style()
        if page.styles:
            rows = max(self._used_rows, *(area.top + area.height for area, _ in page.styles))
            everything = self._range(Area(0, 0, rows, max(self._columns, len(page.widths))))
            _apply(plain, everything, over=None)
            everything.vertical_alignment, everything.row_height = "center", DEFAULT_ROW_HEIGHT
        for area, style in page.styles:
            _apply(style, self._range(area), over=plain)
        for column, width in page.widths.items():
            self._range(Area(0, column)).column_width = width
        for area, height in page.heights:
            self._range(area).row_height = height
        for area, hidden in page.hidden_rows:
            self._range(area).rows.hidden = hidden

    def _write_block(self, block: Block) -> None:
        area = block.area
        if not any(block.rows):
            return
        rows = [[*map(_entered, row), *[""] * (area.width - len(row))] for row in block.rows]
        self._range(area).raw_value = rows
        if formulas := _formulas_in(block):
            for (r, c), text in formulas.items():
                rows[r][c] = text
            down, across = (range(min(at), max(at) + 1) for at in zip(*formulas, strict=True))
            span = Area(area.top + down.start, area.left + across.start, len(down), len(across))
            native.enter_formulas(self._range(span), [[rows[r][c] for c in across] for r in down])


def _formulas_in(block: Block) -> dict[tuple[int, int], str]:
    return {
        (r, c): value.text
        for r, row in enumerate(block.rows)
        for c, value in enumerate(row)
        if isinstance(value, Formula)
    }


def _marker_of(sheet: xw.Sheet) -> str | None:
    corner = native.stored_values(sheet.range("A1"))
    words = corner.split() if isinstance(corner, str) else []
    return corner if len(words) == 3 and words[0] == MARKER and words[1].isdecimal() else None


def _apply(style: Style, cells: xw.Range, over: Style | None) -> None:
    """Each property is a round trip, so set only those that differ from what lies beneath."""

    def differs(name: str) -> bool:
        return over is None or getattr(style, name) != getattr(over, name)

    if differs("number_format"):
        cells.number_format = style.number_format
    if differs("align"):
        cells.horizontal_alignment = style.align
    if differs("wrap"):
        cells.wrap_text = style.wrap
    if differs("fill"):
        cells.color = style.fill
    if differs("bold"):
        cells.font.bold = style.bold
    if differs("size"):
        cells.font.size = style.size
    if differs("color"):
        cells.font.color = style.color


def _entered(value: Value) -> str | float | bool:
    if value is None or value == "" or isinstance(value, Formula):
        return ""
    if isinstance(value, str):
        # Without the apostrophe, Excel would make =1+1 a formula and 1-2 a date.
        return f"'{value}"
    if isinstance(value, date):
        return day_number(value)
    return value if isinstance(value, bool) else float(value)


def _is_same(stored: object, wanted: Value) -> bool:
    entered = _entered(wanted)
    if isinstance(entered, str):
        return stored == entered[1:] or (stored is None and not entered)
    # A saved file keeps 16 digits of a number.
    return type(stored) is type(entered) and math.isclose(stored, entered, rel_tol=1e-14)
