"""The paper's tables, and known totals for variations on its case."""

import csv

import pytest
from pytest import approx

from tests.support.books import PAPER_USD, Book, exact, usd
from tests.support.tools import ROOT
from xlsolver import NoPlanError, tables

DATA = ROOT / "tests" / "data"

# Speed, departure, sailing, arrival, limit, lateness. The paper swaps sailing and arrival.
TABLE_4 = """
7.3 5 57.4 62.4 60.2 0 | 7.3 67.4 87.6 155 91.9 0 | 7.3 160 63.9 223.9 67 0
7.3 228.9 100.9 329.8 105.9 0
7.35 5 62.8 67.8 66.4 0 | 7.35 72.8 19.8 92.6 21 0 | 6.4 97.6 5.9 103.5 5.7 0.2
7.35 108.5 15.3 123.8 16.2 0 | 7.35 128.8 18.6 147.4 19.7 0 | 7.35 152.4 22.3 174.7 23.6 0
7.35 179.7 11 190.7 11.6 0 | 7.35 195.7 33.1 228.8 34.9 0 | 7.35 233.8 62.8 296.6 66.4 0
6.9 5 144.7 149.7 143.5 1.2 | 6.9 154.7 3.4 158.1 3.9 0 | 6.9 163.1 146.5 309.6 145.3 1.2
7.2 5 177.5 182.5 183.7 0 | 7.2 187.5 13.8 201.3 14.3 0 | 7.2 206.3 18.3 224.6 18.9 0
7.2 229.6 12.2 241.8 12.7 0 | 7.2 246.8 162.7 409.5 168.3 0
9.2 5 45.5 50.5 60.2 0 | 9.2 55.5 75 130.5 99.2 0 | 9.2 135.5 4.3 139.8 5.9 0
9.2 144.8 2.3 147.1 3.7 0 | 9.2 152.1 3.8 155.9 5.4 0 | 9.2 160.9 109.5 270.4 144.7 0
"""
# Arrival, LegCons, SegCons, safety stock, target, least to buy, bought, departure.
# A dash is a figure left out: Route 1's stocks are misprinted, and the last call has only one.
TABLE_5 = """
3 18 18 4 21 19 - - | - 27 27 5 33 0 0 - | - 20 51 38 57 0 0 - | - 31 31 6 38 0 0 - | -
2 27 27 5 32 30 30 32 | 5 8 17 10 18 13 53 59 | 50 2 8 8 10 0 0 50 | 49 7 7 1 8 0 0 49
42 8 36 34 42 0 0 42 | 34 10 28 23 32 0 0 34 | 24 5 19 17 22 0 0 24 | 20 14 14 3 17 0 0 20
6 27 27 5 32 27 27 32 | 5
2 45 91 56 101 98 98 101 | 56 1 46 55 56 0 0 56 | 55 45 45 9 55 0 0 55 | 9
5 91 91 18 109 103 207 213 | 122 7 7 1 8 0 0 122 | 115 9 9 2 11 0 0 115 | 106 6 6 1 8 0 0 106
100 83 83 17 100 0 0 100 | 17
6 33 33 7 39 33 183 189 | 156 54 139 103 156 0 0 156 | 103 3 86 99 102 0 0 103
100 2 83 97 99 0 0 100 | 98 3 81 94 97 0 0 98 | 95 78 78 16 94 0 0 95 | 17
"""


def printed(table):
    return [row.split() for line in table.strip().splitlines() for row in line.split("|")]


@pytest.fixture(scope="module")
def frames():
    return tables(exact().plan())


@pytest.mark.parametrize("method", ["decomposed", "single"])
def test_every_leg_with_each_solver(solver, method):
    plan = exact().setting("Solver", solver).plan(method)
    assert (plan.status, plan.search.solver) == ("optimal", solver)
    assert round(plan.costs.total) == PAPER_USD
    legs = [(route, leg) for route in plan.routes for leg in route.legs]
    reference = list(csv.reader((DATA / "paper-legs.csv").read_text().splitlines()))[1:]
    for (route, sailed), row in zip(legs, reference, strict=True):
        names = [route.voyage.route.name, sailed.leg.origin, sailed.leg.destination]
        assert [*names, route.voyage.ship.name] == row[:4]
        figures = [sailed.speed.knots, sailed.sailing_h, sailed.bought_mt, sailed.arrival_mt]
        assert figures == approx([float(cell) for cell in row[4:]], abs=0.006)


def test_table_3_deployment(frames):
    columns = ["Route", "Ship", "Capacity (TEU)", "Tank (MT)", "Operating cost (USD/h)"]
    assert frames["deployment"][columns].values.tolist() == [
        ["Route 1", "Ship 1", 125, 279, 72.57],
        ["Route 2", "Ship 2", 115, 248, 70.78],
        ["Route 3", "Ship 3", 125, 248, 71.42],
        ["Route 4", "Ship 4", 260, 530, 90.40],
        ["Route 5", "Ship 5", 290, 620, 93.41],
    ]


def test_table_4_timetable(frames):
    columns = ["Speed (kn)", "Departs (h)", "Sailing (h)", "Arrives (h)", "Limit (h)", "Late (h)"]
    for ours, theirs in zip(frames["speed"][columns].values, printed(TABLE_4), strict=True):
        for figure, text, tolerance in zip(ours, theirs, (0, 0.5, 0.1, 0.5, 0.1, 0.1), strict=True):
            assert figure == approx(float(text), abs=tolerance)


def test_table_5_bunkering(frames):
    stocks = frames["bunkering"].loc[:, "On arrival (MT)":"On departure (MT)"].values
    for ours, theirs in zip(stocks, printed(TABLE_5), strict=True):
        for figure, text in zip(ours, theirs, strict=False):
            assert text == "-" or figure == approx(float(text), abs=1)


def test_table_6_costs(frames):
    costs = frames["costs"].iloc[:, 2:7].values.tolist()
    assert costs == [
        usd([23_938, 132_171, 814, 0, 156_923]),
        usd([21_020, 145_581, 313, 375, 167_289]),
        usd([22_115, 130_355, 741, 4_733, 157_943]),
        usd([37_033, 275_515, 2_105, 0, 314_653]),
        usd([25_268, 242_565, 1_510, 0, 269_344]),
    ]
    # Route 5 is printed with a holding cost of 151 for 1,510.
    in_the_paper = [156_934, 167_294, 157_955, 314_655, 267_992 - 151 + 1_510]
    assert [row[-1] for row in costs] == approx(in_the_paper, rel=1e-4)


def test_a_thin_fuel_margin_is_flagged(frames):
    first_call = frames["bunkering"].query("Route == 'Route 3'").iloc[0]
    assert first_call["Fuel margin"] == approx(0.102, abs=5e-4)
    assert first_call["Warning"] == "Under 20%"
    safer = tables(exact().setting("Safety stock policy", "segment").plan())["bunkering"]
    assert safer["Fuel margin"].min() == approx(0.2) and safer["Warning"].isna().all()


PRICE, POLICY, ON_BOARD = "Bunker price (USD/MT)", "Safety stock policy", "Fuel on board (MT)"


def repeating():
    return exact().setting("Opening fuel", "repeating")


def baseline(book):
    return book.setting(POLICY, "static").setting("Speed policy", "slowest")


def prices(change):
    return exact().set("Ports", PRICE, lambda price: price and price * (1 + change))


def where_fuel_is_sold(header, value):
    return exact().set("Ports", header, value, lambda row: row[1])


def full_tanks():
    return exact().set("Ships", ON_BOARD, 150)


def frequencies():
    days = [[f"Route {r}", days] for r, days in enumerate((14, 14, 14, 16, 12), 1)]
    return repeating().sheet("Services", ["Route", "Frequency (days)"], *days)


VARIATIONS = {
    "baseline": (baseline(exact()), 1_265_350),
    "prices -50%": (prices(-0.5), 602_984),
    "prices -20%": (prices(-0.2), 880_914),
    "prices -10%": (prices(-0.1), 973_533),
    "prices +10%": (prices(0.1), 1_158_770),
    "prices +20%": (prices(0.2), 1_251_188),
    "prices +50%": (prices(0.5), 1_523_830),
    "static": (exact().setting(POLICY, "static"), 1_251_314),
    "segment": (exact().setting(POLICY, "segment"), 1_097_901),
    "Makassar at 1,200": (exact().set("Ports", PRICE, 1200, "Makassar"), 1_035_968),
    "repeating": (repeating(), 1_019_142),
    "repeating segment": (repeating().setting(POLICY, "segment"), 1_019_489),
    "repeating baseline": (baseline(repeating()), 1_035_274),
    "minimum reserve": (exact().setting("Minimum reserve (MT)", 15), 1_098_447),
    "fill limit": (exact().setting("Tank fill limit", 0.38), 1_070_109),
    "fee": (where_fuel_is_sold("Bunkering fee (USD)", 1000), 1_071_558),
    "minimum lift": (where_fuel_is_sold("Minimum lift (MT)", 40), 1_066_345),
    "maximum lift": (where_fuel_is_sold("Maximum lift (MT)", 150), 1_077_235),
    "port fuel": (exact().set("Ships", "Port fuel (MT/h)", 0.05), 1_075_616),
    "50 MT on board": (exact().set("Ships", ON_BOARD, 50), 759_770),
    "dry first port": (repeating().set("Ports", PRICE, None, "Tanjung Priok"), 1_019_225),
    "150 MT on board": (full_tanks(), 261_423),
    "priced stock": (full_tanks().setting("Opening fuel price (USD/MT)", 1328), 1_021_393),
    "stock over the fill limit": (full_tanks().setting("Tank fill limit", 0.5), 261_423),
    "port fuel, repeating segment": (
        repeating().setting(POLICY, "segment").set("Ships", "Port fuel (MT/h)", 0.1),
        1_037_497,
    ),
    "carbon": (exact().setting("Carbon price (USD/t)", 100), 1_278_185),
    "pin": (exact().sheet("Services", ["Route", "Ship"], ["Route 4", "Ship 5"]), 1_070_000),
    "class": (exact().set("Ships", "Count", 2, "Ship 1"), 1_024_751),
    "draft": (
        exact()
        .set("Ships", "Draft (m)", 6, "Ship 1")
        .set("Ports", "Maximum draft (m)", 5, "Tahuna"),
        1_067_395,
    ),
    "call price": (exact().set("Routes", PRICE, 1100, lambda row: row[1] == "Tidore"), 1_054_935),
    "port off": (exact().set("Ports", "Bunkering", "no", "Tanjung Uban"), 1_074_166),
    "lift over the tank": (
        exact()
        .set("Ports", PRICE, 1328, "Jailolo")
        .set("Ports", "Minimum lift (MT)", 300, "Jailolo"),
        PAPER_USD,
    ),
    "frequencies": (frequencies(), 543_778),
}


@pytest.mark.parametrize("method", ["decomposed", "single"])
@pytest.mark.parametrize("name", VARIATIONS)
def test_known_totals(name, method):
    book, total = VARIATIONS[name]
    assert book.copy().setting("Solver", "cbc").plan(method).costs.total == usd(total)


@pytest.mark.parametrize("method", ["decomposed", "single"])
def test_no_plan_when_the_first_port_sells_none(method, solver):
    book = exact().set("Ports", PRICE, None, "Tanjung Priok").setting("Solver", solver)
    with pytest.raises(NoPlanError, match="Tanjung Priok"):
        book.plan(method)


def test_the_fill_limit_swaps_two_ships():
    ships = [route.voyage.ship.name for route in VARIATIONS["fill limit"][0].plan().routes]
    assert ships == ["Ship 3", "Ship 2", "Ship 1", "Ship 4", "Ship 5"]


@pytest.mark.parametrize(("name", "total"), [("net-40", 8_682_548), ("terms-40", 8_907_766)])
def test_synthetic_networks(name, total, solver):
    book = Book.from_folder(DATA / name).setting("Optimality gap", 0).setting("Solver", solver)
    assert book.plan().costs.total == usd(total)
