"""Figures that fill in blank inputs. Equation numbers are the paper's."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean
from typing import TypeVar

from xlsolver.case.case import Case
from xlsolver.case.rows import DemandRow, LegRow, ShipRow, SpeedRow
from xlsolver.case.settings import Settings

HOURS_PER_YEAR = 8760
T = TypeVar("T")


def grouped(rows: Iterable[T], key: Callable[[T], str]) -> dict[str, list[T]]:
    """Rows by name, both in order of first appearance."""
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def tank_mt(ship: ShipRow, settings: Settings) -> float | None:
    """The typed tank, else the estimate from deadweight (24, 25), else None."""
    if ship.tank_mt is not None:
        return ship.tank_mt
    if ship.dwt is None or settings.tank_per_dwt_kl is None or settings.tank_intercept_kl is None:
        return None
    volume_kl = settings.tank_per_dwt_kl * ship.dwt + settings.tank_intercept_kl
    return settings.density_mt_kl * volume_kl


def fuel_mt_h(speed: SpeedRow, same_ship: Iterable[SpeedRow]) -> float:
    """The typed rate, else the cube law from the nearest speed with one (the slower on a tie)."""
    if speed.fuel_mt_h is not None:
        return speed.fuel_mt_h
    _, known_kn, known_mt_h = min(
        (round(abs(other.speed_kn - speed.speed_kn), 9), other.speed_kn, other.fuel_mt_h)
        for other in same_ship
        if other.fuel_mt_h is not None
    )
    return known_mt_h * (speed.speed_kn / known_kn) ** 3


def holding_usd_mt_h(case: Case) -> float:
    """The typed holding cost, else the carrying rate on the mean price (28)."""
    if case.settings.holding_usd_mt_h is not None:
        return case.settings.holding_usd_mt_h
    prices = [port.price_usd_mt for port in case.ports if port.price_usd_mt and port.bunkering]
    # A case may price its calls one by one and leave the Ports sheet blank.
    prices = prices or [leg.price_usd_mt for leg in case.legs if leg.price_usd_mt] or [0.0]
    return case.settings.carrying_rate * fmean(prices) / HOURS_PER_YEAR


def limit_h(planned_h: float, settings: Settings) -> float:
    """Planned time plus its buffer (30)."""
    buffer_h = max(settings.min_buffer_h, settings.buffer_share * planned_h)
    return planned_h + min(settings.max_buffer_h, buffer_h)


def loads_teu(legs: Sequence[LegRow], demand: Iterable[DemandRow]) -> list[float]:
    """Each leg's typed load, else the cargo that rides over it."""
    aboard = [0.0] * len(legs)
    for cargo in demand:
        rides = [
            _ride(legs, start, cargo.destination)
            for start, leg in enumerate(legs)
            if leg.origin == cargo.origin
        ]
        for i in min(rides, key=lambda ride: sum(legs[i].distance_nm for i in ride)):
            aboard[i] += cargo.teu or 0.0
    return [
        teu if leg.load_teu is None else leg.load_teu for leg, teu in zip(legs, aboard, strict=True)
    ]


def _ride(legs: Sequence[LegRow], start: int, destination: str) -> list[int]:
    ride = [start]
    while legs[ride[-1]].destination != destination:
        ride.append((ride[-1] + 1) % len(legs))
    return ride
