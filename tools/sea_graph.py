"""The coastline from Natural Earth, and the hub labels that xlsolver.sea.paths reads."""

import heapq
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from xlsolver.sea.coast import STEPS_PER_DEGREE, Coast
from xlsolver.sea.globe import DATA, EAST, NORTH, SOUTH, WEST, Floats, Indices, Point, straight_nm
from xlsolver.sea.paths import STEPS_PER_NM

TOLERANCE_DEGREES = 0.015  # about a mile, which is as good as the source
SMALLEST_ISLAND_KM2 = 2
# Islands far from Indonesia are kept more roughly, to keep the graph small.
INDONESIA = (94.5, -11.2, 141.5, 6.2)
FAR_TOLERANCE_DEGREES = 0.05
SMALLEST_FAR_ISLAND_KM2 = 100
# Model-labelled: lines across the river-like channels that a cargo ship does not take.
CLOSED_CHANNELS = {
    "Muli Strait": [(138.85, -7.75), (139.15, -7.75)],
    "Aru's channels": [(134.5, -5.7), (134.45, -6.2), (134.25, -6.55)],
}
KM2_PER_SQUARE_DEGREE = 111**2
SAMPLED_TREES = 400

Edges = list[tuple[Indices, Floats]]  # for each cape, its neighbours and the distance to each


def write_coast(topology: dict[str, Any]) -> None:
    region = shapely.box(WEST, SOUTH, EAST, NORTH)
    land = shapely.union_all(
        [
            shapely.make_valid(island, method="structure") & region
            for ring in _rings(topology)
            if (island := shapely.Polygon(ring)).envelope.intersects(region)
        ]
    )
    land |= shapely.MultiLineString(list(CLOSED_CHANNELS.values())).buffer(0.02, cap_style="flat")
    near: list[Any] = []
    far: list[Any] = []
    for island in _islands(land, SMALLEST_ISLAND_KM2):
        (near if island.intersects(shapely.box(*INDONESIA)) else far).append(island)
    far = _islands(shapely.MultiPolygon(far), SMALLEST_FAR_ISLAND_KM2)
    land = shapely.union_all(
        [
            shapely.make_valid(shapely.MultiPolygon(islands).simplify(tolerance))
            for islands, tolerance in ((near, TOLERANCE_DEGREES), (far, FAR_TOLERANCE_DEGREES))
        ],
        grid_size=1 / STEPS_PER_DEGREE,
    )
    rings = [
        np.array(island.exterior.coords)[:-1] for island in _islands(land, SMALLEST_ISLAND_KM2)
    ]
    grid = np.rint(np.vstack(rings) * STEPS_PER_DEGREE).astype(np.int32)
    np.savez_compressed(
        DATA / "coast.npz",
        steps=np.diff(grid, axis=0, prepend=0).astype(np.int32),
        ring_sizes=np.array([len(ring) for ring in rings], np.int32),
    )


def _rings(topology: dict[str, Any]) -> Iterator[Floats]:
    """The outer ring of each polygon in a TopoJSON file."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    for shape in topology["objects"]["land"]["geometries"]:
        for outer, *_ in shape["arcs"]:
            ring = np.vstack([arcs[i] if i >= 0 else arcs[~i][::-1] for i in outer])
            ring[:, 0] = np.unwrap(ring[:, 0], period=360)  # Asia crosses the date line
            if ring[:, 0].min() < -200:
                ring[:, 0] += 360
            if len(ring) > 3:
                yield ring


def _islands(land: Any, smallest_km2: float) -> list[Any]:
    """Anticlockwise, largest first, without lakes and rocks."""
    islands = [
        shapely.orient_polygons(shapely.Polygon(part.exterior))
        for part in shapely.get_parts(land)
        if part.area * KM2_PER_SQUARE_DEGREE >= smallest_km2
    ]
    return sorted(islands, key=lambda island: -island.area)


def write_graph(coast: Coast) -> None:
    edges = _edges(coast)
    labels: list[dict[int, tuple[float, int]]] = [{} for _ in edges]
    known_nm = np.full((len(edges), len(edges)), np.inf)  # by cape and hub
    for hub in _busiest_first(edges):
        earlier = np.array(list(labels[hub]), np.intp)
        for cape, distance_nm, onward in _search(edges, hub, known_nm, earlier):
            labels[cape][hub] = distance_nm, onward
            known_nm[cape, hub] = distance_nm
    entries = [(hub, *label[hub]) for label in labels for hub in sorted(label)]
    hubs, distances_nm, onward_capes = np.array(entries).T
    np.savez_compressed(
        DATA / "graph.npz",
        starts=np.cumsum([0, *map(len, labels)], dtype=np.int32),
        hubs=hubs.astype(np.uint16),
        steps=np.rint(distances_nm * STEPS_PER_NM).astype(np.uint16),
        onward=onward_capes.astype(np.uint16),
    )


def write_sights(coast: Coast, ports: list[Point]) -> None:
    sights = [coast.capes_in_sight(coast.afloat(port)) for port in ports]
    np.savez_compressed(
        DATA / "sights.npz",
        ports=np.array(ports),
        ends=np.cumsum([len(capes) for capes in sights], dtype=np.int32),
        capes=np.concatenate(sights).astype(np.uint16),
    )


def _edges(coast: Coast) -> Edges:
    """Only a line that grazes the capes at both its ends can be part of a shortest path."""
    in_sight = np.zeros((len(coast.capes), len(coast.capes)), bool)
    for cape, position in enumerate(coast.capes):
        if not coast.is_land(Point(*position)):  # as where two islands touch
            in_sight[cape, coast.capes_in_sight(Point(*position))] = True
    np.fill_diagonal(in_sight, False)
    return [
        (neighbours, straight_nm(coast.capes[cape], coast.capes[neighbours]))
        for cape, neighbours in enumerate(map(np.flatnonzero, in_sight & in_sight.T))
    ]


def _search(
    edges: Edges, hub: int, known_nm: Floats, earlier: Indices
) -> Iterator[tuple[int, float, int]]:
    """Dijkstra from a hub, which stops wherever an earlier hub gives as short a way."""
    best_nm = np.full(len(edges), np.inf)
    best_nm[hub] = 0
    to_earlier_nm = known_nm[hub, earlier]
    queue = [(0.0, hub, hub)]
    while queue:
        distance_nm, cape, onward = heapq.heappop(queue)
        if distance_nm > best_nm[cape]:
            continue
        if (known_nm[cape, earlier] + to_earlier_nm <= distance_nm + 1e-6).any():
            continue
        yield cape, distance_nm, onward
        neighbours, lengths_nm = edges[cape]
        nearer = distance_nm + lengths_nm < best_nm[neighbours]
        reached, reached_nm = neighbours[nearer], distance_nm + lengths_nm[nearer]
        best_nm[reached] = reached_nm
        for neighbour, total_nm in zip(reached.tolist(), reached_nm.tolist(), strict=True):
            heapq.heappush(queue, (total_nm, neighbour, cape))


def _busiest_first(edges: Edges) -> list[int]:
    """Labels stay short when each hub is the cape on most of the paths that have none yet."""
    count = len(edges)
    roots = np.linspace(0, count - 1, SAMPLED_TREES).astype(int).tolist()
    # Row by row, each root's tree of shortest paths. A last column stands for "no cape".
    parents = np.full((len(roots), count + 1), count)
    beyond = np.zeros_like(parents)  # how many paths without a hub pass each cape
    for tree, root in enumerate(roots):
        reached = list(_search(edges, root, np.empty((count, 0)), np.empty(0, np.intp)))
        for cape, _, parent in reversed(reached[1:]):
            parents[tree, cape] = parent
            beyond[tree, cape] += 1
            beyond[tree, parent] += beyond[tree, cape]
        beyond[tree, root] = 0  # or being sampled would make it look busy

    busy = beyond[:, :count].sum(axis=0)
    trees, hubs = np.arange(len(roots)), []
    degrees = np.array([len(neighbours) for neighbours, _ in edges])
    waiting = np.ones(count, bool)
    for _ in range(count):
        hubs.append(hub := int(np.argmax(np.where(waiting, busy + degrees / count, -1))))
        waiting[hub] = False
        live = trees[beyond[:, hub] > 0]
        busy -= beyond[live, :count].sum(axis=0)
        covered, above = beyond[live, hub], parents[live, hub]
        while (above < count).any():
            beyond[live, above] = np.maximum(0, beyond[live, above] - covered)
            above = parents[live, above]
        below = np.zeros((len(live), count + 1), bool)
        below[:, hub] = True
        while (grown := below | np.take_along_axis(below, parents[live], 1)).sum() > below.sum():
            below = grown
        beyond[live] *= ~below
        busy += beyond[live, :count].sum(axis=0)
    return hubs
