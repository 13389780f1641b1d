"""Rectangles of an open sheet."""

import xlwings as xw

from xlsolver.report.render.page import Area


def used_extent(sheet: xw.Sheet) -> Area:
    """From A1 to the last used cell, and at least two rows and columns."""
    used = sheet.used_range
    rows, columns = used.shape
    return Area(0, 0, max(2, used.row + rows - 1), max(2, used.column + columns - 1))


def area_of(cells: xw.Range) -> Area:
    return Area(cells.row - 1, cells.column - 1, *cells.shape)


def contains(outer: Area, inner: Area) -> bool:
    top, left, bottom, right = outer.corners
    inner_top, inner_left, inner_bottom, inner_right = inner.corners
    rows_fit = top <= inner_top and inner_bottom <= bottom
    return rows_fit and left <= inner_left and inner_right <= right


def halves(area: Area, rows_first: bool = True) -> tuple[Area, ...]:
    """Top and bottom, or left and right. One cell has none."""
    top, left, height, width = area.top, area.left, area.height, area.width
    if height > 1 and (rows_first or width == 1):
        half = height // 2
        return Area(top, left, half, width), Area(top + half, left, height - half, width)
    if width > 1:
        half = width // 2
        return Area(top, left, height, half), Area(top, left + half, height, width - half)
    return ()
