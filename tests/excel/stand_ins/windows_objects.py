"""Excel for Windows' object model, as far as xlwings reaches it. Runs on Windows Python."""

import re
from datetime import UTC, datetime
from decimal import Decimal

import pythoncom
import pywintypes
from win32com.server import util

from tests.excel.stand_ins import spreadsheet
from tests.excel.stand_ins.com import Automation, wrap
from tests.excel.stand_ins.spreadsheet import MIXED, CellError, Cells, RefusedError

ERRORS = {"#DIV/0!": -2146826281, "#N/A": -2146826246, "#NAME?": -2146826259, "#REF!": -2146826265}
CALCULATION = {"automatic": -4105, "manual": -4135}
UP = -4162


def _look(name, default=None):
    def get(self):
        found = self.cells.look(name, default)
        return None if found is MIXED else found

    return property(get, lambda self, value: self.cells.set_look(name, value))


class _Collection(Automation):
    Count = property(lambda self: len(self.items()))

    @property
    def _NewEnum(self):
        return util.NewEnum([*map(wrap, self.items())], iid=pythoncom.IID_IEnumVARIANT)


class Window(Automation):
    def __init__(self, excel):
        self.excel = excel

    @property
    def Application(self) -> "Application":
        return Application(self.excel)


class Application(Window):
    Version = property(lambda self: "16.0")
    Hwnd = property(lambda self: self.excel.window)
    Visible = DisplayAlerts = property(lambda self: True, lambda self, value: None)

    @property
    def Workbooks(self) -> "Workbooks":
        return Workbooks(self.excel)

    @property
    def ScreenUpdating(self):
        return self.excel.session.screen_updating

    @ScreenUpdating.setter
    def ScreenUpdating(self, on):
        self.excel.session.screen_updating = on

    @property
    def Calculation(self):
        return CALCULATION[self.excel.session.calculation]

    @Calculation.setter
    def Calculation(self, code):
        self.excel.session.calculation = {v: k for k, v in CALCULATION.items()}[code]

    @property
    def StatusBar(self):
        return self.excel.session.status_lines[-1]

    @StatusBar.setter
    def StatusBar(self, line):
        for key in self.excel.session.set_status(line):
            self.excel.press(key)

    def Calculate(self):
        pass

    def Run(self, Macro):
        self.excel.run_macro(Macro.rpartition("!")[2])

    def Quit(self):
        self.excel.quit()


class Workbooks(Window, _Collection):
    def items(self):
        return [Workbook(self.excel, book) for book in self.excel.session.books]

    def _Default(self, Index) -> "Workbook":
        for index, book in enumerate(self.items(), 1):
            if str(Index).lower() in (str(index), book.Name.lower()):
                return book
        raise RefusedError("Subscript out of range")

    def Open(self, Filename, A=None, B=None, C=None, D=None, E=None, F=None, G=None, H=None,
             I=None, J=None, K=None, L=None, M=None, N=None) -> "Workbook":  # fmt: skip # noqa: E741
        if Filename.endswith(".xlam"):
            return Workbook(self.excel, spreadsheet.Workbook(Filename, [], {}, None))
        self.excel.session.books.append(spreadsheet.Workbook.load(Filename))
        return self.items()[-1]


class _InBook(Window):
    def __init__(self, excel, book):
        self.excel, self.book = excel, book


class Workbook(_InBook):
    Name = property(lambda self: self.book.name)
    FullName = property(lambda self: self.book.path)

    @property
    def Worksheets(self) -> "Sheets":
        return Sheets(self.excel, self.book)

    @property
    def Names(self) -> "Names":
        return Names(self.excel, self.book)

    @property
    def ActiveSheet(self) -> "Worksheet":
        return Worksheet(self.excel, self.book, self.book.active)

    def Activate(self):
        pass


class Names(_InBook):
    def _Default(self, Index) -> "Name":
        return Name(self.excel, self.book, self.book.named(Index))


class _WithParent(_InBook):
    @property
    def Parent(self) -> "Workbook":
        return Workbook(self.excel, self.book)


class Sheets(_WithParent, _Collection):
    def items(self):
        return [Worksheet(self.excel, self.book, sheet) for sheet in self.book.sheets]

    def _Default(self, Index) -> "Worksheet":
        return Worksheet(self.excel, self.book, self.book.sheet(Index))

    def Add(self, Before=None, After=None) -> "Worksheet":
        index = (
            After.Index + 1
            if After
            else self.book.index(Before.sheet if Before else self.book.active)
        )
        return Worksheet(self.excel, self.book, self.book.insert(index))


class Worksheet(_WithParent):
    Index = property(lambda self: self.book.index(self.sheet))
    Name = property(
        lambda self: self.sheet.name, lambda self, name: self.book.rename(self.sheet, name)
    )
    Visible = property(
        lambda self: -int(self.sheet.visible), lambda self, on: self.book.show(self.sheet, on)
    )

    def __init__(self, excel, book, sheet):
        self.excel, self.book, self.sheet = excel, book, sheet

    @property
    def UsedRange(self) -> "Range":
        return Range(self.excel, self.book, self.sheet.used)

    def Range(self, Cell1, Cell2=None) -> "Range":
        address = f"{Cell1.Address}:{Cell2.Address}" if Cell2 else Cell1
        ends = address.split(":")
        return Range(self.excel, self.book, self.sheet.cells(f"{ends[0]}:{ends[-1]}"))

    def ChartObjects(self) -> "Counted":
        return Counted(self.sheet.charts)

    def Activate(self):
        self.book.activate(self.sheet)

    def Copy(self, Before=None, After=None):
        self.book.insert(After.Index + 1 if After else Before.Index, self.sheet)

    def Move(self, Before=None, After=None):
        self.book.move(self.sheet, Before.sheet)


class Counted(Automation):
    Count = property(lambda self: self.count)

    def __init__(self, count):
        self.count = count


class _OfCells(Automation):
    def __init__(self, excel, book, cells: Cells):
        self.excel, self.book, self.cells = excel, book, cells

    def part(self, kind, cells=None):
        return kind(self.excel, self.book, cells or self.cells)


class Name(_OfCells):
    @property
    def RefersToRange(self) -> "Range":
        return self.part(Range)


class Font(_OfCells):
    Bold, Size, Color = _look("bold"), _look("size"), _look("ink")
    Strikethrough = _look("struck", False)


class Interior(_OfCells):
    Color, ColorIndex = _look("fill"), _look("fill")


class Range(_OfCells):
    NumberFormat = _look("format", "General")
    HorizontalAlignment, VerticalAlignment = _look("across"), _look("down")
    WrapText, RowHeight, ColumnWidth = _look("wrap"), _look("height"), _look("width")
    Row, Column = property(lambda self: self.cells.top), property(lambda self: self.cells.left)
    Count = property(lambda self: len(self.cells.rows) * len(self.cells.columns))
    Address = property(lambda self: self.cells.address)
    Text = property(lambda self: self.cells.shown(separators=".,"))  # as in Indonesia
    Hidden = property(lambda self: False, lambda self, hidden: self.cells.hide_rows(hidden))
    MergeCells = property(lambda self: None if self.cells.merged is MIXED else self.cells.merged)

    @classmethod
    def iid(cls):
        return pywintypes.IID("{00020846-0000-0000-C000-000000000046}")  # xlwings looks for it

    def _block(self, read):
        def sent(value):
            if isinstance(value, CellError):
                return ERRORS[value.text]
            return value.replace(tzinfo=UTC) if isinstance(value, datetime) else value

        rows = [[*map(sent, row)] for row in self.cells.table(read)]
        return rows[0][0] if self.cells.is_single else rows

    def _formatted(self, place):
        value = self.cells.dated(place)
        is_currency = type(value) is float and re.search(r"\$|Rp", self.cells.format_of(place))
        return round(Decimal(value), 4) if is_currency else value

    def _enter(self, data):
        self.cells.enter(data)
        if isinstance(data, str) and data.startswith("=Xlsolver"):
            self.cells.enter(self.excel.call_function(data, self))

    Value = property(lambda self: self._block(self._formatted), _enter)
    Value2 = property(lambda self: self._block(self.cells.stored), _enter)
    Formula = property(lambda self: self._block(self.cells.typed), _enter)

    @property
    def Worksheet(self) -> "Worksheet":
        return Worksheet(self.excel, self.book, self.cells.sheet)

    @property
    def Rows(self) -> "Counted":
        return Counted(len(self.cells.rows))

    @property
    def Columns(self) -> "Counted":
        return Counted(len(self.cells.columns))

    @property
    def EntireRow(self) -> "Range":
        return self

    @property
    def Font(self) -> "Font":
        return self.part(Font)

    @property
    def Interior(self) -> "Interior":
        return self.part(Interior)

    @property
    def MergeArea(self) -> "Range":
        return self.part(Range, self.cells.merge_area)

    def _Default(self, RowIndex=None, ColumnIndex=None) -> "Range":
        return self.part(Range, self.cells.at(RowIndex or 1, ColumnIndex or 1))

    def End(self, Direction) -> "Range":
        assert Direction == UP
        return self.part(Range, self.cells.end_up)

    def ClearContents(self):
        self.cells.clear_contents()

    def ClearFormats(self):
        self.cells.clear_formats()


CLASSES = (Window, Application, Workbooks, Workbook, Names, Name, Sheets, Worksheet, Counted)
CLASSES += (Range, Font, Interior)
