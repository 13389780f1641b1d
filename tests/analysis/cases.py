"""Small networks that once showed a fault."""

from pathlib import Path

from tests.support.books import Book

PRICE = "Bunker price (USD/MT)"
HOLDING = "Holding cost (USD/MT/h)"


def fault(name):
    return Book.from_folder(Path(__file__).parent / "data" / name).setting("Optimality gap", 0)


def with_scenarios(book, *rows):
    return book.copy().sheet("Scenarios", ["Scenario", "Change", "Applies to", "Value"], *rows)
