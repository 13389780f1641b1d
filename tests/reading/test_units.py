"""A unit is converted wherever it stands, or else refused; it is never passed over."""

import pytest
from pytest import approx

from tests.reading.test_files import saved
from tests.support.books import paper
from xlsolver import InputError
from xlsolver.case.case import INPUT_SHEETS, SCENARIOS
from xlsolver.case.typed import as_typed, with_rates
from xlsolver.reading.book_file import read_book
from xlsolver.reading.labels import recognise, titles_of
from xlsolver.reading.reader import read

COST = "Operating cost (USD/h)"
COSTS = [row[3] for row in paper()["Ships"][1:]]
RATE, DENSITY = 16_000, 0.8
SCENARIO = ["Scenario", "Change", "Applies to", "Value"]


def with_rate(book=None):
    return (book or paper()).setting("Kurs", RATE).setting("Fuel density", DENSITY)


def costs(book):
    return [ship.cost_usd_h for ship in book.case().ships]


def daily(times=24, heading="Biaya operasi"):
    """The paper's operating costs in another unit, under a heading that does not say so."""
    return with_rate().set("Ships", COST, lambda cost: cost * times).put("Ships", "D1", heading)


def inserted(book, at, *rows):
    book["Ships"][at:at] = map(list, rows)
    return book


def from_file(workbook):
    return read(read_book(saved(workbook)))


@pytest.mark.parametrize(
    ("sheet", "heading", "typed", "field", "ours"),
    [
        ("Ships", "Operating cost (USD/day)", 2400, "cost_usd_h", 100),
        ("Ships", "Biaya operasi (Rp juta/hari)", 38.4, "cost_usd_h", 100),
        ("Ships", "Biaya operasi (juta Rp per hari)", 38.4, "cost_usd_h", 100),
        ("Ships", "Biaya operasi per hari (dalam ribuan rupiah)", 38_400, "cost_usd_h", 100),
        ("Ships", "Biaya operasi (Rp '000) / jam", 1600, "cost_usd_h", 100),
        ("Ships", "Operating cost [IDR billions/week]", 0.2688, "cost_usd_h", 100),
        ("Ships", "Operating cost, US$ per ship per day", 2400, "cost_usd_h", 100),
        ("Ships", "Biaya operasional harian", 2400, "cost_usd_h", 100),
        ("Ships", "Tangki (m³)", 500, "tank_mt", 400),
        ("Ships", "Tank (litres)", 500_000, "tank_mt", 400),
        ("Ships", "Tank kg", 400_000, "tank_mt", 400),
        ("Ships", "Kapasitas (FEUs)", 150, "capacity_teu", 300),
        ("Ships", "ROB (ribu liter)", 50, "on_board_mt", 40),
        ("Ships", "Port fuel (kL/24 jam)", 1.5, "port_fuel_mt_h", 0.05),
        ("Ships", "Draft (feet)", 10, "draft_m", 3.048),
        ("Speeds", "Fuel (kg/hr)", 500, "fuel_mt_h", 0.5),
        ("Speeds", "Fuel tonnes per day", 12, "fuel_mt_h", 0.5),
        ("Speeds", "Konsumsi BBM HSD (M/T per day)", 12, "fuel_mt_h", 0.5),
        ("Ships", "Operating cost (kUSD/day)", 2.4, "cost_usd_h", 100),
        ("Ports", "Price (USD pmt)", 1000, "price_usd_mt", 1000),
        ("Ports", "Harga BBM 2027 (Rp/kg)", 16_000, "price_usd_mt", 1000),
        ("Ports", "Harga (Rp/kg)", 16_000, "price_usd_mt", 1000),
        ("Ports", "Harga (Rp. juta / KL)", 12.8, "price_usd_mt", 1000),
        ("Ports", "Price (USD/m3)", 800, "price_usd_mt", 1000),
        ("Ports", "Lama sandar (hari)", 1.5, "service_h", 36),
        ("Ports", "Biaya pelabuhan (Rp miliar/kunjungan)", 0.016, "dues_usd", 1000),
        ("Ports", "Handling rate (FEU/day)", 120, "handling_teu_h", 10),
        ("Routes", "Jarak (kilometres)", 926, "distance_nm", 500),
        ("Routes", "Jarak (Mil)", 500, "distance_nm", 500),
        ("Routes", "Time limit (days)", 4, "limit_h", 96),
    ],
)
def test_a_unit_in_a_header(sheet, heading, typed, field, ours):
    book = with_rate()
    spec = next(spec for spec in INPUT_SHEETS if spec.name == sheet)
    header = spec.fields[field].column.header
    case = book.set(sheet, header, typed).rename(header, heading).case()
    assert [getattr(row, field) for row in case.records(spec)][:2] == approx([ours] * 2)
    # And back, through the header that a report would write.
    column = as_typed(case, spec)[field]
    assert column.values[0] == typed
    assert book.rename(heading, column.field.column.header).case() == case


@pytest.mark.parametrize(
    ("name", "typed", "field", "ours"),
    [
        ("Planned speed (km/jam)", 18.52, "planned_speed_kn", 10),
        ("Fuel density (kg/m3)", 840, "density_mt_kl", 0.84),
        ("Holding cost (Rp/L/day)", 15.36, "holding_usd_mt_h", 0.05),
        ("CO2 factor (kg/L)", 2.4, "co2_t_mt", 3),
        ("Carbon price (Rp/kg)", 32, "carbon_usd_t", 2),
        ("Time limit (minutes)", 5, "time_limit_s", 300),
        ("Adaptive safety factor (%)", 25, "safety_factor", 0.25),
        ("Adaptive safety factor (%)", "25%", "safety_factor", 0.25),
        ("Adaptive safety factor (%)", 0.25, "safety_factor", 0.25),
        ("Accepted risk (%)", 0.1, "accepted_risk", 0.001),
        ("Minimum reserve", "10 kL", "min_reserve_mt", 8),
        ("Currency", "Rp", "currency", "IDR"),
    ],
)
def test_a_unit_of_a_setting(name, typed, field, ours):
    assert getattr(with_rate().reading(**{name: typed}).case.settings, field) == approx(ours)


@pytest.mark.parametrize(
    "heading",
    [
        "Operating cost (USD/month)",
        "Operating cost (USD/voyage)",
        "Operating cost (SGD/day)",
        "Operating cost (Rp M/hari)",
        "Operating cost (MT/h)",
        "Operating cost (Rp)",
        "Operating cost (juta/hari)",
        "Operating cost (USD/h/h)",
    ],
)
def test_a_unit_that_we_cannot_convert_gets_one_message(heading):
    with pytest.raises(InputError) as refusal:
        daily(1, heading).reading()
    [problem] = [p for p in refusal.value.problems if p.sheet == "Ships"]
    assert str(problem).startswith("Ships!D1: The unit")


@pytest.mark.parametrize("heading", ["DWT (kL)", "Draft (km)", "Count (TEU)"])
def test_only_fuel_is_converted_by_density_and_only_within_a_dimension(heading):
    assert "is not one we know" in paper().set("Ships", heading, 100).errors()[0]


def test_no_title_or_alias_is_taken_for_another_field():
    for sheet in INPUT_SHEETS:
        model = type(paper().case().records(sheet)[0]) if sheet.name == "Settings" else sheet.row
        for field in sheet.record_fields.values():
            for heading in (field.column.header, *field.column.aliases):
                label = recognise(heading, model)
                assert label.field is field and label.unit, (heading, titles_of(field))


def test_each_conversion_is_listed_once():
    book = paper().put("Routes", "D1", "Jarak (mil)")
    book.set("Ports", "Min lift (kL)", 10).set("Ports", "Max lift (kL)", 500)
    assert book.problems("note") == [
        "Ports!C1: kL is converted to MT: 1 MT is 1.17647 kL. The same goes for Ports!D1.",
        "Routes!D1: 'mil' or 'mile' is read as the nautical mile.",
    ]


@pytest.mark.parametrize(
    "book",
    [
        inserted(daily(), 0, [None, None, None, "(dalam USD/hari)"]),
        inserted(daily(), 0, [None, None, None, "Satuan: US$ per day"], [1, 2, 3, 4]),
        inserted(daily(), 0, [None, None, None, "Biaya (USD/hari)"]),
        inserted(daily(), 1, ["(1)", "(2)", "(3)", "(4)"], [None, "TEU", "ton", "USD/hari"]),
        inserted(daily(), 1, ["Satuan", "TEU", "ton", "$/day"], ["a", "b", "c", "d"]),
        inserted(daily(24, "Biaya operasi (USD)"), 1, [None, None, None, "per hari"]),
        inserted(daily(0.384, "Biaya operasi (Rp/hari)"), 0, [None, None, None, "dalam jutaan"]),
        inserted(daily(24, "USD/hari"), 0, [None, None, None, "Biaya operasi"]),
        inserted(daily(24, "Operasi"), 0, [None, None, None, "Biaya (USD/hari)"]),
        daily().set("Ships", None, "USD/hari"),
        daily().set("Ships", "Satuan", "per hari"),
        daily().set("Ships", "Biaya operasi", lambda cost: f"USD {cost:.2f}/hari"),
        daily(1)
        .put("Ships", "D3", 70.78 * 24)
        .set("Ships", "Unit", "USD/h")
        .put("Ships", "E3", "USD/day"),
        daily().set("Ships", "Satuan biaya", "USD/hari"),
        daily(24, "Daily operating cost (USD)"),
    ],
)
def test_a_unit_around_the_header_or_beside_the_value(book):
    assert costs(book) == approx(COSTS) and not book.warnings()


def test_the_satuan_of_a_price_is_what_it_buys():
    book = with_rate().put("Ports", "B1", "Harga (Rp)").set("Ports", "Satuan", "liter")
    book.set("Ports", "Harga (Rp)", lambda price: price and price * RATE * DENSITY / 1000)
    assert book.case().ports[0].price_usd_mt == approx(1328)


@pytest.mark.parametrize("above", ["USD/hari", "Biaya (USD per hari)"])
def test_a_group_header_merged_across(above):
    book = daily().set("Ships", "Asuransi", 90).set("Ships", "Idle cost", 0)
    book["Ships"] = [[*row[:3], row[4], row[3], row[5]] for row in book["Ships"]]
    workbook = inserted(book, 0, [None, None, None, above]).workbook()
    workbook["Ships"].merge_cells("D1:F1")
    assert [ship.cost_usd_h for ship in from_file(workbook).case.ships] == approx(COSTS)


@pytest.mark.parametrize(
    ("code", "times", "heading"),
    [
        ('"$"#,##0" / day"', 24, "Biaya operasi"),
        (r"#,##0\ \U\S\D\/\h\a\r\i;[Red]-0", 24, "Biaya operasi"),
        ('_-[$Rp-421]* #,##0_-;\\-[$Rp-421]* #,##0_-;"-"', 24 * RATE, "Biaya operasi per hari"),
        ('"Rp"0.0,, "jt/hari"', 24 * RATE, "Biaya operasi"),
        ('"Rp"0.0 "jt/hari"', 24 * RATE / 1e6, "Biaya operasi"),
        ('[$Rp-421]#,##0",-/hari"', 24 * RATE, "Biaya operasi"),
        ('"$"#,##0.00', 1, "Biaya operasi"),
        ('"$"#,##0.00', 24, "Operating cost (USD/day)"),
    ],
)
def test_a_unit_in_the_number_format(code, times, heading):
    workbook = daily(times, heading).workbook()
    for cell in workbook["Ships"]["D"][1:]:
        cell.number_format = code
    assert [ship.cost_usd_h for ship in from_file(workbook).case.ships] == approx(COSTS)


@pytest.mark.parametrize(
    ("code", "heading", "level", "message"),
    [
        ('0 "USD/day"', COST, "error", "disagrees with 'USD/h', which Ships!D1 gives"),
        ('0 "USD/tide"', "Biaya operasi", "error", "The unit 'USD/tide' is not one we know"),
        ('"Rp"0', "Biaya operasi", "error", "The unit 'Rp' is not complete"),
        ("0%", COST, "warning", "The format shows '%'"),
        ('"Rp"0', COST, "warning", "The format shows 'Rp', but the value is read as"),
        ('0 "est."', COST, "warning", "The format shows 'est'"),
    ],
)
def test_a_number_format_that_cannot_be_followed(code, heading, level, message):
    workbook = daily(1, heading).workbook()
    workbook["Ships"]["D3"].number_format = code
    try:
        problems = from_file(workbook).problems
    except InputError as refusal:
        problems = refusal.problems
    [problem] = [problem for problem in problems if problem.sheet == "Ships"]
    assert (problem.where, problem.level) == ("Ships!D3", level) and message in problem.what


@pytest.mark.parametrize(
    ("book", "cells"),
    [
        (inserted(daily(), 0, ["Data kapal (biaya dalam USD/hari)"], []), ("D3", "A1")),
        (inserted(daily(), 0, ["All costs are per day"]), ("D2", "A1")),
        (inserted(daily(), 0, ["Armada 2027, dalam jutaan rupiah"]), ("D2", "A1")),
        (inserted(daily(), 0, ["Costs are US$ a day"]), ("D2", "A1")),
        (inserted(daily(), 0, ["Biaya sewa kapal/hari"]), ("D2", "A1")),
        (inserted(daily(), 0, ["Semua biaya memakai ringgit"]), ("D2", "A1")),
        (daily().put("Ships", "E1", "(per hari)"), ("D1", "E1")),
        (daily().put("Ships", "G3", "Biaya: USD/hari"), ("D1", "G3")),
        (daily().set("Ships", None, "USD/hari", "Ship 1"), ("D1", "E2")),
        (
            inserted(paper().put("Ships", "B1", "Kapasitas"), 0, ["Kapasitas dalam ton"]),
            ("B2", "A1"),
        ),
        (inserted(daily(), 0, ["Costs in USD per year"]), ("D2", "A1")),
        (inserted(daily(), 0, [None, None, "USD/hari"], []), ("D3", "C1")),
        (inserted(daily(), 6, [], ["*) Biaya operasi: USD/hari."]), ("D1", "A8")),
        (daily().set("Ships", "Keterangan", "biaya dalam USD/hari", "Ship 2"), ("D1", "E3")),
        (
            inserted(paper().put("Ships", "C1", "Tangki"), 6, ["Catatan: tangki dalam KL"]),
            ("C1", "A7"),
        ),
    ],
)
def test_a_title_or_footnote_with_another_unit_names_both_cells(book, cells):
    [error] = book.errors()
    assert error.startswith(f"Ships!{cells[0]}: ") and f"Ships!{cells[1]} says" in error


@pytest.mark.parametrize(
    ("sheet", "title"),
    [
        ("Ships", "Biaya dalam USD/jam, tangki dalam ton"),
        ("Ships", "Kurs Rp 16.500/USD; solar Rp 6.800/liter"),
        ("Ships", "Data kapal per 1 Januari 2027 (PT Pelayaran)"),
        ("Routes", "Trayek KM Logistik Nusantara (KM Sabuk 2)"),
        ("Routes", "Distances in nautical miles; 1 NM = 1.852 km"),
        ("Ships", "Laporan bulanan armada"),
        ("Ships", "Annual fleet plan"),
        ("Routes", "Target voyage per tahun"),
    ],
)
def test_a_title_that_names_no_other_unit(sheet, title):
    book = paper().put("Ships", "C1", "Tangki").put("Ships", "D1", "Biaya operasi")
    book.put("Routes", "D1", "Jarak")[sheet].insert(0, [title])
    assert book.case() == paper().case() and not book.warnings()


@pytest.mark.parametrize(
    ("book", "cell"),
    [
        (inserted(daily(), 0, [None, None, None, "(dalam PHP/hari)"]), "D1"),
        (inserted(daily(), 1, [None, "TEU", "ton", "per pasang"]), "D2"),
        (daily().set("Ships", "Satuan", "peso"), "E2"),
        (daily().set("Ships", None, "PHP/hari"), "E2"),
    ],
)
def test_a_unit_that_we_do_not_know_is_refused_wherever_it_stands(book, cell):
    [error] = book.errors()
    assert error.startswith(f"Ships!{cell}: The unit")


def test_hr_under_an_indonesian_heading_may_be_hari():
    assert not daily(1, "Operating cost (USD/hr)").warnings()
    assert "hour or hari" in daily(1, "Biaya operasi (USD/hr)").errors()[0]
    [warning] = with_rate(daily(RATE, "Operating cost (Rp/hr)")).warnings()
    assert "may stand for hari" in warning


def test_a_bare_heading_beside_results_in_another_unit():
    book = paper().rename("Tank (MT)", "Tangki")
    assert not book.warnings()
    [warning] = book.setting("Fuel unit", "kL").warnings()
    assert warning.startswith("Ships!C1: Tank has no unit, so it is read in MT. Results are in kL.")


def test_a_remark_beside_a_setting_is_about_that_setting_only():
    book = paper().put("Settings", "A11", "Denda keterlambatan").put("Settings", "C1", "Catatan")
    assert book.put("Settings", "C12", "was once paid per day").case() == paper().case()
    [error] = book.put("Settings", "C11", "USD/hari, sesuai kontrak").errors()
    assert error.startswith("Settings!A11: ") and "Settings!C11 says 'USD/hari'" in error


def test_no_conversion_is_listed_for_units_that_the_results_show():
    book = daily(24 * RATE, "Biaya operasi (Rp/hari)").put("Ships", "C1", "Tangki (kL)")
    book.set("Ships", "Port fuel (L/h)", 30).setting("Currency", "IDR").setting("Fuel unit", "kL")
    assert book.problems("note") == ["Ships!D1: Rp/day is converted to Rp/h: 1 Rp/h is 24 Rp/day."]


def test_a_unit_column_that_may_be_meant_for_two_columns():
    book = paper().put("Ships", "C1", "Tangki").set("Ships", "ROB", 20).set("Ships", "Satuan", "kL")
    assert "Ships!F2: The unit 'kL' may or may not be meant for Tank" in book.errors()[0]


@pytest.mark.parametrize("heading", [None, "Satuan", "Keterangan"])
def test_a_unit_beside_a_setting(heading):
    book = paper().put("Settings", "A11", "Denda keterlambatan").put("Settings", "B11", 48_000)
    book.put("Settings", "C1", heading).put("Settings", "C11", "USD/hari")
    book.put("Settings", "B5", 1).put("Settings", "C5", "%")
    assert book.case() == paper().case()


def test_a_share_beside_a_percent_sign_that_could_be_either():
    [error] = paper().setting("Optimality gap (%)", 0.05).errors()
    assert "could mean 0.05% or 5%" in error


def test_text_is_read_when_only_one_reading_is_in_range():
    book = paper().put("Ports", "B2", "1.328").put("Speeds", "C13", "1,819")
    assert book.case() == paper().case()
    assert book.put("Routes", "D18", "1.278").case().legs[16].distance_nm == 1278
    [note] = book.problems("note")
    assert all(cell in note for cell in ("Ports!B2", "Speeds!C13", "Routes!D18"))


def test_ranges_are_told_in_the_planners_unit():
    book = with_rate().put("Ports", "B1", "Harga (Rp/L)")
    book.set("Ports", "Harga (Rp/L)", lambda price: price and 15_000).put("Ports", "B4", 15)
    [error] = book.errors()
    assert "Bunker price (Rp/L) is 15; it must be 128 to 640,000. Did you mean 15,000?" in error


def test_a_scenario_in_the_planners_units_follows_the_exchange_rate():
    book = with_rate().sheet(
        "Scenarios",
        SCENARIO,
        ["a", "Harga pelabuhan", "Makassar", "Rp 12.800/L"],
        ["a", "Setting", "Delay penalty (USD/day)", 2400],
    )
    case = book.case()
    assert [row.value for row in case.scenarios] == [1000, 100] and not book.warnings()
    assert with_rates(case, idr_per_usd=2 * RATE).scenarios[0].value == 500
    assert as_typed(case, SCENARIOS)["value"].values == ["12800 Rp/L", "2400 USD/day"]
