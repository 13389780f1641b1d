"""What advice is made of: changes to the planner's cells."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from xlsolver.case.case import SETTINGS, Case, InputSheet, RowProblem, with_settings
from xlsolver.case.columns import fields_of
from xlsolver.case.network import Network
from xlsolver.case.quantities import FUEL, Display, Quantity
from xlsolver.case.settings import Settings
from xlsolver.case.typed import to_type
from xlsolver.problems import Level, Problem
from xlsolver.words import figure

TYPED_DIGITS = 4
LONGEST_CYCLE = int(max(fields_of(Settings)["bunkering_cycle"].column.limits or (1,)))


@dataclass(frozen=True)
class Cell:
    sheet: InputSheet
    row: int | None  # None for a setting
    field: str

    def problem(self, case: Case, what: str, fix: str, level: Level = "error") -> Problem:
        return case.locate(RowProblem(self.sheet, self.row, self.field, what, fix, level))


@dataclass(frozen=True)
class Change:
    """One thing that a planner can do."""

    clause: str  # "raise the Tank of Ship 1 to 57.4 MT"
    values: dict[Cell, object]
    size: float = 0.0  # how far it moves its cell

    @property
    def cell(self) -> Cell:
        """The one that the message points at."""
        return next(iter(self.values))

    def advice(self, case: Case) -> str:
        """The change as a sentence, and another if the sheet has no cell for it yet."""
        cell, sentence = self.cell, f"{self.clause[0].upper()}{self.clause[1:]}."
        source = case.records(cell.sheet)[cell.row or 0].source
        typed = {*source.letters, *source.elsewhere}
        if not typed or cell.field in typed:
            return sentence
        header = cell.sheet.record_fields[cell.field].column.header
        kind = "setting" if cell.sheet is SETTINGS else "column"
        return f"{sentence} To do so, add the {kind} '{header}'."


def with_changes(case: Case, changes: Iterable[Change]) -> Case:
    for change in changes:
        for cell, value in change.values.items():
            if cell.row is None:
                case = with_settings(case, **{cell.field: value})
            else:
                rows = list(case.records(cell.sheet))
                rows[cell.row] = rows[cell.row].model_copy(update={cell.field: value})
                case = case.model_copy(update={cell.sheet.attribute: tuple(rows)})
    return case


def held_at(network: Network, knots: Mapping[str, float | None]) -> Network:
    """The network with these routes, by name, sailing every leg at one speed."""
    routes = tuple(replace(route, held_kn=knots.get(route.name)) for route in network.routes)
    return replace(network, routes=routes)


def cell_of(case: Case, sheet: InputSheet, name: str, field: str) -> Cell:
    """A field in the first row that starts with a name."""
    key = next(iter(sheet.fields))
    row = next(i for i, row in enumerate(case.records(sheet)) if getattr(row, key) == name)
    return Cell(sheet, row, field)


def setting(field: str) -> Cell:
    return Cell(SETTINGS, None, field)


def figure_to_type(case: Case, cell: Cell, quantity: Quantity, value: float, *, up: bool) -> str:
    """A cell's new value, rounded to the side that works. In the cell's unit too, if it differs."""
    show = Display.of(case.settings)
    shown = _rounded(show.value(quantity, value), show.decimals(quantity), up)
    text = f"{figure(shown)} {show.unit(quantity)}"
    value, unit = to_type(case, cell.sheet, cell.row, cell.field, value)
    if unit == show.unit(quantity):
        return text
    decimals = max(1, TYPED_DIGITS - len(str(int(value))))
    return f"{text} (type {figure(_rounded(value, decimals, up))}, as the cell is in {unit})"


def fuel_change(case: Case, cell: Cell, name: str, now_mt: float, new_mt: float) -> Change:
    """`name` is the cell as a sentence calls it: "the Tank of Ship 1"."""
    up = new_mt > now_mt
    text = figure_to_type(case, cell, FUEL, new_mt, up=up)
    clause = f"{'raise' if up else 'lower'} {name} to {text}"
    return Change(clause, {cell: new_mt}, abs(new_mt - now_mt))


def longer_bunkering_cycle(round_trips: int) -> Change:
    clause = f"raise the Bunkering cycle to {round_trips} round trips"
    return Change(clause, {setting("bunkering_cycle"): round_trips}, round_trips)


def _rounded(value: float, decimals: int, up: bool) -> float:
    steps = round(value * 10**decimals, 6)
    return float((math.ceil(steps) if up else math.floor(steps)) / 10**decimals)
