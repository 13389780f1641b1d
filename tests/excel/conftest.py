import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
import xlwings as xw

from tests.excel.stand_ins.stand_in_book import WINDOWS_EXCEL, MacBook, WindowsBook
from tests.support import wine
from tests.support.open_book import OpenBook
from tests.support.tools import ON_WINDOWS_PC, ROOT, SHIPPED
from xlsolver.excel.libreoffice import engine, office


def copy_of(path, parent):
    folder = Path(tempfile.mkdtemp(prefix="Trayek & é ", dir=parent))
    return Path(shutil.copy(path, folder))


@pytest.fixture(scope="session")
def desktop():
    with office.temporary_desktop("--headless") as desktop:
        yield desktop


@pytest.fixture
def open_book(desktop, tmp_path, monkeypatch):
    """Opens a copy of a workbook. The buttons' Python runs in this process; alerts are kept."""
    opened = []

    def open_copy(path=SHIPPED):
        book = OpenBook(office.load(desktop, copy_of(path, tmp_path), macros=False))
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


@pytest.fixture(scope="session")
def pc(tmp_path_factory):
    """A Windows PC with a stand-in for Excel, where the portable zip was unpacked and set up."""
    pc = wine.Wine(tmp_path_factory.mktemp("pc"))
    try:
        pc.boot()
        pc.portable_zip = pc.folder / "xlsolver-windows.zip"
        offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": wine.WHEELS.as_uri()}
        build = [sys.executable, "-m", "tools.portable", pc.embeddable_python(), pc.portable_zip]
        subprocess.run(build, cwd=ROOT, env=os.environ | offline, check=True)
        shutil.unpack_archive(pc.portable_zip, unpacked := pc.home / "Tol & Laut é (1)")
        pc.portable = unpacked / "xlsolver"
        _install_excel(pc)
        pc.set_up_output = pc.run("cmd", "/c", "Set up xlsolver.cmd", cwd=pc.portable)
        yield pc
    finally:
        pc.shut_down()
        shutil.rmtree(pc.folder, ignore_errors=True)  # over a gigabyte


def _install_excel(pc):
    """The stand-in has a Python of its own, so that it lends nothing to the portable one."""
    pc.excel = Path(shutil.copy(pc.python, pc.python.with_name("EXCEL.EXE")))
    packages = pc.python.parent / "Lib" / "site-packages"
    for name in ("pywin32", "openpyxl", "et_xmlfile"):
        shutil.unpack_archive(next(wine.WHEELS.glob(f"{name}-*.whl")), packages, "zip")
    pc.run(pc.excel, WINDOWS_EXCEL, "install")


@pytest.fixture
def open_on_windows(pc):
    return lambda path=SHIPPED: WindowsBook(copy_of(path, pc.home / "Documents"), pc)


@pytest.fixture
def open_on_mac(tmp_path):
    return lambda path=SHIPPED: MacBook(copy_of(path, tmp_path))


@pytest.fixture(
    params=[
        pytest.param("open_book", id="libreoffice", marks=pytest.mark.needs("libreoffice")),
        pytest.param("open_on_mac", id="mac", marks=[pytest.mark.needs("posix"), pytest.mark.slow]),
        pytest.param("open_on_windows", id="windows", marks=ON_WINDOWS_PC),
    ]
)
def open_anywhere(request):
    return request.getfixturevalue(request.param)
