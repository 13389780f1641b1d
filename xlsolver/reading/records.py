"""Cells -> one validated pydantic model, with every refusal kept."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from xlsolver.case.columns import Kind, fields_of
from xlsolver.case.source import Place, Record
from xlsolver.case.typed import in_unit
from xlsolver.case.units import Unit
from xlsolver.problems import Problem
from xlsolver.reading.cell_reader import CellReader, Refusal, Value, with_typed_unit
from xlsolver.reading.input_table import InputCell
from xlsolver.reading.labels import Label

Model = TypeVar("Model", bound=Record)
BY_RANGE = "Text such as 1.328 has two readings; the only one in the usual range was taken."
NO_RATE = "Some figures are in rupiah, but there is no exchange rate."


class RecordReader:
    """Reads the records of one sheet."""

    def __init__(
        self, reader: CellReader, place: Callable[[InputCell], Place], problems: list[Problem]
    ) -> None:
        self._reader, self._place, self._problems = reader, place, problems
        self.labels: dict[tuple[int, str], Label] = {}  # the different ones that figures had

    def read(
        self, model: type[Model], cells: Mapping[str, InputCell]
    ) -> tuple[Model, dict[str, Unit]]:
        """A record, whatever is wrong: an unreadable name becomes "" and anything else NaN."""
        fields = fields_of(model)
        values: dict[str, Any] = {}
        units: dict[str, Unit] = {}
        broken = {name for name, field in fields.items() if field.is_needed and name not in cells}
        for name, cell in cells.items():
            value, label = self._value(cell)
            if label.unit and label.unit.name != label.field.column.unit:
                units[name] = label.unit
            if isinstance(value, float) and math.isnan(value):
                broken.add(name)
            elif value is not None or fields[name].required:
                values[name] = value
        try:
            record = model.model_validate(values)
            if not broken:
                return record, units
        except ValidationError as error:
            for name in {str(detail["loc"][0]) for detail in error.errors()} - broken:
                broken.add(name)
                self._refuse_range(cells[name], values[name], units.get(name))
        blanks = {
            name: "" if fields[name].column.kind is Kind.NAME else math.nan for name in broken
        }
        return model.model_construct(**values | blanks), units

    def _value(self, cell: InputCell) -> tuple[Value, Label]:
        label, column = cell.label, cell.label.field.column
        try:
            if isinstance(cell.value, str) and column.is_figure:
                label = with_typed_unit(cell.value, label, self._place(cell))
            value = self._reader.value(cell.value, label)
        except Refusal as refusal:
            self._problems.append(self._place(cell).problem(*refusal.args))
            return math.nan, label
        if isinstance(value, float) and column.is_figure:
            if (key := (cell.column, label.words + label.field.name)) not in self.labels:
                self.labels[key] = label
                self._require_usable(label)
            if isinstance(cell.value, str) and self._reader.reads_by_range(cell.value):
                self._problems.append(self._place(cell).problem(BY_RANGE, "", "note"))
            if column.zero_means and value == 0:
                self._problems.append(self._place(cell).problem(column.zero_means, "", "note"))
                # A blank means the same on Ports; on Routes it would mean the port's price.
                return None if label.field.required else value, label
        return value, label

    def _require_usable(self, label: Label) -> None:
        if label.unit is None and not label.is_refused:
            self._problems.append(label.unit_problem())
        elif label.unit and label.unit.rupiah and not self._reader.has_rate:
            fix = "On Settings, give Exchange rate (IDR/USD)."
            self._problems.append(label.place.problem(NO_RATE, fix))

    def _refuse_range(self, cell: InputCell, value: float, unit: Unit | None) -> None:
        column, rates = cell.label.field.column, self._reader.rates
        if unit:
            column, value = in_unit(column, unit, rates), unit.to_typed(value, rates)
        fix = "Check the number and its unit." if unit else "Correct it."
        if value == 0 and cell.label.field.may_be_blank:
            fix = "If there is none, leave the cell blank."
        what = column.out_of_range(value)
        self._problems.append(self._place(cell).problem(what, column.likely_meant(value) + fix))
