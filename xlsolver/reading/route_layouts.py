"""Routes as they are published: a whole rotation in one cell, or one row a call."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, islice, pairwise
from typing import Annotated

from xlsolver.case.case import MAX_LEGS_PER_ROUTE, ROUTES
from xlsolver.case.columns import Frozen
from xlsolver.case.rows import PORT
from xlsolver.problems import Problem
from xlsolver.reading import numerals
from xlsolver.reading.cell_values import is_blank_or_dash, name_key, name_text
from xlsolver.reading.grid import Cell
from xlsolver.reading.input_table import InputCell, InputTable, Layout, RecordCells, SheetRow
from xlsolver.reading.labels import Label, recognise
from xlsolver.reading.rotations import Rotation, split_figures, split_rotation
from xlsolver.words import counted, figure

SAMPLED_ROWS = 50
TOTAL_TOLERANCE = 0.01
_DISTANCE = ROUTES.fields["distance_nm"]
_OF_THE_CALL = ("route", "origin", "price_usd_mt", "note")
_SAME_ON_EVERY_LEG = ("route", "load_teu", "sea_margin", "note")
_ORDER_HEADINGS = re.compile(r"urutan|no\.? urut|seq(uence)?\.?|order|call( no\.?)?|stop")


class _RotationRow(Frozen):
    distance_nm: Annotated[
        float,
        replace(
            _DISTANCE.column,
            aliases=("Distances", "Total distance", "Total jarak", "Jumlah jarak", "Jarak total"),
        ),
    ]


class _CallRow(Frozen):
    port: Annotated[
        str,
        replace(
            PORT,
            aliases=(*PORT.aliases, "Port of call", "Call port", "Pelabuhan singgah", "Singgah"),
        ),
    ]
    to_next: Annotated[
        float,
        replace(
            _DISTANCE.column,
            title="Distance to next",
            aliases=(
                *(
                    "Distance to next port",
                    "Next leg distance",
                    "To next port",
                    "Distance to next call",
                    "Distance to the next port",
                ),
                *("Jarak berikutnya", "Jarak ke berikutnya", "Jarak ke pelabuhan berikutnya"),
                *("Jarak ke pelabuhan berikut", "Jarak ke pelabuhan selanjutnya"),
            ),
        ),
    ]
    from_previous: Annotated[
        float,
        replace(
            _DISTANCE.column,
            title="Distance from previous",
            aliases=(
                *("Distance from previous port", "Distance from previous call"),
                *("Distance from last port", "Distance from the previous port"),
                *("Jarak sebelumnya", "Jarak dari sebelumnya", "Jarak dari pelabuhan sebelumnya"),
            ),
        ),
    ]


def choose_route_layout(table: InputTable, ports: Collection[str]) -> None:
    """A table that has no From and To may have another layout. `ports` are folded names."""
    if {"origin", "destination"} <= table.columns.keys():
        return
    origin = Label(ROUTES.fields["origin"])
    if (c := _rotation_column(table, ports)) is not None:
        for name in ("origin", "destination"):
            table.labels.pop(table.columns.pop(name, -1), None)
        table.columns = {name: column for name, column in table.columns.items() if column != c}
        table.labels.pop(c, None)
        # Trayek may have been taken for the route's name, with Kode trayek beside it.
        for other, heading in table.other_columns.items():
            label = recognise(heading, ROUTES.row) or recognise(heading, _RotationRow)
            if other != c and label and label.field.name not in table.columns:
                table.read_column(other, replace(label, field=ROUTES.fields[label.field.name]))
        table.read_column(c, origin)
        table.layout = Rotations(ports)
        return
    labels = {
        label.field.name: (c, label)
        for c, heading in reversed(table.other_columns.items())
        if (label := recognise(heading, _CallRow))
    }
    if "port" in labels and not {"origin", "destination"} & table.columns.keys():
        table.read_column(labels["port"][0], origin)
        direction = next((name for name in ("to_next", "from_previous") if name in labels), "")
        if direction and "distance_nm" not in table.columns:
            c, label = labels[direction]
            table.read_column(c, replace(label, field=_DISTANCE))
            table.layout = Calls(direction)
        else:
            table.layout = Calls("")


def _rotation_column(table: InputTable, ports: Collection[str]) -> int | None:
    """It goes by too many headings to list, so it is known by the ports in it."""
    rows = islice((r for r in sorted(table.grid.rows) if r > table.header), SAMPLED_ROWS)
    counts: dict[int, int] = {}
    for r in rows:
        for c, cell in table.grid.rows[r].items():
            if _is_rotation(cell, ports) and c != table.columns.get("note"):
                counts[c] = counts.get(c, 0) + 1
    return max(counts, key=counts.__getitem__, default=None)


def _is_rotation(cell: Cell | None, ports: Collection[str]) -> bool:
    calls = split_rotation(cell, ports).calls if isinstance(cell, str) else []
    names = [name_key(call) for call in calls]
    return len(names) > 2 and (names[0] == names[-1] or sum(name in ports for name in names) > 1)


@dataclass
class Rotations(Layout):
    """One row a route: Tanjung Perak - 434 - Makassar - 434 - Tanjung Perak."""

    ports: Collection[str]
    supplies: tuple[str, ...] = ("destination", "distance_nm")

    def is_data(self, row: SheetRow) -> bool:
        return _is_rotation(row.cells.get("origin"), self.ports)

    def records(
        self, table: InputTable, rows: list[SheetRow], problems: list[Problem]
    ) -> Iterator[RecordCells]:
        for row in rows:
            cells = table.cells(row)
            whole = cells.pop("origin")
            rotation = split_rotation(
                whole.value if isinstance(whole.value, str) else "", self.ports
            )
            legs = len(rotation.calls) - 1
            if what := rotation.flaw or (legs > MAX_LEGS_PER_ROUTE and _too_long(legs)):
                fix = "Write every call in order, and end at the first: A - 434 - B - 434 - A."
                problems.append(table.grid.problem(row.number, whole.column, what, fix))
                kept = {n: c if n == "route" else _refused(c) for n, c in cells.items()}
                yield RecordCells(row.number, kept)
                continue
            by_leg = {"distance_nm": self._distances(table, whole, rotation, cells, problems)}
            for name, cell in cells.items():
                by_leg[name] = _for_each_leg(table, cell, legs, problems)
            for i, calls in enumerate(pairwise(rotation.calls)):
                ends = {
                    name: whole._replace(value=port, label=Label(ROUTES.fields[name]))
                    for name, port in zip(("origin", "destination"), calls, strict=True)
                }
                yield RecordCells(row.number, ends | {n: each[i] for n, each in by_leg.items()})

    def _distances(
        self,
        table: InputTable,
        whole: InputCell,
        rotation: Rotation,
        cells: dict[str, InputCell],
        problems: list[Problem],
    ) -> list[InputCell]:
        """Those between the names, or a list of them. One figure is the route's total."""
        beside = cells.pop("distance_nm", None)
        written = [distance for distance in rotation.distances if distance]
        if beside and not written and len(split_figures(beside.value)) > 1:
            return _for_each_leg(table, beside, len(rotation.distances), problems)
        if beside and (what := _total_disagrees(beside.value, rotation)):
            fix = "Check the distances between the names: A - 434 - B - 434 - A."
            problems.append(table.grid.problem(beside.row, beside.column, what, fix, "warning"))
        # The rotation's heading may give their unit; if not, they are in that of their total.
        label = table.labels[table.columns["distance_nm"]] if beside else Label(_DISTANCE)
        place = table.grid.place(table.header, whole.column)
        if unit := re.search(r"[(\[].*[)\]]", table.heading(whole.column)):
            own = recognise(
                f"Distance {re.sub('jarak|distances?', '', unit[0].lower())}", ROUTES.row
            )
            label = replace(own, place=place) if own and own.unit else label
        label = label if label.place.cell else replace(label, place=place)
        return [whole._replace(value=distance, label=label) for distance in rotation.distances]


def _refused(cell: InputCell) -> InputCell:
    """A figure that reads as unreadable, with no further message."""
    return cell._replace(value=1.0, label=cell.label.refused())


def _too_long(legs: int) -> str:
    return f"This route has {legs:,} legs; the limit is {MAX_LEGS_PER_ROUTE}."


def _total_disagrees(total: Cell | None, rotation: Rotation) -> str:
    if is_blank_or_dash(total):
        return ""
    if not all(rotation.distances):
        return "The distance of a whole route is not used, because each leg needs its own."
    totals, *legs = (numerals.parse(name_text(cell) or "") for cell in (total, *rotation.distances))
    if not totals or not all(legs):
        return "" if totals else "This is not used: the distances between the names are."
    # Between names, 1.136 is a distance in thousands.
    legs_sum = sum(max(leg.readings.values()) for leg in legs if leg)
    if any(abs(legs_sum - n) <= TOTAL_TOLERANCE * n for n in totals.readings.values()):
        return ""
    return f"The legs of this route add up to {figure(legs_sum)}, not to {name_text(total)}."


def _for_each_leg(
    table: InputTable, cell: InputCell, legs: int, problems: list[Problem]
) -> list[InputCell]:
    column = cell.label.field.column
    figures = split_figures(cell.value) if column.is_figure else []
    if len(figures) == legs:
        return [cell._replace(value=text) for text in figures]
    if is_blank_or_dash(cell.value) or (
        len(figures) < 2 and cell.label.field.name in _SAME_ON_EVERY_LEG
    ):
        return [cell] * legs
    what = (
        f"{column.title} has {counted(max(1, len(figures)), 'figure')}, but the route has "
        f"{counted(legs, 'leg')}."
    )
    fix = "Give one for each leg, with ; between them, or use one row a leg."
    problems.append(table.grid.problem(cell.row, cell.column, what, fix))
    return [_refused(cell)] * legs


@dataclass
class Calls(Layout):
    """One row a call. The first port may be written again at the end, or not."""

    direction: str  # of the distances, if their heading says
    supplies: tuple[str, ...] = ("destination",)

    def records(
        self, table: InputTable, rows: list[SheetRow], problems: list[Problem]
    ) -> Iterator[RecordCells]:
        for _, group in groupby(rows, lambda row: name_key(row.cells.get("route"))):
            calls = list(group)
            problems += _out_of_order(table, calls)
            first, last = (name_key(calls[i].cells.get("origin")) for i in (0, -1))
            is_closed = len(calls) > 1 and first == last
            stops = [table.cells(row) for row in (calls if is_closed else [*calls, calls[0]])]
            arriving = self._given_on_arrival(table, stops, is_closed, problems)
            for leaving, reaching in pairwise(stops):
                cells = {
                    name: (reaching if name in arriving else leaving)[name] for name in leaving
                }
                destination = Label(ROUTES.fields["destination"])
                cells["destination"] = reaching["origin"]._replace(label=destination)
                yield RecordCells(leaving["origin"].row, cells)

    def _given_on_arrival(
        self,
        table: InputTable,
        stops: list[dict[str, InputCell]],
        is_closed: bool,
        problems: list[Problem],
    ) -> set[str]:
        """The fields whose figure for a leg stands in the row of the port that it reaches."""

        def is_empty(cell: InputCell) -> bool:
            return is_blank_or_dash(cell.value) or name_text(cell.value) == "0"

        arriving = set()
        for name in (name for name in stops[0] if name not in _OF_THE_CALL):
            first, last = stops[0][name], stops[-1][name]
            starts_empty = is_closed and is_empty(first) and not is_empty(last)
            if name != "distance_nm":
                # A load of 0 is a load: only a blank shows that the figures start a row later.
                on_arrival = starts_empty and is_blank_or_dash(first.value)
            elif self.direction:
                on_arrival = self.direction == "from_previous"
            else:
                on_arrival = starts_empty
                is_given = not all(is_empty(stop[name]) for stop in stops)
                if is_given and not (is_closed and is_empty(first) != is_empty(last)):
                    what = "Each distance is read as the one to the next port."
                    fix = "Head the column 'Distance to next', or 'Distance from previous'."
                    problems.append(
                        table.grid.problem(table.header, first.column, what, fix, "warning")
                    )
            spare = first if on_arrival else last
            if is_closed and not is_empty(spare) and first.value != last.value:
                what = f"This {spare.label.field.column.title} belongs to no leg, and is not used."
                fix = "Check that the figures of this route are in the right rows."
                problems.append(table.grid.problem(spare.row, spare.column, what, fix, "warning"))
            if on_arrival:
                arriving.add(name)
        return arriving


def _out_of_order(table: InputTable, calls: list[SheetRow]) -> Iterator[Problem]:
    for c, heading in table.other_columns.items():
        if _ORDER_HEADINGS.fullmatch(name_key(heading)):
            for before, after in pairwise(calls):
                a, b = before.across.get(c), after.across.get(c)
                if (
                    isinstance(a, float)
                    and isinstance(b, float)
                    and b < a
                    and after is not calls[-1]
                ):
                    what = "This call is numbered before the one above it."
                    yield table.grid.problem(
                        after.number, c, what, "Sort the rows in sailing order."
                    )
