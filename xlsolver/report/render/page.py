"""The description of a sheet that both writers work from. Rows and columns count from 0."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Literal

from xlsolver.reading.grid import BACK_LINK, address, column_letters

if TYPE_CHECKING:
    from xlsolver.report.render.chart import Chart

INK = "#1F2937"
NAVY = "#17365D"
TEAL = "#0F7B8A"
GREY = "#667085"
RULE = "#D9DEE5"
PALE = "#EEF2F7"
WHITE = "#FFFFFF"
RED = "#B42318"
AMBER = "#E69F00"
SILVER = "#A9B4C2"
LINK = "#0563C1"
INPUT_INK = "#0000C8"
INPUT_FILL = "#FFFBE6"

WHOLE = "#,##0"
PERCENT = "0.0%"
INVISIBLE = ";;;"
DEFAULT_ROW_HEIGHT = 15

MARKER = "xlsolver"  # starts A1 of every sheet that we may overwrite
DASHBOARD = "Dashboard"


@dataclass(frozen=True)
class Formula:
    text: str
    result: str | float  # saved with it, for viewers that do not calculate
    array: bool = False


Plain = str | float | bool | None
Value = Plain | date | Formula


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    align: Literal["general", "left", "center", "right"] = "general"
    bold: bool = False
    size: float = 10
    color: str = INK
    fill: str | None = None
    wrap: bool = False


@dataclass(frozen=True)
class Area:
    top: int
    left: int
    height: int = 1
    width: int = 1

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.top, self.left, self.top + self.height - 1, self.left + self.width - 1

    @property
    def address(self) -> str:
        top, left, bottom, right = self.corners
        first, last = address(top, left), address(bottom, right)
        return first if first == last else f"{first}:{last}"


@dataclass(frozen=True)
class Block:
    top: int
    left: int
    rows: Sequence[Sequence[Value]]
    clears_below: bool = False  # its length varies, so an earlier run may have left rows there

    @property
    def area(self) -> Area:
        return Area(self.top, self.left, len(self.rows), max(map(len, self.rows), default=1))


@dataclass(frozen=True)
class PlacedChart:
    chart: "Chart"
    top: int
    left: int
    width_px: int
    height_px: int


@dataclass
class Page:
    """A sheet. Both writers write the first group of fields; only a new file gets the rest."""

    name: str
    blocks: list[Block] = field(default_factory=list)
    styles: list[tuple[Area, Style]] = field(default_factory=list)
    widths: dict[int, float] = field(default_factory=dict)  # 0 hides a column
    heights: list[tuple[Area, float]] = field(default_factory=list)
    hidden_rows: list[tuple[Area, bool]] = field(default_factory=list)
    hidden: bool = False  # machinery, which nobody reads
    empty: bool = False  # a result sheet with nothing to say: its tab is hidden meanwhile

    fixed: list[Block] = field(default_factory=list)
    charts: list[PlacedChart] = field(default_factory=list)
    header_row: int | None = None  # frozen
    repeats_header: bool = True  # on each printed page
    tab_color: str | None = None
    portrait: bool = False

    @property
    def marker(self) -> str:
        """For A1: whose sheet it is, how wide, and a digest that changes with its formatting."""
        columns = max((block.left + block.area.width for block in self.blocks), default=1)
        look = repr((self.styles, self.widths, self.heights, self.hidden_rows)).encode()
        return f"{MARKER} {columns} {zlib.crc32(look):08x}"


def reference(sheet: str, area: Area) -> str:
    """An absolute reference for a formula."""
    top, left, bottom, right = area.corners
    cells = dict.fromkeys(
        f"${column_letters(column)}${row + 1}" for row, column in ((top, left), (bottom, right))
    )
    return f"{quoted(sheet)}!{':'.join(cells)}"


def back_link() -> Formula:
    """The way back to the Dashboard."""
    return Formula(f'=HYPERLINK("#{DASHBOARD}!A1","{BACK_LINK}")', BACK_LINK)


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"
