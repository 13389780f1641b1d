"""Each refusal names its cell, what is wrong and what to do."""

import pytest

from tests.support.books import paper
from xlsolver.case.case import PRICE_STEPS, SHIPS
from xlsolver.reading import sheet_reader
from xlsolver.reading.grid import DateValue, ErrorValue, UnsavedFormula

PRICE = "Bunker price (USD/MT)"
CARGO = ["Route", "Origin", "Destination", "TEU"]


def cell(place, value):
    return paper().put(*place.split("!"), value)


def with_row(sheet, *row):
    book = paper()
    book[sheet].append(list(row))
    return book


def without(sheet, rows):
    book = paper()
    del book[sheet][rows]
    return book


def services(*rows):
    return (
        paper()
        .first_routes(2)
        .sheet("Services", ["Route", "Frequency (days)", "Ships deployed"], *rows)
    )


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        ("Ports!B4", ErrorValue("#N/A"), "is an error (#N/A)"),
        ("Ports!B4", "#REF!", "is an error (#REF!)"),
        ("Ports!B4", UnsavedFormula(), "formula with no saved value"),
        ("Speeds!B2", DateValue(), "is a date or time"),
        ("Ships!B3", None, "Capacity (TEU) is missing"),
        ("Ships!B3", "-", "Capacity (TEU) is missing"),
        ("Routes!D3", 0, "is 0; it must be 0.1 to 25,000"),
        ("Speeds!B2", 0, "is 0; it must be"),
        ("Routes!E3", -5, "is -5; it must be"),
        ("Routes!E3", None, "has no load"),
        ("Routes!D3", "far", "is 'far'"),
        ("Routes!D3", True, "is 'TRUE'"),
        ("Routes!D3", "640 km", "not in the unit"),
        ("Routes!D3", "20%", "is not a share"),
        ("Ports!B2", 1.328, "Did you mean 1,328?"),
        ("Ships!C2", 0, "leave the cell blank"),
        ("Routes!E2", "1.328", "ambiguous: it could mean 1328 or 1.328"),
        ("Routes!E2", "1,328", "ambiguous"),
        ("Ports!B2", "1.32.8", "it must be"),
        ("Ports!B2", "Rp 15.000", "not in the unit"),
        ("Ports!B2", "n/a", "is 'n/a'"),
        ("Ports!B1", "Bunker price (EUR/MT)", "The unit 'EUR/MT' is not one we know"),
        ("Ports!B1", "Harga Rp/gal", "The unit 'Rp/gal' is not one we know"),
        ("Ports!B1", "Harga (Rp/L)", "there is no exchange rate"),
        ("Routes!D1", "Distance (leagues)", "Give it in NM or km"),
        ("Speeds!C1", "Fuel (MT/NM)", "Give it in MT/h"),
        ("Routes!D1", "Distanse", "There is no column 'Distance (NM)', only 'Distanse'"),
        ("Routes!D1", "Panjang (km)", "There is no column 'Distance (NM)', only 'Panjang (km)'"),
        ("Ships!C2", None, "Ship 1 has no tank size"),
        ("Routes!C2", "Makasar", "Did you mean 'Makassar'?"),
        ("Speeds!A2", "Shp 1", "Did you mean 'Ship 1'?"),
        ("Speeds!A5", None, "Ship is missing"),
        ("Routes!B3", "Tahuna", "starts at Tahuna, but the one before ends at Makassar"),
        ("Routes!C5", "Tual", "does not close its loop at Tanjung Perak"),
        ("Settings!A3", "Adaptive safty factor", "Did you mean 'Adaptive safety factor'?"),
        ("Settings!B3", 20, "For 20%, type 20%"),
        ("Settings!B2", "adaptve", "Did you mean 'adaptive'?"),
        ("Settings!B5", "repeat", "Did you mean 'repeating'?"),
        ("Settings!B5", 1.5, "it must be 0% to 100% or repeating"),
        ("Settings!B8", 30, "minimum buffer is above the maximum"),
        ("Settings!A10", "Port service time (tides)", "The unit 'tides'"),
    ],
)
def test_one_bad_cell_gets_one_message(place, value, message):
    [error] = cell(place, value).errors()
    assert error.startswith(f"{place}: ") and message in error


@pytest.mark.parametrize(
    ("book", "place", "message"),
    [
        (with_row("Ships", "Ship 6", 120), "Ships!D7", "Operating cost (USD/h) is missing"),
        (with_row("Ships", "Ship 6", 120, 250, 70), "Ships!A7", "Ship 6 has no speeds"),
        (with_row("Speeds", "Ship 1"), "Speeds!B17", "Speed (kn) is missing"),
        (with_row("Ports", None, 1300), "Ports!A24", "Port is missing"),
        (with_row("Ports", " makassar", 1300), "Ports!A24", "'Makassar' is listed twice"),
        (with_row("Ships", "SHIP 1", 1, 50, 70), "Ships!A7", "listed twice"),
        (with_row("Speeds", "Ship 1", 7.3, 0.4), "Speeds!B17", "'Ship 1, 7.3 kn' is listed twice"),
        (with_row("Settings", "buffer share", 0.2), "Settings!A13", "set twice"),
        (
            with_row("Routes", None, "Tanjung Perak", "Tual", 900, 5),
            "Routes!A29",
            "Route is missing",
        ),
        (with_row("Routes", "Route", "From", "To", "Distance (km)"), "Routes!D29", "it must be"),
        (without("Ships", slice(1, None)), "Ships!A1", "has no rows"),
        (without("Ports", 0), "Ports!A1", "No header row was found"),
        (paper().set("Ports", "bunker price (usd/mt)", 1500), "Ports!C1", "both give Bunker price"),
        (paper().set("Ports", PRICE, lambda p: p and p / 1000), "Ports!B2", "Did you mean 1,328?"),
        (paper().set("Speeds", "Fuel (MT/h)", None, "Ship 2"), "Speeds!C5", "No speed of Ship 2"),
        (paper().set("Ships", "Count", 1.5), "Ships!E2", "Type a whole number"),
        (paper().set("Ships", "Fuel on board (MT)", 280), "Ships!E2", "in a tank of 279.0 MT"),
        (paper().set("Ports", "Bunkering", "maybe"), "Ports!C2", "Type yes or no"),
        (
            paper().set("Ports", "Min lift", 50).set("Ports", "Max lift", 40),
            "Ports!C2",
            "above its maximum",
        ),
        (
            paper().sheet("Demand", CARGO, ["Route 1", "Tual", "Tahuna", 5]),
            "Demand!B2",
            "does not call at Tual",
        ),
        (
            paper().sheet("Demand", CARGO, ["Route 9", "Tual", "Dobo", 5]),
            "Demand!A2",
            "no route 'Route 9'",
        ),
        (
            paper().sheet("Demand", CARGO, ["Route 4", "Tual", "Tual", 5]),
            "Demand!C2",
            "loaded and landed",
        ),
        (services(["Route 1", 14]), "Routes!A6", "Route 2 has no frequency"),
        (
            services(["Route 1", 14], ["Route 2", 14]),
            "Settings!B5",
            "Set Opening fuel to repeating",
        ),
        (services(["Route 1", None, 2]), "Services!C2", "a route with no frequency"),
        (
            cell("Routes!E2", "1.328").put("Speeds", "B6", "7,35").put("Speeds", "B2", "7.3"),
            "Routes!E2",
            "mixes both",
        ),
    ],
)
def test_problems_across_cells(book, place, message):
    assert any(error.startswith(f"{place}: ") and message in error for error in book.errors())


def test_a_data_row_sorted_above_the_header_is_not_taken_for_a_title():
    book = paper()
    book["Speeds"][:2] = reversed(book["Speeds"][:2])
    [error] = book.errors()
    assert error.startswith("Speeds!A1: This row looks like data")


def test_missing_sheets_and_columns():
    book = paper()
    book["Port list"] = book.pop("Ports")
    book["Routes"] = [row[:2] + row[3:] for row in book["Routes"]]
    errors = "\n".join(book.errors())
    assert "There is no sheet named Ports" in errors
    assert "Routes!A1: There is no column 'To'" in errors


def test_all_problems_come_at_once_and_cause_no_others():
    book = (
        cell("Ships!B3", "many").put("Ports", "B4", ErrorValue("#N/A")).put("Routes", "C9", "Subbi")
    )
    book.put("Routes", "D9", -1).put("Settings", "B3", 20)
    places = sorted(error.split(":")[0] for error in book.errors())
    assert places == ["Ports!B4", "Routes!C9", "Routes!D9", "Settings!B3", "Ships!B3"]


@pytest.mark.parametrize(
    ("sheet", "rows", "message"),
    [
        ("Speeds", [["Ship 1", 10 + i / 10, 1] for i in range(48)], "51 speeds; the limit is 50"),
        ("Routes", [["Long", "Tual", "Tual", 50, 0]] * 101, "101 legs; the limit is 100"),
        (
            "Routes",
            [[f"R{i}", "Tual", "Tual", 50, 0] for i in range(1996)],
            "2,001 routes; the limit is 2,000",
        ),
        ("Ships", [[f"S{i}", 1, 1, 1] for i in range(4000)], "past the limit of 2,500 rows"),
    ],
)
def test_limits(sheet, rows, message):
    book = paper()
    book[sheet] += rows
    assert message in "\n".join(book.errors())


@pytest.mark.parametrize("extra", [0, 1])
def test_the_documented_row_limit_is_the_true_one(extra):
    steps = [[n / 100] for n in range(PRICE_STEPS.max_rows + extra)]
    book = paper().sheet("Price steps", ["Our steps"], ["Price change"], *steps, ["Note: agreed"])
    if extra:
        assert "Price steps!A23: The sheet is past the limit of 20 rows" in book.errors()[0]
    else:
        assert len(book.case().price_steps) == 20


def test_rows_past_the_limit_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.delattr(sheet_reader, "data_rows")
    book = paper()
    book["Ships"] += [[f"S{i}", 1, 1, 1] for i in range(SHIPS.max_rows - 4)]
    assert "Ships!A2502: The sheet is past the limit of 2,500 rows" in book.errors()[0]


def test_a_workbook_from_a_newer_version():
    [error] = paper().sheet("xlsolver", ["xlsolver"], ["format", 3]).errors()
    assert "made by a newer xlsolver" in error and "Update xlsolver" in error
