"""The terms on speed and time. Equation numbers are the paper's."""

import math

from xlsolver.optimize.model.term import Constraints, Term


class OneSpeed(Term, key="one_speed"):
    """(8) One speed for each leg."""

    def constraints(self) -> Constraints:
        m = self.model
        for menu in m.sails_at:
            yield m.weighted([(y, 1) for _, y in menu]) == m.assigned


class Frequency(Term, key="frequency"):
    """The ships on a service share its round trip; time left over is spent at call 1."""

    def constraints(self) -> Constraints:
        m = self.model
        if m.route.headway_h:
            yield m.round_trip_h + m.waiting_h == m.route.headway_h * m.ships
            yield m.ships >= m.fleet_sizes[0] * m.assigned
            yield m.ships <= m.fleet_sizes[-1] * m.assigned


class MaxRoundTrip(Term, key="max_round_trip"):
    """Sailing and service fit the contract's days. Waiting does not count."""

    def constraints(self) -> Constraints:
        m = self.model
        if math.isfinite(m.route.max_round_trip_h):
            yield m.round_trip_h <= m.route.max_round_trip_h * m.assigned
