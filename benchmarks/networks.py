"""Seeded networks in the style of Tol Laut: long legs out of a hub, short hops between."""

import random
from dataclasses import dataclass

from xlsolver.reading.grid import Cell, Grid

Rows = list[list[Cell | None]]
CAPACITIES_TEU = (115.0, 125.0, 160.0, 200.0, 260.0, 290.0)
HUBS = [f"Hub {number}" for number in range(1, 6)]
QUOTA_PORTS = 10


@dataclass(frozen=True)
class Kind:
    """What makes a network of this kind hard."""

    lots: bool = False  # fees and minimum lifts
    fuel_everywhere: bool = False  # on long routes, so that fees matter at many calls
    port_fuel: bool = False
    speeds: int = 3
    tank_mt_per_teu: tuple[float, float] = (1.4, 2.3)
    designs: int | None = None  # fewer designs than ships: sisters on separate rows
    count: float = 1  # ships in each row
    frequencies_days: tuple[float, ...] = ()
    liner_classes: bool = False  # four large classes with many speeds, on ocean distances
    quotas: bool = False
    settings: tuple[tuple[str, Cell], ...] = ()


_REPEATING = (("Opening fuel", "repeating"),)
_CAUTIOUS = (
    *_REPEATING,
    ("Safety stock policy", "segment"),
    ("Minimum reserve (MT)", 8.0),
    ("Tank fill limit", 0.9),
)
_NO_PENALTY = (*_REPEATING, ("Delay penalty (USD/h)", 0.0))
_MIXED_DAYS = (7.0, 10.0, 14.0)
KINDS = {
    "net": Kind(),
    "terms": Kind(lots=True, port_fuel=True, speeds=5, settings=_CAUTIOUS),
    "weekly": Kind(liner_classes=True, frequencies_days=(7.0,), settings=_NO_PENALTY),
    "sisters": Kind(lots=True, fuel_everywhere=True, speeds=5, designs=6),
    "classes": Kind(
        port_fuel=True,
        speeds=10,
        designs=6,
        count=20,
        frequencies_days=_MIXED_DAYS,
        settings=_REPEATING,
    ),
    "frequencies": Kind(
        port_fuel=True, speeds=5, count=3, frequencies_days=_MIXED_DAYS, settings=_REPEATING
    ),
    "all-terms": Kind(
        lots=True,
        fuel_everywhere=True,
        port_fuel=True,
        speeds=10,
        tank_mt_per_teu=(0.6, 1.1),
        count=4,
        frequencies_days=_MIXED_DAYS,
        settings=_REPEATING,
    ),
    "quotas": Kind(
        lots=True,
        port_fuel=True,
        speeds=5,
        frequencies_days=(21.0, 25.0, 28.0),
        quotas=True,
        settings=(*_CAUTIOUS, ("Bunkering cycle (round trips)", 2.0)),
    ),
}


def generate(name: str) -> list[Grid]:
    """A name is one of KINDS and a number of routes, such as all-terms-40."""
    kind_name, _, size = name.rpartition("-")
    kind, routes, rng = KINDS[kind_name], int(size), random.Random(name)
    ports = [f"Port {number}" for number in range(1, 3 * routes + 1)]
    ships, speeds = _classes(routes) if kind.liner_classes else _fleet(rng, routes, kind)
    sheets: dict[str, Rows] = {
        "Ships": ships,
        "Speeds": speeds,
        "Ports": _ports(rng, ports, kind),
        "Routes": _routes(rng, routes, ports, kind),
        "Settings": [["Setting", "Value"], ["Holding cost (USD/MT/h)", 0.05302]],
    }
    sheets["Settings"] += map(list, kind.settings)
    if kind.frequencies_days:
        sheets["Services"] = [["Route", "Frequency (days)"]]
        sheets["Services"] += (
            [f"Route {r}", rng.choice(kind.frequencies_days)] for r in range(1, routes + 1)
        )
    if kind.quotas:
        _add_quotas(rng, sheets["Ports"], sheets["Routes"])
    return [Grid.of(sheet, rows) for sheet, rows in sheets.items()]


def _fleet(rng: random.Random, routes: int, kind: Kind) -> tuple[Rows, Rows]:
    ships: Rows = [
        ["Ship", "Capacity (TEU)", "Tank (MT)", "Operating cost (USD/h)", "Port fuel", "Count"]
    ]
    speeds: Rows = [["Ship", "Speed (kn)", "Fuel (MT/h)"]]
    rows = kind.designs if kind.designs and kind.count > 1 else routes + max(2, routes // 8)
    designs = [_design(rng, number, kind) for number in range(kind.designs or rows)]
    for number in range(rows):
        name, (figures, rates) = f"Ship {number + 1}", designs[number % len(designs)]
        ships.append([name, *figures, float(kind.count)])
        speeds += ([name, *rate] for rate in rates)
    return ships, speeds


def _design(rng: random.Random, number: int, kind: Kind) -> tuple[list[Cell | None], Rows]:
    teu = CAPACITIES_TEU[number % len(CAPACITIES_TEU)]
    tank_mt = round(teu * rng.uniform(*kind.tank_mt_per_teu), 0)
    cost_usd_h = round(55 + teu / 8 + rng.uniform(-4, 4), 2)
    port_fuel_mt_h = rng.uniform(0.03, 0.07) if kind.port_fuel else None
    slowest_kn, step_kn = (
        rng.uniform(6.4, 8.5),
        rng.uniform(0.7, 1.6) * min(1, 4 / (kind.speeds - 1)),
    )
    cube = rng.uniform(0.0007, 0.0009) * (teu / 115) ** 0.3
    knots = [round(slowest_kn + step * step_kn, 2) for step in range(kind.speeds)]
    return [teu, tank_mt, cost_usd_h, port_fuel_mt_h], [
        [kn, round(cube * kn**3, 3)] for kn in knots
    ]


def _classes(routes: int) -> tuple[Rows, Rows]:
    ships: Rows = [["Ship", "Count", "Capacity", "Tank", "Operating cost", "Port fuel"]]
    speeds: Rows = [["Ship", "Speed (kn)", "Fuel (MT/h)"]]
    for size, teu in enumerate((125.0, 200.0, 260.0, 400.0)):
        name = f"Class {teu:.0f}"
        ships.append([name, float(routes + size * routes // 6), teu, 2_000.0, 90 + teu, 0.05])
        speeds += ([name, kn / 2, (0.0005 + teu * 1e-6) * (kn / 2) ** 3] for kn in range(16, 31))
    return ships, speeds


def _ports(rng: random.Random, ports: list[str], kind: Kind) -> Rows:
    rows: Rows = [["Port", "Bunker price (USD/MT)", "Bunkering fee (USD)", "Minimum lift (MT)"]]
    for port in HUBS + ports:
        if port in HUBS or kind.fuel_everywhere or rng.random() < 0.4:
            price = rng.uniform(1_300, 1_400) if port in HUBS else rng.uniform(1_400, 1_600)
            lot = [rng.choice((0.0, 400.0, 1_500.0)), rng.choice((0.0, 20.0, 40.0))]
            if kind.fuel_everywhere:
                price = rng.uniform(1_280, 1_600)
                lot = [rng.choice((800.0, 1_500.0, 3_000.0)), rng.choice((30.0, 50.0, 80.0))]
            rows.append([port, round(price, 0), *(lot if kind.lots else ())])
        else:
            rows.append([port])
    return rows


def _routes(rng: random.Random, routes: int, ports: list[str], kind: Kind) -> Rows:
    miles_scale = 3 if kind.liner_classes else 1
    rows: Rows = [["Route", "From", "To", "Distance (NM)", "Load (TEU)"]]
    for number in range(routes):
        hub, load_teu = rng.choice(HUBS), rng.choice(CAPACITIES_TEU[: 1 + number % 6]) * 0.9
        stops = 14 if kind.fuel_everywhere else rng.randint(3, 8)
        calls = [hub, *rng.sample(ports, min(len(ports), stops))]
        for i, (origin, destination) in enumerate(zip(calls, [*calls[1:], hub], strict=True)):
            miles = (
                rng.randint(400, 1_100) if hub in (origin, destination) else rng.randint(20, 220)
            )
            load = round(load_teu * (1 - i / 16), 0)
            rows.append(
                [f"Route {number + 1}", origin, destination, float(miles * miles_scale), load]
            )
    return rows


def _add_quotas(rng: random.Random, ports: Rows, routes: Rows) -> None:
    """At the busiest ports that sell fuel, enough for a part of what their callers burn."""
    calls = [leg[1] for leg in routes[1:]]
    ports[0] += ["Quota (MT/year)", "Quota price (USD/MT)"]
    selling = [row for row in ports[1:] if len(row) > 1]
    for row in sorted(selling, key=lambda row: -calls.count(row[0]))[:QUOTA_PORTS]:
        row += [round(calls.count(row[0]) * rng.uniform(200, 600), 0), 485.0]
