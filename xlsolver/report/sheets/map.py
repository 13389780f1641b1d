"""The map: land, routes, ports and its own key, all as series of one scatter chart.

Every series is in the same pixels, so nothing can slip out of line with the land. Each name is a
series of one unseen point, because only a series' name follows its cell in every spreadsheet.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from xlsolver.case.case import Case
from xlsolver.case.distances import path_of, positions
from xlsolver.plan.plan import Plan
from xlsolver.report.render.chart import Chart, Curve, Plot, Series
from xlsolver.report.render.page import GREY, INK, WHITE
from xlsolver.report.sheets.map_labels import Room, shortened, text_width
from xlsolver.report.sheets.map_view import (
    HEIGHT,
    KEY_HEIGHT,
    STRIPE,
    WIDTH,
    Line,
    View,
    extend,
    land,
    thinned,
)
from xlsolver.sea.globe import Floats
from xlsolver.words import counted, titled

CREDIT = "Coastline: Natural Earth (public domain). Place names: GeoNames (CC BY 4.0)."
PT_PER_PX = 0.75
SEA, LAND, FUEL = "#E4F0F8", "#DCD6C3", "#FFC933"
COLORS = (
    *("#0072B2", "#D55E00", "#009E73", "#8E44AD", "#C9A000"),
    *("#D6458F", "#2BB5D8", "#7A4B26", "#6B8E23", "#44546A"),
)
LAND_POINTS, PORT_POINTS = 2_600, 200
# A route takes some 25 points. Of shared colours, the first is the largest and the sixth the rest.
ROUTE_POINTS = (1_400, 700, 400, 400, 400, 1_000, 200, 200, 200, 200)
HOME_PORTS = 6  # the most that the key has room for
BOLD_NAMES, PLAIN_NAMES = 20, 36
PORT_RADIUS, FUEL_RADIUS = 3, 7
SIDE_BY_SIDE = 2.2  # pixels between two routes on one leg
KEY_Y, KEY_MARK, KEY_GAP = 13.0, 18, 16

_OVER_THE_LAND = (
    Series(WHITE, "line", 2, width_pt=(KEY_HEIGHT + 2) * PT_PER_PX),
    *(Series(c, "line", n, width_pt=1.5) for c, n in zip(COLORS, ROUTE_POINTS, strict=True)),
    Series(INK, "markers", PORT_POINTS, marker_pt=4),
    Series(INK, "markers", PORT_POINTS, marker_pt=10),  # LibreOffice draws no marker's border
    Series(FUEL, "markers", PORT_POINTS, marker_pt=8, marker_border=INK),
)
_NAME = Series(INK, "markers", 1, marker="none", label="center")
MAP = Chart(
    "map",
    "scatter",
    (
        Series(LAND, "line", LAND_POINTS, width_pt=(STRIPE + 1) * PT_PER_PX),
        Series(LAND, "line", LAND_POINTS, width_pt=1.5),
        *(replace(series, in_front=True) for series in _OVER_THE_LAND),
        *[replace(_NAME, label_bold=True)] * BOLD_NAMES,
        *[_NAME] * PLAIN_NAMES,
        *[replace(_NAME, label="right")] * (len(COLORS) + 2),
        replace(_NAME, label="left", label_color=GREY),
    ),
    "A map of the routes along their sea paths. Large yellow ports are where fuel is bought.",
    frame=(WIDTH, HEIGHT),
    background=SEA,
)

Pair = tuple[str, str]  # a leg's two ports, in either direction


@dataclass(frozen=True)
class _Group:
    """The routes that share a colour."""

    name: str
    legs: list[Pair]


def has_map(case: Case) -> bool:
    """Whether any leg has both its ports on the sea map."""
    return any(_paths(case))


def map_plot(plan: Plan) -> Plot | None:
    """None when there is no map."""
    case = plan.case
    if not (paths := dict(_paths(case))):
        return None
    view = View.around(np.vstack(list(paths.values())))
    tracks = {pair: thinned(view.pixels(points), 3) for pair, points in paths.items()}
    ports = {
        port: (round(x, 1), round(y, 1))
        for pair, track in tracks.items()
        for port, (x, y) in zip(pair, track[[0, -1]].tolist(), strict=True)
    }
    bought: Counter[str] = Counter()
    for route in plan.routes:
        for sailed in route.cycle_legs:
            bought[sailed.leg.origin] += bool(sailed.bought_mt)
    calls = Counter(leg.origin for leg in case.legs)
    by_rank = sorted(ports, key=lambda port: (-bought[port], -calls[port]))
    fuel = [port for port in by_rank if bought[port]][: PORT_POINTS - 1]
    others = [port for port in by_rank if not bought[port]][: PORT_POINTS - 1]

    groups = _groups(case, tracks)
    routes, drawn = _routes(groups, tracks)
    missing = sum(_pair(leg.origin, leg.destination) not in drawn for leg in case.legs)
    note = f"{counted(missing, 'leg')} not shown" if missing else ""
    (port_x, fuel_x, *route_xs), key = _key([group.name for group in groups], note)
    for route_line, x in zip(routes, route_xs, strict=False):
        route_line += [(x, KEY_Y), (x + KEY_MARK, KEY_Y)]
    stripes, outline = land(view, LAND_POINTS)
    strip_y = KEY_HEIGHT / 2 - 1
    return Plot(
        curves=[
            Curve("Land", stripes),
            Curve("Coast", outline),
            Curve("Key", [(0, strip_y), (WIDTH, strip_y)]),
            *_padded([Curve(g.name, r) for g, r in zip(groups, routes, strict=True)], len(COLORS)),
            Curve("Port", [*map(ports.get, others), (port_x + KEY_MARK - 4, KEY_Y)]),
            *[Curve("Fuel bought", [*map(ports.get, fuel), (fuel_x + KEY_MARK - 6, KEY_Y)])] * 2,
            *_names(fuel, others, ports, Room(tracks[pair] for pair in drawn)),
            *key,
        ]
    )


def _paths(case: Case) -> Iterator[tuple[Pair, Floats]]:
    """Each from the first of its pair to the second."""
    placed = positions(case)
    for leg in case.legs:
        if path := path_of(leg, placed):
            pair = _pair(leg.origin, leg.destination)
            yield pair, path.points if pair[0] == leg.origin else path.points[::-1]


def _pair(origin: str, destination: str) -> Pair:
    return min(origin, destination), max(origin, destination)


def _groups(case: Case, tracks: dict[Pair, Floats]) -> list[_Group]:
    """A colour for each route while there are enough; beyond that, for each home port."""
    legs: dict[str, list[Pair]] = {}
    homes: dict[str, str] = {}
    for leg in case.legs:
        homes.setdefault(leg.route, leg.origin)
        if (pair := _pair(leg.origin, leg.destination)) in tracks:
            legs.setdefault(leg.route, []).append(pair)
    if len(legs) <= len(COLORS):
        return [_Group(titled("Route", route), pairs) for route, pairs in legs.items()]
    ranked = [home for home, _ in Counter(homes[route] for route in legs).most_common()]
    named = ranked if len(ranked) <= HOME_PORTS else ranked[: HOME_PORTS - 1]
    routes_from: dict[str, list[str]] = {home: [] for home in named}
    for route in legs:
        home = homes[route] if homes[route] in named else "other ports"
        routes_from.setdefault(home, []).append(route)
    return [
        _Group(
            f"{counted(len(routes), 'route')} from {home}",
            [pair for route in routes for pair in legs[route]],
        )
        for home, routes in routes_from.items()
    ]


def _routes(groups: list[_Group], tracks: dict[Pair, Floats]) -> tuple[list[Line], set[Pair]]:
    """Each group's line, with room left for its stroke in the key, and the legs that fitted."""
    lines: list[Line] = []
    drawn: set[Pair] = set()
    passed: Counter[tuple[float, ...]] = Counter()  # by how many earlier groups
    for group, most_points in zip(groups, ROUTE_POINTS, strict=False):
        lines.append([])
        for pair in dict.fromkeys(group.legs):
            if len(lines[-1]) + len(track := tracks[pair]) + 3 <= most_points:
                extend(lines[-1], _beside(track, [passed[tuple(at)] for at in track.tolist()]))
                drawn.add(pair)
        passed.update({tuple(at) for pair in group.legs for at in tracks[pair].tolist()})
    return lines, drawn


def _beside(track: Floats, earlier: list[int]) -> Floats:
    """Each point moved to one side of the routes already there, so that up to three all show."""
    east, north = np.gradient(track, axis=0).T
    across = np.where(east < 0, -1, 1) * [-north, east] / np.hypot(east, north).clip(1e-9)
    return np.asarray(track + (across * np.take([0, 1, -1], earlier, mode="wrap")).T * SIDE_BY_SIDE)


def _names(
    fuel: list[str], others: list[str], ports: dict[str, tuple[float, float]], room: Room
) -> list[Curve]:
    """Fuel ports are named first, in bold. A port with no room beside it goes unnamed."""
    radii = dict.fromkeys(fuel, FUEL_RADIUS) | dict.fromkeys(others, PORT_RADIUS)
    for port, radius in radii.items():
        room.mark(*ports[port], radius)
    bold: list[Curve] = []
    plain: list[Curve] = []
    for port, radius in radii.items():
        name, is_fuel = shortened(port), radius == FUEL_RADIUS
        needed = is_fuel or len(radii) <= PLAIN_NAMES
        if len(plain) < PLAIN_NAMES and (at := room.claim(name, *ports[port], radius, needed)):
            (bold if is_fuel and len(bold) < BOLD_NAMES else plain).append(Curve(name, [at]))
    return _padded(bold, BOLD_NAMES) + _padded(plain, PLAIN_NAMES)


def _key(groups: list[str], note: str) -> tuple[list[float], list[Curve]]:
    """Where each entry's mark starts, and the entries' words. Names are cut until all fit."""

    def starts(texts: list[str]) -> Iterator[float]:
        x = 4.0
        for text in (*texts, ""):
            yield round(x, 1)
            x += KEY_MARK + text_width(text) + KEY_GAP

    for longest in range(34, 2, -1):
        texts = ["Port", "Fuel bought", *(shortened(name, longest) for name in groups)]
        *xs, end = starts(texts)
        if end + text_width(note) <= WIDTH:
            break
    words = [Curve(text, [(x + KEY_MARK, KEY_Y)]) for text, x in zip(texts, xs, strict=True)]
    return xs, [*_padded(words, len(COLORS) + 2), Curve(note, [(WIDTH - 2, KEY_Y)] if note else [])]


def _padded(curves: list[Curve], count: int) -> list[Curve]:
    return curves + [Curve("")] * (count - len(curves))
