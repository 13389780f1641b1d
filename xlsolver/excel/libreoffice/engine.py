"""xlwings' App, Book and Sheet over UNO: the members that xlsolver uses, and no others."""

import zlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any

import xlwings as xw
from xlwings import base_classes

from xlsolver.excel.libreoffice.bridge import uno
from xlsolver.excel.libreoffice.cells import Range
from xlsolver.excel.libreoffice.connection import Handle
from xlsolver.excel.libreoffice.cursor import Cursor, FormatTable, area_at
from xlsolver.reading.grid import corners
from xlsolver.report.render.page import Area


def book_of(document: Any, handles: Mapping[str, Handle] | None = None) -> xw.Book:
    """`handles` are for one click, during which the sheets keep their names."""
    book = Book(document, handles or {})
    xw.engines.active = xw.Engine(impl=book.app.engine)  # type: ignore[assignment]
    return xw.Book(impl=book)


class Engine:
    name, type = "libreoffice", "desktop"

    def __init__(self, app: "App") -> None:
        self.apps = [app]

    @staticmethod
    def prepare_xl_data_element(value: object, options: object) -> object:
        return "" if value is None else value


class App(base_classes.App):
    """LibreOffice keeps these states for each document, so an App here belongs to one."""

    def __init__(self, book: "Book") -> None:
        self._book, self._document, self.engine = book, book.api, Engine(self)
        self._status: str | bool = False

    @property
    def books(self) -> "Books":
        return Books(self._book)

    @cached_property
    def pid(self) -> int:
        """What tells this App from another."""
        return zlib.crc32(self._document.getURL().encode())

    @property
    def screen_updating(self) -> bool:
        return not self._document.hasControllersLocked()

    @screen_updating.setter
    def screen_updating(self, on: bool) -> None:
        if on != self.screen_updating:
            (self._document.unlockControllers if on else self._document.lockControllers)()

    @property
    def calculation(self) -> str:
        return "automatic" if self._document.isAutomaticCalculationEnabled() else "manual"

    @calculation.setter
    def calculation(self, mode: str) -> None:
        if mode != "manual":
            self.calculate()
        self._document.enableAutomaticCalculation(mode != "manual")

    def calculate(self) -> None:
        """In full: nothing less makes a chart drawn from formulas let go of its old points."""
        self._document.calculateAll()

    @property
    def status_bar(self) -> str | bool:
        return self._status

    @status_bar.setter
    def status_bar(self, text: str | bool) -> None:
        if not text:
            self._indicator.end()
        elif self._status:
            self._indicator.setText(text)
        else:
            self._indicator.start(text, 0)
        self._status = text

    def activate(self, steal_focus: bool = False) -> None:
        """The click that started us has brought the window forward already."""

    def alert(self, prompt: str, title: str, buttons: str, mode: str, callback: object) -> str:
        window = self._frame.getContainerWindow()
        kind = uno().Enum("com.sun.star.awt.MessageBoxType", "WARNINGBOX")
        window.getToolkit().createMessageBox(window, kind, 1, title, prompt).execute()
        return "ok"

    def run(self, macro: str, args: list[object]) -> object:
        name = f"VBAProject.Buttons.{macro.rpartition('!')[2]}"
        uri = f"vnd.sun.star.script:{name}?language=Basic&location=document"
        return self._document.getScriptProvider().getScript(uri).invoke(tuple(args), (), ())[0]

    @property
    def _frame(self) -> Any:
        return self._document.getCurrentController().getFrame()

    @cached_property
    def _indicator(self) -> Any:
        return self._frame.createStatusIndicator()


class Books(base_classes.Books):
    def __init__(self, book: "Book") -> None:
        self._book = book

    def __call__(self, name_or_index: str | int) -> "Book":
        return self._book


class Book(base_classes.Book):
    def __init__(self, document: Any, handles: Mapping[str, Handle]) -> None:
        self._document, self.formats = document, FormatTable(document)
        self.ready = {name: Sheet(self, name, handle) for name, handle in handles.items()}
        self._app = App(self)

    @property
    def api(self) -> Any:
        return self._document

    @property
    def app(self) -> App:
        return self._app

    @cached_property
    def fullname(self) -> str:
        return str(uno().fileUrlToSystemPath(self.api.getURL()))

    @property
    def name(self) -> str:
        return Path(self.fullname).name

    @cached_property
    def sheets(self) -> "Sheets":
        return Sheets(self)

    @property
    def names(self) -> "Names":
        return Names(self)

    def activate(self) -> None:
        self.api.getCurrentController().getFrame().activate()


class Sheets(base_classes.Sheets):
    def __init__(self, book: Book) -> None:
        self._book, self._sheets = book, book.api.getSheets()

    def __call__(self, name_or_index: str | int) -> "Sheet":
        if isinstance(name_or_index, int):
            name_or_index = self._sheets.getElementNames()[name_or_index - 1]
        return self._book.ready.get(name := str(name_or_index)) or Sheet(self._book, name)

    @property
    def active(self) -> "Sheet":
        return self(self._book.api.getCurrentController().getActiveSheet().getName())

    def __len__(self) -> int:
        return int(self._sheets.getCount())

    def __iter__(self) -> Iterator["Sheet"]:
        return map(self, self._sheets.getElementNames())

    def add(self, before: None = None, after: Any = None, name: Any = None) -> "Sheet":
        self._sheets.insertNewByName(name, self._sheets.getElementNames().index(after.name) + 1)
        return Sheet(self._book, name)

    def named(self, name: str) -> Any:
        return self._sheets.getByName(name)


class Sheet(base_classes.Sheet):
    def __init__(self, book: Book, name: str, handle: Handle | None = None) -> None:
        self._book, self._name, self._handle = book, name, handle

    @cached_property
    def api(self) -> Any:
        return self._handle.sheet if self._handle else self._book.sheets.named(self._name)

    @property
    def book(self) -> Book:
        return self._book

    @property
    def name(self) -> str:
        return self._name

    @name.setter
    def name(self, name: str) -> None:
        self.api.setName(name)
        self._name = name

    @property
    def visible(self) -> bool:
        return bool(self.api.getPropertyValue("IsVisible"))

    @visible.setter
    def visible(self, shown: bool) -> None:
        self.api.setPropertyValue("IsVisible", shown)

    @property
    def used_range(self) -> Range:
        return self.cells_at(self._cursor.used_area())

    @property
    def charts(self) -> "Charts":
        return Charts(self)

    @cached_property
    def _cursor(self) -> Cursor:
        return Cursor(self._handle.cursor if self._handle else self.api.createCursor())

    def cells_at(self, area: Area) -> Range:
        return Range(self, self._cursor, self._book.formats, area)

    def copy(self, before: None, after: "Sheet") -> None:
        sheets = self._book.api.getSheets()
        names = sheets.getElementNames()
        copies = (f"{self.name} ({number})" for number in count(2))
        name = next(name for name in copies if name not in names)
        sheets.copyByName(self.name, name, names.index(after.name) + 1)

    def range(self, arg1: str | Range, arg2: Range | None = None) -> Range:
        if isinstance(arg1, str):
            top, left, bottom, right = corners(arg1)
        else:
            (top, left), (bottom, right) = arg1.area.corners[:2], (arg2 or arg1).area.corners[2:]
        return self.cells_at(Area(top, left, bottom - top + 1, right - left + 1))

    def activate(self) -> None:
        self._book.api.getCurrentController().setActiveSheet(self.api)


class Charts(base_classes.Charts):
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    def __len__(self) -> int:
        return int(self._sheet.api.getCharts().getCount())


class Names(base_classes.Names):
    def __init__(self, book: Book) -> None:
        self._book = book

    def __call__(self, name_or_index: str) -> "Name":
        return Name(self._book, name_or_index)


class Name(base_classes.Name):
    def __init__(self, book: Book, name: str) -> None:
        self._book, self._name = book, name

    @property
    def refers_to_range(self) -> Range:
        named = self._book.api.getPropertyValue("NamedRanges").getByName(self._name)
        where = named.getReferredCells().getRangeAddress()
        return self._book.sheets(where.Sheet + 1).cells_at(area_at(where))
