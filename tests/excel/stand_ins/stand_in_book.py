"""A workbook open in a stand-in for Excel, handled as a planner would."""

import copy
import subprocess
import sys
from pathlib import Path

from tests.excel.stand_ins.spreadsheet import CellError, Cells, Session, Workbook
from tests.support.open_book import PlannersBook
from tests.support.tools import ROOT

WINDOWS_EXCEL = Path(__file__).with_name("windows.py")


class StandInBook(PlannersBook):
    def __init__(self, path):
        self.path, self.session = path, Session([Workbook.load(path)])

    def _hand_over(self, run):
        self.session.save(file := self.path.with_name("session.pickle"))
        run(file)
        self.session = Session.load(file)

    @property
    def book(self):
        return self.session.books[-1]

    @property
    def alerts(self):
        return self.session.alerts

    @property
    def is_at_rest(self):
        session = self.session
        state = (session.screen_updating, session.calculation, session.status_lines[-1])
        return state == (True, "automatic", False)

    @property
    def names(self):
        return [sheet.name for sheet in self.book.sheets]

    @property
    def active(self):
        return self.book.active.name

    def cells(self, place):
        sheet, address = place.split("!")
        return self.book.sheet(sheet).cells(address)

    def __getitem__(self, place):
        cells = self.cells(place)
        return cells.sheet.values.get((cells.top, cells.left), "")

    def __setitem__(self, place, value):
        self.cells(place).enter(_as_is(value))

    def rows(self, name):
        used = (sheet := self.book.sheet(name)).used
        everything = Cells(sheet, 1, 1, used.bottom, used.right)
        return everything.table(lambda place: sheet.values.get(place, ""))

    def entries(self, name):
        return copy.deepcopy(self.book.sheet(name))

    def paste(self, book):
        for name, rows in book.items():
            (sheet := self.book.sheet(name)).used.clear_contents()
            cells = Cells(sheet, 1, 1, len(rows), len(rows[0]))
            cells.enter([[*map(_as_is, row)] for row in rows])

    def go_to(self, name):
        self.book.activate(self.book.sheet(name))

    def add(self, name, index=0):
        here = self.active
        self.book.insert(index + 1).name = name
        self.go_to(here)

    def delete(self, name):
        self.book.remove(self.book.sheet(name))

    def rename(self, name, new_name):
        self.book.rename(self.book.sheet(name), new_name)

    def move_to_front(self, name):
        self.book.move(self.book.sheet(name), self.book.sheets[0])

    def protect(self, name):
        self.book.sheet(name).protected = True

    def is_visible(self, name):
        return self.book.sheet(name).visible

    def has_highlights(self, name):
        return self.book.sheet(name).highlights > 0

    def put_error(self, place):
        self[place] = CellError("#DIV/0!")

    def format(self, place, code):
        self.cells(place).set_look("format", code)

    def strike(self, place):
        self.cells(place).set_look("struck", True)

    def merge(self, place):
        (cells := self.cells(place)).sheet.merges.append(cells.address)

    def shown(self, place):
        return self.cells(place).shown()


class MacBook(StandInBook):
    def run_macro(self, button):
        def run(file):
            command = [sys.executable, "-m", "tests.excel.stand_ins.mac", file, button.lower()]
            result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
            # The add-in shows anything on standard error in a message box.
            assert (result.returncode, result.stderr) == (0, "")

        self._hand_over(run)


class WindowsBook(StandInBook):
    def __init__(self, path, pc):
        super().__init__(path)
        self.book.path, self._pc = pc.path(path), pc

    def run_macro(self, button):
        self._in_excel("macro", button)

    def calculate(self, *formulas):
        self._in_excel("formula", *formulas)
        return self.session.results

    def _in_excel(self, *task):
        self._hand_over(lambda file: self._pc.run(self._pc.excel, WINDOWS_EXCEL, file, *task))


def _as_is(value):
    return f"'{value}" if value and isinstance(value, str) else value
