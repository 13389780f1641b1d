"""xlwings' Range and Font over UNO: the members that xlsolver uses, and no others."""

from collections.abc import Callable, Iterator
from typing import Any

from xlwings import base_classes

from xlsolver.excel.libreoffice import quirks
from xlsolver.excel.libreoffice.bridge import uno
from xlsolver.excel.libreoffice.cursor import Cursor, FormatTable
from xlsolver.report.render.page import Area

CONTENTS = 1 | 2 | 4 | 16  # com.sun.star.sheet.CellFlags: numbers, dates, text, formulas
FORMATS = 32
FEW_CELLS = 40  # asking about these is quicker than getting an object for each format
CHARACTER_WIDTH, POINT = 185, 35.28  # in hundredths of a millimetre
_ALIGNMENTS = {"general": "STANDARD", "left": "LEFT", "center": "CENTER", "right": "RIGHT"}


def _write_only(setter: Callable[[Any, Any], None]) -> Any:
    return property(fset=setter)


def _cell_property(name: str, convert: Callable[[Any], object]) -> Any:
    return _write_only(lambda self, value: self.api.setPropertyValue(name, convert(value)))


def _color(text: str | None) -> int:
    return -1 if text is None else int(text.lstrip("#"), 16)


def _common_value(cells: Any, name: str) -> Any:
    """None if the cells differ, as Excel says it."""
    is_mixed = cells.getPropertyState(name).value == "AMBIGUOUS_VALUE"
    return None if is_mixed else cells.getPropertyValue(name)


class Font(base_classes.Font):
    def __init__(self, cells: "Range") -> None:
        self._cells = cells

    @property
    def api(self) -> Any:
        return self._cells.api

    @property
    def strikethrough(self) -> bool | None:
        style = _common_value(self.api, "CharStrikeout")
        return None if style is None else bool(style)

    bold = _cell_property("CharWeight", lambda bold: 150.0 if bold else 100.0)
    size = _cell_property("CharHeight", float)
    color = _cell_property("CharColor", _color)


class Range(base_classes.Range):
    def __init__(
        self, sheet: base_classes.Sheet, cursor: Cursor, formats: FormatTable, area: Area
    ) -> None:
        self.sheet, self._cursor, self._formats, self.area = sheet, cursor, formats, area

    @property
    def api(self) -> Any:
        return self._cursor.on(self.area)

    @property
    def row(self) -> int:
        return self.area.top + 1

    @property
    def column(self) -> int:
        return self.area.left + 1

    @property
    def shape(self) -> tuple[int, int]:
        return self.area.height, self.area.width

    def __len__(self) -> int:
        return self.area.height * self.area.width

    def __call__(self, arg1: int, arg2: int = 1) -> "Range":
        return self._at(Area(self.area.top + arg1 - 1, self.area.left + arg2 - 1))

    @property
    def raw_value(self) -> Any:
        data = self.api.getDataArray()
        rows: list[list[Any]] = [[None if value == "" else value for value in row] for row in data]
        for c in range(self.area.width):
            numbers = [r for r, row in enumerate(data) if isinstance(row[c], float)]
            for r, kind in self._format_kinds(c, numbers):
                if isinstance(number := data[r][c], float):
                    rows[r][c] = quirks.delivered(number, kind)
        errors = ((r, c) for r, row in enumerate(data) for c, v in enumerate(row) if v is None)
        for r, c in errors:
            text = self.api.getCellByPosition(c, r).getString()
            rows[r][c] = quirks.ERROR_CODES.get(text, quirks.ERROR_CODES["#VALUE!"])
        return rows[0][0] if len(self) == 1 else tuple(map(tuple, rows))

    @raw_value.setter
    def raw_value(self, data: Any) -> None:
        if not isinstance(data, list | tuple):
            data = [[data] * self.area.width] * self.area.height
        stored = [[quirks.entered(value) for value in row] for row in data]
        self.api.setDataArray(tuple(tuple(value for value, _ in row) for row in stored))
        for r, row in enumerate(data):
            for c, value in enumerate(row):
                if quirks.is_formula(value):
                    self(r + 1, c + 1).api.setFormulaArray(((quirks.in_office_grammar(value),),))
                elif kind := stored[r][c][1]:
                    key = self._formats.standard_key(kind)
                    self.api.getCellByPosition(c, r).setPropertyValue("NumberFormat", key)

    @property
    def stored_values(self) -> Any:
        rows = self.api.getDataArray()
        if any(None in row for row in rows):  # an error, which must not pass for a blank
            return self.raw_value
        return rows[0][0] if len(self) == 1 else rows

    @property
    def shown_text(self) -> str:
        return str(self.api.getCellByPosition(0, 0).getString())

    @property
    def formula(self) -> Any:
        return self.api.getFormulaArray()

    @formula.setter
    def formula(self, data: Any) -> None:
        self.raw_value = data

    def clear_contents(self) -> None:
        self.api.clearContents(CONTENTS)

    def clear_formats(self) -> None:
        self.api.clearContents(FORMATS)

    def end(self, direction: str) -> "Range":
        if direction != "up":
            raise NotImplementedError(direction)
        above = self._at(Area(0, self.area.left, self.row))
        filled = above.api.queryContentCells(CONTENTS).getRangeAddresses()
        return above(max((where.EndRow for where in filled), default=0) + 1, 1)

    @property
    def merge_area(self) -> "Range":
        return self._at(self._cursor.merged_area(self.area))

    @property
    def merge_cells(self) -> bool | None:
        if not self.api.getIsMerged():
            return False
        return True if self(1, 1).merge_area.area == self.area else None

    @property
    def font(self) -> Font:
        return Font(self)

    color = _cell_property("CellBackColor", _color)
    wrap_text = _cell_property("IsTextWrapped", bool)
    vertical_alignment = _cell_property("VertJustify", {"top": 1, "center": 2}.__getitem__)
    horizontal_alignment = _cell_property(
        "HoriJustify", lambda to: uno().Enum("com.sun.star.table.CellHoriJustify", _ALIGNMENTS[to])
    )

    @property
    def number_format(self) -> str | None:
        key = _common_value(self.api, "NumberFormat")
        return None if key is None else self._formats.code(key)

    @number_format.setter
    def number_format(self, code: str) -> None:
        self.api.setPropertyValue("NumberFormat", self._formats.key(code))

    @_write_only
    def row_hidden(self, hidden: bool) -> None:
        self.api.getRows().setPropertyValue("IsVisible", not hidden)

    @_write_only
    def row_height(self, points: float) -> None:
        self.api.getRows().setPropertyValue("Height", round(points * POINT))

    @_write_only
    def column_width(self, characters: float) -> None:
        columns = self.api.getColumns()
        if characters:
            columns.setPropertyValue("Width", round((characters + 0.7) * CHARACTER_WIDTH))
        columns.setPropertyValue("IsVisible", bool(characters))

    def _at(self, area: Area) -> "Range":
        return Range(self.sheet, self._cursor, self._formats, area)

    def _format_kinds(self, column: int, rows: list[int]) -> Iterator[tuple[int, int]]:
        """Those rows of one of our columns, each with the kind of its number format."""
        if not rows:
            return
        top, kind_of = self.area.top, self._formats.kind
        span = Area(top + rows[0], self.area.left + column, rows[-1] - rows[0] + 1)
        cells = self._cursor.on(span)
        if (key := _common_value(cells, "NumberFormat")) is not None:
            yield from ((r, kind_of(key)) for r in rows)
        elif len(rows) <= FEW_CELLS:
            yield from self._format_kinds(column, rows[: len(rows) // 2])
            yield from self._format_kinds(column, rows[len(rows) // 2 :])
        else:
            for group in cells.getUniqueCellFormatRanges():
                kind = kind_of(group.getPropertyValue("NumberFormat"))
                for where in group.getRangeAddresses():
                    yield from ((r - top, kind) for r in range(where.StartRow, where.EndRow + 1))
