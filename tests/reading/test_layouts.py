"""Routes as they are published, and speeds across the columns, give the paper's case."""

from itertools import groupby

import pytest
from pytest import approx

from tests.reading.test_units import from_file
from tests.support.books import paper
from xlsolver.case.case import ROUTES as ROUTES_SHEET
from xlsolver.case.case import SPEEDS as SPEEDS_SHEET


def by_name(sheet):
    return {name: list(rows) for name, rows in groupby(paper()[sheet][1:], lambda row: row[0])}


ROUTES, SPEEDS, CLEAN = by_name("Routes"), by_name("Speeds"), paper().case()


def rotations(between, headers=("Route", "Rotation", "Load (TEU)")):
    rows = [
        [
            name,
            "".join(origin + between.format(nm) for _, origin, _, nm, _ in legs) + legs[0][1],
            "; ".join(f"{leg[4]:g}" for leg in legs),
        ]
        for name, legs in ROUTES.items()
    ]
    return paper().sheet("Routes", headers, *rows)


def one_rotation(text, *beside, headers=()):
    return paper().sheet(
        "Routes", ["Trayek", "Rotasi", "Muatan", *headers], ["H-1", text, 90, *beside]
    )


@pytest.mark.parametrize(
    "between",
    [
        " - {} - ",
        "-{}-",
        " \u2013 {} NM \u2013 ",
        " ({}) ",
        " -({} mil)- ",
        " -> {} -> ",
        " {} ",
        "\n{}\n",
    ],
)
def test_a_rotation_with_distances_between_the_names(between):
    book = rotations(between)
    assert book.case() == CLEAN and not book.warnings()


@pytest.mark.parametrize(
    "headers",
    [("Kode trayek", "Jaringan trayek", "Muatan"), ("Trayek", "Rute", "Muatan")],
)
def test_a_rotation_under_any_heading(headers):
    book = rotations(" - {} - ", headers)
    assert book.case() == CLEAN
    book["Routes"] = [row[::-1] for row in book["Routes"]]
    assert book.case() == CLEAN


@pytest.mark.parametrize("between", [" - ", "-", ", ", " > ", " → ", "/"])
def test_a_rotation_with_a_list_of_distances_beside_it(between):
    book = rotations(between)
    for name, legs in ROUTES.items():
        book.set("Routes", "Jarak (km)", " - ".join(f"{leg[3] * 1.852:.4f}" for leg in legs), name)
    assert [leg.distance_nm for leg in book.case().legs] == approx(
        [x.distance_nm for x in CLEAN.legs]
    )


def test_a_rotation_with_no_distances_leaves_them_to_the_map():
    book = rotations(" - ")
    book["Routes"][2:2] = [[]]
    assert book.case().legs == tuple(
        leg.model_copy(update={"distance_nm": None}) for leg in CLEAN.legs
    )


@pytest.mark.parametrize("name", ["Bau-Bau", "Makassar (Soekarno - Hatta)", "Pos 2", "7"])
@pytest.mark.parametrize("between", [" - {} - ", "-{}-"])
def test_a_port_whose_name_holds_a_separator_or_a_figure(name, between):
    book = rotations(between).rename("Makassar", name)
    book.set("Routes", "Rotation", lambda text: text.replace("Makassar", name))
    assert book.case().legs == paper().rename("Makassar", name).case().legs


@pytest.mark.parametrize(
    "text",
    [
        "Tanjung Perak - Makassar (434 NM) - Tahuna (780 NM) - Tanjung Perak (1100 NM)",
        "1. Tanjung Perak (434)\n2. Makassar (780)\n3. Tahuna (1100)\n4. Tanjung Perak",
    ],
)
def test_distances_after_the_port_reached_and_numbered_lines(text):
    legs = [(leg.destination, leg.distance_nm) for leg in one_rotation(text).case().legs]
    assert legs == [("Makassar", 434), ("Tahuna", 780), ("Tanjung Perak", 1100)]


def test_a_ditto_mark_repeats_the_name_above():
    book = paper().named_once("Routes").set("Routes", "Route", lambda name: name or "sda")
    assert book.case() == CLEAN


def test_one_load_holds_for_every_leg_and_each_leg_knows_its_cell():
    case = one_rotation("Tanjung Perak - 434,5 - Makassar - 1.136 - tanjung perak").case()
    assert [(leg.distance_nm, leg.load_teu) for leg in case.legs] == [(434.5, 90), (1136, 90)]
    assert str(case.place(ROUTES_SHEET, 1, "distance_nm")) == "Routes!B2"


def test_the_total_of_a_rotation_is_checked_against_its_legs():
    def warnings(text, total):
        return one_rotation(text, total, headers=["Jumlah jarak (NM)"]).warnings()

    loop = "Tanjung Perak - 434 - Makassar - 434 - Tanjung Perak"
    assert not warnings(loop, 868)
    assert "Routes!D2: The legs of this route add up to 868, not to 900" in warnings(loop, 900)[0]
    assert "whole route is not used" in warnings(loop.replace(" 434 -", ""), 868)[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Tanjung Perak - Makassar - Tahuna", "does not close its loop"),
        ("Tanjung Perak - Makasar - Tanjung Perak", "no port 'Makasar'"),
        ("Tanjung Perak - Toli-Toli - Tanjung Perak", "no port 'Toli-Toli'"),
        ("Tanjung Perak - Makassar - Tahuna (PP)", "'PP' does not say"),
        ("Tanjung Perak - Makassar - Tanjung Perak - 434", "does not stand between two ports"),
        ("Tanjung Perak - 434 - 12 - Makassar - Tanjung Perak", "does not stand between"),
        (" - ".join(["Tual", "Dobo"] * 60), "119 legs; the limit is 100"),
    ],
)
def test_a_rotation_that_cannot_be_read_gets_one_message(text, message):
    [error] = one_rotation(text).errors()
    assert error.startswith("Routes!B2: ") and message in error


@pytest.mark.parametrize(
    ("heading", "total_heading", "total"),
    [
        ("Rotasi (jarak dalam km)", "Jarak", None),
        ("Rotasi", "Jarak (km)", 1852),
        ("Rotasi", "Jarak", "1852 km"),
    ],
)
def test_the_unit_of_the_distances_between_the_names(heading, total_heading, total):
    loop = "Tanjung Perak - 926 - Makassar - 926 - Tanjung Perak"
    case = one_rotation(loop, total, headers=[total_heading]).put("Routes", "B1", heading).case()
    assert [leg.distance_nm for leg in case.legs] == approx([500, 500])


def test_a_rotation_is_never_sailed_twice():
    book = one_rotation("Tual - 109 - Dobo - 109 - Tual", "Ani", headers=["Agent"])
    workbook = book.workbook()
    workbook["Routes"]["D3"] = "Bagian Operasi"
    for column in "ABC":
        workbook["Routes"].merge_cells(f"{column}2:{column}3")
    assert from_file(workbook).case == book.case()
    book["Routes"].append(book["Routes"][1])
    assert book.errors()[0].startswith("Routes!A3: This route is listed twice")


def test_too_few_figures_for_the_legs():
    book = one_rotation("Tual - Dobo - Kaimana - Tual", "109; 120", headers=["Jarak"])
    assert book.errors() == [
        "Routes!D2: Distance has 2 figures, but the route has 3 legs. "
        "Give one for each leg, with ; between them, or use one row a leg."
    ]


def calls(heading, closed, on_arrival):
    rows = []
    for name, legs in ROUTES.items():
        ports = [leg[1] for leg in legs] + [legs[0][1]] * closed
        figures = [leg[3:] for leg in legs]
        if on_arrival:
            figures.insert(0, [None, None] if closed else [figures[-1][0], None])
        for i, port in enumerate(ports):
            nm, teu = figures[i] if i < len(figures) else (None, None)
            rows.append([name, i + 1, port, nm, teu if closed else legs[i][4]])
    return paper().sheet("Routes", ["Trayek", "Urutan", "Pelabuhan", heading, "Muatan"], *rows)


@pytest.mark.parametrize(
    ("heading", "closed", "on_arrival"),
    [
        ("Distance to next (NM)", False, False),
        ("Jarak ke pelabuhan berikutnya", True, False),
        ("Distance from previous port (NM)", False, True),
        ("Jarak dari pelabuhan sebelumnya", True, True),
        ("Jarak (NM)", True, False),
        ("Jarak (NM)", True, True),
    ],
)
def test_one_row_a_call(heading, closed, on_arrival):
    book = calls(heading, closed, on_arrival)
    assert book.case() == CLEAN and not book.warnings()
    assert book.named_once("Routes").case() == CLEAN


def test_calls_whose_distances_could_run_either_way():
    book = calls("Jarak", closed=False, on_arrival=False)
    [warning] = book.warnings()
    assert (
        book.case() == CLEAN
        and "Routes!D1: Each distance is read as the one to the next" in warning
    )


def test_a_price_stays_with_its_call_when_distances_are_on_arrival():
    book = calls("Jarak", True, True).set(
        "Routes", "Bunker price", 1200, lambda row: row[2] == "Tidore"
    )
    assert [leg.origin for leg in book.case().legs if leg.price_usd_mt] == ["Tidore"]


def test_a_figure_on_the_closing_row_and_a_running_total_are_not_used():
    book = calls("Distance to next", True, False).set("Routes", "Jarak", 5000)
    book.set("Routes", "Bunker price", None).put("Routes", "G6", 1200)
    column, price = book.warnings()
    assert (
        book.case() == CLEAN and "'Jarak' at F1: Distance is read from the column at D1" in column
    )
    assert price.startswith("Routes!G6: This Bunker price belongs to no leg")


@pytest.mark.parametrize("heading", ["Urutan", "Singgah ke-", "Port sequence", "#"])
def test_calls_out_of_order(heading):
    book = calls("Distance to next", False, False).rename("Urutan", heading)
    book["Routes"][2:4] = reversed(book["Routes"][2:4])
    assert "Routes!B4: This call is numbered before" in book.errors()[0]


@pytest.mark.parametrize(
    ("headers", "times"),
    [
        (["Speed (kn)", "Fuel (MT/h)", "Speed 2 (kn)", "Fuel 2 (MT/h)", "Speed 3", "Fuel 3"], 1),
        (["Kecepatan 1", "BBM 1 (ton/hari)", "Kecepatan 2", "BBM 2", "Kecepatan 3", "BBM 3"], 24),
        (["Speed", "Fuel (MT/day)"] * 3, 24),
        ([f"{title} {n}" for n in ("I", "II", "III") for title in ("Kecepatan", "BBM")], 1),
        (["Eco speed", "Eco fuel", "Service speed", "Service fuel", "Max speed", "Max fuel"], 1),
    ],
)
def test_pairs_of_speed_and_fuel(headers, times):
    rows = [
        [ship, *(figure for _, kn, mt_h in speeds for figure in (kn, mt_h * times))]
        for ship, speeds in SPEEDS.items()
    ]
    book = paper().sheet("Speeds", ["Ship", *headers], *rows)
    assert book.case() == CLEAN and not book.warnings()
    assert str(book.case().place(SPEEDS_SHEET, 4, "fuel_mt_h")) == "Speeds!E3"


def test_speeds_and_fuels_numbered_under_two_merged_headers():
    rows = [
        [ship, *(kn for _, kn, _ in speeds), *(24 * mt_h for *_, mt_h in speeds)]
        for ship, speeds in SPEEDS.items()
    ]
    headers = ["Kapal", "Kecepatan (knot)", None, None, "Konsumsi (ton/hari)"]
    workbook = paper().sheet("Speeds", headers, [None, 1, 2, 3, 1, 2, 3], *rows).workbook()
    for cells in ("A1:A2", "B1:D1", "E1:G1"):
        workbook["Speeds"].merge_cells(cells)
    assert from_file(workbook).case == CLEAN


def fuel_under_speeds(spell, *above):
    knots = sorted({row[1] for row in paper()["Speeds"][1:]})
    daily = {(ship, kn): 24 * mt_h for ship, kn, mt_h in paper()["Speeds"][1:]}
    rows = [[ship, *(daily.get((ship, kn), "-") for kn in knots)] for ship in SPEEDS]
    return paper().sheet("Speeds", *above, ["Kapal", *map(spell, knots)], *rows)


@pytest.mark.parametrize(
    "book",
    [
        fuel_under_speeds("Fuel at {:g} kn (MT/day)".format),
        fuel_under_speeds("{:g} knot (ton/hari)".format),
        fuel_under_speeds("{:g} kn".format, [None, "Konsumsi BBM (ton/hari)"]),
        fuel_under_speeds(float, [None, "ton/hari"]),
    ],
)
def test_fuel_under_each_speed(book):
    assert book.case() == CLEAN and not book.warnings()


def test_fuel_under_speeds_with_a_merged_header():
    book = fuel_under_speeds(float, ["Kapal", "Konsumsi BBM (ton/hari)"]).put("Speeds", "A2", None)
    workbook = book.workbook()
    workbook["Speeds"].merge_cells("A1:A2")
    workbook["Speeds"].merge_cells("B1:P1")
    assert from_file(workbook).case == CLEAN


def test_fuel_under_speeds_with_no_unit_or_one_in_a_title():
    assert "have no unit" in fuel_under_speeds("{:g} kn".format).warnings()[0]
    [error] = fuel_under_speeds("{:g} kn".format, ["Konsumsi dalam ton/hari"], []).errors()
    assert "Speeds!A1 says 'ton/hari'" in error
