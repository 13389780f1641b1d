"""A closed .xlsx or .xlsm file -> grids.

The usual libraries each hide something that must be refused: error cells, formulas with no
saved value, or merged cells. Others load whole sheets we never look at. So we stream the XML.
"""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from urllib.parse import unquote
from xml.parsers import expat

from xlsolver.problems import InputError, Problem
from xlsolver.reading.grid import (
    Cell,
    DateValue,
    ErrorValue,
    Grid,
    UnsavedFormula,
    corners,
    is_read,
    position,
)

MAX_SHEET_MB = 500  # unpacked; a sheet formatted to its last row takes about 30 MB a column
MAX_OTHER_PART_MB = 50
MAX_TEXT_PIECES = 10_000
SAVE_AS = "Open it in Excel or LibreOffice and save it as .xlsx or .xlsm."

Attributes = dict[str, str]
_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_DATE_FORMAT_IDS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_FORMAT_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_EMPTY_CELL = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="n")? ?(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*?(?:/>|></row>)')
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def read_grids(path: Path) -> list[Grid]:
    """A grid for every sheet; those that are not ours to read stay empty."""
    try:
        with path.open("rb") as file:
            if file.read(4) == _OLD_OFFICE_FILE:
                raise _refusal(
                    f"{path.name} is an old .xls workbook, or is protected by a password.",
                    "Remove any password and save it as .xlsx or .xlsm.",
                )
            with zipfile.ZipFile(file) as archive:
                return _Package(archive, path.name).grids()
    except FileNotFoundError:
        raise _refusal(f"There is no file {path}.", "Check the name and the folder.") from None
    except OSError as error:
        raise _refusal(f"{path} cannot be read ({error.strerror}).", "Try a copy of it.") from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        EOFError,
        LookupError,
        RuntimeError,
        ValueError,
    ):
        raise _refusal(f"{path.name} is not an Excel workbook, or is damaged.", SAVE_AS) from None


def _refusal(what: str, fix: str) -> InputError:
    return InputError(Problem(what, fix))


@dataclass(frozen=True)
class _Shared:
    """What a sheet's cells need from the rest of the file."""

    strings: list[str]
    date_styles: set[str]
    epoch: datetime
    uncalculated: bool


class _Package:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive, self._name = archive, name
        self._parts = {i.filename.replace("\\", "/").lower(): i for i in archive.infolist()}

    def grids(self) -> list[Grid]:
        for part, kind in (("content.xml", "an OpenDocument"), ("xl/workbook.bin", "an .xlsb")):
            if part in self._parts:
                raise _refusal(f"{self._name} is {kind} file.", SAVE_AS)
        book = dict(self._links("").values())["officeDocument"]
        links = self._links(book)
        by_kind = dict(links.values())
        elements = self._elements(book, "sheet", "calcPr", "workbookPr")
        if not elements["sheet"]:
            raise ValueError("no sheets")
        # A program that cannot calculate saves 0 for each formula and asks Excel to redo them.
        uncalculated = any(e.get("fullCalcOnLoad") in ("1", "true") for e in elements["calcPr"])
        strings = self._strings(by_kind["sharedStrings"]) if "sharedStrings" in by_kind else []
        dates = self._date_styles(by_kind["styles"]) if "styles" in by_kind else set()
        from_1904 = any(e.get("date1904") in ("1", "true") for e in elements["workbookPr"])
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        shared = _Shared(strings, dates, epoch, uncalculated)

        grids = []
        for sheet in elements["sheet"]:
            grids.append(grid := Grid(sheet["name"]))
            if is_read(grid.name):
                link = next(value for key, value in sheet.items() if key.endswith(":id"))
                cells = _SheetParser(grid, shared)
                self._parse(links[link][1], cells.start, cells.end, cells.text, MAX_SHEET_MB)
        return grids

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """Each relationship's kind and target, by its id."""
        folder, name = posixpath.split(part)
        found = self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        return {
            link["Id"]: (
                link["Type"].rsplit("/", 1)[-1],
                posixpath.normpath(posixpath.join(folder, unquote(link["Target"]))).lstrip("/"),
            )
            for link in found["Relationship"]
        }

    def _strings(self, part: str) -> list[str]:
        strings: list[str] = []
        text = _Text()

        def end(tag: str) -> None:
            text.end(tag)
            if tag == "si":
                strings.append(text.take())

        self._parse(part, text.start, end, text.text)
        return strings

    def _date_styles(self, part: str) -> set[str]:
        is_date = dict.fromkeys(map(str, _DATE_FORMAT_IDS), True)
        styles: list[str] = []
        section = ""

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal section
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                is_date[attributes["numFmtId"]] = is_date_format(attributes["formatCode"])
            elif (section, tag) == ("cellXfs", "xf"):
                styles.append(attributes.get("numFmtId", "0"))

        self._parse(part, start)
        return {str(i) for i, number_format in enumerate(styles) if is_date.get(number_format)}

    def _elements(self, part: str, *tags: str) -> dict[str, list[Attributes]]:
        found: dict[str, list[Attributes]] = {tag: [] for tag in tags}
        self._parse(part, lambda tag, attributes: found.get(tag, []).append(attributes))
        return found

    def _parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] = lambda tag: None,
        text: Callable[[str], None] | None = None,
        max_mb: int = MAX_OTHER_PART_MB,
    ) -> None:
        """Namespaces are dropped, which makes Strict Open XML read like the usual kind."""
        info = self._parts[part.lower()]
        if info.file_size > max_mb * 2**20:
            raise _refusal(
                f"{self._name} is too large: a part of it unpacks past the limit of {max_mb} MB.",
                "Copy the input tables into a new workbook.",
            )
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda tag, attrs: start(tag.rpartition(":")[2], attrs)
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
        parser.CharacterDataHandler = text
        parser.StartDoctypeDeclHandler = _refuse_doctype
        with self._archive.open(info) as stream:
            while chunk := stream.read(2**20):
                # Cells that are only formatted can number millions.
                parser.Parse(_EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk)))
            parser.Parse(b"", True)


def _refuse_doctype(*_: object) -> None:
    raise ValueError("a workbook has no DOCTYPE, and one could expand without bound")


def is_date_format(code: str) -> bool:
    return bool(re.search("[dmyhs]", _FORMAT_LITERALS.sub("", code), re.IGNORECASE))


class _Text:
    """Collects the text of <v> and <t> elements, without phonetic guides."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._inside = self._phonetic = False

    def start(self, tag: str, _: Attributes) -> None:
        self._phonetic |= tag == "rPh"
        self._inside = tag in ("v", "t") and not self._phonetic

    def end(self, tag: str) -> None:
        self._phonetic &= tag != "rPh"
        self._inside = False

    def text(self, piece: str) -> None:
        if self._inside:
            self._pieces.append(piece)
            if len(self._pieces) > MAX_TEXT_PIECES:
                raise ValueError("more text than a cell can hold")

    def take(self) -> str:
        whole, self._pieces = "".join(self._pieces), []
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), whole) if "_x" in whole else whole


class _SheetParser(_Text):
    def __init__(self, grid: Grid, book: _Shared) -> None:
        super().__init__()
        self._grid, self._book = grid, book
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        super().start(tag, attributes)
        if tag == "c":
            self._cell, self._formula = attributes, False
            self._column += 1
            if "r" in attributes:
                self._row, self._column = position(attributes["r"])
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "mergeCell":
            top, left, bottom, _ = corners(attributes["ref"])
            self._grid.fill_merged(top, bottom, left)

    def end(self, tag: str) -> None:
        super().end(tag)
        if tag == "c":
            self._grid.put(self._row, self._column, self._value(self.take()))

    def _value(self, text: str) -> Cell | None:
        kind = self._cell.get("t", "n")
        if kind in ("str", "inlineStr"):
            return text
        if self._formula and (not text or (self._book.uncalculated and text == "0")):
            return UnsavedFormula()
        if not text:
            return None
        if kind == "s":
            return self._book.strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if kind == "e":
            return ErrorValue(text)
        if kind == "d":
            return DateValue(text)
        if self._cell.get("s", "0") not in self._book.date_styles:
            return float(text)
        try:
            return DateValue.of(self._book.epoch + timedelta(seconds=round(float(text) * 86_400)))
        except OverflowError:
            return DateValue(text)
