"""Excel keeps an axis title linked to its cell, and LibreOffice does not. So we copy it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from xlsolver.report.render.page import MARKER

TITLE_CELLS = "A2:B2"  # x and y, on the hidden sheet that has the chart's name


@contextmanager
def following_their_cells(document: Any) -> Iterator[None]:
    """Only a chart whose titles change is touched, since loading one is slow."""
    sheets = document.getSheets()
    names = (name for name in sheets.getElementNames() if name.startswith(f"{MARKER} "))
    cells = {name: sheets.getByName(name).getCellRangeByName(TITLE_CELLS) for name in names}
    before = {name: titles.getDataArray() for name, titles in cells.items()}
    yield
    now = {name: titles.getDataArray() for name, titles in cells.items()}
    for sheet in sheets if now != before else ():
        for shape in sheet.getDrawPage() if sheet.getCharts().getCount() else ():
            if now.get(shape.Name) != before.get(shape.Name):
                _set_titles(shape.Model.getDiagram(), now[shape.Name][0])


def _set_titles(diagram: Any, titles: tuple[str, str]) -> None:
    for axis, title in zip("XY", titles, strict=True):
        if getattr(diagram, f"Has{axis}AxisTitle"):
            getattr(diagram, f"{axis}AxisTitle").String = title
