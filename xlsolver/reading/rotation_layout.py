"""Routes as they are published: one row a route, with its whole rotation in one cell."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Annotated

from xlsolver.case.case import ROUTES
from xlsolver.case.columns import Frozen
from xlsolver.problems import Problem
from xlsolver.reading import numerals
from xlsolver.reading.cell_reader import Refusal, with_typed_unit
from xlsolver.reading.cell_units import CellUnits
from xlsolver.reading.cell_values import is_blank_or_dash, name_key, name_text
from xlsolver.reading.grid import Cell
from xlsolver.reading.input_table import InputCell, InputTable, Layout, RecordCells, SheetRow
from xlsolver.reading.labels import Label, recognise
from xlsolver.reading.rotations import Rotation, split_figures, split_rotation
from xlsolver.reading.title_units import units_named
from xlsolver.words import counted, figure

SAMPLED_ROWS = 50
TOTAL_TOLERANCE = 0.01
_DISTANCE = ROUTES.fields["distance_nm"]
_SAME_ON_EVERY_LEG = ("route", "load_teu", "sea_margin", "note")


class _RotationRow(Frozen):
    distance_nm: Annotated[
        float,
        replace(
            _DISTANCE.column,
            aliases=("Distances", "Total distance", "Total jarak", "Jumlah jarak", "Jarak total"),
        ),
    ]


def use_rotations(table: InputTable, ports: Collection[str]) -> bool:
    """Give the table this layout, if it has it. `ports` are folded names."""
    if (c := _rotation_column(table, ports)) is None:
        return False
    for name, column in list(table.columns.items()):
        if column == c or name in ("origin", "destination"):
            table.leave_column(name)
    # Trayek may have been taken for the route's name, with Kode trayek beside it.
    for other, heading in table.other_columns.items():
        label = recognise(heading, ROUTES.row) or recognise(heading, _RotationRow)
        name = label.field.name if label else ""
        if label and other != c and name not in (*table.columns, "origin", "destination"):
            table.read_column(other, replace(label, field=ROUTES.fields[name]))
    table.read_column(c, Label(ROUTES.fields["origin"]))
    table.layout = Rotations(ports)
    return True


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
        listed_above = set()
        for row in rows:
            cells = table.cells(row)
            whole = cells.pop("origin")
            typed = [c for name, c in table.columns.items() if name in row.inputs]
            if all((row.number, c) in table.grid.copied_down for c in typed):
                continue  # the lower half of a merged row
            if (route := name_key(row.cells.get("route"))) and route in listed_above:
                what, fix = "This route is listed twice.", "Give each rotation its own name."
                problems.append(table.grid.problem(row.number, table.columns["route"], what, fix))
                continue
            listed_above.add(route)
            text = whole.value if isinstance(whole.value, str) else ""
            rotation = split_rotation(text, self.ports)
            if rotation.flaw:
                fix = "Write every call in order, and end at the first: A - 434 - B - 434 - A."
                problems.append(table.grid.problem(row.number, whole.column, rotation.flaw, fix))
                kept = {name: c if name == "route" else _refused(c) for name, c in cells.items()}
                yield RecordCells(row.number, kept)
                continue
            beside = cells.pop("distance_nm", None)
            legs = len(rotation.distances)
            by_leg = {name: _for_each_leg(table, c, legs, problems) for name, c in cells.items()}
            by_leg["distance_nm"] = _distances(table, whole, rotation, beside, problems)
            for name, calls in (("origin", rotation.calls), ("destination", rotation.calls[1:])):
                label = Label(ROUTES.fields[name])
                by_leg[name] = [whole._replace(value=port, label=label) for port in calls]
            for i in range(legs):
                yield RecordCells(row.number, {name: each[i] for name, each in by_leg.items()})


def _distances(
    table: InputTable,
    whole: InputCell,
    rotation: Rotation,
    beside: InputCell | None,
    problems: list[Problem],
) -> list[InputCell]:
    """Those between the names, or a list of them beside. One figure there is the total."""
    if beside and not any(rotation.distances) and len(split_figures(beside.value)) > 1:
        return _for_each_leg(table, beside, len(rotation.distances), problems)
    heading = table.grid.place(table.header, whole.column)
    label = Label(_DISTANCE, place=heading)
    if beside:
        if what := _total_disagrees(beside.value, rotation):
            fix = "Check the distances between the names: A - 434 - B - 434 - A."
            problems.append(table.grid.problem(beside.row, beside.column, what, fix, "warning"))
        label = _label_of_total(table, beside, problems)
    if in_heading := next(iter(units_named(table.heading(whole.column))), None):
        label = Label(_DISTANCE, in_heading.unit, in_heading.words, place=heading)
    return [whole._replace(value=distance, label=label) for distance in rotation.distances]


def _label_of_total(table: InputTable, total: InputCell, problems: list[Problem]) -> Label:
    """The legs are in the unit of their total, wherever that is given."""
    record = CellUnits(table, problems).of(RecordCells(total.row, {"distance_nm": total}))
    label, place = record.cells["distance_nm"].label, table.grid.place(total.row, total.column)
    try:
        return with_typed_unit(total.value, label, place)
    except Refusal as refusal:
        problems.append(place.problem(*refusal.args))
        return label.refused()


def _refused(cell: InputCell) -> InputCell:
    """A figure that reads as unreadable, with no further message."""
    return cell._replace(value=1.0, label=cell.label.refused())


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
    is_for_all = len(figures) < 2 and cell.label.field.name in _SAME_ON_EVERY_LEG
    if is_for_all or is_blank_or_dash(cell.value):
        return [cell] * legs
    what = (
        f"{column.title} has {counted(max(1, len(figures)), 'figure')}, but the route has "
        f"{counted(legs, 'leg')}."
    )
    fix = "Give one for each leg, with ; between them, or use one row a leg."
    problems.append(table.grid.problem(cell.row, cell.column, what, fix))
    return [_refused(cell)] * legs
