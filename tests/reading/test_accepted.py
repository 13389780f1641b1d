"""Workbooks as planners keep them give the same case as the clean one."""

import pytest
from pytest import approx

from tests.support.books import PAPER_USD, paper, usd
from xlsolver.case.resolve import network_of

PRICE = "Bunker price (USD/MT)"
CLEAN = network_of(paper().case())


def assert_same(book):
    assert network_of(book.case()) == CLEAN


def every_table(change):
    book = paper()
    for name in book:
        book[name] = change(book[name])
    return book


def as_text(spell):
    return every_table(
        lambda rows: [[spell(c) if isinstance(c, float) else c for c in row] for row in rows]
    )


def indonesian(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def test_titles_and_blank_columns_before_a_table_are_skipped_and_listed():
    book = every_table(
        lambda rows: [["PT Pelayaran"], ["Updated", 2026], [], *([None, None, *r] for r in rows)]
    )
    assert_same(book)
    first, second = book.problems("note")
    assert first.startswith("Ships!A1: Row 1 was skipped as a title: 'PT Pelayaran'.")
    assert all(f"{sheet}!A1" in first and f"{sheet}!A2" in second for sheet in book)


def test_blank_rows_inside_a_table():
    assert_same(every_table(lambda rows: [*rows[:3], [], [" ", "\u00a0"], *rows[3:]]))


@pytest.mark.parametrize(
    ("sheet", "row", "kind"),
    [
        ("Ships", ["Total", 915, 1925, 398.58], "total"),
        ("Ships", ["Total armada", 915, 1925, 398.58], "total"),
        ("Ships", [None, 915, 1925, 398.58], "total"),
        ("Ports", ["Rata-rata", 1459], "total"),
        ("Routes", ["Route 5", None, "JUMLAH", 2212.7], "total"),
        ("Routes", ["Grand total", None, None, 11124.3], "total"),
        ("Ports", ["Note: prices as of May"], "note"),
        ("Ports", ["Catatan:", "harga bulan Mei"], "note"),
        ("Speeds", ["Figures are from the sea trials"], "note"),
        ("Routes", [None] * 7 + ["check with the agent"], "note"),
        ("Speeds", [None, "-", "---"], "note"),
        ("Settings", ["* agreed in June"], "note"),
        ("Speeds", ["Ship", "Speed (kn)", "Fuel (MT/h)"], "repeated header"),
    ],
)
def test_a_row_below_the_table_is_skipped_and_listed(sheet, row, kind):
    book = paper()
    book[sheet].append(row)
    assert_same(book)
    [note] = book.problems("note")
    assert note.startswith(sheet) and f"Row {len(book[sheet])} was skipped as a {kind}" in note


def test_a_signature_set_apart_below_the_table():
    book = paper()
    book["Ships"] += [[], ["Prepared by", "Planning"]]
    assert_same(book)


def test_a_ship_whose_name_starts_with_total_is_kept():
    assert paper().rename("Ship 5", "Total Nusantara").plan().costs.total == usd(PAPER_USD)


def test_extra_and_reordered_columns():
    book = every_table(
        lambda rows: [[*reversed(row), "Owner" if row is rows[0] else 7] for row in rows]
    )
    assert_same(book)
    assert book.reading().own_columns["Ships"] == [("Owner", [7] * 5)]


@pytest.mark.parametrize("sheet", ["Routes", "Speeds"])
def test_a_name_written_only_on_its_first_row(sheet):
    assert_same(paper().named_once(sheet))


def test_any_letter_case_and_stray_spaces():
    book = paper()
    for name, rows in paper().items():
        del book[name]
        shout = name in ("Speeds", "Settings")
        book[f" {name.upper()}\u00a0"] = [
            [
                f" {cell.upper().replace(' ', chr(10))}\u200b"
                if isinstance(cell, str) and (shout or row is rows[0])
                else cell
                for cell in row
            ]
            for row in rows
        ]
    book[" ROUTES\u00a0"][2][:2] = ["route\u00a0 1 ", "MAKASSAR"]
    assert_same(book)


def test_indonesian_sheets_headers_and_words():
    book = paper().set("Ports", "Bunkering", "Ya").setting("Safety stock policy", "adaptif")
    translations = {
        "Ships": (
            "Kapal",
            ["Nama Kapal", "Kapasitas (TEU)", "Tangki (ton)", "Biaya operasi (USD/jam)"],
        ),
        "Speeds": ("Kecepatan", ["Kapal", "Kecepatan (knot)", "Konsumsi BBM (ton/jam)"]),
        "Ports": ("Pelabuhan", ["Pelabuhan", "Harga (USD/ton)", "Jual BBM"]),
        "Routes": ("Trayek", ["Trayek", "Dari", "Ke", "Jarak (mil laut)", "Muatan"]),
        "Settings": ("Pengaturan", ["Pengaturan", "Nilai"]),
    }
    for english, (name, headers) in translations.items():
        book[name] = [headers, *book.pop(english)[1:]]
    assert_same(book)
    assert not book.put("Pelabuhan", "C4", "TIDAK").case().ports[2].bunkering


@pytest.mark.parametrize("spell", [indonesian, "{:,}".format, str, lambda n: f"\u00a0{n:g} "])
def test_every_number_stored_as_text(spell):
    assert_same(as_text(spell))


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ("1.328,50", 1328.5),
        ("1,328.50", 1328.5),
        ("1 328,50", 1328.5),
        ("USD 1,328", 1328),
        ("$1,328.00", 1328),
        ("1328 USD/MT", 1328),
        ("-", None),
        ("\u2013", None),
    ],
)
def test_one_price_as_text(text, price):
    assert paper().put("Ports", "B2", text).case().ports[0].price_usd_mt == price


def test_shares_as_text():
    assert_same(paper().setting("Adaptive safety factor", "20%").setting("Buffer share", "0,15"))


def test_evidence_on_another_sheet_settles_an_ambiguous_number():
    assert_same(paper().put("Ports", "B2", "1.328").put("Speeds", "B6", "7,35"))
    assert_same(paper().put("Ports", "B2", "1,328").put("Speeds", "B6", "7.35"))
    assert_same(paper().put("Speeds", "C13", "1,819").put("Speeds", "B6", "7,35"))


@pytest.mark.parametrize(
    ("header", "per_usd_mt"),
    [
        ("Harga (Rp/L)", 16 * 0.84),
        ("Harga [Rp/kL]", 16_000 * 0.84),
        ("Bunker price IDR/MT", 16_000),
        ("Bunker price\uff08IDR/MT\uff09", 16_000),
    ],
)
def test_prices_in_rupiah(header, per_usd_mt):
    book = paper().set("Ports", PRICE, lambda price: price and price * per_usd_mt)
    book.put("Ports", "B1", header).setting("Kurs", "16.000").setting("Fuel density (MT/kL)", 0.84)
    prices = [port.price_usd_mt for port in book.case().ports]
    assert prices == approx([row[1] for row in paper()["Ports"][1:]])


def test_other_money_in_rupiah():
    book = paper().put("Ships", "D1", "Operating cost (Rp/jam)").setting("Exchange rate", 10_000)
    book.set("Ships", "Operating cost (Rp/jam)", "Rp 725.700,-")
    book.rename("Delay penalty (USD/h)", "Delay penalty (IDR/h)").setting(
        "Delay penalty (IDR/h)", 2e7
    )
    case = book.case()
    assert (case.ships[0].cost_usd_h, case.settings.penalty_usd_h) == (72.57, 2000)


def test_awkward_names_stay_distinct():
    names = {
        "Letung": "NA",
        "Subi": "01",
        "Midai": "1",
        "Tual": "Bau-Bau",
        "Dobo": "Bau Bau",
        "Weda": "上海",
    }
    book = paper()
    for old, new in names.items():
        book.rename(old, new)
    assert {port.port for port in book.case().ports} >= set(names.values())
    assert book.plan().costs.total == usd(PAPER_USD)


def test_a_ship_as_a_number_on_one_sheet_and_as_text_on_another():
    plan = paper().rename("Ship 1", "1").put("Ships", "A2", 1).plan()
    assert plan.routes[0].voyage.ship.name == "1" and plan.costs.total == usd(PAPER_USD)


def test_zero_is_a_valid_fee_penalty_and_load():
    book = paper().set("Ports", "Bunkering fee (USD)", 0).put("Routes", "E2", 0)
    assert not book.setting("Delay penalty (USD/h)", 0).warnings() + book.problems("note")


def test_an_override_wins_and_has_a_decimal_point():
    book = paper().put("Speeds", "B6", "7,35").setting("CO2 factor", "nonsense")
    assert book.reading(**{"co2 factor": "3.114"}).case.settings.co2_t_mt == 3.114


@pytest.mark.parametrize(
    ("book", "warning"),
    [
        (
            paper().put("Ports", "B4", 14_000),
            "Ports!B4: A price of 14,000 USD/MT is far from the others",
        ),
        (paper().put("Ports", "B4", 160), "Ports!B4: A price of 160 USD/MT is far from the others"),
        (
            paper().put("Speeds", "C3", 0.2),
            "Speeds!C3: Ship 1 burns less an hour at 8.4 kn than at 7.3",
        ),
        (
            paper().set("Ports", "Minimun lift (MT)", 40),
            "Ports!C1: The column 'Minimun lift (MT)' is ignored",
        ),
        (
            paper().put("Routes", "D17", 1.011),
            "Routes!D17: Distance (NM) is 1.011, which is unusual. Did you mean 1,011?",
        ),
        (
            paper().put("Routes", "E2", 1.2),
            "Routes!E2: Load (TEU) is 1.2, which is unusual. Did you mean 1,200?",
        ),
        (paper().setting("Delay penalty (USD/h)", 2), "Did you mean 2,000?"),
        (paper().setting("Adaptive safety factor", 0.002), "is 0.2%, which is unusual"),
        (paper().put("Ships", "E2", 40), "Ships!E1: This column holds values but has no header"),
        (
            paper().set("Routes", "Time limit (h)", 2.5),
            "Routes!F2: A time limit of 2.5 h asks for 168 kn",
        ),
        (paper().sheet("Service", ["Route"]), "The sheet 'Service' is ignored"),
        (
            paper().set("Ports", "Bunkering fee (USD)", 500, "Subi"),
            "Subi has bunkering terms but no price",
        ),
        (
            paper().set("Ships", "Fuel on board (MT)", 50).setting("Opening fuel", "repeating"),
            "Ships!E2: Fuel on board is ignored",
        ),
    ],
)
def test_what_is_legal_but_suspect_draws_a_warning(book, warning):
    assert warning in "\n".join(book.problems("warning"))
