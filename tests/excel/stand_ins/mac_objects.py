"""Excel for Mac's scripting objects, by the names in its dictionary."""

from dataclasses import dataclass

from tests.excel.stand_ins.spreadsheet import MIXED, CellError, Cells, RefusedError


@dataclass(frozen=True)
class Keyword:
    AS_name: str


MISSING_VALUE = Keyword("missing_value")


def _look(name, default=None):
    def get(self):
        found = self._cells.look(name, default)
        return MISSING_VALUE if found is MIXED else found

    return property(get, lambda self, value: self._cells.set_look(name, value))


class Application:
    version = "16.89"
    display_alerts = True

    def __init__(self, session):
        self._session = session

    def workbooks(self, key):
        for index, book in enumerate(self._session.books, 1):
            if key in (index, book.name):
                return Workbook(book)
        raise RefusedError(f"There is no workbook {key}.")

    def count(self, each):
        return {"workbook": len(self._session.books)}[each.AS_name]

    @property
    def screen_updating(self):
        return self._session.screen_updating

    @screen_updating.setter
    def screen_updating(self, on):
        self._session.screen_updating = on

    @property
    def calculation(self):
        return Keyword(f"calculation_{self._session.calculation}")

    @calculation.setter
    def calculation(self, mode):
        self._session.calculation = mode.AS_name.removeprefix("calculation_")

    @property
    def status_bar(self):
        return self._session.status_lines[-1]

    @status_bar.setter
    def status_bar(self, line):
        for act in self._session.set_status(line):
            act(self._session)  # a Mac lets the planner work on during a run

    def calculate(self):
        pass

    def run_VB_macro(self, name):
        assert name == "CleanUp"  # the add-in's, which xlwings runs as Python exits


class Workbook:
    def __init__(self, book):
        self._book = book

    @property
    def name(self):
        return self._book.name

    @property
    def active_sheet(self):
        return Worksheet(self._book, self._book.active)

    def worksheets(self, key):
        return Worksheet(self._book, self._book.sheet(key))

    def named_items(self, name):
        return NamedItem(Range(self._book, self._book.named(name)))

    def count(self, each):
        return {"worksheet": len(self._book.sheets)}[each.AS_name]

    def properties(self):
        return {Keyword("full_name"): self._book.path}

    def activate_object(self):
        pass

    def make(self, new, at):
        assert new == Keyword("worksheet")
        return Worksheet(self._book, self._book.insert(at))


@dataclass
class NamedItem:
    reference_range: "Range"


class Worksheet:
    def __init__(self, book, sheet):
        self._book, self._sheet = book, sheet

    @property
    def name(self):
        return self._sheet.name

    @name.setter
    def name(self, name):
        self._book.rename(self._sheet, name)

    @property
    def visible(self):
        return Keyword("sheet_visible" if self._sheet.visible else "sheet_hidden")

    @visible.setter
    def visible(self, shown):
        self._book.show(self._sheet, shown)

    @property
    def entry_index(self):
        return self._book.index(self._sheet)

    before = entry_index

    @property
    def after(self):
        return self.entry_index + 1

    @property
    def used_range(self):
        return Range(self._book, self._sheet.used)

    def cells(self, address):
        return Range(self._book, self._sheet.cells(address))

    def rows(self, row):
        return Range(self._book, Cells(self._sheet, row, 1, row, 16_384))

    def count(self, each):
        return {"chart_object": self._sheet.charts}[each.AS_name]

    def activate_object(self):
        self._book.activate(self._sheet)

    def copy_worksheet(self, before_=None, after_=None):
        self._book.insert(after_.after if after_ else before_.before, self._sheet)


class Range:
    number_format = _look("format", "General")
    horizontal_alignment, vertical_alignment = _look("across"), _look("down")
    wrap_text, row_height, column_width = _look("wrap"), _look("height"), _look("width")

    def __init__(self, book, cells):
        self._book, self._cells = book, cells
        self.first_row_index, self.first_column_index = cells.top, cells.left
        self.font_object, self.interior_object = Font(cells), Interior(cells)
        self.entire_row = self

    def _block(self, read):
        """Error cells are left out, and so is a row of nothing else (xlwings 1924 and 1188)."""
        rows = [
            ["" if value is None else value for value in row if not isinstance(value, CellError)]
            for row in self._cells.table(read)
        ]
        if self._cells.is_single:
            return rows[0][0] if rows[0] else MISSING_VALUE
        return rows[0] if len(rows) == 1 else [row for row in rows if row]

    def _enter(self, data):
        self._cells.enter(data)

    value = property(lambda self: self._block(self._cells.dated), _enter)
    value2 = property(lambda self: self._block(self._cells.stored), _enter)
    formula = property(lambda self: self._block(self._cells.typed), _enter)
    hidden = property(fset=lambda self, hidden: self._cells.hide_rows(hidden))

    @property
    def string_value(self):
        return self._cells.shown()

    @property
    def merge_cells(self):
        return MISSING_VALUE if self._cells.merged is MIXED else self._cells.merged

    @property
    def merge_area(self):
        return Range(self._book, self._cells.merge_area)

    def columns(self, column):
        return Range(self._book, self._cells.at(1, column))

    def count(self, each):
        return len({"row": self._cells.rows, "column": self._cells.columns}[each.AS_name])

    def get_address(self, external=False):
        where = f"'[{self._book.name}]{self._cells.sheet.name}'!" if external else ""
        return where + self._cells.address

    def get_end(self, direction):
        assert direction == Keyword("toward_the_top")
        return Range(self._book, self._cells.end_up)

    def clear_contents(self):
        self._cells.clear_contents()

    def clear_formats(self):
        self._cells.clear_formats()


@dataclass
class Font:
    _cells: Cells
    bold, font_size, color = _look("bold"), _look("size"), _look("ink")
    strikethrough = _look("struck", False)


@dataclass
class Interior:
    _cells: Cells
    color, color_index = _look("fill"), _look("fill")
