"""Every column of the result sheets, against figures worked out on paper for `triangle`."""

import pytest

import xlsolver
from tests.support.books import paper
from tests.support.reports import report, tables_on, triangle

WEEK = 0.7  # of a round trip
ROUTE_USD = WEEK * (12_000 + 34_300 + 38 + 500 + 1_710 + 300)
IDLE_USD = 168 * 10
TOTAL_USD = ROUTE_USD + IDLE_USD
# Bought at C instead, the 57 MT save A's fee and cost 0.125 more to hold.
BREAK_EVEN = (34_300 - 0.125) / 57
RISE_USD = WEEK * 57 * 60  # with prices up 10%
BETA_USD = WEEK * (19_200 + 36_100 + 45 + 500 + 1_800 + 300)
ROUTE_CASH, IDLE_CASH = 35 * (12_000 + 34_300 + 1_710 + 300), 350 * 24 * 10
REVENUE = 35 * (20 * 300 + 60 * 400)
SUBSIDY = [1.1 * (ROUTE_CASH + IDLE_CASH) - REVENUE, 1.1 * ROUTE_CASH - REVENUE, 1.1 * IDLE_CASH]

EXPECTED = {
    ("Deployment", ""): {
        "Route": ["Loop", "Unused", "All routes"],
        "Ship": ["Alpha", "Beta", None],
        "Ships": [1, 1, 1],
        "Capacity (TEU)": [100, 120, None],
        "Heaviest load (TEU)": [80, None, None],
        "Tank (MT)": [200, 300, None],
        "Operating cost (USD/h)": [50, 80, None],
        "Distance (NM)": [1_000, None, None],
        "Frequency (days)": [10, None, None],
        "Round trip (h)": [130, None, None],
        "Waiting (h)": [110, None, None],
        "Fuel bought (MT/week)": [39.9, None, 39.9],
        "Fuel used (MT/week)": [39.9, None, 39.9],
        "CO2 (t/week)": [119.7, None, 119.7],
        "CO2 (kg/TEU-NM)": [171_000 / (24_000 + 12_000 + 10_000), None, None],
        "Total cost (USD/week)": [ROUTE_USD, IDLE_USD, TOTAL_USD],
    },
    ("Speed", ""): {
        "Route": ["Loop"] * 3,
        "Ship": ["Alpha"] * 3,
        "Leg": [1, 2, 3],
        "From": ["A", "B", "C"],
        "To": ["B", "C", "A"],
        "Distance (NM)": [300, 200, 500],
        "Load (TEU)": [80, 60, 20],
        "Speed (kn)": [10, 10, 10],
        "Departs (h)": [120, 160, 190],
        "Sailing (h)": [30, 20, 50],
        "Arrives (h)": [150, 180, 240],
        "Limit (h)": [40, 30, 45],
        "Late (h)": [0, 0, 5],
        "Burn at sea (MT)": [15, 10, 25],
        "CO2 (t)": [63, 31.5, 76.5],
    },
    ("Bunkering", ""): {
        "Route": ["Loop"] * 4,
        "Call": [1, 2, 3, 4],
        "Port": ["A", "B", "C", "A"],
        "On arrival (MT)": [5, 41, 30.5, 5],
        "Port fuel (MT)": [6, 0.5, 0.5, None],
        "Leg burn (MT)": [15, 10, 25, None],
        "Burn to next fuel (MT)": [25.5, 10, 25, None],
        "Safety stock (MT)": [12.6, 2, 5, None],
        "Target stock (MT)": [33.6, 12.5, 30.5, None],
        "Least to buy (MT)": [28.6, 0, 0, None],
        "Bought (MT)": [57, 0, 0, None],
        "On departure (MT)": [56, 40.5, 30, None],
        "Price (USD/MT)": [600, None, 700, None],
        "Cost (USD)": [34_300, 0, 0, None],
        "Fuel margin": [30.5 / 31.5, None, 5 / 25.5, None],
        "Warning": [None, None, "Under 20%", None],
    },
    ("Costs", ""): {
        "Route": ["All routes", "Loop", "Idle ships"],
        "Ship": [None, "Alpha", None],
        "Operating (USD/week)": [8_400, 8_400, 0],
        "Bunkering (USD/week)": [24_010, 24_010, 0],
        "Holding (USD/week)": [26.6, 26.6, 0],
        "Penalty (USD/week)": [350, 350, 0],
        "Carbon (USD/week)": [1_197, 1_197, 0],
        "Total (USD/week)": [TOTAL_USD, ROUTE_USD, IDLE_USD],
        "Share": [1, ROUTE_USD / TOTAL_USD, IDLE_USD / TOTAL_USD],
        "Of which port dues (USD/week)": [210, 210, 0],
        "Of which idle ships (USD/week)": [IDLE_USD, 0, IDLE_USD],
    },
    ("Budget", "Subsidy by route"): {
        "Route": ["All routes", "Loop", "Idle ships"],
        "Voyages": [35, 35, None],
        "Cash cost (USD/year)": [ROUTE_CASH + IDLE_CASH, ROUTE_CASH, IDLE_CASH],
        "Operator margin (USD/year)": [177_485, 169_085, 8_400],
        "Revenue (USD/year)": [REVENUE, REVENUE, 0],
        "Subsidy (USD/year)": SUBSIDY,
        "Subsidy (USD/voyage)": [SUBSIDY[0] / 35, SUBSIDY[1] / 35, None],
        "Cargo (TEU/year)": [2_800, 2_800, None],
        "Subsidy (USD/TEU)": [SUBSIDY[0] / 2_800, SUBSIDY[1] / 2_800, None],
    },
    ("Budget", "What the cash cost is made of"): {
        "Route": ["All routes", "Loop", "Idle ships"],
        "Cash cost (USD/year)": [ROUTE_CASH + IDLE_CASH, ROUTE_CASH, IDLE_CASH],
        "Operating (USD/year)": [420_000, 420_000, 0],
        "Bunkering (USD/year)": [1_200_500, 1_200_500, 0],
        "Carbon (USD/year)": [59_850, 59_850, 0],
        "Port dues (USD/year)": [10_500, 10_500, 0],
        "Idle ships (USD/year)": [IDLE_CASH, 0, IDLE_CASH],
    },
    ("What-ifs", "If bunker prices move"): {
        "Prices": ["Today", "+10%"],
        "Total (USD/week)": [TOTAL_USD, TOTAL_USD + RISE_USD],
        "Difference (USD/week)": [0, RISE_USD],
        "Change": [0, RISE_USD / TOTAL_USD],
        "Fuel bought (MT/week)": [39.9, 39.9],
        "Fuel used (MT/week)": [39.9, 39.9],
        "Late (h/week)": [3.5, 3.5],
        "Thinnest margin": [5 / 25.5, 5 / 25.5],
        "What changes": ["This plan.", "The same decisions."],
    },
    ("What-ifs", "Ship at each price"): {
        "Route": ["All routes"],
        "Change": ["They keep their ships at every price that has a plan."],
    },
    ("What-ifs", "Mean speed at each price (kn)"): {"Route": ["Loop"], "Today": [10], "+10%": [10]},
    ("What-ifs", "Fuel bought at each price (MT/week)"): {
        "Route": ["Loop", "All routes"],
        "Today": [39.9, 39.9],
        "+10%": [39.9, 39.9],
    },
    ("What-ifs", "Cost at each price (USD/week)"): {
        "Route": ["Loop", "Idle ships", "All routes"],
        "Today": [ROUTE_USD, IDLE_USD, TOTAL_USD],
        "+10%": [ROUTE_USD + RISE_USD, IDLE_USD, TOTAL_USD + RISE_USD],
    },
    ("What-ifs", "Your scenarios, by cost"): {
        "Scenario": ["(this plan)", "Dock"],
        "Operating (USD/week)": [8_400, 13_440],
        "Bunkering (USD/week)": [24_010, 25_270],
        "Holding (USD/week)": [26.6, 31.5],
        "Penalty (USD/week)": [350, 350],
        "Carbon (USD/week)": [1_197, 1_260],
        "Port dues (USD/week)": [210, 210],
        "Idle ships (USD/week)": [IDLE_USD, 0],
        "Subsidy (USD/year)": [SUBSIDY[0], 1.1 * 35 * (19_200 + 36_100 + 1_800 + 300) - REVENUE],
    },
    ("Why", "Why this ship"): {
        "Route": ["Loop"],
        "Ship": ["Alpha"],
        "Next-best ship": ["Beta"],
        "Whole plan with it (USD/week)": [BETA_USD],
        "Extra cost (USD/week)": [BETA_USD - TOTAL_USD],
        "Other routes that change ship": [0],
        "Ships it takes": [1],
        "Remark": [None],
    },
    ("Why", "Why no fuel is bought here"): {
        "Route": ["Loop"],
        "Port": ["C"],
        "Call": [3],
        "Price today (USD/MT)": [700],
        "Buying pays below (USD/MT)": [BREAK_EVEN],
        "Discount needed": [1 - BREAK_EVEN / 700],
        "It would buy (MT)": [57],
        "Remark": [None],
    },
    # At 12.5 kn it burns 15 MT more at sea, 0.5 more while it waits, and holds USD 17.8125 more.
    ("Why", "Why a leg is late"): {
        "Route": ["Loop"],
        "Leg": ["C to A"],
        "Late (h)": [5],
        "Penalty paid (USD/week)": [350],
        "Fuel saved (MT/week)": [WEEK * 15.5],
        "Fuel cost saved (USD/week)": [WEEK * 15.5 * 600],
        "Net gain from being late (USD/week)": [WEEK * (15.5 * 630 + 17.8125 - 500)],
        "Remark": ["Against 12.5 kn, which is on time."],
    },
}


def about(table):
    return {
        header: [pytest.approx(v, 1e-5, 1e-5) if isinstance(v, int | float) else v for v in column]
        for header, column in table.items()
    }


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    dock = ["Scenario", "Change", "Applies to"], ["Dock", "Ship in dock", "Alpha"]
    return report(triangle().sheet("Scenarios", *dock), tmp_path_factory.mktemp("triangle"))


@pytest.mark.parametrize(("sheet", "title"), EXPECTED)
def test_every_column_of_a_table(book, sheet, title):
    assert tables_on(book[sheet])[title] == about(EXPECTED[sheet, title])


@pytest.mark.slow
def test_a_ship_that_a_price_step_brings_in_is_named(tmp_path):
    """Beta costs USD 7,200 a round trip more, less its idle 2,400, and saves 7 MT."""
    book = triangle().set("Speeds", "Fuel (MT/h)", 0.5, "Beta")
    sheets = report(book.sheet("Price steps", ["Price change"], [0], [0.5], [1]), tmp_path)
    assert tables_on(sheets["What-ifs"])["Ship at each price"] == {
        "Route": ["Loop"],
        "Change": ["At +50% and +100%, it takes Beta instead of Alpha."],
    }


def test_dataframes_hold_the_same_figures_in_usd_and_mt_whatever_is_shown():
    shown = triangle().setting("Currency", "IDR").setting("Fuel unit", "kL")
    frames = xlsolver.tables(shown.setting("Exchange rate (IDR/USD)", 16_000).plan())
    renamed = {
        "CO2 (kg/TEU-NM)": "CO2 (kg per TEU-NM)",
        "Cost (USD)": "Cost (USD/cycle)",
        "Of which port dues (USD/week)": "Dues (USD/week)",
        "Of which idle ships (USD/week)": "Idle (USD/week)",
    }
    rows = {"deployment": slice(1), "speed": slice(3), "bunkering": slice(4), "costs": slice(1, 3)}
    assert list(frames) == list(rows)
    for name, frame in frames.items():
        table = EXPECTED[name.capitalize(), ""]
        expected = {renamed.get(h, h): column[rows[name]] for h, column in table.items()}
        assert list(frame) == list(expected)
        assert frame.astype(object).where(frame.notna(), None).to_dict("list") == about(expected)


def test_the_released_columns_of_a_plan_for_one_cycle():
    frames = xlsolver.tables(paper().setting("Opening fuel price (USD/MT)", 1_328).plan())
    assert list(frames["deployment"])[7:] == [
        *("Distance (NM)", "Round trip (h)", "Fuel bought (MT/cycle)", "Fuel used (MT/cycle)"),
        *("CO2 (t/cycle)", "CO2 (kg per TEU-NM)", "Total cost (USD/cycle)"),
    ]
    lines = ("Operating", "Bunkering", "Holding", "Penalty", "Opening stock", "Total")
    assert list(frames["costs"]) == ["Route", "Ship", *(f"{n} (USD/cycle)" for n in lines), "Share"]
    assert frames["deployment"]["Fuel bought (MT/cycle)"][3] == pytest.approx(207.5, abs=0.05)
    assert len(frames["costs"]) == len(frames["deployment"]) == 5
