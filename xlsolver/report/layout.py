"""Lay tables out on a result sheet.

Column A is a margin that holds, unseen, each row's tags. Conditional formats read them, so
highlighting a thousand cells costs the open workbook no more calls than highlighting one.
`first15;note11;` is the first row of a group, 15 columns wide, with column 11 in amber.
"""

import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from xlsolver.report.page import (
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
CHART_ROWS = 17
MIN_WIDTH, MAX_WIDTH, MIN_PAGE_WIDTH = 9, 60, 112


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


@dataclass(frozen=True)
class Sheet:
    """What stays the same about a result sheet from run to run."""

    name: str
    title: str
    tab_color: str = TEAL
    stacked: bool = False  # several tables, so no one header to freeze
    charts: Sequence[PlacedChart] = field(default=())

    def page(self, stamp: str, warning: Value, lead: str, tables: Sequence[Table] = ()) -> Page:
        columns = max([len(table.headings) for table in tables], default=1)
        page = Page(self.name, tab_color=self.tab_color, charts=list(self.charts))
        page.header_row = None if self.stacked else HEAD_ROWS
        page.widths = _widths(tables, columns)
        head: list[list[Value]] = [[self.title], [stamp], [warning], [lead or None]]
        page.styles = [
            (Area(0, 1), Style(bold=True, size=16, color=NAVY)),
            (Area(1, 1), Style(color=GREY)),
            (Area(2, 1), Style(bold=True, size=11, color=RED)),
        ]
        body: list[list[Value]] = [[] for _ in range(CHART_ROWS if self.charts else 0)]
        for table in tables:
            _append(table, body, page)
        page.styles.append((Area(0, 0, HEAD_ROWS + len(body)), Style(INVISIBLE)))
        page.blocks = [Block(0, 1, head), Block(HEAD_ROWS, 0, body or [[]], clears_below=True)]
        return page


def _append(table: Table, body: list[list[Value]], page: Page) -> None:
    def style(rows: int, left: int, width: int, how: Style) -> None:
        if rows:
            page.styles.append((Area(HEAD_ROWS + len(body), left, rows, width), how))

    if table.title:
        style(1, 1, 1, Style(bold=True, size=12, color=NAVY))
        body.append([None, table.title])
    header = Style(bold=True, color=WHITE, fill=NAVY, wrap=True)
    runs = _runs(table.headings)
    for left, width, number_format in runs:
        style(1, left, width, replace(header, align="right" if number_format else "left"))
    body.append([None, *(heading.text if heading.shown else None for heading in table.headings)])

    for left, width, number_format in runs:
        how = Style(number_format, "right") if number_format else Style(align="left", wrap=True)
        style(len(table.rows), left, width, how)
    for row in table.rows:
        tags = [f"{e.tone}{c};" for c, e in enumerate(row.entries, 2) if isinstance(e, Marked)]
        values = [
            bare(e) if h.shown else None for e, h in zip(row.entries, table.headings, strict=False)
        ]
        body.append([f"{row.kind}{len(table.headings):02};{''.join(tags)}", *values])

    line_length = int(sum(page.widths.values()) * 1.05)
    lines = [line for note in table.notes for line in textwrap.wrap(note, line_length)]
    style(len(lines), 1, 1, Style(size=9, color=GREY))
    body += [[None, line] for line in lines]
    body.append([])


def _runs(headings: Sequence[Heading]) -> list[tuple[int, int, str | None]]:
    """Neighbouring columns with one format, as (left, width, format): fewer calls to Excel."""
    runs: list[tuple[int, int, str | None]] = []
    for column, heading in enumerate(headings, 1):
        if runs and runs[-1][2] == heading.number_format:
            runs[-1] = (runs[-1][0], runs[-1][1] + 1, heading.number_format)
        else:
            runs.append((column, 1, heading.number_format))
    return runs


def _widths(tables: Sequence[Table], columns: int) -> dict[int, float]:
    widths = dict.fromkeys(range(1, columns + 1), 0.0)
    for table in tables:
        for i, heading in enumerate(table.headings):
            if heading.shown:
                cells = (bare(row.entries[i]) for row in table.rows if i < len(row.entries))
                longest = max((_length(cell, heading) for cell in cells), default=0)
                label = max(*map(text_width, heading.text.split() or [""]), len(heading.text) / 2.4)
                needed = min(MAX_WIDTH, max(MIN_WIDTH, round(label) + 2, longest + 2))
                widths[i + 1] = max(widths[i + 1], needed)
    # A narrow table is stretched to the width of the lines above it.
    stretch = max(1.0, MIN_PAGE_WIDTH / (sum(widths.values()) or 1))
    return {0: 1.5} | {
        c: round(w * stretch) if tables else MIN_PAGE_WIDTH for c, w in widths.items()
    }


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
