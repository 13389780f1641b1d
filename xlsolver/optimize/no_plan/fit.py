"""What keeps a ship off a route before fuel is counted: service, size, draft and time."""

import math
from collections.abc import Callable

from xlsolver.case.case import ROUTES, SERVICES, SHIPS
from xlsolver.case.cell_changes import (
    Cell,
    Change,
    cell_of,
    figure_to_type,
    setting,
)
from xlsolver.case.network import ROUNDING, Route, Ship
from xlsolver.case.quantities import CARGO, DAYS
from xlsolver.optimize.no_plan.trial import Obstacle, Trial
from xlsolver.words import counted, figure, listed

OPTIMIZE_SPEEDS = Change("set Speed policy to optimize", {setting("speed_policy"): "optimize"})


def misfits(trial: Trial) -> list[Obstacle]:
    """Each obstacle in turn, looked for once the ones before it are removed."""
    checks: tuple[Callable[[Trial], Obstacle | None], ...] = (
        _out_of_service,
        _too_small,
        _too_deep,
        _pinned_to_too_many,
        _over_maximum_round_trip,
        _too_few_for_the_schedule,
    )
    obstacles = []
    for check in checks:
        if obstacle := check(trial):
            obstacles.append(obstacle)
            trial = trial.after(obstacle.change)
    return obstacles


def lacks(route: Route, ship: Ship) -> tuple[float, ...]:
    """By how much a ship misses each of these rules; 0 for one that it keeps."""
    ships = route.pinned_count or max(1, ship.count)
    allowed_h = min(route.max_round_trip_h, ships * route.headway_h or math.inf)
    missed_by = (
        route.heaviest.load_teu - ship.capacity_teu,
        ship.draft_m - route.shallowest.max_draft_m,
        _fastest_h(route, ship) - allowed_h,
        (route.pinned_count or 1) - ship.count,
    )
    return tuple(amount if amount > ROUNDING else 0.0 for amount in missed_by)


def rarer_departures(trial: Trial, days: float) -> Change:
    """At least this many days between departures, in the column that the route uses."""
    case, route = trial.case, trial.route
    if any(row.voyages_year for row in case.services if row.route == route.name):
        cell = cell_of(case, SERVICES, route.name, "voyages_year")
        voyages = max(1, math.floor(case.settings.operating_days / days + ROUNDING))
        return Change(f"lower the Voyages per year of {route} to {voyages}", {cell: voyages}, days)
    cell = cell_of(case, SERVICES, route.name, "frequency_days")
    text = figure_to_type(case, cell, DAYS, days, up=True)
    return Change(f"raise the Frequency of {route} to {text}", {cell: _tenths_up(days)}, days)


def longer_round_trip(trial: Trial, days: float) -> Change:
    cell = cell_of(trial.case, SERVICES, trial.route.name, "max_round_trip_days")
    text = figure_to_type(trial.case, cell, DAYS, days, up=True)
    clause = f"raise the Maximum round trip of {trial.route} to {text}"
    return Change(clause, {cell: _tenths_up(days)}, days)


def _out_of_service(trial: Trial) -> Obstacle | None:
    route, ship = trial.route, trial.voyage.ship
    if ship.count:
        return None
    if route.pinned_ship:
        what = f"{route} needs a ship, but {_named(trial)} is out of service."
    elif not any(row.count for row in trial.case.ships):
        what = f"{route} needs a ship, but every ship is out of service."
    else:
        what = f"{route} needs {ship}, which is out of service. No ship in service can sail it."
    return Obstacle(route, what, _more_ships(trial, route.pinned_count or 1))


def _too_small(trial: Trial) -> Obstacle | None:
    case, route, ship = trial.case, trial.voyage.route, trial.voyage.ship
    leg, most_teu = route.heaviest, ship.capacity_teu
    if leg.load_teu <= most_teu + ROUNDING:
        return None
    is_largest = all(row.capacity_teu <= most_teu for row in case.ships)
    name = "the largest ship" if is_largest and not route.pinned_ship else _named(trial)
    what = (
        f"{route} carries {figure(round(leg.load_teu, 2))} TEU from {leg.origin}; "
        f"{name} takes {figure(most_teu)}."
    )
    cell = cell_of(case, SHIPS, ship.name, "capacity_teu")
    needed = figure_to_type(case, cell, CARGO, leg.load_teu, up=True)
    larger = Change(
        f"use a larger ship: raise the Capacity of {ship} to {needed}",
        {cell: math.ceil(leg.load_teu - ROUNDING)},
        leg.load_teu,
    )
    rows = (i for i, row in enumerate(case.legs) if row.route == route.name)
    pairs = zip(rows, route.legs, strict=True)
    over = [i for i, each in pairs if each.load_teu > most_teu + ROUNDING]
    if any(case.legs[i].load_teu is None for i in over):
        return Obstacle(route, f"{what} That load comes from the Demand sheet.", larger)
    cells = [Cell(ROUTES, i, "load_teu") for i in over]
    lighter = Change(
        f"cut the Load from {listed(case.legs[i].origin for i in over)} to "
        f"{figure_to_type(case, cells[0], CARGO, most_teu, up=False)}",
        dict.fromkeys(cells, most_teu),
    )
    return Obstacle(route, what, lighter, (larger,))


def _too_deep(trial: Trial) -> Obstacle | None:
    route, ship = trial.route, trial.voyage.ship
    leg = route.shallowest
    if ship.draft_m <= leg.max_draft_m:
        return None
    what = (
        f"{route} calls at {leg.origin}, which allows a draft of {figure(leg.max_draft_m)} m; "
        f"{_named(trial)} draws {figure(ship.draft_m)} m."
    )
    shallower = Change(
        f"use a shallower ship: lower the Draft of {ship} to {figure(leg.max_draft_m)} m",
        {cell_of(trial.case, SHIPS, ship.name, "draft_m"): leg.max_draft_m},
        ship.draft_m - leg.max_draft_m,
    )
    return Obstacle(route, what, shallower)


def _pinned_to_too_many(trial: Trial) -> Obstacle | None:
    route, ship = trial.route, trial.voyage.ship
    if not route.pinned_count or route.pinned_count <= ship.count:
        return None
    what = (
        f"{route} is pinned to {counted(route.pinned_count, 'ship')}, and the fleet has "
        f"{ship.count} of {ship}."
    )
    more = _more_ships(trial, route.pinned_count)
    if _ships_needed(trial) > ship.count:
        return Obstacle(route, what, more)
    return Obstacle(route, what, _deploy(trial, ship.count), (more,))


def _over_maximum_round_trip(trial: Trial) -> Obstacle | None:
    def is_over(trial: Trial) -> bool:
        route = trial.voyage.route
        return _fastest_h(route, trial.voyage.ship) > route.max_round_trip_h + ROUNDING

    if not is_over(trial):
        return None
    route = trial.voyage.route
    days = _fastest_h(route, trial.voyage.ship) / 24
    what = (
        f"{_takes(trial)} That is more than its Maximum round trip of "
        f"{_days(route.max_round_trip_h)}."
    )
    longer = longer_round_trip(trial, days)
    if not is_over(trial.after(OPTIMIZE_SPEEDS)):
        return Obstacle(route, what, OPTIMIZE_SPEEDS, (longer,))
    return Obstacle(route, what, longer)


def _too_few_for_the_schedule(trial: Trial) -> Obstacle | None:
    route, ship = trial.voyage.route, trial.voyage.ship
    needed, allowed = _ships_needed(trial), route.pinned_count or ship.count
    if needed <= allowed:
        return None
    limit = "Ships deployed pins" if route.pinned_count else "the fleet has"
    what = (
        f"{_takes(trial)} So a departure every {_days(route.headway_h)} "
        f"needs {counted(needed, 'ship')}; {limit} {allowed}."
    )
    changes = [rarer_departures(trial, _fastest_h(route, ship) / 24 / allowed)]
    if not route.pinned_count:
        changes.append(_more_ships(trial, needed))
    elif needed <= ship.count:
        changes.insert(0, _deploy(trial, needed))
    if _ships_needed(trial.after(OPTIMIZE_SPEEDS)) <= allowed:
        changes.insert(0, OPTIMIZE_SPEEDS)
    return Obstacle(route, what, changes[0], tuple(changes[1:]))


def _more_ships(trial: Trial, count: int) -> Change:
    ship = trial.voyage.ship
    cell = cell_of(trial.case, SHIPS, ship.name, "count")
    return Change(f"raise the Count of {ship} to {count}", {cell: count}, count)


def _deploy(trial: Trial, count: int) -> Change:
    cell = cell_of(trial.case, SERVICES, trial.route.name, "ships")
    return Change(f"set the Ships deployed of {trial.route} to {count}", {cell: count})


def _named(trial: Trial) -> str:
    route, ship = trial.route, trial.voyage.ship
    if not route.pinned_ship:
        return str(ship)
    pins = ((row.route, row.current_ship) for row in trial.case.services)
    return f"its {'current' if (route.name, ship.name) in pins else 'pinned'} ship, {ship},"


def _takes(trial: Trial) -> str:
    """The shortest round trip, with the inputs that lengthen it."""
    route, ship = trial.voyage.route, trial.voyage.ship
    knots = _top_kn(route, ship)
    days = _tenths_up(_fastest_h(route, ship) / 24)
    pace = "its current speed" if route.held_kn else "the fastest it may sail"
    sentences = [f"{route} takes {ship} {days:,.1f} days at {figure(knots)} kn, {pace}."]
    if margin_h := (route.sailed_nm - route.distance_nm) / knots:
        sentences.append(f"The Sea margin adds {margin_h:,.1f} h of that.")
    if any(leg.port.handling_teu_h for leg in route.legs):
        sentences.append(f"It spends {route.service_h:,.1f} h in port, handling included.")
    return " ".join(sentences)


def _ships_needed(trial: Trial) -> int:
    route = trial.voyage.route
    return route.ships_needed(_top_kn(route, trial.voyage.ship))


def _top_kn(route: Route, ship: Ship) -> float:
    return route.speeds_of(ship)[-1].knots


def _fastest_h(route: Route, ship: Ship) -> float:
    return route.round_trip_h(_top_kn(route, ship))


def _tenths_up(days: float) -> float:
    return math.ceil(round(days * 10, 6)) / 10


def _days(hours: float) -> str:
    days = figure(round(hours / 24, 2))
    return "1 day" if days == "1" else f"{days} days"
