"""A rotation written in one cell: Tanjung Perak - 434 - Makassar - Bau-Bau - Tanjung Perak."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from xlsolver.case.case import MAX_LEGS_PER_ROUTE
from xlsolver.reading import numerals
from xlsolver.reading.grid import Cell
from xlsolver.words import fold, tidy

MAX_LENGTH = 10_000
MAX_PIECES_IN_A_NAME = 6
_DASH = "\\-\u2010-\u2015\u2212"
# A comma between digits is part of a number, and a hyphen may be part of a name.
_SEPARATOR = re.compile(rf"((?:\s*(?:[{_DASH}>=→⇒➔➜;|/()\[\]\n]|(?<!\d),|,(?!\d)))+\s*)")
_BETWEEN_FIGURES = re.compile(rf"\s*(?:[;|/+\n]|(?<=\S)\s*[{_DASH}]+(?=\s*\d)|,\s)\s*")
_LINE_NUMBER = re.compile(r"^ *\d\d?[.)] +(?=[^\W\d])", re.MULTILINE)
_RETURN_TRIP = re.compile(r"\b(?:p\.? ?p|pulang pergi|v\.?v)\W*$", re.IGNORECASE)


@dataclass
class Rotation:
    calls: list[str] = field(default_factory=list)
    distances: list[str | None] = field(default_factory=list)  # one for each leg, as written
    flaw: str = ""  # why it cannot be read


def split_rotation(text: str, ports: Collection[str]) -> Rotation:
    """`ports` are the folded names of the known ports, which may hold separators themselves."""
    rotation, distance = Rotation(), None
    for piece in _pieces(_LINE_NUMBER.sub("", text[:MAX_LENGTH]), ports):
        if fold(piece) in ports or not numerals.parse(piece):
            if rotation.calls:
                rotation.distances.append(distance)
            rotation.calls.append(piece)
            distance = None
        elif distance or not rotation.calls:
            rotation.flaw = f"The distance '{piece}' does not stand between two ports."
        else:
            distance = piece
    if distance and rotation.distances[:1] == [None] and all(rotation.distances[1:]):
        # Each stands after the port that its leg reaches.
        rotation.distances = [*rotation.distances[1:], distance]
    elif distance:
        rotation.flaw = f"The distance '{distance}' does not stand between two ports."
    if len(rotation.calls) < 2:
        rotation.flaw = "This is not a list of ports."
    elif (legs := len(rotation.distances)) > MAX_LEGS_PER_ROUTE:
        rotation.flaw = f"This route has {legs:,} legs; the limit is {MAX_LEGS_PER_ROUTE}."
    elif len(text) > MAX_LENGTH:
        rotation.flaw = f"A rotation may have {MAX_LENGTH:,} characters."
    elif _RETURN_TRIP.search(text) and fold(rotation.calls[-1]) not in ports:
        rotation.flaw = "'PP' does not say which ports the ship calls at on its way back."
    return rotation


def split_figures(cell: Cell | None) -> list[str]:
    """434; 780; 1.136 as its three figures."""
    return _BETWEEN_FIGURES.split(cell.strip(" ;")) if isinstance(cell, str) else []


def _pieces(text: str, ports: Collection[str]) -> list[str]:
    """Names and figures, in order. The longest known name wins."""
    parts = _SEPARATOR.split(text)  # with the separators at the odd places
    is_spaced = bool(re.search(rf"\s[{_DASH}]\s", text))
    pieces: list[str] = []
    start = 0
    while start < len(parts):
        end, piece = _known_name(parts, start, ports) or (start, parts[start])
        if is_spaced and fold(piece) not in ports:
            # An unknown Bau-Bau is one name, where real separators have spaces around them.
            while parts[end + 1 : end + 2] == ["-"] and not re.search(
                r"\d", piece + parts[end + 2]
            ):
                piece += "-" + parts[end + 2]
                end += 2
        pieces += _apart(tidy(piece), ports)
        start = end + 2
    return pieces


def _known_name(parts: list[str], start: int, ports: Collection[str]) -> tuple[int, str] | None:
    last = min(len(parts) - 1, start + 2 * (MAX_PIECES_IN_A_NAME - 1))
    for end in range(last, start - 1, -2):
        name = "".join(parts[start : end + 1])
        for whole in (name + ")" * (name.count("(") > name.count(")")), name.rstrip(". ")):
            if fold(whole) in ports:
                return end, whole
    return None


def _apart(piece: str, ports: Collection[str]) -> list[str]:
    """A figure may follow a known name with only a space between."""
    if fold(piece) not in ports:
        for figure in re.finditer(
            r" (\d[\d.,]*(?: ?(?:nm|km|mil(?: laut)?))?)(?: |$)", piece, re.I
        ):
            if fold(name := piece[: figure.start()]) in ports:
                return [name, figure[1], *_apart(piece[figure.end() :], ports)]
    return [piece] if piece.strip(".") else []
