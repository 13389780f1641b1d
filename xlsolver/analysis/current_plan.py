"""Today's ships and speeds as the baseline, and where they break the planner's own rules."""

import math
from collections.abc import Iterator, Mapping

from xlsolver.analysis.variants import Variant
from xlsolver.case.case import SERVICES, Case, RowProblem, with_settings
from xlsolver.case.cell_changes import held_at
from xlsolver.case.network import Network
from xlsolver.case.resolve import network_of
from xlsolver.plan.plan import RoutePlan
from xlsolver.problems import NoPlanError, Problem, XlsolverError
from xlsolver.words import counted, figure, listed

VISIBLE_H = 0.01
MOST_LISTED = 8
MOST_REASONS = 3


def has_current_plan(case: Case) -> bool:
    return any(row.current_ship or row.current_speed_kn for row in case.services)


def unless_current(case: Case, ships: Mapping[str, str]) -> dict[str, str]:
    """The ships to keep on a tie. A Current ship comes first, or sisters would swap for nothing."""
    current = {row.route for row in case.services if row.current_ship}
    return {route: ship for route, ship in ships.items() if route not in current}


def current_case(case: Case) -> Case:
    """Each route pinned to its current ship alone, and free of its maximum round trip.

    The reserve stays the plan's own and bunkering is optimized, so the saving is not flattered.
    """
    services = tuple(
        row.model_copy(
            update={"ship": row.current_ship, "ships": None, "max_round_trip_days": None}
        )
        for row in case.services
    )
    sailed = case.model_copy(update={"services": services})
    return with_settings(sailed, speed_policy=case.settings.baseline_speed_policy)


def on_current_ships(case: Case) -> Case:
    """The planner's own case, with each route that has a Current ship pinned to it."""
    services = (
        row.model_copy(update={"ship": row.current_ship or row.ship}) for row in case.services
    )
    return case.model_copy(update={"services": tuple(services)})


def at_current_speeds(case: Case) -> Network:
    """The network in which a route with a Current speed sails every leg at it."""
    return held_at(network_of(case), {row.route: row.current_speed_kn for row in case.services})


def current_plan_warnings(case: Case, baseline: Variant) -> tuple[Problem, ...]:
    """One warning for each kind of finding, at the first cell that it concerns."""
    if (current := baseline.plan) is None:
        return _cannot_be_sailed(case, baseline.failure)
    sailed = {route.voyage.route.name: route for route in current.routes}
    checks = (
        (
            _unlisted_speeds,
            "A Current speed is not on the Speeds sheet: {}. Its fuel follows the cube law, and "
            "the new plan may not use that speed.",
            "Add it to Speeds if the ship may sail at it.",
        ),
        (
            _broken_pins,
            "The current plan breaks a pin that the new plan keeps: {}.",
            "It was costed as it is sailed. Clear the pin if it no longer holds.",
        ),
        (
            _long_round_trips,
            "The current plan breaks a Maximum round trip that the new plan keeps: {}.",
            "It was costed all the same. Check the limit, and the Current speed.",
        ),
    )
    warnings = []
    for check, what, fix in checks:
        cells = [
            (i, field, text)
            for i, row in enumerate(case.services)
            for field, text in check(case, i, sailed[row.route])
        ]
        if cells:
            what = what.format(listed((text for *_, text in cells), most=MOST_LISTED))
            warnings.append(case.locate(RowProblem(SERVICES, *cells[0][:2], what, fix, "warning")))
    return tuple(warnings)


def _cannot_be_sailed(case: Case, failure: XlsolverError | None) -> tuple[Problem, ...]:
    if not isinstance(failure, NoPlanError):
        return ()
    reasons = " ".join(problem.what for problem in failure.problems[:MOST_REASONS])
    what = f"The current plan cannot be sailed, so no saving is shown. {reasons}"
    fix = "Check the Current ship and Current speed, and the figures of those ships."
    return (case.locate(RowProblem(SERVICES, None, "", what, fix, "warning")),)


def _unlisted_speeds(case: Case, row: int, sailed: RoutePlan) -> Iterator[tuple[str, str]]:
    knots, ship = case.services[row].current_speed_kn, sailed.voyage.ship
    listed_kn = (speed.speed_kn for speed in case.speeds if speed.ship == ship.name)
    if knots and not any(math.isclose(knots, other) for other in listed_kn):
        yield "current_speed_kn", f"{figure(knots)} kn for {ship} on {sailed.voyage.route}"


def _broken_pins(case: Case, row: int, sailed: RoutePlan) -> Iterator[tuple[str, str]]:
    service, route, ship = case.services[row], sailed.voyage.route, sailed.voyage.ship
    if service.ship not in (None, ship.name):
        yield "ship", f"{route} has {ship} in place of {service.ship}"
    if service.ships not in (None, ships := sailed.decisions.ships):
        yield "ships", f"{route} has {counted(ships, 'ship')} in place of {service.ships}"


def _long_round_trips(case: Case, row: int, sailed: RoutePlan) -> Iterator[tuple[str, str]]:
    most_days = case.services[row].max_round_trip_days
    if most_days and sailed.round_trip_h > 24 * most_days + VISIBLE_H:
        days = math.ceil(sailed.round_trip_h / 2.4) / 10
        text = f"{sailed.voyage.route} takes {days:,.1f} days against {figure(most_days)}"
        if not case.services[row].current_speed_kn:
            text += ", at an assumed speed"
        yield "max_round_trip_days", text
