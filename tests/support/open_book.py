"""A workbook open in LibreOffice, handled as a planner would and not through our engine."""

from pathlib import Path

from xlsolver.excel.libreoffice import bridge, engine

EVERYTHING = 1 | 2 | 4 | 16


class OpenBook:
    def __init__(self, document):
        self.document, self.xw, self.alerts = document, engine.book_of(document), []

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
        cursor = self.sheet(name).createCursor()
        cursor.gotoEndOfUsedArea(True)
        return cursor.getDataArray()

    def text(self, name):
        return "\n".join(" | ".join(str(c) for c in row[1:] if c != "") for row in self.rows(name))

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
    def total(self):
        return self["Costs!J6"]

    @property
    def status(self):
        return self["Dashboard!B3"]

    @property
    def warning(self):
        return self["Dashboard!B5"]
