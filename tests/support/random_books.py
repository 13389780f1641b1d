"""Small random networks, in which every term turns up alone and with the others."""

from hypothesis import strategies

from tests.support.books import Book

seeds = strategies.randoms(use_true_random=True)


def random_book(rng, terms=True, most_legs=4, most_speeds=2):
    def sometimes(value, chance=0.35):
        return value if terms and rng.random() < chance else None

    def between(low, high):
        return round(rng.uniform(low, high), 2)

    scheduled = bool(sometimes(True, 0.25))
    repeating = scheduled or sometimes(True)
    ships = [f"S{k}" for k in range(rng.randint(2, 3))]
    ports = [f"P{p}" for p in range(4)]
    routes = [f"R{r}" for r in range(rng.randint(1, 2))]
    book = Book()

    book["Ships"] = [
        [
            "Ship",
            "Capacity (TEU)",
            "Tank (MT)",
            "Operating cost (USD/h)",
            "Count",
            "Fuel on board (MT)",
            "Port fuel (MT/h)",
            "Draft (m)",
        ]
    ]
    book["Speeds"] = [["Ship", "Speed (kn)", "Fuel (MT/h)"]]
    for ship in ships:
        tank = between(45, 220)
        count = rng.randint(1, 3) if scheduled else sometimes(rng.choice([0, 2, 2]))
        terms_of_ship = [between(0, tank), between(0.01, 0.15), between(3, 7)]
        fixed = [ship, rng.choice([100, 200, 200]), tank, between(40, 120), count]
        book["Ships"].append([*fixed, *map(sometimes, terms_of_ship)])
        knots, rate = between(5.5, 8), between(0.15, 0.35)
        for step in range(rng.randint(1, most_speeds)):
            factor = 1 + 0.2 * step
            book["Speeds"].append([ship, knots * factor, rate * factor ** between(0.5, 3.2)])

    book["Ports"] = [
        [
            "Port",
            "Bunker price (USD/MT)",
            "Bunkering",
            "Bunkering fee (USD)",
            "Minimum lift (MT)",
            "Maximum lift (MT)",
            "Service time (h)",
            "Maximum draft (m)",
        ]
    ]
    for port in ports:
        price = rng.choice([None, 900, between(700, 1500), between(700, 1500), between(890, 910)])
        least = sometimes(between(5, 70))
        lifts = [least, sometimes((least or 0) + between(5, 80))]
        stay = [sometimes(between(1, 30)), sometimes(between(5, 9), 0.15)]
        book["Ports"].append(
            [port, price, sometimes("no", 0.08), sometimes(between(50, 3000)), *lifts, *stay]
        )

    book["Routes"] = [
        [
            "Route",
            "From",
            "To",
            "Distance (NM)",
            "Load (TEU)",
            "Time limit (h)",
            "Bunker price (USD/MT)",
        ]
    ]
    book["Services"] = [["Route", "Frequency (days)", "Ship", "Ships deployed"]]
    for route in routes:
        calls = rng.sample(ports, rng.randint(2, 3))
        while len(calls) < most_legs and rng.random() < 0.4:
            calls.append(rng.choice([port for port in ports if port not in (calls[0], calls[-1])]))
        for origin, destination in zip(calls, [*calls[1:], calls[0]], strict=True):
            miles = rng.choice([between(15, 80), between(100, 700)])
            load = rng.choice([0, 50, 50, 100, 100, 150])
            own = [sometimes(miles / between(6, 9), 0.15), sometimes(between(700, 1500), 0.15)]
            book["Routes"].append([route, origin, destination, miles, load, *own])
        days, pinned = between(2.5, 12) if scheduled else None, sometimes(rng.choice(ships), 0.1)
        book["Services"].append([route, days, pinned, sometimes(2, 0.15) if scheduled else None])

    book["Settings"] = [
        ["Setting", "Value"],
        ["Safety stock policy", rng.choice(["adaptive", "segment", "static"])],
        ["Adaptive safety factor", rng.choice([0, 0.2, 0.5])],
        ["Opening fuel", "repeating" if repeating else rng.choice([0.01, 0.3, 0.6, 1])],
        ["Speed policy", rng.choice(["optimize"] * 5 + ["slowest"])],
        ["Delay penalty (USD/h)", rng.choice([0, 150, 600, 2000])],
        ["Holding cost (USD/MT/h)", rng.choice([None, 0, 0.05, 2])],
        ["Minimum reserve (MT)", sometimes(between(1, 20))],
        ["Tank fill limit", sometimes(between(0.5, 0.95))],
        ["Opening fuel price (USD/MT)", sometimes(between(500, 1600))],
        ["Carbon price (USD/t)", sometimes(between(10, 150))],
        ["Optimality gap", 0],
    ]
    return book


def with_the_year(rng, book, longest_cycle=2):
    """Add the year's terms to a random book, all but quotas."""

    def sometimes(low, high, chance=0.5):
        return lambda _: round(rng.uniform(low, high), 2) if rng.random() < chance else None

    book.set("Ports", "Port dues (USD)", sometimes(100, 2000))
    book.set("Ports", "Handling rate (TEU/h)", sometimes(4, 30))
    book.set("Routes", "Sea margin", sometimes(0.02, 0.3, 0.2))
    book.set("Services", "Maximum round trip (days)", sometimes(4, 12, 0.4))
    book.setting("Sea margin", rng.choice([None, 0.1]))
    if rng.random() < 0.5 and not book["Services"][1][1]:
        book.set("Services", "Frequency (days)", sometimes(5, 14, 1)).setting(
            "Opening fuel", "repeating"
        )
    if ["Opening fuel", "repeating"] in book["Settings"]:
        book.setting("Bunkering cycle (round trips)", rng.randint(1, longest_cycle))
    if book["Services"][1][1]:
        book.set("Ships", "Idle cost (USD/h)", sometimes(5, 40))
        book.setting("Operating days per year", rng.choice([None, 340]))
        if rng.random() < 0.6:
            book.set("Services", "Voyages per year", None)
            for row in book["Services"][1:]:
                row[-1], row[1] = round(350 / row[1]), None
    return book


def with_quotas(rng, book):
    """Make a random book scheduled, and ration some of its ports."""
    book.set("Services", "Frequency (days)", lambda _: rng.randint(8, 16))
    book.set("Services", "Ships deployed", None).setting("Opening fuel", "repeating")
    book.setting("Bunkering cycle (round trips)", rng.choice([1, 1, 2]))
    book.set("Ports", "Quota (MT/year)", None).set("Ports", "Quota price (USD/MT)", None)
    for row in book["Ports"][1:]:
        if row[1] and rng.random() < 0.7:
            row[-2:] = rng.choice([0, 200, 600, 1500]), rng.choice([None, 400, 400, 650])
    return book
