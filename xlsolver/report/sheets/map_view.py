"""Which part of the sea the map shows, and the land in it, as lines in pixels."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from xlsolver.sea.coast import coast
from xlsolver.sea.globe import EAST, NORTH, SOUTH, WEST, Floats, spans

WIDTH, HEIGHT = 1140, 500
KEY_HEIGHT = 30  # the strip under the sea
MARGIN = (80, 44)  # room for names around the outermost ports
CLOSEST_PX_PER_DEGREE = 160  # any closer, and the coastline's corners show
ZOOM_STEP = 1.05
PAN_STEP = 20  # steps keep the view, and so the land's cells, the same after a small edit
STRIPE = 3  # a scatter chart cannot fill a shape, so land is painted in stripes this far apart

Line = list[tuple[float, float] | None]  # None lifts the pen


@dataclass(frozen=True)
class View:
    """A degree is as long both ways, which this near the equator is true within 4%."""

    west: float
    south: float
    px_per_degree: float

    @classmethod
    def around(cls, points: Floats) -> "View":
        low, high = points.min(axis=0), points.max(axis=0)
        size = np.array([WIDTH, HEIGHT - KEY_HEIGHT])
        fitting = ((size - 2 * np.array(MARGIN)) / np.maximum(high - low, 0.01)).min()
        steps = max(0, math.ceil(math.log(CLOSEST_PX_PER_DEGREE / fitting, ZOOM_STEP)))
        scale = CLOSEST_PX_PER_DEGREE / ZOOM_STEP**steps
        corner = np.round(((low + high) * scale - size) / 2 / PAN_STEP) * PAN_STEP / scale
        # Where it can, the view stays inside the region, at whose edge the land is cut off.
        least, most = np.array([WEST, SOUTH]), np.array([EAST, NORTH]) - size / scale
        west, south = np.where(least <= most, np.clip(corner, least, most), (least + most) / 2)
        return cls(float(west), float(south), scale)

    def pixels(self, points: Floats) -> Floats:
        return (points - (self.west, self.south)) * self.px_per_degree + (0, KEY_HEIGHT)


def extend(line: Line, points: Floats) -> None:
    """Add a stroke. LibreOffice drops the start of one that begins where the last one ended."""
    stroke: Line = [(x, y) for x, y in points.round(1).tolist()]
    if line[-2:] == [stroke[0], None]:
        del line[-2:]
    line += [*stroke, None]


def thinned(points: Floats, least_area: float) -> Floats:
    """Without the corners that change the line by less than so many square pixels (Visvalingam)."""
    while len(points) > 2:
        dx, dy = np.diff(points.T)
        areas = np.abs(dx[:-1] * dy[1:] - dy[:-1] * dx[1:]) / 2
        # The tip of a narrow spit or inlet has little area, but it shows.
        areas = np.maximum(areas, -(dx[:-1] * dx[1:] + dy[:-1] * dy[1:]) / 8)
        areas[np.isnan(areas)] = np.inf
        areas[::2] += 1e-9  # so that a straight run halves at each pass
        beside = np.concatenate([[np.inf], areas, [np.inf]])
        # Never two neighbours at once: each changes the other's area.
        slight = (areas < least_area) & (areas < beside[:-2]) & (areas <= beside[2:])
        if not slight.any():
            break
        points = points.compress(np.concatenate([[True], ~slight, [True]]), axis=0)
    return points


@lru_cache(maxsize=2)
def land(view: View, most_points: int) -> tuple[Line, Line]:
    """The stripes that fill the land, and its outline, neither longer than `most_points`."""
    vertices = view.pixels(coast().vertices)
    return _stripes(vertices, most_points), _outline(vertices, most_points)


def _outline(vertices: Floats, most_points: int) -> Line:
    """Largest island first. What lies well outside the frame is flattened, and so thinned away."""
    ends = np.cumsum(coast().ring_sizes)
    starts = ends - coast().ring_sizes
    seen = np.logical_or.reduceat(((vertices > 0) & (vertices < (WIDTH, HEIGHT))).all(1), starts)
    # One array thins much faster than hundreds, so each ring is closed and ended with a NaN.
    order = [
        vertex
        for start, end in zip(starts[seen], ends[seen], strict=True)
        for vertex in (*range(start, end), start, -1)
    ]
    points = np.vstack([vertices.clip(-100, (WIDTH + 100, HEIGHT + 100)), [np.nan] * 2])[order]
    for least_area in (2, 4, 8, 16):
        if len(points := thinned(points, least_area)) <= most_points:
            break
    return [None if math.isnan(x) else (x, y) for x, y in points[:most_points].round(1).tolist()]


def _stripes(vertices: Floats, most_points: int) -> Line:
    """Stripes that lie one above the other are joined in a zigzag, which saves the pen's lifts."""
    start, end = vertices, vertices[coast().following]
    heights = np.arange(KEY_HEIGHT + 0.51, HEIGHT + STRIPE, STRIPE)
    low, high = np.sort(np.searchsorted(heights, [start[:, 1], end[:, 1]]), axis=0)
    shores, rows = spans(low, high)
    (x0, y0), (x1, y1) = start[shores].T, end[shores].T
    crossings = x0 + (heights[rows] - y0) * (x1 - x0) / (y1 - y0)
    order = np.lexsort((crossings, rows))
    lefts, rights = np.clip(crossings[order], -STRIPE, WIDTH + STRIPE).reshape(-1, 2).T
    inset = STRIPE / 3  # a line's round end reaches past its point
    runs = np.column_stack([rows[order][::2], lefts + inset, rights - inset])

    zigzags: list[list[tuple[float, float]]] = []
    open_ends: dict[int, list[list[tuple[float, float]]]] = {}
    for row, left, right in runs[rights - lefts > STRIPE].round(1).tolist():
        y = round(float(heights[int(row)]), 1)
        below = open_ends.get(row - 1, [])
        for zigzag in below:
            x = zigzag[-1][0]
            near, far = (left, right) if abs(x - left) < abs(x - right) else (right, left)
            if abs(x - near) <= 2 * STRIPE:
                below.remove(zigzag)
                zigzag += [(near, y), (far, y)]
                break
        else:
            zigzags.append(zigzag := [(left, y), (right, y)])
        open_ends.setdefault(row, []).append(zigzag)
    # Widest first: if any must go, they are the slivers that the outline nearly covers.
    zigzags.sort(key=lambda zigzag: -sum(abs(a[0] - b[0]) for a, b in pairwise(zigzag)))
    return [point for zigzag in zigzags for point in (*zigzag, None)][:most_points]
