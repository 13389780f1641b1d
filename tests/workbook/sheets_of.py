"""Make a workbook with the command, and look at it as a viewer without macros would."""

import openpyxl

from xlsolver.cli import main


def new_from(source, name="new.xlsm", data_only=True):
    assert main(["new", name, "--from", str(source)]) == 0
    return openpyxl.load_workbook(name, data_only=data_only)


def tabs(book):
    return [sheet.title for sheet in book if sheet.sheet_state == "visible"]


def lines(sheet):
    """Each row's filled cells."""
    rows = sheet.iter_rows(values_only=True)
    return [filled for row in rows if (filled := [cell for cell in row if cell not in (None, "")])]


def cards(book):
    """The Dashboard's headline figures, by label."""
    rows = lines(book["Dashboard"])
    top = next(r for r, row in enumerate(rows) if row[-1] == "Risk of running short of fuel")
    return dict(zip(rows[top], rows[top + 1], strict=True))


def in_rupiah(book):
    book.setting("Currency", "IDR").setting("Exchange rate (IDR/USD)", 16_000)
    return book.setting("Fuel unit", "kL").setting("Fuel density (MT/kL)", 0.8)
