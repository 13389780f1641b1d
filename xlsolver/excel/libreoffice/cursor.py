"""What all the ranges of a sheet share, so that each costs few calls to LibreOffice."""

from functools import cached_property
from typing import Any

from xlsolver.excel.libreoffice.bridge import uno
from xlsolver.report.render.page import Area

_KEYS_PER_LANGUAGE = 10_000


def area_at(where: Any) -> Area:
    """From a com.sun.star.table.CellRangeAddress."""
    size = where.EndRow - where.StartRow + 1, where.EndColumn - where.StartColumn + 1
    return Area(where.StartRow, where.StartColumn, *size)


class Cursor:
    """One cursor stands in for every range: a new UNO object costs as much as ten calls."""

    def __init__(self, cursor: Any) -> None:
        self._cursor = cursor
        self._area: Area | None = None

    def on(self, area: Area) -> Any:
        if (now := self._area or self._where()) != area:
            size, right, down = (area.width, area.height), area.left - now.left, area.top - now.top
            # It may not pass the sheet's edge, so it moves at a size that fits in both places.
            on_the_way = min(area.width, now.width), min(area.height, now.height)
            if on_the_way != (now.width, now.height):
                self._cursor.collapseToSize(*on_the_way)
            if right or down:
                self._cursor.gotoOffset(right, down)
            if on_the_way != size:
                self._cursor.collapseToSize(*size)
            self._area = area
        return self._cursor

    def used_area(self) -> Area:
        self._cursor.gotoStartOfUsedArea(False)
        self._cursor.gotoEndOfUsedArea(True)
        return self._where()

    def merged_area(self, area: Area) -> Area:
        self.on(area).collapseToMergedArea()
        return self._where()

    def _where(self) -> Area:
        self._area = area_at(self._cursor.getRangeAddress())
        return self._area


class FormatTable:
    """A document's number formats, which its cells name by key."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._known: dict[int, tuple[int, str]] = {}
        self._keys: dict[str, int] = {}

    def kind(self, key: int) -> int:
        return self._described(key)[0]

    def code(self, key: int) -> str:
        return self._described(key)[1]

    def key(self, code: str) -> int:
        if code not in self._keys:
            self._keys[code] = self._formats.addNewConverted(code, self._english, self._english)
        return self._keys[code]

    def standard_key(self, kind: int) -> int:
        return int(self._formats.getStandardFormat(kind, self._english))

    def _described(self, key: int) -> tuple[int, str]:
        if key not in self._known:
            entry = self._formats.getByKey(key)
            is_general = key % _KEYS_PER_LANGUAGE == 0  # which each language spells in its own way
            code = "General" if is_general else entry.getPropertyValue("FormatString")
            self._known[key] = entry.getPropertyValue("Type"), code
        return self._known[key]

    @cached_property
    def _formats(self) -> Any:
        return self._document.getNumberFormats()

    @cached_property
    def _english(self) -> Any:
        return uno().getClass("com.sun.star.lang.Locale")("en", "US", "")
