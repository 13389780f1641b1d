"""A unit that is given value by value: in a number format, or in a cell beside the value."""

from collections.abc import Iterator
from dataclasses import replace

from xlsolver.case.case import SETTINGS
from xlsolver.case.columns import Column
from xlsolver.problems import Problem
from xlsolver.reading.carried_over import OUR_SETTING_NOTES
from xlsolver.reading.cell_values import DASHES, name_key, name_text
from xlsolver.reading.column_units import UNIT_HEADINGS, disagreement
from xlsolver.reading.conversions import could_describe, is_money, our_unit
from xlsolver.reading.grid import Cell
from xlsolver.reading.input_table import InputCell, InputTable, RecordCells, SheetRow
from xlsolver.reading.labels import Label
from xlsolver.reading.number_formats import NumberFormat
from xlsolver.reading.unit_names import PERCENT, WrittenUnit, parse_unit, unit_in


def find_unit_columns(table: InputTable, rows: list[SheetRow]) -> None:
    """Those headed Satuan or the like, and those with no header that hold a unit."""
    for c in {c for row in rows for c in row.across} - table.labels.keys():
        heading = table.heading(c)
        is_beside_settings = table.sheet is SETTINGS and heading not in OUR_SETTING_NOTES
        may_hold_units = not heading or name_key(heading) in UNIT_HEADINGS or is_beside_settings
        if may_hold_units and any(unit_in(row.across.get(c)) for row in rows):
            table.unit_columns.add(c)


class CellUnits:
    """Adds to each value's label what its format and the unit columns say."""

    def __init__(self, table: InputTable, problems: list[Problem]) -> None:
        self._table, self._grid, self._problems = table, table.grid, problems
        # A column of 100,000 values has a handful of different labels.
        self._known: dict[tuple[object, ...], Label] = {}

    def of(self, record: RecordCells) -> RecordCells:
        if not (self._grid.formats or self._table.unit_columns):
            return record
        cells = dict(record.cells)
        for c in sorted(self._table.unit_columns):
            if (words := name_text(self._grid.get(record.row, c))) and words not in DASHES:
                cells.update(self._beside(cells, words, record.row, c))
        for name, cell in cells.items():
            shown = self._grid.formats.get((cell.row, cell.column))
            if shown and isinstance(cell.value, float) and cell.label.field.column.is_figure:
                cells[name] = self._formatted(cell, shown)
        return RecordCells(record.row, cells)

    def _formatted(self, cell: InputCell, shown: NumberFormat) -> InputCell:
        if shown.is_percent:
            # Excel keeps 20% as 0.2, so a % in the heading must not divide it again.
            is_marked = cell.label.written == WrittenUnit(PERCENT)
            return (
                cell._replace(label=replace(cell.label, written=WrittenUnit()))
                if is_marked
                else cell
            )
        if not any(sign.isalpha() or sign in "$€£¥%" for sign in shown.words):
            return cell
        key = (cell.column, cell.label.field.name, cell.label.written, shown)
        if key not in self._known:
            self._known[key] = self._with_format(cell, shown)
        return cell._replace(label=self._known[key])

    def _with_format(self, cell: InputCell, shown: NumberFormat) -> Label:
        label, column = cell.label, cell.label.field.column
        place = self._grid.place(cell.row, cell.column)
        unit = parse_unit(shown.words)
        if unit and unit.scale == shown.divisor:
            unit = replace(unit, scale=1)  # 27,000,000 shown as 27 jt
        joined = None if unit is None else label.with_cell_unit(unit, shown.words, place)
        # Excel's currency button puts the computer's own sign on any number.
        is_sign = unit is not None and is_money(unit) and not unit.per and unit.scale == 1
        if joined and (is_money(our_unit(column)) or not is_sign):
            return joined
        if (is_sign or unit is None) and (label.written or is_sign):
            what = f"The format shows '{shown.words}', but the value is read as {label.header}."
            fix = "Correct the format, or the heading."
            self._problems.append(place.problem(what, fix, "warning"))
            return label
        if unit is None:
            return replace(label, written=None, words=shown.words, place=place)
        self._problems.append(disagreement(label, shown.words, place))
        return label.refused()

    def _beside(
        self, cells: dict[str, InputCell], words: str, row: int, column: int
    ) -> Iterator[tuple[str, InputCell]]:
        place, unit = self._grid.place(row, column), unit_in(words)
        figures = {
            name: cell
            for name, cell in cells.items()
            if cell.label.field.column.is_figure and _is_number(cell.value)
        }
        fitting = {
            name: (cell, fitted)
            for name, cell in figures.items()
            if unit and (fitted := _fitted(cell.label.field.column, unit))
        }
        if not fitting:
            is_headed = name_key(self._table.heading(column)) in UNIT_HEADINGS
            is_next = any(cell.column == column - 1 for cell in figures.values())
            if figures and ((unit and is_headed) or (is_next and (unit or is_headed))):
                what = f"The unit '{words}' is not one we know for the figures in this row."
                is_sure = unit and self._table.sheet is not SETTINGS
                fix = "Correct it, or clear it."
                self._problems.append(place.problem(what, fix, "error" if is_sure else "warning"))
            return
        next_to = [name for name, (cell, _) in fitting.items() if cell.column == column - 1]
        is_anothers = column - 1 in self._table.other_columns and self._table.sheet is not SETTINGS
        meant = next_to or (list(fitting) if len(fitting) == 1 and not is_anothers else [])
        for name, (cell, fitted) in fitting.items():
            joined = cell.label.with_cell_unit(fitted, words, place)
            if name in meant and joined:
                yield name, cell._replace(label=joined)
            elif name in meant:
                self._problems.append(disagreement(cell.label, words, place))
                yield name, cell._replace(label=cell.label.refused())
            elif joined and joined.unit != cell.label.unit:
                title = cell.label.field.column.title
                what = f"The unit '{words}' may or may not be meant for {title}."
                self._problems.append(place.problem(what, "Put each column's unit in its heading."))


def _fitted(column: Column, unit: WrittenUnit) -> WrittenUnit | None:
    """The Satuan of a price is what it buys: 'liter' stands for 'per liter'."""
    if could_describe(column, unit):
        return unit
    per = WrittenUnit(per=(unit.top,)) if unit.top and not unit.per else None
    return per if per and is_money(our_unit(column)) and could_describe(column, per) else None


def _is_number(cell: Cell | None) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and any(map(str.isdigit, cell)))
