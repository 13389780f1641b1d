"""Voyages, quotas, dates and the rest of the year's inputs."""

from datetime import date, datetime

import pytest
from pytest import approx

from tests.support.books import paper
from xlsolver import read_case
from xlsolver.case.input_errors import input_errors
from xlsolver.case.scenarios import with_prices_changed
from xlsolver.reading.grid import BACK_LINK

CARGO = ["Route", "Origin", "Destination", "TEU", "TEU per year"]
QUOTA = "Quota (MT/year)"


def year(heading="Voyages per year", value=26):
    services = [[f"Route {n}", value] for n in range(1, 6)]
    return (
        paper()
        .setting("Opening fuel", "repeating")
        .sheet("Services", ["Route", heading], *services)
    )


def cargo(book, teu, teu_year):
    return book.sheet("Demand", CARGO, ["Route 1", "Makassar", "Tahuna", teu, teu_year])


def format_1(book):
    return book.sheet("xlsolver", ["xlsolver"], ["format", 1])


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (year().set("Services", "Frequency", 14, "Route 2"), "Services!B3: This route has both"),
        (year().put("Services", "B4", None), "Services!B4: Route 3 has no frequency or voyages"),
        (year().put("Services", "A4", "Rute 3"), "Services!A4: There is no route 'Rute 3'"),
        (year().setting("Opening fuel", 0.1), "Settings!B12: With frequencies or voyages"),
        (cargo(year(), 5, 100), "Demand!E2: This cargo has both"),
        (cargo(year(), None, None), "Demand!D2: TEU is missing"),
        (cargo(paper(), None, 100), "Demand!E2: TEU per year needs a schedule"),
        (paper().set("Ships", "Idle cost", 10), "Ships!E2: Idle cost needs a schedule"),
        (
            year().set("Ships", "Idle cost", 71, "Ship 2"),
            "Ships!E3: The Idle cost of Ship 2 is above",
        ),
        (paper().set("Ports", QUOTA, 0, "Makassar"), "Ports!C4: Quota needs a schedule"),
        (year().set("Ports", QUOTA, 50, "Subi"), "Ports!C11: Subi has a Quota but no Bunker price"),
        (year().set("Ports", "Kuota (kL)", 50, "Tual"), "Ports!C1: The unit 'kL' is not complete"),
        (
            year().set("Ports", QUOTA, 50, "Tual").set("Ports", "Quota price", 1600, "Tual"),
            "Ports!D18: The Quota price at Tual is above",
        ),
        (paper().setting("Bunkering cycle", 2), "Settings!B13: A Bunkering cycle above 1"),
        (year().setting("Bunkering cycle", 7), "it must be 1 to 6"),
        (paper().setting("Currency", "IDR"), "Settings!B13: Results cannot be shown in rupiah"),
        (paper().set("Ports", "Lintang", -5.6, "Tual"), "Tual has a latitude but no longitude"),
        (
            year().set("Services", "Current ship", "Ship 9", "Route 1"),
            "Services!C2: There is no ship",
        ),
    ],
)
def test_each_slip_gets_one_error(book, message):
    [error] = book.errors()
    assert message in error


def test_a_price_step_may_put_a_price_below_the_quota_price():
    case = year().set("Ports", QUOTA, 50, "Tual").set("Ports", "Quota price", 1500, "Tual").case()
    assert not input_errors(with_prices_changed(case, -0.5))


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (year().set("Ports", "Harga subsidi", 500, "Tual"), "not used without a Quota"),
        (cargo(paper(), 5, None).set("Demand", "Tarif", 200), "Demand!F2: Tariff is not used"),
        (
            year().set("Services", "First departure", "2027-01-04", "Route 1"),
            "Services!C3: The schedule has no dates for Routes 2, 3, 4 and 5",
        ),
    ],
)
def test_an_input_that_has_no_effect(book, message):
    [warning] = book.warnings()
    assert message in warning


def test_handling_without_demand_misses_exchanged_boxes():
    [note] = paper().set("Ports", "Handling rate", 10, "Tual").problems("note")
    assert "Handling time on Route 4 comes from the change in load" in note


@pytest.mark.parametrize(
    ("heading", "typed"),
    [("Jumlah voyage", 24), ("Frekuensi (kali/tahun)", 24), ("Voyages (per month)", 2)],
)
def test_voyages_by_other_names(heading, typed):
    service = year(heading, typed).case().services[0]
    assert (service.voyages_year, service.frequency_days) == (24, None)


def test_yearly_figures_by_the_month_and_by_volume():
    book = year().set("Ports", "Kuota (kL/bulan)", 100, "Tanjung Perak")
    book.sheet("Demand", [*CARGO[:3], "Muatan (TEU/bulan)"], ["Route 1", "Makassar", "Tahuna", 10])
    case = book.case()
    assert (case.ports[0].quota_mt_year, case.demand[0].teu_year) == approx((1020, 120))


@pytest.mark.parametrize(
    "typed",
    [
        *("17 Agustus 2027", "Selasa, 17 Agu 2027", "17-Ags-27", "tgl. 17 agustus 2027 08.00 WIB"),
        *("17/08/2027", "17.8.2027", "17-08-27", "8/17/2027", "August 17th, 2027"),
        *("2027-08-17", "2027/8/17", "2027-08-17T08:00:00", 46_616),
    ],
)
def test_a_date_as_people_type_it(typed):
    case = year().set("Services", "Tanggal berangkat", typed).case()
    assert case.services[0].first_departure == date(2027, 8, 17)


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_real_date_cell(from_1904):
    workbook = year().set("Services", "First departure", datetime(2027, 3, 4, 8)).workbook()
    if from_1904:
        workbook.epoch = datetime(1904, 1, 1)
    workbook.save("book.xlsx")
    assert read_case("book.xlsx").services[0].first_departure == date(2027, 3, 4)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("03/04/2027", "it could mean 3 April 2027 or 4 March 2027"),
        ("3-4-27", "is ambiguous"),
        ("31 Februari 2027", "is not a date"),
        ("Maret 2027", "is not a date"),
        ("17 Agustus", "is not a date"),
        (12, "'12' is not a date"),
    ],
)
def test_a_date_that_is_not_one_day(typed, message):
    [error] = year().set("Services", "First departure", typed, "Route 1").errors()
    assert error.startswith("Services!C2: ") and message in error


@pytest.mark.parametrize(
    ("latitude", "longitude"),
    [("-5.625", "132,75"), ("5°37'30\" LS", "132° 45' BT"), ("5.625 S", "132.75°")],
)
def test_a_position_as_text(latitude, longitude):
    book = paper().set("Ports", "Lat", latitude, "Tual").set("Ports", "Lon (°)", longitude, "Tual")
    [port] = [port for port in book.case().ports if port.latitude]
    assert (port.latitude, port.longitude) == (-5.625, 132.75)


def test_a_format_1_workbook_is_told_of_its_own_column_that_is_now_read():
    book = paper().set("Ports", "Biaya pelabuhan", 300)
    assert not book.warnings()
    [warning] = format_1(book).warnings()
    assert warning.startswith("Ports!C1: The column 'Biaya pelabuhan' was ignored by the xlsolver")
    assert "is now read as Port dues (USD)" in warning and book.case().ports[0].dues_usd == 300


@pytest.mark.parametrize(
    ("heading", "value"), [("Kuota (TEU)", 40), ("Biaya pelabuhan (Rp)", 5e6), ("Kuota", "ada")]
)
def test_a_format_1_workbook_still_works_with_an_own_column_that_does_not_fit(heading, value):
    book = format_1(paper().set("Ports", heading, value))
    [warning] = book.warnings()
    assert (
        book.case() == paper().case() and f"Ports!C1: The column '{heading}' is ignored" in warning
    )


def test_the_band_above_a_table_in_our_own_workbook_is_not_read():
    book = paper().put("Ships", "D1", "Biaya operasi")
    book["Ships"][:0] = [[None, "Rp 17 billion per week"], [BACK_LINK, "One row is a ship"]]
    assert book.case() == paper().case() and not book.problems("note")


def test_a_bare_frekuensi_may_be_days_or_voyages():
    [warning] = year("Frekuensi").warnings()
    assert warning.startswith("Services!B1: Frekuensi is read as the days between departures.")
    assert not year("Frekuensi (hari)").set("Services", "Note", "kali per tahun").warnings()
    [error] = year("Frekuensi").set("Services", "Note", "kali per tahun").errors()
    assert error.startswith("Services!B1") and "Services!C2 says 'kali per tahun'" in error


@pytest.mark.parametrize(("heading", "said"), [("Muatan (TEU)", "errors"), ("TEU", "warnings")])
def test_cargo_under_a_title_that_says_it_is_for_a_year(heading, said):
    rows = ["Muatan 2027 (per tahun)"], [], [*CARGO[:3], heading]
    book = year().sheet("Demand", *rows, ["Route 1", "Makassar", "Tahuna", 60])
    assert "Demand!D3: This column would be read as TEU, but Demand!A1" in getattr(book, said)()[0]
