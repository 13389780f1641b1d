"""Pages -> the open workbook, in blocks, through the part of xlwings that Windows and Mac share.

Cells are overwritten, never deleted, so that formulas pointing at them keep working.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

import xlwings as xw

from xlsolver.excel.capture import day_number, used_extent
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


@dataclass(frozen=True)
class _Target:
    sheet: xw.Sheet
    marker: str  # as the last run left it

    @property
    def columns(self) -> int:
        return int(self.marker.split()[1])


class LiveWriter:
    def __init__(self, book: xw.Book) -> None:
        self.book = book
        self.sheets: dict[str, xw.Sheet] = {sheet.name: sheet for sheet in book.sheets}

    def write(self, pages: Sequence[Page]) -> dict[str, xw.Sheet]:
        """Every sheet is found writable before any is changed. Returns them by page name."""
        with self._quietly():
            targets = [self._claim(page) for page in pages]
            for page, target in zip(pages, targets, strict=True):
                _write_page(page, target)
        return {page.name: target.sheet for page, target in zip(pages, targets, strict=True)}

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        app = self.book.app
        with app.properties(screen_updating=False):
            with app.properties(calculation="manual"):
                yield
            self.catch_up()

    def catch_up(self) -> None:
        """For a planner who keeps calculation on manual: formulas may be behind."""
        if (app := self.book.app).calculation == "manual":
            app.calculate()

    def _claim(self, page: Page) -> _Target:
        """Our sheet of that name; or, if the planner's own has it, ours beside it."""
        taken = {name.casefold(): sheet for name, sheet in self.sheets.items()}
        name, attempt = page.name, 0
        while sheet := taken.get(name.casefold()):
            corner = sheet.range("A1")
            marker = corner.raw_value
            if isinstance(marker, str) and _is_marker(marker):
                with _refusal(f"The sheet {name} is protected.", "Unprotect it, and run again."):
                    corner.raw_value = marker
                return _Target(sheet, marker)
            attempt += 1
            name = f"{page.name} (xlsolver{f' {attempt}' if attempt > 1 else ''})"

        fix = "Unprotect the workbook's structure, and run again."
        with _refusal(f"The sheet {name} is missing and cannot be added.", fix):
            sheet = self.book.sheets.add(name, after=next(iter(self.sheets.values())))
        self.sheets[name] = sheet
        sheet.range("A1").raw_value = marker = f"{MARKER} 1 00000000"
        if page.hidden:
            sheet.visible = False
        return _Target(sheet, marker)


def _is_marker(text: str) -> bool:
    words = text.split()
    return len(words) == 3 and words[0] == MARKER and words[1].isdigit()


@contextmanager
def _refusal(what: str, fix: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # each engine raises its own kind
        raise XlsolverError(Problem(what, fix)) from error


def _write_page(page: Page, target: _Target) -> None:
    sheet, marker = target.sheet, page.marker
    growing = [block for block in page.blocks if block.clears_below]
    used_rows = used_extent(sheet).height if growing else 0
    for block in growing:
        width = max(block.area.width, target.columns if block.left == 0 else 0)
        old = sheet.range(Area(block.top, block.left, max(1, used_rows - block.top), width).address)
        if not page.hidden:
            old.rows.hidden = False  # Excel misplaces a block written across filtered rows
        old.clear_contents()
    # The same shape as last time is the usual case, and needs no formatting at all.
    if marker != target.marker:
        _format(page, sheet, Area(0, 0, used_rows, target.columns))
    for block in page.blocks:
        _write_block(block, sheet)
    sheet.range("A1").raw_value = marker


def _format(page: Page, sheet: xw.Sheet, old: Area) -> None:
    plain = Style()
    if page.styles:
        rows = max(old.height, *(area.top + area.height for area, _ in page.styles))
        everything = Area(0, 0, rows, max(old.width, len(page.widths)))
        _apply(plain, cells := sheet.range(everything.address), over=None)
        cells.vertical_alignment, cells.row_height = "center", DEFAULT_ROW_HEIGHT
    for area, style in page.styles:
        _apply(style, sheet.range(area.address), over=plain)
    for column, width in page.widths.items():
        sheet.range(Area(0, column).address).column_width = width
    for area, height in page.heights:
        sheet.range(area.address).row_height = height
    for area, hidden in page.hidden_rows:
        sheet.range(area.address).rows.hidden = hidden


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


def _write_block(block: Block, sheet: xw.Sheet) -> None:
    area = block.area
    if not any(block.rows):
        return
    rows = [[*map(_entered, row), *[""] * (area.width - len(row))] for row in block.rows]
    sheet.range(area.address).raw_value = rows
    # Formulas go in by their own property, which takes English whatever Excel's language.
    for c in range(area.width):
        column = [row[c] if c < len(row) else None for row in block.rows]
        if at := [r for r, value in enumerate(column) if isinstance(value, Formula)]:
            span = column[at[0] : at[-1] + 1]
            cells = sheet.range(Area(area.top + at[0], area.left + c, len(span)).address)
            cells.formula = [[v.text if isinstance(v, Formula) else _entered(v)] for v in span]


def _entered(value: Value) -> str | float | bool:
    if value is None or value == "" or isinstance(value, Formula):
        return ""
    if isinstance(value, str):
        # Without the apostrophe, Excel would make =1+1 a formula and 1-2 a date.
        return f"'{value}"
    if isinstance(value, date):
        return day_number(value)
    return value if isinstance(value, bool) else float(value)
