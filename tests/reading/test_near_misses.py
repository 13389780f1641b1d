"""Layouts that could give a wrong plan without any one cell being wrong."""

import datetime

import pytest

from tests.reading.test_accepted import assert_same
from tests.reading.test_files import refusal, saved
from tests.support.books import paper
from xlsolver.reading.reader import read
from xlsolver.reading.xlsx_file import read_grids

PRICE = "Bunker price (USD/MT)"
SCENARIO = ["Scenario", "Change", "Applies to", "Value"]


def below(sheet, *rows, book=None):
    book = book or paper()
    book[sheet] += map(list, rows)
    return book


def numbered_speeds(*rows):
    book = paper().named_once("Speeds")
    book["Speeds"] = [[number or "No", *row] for number, row in enumerate(book["Speeds"])]
    return below("Speeds", *rows, book=book)


def with_header_row(sheet, at, *cells):
    book = paper()
    book[sheet].insert(at, list(cells))
    return book


def route_5_moved_right(first_row, header):
    book = paper()
    legs = book["Routes"][:1] * header + book["Routes"][22:]
    book["Routes"][22:] = [[] for _ in legs]
    for row, leg in zip(book["Routes"][first_row:], legs, strict=False):
        row += [None] * (6 - len(row)) + leg
    return book


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (paper().rename("Route 5", "Route 1"), "Routes!A23: Route 1 is listed twice"),
        (route_5_moved_right(2, header=True), "Routes!G3: A second Routes table starts here"),
        (numbered_speeds([], ["Minimum", None, 6.4, 0.282]), "Speeds!B18: Ship is missing"),
        (numbered_speeds(["Terendah", None, 6.4, 0.282]), "Speeds!B17: Ship is missing"),
        (
            with_header_row("Routes", 0, None, None, None, "(mi)").put("Routes", "D2", "Jarak"),
            "Routes!D1: The unit 'mi'",
        ),
        (
            with_header_row("Ships", 1, None, "TEU", "ton", "USD/hari"),
            "Ships!D2: The unit 'USD/hari' disagrees with 'USD/h', which Ships!D1 gives",
        ),
        (
            paper().set("Ports", "Satuan", "USD/kL"),
            "Ports!C2: The unit 'USD/kL'",
        ),
        (paper().set("Ports", PRICE, lambda price: price and price * 11), "If they are in rupiah"),
        (
            paper().sheet("Scenarios", [*SCENARIO[:3], "Nilai (Rp/L)"]),
            "Scenarios!D1: The unit 'Rp/L'",
        ),
        (
            paper().sheet("Services", ["Route", "Ship"], [], ["Rute 2", "Kapal 1"]),
            "no route 'Rute 2'",
        ),
        (
            below("Routes", [], ["Route 6", "Ambon", "Sorong"]),
            "Routes!B30: There is no port 'Ambon'",
        ),
        (
            paper().set("Settings", "Unit", "hari", "Port service time (h)"),
            "Settings!C10: The unit 'hari' disagrees with 'h'",
        ),
        (below("Settings", [None, "segment"]), "This value has no setting"),
    ],
)
def test_refused(book, message):
    assert message in "\n".join(book.errors())


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (
            paper().named_once("Routes").put("Routes", "A18", None),
            "Routes!A18: Route 3 is back at Tanjung Perak",
        ),
        (
            route_5_moved_right(22, header=False),
            "Routes!G23: This row looks like data, but it is outside",
        ),
        (paper().set("Routes", "Harga", 450), "Routes!F1: This column was read as Bunker price"),
        (paper().set("Ships", "Jumlah", 476), "Ships!E1: This column was read as Count"),
        (
            paper().setting("Minimum reserve (MT)", 0.1),
            "Minimum reserve (MT) is 0.1, which is unusual",
        ),
        (paper().sheet("Price steps", ["Price change"], [3]), "is 300%, which is unusual. For 3%"),
        (
            paper().sheet("Scenarios", SCENARIO, ["a", "Prices change", None, 3]),
            "Scenarios!D2: The change is 300%",
        ),
        (
            paper().sheet("Scenarios", SCENARIO, ["a", "Port price", "Tual", 15_000]),
            "is 15,000, which is unusual",
        ),
        (
            paper().sheet("Scenarios", SCENARIO, ["a", "Setting", "Delay penalty", "10%"]),
            "is 0.1, which is unusual",
        ),
        (
            paper().put("Ports", "B7", None).put("Ports", "C7", "1328.00"),
            "Ports!C1: This column holds values",
        ),
        (
            paper().put("Settings", "B2", None).put("Settings", "C2", "segment"),
            "Settings!C1: This column holds",
        ),
        (paper().set("Ports", "Jual BBM", "-", "Tanjung Uban"), "Ports!C7: A dash counts as blank"),
        (paper().set("Ports", "Draft (m)", 3), "If it is meant as 'Maximum draft (m)'"),
        (paper().set("Ports", "Fee (USD)", 500), "If it is meant as 'Bunkering fee (USD)'"),
        (paper().set("Routes", "Kapal", "Ship 1"), "give Ship on Services"),
    ],
)
def test_warned_of(book, message):
    assert message in "\n".join(book.problems("warning"))


def subtotals():
    book = paper()
    book["Routes"].insert(5, [None, None, None, 2262.0, 300])
    return below("Routes", [None, None, None, 2212.7], book=book)


@pytest.mark.parametrize(
    "book",
    [
        paper().named_once("Speeds").set("Speeds", "Keterangan", "Kecepatan rata-rata"),
        numbered_speeds(["Rerata", None, 8.73, 0.63]),
        subtotals(),
        below("Ships", ["J U M L A H", 915], ["Jml.", 915], ["Rata2", 183]),
        below(
            "Ships", ["Catatan:"], [1, "Data per Januari 2026"], [2, "Belum termasuk kapal sewa"]
        ),
        below("Ports", ["Catatan: kurs", 16_250], ["Diperbarui:", 46_000]),
        with_header_row("Routes", 1, "Route", "From", "To", "(mil laut)", "TEU"),
        with_header_row("Routes", 1, "(1)", "(2)", "(3)", "(4)", "(5)"),
        with_header_row("Routes", 1, None, "Asal", "Tujuan", "(NM)")
        .put("Routes", "B1", "Pelabuhan")
        .put("Routes", "C1", None),
        with_header_row("Ports", 1, -1, -2),
        with_header_row("Ports", 1, None, "$"),
        paper().set("Ports", "Satuan", "USD/ton"),
    ],
)
def test_read_like_the_clean_workbook(book):
    assert_same(book)
    assert not book.warnings()


def test_a_unit_under_the_header_converts():
    book = with_header_row("Ports", 1, None, "USD/kL").put("Ports", "B1", "Harga")
    assert book.case().ports[0].price_usd_mt == pytest.approx(1328 / 0.85)


def test_merged_cargo_would_count_twice():
    cargo = [["Route 1", "Makassar", "Tahuna", 60], ["Route 1", "Makassar", "Nunukan"]]
    workbook = paper().sheet("Demand", ["Route", "Origin", "Destination", "TEU"], *cargo).workbook()
    workbook["Demand"].merge_cells("D2:D3")
    assert "Demand!D3: TEU is merged" in refusal(saved(workbook))


def test_dates_in_a_planners_own_column_are_kept():
    path = paper().set("Ships", "Survey", datetime.date(2027, 3, 1)).save()
    assert read(read_grids(path)).own_columns["Ships"] == [("Survey", ["2027-03-01"] * 5)]
