"""Blank inputs that are worked out from others, with sums small enough to check on paper."""

from pytest import approx

from tests.support.books import paper
from xlsolver.case.resolve import network_of

CARGO = ["Route", "Origin", "Destination", "TEU"]


def network(book):
    return network_of(book.case())


def test_a_blank_tank_comes_from_deadweight():
    book = paper().put("Ships", "C2", None).set("Ships", "DWT", 3000)
    book.setting("Tank per DWT (kL)", 0.1).setting("Tank intercept (kL)", 20)
    assert [ship.tank_mt for ship in network(book).ships[:2]] == approx([0.85 * 320, 248])


def test_a_blank_fuel_rate_follows_the_cube_law_from_the_nearest_speed():
    book = paper()
    book["Speeds"] += [["Ship 1", 10, None], ["Ship 1", 6, None]]
    rates = {speed.knots: speed.fuel_mt_h for speed in network(book).ships[0].speeds}
    assert list(rates) == [6, 7.3, 8.4, 9.5, 10]
    assert (rates[6], rates[10]) == approx((0.31 * (6 / 7.3) ** 3, 0.683 * (10 / 9.5) ** 3))


def test_a_blank_holding_cost_uses_the_mean_price_of_ports_that_are_on():
    book = paper().setting("Holding cost (USD/MT/h)", None).set("Ports", "Bunkering", "no", "Tual")
    mean = (3 * 1328 + 1400 + 1460 + 1520 + 1490 + 1550 + 1593) / 9
    assert network(book).rules.holding_usd_mt_h == approx(0.35 * mean / 8760)


def test_cargo_rides_round_the_loop_and_a_typed_load_wins():
    book = paper().set("Routes", "Load (TEU)", None, "Route 1").put("Routes", "E4", 0)
    rides = [["Route 1", "Tanjung Perak", "Nunukan", 30], ["Route 1", "Nunukan", "Makassar", 7]]
    legs = network(book.sheet("Demand", CARGO, *rides)).routes[0].legs
    assert [leg.load_teu for leg in legs] == [37, 30, 0, 7]


def test_cargo_takes_the_shortest_ride_where_a_port_is_called_twice():
    book = paper().set("Routes", "Load (TEU)", None, "Route 2")
    rides = [
        ["Route 2", "Tanjung Uban", "Tanjung Priok", 10],
        ["Route 2", "Tanjung Priok", "Tanjung Uban", 5],
    ]
    legs = network(book.sheet("Demand", CARGO, *rides)).routes[1].legs
    assert [leg.load_teu for leg in legs] == [5, 0, 0, 0, 0, 0, 0, 0, 10]


def test_time_limits_and_service_times():
    book = paper().set("Routes", "Time limit (h)", 70, lambda row: row[2] == "Tahuna")
    book.set("Ports", "Service time (h)", 0, "Makassar").setting("Maximum buffer (h)", 10)
    first, _, third = network(book).routes[:3]
    assert [leg.limit_h for leg in first.legs[:2]] == approx([419.1 / 8 * 1.15, 70])
    assert [leg.limit_h for leg in third.legs[:2]] == approx([998.5 / 8 + 10, 23.6 / 8 + 1])
    assert [leg.service_h for leg in first.legs] == [5, 0, 5, 5]
