"""What the map's series hold, and the tables that go with it."""

import random
from itertools import combinations, pairwise

import numpy as np
import openpyxl
import pytest

from tests.sea.test_distances import at, loop
from tests.support.books import paper, run
from xlsolver.report.sheets.map import LAND_POINTS, MAP, has_map, map_plot
from xlsolver.report.sheets.map_labels import TEXT_HEIGHT, text_width
from xlsolver.report.sheets.map_view import HEIGHT, KEY_HEIGHT, STRIPE, WIDTH, View, land
from xlsolver.sea import places
from xlsolver.sea.coast import coast
from xlsolver.sea.globe import Point


def curves(plan):
    """The points above the key, by the name of the first curve that has any."""
    plot, found = map_plot(plan), {}
    MAP.page(plot)  # which refuses a curve that is too long
    for curve in plot.curves:
        if points := [point for point in curve.points if point and point[1] > KEY_HEIGHT]:
            found.setdefault(curve.name, np.array(points))
    return found


def near(points, point):
    return np.hypot(*(points - point).T).min()


def many_routes(count):
    rng, rows = random.Random(1), []
    names = [name for name in places.names()[:480] if places.find(name).place]
    for route in range(count):
        calls = [rng.choice(["Tanjung Perak", "Makassar", "Bitung"]), *rng.sample(names[300:], 3)]
        rows += ([f"T-{route}", a, b, None, 50] for a, b in pairwise([*calls, calls[0]]))
    book = paper().set("Ships", "Count", count)
    book["Routes"][1:] = rows
    book["Ports"][1:] = [[name, 1300] for name in dict.fromkeys(row[1] for row in rows)]
    return book


@pytest.fixture(scope="module")
def paper_map():
    return curves(paper().plan())


def test_every_route_and_port_of_the_paper_is_drawn_and_named(paper_map):
    ports = np.vstack([paper_map["Port"], paper_map["Fuel bought"]])
    routes = np.vstack([paper_map[f"Route {number}"] for number in range(1, 6)])
    assert len(ports) == 22
    assert all(near(routes, port) < 3 for port in ports)
    assert ((routes > (0, KEY_HEIGHT)) & (routes < (WIDTH, HEIGHT))).all()
    assert {row[0] for row in paper()["Ports"][1:]} <= set(paper_map)


def test_the_ports_that_stand_out_follow_the_plan(paper_map):
    cheap = curves(paper().set("Ports", "Bunker price (USD/MT)", 900, "Makassar").plan())
    assert len(paper_map["Fuel bought"]) == 3
    assert near(paper_map["Fuel bought"], paper_map["Makassar"][0]) > 100
    assert near(cheap["Fuel bought"], cheap["Makassar"][0]) < 40
    assert (cheap["Land"] == paper_map["Land"]).all()  # so a click need not write it again


def test_ports_lie_on_the_coast_that_is_drawn():
    drawn = curves(loop(("Ternate", None), ("Bitung", None), ("Sorong", None)).plan())
    ports = np.vstack([drawn[name] for name in ("Port", "Fuel bought") if name in drawn])
    assert len(ports) == 3
    assert all(near(drawn["Coast"], port) < 10 for port in ports)


@pytest.mark.parametrize("seed", range(6))
def test_any_view_holds_its_points_and_paints_just_the_land(seed):
    rng = np.random.default_rng(seed)
    points = rng.uniform((95, -11), (141, 6), (2 + seed, 2))
    view = View.around(points)
    inside = view.pixels(points)
    assert ((inside > (0, KEY_HEIGHT)) & (inside < (WIDTH, HEIGHT))).all()
    stripes, _ = land(view, LAND_POINTS)
    strokes = np.array([(a, b) for a, b in pairwise(stripes) if a and b and a[1] == b[1]])
    left, right, height = strokes[..., 0].min(1), strokes[..., 0].max(1), strokes[:, 0, 1]
    wrong = 0
    for x, y in rng.uniform((0, KEY_HEIGHT), (WIDTH, HEIGHT), (300, 2)):
        painted = ((left <= x) & (x <= right) & (abs(height - y) <= STRIPE / 2)).any()
        east, north = x / view.px_per_degree, (y - KEY_HEIGHT) / view.px_per_degree
        wrong += painted != coast().is_land(Point(view.west + east, view.south + north))
    assert wrong <= 9  # along the shore, where the outline is drawn


@pytest.mark.slow
def test_forty_routes_are_coloured_by_home_port_and_no_names_overlap():
    plan = many_routes(40).plan()
    drawn = curves(plan)
    assert not map_plot(plan).curves[-1].name  # no leg is left out
    groups = [name for name in drawn if " routes from " in name]
    assert len(groups) == 3 and sum(int(name.split()[0]) for name in groups) == 40
    names = {name: points[0] for name, points in drawn.items() if places.find(name).place}
    assert len(names) > 25 and "Tanjung Perak" in names
    for (a, (ax, ay)), (b, (bx, by)) in combinations(names.items(), 2):
        apart = abs(ax - bx) >= (text_width(a) + text_width(b)) / 2
        assert apart or abs(ay - by) >= TEXT_HEIGHT - 1, (a, b)


@pytest.mark.slow
def test_a_network_too_large_to_draw_says_what_is_left_out():
    plot = map_plot(many_routes(150).plan())
    MAP.page(plot)
    assert plot.curves[-1].name.endswith("legs not shown")


@pytest.mark.parametrize("second", [(-12, 95), (-12, 95.01), (15.9, 152.9), (-14.9, 92.1)])
def test_two_ports_in_the_open_sea_are_in_view_however_near_or_far(second):
    book = at(at(loop(("A", 300), ("B", 300)), "A", -12, 95), "B", *second)
    track = curves(book.plan())["Route R"]
    assert len(track) >= 2 and ((track >= 0) & (track <= (WIDTH, HEIGHT))).all()


def test_legs_to_an_unplaced_port_are_counted():
    plan = loop(("Ambon", 330), ("Tual", 100), ("Rig 7", 300)).plan()
    assert map_plot(plan).curves[-1].name == "2 legs not shown"


def test_with_no_ports_placed_there_is_no_map_and_no_complaint():
    book = loop(("Hub 1", 330), ("Port 2", 330))
    assert not has_map(book.case()) and map_plot(book.plan()) is None
    assert not book.reading().problems


@pytest.mark.slow
def test_the_report_lists_positions_and_the_distances_that_rest_on_the_map(capsys):
    book = at(loop(("Surabaya", None), ("Makassar", 78), ("Rig 7", 1_100)), "Rig 7", 3.6, 125.4)
    run(capsys, "solve", book.save(), "--out", "plan.xlsx")
    sheet = openpyxl.load_workbook("plan.xlsx")["Deployment"]
    rows = [row[1:6] for row in sheet.iter_rows(values_only=True)]
    assert ("Surabaya", "Port list", -7.2, 112.73, "Tanjung Perak (Jawa Timur)") in rows
    assert ("Rig 7", "Ports sheet", 3.6, 125.4, None) in rows
    assert [(row[1], row[4]) for row in rows if row[1] in ("Estimated", "Typed")] == [
        ("Estimated", "Surabaya to Makassar"),
        ("Typed", "Makassar to Rig 7"),
    ]
