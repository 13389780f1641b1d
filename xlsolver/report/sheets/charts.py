"""The charts of costs, of fuel bought and of price steps."""

from collections.abc import Iterable

from xlsolver.analysis.study import Study
from xlsolver.case.quantities import FUEL, MONEY, Display
from xlsolver.plan.budget import idle_costs
from xlsolver.plan.costs import COST_LINES
from xlsolver.plan.plan import Plan
from xlsolver.report.render.chart import Chart, Curve, Plot, Series
from xlsolver.report.render.page import AMBER, GREY, NAVY, RED, SILVER, TEAL

CHARTED_ROUTES = 40
LABEL_LENGTH = 16
MOST_PRICE_STEPS = 21
# More than there are cost lines, so that a saved workbook has room for those still to come.
_COLORS = (NAVY, TEAL, AMBER, RED, "#6B8E23", "#8E6BB8", SILVER, "#56B4E9", "#8C564B", GREY)

COST_CHART = Chart(
    "costs",
    "stacked columns",
    tuple(Series(color, points=CHARTED_ROUTES + 1) for color in _COLORS),
    "Each route's cost, by component",
)
BOUGHT_CHART = Chart(
    "bought",
    "columns",
    (Series(SILVER, points=CHARTED_ROUTES), Series(TEAL, points=CHARTED_ROUTES)),
    "Fuel bought on each route, in the baseline and in this plan",
)
PRICE_CHART = Chart(
    "prices",
    "scatter",
    (Series(TEAL, "line and markers", MOST_PRICE_STEPS),),
    "The total cost as bunker prices change",
    x_format="+0%;-0%;0%",
)


def charted(plan: Plan) -> dict[int, str]:
    """The routes that a chart by route shows, with labels: all, or the most expensive that fit."""
    by_cost = sorted(range(len(plan.routes)), key=lambda r: -plan.routes[r].costs.total)
    names = {r: plan.routes[r].voyage.route.name for r in sorted(by_cost[:CHARTED_ROUTES])}
    return {r: shortened(name, LABEL_LENGTH) for r, name in names.items()}


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}\u2026"


def route_axis(plan: Plan) -> str:
    """The title of an axis of routes, which says so if some are left out."""
    fits = len(plan.routes) <= CHARTED_ROUTES
    return "Route" if fits else f"The {CHARTED_ROUTES} most expensive routes"


def money_axis(plan: Plan, sums_usd: Iterable[float]) -> tuple[float, str]:
    """What to multiply dollars by, and the unit that gives, such as USD or Rp billion."""
    show = Display.of(plan.case.settings)
    scale = show.scale(MONEY, show.value(MONEY, max(map(abs, sums_usd), default=0)))
    unit = f"{show.currency} {scale.word}" if scale else show.currency
    return show.value(MONEY, 1) / (scale.size if scale else 1), unit


def cost_plot(plan: Plan) -> Plot:
    columns = [(label, plan.routes[r].costs) for r, label in charted(plan).items()]
    if (idle := idle_costs(plan)).total:
        columns.append(("No route", idle))
    factor, unit = money_axis(plan, (costs.total for _, costs in columns))
    curves = [
        Curve(line.label, [(label, costs[line.key] * factor) for label, costs in columns])
        for line in COST_LINES
        if line.key in plan.components
    ]
    return Plot(route_axis(plan), f"{unit} per {plan.period}", curves)


def bought_plot(study: Study) -> Plot:
    plan, baseline = study.plan, study.comparison.baseline.plan
    show = Display.of(plan.case.settings)

    def curve(name: str, side: Plan | None) -> Curve:
        def bought(r: int) -> float | None:
            return show.value(FUEL, side.routes[r].per_period("bought_mt")) if side else None

        return Curve(name, [(label, bought(r)) for r, label in charted(plan).items()])

    before = "Current plan" if study.comparison.is_current_plan else "Baseline"
    curves = [curve(before, baseline), curve("This plan", plan)]
    return Plot(route_axis(plan), f"Fuel bought ({show.unit(FUEL)} per {plan.period})", curves)


def price_plot(study: Study) -> Plot:
    totals = {step: v.plan.costs.total for step, v in study.sensitivity.items() if v.plan}
    factor, unit = money_axis(study.plan, totals.values())
    curve = Curve("Total cost", [(step, total * factor) for step, total in totals.items()])
    return Plot("Change in bunker prices", f"Total cost ({unit} per {study.plan.period})", [curve])
