"""What was not used is said, and one cause gets one message."""

import pytest
from openpyxl.styles import Font

from tests.reading.test_files import refusal, saved
from tests.reading.test_units import from_file
from tests.support.books import paper, usd
from xlsolver import InputError

PRICE = "Bunker price (USD/MT)"


def said(problems):
    return [str(problem) for problem in problems if "The map disagrees" not in problem.what]


def test_one_note_lists_a_sheets_other_columns():
    book = (
        paper()
        .set("Ships", "No", 1)
        .set("Ships", "Jenis kapal", "Feeder")
        .set("Ships", "Flag", "ID")
    )
    assert book.problems("note") == [
        "Ships!E1: The columns 'No', 'Jenis kapal' and 'Flag' are ignored."
    ]
    [warning] = book.set("Ships", "Status", "Docking").warnings()
    assert warning.startswith("Ships!H1: The columns 'No', 'Jenis kapal', 'Flag' and 'Status' are")
    assert not book.problems("note")


@pytest.mark.parametrize(
    ("sheet", "heading", "advice"),
    [
        ("Routes", "Lama sandar (jam)", "give Service time (h) on Ports"),
        ("Routes", "Voyages per year", "give Voyages per year on Services"),
        ("Ships", "Kecepatan (knot)", "give Speed (kn) on Speeds"),
        ("Ships", "Minimum reserve (MT)", "on Settings"),
        ("Ships", "Max draft (m)", "on Ports"),
        ("Ships", "Aktif?", "Count of 0"),
        ("Ships", "Biaya sewa", "If it should count"),
        ("Ports", "PNBP (Rp)", "If it should count"),
        ("Speeds", "AE (liter/jam)", "If it should count"),
        ("Ports", "Harga MFO", "Bunker price is read from the column at B1"),
        ("Ports", "Harga (Rp/L)", "Bunker price is read from the column at B1"),
        ("Ports", "Old price", "If it"),
        ("Ports", "Water depth", "Maximum draft"),
        ("Speeds", "Max speed", "If it should count"),
        ("Settings", "Nilai 2027", "Value is read from the column at B1"),
    ],
)
def test_a_column_that_looks_as_if_it_matters(sheet, heading, advice):
    book = paper().set(sheet, heading, 9)
    [warning] = book.warnings()
    assert f"The column '{heading}' is ignored" in warning and advice in warning
    assert book.case() == paper().case()


@pytest.mark.parametrize(
    "name", ["Trayek (2)", "Routes 2027", "Routes_2", "Route 6", "Copy of Ships", "Kapal sewa"]
)
def test_a_sheet_that_looks_like_more_of_an_input(name):
    [warning] = paper().sheet(name).sheet("Speed").sheet("Portsmouth").warnings()
    assert warning.startswith(f"{name}!A1: This sheet is ignored")


@pytest.mark.parametrize(
    ("sheet", "cells", "message"),
    [
        ("Ships", "A3:D3", "Ships!A3: This row is struck out"),
        ("Routes", "B4:B4", "Routes!B4: This row is struck out"),
        ("Ports", "B4:B4", "Ports!B4: This value is struck out, but it was used"),
        ("Settings", "B3:B3", "Settings!B3: This value is struck out"),
    ],
)
def test_struck_out(sheet, cells, message):
    workbook = paper().workbook()
    for cell in workbook[sheet][cells][0]:
        cell.font = Font(strike=True)
    workbook["Ports"]["B2"].font = Font(strike=False, bold=True)
    [warning] = said(from_file(workbook).problems)
    assert warning.startswith(message)


def test_a_status_in_the_note_of_a_ship():
    book = paper().set("Ships", "Keterangan", "Sedang docking", "Ship 2")
    assert book.warnings()[0].startswith("Ships!E3: A note does not take a ship out")
    assert not book.set("Ships", "Count", 0, "Ship 2").warnings()


def test_a_dash_as_a_count_and_blanks_beside_yes():
    [warning] = paper().set("Ships", "Jumlah kapal", "\u2013", "Ship 2").warnings()
    assert warning.startswith("Ships!E3: A dash counts as blank, so there is one such ship")
    book = paper().set("Ports", "Jual BBM", "Ada", lambda row: row[1] and row[0] != "Tual")
    [warning] = book.warnings()
    assert warning.startswith("Ports!C18: Other ports say yes here")
    book.put("Ports", "C18", "Tidak ada")
    assert not book.warnings() and not book.case().ports[16].bunkering


@pytest.mark.parametrize("zero", [0, "0", "0,00", "Tidak ada"])
def test_a_price_of_zero_means_that_none_is_sold(zero):
    book = paper().set("Ports", PRICE, lambda price: price or zero)
    [note] = book.problems("note")
    assert book.case() == paper().case() and note.startswith("Ports!B6: A price of 0 means")


def test_a_price_of_zero_on_a_call_overrides_the_ports():
    book = paper().set("Routes", PRICE, 0, lambda row: row[1] == "Tanjung Uban")
    assert "no fuel is sold on this call" in book.problems("note")[0]
    assert book.setting("Optimality gap", 0).plan().costs.total == usd(1_074_166)


@pytest.mark.parametrize(
    ("book", "sheet", "cells"),
    [
        (paper(), "Routes", "D19:D21"),
        (paper().set("Ships", "Count", 2), "Ships", "E2:E3"),
        (paper().set("Routes", "Time limit (h)", 200), "Routes", "F2:F5"),
    ],
)
def test_a_merged_amount_is_never_copied_down(book, sheet, cells):
    workbook = book.workbook()
    workbook[sheet].merge_cells(cells)
    [error] = refusal(saved(workbook)).splitlines()
    assert "is merged with the row above, and would count twice" in error


@pytest.mark.parametrize(
    "book",
    [
        paper().set("Ports", "Bunkering fee (EUR)", 500),
        paper().set("Ports", "Kuota (drum/tahun)", 50, "Tual"),
        paper().set("Ports", "Min lift", 10).put("Ports", "B1", "Harga (USD/gal)"),
        paper().set("Ports", PRICE, lambda price: price and price / 1000),
        paper().set("Ports", PRICE, lambda price: price and price * 11),
        paper().put("Ports", "B1", "Harga (Rp/L)").put("Ships", "D1", "Biaya operasi (Rp/jam)"),
        paper().put("Ports", "A2", "Tanjung Prak"),
        paper().put("Ships", "A2", "Shp 1"),
        paper().set("Routes", "Load (TEU)", None),
        paper().set("Ships", "Tank (MT)", "full"),
    ],
)
def test_one_fault_gets_one_message(book):
    with pytest.raises(InputError) as error:
        book.reading()
    assert len(said(error.value.problems)) == 1, said(error.value.problems)


@pytest.mark.parametrize(
    ("nm", "is_offered"), [(4, False), (2, False), (6.5, False), (1.2, True), (4.125, True)]
)
def test_only_a_distance_that_looks_pasted_is_offered_a_thousand_times_larger(nm, is_offered):
    [warning] = paper().put("Routes", "D8", nm).warnings()
    assert ("Did you mean" in warning) == is_offered


def test_warnings_with_one_cause_are_one_message_that_names_every_cell():
    book = paper().put("Routes", "D8", 5).put("Routes", "D9", 6).put("Routes", "D10", 7)
    [warning] = book.warnings()
    assert warning.startswith("Routes!D8: ") and warning.endswith("Routes!D9 and Routes!D10 too.")


def test_what_a_copy_of_the_inputs_would_lose():
    book = paper().set("Settings", "Agreed by", "Ani").set("Ships", "Flag", "ID")
    book["Ports"].insert(0, ["Prices of May"])
    assert [str(note) for note in book.reading().losses] == [
        "Ports!A1: Titles, totals and notes are not kept. See row 1.",
        "Settings!C1: This column is not kept.",
    ]


def test_an_unknown_word_in_brackets_above_a_bare_header_draws_a_warning():
    book = paper().put("Routes", "D1", "Distance")
    book["Routes"].insert(0, [None, None, None, "(furlongs)"])
    assert any(warning.startswith("Routes!D1: '(furlongs)'") for warning in book.warnings())


def test_a_unit_that_stands_only_in_a_total_is_refused():
    book = paper().put("Routes", "D1", "Distance")
    book["Routes"].append(["Total", None, None, "20.000 km"])
    [error] = book.errors()
    assert error.startswith("Routes!D1:") and "Routes!D29 says 'km'" in error
    book["Routes"][-1][3] = "10.800 NM"
    assert book.case() == paper().case()


@pytest.mark.parametrize(
    ("ours", "heading", "cell"),
    [("Distance (NM)", "Mil laut", "Routes!D1"), ("Fuel (MT/h)", "ME (ton/jam)", "Speeds!C1")],
)
def test_a_needed_column_that_only_its_unit_names_gets_one_error(ours, heading, cell):
    [error] = paper().rename(ours, heading).errors()
    assert error.startswith(f"{cell}: There is no column '{ours}', only '{heading}'.")


def test_of_two_grades_of_fuel_neither_is_taken_for_the_price():
    book = paper().rename(PRICE, "Harga HSD").set("Ports", "Harga MFO", 900)
    assert "There is no column 'Bunker price" in book.errors()[0]
