"""On small random cases, against a search that tries everything."""

import math
import random
import re
from unittest import mock

import pytest
from hypothesis import given, settings

from tests.support import brute_force
from tests.support.random_books import random_book, seeds
from xlsolver import NoPlanError
from xlsolver.case.network import Voyage, network_of
from xlsolver.optimize.search import fleet
from xlsolver.optimize.search.bounds import Bounds
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock


def total_usd(book, method):
    try:
        plan = book.plan(method)
    except NoPlanError as refusal:
        for problem in refusal.problems:
            assert re.search(r"\bR\d\b", problem.what) and problem.fix
            assert "()" not in problem.what and " 0.0 MT short" not in problem.what
        return math.inf
    assert plan.status == "optimal" and plan.gap < 1e-6
    return plan.costs.total


def check_optimum(book):
    expected = pytest.approx(brute_force.optimum(book), abs=0.05)
    assert total_usd(book, "decomposed") == expected
    assert total_usd(book, "single") == expected


def check_bounds(book):
    network = network_of(book.case())
    voyages, bounds = Voyages(Solver("highs")), Bounds(network)
    for route in network.routes:
        options = bounds.options(route)
        bound_usd = dict(
            zip(zip(options.ship, options.count, strict=True), options.bound_usd, strict=True)
        )
        for k, ship in enumerate(network.ships):
            for ships in route.fleet_sizes(ship):
                task = Task(Voyage(ship, route, network.rules), ships)
                [answer] = voyages.solve([task], Clock(60))
                assert bound_usd.get((k, ships), math.inf) <= answer.claim_usd + 1e-3


@given(seeds)
@settings(max_examples=25)
def test_the_papers_model_finds_the_optimum(rng):
    check_optimum(random_book(rng, terms=False).setting("Solver", "cbc"))


@given(seeds)
@settings(max_examples=40)
def test_every_term_in_combination_finds_the_optimum(solver, rng):
    check_optimum(random_book(rng).setting("Solver", solver))


@given(seeds)
@settings(max_examples=25)
def test_a_dry_first_port_and_a_port_called_twice(rng):
    book = random_book(rng, most_legs=3).first_routes(1).set("Ports", "Bunkering", "no", "P0")
    book["Routes"][1:] = [
        ["R0", origin, destination, rng.uniform(20, 400), 50, None, None]
        for origin, destination in [("P0", "P1"), ("P1", "P2"), ("P2", "P1"), ("P1", "P0")]
    ]
    del book["Services"][2:]
    check_optimum(book.setting("Solver", "highs"))


@given(seeds)
@settings(max_examples=40)
def test_the_fleet_step_for_large_networks_agrees_with_the_usual_one(rng):
    book = random_book(rng).setting("Solver", "highs")
    expected = pytest.approx(total_usd(book, "decomposed"), abs=0.05)
    with mock.patch.object(fleet, "MANY_OPTIONS", 0):
        assert total_usd(book, "decomposed") == expected


@given(seeds)
@settings(max_examples=120)
def test_no_bound_exceeds_the_true_cost(rng):
    check_bounds(random_book(rng, most_legs=9, most_speeds=4))


@given(seeds)
@settings(max_examples=40)
def test_both_methods_agree_on_longer_routes(rng):
    book = random_book(rng, most_legs=9, most_speeds=4).setting("Solver", "cbc")
    assert total_usd(book, "decomposed") == pytest.approx(total_usd(book, "single"), abs=0.05)


def test_the_random_cases_are_not_mostly_infeasible():
    totals = [total_usd(random_book(random.Random(seed)), "decomposed") for seed in range(60)]
    assert 25 <= sum(map(math.isfinite, totals)) < 60
