"""What the buttons do to an open workbook, through xlwings and the LibreOffice engine."""

import datetime
import math
from decimal import Decimal
from pathlib import Path

import pytest
from pytest import approx

from benchmarks.click import xlwings_calls
from tests.support.books import PAPER_USD, Book, example, paper, run, usd
from tests.support.tools import ROOT
from xlsolver import read_case, solve
from xlsolver.excel import buttons, writer
from xlsolver.optimize.planner import Planner

pytestmark = pytest.mark.needs("libreoffice")
MAKASSAR, CHEAP_MAKASSAR_USD = "Ports!B4", 1_035_968
NET_40 = Book.from_folder(ROOT / "tests/data/net-40")
RESULT_SHEETS = ("Deployment", "Speed", "Bunkering", "Costs")


def assert_failed_with(book, message):
    assert message in book.text("Problems") and "Traceback" not in book.text("Problems")
    assert book.total == usd(PAPER_USD)
    assert "OUT OF DATE" in book.warning and "OUT OF DATE" in book["Costs!B3"]
    assert book.xw.app.screen_updating and book.xw.app.calculation == "automatic"
    assert book.xw.app.status_bar is False


def test_an_unsaved_formula_is_read_and_the_change_explained(book):
    book[MAKASSAR] = "=B2-128"
    buttons.optimize()
    assert book.total == book["Dashboard!B7"] == usd(CHEAP_MAKASSAR_USD)
    since = book.text("Dashboard")
    assert "The total fell by USD 30,183 a cycle (2.8%), from 1,066,152 to 1,035,968." in since
    assert "Makassar: Bunker price (USD/MT) changed from 1,400 to 1,200." in since
    assert "Route 1 buys 81.0 MT more at Makassar and 81.0 MT less at Tanjung Perak." in since
    assert [row[2] for row in book.rows("Run log")[5:7]] == ["Optimize", "Analyze"]
    assert not book.alerts and not book.error_cells()


def test_swapped_ships_and_changed_speeds_are_told_in_words(book):
    book["Settings!B20"] = 0.38
    buttons.optimize()
    assert "Tank fill limit changed from 100% to 38%" in book.text("Changes")
    assert "Route 1 takes Ship 3 instead of Ship 1." in book.text("Changes")
    book["Settings!B20"] = 1
    buttons.optimize()
    book["Settings!B13"] = 0
    buttons.optimize()
    assert "Route 3 slows from 6.9 to 6.4 kn on every leg." in book.text("Changes")
    buttons.optimize()
    assert "Nothing has changed." in book.text("Dashboard")


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (MAKASSAR, 1400.0001),
        (MAKASSAR, ""),
        ("Ports!B6", 1500),
        ("Ships!F2", 0),
        ("Routes!C3", "tahuna"),
        ("Routes!A900", "Route 6"),
        ("Ships!M1", "Owner"),
        ("Settings!B3", "static"),
        ("Demand!D2", 5),
        ("Speeds!C2", "=NA()"),
    ],
)
def test_any_edit_shows_the_warning_by_formula_until_it_is_undone(book, place, value):
    book.document.calculateAll()
    before = book[place]
    assert book.warning == ""
    book[place] = value
    for shown in (book.warning, *(book[f"{name}!B3"] for name in (*RESULT_SHEETS, "Why"))):
        assert shown.startswith("OUT OF DATE")
    book[place] = before
    assert book.warning == book["Costs!B3"] == book["Why!B3"] == ""


def test_a_deleted_row_or_sheet_shows_the_warning_and_a_run_clears_it(book):
    book.sheet("Speeds").Rows.removeByIndex(3, 1)
    assert book.warning.startswith("OUT OF DATE")
    buttons.optimize()
    assert book.warning == ""
    book.document.Sheets.removeByName("Demand")
    book.document.calculateAll()
    assert book.warning.startswith("OUT OF DATE")
    buttons.optimize()
    assert book.warning == "" and book.total == usd(PAPER_USD)


def test_analysis_is_marked_old_until_analyze_runs(book):
    book[MAKASSAR] = 1200
    buttons.optimize()
    assert book.warning == "" and "Click Analyze" in book["Comparison!B3"]
    assert "199,198" not in book.text("Dashboard")
    book["Price steps!A2"] = -0.75
    buttons.analyze()
    assert book["Comparison!B3"] == "" and "This plan saves" in book.text("Dashboard")
    assert "-75%" in book.text("Sensitivity")
    assert book.chart("Sensitivity", 0)[0][3] == usd(CHEAP_MAKASSAR_USD)


def test_from_5_routes_to_40_and_back_to_3(book):
    book.document.Sheets.insertNewByName("Mine", 0)
    book["Mine!A1"], book["Mine!A2"] = "=$Costs.J6/1000", "=$Deployment.C6"
    book.paste(NET_40)
    buttons.analyze()
    assert book["Mine!A1"] == approx(8_682.548, abs=0.002)
    assert [len(series) for series in book.chart("Dashboard", 0)] == [40] * 4
    book["Dashboard!K10"] = "Route 40"

    book.paste(paper().first_routes(3))
    buttons.analyze()
    assert (book["Mine!A1"], book["Mine!A2"]) == (approx(book.total / 1000), "Ship 1")
    assert [len(series) for series in book.chart("Dashboard", 0)] == [3] * 4
    assert [len(series) for series in book.chart("Comparison", 0)] == [3] * 2
    assert book["Dashboard!K10"] == "Route 1"
    for name in (*RESULT_SHEETS, "Sensitivity", "Why", "xlsolver fuel", "xlsolver inputs"):
        assert "Route 4" not in str(book.rows(name)) and "Hub" not in str(book.rows(name))
    assert book.warning == "" and not book.error_cells()


def test_the_drop_down_moves_the_fuel_chart_without_macros(book):
    book["Dashboard!K10"] = "Route 5"
    aboard, reserve, static, purchases = book.chart("Dashboard", 1)
    assert aboard[:3] == approx([6.2, 188.85, 156.34], abs=0.01) and aboard[-1] == approx(
        17.13, abs=0.01
    )
    assert reserve[:2] == approx([6.5, 102.8], abs=0.05)
    assert set(static) == {62} and set(purchases) == {aboard[1]}
    assert book["Dashboard!H26"].startswith("Ship 5 on Route 5")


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


def test_bad_input_is_listed_with_links_and_the_last_results_stay(book):
    book[MAKASSAR], book["Routes!D3"] = "=1/0", "far"
    buttons.optimize()
    assert_failed_with(book, "Ports!B4 | Bunker price (USD/MT) is an error (#DIV/0!)")
    assert "see 2 errors on Problems" in book.status
    assert book.cell("Problems!C7").Formula == """=HYPERLINK("#'Routes'!D3";"Routes!D3")"""
    assert book.document.CurrentController.ActiveSheet.Name == "Problems"
    book[MAKASSAR], book["Routes!D3"] = 1400, 639.6
    buttons.optimize()
    assert book.warning == "" and "Error" not in book.text("Problems")


def test_no_plan_is_explained(book):
    book["Routes!E18"] = 400
    buttons.analyze()
    assert_failed_with(book, "Route 4 carries 400 TEU from Tanjung Perak")


def test_a_fault_of_ours_is_no_traceback(book, monkeypatch):
    monkeypatch.setattr(Planner, "solve", lambda *_, **__: 1 / 0)
    buttons.optimize()
    assert_failed_with(book, "unexpected fault (ZeroDivisionError")


def test_a_fault_while_writing_restores_excel_and_marks_the_results(book, monkeypatch):
    write_page = writer._write_page
    monkeypatch.setattr(
        writer, "_write_page", lambda p, t: 1 / 0 if p.name == "Speed" else write_page(p, t)
    )
    buttons.optimize()
    assert_failed_with(book, "unexpected fault")


def test_manual_calculation_is_brought_up_to_date_and_kept(book):
    book[MAKASSAR], book["Ports!K30"] = "=K30", 1400
    book.xw.app.calculation = "manual"
    book["Ports!K30"] = 1200
    buttons.optimize()
    assert book["Dashboard!B7"] == usd(CHEAP_MAKASSAR_USD) and book.xw.app.calculation == "manual"


def test_a_protected_result_sheet_stops_the_run_before_any_sheet_changes(book):
    book.sheet("Costs").protect("")
    book[MAKASSAR], bunkering = 1200, book.rows("Bunkering")[4:]
    buttons.optimize()
    assert_failed_with(book, "The sheet Costs is protected")
    assert book.rows("Bunkering")[4:] == bunkering


def test_when_even_problems_is_protected_a_message_box_says_so(book):
    book.sheet("Problems").protect("")
    book[MAKASSAR] = "cheap"
    buttons.optimize()
    [alert] = book.alerts
    assert "Problems is protected" in alert and "Ports!B4" in alert


def test_a_second_click_during_a_run_is_turned_away(book, monkeypatch):
    def solve_and_click_again(case, progress):
        buttons.analyze()
        return solve(case)

    monkeypatch.setattr(buttons, "solve", solve_and_click_again)
    book[MAKASSAR] = 1200
    buttons.optimize()
    assert ["already running" in alert for alert in book.alerts] == [True]
    assert book.total == usd(CHEAP_MAKASSAR_USD)


def test_a_planners_own_sheet_with_a_result_name_is_left_alone(book):
    book.sheet("Costs").Name = "Costs in May"
    book.document.Sheets.insertNewByName("COSTS", 0)
    book["COSTS!B6"], book[MAKASSAR] = "mine", 1200
    for _ in range(2):
        buttons.optimize()
    assert book.text("COSTS").strip() == "mine" and book["Costs in May!J6"] == usd(PAPER_USD)
    assert book["Costs (xlsolver)!J6"] == usd(CHEAP_MAKASSAR_USD)
    assert book.cell("Costs (xlsolver)!J6").String == "1,035,968"


def test_names_stay_text(book):
    names = {
        "Route 1": "=1+1",
        "Route 2": "1-2",
        "Route 3": "007",
        "Ship 1": "TRUE",
        "Ship 2": "'s",
    }
    renamed = paper()
    for old, new in names.items():
        renamed.rename(old, new)
    book.paste(renamed)
    buttons.optimize()
    assert [row[1:3] for row in book.rows("Costs")[6:9]] == [
        ("=1+1", "TRUE"),
        ("1-2", "'s"),
        ("007", "Ship 3"),
    ]
    assert book["Dashboard!K10"] == "=1+1" and book.warning == ""


def test_a_lived_in_sheet_reads_the_same_and_is_not_out_of_date(book):
    routes, formats = book.sheet("Routes"), book.xw.impl
    book.cell("Routes!A3:A5").clearContents(7)
    book.cell("Routes!A2:A5").merge(True)
    book["Ports!B3"] = ""
    book.cell("Ports!B2:B3").merge(True)
    routes.Rows.insertByIndex(0, 2)
    book["Routes!A1"] = "=NOW()"
    routes.Rows.getByIndex(9).IsVisible = False
    book.cell("Settings!B14").NumberFormat = formats.formats.key("[$$-409]#,##0.00")
    book["Ships!D2"] = "=72.57001"
    book.cell("Ships!D2").NumberFormat = formats.formats.key("[$$-409]#,##0.00")
    book.sheet("Ships").Name = "KAPAL"
    buttons.optimize()
    assert book.total == approx(paper().plan().costs.total, abs=0.01)
    assert book.warning == "" and "Row 1 was skipped as a title" in book.text("Problems")


def test_a_row_far_below_the_table_is_still_read(book):
    book["Ships!A90000"], book["Ships!B90000"] = "Ship 6", 100
    buttons.optimize()
    assert "Ships!D90000" in book.text("Problems")


def test_export_writes_the_full_report_and_never_overwrites(book, capsys):
    book[MAKASSAR] = 1200
    buttons.export()
    buttons.export()
    folder = Path(book.xw.fullname).parent
    first, second = sorted(
        folder.glob("TollLaut-plan*.xlsx"), key=lambda path: path.stat().st_mtime
    )
    assert second.name in book.status and str(folder) not in book.status
    assert book.total == solve(read_case(first)).costs.total == usd(CHEAP_MAKASSAR_USD)
    assert "changed from 1,400 to 1,200" in book.text("Dashboard")


def test_a_report_shows_every_figure_and_chart_with_macros_off(open_book, capsys):
    run(capsys, "analyze", example("operations").save())
    report = open_book(Path("book-plan.xlsx"))
    saved = report.text("Dashboard")
    report.document.calculateAll()
    assert report.text("Dashboard") == saved and report.warning == "" and not report.error_cells()
    assert sum(map(sum, report.chart("Dashboard", 0))) == approx(report.total)
    assert len(report.chart("Comparison", 0)) == 2 and len(report.chart("Sensitivity", 0)[0]) == 7


def test_the_workbook_keeps_working_after_libreoffice_saves_it(open_book):
    book = open_book()
    book[MAKASSAR] = 1200
    buttons.optimize()
    again = open_book(book.save_as("saved.xlsm"))
    again.document.calculateAll()
    assert again.warning == "" and solve(read_case("saved.xlsm")).costs.total == usd(again.total)
    again[MAKASSAR] = 1400
    buttons.optimize()
    assert "rose by USD 30,183" in again.text("Dashboard") and not again.alerts


def test_a_workbook_made_without_a_plan_gets_one_from_the_button(open_book, capsys):
    run(capsys, "new", "mine.xlsm", "--from", paper().put("Routes", "E18", 400).save())
    book = open_book(Path("mine.xlsm"))
    book.document.calculateAll()
    assert "No plan" in book.status and not book.error_cells()
    book["Routes!E18"] = 254
    buttons.analyze()
    assert book.total == usd(PAPER_USD) and len(book.chart("Dashboard", 0)[0]) == 5


def test_a_workbook_of_format_1_still_works(open_book):
    book = open_book(ROOT / "tests/data/format-1.xlsm")
    book[MAKASSAR] = 1200
    buttons.analyze()
    assert book["Dashboard!B7"] == usd(CHEAP_MAKASSAR_USD) and book.warning == ""
    assert "fell by USD 30,183" in book.text("Dashboard") and not book.error_cells()


def test_a_workbook_of_a_newer_format_is_not_touched(book):
    book["xlsolver!B2"], status = 2, book.status
    buttons.optimize()
    assert "newer xlsolver" in book.alerts[0] and book.status == status


def test_the_number_of_calls_does_not_grow_with_the_rows(book, monkeypatch):
    monkeypatch.setattr("xlsolver.optimize.solvers.clock.PROGRESS_EVERY_S", math.inf)
    calls = []
    for network in (NET_40.copy().first_routes(4), NET_40.copy().first_routes(39)):
        book.paste(network)
        for _ in range(2):
            buttons.optimize()
        calls.append(xlwings_calls(buttons.optimize))
    assert 0 < calls[1] <= calls[0]


def test_the_engine_has_excels_quirks(book):
    cells = book.xw.sheets["About"].range("E1:J1")
    cells.raw_value = [["007", "1-2", "=NA()", "'007", "TRUE", 0.123456]]
    book.cell("About!J1").NumberFormat = book.xw.impl.formats.key("[$$-409]#,##0.00")
    [(number, date, error, text, flag, money)] = cells.raw_value
    assert (number, error, text, money) == (7.0, -2146826246, "007", Decimal("0.1235"))
    assert date == datetime.datetime(datetime.date.today().year, 1, 2) and flag is True
