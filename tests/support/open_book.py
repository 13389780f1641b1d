"""An open workbook, handled as a planner would and not through xlwings."""

import math
from pathlib import Path

from xlsolver.excel import buttons
from xlsolver.excel.libreoffice import bridge, engine
from xlsolver.reading.grid import STATE_SHEET, address
from xlsolver.report.sheets import state
from xlsolver.report.sheets.registry import TAB_ORDER

EVERYTHING = 1 | 2 | 4 | 16


class PlannersBook:
    """What is the same in LibreOffice and in the stand-ins for Excel."""

    def text(self, name):
        return "\n".join(" | ".join(str(c) for c in row[1:] if c != "") for row in self.rows(name))

    def place(self, sheet, name, header):
        """The cell under a header, in the row of that name or number. Units are left out."""
        rows = self.rows(sheet)
        top, column = next(
            (r, c)
            for r, row in enumerate(rows)
            for c, cell in enumerate(row)
            if str(cell).partition(" (")[0] == header
        )
        names = [str(row[0]).partition(" (")[0] for row in rows]
        if isinstance(name, int):
            return f"{sheet}!{address(top + name, column)}"
        return f"{sheet}!{address(names.index(name, top), column)}"

    def setting(self, name):
        return self.place("Settings", name, "Value")

    def click(self, button):
        """Whatever else it does, it must leave every sheet that is not a result as it was."""
        before = {name: self.entries(name) for name in self.names if not self._is_result(name)}
        self.run_macro(button)
        assert {name: self.entries(name) for name in before} == before
        assert self.is_at_rest

    def _is_result(self, name):
        has_our_name = name.removesuffix(" (xlsolver)") in TAB_ORDER or name.startswith("xlsolver")
        has_our_mark = str(self[f"{name}!A1"]).startswith("xlsolver ")
        return name == "Dashboard" or (has_our_name and has_our_mark)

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
        if "!" not in place:
            return self.document.NamedRanges.getByName(place).ReferredCells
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

    def chart_named(self, sheet, key):
        return next(s.Model for s in self.sheet(sheet).DrawPage if s.Name == f"xlsolver {key}")

    def chart(self, sheet, key):
        """The values that a chart draws, a list for each series."""
        chart = self.chart_named(sheet, key)
        [kind] = chart.FirstDiagram.CoordinateSystems[0].ChartTypes
        sequences = (s.Values for series in kind.DataSeries for s in series.DataSequences)
        drawn = [list(values.Data) for values in sequences if values.Role == "values-y"]
        drawn = [
            [v for v in values if isinstance(v, float) and not math.isnan(v)] for values in drawn
        ]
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
