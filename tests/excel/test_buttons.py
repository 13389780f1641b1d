"""The buttons with the workbook's formulas and charts, which only LibreOffice calculates here."""

import datetime
import math
import shutil
import time
from decimal import Decimal
from pathlib import Path

import pytest
from pytest import approx

from benchmarks.click import xlwings_calls
from tests.support.books import PAPER_USD, Book, example, paper, run, usd
from tests.support.open_book import OpenBook
from tests.support.tools import ROOT, SHIPPED
from xlsolver import read_case, solve
from xlsolver.excel import appearance, buttons, stopping, trial_run
from xlsolver.excel.actions import Actions
from xlsolver.excel.libreoffice import axis_titles, office
from xlsolver.excel.own_sheet import OwnSheet
from xlsolver.optimize.planner import Planner
from xlsolver.reading.grid import FORMAT_VERSION

pytestmark = pytest.mark.needs("libreoffice")
CHEAP_MAKASSAR_USD = 1_035_968
NET_40 = Book.from_folder(ROOT / "tests/data/net-40")
RESULT_SHEETS = ("Deployment", "Speed", "Bunkering", "Costs")


def assert_failed_with(book, message):
    assert message in book.text("Problems") and "Traceback" not in book.text("Problems")
    assert book.total == usd(PAPER_USD)
    assert "OUT OF DATE" in book.warning and "OUT OF DATE" in book["xlsolver_warning"]
    assert book.is_at_rest and book.xw.app.calculation == "automatic"


def test_an_unsaved_formula_is_read_and_the_change_explained(book):
    book[book.makassar] = f"={book.place('Ports', 'Tanjung Perak', 'Bunker price')[6:]}-128"
    book.click("Optimize")
    assert book.total == usd(CHEAP_MAKASSAR_USD) and book.warning == ""
    since = book.text("Dashboard")
    assert "fell by USD 30,183 a cycle (2.8%), from USD 1,066,152 to USD 1,035,968." in since
    assert "Makassar: Bunker price (USD/MT) changed from 1,400 to 1,200." in since
    assert "Route 1 buys 81.0 MT more at Makassar and 81.0 MT less at Tanjung Perak." in since
    assert not book.alerts and not book.error_cells()


def test_swapped_ships_and_changed_speeds_are_told_in_words(book):
    book[book.setting("Tank fill limit")] = 0.38
    buttons.optimize()
    assert "Tank fill limit changed from 100% to 38%" in book.text("Changes")
    assert "Route 1 takes Ship 3 instead of Ship 1." in book.text("Changes")
    book[book.setting("Tank fill limit")] = 1
    buttons.optimize()
    book[book.setting("Delay penalty")] = 0
    buttons.optimize()
    assert "Route 3 slows from 6.9 to 6.4 kn on every leg." in book.text("Changes")
    buttons.optimize()
    assert "Nothing has changed." in book.text("Dashboard")


@pytest.mark.parametrize("button", ["Optimize", "Analyze"])
def test_of_equal_plans_a_button_keeps_the_last_runs_ships(book, button):
    def twins():
        case = paper().first_routes(1)
        for sheet in ("Ships", "Speeds"):
            case[sheet] += [["Twin", *row[1:]] for row in case[sheet] if row[0] == "Ship 1"]
        return case

    assert twins().plan().ships_by_route == {"Route 1": "Ship 1"}
    book.paste(twins().set("Ships", "Count", 0, "Ship 1"))
    book.click("Optimize")
    book.paste(twins())
    book.click(button)
    assert book["Costs!C7"] == "Twin"
    book.paste(Book().sheet("Services", ["Route", "Current ship"], ["Route 1", "Ship 1"]))
    book.click(button)
    assert book["Costs!C7"] == "Ship 1"


def test_any_edit_shows_the_warning_by_formula_until_it_is_undone(book):
    book.click("Analyze")  # so that the copy of the inputs is a button's
    for place, value in [
        (book.makassar, 1400.0001),
        (book.makassar, ""),
        (book.place("Ports", 5, "Bunker price"), 1500),
        (book.place("Ships", 1, "Count"), 0),
        (book.place("Routes", 2, "To"), "tahuna"),
        ("Routes!A900", "Route 6"),
        ("Ships!P3", "Owner"),
        (book.setting("Safety stock policy"), "static"),
        (book.place("Demand", 1, "TEU"), 5),
        (book.place("Speeds", 1, "Fuel"), "=NA()"),
    ]:
        before, book[place] = book[place], value
        for name in (*RESULT_SHEETS, "Why"):
            assert book[f"{name}!B3"].startswith("OUT OF DATE"), place
        assert book["xlsolver_warning"].startswith("OUT OF DATE")
        book[place] = before
        assert book.warning == book["Why!B3"] == "", place


def test_a_deleted_row_or_sheet_shows_the_warning_and_a_run_clears_it(book):
    book.sheet("Speeds").Rows.removeByIndex(5, 1)
    assert book.warning.startswith("OUT OF DATE")
    buttons.optimize()
    assert book.warning == ""
    book.delete("Demand")
    book.document.calculateAll()
    assert book.warning.startswith("OUT OF DATE")
    buttons.optimize()
    assert book.warning == "" and book.total == usd(PAPER_USD)


def test_the_year_example_with_its_dates_and_a_change_of_currency(open_book, capsys):
    year = example("year").setting("Optimality gap", 0.01)
    run(capsys, "new", "year.xlsm", "--from", year.save())
    book = open_book(Path("year.xlsm"))
    departure = book.place("Services", 1, "First departure")
    book[departure] = 46_400.0
    book.click("Optimize")
    assert book.warning == "" and book.is_visible("Schedule") and not book.error_cells()
    assert any(46_400.0 in row for row in book.rows("Schedule"))
    book[departure] += 1
    assert book.warning.startswith("OUT OF DATE")

    book[book.setting("Currency")] = "USD"
    with axis_titles.following_their_cells(book.xw):
        book.click("Optimize")
    assert "USD" in book.chart_named("Dashboard", "costs").Diagram.YAxisTitle.String


def test_analysis_is_marked_old_until_analyze_runs(book):
    book[book.makassar] = 1200
    buttons.optimize()
    assert book.warning == "" and "Click Analyze" in book["Comparison!B3"]
    assert "Cash that recurs" not in book.text("Dashboard")
    book[book.place("Price steps", 1, "Price change")] = -0.75
    buttons.analyze()
    assert book["Comparison!B3"] == "" and "Cash that recurs" in book.text("Dashboard")
    assert "-75%" in book.text("What-ifs")
    assert book.chart("What-ifs", "prices")[0][3] == approx(CHEAP_MAKASSAR_USD, abs=2)


def test_from_5_routes_to_40_and_back_to_3(book):
    book.add("Mine")
    book["Mine!A1"], book["Mine!A2"] = "=$Costs.J6/1000", "=$Deployment.C6"
    book.paste(NET_40)
    buttons.optimize()
    assert book["Mine!A1"] == approx(8_682.548, abs=0.002)
    assert [len(series) for series in book.chart("Dashboard", "costs")] == [40] * 4
    assert not book.cell("xlsolver_map").Rows.IsVisible  # its ports are made up
    book["xlsolver_route"] = "Route 40"

    book.paste(paper().first_routes(3))
    buttons.analyze()
    assert (book["Mine!A1"], book["Mine!A2"]) == (approx(book.total / 1000), "Ship 1")
    assert [len(series) for series in book.chart("Dashboard", "costs")] == [3] * 4
    assert [len(series) for series in book.chart("Comparison", "bought")] == [3] * 2
    assert book["xlsolver_route"] == "Route 1" and book.cell("xlsolver_map").Rows.IsVisible
    for name in (*RESULT_SHEETS, "What-ifs", "Why", "xlsolver fuel", "xlsolver inputs"):
        assert "Route 4" not in str(book.rows(name)) and "Hub" not in str(book.rows(name))
    assert book.warning == "" and not book.error_cells()


def test_the_drop_down_moves_the_fuel_chart_without_macros(book):
    book["xlsolver_route"] = "Route 5"
    aboard, reserve, *_ = book.chart("Dashboard", "fuel chart")
    assert aboard[:3] == approx([6.2, 188.85, 156.34], abs=0.01)
    assert aboard[-1] == approx(17.13, abs=0.01) and reserve[:2] == approx([6.5, 102.8], abs=0.05)
    assert "Ship 5 on Route 5" in book.text("Dashboard")


def test_terms_show_their_columns_only_while_they_are_in_use(book):
    def shown(place):
        return book.cell(place).Columns.IsVisible and book[place].replace("\n", " ")

    book.paste(example("operations"))
    buttons.optimize()
    assert (shown("Costs!H5"), shown("Deployment!L5")) == ("Carbon (USD/week)", "Waiting (h)")
    assert "Out of service | Old coaster" in book.text("Deployment")
    assert "The cost is now per week" in book.text("Dashboard")
    book.paste(paper().sheet("Demand", ["Route", "From", "To", "TEU"]).sheet("Services", ["Route"]))
    buttons.optimize()
    assert not shown("Costs!H5") and not shown("Deployment!L5") and book.total == usd(PAPER_USD)


def test_a_sheet_that_the_planner_hid_stays_hidden_and_one_that_fills_is_shown(book):
    book.sheet("Speed").IsVisible = False
    routes = [[f"Route {number}", 12] for number in range(1, 6)]
    book[book.setting("Opening fuel")] = "repeating"
    book.paste(Book().sheet("Services", ["Route", "Voyages per year"], *routes))
    book.click("Optimize")
    assert book.is_visible("Budget") and not book.is_visible("Speed")
    assert not book.is_visible("Schedule")


def test_bad_input_is_listed_with_links_and_the_last_results_stay(book):
    price, distance = book.makassar, book.place("Routes", 2, "Distance")
    book[price], book[distance] = "=1/0", "far"
    book.click("Optimize")
    assert_failed_with(book, f"{price} | Bunker price (USD/MT) is an error (#DIV/0!)")
    assert "see 2 errors on Problems" in book.status
    assert book.cell("Problems!C7").Formula == """=HYPERLINK("#'Routes'!D5";"Routes!D5")"""
    book[price], book[distance] = 1400, 639.6
    book.click("Optimize")
    assert book.warning == "" and "Error" not in book.text("Problems")


def test_a_fault_of_ours_is_logged_and_is_no_traceback(book, monkeypatch, log_file):
    monkeypatch.setattr(Planner, "solve", lambda *_, **__: 1 / 0)
    buttons.optimize()
    assert_failed_with(book, "unexpected fault (ZeroDivisionError")
    assert "xlsolver.log" in book.text("Problems") and "Traceback" in log_file.read_text("utf-8")


def test_a_fault_while_writing_restores_excel_and_marks_the_results(book, monkeypatch):
    write = OwnSheet.write
    monkeypatch.setattr(OwnSheet, "write", lambda s, p: 1 / 0 if p.name == "Speed" else write(s, p))
    buttons.optimize()
    assert_failed_with(book, "unexpected fault")


def test_manual_calculation_is_brought_up_to_date_and_kept(book):
    book.add("Mine")
    book[book.makassar], book["Mine!A1"] = "=$Mine.A1", 1400
    book.xw.app.calculation = "manual"
    book["Mine!A1"] = 1200
    buttons.optimize()
    assert "USD 1,035,968" in book["Ports!B1"] and book.xw.app.calculation == "manual"


@pytest.mark.parametrize(("double_click_s", "stops"), [(0, True), (math.inf, False)])
def test_a_second_click_stops_the_run_but_a_double_click_does_not(
    book, monkeypatch, double_click_s, stops
):
    def click_again_at_step_2(actions, line):
        show(actions, line)
        if line.startswith("Step 2"):
            assert book.xw.app.status_bar.endswith(("Click again to stop.", "Stopping."))
            buttons.optimize()
            give_up_at = time.monotonic() + (30 if stops else 0.5)
            while not actions._should_stop() and time.monotonic() < give_up_at:
                time.sleep(0.01)

    show = Actions._show_search
    monkeypatch.setattr(Actions, "_show_search", click_again_at_step_2)
    monkeypatch.setattr(stopping, "DOUBLE_CLICK_S", double_click_s)
    book[book.makassar] = 1200
    book.click("Analyze")
    assert book.total == usd(CHEAP_MAKASSAR_USD) and not book.alerts
    assert ("Analyze was stopped" in book.text("Problems")) == stops


def test_names_stay_text(book):
    names = {"Route 1": "=1+1", "Route 2": "1-2", "Route 3": "007"}
    renamed = paper()
    for old, new in (names | {"Ship 1": "TRUE", "Ship 2": "'s"}).items():
        renamed.rename(old, new)
    book.paste(renamed)
    buttons.optimize()
    expected = [("=1+1", "TRUE"), ("1-2", "'s"), ("007", "Ship 3")]
    assert [row[1:3] for row in book.rows("Costs")[6:9]] == expected
    assert book["xlsolver_route"] == "=1+1" and book.warning == ""


def test_a_lived_in_sheet_reads_the_same_and_is_not_out_of_date(book):
    book.paste(paper())
    routes = book.sheet("Routes")
    book.cell("Routes!A3:A5").clearContents(7)
    book.merge("Routes!A2:A5")
    routes.Rows.insertByIndex(0, 2)
    book["Routes!A1"] = "=NOW()"
    book.format("Routes!A1", "yyyy-mm-dd")
    routes.Rows.getByIndex(9).IsVisible = False
    book.format(book.setting("Holding cost"), "[$$-409]#,##0.00")
    book["Ships!D2"] = "=72.57001"
    book.format("Ships!D2", "[$$-409]#,##0.00")
    book.rename("Ships", "KAPAL")
    book.click("Optimize")
    assert book.total == approx(paper().plan().costs.total, abs=0.01)
    assert book.warning == "" and "Row 1 was skipped as a title" in book.text("Problems")


def test_formats_that_change_too_often_to_read_give_a_warning(book, monkeypatch):
    monkeypatch.setattr(appearance, "MAX_QUESTIONS", 20)
    for leg in range(1, 28, 2):
        book.format(book.place("Routes", leg, "Distance"), "0.000")
    buttons.optimize()
    assert "Routes | The formatting changes so often" in book.text("Problems")


def test_a_row_far_below_the_table_is_still_read(book):
    book["Ships!A90000"], book["Ships!B90000"] = "Ship 6", 100
    buttons.optimize()
    assert "Ships!D90000" in book.text("Problems")


def test_export_never_overwrites_and_names_no_folder_in_full(book):
    buttons.export()
    buttons.export()
    folder = book.path.parent
    _, second = sorted(folder.glob("TollLaut-plan*.xlsx"), key=lambda path: path.stat().st_mtime)
    assert second.name in book.status and str(folder) not in book.status


def test_a_report_shows_every_figure_and_chart_with_macros_off(open_book, capsys):
    run(capsys, "analyze", example("operations").save())
    report = open_book(Path("book-plan.xlsx"))
    front = report.names[0]
    saved = report.text(front)
    report.document.calculateAll()
    assert report.text(front) == saved and report.warning == "" and not report.error_cells()
    assert sum(map(sum, report.chart(front, "costs"))) == approx(report.total)
    assert len(report.chart("Comparison", "bought")) == 2
    assert len(report.chart("What-ifs", "prices")[0]) == 7


def test_the_workbook_keeps_working_after_libreoffice_saves_it(open_book):
    book = open_book()
    book[book.makassar] = 1200
    buttons.optimize()
    again = open_book(book.save_as("saved.xlsm"))
    again.document.calculateAll()
    assert again.warning == "" and solve(read_case("saved.xlsm")).costs.total == usd(again.total)
    again[again.makassar] = 1400
    buttons.optimize()
    assert "rose by USD 30,183" in again.text("Dashboard") and not again.alerts


def test_a_workbook_made_without_a_plan_gets_one_from_the_button(open_book, capsys):
    run(capsys, "new", "mine.xlsm", "--from", paper().put("Routes", "E18", 400).save())
    book = open_book(Path("mine.xlsm"))
    book.document.calculateAll()
    assert "No plan" in book.status and not book.error_cells() and not book.is_visible("Costs")
    book[book.place("Routes", 17, "Load")] = 254
    buttons.analyze()
    assert book.total == usd(PAPER_USD) and len(book.chart("Dashboard", "costs")[0]) == 5
    assert book.is_visible("Costs") and book.is_visible("Why")


def test_a_workbook_of_format_1_still_works(open_book):
    book = open_book(ROOT / "tests/data/format-1.xlsm")
    book["Ports!B4"] = 1200
    book.click("Analyze")
    assert book["Dashboard!B7"] == book.total == usd(CHEAP_MAKASSAR_USD) and book.warning == ""
    assert "fell by USD 30,183" in book.text("Dashboard") and not book.error_cells()
    assert book.names.index("Risk") == book.names.index("Why") - 1 and book.has_highlights("Risk")
    assert book.text("Changes").count("Input |") == 1  # no new setting passes for an edit


def test_a_workbook_of_a_newer_format_is_not_touched(book):
    book["xlsolver!B2"], status = FORMAT_VERSION + 1, book.status
    buttons.optimize()
    assert "newer xlsolver" in book.alerts[0] and book.status == status


def test_only_the_blocks_that_changed_are_written(book, monkeypatch):
    buttons.optimize()
    written, write = [], OwnSheet._write_block
    monkeypatch.setattr(
        OwnSheet, "_write_block", lambda s, b: written.append((s.name, b.top)) or write(s, b)
    )
    book[book.makassar] = 1200
    buttons.optimize()
    tables = {name for name, top in written if top > 2}
    assert {"Bunkering", "Costs"} <= tables and "Speed" not in tables


def test_the_number_of_calls_does_not_grow_with_the_rows(book, monkeypatch):
    monkeypatch.setattr("xlsolver.optimize.solvers.clock.PROGRESS_EVERY_S", math.inf)
    calls = []
    for network in (NET_40.copy().first_routes(4), NET_40.copy().first_routes(39)):
        book.paste(network)
        for name in network:
            book.format(f"{name}!A1:P999", "General")
        for _ in range(2):
            buttons.optimize()
        calls.append(xlwings_calls(buttons.optimize))
    assert 0 < calls[1] <= calls[0]


def test_doctor_sees_a_number_format_that_was_misread(book):
    book["Costs!J6"] = 1_035_968.1
    assert "'1,035,968'" in trial_run._display(book.xw)
    book.format("Costs!J6", "0.000")  # what #,##0 means where the comma is the decimal mark
    with pytest.raises(Exception, match="should be like"):
        trial_run._display(book.xw)


def test_the_macro_tells_a_forbidden_program_from_a_missing_add_in(desktop):
    document = office.load(desktop, Path(shutil.copy(SHIPPED, "macros.xlsm")), macros=True)
    try:
        explain = OpenBook(document).xw.macro("Explanation")
        assert "Defender" in explain(70.0, "Permission denied")
        assert "Solve a workbook" in explain(70.0, "") and "add-in" not in explain(70.0, "")
        assert "add-in is missing" in explain(1004.0, "Cannot run the macro")
    finally:
        document.close(True)


def test_the_engine_has_excels_quirks(book):
    cells = book.xw.sheets["About"].range("E1:J1")
    cells.raw_value = [["007", "1-2", "=NA()", "'007", "TRUE", 0.123456]]
    book.format("About!J1", "[$$-409]#,##0.00")
    [(number, date, error, text, flag, money)] = cells.raw_value
    assert (number, error, text, money) == (7.0, -2146826246, "007", Decimal("0.1235"))
    assert date == datetime.datetime(datetime.date.today().year, 1, 2) and flag is True
