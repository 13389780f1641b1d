"""Lay tables out on a result sheet.

Column A is a margin that holds, unseen, each row's tags. Conditional formats read them, so
highlighting a thousand cells costs the open workbook no more calls than highlighting one.
`first15;note11;` is the first row of a group, 15 columns wide, with column 11 in amber.
"""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

from xlsolver.case.quantities import Display
from xlsolver.report.render.content import Content, Marked, Row, Table
from xlsolver.report.render.page import (
    DEFAULT_ROW_HEIGHT,
    GREY,
    INVISIBLE,
    LINK,
    NAVY,
    RED,
    WHITE,
    Area,
    Block,
    Formula,
    Page,
    Style,
    Value,
    back_link,
)
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.render.shown import (
    DATE_FORMAT,
    ShownColumn,
    largest_number,
    scale_note,
    shown_columns,
)

HEAD_ROWS = 4
MIN_WIDTH, NARROW_TEXT, WIDE_TEXT, MIN_PAGE_WIDTH = 9, 64, 120, 112
LINK_WIDTH = 12
CHART_PX = 900, 285
ROW_HEIGHT, LINE_HEIGHT = 15.5, 13
ROW_PX = DEFAULT_ROW_HEIGHT * 4 / 3
PAD = "_W"  # a space after a number, to keep it clear of text in the next column


def lay_out(sheet: Sheet[Any], content: Content, show: Display, stamp: str, warning: Value) -> Page:
    """The sheet's title, stamp, warning and lead, then its charts, then its tables."""
    tables = [shown_columns(table, show) for table in content.tables]
    page = Page(sheet.name, charts=list(sheet.charts), portrait=sheet.portrait)
    page.header_row = None if sheet.stacked or sheet.charts else HEAD_ROWS
    page.repeats_header = len(tables) == 1
    page.widths = _widths(tables)
    lead = f"{content.lead} {scale_note([c for table in tables for c in table])}".strip()
    page.styles = [
        (Area(0, 1), Style(bold=True, size=16, color=NAVY)),
        (Area(1, 1), Style(color=LINK)),
        (Area(1, 2), Style(color=GREY)),
        (Area(2, 1), Style(bold=True, size=11, color=RED)),
        (Area(3, 1), Style(color=GREY)),
    ]
    page.heights = [(Area(0, 0), 28), (Area(3, 0), 22)]
    body: list[list[Value]] = [[] for _ in range(chart_rows(sheet))]
    if body:
        page.heights.append((Area(HEAD_ROWS, 0, len(body)), ROW_HEIGHT))
    for table, columns in zip(content.tables, tables, strict=True):
        _append(table, columns, body, page)
    styled_rows = max(area.top + area.height for area, _ in page.styles)
    page.styles.append((Area(0, 0, styled_rows), Style(INVISIBLE)))
    page.blocks = [
        Block(0, 1, [[sheet.title]]),
        # The Dashboard's links read A2, to know whether there is anything to go to.
        Block(1, 0, [[1 if tables else None, back_link(), stamp]]),
        Block(2, 1, [[warning], [lead or None]]),
        Block(HEAD_ROWS, 0, body or [[]], clears_below=True),
    ]
    page.empty = not tables
    return page


def chart_rows(sheet: Sheet[Any]) -> int:
    """How many rows its charts cover."""
    ends = (placed.top + math.ceil(placed.height_px / ROW_PX) for placed in sheet.charts)
    return max(ends, default=HEAD_ROWS) - HEAD_ROWS


def _append(
    table: Table, columns: Sequence[ShownColumn], body: list[list[Value]], page: Page
) -> None:
    def next_rows(count: int, left: int = 1, width: int = 1) -> Area:
        return Area(HEAD_ROWS + len(body), left, count, width)

    def height(rows: Iterable[Sequence[Value]]) -> float:
        """One height for all these rows: a call to Excel for each row would be slow."""
        lines = (
            lines_needed(text, page.widths[c])
            for row in rows
            for c, text in enumerate(row, 1)
            if isinstance(text, str) and not columns[c - 1].heading.spills
        )
        return row_height(max(lines, default=1))

    if table.title:
        page.styles.append((next_rows(1), Style(bold=True, size=12, color=NAVY)))
        body.append([None, table.title])

    runs = _runs(columns)
    headers = [_broken(column, page.widths[c]) for c, column in enumerate(columns, 1)]
    span = len(page.widths) - 1 if columns[-1].heading.spills else len(columns)
    for left, width, style in runs:
        # A header of two lines takes no padding, so centring keeps it clear of its neighbour.
        align = "center" if style.number_format.endswith(PAD) else style.align
        header = Style(align=align, bold=True, color=WHITE, fill=NAVY, wrap=True)
        width = width if left + width <= len(columns) else span + 1 - left
        page.styles.append((next_rows(1, left, width), header))
    page.heights.append((next_rows(1), height([headers]) + 4))
    body.append([None, *headers])

    if table.rows:
        formatted = math.ceil(len(table.rows) / table.row_step) * table.row_step
        values = list(zip(*(column.values for column in columns), strict=True))
        page.styles += [(next_rows(formatted, left, width), style) for left, width, style in runs]
        page.heights.append((next_rows(formatted), height(values)))
        body += [[_tags(row, span), *cells] for row, cells in zip(table.rows, values, strict=True)]

    line_length = int(sum(page.widths.values()) * 1.15)
    if lines := [line for note in table.notes for line in textwrap.wrap(note, line_length)]:
        page.styles.append((next_rows(len(lines)), Style(size=9, color=GREY)))
    body.extend([None, line] for line in lines)
    body.append([])


def _broken(column: ShownColumn, width: float) -> str | None:
    """Left to wrap by itself, a header fills its column and runs into its neighbour."""
    if column.header is None or column.heading.spills:
        return column.header
    name, *unit = column.header.split("\n")
    return "\n".join([*textwrap.wrap(name, max(1, int(width) - 2), break_long_words=False), *unit])


def _tags(row: Row, span: int) -> str:
    marks = (f"{e.tone}{c};" for c, e in enumerate(row.entries, 2) if isinstance(e, Marked))
    return f"{row.kind}{span:02};{''.join(marks)}"


def _runs(columns: Sequence[ShownColumn]) -> list[tuple[int, int, Style]]:
    """Neighbouring columns of one style, as (left, width, style): fewer calls to Excel."""
    runs: list[tuple[int, int, Style]] = []
    for left, (column, following) in enumerate(zip_longest(columns, columns[1:]), 1):
        style = Style(align="left", wrap=not column.heading.spills)
        if column.number_format:
            pad = PAD if following and not following.number_format else ""
            style = Style(";".join(part + pad for part in column.number_format.split(";")), "right")
        if runs and runs[-1][2] == style:
            runs[-1] = (runs[-1][0], runs[-1][1] + 1, style)
        else:
            runs.append((left, 1, style))
    return runs


def _widths(tables: Sequence[Sequence[ShownColumn]]) -> dict[int, float]:
    count = max(map(len, tables), default=2)
    widths = dict.fromkeys(range(1, count + 1), 0) | {1: LINK_WIDTH}
    for table in tables:
        widest = WIDE_TEXT if len(table) <= 2 else NARROW_TEXT
        for c, column in enumerate(table, 1):
            if column.header is not None:
                longest = max(_header_width(column.header), _longest(column))
                needed = max(MIN_WIDTH, longest + 2, column.heading.least_width)
                widths[c] = max(widths[c], min(widest, needed))
    # The last column of a narrow table takes up the width of the lines above it.
    if (spare := MIN_PAGE_WIDTH - sum(widths.values())) > 0:
        numbers_last = tables and tables[0][-1].number_format
        growing = [c for c, width in widths.items() if width] if numbers_last else [count]
        for c in growing:
            widths[c] += spare // len(growing)
    return {0: 1.5, **widths}


def _header_width(header: str) -> int:
    """Enough for the unit on one line, and for the rest on one if short, else on two."""
    name, _, unit = header.partition("\n")
    longest_word = max(map(len, name.split()), default=0)
    return max(len(unit), longest_word, len(name) if len(name) <= 12 else len(name) // 2 + 2)


def _longest(column: ShownColumn) -> int:
    if column.heading.spills:
        return 0
    values = {value.result if isinstance(value, Formula) else value for value in column.values}
    texts = [text_width(value) for value in values if isinstance(value, str)]
    return max([_number_width(largest_number(values), column.number_format or ""), *texts])


def _number_width(number: float, number_format: str) -> int:
    if number_format == DATE_FORMAT:
        return len(DATE_FORMAT)
    parts = re.match(r"[^.;%]*(?:\.(0+))?(,*)([^;]*)", number_format)
    assert parts is not None
    decimals, thousands, ending = parts.groups("")
    number *= (100 if "%" in ending else 1) / 1000 ** len(thousands)
    return len(f"{number:+,.{len(decimals)}f}" + ending.strip('"'))


def row_height(lines: int) -> float:
    return ROW_HEIGHT + LINE_HEIGHT * (lines - 1)


def lines_needed(text: str, width: float) -> int:
    """Widths are in digits of the default font; ordinary text in ours runs a little narrower."""
    if "\n" in text:
        return sum(lines_needed(line, width) for line in text.split("\n"))
    if text_width(text) <= width:
        return 1
    return len(textwrap.wrap(text, max(1, int(1.08 * width * len(text) / text_width(text))))) or 1


def text_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
