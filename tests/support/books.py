"""Input workbooks as plain lists of rows, easy to change and to save."""

import copy
import csv
import json
from pathlib import Path

import openpyxl
import pytest

import xlsolver
from xlsolver.cli import main
from xlsolver.problems import InputError
from xlsolver.reading.grid import Grid
from xlsolver.reading.reader import read

PAPER_USD = 1_066_152
_EXAMPLES = Path(xlsolver.__file__).parent / "excel" / "examples"


class Book(dict):
    """Sheet name -> rows, the first being the headers. Edits return the book, to be chained."""

    @classmethod
    def from_folder(cls, folder):
        def cell(text):
            try:
                return float(text)
            except ValueError:
                return text or None

        return cls(
            (
                path.stem,
                [[*map(cell, row)] for row in csv.reader(path.read_text("utf-8").splitlines())],
            )
            for path in sorted(Path(folder).glob("*.csv"))
        )

    def copy(self):
        return copy.deepcopy(self)

    def set(self, sheet, header, value, where=None):
        """Set a column, adding it if need be, on the rows named `where` or chosen by it."""
        headers, *rows = self[sheet]
        if header not in headers:
            headers.append(header)
        for row in rows:
            row += [None] * (len(headers) - len(row))
            if where is None or (where(row) if callable(where) else row[0] == where):
                column = headers.index(header)
                row[column] = value(row[column]) if callable(value) else value
        return self

    def put(self, sheet, address, value):
        row, column = openpyxl.utils.coordinate_to_tuple(address)
        cells = self[sheet][row - 1]
        cells += [None] * (column - len(cells))
        cells[column - 1] = value
        return self

    def setting(self, name, value):
        rows = self["Settings"]
        rows[:] = [*(row for row in rows if row[0] != name), [name, value]]
        return self

    def sheet(self, name, *rows):
        self[name] = [list(row) for row in rows]
        return self

    def rename(self, old, new):
        for rows in self.values():
            rows[:] = [[new if cell == old else cell for cell in row] for row in rows]
        return self

    def named_once(self, sheet):
        """Blank each name in the first column that repeats the one above it."""
        names = [row[0] for row in self[sheet]]
        for row, above in zip(self[sheet][1:], names, strict=False):
            row[0] = None if row[0] == above else row[0]
        return self

    def first_routes(self, count):
        names = list(dict.fromkeys(row[0] for row in self["Routes"][1:]))[:count]
        self["Routes"][1:] = [row for row in self["Routes"][1:] if row[0] in names]
        return self

    def grids(self):
        def cell(value):
            return float(value) if type(value) is int else value

        return [Grid.of(name, ([*map(cell, r)] for r in rows)) for name, rows in self.items()]

    def reading(self, **overrides):
        return read(self.grids(), overrides)

    def case(self):
        return self.reading().case

    def plan(self, method="decomposed"):
        return xlsolver.solve(self.case(), method=method)

    def errors(self):
        with pytest.raises(InputError) as refusal:
            self.reading()
        return [str(problem) for problem in refusal.value.problems if problem.level == "error"]

    def problems(self, level):
        return [str(problem) for problem in self.reading().problems if problem.level == level]

    def warnings(self):
        """But for the one that the paper's own distances draw from the map."""
        return [text for text in self.problems("warning") if "The map disagrees" not in text]

    def workbook(self):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in self.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
            for cell in (cell for row in sheet.iter_rows() for cell in row):
                if isinstance(cell.value, str):
                    cell.data_type = "s"
        return book

    def save(self, path="book.xlsx"):
        self.workbook().save(path)
        return Path(path)


def example(name):
    """A shipped example, or one that only the tests have."""
    folder = _EXAMPLES / name
    return Book.from_folder(
        folder if folder.is_dir() else Path(__file__).parents[1] / "data" / name
    )


def paper():
    """The paper's five input sheets, with only the columns it needs."""
    book = example("paper")
    del book["Scenarios"], book["Price steps"], book["Settings"][1]
    for rows in book.values():
        if rows[0][-1] == "Note":
            rows[:] = [row[:-1] for row in rows]
    return book


def exact():
    return paper().setting("Optimality gap", 0)


def usd(total):
    """Reference totals are whole dollars, from another implementation."""
    return pytest.approx(total, abs=2)


def run(capsys, *arguments):
    """The command's exit status, its output (parsed, if JSON) and its standard error."""
    status = main([str(argument) for argument in arguments])
    out, err = capsys.readouterr()
    assert "Traceback" not in err and "unexpected fault" not in err, err
    return status, json.loads(out) if "--json" in arguments else out, err
