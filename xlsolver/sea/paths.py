"""The shortest way by sea between two points, and the distance that a ship sails on it.

The graph joins the capes that see one another. It is stored as hub labels (Akiba, Iwata and
Yoshida's pruned landmark labelling): each cape lists a few dozen hubs with its distance to each,
and the shortest path between any two capes passes a hub that both list. So nothing is searched.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from xlsolver.sea.coast import coast
from xlsolver.sea.globe import DATA, Floats, Indices, Point, spans, straight_nm

STEPS_PER_NM = 10  # of the stored distances
# A ship keeps off the shore and follows channels. benchmarks/sea_distances.py fits this share.
ALLOWANCE = 0.05


@dataclass(frozen=True)
class SeaPath:
    points: Floats
    shortest_nm: float

    @property
    def sailed_nm(self) -> float:
        return with_allowance(self.shortest_nm, ALLOWANCE)


@dataclass(frozen=True)
class _Labels:
    """Cape c's entries are those from starts[c] to starts[c + 1], in order of hub."""

    starts: Indices
    hubs: Indices
    steps: Indices  # the distance to the hub
    onward: Indices  # the next cape on the way to the hub

    def way_to(self, hub: int, cape: int) -> list[int]:
        capes = [cape]
        while capes[-1] != hub:
            start, stop = self.starts[capes[-1] : capes[-1] + 2]
            capes.append(int(self.onward[start + self.hubs[start:stop].searchsorted(hub)]))
        return capes


@dataclass(frozen=True)
class _Departure:
    """From one point: the hubs it leads to, the distance to each, and the first cape on the way."""

    afloat: Point
    hubs: Indices
    distances_nm: Floats
    first_capes: Indices


def sea_path(start: Point, end: Point) -> SeaPath | None:
    """None if no way lies within the region. A point ashore goes straight to the nearest sea."""
    if not (start.in_region and end.in_region):
        return None
    if start <= end:
        return _shortest(start, end)
    back = _shortest(end, start)
    return SeaPath(back.points[::-1], back.shortest_nm) if back else None


def with_allowance(shortest_nm: float, allowance: float) -> float:
    """In whole miles: an estimate is no better than that."""
    return float(max(1, round(shortest_nm * (1 + allowance))))


def inland_nm(point: Point) -> float:
    """How far a point in the region is from the sea."""
    return float(straight_nm(point, _departure(point).afloat))


@lru_cache(maxsize=20_000)
def _shortest(start: Point, end: Point) -> SeaPath | None:
    a, b = _departure(start), _departure(end)
    capes: list[int] = []
    if not coast().is_open(a.afloat, b.afloat):
        hubs, in_a, in_b = np.intersect1d(a.hubs, b.hubs, assume_unique=True, return_indices=True)
        if not len(hubs):
            return None
        best = np.argmin(a.distances_nm[in_a] + b.distances_nm[in_b])
        out = _labels().way_to(hubs[best], a.first_capes[in_a[best]])
        back = _labels().way_to(hubs[best], b.first_capes[in_b[best]])
        capes = out + back[-2::-1]
    points = np.vstack([start, a.afloat, coast().capes[capes], b.afloat, end])
    return SeaPath(points, float(straight_nm(points[:-1], points[1:]).sum()))


@lru_cache(maxsize=5_000)
def _departure(point: Point) -> _Departure:
    labels, afloat = _labels(), coast().afloat(point)
    capes = _sights()[point] if point in _sights() else coast().capes_in_sight(afloat)
    owners, entries = spans(labels.starts[capes], labels.starts[capes + 1])
    to_cape_nm = straight_nm(afloat, coast().capes[capes])
    distances_nm = to_cape_nm[owners] + labels.steps[entries] / STEPS_PER_NM
    hubs = labels.hubs[entries].astype(np.intp)
    least_nm = np.full(len(coast().capes), np.inf)
    np.minimum.at(least_nm, hubs, distances_nm)
    best = np.flatnonzero(distances_nm == least_nm[hubs])
    hubs, first = np.unique(hubs[best], return_index=True)
    return _Departure(afloat, hubs, least_nm[hubs], capes[owners[best[first]]])


@cache
def _labels() -> _Labels:
    with np.load(DATA / "graph.npz") as stored:
        return _Labels(*(stored[name] for name in ("starts", "hubs", "steps", "onward")))


@cache
def _sights() -> dict[Point, Indices]:
    """The capes in sight of each listed port, which take longer to find than all the rest."""
    with np.load(DATA / "sights.npz") as stored:
        ports = (Point(*port) for port in stored["ports"].tolist())
        return dict(zip(ports, np.split(stored["capes"], stored["ends"][:-1]), strict=True))
