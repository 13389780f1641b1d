"""A scheduled plan's year in cash: what it costs, what cargo pays, and the subsidy left over."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from xlsolver.case.derive import grouped, teu_per_voyage
from xlsolver.case.rows import DemandRow
from xlsolver.plan.costs import COST_LINES, Costs
from xlsolver.plan.plan import Plan


@dataclass(frozen=True)
class Account:
    """A year's figures, for one route or for the whole plan."""

    voyages: float
    costs_usd: Mapping[str, float]  # each cash cost line, by key
    operator_margin: float
    revenue_usd: float = 0.0
    cargo_teu: float = 0.0

    @property
    def cash_usd(self) -> float:
        return math.fsum(self.costs_usd.values())

    @property
    def margin_usd(self) -> float:
        return self.cash_usd * self.operator_margin

    @property
    def subsidy_usd(self) -> float:
        """Negative when cargo pays more than the cost and the margin."""
        return self.cash_usd + self.margin_usd - self.revenue_usd


@dataclass(frozen=True)
class Budget:
    """The routes and the idle ships add up to the total."""

    total: Account
    routes: tuple[Account, ...]  # in the order of the plan's
    idle: Account


def budget_of(plan: Plan) -> Budget | None:
    """None unless the plan is scheduled: a single cycle has no year."""
    if not plan.network.scheduled:
        return None

    def account(costs: Costs, voyages: float, revenue_usd: float, cargo_teu: float) -> Account:
        periods = plan.network.periods_per_year
        cash = {line.key: costs[line.key] * periods for line in COST_LINES if line.cash}
        return Account(voyages, cash, plan.case.settings.operator_margin, revenue_usd, cargo_teu)

    demand, routes = grouped(plan.case.demand, lambda row: row.route), []
    for sailed in plan.routes:
        route = sailed.voyage.route
        voyages = route.voyages_per_year or 0.0
        routes.append(
            account(sailed.costs, voyages, *_takings(demand.get(route.name, ()), voyages))
        )
    total = account(
        plan.costs,
        math.fsum(route.voyages for route in routes),
        math.fsum(route.revenue_usd for route in routes),
        math.fsum(route.cargo_teu for route in routes),
    )
    return Budget(total, tuple(routes), account(idle_costs(plan), 0, 0, 0))


def idle_costs(plan: Plan) -> Costs:
    """The part of a plan's costs that belongs to no route."""
    return Costs({"idle": plan.costs["idle"]})


def _takings(demand: Iterable[DemandRow], voyages: float) -> tuple[float, float]:
    """A year's revenue in USD, and the TEU that earn it."""
    revenue_usd = cargo_teu = 0.0
    for cargo in demand:
        teu = teu_per_voyage(cargo, voyages) * voyages
        revenue_usd += teu * (cargo.tariff_usd_teu or 0.0)
        cargo_teu += teu
    return revenue_usd, cargo_teu
