"""Speeds that run across the columns, with one row a ship."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from xlsolver.case.case import SPEEDS
from xlsolver.problems import Problem
from xlsolver.reading.cell_values import is_blank, is_blank_or_dash
from xlsolver.reading.headers import cell_over
from xlsolver.reading.input_table import InputCell, InputTable, Layout, RecordCells, SheetRow
from xlsolver.reading.labels import Label, recognise
from xlsolver.reading.unit_names import plain

_SPEED, _FUEL = SPEEDS.fields["speed_kn"], SPEEDS.fields["fuel_mt_h"]
_KNOTS = re.compile(
    r"(?P<before>.*?)(?:\b(?:at|pada)\b|@)? ?\(?(?<![\d.,])(?P<speed>\d\d?(?:[.,]\d\d?)?) ?"
    r"(?:(?P<unit>kn|kts?|knots?)\b\.?\)?(?P<after>.*))?"
)
_NUMBERED = re.compile(r"(?<=[a-z)]) ?#?(\d\d?|\b(?:i{1,3}|iv|vi{0,3}))(?= ?(?:$|[(\[]))")
_NAMED = re.compile(
    r"\b(min|minimum|max|maks|maximum|maksimum|eco|economic|ekonomis|slow|full|service|dinas|normal)\b\.?"
)


def choose_speed_layout(table: InputTable) -> None:
    """Pairs of speed and fuel columns, or a fuel column under each speed."""
    if "ship" not in table.columns:
        return
    below = table.grid.get(table.header + 1, table.columns["ship"])
    is_second_row = is_blank(below) or below == table.grid.get(table.header, table.columns["ship"])
    headings = {c: table.heading(c) for c in sorted(table.grid.rows[table.header])}
    pairs = _pairs(table, headings)
    if not pairs and is_second_row and (pairs := _pairs(table, _group_headings(table))):
        table.header += 1
    if pairs:
        _read_instead(table, {c: label for pair in pairs for c, label in pair})
        table.layout = SpeedPairs([[c for c, _ in pair] for pair in pairs])
    elif not {"speed_kn", "fuel_mt_h"} <= table.columns.keys():
        for r in range(table.header, table.header + 1 + is_second_row):
            speeds = _speed_headings(table, r)
            if len(speeds) > 1:
                table.header = r
                _read_instead(table, {c: label for c, (_, label) in speeds.items()})
                table.layout = FuelUnderSpeeds({c: knots for c, (knots, _) in speeds.items()})
                return


def _read_instead(table: InputTable, labels: dict[int, Label]) -> None:
    for name in ("speed_kn", "fuel_mt_h"):
        table.leave_column(name)
    for c, label in sorted(labels.items()):
        table.read_column(c, label)


def _group_headings(table: InputTable) -> dict[int, str]:
    """What stands, merged across, over each column of the header's second row."""
    columns = sorted(table.grid.rows.get(table.header + 1, ()))
    return {c: table.heading(cell_over(table.grid, table.header, c)[0]) for c in columns}


def _pairs(table: InputTable, headings: dict[int, str]) -> list[list[tuple[int, Label]]]:
    """Speed 1, Fuel 1, Speed 2, Fuel 2; or the same two headings again and again."""
    # Beside a plain Speed, a Max speed is more likely the planner's own remark.
    marks = (_NUMBERED,) if "speed_kn" in table.columns else (_NUMBERED, _NAMED)
    columns: dict[str, dict[tuple[str, int], tuple[int, Label]]] = {_SPEED.name: {}, _FUEL.name: {}}
    for c, heading in zip(headings, map(plain, headings.values()), strict=True):
        mark = next(filter(None, (pattern.search(heading) for pattern in marks)), None)
        bare = heading[: mark.start()] + " " + heading[mark.end() :] if mark else heading
        if (label := recognise(bare, SPEEDS.row)) and label.field.name in columns:
            same, name = columns[label.field.name], mark[1] if mark else "1"
            same[name, sum(key == name for key, _ in same)] = (c, label)
    speeds, fuels = columns.values()
    unpaired = speeds.keys() - fuels.keys()
    if len(speeds) < 2 or fuels.keys() - speeds.keys() or any(repeat for _, repeat in unpaired):
        return []
    return [[speed, *([fuels[key]] if key in fuels else [])] for key, speed in speeds.items()]


def _speed_headings(table: InputTable, row: int) -> dict[int, tuple[float, Label]]:
    """8, '9 kn' or 'Fuel at 10 kn (MT/day)': the speed, and a label for the fuel under it."""
    speeds = {}
    for c, cell in table.grid.rows.get(row, {}).items():
        text = f"{cell:g}" if isinstance(cell, float) else plain(str(cell)[:100])
        parts = _KNOTS.fullmatch(text)
        if parts and c > table.columns["ship"] and (parts["unit"] or not parts["before"]):
            title = parts["before"].strip(" ,-")
            if not (known := recognise(title, SPEEDS.row)) or known.field is _SPEED:
                title = _FUEL.column.title if known or not title else title
            if label := recognise(f"{title} {parts['after'] or ''}", SPEEDS.row):
                speeds[c] = float(parts["speed"].replace(",", ".")), label
    is_counting = [knots for knots, _ in speeds.values()][:2] in ([1, 2], [2, 3])
    return {} if is_counting else speeds


def _share_units(table: InputTable) -> None:
    """A unit is often written once, over the first of the columns that have it."""
    for name in ("speed_kn", "fuel_mt_h"):
        labels = {c: label for c, label in table.labels.items() if label.field.name == name}
        stated = [label for label in labels.values() if label.words]
        if len({label.written for label in stated}) == 1:
            table.labels |= {c: stated[0] for c, label in labels.items() if not label.words}


def _of_the_ship(table: InputTable, row: SheetRow) -> dict[str, InputCell]:
    return {name: cell for name, cell in table.cells(row).items() if name in ("ship", "note")}


@dataclass
class SpeedPairs(Layout):
    pairs: list[list[int]]  # the column of a speed, and of its fuel if it has one

    def records(
        self, table: InputTable, rows: list[SheetRow], problems: list[Problem]
    ) -> Iterator[RecordCells]:
        _share_units(table)
        for row in rows:
            filled = [
                pair
                for pair in self.pairs
                if not all(is_blank_or_dash(row.across.get(c)) for c in pair)
            ]
            for pair in filled or self.pairs[:1]:
                cells = {table.labels[c].field.name: table.cell(row, c) for c in pair}
                yield RecordCells(row.number, _of_the_ship(table, row) | cells)


@dataclass
class FuelUnderSpeeds(Layout):
    """A blank means that the ship does not sail at that speed."""

    knots: dict[int, float]  # by column
    supplies: tuple[str, ...] = ("speed_kn",)

    def records(
        self, table: InputTable, rows: list[SheetRow], problems: list[Problem]
    ) -> Iterator[RecordCells]:
        _share_units(table)
        first = table.labels[min(self.knots)]
        if not first.words and not any(shown.words for shown in table.grid.formats.values()):
            what = f"The figures under the speeds have no unit, and are read as {first.header}."
            fix = "Write their unit in the row above the speeds."
            problems.append(first.place.problem(what, fix, "warning"))
        for row in rows:
            for c, knots in self.knots.items():
                if not is_blank_or_dash(row.across.get(c)):
                    label = Label(_SPEED, place=table.grid.place(table.header, c))
                    cells = {
                        "speed_kn": InputCell(knots, label, table.header, c),
                        "fuel_mt_h": table.cell(row, c),
                    }
                    yield RecordCells(row.number, _of_the_ship(table, row) | cells)
