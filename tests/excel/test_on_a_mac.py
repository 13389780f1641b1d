"""What only a Mac allows: the planner works on while a button runs."""

import copy

import pytest

from tests.excel.stand_ins.meanwhile import close_the_first_workbook, put_own_sheet_in_for_speed
from tests.support.books import PAPER_USD, usd

pytestmark = [pytest.mark.needs("posix"), pytest.mark.slow]


def test_closing_another_workbook_does_not_turn_the_run_to_a_third(open_on_mac):
    book = open_on_mac()
    other = copy.deepcopy(book.book)
    other.path = "/Users/planner/Other.xlsm"
    book.session.books.insert(0, other)
    book[book.makassar] = 1200
    book.session.meanwhile["Writing"] = close_the_first_workbook
    book.click("Optimize")
    assert len(book.session.books) == 1 and book.total == usd(1_035_968)


def test_a_sheet_that_takes_the_name_of_ours_during_a_run_is_not_written_to(open_on_mac):
    book = open_on_mac()
    book.session.meanwhile["Writing"] = put_own_sheet_in_for_speed
    book.run_macro("Optimize")
    assert book.rows("Speed") == [["mine"]] and book.total == usd(PAPER_USD)
    assert "Route 1" in book.text("Speed (xlsolver)")


def test_a_row_that_excel_cuts_short_is_refused_by_name(open_on_mac):
    book = open_on_mac()
    book.put_error(place := book.place("Ships", "Ship 3", "Tank"))
    book.click("Optimize")
    assert f"did not hand over all of row {place[7:]}" in book.text("Problems")
    assert place in str(book.entries("Problems"))
