"""What a workbook remembers, and what it says has changed."""

from datetime import datetime

import openpyxl
import pytest

from tests.support.books import PAPER_USD, example, paper
from tests.support.tools import ROOT
from xlsolver.report.history import MEMORY_SHEET, History
from xlsolver.report.sheets.run_log_sheet import RUN_LOG

PRICE = "Bunker price (USD/MT)"


def after(history, book):
    """Through the cells, as a click stores it and the next one reads it."""
    history = history.after(book.plan(), "Optimize", datetime(2026, 1, 1), None)
    return History.from_cells(row[0] for row in history.page().blocks[0].rows)


def edits(history):
    return [text for kind, text in history.changes if kind == "Input"]


@pytest.fixture(scope="module")
def released():
    book = openpyxl.load_workbook(ROOT / "tests/data/format-1.xlsm", read_only=True)
    rows = book[MEMORY_SHEET].iter_rows(min_row=2, values_only=True)
    history = History.from_cells([row[0] for row in rows])
    book.close()
    assert history.inputs and history.analysed
    return history


def in_rupiah(rate):
    book = paper().set("Ports", PRICE, lambda usd: usd and usd * 16_000)
    book.rename(PRICE, "Bunker price (Rp/MT)")
    return book.setting("Exchange rate (IDR/USD)", rate).setting("Currency", "IDR")


def test_settings_added_since_format_1_are_no_edits_and_leave_its_analysis_current(released):
    history = after(released, example("paper"))
    assert (history.headline, history.changes) == ("Nothing has changed.", ())
    assert history.analysis_is_current and history.saving == released.saving


def test_real_edits_since_format_1_are_all_named(released):
    book = example("paper").set("Ports", PRICE, 1_200, "Makassar").setting("Sea margin", 0.01)
    book.set("Ports", "Port dues (USD)", 50, "Tual").set("Ports", "Bunkering", "no", "Dobo")
    book["Speeds"].pop(1)
    book["Price steps"].append([0.3])
    history = after(released, book)
    assert sorted(edits(history)) == [
        "Added to Price steps: 1 row (30%).",
        "Dobo: Bunkering changed from yes to no.",
        "Makassar: Bunker price (USD/MT) changed from 1,400 to 1,200.",
        "Removed from Speeds: 1 row (Ship 1 at 7.3 kn).",
        "Settings: Sea margin changed from 0% to 1%.",
        "Tual: Port dues (USD) changed from blank to 50.",
    ]
    assert not history.analysis_is_current


def test_undoing_an_edit_makes_the_analysis_current_again(released):
    edited = after(released, example("paper").set("Ports", PRICE, 1_200, "Makassar"))
    assert not edited.analysis_is_current and after(edited, example("paper")).analysis_is_current


def test_a_setting_that_a_later_release_adds_is_no_edit():
    history = after(History(), paper())
    [settings] = history.records["settings"].values()
    del settings["operating_days"], settings["currency"]
    assert after(history, paper()).headline == "Nothing has changed."


def test_a_new_exchange_rate_is_one_edit_and_each_run_keeps_its_own_rupiah():
    history = after(after(History(), in_rupiah(16_000)), in_rupiah(20_000))
    assert edits(history) == ["Settings: Exchange rate (IDR/USD) changed from 16,000 to 20,000."]
    # Fuel costs the same rupiah and fewer dollars; the rest costs the same dollars and more rupiah.
    assert history.log[0].total_usd < history.log[1].total_usd
    assert history.headline.startswith("The total rose by Rp ")
    assert "from Rp 17.06 billion to" in history.headline
    now, then = (row.entries for row in RUN_LOG.describe(history).tables[0].rows)
    assert then[2] * 20_000 == pytest.approx(PAPER_USD * 16_000, rel=1e-5)
    assert now[4] == pytest.approx(now[2] - then[2], abs=0.01)


def test_an_edit_is_told_in_the_unit_it_was_typed_in():
    book = in_rupiah(16_000).set("Ports", "Bunker price (Rp/MT)", 19e6, "Makassar")
    assert edits(after(after(History(), in_rupiah(16_000)), book)) == [
        "Makassar: Bunker price (Rp/MT) changed from 22,400,000 to 19,000,000."
    ]
