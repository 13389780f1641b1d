"""A closed .xlsx or .xlsm file -> grids.

The usual libraries each hide something that must be refused: error cells, formulas with no
saved value, or merged cells. Others load whole sheets we never look at. So we stream the XML.
"""

import lzma
import posixpath
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote
from xml.parsers import expat

from xlsolver.problems import InputError, Problem
from xlsolver.reading.grid import Grid, is_read
from xlsolver.reading.number_formats import number_format
from xlsolver.reading.xlsx_cells import (
    Attributes,
    CellStyle,
    Shared,
    SharedStrings,
    SheetCells,
    local_name,
)

MAX_SHEET_MB = 500  # unpacked; a sheet formatted to its last row takes about 30 MB a column
MAX_OTHER_PART_MB = 50
SAVE_AS = "Open it in Excel or LibreOffice and save it as .xlsx or .xlsm."

_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_TRUE = ("1", "true")
# The formats that a file refers to by number alone, where they say something.
_BUILT_IN_FORMATS = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)), "d/m/y"),
}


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
        raise unreadable(path, error) from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        expat.ExpatError,
        EOFError,
        LookupError,
        RuntimeError,
        ValueError,
        OverflowError,
    ):
        raise _refusal(f"{path.name} is not an Excel workbook, or is damaged.", SAVE_AS) from None


def unreadable(path: Path, error: OSError) -> InputError:
    return _refusal(f"{path} cannot be read ({error.strerror or error}).", "Try a copy of it.")


def _refusal(what: str, fix: str) -> InputError:
    return InputError(Problem(what, fix))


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
        calculation = {name: text for e in elements["calcPr"] for name, text in e.items()}
        uncalculated = calculation.get("fullCalcOnLoad") in _TRUE
        stale = (
            uncalculated
            or calculation.get("calcMode") == "manual"
            or calculation.get("calcCompleted", "1") not in _TRUE
        )
        # Some programs list a part that they had no need to write.
        present = {kind: part for kind, part in by_kind.items() if part.lower() in self._parts}
        strings = SharedStrings()
        if "sharedStrings" in present:
            self._parse(present["sharedStrings"], strings.listen)
        styles = self._styles(present["styles"]) if "styles" in present else {}
        from_1904 = any(e.get("date1904") in _TRUE for e in elements["workbookPr"])
        shared = Shared(strings, styles, from_1904, uncalculated)

        grids = []
        for sheet in elements["sheet"]:
            grids.append(grid := Grid(sheet["name"], stale=stale))
            if is_read(grid.name):
                [link] = (value for key, value in sheet.items() if key.endswith(":id"))
                self._parse(links[link][1], SheetCells(grid, shared).listen, MAX_SHEET_MB)
        return grids

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """Each relationship's kind and target, by its id."""
        folder, name = posixpath.split(part)
        elements = self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        return {
            link["Id"]: (
                link["Type"].rsplit("/", 1)[-1],
                posixpath.normpath(posixpath.join(folder, unquote(link["Target"]))).lstrip("/"),
            )
            for link in elements["Relationship"]
        }

    def _styles(self, part: str) -> dict[str, CellStyle]:
        """By the number that a cell gives as its style."""
        codes = {str(number): code for number, code in _BUILT_IN_FORMATS.items()}
        struck_fonts: list[bool] = []
        styles: list[Attributes] = []
        section = ""

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal section
            if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs", "extLst"):
                section = tag
            match section, tag:
                case "numFmts", "numFmt":
                    codes[attributes["numFmtId"]] = attributes["formatCode"]
                case "fonts", "font":
                    struck_fonts.append(False)
                case "fonts", "strike":
                    struck_fonts[-1] = attributes.get("val", "1") in _TRUE
                case "cellXfs", "xf":
                    styles.append(attributes)

        self._scan(part, start)
        struck = {str(i) for i, is_struck in enumerate(struck_fonts) if is_struck}
        return {
            str(i): CellStyle(
                number_format(codes.get(style.get("numFmtId", "0"), "General")),
                style.get("fontId", "0") in struck,
            )
            for i, style in enumerate(styles)
        }

    def _elements(self, part: str, *tags: str) -> dict[str, list[Attributes]]:
        by_tag: dict[str, list[Attributes]] = {tag: [] for tag in tags}
        self._scan(part, lambda tag, attributes: by_tag.get(tag, []).append(attributes))
        return by_tag

    def _scan(self, part: str, start: Callable[[str, Attributes], None]) -> None:
        def listen(parser: expat.XMLParserType) -> None:
            parser.StartElementHandler = lambda tag, attributes: start(local_name(tag), attributes)

        self._parse(part, listen)

    def _parse(
        self,
        part: str,
        listen: Callable[[expat.XMLParserType], None],
        max_mb: int = MAX_OTHER_PART_MB,
    ) -> None:
        info = self._parts[part.lower()]
        if info.file_size > max_mb * 2**20:
            raise _refusal(
                f"{self._name} is too large: a part of it unpacks past the limit of {max_mb} MB.",
                "Copy the input tables into a new workbook.",
            )
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        listen(parser)
        with self._archive.open(info) as stream:
            while chunk := stream.read(2**20):
                parser.Parse(chunk)
            parser.Parse(b"", True)


def _refuse_doctype(*_: object) -> None:
    raise ValueError("a workbook has no DOCTYPE, and one could expand without bound")
