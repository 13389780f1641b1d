"""Known totals for the year's terms, from a separate implementation; and how quotas are shared."""

import pytest
from pytest import approx

from tests.model.year_books import paper_year, pelni_year, short_loop, without_quotas
from tests.support.books import exact, usd
from xlsolver import NoPlanError
from xlsolver.analysis import reasons
from xlsolver.optimize.planner import Planner

QUOTA, QUOTA_PRICE = "Quota (MT/year)", "Quota price (USD/MT)"
PRICE, CYCLE, LIFT = "Bunker price (USD/MT)", "Bunkering cycle (round trips)", "Minimum lift (MT)"


def cheap_at_makassar(tons=3000):
    return (
        paper_year()
        .set("Ports", QUOTA, tons, "Makassar")
        .set("Ports", QUOTA_PRICE, 700, "Makassar")
    )


def rationed_at_perak(tons):
    return paper_year().set("Ports", QUOTA, tons, "Tanjung Perak")


def cheap_coaster():
    book = without_quotas(pelni_year())
    return book.set("Ships", "Operating cost (USD/h)", 60, "Chartered coaster")


SMALL = {
    "sea margin": (lambda: exact().setting("Sea margin", 0.1), 1_309_452),
    "dues": (lambda: exact().set("Ports", "Port dues (USD)", 500), 1_079_652),
    "handling": (lambda: exact().set("Ports", "Handling rate (TEU/h)", 10), 1_075_620),
    "round trip": (
        lambda: exact().sheet("Services", ["Route", "Maximum round trip (days)"], ["Route 4", 14]),
        1_070_000,
    ),
    "voyages": (paper_year, 26_635_325),
    "operating days": (lambda: paper_year().setting("Operating days per year", 350), 27_558_645),
    "cheap quota": (cheap_at_makassar, 24_742_993),
    "ration": (lambda: rationed_at_perak(9000), 27_012_311),
    "short loop": (short_loop, 69_485),
    "cycle": (lambda: short_loop().setting(CYCLE, 3), 46_044),
    "cycle, large lift": (
        lambda: short_loop().set("Ports", LIFT, 50, "Hub").setting(CYCLE, 3),
        46_044,
    ),
}
PELNI = {
    "no quotas": (lambda: without_quotas(pelni_year()), 14_787_054, False),
    "no cycle": (lambda: without_quotas(pelni_year()).setting(CYCLE, 1), 14_942_027, False),
    "cheap coaster": (cheap_coaster, 14_787_054, False),
    "no idle cost": (
        lambda: cheap_coaster().set("Ships", "Idle cost (USD/h)", None),
        14_421_222,
        True,
    ),
}


@pytest.mark.parametrize("method", ["decomposed", pytest.param("single", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", SMALL)
def test_known_totals(name, method):
    book, total = SMALL[name]
    plan = book().setting("Solver", "cbc").plan(method)
    assert plan.status == "optimal" and plan.costs.total == usd(total)


@pytest.mark.slow
@pytest.mark.parametrize("name", PELNI)
def test_pelni_without_quotas(name):
    book, total, hires_the_coaster = PELNI[name]
    plan = book().setting("Optimality gap", 0).plan()
    assert plan.costs.total == usd(total)
    assert ("Chartered coaster" in plan.ships_by_route.values()) == hires_the_coaster


@pytest.mark.slow
def test_pelni_with_its_quotas():
    plan = pelni_year().plan()
    assert (plan.status, plan.period) == ("optimal", "year")
    assert plan.costs.total == approx(12_885_763, rel=1e-4)
    assert plan.costs.total * (1 - plan.gap) <= 12_885_763 + 1
    assert (plan.costs.dues, plan.costs.operating) == (usd(230_050), usd(6_148_800))
    assert [use.used_mt for use in plan.quotas] == approx([900, 400, 250, 150, 120], abs=2)


@pytest.mark.parametrize("method", ["decomposed", "single"])
@pytest.mark.parametrize(
    ("book", "named"),
    [
        (rationed_at_perak(2000), "Tanjung Perak"),
        (short_loop().set("Ports", LIFT, 50, "Hub"), "lift"),
    ],
)
def test_no_plan(book, named, method):
    with pytest.raises(NoPlanError, match=named):
        book.plan(method)


def test_sea_margin_swaps_two_ships_and_leaves_the_limits_alone():
    plan = SMALL["sea margin"][0]().plan()
    assert list(plan.ships_by_route.values())[3:] == ["Ship 5", "Ship 4"]
    first = plan.routes[0].legs[0]
    assert first.sailing_h == approx(first.leg.distance_nm * 1.1 / first.speed.knots)
    assert first.leg.limit_h == approx(60.2, abs=0.05)


@pytest.mark.parametrize("method", ["decomposed", "single"])
def test_the_shortest_of_equal_cycles_wins_and_starts_with_its_purchase(method):
    [route] = short_loop().setting(CYCLE, 6).plan(method).routes
    assert route.bunkering_cycle == 2
    assert [legs[0].bought_mt > 0 for legs in route.round_trips] == [True, False]
    assert route.per_period("bought_mt") == approx(route.per_period("used_mt"))


def test_handling_counts_the_boxes_that_demand_loads_and_lands():
    book = short_loop().set("Routes", "Load (TEU)", None).set("Ports", "Handling rate (TEU/h)", 10)
    headers = ["Route", "Origin", "Destination", "TEU", "TEU per year"]
    book.sheet(
        "Demand", headers, ["R", "Hub", "Isle", 100, None], ["R", "Isle", "Hub", None, 365 / 7 * 60]
    )
    legs = book.plan().routes[0].voyage.route.legs
    assert [(leg.load_teu, leg.service_h) for leg in legs] == [approx((100, 21)), approx((60, 21))]


def test_an_idle_ship_costs_its_days_and_belongs_to_no_route():
    book = short_loop().set("Ships", "Count", 3).set("Ships", "Idle cost (USD/h)", 10)
    plan = book.plan()
    [route] = plan.routes
    assert plan.costs.idle == (3 - route.decisions.ships) * 10 * 24 * 7 > 0
    assert plan.costs.total == approx(route.costs.total + plan.costs.idle)


def two_routes_at_one_hub():
    book = short_loop().set("Ports", LIFT, None).set("Ships", "Count", 2)
    book["Routes"] += [["S", *row[1:]] for row in book["Routes"][1:]]
    book["Services"].append(["S", 14])
    return book.set("Ports", QUOTA, 365, "Hub").set("Ports", QUOTA_PRICE, 500, "Hub")


def test_a_weekly_quota_is_shared_in_proportion_among_calls_at_one_price():
    weekly, fortnightly = two_routes_at_one_hub().plan().routes
    assert weekly.per_period("quota_mt") == approx(7 * 2 / 3)
    assert fortnightly.per_period("quota_mt") == approx(7 * 1 / 3)
    assert weekly.costs.bunkering == approx(1328 * weekly.per_period("bought_mt") - 828 * 14 / 3)


def test_quota_tons_go_to_the_most_expensive_call_first():
    book = two_routes_at_one_hub().set("Routes", PRICE, 1500, lambda row: row[:2] == ["S", "Hub"])
    assert [route.per_period("quota_mt") for route in book.plan().routes] == approx([0, 7])


def test_a_quota_of_nothing_and_no_price_sells_nothing():
    closed = paper_year().set("Ports", "Bunkering", "no", "Makassar").plan()
    assert paper_year().set("Ports", QUOTA, 0, "Makassar").plan().costs.total == usd(
        closed.costs.total
    )


@pytest.mark.parametrize(
    "with_quota", [cheap_at_makassar, lambda tons: rationed_at_perak(tons + 6000)]
)
def test_more_quota_saves_what_typing_it_would(with_quota):
    plan = with_quota(3000).plan()
    [worth] = reasons.quota_worths(plan, Planner(plan.case))
    typed_usd = plan.costs.total - with_quota(3100).plan().costs.total
    assert typed_usd > 5000 and worth.saving_usd_year == approx(typed_usd, rel=0.02)


def test_the_next_best_ship_within_quotas_costs_what_pinning_it_would():
    plan = cheap_at_makassar().plan()
    last = list(reasons.next_best_ships(plan, Planner(plan.case)))[-1]
    pinned = cheap_at_makassar().set("Services", "Ship", last.instead.voyage.ship.name, "Route 5")
    assert last.total_usd == approx(pinned.plan().costs.total, rel=1e-4)
    assert last.total_usd > plan.costs.total
