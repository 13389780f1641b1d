"""Saved workbooks keep working from their own buttons. The two files here are never rebuilt."""

import re
import zipfile

import openpyxl
import pytest

from tests.support.books import PAPER_USD, usd
from tests.support.reports import triangle
from tests.support.tools import ROOT, SHIPPED
from tests.workbook.sheets_of import in_rupiah
from xlsolver.report.sheets import dashboard_data, format_1

FORMAT_1, FORMAT_2 = (ROOT / f"tests/data/format-{number}.xlsm" for number in (1, 2))
CHEAP_MAKASSAR_USD = 1_035_968
TRIANGLE_WEEK_USD, TRIANGLE_IDLE_USD = 35_873.6, 1_680
pytestmark = pytest.mark.slow
in_libreoffice = pytest.mark.needs("libreoffice")


def unnamed_chart(book, sheet, number):
    """The values of a format-1 chart, which has no name to be found by."""
    charts = [shape for shape in book.sheet(sheet).DrawPage if hasattr(shape, "PersistName")]
    charts[number].Name = f"xlsolver {number}"
    return book.chart(sheet, number)


def links(book):
    return {cell for row in book.rows("Dashboard")[3:5] for cell in row if cell}


def with_the_triangle(book):
    inputs = in_rupiah(triangle()).sheet("Scenarios", ["Scenario", "Change"])
    book.paste(inputs)
    book.click("Analyze")
    assert book.total == pytest.approx(TRIANGLE_WEEK_USD * 16_000) and not book.error_cells()
    return book


@pytest.mark.parametrize(
    ("path", "keys"), [(FORMAT_1, format_1.KEYS), (FORMAT_2, dashboard_data.KEYS)]
)
def test_no_fact_has_moved(path, keys):
    state = openpyxl.load_workbook(path, read_only=True)["xlsolver"]
    saved = tuple(key for [key] in state.iter_rows(2, None, 1, 1, values_only=True))
    assert keys[: len(saved)] == saved


def test_no_chart_of_format_2_has_moved_its_data():
    def ranges(path):
        with zipfile.ZipFile(path) as archive:
            charts = (archive.read(n) for n in archive.namelist() if "xl/charts/chart" in n)
            return {tuple(re.findall(rb"<c:f>(.*?)</c:f>", xml)) for xml in charts}

    assert ranges(FORMAT_2) and ranges(FORMAT_2) <= ranges(SHIPPED)


@in_libreoffice
def test_format_2_shows_the_loop_on_the_sheet_being_edited(open_book):
    book = open_book(FORMAT_2)
    book.go_to("Ports")
    assert book.total == usd(PAPER_USD) and book.warning == ""
    book[book.makassar] = 1200
    assert book.warning.startswith("OUT OF DATE") and book["Dashboard!B3"] == book.warning
    book.click("Optimize")
    assert book.shown("Ports!B1") == "Total cost USD 1,035,968 per cycle, down by USD 30,183."
    assert (book.total, book.active, book.warning) == (usd(CHEAP_MAKASSAR_USD), "Ports", "")
    assert "Makassar (81.0)" in book.text("Dashboard") and not book.error_cells()
    assert sum(map(sum, book.chart("Dashboard", "costs"))) == usd(CHEAP_MAKASSAR_USD)
    assert book["xlsolver!B2"] == 2

    book[book.makassar] = "a lot"
    book.click("Optimize")
    assert book.shown("Ports!B1").startswith("No plan at")


@in_libreoffice
def test_format_2_follows_a_new_network_currency_and_schedule(open_book):
    book = open_book(FORMAT_2)
    map_rows = book.document.NamedRanges.getByName("xlsolver_map").ReferredCells.Rows
    assert map_rows.IsVisible and "Budget" not in links(book)
    with_the_triangle(book)
    assert not map_rows.IsVisible and "Budget" in links(book)
    assert links(book) == {name for name in book.names[1:] if book.is_visible(name)}
    assert sum(map(sum, book.chart("Dashboard", "costs"))) == pytest.approx(
        TRIANGLE_WEEK_USD * 0.016
    )
    assert book["xlsolver costs!B2"] == "Rp million per week"
    aboard_kl = book.chart("Dashboard", "fuel chart")[0]
    assert aboard_kl[1] - aboard_kl[0] == pytest.approx(57 / 0.8)


@in_libreoffice
def test_format_1_stays_true_to_its_fixed_axis_titles_and_number_formats(open_book):
    book = with_the_triangle(open_book(FORMAT_1))
    assert book["xlsolver!B2"] == 1 and not any(n.startswith("xlsolver co") for n in book.names)
    assert book["Dashboard!B6"] == "Total cost, Rp million per week"
    assert book["Dashboard!B7"] == pytest.approx(TRIANGLE_WEEK_USD * 0.016)
    assert book["Dashboard!D6"] == "Fuel bought, kL per week"
    assert book["Dashboard!D7"] == pytest.approx(0.7 * 57 / 0.8)
    assert book["Dashboard!B10"] == "Cost by route (USD per week; Operating has port dues)"
    costs_usd, [aboard_mt, *_] = (
        unnamed_chart(book, "Dashboard", 0),
        unnamed_chart(book, "Dashboard", 1),
    )
    assert sum(map(sum, costs_usd)) == pytest.approx(TRIANGLE_WEEK_USD - TRIANGLE_IDLE_USD)
    assert aboard_mt[1] - aboard_mt[0] == pytest.approx(57)
    assert unnamed_chart(book, "Comparison", 0)[1] == [pytest.approx(0.7 * 57)]
    assert unnamed_chart(book, "Sensitivity", 0)[0][0] == pytest.approx(TRIANGLE_WEEK_USD)
    assert "Risk of running short of fuel" in book.text("Dashboard")
