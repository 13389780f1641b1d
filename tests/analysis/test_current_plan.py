"""The current plan as the baseline, and a headline that leads with the cash that recurs."""

import pytest
from pytest import approx

import xlsolver
from tests.analysis.cases import fault, variants_of
from tests.support.books import exact, example
from tests.support.reports import report, tables_on, triangle
from xlsolver.analysis.comparison import compare
from xlsolver.analysis.current_plan import at_current_speeds, current_case
from xlsolver.analysis.study import analyze
from xlsolver.optimize.planner import Planner
from xlsolver.report.sheets.saving_words import change_lines, saving_headline, saving_lines

pytestmark = pytest.mark.slow


def today(ship, knots):
    book = triangle().set("Services", "Current ship", ship)
    return book.set("Services", "Current speed (kn)", knots)


@pytest.mark.parametrize(("quotas", "total_usd"), [(True, 14_722_179), (False, 16_623_510)])
def test_the_cost_of_pelnis_made_up_current_plan(quotas, total_usd):
    book = example("pelni-year")
    if not quotas:
        book.set("Ports", "Quota (MT/year)", None).set("Ports", "Quota price (USD/MT)", None)
    case = current_case(book.case())
    plan = Planner(case).solve(case, network=at_current_speeds(case))
    assert plan.costs.total == approx(total_usd, rel=1e-4)


def test_what_to_change_and_what_it_saves_adds_up(tmp_path):
    """Beta burns 60 MT a trip against Alpha's 57, costs 30 an hour more, and idles for 10."""
    book = today("Beta", 10)
    route_usd = 30 * 168 + 3 * (600 + 30) * 0.7
    table = tables_on(report(book, tmp_path)["Comparison"])["What to change, route by route"]
    assert table["Route"] == ["Loop", "Idle ships", "Total"]
    assert (table["Current ship"][0], table["New ship"][0]) == ("Beta", "Alpha")
    assert table["Cash saved (USD/week)"] == approx([route_usd, -1680, route_usd - 1680])
    study = analyze(book.case())
    assert change_lines(study) == [
        "Loop: Use Alpha in place of Beta. In cash, this saves USD 6,363 a week.",
        "Idle ships cost USD 1,680 more a week.",
    ]
    assert saving_headline(study).figure == "USD 4,683"
    saving = study.comparison.saving
    assert (saving.from_speed_usd, saving.beyond_speed_usd) == approx(
        (0, saving.total.total), abs=0.01
    )


def test_ships_and_speeds_that_were_not_typed_are_not_called_todays(tmp_path):
    services = ["Route", "Current ship", "Current speed (kn)"], ["Route 1", "Ship 2", 7.35]
    book = exact().sheet("Services", *services)
    table = tables_on(report(book, tmp_path)["Comparison"])["What to change, route by route"]
    assert [ship.endswith("(assumed)") for ship in table["Current ship"][:5]] == [0, 1, 1, 1, 1]
    lines = change_lines(analyze(book.case()))
    assert [line[:7] for line in lines if "in place of" in line] == ["Route 1"]
    assert any(line.startswith("Route 2: Use Ship 2. ") for line in lines)


def test_an_unlisted_speed_follows_the_cube_law_and_the_plan_may_not_use_it():
    plan, variants = variants_of(today("Alpha", 8))
    comparison = compare(plan, variants)
    burn_mt = sum(leg.burn_mt for leg in comparison.baseline.plan.routes[0].legs)
    assert burn_mt == approx(1000 / 8 * 0.5 * 0.8**3)
    assert {leg.speed.knots for leg in plan.routes[0].legs} == {10}
    [warning] = comparison.warnings
    assert warning.where == "Services!D2" and "8 kn for Alpha" in warning.what


def test_the_current_plan_ignores_pins_and_the_round_trip_limit_and_says_where():
    book = today("Beta", None).set("Services", "Ship", "Alpha")
    comparison = compare(*variants_of(book.set("Services", "Maximum round trip (days)", 5)))
    assert comparison.baseline.plan.ships_by_route == {"Loop": "Beta"}
    pin, limit = comparison.warnings
    assert (pin.where, limit.where) == ("Services!E2", "Services!F2")
    assert "Beta in place of Alpha" in pin.what and "5.5 days against 5" in limit.what


@pytest.mark.parametrize(("policy", "knots"), [("slowest", {10}), ("optimize", {10, 12.5})])
def test_with_no_current_speed_the_baseline_speed_policy_holds_but_not_its_reserve(policy, knots):
    book = today("Alpha", None).setting("Delay penalty (USD/h)", 9000)
    baseline = compare(*variants_of(book.setting("Baseline speed policy", policy))).baseline.plan
    assert {leg.speed.knots for leg in baseline.routes[0].legs} == knots
    assert baseline.network.rules.policy == "adaptive"


def test_a_current_plan_that_cannot_be_sailed_gives_its_route_and_reason_and_no_saving():
    study = analyze(today("Alpha", 4).case())
    assert study.comparison.saving is None and saving_headline(study).figure == "Not known"
    assert isinstance(study.comparison.baseline.failure, xlsolver.NoPlanError)
    [warning] = [each.what for each in study.warnings if "current plan" in each.what]
    assert "Loop takes Alpha 11.7 days at 4 kn, its current speed" in warning


def test_a_current_speed_that_takes_a_ship_from_another_route_is_named():
    book = today("Alpha", 4).set("Ships", "Count", 2)
    for sheet in ("Routes", "Services"):
        book[sheet] += [["Second", *row[1:]] for row in book[sheet][1:]]
    book.set("Services", "Current speed (kn)", 10, "Second")
    [warning] = compare(*variants_of(book)).warnings
    assert "Loop needs 2 at its current speed of 4 kn." in warning.what
    assert "others" not in warning.what


def test_the_papers_saving_is_shown_for_what_it_is():
    study = analyze(exact().sheet("Price steps", ["Price change"], [0]).case())
    assert saving_lines(study)[:4] == [
        "Cash that recurs: this plan costs USD 31,115 more a cycle (3.2%) against the baseline.",
        "Notional, not cash (holding and penalty): it saves USD 47,247 a cycle.",
        "One-off: it saves USD 183,067 once, and ends the cycle with 137.9 MT less in the tanks.",
        "With all parts counted, it saves USD 199,198 (15.7%).",
    ]
    card = saving_headline(study)
    assert (card.label, card.figure, card.alert) == ("Extra cash each cycle", "USD 31,115", True)


def test_a_one_off_is_not_put_down_to_tanks_that_end_the_same():
    [line] = [
        line for line in saving_lines(analyze(fault("one-off-label").case())) if "One" in line
    ]
    assert "costs USD 1,415 more once" in line and "tanks" not in line
