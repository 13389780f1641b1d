"""The optimum by trying everything, written from the model's definition and the raw cells.

It shares no code with xlsolver. For each ship, number of ships, choice of speeds and set of
buying calls, only the amounts are left, and those are a tiny linear programme.
"""

import math
from itertools import product

import highspy


def optimum(book):
    """The least total cost, or infinity if there is no plan."""
    ships = records(book, "Ships")
    choices = [voyage_costs(book, route).items() for route in route_names(book)]
    best = math.inf
    for choice in product(*choices):
        if all(
            sum(m for (name, m), _ in choice if name == ship["Ship"]) <= ship.get("Count", 1)
            for ship in ships
        ):
            idle = sum(
                ship.get("Idle cost (USD/h)", 0)
                * (ship.get("Count", 1) - sum(m for (name, m), _ in choice if name == ship["Ship"]))
                for ship in ships
            )
            best = min(best, sum(cost for _, cost in choice) + idle * 24 * period_days(book))
    return best


def records(book, sheet):
    headers, *rows = book[sheet]
    return [{h: v for h, v in zip(headers, row, strict=True) if v is not None} for row in rows]


def settings_of(book):
    return {row["Setting"]: row["Value"] for row in records(book, "Settings") if "Value" in row}


def period_days(book):
    yearly = any("Voyages per year" in row for row in records(book, "Services"))
    return settings_of(book).get("Operating days per year", 365) if yearly else 7


def route_names(book):
    return list(dict.fromkeys(leg["Route"] for leg in records(book, "Routes")))


def voyage_costs(book, route):
    """{(ship, number of ships): least cost} for every way the route can be served."""
    settings = settings_of(book)
    ports = {port["Port"]: port for port in records(book, "Ports")}
    legs = [leg for leg in records(book, "Routes") if leg["Route"] == route]
    [service] = [row for row in records(book, "Services") if row["Route"] == route]
    if "Holding cost (USD/MT/h)" not in settings:
        price = "Bunker price (USD/MT)"
        prices = [p[price] for p in ports.values() if price in p and "Bunkering" not in p]
        prices = prices or [leg[price] for leg in records(book, "Routes") if price in leg] or [0]
        settings["Holding cost (USD/MT/h)"] = 0.35 * sum(prices) / len(prices) / 8760

    costs = {}
    for ship in records(book, "Ships"):
        calls = [ports[leg["From"]] for leg in legs]
        if (
            service.get("Ship", ship["Ship"]) != ship["Ship"]
            or any(leg["Load (TEU)"] > ship["Capacity (TEU)"] for leg in legs)
            or any(ship.get("Draft (m)", 0) > port.get("Maximum draft (m)", 99) for port in calls)
        ):
            continue
        speeds = sorted((row[1], row[2]) for row in book["Speeds"][1:] if row[0] == ship["Ship"])
        speeds = speeds[:1] if settings["Speed policy"] == "slowest" else speeds
        days = service.get("Frequency (days)")
        if "Voyages per year" in service:
            days = period_days(book) / service["Voyages per year"]
        longest_h = 24 * service.get("Maximum round trip (days)", math.inf)
        for m in range(1, (ship.get("Count", 1) if days else min(1, ship.get("Count", 1))) + 1):
            if service.get("Ships deployed", m) == m:
                cost = min(
                    _at_speeds(
                        settings, ship, legs, calls, chosen, days and m * days * 24, longest_h, k
                    )
                    for chosen in product(speeds, repeat=len(legs))
                    for k in range(1, settings.get("Bunkering cycle (round trips)", 1) + 1)
                )
                if cost < math.inf:
                    costs[ship["Ship"], m] = cost * (period_days(book) / days if days else 1)
    return costs


def _at_speeds(settings, ship, legs, calls, speeds, cycle_h, longest_h, k):
    n, tank = len(legs), ship["Tank (MT)"]
    fill = tank * settings.get("Tank fill limit", 1)
    hours = [
        leg["Distance (NM)"] * (1 + leg.get("Sea margin", settings.get("Sea margin", 0))) / knots
        for leg, (knots, _) in zip(legs, speeds, strict=True)
    ]
    burn = [h * rate for h, (_, rate) in zip(hours, speeds, strict=True)]
    in_port = [
        port.get("Service time (h)", 5)
        + abs(legs[i]["Load (TEU)"] - legs[i - 1]["Load (TEU)"])
        / port.get("Handling rate (TEU/h)", math.inf)
        for i, port in enumerate(calls)
    ]
    if sum(hours) + sum(in_port) > longest_h:
        return math.inf
    if cycle_h:
        if (slack := cycle_h - sum(hours) - sum(in_port)) < 0:
            return math.inf
        in_port[0] += slack
    idle = [h * ship.get("Port fuel (MT/h)", 0) for h in in_port]
    planned = [leg["Distance (NM)"] / 8 for leg in legs]
    limits = [
        leg.get("Time limit (h)", p + min(24, max(1, 0.15 * p)))
        for leg, p in zip(legs, planned, strict=True)
    ]
    late = sum(max(0, h - limit) for h, limit in zip(hours, limits, strict=True))
    fixed = (
        ship["Operating cost (USD/h)"] * (sum(hours) + sum(in_port))
        + settings["Delay penalty (USD/h)"] * late
        + settings.get("Carbon price (USD/t)", 0) * 3.206 * (sum(burn) + sum(idle))
        + sum(port.get("Port dues (USD)", 0) for port in calls)
    )

    prices = [
        leg.get("Bunker price (USD/MT)", port.get("Bunker price (USD/MT)"))
        if "Bunkering" not in port and port.get("Minimum lift (MT)", 0) <= fill
        else None
        for leg, port in zip(legs, calls, strict=True)
    ]
    a, reserves = settings["Adaptive safety factor"], []
    for i in range(n):
        rest, j = 0, i + 1
        while not prices[j % n] and (any(prices) or j < n):
            rest, j = rest + idle[j % n] + burn[j % n], j + 1
        reserve = {
            "adaptive": a * burn[i] if prices[(i + 1) % n] else (1 + a) * rest,
            "segment": a * (idle[i] + burn[i]) + (1 + a) * rest,
            "static": 0.1 * tank,
        }[settings["Safety stock policy"]]
        reserves.append(max(reserve, settings.get("Minimum reserve (MT)", 0)))

    def amounts(buying):
        lp = highspy.Highs()
        lp.silent()
        start, run_down = lp.addVariable(0, tank), lp.addVariable(0)
        aboard = start + 0
        cost = settings.get("Opening fuel price (USD/MT)", 0) * run_down
        for (i, port), buys in zip(list(enumerate(calls)) * k, buying, strict=True):
            if buys:
                lifts = port.get("Minimum lift (MT)", 0), port.get("Maximum lift (MT)", tank)
                bought = lp.addVariable(*lifts)
                aboard = aboard + bought
                lp.addConstr(aboard <= fill)
                cost = cost + prices[i] * bought + port.get("Bunkering fee (USD)", 0)
            leaving = aboard - idle[i]
            aboard = leaving - burn[i]
            lp.addConstr(aboard >= reserves[i])
            cost = cost + settings["Holding cost (USD/MT/h)"] / 2 * planned[i] * (leaving + aboard)
        end = lp.addVariable(0)
        lp.addConstr(end == aboard)
        if settings["Opening fuel"] == "repeating":
            lp.addConstr(end == start)
        else:
            lp.addConstr(start == ship.get("Fuel on board (MT)", tank * settings["Opening fuel"]))
            lp.addConstr(run_down >= start - end)
        lp.minimize(cost)
        solved = lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return lp.getObjectiveValue() if solved else math.inf

    patterns = product(*([False, True] if p else [False] for p in prices * k))
    return fixed + min(map(amounts, patterns)) / k
