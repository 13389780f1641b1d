"""The Settings table, with any overrides from outside the workbook."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from xlsolver.case.columns import fields_of
from xlsolver.case.settings import Settings
from xlsolver.case.source import Place, Source
from xlsolver.problems import InputError, Problem
from xlsolver.reading.cell_values import CellReader, name_text
from xlsolver.reading.grid import Cell, address
from xlsolver.reading.labels import recognise, resembles
from xlsolver.reading.numerals import parse
from xlsolver.reading.records import Entry, needs_rate, read_record, typed_units
from xlsolver.reading.tables import Row, Table

Overrides = Mapping[str, str | float | None]
_CONVERSIONS = ("idr_per_usd", "density_mt_kl")


OVERRIDE = Place("Setting override")


class SettingsReader:
    def __init__(self, problems: list[Problem]) -> None:
        self._problems = problems
        self._entries: dict[str, Entry] = {}
        self.places: dict[str, Place] = {}

    def add_rows(self, table: Table, rows: Iterable[Row]) -> None:
        if table.columns.keys() != {"setting", "value"}:
            return
        for row in rows:
            name_place, value_place = (
                Place(table.grid.name, address(row.number, table.columns[field]))
                for field in ("setting", "value")
            )
            self._add(row.cells.get("setting"), row.cells.get("value"), name_place, value_place)

    def add_overrides(self, overrides: Overrides) -> None:
        for name, value in overrides.items():
            self._add(name, _as_cell(value), OVERRIDE, OVERRIDE)

    def read(self, cells: CellReader) -> tuple[Settings, CellReader]:
        """The settings, and a reader that knows their exchange rate and density."""
        rates = {name: self._entries[name] for name in _CONVERSIONS if name in self._entries}
        known = read_record(Settings, rates, cells, lambda *_: None)
        cells = replace(cells, idr_per_usd=known.idr_per_usd, density_mt_kl=known.density_mt_kl)
        for name, entry in self._entries.items():
            if entry.cell is not None and (refusal := needs_rate(entry.label, cells)):
                self._refuse(name, *refusal)
        units = typed_units({name: entry.label for name, entry in self._entries.items()})
        settings = read_record(Settings, self._entries, cells, self._refuse)
        return settings.read_from(Source(elsewhere=self.places, units=units)), cells

    def _refuse(self, name: str, what: str, fix: str) -> None:
        self._problems.append(self.places[name].problem(what, fix))

    def _add(self, name: Cell | None, value: Cell | None, at_name: Place, at_value: Place) -> None:
        label = recognise(name, Settings)
        if label is None:
            text = name_text(name) or ""
            near = resembles(text, fields_of(Settings).values(), cutoff=0.6)
            hint = f"Did you mean '{near.column.header}'? " if near else ""
            what = f"There is no setting '{text[:60]}'." if text else "This value has no setting."
            self._problems.append(at_name.problem(what, f"{hint}Correct the name, or remove it."))
        elif label.field.name in self._entries and at_name is not OVERRIDE:
            what = f"{label.field.column.header} is set twice."
            self._problems.append(at_name.problem(what, "Keep one row."))
        else:
            if label.unit is None:
                self._problems.append(at_name.problem(*label.unit_refusal))
            self._entries[label.field.name] = Entry(label, value)
            self.places[label.field.name] = at_value


def _as_cell(value: str | float | None) -> Cell | None:
    """An override comes from a program or a command line, where 3.206 has a decimal point."""
    if isinstance(value, str) and "," not in value:
        numeral = parse(value)
        if numeral and numeral.ambiguous and not numeral.unit:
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
