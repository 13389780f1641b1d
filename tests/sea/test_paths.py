"""Sea paths, against geometry and a search that are written here, apart from the product's."""

import heapq
import random
from functools import cache

import numpy as np
import pytest

from xlsolver.sea import paths, places
from xlsolver.sea.coast import coast
from xlsolver.sea.globe import DATA, Point, straight_nm
from xlsolver.sea.paths import sea_path


def port(name):
    return places.find(name).place.point


def crosses_land(start, end):
    a, b = coast().vertices, coast().vertices[coast().following]

    def side(p, q, r):
        (ux, uy), (vx, vy) = np.transpose(q - p), np.transpose(r - p)
        return np.sign(ux * vy - uy * vx)

    start, end = np.array(start), np.array(end)
    return bool(
        (
            (side(start, end, a) != side(start, end, b)) & (side(a, b, start) != side(a, b, end))
        ).any()
    )


def test_a_degree_on_the_equator_is_sixty_miles():
    assert straight_nm((100, 0), (101, 0)) == pytest.approx(60, abs=0.1)
    assert straight_nm((100, 60), (101, 60)) == pytest.approx(30, abs=0.1)


def test_open_sea_is_crossed_in_a_straight_line_with_the_allowance():
    path = sea_path(Point(95, -12), Point(95, -2))
    assert path.shortest_nm == pytest.approx(600.4, abs=0.1)
    assert path.sailed_nm == 630


def test_a_path_goes_round_an_island():
    west, east = port("Pantoloan"), port("Parigi")  # either side of Sulawesi's neck
    path = sea_path(west, east)
    assert straight_nm(west, east) < 25
    assert 700 < path.shortest_nm < 800
    assert path.points[:, 0].max() > 125


def test_a_closed_channel_is_not_taken():
    assert sea_path(port("Agats"), port("Merauke")).points[:, 0].min() < 137.7  # Cape Vals


def test_the_way_back_is_the_way_out():
    out, back = sea_path(port("Ambon"), port("Biak")), sea_path(port("Biak"), port("Ambon"))
    assert out.sailed_nm == back.sailed_nm
    assert (out.points == back.points[::-1]).all()
    assert tuple(out.points[0]) == port("Ambon")


def test_there_is_no_path_outside_the_region():
    assert sea_path(port("Singapore"), Point(4.4, 51.9)) is None


def test_no_path_crosses_land():
    rng = random.Random(1)
    for _ in range(25):
        start, end = (Point(rng.uniform(93, 152), rng.uniform(-14, 15)) for _ in range(2))
        afloat = sea_path(start, end).points[1:-1]
        assert not coast().is_land(Point(*afloat[0]))
        assert not any(map(crosses_land, afloat, afloat[1:])), (start, end)


@pytest.mark.slow
def test_every_place_can_be_reached():
    hub, table = port("Makassar"), places._table()
    for place in map(table.place, range(len(table.rows))):
        assert paths.inland_nm(place.point) < 35, place
        assert sea_path(hub, place.point).shortest_nm < 2_500, place


@pytest.mark.slow
@pytest.mark.parametrize("leg", [("Ternate", "Weda"), ("Sorong", "Bula"), ("Bima", "Waingapu")])
def test_the_stored_labels_give_the_path_that_a_search_finds(leg):
    path = sea_path(*map(port, leg))
    start, end = Point(*path.points[1]), Point(*path.points[-2])

    @cache
    def onward(point):
        capes = coast().capes[coast().capes_in_sight(point)]
        return [Point(*cape) for cape in capes.tolist()] + [end] * (not crosses_land(point, end))

    queue, seen = [(0.0, 0.0, start)], set()
    while (step := heapq.heappop(queue))[2] != end:
        _, so_far_nm, point = step
        if point not in seen:
            seen.add(point)
            for there in onward(point):
                nm = so_far_nm + float(straight_nm(point, there))
                heapq.heappush(queue, (nm + float(straight_nm(there, end)), nm, there))
    afloat = path.points[1:-1]
    assert straight_nm(afloat[:-1], afloat[1:]).sum() == pytest.approx(step[1], abs=0.2)


def test_the_stored_sights_belong_to_this_coast():
    for point, capes in list(paths._sights().items())[::25]:
        assert capes.tolist() == coast().capes_in_sight(coast().afloat(point)).tolist()


def test_the_data_stays_under_two_megabytes():
    assert sum(file.stat().st_size for file in DATA.iterdir()) < 2_000_000
