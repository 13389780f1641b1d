"""The terms that tie routes together. Equation numbers are the paper's."""

import pulp

from xlsolver.case.derive import grouped
from xlsolver.optimize.model.term import Constraints, FleetTerm
from xlsolver.optimize.model.variables import Sum


class OneShip(FleetTerm, key="one_ship"):
    """(6) Each route is served in exactly one way."""

    def constraints(self) -> Constraints:
        by_route = grouped(self.model.services, lambda service: service.voyage.route.name)
        for services in by_route.values():
            yield pulp.lpSum(service.assigned for service in services) == 1


class FleetSize(FleetTerm, key="fleet"):
    """(7) No class is used beyond its count."""

    def constraints(self) -> Constraints:
        for services in grouped(self.model.services, lambda s: s.voyage.ship.name).values():
            yield pulp.lpSum(service.ships for service in services) <= services[0].voyage.ship.count


class IdleShips(FleetTerm, key="idle"):
    """Every ship is charged as idle, and gets that back when it is deployed."""

    def cost(self) -> Sum:
        m, idle_usd = self.model, self.model.network.idle_usd
        all_idle_usd = sum(idle_usd(ship) * (ship.count + ship.docked) for ship in m.network.ships)
        if not all_idle_usd:
            return 0.0
        deployed_usd = pulp.lpSum(idle_usd(s.voyage.ship) * s.ships for s in m.services)
        return all_idle_usd * m.one - deployed_usd


class Quotas(FleetTerm, key="quota"):
    """A port's quota limits its cheap tons or, where it has no price, all its tons."""

    def constraints(self) -> Constraints:
        m = self.model
        self._savings: list[Sum] = []
        purchases = grouped((p for s in m.services for p in s.quota_purchases), lambda p: p.port)
        for q, quota in enumerate(m.network.quotas):
            counted = []
            for i, price in enumerate(
                sorted({p.price_usd_mt for p in purchases.get(quota.port, ())})
            ):
                tons = pulp.lpSum(p.tons for p in purchases[quota.port] if p.price_usd_mt == price)
                if quota.price_usd_mt is None:
                    counted.append(tons)
                elif price > quota.price_usd_mt:
                    counted.append(cheap := m.quota_variable(f"quota_{q}_{i}", quota.port, price))
                    self._savings.append((price - quota.price_usd_mt) * cheap)
                    yield cheap <= tons
            if counted:
                m.quota_limits[quota.port] = pulp.lpSum(counted) <= quota.limit_mt
                yield m.quota_limits[quota.port]

    def cost(self) -> Sum:
        return -pulp.lpSum(self._savings)
