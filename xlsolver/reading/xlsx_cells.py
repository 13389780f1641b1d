"""The XML of a sheet, and of the text that sheets share, as it streams past.

Cells that are only formatted can number millions, so each costs as little as it can: its address
is worked out, and the ends of elements are listened for, only once it shows a value.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers.expat import XMLParserType

from xlsolver.reading.grid import (
    Cell,
    DateValue,
    ErrorValue,
    Grid,
    UnsavedFormula,
    corners,
    position,
)
from xlsolver.reading.number_formats import GENERAL, NumberFormat

MAX_TEXT_PIECES = 10_000
MAX_MERGED_RANGES = 250_000
Attributes = dict[str, str]
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class CellStyle(NamedTuple):
    number_format: NumberFormat = GENERAL
    is_struck: bool = False


_PLAIN = CellStyle()


def local_name(tag: str) -> str:
    """Namespaces are dropped, which makes Strict Open XML read like the usual kind."""
    return tag.rpartition(":")[2]


class _Content:
    """What one cell or shared string holds: its <v>, and its <t>s without phonetic guides."""

    def __init__(self) -> None:
        self.pieces: dict[str, list[str]] = {}
        self.is_struck = self.is_formula = self._phonetic = False
        self._open: list[str] | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("v", "t") and not self._phonetic:
            self._open = self.pieces.setdefault(tag, [])
        elif tag == "f":
            self.is_formula = True
        elif tag == "rPh":
            self._phonetic = True
        elif tag == "strike":
            self.is_struck |= attributes.get("val", "1") in ("1", "true")

    def end(self, tag: str) -> None:
        self._open = None
        self._phonetic &= tag != "rPh"

    def characters(self, piece: str) -> None:
        if self._open is not None:
            self._open.append(piece)
            if len(self._open) > MAX_TEXT_PIECES:
                raise ValueError("more text than a cell can hold")

    def text(self, tag: str) -> str:
        whole = "".join(self.pieces.get(tag, ()))
        if "_x" not in whole:
            return whole
        # An emoji is escaped as two halves, which only UTF-16 puts together.
        halves = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), whole)
        return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


@dataclass
class SharedStrings:
    texts: list[str] = field(default_factory=list)
    struck: set[int] = field(default_factory=set)  # those with a part struck through
    _content: _Content = field(default_factory=_Content)

    def listen(self, parser: XMLParserType) -> None:
        parser.StartElementHandler = lambda tag, more: self._content.start(local_name(tag), more)
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda piece: self._content.characters(piece)

    def _end(self, tag: str) -> None:
        self._content.end(tag := local_name(tag))
        if tag == "si":
            if self._content.is_struck:
                self.struck.add(len(self.texts))
            self.texts.append(self._content.text("t"))
            self._content = _Content()


@dataclass(frozen=True)
class Shared:
    """What a sheet's cells need from the rest of the file."""

    strings: SharedStrings
    styles: dict[str, CellStyle]
    from_1904: bool
    uncalculated: bool  # saved by a program that writes 0 for each formula


class SheetCells:
    """Fills a grid."""

    def __init__(self, grid: Grid, book: Shared) -> None:
        self._grid, self._book = grid, book
        self._row = 0  # as Excel counts
        self._cell: Attributes = {}
        self._last_address = ""  # in this row: cells without one follow it
        self._cells_since = self._merges = 0
        self._content = _Content()

    def listen(self, parser: XMLParserType) -> None:
        self._parser = parser
        parser.StartElementHandler = self._between_values

    def _between_values(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell = attributes
            if "r" in attributes:
                self._last_address, self._cells_since = attributes["r"], 0
            else:
                self._cells_since += 1
        elif tag == "row":
            self._row = int(attributes["r"]) if "r" in attributes else self._next_row()
            self._last_address, self._cells_since = "", 0
        elif tag in ("v", "is", "f") and self._row:
            self._content = _Content()
            self._content.start(tag, attributes)
            self._parser.StartElementHandler = self._start_in_value
            self._parser.EndElementHandler = self._end_in_value
            self._parser.CharacterDataHandler = self._content.characters
        elif tag == "mergeCell":
            self._merges += 1
            if self._merges > MAX_MERGED_RANGES:
                raise self._grid.past_the_limit(0, f"{MAX_MERGED_RANGES:,} merged ranges")
            self._grid.merge(*corners(attributes["ref"]))
        elif tag == "sheetCalcPr":
            self._grid.stale |= attributes.get("fullCalcOnLoad") in ("1", "true")
        elif tag == "extLst":
            self._parser.StartElementHandler = self._in_extension
            self._parser.EndElementHandler = self._end_in_extension
        elif ":" in tag:
            self._between_values(local_name(tag), attributes)

    def _in_extension(self, tag: str, attributes: Attributes) -> None:
        """Drop-down lists and sparklines have an <f> too, which is no cell's."""

    def _end_in_extension(self, tag: str) -> None:
        if local_name(tag) == "extLst":
            self._listen_between_values()

    def _start_in_value(self, tag: str, attributes: Attributes) -> None:
        self._content.start(local_name(tag), attributes)

    def _end_in_value(self, tag: str) -> None:
        self._content.end(tag := local_name(tag))
        if tag == "c":
            self._put()
            self._listen_between_values()

    def _listen_between_values(self) -> None:
        self._parser.StartElementHandler = self._between_values
        self._parser.EndElementHandler = self._parser.CharacterDataHandler = None

    def _next_row(self) -> int:
        return position(self._last_address)[0] + 2 if self._last_address else self._row + 1

    def _put(self) -> None:
        grid, content = self._grid, self._content
        row, column = position(self._last_address) if self._last_address else (self._row - 1, -1)
        column += self._cells_since
        if row < 0 or column < 0:
            raise ValueError("a value outside the sheet")
        style = self._book.styles.get(self._cell.get("s", "0"), _PLAIN)
        value = self._value(content, style.number_format)
        grid.put(row, column, value)
        if content.is_formula and row in grid.rows:
            grid.formulas.add((row, column))
        if style.is_struck or content.is_struck:
            grid.strike(row, column, row, column)
        if isinstance(value, float) and style.number_format is not GENERAL:
            grid.formats[row, column] = style.number_format

    def _value(self, content: _Content, shown: NumberFormat) -> Cell | None:
        kind, text = self._cell.get("t", "n"), content.text("v")
        if "t" in content.pieces:
            return content.text("t")
        # A formula that gives "" has an empty <v>; one that was never calculated has none.
        if kind in ("str", "inlineStr") and "v" in content.pieces:
            return text
        text = text.strip()
        if content.is_formula and (not text or (self._book.uncalculated and text == "0")):
            return UnsavedFormula()
        if not text:
            return None
        match kind:
            case "s" if not text.isdigit():
                raise ValueError("no such shared string")
            case "s":
                content.is_struck = int(text) in self._book.strings.struck
                return self._book.strings.texts[int(text)]
            case "b":
                return text in ("1", "true")
            case "e":
                return ErrorValue(text)
            case "d":
                return DateValue(text.replace("T", " ")[:16].removesuffix(" 00:00"))
        return (
            DateValue.of_serial(float(text), self._book.from_1904) if shown.is_date else float(text)
        )
