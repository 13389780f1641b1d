"""The coastline, and what a ship can reach from a point without crossing it."""

from functools import cache

import numpy as np

from xlsolver.sea.globe import DATA, EAST, NORTH, SOUTH, WEST, Floats, Indices, Point, spans

STEPS_PER_DEGREE = 1_000  # the grid that the stored coastline is on
OFFSHORE = 1e-6  # degrees: enough to keep rounding from putting a point ashore


class Coast:
    """Islands as anticlockwise rings, end to end. Shore i runs from vertex i to the next."""

    def __init__(self, vertices: Floats, ring_sizes: Indices) -> None:
        self.vertices, self.ring_sizes = vertices, ring_sizes
        ends = np.cumsum(ring_sizes)
        self.following = np.arange(1, len(vertices) + 1)
        self.following[ends - 1] = ends - ring_sizes
        # Separate, contiguous x and y make the sweeps below several times faster.
        self._x, self._y = vertices.T.copy()
        self._dx, self._dy = (vertices[self.following] - vertices).T.copy()

        ahead = np.column_stack([self._dx, self._dy]) / np.hypot(self._dx, self._dy)[:, None]
        behind = np.empty_like(ahead)
        behind[self.following] = ahead
        inside = (self._x > WEST) & (self._x < EAST) & (self._y > SOUTH) & (self._y < NORTH)
        self._is_shore = inside | inside[self.following]  # not where the region's edge cuts land
        at = np.flatnonzero(inside & (_cross(*behind.T, *ahead.T) > 1e-9))
        seaward = behind[at] - ahead[at]
        self.capes: Floats = vertices[at] + OFFSHORE * seaward / np.hypot(*seaward.T)[:, None]
        """The corners that jut into the sea. A shortest path turns nowhere else."""
        self._cape_vertices = at
        self._cape_shores = behind[at].T.copy(), ahead[at].T.copy()

    def is_land(self, point: Point) -> bool:
        y = self._y - point.latitude
        at = np.flatnonzero((y > 0) != (y[self.following] > 0))
        crossings = self._x[at] - y[at] * self._dx[at] / self._dy[at]
        return bool(np.count_nonzero(crossings > point.longitude) % 2)

    def afloat(self, point: Point) -> Point:
        """The point itself if it is at sea, else the nearest point that is."""
        # Off the grid, so that a round figure never lies exactly on a shore.
        point = Point(point.longitude + OFFSHORE / np.pi, point.latitude + OFFSHORE / np.e)
        if not self.is_land(point):
            return point
        x, y, dx, dy = self._x - point.longitude, self._y - point.latitude, self._dx, self._dy
        along = np.clip(-(x * dx + y * dy) / (dx * dx + dy * dy), 0.01, 0.99)
        x, y = x + along * dx, y + along * dy
        i = np.argmin(np.where(self._is_shore, x * x + y * y, np.inf))
        out = OFFSHORE / np.hypot(dx[i], dy[i])
        return Point(
            float(point.longitude + x[i] + out * dy[i]), float(point.latitude + y[i] - out * dx[i])
        )

    def is_open(self, start: Point, end: Point) -> bool:
        """Whether the straight line between two points at sea stays at sea."""
        dx, dy = end.longitude - start.longitude, end.latitude - start.latitude
        left = dx * self._y - dy * self._x > dx * start.latitude - dy * start.longitude
        at = np.flatnonzero(left != left[self.following])
        x, y = self._x[at] - start.longitude, self._y[at] - start.latitude
        shores = self._dx[at], self._dy[at]
        along = _cross(x, y, *shores) / _cross(dx, dy, *shores)
        return not ((along > 0) & (along < 1)).any()

    def capes_in_sight(self, point: Point) -> Indices:
        """The capes that a ship at this point could sail straight to, and then round."""
        x, y = self._x - point.longitude, self._y - point.latitude
        towards = x[self._cape_vertices], y[self._cape_vertices]
        behind, ahead = (_cross(*towards, *shore) for shore in self._cape_shores)
        capes = np.flatnonzero(behind * ahead <= 4 * OFFSHORE * np.abs(behind - ahead))
        cape_x, cape_y = (self.capes[capes] - point).T
        order = np.argsort(bearings := np.arctan2(cape_y, cape_x))

        # Each shore that faces the point covers a range of bearings, and can hide only the
        # capes in that range.
        turns = _cross(x, y, self._dx, self._dy)
        facing = np.flatnonzero(turns < 0)
        ranks = np.searchsorted(bearings[order], np.arctan2(y, x))
        first, last = ranks[self.following[facing]], ranks[facing]
        last[(y[facing] < 0) & (y[self.following[facing]] >= 0)] += len(capes)  # past due west
        shores, covered = spans(first, np.maximum(first, last))
        shores, covered = facing[shores], order[covered % max(1, len(capes))]
        reach = _cross(cape_x[covered], cape_y[covered], self._dx[shores], self._dy[shores])
        return np.delete(capes, covered[reach < turns[shores]])


def _cross(ax: Floats | float, ay: Floats | float, bx: Floats, by: Floats) -> Floats:
    return ax * by - ay * bx


@cache
def coast() -> Coast:
    with np.load(DATA / "coast.npz") as stored:
        vertices = np.cumsum(stored["steps"], axis=0) / STEPS_PER_DEGREE
        return Coast(vertices, stored["ring_sizes"].astype(np.intp))
