"""The three-leg example of docs/bound.md, step by step."""

import numpy as np
from pytest import approx

from tests.support.books import Book
from xlsolver.case.resolve import network_of
from xlsolver.optimize.bounds import worth
from xlsolver.optimize.bounds.arrays import FleetArrays
from xlsolver.optimize.bounds.purchase_path import purchase_path_bound


def example(fee_usd=None):
    return (
        Book()
        .sheet("Ships", ["Ship", "Capacity", "Tank", "Operating cost"], ["S", 100, 200, 100])
        .sheet("Speeds", ["Ship", "Speed", "Fuel"], ["S", 10, 0.5])
        .sheet(
            "Ports",
            ["Port", "Bunker price", "Bunkering fee"],
            *(["A", 1000, None], ["B", 1100, None], ["C", 900, fee_usd]),
        )
        .sheet(
            "Routes",
            ["Route", "From", "To", "Distance", "Load"],
            *(["R", "A", "B", 400, 0], ["R", "B", "C", 200, 0], ["R", "C", "A", 600, 0]),
        )
        .sheet(
            "Settings",
            ["Setting", "Value"],
            *(["Opening fuel", 0], ["Planned speed", 10], ["Port service time", 0]),
            *(["Holding cost", 0.1], ["Optimality gap", 0]),
        )
    )


def arrays(book):
    network = network_of(book.case())
    [options] = FleetArrays(network).options_on(network.routes[0])
    return options


def test_the_worth_bound_step_by_step():
    options = arrays(example())
    burn_mt, no_port_fuel = np.array([[20.0, 10, 30]]), np.zeros((1, 3))
    assert (worth_usd := worth.worth_usd_mt(options)) == approx([1000, 1004, 900])
    assert worth.carry_usd_mt(options, worth_usd)[0] == approx([0, 106, 906])
    reserve_mt = options.policy_reserve_mt(burn_mt, no_port_fuel)
    assert worth.least_aboard_mt(options, reserve_mt, burn_mt)[0][0] == approx([4, 2, 6])
    assert worth.fuel_cost(options, worth_usd, burn_mt, no_port_fuel)[0] == approx([62_688])

    bound = worth.worth_bound(options)
    assert bound.usd == approx([74_828]) and bound.buys.tolist() == [[True, False, True]]
    plan = example().plan("single")
    assert plan.costs.total == approx(74_828)
    assert plan.routes[0].decisions.bought_mt == approx((32, 0, 34))


def test_the_purchase_path_counts_a_fee():
    for fee_usd, least_usd, buys_at_c in ((3000, 77_828, True), (5000, 78_432, False)):
        options = arrays(example(fee_usd))
        path = purchase_path_bound(options, worth.worth_bound(options), 1)
        assert path.usd == approx([least_usd]) and path.buys[0, 2] == buys_at_c
        assert example(fee_usd).plan("single").costs.total == approx(least_usd)
