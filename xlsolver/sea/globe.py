"""Points on the earth, and the part of it that the sea map covers."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

DATA = Path(__file__).with_name("data")
EARTH_RADIUS_NM = 3440.065
WEST, SOUTH, EAST, NORTH = 92, -15, 153, 16

Floats = NDArray[np.float64]  # as points, the last axis holds longitude and latitude
Indices = NDArray[np.intp]


class Point(NamedTuple):
    """In degrees east and north."""

    longitude: float
    latitude: float

    @property
    def in_region(self) -> bool:
        return WEST < self.longitude < EAST and SOUTH < self.latitude < NORTH

    def __str__(self) -> str:
        return (
            f"{abs(self.latitude):.2f}°{'S' if self.latitude < 0 else 'N'} "
            f"{abs(self.longitude):.2f}°{'W' if self.longitude < 0 else 'E'}"
        )


def straight_nm(start: ArrayLike, end: ArrayLike) -> Floats:
    """Great-circle distances, over land as well as sea."""
    a, b = np.radians(start), np.radians(end)
    half = np.sin((b - a) / 2) ** 2
    haversine = half[..., 1] + np.cos(a[..., 1]) * np.cos(b[..., 1]) * half[..., 0]
    return np.asarray(2 * EARTH_RADIUS_NM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def spans(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Every number in each range from a start to its stop, after the range that it is in."""
    counts = stops - starts
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (stops - np.cumsum(counts))[owners]
