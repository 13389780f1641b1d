"""Lay tables out on a result sheet.

Column A is a margin that holds, unseen, each row's tags. Conditional formats read them, so
highlighting a thousand cells costs the open workbook no more calls than highlighting one.
`first15;note11;` is the first row of a group, 15 columns wide, with column 11 in amber.
"""

import math
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from xlsolver.report.render.page import (
    GREY,
    INVISIBLE,
    NAVY,
    RED,
    TEAL,
    WHITE,
    Area,
    Block,
    Formula,
    Page,
    PlacedChart,
    Style,
    Value,
)

Tone = Literal["good", "note", "bad", "link"]
HEAD_ROWS = 4
CHART_ROWS = 15
MIN_WIDTH, NARROW_TEXT, WIDE_TEXT, MIN_PAGE_WIDTH = 9, 64, 120, 112
CHART_PX = 900, 285
ROW_HEIGHT, LINE_HEIGHT = 15.5, 13
PAD = "_W"  # a space after a number, to keep it clear of text in the next column


@dataclass(frozen=True)
class Marked:
    value: Value
    tone: Tone


Entry = Value | Marked


def marked(value: Value, tone: Tone, when: object) -> Entry:
    return Marked(value, tone) if when else value


def bare(entry: Entry) -> Value:
    return entry.value if isinstance(entry, Marked) else entry


@dataclass(frozen=True)
class Heading:
    text: str
    number_format: str | None = None  # None for text
    # A column that does not apply is hidden, not removed: planners' formulas point past it.
    shown: bool = True
    least_width: int = 0

    @property
    def label(self) -> str:
        """With the unit on a line of its own."""
        return self.text.replace(" (", "\n(")

    @property
    def width(self) -> int:
        """Enough for the unit on one line, and for the rest on one if short, else on two."""
        name, _, unit = self.label.partition("\n")
        longest_word = max(map(len, name.split()))
        return max(len(unit), longest_word, len(name) if len(name) <= 15 else len(name) // 2 + 2)


@dataclass(frozen=True)
class Row:
    entries: Sequence[Entry]
    kind: Literal["row", "first", "total", "faint"] = "row"


@dataclass(frozen=True)
class Table:
    headings: Sequence[Heading]
    rows: Sequence[Row]
    title: str = ""
    notes: Sequence[str] = ()
    # Formatted to a multiple of this many rows, so that a row more or less needs no formatting.
    row_step: int = 1


@dataclass(frozen=True)
class Sheet:
    """What stays the same about a result sheet from run to run."""

    name: str
    title: str
    tab_color: str = TEAL
    stacked: bool = False  # several tables, so no one header to freeze
    charts: Sequence[PlacedChart] = ()
    portrait: bool = False

    def page(self, stamp: str, warning: Value, lead: str, tables: Sequence[Table] = ()) -> Page:
        columns = max([len(table.headings) for table in tables], default=1)
        page = Page(self.name, tab_color=self.tab_color, charts=list(self.charts))
        page.portrait = self.portrait
        page.header_row = None if self.stacked else HEAD_ROWS
        page.widths = _widths(tables, columns)
        head: list[list[Value]] = [[self.title], [stamp], [warning], [lead or None]]
        page.styles = [
            (Area(0, 1), Style(bold=True, size=16, color=NAVY)),
            (Area(1, 1), Style(color=GREY)),
            (Area(2, 1), Style(bold=True, size=11, color=RED)),
            (Area(3, 1), Style(color=GREY)),
        ]
        page.heights = [(Area(0, 0), 28)]
        if self.charts:
            page.heights.append((Area(HEAD_ROWS, 0, CHART_ROWS), ROW_HEIGHT))
        body: list[list[Value]] = [[] for _ in range(CHART_ROWS if self.charts else 0)]
        for table in tables:
            _append(table, body, page)
        styled_rows = max(area.top + area.height for area, _ in page.styles)
        page.styles.append((Area(0, 0, styled_rows), Style(INVISIBLE)))
        page.blocks = [Block(0, 1, head), Block(HEAD_ROWS, 0, body or [[]], clears_below=True)]
        return page


def _append(table: Table, body: list[list[Value]], page: Page) -> None:
    def next_rows(count: int, left: int = 1, width: int = 1) -> Area:
        return Area(HEAD_ROWS + len(body), left, count, width)

    def height(rows: Iterable[Sequence[Value]]) -> float:
        """One height for all these rows: a call to Excel for each row would be slow."""
        lines = (
            lines_needed(text, page.widths[c])
            for row in rows
            for c, text in enumerate(row, 1)
            if isinstance(text, str)
        )
        return row_height(max(lines, default=1))

    if table.title:
        page.styles.append((next_rows(1), Style(bold=True, size=12, color=NAVY)))
        body.append([None, table.title])

    runs = _runs(table.headings)
    headers = [heading.label if heading.shown else None for heading in table.headings]
    for left, width, style in runs:
        # A header of two lines takes no padding, so centring keeps it clear of its neighbour.
        align = "center" if style.number_format.endswith(PAD) else style.align
        header = Style(align=align, bold=True, color=WHITE, fill=NAVY, wrap=True)
        page.styles.append((next_rows(1, left, width), header))
    page.heights.append((next_rows(1), height([headers]) + 4))
    body.append([None, *headers])

    if table.rows:
        formatted = math.ceil(len(table.rows) / table.row_step) * table.row_step
        values = [
            [
                bare(e) if h.shown else None
                for e, h in zip(row.entries, table.headings, strict=False)
            ]
            for row in table.rows
        ]
        page.styles += [(next_rows(formatted, left, width), style) for left, width, style in runs]
        page.heights.append((next_rows(formatted), height(values)))
        body += [[_tags(row, table), *cells] for row, cells in zip(table.rows, values, strict=True)]

    line_length = int(sum(page.widths.values()) * 1.15)
    if lines := [line for note in table.notes for line in textwrap.wrap(note, line_length)]:
        page.styles.append((next_rows(len(lines)), Style(size=9, color=GREY)))
    body.extend([None, line] for line in lines)
    body.append([])


def _tags(row: Row, table: Table) -> str:
    marks = (f"{e.tone}{c};" for c, e in enumerate(row.entries, 2) if isinstance(e, Marked))
    return f"{row.kind}{len(table.headings):02};{''.join(marks)}"


def _runs(headings: Sequence[Heading]) -> list[tuple[int, int, Style]]:
    """Neighbouring columns of one style, as (left, width, style): fewer calls to Excel."""
    runs: list[tuple[int, int, Style]] = []
    for column, (heading, following) in enumerate(zip_longest(headings, headings[1:]), 1):
        style = Style(align="left", wrap=True)
        if heading.number_format:
            pad = PAD if following and not following.number_format else ""
            style = Style(
                ";".join(part + pad for part in heading.number_format.split(";")), "right"
            )
        if runs and runs[-1][2] == style:
            runs[-1] = (runs[-1][0], runs[-1][1] + 1, style)
        else:
            runs.append((column, 1, style))
    return runs


def _widths(tables: Sequence[Table], columns: int) -> dict[int, float]:
    widths = dict.fromkeys(range(1, columns + 1), 0)
    for table in tables:
        widest = WIDE_TEXT if len(table.headings) <= 2 else NARROW_TEXT
        for i, heading in enumerate(table.headings):
            if heading.shown:
                cells = (bare(row.entries[i]) for row in table.rows if i < len(row.entries))
                longest = max((_length(cell, heading) for cell in cells), default=0)
                needed = max(MIN_WIDTH, heading.width + 2, longest + 2)
                needed = min(widest, max(needed, heading.least_width))
                widths[i + 1] = max(widths[i + 1], needed)
    # The last column of a narrow table takes up the width of the lines above it.
    if (spare := MIN_PAGE_WIDTH - sum(widths.values())) > 0:
        numbers_last = tables and tables[0].headings[-1].number_format
        growing = [c for c, width in widths.items() if width] if numbers_last else [columns]
        for column in growing:
            widths[column] += spare // len(growing)
    return {0: 1.5, **widths}


def row_height(lines: int) -> float:
    return ROW_HEIGHT + LINE_HEIGHT * (lines - 1)


def lines_needed(text: str, width: float) -> int:
    """Widths are in digits of the default font; ordinary text in ours runs a little narrower."""
    if "\n" in text:
        return sum(lines_needed(line, width) for line in text.split("\n"))
    if text_width(text) <= width:
        return 1
    return len(textwrap.wrap(text, max(1, int(1.08 * width * len(text) / text_width(text))))) or 1


def _length(cell: Value, heading: Heading) -> int:
    cell = cell.result if isinstance(cell, Formula) else cell
    if isinstance(cell, str):
        return text_width(cell)
    if cell is None:
        return 0
    number_format = heading.number_format or ""
    decimals = len(number_format.split(";")[0].partition(".")[2])
    return len(f"{cell * (100 if '%' in number_format else 1):+,.{decimals}f}")


def text_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
