"""Charts that follow the data after a click, though xlwings can only write cells.

A `Chart` is what a file is made with and keeps: its series, their looks and their ranges. A `Plot`
is one run's titles, names and points. They meet on a hidden sheet, one for each chart:

    row 2     the titles of the x and y axes
    row 3     each series' name
    below     each series' x and y, two columns a series

Saved workbooks point at these cells. A released chart may never change its key, or the order or
length of its series.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from xlsolver.report.render.page import INK, MARKER, Area, Block, Page, Value

Draw = Literal["bar", "line", "dashes", "markers", "line and markers"]
Marker = Literal["circle", "diamond", "square", "triangle", "none"]
Side = Literal["above", "below", "left", "right", "center"]
PlotPoint = tuple[str | float, float | None]

X_TITLE, Y_TITLE = Area(1, 0), Area(1, 1)
NAME_ROW, FIRST_POINT_ROW = 2, 3
COLUMN_WIDTH = 12


@dataclass(frozen=True)
class Series:
    """How one curve is drawn, and the most points that it can have."""

    color: str
    draw: Draw = "bar"
    points: int = 40
    width_pt: float = 1.75
    marker: Marker = "circle"
    marker_pt: int = 6
    marker_border: str | None = None
    label: Side | None = None  # shows the curve's name beside each of its points
    label_color: str = INK
    label_bold: bool = False
    label_upright: bool = False
    in_legend: bool = True
    in_front: bool = False  # of the series that are not; for a chart with a frame


@dataclass(frozen=True)
class Curve:
    """In a chart of columns, x is the column's label. A point of None breaks a line."""

    name: str
    points: Sequence[PlotPoint | None] = ()


@dataclass(frozen=True)
class Plot:
    """What a chart shows after one run. The curves follow the order of the chart's series."""

    x_title: str = ""
    y_title: str = ""
    curves: Sequence[Curve] = ()


@dataclass(frozen=True)
class Chart:
    """What stays the same about a chart from run to run."""

    key: str
    kind: Literal["stacked columns", "columns", "scatter"]
    series: tuple[Series, ...]
    description: str = ""  # for screen readers
    x_format: str | None = "General"  # None: the x axis has no numbers and no title
    y_format: str = "[>=1000]#,##0;General"
    x_least: float | None = None
    y_least: float | None = 0
    x_log: bool = False
    y_log: bool = False
    frame: tuple[int, int] | None = None  # no axes: x and y run from 0 to this width and height
    background: str | None = None
    foot: float = 0  # the share of the height kept free under the plot, for labels

    @property
    def sheet(self) -> str:
        """The hidden sheet that holds its data."""
        return f"{MARKER} {self.key}"

    def name_cell(self, series: int) -> Area:
        """Where a series' name is."""
        return Area(NAME_ROW, 2 * series + 1)

    def ranges(self, series: int) -> tuple[Area, Area]:
        """Where a series' x and y values are."""
        points = self.series[series].points
        return Area(FIRST_POINT_ROW, 2 * series, points), Area(
            FIRST_POINT_ROW, 2 * series + 1, points
        )

    def page(self, plot: Plot) -> Page:
        """The hidden sheet that makes this chart show `plot`."""
        curves = [*plot.curves, *[Curve("")] * (len(self.series) - len(plot.curves))]
        for series, curve in zip(self.series, curves, strict=True):
            if len(curve.points) > series.points:
                raise ValueError(f"The {self.key} chart cannot hold all of '{curve.name}'.")
        # A blank name would show as "Series 3", and a blank title as "Axis Title".
        names: list[Value] = [cell for curve in curves for cell in (None, curve.name or " ")]
        titles = [plot.x_title or " ", plot.y_title or " "]
        page = Page(self.sheet, [Block(X_TITLE.top, 0, [titles, names])], hidden=True)
        page.blocks += self._point_blocks(curves)
        if self.kind != "scatter":
            page.hidden_rows = rows_hidden_after(self.ranges(0)[0], len(curves[0].points))
        if all(series.in_legend for series in self.series) and plot.curves:
            # A series whose columns are hidden leaves the legend too.
            for i, curve in enumerate(curves):
                page.widths[2 * i + 1] = COLUMN_WIDTH if curve.points else 0
        return page

    def _point_blocks(self, curves: Sequence[Curve]) -> list[Block]:
        """One block for each run of series of one length: a long coast has no short neighbours."""
        blocks: list[Block] = []
        left = 0
        for height, run in groupby(self.series, key=lambda series: series.points):
            right = left + len(list(run))
            rows = [
                [value for curve in curves[left:right] for value in _point(curve, row)]
                for row in range(height)
            ]
            blocks.append(Block(FIRST_POINT_ROW, 2 * left, rows))
            left = right
        return blocks


def rows_hidden_after(area: Area, filled: int) -> list[tuple[Area, bool]]:
    """A blank row would still take a column's room, but a chart passes over a hidden one."""
    shown, spare = Area(area.top, 0, area.height), Area(area.top + filled, 0, area.height - filled)
    return [(shown, False), (spare, True)] if filled and spare.height else [(shown, False)]


def _point(curve: Curve, row: int) -> tuple[Value, Value]:
    return (curve.points[row] if row < len(curve.points) else None) or (None, None)
