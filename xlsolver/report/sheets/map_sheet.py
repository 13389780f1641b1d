"""Under Deployment: the position used for each port, and the distances that rest on the map."""

from collections.abc import Iterator, Mapping

from xlsolver.case import quantities as q
from xlsolver.case.case import Case
from xlsolver.case.distances import Position, contradicts, path_of, positions
from xlsolver.plan.plan import Plan
from xlsolver.report.render.content import Content, Heading, Marked, Row, Table
from xlsolver.report.render.sheet import Sheet
from xlsolver.words import listed

DEGREES = q.Quantity("", 2)


def _describe(plan: Plan) -> Content | None:
    if not (placed := positions(plan.case)):
        return None
    tables = _distances(plan.case, placed), _positions(plan.case, placed)
    return Content([table for table in tables if table.rows])


def _positions(case: Case, placed: Mapping[str, Position]) -> Table:
    headings = [
        Heading("Port"),
        Heading("Position from"),
        Heading("Latitude", DEGREES),
        Heading("Longitude", DEGREES),
        Heading("Taken to be", spills=True),
    ]
    rows = [
        Row(
            [
                port,
                "Port list" if position.place else "Ports sheet",
                position.point.latitude,
                position.point.longitude,
                str(position.place or ""),
            ]
        )
        for port, position in placed.items()
    ]
    notes = ["To move or place a port, type its Latitude and Longitude on Ports."]
    if unplaced := [leg.origin for leg in case.legs if leg.origin not in placed]:
        notes.append(f"The name is unknown or ambiguous for {listed(unplaced, most=8)}.")
    return Table(headings, rows, "Where the ports are", notes)


def _distances(case: Case, placed: Mapping[str, Position]) -> Table:
    def rows() -> Iterator[Row]:
        for leg in case.legs:
            if not (path := path_of(leg, placed)):
                continue
            name = f"{leg.origin} to {leg.destination}"
            if leg.distance_nm is None:
                used = Marked(path.sailed_nm, "note")
                yield Row([leg.route, "Estimated", used, path.sailed_nm, name])
            elif contradicts(path, leg.distance_nm):
                used = Marked(leg.distance_nm, "bad")
                yield Row([leg.route, "Typed", used, path.sailed_nm, name])

    headings = [
        Heading("Route"),
        Heading("Distance is"),
        Heading("Used", q.DISTANCE),
        Heading("By sea", q.DISTANCE),
        Heading("Leg", spills=True),
    ]
    title = "Distances that are estimated, or that the map disagrees with"
    return Table(headings, [*rows()], title, ["Sea paths are for planning, never for navigation."])


POSITIONS = Sheet("Positions", "Ports and distances", _describe, part_of="Deployment")
