"""Figures that fill in blank inputs. Equation numbers are the paper's."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean
from typing import NamedTuple, TypeVar

from xlsolver.case.case import Case
from xlsolver.case.rows import DemandRow, LegRow, ShipRow
from xlsolver.case.settings import Settings

HOURS_PER_YEAR = 8760
T = TypeVar("T")
Key = TypeVar("Key")


def grouped(rows: Iterable[T], key: Callable[[T], Key]) -> dict[Key, list[T]]:
    """Rows by key, both in order of first appearance."""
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


class Cargo(NamedTuple):
    load_teu: float  # aboard on a leg
    moved_teu: float  # loaded and landed at the call before it


def teu_per_voyage(cargo: DemandRow, voyages_per_year: float | None) -> float:
    if cargo.teu is not None:
        return cargo.teu
    assert cargo.teu_year is not None and voyages_per_year
    return cargo.teu_year / voyages_per_year


def cargo_by_leg(
    legs: Sequence[LegRow],
    distances_nm: Sequence[float],
    demand: Sequence[DemandRow],
    voyages_per_year: float | None,
) -> list[Cargo]:
    """A typed load wins over Demand. Without Demand, a call moves the change in the load."""
    aboard, moved = [0.0] * len(legs), [0.0] * len(legs)
    for cargo in demand:
        rides = [
            _ride(legs, start, cargo.destination)
            for start, leg in enumerate(legs)
            if leg.origin == cargo.origin
        ]
        ride = min(rides, key=lambda ride: sum(distances_nm[i] for i in ride))
        teu = teu_per_voyage(cargo, voyages_per_year)
        for i in ride:
            aboard[i] += teu
        moved[ride[0]] += teu
        moved[(ride[-1] + 1) % len(legs)] += teu
    loads = [
        teu if leg.load_teu is None else leg.load_teu for leg, teu in zip(legs, aboard, strict=True)
    ]
    if not demand:
        moved = [abs(load - loads[i - 1]) for i, load in enumerate(loads)]
    return list(map(Cargo, loads, moved))


def _ride(legs: Sequence[LegRow], start: int, destination: str) -> list[int]:
    ride = [start]
    while legs[ride[-1]].destination != destination:
        ride.append((ride[-1] + 1) % len(legs))
    return ride
