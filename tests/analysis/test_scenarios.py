"""A scenario gives the same answer as typing its changes, whatever their order."""

from itertools import permutations

import pytest

import xlsolver
from tests.analysis.cases import HOLDING, PRICE, with_scenarios
from tests.support.books import exact, usd
from xlsolver.case.scenarios import apply_scenario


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


def test_rows_that_contradict_each_other_are_refused():
    with pytest.raises(xlsolver.InputError, match="gives Makassar two different values"):
        changed(exact(), ["Port price", "Makassar", 1200], ["Port price", "makassar", 1300])


def test_a_choice_may_be_typed_in_any_case():
    assert changed(exact(), ["Setting", "Fuel unit", "KL"]).settings.fuel_unit == "kL"
