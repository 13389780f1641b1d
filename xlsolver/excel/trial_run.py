"""The whole trip on a scratch workbook: every button and function, in the planner's own Excel."""

import math
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import xlwings as xw

from xlsolver import log
from xlsolver.excel import native
from xlsolver.excel.actions import stored_history
from xlsolver.excel.areas import used_extent
from xlsolver.excel.doctor import PAPER_TOTAL_USD, Finding
from xlsolver.excel.install import Computer
from xlsolver.excel.libreoffice import office
from xlsolver.excel.stopping import Turn
from xlsolver.excel.template import example_contents, write_workbook
from xlsolver.excel.writer import LiveWriter
from xlsolver.reading.grid import STATE_SHEET
from xlsolver.report.render.page import Area
from xlsolver.report.sheets import state

NEW_PRICE_USD_MT, NEW_TOTAL_USD = 1_200.0, 1_035_968
LABEL_CELL, TOTAL_CELL = "B6", "J6"
FIRST_SPEED_KN = 7.3
PATIENCE_S = 180.0
_TABLES = "Ships[#All],Speeds[#All],Ports[#All],Routes[#All],Settings[#All]"
_FUNCTIONS: dict[str, str | int] = {
    f"=XlsolverCost({_TABLES})": PAPER_TOTAL_USD,
    f'=XlsolverVoyageCost("Ship 2","Route 2",{_TABLES})': 167_289,
    f"=XlsolverPlan({_TABLES})": "Route",
}
_SEND_REPORT = "Mend any failure above. If there is none, send us this report."


class _WrongResultError(Exception):
    """Says what a step found."""


def try_the_workbook(computer: Computer) -> Iterator[Finding]:
    program = "Excel" if computer.has_excel else "LibreOffice"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "xlsolver-doctor.xlsm")
        write_workbook(path, example_contents("paper"))
        try:
            with _in_excel(path, computer) if computer.has_excel else office.scratch(path) as book:
                version = f" {book.app.version}" if computer.has_excel else ""
                yield Finding("ok", f"{program}{version} opens a new workbook.")
                yield from _steps(book, path.parent, has_functions=computer.platform == "win32")
        except Exception as error:  # each engine raises its own kind
            log.record_fault(error)
            yield Finding("FAIL", f"{program} could not be driven ({error}).", _SEND_REPORT)


def _steps(book: xw.Book, folder: Path, has_functions: bool) -> Iterator[Finding]:
    if has_functions:
        yield _outcome(lambda: _functions(book))
    else:
        yield Finding("skip", "Worksheet functions need Excel for Windows.")
    yield (first := _outcome(lambda: _optimize(book)))
    if first.verdict == "ok":
        yield _outcome(lambda: _display(book))
        yield _outcome(lambda: _analyze(book))
        yield _outcome(lambda: _export(book, folder))


def _outcome(step: Callable[[], str]) -> Finding:
    try:
        return Finding("ok", step())
    except _WrongResultError as error:
        return Finding("FAIL", str(error), _SEND_REPORT)


@contextmanager
def _in_excel(path: Path, computer: Computer) -> Iterator[xw.Book]:
    """An Excel of our own, so that the user's open workbooks are left alone."""
    app = xw.App(visible=True, add_book=False)
    try:
        if computer.platform == "win32":
            app.books.open(computer.addin)  # started by a program, Excel skips XLSTART
        yield app.books.open(path)
    finally:
        app.quit()


def _functions(book: xw.Book) -> str:
    cell = book.sheets.add("Functions").range("A1")
    for formula, expected in _FUNCTIONS.items():
        cell.formula = formula
        result = cell.raw_value
        cell.clear_contents()
        if not (_is_near(result, expected) if isinstance(expected, int) else result == expected):
            name = formula[1:].partition("(")[0]
            raise _WrongResultError(f"{name} gives {result!r}, not {expected!r}.")
    return f"The three worksheet functions work, and XlsolverCost gives {PAPER_TOTAL_USD:,}."


def _optimize(book: xw.Book) -> str:
    makassar_price(book).raw_value = NEW_PRICE_USD_MT
    costs = book.sheets["Costs"]
    label = costs.range(LABEL_CELL).raw_value
    # An ordinary click sends no number format, since the sheets have theirs already.
    for own in filter(None, map(LiveWriter(book).own_sheet, ("Costs", "Speed"))):
        own.sheet.used_range.clear_formats()
        own.reset()
    click(book, "Optimize")
    if not _is_near(total := costs.range(TOTAL_CELL).raw_value, NEW_TOTAL_USD):
        raise _WrongResultError(f"Optimize gives a total of {total!r}, not {NEW_TOTAL_USD:,}.")
    if (stored := costs.range(LABEL_CELL).raw_value) != label:
        raise _WrongResultError(f"The text {label!r} was stored as {stored!r}.")
    return f"A new price and Optimize give a total of {NEW_TOTAL_USD:,}."


def _display(book: xw.Book) -> str:
    """Any region's separators will do; formats that Excel has misread will not."""
    total = native.shown_text(book.sheets["Costs"].range(TOTAL_CELL)).strip()
    speed = native.shown_text(_cell_holding(book.sheets["Speed"], FIRST_SPEED_KN)).strip()
    shown = f"A total shows as '{total}', and a speed as '{speed}'."
    if not (re.fullmatch(r"1\D035\D968", total) and re.fullmatch(r"7[.,]30?", speed)):
        raise _WrongResultError(f"{shown} They should be like 1,035,968 and 7.3.")
    return shown


def _analyze(book: xw.Book) -> str:
    click(book, "Analyze")
    if not stored_history(LiveWriter(book)).analysis_is_current:
        raise _WrongResultError("Analyze left the analysis out of date.")
    return "Analyze works."


def _export(book: xw.Book, folder: Path) -> str:
    click(book, "Export")
    if not list(folder.glob("*-plan*.xlsx")):
        raise _WrongResultError("Export wrote no report beside the workbook.")
    return "Export writes a report."


def makassar_price(book: xw.Book) -> xw.Range:
    name = _cell_holding(ports := book.sheets["Ports"], "Makassar")
    return ports.range(Area(name.row - 1, name.column).address)


def click(book: xw.Book, button: str) -> None:
    """Run a button's macro, and wait for it: only on Windows does the macro wait for Python."""
    writer, turn = LiveWriter(book), Turn(book)
    status, failed = (
        writer.sheets[STATE_SHEET].range(state.cell(key).address) for key in ("status", "failed")
    )
    status.clear_contents()
    book.macro(button)()
    give_up_at = time.monotonic() + PATIENCE_S
    while not _is_over(status, turn):
        if time.monotonic() > give_up_at:
            raise _WrongResultError(f"{button} gave no result in {PATIENCE_S:.0f} seconds.")
        time.sleep(0.1)
    if failed.raw_value:
        raise _WrongResultError(f"{button} failed. {status.raw_value}")


def _is_over(status: xw.Range, turn: Turn) -> bool:
    with suppress(Exception):  # Excel is busy
        if status.raw_value:
            with turn.taken() as should_stop:
                return should_stop is not None
    return False


def _cell_holding(sheet: xw.Sheet, value: object) -> xw.Range:
    for r, row in enumerate(sheet.range(used_extent(sheet).address).raw_value):
        if value in row:
            return sheet.range(Area(r, row.index(value)).address)
    raise _WrongResultError(f"The sheet {sheet.name} lacks {value!r}.")


def _is_near(result: object, expected_usd: int) -> bool:
    return isinstance(result, float) and math.isclose(result, expected_usd, abs_tol=2)
