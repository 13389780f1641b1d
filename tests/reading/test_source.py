"""A case knows the cell and the unit of each value."""

import pytest

from tests.support.books import paper
from xlsolver import InputError
from xlsolver.case.case import PORTS, ROUTES, SETTINGS, SHIPS, Case, RowProblem, with_settings
from xlsolver.case.columns import fields_of
from xlsolver.case.settings import SETTING_GROUPS, Settings
from xlsolver.case.typed import as_typed, with_rates

PRICE = "Bunker price (USD/MT)"


def moved():
    book = paper()
    book["Kapal"] = [["Fleet"], [], *([None, *row] for row in book.pop("Ships"))]
    return book


def in_rupiah():
    book = paper().set("Ports", PRICE, lambda price: price and price * 14)
    book.put("Ports", "B1", "Harga (Rp/liter)").setting("Kurs", 16_000)
    return book.put("Settings", "A11", "Denda keterlambatan (Rp/jam)").put("Settings", "B11", 3e7)


@pytest.mark.parametrize(
    ("sheet", "row", "field", "where"),
    [
        (SHIPS, 1, "tank_mt", "Kapal!D5"),
        (SHIPS, 1, "draft_m", "Kapal!B5"),
        (SHIPS, None, "", "Kapal!B3"),
        (SETTINGS, None, "opening_fuel", "Settings!B5"),
        (SETTINGS, None, "fill_limit", "Settings!A1"),
    ],
)
def test_a_problem_is_located_in_a_changed_copy(sheet, row, field, where):
    case = with_settings(moved().case(), gap=0)
    assert case.locate(RowProblem(sheet, row, field, "What.", "Fix.")).where == where


def test_rows_keep_their_cells_when_others_are_taken_out():
    case = paper().case()
    shorter = case.model_copy(update={"legs": case.legs[4:]})
    assert str(shorter.place(ROUTES, 0, "distance_nm")) == "Routes!D6"


def test_cells_are_outside_equality_and_dumps():
    case = moved().case()
    rebuilt = Case.model_validate(case.model_dump())
    assert case == paper().case() == rebuilt and hash(case) == hash(rebuilt)
    assert str(rebuilt.place(SHIPS, 1, "tank_mt")) == "Ships"


def test_new_rates_give_what_typing_them_gives():
    typed = in_rupiah().setting("Kurs", 17_250).setting("Fuel density", 0.95).case()
    assert with_rates(in_rupiah().case(), idr_per_usd=17_250, density_mt_kl=0.95) == typed
    with pytest.raises(InputError, match="cannot be blank"):
        with_rates(typed, idr_per_usd=None)


def test_values_and_headers_as_typed():
    case = in_rupiah().case()
    price = as_typed(case, PORTS)["price_usd_mt"]
    assert price.field.column.header == "Bunker price (Rp/L)"
    assert price.values == [row[1] for row in in_rupiah()["Ports"][1:]]
    assert price.field.column.limits == (136, 680_000)
    penalty = as_typed(case, SETTINGS)["penalty_usd_h"]
    assert (penalty.field.column.header, penalty.values) == ("Delay penalty (Rp/h)", [3e7])


def test_settings_are_read_back_from_under_their_headings():
    assert [name for group in SETTING_GROUPS.values() for name in fields_of(group)] == list(
        fields_of(Settings)
    )
    book = paper()
    book["Settings"][1:1] = [[heading, None, None, "About it"] for heading in SETTING_GROUPS]
    assert book.case() == paper().case() and book.reading().problems == paper().reading().problems
