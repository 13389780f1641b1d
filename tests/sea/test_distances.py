"""Blank and typed distances, as a planner meets them."""

import subprocess
import sys

import pytest

from tests.support.books import paper, run
from xlsolver.case.distances import distances_nm


def loop(*legs):
    """The paper's ships on one route, given as (port, distance to the next)."""
    names = [name for name, _ in legs]
    rows = [
        ["R", name, following, nm, 50]
        for (name, nm), following in zip(legs, names[1:] + names[:1], strict=True)
    ]
    return (
        paper()
        .sheet("Routes", ["Route", "From", "To", "Distance (NM)", "Load (TEU)"], *rows)
        .sheet("Ports", ["Port", "Bunker price (USD/MT)"], *([name, 1300] for name in names))
    )


def at(book, port, latitude, longitude):
    return book.set("Ports", "Latitude", latitude, port).set("Ports", "Longitude", longitude, port)


def test_a_blank_distance_is_estimated_and_a_typed_one_wins(capsys):
    book = loop(("Tg. Perak", None), ("Makassar", 450))
    _, result, _ = run(capsys, "solve", book.save(), "--json")
    out, back = result["routes"][0]["legs"]
    assert out["distance_nm"] == pytest.approx(420 * 1.05, rel=0.02)  # nearly a straight line
    assert (out["distance_estimated"], back["distance_estimated"]) == (True, False)
    assert back["distance_nm"] == 450
    (note,) = book.problems("note")
    assert note.startswith("Routes!D2:") and "never for navigation" in note
    assert not book.problems("warning")


def test_an_estimate_costs_what_typing_it_would():
    blank = loop(("Ambon", None), ("Tual", None), ("Fakfak", None))
    typed = loop(*zip(("Ambon", "Tual", "Fakfak"), distances_nm(blank.case()), strict=True))
    assert blank.plan().costs.total == pytest.approx(typed.plan().costs.total)


def test_typed_coordinates_win_over_the_name():
    book = at(at(loop(("Ambon", None), ("Rig 7", None)), "Ambon", -12, 95), "Rig 7", -2, 95)
    assert distances_nm(book.case()) == (630, 630)


def test_an_unknown_port_is_asked_for_once():
    (error,) = loop(("Ambon", None), ("Saumlakki", None), ("Tual", 330)).errors()
    assert error.startswith("Ports!A3:")
    assert all(part in error for part in ("Routes!D2", "'Saumlaki'?", "Latitude and Longitude"))


def test_an_ambiguous_port_is_not_guessed():
    (error,) = loop(("Batam", None), ("Tanjung Batu", 60)).errors()
    assert "ambiguous" in error and "(Kepulauan Riau) or Tanjung Batu (Kalimantan Timur)" in error


@pytest.mark.parametrize(
    ("latitude", "longitude", "said"),
    [
        (51.9, 4.4, "outside the sea map"),
        (0.5, 114, "far from the sea"),
        (-3.7, None, "no longitude"),
        (-3.7, "east", "Ports!D3"),
        (-5.63, 132.74, "same position"),
    ],
)
def test_a_position_that_gives_no_path_is_one_error(latitude, longitude, said):
    book = at(at(loop(("Tual", None), ("Ambon", 330)), "Tual", -5.63, 132.74), "Ambon", 0, 0)
    (error,) = at(book, "Ambon", latitude, longitude).errors()
    assert said in error


@pytest.mark.parametrize("typed_nm", [78, 640, 1_445, 7_800])  # 1,445 is in kilometres
def test_a_contradicted_distance_is_used_with_a_warning(typed_nm):
    book = loop(("Makassar", 780), ("Tahuna", typed_nm))
    (warning,) = book.problems("warning")
    assert warning.startswith("Routes!D3:") and f"Tahuna to Makassar ({typed_nm:,} NM" in warning
    assert distances_nm(book.case()) == (780, typed_nm)


@pytest.mark.parametrize("typed", [-780, 0, "far", "#N/A"])
def test_an_unreadable_distance_is_refused_and_never_estimated(typed):
    (error,) = loop(("Makassar", 780), ("Tahuna", typed)).errors()
    assert error.startswith("Routes!D3:")


def test_the_papers_distances_get_one_warning_with_the_worst_first():
    (warning,) = paper().problems("warning")
    assert "typed for Galela to Maba (21.7 NM" in warning and "Makassar to Tahuna" in warning


@pytest.mark.parametrize(
    "legs",
    [
        (("Makassar", 740), ("Tahuna", 1_000)),
        (("Ternate", 25), ("Tidore", 10)),
        (("Surabaya", 60), ("Tanjung Perak", 60)),
        (("Makassar Baru", 78), ("Tahuna", 78)),
        (("Ketapang", 78), ("Tahuna", 78)),
        (("Kobe", 9_000), ("Bari", 9_000)),
    ],
)
def test_no_false_alarm(legs):
    assert not loop(*legs).problems("warning")


def test_a_port_outside_the_region_raises_no_alarm():
    assert not at(loop(("Moa", 9_000), ("Kisar", 9_000)), "Moa", 20.7, -74.9).problems("warning")


def test_a_latitude_without_its_minus_sign_is_one_warning():
    book = at(loop(("Surabaya", 440), ("Makassar", 440)), "Surabaya", 7.2, 112.73)
    (warning,) = book.problems("warning")
    assert warning.startswith("Ports!C2:") and "South of the equator is negative" in warning


@pytest.mark.slow
def test_a_network_of_unknown_names_never_loads_the_coast():
    script = (
        "import sys, xlsolver; from xlsolver.sea.coast import coast;"
        "xlsolver.read_case(sys.argv[1]); sys.exit(coast.cache_info().misses)"
    )
    for names, loads in ((("Hub 1", "Port 2"), 0), (("Ambon", "Tual"), 1)):
        book = loop(*((name, 330) for name in names)).save()
        assert subprocess.run([sys.executable, "-c", script, book]).returncode == loads
