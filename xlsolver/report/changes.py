"""The difference between two runs, in words."""

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import Any, NamedTuple

from xlsolver.case.case import INPUT_SHEETS, ROUTES, SETTINGS, Case, InputSheet
from xlsolver.case.columns import Frozen, fields_of
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan
from xlsolver.plan.plan_warnings import VISIBLE_MT
from xlsolver.words import counted, figure, listed, titled

Inputs = dict[str, dict[str, dict[str, str]]]  # sheet, row, header: the value as shown


class RouteOutline(Frozen):
    """The decisions for one route. Workbooks store it, so its fields never change."""

    ship: str
    ships: int
    calls: tuple[str, ...]
    speeds_kn: tuple[float, ...]
    bought_mt: tuple[float, ...]


Outline = dict[str, RouteOutline]


def outline_of(plan: Plan) -> Outline:
    return {
        route.voyage.route.name: RouteOutline(
            ship=route.voyage.ship.name,
            ships=route.decisions.ships,
            calls=tuple(sailed.leg.origin for sailed in route.legs),
            speeds_kn=tuple(sailed.speed.knots for sailed in route.legs),
            bought_mt=tuple(round(sailed.bought_mt, 2) for sailed in route.legs),
        )
        for route in plan.routes
    }


def inputs_of(case: Case) -> Inputs:
    inputs: Inputs = {SETTINGS.name: {"": _shown(case.settings, keys=())}}
    for sheet in INPUT_SHEETS:
        if sheet is not SETTINGS:
            rows = inputs[sheet.name] = {}
            for row in getattr(case, sheet.attribute):
                name, keys = _identify(sheet, row)
                label, repeat = name, 1
                while label in rows:
                    repeat += 1
                    label = f"{name} ({repeat})"
                rows[label] = _shown(row, keys)
    return inputs


def _identify(sheet: InputSheet, row: Any) -> tuple[str, tuple[str, ...]]:
    """A row's name, and the fields that make it up."""
    match sheet.attribute:
        case "ships":
            return titled("Ship", row.ship), ("ship",)
        case "speeds":
            return f"{titled('Ship', row.ship)} at {figure(row.speed_kn)} kn", ("ship", "speed_kn")
        case "ports":
            return row.port, ("port",)
        case "legs" | "demand":
            what = titled("Route", row.route) + ("" if sheet is ROUTES else " cargo")
            return f"{what}, {row.origin} to {row.destination}", ("route", "origin", "destination")
        case "services":
            return titled("Route", row.route), ("route",)
        case "scenarios":
            return row.scenario, ("scenario",)
        case _:
            return f"{row.change:+.1%}", ("change",)


def _shown(record: Frozen, keys: tuple[str, ...]) -> dict[str, str]:
    return {
        field.column.header: field.column.show(value)
        for name, field in fields_of(type(record)).items()
        if name not in (*keys, "note") and (value := getattr(record, name)) is not None
    }


def input_changes(before: Inputs, after: Inputs) -> Iterator[str]:
    for sheet, rows in after.items():
        old_rows = before.get(sheet, {})
        for verb, these, others in (("Added to", rows, old_rows), ("Removed from", old_rows, rows)):
            if names := [name for name in these if name not in others]:
                some = "; ".join(names[:3]) + ("; ..." if len(names) > 3 else "")
                yield f"{verb} {sheet}: {counted(len(names), 'row')} ({some})."
        for name in filter(old_rows.__contains__, rows):
            for header in {**rows[name], **old_rows[name]}:
                old, new = (row.get(header, "blank") for row in (old_rows[name], rows[name]))
                if old != new:
                    yield f"{name or sheet}: {header} changed from {old} to {new}."


class Decision(IntEnum):
    """The kinds of decision, the weightiest first."""

    SHIP = auto()
    SPEED = auto()
    FUEL = auto()

    @property
    def label(self) -> str:
        return {Decision.SHIP: "Ship", Decision.SPEED: "Speed", Decision.FUEL: "Fuel"}[self]


class Change(NamedTuple):
    kind: Decision
    text: str


def plan_changes(before: Outline, after: Outline, show: Display) -> Iterator[Change]:
    for name in {**after, **before}:
        route = titled("Route", name)
        if name not in after:
            yield Change(Decision.SHIP, f"{route} is no longer sailed.")
            continue
        new = after[name]
        if name not in before:
            yield Change(Decision.SHIP, f"{route} is new, and takes {_fleet(new)}.")
            continue
        old = before[name]
        if _fleet(old) != _fleet(new):
            yield Change(Decision.SHIP, f"{route} takes {_fleet(new)} instead of {_fleet(old)}.")
        if old.calls == new.calls:
            yield from (
                Change(Decision.SPEED, f"{route} {change}.") for change in _speed_changes(old, new)
            )
        if moves := _fuel_moves(old, new, show):
            yield Change(Decision.FUEL, f"{route} buys {listed(moves)}.")


def _fleet(route: RouteOutline) -> str:
    return (f"{route.ships} of " if route.ships > 1 else "") + titled("Ship", route.ship)


def _speed_changes(old: RouteOutline, new: RouteOutline) -> Iterator[str]:
    legs: dict[tuple[float, float], list[str]] = {}
    for number, speeds in enumerate(zip(old.speeds_kn, new.speeds_kn, strict=True), 1):
        if speeds[0] != speeds[1]:
            legs.setdefault(speeds, []).append(str(number))
    for (was, now), numbers in legs.items():
        where = f"leg{'s' if len(numbers) > 1 else ''} {listed(numbers)}"
        verb = "speeds up" if now > was else "slows"
        where = "every leg" if len(numbers) == len(new.calls) else where
        yield f"{verb} from {figure(was)} to {figure(now)} kn on {where}"


def _fuel_moves(old: RouteOutline, new: RouteOutline, show: Display) -> list[str]:
    moved_mt: dict[str, float] = {}
    for sign, route in ((1, new), (-1, old)):
        for port, bought_mt in zip(route.calls, route.bought_mt, strict=True):
            moved_mt[port] = moved_mt.get(port, 0.0) + sign * bought_mt
    return [
        f"{show.fuel(abs(tons))} {'more' if tons > 0 else 'less'} at {port}"
        for port, tons in sorted(moved_mt.items(), key=lambda item: -item[1])
        if abs(tons) >= VISIBLE_MT
    ]
