"""Advice, when followed, removes the fault it names, and asks for no more than it must."""

import random

import pytest

from tests.analysis.advice import follow, refusal, ways_out
from tests.analysis.cases import fault
from tests.support.random_books import random_book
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
