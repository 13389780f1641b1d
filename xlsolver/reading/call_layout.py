"""Routes with one row a call. The first port may be written again at the end, or not."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Annotated

from xlsolver.case.case import ROUTES
from xlsolver.case.columns import Frozen
from xlsolver.case.rows import PORT
from xlsolver.problems import Problem
from xlsolver.reading.cell_values import is_blank_or_dash, name_key, name_text
from xlsolver.reading.input_table import InputCell, InputTable, Layout, RecordCells, SheetRow
from xlsolver.reading.labels import Label, recognise
from xlsolver.reading.unit_names import named_unit, plain

_OF_THE_LEG = ("load_teu", "limit_h", "sea_margin")
_DESTINATION = Label(ROUTES.fields["destination"])
_ORDER_HEADINGS = re.compile(r"\b(?:urut(?:an)?|ke|seq(?:uence)?|order|call|stop)\b")
_NEXT = re.compile(r"\b(?:next|berikut(?:nya)?|selanjutnya)\b")
_PREVIOUS = re.compile(r"\b(?:previous|prev|last|sebelum(?:nya)?)\b")
_DISTANCE_WORD = re.compile(r"\b(?:distance|jarak|to next)\b")


class _CallRow(Frozen):
    port: Annotated[
        str,
        replace(
            PORT,
            aliases=(*PORT.aliases, "Port of call", "Call port", "Pelabuhan singgah", "Singgah"),
        ),
    ]


def use_calls(table: InputTable) -> None:
    """Give the table this layout, if it has it."""
    others = table.other_columns
    port = next((c for c, heading in others.items() if recognise(heading, _CallRow)), None)
    if port is None or {"origin", "destination"} & table.columns.keys():
        return
    table.read_column(port, Label(ROUTES.fields["origin"]))
    table.layout = Calls()
    for c, heading in others.items():
        title, bracket, unit = plain(heading).partition("(")
        is_next, is_previous = _NEXT.search(title), _PREVIOUS.search(title)
        label = recognise(f"Distance {bracket}{unit}", ROUTES.row)
        if label and _DISTANCE_WORD.search(title) and bool(is_next) != bool(is_previous):
            # A plain Distance beside it is more likely the running total.
            table.leave_column("distance_nm")
            table.read_column(c, label)
            table.layout = Calls(from_previous=bool(is_previous))
            return


@dataclass
class Calls(Layout):
    from_previous: bool | None = None  # of the distances; None if their heading does not say
    supplies: tuple[str, ...] = ("destination",)

    def records(
        self, table: InputTable, rows: list[SheetRow], problems: list[Problem]
    ) -> Iterator[RecordCells]:
        for _, group in groupby(rows, lambda row: name_key(row.cells.get("route"))):
            calls = list(group)
            first, last = (name_key(calls[i].cells.get("origin")) for i in (0, -1))
            is_closed = len(calls) > 1 and first == last
            problems += _out_of_order(table, calls[:-1] if is_closed else calls)
            stops = [table.cells(row) for row in (calls if is_closed else [*calls, calls[0]])]
            on_arrival = {name for name in stops[0] if self._is_given_on_arrival(name, stops)}
            problems += self._unsure(table, stops, on_arrival)
            for leaving, reaching in pairwise(stops):
                cells = leaving | {name: reaching[name] for name in on_arrival}
                cells["destination"] = reaching["origin"]._replace(label=_DESTINATION)
                yield RecordCells(leaving["origin"].row, cells)

    def _is_given_on_arrival(self, name: str, stops: list[dict[str, InputCell]]) -> bool:
        """Whether a leg's figure stands in the row of the port that it reaches."""
        first, last = stops[0][name], stops[-1][name]
        if name == "distance_nm":
            starts_a_row_later = _is_empty(first) and not _is_empty(last)
            return starts_a_row_later if self.from_previous is None else self.from_previous
        # A load of 0 is a load: only a blank shows that the figures start a row later.
        return name in _OF_THE_LEG and is_blank_or_dash(first.value) and not _is_empty(last)

    def _unsure(
        self, table: InputTable, stops: list[dict[str, InputCell]], on_arrival: set[str]
    ) -> Iterator[Problem]:
        for name, first in stops[0].items():
            last, column = stops[-1][name], first.label.field.column
            spare = first if name in on_arrival else last
            if column.is_figure and not _is_empty(spare) and first.value != last.value:
                what = f"This {column.title} belongs to no leg, and is not used."
                fix = "Check that the figures of this route are in the right rows."
                yield table.grid.problem(spare.row, spare.column, what, fix, "warning")
            if name == "distance_nm" and self.from_previous is None:
                is_given = not all(_is_empty(stop[name]) for stop in stops)
                if is_given and _is_empty(first) == _is_empty(last):
                    what = "Each distance is read as the one to the next port."
                    fix = "Head the column 'Distance to next', or 'Distance from previous'."
                    yield table.grid.problem(table.header, first.column, what, fix, "warning")


def _is_empty(cell: InputCell) -> bool:
    return is_blank_or_dash(cell.value) or name_text(cell.value) == "0"


def _out_of_order(table: InputTable, calls: list[SheetRow]) -> Iterator[Problem]:
    what, fix = "This call is numbered before the one above it.", "Sort the rows in sailing order."
    for c, heading in table.other_columns.items():
        numbers = {row.number: n for row in calls if isinstance(n := row.across.get(c), float)}
        values = sorted(numbers.values())
        counts_up = len(values) > 2 and all(b == a + 1 for a, b in pairwise(values))
        is_named = _ORDER_HEADINGS.search(name_key(heading)) and len(set(values)) == len(values)
        if (counts_up or is_named) and not named_unit(heading):
            for before, after in pairwise(numbers):
                if numbers[after] < numbers[before]:
                    yield table.grid.problem(after, c, what, fix)
