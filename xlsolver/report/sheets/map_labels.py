"""Where on the map a name can stand: beside its port, clear of other names and of the routes."""

from collections.abc import Iterable

import numpy as np

from xlsolver.report.sheets.map_view import HEIGHT, KEY_HEIGHT, WIDTH
from xlsolver.sea.globe import Floats

TEXT_HEIGHT = 12
LONGEST_NAME = 22
# From the best side to the worst.
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1))
_WIDTHS = {
    letter: width
    for letters, width in ((" .,'ijlI", 2.6), ("()-frtJ", 3.6), ("cksz", 4.5), ("mwMW", 8.7))
    for letter in letters
}
_CROWDED = 33  # pixels of route under a name that make it hard to read
_TAKEN = 10_000  # more than any number of crossing lines


def shortened(name: str, longest: int = LONGEST_NAME) -> str:
    return name if len(name) <= longest else f"{name[: longest - 1]}\u2026"


def text_width(text: str) -> float:
    """Roughly, in pixels of 8-point Calibri."""
    return sum(_WIDTHS.get(letter, 6.2 if letter.isupper() else 5.5) for letter in text)


class Room:
    """What each pixel of the map already holds."""

    def __init__(self, lines: Iterable[Floats]) -> None:
        self._held = np.zeros((WIDTH, HEIGHT), np.int32)
        for points in lines:
            along = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
            steps = np.arange(along[-1])
            x, y = (np.interp(steps, along, axis).astype(int) for axis in points.T)
            self._held[x.clip(0, WIDTH - 1), y.clip(0, HEIGHT - 1)] = 1

    def mark(self, x: float, y: float, radius: float) -> None:
        """Keep names off a port's marker."""
        self._held[_box(x, y, 2 * radius, radius)] = _TAKEN
        self._held[_box(x, y, radius, 2 * radius)] = _TAKEN

    def claim(
        self, text: str, x: float, y: float, radius: float, needed: bool
    ) -> tuple[float, float] | None:
        """The centre of the text, beside a marker; None if no side is clear enough."""
        width, choices = text_width(text), []
        for rank, (east, north) in enumerate(_SIDES):
            gap = radius / 2 if east and north else radius + (2 if east else 0)
            at = x + east * (gap + 1 + width / 2), y + north * (gap + 1 + TEXT_HEIGHT / 2)
            inside = abs(at[0] - WIDTH / 2) < (WIDTH - width) / 2
            if inside and KEY_HEIGHT < at[1] - TEXT_HEIGHT / 2 < HEIGHT - TEXT_HEIGHT:
                choices.append(
                    (int(self._held[_box(*at, width, TEXT_HEIGHT)].sum()) + 2 * rank, at)
                )
        clutter, at = min(choices, default=(_TAKEN, (x, y)))
        if clutter >= (_TAKEN if needed else _CROWDED):
            return None
        self._held[_box(*at, width + 4, TEXT_HEIGHT)] = _TAKEN
        return round(at[0], 1), round(at[1], 1)


def _box(x: float, y: float, width: float, height: float) -> tuple[slice, slice]:
    return (
        slice(max(0, round(x - width / 2)), round(x + width / 2)),
        slice(max(0, round(y - height / 2)), round(y + height / 2)),
    )
