"""A scenario gives the same answer as typing its changes, whatever their order."""

from itertools import permutations

import pytest

import xlsolver
from tests.analysis.cases import HOLDING, PRICE, fault, variants_of, with_scenarios
from tests.support.books import exact, usd
from tests.support.reports import triangle
from xlsolver.case.scenarios import apply_scenario

pytestmark = pytest.mark.slow


def changed(book, *changes):
    return apply_scenario(with_scenarios(book, *(["A", *row] for row in changes)).case(), "A")


def total(case):
    return xlsolver.solve(case).costs.total


def priced_in(header, factor):
    book = exact().set("Ports", PRICE, lambda price: price and price * factor)
    book["Ports"][0][1] = header
    return book


def test_a_new_density_converts_prices_by_the_litre_again():
    book = priced_in("Bunker price (USD/L)", 0.85 / 1000)
    assert total(changed(book, ["Setting", "Fuel density (MT/kL)", 0.95])) == usd(968_658)


@pytest.mark.parametrize("holding", [None, 0.05302])
def test_a_new_exchange_rate_moves_what_was_typed_in_rupiah_and_nothing_else(holding):
    book = priced_in("Bunker price (Rp/MT)", 16_000).setting("Exchange rate (IDR/USD)", 16_000)
    book.setting(HOLDING, holding)
    rows = [["Port price", "Makassar", 1000], ["Setting", "Exchange rate", 20_000]]
    typed = book.copy().setting("Exchange rate (IDR/USD)", 20_000)
    typed.set("Ports", "Bunker price (Rp/MT)", 20_000_000, "Makassar")
    assert total(changed(book, *rows)) == pytest.approx(total(typed.case()))
    assert total(typed.case()) < 0.85 * total(book.case())


def test_the_order_of_the_rows_never_matters():
    book = exact().setting(HOLDING, None)
    rows = [
        ["Prices change", None, 0.1],
        ["Setting", "Carrying rate per year", 1],
        ["Port price", "Makassar", 1200],
        ["Port out of fuel", "Makassar", None],
    ]
    [case] = {
        changed(book, *order).model_copy(update={"scenarios": ()}) for order in permutations(rows)
    }
    typed = book.set("Ports", PRICE, lambda price: price and price * 1.1)
    typed.set("Ports", "Bunkering", "no", "Makassar").setting("Carrying rate per year", 1)
    assert total(case) == pytest.approx(total(typed.case()))


@pytest.mark.parametrize(
    "row",
    [
        ["Port out of fuel", "Dobo", None],
        ["Port price", "Dobo", 3186],
        ["Prices change", "Dobo", 1],
    ],
)
def test_a_port_where_nothing_is_bought_does_not_move_a_derived_holding_cost(row):
    book = exact().setting(HOLDING, None)
    assert total(changed(book, row)) == pytest.approx(total(book.case()), abs=0.01)


def test_a_port_price_replaces_the_prices_of_its_calls_but_opens_none_that_sells_nothing():
    own_prices = iter([1100, 0])
    book = exact().set(
        "Routes", PRICE, lambda _: next(own_prices), lambda row: row[1] == "Tanjung Uban"
    )
    case = changed(book, ["Port price", "Tanjung Uban", 1200])
    assert [leg.price_usd_mt for leg in case.legs if leg.origin == "Tanjung Uban"] == [None, 0]


def test_rows_that_contradict_each_other_are_refused():
    with pytest.raises(xlsolver.InputError, match="gives Makassar two different values"):
        changed(exact(), ["Port price", "Makassar", 1200], ["Port price", "makassar", 1300])


def test_a_choice_may_be_typed_in_any_case():
    assert changed(exact(), ["Setting", "Fuel unit", "KL"]).settings.fuel_unit == "kL"


def loop_with_quota():
    """25.5 MT a week, of which the quota covers 14."""
    book = fault("short-loop").set("Ports", "Minimum lift (MT)", None)
    book.set("Ports", "Quota (MT/year)", 730, "Hub")
    return book.set("Ports", "Quota price (USD/MT)", 500, "Hub")


@pytest.mark.parametrize(("change", "quota_price"), [(0.5, 500), (-0.75, 332)])
def test_a_price_change_leaves_the_quota_price_alone_and_a_call_pays_the_lower(change, quota_price):
    book = with_scenarios(loop_with_quota(), ["A", "Prices change", None, change])
    _, variants = variants_of(book.sheet("Price steps", ["Price change"], [change]))
    usd_week = 14 * quota_price + (600 / 7.3 * 0.31 - 14) * 1328 * (1 + change)
    for variant in (variants.scenarios()[0].result, variants.at_prices(change)):
        assert variant.plan.costs.bunkering == pytest.approx(usd_week)


def test_a_docked_ship_still_pays_its_idle_cost_and_a_count_of_0_does_not():
    book = triangle()
    docked = xlsolver.solve(changed(book, ["Ship in dock", "Beta", None]))
    assert docked.costs.idle == pytest.approx(10 * 168)
    assert book.set("Ships", "Count", 0, "Beta").plan().costs.idle == 0


def test_a_change_of_loads_scales_teu_per_year():
    book = triangle().rename("TEU", "TEU per year").set("Routes", "Load (TEU)", None)
    book.set("Demand", "TEU per year", lambda teu: teu * 35)
    plan = xlsolver.solve(changed(book, ["Loads change", "Loop", 0.5]))
    assert plan.network.routes[0].heaviest.load_teu == pytest.approx(120)
    assert plan.ships_by_route == {"Loop": "Beta"}
