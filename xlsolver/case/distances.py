"""Where each port is, and each leg's distance: as typed, or else estimated by sea."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from xlsolver.case.case import PORTS, ROUTES, Case, RowProblem
from xlsolver.case.rows import LegRow, PortRow
from xlsolver.sea import places
from xlsolver.sea.globe import Point, straight_nm
from xlsolver.sea.paths import SeaPath, inland_nm, sea_path
from xlsolver.words import figure, listed, nearest

MOST_INLAND_NM = 70  # river ports are nearer the sea than this
MOST_SUGGESTIONS = 10  # finding the nearest name is slow
LISTED_LEGS = 8
# A typed distance is contradicted outside these shares of the sea path, and then only by more
# than the slack: a town's position can be some miles from its berth.
SHORTEST_SHARE, LONGEST_SHARE, SLACK_NM = 0.9, 1.6, 20
NEAR_NM = 30  # two positions for one port


@dataclass(frozen=True)
class Position:
    point: Point
    place: places.Harbour | None  # the one that the port's name means; None if it was typed


def positions(case: Case) -> dict[str, Position]:
    """Of the ports that routes call at, those that can be placed."""
    called = {name for leg in case.legs for name in (leg.origin, leg.destination)}
    return {
        port.port: position
        for port in case.ports
        if port.port in called and (position := _position(port))
    }


def path_of(leg: LegRow, placed: Mapping[str, Position]) -> SeaPath | None:
    """None unless both its ports are on the sea map."""
    return sea_path(*ends) if (ends := _ends(leg, placed)) else None


def distances_nm(case: Case) -> tuple[float, ...]:
    """One for each leg. NaN for a blank that `distance_errors` says cannot be estimated."""
    placed = positions(case) if any(leg.distance_nm is None for leg in case.legs) else {}
    return tuple(
        _estimate_nm(leg, placed) if leg.distance_nm is None else leg.distance_nm
        for leg in case.legs
    )


def contradicts(path: SeaPath, typed_nm: float) -> bool:
    """Whether a typed distance is much too short or too long for its sea path."""
    if path.shortest_nm < 1:  # two names for one place, such as two terminals
        return False
    shortest_nm = min(SHORTEST_SHARE * path.shortest_nm, path.shortest_nm - SLACK_NM)
    return typed_nm < shortest_nm or typed_nm > LONGEST_SHARE * path.shortest_nm + 2 * SLACK_NM


def distance_errors(case: Case) -> Iterator[RowProblem]:
    """Blank distances that cannot be estimated: one problem for each cause."""
    blank = {i: leg for i, leg in enumerate(case.legs) if leg.distance_nm is None}
    if not blank:
        return
    placed = positions(case)
    first_legs: dict[str, int] = {}
    for i, leg in blank.items():
        first_legs.setdefault(leg.origin, i)
        first_legs.setdefault(leg.destination, i)
        if _ends(leg, placed) and math.isnan(_estimate_nm(leg, placed)):
            what = (
                f"{leg.origin} and {leg.destination} have the same position on the map."
                if path_of(leg, placed)
                else f"The sea map has no way from {leg.origin} to {leg.destination}."
            )
            yield RowProblem(ROUTES, i, "distance_nm", what, "Type this leg's distance.")
    explained = 0
    for row, port in enumerate(case.ports):
        if port.port in first_legs and (reason := _unplaced(port, explained < MOST_SUGGESTIONS)):
            explained += 1
            field, why, fix = reason
            cell = case.place(ROUTES, first_legs[port.port], "distance_nm")
            what = f"{why} So a blank distance cannot be estimated ({cell})."
            yield RowProblem(PORTS, row, field, what, f"{fix}, or type the distance.")


def distance_warnings(case: Case) -> Iterator[RowProblem]:
    """Typed positions and distances that the map contradicts, and a note on the estimates."""
    placed = positions(case)
    yield from _estimates(case, placed)
    for row, port in enumerate(case.ports):
        if slip := _slip(port):
            placed.pop(port.port, None)  # one cause, one message
            yield RowProblem(PORTS, row, *slip, "warning")
    yield from _contradictions(case, placed)


def _estimates(case: Case, placed: Mapping[str, Position]) -> Iterator[RowProblem]:
    legs = {
        i: f"{leg.origin} to {leg.destination} ({estimate_nm:,.0f} NM)"
        for i, leg in enumerate(case.legs)
        if leg.distance_nm is None and not math.isnan(estimate_nm := _estimate_nm(leg, placed))
    }
    if legs:
        named = listed(legs.values(), most=LISTED_LEGS)
        what = f"The distance was estimated from the sea map for {named}."
        fix = "Estimates are for planning, never for navigation. Type a distance if you know it."
        yield RowProblem(ROUTES, min(legs), "distance_nm", what, fix, "note")


def _contradictions(case: Case, placed: Mapping[str, Position]) -> Iterator[RowProblem]:
    worst_first = sorted(
        (
            min(typed_nm, path.sailed_nm) / max(typed_nm, path.sailed_nm),
            i,
            f"{leg.origin} to {leg.destination} "
            f"({figure(round(typed_nm, 1))} NM, but about {path.sailed_nm:,.0f} by sea)",
        )
        for i, leg in enumerate(case.legs)
        if (typed_nm := leg.distance_nm)
        and (path := path_of(leg, placed))
        and contradicts(path, typed_nm)
    )
    if worst_first:
        _, rows, legs = zip(*worst_first, strict=True)
        what = f"The map disagrees with the distance typed for {listed(legs, most=LISTED_LEGS)}."
        fix = (
            "The typed distances were used. Check them, or clear one to have it estimated. "
            "If a port is in the wrong place, type its Latitude and Longitude on Ports."
        )
        yield RowProblem(ROUTES, rows[0], "distance_nm", what, fix, "warning")


def _position(port: PortRow) -> Position | None:
    if port.latitude is None and port.longitude is None:
        place = places.find(port.port).place
        return Position(place.point, place) if place else None
    return Position(point, None) if (point := _typed_point(port)) else None


def _typed_point(port: PortRow) -> Point | None:
    """None too for half a position or an unreadable one, which other checks report."""
    if port.latitude is None or port.longitude is None:
        return None
    point = Point(port.longitude, port.latitude)
    return None if math.isnan(sum(point)) else point


def _ends(leg: LegRow, placed: Mapping[str, Position]) -> tuple[Point, Point] | None:
    if leg.origin not in placed or leg.destination not in placed:
        return None
    ends = placed[leg.origin].point, placed[leg.destination].point
    return None if any(map(_off_the_map, ends)) else ends


def _estimate_nm(leg: LegRow, placed: Mapping[str, Position]) -> float:
    path = path_of(leg, placed)
    return path.sailed_nm if path and (path.points[0] != path.points[-1]).any() else math.nan


def _off_the_map(point: Point) -> str:
    """Why no sea path starts there; nothing if one does."""
    if not point.in_region:
        return "outside the sea map, which covers Indonesia and its neighbours"
    return "far from the sea" if inland_nm(point) > MOST_INLAND_NM else ""


def _unplaced(port: PortRow, suggest: bool) -> tuple[str, str, str] | None:
    """The field, the reason and the fix, for a port that no sea path can start from."""
    if position := _position(port):
        where = _off_the_map(position.point)
        why = f"{port.port} is at {position.point}, which is {where}."
        return ("latitude", why, "Check its Latitude and Longitude") if where else None
    if not port.port or port.latitude is not None or port.longitude is not None:
        return None  # already reported
    fix = "Type its Latitude and Longitude on Ports"
    if candidates := places.find(port.port).candidates:
        choices = listed(map(str, candidates), "or", most=6)
        why = f"The name '{port.port}' is ambiguous: it could mean {choices}."
        return "port", why, f"{fix}, or use the port's full name"
    similar = nearest(port.port, places.names(), cutoff=0.8) if suggest else None
    hint = f"Did you mean '{similar}'? " if similar else ""
    return "port", f"The sea map does not know where '{port.port}' is.", f"{hint}{fix}"


def _slip(port: PortRow) -> tuple[str, str, str] | None:
    """The field, the slip and the fix, for coordinates that were probably not meant."""
    if not ((typed := _typed_point(port)) and (place := places.find(port.port).place)):
        return None
    mirrored = Point(typed.longitude, -typed.latitude)
    if straight_nm(mirrored, place.point) < NEAR_NM < straight_nm(typed, place.point) / 2:
        what = f"{port.port} is typed at {typed}, but {place} is at {place.point}."
        return "latitude", what, "It was used as typed. South of the equator is negative."
    return None
