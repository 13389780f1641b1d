"""How one plan's decisions differ from another's, in words."""

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from xlsolver.case.columns import Frozen
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.plan.plan_warnings import VISIBLE_MT
from xlsolver.words import counted, figure, listed, titled


class RouteOutline(Frozen):
    """The decisions for one route. Workbooks store it, so fields may only be added."""

    ship: str
    ships: int
    calls: tuple[str, ...]
    speeds_kn: tuple[float, ...]
    bought_mt: tuple[float, ...]  # the mean of a round trip, at each call
    bunkering_cycle: int = 1


Outline = dict[str, RouteOutline]


def outline_of(plan: Plan) -> Outline:
    return {
        route.voyage.route.name: RouteOutline(
            ship=route.voyage.ship.name,
            ships=route.decisions.ships,
            calls=tuple(sailed.leg.origin for sailed in route.legs),
            speeds_kn=tuple(sailed.speed.knots for sailed in route.legs),
            bought_mt=_mean_purchases_mt(route),
            bunkering_cycle=route.bunkering_cycle,
        )
        for route in plan.routes
    }


def _mean_purchases_mt(route: RoutePlan) -> tuple[float, ...]:
    bought_mt, calls = [sailed.bought_mt for sailed in route.cycle_legs], len(route.legs)
    return tuple(round(sum(bought_mt[i::calls]) / route.bunkering_cycle, 2) for i in range(calls))


class Decision(IntEnum):
    """The kinds of decision, the weightiest first."""

    SHIP = auto()
    SPEED = auto()
    FUEL = auto()

    @property
    def label(self) -> str:
        return {Decision.SHIP: "Ship", Decision.SPEED: "Speed", Decision.FUEL: "Fuel"}[self]


class PlanChange(NamedTuple):
    kind: Decision
    text: str


def plan_changes(before: Outline, after: Outline, show: Display) -> Iterator[PlanChange]:
    for name in {**after, **before}:
        route = titled("Route", name)
        if name not in after:
            yield PlanChange(Decision.SHIP, f"{route} is no longer sailed.")
            continue
        new = after[name]
        if name not in before:
            yield PlanChange(Decision.SHIP, f"{route} is new, and takes {_fleet(new)}.")
            continue
        old = before[name]
        if _fleet(old) != _fleet(new):
            yield PlanChange(
                Decision.SHIP, f"{route} takes {_fleet(new)} instead of {_fleet(old)}."
            )
        if old.calls == new.calls:
            yield from _speed_changes(route, old, new)
        if moves := _fuel_moves(old, new, show):
            yield PlanChange(Decision.FUEL, f"{route} buys {listed(moves)}.")
        if old.bunkering_cycle != new.bunkering_cycle:
            trips = counted(new.bunkering_cycle, "round trip")
            text = f"{route} has a bunkering cycle of {trips} instead of {old.bunkering_cycle}."
            yield PlanChange(Decision.FUEL, text)


def _fleet(route: RouteOutline) -> str:
    return (f"{route.ships} of " if route.ships > 1 else "") + titled("Ship", route.ship)


def _speed_changes(route: str, old: RouteOutline, new: RouteOutline) -> Iterator[PlanChange]:
    legs: dict[tuple[float, float], list[str]] = {}
    for number, speeds in enumerate(zip(old.speeds_kn, new.speeds_kn, strict=True), 1):
        if speeds[0] != speeds[1]:
            legs.setdefault(speeds, []).append(str(number))
    for (was, now), numbers in legs.items():
        where = f"legs {listed(numbers)}" if len(numbers) > 1 else f"leg {numbers[0]}"
        where = "every leg" if len(numbers) == len(new.calls) else where
        if now > was:
            text = f"{route} speeds up from {figure(was)} to {figure(now)} kn on {where}."
        else:
            text = f"{route} slows from {figure(was)} to {figure(now)} kn on {where}."
        yield PlanChange(Decision.SPEED, text)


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
