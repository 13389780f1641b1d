"""A port with no fuel, on loops small enough to check on paper. 10 NM take 1 MT."""

import pytest

from tests.risk.loops import loop
from xlsolver.analysis.risk.dry_ports import reliances


def stranded(book, opening="repeating"):
    """Port -> (next fuel, tons short, tons short if warned), or None if the ship gets by."""
    book.setting("Opening fuel", opening).setting("Safety stock policy", "static")
    found = {}
    for reliance in reliances(book.setting("Static safety stock", 0.1).plan()):
        found[reliance.port] = None
        for each in reliance.strandings:
            tons = (each.short_mt, each.short_if_warned_mt)
            found[reliance.port] = (each.next_fuel, *(round(mt, 3) for mt in tons))
    return found


def test_the_tons_short_are_the_stretch_less_the_fuel_on_arrival():
    book = loop(("Hub", 1000, 500), ("Cay", None, 300), ("Bay", 1000, 80), tank_mt=100)
    # The ship arrives with 10 MT. Filling up at Bay brings it to Hub with 92.
    assert stranded(book) == {"Hub": ("Bay", 70, 0), "Bay": None}


def test_a_warned_ship_is_limited_by_its_tank_and_by_the_maximum_lift():
    book = loop(("Hub", 1000, 800), ("Bay", 1000, 400), tank_mt=100)
    assert stranded(book) == {"Hub": ("Bay", 70, 20), "Bay": ("Hub", 30, 20)}
    assert stranded(book.set("Ports", "Maximum lift (MT)", 55, "Bay"))["Hub"] == ("Bay", 70, 55)


def test_the_first_call_of_a_single_cycle_cannot_be_prepared_for():
    book = loop(("Hub", 1000, 800), ("Bay", 1000, 400), tank_mt=100)
    assert stranded(book, opening=0.05)["Hub"] == ("Bay", 75, 75)


def test_a_port_called_twice_has_none_at_either_call():
    calls = ("Hub", 1000, 200), ("Bay", 1000, 300), ("Cay", None, 300), ("Bay", 1000, 200)
    assert stranded(loop(*calls, tank_mt=100))["Bay"] == ("Hub", 70, 0)


def test_the_only_fuel_port_is_missed_for_one_round_trip_with_its_port_fuel():
    book = loop(("Cay", None, 300), ("Hub", 1000, 300), tank_mt=100)
    assert stranded(book.set("Ships", "Port fuel (MT/h)", 0.2)) == {"Hub": (None, 52, 52)}


def test_a_port_where_nothing_is_bought_is_not_relied_on():
    assert list(stranded(loop(("Hub", 500, 400), ("Bay", 1500, 400)))) == ["Hub"]


def test_a_bunkering_cycle_is_worst_on_the_round_trip_that_buys():
    book = loop(("Hub", 1000, 200), ("Cay", None, 200), tank_mt=100)
    book.set("Ports", "Minimum lift (MT)", 70, "Hub").setting("Bunkering cycle (round trips)", 2)
    assert stranded(book) == {"Hub": (None, pytest.approx(30), pytest.approx(30))}
