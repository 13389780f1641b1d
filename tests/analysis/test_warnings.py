"""Warnings about a plan: each is true, has one message, and goes when its advice is followed."""

import pytest

from tests.analysis.advice import follow, ways_out
from tests.analysis.cases import fault
from tests.support.books import exact, usd
from tests.support.reports import triangle
from xlsolver.plan.plan_warnings import plan_warnings

pytestmark = pytest.mark.slow
PENALTY, PLANNED = "Delay penalty (USD/h)", "Planned speed (kn)"


def warned(book, words):
    return [warning for warning in plan_warnings(book.plan()) if words in warning.what]


def test_fuel_burned_only_to_use_a_minimum_lift_is_named_with_its_cure():
    book = fault("short-loop")
    [warning] = warned(book, "does not need")
    assert f"burns {600 / 9.5 * 0.683 - 600 / 7.3 * 0.31:.1f} MT a week" in warning.what
    follow(book, *ways_out(warning)[0])
    assert book.plan().costs.total == usd(46_044) and not warned(book, "does not need")


def test_where_the_tank_is_too_small_for_a_longer_cycle_the_lift_must_fall():
    book = fault("short-loop").set("Ships", "Tank (MT)", 50)
    [warning] = warned(book, "does not need")
    assert (warning.where, warning.fix) == ("Ports!C2", "Lower the Minimum lift at Hub to 25.4 MT.")
    assert not warned(follow(book, *ways_out(warning)[0]), "does not need")


def test_a_thirstier_ship_taken_only_to_use_a_minimum_lift_is_waste_too():
    book = fault("short-loop").sheet("Speeds", ["Ship", "Speed (kn)", "Fuel (MT/h)"])
    book["Speeds"] += [["A", 7.3, 0.31], ["B", 7.3, 0.5]]
    book["Ships"].append(["B", 125, 279, 72])
    [warning] = warned(book, "does not need")
    assert f"burns {600 / 7.3 * 0.19:.1f} MT a week" in warning.what
    assert follow(book, *ways_out(warning)[0]).plan().ships_by_route == {"R": "A"}


def test_speed_that_the_schedule_needs_is_not_waste():
    book = fault("short-loop").set("Services", "Frequency (days)", 3.1)
    assert book.plan().routes[0].legs[0].speed.knots == 9.5
    assert not warned(book, "does not need")


@pytest.mark.parametrize(("blank", "named"), [(PENALTY, "USD 2,000/h"), (PLANNED, "speed of 8 kn")])
def test_a_default_that_decides_speeds_is_named(blank, named):
    [warning] = warned(exact().setting(blank, None), "never entered")
    assert named in warning.what and "Route 2" in warning.what


def test_a_default_that_decides_nothing_is_not():
    assert not warned(exact(), "never entered")
    assert not warned(exact().setting(PENALTY, None).setting(PLANNED, 5), "never entered")
    typed_limits = exact().setting(PLANNED, None).set("Routes", "Time limit (h)", 60)
    assert not warned(typed_limits, "never entered")


def test_hurrying_only_to_wait_in_port():
    book = triangle().setting(PENALTY, 9000).set("Services", "Frequency (days)", 7)
    [warning] = warned(book, "only to wait in port")
    # The last leg burns 40 MT instead of 25, and the 10 h gained burn 0.5 MT at the quay.
    assert "burns 15.5 MT more a week" in warning.what
    assert not warned(book.setting(PENALTY, 0), "hurry")


def test_one_cause_gets_one_warning():
    [warning] = plan_warnings(exact().plan())
    assert "Route 3 has a fuel margin of 10.2%" in warning.what
    assert "Routes 1, 2 and 5" in warning.what
    assert not plan_warnings(exact().setting("Safety stock policy", "segment").plan())
