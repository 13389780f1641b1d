"""One set of scenarios for the buttons, on LibreOffice and xlwings' Mac and Windows engines.

Each `click` also checks that no input sheet, and no sheet of the planner's own, was changed.
"""

from datetime import datetime

import pytest
from pytest import approx

from tests.support.books import PAPER_USD, Book, paper, usd
from tests.support.tools import ROOT
from xlsolver import read_case, solve
from xlsolver.excel.raw_values import day_number
from xlsolver.report.sheets.registry import TAB_ORDER

CHEAP_MAKASSAR_USD = 1_035_968
PLAN_SHEETS = ("Deployment", "Speed", "Bunkering", "Costs")


@pytest.fixture
def book(open_anywhere):
    book = open_anywhere()
    book.add("Mine", 1)
    book["Mine!A1"], book["Mine!B6"] = "xlsolver notes", 7
    return book


def assert_failed_with(book, *messages):
    problems = book.text("Problems")
    assert [message for message in messages if message not in problems] == [], problems
    assert book.total == usd(PAPER_USD) and book.status.startswith("No plan")
    assert book.active == "Problems" and not book.alerts


def test_a_new_price_gives_a_new_plan_and_leaves_the_planner_where_they_were(book):
    book.go_to("Ports")
    book[book.makassar], book["Speed!C7"], book["Speed!C60"] = 1200, "overtyped", "left over"
    book.click("Optimize")
    assert book.total == usd(CHEAP_MAKASSAR_USD) and book.status.startswith("Plan found")
    assert "changed from 1,400 to 1,200" in book.text("Changes")
    assert "overtyped" not in book.text("Speed") and "left over" not in book.text("Speed")
    assert book.active == "Ports" and not book.alerts


def test_more_routes_and_then_fewer(book):
    more = Book.from_folder(ROOT / "tests/data/net-40").first_routes(12)
    book.paste(more)
    book.click("Optimize")
    assert book.total == approx(more.plan().costs.total, rel=2e-4)
    assert all("Route 12" in book.text(name) for name in PLAN_SHEETS)
    book.paste(fewer := paper().first_routes(3).rename("Route 2", "1-2").rename("Route 3", "007"))
    book.click("Optimize")
    assert book.total == usd(fewer.plan().costs.total)
    assert [row[1] for row in book.rows("Costs")[6:9]] == ["Route 1", "1-2", "007"]
    assert not any("Route 4" in book.text(name) for name in PLAN_SHEETS)


def test_bad_input_names_its_cell(book):
    book[distance := book.place("Routes", 2, "Distance")] = "far"
    book.click("Optimize")
    assert_failed_with(book, "'far'")
    assert distance.partition("!")[2] in str(book.entries("Problems"))


def test_no_plan_is_explained(book):
    book[book.place("Routes", 17, "Load")] = 400
    book.click("Analyze")
    assert_failed_with(book, "Route 4 carries 400 TEU")


def test_an_error_cell_is_refused_and_never_shifts_its_row(book):
    book.put_error(book.makassar)
    book.click("Optimize")
    assert_failed_with(book, "error")
    assert book.makassar in str(book.entries("Problems"))


def test_result_sheets_that_were_deleted_renamed_and_moved(book):
    book.delete("Changes")
    book.delete("Deployment")
    book.rename("Costs", "Costs in May")
    book.add("SPEED 2")
    book.move_to_front("Bunkering")
    book.go_to("Ports")
    book[book.makassar] = 1200
    book.click("Optimize")
    assert book.total == usd(CHEAP_MAKASSAR_USD) and book["Costs in May!J6"] == usd(PAPER_USD)
    assert book.shown("Costs!J6") == "1,035,968" and "Ship 5" in book.text("Deployment")
    assert all(map(book.has_highlights, ("Changes", "Costs", "Deployment")))
    assert book.names[:2] == ["Bunkering", "Costs"] and book.active == "Ports"


def test_a_planners_own_sheet_with_the_name_of_ours(book):
    book.delete("Costs")
    book.rename("Mine", "COSTS")
    book[book.makassar] = 1200
    book.click("Optimize")
    assert book["Costs (xlsolver)!J6"] == usd(CHEAP_MAKASSAR_USD)


def test_a_protected_sheet_stops_the_run_before_any_result_changes(book):
    book[book.makassar], bunkering = 1200, book.entries("Bunkering")
    book.protect("Costs")
    book.protect("Ports")
    book.click("Optimize")
    assert_failed_with(book, "The sheet Costs is protected")
    assert book.entries("Bunkering") == bunkering
    book.protect("Problems")
    book.click("Optimize")
    [alert] = book.alerts
    assert "The sheet Problems is protected" in alert


def test_currency_cells_units_in_formats_strikes_merges_and_dates(book):
    """All that the reader of a saved file sees."""
    book.paste(paper().sheet("Services", ["Route", "Frequency (days)", "First departure"]))
    book["Ships!D2"] = 72.57004
    book.format("Ships!D2", "[$$-409]#,##0.00")
    book["Routes!D1"] = "Distance"
    book.format("Routes!D2:D28", '0.0" NM"')
    book["Routes!D9"] *= 1.852
    book.format("Routes!D9", '0.0" km"')
    book["Routes!A3"], book["Routes!A4"] = "", "hidden under the merge"
    book.merge("Routes!A2:A5")
    book.strike("Ships!A4")
    book["Ports!H1"], book["Ports!H2"] = "Checked", day_number(datetime(2026, 3, 7))
    book.format("Ports!H2", "yyyy-mm-dd")
    book.click("Export")
    expected = paper().put("Ships", "D2", 72.57004).plan().costs.total
    assert book.total == approx(expected, abs=0.005), book.text("Problems")
    assert "struck" in book.text("Problems") and "Ships!A4" in str(book.entries("Problems"))


def test_export_writes_a_report_that_solves_to_the_same_total(book):
    book[book.makassar] = 1200
    book.click("Export")
    [report] = book.path.parent.glob("TollLaut-plan*.xlsx")
    assert report.name in book.status and book.total == usd(CHEAP_MAKASSAR_USD)
    assert solve(read_case(report)).costs.total == usd(CHEAP_MAKASSAR_USD)


def test_a_workbook_of_format_1_gains_the_new_sheets_and_hides_them_when_empty(open_anywhere):
    book = open_anywhere(ROOT / "tests/data/format-1.xlsm")
    book["Ports!B4"] = 1200
    book.click("Optimize")
    assert book.total == usd(CHEAP_MAKASSAR_USD) and "Budget" not in book.names
    assert book.text("Problems").count("xlsolver new NEW.xlsm --from") == 1

    book[book.setting("Opening fuel")] = "repeating"
    routes = [[f"Route {number}", 12] for number in range(1, 6)]
    book.paste(Book().sheet("Services", ["Route", "Voyages per year"], *routes))
    book.click("Optimize")
    assert book.is_visible("Budget") and book.has_highlights("Budget"), book.text("Problems")
    results = [name for name in book.names if name in TAB_ORDER]
    assert results == sorted(results, key=TAB_ORDER.index)
    assert book.names.index("Budget") > book.names.index("Settings")
    assert book["xlsolver!B2"] == 1 and book.active == "Dashboard"

    book.paste(Book().sheet("Services", ["Route"]))
    book.click("Optimize")
    assert not book.is_visible("Budget") and "Route 1" not in book.text("Budget")
