"""An open workbook, handled as a planner would and not through xlwings."""

from pathlib import Path

from xlsolver.excel import buttons
from xlsolver.excel.libreoffice import bridge, engine
from xlsolver.reading.grid import STATE_SHEET, address, is_read
from xlsolver.report.run import is_ours
from xlsolver.report.sheets import state

EVERYTHING = 1 | 2 | 4 | 16


class PlannersBook:
    """What is the same in LibreOffice and in the stand-ins for Excel."""

    def text(self, name):
        return "\n".join(" | ".join(str(c) for c in row[1:] if c != "") for row in self.rows(name))

    def place(self, sheet, name, header):
        """The cell under the header that starts so, in the first row of that name or number."""
        rows = self.rows(sheet)
        top, column = next(
            (r, c)
            for r, row in enumerate(rows)
            for c, cell in enumerate(row)
            if str(cell).partition(" (")[0] == header
        )
        if isinstance(name, int):
            return f"{sheet}!{address(top + name, column)}"
        return f"{sheet}!{address([row[0] for row in rows].index(name, top), column)}"

    def setting(self, name):
        return self.place("Settings", name, "Value")

    def click(self, button):
        """Whatever else it does, it must leave every sheet that is not a result as it was."""
        kept = [name for name in self.names if is_read(name) or not self._is_result(name)]
        before = {name: self.entries(name) for name in kept if name != STATE_SHEET}
        self.run_macro(button)
        assert {name: self.entries(name) for name in before} == before
        assert self.is_at_rest

    def _is_result(self, name):
        return name == "Dashboard" or (
            is_ours(name.removesuffix(" (xlsolver)")) and str(self[f"{name}!A1"])[:9] == "xlsolver "
        )

    @property
    def makassar(self):
        return self.place("Ports", "Makassar", "Bunker price")

    @property
    def total(self):
        return self["Costs!J6"]

    @property
    def status(self):
        return self[f"{STATE_SHEET}!{state.cell('status').address}"]


class OpenBook(PlannersBook):
    """In LibreOffice."""

    def __init__(self, document):
        self.document, self.xw, self.alerts = document, engine.book_of(document), []

    def run_macro(self, button):
        getattr(buttons, button.lower())()

    @property
    def path(self):
        return Path(self.xw.fullname)

    @property
    def is_at_rest(self):
        return self.xw.app.screen_updating and self.xw.app.status_bar is False

    @property
    def names(self):
        return list(self.document.Sheets.ElementNames)

    @property
    def active(self):
        return self.document.CurrentController.ActiveSheet.Name

    def go_to(self, name):
        self.document.CurrentController.setActiveSheet(self.sheet(name))

    def add(self, name, index=0):
        self.document.Sheets.insertNewByName(name, index)

    def delete(self, name):
        self.document.Sheets.removeByName(name)

    def rename(self, name, new_name):
        self.sheet(name).Name = new_name

    def move_to_front(self, name):
        self.document.Sheets.moveByName(name, 0)

    def protect(self, name):
        self.sheet(name).protect("")

    def is_visible(self, name):
        return self.sheet(name).IsVisible

    def has_highlights(self, name):
        return self.sheet(name).ConditionalFormats.Length > 0

    def put_error(self, place):
        self[place] = "=1/0"

    def format(self, place, code):
        self.cell(place).NumberFormat = self.xw.impl.formats.key(code)

    def strike(self, place):
        self.cell(place).CharStrikeout = 1

    def merge(self, place):
        self.cell(place).merge(True)

    def shown(self, place):
        return self.cell(place).String

    def entries(self, name):
        return self._used(name).getFormulaArray()

    def sheet(self, name):
        return self.document.Sheets.getByName(name)

    def cell(self, place):
        sheet, address = place.split("!")
        return self.sheet(sheet).getCellRangeByName(address)

    def __getitem__(self, place):
        return self.cell(place).getDataArray()[0][0]

    def __setitem__(self, place, value):
        if isinstance(value, str) and value.startswith("="):
            self.cell(place).Formula = value
        else:
            self.cell(place).setDataArray(((value,),))

    def rows(self, name):
        return self._used(name).getDataArray()

    def _used(self, name):
        cursor = self.sheet(name).createCursor()
        cursor.gotoEndOfUsedArea(True)
        return cursor

    def paste(self, book):
        for name, rows in book.items():
            sheet = self.sheet(name)
            sheet.clearContents(EVERYTHING)
            cells = tuple(tuple("" if cell is None else cell for cell in row) for row in rows)
            sheet.getCellRangeByPosition(0, 0, len(rows[0]) - 1, len(rows) - 1).setDataArray(cells)

    def error_cells(self):
        sheets = self.document.Sheets
        return [name for name in sheets.ElementNames if self.sheet(name).queryFormulaCells(4).Count]

    def chart(self, sheet, number):
        """The values that a chart draws, a list for each series."""
        chart = self.sheet(sheet).Charts.getByIndex(number).EmbeddedObject
        [kind] = chart.FirstDiagram.CoordinateSystems[0].ChartTypes
        sequences = (s.Values for series in kind.DataSeries for s in series.DataSequences)
        drawn = [list(values.Data) for values in sequences if values.Role == "values-y"]
        return [values for values in drawn if values]

    def save_as(self, name, file_filter="Calc MS Excel 2007 VBA XML"):
        self.document.storeToURL(
            Path(name).resolve().as_uri(), bridge.properties(FilterName=file_filter)
        )
        return Path(name)

    @property
    def warning(self):
        """As the Costs sheet shows it."""
        return self["Costs!B3"]
