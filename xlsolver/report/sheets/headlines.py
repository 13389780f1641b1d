"""The Dashboard's six cards: four for the plan or its budget, then the saving and the risk."""

from collections.abc import Mapping

from xlsolver.case.quantities import CO2, HOURS, Display
from xlsolver.plan.budget import Account, budget_of
from xlsolver.plan.plan import Plan
from xlsolver.plan.plan_warnings import is_thin
from xlsolver.report.sheets.headline_card import Headline
from xlsolver.words import counted, percent

NOT_ANALYSED = "Not worked out for these inputs: use Analyze."
_FROM_ANALYSIS = {"saving": "Saving", "risk": "Risk of running short of fuel"}


def cards(plan: Plan, findings: Mapping[str, Headline]) -> list[Headline]:
    """`findings` is empty unless the last analysis was of these inputs."""
    show = Display.of(plan.case.settings)
    analysed = [
        findings.get(key) or Headline(label=label, figure="\u2013", note=NOT_ANALYSED)
        for key, label in _FROM_ANALYSIS.items()
    ]
    if budget := budget_of(plan):
        return [*_budget(plan, budget.total, show), _fuel(plan, show), *analysed]
    return [_total(plan, show), _fuel(plan, show), _lateness(plan, show), _margin(plan), *analysed]


def fleet_text(plan: Plan) -> str:
    """Such as '5 routes, 6 ships'."""
    ships = sum(route.decisions.ships for route in plan.routes)
    return f"{counted(len(plan.routes), 'route')}, {counted(ships, 'ship')}"


def _budget(plan: Plan, budget: Account, show: Display) -> list[Headline]:
    margin = budget.operator_margin
    subsidy = "Cash cost less revenue"
    if margin:
        subsidy = f"Cash cost plus a {percent(margin)} margin, less revenue"
    revenue = "From cargo tariffs" if budget.revenue_usd else "No Tariff is given on Demand"
    cost = f"Total with notional costs: {show.money(plan.costs.total)} per {plan.period}"
    return [
        Headline(label="Subsidy per year", figure=show.money(budget.subsidy_usd), note=subsidy),
        Headline(label="Cash cost per year", figure=show.money(budget.cash_usd), note=cost),
        Headline(label="Revenue per year", figure=show.money(budget.revenue_usd), note=revenue),
    ]


def _total(plan: Plan, show: Display) -> Headline:
    label = f"Total cost per {plan.period}"
    return Headline(label=label, figure=show.money(plan.costs.total), note=fleet_text(plan))


def _fuel(plan: Plan, show: Display) -> Headline:
    burned, co2 = show.fuel(plan.per_period("used_mt")), show.text(CO2, plan.co2_t)
    return Headline(
        label=f"Fuel bought per {plan.period}",
        figure=show.fuel(plan.per_period("bought_mt")),
        note=f"{burned} burned, {co2} of CO2",
    )


def _lateness(plan: Plan, show: Display) -> Headline:
    late = sum(bool(sailed.late_h) for route in plan.routes for sailed in route.legs)
    return Headline(
        label=f"Lateness per {plan.period}",
        figure=show.text(HOURS, plan.per_period("late_h")),
        note=f"On {counted(late, 'leg')}" if late else "Every leg is on time",
    )


def _margin(plan: Plan) -> Headline:
    route, factor = plan.thinnest, percent(plan.network.rules.safety_factor)
    thin, name = is_thin(route, route.thinnest), route.voyage.route
    return Headline(
        label="Thinnest fuel margin",
        figure=f"{route.thinnest.margin:.1%}",
        note=f"Under {factor} on {name}" if thin else f"On {name}",
        alert=thin,
    )
