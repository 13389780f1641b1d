"""Excel keeps an axis title linked to its cell, and LibreOffice does not. So we copy it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xlwings as xw

from xlsolver.excel.native import stored_values
from xlsolver.report.history import MEMORY_SHEET
from xlsolver.report.render.page import MARKER
from xlsolver.report.sheets.state import SNAPSHOT_SHEET

TITLE_CELLS = "A2:B2"  # x and y, on the hidden sheet that has the chart's name
NOT_CHARTS = (MEMORY_SHEET, SNAPSHOT_SHEET)


@contextmanager
def following_their_cells(book: xw.Book) -> Iterator[None]:
    """Only a chart whose titles change is touched, since loading one is slow."""
    cells = {
        name: sheet.range(TITLE_CELLS)
        for sheet in book.sheets
        if (name := sheet.name).startswith(f"{MARKER} ") and name not in NOT_CHARTS
    }
    before = {name: stored_values(titles) for name, titles in cells.items()}
    yield
    now = {name: stored_values(titles) for name, titles in cells.items()}
    for sheet in book.api.getSheets() if now != before else ():
        for shape in sheet.getDrawPage() if sheet.getCharts().getCount() else ():
            if now.get(shape.Name) != before.get(shape.Name):
                _set_titles(shape.Model.getDiagram(), now[shape.Name][0])


def _set_titles(diagram: Any, titles: tuple[str, str]) -> None:
    for axis, title in zip("XY", titles, strict=True):
        if getattr(diagram, f"Has{axis}AxisTitle"):
            getattr(diagram, f"{axis}AxisTitle").String = title
