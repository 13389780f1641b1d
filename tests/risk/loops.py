"""Small one-route cases, and the stress test written again as a plain loop."""

import math
import random
from collections import Counter

from tests.support.books import Book


def loop(*calls, tank_mt=300):
    """One ship burning 1 MT in 10 NM. A call is (port, price or None, miles to the next)."""
    ports = [port for port, _, _ in calls]
    legs = zip(calls, ports[1:] + ports[:1], strict=True)
    return (
        Book()
        .sheet(
            "Ships",
            ["Ship", "Capacity (TEU)", "Tank (MT)", "Operating cost (USD/h)"],
            ["A", 100, tank_mt, 50],
        )
        .sheet("Speeds", ["Ship", "Speed (kn)", "Fuel (MT/h)"], ["A", 10, 1])
        .sheet(
            "Ports",
            ["Port", "Bunker price (USD/MT)"],
            *{port: price for port, price, _ in calls}.items(),
        )
        .sheet(
            "Routes",
            ["Route", "From", "To", "Distance (NM)", "Load (TEU)"],
            *(["R", port, to, miles, 50] for (port, _, miles), to in legs),
        )
        .sheet("Settings", ["Setting", "Value"], ["Optimality gap", 0])
    )


def sail_plainly(plan, trials=8_000):
    """The first route's share of round trips short of fuel, and the calls where trials ran dry."""
    settings, route = plan.case.settings, plan.routes[0]
    ports = {row.port: row for row in plan.case.ports}
    legs, calls = route.cycle_legs, len(route.legs)
    selling = [i for i, leg in enumerate(legs) if leg.offer]
    start = selling[0] if settings.repeating else 0
    end = len(legs) + (selling[0] if selling else 0)
    chance = random.Random(7)

    def draw(variation, part=1.0):
        variance = part * math.log(1 + variation**2)
        return chance.lognormvariate(-variance / 2, math.sqrt(variance))

    dry_after = Counter()
    for _ in range(trials):
        aboard, last_seller = legs[start].start_mt, legs[start].leg.origin
        for i in range(start, end):
            leg = legs[i % len(legs)]
            port = ports[leg.leg.origin]
            if i == start or i % calls == 0:
                weather = draw(settings.sailing_variation, 0.5)
            if leg.offer:
                last_seller = port.port
                if chance.random() >= (port.no_fuel_chance or 0):
                    wanted = max(0, leg.start_mt + leg.bought_mt - aboard)
                    aboard += min(wanted, port.max_lift_mt or math.inf)
            port_hours = leg.leg.service_h * draw(settings.port_variation)
            port_hours += route.waiting_h if i % calls == 0 else 0
            aboard -= port_hours * route.voyage.ship.port_fuel_mt_h
            aboard -= leg.burn_mt * weather * draw(settings.sailing_variation, 0.5)
            if aboard < -1e-6:
                dry_after[last_seller] += 1
                break
    return 1 - (1 - dry_after.total() / trials) ** (calls / len(legs)), dry_after
