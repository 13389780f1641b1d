"""Seeded networks in the style of Tol Laut: long legs out of a hub, short hops between."""

import random

from xlsolver.reading.grid import Cell, Grid

Rows = list[list[Cell | None]]
CAPACITIES_TEU = (115.0, 125.0, 160.0, 200.0, 260.0, 290.0)
HUBS = [f"Hub {number}" for number in range(1, 6)]


def generate(name: str) -> list[Grid]:
    """net-N: the paper's model. terms-N: with bunker terms. weekly-N: classes and frequencies."""
    kind, _, size = name.partition("-")
    routes, rng = int(size), random.Random(name)
    ports = [f"Port {number}" for number in range(1, 3 * routes + 1)]
    terms, weekly = kind == "terms", kind == "weekly"
    ships, speeds = _classes(routes) if weekly else _fleet(rng, routes, terms)
    sheets: dict[str, Rows] = {
        "Ships": ships,
        "Speeds": speeds,
        "Ports": _ports(rng, ports, terms),
        "Routes": _routes(rng, routes, ports, miles_scale=3 if weekly else 1),
        "Settings": [["Setting", "Value"], ["Holding cost (USD/MT/h)", 0.05302]],
    }
    if terms or weekly:
        sheets["Settings"].append(["Opening fuel", "repeating"])
    if terms:
        sheets["Settings"].append(["Safety stock policy", "segment"])
        sheets["Settings"].append(["Minimum reserve (MT)", 8.0])
        sheets["Settings"].append(["Tank fill limit", 0.9])
    if weekly:
        sheets["Settings"].append(["Delay penalty (USD/h)", 0.0])
        sheets["Services"] = [["Route", "Frequency (days)"]]
        sheets["Services"] += ([f"Route {r}", 7.0] for r in range(1, routes + 1))
    return [Grid.of(sheet, rows) for sheet, rows in sheets.items()]


def _fleet(rng: random.Random, routes: int, terms: bool) -> tuple[Rows, Rows]:
    ships: Rows = [["Ship", "Capacity (TEU)", "Tank (MT)", "Operating cost (USD/h)", "Port fuel"]]
    speeds: Rows = [["Ship", "Speed (kn)", "Fuel (MT/h)"]]
    for number in range(routes + max(2, routes // 8)):
        name, teu = f"Ship {number + 1}", CAPACITIES_TEU[number % len(CAPACITIES_TEU)]
        tank_mt, cost = round(teu * rng.uniform(1.4, 2.3), 0), 55 + teu / 8 + rng.uniform(-4, 4)
        ships.append(
            [name, teu, tank_mt, round(cost, 2), rng.uniform(0.03, 0.07) if terms else None]
        )
        slowest_kn, step_kn = rng.uniform(6.4, 8.5), rng.uniform(0.7, 1.6)
        cube = rng.uniform(0.0007, 0.0009) * (teu / 115) ** 0.3
        for step in range(5 if terms else 3):
            knots = round(slowest_kn + step * step_kn, 2)
            speeds.append([name, knots, round(cube * knots**3, 3)])
    return ships, speeds


def _classes(routes: int) -> tuple[Rows, Rows]:
    ships: Rows = [["Ship", "Count", "Capacity", "Tank", "Operating cost", "Port fuel"]]
    speeds: Rows = [["Ship", "Speed (kn)", "Fuel (MT/h)"]]
    for size, teu in enumerate((125.0, 200.0, 260.0, 400.0)):
        name = f"Class {teu:.0f}"
        ships.append([name, float(routes + size * routes // 6), teu, 2_000.0, 90 + teu, 0.05])
        speeds += ([name, kn / 2, (0.0005 + teu * 1e-6) * (kn / 2) ** 3] for kn in range(16, 31))
    return ships, speeds


def _ports(rng: random.Random, ports: list[str], terms: bool) -> Rows:
    rows: Rows = [["Port", "Bunker price (USD/MT)", "Bunkering fee (USD)", "Minimum lift (MT)"]]
    for port in HUBS + ports:
        if port in HUBS or rng.random() < 0.4:
            price = rng.uniform(1_300, 1_400) if port in HUBS else rng.uniform(1_400, 1_600)
            lot = [rng.choice((0.0, 400.0, 1_500.0)), rng.choice((0.0, 20.0, 40.0))]
            rows.append([port, round(price, 0), *(lot if terms else ())])
        else:
            rows.append([port])
    return rows


def _routes(rng: random.Random, routes: int, ports: list[str], miles_scale: float) -> Rows:
    rows: Rows = [["Route", "From", "To", "Distance (NM)", "Load (TEU)"]]
    for number in range(routes):
        hub, load_teu = rng.choice(HUBS), rng.choice(CAPACITIES_TEU[: 1 + number % 6]) * 0.9
        calls = [hub, *rng.sample(ports, min(len(ports), rng.randint(3, 8)))]
        for i, (origin, destination) in enumerate(zip(calls, [*calls[1:], hub], strict=True)):
            miles = (
                rng.randint(400, 1_100) if hub in (origin, destination) else rng.randint(20, 220)
            )
            load = round(load_teu * (1 - i / 12), 0)
            rows.append(
                [f"Route {number + 1}", origin, destination, float(miles * miles_scale), load]
            )
    return rows
