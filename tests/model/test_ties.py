"""Of equal plans, the one nearest the last."""

import pytest

from benchmarks.networks import generate
from tests.support.books import Book, exact, usd
from tests.support.tools import ROOT
from xlsolver.analysis.reasons import next_best_ships
from xlsolver.optimize.planner import Planner
from xlsolver.reading.reader import read


def twins(book, **differences):
    """Each ship gets a twin, further down the sheet."""
    for sheet in ("Ships", "Speeds"):
        book[sheet] += [[f"Twin {row[0]}", *row[1:]] for row in book[sheet][1:]]
    for header, change in differences.items():
        book.set("Ships", header, change, lambda row: row[0].startswith("Twin"))
    return book


def near_twins():
    """Their larger tanks are never filled, so they cost the same, but are no sisters."""
    return twins(exact(), **{"Capacity (TEU)": lambda teu: teu + 1})


def solved(case, keep=None, method=None):
    return Planner(case).solve(case, method, keep)


@pytest.mark.parametrize("book", [twins(exact()), near_twins()])
def test_ties_go_by_sheet_order_and_an_unused_ship_changes_nothing(book):
    ships = book.plan().ships_by_route
    for name in ships.values():
        assert name.removeprefix("Twin ") in ships.values()
    for name in {row[0] for row in book["Ships"][1:]} - set(ships.values()):
        assert book.copy().set("Ships", "Count", 0, name).plan().ships_by_route == ships


@pytest.mark.parametrize(
    ("book", "method"),
    [(twins(exact()), "decomposed"), (twins(exact()), "single"), (near_twins(), "decomposed")],
)
def test_the_last_runs_ships_stay_where_they_cost_the_same(book, method):
    plan = book.plan()
    swapped = {
        route: name.removeprefix("Twin ") if name.startswith("Twin") else f"Twin {name}"
        for route, name in plan.ships_by_route.items()
    }
    kept = solved(plan.case, swapped, method)
    assert kept.ships_by_route == swapped and kept.costs.total == usd(plan.costs.total)


def test_a_cheaper_plan_beats_the_last_runs():
    plan = exact().plan()
    keep = plan.ships_by_route | {"Route 4": "Ship 5", "Route 5": "Ship 4"}
    assert solved(plan.case, keep).ships_by_route == plan.ships_by_route


def test_a_current_ship_wins_a_tie():
    book = twins(exact()).sheet("Services", ["Route", "Current ship"], ["Route 4", "Twin Ship 4"])
    assert book.plan().ships_by_route["Route 4"] == "Twin Ship 4"


def test_single_sisters_on_separate_rows_never_share_a_service():
    book = twins(exact().first_routes(1)).setting("Opening fuel", "repeating")
    book.sheet("Services", ["Route", "Frequency (days)"], ["Route 1", 11])
    plan = book.plan()
    assert plan.routes[0].decisions.ships == 1
    assert plan.costs.total == usd(book.plan("single").costs.total)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["sisters-12", "frequencies-15"])
def test_docking_an_idle_ship_moves_no_route_and_changes_no_cost(name):
    plan = solved(read(generate(name)).case)
    idle = next(s for s in plan.case.ships if s.ship not in plan.ships_by_route.values())
    ships = tuple(s.model_copy(update={"count": 0}) if s is idle else s for s in plan.case.ships)
    docked = solved(plan.case.model_copy(update={"ships": ships}), plan.ships_by_route)
    assert [route.decisions for route in docked.routes] == [r.decisions for r in plan.routes]


def test_the_next_best_ship_is_never_a_sister():
    plan = Book.from_folder(ROOT / "tests/data/sister-ships-moved").plan()
    answers = [
        (a.instead, a.others_moved, a.proven) for a in next_best_ships(plan, Planner(plan.case))
    ]
    assert answers == [(None, 0, True)] * 5


def test_a_spare_next_best_ship_moves_no_other_route():
    book = Book.from_folder(ROOT / "tests/data/sister-ships-moved")
    book["Ships"].append(["Other", 350, 672, 110])
    book["Speeds"] += [["Other", *row[1:]] for row in book["Speeds"] if row[0] == "KM 1"]
    plan = book.plan()
    answers = [
        (a.instead.voyage.ship.name, a.others_moved)
        for a in next_best_ships(plan, Planner(plan.case))
    ]
    assert answers == [("Other", 0)] * 5
