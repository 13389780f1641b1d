"""Tell the planner how each figure gets from the unit typed to the unit that results show."""

import math
from collections.abc import Iterable, Iterator

from xlsolver.case.case import SCENARIOS
from xlsolver.case.columns import Column
from xlsolver.case.settings import Settings
from xlsolver.case.units import Unit
from xlsolver.problems import Problem
from xlsolver.reading.conversions import conversion
from xlsolver.reading.grid import input_sheet_named
from xlsolver.reading.labels import Label
from xlsolver.reading.unit_names import MIL, WrittenUnit, parse_unit
from xlsolver.words import figure


def conversion_notes(labels: Iterable[Label], settings: Settings) -> Iterator[Problem]:
    """A planner who both types and reads rupiah a litre has nothing converted."""
    for label in labels:
        if label.written and label.written.top is MIL:
            yield label.place.problem("'mil' or 'mile' is read as the nautical mile.", "", "note")
        column, typed = label.field.column, label.unit
        shown, in_litres = (_shown_unit(column, settings, volume) for volume in ("kL", "L"))
        has_heading = input_sheet_named(label.place.sheet) is not SCENARIOS
        if typed and not label.written and shown.converted and has_heading:
            what = f"{column.title} has no unit, so it is read in {column.unit}."
            fix = f"Results are in {shown.name}. Put its unit after its name, in brackets."
            yield label.place.problem(what, fix, "warning")
        if not typed or not typed.converted:
            continue
        factor = typed.factor(settings.rates) / shown.factor(settings.rates)
        if typed != in_litres and not math.isnan(factor) and not math.isclose(factor, 1):
            ours = shown.name or column.implied_unit
            one, many = (typed.name, ours) if factor > 1 else (ours, typed.name)
            amount = figure(float(f"{max(factor, 1 / factor):.6g}"))
            what = f"{typed.name} is converted to {ours}: 1 {one} is {amount} {many}."
            yield label.place.problem(what, "", "note")


def _shown_unit(column: Column, settings: Settings, volume: str) -> Unit:
    name = column.unit.replace("USD", "Rp") if settings.currency == "IDR" else column.unit
    name = name.replace("MT", volume) if settings.fuel_unit == "kL" else name
    return conversion(column, parse_unit(name) or WrittenUnit()) or Unit(column.unit)
