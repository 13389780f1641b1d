"""Excel keeps an axis title linked to its cell, and LibreOffice does not. So we copy it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

TITLE_CELLS = "A2:B2"  # x and y, on the hidden sheet that has the chart's name


@contextmanager
def following_their_cells(document: Any) -> Iterator[None]:
    """Only a chart whose titles change is touched, since loading one is slow."""
    sheets = document.getSheets()
    charts = [
        (shape, sheets.getByName(name).getCellRangeByName(TITLE_CELLS))
        for sheet in sheets
        for shape in (sheet.getDrawPage() if sheet.getCharts().getCount() else ())
        if sheets.hasByName(name := shape.Name)
    ]
    before = [cells.getDataArray() for _, cells in charts]
    yield
    for (chart, cells), old in zip(charts, before, strict=True):
        if (titles := cells.getDataArray()) != old:
            diagram = chart.Model.getDiagram()
            for axis, title in zip("XY", titles[0], strict=True):
                if getattr(diagram, f"Has{axis}AxisTitle"):
                    getattr(diagram, f"{axis}AxisTitle").String = title
