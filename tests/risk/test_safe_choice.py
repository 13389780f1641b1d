"""The safe choice: safe, cheapest, true to what typing it gives, and honest when there is none."""

import math
from functools import cache
from statistics import NormalDist

import pytest

from tests.risk.loops import loop
from tests.support.books import paper, usd
from xlsolver.analysis.risk import safe_choice
from xlsolver.analysis.risk.assessment import assess_risk
from xlsolver.analysis.risk.factors import forecast_safe_factor
from xlsolver.analysis.risk.stress import worst_shortage
from xlsolver.analysis.variants import Variants
from xlsolver.optimize.planner import Planner
from xlsolver.report.sheets.risk_words import choice_sentences, factor_title

pytestmark = pytest.mark.slow


def assessed(book, should_stop=lambda: False):
    planner = Planner(case := book.case())
    plan = planner.solve(case)
    return assess_risk(plan, Variants(planner, plan, should_stop))


def typed(book, policy, factor):
    return book.copy().setting("Safety stock policy", policy).setting(factor_title(policy), factor)


def said(risk):
    return " ".join(choice_sentences(risk))


def two_ports():
    book = loop(("Hub", 1000, 1000), ("Bay", 1000, 1)).setting("Minimum reserve (MT)", 5)
    return book.setting("Opening fuel", "repeating")


@cache
def papers():
    return assessed(paper())


def test_the_papers_safe_choice_is_what_typing_it_gives():
    choice = papers().reserves.choice
    plan = typed(paper(), choice.point.policy, choice.point.factor).plan()
    assert (choice.point.policy, choice.point.factor) == ("segment", 0.39)
    assert choice.plan.costs.total == usd(plan.costs.total)
    assert choice.worst.chance == worst_shortage(plan, fresh=True).chance
    assert 0 < choice.worst.chance.share <= 0.001
    assert papers().test.plan.case == paper().case()


def test_costs_are_compared_on_a_repeating_cycle():
    reserves = papers().reserves
    costs = {(point.policy, point.factor): point.cost_usd for point in reserves.points}
    assert (reserves.own_usd, costs["segment", 0.2]) == (usd(1_019_142), usd(1_019_489))
    assert "Each cycle, it costs USD 1,477 more" in said(papers())
    assert "The first cycle alone costs USD 131,656 more" in said(papers())


@pytest.mark.parametrize("policy", ["adaptive", "segment", "static"])
def test_no_cheaper_factor_of_any_policy_is_safe(policy):
    book = loop(("Hub", 1000, 700), ("Cay", None, 200), ("Bay", 1010, 150), tank_mt=200)
    book.setting("Opening fuel", "repeating").setting("Accepted risk", 0.01)
    choice = assessed(book).reserves.choice
    for percent in range(101):
        plan = typed(book, policy, percent / 100).plan()
        if plan.costs.total >= choice.plan.costs.total - 0.5:
            break
        assert worst_shortage(plan).chance.share > 0.01
    assert percent > 1, "some factors must have been tested"


def test_a_single_leg_needs_the_lognormals_quantile():
    variance = math.log(1.01)
    needed = math.exp(NormalDist(-variance / 2, math.sqrt(variance)).inv_cdf(0.99)) - 1
    book = two_ports().setting("Accepted risk", 0.01)
    assert assessed(book).reserves.choice.point.factor == math.ceil(needed * 100) / 100
    assert forecast_safe_factor(book.plan(), "segment") == pytest.approx(needed, abs=0.02)


def test_a_plan_that_is_the_safe_choice_is_told_so():
    again = assessed(typed(paper(), "segment", 0.39))
    assert again.reserves.choice.point is again.reserves.own
    assert said(again).startswith("This plan is the safe choice")


def test_a_needlessly_large_reserve_is_offered_a_saving():
    risk = assessed(two_ports().setting("Adaptive safety factor", 0.9))
    assert risk.reserves.choice.plan.costs.total < risk.test.plan.costs.total
    assert "less than this plan" in said(risk)


def test_opening_fuel_does_not_make_a_thin_reserve_look_safe():
    risk = assessed(two_ports().setting("Opening fuel", 0.9))
    assert risk.test.worst.chance.hits == 0
    assert risk.reserves.choice.point.cost_usd > risk.reserves.own_usd
    assert "first cycle only" in said(risk)


def test_a_factor_that_fails_on_fresh_trials_is_passed_over(monkeypatch):
    def unlucky(plan, fresh=False):
        doomed = fresh and plan.case.settings.safety_factor < 0.45
        return worst_shortage(two_ports().plan() if doomed else plan, fresh=fresh)

    monkeypatch.setattr(safe_choice, "worst_shortage", unlucky)
    reserves = assessed(two_ports()).reserves
    assert reserves.choice.point.factor >= 0.45
    assert any(point.failed_check for point in reserves.points)


def test_a_stretch_too_long_for_the_tank_is_named():
    book = loop(("Hub", 1000, 200), ("Bay", 1000, 800), ("Cay", None, 200), tank_mt=125)
    risk = assessed(book.setting("Opening fuel", "repeating"))
    assert risk.reserves.choice is None and risk.reserves.finished
    assert "mostly from Bay to Hub" in said(risk)


def test_a_port_that_is_often_dry_is_named():
    book = two_ports().set("Ports", "Chance of no fuel", 0.05, "Hub")
    book.set("Ports", "Bunker price (USD/MT)", None, "Bay").set("Ships", "Tank (MT)", 180)
    risk = assessed(book)
    assert risk.reserves.choice is None
    assert "The cause is Hub" in said(risk)


@pytest.mark.parametrize(("chance", "told"), [(0.1, True), (0.02, False)])
def test_a_reserve_for_one_dry_visit_is_not_passed_off_as_enough_for_two(chance, told):
    book = loop(("Hub", 1000, 200), ("Cay", None, 200)).setting("Opening fuel", "repeating")
    risk = assessed(book.set("Ports", "Chance of no fuel", chance, "Hub"))
    assert risk.reserves.choice.point.policy == "static"
    assert ("twice in a row. That happens on 1 round trip in 100." in said(risk)) == told


def test_opening_fuel_that_prevents_a_safe_choice_is_named():
    book = loop(("Cay", None, 500), ("Hub", 1000, 100)).setting("Opening fuel", 0.21)
    risk = assessed(book)
    assert risk.reserves.choice is None
    assert "Opening fuel" in said(risk)


def test_without_a_repeating_cycle_the_typed_plans_are_compared():
    book = loop(("Cay", None, 300), ("Key", None, 300)).setting("Opening fuel", 0.5)
    reserves = assessed(book).reserves
    assert not reserves.repeating
    assert reserves.choice.point is reserves.own


@pytest.mark.parametrize("solves", [0, 1, 3, 12])
def test_a_stop_keeps_what_is_finished_and_never_claims_that_nothing_is_safe(solves):
    asked = iter(range(1000))
    risk = assessed(paper(), should_stop=lambda: next(asked) >= solves)
    assert not risk.reserves.finished
    assert risk.test.worst.chance == papers().test.worst.chance
    assert "No reserve" not in said(risk)
    assert (risk.reserves.choice is not None) == (solves == 12)


def test_the_sparing_search_is_near_and_still_true_to_typing(monkeypatch):
    monkeypatch.setattr(safe_choice, "MOST_LEGS_IN_FULL", 0)
    reserves = assessed(paper()).reserves
    point = reserves.choice.point
    assert reserves.ships_held and len(reserves.points) == 9
    assert point.policy == "segment" and 0.39 <= point.factor <= 0.41
    assert reserves.choice.plan.costs.total == usd(
        typed(paper(), point.policy, point.factor).plan().costs.total
    )


def test_with_a_quota_the_choice_still_costs_what_typing_it_gives():
    book = two_ports().sheet("Services", ["Route", "Voyages per year"], ["R", 20])
    book.set("Ports", "Quota (MT/year)", 500, "Hub")
    reserves = assessed(book.set("Ports", "Quota price (USD/MT)", 400, "Hub")).reserves
    plan = typed(book, reserves.choice.point.policy, reserves.choice.point.factor).plan()
    assert reserves.ships_held and plan.quotas[0].saving_usd == usd(500 * 600)
    assert reserves.choice.plan.costs.total == usd(plan.costs.total)
    assert worst_shortage(plan).chance.share <= 0.001
