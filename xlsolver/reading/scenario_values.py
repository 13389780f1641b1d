"""A scenario's Value is a price or a setting, and may be typed in any unit of that."""

from dataclasses import replace

from xlsolver.case.columns import Kind
from xlsolver.case.rows import PRICE
from xlsolver.case.settings import Settings
from xlsolver.reading import numerals
from xlsolver.reading.cell_reader import chosen
from xlsolver.reading.cell_values import name_text
from xlsolver.reading.input_table import RecordCells
from xlsolver.reading.labels import Label, recognise


def with_meaning(record: RecordCells) -> RecordCells:
    """The row, with its Value labelled as what it stands for."""
    cells = dict(record.cells)
    value, target, change = cells.get("value"), cells.get("target"), cells["change"]
    if value is None or value.label.written is None or value.label.written:
        return record
    label = None
    match chosen(name_text(change.value) or "", change.label.field.column.choices):
        case "Port price":
            label = Label(replace(value.label.field, column=PRICE))
        case "Setting" if target and (label := recognise(target.value, Settings)):
            if label.unit is None:
                return record  # it gets the warning for an unknown setting
            if label.written and target.value != label.field.column.header:
                cells["target"] = target._replace(value=label.field.column.title)
    numeral = numerals.parse(name_text(value.value) or "")
    if (
        label
        and numeral
        and not numeral.percent
        and label.field.column.kind in (Kind.NUMBER, Kind.SHARE)
    ):
        column = replace(label.field.column, zero_means="")
        field = replace(value.label.field, column=column, default=label.field.default)
        cells["value"] = value._replace(label=replace(label, field=field, place=value.label.place))
    return RecordCells(record.row, cells)
