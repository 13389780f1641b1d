"""Networks for these tests. Most once showed a fault."""

from pathlib import Path

from tests.support.books import Book
from xlsolver.analysis.variants import Variants
from xlsolver.optimize.planner import Planner

PRICE = "Bunker price (USD/MT)"
HOLDING = "Holding cost (USD/MT/h)"


def fault(name):
    return Book.from_folder(Path(__file__).parent / "data" / name).setting("Optimality gap", 0)


def variants_of(book):
    case = book.case()
    planner = Planner(case)
    plan = planner.solve(case)
    return plan, Variants(planner, plan)


def with_scenarios(book, *rows):
    return book.copy().sheet("Scenarios", ["Scenario", "Change", "Applies to", "Value"], *rows)
