"""The budget, bunkering cycles, quotas and the dated schedule, as sheets, tables and JSON."""

from datetime import datetime

import pytest

import xlsolver
from tests.support.books import example, paper, run
from tests.support.reports import report, tables_on, triangle
from xlsolver.report.render.as_json import plan_json
from xlsolver.report.sheets import schedule_sheet


def dated(book, day="2027-01-04"):
    return book.set("Services", "First departure", day)


def every_second_trip():
    """A lift of 100 MT is too much for one round trip, so it buys 114 MT on every second."""
    book = triangle().set("Ports", "Minimum lift (MT)", 100, lambda port: port[1])
    return book.setting("Bunkering cycle (round trips)", 2)


@pytest.mark.slow
def test_a_plan_for_one_cycle_has_no_budget_or_schedule(tmp_path):
    result = plan_json(paper().plan())
    assert result["budget"] is None and result["routes"][0]["budget"] is None
    names = report(paper(), tmp_path, "solve").sheetnames
    assert "Costs" in names and not {"Budget", "Schedule", "Fuel orders"} & set(names)


def test_the_budget_in_json_is_for_a_year_whatever_the_period():
    weekly = plan_json(triangle().plan())
    by_voyages = triangle().sheet("Services", ["Route", "Voyages per year"], ["Loop", 35])
    by_voyages.set("Demand", "TEU", lambda teu: 35 * teu).rename("TEU", "TEU per year")
    yearly = plan_json(by_voyages.plan())
    assert (weekly["period"], yearly["period"]) == ("week", "year")
    route = {"voyages": 35, "teu": 2_800, "cash": 1_690_850, "revenue": 1_050_000}
    for result in (weekly, yearly):
        assert result["routes"][0]["budget"] == pytest.approx(route | {"subsidy": 809_935})
        assert result["budget"] == pytest.approx(route | {"cash": 1_774_850, "subsidy": 902_335})


@pytest.mark.slow
def test_a_surplus_is_not_called_a_subsidy(capsys):
    book = triangle().set("Demand", "Tariff (USD/TEU)", 1_000)
    _, text, _ = run(capsys, "solve", book.save())
    assert "The year needs no subsidy, and has USD 847,665 left over" in text


def test_all_round_trips_of_a_bunkering_cycle_are_listed():
    plan = every_second_trip().plan()
    frame = xlsolver.tables(plan)["bunkering"]
    assert list(frame["Round trip"]) == [1, 1, 1, 2, 2, 2, 2]
    assert list(frame["Call"]) == [1, 2, 3, 1, 2, 3, 4]
    assert list(frame["On arrival (MT)"]) == pytest.approx([5, 98, 87.5, 62, 41, 30.5, 5])
    assert list(frame["Fuel margin"].dropna()) == pytest.approx(
        [87.5 / 31.5, 62 / 25.5, 30.5 / 31.5, 5 / 25.5]
    )
    [route] = plan_json(plan)["routes"]
    assert route["bunkering_cycle"] == 2 and len(route["legs"]) == 3
    assert route["purchases"] == [
        {"round_trip": 1, "call": 1, "port": "A", "mt": pytest.approx(114)}
    ]


@pytest.mark.slow
def test_a_quotas_use_is_shown_for_the_year(tmp_path):
    book = triangle().set("Ports", "Quota (MT/year)", 700, "A")
    sheets = report(book.set("Ports", "Quota price (USD/MT)", 200, "A"), tmp_path)
    quotas = tables_on(sheets["Budget"])["Fuel quotas"]
    assert [column[0] for column in quotas.values()] == pytest.approx(
        ["A", 700, 700, 1, 35 * 57 - 700, 200, 700 * 400]
    )
    assert any("With quotas" in str(cell.value) for cell in sheets["What-ifs"]["B"])
    worth = tables_on(sheets["Why"])["What a larger quota is worth"]
    assert [column[0] for column in worth.values()] == pytest.approx(["A", 700, 700, 40_000, 400])
    calls = tables_on(sheets["Bunkering"])[""]
    assert (calls["Within quota (MT)"][0], calls["Cost (USD)"][0]) == pytest.approx((20, 26_300))


@pytest.mark.slow
def test_the_schedule_dates_every_call_of_the_year(tmp_path):
    sheets = report(dated(every_second_trip()), tmp_path, "solve")
    calls = tables_on(sheets["Schedule"])[""]
    assert calls["Voyage"] == [voyage for voyage in range(1, 36) for _ in range(4)]
    assert calls["Port"][:5] == ["A", "B", "C", "A", "A"]
    january = [None, (5, 6), (6, 12), (9, 0), (9, 0)], [(4, 0), (5, 16), (6, 22), None, (14, 0)]
    assert [calls["Arrives"][:5], calls["Departs"][:5]] == [
        [when and datetime(2027, 1, *when) for when in times] for times in january
    ]
    assert calls["Departs"][-4] == datetime(2027, 12, 10)
    assert calls["Fuel to take (MT)"][::4] == pytest.approx([114, None] * 17 + [114])

    tables = tables_on(sheets["Fuel orders"])
    orders = tables["Fuel to order (MT)"]
    # Voyage 3 reaches A on 19 January, 5 on 8 February and 7 on 28 February, to leave on 5 March.
    assert [orders[name][0] for name in ("Port", "Total", "Jan 2027", "Feb 2027", "Mar 2027")] == (
        pytest.approx(["A", 18 * 114, 228, 228, 114])
    )
    differences = tables["Where the schedule differs from the budget"]
    assert [column[-1] for column in differences.values()] == pytest.approx(
        ["All routes", 35, 35, 18 * 114, 35 * 57, 57]
    )


def test_ships_of_a_class_sail_in_turn_each_with_its_own_bunkering_cycle():
    book = dated(every_second_trip()).set("Ships", "Count", 2, "Alpha")
    frames = xlsolver.tables(book.set("Services", "Frequency (days)", 4).plan())
    starts = frames["schedule"].query("Call == 1")
    assert len(starts) == 88  # 87.5 fit into 350 days
    assert list(starts["Ship number"][:5]) == [1, 2, 1, 2, 1]
    assert [when.day for when in starts["Departs"][:3]] == [4, 8, 12]
    assert starts["Arrives"].iloc[2] == frames["schedule"]["Arrives"][3]
    # Each waits 62 h, so a round trip takes 54.6 MT.
    assert list(starts["Fuel to take (MT)"][:5]) == pytest.approx([109.2, 109.2, 0, 0, 109.2])
    assert frames["fuel_orders"].loc["A"].sum() == pytest.approx(44 * 109.2)
    assert frames["fuel_orders"].columns[0] == "2027-01"


def two_routes():
    book = triangle()
    book["Routes"] += [["Shuttle", "A", "C", 500, 10], ["Shuttle", "C", "A", 500, 10]]
    book["Services"].append(["Shuttle", 14])
    return book


@pytest.mark.slow
def test_a_route_without_a_date_or_cargo_is_not_passed_over_in_silence(tmp_path):
    book = two_routes().set("Services", "First departure", "2027-01-04", "Loop")
    sheets = report(book, tmp_path, "solve")
    assert set(tables_on(sheets["Schedule"])[""]["Route"]) == {"Loop"}
    assert "Shuttle" in sheets["Schedule"]["B4"].value
    differences = tables_on(sheets["Fuel orders"])["Where the schedule differs from the budget"]
    assert differences["Voyages listed"] == [35, 0, 35]
    assert differences["Voyages in budget"] == [35, 25, 60]
    per_teu = tables_on(sheets["Budget"])["Subsidy by route"]["Subsidy (USD/TEU)"]
    assert [figure is None for figure in per_teu] == [True, False, True]


def test_a_schedule_too_long_for_a_sheet_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(schedule_sheet, "MOST_CALLS", 150)
    plan = dated(two_routes()).plan()
    content = schedule_sheet.SCHEDULE.describe(plan)
    assert len(content.tables[0].rows) == 140 and "Shuttle" in content.lead
    assert len(xlsolver.tables(plan)["schedule"]) == 140 + 75


@pytest.mark.slow
def test_an_estimated_distance_is_marked_wherever_it_shows(tmp_path):
    book = paper().put("Routes", "D2", None)
    sheets = report(book, tmp_path, "solve")
    assert tables_on(sheets["Speed"])[""]["Distance estimated"][:2] == ["yes", None]
    assert tables_on(sheets["Deployment"])[""]["Distance estimated"][:2] == ["in part", None]
    first, second, *_ = plan_json(book.plan())["routes"][0]["legs"]
    assert (first["distance_estimated"], second["distance_estimated"]) == (True, False)
    assert first["distance_nm"] == pytest.approx(434, rel=0.1)  # as published


@pytest.mark.slow
def test_the_example_in_rupiah_is_the_reference_year_and_its_routes_add_up():
    """The figures are another implementation's, from the same inputs in USD and MT."""
    plan = example("year").plan()
    result, frames = plan_json(plan), xlsolver.tables(plan)
    assert result["costs"]["total"] == pytest.approx(12_885_763, rel=0.0005)  # its gap
    assert result["budget"]["revenue"] == pytest.approx(3_312_535)
    for key, total in result["budget"].items():
        assert sum(route["budget"][key] for route in result["routes"]) == pytest.approx(total)
    assert frames["costs"]["Total (USD/year)"].sum() == pytest.approx(plan.costs.total)
    assert frames["fuel_orders"].sum().sum() == pytest.approx(
        frames["schedule"]["Fuel to take (MT)"].sum()
    )
    assert (frames["schedule"]["Call"] == 1).sum() == 118
    assert "Illustrative" in plan.case.settings.title
