"""Advice, when followed, removes the fault it names, and asks for no more than it must."""

import random

import pytest

from tests.analysis.advice import follow, refusal, ways_out
from tests.analysis.cases import PRICE, fault
from tests.support.books import Book, usd
from tests.support.random_books import random_book, with_quotas
from xlsolver import NoPlanError

pytestmark = pytest.mark.slow


def hard_book(rng):
    """Small tanks and tight times, so that most have no plan and many have several faults."""
    book = random_book(rng, most_speeds=3).setting("Solver", "highs")
    shrink = rng.choice([0.2, 0.4, 1])
    book.set("Ships", "Tank (MT)", lambda tank: round(tank * shrink, 2))
    book.set("Ships", "Fuel on board (MT)", lambda tons: tons and round(tons * shrink * 0.9, 2))
    if rng.random() < 0.3:
        book.set("Services", "Maximum round trip (days)", round(rng.uniform(2, 9), 1))
        book.setting("Sea margin", 0.15).set("Ports", "Handling rate (TEU/h)", 6)
    if rng.random() < 0.2:
        book.setting("Fuel unit", "kL")
    return book


def books_with_no_plan(seeds):
    for seed in seeds:
        book = hard_book(random.Random(seed))
        try:
            book.plan()
        except NoPlanError as error:
            yield seed, book, error.problems


def check_advice(book, problems):
    mended = book.copy()
    for problem in problems:
        follow(mended, *ways_out(problem)[0])
    assert mended.plan().status == "optimal"
    [problem, *others] = problems
    for advice, where in () if others else ways_out(problem):
        try:
            follow(book.copy(), advice, where).plan()
        except NoPlanError as error:
            assert problem.what not in str(error)
        if advice.endswith(" MT"):
            refusal(follow(book.copy(), advice, where, short_by=0.1))


@pytest.mark.parametrize("first_seed", range(0, 80, 20))
def test_following_the_advice_gives_a_plan_and_a_tenth_of_a_ton_less_does_not(first_seed):
    found = list(books_with_no_plan(range(first_seed, first_seed + 20)))
    assert len(found) >= 8
    for _, book, problems in found:
        check_advice(book, problems)


def test_a_port_that_is_given_a_price_may_need_its_lift_lowered_too():
    book = fault("short-loop").set("Ports", PRICE, None).set("Ports", "Minimum lift (MT)", 60)
    first, second = problems = refusal(book)
    assert "a Bunker price" in first.fix and second.what.startswith("Another obstacle follows.")
    check_advice(book, problems)


def test_a_longer_bunkering_cycle_is_the_cure_for_a_minimum_lift():
    book = fault("short-loop").set("Ports", "Minimum lift (MT)", 50, "Hub")
    [problem] = refusal(book)
    assert problem.fix.startswith("Raise the Bunkering cycle to 2 round trips.")
    assert follow(book, *ways_out(problem)[0]).plan().costs.total == usd(46_044)


def test_too_many_voyages_are_explained_with_what_lengthens_the_round_trip():
    book = fault("short-loop").sheet("Services", ["Route", "Voyages per year"], ["R", 90])
    book.set("Ports", "Handling rate (TEU/h)", 5).put("Routes", "E3", 40).setting("Sea margin", 0.1)
    [problem] = problems = refusal(book)
    # 660 NM at 9.5 kn, and two calls of 5 + 60 / 5 h: 103.5 h, which fits a year 84.7 times.
    assert "4.4 days at 9.5 kn" in problem.what and "Sea margin adds 6.3 h" in problem.what
    assert "34.0 h in port, handling included" in problem.what
    assert problem.fix.startswith("Lower the Voyages per year of Route R to 84.")
    check_advice(book, problems)


def test_a_quota_behind_another_obstacle_is_named_too():
    book = fault("short-loop").set("Ports", "Minimum lift (MT)", None).put("Routes", "E2", 130)
    problems = refusal(book.set("Ports", "Quota (MT/year)", 1000, "Hub"))
    assert [problem.where for problem in problems] == ["Routes!E2", "Ports!D2"]
    check_advice(book, problems)


def test_advice_on_one_quota_counts_what_the_others_can_sell():
    """Twenty round trips burn 1,000 MT, and Q can sell 480 of them."""
    book = Book(
        Ships=[["Ship", "Capacity", "Tank", "Operating cost"], ["S", 100, 200, 50]],
        Speeds=[["Ship", "Speed", "Fuel"], ["S", 10, 0.5]],
        Ports=[["Port", PRICE, "Quota (MT/year)"], ["P", 1000, 480], ["Q", 1100, 480]],
        Routes=[
            ["Route", "From", "To", "Distance", "Load"],
            ["R", "P", "Q", 500, 10],
            ["R", "Q", "P", 500, 10],
        ],
        Services=[["Route", "Voyages per year"], ["R", 20]],
        Settings=[["Setting", "Value"], ["Opening fuel", "repeating"]],
    )
    [problem] = problems = refusal(book)
    assert problem.fix.startswith("Raise the Quota of P to 520 MT/year.")
    check_advice(book, problems)


def test_advice_on_quotas_gives_a_plan():
    refused = 0
    for rng in map(random.Random, range(60)):
        book = with_quotas(rng, random_book(rng)).set("Ports", "Quota price (USD/MT)", None)
        try:
            book.setting("Solver", "highs").plan()
        except NoPlanError as error:
            if all(problem.what.startswith("The quota") for problem in error.problems):
                refused += 1
                check_advice(book, error.problems)
    assert refused >= 5


def test_a_figure_is_given_in_the_unit_of_its_cell():
    book = fault("static-shortfall").rename("Tank (MT)", "Tank (kL)").set("Ships", "Tank (kL)", 70)
    [problem] = problems = refusal(book)
    assert problem.fix == "Raise the Tank of Ship A to 66.1 MT (type 77.77, as the cell is in kL)."
    check_advice(book, problems)


def test_a_call_priced_at_nothing_is_named_on_routes():
    book = fault("switched-off-port-advice").set("Ports", "Bunkering", None)
    book.set("Routes", PRICE, 0).setting("Opening fuel", "repeating")
    [problem] = problems = refusal(book)
    assert problem.where == "Routes!F2"
    check_advice(book, problems)


@pytest.mark.parametrize(
    ("name", "where", "words"),
    [
        ("frequency-shortfall", "Ships!C2", "1.4 MT short. Raise the Tank of Ship A to 71.4 MT."),
        ("static-shortfall", "Ships!C2", "6.1 MT short. Raise the Tank of Ship A to 66.1 MT."),
        ("switched-off-port-advice", "Ports!C2", "Switch Hub on: set its Bunkering to yes."),
    ],
)
def test_advice_that_was_once_wrong(name, where, words):
    [problem] = problems = refusal(fault(name))
    assert problem.where == where and words in str(problem)
    check_advice(fault(name), problems)
