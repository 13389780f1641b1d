"""A folder of CSV files, one a sheet -> grids, in any encoding and separator that Excel saves."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from xlsolver.case.case import InputSheet
from xlsolver.problems import InputError, Problem
from xlsolver.reading import numerals
from xlsolver.reading.grid import Grid, input_sheet_named
from xlsolver.reading.labels import recognise
from xlsolver.reading.numerals import DecimalMark
from xlsolver.reading.xlsx_file import unreadable

SUFFIXES = (".csv", ".tsv", ".txt")
MAX_FILE_MB = 100
SAMPLED_LINES = 200
_SEPARATORS = ";\t|,"  # the comma last: a lone column of 0,1 and 0,2 has no separator
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?(?:\r\n?|\n)', re.IGNORECASE)
_NUMBER = re.compile(r"-?(?:0(?![0-9])|[1-9])[0-9.,]*(?:[eE][-+]?[0-9]{1,2})?")
_KEPT_AS_TEXT = re.compile(r'="(.*)"')
_CODE_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)  # around a table copied from a chat
_SAVE_AGAIN = "Open it in Excel and save it as CSV UTF-8."


def read_folder(folder: Path) -> list[Grid]:
    """A grid for every file; those that are not ours to read stay empty."""
    try:
        paths = [
            path
            for path in sorted(folder.iterdir())
            if path.suffix.lower() in SUFFIXES and not path.name.startswith((".", "~"))
        ]
        files = [_read_file(path, _sheet_name(path, paths)) for path in paths]
    except OSError as error:
        raise unreadable(Path(error.filename or folder), error) from None
    if not files:
        what = f"There are no CSV files in the folder {folder}."
        raise InputError(Problem(what, "Give a workbook, or a folder with Ships.csv and so on."))
    proven = [numerals.decimal_marks(_number_texts(grid)) for grid, _ in files]
    # Excel separates with commas only where the decimal mark is a point.
    usual: set[DecimalMark] = {"."} if any(separator == "," for _, separator in files) else set()
    for (grid, _), marks in zip(files, proven, strict=True):
        _read_numbers(grid, marks)
        grid.decimal_marks = marks if any(proven) else usual
    return [grid for grid, _ in files]


def _sheet_name(path: Path, paths: list[Path]) -> str:
    """Google Sheets and LibreOffice save 'Book - Ships.csv'."""
    last = path.stem.rpartition("-")[2].strip()
    sheet = input_sheet_named(last)
    return last if sheet and sheet not in (input_sheet_named(p.stem) for p in paths) else path.stem


def _read_file(path: Path, name: str) -> tuple[Grid, str]:
    grid, sheet = Grid(name), input_sheet_named(name)
    if sheet is None:
        return grid, ""
    if path.stat().st_size > MAX_FILE_MB * 2**20:
        raise grid.past_the_limit(0, f"{MAX_FILE_MB} MB")
    content = path.read_bytes()
    if (text := _unicode(content)) is None:
        # Excel's plain CSV is in the computer's code page. A Mac ends lines with a return alone.
        text = content.decode("cp1252" if b"\n" in content else "mac-roman", "replace")
        what = f"{path.name} is not Unicode, and was read as Western European text."
        grid.notes.append(Problem(what, "If names look wrong, save it as CSV UTF-8.", level="note"))
    text = _CODE_FENCE.sub("", text.removesuffix("\x1a"))
    if "\0" in text:
        raise InputError(Problem(f"{path.name} is not a text file.", _SAVE_AGAIN))
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _headers_found(text, each, sheet))
    r = -1
    try:
        for r, row in enumerate(_rows(text, separator)):
            for c, cell in enumerate(row):
                grid.put(r, c, kept[1] if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell)
    except (csv.Error, ValueError):
        what = f"This row of {path.name} cannot be read: it may have a stray quotation mark."
        raise InputError(grid.problem(r + 1, 0, what, "Remove it, or close it.")) from None
    return grid, separator


def _unicode(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return content.decode(encoding, "replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-le" if content[0] else "utf-16-be", "replace")
    with suppress(UnicodeDecodeError):
        return content.decode("utf-8").lstrip("\ufeff")
    return None


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    # Not strict, an unclosed quotation mark would swallow the rows below it in silence.
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _headers_found(text: str, separator: str, sheet: InputSheet) -> tuple[int, int]:
    """In the best line: how many of our headers it has, and how many cells."""
    best = (0, 0)
    with suppress(csv.Error):
        for row in islice(_rows(text[: 2**18], separator), SAMPLED_LINES):
            if count := sum(recognise(cell, sheet.row) is not None for cell in row):
                best = max(best, (count, len(row)))
    return best


def _number_texts(grid: Grid) -> Iterator[str]:
    cells = (cell for row in grid.rows.values() for cell in row.values())
    return (cell for cell in cells if isinstance(cell, str) and _NUMBER.fullmatch(cell))


def _read_numbers(grid: Grid, marks: set[DecimalMark]) -> None:
    """What is still ambiguous stays text, and is judged as text in a workbook is."""
    for row in grid.rows.values():
        for c, cell in row.items():
            numeral = isinstance(cell, str) and _NUMBER.fullmatch(cell) and numerals.parse(cell)
            if numeral and not numeral.ambiguous:
                row[c] = next(iter(numeral.readings.values()))
            elif numeral and len(marks) == 1:
                row[c] = numeral.readings[next(iter(marks))]
