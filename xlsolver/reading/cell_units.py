"""A unit that is given value by value: in a number format, or in a cell beside the value."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from xlsolver.case.case import SETTINGS
from xlsolver.case.columns import Column, Kind
from xlsolver.problems import Level, Problem
from xlsolver.reading.carried_over import OUR_SETTING_NOTES
from xlsolver.reading.cell_values import DASHES, name_key, name_text
from xlsolver.reading.column_units import disagreement, is_unit_heading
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
        cells = {row.across.get(c) for row in rows}
        is_beside_settings = table.sheet is SETTINGS and heading not in OUR_SETTING_NOTES
        if not heading or is_unit_heading(heading) or is_beside_settings:
            is_surely_one = name_key(heading).startswith("satuan")
            if is_surely_one or any(unit_in(cell) or _is_shaped_like_unit(cell) for cell in cells):
                table.unit_columns.add(c)


def partly_in_another_unit(labels: Mapping[tuple[int, str], Label]) -> Iterator[Problem]:
    """A unit beside the first value only may be meant for them all. `labels` go by column."""
    for (column, _), bare in labels.items():
        if bare.unit and not (bare.written and bare.written.top):
            others = (x for (c, _), x in labels.items() if c == column and x.field is bare.field)
            if other := next((x for x in others if x.unit and x.unit != bare.unit), None):
                what = (
                    f"Some values of {bare.field.column.title} have no unit, but {other.place} "
                    f"says '{other.words}'."
                )
                yield bare.place.problem(
                    what, "Put the unit in the heading, or beside every value."
                )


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
        if shown.is_percent and cell.label.field.column.kind is not Kind.SHARE:
            return cell._replace(label=self._despite_format(cell, "%"))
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
            return self._despite_format(cell, shown.words)
        if unit is None:
            return label.in_unknown_unit(shown.words, place)
        self._problems.append(disagreement(label, shown.words, place))
        return label.refused()

    def _despite_format(self, cell: InputCell, shown: str) -> Label:
        what = f"The format shows '{shown}', but the value is read as {cell.label.header}."
        fix = "Correct the format, or the heading."
        self._problems.append(self._grid.problem(cell.row, cell.column, what, fix, "warning"))
        return cell.label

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
            self._unfitting(figures.values(), words, row, column)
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

    def _unfitting(self, figures: Collection[InputCell], words: str, row: int, column: int) -> None:
        """Words that are no unit of any figure in their row."""
        is_headed = is_unit_heading(self._table.heading(column))
        near = [
            cell.label
            for cell in figures
            if cell.column == column - 1 or (is_headed and len(figures) == 1)
            if cell.label.field.column.kind is Kind.NUMBER
        ]
        is_unit = unit_in(words) or _is_shaped_like_unit(words)
        is_needed = any(not label.words for label in near)
        if (is_needed and (is_unit or is_headed)) or (is_unit and is_headed and figures):
            what = f"The unit '{words}' is not one we know for the figures in this row."
            level: Level = "error" if is_needed else "warning"
            self._problems.append(
                self._grid.problem(row, column, what, "Correct it, or clear it.", level)
            )


def _is_shaped_like_unit(cell: Cell | None) -> bool:
    """THB/hari, or USD/tide: one side of it is known."""
    sides = re.fullmatch(r"\(?([^\s/]+) ?(?:/| per ) ?([^\s/)]+)\)?", name_key(cell))
    return any(len(side) > 1 and unit_in(side) for side in (sides.groups() if sides else ()))


def _fitted(column: Column, unit: WrittenUnit) -> WrittenUnit | None:
    """The Satuan of a price is what it buys: 'liter' stands for 'per liter'."""
    if could_describe(column, unit):
        return unit
    per = WrittenUnit(per=(unit.top,)) if unit.top and not unit.per else None
    return per if per and is_money(our_unit(column)) and could_describe(column, per) else None


def _is_number(cell: Cell | None) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and any(map(str.isdigit, cell)))
