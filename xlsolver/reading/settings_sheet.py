"""The Settings table, with any overrides from outside the workbook."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

from xlsolver.case.columns import fields_of
from xlsolver.case.settings import Settings
from xlsolver.case.source import Place, Source
from xlsolver.case.units import Rates
from xlsolver.problems import InputError, Problem
from xlsolver.reading.cell_reader import CellReader
from xlsolver.reading.cell_units import CellUnits
from xlsolver.reading.cell_values import name_text
from xlsolver.reading.column_units import is_unit_heading
from xlsolver.reading.grid import Cell
from xlsolver.reading.input_table import InputCell, InputTable, RecordCells, SheetRow
from xlsolver.reading.labels import Label, recognise, resembles
from xlsolver.reading.numerals import DecimalMark, parse
from xlsolver.reading.records import RecordReader

Overrides = Mapping[str, str | float | None]
OVERRIDE = Place("Setting override")


class SettingsReader:
    def __init__(self, problems: list[Problem]) -> None:
        self._problems = problems
        self._cells: dict[str, InputCell] = {}
        self._places: dict[str, Place] = {}
        self.labels: list[Label] = []  # of the figures, once they are read

    def add_rows(self, table: InputTable, rows: Iterable[SheetRow]) -> None:
        if table.columns.keys() != {"setting", "value"}:
            return
        units, c = CellUnits(table, self._problems), table.columns["value"]
        for row in rows:
            place = table.grid.place(row.number, table.columns["setting"])
            if label := self._label(row.cells.get("setting"), place):
                name = label.field.name
                cell = InputCell(row.cells.get("value"), label, row.number, c)
                self._cells |= units.of(RecordCells(row.number, {name: cell})).cells
                self._places[name] = table.grid.place(row.number, c)

    def add_overrides(self, overrides: Overrides) -> None:
        for name, value in overrides.items():
            if label := self._label(name, OVERRIDE):
                self._cells[label.field.name] = InputCell(_as_cell(value), label, 0, 0)
                self._places[label.field.name] = OVERRIDE

    def read(self, marks: frozenset[DecimalMark]) -> tuple[Settings, CellReader]:
        """The settings, and a reader that knows their exchange rate and density."""
        rates = {name: self._cells[name] for name in Rates._fields if name in self._cells}
        first_pass = RecordReader(CellReader(marks, Rates(math.nan, math.nan)), self._place, [])
        known, _ = first_pass.read(Settings, rates)
        reader = CellReader(marks, known.rates, has_rate=known.idr_per_usd is not None)
        records = RecordReader(reader, self._place, self._problems)
        settings, units = records.read(Settings, self._cells)
        self.labels = list(records.labels.values())
        return settings.read_from(Source(elsewhere=self._places, units=units)), reader

    def _place(self, cell: InputCell) -> Place:
        return self._places[cell.label.field.name]

    def _label(self, name: Cell | None, place: Place) -> Label | None:
        label = recognise(name, Settings)
        if label is None:
            text = name_text(name) or ""
            near = resembles(text, fields_of(Settings).values(), cutoff=0.6)
            hint = f"Did you mean '{near.column.header}'? " if near else ""
            if is_unit_heading(text):
                hint = "An input's unit belongs in its heading, such as Jarak (km). "
            what = f"There is no setting '{text[:60]}'." if text else "This value has no setting."
            self._problems.append(place.problem(what, f"{hint}Correct the name, or remove it."))
            return None
        if label.field.name in self._cells and place is not OVERRIDE:
            what = f"{label.field.column.header} is set twice."
            self._problems.append(place.problem(what, "Keep one row."))
            return None
        return replace(label, place=place)


def _as_cell(value: str | float | None) -> Cell | None:
    """An override comes from a program or a command line, where 3.206 has a decimal point."""
    if isinstance(value, str) and "," not in value:
        numeral = parse(value)
        if numeral and numeral.ambiguous and not (numeral.unit or numeral.percent):
            return numeral.readings["."]
    return float(value) if isinstance(value, int) and not isinstance(value, bool) else value


def split_overrides(assignments: Iterable[str]) -> dict[str, str]:
    """From texts such as 'Opening fuel=repeating'."""
    overrides = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(
                OVERRIDE.problem(f"'{assignment}' has no '='.", "Write SETTING=VALUE.")
            )
        overrides[name] = value
    return overrides
