"""The audit rejects a plan that is corrupted in any one rule."""

import math
from dataclasses import replace

import pytest

from tests.support.books import paper
from xlsolver import SolverError
from xlsolver.case.network import Quota, Speed
from xlsolver.optimize.model.voyage_model import VoyageModel
from xlsolver.plan.audit import audit
from xlsolver.plan.plan_warnings import plan_warnings
from xlsolver.plan.replay import replay

PLAN = paper().plan()
FIRST = PLAN.routes[0].decisions
LIFT = FIRST.bought_mt[0]


def audit_first_route(decisions):
    """As if the case were the decisions' own, so that only the rule at issue can fail."""
    voyage = decisions.voyage
    network = replace(
        PLAN.network, ships=(voyage.ship,), routes=(voyage.route,), rules=voyage.rules
    )
    audit(network, [replay(decisions)], 0, math.inf)


def under(part, **changes):
    """The first route's decisions, under a ship, route or rules that forbid them."""
    changed = replace(getattr(FIRST.voyage, part), **changes)
    return replace(FIRST, voyage=replace(FIRST.voyage, **{part: changed}))


def with_first_leg(**changes):
    first, *others = FIRST.voyage.route.legs
    return under("route", legs=(replace(first, **changes), *others))


def with_offer(**changes):
    return with_first_leg(offer=replace(FIRST.voyage.offers[0], **changes))


CORRUPTED = [
    ("falls under its reserve", replace(FIRST, bought_mt=(LIFT - 0.01, 0, 0, 0))),
    ("falls under its reserve", replace(FIRST, bought_mt=(math.nan, 0, 0, 0))),
    ("falls under its reserve", under("rules", policy="segment")),
    ("falls under its reserve", under("rules", policy="static")),
    ("falls under its reserve", under("rules", min_reserve_mt=7)),
    ("falls under its reserve", under("ship", port_fuel_mt_h=0.01)),
    ("overflows its tank", replace(FIRST, bought_mt=(277, 0, 0, 0))),
    ("not for sale", replace(FIRST, bought_mt=(LIFT, 0, 0, 1))),
    ("less than the minimum lift", replace(FIRST, bought_mt=(LIFT + 5, -5, 0, 0))),
    ("less than the minimum lift", with_offer(min_lift_mt=100)),
    ("more than the maximum lift", with_offer(max_lift_mt=99)),
    ("passes the fill limit", under("rules", fill_limit=0.3)),
    ("speed it does not have", replace(FIRST, speeds=(Speed(7, 0.2), *FIRST.speeds[1:]))),
    ("wrong opening fuel", replace(FIRST, opening_mt=10)),
    ("does not end the cycle", under("rules", repeating=True)),
    ("over its capacity", with_first_leg(load_teu=126)),
    ("over the maximum draft", with_first_leg(max_draft_m=-1)),
    ("not the pinned ship", under("route", pinned_ship="Ship 2")),
    ("wrong number of ships", replace(FIRST, ships=0)),
    ("wrong number of ships", under("route", frequency_days=30, pinned_count=2)),
    ("too slow for the frequency", under("route", frequency_days=13)),
    ("longer than the maximum round trip", under("route", max_round_trip_h=300)),
    ("too many round trips", replace(FIRST, bought_mt=FIRST.bought_mt * 2)),
    ("the fleet has 0", under("ship", count=0)),
]


def test_the_uncorrupted_plan_passes():
    assert audit_first_route(FIRST) is None


@pytest.mark.parametrize(("breach", "decisions"), CORRUPTED)
def test_a_broken_rule_is_caught(breach, decisions):
    with pytest.raises(SolverError, match=breach):
        audit_first_route(decisions)


@pytest.mark.parametrize(
    ("breach", "first"),
    [
        ("each route exactly once", []),
        ("uses 2 of Ship 3", [replay(under("ship", name="Ship 3"))]),
        ("not in the fleet", [replay(under("ship", cost_usd_h=1))]),
        ("other settings", [replay(under("rules", penalty_usd_h=0))]),
    ],
)
def test_a_broken_deployment_is_caught(breach, first):
    with pytest.raises(SolverError, match=breach):
        audit(PLAN.network, [*first, *PLAN.routes[1:]], 0, math.inf)


def test_a_passed_quota_is_caught():
    network = replace(PLAN.network, quotas=(Quota("Tanjung Perak", 400, None),))
    with pytest.raises(SolverError, match="passes the quota at Tanjung Perak"):
        audit(network, PLAN.routes, 0, math.inf)


@pytest.mark.parametrize("error_usd", [-10, 10])
def test_a_cost_other_than_the_one_claimed_is_caught(error_usd):
    claim_usd = PLAN.costs.total + error_usd
    with pytest.raises(SolverError, match="as claimed"):
        audit(PLAN.network, PLAN.routes, claim_usd, claim_usd)


@pytest.mark.parametrize("method", ["decomposed", "single"])
def test_a_solver_that_lies_gets_no_plan_out(monkeypatch, method):
    honest = VoyageModel.decisions

    def short_of_fuel(block):
        decisions = honest(block)
        return replace(decisions, bought_mt=tuple(0.9 * tons for tons in decisions.bought_mt))

    monkeypatch.setattr(VoyageModel, "decisions", short_of_fuel)
    with pytest.raises(SolverError, match="failed the audit"):
        paper().set("Ports", "Maximum lift (MT)", 150).plan(method)


def test_free_opening_fuel_and_a_small_maximum_lift_draw_warnings():
    book = (
        paper()
        .set("Ships", "Fuel on board (MT)", 150)
        .set("Ports", "Maximum lift (MT)", 20, "Dobo")
    )
    warnings = "\n".join(map(str, plan_warnings(book.setting("Speed policy", "slowest").plan())))
    left_mt = [route.legs[-1].arrival_mt for route in book.plan().routes]
    assert left_mt[0] == pytest.approx(150 - 96.1, abs=0.05)
    assert f"burns {sum(150 - tons for tons in left_mt):.1f} MT of its opening fuel" in warnings
    assert "Dobo sells at most 20.0 MT, and Route 4 uses 83.0 MT" in warnings
    priced = book.setting("Opening fuel price (USD/MT)", 1328).plan()
    assert "opening fuel" not in "\n".join(map(str, plan_warnings(priced)))
