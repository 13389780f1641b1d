"""A scheduled plan on the calendar: every voyage of the year, call by call."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta

from xlsolver.case.network import ROUNDING
from xlsolver.plan.plan import Plan, RoutePlan


@dataclass(frozen=True)
class DatedCall:
    """One call of one voyage. The last is the return to the first port, and has no departure."""

    voyage: int  # this and the next two count from 1
    ship_number: int  # which of the route's ships
    call: int
    port: str
    arrives: datetime | None  # None where a ship starts its year
    departs: datetime | None
    bought_mt: float
    speed_kn: float | None  # on the leg that follows

    @property
    def fuel_due(self) -> datetime:
        """The plan takes fuel on arrival, because a ship also burns it while it waits."""
        when = self.arrives or self.departs
        assert when is not None
        return when


@dataclass(frozen=True)
class Timetable:
    """One route's year."""

    route: RoutePlan
    first_departure: datetime

    @property
    def voyages(self) -> int:
        """Those that depart within the operating days."""
        return math.ceil((self.route.voyage.route.voyages_per_year or 0) - ROUNDING)

    @property
    def bought_mt(self) -> float:
        return math.fsum(call.bought_mt for call in self.calls())

    def calls(self) -> Iterator[DatedCall]:
        """The ships sail in turn, and each goes through the bunkering cycle by itself."""
        route = self.route
        for voyage in range(self.voyages):
            trip, ship = divmod(voyage, route.decisions.ships)
            legs = route.round_trips[trip % route.bunkering_cycle]
            # The legs' clock starts on arrival at the first port, before the waiting.
            zero_h = voyage * route.voyage.route.headway_h - legs[0].departure_h
            arrives = self._at(zero_h) if trip else None
            for call, sailed in enumerate(legs, 1):
                departs = self._at(zero_h + sailed.departure_h)
                stop = (sailed.leg.origin, arrives, departs, sailed.bought_mt, sailed.speed.knots)
                yield DatedCall(voyage + 1, ship + 1, call, *stop)
                arrives = self._at(zero_h + sailed.arrival_h)
            home = legs[-1].leg.destination
            yield DatedCall(voyage + 1, ship + 1, len(legs) + 1, home, arrives, None, 0.0, None)

    def _at(self, hours: float) -> datetime:
        return self.first_departure + timedelta(minutes=round(hours * 60))


def timetables(plan: Plan) -> list[Timetable]:
    """One for each route that has a First departure."""
    return [
        Timetable(route, datetime.combine(day, time()))
        for route in plan.routes
        if plan.network.scheduled and (day := route.voyage.route.first_departure)
    ]
