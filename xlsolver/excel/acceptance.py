"""The whole trip, on a scratch workbook: edit a price, run the button's macro, check the total."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import xlwings as xw

from xlsolver.excel.doctor import Finding
from xlsolver.excel.install import Computer
from xlsolver.excel.libreoffice import office
from xlsolver.excel.template import example_contents, write_workbook
from xlsolver.report.sheets.results import ALL_ROUTES

MAKASSAR_PRICE, NEW_PRICE_USD_MT = "B4", 1_200.0
LABEL_CELL, TOTAL_CELL, EXPECTED_USD = "B6", "J6", 1_035_968
PATIENCE_S = 120.0


def try_the_button(computer: Computer) -> Finding:
    program = "Excel" if computer.has_excel else "LibreOffice"
    fix = "Mend any failure above. If there is none, see the troubleshooting page of the manual."
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "xlsolver-doctor.xlsm")
        write_workbook(path, example_contents("paper"))
        try:
            with _in_excel(path, computer) if computer.has_excel else office.scratch(path) as book:
                total_usd = _click(book)
                label = book.sheets["Costs"].range(LABEL_CELL).raw_value
        except Exception as error:  # each engine raises its own kind
            return Finding("FAIL", f"{program} could not run the button ({error}).", fix)
    if not _is_expected(total_usd):
        return Finding("FAIL", f"In {program} the total is {total_usd}, not {EXPECTED_USD:,}.", fix)
    if label != ALL_ROUTES:
        return Finding("FAIL", f"{program} stored the text {ALL_ROUTES} as {label}.", fix)
    return Finding("ok", f"In {program}, a new price and Optimize gave USD {EXPECTED_USD:,}.")


@contextmanager
def _in_excel(path: Path, computer: Computer) -> Iterator[xw.Book]:
    # A new instance, so that the user's open workbooks are left alone.
    with xw.App(visible=True, add_book=False) as app:
        if computer.platform == "win32":
            app.books.open(computer.addin)  # started by a program, Excel skips XLSTART
        book = app.books.open(path)
        try:
            yield book
        finally:
            book.close()


def _click(book: xw.Book) -> object:
    book.sheets["Ports"].range(MAKASSAR_PRICE).raw_value = NEW_PRICE_USD_MT
    book.macro("Optimize")()
    # Only Windows waits for Python; elsewhere the macro returns at once.
    total_usd, give_up_at = None, time.monotonic() + PATIENCE_S
    while time.monotonic() < give_up_at:
        with suppress(Exception):  # busy
            total_usd = book.sheets["Costs"].range(TOTAL_CELL).raw_value
            if _is_expected(total_usd) and book.app.screen_updating:
                break
        time.sleep(0.2)
    return total_usd


def _is_expected(total_usd: object) -> bool:
    return isinstance(total_usd, float) and abs(total_usd - EXPECTED_USD) <= 2
