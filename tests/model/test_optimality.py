"""On small random cases, against a search that tries everything."""

import math
import random
import re

import pytest
from hypothesis import given, settings

from tests.support import brute_force
from tests.support.random_books import random_book, seeds, with_quotas, with_the_year
from xlsolver import NoPlanError
from xlsolver.case.network import Voyage
from xlsolver.case.resolve import network_of
from xlsolver.optimize.bounds.arrays import FleetArrays
from xlsolver.optimize.bounds.route_bounds import route_bounds
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock

pytestmark = pytest.mark.slow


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


def quiet_total_usd(book, method):
    """Without the advice, which takes longer than the search."""
    case = book.case()
    try:
        plan = Planner(case).solve(case, method, explain=False)
    except NoPlanError:
        return math.inf
    assert plan.status == "optimal"
    return plan.costs.total


def check_optimum(book):
    expected = pytest.approx(brute_force.optimum(book), abs=0.05)
    assert total_usd(book, "decomposed") == expected
    assert quiet_total_usd(book, "single") == expected


def same_but_for_shorter_cycles(usd):
    """Each of two routes may give up a dollar for a shorter bunkering cycle."""
    return pytest.approx(usd, abs=2.05, rel=1e-7)


def check_bounds(book):
    network = network_of(book.case())
    voyages, fleet = Voyages(Solver("highs")), FleetArrays(network)
    for route in network.routes:
        floors_usd = {
            (k, ships, group.round_trips): usd
            for group in route_bounds(fleet, route)
            for k, ships, usd in zip(group.ship, group.ships, group.floor_usd, strict=True)
        }
        options = [
            (k, ships, round_trips)
            for k, ship in enumerate(network.ships)
            for ships in route.fleet_sizes(ship)
            for round_trips in range(1, network.rules.longest_cycle + 1)
        ]
        assert sorted(floors_usd) == options
        tasks = [
            Task(Voyage(network.ships[k], route, network.rules), *rest) for k, *rest in options
        ]
        for option, answer in zip(options, voyages.solve(tasks, Clock(60)), strict=True):
            assert floors_usd[option] <= answer.claim_usd * (1 + 1e-9) + 1e-3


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
@settings(max_examples=50)
def test_the_years_terms_in_combination_find_the_optimum(rng):
    book = with_the_year(rng, random_book(rng, most_legs=3)).setting("Solver", "highs")
    expected = same_but_for_shorter_cycles(brute_force.optimum(book))
    assert quiet_total_usd(book, "decomposed") == expected
    assert quiet_total_usd(book, "single") == expected


@given(seeds)
@settings(max_examples=30)
def test_quotas_agree_with_the_single_milp(solver, rng):
    book = with_quotas(rng, random_book(rng))
    expected = quiet_total_usd(book.setting("Solver", "highs"), "single")
    book.setting("Solver", solver if solver != "cplex" else "auto")
    assert quiet_total_usd(book, "decomposed") == same_but_for_shorter_cycles(expected)


@given(seeds)
@settings(max_examples=60)
def test_no_bound_exceeds_the_true_cost_in_a_year(rng):
    check_bounds(with_the_year(rng, random_book(rng, most_legs=6, most_speeds=3), longest_cycle=3))


@given(seeds)
@settings(max_examples=120)
def test_no_bound_exceeds_the_true_cost(rng):
    check_bounds(random_book(rng, most_legs=9, most_speeds=4))


@given(seeds)
@settings(max_examples=40)
def test_both_methods_agree_on_longer_routes(rng):
    book = random_book(rng, most_legs=9, most_speeds=4).setting("Solver", "cbc")
    expected = pytest.approx(quiet_total_usd(book, "single"), abs=0.05)
    assert quiet_total_usd(book, "decomposed") == expected


@pytest.mark.parametrize("more", [lambda rng, book: book, with_the_year, with_quotas])
def test_the_random_cases_are_not_mostly_infeasible(more):
    books = (more(rng, random_book(rng)) for rng in map(random.Random, range(60)))
    totals = [quiet_total_usd(book.setting("Solver", "highs"), "decomposed") for book in books]
    assert 25 <= sum(map(math.isfinite, totals)) < 60
