"""The baseline, price sensitivity, scenarios and the reasons for a plan."""

import pytest
from pytest import approx

from tests.model.test_paper import PRICE, frequencies
from tests.support.books import exact, example, usd
from xlsolver.analysis.reasons import break_even_prices
from xlsolver.analysis.study import analyze
from xlsolver.optimize.planner import Planner
from xlsolver.report.render.as_json import study_json
from xlsolver.report.render.summary import saving_lines

pytestmark = pytest.mark.slow
SCENARIO = ["Scenario", "Change", "Applies to", "Value"]


@pytest.fixture(scope="module")
def study():
    return analyze(exact().case())


def test_table_7_and_the_honest_split(study):
    baseline, saving = study.comparison.baseline.plan.costs, study.comparison.saving
    ours = [baseline.operating, baseline.bunkering, baseline.holding, baseline.penalty]
    assert ours == approx([131_965, 1_075_585, 7_517, 50_318], rel=1e-4, abs=3)
    assert baseline.total == usd(1_265_350)
    parts = [saving.total.total, saving.recurring.total, saving.one_off.total]
    assert parts == usd([199_198, 16_132, 183_066])
    assert [saving.from_speed_usd, saving.beyond_speed_usd] == usd([14_036, 2_096])
    assert saving.one_off.bunkering == usd(183_066)


def test_the_three_policies_side_by_side(study):
    plans = [variant.plan for variant in study.comparison.policies.values()]
    assert [plan.costs.total for plan in plans] == usd([1_066_152, 1_097_901, 1_251_314])
    assert [plan.thinnest.thinnest.margin for plan in plans[:2]] == approx([0.102, 0.2], abs=5e-4)


def test_table_8(study):
    assert list(study.sensitivity) == [-0.5, -0.2, -0.1, 0, 0.1, 0.2, 0.5]
    plans = [variant.plan for variant in study.sensitivity.values()]
    totals = [plan.costs.total for plan in plans]
    assert totals == usd([602_984, 880_914, 973_533, 1_066_152, 1_158_770, 1_251_188, 1_523_830])
    printed = [603_003, 880_944, 973_566, 1_066_188, 1_158_810, 1_251_231, 1_523_885]
    assert totals == approx(printed, rel=1e-4)
    for plan in plans:
        assert [route.voyage.ship.name[-1] for route in plan.routes] == list("12345")
    bought = [[route.per_period("bought_mt") for route in plan.routes] for plan in plans]
    assert bought[:5] == [approx([100, 110, 98, 207, 183], abs=1)] * 5
    assert bought[6] == approx([100, 83, 98, 207, 183], abs=1)
    # The paper prints 110 at +20% too, but its own total there needs leg 9 slowed.
    assert bought[5] == approx([100, 102, 98, 207, 183], abs=1)


def test_sensitivity_takes_the_planners_steps_and_keeps_the_holding_cost():
    book = exact().setting("Holding cost (USD/MT/h)", None)
    found = analyze(book.sheet("Price steps", ["Price change"], ["30%"], [-0.05]).case())
    assert list(found.sensitivity) == [-0.05, 0.3]
    rates = {variant.plan.network.rules.holding_usd_mt_h for variant in found.sensitivity.values()}
    assert rates == {found.plan.network.rules.holding_usd_mt_h}


def test_a_baseline_too_slow_for_the_frequencies_keeps_its_reserve_and_says_so():
    book = frequencies().put("Services", "B2", 12).sheet("Ships", *exact()["Ships"])
    book.set("Services", "Ship", "Ship 1", "Route 1")
    found = analyze(book.case())
    settings = found.comparison.settings
    assert (settings.policy, settings.speed_policy) == ("static", "optimize")
    assert "no plan keeps every rule at the slowest speeds" in " ".join(saving_lines(found))
    assert found.comparison.saving.one_off.total == approx(0)


def test_a_baseline_with_no_plan_is_reported_as_such():
    found = analyze(exact().setting("Static safety stock", 0.95).case())
    assert "has no plan" in saving_lines(found)[0]
    assert study_json(found)["baseline"] is None and study_json(found)["saving"] is None


def test_scenarios_equal_the_same_edits_and_one_failure_stops_no_other():
    book = exact().sheet(
        "Scenarios",
        SCENARIO,
        ["cheap", "port price", "MAKASSAR", 1200],
        ["dock", "Ship in dock", "Ship 5", None],
        ["dry", "Port out of fuel", "Tanjung Uban", None],
        ["heavy", "Loads change", None, "20%"],
        ["typo", "Port price", "Makasar", 1200],
        ["slip", "Port price", "Makassar", 1.2],
        ["both", "Setting", "Opening fuel", "repeating"],
        ["both", "Setting", "safety stock policy", "Segment"],
        ["dear", "Prices change", None, 0.1],
    )
    results = {scenario.name: scenario.result for scenario in analyze(book.case()).scenarios}
    totals = {name: result.plan.costs.total for name, result in results.items() if result.plan}
    assert totals == usd(
        {"cheap": 1_035_968, "dry": 1_074_166, "both": 1_019_489, "dear": 1_158_770}
    )
    assert "both need Ship 4" in str(results["dock"].failure)
    assert "carries 304.8 TEU" in str(results["heavy"].failure)
    assert "Did you mean 'Makassar'?" in str(results["typo"].failure)
    assert [warning[:12] for warning in book.warnings()] == [
        "Scenarios!C6",
        "Scenarios!C7",
    ]


def test_the_next_best_ship_costs_what_pinning_it_would(study):
    assert study.next_best[3].total_usd == usd(1_070_000)
    for found in study.next_best:
        pin = [found.route.voyage.route.name, found.instead.voyage.ship.name]
        assert found.instead.voyage.ship != found.route.voyage.ship
        assert exact().sheet("Services", ["Route", "Ship"], pin).plan().costs.total == usd(
            found.total_usd
        )


@pytest.mark.parametrize("fee_usd", [None, 800])
def test_buying_pays_just_below_the_break_even_price_and_not_just_above(fee_usd, solver):
    book = exact().setting("Speed policy", "slowest").setting("Solver", solver)
    book.sheet("Services", ["Route", "Ship"], *([f"Route {n}", f"Ship {n}"] for n in range(1, 6)))
    book.set("Ports", "Bunkering fee (USD)", fee_usd).set(
        "Ports", "Minimum lift (MT)", fee_usd and 25
    )
    planner = Planner(book.case())
    break_evens = list(break_even_prices(planner.solve(book.case()), planner))
    assert len(break_evens) >= 8
    for found in break_evens:
        route = found.route.voyage.route.name
        leg = [row for row in book["Routes"] if row[0] == route][found.call]
        for offset_usd, buys in ((-0.05, True), (0.05, False)):
            price = found.price_usd_mt + offset_usd
            plan = (
                book.copy()
                .set("Routes", PRICE, price, lambda row, leg=leg: row[:3] == leg[:3])
                .plan()
            )
            assert bool(plan.routes[int(route[-1]) - 1].legs[found.call].bought_mt) == buys


def test_no_price_wins_a_purchase_where_the_tank_has_no_room_for_the_minimum_lift():
    book = exact().setting("Opening fuel", 1).setting("Opening fuel price", 1000)
    book.set("Ports", "Minimum lift (MT)", 25)
    planner = Planner(book.case())
    found = list(break_even_prices(planner.solve(book.case()), planner))
    assert [each.price_usd_mt for each in found if each.call == 0] == [None] * 5
    assert any(each.price_usd_mt for each in found)


def test_each_late_leg_is_set_against_the_fuel_it_saves(study):
    assert [(late.route.voyage.route.name, late.leg) for late in study.late] == [
        ("Route 2", 2),
        ("Route 3", 0),
        ("Route 3", 2),
    ]
    first = study.late[0]
    saved_mt = first.hurried.per_period("used_mt") - first.route.per_period("used_mt")
    assert first.faster.knots == 7.35
    assert saved_mt == approx(38 / 7.35 * 0.427 - 38 / 6.4 * 0.282)
    assert all(late.hurried.costs.total > late.route.costs.total for late in study.late)


@pytest.mark.parametrize("name", ["paper", "operations"])
def test_each_example_ships_three_scenarios_that_have_plans(name):
    book = example(name)
    assert not book.warnings()
    assert [bool(scenario.result.plan) for scenario in analyze(book.case()).scenarios] == [True] * 3
