import shutil

import pytest
import xlwings as xw

from tests.support.open_book import OpenBook
from tests.support.tools import SHIPPED
from xlsolver.excel.libreoffice import engine, office


@pytest.fixture(scope="session")
def desktop():
    with office.temporary_desktop("--headless") as desktop:
        yield desktop


@pytest.fixture
def open_book(desktop, tmp_path, monkeypatch):
    """Opens a copy of a workbook. The buttons' Python runs in this process; alerts are kept."""
    opened = []

    def open_copy(path=SHIPPED):
        (folder := tmp_path / f"Trayek é {len(opened)}").mkdir()
        book = OpenBook(office.load(desktop, shutil.copy(path, folder / path.name), macros=False))
        monkeypatch.setattr(xw.Book, "_mock_caller", book.xw, raising=False)
        monkeypatch.setattr(engine.App, "alert", lambda _, text, *rest: book.alerts.append(text))
        opened.append(book)
        return book

    yield open_copy
    for book in opened:
        book.document.close(True)


@pytest.fixture
def book(open_book):
    return open_book()
