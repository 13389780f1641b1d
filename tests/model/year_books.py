"""The cases for the year's terms."""

from tests.support.books import Book, exact
from tests.support.tools import ROOT


def paper_year():
    voyages = [[f"Route {r}", count] for r, count in enumerate((26, 26, 26, 22, 28), 1)]
    book = exact().setting("Opening fuel", "repeating")
    return book.sheet("Services", ["Route", "Voyages per year"], *voyages)


def short_loop():
    return Book.from_folder(ROOT / "tests/analysis/data/short-loop").setting("Optimality gap", 0)


def pelni_year():
    return Book.from_folder(ROOT / "tests/data/pelni-year")


def without_quotas(book):
    return book.set("Ports", "Quota (MT/year)", None).set("Ports", "Quota price (USD/MT)", None)
