"""What both stand-ins keep of a workbook, and Excel's rules for changing it. Rows count from 1."""

import copy
import pickle
import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import count, product
from pathlib import Path

EPOCH = datetime(1899, 12, 30)
MIXED = object()


class RefusedError(Exception):
    """Excel would raise an error of its own here."""


@dataclass(frozen=True)
class CellError:
    text: str


@dataclass
class Sheet:
    name: str
    values: dict = field(default_factory=dict)  # by (row, column); dates are day numbers
    formulas: dict = field(default_factory=dict)
    looks: dict = field(default_factory=dict)  # by property, then by (row, column)
    merges: list = field(default_factory=list)
    hidden_rows: set = field(default_factory=set)
    visible: bool = True
    protected: bool = False
    charts: int = 0
    highlights: int = 0

    def cells(self, address):
        first, _, last = address.replace("$", "").partition(":")
        if first.isalpha():
            first, last = f"{first}1", f"{last}1048576"
        return Cells(self, *_position(first), *_position(last or first))

    @property
    def used(self):
        """Formatted cells count, and it need not start at A1."""
        places = [*self.values, *(place for look in self.looks.values() for place in look)]
        rows, columns = zip(*places or [(1, 1)], strict=True)
        return Cells(self, min(rows), min(columns), max(rows), max(columns))


@dataclass
class Cells:
    sheet: Sheet
    top: int
    left: int
    bottom: int
    right: int

    @property
    def rows(self):
        return range(self.top, self.bottom + 1)

    @property
    def columns(self):
        return range(self.left, self.right + 1)

    @property
    def places(self):
        return product(self.rows, self.columns)

    @property
    def is_single(self):
        return len(self.rows) == len(self.columns) == 1

    @property
    def address(self):
        corners = dict.fromkeys([(self.top, self.left), (self.bottom, self.right)])
        return ":".join(f"${_letters(column)}${row}" for row, column in corners)

    def at(self, row, column):
        row, column = self.top + row - 1, self.left + column - 1
        return Cells(self.sheet, row, column, row, column)

    def table(self, read):
        return [[read((row, column)) for column in self.columns] for row in self.rows]

    def stored(self, place):
        return self.sheet.values.get(place)

    def dated(self, place):
        value = self.stored(place)
        is_date = type(value) is float and re.search("yy|mmm|d/m", self.format_of(place))
        return EPOCH + timedelta(seconds=round(value * 86_400)) if is_date else value

    def typed(self, place):
        value = self.stored(place)
        text = f"{value:.15g}" if type(value) is float else getattr(value, "text", value)
        return self.sheet.formulas.get(place, "" if value is None else str(text))

    def format_of(self, place):
        return self.sheet.looks.get("format", {}).get(place, "General")

    def shown(self, separators=",."):
        value, code = self.stored(place := (self.top, self.left)), self.format_of(place)
        if type(value) is not float:
            return self.typed(place)
        digits = re.search(r"(#,##)?0(?:\.(0+))?", code)
        spec = f"{',' if digits[1] else ''}.{len(digits[2] or '')}f" if digits else ".10g"
        return format(value, spec).translate(str.maketrans(",.", separators))

    def enter(self, data):
        """As if typed. A block that is too small for its range leaves #N/A in the rest."""
        self.clear_contents()
        for row, column in self.places:
            entry = data
            if isinstance(data, list | tuple):
                try:
                    entry = data[row - self.top][column - self.left]
                except IndexError:
                    entry = CellError("#N/A")
            if isinstance(entry, str) and entry.startswith("="):
                self.sheet.formulas[row, column], entry = entry, 0.0
            if (value := _as_typed(entry)) is not None:
                self.sheet.values[row, column] = value

    def clear_contents(self):
        self._require_unprotected()
        for place in self.places:
            self.sheet.values.pop(place, None)
            self.sheet.formulas.pop(place, None)

    def clear_formats(self):
        self._require_unprotected()
        for look, place in product(self.sheet.looks.values(), self.places):
            look.pop(place, None)

    def look(self, name, default):
        found = {self.sheet.looks.get(name, {}).get(place, default) for place in self.places}
        return found.pop() if len(found) == 1 else MIXED

    def set_look(self, name, value):
        self._require_unprotected()
        self.sheet.looks.setdefault(name, {}).update(dict.fromkeys(self.places, value))

    def hide_rows(self, hidden):
        self._require_unprotected()
        change = (
            self.sheet.hidden_rows.update if hidden else self.sheet.hidden_rows.difference_update
        )
        change(self.rows)

    @property
    def merged(self):
        inside = {place for merge in self.sheet.merges for place in self.sheet.cells(merge).places}
        found = {place in inside for place in self.places} if inside else {False}
        return found.pop() if len(found) == 1 else MIXED

    @property
    def merge_area(self):
        if not self.is_single:
            raise RefusedError("MergeArea works on one cell")
        merges = map(self.sheet.cells, self.sheet.merges)
        return next((m for m in merges if self.top in m.rows and self.left in m.columns), self)

    @property
    def end_up(self):
        above = (r for r, c in self.sheet.values if c == self.left and r < self.top)
        return self.at(max(above, default=1) - self.top + 1, 1)

    def _require_unprotected(self):
        if self.sheet.protected:
            raise RefusedError("The cell or chart is on a protected sheet.")


@dataclass
class Workbook:
    path: str
    sheets: list
    names: dict  # defined names and tables -> (sheet name, address)
    active: Sheet
    structure_protected: bool = False

    @classmethod
    def load(cls, path):
        import openpyxl

        results, entries = (openpyxl.load_workbook(path, data_only=d) for d in (True, False))
        sheets = [_loaded(sheet, results[sheet.title]) for sheet in entries]
        names = {
            name: to for name, found in entries.defined_names.items() for to in found.destinations
        }
        for sheet in entries:
            names |= {f"{name}[#All]": (sheet.title, ref) for name, ref in sheet.tables.items()}
        return cls(str(path), sheets, names, sheets[0])

    @property
    def name(self):
        return re.split(r"[/\\]", self.path)[-1]

    def sheet(self, key):
        if isinstance(key, int) and 1 <= key <= len(self.sheets):
            return self.sheets[key - 1]
        for sheet in self.sheets:
            if sheet.name.lower() == str(key).lower():
                return sheet
        raise RefusedError(f"There is no sheet {key}.")

    def index(self, sheet):
        return next(i for i, other in enumerate(self.sheets, 1) if other is sheet)

    def named(self, name):
        if name not in self.names:
            raise RefusedError(f"There is no name {name}.")
        sheet, address = self.names[name]
        return self.sheet(sheet).cells(address)

    def insert(self, index, original=None):
        """A new sheet, or a copy. It becomes the active one."""
        self._require_unprotected()
        names = (f"{original.name} ({n})" if original else f"Sheet{n}" for n in count(2))
        sheet = copy.deepcopy(original or Sheet(""))
        sheet.name = next(name for name in names if name not in [s.name for s in self.sheets])
        self.sheets.insert(index - 1, sheet)
        if sheet.visible:
            self.active = sheet
        return sheet

    def remove(self, sheet):
        del self.sheets[self.index(sheet) - 1]

    def move(self, sheet, before):
        self.remove(sheet)
        self.sheets.insert(self.index(before) - 1, sheet)

    def rename(self, sheet, name):
        self._require_unprotected()
        taken = any(s.name.lower() == name.lower() for s in self.sheets if s is not sheet)
        if taken or len(name) > 31 or re.search(r"[\\/?*:\[\]]", name):
            raise RefusedError(f"A sheet cannot be named {name}.")
        sheet.name = name

    def show(self, sheet, visible):
        self._require_unprotected()
        sheet.visible = bool(visible)
        if not self.active.visible:
            self.active = next(other for other in self.sheets if other.visible)

    def activate(self, sheet):
        if not sheet.visible:
            raise RefusedError("A hidden sheet cannot be activated.")
        self.active = sheet

    def _require_unprotected(self):
        if self.structure_protected:
            raise RefusedError("The workbook's structure is protected.")


@dataclass
class Session:
    """One running Excel, handed between a test and a stand-in's process as a file."""

    books: list
    screen_updating: bool = True
    calculation: str = "automatic"
    status_lines: list = field(default_factory=lambda: [False])
    alerts: list = field(default_factory=list)
    calls: int = 0
    results: list = field(default_factory=list)  # of worksheet functions
    # Things that the planner does during a run, by the text of the status line that prompts them.
    meanwhile: dict = field(default_factory=dict)

    def set_status(self, line):
        """Returns what the planner does on seeing it."""
        self.status_lines.append(line)
        return [self.meanwhile.pop(cue) for cue in list(self.meanwhile) if cue in str(line)]

    def save(self, path):
        Path(path).write_bytes(pickle.dumps(self))

    @staticmethod
    def load(path):
        return pickle.loads(Path(path).read_bytes())


def _loaded(entries, results):
    sheet = Sheet(entries.title, looks={"format": {}, "struck": {}})
    sheet.visible, sheet.charts = entries.sheet_state == "visible", len(entries._charts)
    sheet.highlights = sum(len(found.rules) for found in entries.conditional_formatting)
    sheet.merges = [str(merge) for merge in entries.merged_cells.ranges]
    sheet.hidden_rows = {row for row, found in entries.row_dimensions.items() if found.hidden}
    for place, cell in entries._cells.items():
        result = results._cells[place]
        if cell.data_type == "f":
            sheet.formulas[place] = getattr(cell.value, "text", cell.value)
        if (value := result.value) is not None:
            is_text = isinstance(value, str)
            plain = value if is_text else _as_typed(value)
            sheet.values[place] = CellError(value) if result.data_type == "e" else plain
        if cell.has_style:
            sheet.looks["format"][place] = cell.number_format
            sheet.looks["struck"][place] = bool(cell.font.strike)
    return sheet


def _as_typed(entry):
    if isinstance(entry, datetime):
        return (entry.replace(tzinfo=None) - EPOCH) / timedelta(days=1)
    if not isinstance(entry, str):
        return float(entry) if type(entry) is int else entry
    if entry.startswith("'"):
        return entry[1:]
    if entry.upper() in ("TRUE", "FALSE"):
        return entry.upper() == "TRUE"
    if re.fullmatch(r"-?\d+(\.\d*)?", entry):
        return float(entry)
    if day := re.fullmatch(r"([1-9])-([1-9])", entry):
        return _as_typed(datetime(datetime.now().year, int(day[1]), int(day[2])))
    return entry or None


def _position(address):
    letters, row = re.fullmatch(r"([A-Z]+)(\d+)", address).groups()
    return int(row), sum(26**i * (ord(letter) - 64) for i, letter in enumerate(letters[::-1]))


def _letters(column):
    rest, last = divmod(column - 1, 26)
    return (_letters(rest) if rest else "") + chr(65 + last)
