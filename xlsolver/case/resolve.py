"""A case -> its network."""

import math
from collections.abc import Sequence

from xlsolver.case import derive
from xlsolver.case.case import ROUTES, Case
from xlsolver.case.distances import distances_nm
from xlsolver.case.network import (
    Leg,
    Network,
    Offer,
    Period,
    Quota,
    Route,
    Rules,
    Ship,
    Speed,
    speed_at,
)
from xlsolver.case.rows import DemandRow, PortRow, ServiceRow, ShipRow, SpeedRow


def network_of(case: Case) -> Network:
    """The network of a case that has no input errors."""
    return _Resolver(case).network()


class _Resolver:
    def __init__(self, case: Case) -> None:
        self._case, self._settings = case, case.settings
        self._ports = {row.port: row for row in case.ports}
        self._distances_nm = distances_nm(case)
        self._period: Period = "cycle"
        self._period_days = 0.0
        if any(row.voyages_year for row in case.services):
            self._period, self._period_days = "year", case.settings.operating_days
        elif any(row.frequency_days for row in case.services):
            self._period, self._period_days = "week", 7

    def network(self) -> Network:
        case, year_days = self._case, self._settings.operating_days
        speeds = derive.grouped(case.speeds, lambda row: row.ship)
        demand = derive.grouped(case.demand, lambda row: row.route)
        services = {row.route: row for row in case.services}
        no_service = ServiceRow.model_construct(route="")
        routes = (
            self._route(name, rows, services.get(name, no_service), demand.get(name, ()))
            for name, rows in case.rows_by(ROUTES, "route").items()
        )
        quotas = (
            Quota(
                row.port, row.quota_mt_year * self._period_days / year_days, row.quota_price_usd_mt
            )
            for row in case.ports
            if row.quota_mt_year and row.bunkering
        )
        return Network(
            tuple(self._ship(row, speeds[row.ship]) for row in case.ships),
            tuple(routes),
            self._rules(),
            tuple(quotas),
            self._period,
            self._period_days,
            year_days,
        )

    def _rules(self) -> Rules:
        settings = self._settings
        return Rules(
            settings.policy,
            settings.safety_factor,
            settings.static_share,
            settings.min_reserve_mt,
            settings.fill_limit,
            settings.repeating,
            derive.holding_usd_mt_h(self._case),
            settings.penalty_usd_h,
            settings.stock_price_usd_mt,
            settings.carbon_usd_t * settings.co2_t_mt,
            settings.bunkering_cycle,
        )

    def _ship(self, row: ShipRow, speed_rows: list[SpeedRow]) -> Ship:
        settings = self._settings
        tank_mt = derive.tank_mt(row, settings)
        assert tank_mt is not None
        speed_rows = sorted(speed_rows, key=lambda speed: speed.speed_kn)
        rated = {s.speed_kn: Speed(s.speed_kn, s.fuel_mt_h) for s in speed_rows if s.fuel_mt_h}
        speeds = [rated.get(s.speed_kn) or speed_at(s.speed_kn, rated.values()) for s in speed_rows]
        if settings.opening_fuel == "repeating":
            opening_mt = 0.0
        else:
            opening_mt = _typed_or(row.on_board_mt, settings.opening_fuel * tank_mt)
        return Ship(
            row.ship,
            row.capacity_teu,
            tank_mt,
            row.cost_usd_h,
            row.count,
            opening_mt,
            row.port_fuel_mt_h or 0.0,
            row.draft_m or 0.0,
            tuple(speeds[:1] if settings.speed_policy == "slowest" else speeds),
            tuple(rated.values()),
            row.idle_usd_h or 0.0,
            self._case.docked.count(row.ship),
        )

    def _route(
        self, name: str, rows: list[int], service: ServiceRow, demand: Sequence[DemandRow]
    ) -> Route:
        year_days, days = self._settings.operating_days, service.frequency_days
        if service.voyages_year:
            days = year_days / service.voyages_year
        voyages = service.voyages_year or (days and year_days / days)
        cargo = derive.cargo_by_leg(
            [self._case.legs[i] for i in rows],
            [self._distances_nm[i] for i in rows],
            demand,
            voyages,
        )
        return Route(
            name,
            tuple(map(self._leg, rows, cargo)),
            days,
            self._period_days / days if days else 1.0,
            voyages,
            24 * _typed_or(service.max_round_trip_days, math.inf),
            service.ship,
            service.ships,
            service.first_departure,
        )

    def _leg(self, i: int, cargo: derive.Cargo) -> Leg:
        row, settings = self._case.legs[i], self._settings
        port, distance_nm = self._ports[row.origin], self._distances_nm[i]
        planned_h = distance_nm / settings.planned_speed_kn  # (29)
        handling_h = cargo.moved_teu / _typed_or(port.handling_teu_h, math.inf)
        return Leg(
            port,
            row.destination,
            distance_nm,
            row.distance_nm is None,
            _typed_or(row.sea_margin, settings.sea_margin),
            cargo.load_teu,
            planned_h,
            _typed_or(row.limit_h, derive.limit_h(planned_h, settings)),
            _typed_or(port.service_h, settings.service_h) + handling_h,
            _typed_or(port.max_draft_m, math.inf),
            _offer(port, port.price_usd_mt if row.price_usd_mt is None else row.price_usd_mt),
        )


def _offer(port: PortRow, price_usd_mt: float | None) -> Offer | None:
    rationed_to_nothing = port.quota_mt_year == 0 and port.quota_price_usd_mt is None
    if not price_usd_mt or not port.bunkering or rationed_to_nothing:
        return None
    return Offer(
        price_usd_mt,
        port.fee_usd or 0.0,
        port.min_lift_mt or 0.0,
        _typed_or(port.max_lift_mt, math.inf),
        in_quota=bool(port.quota_mt_year),
    )


def _typed_or(typed: float | None, otherwise: float) -> float:
    return otherwise if typed is None else typed
